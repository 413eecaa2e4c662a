//! Command pools and the life of a command buffer.

use std::sync::Arc;

use ash::vk;
use lacuna_device::{CommandBuffer, DeviceMask, Recorder, Recording};

use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;
use crate::objects::Children;

pub(super) fn recording(
    buffer: &Handle<vk::CommandBuffer>,
) -> lacuna_device::Result<Arc<Recording>> {
    // SAFETY: valid usage keeps what a command buffer names alive while it is pending.
    unsafe { buffer.recording() }
}

pub fn create_command_pool(
    _: &Handle<vk::Device>,
    _: &Valid<vk::CommandPoolCreateInfo>,
    new: New<vk::CommandPool>,
) -> Result {
    new.put(Children::default())
}

pub fn reset_command_pool(
    _: &Handle<vk::Device>,
    pool: &Handle<vk::CommandPool>,
    _: vk::CommandPoolResetFlags,
) {
    pool.for_each(CommandBuffer::reset);
}

/// A pool holds no memory beside that of its buffers.
pub fn trim_command_pool(
    _: &Handle<vk::Device>,
    _: &Handle<vk::CommandPool>,
    _: vk::CommandPoolTrimFlags,
) {
}

pub fn allocate_command_buffers(
    device: &Handle<vk::Device>,
    info: &Valid<vk::CommandBufferAllocateInfo>,
    out: &mut [Out<vk::CommandBuffer>],
) -> Result {
    let pool = info.command_pool();
    pool.allocate(pool.allocator(), out, (0..out.len()).map(|_| Ok(CommandBuffer::new(device))))
}

pub fn free_command_buffers(
    _: &Handle<vk::Device>,
    pool: &Handle<vk::CommandPool>,
    buffers: &[Handle<vk::CommandBuffer>],
) {
    pool.free(buffers);
}

/// A secondary buffer runs inside its primary's state, so it needs nothing of what it inherits.
pub fn begin_command_buffer(
    buffer: &Handle<vk::CommandBuffer>,
    info: &Valid<vk::CommandBufferBeginInfo>,
) {
    buffer.reset();
    if let Some(group) = info.next::<vk::DeviceGroupCommandBufferBeginInfo>() {
        buffer.recorder().begin_on_devices(DeviceMask(group.device_mask));
    }
}

pub fn end_command_buffer(buffer: &Handle<vk::CommandBuffer>) -> Result {
    Ok(buffer.end()?)
}

pub fn reset_command_buffer(buffer: &Handle<vk::CommandBuffer>, _: vk::CommandBufferResetFlags) {
    buffer.reset();
}

pub fn cmd_execute_commands(recorder: &mut Recorder, buffers: &[Handle<vk::CommandBuffer>]) {
    for buffer in buffers {
        recorder.attempt(|recorder| recording(buffer).map(|secondary| recorder.execute(secondary)));
    }
}

pub fn cmd_set_device_mask(recorder: &mut Recorder, mask: u32) {
    recorder.set_device_mask(DeviceMask(mask));
}
