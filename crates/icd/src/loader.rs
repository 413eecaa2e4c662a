//! The loader-driver interface: the library's only exported symbols.

use std::ffi::{CStr, c_char};
use std::ops::RangeInclusive;

use ash::vk;

use crate::abi::pointer;
use crate::generated::entry_points;
use crate::{guard, lookup};

/// From version 3 a driver owns its surfaces, and from 5 the loader checks the API version. Version 6
/// is for Windows. From 7 the functions here can be found by name, as [`function`] does.
const INTERFACE_VERSIONS: RangeInclusive<u32> = 3..=7;

/// For a loader that has no library to search: one that the application handed the driver to.
pub fn function(name: &CStr) -> Option<*const ()> {
    Some(match name.to_bytes() {
        b"vk_icdNegotiateLoaderICDInterfaceVersion" => {
            vk_icdNegotiateLoaderICDInterfaceVersion as _
        }
        b"vk_icdGetInstanceProcAddr" => vk_icdGetInstanceProcAddr as _,
        b"vk_icdGetPhysicalDeviceProcAddr" => vk_icdGetPhysicalDeviceProcAddr as _,
        _ => return None,
    })
}

/// # Safety
///
/// `version` points at the newest interface version that the loader knows.
#[unsafe(no_mangle)]
unsafe extern "system" fn vk_icdNegotiateLoaderICDInterfaceVersion(
    version: *mut u32,
) -> vk::Result {
    lacuna_device::take_over_panic_reports();
    // SAFETY: the caller's promise.
    let version = unsafe { &mut *version };
    if *version < *INTERFACE_VERSIONS.start() {
        return vk::Result::ERROR_INCOMPATIBLE_DRIVER;
    }
    *version = (*version).min(*INTERFACE_VERSIONS.end());
    vk::Result::SUCCESS
}

/// # Safety
///
/// As for `vkGetInstanceProcAddr`.
#[unsafe(no_mangle)]
unsafe extern "system" fn vk_icdGetInstanceProcAddr(
    instance: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the caller's promise.
    unsafe { entry_points::get_instance_proc_addr(instance, name) }
}

/// Lets a loader that is older than one of our extensions dispatch its commands.
///
/// # Safety
///
/// `name` is a string.
#[unsafe(no_mangle)]
unsafe extern "system" fn vk_icdGetPhysicalDeviceProcAddr(
    _: vk::Instance,
    name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the caller's promise.
    let name = unsafe { pointer::string(name) };
    guard::value("vk_icdGetPhysicalDeviceProcAddr", || lookup::physical_device_command(name))
}
