//! Submitting command buffers and sparse binds.

use std::iter::repeat;

use ash::vk;
use lacuna_device::{
    Batch, BatchWork, BindDevices, BindTarget, Device, DeviceMask, Error, SparseBinds, SyncPoint,
    gather, try_gather, widen_stages,
};
use lacuna_memory::Bytes;

use super::command_buffer::recording;
use crate::abi::{Handle, Valid};
use crate::failure::Result;

/// Values that are missing are those of binary semaphores, and stages that are missing are all.
pub(super) fn points(
    semaphores: &[Handle<vk::Semaphore>],
    values: &[u64],
    stages: &[vk::PipelineStageFlags],
) -> Result<Vec<SyncPoint>, Error> {
    let stages = stages.iter().copied().chain(repeat(vk::PipelineStageFlags::ALL_COMMANDS));
    let points = semaphores.iter().zip(values.iter().chain(repeat(&0))).zip(stages);
    gather(
        points.map(|((one, &value), stages)| one.point(value).of(one.id(), widen_stages(stages))),
    )
}

/// A batch of the older submission structs, whose timeline values are in a separate struct.
fn batch(
    (waits, stages): (&[Handle<vk::Semaphore>], &[vk::PipelineStageFlags]),
    work: BatchWork,
    signals: &[Handle<vk::Semaphore>],
    values: Option<&Valid<vk::TimelineSemaphoreSubmitInfo>>,
) -> Result<Batch, Error> {
    let (wait_values, signal_values) = values
        .map(|values| (values.wait_semaphore_values(), values.signal_semaphore_values()))
        .unwrap_or_default();
    Ok(Batch {
        waits: points(waits, wait_values, stages)?,
        work,
        signals: points(signals, signal_values, &[])?,
    })
}

fn commands<'a>(
    device: &Device,
    buffers: impl Iterator<Item = (&'a Handle<vk::CommandBuffer>, DeviceMask)>,
) -> Result<BatchWork, Error> {
    let masked = buffers.map(|(buffer, mask)| recording(buffer)?.on_devices(device, mask));
    try_gather(masked).map(BatchWork::Commands)
}

pub fn queue_submit(
    queue: &Handle<vk::Queue>,
    infos: &[Valid<vk::SubmitInfo>],
    fence: &Handle<vk::Fence>,
) -> Result {
    let batches = infos.iter().map(|info| {
        let group = info.next::<vk::DeviceGroupSubmitInfo>();
        let masks = group.map(|group| group.command_buffer_device_masks()).unwrap_or_default();
        let masks = masks.iter().copied().map(DeviceMask).chain(repeat(DeviceMask::ALL));
        let work = commands(queue.device(), info.command_buffers().iter().zip(masks))?;
        batch(
            (info.wait_semaphores(), info.wait_dst_stage_mask()),
            work,
            info.signal_semaphores(),
            info.next(),
        )
    });
    Ok(queue.submit(batches, fence.optional())?)
}

pub fn queue_submit2(
    queue: &Handle<vk::Queue>,
    infos: &[Valid<vk::SubmitInfo2>],
    fence: &Handle<vk::Fence>,
) -> Result {
    let mask = |mask| if mask == 0 { DeviceMask::ALL } else { DeviceMask(mask) };
    let points = |infos: &[Valid<vk::SemaphoreSubmitInfo>]| {
        gather(infos.iter().map(|info| {
            info.semaphore().point(info.value).of(info.semaphore().id(), info.stage_mask)
        }))
    };
    let batches = infos.iter().map(|info| {
        let buffers = info.command_buffer_infos().iter();
        let buffers = buffers.map(|one| (one.command_buffer(), mask(one.device_mask)));
        Ok(Batch {
            waits: points(info.wait_semaphore_infos())?,
            work: commands(queue.device(), buffers)?,
            signals: points(info.signal_semaphore_infos())?,
        })
    });
    Ok(queue.submit(batches, fence.optional())?)
}

pub fn queue_bind_sparse(
    queue: &Handle<vk::Queue>,
    infos: &[Valid<vk::BindSparseInfo>],
    fence: &Handle<vk::Fence>,
) -> Result {
    let batches = infos.iter().map(|info| {
        let work = sparse_binds(queue.device(), info)?;
        batch((info.wait_semaphores(), &[]), work, info.signal_semaphores(), info.next())
    });
    Ok(queue.bind_sparse(batches, fence.optional())?)
}

fn sparse_binds(device: &Device, info: &Valid<vk::BindSparseInfo>) -> Result<BatchWork, Error> {
    fn target(memory: &Handle<vk::DeviceMemory>, offset: vk::DeviceSize) -> BindTarget<'_> {
        memory.optional().map(|memory| (memory, Bytes(offset)))
    }
    let devices = info.next::<vk::DeviceGroupBindSparseInfo>().map(|group| BindDevices {
        resource: group.resource_device_index,
        memory: group.memory_device_index,
    });
    let devices = devices.unwrap_or_default();

    let buffers = info.buffer_binds().iter().map(|info| {
        let mut all = SparseBinds::of_buffer(info.buffer())?.on_devices(device, devices)?;
        for bind in info.binds() {
            let target = target(bind.memory(), bind.memory_offset);
            all.opaque(Bytes(bind.resource_offset), Bytes(bind.size), target);
        }
        all.finish()
    });
    let opaque = info.image_opaque_binds().iter().map(|info| {
        let mut all = SparseBinds::of_image(info.image())?.on_devices(device, devices)?;
        for bind in info.binds() {
            let target = target(bind.memory(), bind.memory_offset);
            let range = (Bytes(bind.resource_offset), Bytes(bind.size));
            all.image_opaque(info.image(), range, bind.flags, target)?;
        }
        all.finish()
    });
    let blocks = info.image_binds().iter().map(|info| {
        let mut all = SparseBinds::of_image(info.image())?.on_devices(device, devices)?;
        for bind in info.binds() {
            let target = target(bind.memory(), bind.memory_offset);
            all.blocks(info.image(), bind.subresource, (bind.offset, bind.extent), target)?;
        }
        all.finish()
    });
    try_gather(buffers.chain(opaque).chain(blocks)).map(BatchWork::Binds)
}

pub fn queue_wait_idle(queue: &Handle<vk::Queue>) -> Result {
    Ok(queue.wait_idle()?)
}
