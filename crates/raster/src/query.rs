//! Query pools.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use lacuna_host::ensure_heap_room;
use lacuna_memory::Bytes;
use parking_lot::{Condvar, Mutex};
use smallvec::SmallVec;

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

impl QueryKind {
    fn value_count(self) -> usize {
        match self {
            Self::Occlusion | Self::Timestamp | Self::PrimitivesGenerated => 1,
            Self::Statistics(flags) => flags.as_raw().count_ones() as usize,
            Self::Feedback => 2,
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
        let width = if flags.contains(vk::QueryResultFlags::TYPE_64) { 8 } else { 4 };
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
