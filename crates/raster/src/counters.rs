//! The running totals that queries take differences of.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lacuna_shader::limits::MAX_FEEDBACK_BUFFERS;

use crate::query::QueryValues;
use crate::{QueryKind, QueryPool};

/// Each value is the position of the statistic's bit.
#[derive(Clone, Copy)]
pub(crate) enum Statistic {
    InputVertices = 0,
    InputPrimitives = 1,
    VertexInvocations = 2,
    GeometryInvocations = 3,
    GeometryPrimitives = 4,
    ClippingInvocations = 5,
    ClippingPrimitives = 6,
    FragmentInvocations = 7,
    ControlPatches = 8,
    EvaluationInvocations = 9,
    ComputeInvocations = 10,
}

struct ActiveQuery {
    pool: Arc<QueryPool>,
    query: u32,
    stream: u32,
    start: QueryValues,
}

#[derive(Default)]
pub(crate) struct Counters {
    statistics: [AtomicU64; 11],
    pub samples: AtomicU64,
    /// For each stream, the primitives written and those that should have been.
    pub feedback: [[u64; 2]; MAX_FEEDBACK_BUFFERS],
    /// For each stream, the primitives that the last stage before rasterisation made.
    generated: [AtomicU64; MAX_FEEDBACK_BUFFERS],
    active: Vec<ActiveQuery>,
}

impl Counters {
    /// Whether a query is watching.
    pub fn are_wanted(&self) -> bool {
        !self.active.is_empty()
    }

    pub fn add(&self, statistic: Statistic, amount: u64) {
        if self.are_wanted() {
            self.statistics[statistic as usize].fetch_add(amount, Relaxed);
        }
    }

    pub fn add_generated(&self, amounts: [u64; MAX_FEEDBACK_BUFFERS]) {
        for (total, amount) in self.generated.iter().zip(amounts).filter(|_| self.are_wanted()) {
            total.fetch_add(amount, Relaxed);
        }
    }

    fn read(&self, kind: QueryKind, stream: u32) -> QueryValues {
        match kind {
            QueryKind::Statistics(flags) => {
                let chosen = self
                    .statistics
                    .iter()
                    .zip(0..)
                    .filter(|(_, bit)| flags.as_raw() >> bit & 1 == 1);
                chosen.map(|(total, _)| total.load(Relaxed)).collect()
            }
            QueryKind::Feedback => self.feedback[stream as usize % MAX_FEEDBACK_BUFFERS].into(),
            QueryKind::PrimitivesGenerated => {
                let total = &self.generated[stream as usize % MAX_FEEDBACK_BUFFERS];
                QueryValues::from_elem(total.load(Relaxed), 1)
            }
            QueryKind::Occlusion | QueryKind::Timestamp => {
                QueryValues::from_elem(self.samples.load(Relaxed), 1)
            }
        }
    }

    pub fn begin(&mut self, pool: &Arc<QueryPool>, query: u32, stream: u32) {
        let start = self.read(pool.kind(), stream);
        self.active.push(ActiveQuery { pool: Arc::clone(pool), query, stream, start });
    }

    /// What was counted since the query began.
    pub fn end(&mut self, pool: &Arc<QueryPool>, query: u32) -> QueryValues {
        let position =
            self.active.iter().position(|one| Arc::ptr_eq(&one.pool, pool) && one.query == query);
        let Some(ended) = position.map(|position| self.active.swap_remove(position)) else {
            return QueryValues::new();
        };
        self.read(pool.kind(), ended.stream)
            .into_iter()
            .zip(ended.start)
            .map(|(now, start)| now - start)
            .collect()
    }
}
