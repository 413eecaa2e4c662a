//! Buffers and buffer views.

use ash::vk;
use lacuna_device::{Buffer, BufferInfo, BufferPlace, BufferSpan, BufferView};
use lacuna_memory::Bytes;

use super::device_memory::{bind_each, fill_requirements, requirements};
use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

fn buffer_info(info: &Valid<vk::BufferCreateInfo>) -> BufferInfo {
    let external = info.next::<vk::ExternalMemoryBufferCreateInfo>();
    let handle_types = external.map(|external| external.handle_types).unwrap_or_default();
    BufferInfo {
        size: Bytes(info.size),
        flags: info.flags,
        handle_types,
        sharing: info.sharing_mode,
    }
}

/// A range of a buffer that may be null.
pub(super) fn span(
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
) -> BufferSpan<'_> {
    BufferSpan { buffer: buffer.optional(), offset: Bytes(offset), size: Bytes(size) }
}

pub(super) fn place(buffer: &Handle<vk::Buffer>, offset: vk::DeviceSize) -> BufferPlace<'_> {
    BufferPlace(buffer, Bytes(offset))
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
    let span = BufferSpan {
        buffer: Some(info.buffer()),
        offset: Bytes(info.offset),
        size: Bytes(info.range),
    };
    new.put(BufferView::new(device, span, info.format)?)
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
    info.buffer().optional().map_or(0, |buffer| buffer.device_address().0)
}

/// Zero, as for every device without `bufferDeviceAddressCaptureReplay`.
pub fn get_buffer_opaque_capture_address(
    _: &Handle<vk::Device>,
    _: &Valid<vk::BufferDeviceAddressInfo>,
) -> u64 {
    0
}
