//! Fences, semaphores and events, on the host.

use std::time::Duration;

use ash::vk;
use lacuna_device::{Event, Fence, Semaphore, SemaphoreKind, WaitFor, Waited};

use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

fn wait_code(waited: Waited) -> vk::Result {
    match waited {
        Waited::Ready => vk::Result::SUCCESS,
        Waited::TimedOut => vk::Result::TIMEOUT,
    }
}

pub fn create_fence(
    _: &Handle<vk::Device>,
    info: &Valid<vk::FenceCreateInfo>,
    new: New<vk::Fence>,
) -> Result {
    new.put(Fence::new(info.flags.contains(vk::FenceCreateFlags::SIGNALED)))
}

pub fn reset_fences(_: &Handle<vk::Device>, fences: &[Handle<vk::Fence>]) {
    fences.iter().for_each(|fence| fence.reset());
}

pub fn get_fence_status(
    device: &Handle<vk::Device>,
    fence: &Handle<vk::Fence>,
) -> Result<vk::Result> {
    Ok(if device.fence_status(fence)? { vk::Result::SUCCESS } else { vk::Result::NOT_READY })
}

pub fn wait_for_fences(
    device: &Handle<vk::Device>,
    fences: &[Handle<vk::Fence>],
    all: bool,
    timeout: u64,
) -> Result<vk::Result> {
    let goal = if all { WaitFor::All } else { WaitFor::Any };
    let fences = fences.iter().map(|fence| &***fence);
    Ok(wait_code(device.wait_for_fences(fences, goal, Duration::from_nanos(timeout))?))
}

pub fn create_semaphore(
    _: &Handle<vk::Device>,
    info: &Valid<vk::SemaphoreCreateInfo>,
    new: New<vk::Semaphore>,
) -> Result {
    let kind = (info.next::<vk::SemaphoreTypeCreateInfo>())
        .filter(|info| info.semaphore_type == vk::SemaphoreType::TIMELINE)
        .map_or(SemaphoreKind::Binary, |info| SemaphoreKind::Timeline(info.initial_value));
    new.put(Semaphore::new(kind))
}

pub fn get_semaphore_counter_value(
    device: &Handle<vk::Device>,
    semaphore: &Handle<vk::Semaphore>,
    out: &mut Out<u64>,
) -> Result {
    out.write(device.semaphore_value(semaphore)?);
    Ok(())
}

pub fn signal_semaphore(device: &Handle<vk::Device>, info: &Valid<vk::SemaphoreSignalInfo>) {
    device.signal_from_host(&info.semaphore().point(info.value));
}

pub fn wait_semaphores(
    device: &Handle<vk::Device>,
    info: &Valid<vk::SemaphoreWaitInfo>,
    timeout: u64,
) -> Result<vk::Result> {
    let any = info.flags.contains(vk::SemaphoreWaitFlags::ANY);
    let goal = if any { WaitFor::Any } else { WaitFor::All };
    let targets = info.semaphores().iter().zip(info.values()).map(|(one, &value)| (&***one, value));
    Ok(wait_code(device.wait_for_semaphores(targets, goal, Duration::from_nanos(timeout))?))
}

pub fn create_event(
    device: &Handle<vk::Device>,
    _: &Valid<vk::EventCreateInfo>,
    new: New<vk::Event>,
) -> Result {
    new.put(Event::new(device))
}

pub fn get_event_status(
    device: &Handle<vk::Device>,
    event: &Handle<vk::Event>,
) -> Result<vk::Result> {
    let is_set = device.event_status(event)?;
    Ok(if is_set { vk::Result::EVENT_SET } else { vk::Result::EVENT_RESET })
}

pub fn set_event(_: &Handle<vk::Device>, event: &Handle<vk::Event>) {
    event.set_on_host();
}

pub fn reset_event(_: &Handle<vk::Device>, event: &Handle<vk::Event>) {
    event.reset_on_host();
}
