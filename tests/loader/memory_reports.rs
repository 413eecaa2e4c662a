//! The callbacks that tell a tool about allocations and address bindings.

use std::ffi::c_void;
use std::ptr;
use std::sync::Mutex;

use ash::ext;
use ash::vk::Handle;

use crate::support::*;

type MemoryLog = Mutex<Vec<(vk::DeviceMemoryReportEventTypeEXT, u64, u64, u64)>>;
type BindingLog = Mutex<Vec<(vk::DeviceAddressBindingTypeEXT, u64, u64)>>;

unsafe extern "system" fn log_memory(
    data: *const vk::DeviceMemoryReportCallbackDataEXT<'_>,
    log: *mut c_void,
) {
    // SAFETY: the driver passes valid data, and the pointer that the test registered.
    let (data, log) = unsafe { (&*data, &*log.cast::<MemoryLog>()) };
    log.lock().unwrap().push((data.ty, data.object_handle, data.memory_object_id, data.size));
}

unsafe extern "system" fn log_binding(
    _severity: vk::DebugUtilsMessageSeverityFlagsEXT,
    _kind: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    log: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: messages of this kind chain a binding report, and the test registered the pointer.
    let (report, log) = unsafe {
        let report = (*data).p_next.cast::<vk::DeviceAddressBindingCallbackDataEXT<'_>>();
        (&*report, &*log.cast::<BindingLog>())
    };
    log.lock().unwrap().push((report.binding_type, report.base_address, report.size));
    vk::FALSE
}

#[test]
fn an_allocation_and_its_freeing_are_reported() -> Result<()> {
    use vk::DeviceMemoryReportEventTypeEXT as Event;
    let extensions = [ext::device_memory_report::NAME];
    require!(offers(&extensions)?);
    let log = MemoryLog::default();
    let mut feature =
        vk::PhysicalDeviceDeviceMemoryReportFeaturesEXT::default().device_memory_report(true);
    let mut listener = vk::DeviceDeviceMemoryReportCreateInfoEXT::default()
        .pfn_user_callback(Some(log_memory))
        .user_data(ptr::from_ref(&log).cast_mut().cast());
    // The layer wraps handles, which would hide the one that the driver reports.
    let gpu = Gpu::unvalidated(&extensions, vec![&mut feature, &mut listener])?;
    let handle = gpu.memory_from(&gpu.host_memory_info(1 << 20)?)?.raw().as_raw();

    let events: Vec<_> = log.lock().unwrap().iter().copied().filter(|it| it.1 == handle).collect();
    let [(Event::ALLOCATE, _, id, size), (Event::FREE, _, freed_id, _)] = events[..] else {
        panic!("expected an allocation and a free, not {events:?}");
    };
    assert_eq!(freed_id, id);
    assert!(size >= 1 << 20);
    Ok(())
}

#[test]
fn every_reported_binding_is_undone() -> Result<()> {
    use vk::DeviceAddressBindingTypeEXT as Change;
    let extensions = &[ext::device_address_binding_report::NAME];
    require!(offers(extensions)?);
    let log = BindingLog::default();
    let options = InstanceOptions { validation: None, extensions: &[ext::debug_utils::NAME] };
    let instance = Instance::new(options)?;
    let utils = ext::debug_utils::Instance::new(instance.entry(), instance.raw());
    let listener = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::INFO)
        .message_type(vk::DebugUtilsMessageTypeFlagsEXT::DEVICE_ADDRESS_BINDING)
        .pfn_user_callback(Some(log_binding))
        .user_data(ptr::from_ref(&log).cast_mut().cast());
    // SAFETY: the extension is enabled, and the log outlives the instance.
    let messenger = unsafe { utils.create_debug_utils_messenger(&listener, None) }?;

    let mut feature =
        vk::PhysicalDeviceAddressBindingReportFeaturesEXT::default().report_address_binding(true);
    let device = Device::new(&instance, DeviceOptions { extensions, chain: vec![&mut feature] })?;
    let address = device.buffer(4096)?.address();
    drop(device);
    // SAFETY: the messenger belongs to the instance, and nothing is running.
    unsafe { utils.destroy_debug_utils_messenger(messenger, None) };

    let ranges = |change| {
        let log = log.lock().unwrap();
        let mut ranges: Vec<_> =
            log.iter().filter(|it| it.0 == change).map(|it| (it.1, it.2)).collect();
        ranges.sort_unstable();
        ranges
    };
    let bound = ranges(Change::BIND);
    assert!(bound.iter().any(|&(base, size)| (base..base + size).contains(&address)), "{bound:x?}");
    assert_eq!(ranges(Change::UNBIND), bound);
    Ok(())
}
