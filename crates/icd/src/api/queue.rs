//! Submitting command buffers and sparse binds.

use std::iter::repeat;
use std::sync::Arc;

use ash::vk;
use lacuna_device::{
    Batch, BindDevices, BindTarget, Call, Device, DeviceMask, Recording, SparseBinds, SyncPoint,
    Work, ensure_room_for,
};
use lacuna_image::Region;
use lacuna_memory::Bytes;

use super::command_buffer::recording;
use crate::abi::{Handle, Valid};
use crate::failure::Result;

/// Every batch is translated before any is queued, so that a failed call submits nothing. The
/// semaphores come last, because taking a point from a binary one changes it.
fn submit<Info>(
    call: Call,
    queue: &Handle<vk::Queue>,
    infos: &[Info],
    fence: &Handle<vk::Fence>,
    work: impl Fn(&Info) -> Result<Work>,
    points: impl Fn(&Info) -> (Vec<SyncPoint>, Vec<SyncPoint>),
) -> Result {
    queue.device().count_call(call)?;
    queue.prepare(infos.len())?;
    let work = infos.iter().map(work).collect::<Result<Vec<_>>>()?;
    let batches = infos.iter().zip(work).map(|(info, work)| {
        let (waits, signals) = points(info);
        Batch { waits, work, signals }
    });
    Ok(queue.submit(batches.collect(), fence.optional().map(Arc::clone))?)
}

/// The points of the older submission structs, whose timeline values are in a separate struct.
fn points(
    waits: &[Handle<vk::Semaphore>],
    signals: &[Handle<vk::Semaphore>],
    values: Option<&Valid<vk::TimelineSemaphoreSubmitInfo>>,
) -> (Vec<SyncPoint>, Vec<SyncPoint>) {
    let (wait_values, signal_values) = values
        .map(|values| (values.wait_semaphore_values(), values.signal_semaphore_values()))
        .unwrap_or_default();
    let value = |values: &[u64], index: usize| values.get(index).copied().unwrap_or(0);
    (
        waits.iter().enumerate().map(|(i, s)| s.wait_point(value(wait_values, i))).collect(),
        signals.iter().enumerate().map(|(i, s)| s.signal_point(value(signal_values, i))).collect(),
    )
}

fn commands<'a>(
    device: &Device,
    buffers: impl Iterator<Item = (&'a Handle<vk::CommandBuffer>, DeviceMask)>,
) -> Result<Work> {
    ensure_room_for::<Arc<Recording>>(buffers.size_hint().0)?;
    let masked = buffers.map(|(buffer, mask)| recording(buffer)?.on_devices(device, mask));
    Ok(Work::Commands(masked.collect::<Result<_, _>>()?))
}

pub fn queue_submit(
    queue: &Handle<vk::Queue>,
    infos: &[Valid<vk::SubmitInfo>],
    fence: &Handle<vk::Fence>,
) -> Result {
    submit(
        Call::Submit,
        queue,
        infos,
        fence,
        |info| {
            let group = info.next::<vk::DeviceGroupSubmitInfo>();
            let masks = group.map(|group| group.command_buffer_device_masks()).unwrap_or_default();
            let masks = masks.iter().copied().map(DeviceMask).chain(repeat(DeviceMask::ALL));
            commands(queue.device(), info.command_buffers().iter().zip(masks))
        },
        |info| points(info.wait_semaphores(), info.signal_semaphores(), info.next()),
    )
}

pub fn queue_submit2(
    queue: &Handle<vk::Queue>,
    infos: &[Valid<vk::SubmitInfo2>],
    fence: &Handle<vk::Fence>,
) -> Result {
    submit(
        Call::Submit,
        queue,
        infos,
        fence,
        |info| {
            let mask = |mask| if mask == 0 { DeviceMask::ALL } else { DeviceMask(mask) };
            let buffers = info.command_buffer_infos().iter();
            commands(
                queue.device(),
                buffers.map(|one| (one.command_buffer(), mask(one.device_mask))),
            )
        },
        |info| {
            let (waits, signals) = (info.wait_semaphore_infos(), info.signal_semaphore_infos());
            (
                waits.iter().map(|wait| wait.semaphore().wait_point(wait.value)).collect(),
                signals
                    .iter()
                    .map(|signal| signal.semaphore().signal_point(signal.value))
                    .collect(),
            )
        },
    )
}

pub fn queue_bind_sparse(
    queue: &Handle<vk::Queue>,
    infos: &[Valid<vk::BindSparseInfo>],
    fence: &Handle<vk::Fence>,
) -> Result {
    queue.check_sparse_binding()?;
    let work = |info: &Valid<vk::BindSparseInfo>| sparse_binds(queue.device(), info);
    submit(Call::BindSparse, queue, infos, fence, work, |info| {
        points(info.wait_semaphores(), info.signal_semaphores(), info.next())
    })
}

fn sparse_binds(device: &Device, info: &Valid<vk::BindSparseInfo>) -> Result<Work> {
    fn target(memory: &Handle<vk::DeviceMemory>, offset: vk::DeviceSize) -> BindTarget<'_> {
        memory.optional().map(|memory| (memory, Bytes(offset)))
    }
    let devices = info.next::<vk::DeviceGroupBindSparseInfo>().map(|group| BindDevices {
        resource: group.resource_device_index,
        memory: group.memory_device_index,
    });
    let devices = devices.unwrap_or_default();

    let count =
        info.buffer_binds().len() + info.image_opaque_binds().len() + info.image_binds().len();
    ensure_room_for::<SparseBinds>(count)?;
    let mut resources = Vec::with_capacity(count);
    for info in info.buffer_binds() {
        let mut all = SparseBinds::of_buffer(info.buffer())?.on_devices(device, devices)?;
        for bind in info.binds() {
            let target = target(bind.memory(), bind.memory_offset);
            all.opaque(Bytes(bind.resource_offset), Bytes(bind.size), target);
        }
        resources.push(all.finish()?);
    }
    for info in info.image_opaque_binds() {
        let mut all = SparseBinds::of_image(info.image())?.on_devices(device, devices)?;
        for bind in info.binds() {
            let target = target(bind.memory(), bind.memory_offset);
            let range = (Bytes(bind.resource_offset), Bytes(bind.size));
            all.image_opaque(info.image(), range, bind.flags, target)?;
        }
        resources.push(all.finish()?);
    }
    for info in info.image_binds() {
        let mut all = SparseBinds::of_image(info.image())?.on_devices(device, devices)?;
        for bind in info.binds() {
            let region = Region { offset: bind.offset.into(), extent: bind.extent.into() };
            let target = target(bind.memory(), bind.memory_offset);
            all.blocks(info.image(), bind.subresource, region, target)?;
        }
        resources.push(all.finish()?);
    }
    Ok(Work::Binds(resources))
}

pub fn queue_wait_idle(queue: &Handle<vk::Queue>) -> Result {
    Ok(queue.wait_idle()?)
}
