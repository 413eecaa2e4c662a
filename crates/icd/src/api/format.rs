//! What a physical device says about formats.

use ash::vk;
use lacuna_device::{
    ImageKind, ImageSupport, external_properties, format_properties, wide_format_properties,
};

use super::image::whole_usage;
use crate::abi::{Enumeration, Handle, Out, Valid};
use crate::failure::Result;

const INTERNAL: vk::ExternalMemoryHandleTypeFlags = vk::ExternalMemoryHandleTypeFlags::empty();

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
    out.fill_next(|out: &mut vk::FormatProperties3| *out = wide_format_properties(format));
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
    *out = physical.query_image_support(&kind)?.limits;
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
    let ImageSupport { limits, sharing } = physical.query_image_support(&kind)?;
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
    _ = out.write(physical.sparse_block_shapes(&info));
}

pub fn get_physical_device_sparse_image_format_properties2(
    physical: &Handle<vk::PhysicalDevice>,
    info: &Valid<vk::PhysicalDeviceSparseImageFormatInfo2>,
    out: Enumeration<vk::SparseImageFormatProperties2>,
) {
    _ = out.fill(physical.sparse_block_shapes(info), |out, shape| out.properties = shape);
}
