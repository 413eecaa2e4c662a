//! What a physical device says about formats.

use ash::vk;
use lacuna_device::{
    Error, ImageKind, ImageSupport, PhysicalDevice, external_properties, format_support,
};

use super::image::whole_usage;
use crate::abi::{Enumeration, Handle, Out, Valid};
use crate::failure::Result;

const INTERNAL: vk::ExternalMemoryHandleTypeFlags = vk::ExternalMemoryHandleTypeFlags::empty();

fn format_properties(format: vk::Format) -> vk::FormatProperties {
    // The older flags are the low 31 bits of the newer.
    let narrow = |wide: vk::FormatFeatureFlags2| {
        vk::FormatFeatureFlags::from_raw(wide.as_raw() as u32 & (u32::MAX >> 1))
    };
    let features = format_support(format);
    vk::FormatProperties {
        linear_tiling_features: narrow(features.linear),
        optimal_tiling_features: narrow(features.optimal),
        buffer_features: narrow(features.buffer),
    }
}

pub fn get_physical_device_format_properties(
    _: &Handle<vk::PhysicalDevice>,
    format: vk::Format,
    out: &mut Out<vk::FormatProperties>,
) {
    out.write(format_properties(format));
}

pub fn get_physical_device_format_properties2(
    _: &Handle<vk::PhysicalDevice>,
    format: vk::Format,
    out: &mut Valid<vk::FormatProperties2>,
) {
    out.fill(|out| out.format_properties = format_properties(format));
    out.fill_next(|out: &mut vk::FormatProperties3| {
        let features = format_support(format);
        out.linear_tiling_features = features.linear;
        out.optimal_tiling_features = features.optimal;
        out.buffer_features = features.buffer;
    });
}

/// Programs ask about many images that they do not need, so a refusal has no explanation.
fn image_support(physical: &PhysicalDevice, kind: &ImageKind) -> Result<ImageSupport> {
    physical.image_support(kind).map_err(|_| Error::ImageNotSupported.into())
}

pub fn get_physical_device_image_format_properties(
    physical: &Handle<vk::PhysicalDevice>,
    format: vk::Format,
    image_type: vk::ImageType,
    tiling: vk::ImageTiling,
    usage: vk::ImageUsageFlags,
    flags: vk::ImageCreateFlags,
    out: &mut Out<vk::ImageFormatProperties>,
) -> Result {
    // A refusal leaves zeros.
    let out = out.write(Default::default());
    let kind = ImageKind { format, image_type, tiling, usage, flags, handle_types: INTERNAL };
    *out = image_support(physical, &kind)?.limits;
    Ok(())
}

pub fn get_physical_device_image_format_properties2(
    physical: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::PhysicalDeviceImageFormatInfo2>,
    out: &mut Valid<vk::ImageFormatProperties2>,
) -> Result {
    out.fill(|out| out.image_format_properties = Default::default());
    let vk::PhysicalDeviceImageFormatInfo2 { format, ty, tiling, flags, .. } = **info;
    let usage = whole_usage(info.usage, info.next());
    let external = info.next::<vk::PhysicalDeviceExternalImageFormatInfo>();
    let handle_types = external.map_or(INTERNAL, |external| external.handle_type);
    let kind = ImageKind { format, image_type: ty, tiling, usage, flags, handle_types };
    let ImageSupport { limits, sharing } = image_support(physical, &kind)?;
    out.fill(|out| out.image_format_properties = limits);
    out.fill_next(|out: &mut vk::ExternalImageFormatProperties| {
        out.external_memory_properties = external_properties(handle_types, sharing);
    });
    out.fill_next(|out: &mut vk::SamplerYcbcrConversionImageFormatProperties| {
        out.combined_image_sampler_descriptor_count =
            physical.properties().max_combined_image_sampler_descriptor_count;
    });
    Ok(())
}

fn block_shapes(
    physical: &PhysicalDevice,
    info: &vk::PhysicalDeviceSparseImageFormatInfo2,
) -> Vec<vk::SparseImageFormatProperties> {
    let vk::PhysicalDeviceSparseImageFormatInfo2 { format, ty, tiling, usage, samples, .. } = *info;
    let flags = vk::ImageCreateFlags::SPARSE_BINDING;
    let kind = ImageKind { format, image_type: ty, tiling, usage, flags, handle_types: INTERNAL };
    physical.sparse_block_shapes(&kind, samples)
}

pub fn get_physical_device_sparse_image_format_properties(
    physical: &Handle<vk::PhysicalDevice>,
    format: vk::Format,
    ty: vk::ImageType,
    samples: vk::SampleCountFlags,
    usage: vk::ImageUsageFlags,
    tiling: vk::ImageTiling,
    out: Enumeration<vk::SparseImageFormatProperties>,
) {
    let info = vk::PhysicalDeviceSparseImageFormatInfo2::default();
    let info = info.format(format).ty(ty).samples(samples).usage(usage).tiling(tiling);
    _ = out.write(block_shapes(physical, &info));
}

pub fn get_physical_device_sparse_image_format_properties2(
    physical: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::PhysicalDeviceSparseImageFormatInfo2>,
    out: Enumeration<vk::SparseImageFormatProperties2>,
) {
    _ = out.fill(block_shapes(physical, info), |out, shape| out.properties = shape);
}
