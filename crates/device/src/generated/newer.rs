// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use std::ffi::c_void;
use std::marker::PhantomData;

use ash::vk;

/// `VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT`
pub const STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT:
    vk::StructureType = vk::StructureType::from_raw(1000620000);

/// `VK_MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT`
pub const MEMORY_ALLOCATE_ZERO_INITIALIZE_BIT_EXT: vk::MemoryAllocateFlags =
    vk::MemoryAllocateFlags::from_raw(1 << 3);

/// `VK_IMAGE_LAYOUT_ZERO_INITIALIZED_EXT`
pub const IMAGE_LAYOUT_ZERO_INITIALIZED_EXT: vk::ImageLayout =
    vk::ImageLayout::from_raw(1000620000);

/// `VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT`
#[repr(C)]
pub struct PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT<'a> {
    /// As in C.
    pub s_type: vk::StructureType,
    /// As in C.
    pub p_next: *mut c_void,
    /// As in C.
    pub zero_initialize_device_memory: vk::Bool32,
    chain: PhantomData<&'a ()>,
}

// SAFETY: the struct starts with `sType` and `pNext`, and this is its tag in the registry.
unsafe impl vk::TaggedStructure for PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT<'_> {
    const STRUCTURE_TYPE: vk::StructureType =
        STRUCTURE_TYPE_PHYSICAL_DEVICE_ZERO_INITIALIZE_DEVICE_MEMORY_FEATURES_EXT;
}
