//! Private data, the settings, and rules that hold for all formats.

use std::process::Command;

use crate::support::*;

#[test]
fn private_data_goes_with_its_object_and_with_its_slot() -> Result<()> {
    let gpu = Gpu::new()?;
    let (device, kept) = (gpu.raw(), gpu.fence()?);
    // Repeating makes handles come round again.
    for round in 1..10 {
        let fresh = gpu.fence()?;
        // SAFETY: the slot and both fences are live children of the device.
        unsafe {
            let slot = device.create_private_data_slot(&Default::default(), None)?;
            for fence in [kept.raw(), fresh.raw()] {
                assert_eq!(device.get_private_data(fence, slot), 0);
                device.set_private_data(fence, slot, round)?;
                assert_eq!(device.get_private_data(fence, slot), round);
            }
            device.destroy_private_data_slot(slot, None);
        }
    }
    Ok(())
}

#[test]
fn only_formats_that_can_be_attachments_are_multisampled() -> Result<()> {
    let instance = bare_instance()?;
    let (raw, physical) = (instance.raw(), instance.physical());
    let attachment =
        vk::FormatFeatureFlags::COLOR_ATTACHMENT | vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT;
    for format in (1..=vk::Format::ASTC_12X12_SRGB_BLOCK.as_raw()).map(vk::Format::from_raw) {
        // SAFETY: the physical device belongs to the live instance.
        let (features, limits) = unsafe {
            (
                raw.get_physical_device_format_properties(physical, format).optimal_tiling_features,
                raw.get_physical_device_image_format_properties(
                    physical,
                    format,
                    vk::ImageType::TYPE_2D,
                    vk::ImageTiling::OPTIMAL,
                    vk::ImageUsageFlags::TRANSFER_DST,
                    vk::ImageCreateFlags::empty(),
                ),
            )
        };
        let multisampled = limits.is_ok_and(|limits| limits.sample_counts.as_raw() > 1);
        assert!(!multisampled || features.intersects(attachment), "{format:?}");
    }
    Ok(())
}

#[test]
fn a_bad_setting_is_refused_by_name() -> Result<()> {
    lacuna_only!();
    select_driver();
    let output = Command::new("vulkaninfo").arg("--summary").env("LACUNA_TIER", "fast").output()?;
    let stderr = text(&output.stderr);
    assert!(!output.status.success() && stderr.contains("LACUNA_TIER=\"fast\""), "{stderr}");
    Ok(())
}

#[test]
fn a_multi_planar_format_has_sparse_blocks_for_storage_through_its_planes() -> Result<()> {
    lacuna_only!();
    let instance = bare_instance()?;
    // SAFETY: the physical device belongs to the live instance.
    let shapes = unsafe {
        instance.raw().get_physical_device_sparse_image_format_properties(
            instance.physical(),
            vk::Format::G8_B8R8_2PLANE_420_UNORM,
            vk::ImageType::TYPE_2D,
            vk::SampleCountFlags::TYPE_1,
            vk::ImageUsageFlags::STORAGE,
            vk::ImageTiling::OPTIMAL,
        )
    };
    let aspects: Vec<_> = shapes.iter().map(|shape| shape.aspect_mask).collect();
    assert_eq!(aspects, [vk::ImageAspectFlags::PLANE_0, vk::ImageAspectFlags::PLANE_1]);
    Ok(())
}

#[test]
fn only_formats_that_have_a_block_shape_offer_sparse_residency() -> Result<()> {
    lacuna_only!();
    let instance = bare_instance()?;
    let is_offered = |format| {
        let flags = vk::ImageCreateFlags::SPARSE_BINDING | vk::ImageCreateFlags::SPARSE_RESIDENCY;
        let (kind, tiling) = (vk::ImageType::TYPE_2D, vk::ImageTiling::OPTIMAL);
        let (raw, usage) = (instance.raw(), vk::ImageUsageFlags::TRANSFER_SRC);
        // SAFETY: the physical device is the instance's own.
        unsafe {
            raw.get_physical_device_image_format_properties(
                instance.physical(),
                format,
                kind,
                tiling,
                usage,
                flags,
            )
        }
        .is_ok()
    };
    assert!(is_offered(vk::Format::R32G32_UINT));
    assert!(!is_offered(vk::Format::R32G32B32_UINT));
    Ok(())
}
