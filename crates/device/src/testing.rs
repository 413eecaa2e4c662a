//! What the unit tests share.

use std::sync::Arc;

use ash::vk;
use lacuna_memory::{Bytes, Contents, TypeIndex};

use crate::{
    Buffer, BufferInfo, Device, DeviceMemory, Features, Image, ImageInfo, ImageKind, Instance,
    MemoryInfo, MemoryOrigin, ObjectId, PhysicalDevice, Requirements,
};

pub fn device() -> Arc<Device> {
    let instance = Arc::new(Instance::new(0, std::iter::empty()).unwrap());
    let physical = Arc::new(PhysicalDevice::enumerate(&instance).remove(0));
    Device::new(&physical, Features::default(), std::iter::empty(), Vec::new()).unwrap().into()
}

fn memory(device: &Arc<Device>, needs: Requirements) -> DeviceMemory {
    let info = MemoryInfo {
        memory_type: TypeIndex(needs.type_bits.trailing_zeros()),
        size: needs.size,
        origin: MemoryOrigin::Internal,
        contents: Contents::Undefined,
    };
    DeviceMemory::new(device, None, &info).unwrap()
}

/// A buffer that has its memory.
pub fn buffer(device: &Arc<Device>, size: Bytes) -> Buffer {
    let info = BufferInfo {
        size,
        flags: Default::default(),
        handle_types: Default::default(),
        sharing: Default::default(),
    };
    let id = ObjectId { object_type: vk::ObjectType::BUFFER, handle: 1 };
    let buffer = Buffer::new(device, id, info).unwrap();
    buffer.bind(device, &memory(device, info.requirements(device)), Bytes::ZERO).unwrap();
    buffer
}

/// An image of four layers that has its memory.
pub fn image(device: &Arc<Device>, format: vk::Format) -> Image {
    let kind = ImageKind {
        format,
        image_type: vk::ImageType::TYPE_2D,
        tiling: vk::ImageTiling::OPTIMAL,
        usage: vk::ImageUsageFlags::INPUT_ATTACHMENT,
        flags: Default::default(),
        handle_types: Default::default(),
    };
    let extent = vk::Extent3D { width: 8, height: 8, depth: 1 }.into();
    let info = ImageInfo {
        sharing: Default::default(),
        kind,
        extent,
        levels: 1,
        layers: 4,
        samples: vk::SampleCountFlags::TYPE_1,
    };
    let (image, whole) = (Image::new(device, None, &info).unwrap(), Default::default());
    let memory = memory(device, image.plan().requirements(device, whole));
    image.bind(device, whole, &memory, Bytes::ZERO).unwrap();
    image
}
