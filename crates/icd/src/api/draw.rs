//! Draws and dispatches, conditional rendering and transform feedback.

use ash::vk;
use lacuna_device::{BufferPlace, IndirectDraws, Recorder};

use super::bind::spans;
use super::buffer::place;
use crate::abi::{Handle, Valid};

pub fn cmd_draw(
    recorder: &mut Recorder,
    vertex_count: u32,
    instance_count: u32,
    first_vertex: u32,
    first_instance: u32,
) {
    recorder.draw(vk::DrawIndirectCommand {
        vertex_count,
        instance_count,
        first_vertex,
        first_instance,
    });
}

pub fn cmd_draw_indexed(
    recorder: &mut Recorder,
    index_count: u32,
    instance_count: u32,
    first_index: u32,
    vertex_offset: i32,
    first_instance: u32,
) {
    recorder.draw_indexed(vk::DrawIndexedIndirectCommand {
        index_count,
        instance_count,
        first_index,
        vertex_offset,
        first_instance,
    });
}

pub fn cmd_draw_indirect(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    max_count: u32,
    stride: u32,
) {
    let records = place(buffer, offset);
    recorder.draw_indirect(IndirectDraws {
        indexed: false,
        records,
        stride,
        max_count,
        count: None,
    });
}

pub fn cmd_draw_indexed_indirect(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    max_count: u32,
    stride: u32,
) {
    let records = place(buffer, offset);
    recorder.draw_indirect(IndirectDraws {
        indexed: true,
        records,
        stride,
        max_count,
        count: None,
    });
}

pub fn cmd_draw_indirect_count(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    counter: &Handle<vk::Buffer>,
    counter_offset: vk::DeviceSize,
    max_count: u32,
    stride: u32,
) {
    let (records, count) = (place(buffer, offset), Some(place(counter, counter_offset)));
    recorder.draw_indirect(IndirectDraws { indexed: false, records, stride, max_count, count });
}

pub fn cmd_draw_indexed_indirect_count(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    counter: &Handle<vk::Buffer>,
    counter_offset: vk::DeviceSize,
    max_count: u32,
    stride: u32,
) {
    let (records, count) = (place(buffer, offset), Some(place(counter, counter_offset)));
    recorder.draw_indirect(IndirectDraws { indexed: true, records, stride, max_count, count });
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
    recorder.dispatch([base_x, base_y, base_z], [x, y, z]);
}

pub fn cmd_dispatch_indirect(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
) {
    recorder.dispatch_indirect(place(buffer, offset));
}

pub fn cmd_begin_conditional_rendering_ext(
    recorder: &mut Recorder,
    info: &Valid<vk::ConditionalRenderingBeginInfoEXT>,
) {
    recorder.begin_conditional(place(info.buffer(), info.offset), info.flags);
}

pub fn cmd_end_conditional_rendering_ext(recorder: &mut Recorder) {
    recorder.end_conditional();
}

pub fn cmd_bind_transform_feedback_buffers_ext(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
    sizes: &[vk::DeviceSize],
) {
    for (span, buffer) in spans(buffers, offsets, sizes).zip(first..) {
        recorder.bind_feedback_buffer(buffer, span);
    }
}

/// A null buffer has no counter, and missing offsets are zero.
fn counters<'a>(
    first: u32,
    buffers: &'a [Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) -> impl Iterator<Item = (u32, BufferPlace<'a>)> {
    (buffers.iter().zip(offsets.iter().chain(std::iter::repeat(&0))).zip(first..))
        .filter(|((counter, _), _)| counter.optional().is_some())
        .map(|((counter, &offset), buffer)| (buffer, place(counter, offset)))
}

pub fn cmd_begin_transform_feedback_ext(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) {
    recorder.begin_feedback(counters(first, buffers, offsets));
}

pub fn cmd_end_transform_feedback_ext(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) {
    recorder.end_feedback(counters(first, buffers, offsets));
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
    let counter = place(buffer, offset);
    recorder.draw_by_byte_count(
        (first_instance, instances),
        counter,
        counter_offset,
        vertex_stride,
    );
}
