//! What the library exports, and what the device says that it is.

use std::process::Command;

use crate::support::*;

#[test]
fn only_the_loader_interface_is_exported() -> Result<()> {
    lacuna_only!();
    let mut nm = Command::new("nm");
    nm.args(["--dynamic", "--defined-only", "--format=just-symbols"]).arg(library());
    let symbols = text(&output_of(&mut nm)?.stdout);
    assert!(symbols.lines().all(|symbol| symbol.starts_with("vk_icd")), "{symbols}");
    for needed in ["vk_icdNegotiateLoaderICDInterfaceVersion", "vk_icdGetInstanceProcAddr"] {
        assert!(symbols.lines().any(|symbol| symbol == needed), "{needed} is not exported");
    }
    Ok(())
}

#[test]
fn a_program_can_hand_the_driver_to_the_loader() -> Result<()> {
    lacuna_only!();
    select_driver();
    // SAFETY: these are the system's loader and the driver, which both outlive the instance.
    let (entry, driver) = unsafe { (ash::Entry::load()?, libloading::Library::new(library())?) };
    // SAFETY: the function has this type.
    let lookup: vk::PFN_vkGetInstanceProcAddr =
        unsafe { *driver.get(b"vk_icdGetInstanceProcAddr")? };
    // SAFETY: a loader that has only `lookup` starts like this, and the functions have these types.
    let (version, extensions) = unsafe {
        type Negotiate = unsafe extern "system" fn(*mut u32) -> vk::Result;
        let name = c"vk_icdNegotiateLoaderICDInterfaceVersion";
        let found = lookup(vk::Instance::null(), name.as_ptr()).expect("it is found by name");
        let mut version = 7;
        std::mem::transmute::<unsafe extern "system" fn(), Negotiate>(found)(&mut version)
            .result()?;
        (version, entry.enumerate_instance_extension_properties(None)?)
    };
    assert_eq!(version, 7);
    let is_direct = |it: &vk::ExtensionProperties| {
        it.extension_name_as_c_str()
            .is_ok_and(|name| name == ash::lunarg::direct_driver_loading::NAME)
    };
    if !extensions.iter().any(is_direct) {
        eprintln!("skipped the rest: this loader is too old to be handed a driver");
        return Ok(());
    }
    let drivers =
        [vk::DirectDriverLoadingInfoLUNARG::default().pfn_get_instance_proc_addr(Some(lookup))];
    let mut list = vk::DirectDriverLoadingListLUNARG::default()
        .mode(vk::DirectDriverLoadingModeLUNARG::EXCLUSIVE)
        .drivers(&drivers);
    let extensions = [ash::lunarg::direct_driver_loading::NAME.as_ptr()];
    let info = vk::InstanceCreateInfo::default().enabled_extension_names(&extensions);
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    // SAFETY: each description borrows what it points at, and each object outlives its uses.
    let properties = unsafe {
        let instance = entry.create_instance(&info.push_next(&mut list), None)?;
        let physical = instance.enumerate_physical_devices()?[0];
        let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
        instance.create_device(physical, &info, None)?.destroy_device(None);
        let properties = instance.get_physical_device_properties(physical);
        instance.destroy_instance(None);
        properties
    };
    assert_eq!(properties.device_name_as_c_str()?, c"Lacuna");
    Ok(())
}

#[test]
fn the_library_loads_without_x_or_llvm_libraries() -> Result<()> {
    lacuna_only!();
    let dynamic = text(&output_of(Command::new("readelf").arg("-d").arg(library()))?.stdout);
    let needed: Vec<_> = dynamic.lines().filter(|line| line.contains("(NEEDED)")).collect();
    assert!(needed.iter().any(|line| line.contains("libc.so")), "{dynamic}");
    for unwanted in ["libX", "libxcb", "libLLVM"] {
        assert!(!needed.iter().any(|line| line.contains(unwanted)), "{needed:#?}");
    }
    Ok(())
}

#[test]
fn vulkaninfo_finds_the_device_by_either_variable() -> Result<()> {
    let name = bare_instance()?.device_name();
    for unset in ["VK_DRIVER_FILES", "VK_ICD_FILENAMES"] {
        let mut vulkaninfo = Command::new("vulkaninfo");
        let report = text(&output_of(vulkaninfo.env_remove(unset).env_remove("DISPLAY"))?.stdout);
        assert!(report.contains(&name) && report.contains("sparseBinding"), "{report}");
    }
    Ok(())
}

#[test]
fn the_device_borrows_no_identity() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let properties = gpu.instance().properties();
    assert!(gpu.instance().device_name().starts_with("Lacuna"));
    assert_eq!(properties.device_type, vk::PhysicalDeviceType::CPU);
    // AMD, Imagination, Apple, NVIDIA, Arm, Microsoft, Broadcom, Google, Qualcomm and Intel.
    let pci = [0x1002, 0x1010, 0x106b, 0x10de, 0x13b5, 0x1414, 0x14e4, 0x1ae0, 0x5143, 0x8086];
    assert!(!pci.contains(&properties.vendor_id));
    assert!(!(0x10000..0x10010).contains(&properties.vendor_id), "Khronos assigns these");

    let driver: vk::PhysicalDeviceDriverProperties = gpu.instance().extended_properties();
    assert!(!(1..64).contains(&driver.driver_id.as_raw()), "Khronos assigns these");
    let vk::ConformanceVersion { major, minor, subminor, patch } = driver.conformance_version;
    assert_eq!([major, minor, subminor, patch], [0; 4]);
    Ok(())
}

#[test]
fn every_sparse_feature_is_on() -> Result<()> {
    lacuna_only!();
    let instance = bare_instance()?;
    let Features { v10, v12, .. } = instance.features();
    let vk::PhysicalDeviceProperties { sparse_properties: sparse, limits, .. } =
        instance.properties();
    let flags = [
        v10.sparse_binding,
        v10.sparse_residency_buffer,
        v10.sparse_residency_image2_d,
        v10.sparse_residency_image3_d,
        v10.sparse_residency2_samples,
        v10.sparse_residency4_samples,
        v10.sparse_residency8_samples,
        v10.sparse_residency16_samples,
        v10.sparse_residency_aliased,
        v10.shader_resource_residency,
        v10.shader_resource_min_lod,
        v12.sampler_filter_minmax,
        sparse.residency_standard2_d_block_shape,
        sparse.residency_standard2_d_multisample_block_shape,
        sparse.residency_standard3_d_block_shape,
        sparse.residency_non_resident_strict,
    ];
    check(&flags, |_| vk::TRUE);
    assert_eq!(sparse.residency_aligned_mip_size, vk::FALSE);
    assert!(limits.sparse_address_space_size >= 1 << 40);
    Ok(())
}

#[test]
fn queue_families_go_from_universal_to_sparse_only() -> Result<()> {
    lacuna_only!();
    use vk::QueueFlags as Can;
    let families: Vec<_> =
        bare_instance()?.queue_families().iter().map(|f| f.queue_flags).collect();
    assert_eq!(families.len(), 4);
    assert_eq!(families[0], Can::GRAPHICS | Can::COMPUTE | Can::TRANSFER | Can::SPARSE_BINDING);
    assert_eq!(families[1] & (Can::GRAPHICS | Can::COMPUTE), Can::COMPUTE);
    assert_eq!(families[2..], [Can::TRANSFER | Can::SPARSE_BINDING, Can::SPARSE_BINDING]);
    Ok(())
}

#[test]
fn extension_functions_appear_only_when_enabled() -> Result<()> {
    let has = |gpu: &Gpu, name: &std::ffi::CStr| {
        // SAFETY: the device is live, and the name is a C string.
        unsafe { gpu.instance().raw().get_device_proc_addr(gpu.raw().handle(), name.as_ptr()) }
            .is_some()
    };
    let plain = Gpu::unvalidated(&[], Vec::new())?;
    let extended = Gpu::unvalidated(&[ash::khr::maintenance4::NAME], Vec::new())?;
    assert!(has(&plain, c"vkGetDeviceBufferMemoryRequirements"));
    assert!(!has(&plain, c"vkGetDeviceBufferMemoryRequirementsKHR"));
    assert!(has(&extended, c"vkGetDeviceBufferMemoryRequirementsKHR"));
    assert!(!has(&extended, c"vkNoSuchFunction"));
    Ok(())
}
