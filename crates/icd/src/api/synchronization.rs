//! Fences, semaphores, events and barriers.

use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use lacuna_device::{Event, Fence, Recorder, Semaphore, SemaphoreKind, WaitFor, Waited};

use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

/// `saw` runs if the wait succeeds.
fn wait(
    device: &Handle<vk::Device>,
    timeout: u64,
    ready: impl Fn() -> bool,
    saw: impl FnOnce(),
) -> Result<vk::Result> {
    Ok(match device.monitor().wait(Duration::from_nanos(timeout), ready)? {
        Waited::Ready => {
            saw();
            vk::Result::SUCCESS
        }
        Waited::TimedOut => vk::Result::TIMEOUT,
    })
}

pub fn create_fence(
    device: &Handle<vk::Device>,
    info: &Valid<vk::FenceCreateInfo>,
    new: New<vk::Fence>,
) -> Result {
    new.put(Fence::new(device.monitor(), info.flags.contains(vk::FenceCreateFlags::SIGNALED)))
}

pub fn reset_fences(_: &Handle<vk::Device>, fences: &[Handle<vk::Fence>]) {
    fences.iter().for_each(|fence| fence.reset());
}

pub fn get_fence_status(
    device: &Handle<vk::Device>,
    fence: &Handle<vk::Fence>,
) -> Result<vk::Result> {
    device.monitor().check()?;
    if !fence.is_set() {
        return Ok(vk::Result::NOT_READY);
    }
    device.host_saw_fence(fence);
    Ok(vk::Result::SUCCESS)
}

pub fn wait_for_fences(
    device: &Handle<vk::Device>,
    fences: &[Handle<vk::Fence>],
    all: bool,
    timeout: u64,
) -> Result<vk::Result> {
    let goal = if all { WaitFor::All } else { WaitFor::Any };
    let ready = || goal.is_met(fences.iter().map(|fence| fence.is_set()));
    wait(device, timeout, ready, || fences.iter().for_each(|fence| device.host_saw_fence(fence)))
}

pub fn create_semaphore(
    device: &Handle<vk::Device>,
    info: &Valid<vk::SemaphoreCreateInfo>,
    new: New<vk::Semaphore>,
) -> Result {
    let kind = (info.next::<vk::SemaphoreTypeCreateInfo>())
        .filter(|info| info.semaphore_type == vk::SemaphoreType::TIMELINE)
        .map_or(SemaphoreKind::Binary, |info| SemaphoreKind::Timeline(info.initial_value));
    new.put(Semaphore::new(device.monitor(), kind))
}

pub fn get_semaphore_counter_value(
    device: &Handle<vk::Device>,
    semaphore: &Handle<vk::Semaphore>,
    out: &mut Out<u64>,
) -> Result {
    let value = *out.write(semaphore.value());
    device.host_saw_point(|| semaphore.wait_point(value));
    Ok(device.monitor().check()?)
}

pub fn signal_semaphore(device: &Handle<vk::Device>, info: &Valid<vk::SemaphoreSignalInfo>) {
    device.signal_from_host(&info.semaphore().signal_point(info.value));
}

pub fn wait_semaphores(
    device: &Handle<vk::Device>,
    info: &Valid<vk::SemaphoreWaitInfo>,
    timeout: u64,
) -> Result<vk::Result> {
    let any = info.flags.contains(vk::SemaphoreWaitFlags::ANY);
    let goal = if any { WaitFor::Any } else { WaitFor::All };
    let targets = || info.semaphores().iter().zip(info.values());
    let ready = || goal.is_met(targets().map(|(semaphore, &value)| semaphore.value() >= value));
    wait(device, timeout, ready, || {
        targets().for_each(|(one, &value)| device.host_saw_point(|| one.wait_point(value)))
    })
}

pub fn create_event(
    device: &Handle<vk::Device>,
    _: &Valid<vk::EventCreateInfo>,
    new: New<vk::Event>,
) -> Result {
    new.put(Event::new(device.monitor(), false))
}

pub fn get_event_status(
    device: &Handle<vk::Device>,
    event: &Handle<vk::Event>,
) -> Result<vk::Result> {
    device.monitor().check()?;
    // Either state may be the one that a command buffer has just brought about.
    let is_set = event.is_set();
    device.host_saw_progress();
    Ok(if is_set { vk::Result::EVENT_SET } else { vk::Result::EVENT_RESET })
}

pub fn set_event(_: &Handle<vk::Device>, event: &Handle<vk::Event>) {
    event.set();
}

pub fn reset_event(_: &Handle<vk::Device>, event: &Handle<vk::Event>) {
    event.reset();
}

/// Both forms of the command: a queue finishes all earlier work first, whatever the scope.
pub fn cmd_set_event<Scope>(recorder: &mut Recorder, event: &Handle<vk::Event>, _: Scope) {
    recorder.set_event(Arc::clone(event));
}

pub fn cmd_set_event2(
    recorder: &mut Recorder,
    event: &Handle<vk::Event>,
    scope: &Valid<vk::DependencyInfo>,
) {
    cmd_set_event(recorder, event, scope);
}

pub fn cmd_reset_event<Stages>(recorder: &mut Recorder, event: &Handle<vk::Event>, _: Stages) {
    recorder.reset_event(Arc::clone(event));
}
pub use cmd_reset_event as cmd_reset_event2;

pub fn cmd_wait_events(
    recorder: &mut Recorder,
    events: &[Handle<vk::Event>],
    _: vk::PipelineStageFlags,
    _: vk::PipelineStageFlags,
    _: &[Valid<vk::MemoryBarrier>],
    _: &[Valid<vk::BufferMemoryBarrier>],
    images: &[Valid<vk::ImageMemoryBarrier>],
) {
    cmd_wait_events2(recorder, events, &[]);
    images.iter().for_each(|one| transition(recorder, one.image(), one.old_layout, one.new_layout));
}

pub fn cmd_wait_events2(
    recorder: &mut Recorder,
    events: &[Handle<vk::Event>],
    dependencies: &[Valid<vk::DependencyInfo>],
) {
    events.iter().for_each(|event| recorder.wait_event(Arc::clone(event)));
    dependencies.iter().for_each(|info| cmd_pipeline_barrier2(recorder, info));
}

pub fn cmd_pipeline_barrier(
    recorder: &mut Recorder,
    _: vk::PipelineStageFlags,
    _: vk::PipelineStageFlags,
    _: vk::DependencyFlags,
    _: &[Valid<vk::MemoryBarrier>],
    _: &[Valid<vk::BufferMemoryBarrier>],
    images: &[Valid<vk::ImageMemoryBarrier>],
) {
    recorder.barrier();
    images.iter().for_each(|one| transition(recorder, one.image(), one.old_layout, one.new_layout));
}

pub fn cmd_pipeline_barrier2(recorder: &mut Recorder, info: &Valid<vk::DependencyInfo>) {
    recorder.barrier();
    for one in info.image_memory_barriers() {
        transition(recorder, one.image(), one.old_layout, one.new_layout);
    }
}

fn transition(
    recorder: &mut Recorder,
    image: &Handle<vk::Image>,
    old: vk::ImageLayout,
    new: vk::ImageLayout,
) {
    if old == vk::ImageLayout::UNDEFINED && new != old {
        recorder.initialize_image(image);
    }
}
