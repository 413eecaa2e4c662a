//! Transform feedback.

use lacuna_check::Path;
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_shader::limits::MAX_FEEDBACK_BUFFERS;

use crate::context::Work;
use crate::counters::Counters;
use crate::{FeedbackCounter, GraphicsPipeline};

/// A primitive that transform feedback may store.
pub(super) struct Captured {
    /// Its draw state's place in the scene.
    pub state: usize,
    pub stream: u32,
    pub records: smallvec::SmallVec<[DeviceAddress; 3]>,
}

#[derive(Default)]
pub(crate) struct Feedback {
    buffers: [DeviceRange; MAX_FEEDBACK_BUFFERS],
    written: [Bytes; MAX_FEEDBACK_BUFFERS],
    pub(super) is_active: bool,
}

impl Feedback {
    pub fn bind(&mut self, buffer: u32, range: DeviceRange) {
        self.buffers[buffer as usize % MAX_FEEDBACK_BUFFERS] = range;
    }

    pub fn begin(&mut self, work: &Work<'_>, counters: &[FeedbackCounter]) {
        (self.is_active, self.written) = (true, Default::default());
        for counter in counters {
            self.written[counter.buffer as usize % MAX_FEEDBACK_BUFFERS] =
                Bytes(work.read::<u32>(counter.address).into());
        }
    }

    pub fn end(&mut self, work: &Work<'_>, counters: &[FeedbackCounter]) {
        self.is_active = false;
        for counter in counters {
            work.write(
                counter.address,
                &(self.written[counter.buffer as usize % MAX_FEEDBACK_BUFFERS].0 as u32)
                    .to_le_bytes(),
            );
        }
    }

    /// Stores a primitive, unless one of its buffers has no room for it.
    pub(super) fn store(
        &mut self,
        work: &Work<'_>,
        counters: &mut Counters,
        pipeline: &GraphicsPipeline,
        primitive: &Captured,
    ) {
        let info = pipeline.shaders.last().info();
        let captures = || info.captures.iter().filter(|capture| capture.stream == primitive.stream);
        let buffers = || {
            (0..MAX_FEEDBACK_BUFFERS)
                .filter(|&buffer| captures().any(|capture| capture.buffer as usize == buffer))
        };
        let stride = |buffer: usize| Bytes(info.capture_strides[buffer].into());
        let [stored, needed] =
            &mut counters.feedback[primitive.stream as usize % MAX_FEEDBACK_BUFFERS];
        *needed += 1;
        if !buffers().all(|buffer| {
            self.written[buffer]
                .fits(stride(buffer) * primitive.records.len() as u64, self.buffers[buffer].size)
        }) {
            return;
        }
        *stored += 1;
        for &record in &primitive.records {
            for (capture, word) in captures()
                .filter_map(|capture| Some((capture, pipeline.layout.word(capture.slot)?)))
            {
                let buffer = capture.buffer as usize;
                let target = self.buffers[buffer]
                    .slice(self.written[buffer] + Bytes(capture.offset.into()), Bytes(4));
                if work.may_write(Path::Feedback, target.address, target.size) {
                    work.copy(record + Bytes(4 * word as u64), target.address, target.size);
                }
            }
            buffers().for_each(|buffer| self.written[buffer] += stride(buffer));
        }
    }
}
