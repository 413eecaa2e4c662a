//! Buffers and buffer views.

use ash::vk;
use lacuna_device::{Buffer, BufferInfo};
use lacuna_memory::{Bytes, DeviceRange};

use super::device_memory::{bind_each, fill_requirements, requirements};
use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

fn buffer_info(info: &Valid<vk::BufferCreateInfo>) -> BufferInfo {
    let external = info.next::<vk::ExternalMemoryBufferCreateInfo>();
    let handle_types = external.map(|external| external.handle_types).unwrap_or_default();
    BufferInfo { size: Bytes(info.size), flags: info.flags, handle_types }
}

/// A range of a buffer that may be null.
pub(super) fn range(
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
) -> DeviceRange {
    buffer.optional().map(|buffer| buffer.range(Bytes(offset), Bytes(size))).unwrap_or_default()
}

pub fn create_buffer(
    device: &Handle<vk::Device>,
    info: &Valid<vk::BufferCreateInfo>,
    new: New<vk::Buffer>,
) -> Result {
    new.build(|id| Ok(Buffer::new(device, id, buffer_info(info))?))
}

pub fn create_buffer_view(
    device: &Handle<vk::Device>,
    info: &Valid<vk::BufferViewCreateInfo>,
    new: New<vk::BufferView>,
) -> Result {
    new.put(device.keep(info.buffer().view(info.format, Bytes(info.offset), Bytes(info.range))?))
}

pub fn get_buffer_memory_requirements(
    device: &Handle<vk::Device>,
    buffer: &Handle<vk::Buffer>,
    out: &mut Out<vk::MemoryRequirements>,
) {
    out.write(requirements(buffer.info().requirements(device)));
}

pub fn get_buffer_memory_requirements2(
    device: &Handle<vk::Device>,
    info: &Valid<vk::BufferMemoryRequirementsInfo2>,
    out: &mut Valid<vk::MemoryRequirements2>,
) {
    fill_requirements(out, info.buffer().info().requirements(device));
}

pub fn get_device_buffer_memory_requirements(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DeviceBufferMemoryRequirements>,
    out: &mut Valid<vk::MemoryRequirements2>,
) {
    fill_requirements(out, buffer_info(info.create_info()).requirements(device));
}

pub fn bind_buffer_memory(
    device: &Handle<vk::Device>,
    buffer: &Handle<vk::Buffer>,
    memory: &Handle<vk::DeviceMemory>,
    offset: vk::DeviceSize,
) -> Result {
    Ok(buffer.bind(device, memory, Bytes(offset))?)
}

pub fn bind_buffer_memory2(
    device: &Handle<vk::Device>,
    infos: &[Valid<vk::BindBufferMemoryInfo>],
) -> Result {
    bind_each(infos, |info| {
        let group = info.next::<vk::BindBufferMemoryDeviceGroupInfo>();
        let instances = group.map(|group| group.device_indices()).unwrap_or_default();
        let offset = Bytes(info.memory_offset);
        Ok(info.buffer().bind_instances(device, info.memory(), offset, instances)?)
    })
}

pub fn get_buffer_device_address(
    _: &Handle<vk::Device>,
    info: &Valid<vk::BufferDeviceAddressInfo>,
) -> vk::DeviceAddress {
    range(info.buffer(), 0, vk::WHOLE_SIZE).address.0
}

/// Zero, as for every device without `bufferDeviceAddressCaptureReplay`.
pub fn get_buffer_opaque_capture_address(
    _: &Handle<vk::Device>,
    _: &Valid<vk::BufferDeviceAddressInfo>,
) -> u64 {
    0
}
