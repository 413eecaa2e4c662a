//! Choosing a profile, and what the device then reports.

use super::*;

/// The flags and the heap of each memory type.
fn types(instance: &Instance) -> Vec<(u32, u32)> {
    let memory = instance.memory_properties();
    let types = memory.memory_types_as_slice().iter();
    types.map(|of| (of.property_flags.as_raw(), of.heap_index)).collect()
}

#[test]
fn native_is_the_default() -> Result<()> {
    under!("", "native");
    assert_eq!(types(&bare_instance()?), [(1, 0), (0xf, 1), (0x11, 0)]);
    Ok(())
}

#[test]
fn a_bad_profile_fails_the_instance_and_says_why() -> Result<()> {
    lacuna_only!();
    if in_child() {
        assert!(bare_instance().is_err());
        return Ok(());
    }
    let misspelt = Saved::new(MOBILE.replace("[limits]", "[limts]"))?;
    let forbidden = Saved::new(MOBILE.replace("host-coherent", "host-cached"))?;
    for (value, cause) in [
        ("discreet", "native, discrete, mobile, hostile, dual"),
        (misspelt.path(), "unknown field `limts`"),
        (forbidden.path(), "both host-visible and host-coherent"),
    ] {
        let stderr = text(&rerun_in_child(&[("LACUNA_PROFILE", value)])?.stderr);
        assert!(stderr.contains(value) && stderr.contains(cause), "{stderr}");
    }
    Ok(())
}

#[test]
fn a_file_from_windows_describes_a_device_without_sparse_resources() -> Result<()> {
    let text =
        format!("\u{feff}{}", MOBILE.replace(", \"sparse-binding\"", "").replace('\n', "\r\n"));
    let saved = Saved::new(Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes)))?;
    under!(saved.path());
    let gpu = Gpu::new()?;
    let (instance, limits) = (gpu.instance(), gpu.instance().properties().limits);
    assert_eq!(types(instance), [(7, 0), (0xb, 0), (0x11, 0)]);
    assert_eq!((limits.buffer_image_granularity, limits.sparse_address_space_size), (4096, 0));
    assert_eq!(gpu.features().sparse_binding | gpu.features().sparse_residency_image2_d, vk::FALSE);
    let info = vk::PhysicalDeviceSparseImageFormatInfo2::default()
        .format(RGBA8)
        .ty(vk::ImageType::TYPE_2D)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::SAMPLED);
    // SAFETY: the physical device is live.
    let shapes = unsafe {
        (instance.raw())
            .get_physical_device_sparse_image_format_properties2_len(instance.physical(), &info)
    };
    assert_eq!(shapes, 0);
    Ok(())
}
