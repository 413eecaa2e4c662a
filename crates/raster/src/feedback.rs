//! Transform feedback.

use lacuna_check::Path;
use lacuna_memory::{Bytes, DeviceRange};
use lacuna_stage::limits::MAX_FEEDBACK_BUFFERS;
use lacuna_tasks::Reach;

use crate::chunk::{Captured, Chunk};
use crate::counters::Statistic;
use crate::draw::FeedbackCounter;

pub(crate) type FeedbackBuffers = [DeviceRange; MAX_FEEDBACK_BUFFERS];

/// Transform feedback while it is active.
pub(crate) struct Feedback {
    buffers: FeedbackBuffers,
    written: [Bytes; MAX_FEEDBACK_BUFFERS],
}

impl Feedback {
    /// # Safety
    ///
    /// The counters must be alive, and the buffers for as long as the result stores primitives.
    pub unsafe fn begin(
        reach: &Reach<'_>,
        buffers: FeedbackBuffers,
        counters: &[FeedbackCounter],
    ) -> Self {
        let mut written = [Bytes::ZERO; _];
        for counter in counters {
            // SAFETY: the caller's promise.
            let count: u32 = unsafe { reach.read(counter.address) };
            written[counter.buffer as usize % MAX_FEEDBACK_BUFFERS] = Bytes(count.into());
        }
        Self { buffers, written }
    }

    /// What the counter of a buffer gets.
    pub fn count(&self, buffer: u32) -> u32 {
        self.written[buffer as usize % MAX_FEEDBACK_BUFFERS].0 as u32
    }

    /// Stores the primitives of a chunk that has been shaded.
    pub fn store(&mut self, reach: &Reach<'_>, chunk: &Chunk) {
        chunk.shaded.captured.iter().for_each(|one| self.store_primitive(reach, chunk, one));
    }

    /// Stores a primitive, unless one of its buffers has no room for it.
    fn store_primitive(&mut self, reach: &Reach<'_>, chunk: &Chunk, primitive: &Captured) {
        let snapshots = chunk.draws.jobs[primitive.job].snapshots;
        let pipeline = &chunk.draws.states[snapshots.state].pipeline;
        let counters = &chunk.draws.counters[snapshots.counters];
        let info = pipeline.shaders.last().info();
        let captures = || info.captures.iter().filter(|capture| capture.stream == primitive.stream);
        let buffers = || {
            (0..MAX_FEEDBACK_BUFFERS)
                .filter(|&buffer| captures().any(|capture| capture.buffer as usize == buffer))
        };
        let stride = |buffer: usize| Bytes(info.capture_strides[buffer].into());
        counters.add(Statistic::Needed(primitive.stream), 1);
        if !buffers().all(|buffer| {
            self.written[buffer]
                .fits(stride(buffer) * primitive.records.len() as u64, self.buffers[buffer].size)
        }) {
            return;
        }
        counters.add(Statistic::Stored(primitive.stream), 1);
        for &record in &primitive.records {
            for (capture, word) in captures()
                .filter_map(|capture| Some((capture, pipeline.layout.word(capture.slot)?)))
            {
                let buffer = capture.buffer as usize;
                let target = self.buffers[buffer]
                    .slice(self.written[buffer] + Bytes(capture.offset.into()), Bytes(4));
                if reach.may_write(Path::Feedback, target) {
                    let bytes = chunk.shaded.captured_words[record + word].to_le_bytes();
                    // SAFETY: the promise made to `begin`.
                    let buffer = unsafe { reach.live(target) };
                    buffer.write(target.address, &bytes[..target.size.as_usize()]);
                }
            }
            buffers().for_each(|buffer| self.written[buffer] += stride(buffer));
        }
    }
}
