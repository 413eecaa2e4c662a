//! Binding pipelines, descriptor sets, push constants and buffers.

use ash::vk;
use lacuna_device::Recorder;
use lacuna_raster::{BindPoint, Command, IndexType, StateChange};

use super::buffer::range;
use crate::abi::{Handle, Valid};

pub(super) fn bind_point(point: vk::PipelineBindPoint) -> BindPoint {
    if point == vk::PipelineBindPoint::COMPUTE { BindPoint::Compute } else { BindPoint::Graphics }
}

/// The bind points that have one of `stages`.
pub(super) fn bind_points(
    stages: vk::ShaderStageFlags,
) -> impl Iterator<Item = vk::PipelineBindPoint> {
    [
        (vk::ShaderStageFlags::ALL_GRAPHICS, vk::PipelineBindPoint::GRAPHICS),
        (vk::ShaderStageFlags::COMPUTE, vk::PipelineBindPoint::COMPUTE),
    ]
    .into_iter()
    .filter_map(move |(its_stages, point)| stages.intersects(its_stages).then_some(point))
}

pub fn cmd_bind_pipeline(
    recorder: &mut Recorder,
    _: vk::PipelineBindPoint,
    pipeline: &Handle<vk::Pipeline>,
) {
    recorder.bind_pipeline(pipeline);
}

pub fn cmd_bind_descriptor_sets(
    recorder: &mut Recorder,
    point: vk::PipelineBindPoint,
    layout: &Handle<vk::PipelineLayout>,
    first: u32,
    sets: &[Handle<vk::DescriptorSet>],
    dynamic_offsets: &[u32],
) {
    let sets = sets.iter().map(|set| &**set);
    recorder.bind_descriptor_sets(bind_point(point), layout, first, sets, dynamic_offsets);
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
    for bind_point in bind_points(stages).map(bind_point) {
        recorder.push(Command::PushConstants { bind_point, offset, bytes: bytes.into() });
    }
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
    let index_type = match index_type {
        vk::IndexType::UINT8_KHR => IndexType::U8,
        vk::IndexType::UINT16 => IndexType::U16,
        _ => IndexType::U32,
    };
    recorder.push(Command::BindIndexBuffer { range: range(buffer, offset, size), index_type });
}

/// The ranges of a command that binds several buffers. Without `sizes` each runs to its end.
pub(super) fn ranges(
    buffers: &[Handle<vk::Buffer>],
    offsets: &[vk::DeviceSize],
    sizes: &[vk::DeviceSize],
) -> impl Iterator<Item = lacuna_memory::DeviceRange> {
    let sizes = sizes.iter().chain(std::iter::repeat(&vk::WHOLE_SIZE));
    buffers
        .iter()
        .zip(offsets)
        .zip(sizes)
        .map(|((buffer, &offset), &size)| range(buffer, offset, size))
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
    for (range, binding) in ranges(buffers, offsets, sizes).zip(first..) {
        recorder.push(Command::BindVertexBuffer { binding, range });
    }
    for (&stride, binding) in strides.iter().zip(first..) {
        recorder.set(StateChange::VertexStride(binding, stride as u32));
    }
}
