//! Barriers and the commands on events, in their older and newer forms.

use ash::vk;
use lacuna_device::{BarrierResource, Barriers, Recorder, Result, Scopes, widen_stages};

use super::buffer::span;
use crate::abi::{Handle, Valid};

/// From either form of `VkBufferMemoryBarrier`.
macro_rules! on_buffer {
    ($from:expr) => {
        BarrierResource::Buffer {
            span: span($from.buffer(), $from.offset, $from.size),
            families: [$from.src_queue_family_index, $from.dst_queue_family_index],
        }
    };
}

/// From either form of `VkImageMemoryBarrier`.
macro_rules! on_image {
    ($from:expr) => {
        BarrierResource::Image {
            image: $from.image(),
            subresources: $from.subresource_range,
            layouts: [$from.old_layout, $from.new_layout],
            families: [$from.src_queue_family_index, $from.dst_queue_family_index],
        }
    };
}

/// From any barrier or subpass dependency.
macro_rules! accesses {
    ($from:expr) => {
        [$from.src_access_mask, $from.dst_access_mask]
    };
}

/// From any barrier of `synchronization2`.
macro_rules! scopes {
    ($from:expr) => {
        Scopes::new([$from.src_stage_mask, $from.dst_stage_mask], accesses!($from))
    };
}

pub(super) fn memory_scopes(barrier: &Valid<vk::MemoryBarrier2>) -> Scopes {
    scopes!(barrier)
}

fn barriers(
    stages: [vk::PipelineStageFlags; 2],
    flags: vk::DependencyFlags,
    memory: &[Valid<vk::MemoryBarrier>],
    buffers: &[Valid<vk::BufferMemoryBarrier>],
    images: &[Valid<vk::ImageMemoryBarrier>],
) -> Result<Barriers> {
    let all = (memory.iter().map(|one| (accesses!(one), BarrierResource::AllMemory)))
        .chain(buffers.iter().map(|one| (accesses!(one), on_buffer!(one))))
        .chain(images.iter().map(|one| (accesses!(one), on_image!(one))));
    Barriers::between(stages, flags, all)
}

fn barriers2(info: &Valid<vk::DependencyInfo>) -> Result<Barriers> {
    let all = (info.memory_barriers().iter().map(|one| (scopes!(one), BarrierResource::AllMemory)))
        .chain(info.buffer_memory_barriers().iter().map(|one| (scopes!(one), on_buffer!(one))))
        .chain(info.image_memory_barriers().iter().map(|one| (scopes!(one), on_image!(one))));
    Barriers::new(info.dependency_flags, all)
}

pub fn cmd_pipeline_barrier(
    recorder: &mut Recorder,
    source: vk::PipelineStageFlags,
    destination: vk::PipelineStageFlags,
    flags: vk::DependencyFlags,
    memory: &[Valid<vk::MemoryBarrier>],
    buffers: &[Valid<vk::BufferMemoryBarrier>],
    images: &[Valid<vk::ImageMemoryBarrier>],
) {
    let all = barriers([source, destination], flags, memory, buffers, images);
    recorder.attempt(|recorder| all.map(|all| recorder.pipeline_barrier(all)));
}

pub fn cmd_pipeline_barrier2(recorder: &mut Recorder, info: &Valid<vk::DependencyInfo>) {
    recorder.attempt(|recorder| barriers2(info).map(|all| recorder.pipeline_barrier(all)));
}

pub fn cmd_set_event(
    recorder: &mut Recorder,
    event: &Handle<vk::Event>,
    source: vk::PipelineStageFlags,
) {
    let all = barriers([source, vk::PipelineStageFlags::NONE], Default::default(), &[], &[], &[]);
    recorder.attempt(|recorder| all.map(|all| recorder.set_event(event, all)));
}

pub fn cmd_set_event2(
    recorder: &mut Recorder,
    event: &Handle<vk::Event>,
    info: &Valid<vk::DependencyInfo>,
) {
    recorder.attempt(|recorder| barriers2(info).map(|all| recorder.set_event(event, all)));
}

pub fn cmd_reset_event(
    recorder: &mut Recorder,
    event: &Handle<vk::Event>,
    stages: vk::PipelineStageFlags,
) {
    recorder.reset_event(event, widen_stages(stages));
}

pub fn cmd_reset_event2(
    recorder: &mut Recorder,
    event: &Handle<vk::Event>,
    stages: vk::PipelineStageFlags2,
) {
    recorder.reset_event(event, stages);
}

pub fn cmd_wait_events(
    recorder: &mut Recorder,
    events: &[Handle<vk::Event>],
    source: vk::PipelineStageFlags,
    destination: vk::PipelineStageFlags,
    memory: &[Valid<vk::MemoryBarrier>],
    buffers: &[Valid<vk::BufferMemoryBarrier>],
    images: &[Valid<vk::ImageMemoryBarrier>],
) {
    let all = barriers([source, destination], Default::default(), memory, buffers, images);
    let events = events.iter().map(|event| &**event);
    recorder.attempt(|recorder| all.map(|all| recorder.wait_events(events, all)));
}

pub fn cmd_wait_events2(
    recorder: &mut Recorder,
    events: &[Handle<vk::Event>],
    infos: &[Valid<vk::DependencyInfo>],
) {
    for (event, info) in events.iter().zip(infos) {
        let events = std::iter::once(&**event);
        recorder.attempt(|recorder| barriers2(info).map(|all| recorder.wait_events(events, all)));
    }
}
