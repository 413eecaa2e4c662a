//! Binding pipelines, descriptor sets, push constants and buffers.

use ash::vk;
use lacuna_device::{BufferSpan, Recorder, bind_points};

use super::buffer::span;
use crate::abi::{Handle, Valid};

pub fn cmd_bind_pipeline(
    recorder: &mut Recorder,
    point: vk::PipelineBindPoint,
    pipeline: &Handle<vk::Pipeline>,
) {
    recorder.name_pipeline(point, Some(pipeline.id()));
    recorder.bind_pipeline(pipeline);
}

pub fn cmd_bind_descriptor_sets(
    recorder: &mut Recorder,
    point: vk::PipelineBindPoint,
    _: &Handle<vk::PipelineLayout>,
    first: u32,
    sets: &[Handle<vk::DescriptorSet>],
    dynamic_offsets: &[u32],
) {
    let sets = sets.iter().map(Handle::optional);
    recorder.bind_descriptor_sets(point, first, sets, dynamic_offsets);
}

pub fn cmd_bind_descriptor_sets2(
    recorder: &mut Recorder,
    info: &Valid<vk::BindDescriptorSetsInfoKHR>,
) {
    let (sets, offsets) = (info.descriptor_sets(), info.dynamic_offsets());
    for point in bind_points(info.stage_flags) {
        cmd_bind_descriptor_sets(recorder, point, info.layout(), info.first_set, sets, offsets);
    }
}

pub fn cmd_push_constants(
    recorder: &mut Recorder,
    _: &Handle<vk::PipelineLayout>,
    stages: vk::ShaderStageFlags,
    offset: u32,
    bytes: &[u8],
) {
    recorder.push_constants(stages, offset, bytes);
}

pub fn cmd_push_constants2(recorder: &mut Recorder, info: &Valid<vk::PushConstantsInfoKHR>) {
    cmd_push_constants(recorder, info.layout(), info.stage_flags, info.offset, info.values());
}

pub fn cmd_bind_index_buffer(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    index_type: vk::IndexType,
) {
    cmd_bind_index_buffer2(recorder, buffer, offset, vk::WHOLE_SIZE, index_type);
}

pub fn cmd_bind_index_buffer2(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
    index_type: vk::IndexType,
) {
    recorder.bind_index_buffer(span(buffer, offset, size), index_type);
}

/// The spans of a command that binds several buffers. Without `sizes` each runs to its end.
pub(super) fn spans<'a>(
    buffers: &'a [Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
    sizes: &[vk::DeviceSize],
) -> impl Iterator<Item = BufferSpan<'a>> {
    let sizes = sizes.iter().chain(std::iter::repeat(&vk::WHOLE_SIZE));
    buffers
        .iter()
        .zip(offsets)
        .zip(sizes)
        .map(|((buffer, &offset), &size)| span(buffer, offset, size))
}

pub fn cmd_bind_vertex_buffers(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
) {
    cmd_bind_vertex_buffers2(recorder, first, buffers, offsets, &[], &[]);
}

pub fn cmd_bind_vertex_buffers2(
    recorder: &mut Recorder,
    first: u32,
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
    sizes: &[vk::DeviceSize],
    strides: &[vk::DeviceSize],
) {
    for (span, binding) in spans(buffers, offsets, sizes).zip(first..) {
        recorder.bind_vertex_buffer(binding, span);
    }
    for (&stride, binding) in strides.iter().zip(first..) {
        recorder.set_vertex_stride(binding, stride as u32);
    }
}
