//! What a physical device says about itself.

use std::ffi::CStr;

use ash::vk;
use lacuna_device::{Extension, cooperative_matrices};

use super::instance::list_extensions;
use crate::abi::{Enumeration, Handle, Out, Valid};
use crate::failure::Result;
use crate::generated::chains;

pub fn enumerate_device_extension_properties(
    _: &Handle<vk::PhysicalDevice>,
    layer: &CStr,
    out: Enumeration<vk::ExtensionProperties>,
) -> Result<vk::Result> {
    list_extensions(layer, Extension::DEVICE, out)
}

pub fn enumerate_device_layer_properties(
    _: &Handle<vk::PhysicalDevice>,
    out: Enumeration<vk::LayerProperties>,
) -> vk::Result {
    out.write([])
}

pub fn get_physical_device_cooperative_matrix_properties_khr(
    _: &Handle<vk::PhysicalDevice>,
    out: Enumeration<vk::CooperativeMatrixPropertiesKHR>,
) -> vk::Result {
    out.fill(cooperative_matrices(), |out, product| *out = product)
}

pub fn get_physical_device_tool_properties(
    _: &Handle<vk::PhysicalDevice>,
    out: Enumeration<vk::PhysicalDeviceToolProperties>,
) -> vk::Result {
    out.write([])
}

pub fn get_physical_device_features(
    physical: &Handle<vk::PhysicalDevice>,
    out: &mut Out<vk::PhysicalDeviceFeatures>,
) {
    out.write(chains::core_features(physical.features()));
}

pub fn get_physical_device_features2(
    physical: &Handle<vk::PhysicalDevice>,
    out: &mut Valid<vk::PhysicalDeviceFeatures2>,
) {
    chains::write_features(physical.features(), out);
}

pub fn get_physical_device_properties(
    physical: &Handle<vk::PhysicalDevice>,
    out: &mut Out<vk::PhysicalDeviceProperties>,
) {
    out.write(physical.properties().core);
}

pub fn get_physical_device_properties2(
    physical: &Handle<vk::PhysicalDevice>,
    out: &mut Valid<vk::PhysicalDeviceProperties2>,
) {
    chains::write_properties(physical.properties(), out);
}

pub fn get_physical_device_queue_family_properties(
    physical: &Handle<vk::PhysicalDevice>,
    out: Enumeration<vk::QueueFamilyProperties>,
) {
    _ = out.write(physical.queue_families());
}

pub fn get_physical_device_queue_family_properties2(
    physical: &Handle<vk::PhysicalDevice>,
    out: Enumeration<vk::QueueFamilyProperties2>,
) {
    _ = out.fill(physical.queue_families(), |out, family| out.queue_family_properties = family);
}

pub fn get_physical_device_memory_properties(
    physical: &Handle<vk::PhysicalDevice>,
    out: &mut Out<vk::PhysicalDeviceMemoryProperties>,
) {
    out.write(physical.memory_properties());
}

pub fn get_physical_device_memory_properties2(
    physical: &Handle<vk::PhysicalDevice>,
    out: &mut Valid<vk::PhysicalDeviceMemoryProperties2>,
) {
    out.fill(|out| out.memory_properties = physical.memory_properties());
    out.fill_next(|out: &mut vk::PhysicalDeviceMemoryBudgetPropertiesEXT| {
        *out = Default::default();
        for (index, heap) in physical.heap_usage().enumerate() {
            (out.heap_budget[index], out.heap_usage[index]) = (heap.budget.0, heap.used.0);
        }
    });
}

pub fn get_physical_device_external_buffer_properties(
    physical: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::PhysicalDeviceExternalBufferInfo>,
    out: &mut Valid<vk::ExternalBufferProperties>,
) {
    let usage = match info.next::<vk::BufferUsageFlags2CreateInfoKHR>() {
        Some(wide) => wide.usage,
        None => vk::BufferUsageFlags2KHR::from_raw(info.usage.as_raw().into()),
    };
    let properties = physical.external_buffer_properties(info.flags, usage, info.handle_type);
    out.fill(|out| out.external_memory_properties = properties);
}

/// Fences have no external handles.
pub fn get_physical_device_external_fence_properties(
    _: &Handle<vk::PhysicalDevice>,
    _: &Valid<vk::PhysicalDeviceExternalFenceInfo>,
    out: &mut Valid<vk::ExternalFenceProperties>,
) {
    out.fill(|out| *out = Default::default());
}

/// Semaphores have no external handles.
pub fn get_physical_device_external_semaphore_properties(
    _: &Handle<vk::PhysicalDevice>,
    _: &Valid<vk::PhysicalDeviceExternalSemaphoreInfo>,
    out: &mut Valid<vk::ExternalSemaphoreProperties>,
) {
    out.fill(|out| *out = Default::default());
}
