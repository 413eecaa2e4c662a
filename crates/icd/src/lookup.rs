//! Finding a command by name, if the version and extensions in force provide it.

use std::ffi::CStr;

use ash::vk;
use lacuna_device::{API_VERSION, Device, Extension, Instance};

use crate::generated::lookup::ENTRIES;

/// What a command's first argument is.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Level {
    Global,
    Instance,
    PhysicalDevice,
    Device,
}

/// The version and extensions in force.
pub struct Scope<'a> {
    pub version: u32,
    instance_extensions: &'a [Extension],
    device_extensions: &'a [Extension],
}

impl Scope<'_> {
    pub fn has(&self, extension: Extension) -> bool {
        self.instance_extensions.contains(&extension) || self.device_extensions.contains(&extension)
    }
}

pub struct Entry {
    pub name: &'static CStr,
    pub level: Level,
    pub available: fn(&Scope) -> bool,
    pub function: *const (),
}

fn find(name: &CStr, accept: impl FnOnce(&Entry) -> bool) -> vk::PFN_vkVoidFunction {
    let entry = &ENTRIES[ENTRIES.binary_search_by_key(&name, |entry| entry.name).ok()?];
    accept(entry).then(|| erase(entry.function))
}

fn erase(entry_point: *const ()) -> unsafe extern "system" fn() {
    // SAFETY: the pointer is a function, and the caller casts it back to the command's type.
    unsafe { std::mem::transmute::<*const (), _>(entry_point) }
}

pub fn global_command(name: &CStr) -> vk::PFN_vkVoidFunction {
    find(name, |entry| entry.level == Level::Global || name == c"vkGetInstanceProcAddr")
        .or_else(|| crate::loader::function(name).map(erase))
}

/// An instance hands out the commands of every device extension, since no device has chosen yet.
pub fn instance_command(instance: &Instance, name: &CStr) -> vk::PFN_vkVoidFunction {
    let scope = Scope {
        version: API_VERSION,
        instance_extensions: instance.extensions(),
        device_extensions: Extension::DEVICE,
    };
    find(name, |entry| entry.level != Level::Global && (entry.available)(&scope))
}

pub fn physical_device_command(name: &CStr) -> vk::PFN_vkVoidFunction {
    find(name, |entry| entry.level == Level::PhysicalDevice)
}

pub fn device_command(device: &Device, name: &CStr) -> vk::PFN_vkVoidFunction {
    let instance = device.physical().instance();
    let scope = Scope {
        version: instance.api_version(),
        instance_extensions: instance.extensions(),
        device_extensions: device.extensions(),
    };
    find(name, |entry| entry.level == Level::Device && (entry.available)(&scope))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn available(name: &CStr, version: u32, device_extensions: &[Extension]) -> bool {
        let scope = Scope { version, instance_extensions: &[], device_extensions };
        find(name, |entry| (entry.available)(&scope)).is_some()
    }

    #[test]
    fn the_table_is_sorted_for_binary_search() {
        assert!(ENTRIES.is_sorted_by_key(|entry| entry.name));
    }

    #[test]
    fn a_command_needs_its_version_and_an_alias_its_extension() {
        let extension = [Extension::KhrSynchronization2];
        assert!(available(c"vkQueueSubmit2", vk::API_VERSION_1_3, &[]));
        assert!(!available(c"vkQueueSubmit2", vk::API_VERSION_1_2, &extension));
        assert!(available(c"vkQueueSubmit2KHR", vk::API_VERSION_1_2, &extension));
        assert!(!available(c"vkQueueSubmit2KHR", vk::API_VERSION_1_3, &[]));
    }
}
