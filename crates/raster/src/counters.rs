//! What draws and dispatches count for queries.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use lacuna_stage::limits::MAX_FEEDBACK_BUFFERS;

/// Something that is counted.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names are those of the pipeline statistics")]
pub enum Statistic {
    InputVertices,
    InputPrimitives,
    VertexInvocations,
    GeometryInvocations,
    GeometryPrimitives,
    ClippingInvocations,
    ClippingPrimitives,
    FragmentInvocations,
    ControlPatches,
    EvaluationInvocations,
    ComputeInvocations,
    /// Samples that passed the fragment tests.
    Samples,
    /// The primitives of a vertex stream that the last stage before rasterisation made.
    Generated(u32),
    /// Those that transform feedback should have stored.
    Needed(u32),
    /// Those that it did store.
    Stored(u32),
}

impl Statistic {
    /// The pipeline statistics, in the order of their flags.
    pub const OF_PIPELINE: [Self; 11] = [
        Self::InputVertices,
        Self::InputPrimitives,
        Self::VertexInvocations,
        Self::GeometryInvocations,
        Self::GeometryPrimitives,
        Self::ClippingInvocations,
        Self::ClippingPrimitives,
        Self::FragmentInvocations,
        Self::ControlPatches,
        Self::EvaluationInvocations,
        Self::ComputeInvocations,
    ];
}

/// The counts of some work, during which no query began or ended.
#[derive(Default)]
pub struct Tally {
    pipeline: [AtomicU64; Statistic::OF_PIPELINE.len()],
    samples: AtomicU64,
    streams: [[AtomicU64; 3]; MAX_FEEDBACK_BUFFERS],
}

impl Tally {
    #[inline]
    fn cell(&self, statistic: Statistic) -> &AtomicU64 {
        let of_stream = |stream: u32| &self.streams[stream as usize % MAX_FEEDBACK_BUFFERS];
        match statistic {
            Statistic::InputVertices => &self.pipeline[0],
            Statistic::InputPrimitives => &self.pipeline[1],
            Statistic::VertexInvocations => &self.pipeline[2],
            Statistic::GeometryInvocations => &self.pipeline[3],
            Statistic::GeometryPrimitives => &self.pipeline[4],
            Statistic::ClippingInvocations => &self.pipeline[5],
            Statistic::ClippingPrimitives => &self.pipeline[6],
            Statistic::FragmentInvocations => &self.pipeline[7],
            Statistic::ControlPatches => &self.pipeline[8],
            Statistic::EvaluationInvocations => &self.pipeline[9],
            Statistic::ComputeInvocations => &self.pipeline[10],
            Statistic::Samples => &self.samples,
            Statistic::Generated(stream) => &of_stream(stream)[0],
            Statistic::Needed(stream) => &of_stream(stream)[1],
            Statistic::Stored(stream) => &of_stream(stream)[2],
        }
    }

    /// A count, which is final once the work has ended.
    pub fn get(&self, statistic: Statistic) -> u64 {
        self.cell(statistic).load(Relaxed)
    }
}

/// Where some work counts, if a query is watching. Work carries its own, so no query has to flush.
#[derive(Clone, Default)]
pub struct Counters(pub Option<Arc<Tally>>);

impl Counters {
    /// Whether a query is watching.
    #[inline]
    pub fn are_wanted(&self) -> bool {
        self.0.is_some()
    }

    /// Counts.
    #[inline]
    pub fn add(&self, statistic: Statistic, amount: u64) {
        if let Some(tally) = self.0.as_ref().filter(|_| amount > 0) {
            tally.cell(statistic).fetch_add(amount, Relaxed);
        }
    }
}
