//! Queries, which hold no work up. Work counts into a tally that it carries, and a result is published
//! by a step that follows all earlier ones. In a render pass, that is after the pass's last tile.

use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use lacuna_check::Path;
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_raster::{Counters, Tally};
use lacuna_tasks::Footprint;
use smallvec::SmallVec;

use super::{Outcome, Playback, Schedule};
use crate::query::{QueryPool, QueryValues};

/// A query that another queue never ends is given up on after this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Query<'e> {
    pool: &'e QueryPool,
    index: u32,
    stream: u32,
    /// Those of all work between its beginning and its end.
    tallies: SmallVec<[Arc<Tally>; 1]>,
    /// How many queries it takes. In a multiview pass the first gets the total, and the others zero.
    views: u32,
}

#[derive(Default)]
pub(super) struct Queries<'e> {
    active: Vec<Query<'e>>,
    /// Those that have ended, but whose draws the schedule does not have yet.
    unpublished: Vec<Query<'e>>,
    counters: Counters,
}

impl Queries<'_> {
    pub fn counters(&self) -> &Counters {
        &self.counters
    }
}

impl Query<'_> {
    fn publish(&self) {
        self.pool.finish(self.index, self.pool.kind().values(self.stream, &self.tallies));
        (1..self.views).for_each(|view| self.pool.finish(self.index + view, QueryValues::new()));
    }
}

impl<'e> Playback<'e> {
    fn start_tally(&mut self) {
        let Queries { active, counters, .. } = &mut self.queries;
        *counters = Counters((!active.is_empty()).then(Arc::default));
        active.iter_mut().for_each(|query| query.tallies.extend(counters.0.clone()));
        self.graphics.set_counters(counters.clone());
    }

    pub(super) fn begin_query(&mut self, pool: &'e QueryPool, index: u32, stream: u32) {
        self.queries.active.push(Query { pool, index, stream, tallies: SmallVec::new(), views: 1 });
        self.start_tally();
    }

    pub(super) fn end_query(
        &mut self,
        schedule: &mut Schedule<'e>,
        pool: &'e QueryPool,
        index: u32,
    ) -> Outcome {
        let is_it = |query: &mut Query<'_>| std::ptr::eq(query.pool, pool) && query.index == index;
        let ended = self.queries.active.extract_if(.., is_it).next();
        self.start_tally();
        match ended {
            Some(query) => self.conclude(schedule, query),
            None => self.write_timestamp(schedule, pool, index),
        }
    }

    /// Ends a query that had no beginning.
    pub(super) fn write_timestamp(
        &mut self,
        schedule: &mut Schedule<'e>,
        pool: &'e QueryPool,
        index: u32,
    ) -> Outcome {
        self.conclude(
            schedule,
            Query { pool, index, stream: 0, tallies: SmallVec::new(), views: 1 },
        )
    }

    fn conclude(&mut self, schedule: &mut Schedule<'e>, query: Query<'e>) -> Outcome {
        self.queries.unpublished.push(Query { views: self.graphics.view_count(), ..query });
        if !schedule.overlaps() {
            self.graphics.flush(schedule)?;
        }
        if self.graphics.holds_work() { Ok(()) } else { self.publish_queries(schedule) }
    }

    /// The schedule must have all draws so far.
    pub(super) fn publish_queries(&mut self, schedule: &mut Schedule<'e>) -> Outcome {
        let ended = std::mem::take(&mut self.queries.unpublished);
        if ended.is_empty() {
            return Ok(());
        }
        // The host may store to memory once it sees a result. The log also holds writes that have been
        // noted and not yet made, so it can be exposed only while nothing runs.
        if self.reach.access.logs_writes() {
            schedule.finish()?;
            self.reach.access.expose_writes();
        }
        let publish = move || ended.iter().for_each(Query::publish);
        schedule.add_after_all(self.reach, Footprint::default(), publish)
    }

    pub(super) fn reset_queries(
        &mut self,
        schedule: &mut Schedule<'e>,
        pool: &'e QueryPool,
        queries: Range<u32>,
    ) -> Outcome {
        schedule.add_after_all(self.reach, Footprint::default(), || pool.reset(queries))
    }

    /// # Safety
    ///
    /// The records must be alive until the schedule has ended, except for what the checker denies.
    pub(super) unsafe fn copy_query_results(
        &mut self,
        schedule: &mut Schedule<'e>,
        pool: &'e QueryPool,
        queries: Range<u32>,
        destination: DeviceAddress,
        stride: Bytes,
        flags: vk::QueryResultFlags,
    ) -> Outcome {
        let (reach, mut footprint) = (self.reach, Footprint::default());
        let size = stride * queries.len().saturating_sub(1) as u64 + pool.kind().record_size(flags);
        footprint.write(reach, DeviceRange { address: destination, size });
        schedule.add_after_all(reach, footprint, move || {
            for (query, index) in queries.zip(0u64..) {
                if flags.contains(vk::QueryResultFlags::WAIT) {
                    pool.wait(query, PATIENCE);
                }
                pool.encode(query, flags, |offset, bytes| {
                    let address = destination + stride * index + Bytes(offset as u64);
                    let range = DeviceRange { address, size: Bytes(bytes.len() as u64) };
                    if reach.may_write(Path::Transfer, range) {
                        // SAFETY: the caller's promise.
                        unsafe { reach.live(range) }.write(address, bytes);
                    }
                });
            }
        })
    }
}
