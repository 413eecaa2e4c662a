//! Logical devices.

use std::ptr;
use std::sync::Arc;

use ash::vk;
use lacuna_device::{Device, Listener, MemoryEvent, Queue, gather, try_gather};

use crate::abi::{Handle, Name, New, Out, Owned, Valid};
use crate::failure::Result;
use crate::generated::chains;
use crate::objects::DeviceObject;

pub fn create_device(
    physical: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::DeviceCreateInfo>,
    new: New<vk::Device>,
) -> Result {
    let features = chains::requested_features(info);
    let extensions = info.enabled_extension_names().iter().map(Name::get);
    let listeners = gather(info.all_next().filter_map(memory_listener))?;
    let group = info.next::<vk::DeviceGroupDeviceCreateInfo>();
    let members = group.into_iter().flat_map(|group| group.physical_devices());
    let members = gather(members.map(|member| Arc::clone(member)))?;
    let allocator = new.allocator();
    new.build(|_| {
        let device =
            Arc::new(Device::new(physical, features, extensions, listeners)?.spanning(members));
        let positions = info.queue_create_infos().iter().flat_map(|family| {
            (0..family.queue_count).map(|index| (family.queue_family_index, index))
        });
        let queue = |(family, index)| Owned::new(allocator, Queue::new(&device, family, index)?);
        Ok(DeviceObject { queues: try_gather(positions.map(queue))?, device })
    })
}

fn memory_listener(
    info: &Valid<vk::DeviceDeviceMemoryReportCreateInfoEXT>,
) -> Option<Listener<MemoryEvent>> {
    let (callback, user_data) = (info.pfn_user_callback?, info.p_user_data.expose_provenance());
    Some(Box::new(move |event| {
        let data = vk::DeviceMemoryReportCallbackDataEXT {
            ty: event.kind,
            memory_object_id: event.memory_id,
            size: event.size.0,
            object_type: event.object.object_type,
            object_handle: event.object.handle,
            heap_index: event.heap.0,
            ..Default::default()
        };
        // SAFETY: the application keeps its callback usable until it destroys the device.
        unsafe { callback(&raw const data, ptr::with_exposed_provenance_mut(user_data)) };
    }))
}

pub fn get_device_queue(
    device: &Handle<vk::Device>,
    family: u32,
    index: u32,
    out: &mut Out<vk::Queue>,
) {
    let queue = device.queues.iter().find(|queue| queue.position() == (family, index));
    out.write(queue.map_or(vk::Queue::null(), |queue| queue.raw()));
}

pub fn get_device_queue2(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DeviceQueueInfo2>,
    out: &mut Out<vk::Queue>,
) {
    if info.flags.is_empty() {
        get_device_queue(device, info.queue_family_index, info.queue_index, out);
    } else {
        out.write(vk::Queue::null());
    }
}

pub fn device_wait_idle(device: &Handle<vk::Device>) -> Result {
    Ok(device.queues.iter().try_for_each(|queue| queue.wait_idle())?)
}

pub fn get_device_group_peer_memory_features(
    device: &Handle<vk::Device>,
    _heap: u32,
    _local: u32,
    _remote: u32,
    out: &mut Out<vk::PeerMemoryFeatureFlags>,
) {
    out.write(device.peer_memory_features());
}
