//! Query pools.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use lacuna_host::ensure_heap_room;
use lacuna_memory::Bytes;
use lacuna_raster::{Statistic, Tally};
use parking_lot::{Condvar, Mutex};
use rustix::time::{ClockId, clock_gettime};
use smallvec::{SmallVec, smallvec};

/// What the queries of a pool count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueryKind {
    /// Samples that passed. The count is always precise.
    Occlusion,
    /// Nanoseconds of the host's monotonic clock, with 64 valid bits.
    Timestamp,
    /// These pipeline statistics.
    Statistics(vk::QueryPipelineStatisticFlags),
    /// Primitives written to transform feedback buffers, and primitives that should have been.
    Feedback,
    /// Primitives that a vertex stream had, whether or not they were stored or drawn.
    PrimitivesGenerated,
}

fn value_width(flags: vk::QueryResultFlags) -> usize {
    if flags.contains(vk::QueryResultFlags::TYPE_64) { 8 } else { 4 }
}

impl QueryKind {
    fn value_count(self) -> usize {
        match self {
            Self::Occlusion | Self::Timestamp | Self::PrimitivesGenerated => 1,
            Self::Statistics(flags) => flags.as_raw().count_ones() as usize,
            Self::Feedback => 2,
        }
    }

    /// The most that one result takes in a buffer.
    pub(crate) fn record_size(self, flags: vk::QueryResultFlags) -> Bytes {
        let has_availability = flags.contains(vk::QueryResultFlags::WITH_AVAILABILITY);
        Bytes((value_width(flags) * (self.value_count() + usize::from(has_availability))) as u64)
    }

    /// The result now, of a query whose work has counted in `tallies` and has ended.
    pub(crate) fn values(self, stream: u32, tallies: &[Arc<Tally>]) -> QueryValues {
        let total = |statistic| tallies.iter().map(|tally| tally.get(statistic)).sum();
        match self {
            Self::Occlusion => smallvec![total(Statistic::Samples)],
            Self::Timestamp => {
                let now = clock_gettime(ClockId::Monotonic);
                smallvec![(now.tv_sec * 1_000_000_000 + now.tv_nsec).cast_unsigned()]
            }
            Self::Statistics(flags) => (Statistic::OF_PIPELINE.into_iter().zip(0..))
                .filter(|(_, bit)| flags.as_raw() >> bit & 1 == 1)
                .map(|(statistic, _)| total(statistic))
                .collect(),
            Self::Feedback => {
                smallvec![total(Statistic::Stored(stream)), total(Statistic::Needed(stream))]
            }
            Self::PrimitivesGenerated => smallvec![total(Statistic::Generated(stream))],
        }
    }
}

pub(crate) type QueryValues = SmallVec<[u64; 2]>;

/// The results of a pool's queries.
pub struct QueryPool {
    kind: QueryKind,
    results: Mutex<Vec<Option<QueryValues>>>,
    finished: Condvar,
}

impl QueryPool {
    /// `count` queries, all unavailable.
    pub fn new(kind: QueryKind, count: u32) -> Arc<Self> {
        let results = Mutex::new(vec![None; count as usize]);
        Arc::new(Self { kind, results, finished: Condvar::new() })
    }

    /// The same, unless the host has no room for them.
    pub fn try_new(kind: QueryKind, count: u32) -> Option<Arc<Self>> {
        // Long results get blocks of their own on a queue, which cannot fail cleanly.
        let each = size_of::<Option<QueryValues>>() + kind.value_count() * size_of::<u64>();
        ensure_heap_room(Bytes(each as u64) * count).ok()?;
        let mut results = Vec::new();
        results.try_reserve_exact(count as usize).ok()?;
        results.resize(count as usize, None);
        Some(Arc::new(Self { kind, results: results.into(), finished: Condvar::new() }))
    }

    /// What the queries count.
    pub fn kind(&self) -> QueryKind {
        self.kind
    }

    /// Makes `queries` unavailable.
    pub fn reset(&self, queries: Range<u32>) {
        let mut results = self.results.lock();
        for result in results.iter_mut().skip(queries.start as usize).take(queries.len()) {
            *result = None;
        }
    }

    /// Makes a query available. Missing values are zero.
    pub(crate) fn finish(&self, query: u32, mut values: QueryValues) {
        values.resize(self.kind.value_count(), 0);
        if let Some(result) = self.results.lock().get_mut(query as usize) {
            *result = Some(values);
        }
        self.finished.notify_all();
    }

    /// Waits until `query` is available or `timeout` has passed, and says whether it is available.
    pub fn wait(&self, query: u32, timeout: std::time::Duration) -> bool {
        let is_pending = |results: &mut Vec<Option<QueryValues>>| {
            results.get(query as usize).is_some_and(Option::is_none)
        };
        !self.finished.wait_timeout_while(self.results.lock(), timeout, is_pending).1.timed_out()
    }

    /// Encodes the result of `query` as `flags` ask, without waiting, and says whether it is
    /// available. `write` gets each offset in the query's record and the bytes that go there.
    pub fn encode(
        &self,
        query: u32,
        flags: vk::QueryResultFlags,
        mut write: impl FnMut(usize, &[u8]),
    ) -> bool {
        let result = self.results.lock().get(query as usize).cloned().flatten();
        let width = value_width(flags);
        let mut put =
            |index: usize, value: u64| write(index * width, &value.to_le_bytes()[..width]);
        let count = self.kind.value_count();
        if result.is_some() || flags.contains(vk::QueryResultFlags::PARTIAL) {
            (0..count).for_each(|index| put(index, result.as_ref().map_or(0, |all| all[index])));
        }
        if flags.contains(vk::QueryResultFlags::WITH_AVAILABILITY) {
            put(count, result.is_some().into());
        }
        result.is_some()
    }
}
