//! Draws and dispatches, conditional rendering and transform feedback.

use ash::vk;
use lacuna_device::{Recorder, Result};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_raster::{Command, Draw, DrawIndirect, FeedbackCounter};

use super::bind::ranges;
use crate::abi::{Handle, Valid};

/// The address of a `T` that the device will read or write.
fn address<T>(buffer: &Handle<vk::Buffer>, offset: vk::DeviceSize) -> Result<DeviceAddress> {
    buffer.address_of(Bytes(offset), Bytes(size_of::<T>() as u64))
}

pub fn cmd_draw(
    recorder: &mut Recorder,
    count: u32,
    instances: u32,
    first: u32,
    first_instance: u32,
) {
    let vertex_offset = None;
    recorder.push(Command::Draw(Draw { first, count, vertex_offset, first_instance, instances }));
}

pub fn cmd_draw_indexed(
    recorder: &mut Recorder,
    count: u32,
    instances: u32,
    first: u32,
    vertex_offset: i32,
    first_instance: u32,
) {
    let vertex_offset = Some(vertex_offset);
    recorder.push(Command::Draw(Draw { first, count, vertex_offset, first_instance, instances }));
}

type Place<'a> = (&'a Handle<vk::Buffer>, vk::DeviceSize);

fn draw_indirect<const INDEXED: bool>(
    recorder: &mut Recorder,
    records: Place,
    count: Option<Place>,
    max_count: u32,
    stride: u32,
) {
    recorder.try_push(|| {
        Ok(Command::DrawIndirect(DrawIndirect {
            indexed: INDEXED,
            // There may be no records at all.
            records: address::<()>(records.0, records.1)?,
            stride,
            max_count,
            count: count.map(|(buffer, offset)| address::<u32>(buffer, offset)).transpose()?,
        }))
    });
}

pub fn cmd_draw_indirect(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    count: u32,
    stride: u32,
) {
    draw_indirect::<false>(recorder, (buffer, offset), None, count, stride);
}

pub fn cmd_draw_indexed_indirect(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    count: u32,
    stride: u32,
) {
    draw_indirect::<true>(recorder, (buffer, offset), None, count, stride);
}

pub fn cmd_draw_indirect_count(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    counter: &Handle<vk::Buffer>,
    counter_offset: vk::DeviceSize,
    most: u32,
    stride: u32,
) {
    draw_indirect::<false>(
        recorder,
        (buffer, offset),
        Some((counter, counter_offset)),
        most,
        stride,
    );
}

pub fn cmd_draw_indexed_indirect_count(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    counter: &Handle<vk::Buffer>,
    counter_offset: vk::DeviceSize,
    most: u32,
    stride: u32,
) {
    draw_indirect::<true>(
        recorder,
        (buffer, offset),
        Some((counter, counter_offset)),
        most,
        stride,
    );
}

pub fn cmd_dispatch(recorder: &mut Recorder, x: u32, y: u32, z: u32) {
    cmd_dispatch_base(recorder, 0, 0, 0, x, y, z);
}

pub fn cmd_dispatch_base(
    recorder: &mut Recorder,
    base_x: u32,
    base_y: u32,
    base_z: u32,
    x: u32,
    y: u32,
    z: u32,
) {
    recorder.push(Command::Dispatch { base: [base_x, base_y, base_z], groups: [x, y, z] });
}

pub fn cmd_dispatch_indirect(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
) {
    let groups = address::<vk::DispatchIndirectCommand>(buffer, offset);
    recorder.try_push(|| groups.map(Command::DispatchIndirect));
}

pub fn cmd_begin_conditional_rendering_ext(
    recorder: &mut Recorder,
    info: &Valid<vk::ConditionalRenderingBeginInfoEXT>,
) {
    recorder.try_push(|| {
        Ok(Command::BeginConditional {
            predicate: address::<u32>(info.buffer(), info.offset)?,
            inverted: info.flags.contains(vk::ConditionalRenderingFlagsEXT::INVERTED),
        })
    });
}

pub fn cmd_end_conditional_rendering_ext(recorder: &mut Recorder) {
    recorder.push(Command::EndConditional);
}

pub fn cmd_bind_transform_feedback_buffers_ext(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
    sizes: &[vk::DeviceSize],
) {
    for (range, buffer) in ranges(buffers, offsets, sizes).zip(first..) {
        recorder.push(Command::BindFeedbackBuffer { buffer, range });
    }
}

/// A null buffer has no counter, and missing offsets are zero.
fn counters(
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) -> Result<Box<[FeedbackCounter]>> {
    (buffers.iter().zip(offsets.iter().chain(std::iter::repeat(&0))).zip(first..))
        .filter(|((counter, _), _)| counter.optional().is_some())
        .map(|((counter, &offset), buffer)| {
            Ok(FeedbackCounter { buffer, address: address::<u32>(counter, offset)? })
        })
        .collect()
}

pub fn cmd_begin_transform_feedback_ext(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) {
    recorder.try_push(|| counters(first, buffers, offsets).map(Command::BeginFeedback));
}

pub fn cmd_end_transform_feedback_ext(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) {
    recorder.try_push(|| counters(first, buffers, offsets).map(Command::EndFeedback));
}

pub fn cmd_draw_indirect_byte_count_ext(
    recorder: &mut Recorder,
    instances: u32,
    first_instance: u32,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    counter_offset: u32,
    vertex_stride: u32,
) {
    recorder.try_push(|| {
        Ok(Command::DrawIndirectByteCount {
            first_instance,
            instances,
            counter: address::<u32>(buffer, offset)?,
            counter_offset,
            vertex_stride,
        })
    });
}
