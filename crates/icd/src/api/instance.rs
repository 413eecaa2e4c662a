//! Instances, and looking commands up.

use std::ffi::CStr;
use std::sync::Arc;

use ash::vk;
use lacuna_device::{API_VERSION, Extension, Instance, PhysicalDevice, fixed_string, try_gather};

use crate::abi::{Enumeration, Handle, Name, New, Out, Owned, Valid};
use crate::failure::{Failure, Result};
use crate::lookup;
use crate::objects::InstanceObject;

pub fn enumerate_instance_version(version: &mut Out<u32>) {
    version.write(API_VERSION);
}

pub fn enumerate_instance_layer_properties(out: Enumeration<vk::LayerProperties>) -> vk::Result {
    out.write([])
}

pub fn enumerate_instance_extension_properties(
    layer: &CStr,
    out: Enumeration<vk::ExtensionProperties>,
) -> Result<vk::Result> {
    list_extensions(layer, Extension::INSTANCE, out)
}

pub(super) fn list_extensions(
    layer: &CStr,
    extensions: &[Extension],
    out: Enumeration<vk::ExtensionProperties>,
) -> Result<vk::Result> {
    if !layer.is_empty() {
        return Err(Failure::plain(vk::Result::ERROR_LAYER_NOT_PRESENT));
    }
    Ok(out.write(extensions.iter().map(|extension| {
        let (name, spec_version) = extension.description();
        vk::ExtensionProperties { extension_name: fixed_string(name), spec_version }
    })))
}

pub fn create_instance(info: &Valid<vk::InstanceCreateInfo>, new: New<vk::Instance>) -> Result {
    let api_version = info.application_info().map_or(0, |application| application.api_version);
    let extensions = info.enabled_extension_names().iter().map(Name::get);
    let instance = Arc::new(Instance::new(api_version, extensions)?);
    let members = PhysicalDevice::enumerate(&instance).into_iter().map(Arc::new);
    let physical_devices = try_gather(members.map(|member| Owned::new(new.allocator(), member)))?;
    new.put(InstanceObject { instance, physical_devices })
}

pub fn enumerate_physical_devices(
    instance: &Handle<vk::Instance>,
    out: Enumeration<vk::PhysicalDevice>,
) -> vk::Result {
    out.write(instance.physical_devices.iter().map(|physical| physical.raw()))
}

/// All physical devices form one group.
pub fn enumerate_physical_device_groups(
    instance: &Handle<vk::Instance>,
    out: Enumeration<vk::PhysicalDeviceGroupProperties>,
) -> vk::Result {
    out.fill([&instance.physical_devices], |group, members| {
        *group = vk::PhysicalDeviceGroupProperties::default();
        group.physical_device_count = members.len() as u32;
        group.subset_allocation = (members.len() > 1).into();
        for (handle, physical) in group.physical_devices.iter_mut().zip(members) {
            *handle = physical.raw();
        }
    })
}

pub fn get_instance_proc_addr(
    instance: &Handle<vk::Instance>,
    name: &CStr,
) -> vk::PFN_vkVoidFunction {
    // The loader asks without an instance for the commands that need none, and some loaders with one.
    lookup::global_command(name)
        .or_else(|| lookup::instance_command(&instance.optional()?.instance, name))
}

pub fn get_device_proc_addr(device: &Handle<vk::Device>, name: &CStr) -> vk::PFN_vkVoidFunction {
    lookup::device_command(device, name)
}
