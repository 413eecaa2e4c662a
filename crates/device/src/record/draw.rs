//! Recording draws and dispatches, conditional rendering and transform feedback.

use ash::vk;
use lacuna_engine::{Command, Draw, DrawIndirect, FeedbackCounter};
use lacuna_memory::{Bytes, DeviceAddress};

use crate::{Buffer, Recorder, Result, try_gather};

/// A buffer and an offset in it, where the device reads or writes a value.
#[derive(Clone, Copy)]
pub struct BufferPlace<'a>(pub &'a Buffer, pub Bytes);

impl BufferPlace<'_> {
    /// Fails unless the buffer holds a `T` there.
    pub(super) fn address<T>(self) -> Result<DeviceAddress> {
        self.0.address_of(self.1, Bytes(size_of::<T>() as u64))
    }
}

/// The arguments of the `vkCmdDraw*Indirect*` commands.
#[derive(Clone, Copy)]
pub struct IndirectDraws<'a> {
    /// Whether the records are `VkDrawIndexedIndirectCommand`s.
    pub indexed: bool,
    /// The first record.
    pub records: BufferPlace<'a>,
    /// From one record to the next.
    pub stride: u32,
    /// How many there are, or the most there can be if `count` is set.
    pub max_count: u32,
    /// Where a count of records lies.
    pub count: Option<BufferPlace<'a>>,
}

fn feedback_counters<'a>(
    counters: impl Iterator<Item = (u32, BufferPlace<'a>)>,
) -> Result<Box<[FeedbackCounter]>> {
    let counter = |(buffer, place): (u32, BufferPlace)| {
        place.address::<u32>().map(|address| FeedbackCounter { buffer, address })
    };
    try_gather(counters.map(counter)).map(Vec::into_boxed_slice)
}

impl Recorder {
    /// Adds a command that draws, after linking the shader objects if others have been bound.
    #[inline]
    fn push_draw(&mut self, draw: Command) {
        if let Some(linked) = self.shaders.as_mut().and_then(|shaders| shaders.link_if_changed()) {
            self.try_push(|| linked.map(Command::BindGraphicsPipeline));
        }
        self.push(draw);
    }

    /// A draw without indices.
    #[inline]
    pub fn draw(&mut self, draw: vk::DrawIndirectCommand) {
        self.push_draw(Command::Draw(Draw {
            first: draw.first_vertex,
            count: draw.vertex_count,
            vertex_offset: None,
            first_instance: draw.first_instance,
            instances: draw.instance_count,
        }));
    }

    /// A draw with indices.
    #[inline]
    pub fn draw_indexed(&mut self, draw: vk::DrawIndexedIndirectCommand) {
        self.push_draw(Command::Draw(Draw {
            first: draw.first_index,
            count: draw.index_count,
            vertex_offset: Some(draw.vertex_offset),
            first_instance: draw.first_instance,
            instances: draw.instance_count,
        }));
    }

    /// Draws whose parameters are in a buffer.
    pub fn draw_indirect(&mut self, draws: IndirectDraws) {
        let IndirectDraws { indexed, records, stride, max_count, count } = draws;
        self.attempt(|recorder| {
            // There may be no records at all.
            let records = records.address::<()>()?;
            let count = count.map(BufferPlace::address::<u32>).transpose()?;
            let draws = DrawIndirect { indexed, records, stride, max_count, count };
            recorder.push_draw(Command::DrawIndirect(draws));
            Ok(())
        });
    }

    /// A draw of as many vertices as a transform feedback counter says.
    pub fn draw_by_byte_count(
        &mut self,
        (first_instance, instances): (u32, u32),
        counter: BufferPlace,
        counter_offset: u32,
        vertex_stride: u32,
    ) {
        self.attempt(|recorder| {
            recorder.push_draw(Command::DrawIndirectByteCount {
                first_instance,
                instances,
                counter: counter.address::<u32>()?,
                counter_offset,
                vertex_stride,
            });
            Ok(())
        });
    }

    /// Runs `groups` workgroups, numbered from `base`.
    pub fn dispatch(&mut self, base: [u32; 3], groups: [u32; 3]) {
        self.push(Command::Dispatch { base, groups });
    }

    /// A dispatch whose size is in a buffer.
    pub fn dispatch_indirect(&mut self, groups: BufferPlace) {
        let groups = groups.address::<vk::DispatchIndirectCommand>();
        self.try_push(|| groups.map(Command::DispatchIndirect));
    }

    /// Makes the following draws, dispatches and attachment clears depend on a word.
    pub fn begin_conditional(
        &mut self,
        predicate: BufferPlace,
        flags: vk::ConditionalRenderingFlagsEXT,
    ) {
        let inverted = flags.contains(vk::ConditionalRenderingFlagsEXT::INVERTED);
        self.try_push(|| {
            Ok(Command::BeginConditional { predicate: predicate.address::<u32>()?, inverted })
        });
    }

    /// Ends conditional rendering.
    pub fn end_conditional(&mut self) {
        self.push(Command::EndConditional);
    }

    /// Begins transform feedback. Each counter comes after the number of its buffer.
    pub fn begin_feedback<'a>(&mut self, counters: impl Iterator<Item = (u32, BufferPlace<'a>)>) {
        self.try_push(|| feedback_counters(counters).map(Command::BeginFeedback));
    }

    /// Ends transform feedback, likewise.
    pub fn end_feedback<'a>(&mut self, counters: impl Iterator<Item = (u32, BufferPlace<'a>)>) {
        self.try_push(|| feedback_counters(counters).map(Command::EndFeedback));
    }
}
