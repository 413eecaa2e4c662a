//! Images and image views.

use ash::vk;
use lacuna_device::{Device, Image, ImageInfo, ImageKind, ImagePlan, ImageView, ImageViewInfo};
use lacuna_memory::Bytes;

use super::device_memory::{bind_each, fill_requirements, requirements};
use crate::abi::{Enumeration, Handle, New, Out, Valid};
use crate::failure::Result;

/// In place of a plane, for an image that is bound as a whole.
const WHOLE: vk::ImageAspectFlags = vk::ImageAspectFlags::empty();

/// The usage of all aspects together.
pub(super) fn whole_usage(
    usage: vk::ImageUsageFlags,
    stencil: Option<&Valid<vk::ImageStencilUsageCreateInfo>>,
) -> vk::ImageUsageFlags {
    stencil.map_or(usage, |stencil| usage | stencil.stencil_usage)
}

fn image_info(info: &Valid<vk::ImageCreateInfo>) -> ImageInfo {
    let vk::ImageCreateInfo { format, image_type, tiling, flags, samples, .. } = **info;
    let usage = whole_usage(info.usage, info.next());
    let external = info.next::<vk::ExternalMemoryImageCreateInfo>();
    let handle_types = external.map(|external| external.handle_types).unwrap_or_default();
    ImageInfo {
        kind: ImageKind { format, image_type, tiling, usage, flags, handle_types },
        extent: info.extent.into(),
        levels: info.mip_levels,
        layers: info.array_layers,
        samples,
        sharing: info.sharing_mode,
    }
}

/// For queries, which cannot return an error, and may be asked only about images that can be made.
fn plan(device: &Device, info: &Valid<vk::ImageCreateInfo>) -> Option<ImagePlan> {
    ImagePlan::for_profile(device.profile(), &image_info(info)).ok()
}

pub fn create_image(
    device: &Handle<vk::Device>,
    info: &Valid<vk::ImageCreateInfo>,
    new: New<vk::Image>,
) -> Result {
    new.build(|id| Ok(Image::new(device, Some(id), &image_info(info))?.into()))
}

pub fn create_image_view(
    device: &Handle<vk::Device>,
    info: &Valid<vk::ImageViewCreateInfo>,
    new: New<vk::ImageView>,
) -> Result {
    let view = ImageViewInfo {
        kind: info.view_type,
        format: info.format,
        components: info.components,
        range: info.subresource_range,
    };
    new.put(ImageView::new(device, info.image(), &view)?)
}

pub fn get_image_memory_requirements(
    device: &Handle<vk::Device>,
    image: &Handle<vk::Image>,
    out: &mut Out<vk::MemoryRequirements>,
) {
    out.write(requirements(image.plan().requirements(device, WHOLE)));
}

pub fn get_image_memory_requirements2(
    device: &Handle<vk::Device>,
    info: &Valid<vk::ImageMemoryRequirementsInfo2>,
    out: &mut Valid<vk::MemoryRequirements2>,
) {
    let plane = info.next::<vk::ImagePlaneMemoryRequirementsInfo>();
    let plane = plane.map_or(WHOLE, |plane| plane.plane_aspect);
    fill_requirements(out, info.image().plan().requirements(device, plane));
}

pub fn get_device_image_memory_requirements(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DeviceImageMemoryRequirements>,
    out: &mut Valid<vk::MemoryRequirements2>,
) {
    let needed =
        plan(device, info.create_info()).map(|plan| plan.requirements(device, info.plane_aspect));
    fill_requirements(out, needed.unwrap_or_default());
}

pub fn get_image_sparse_memory_requirements(
    _: &Handle<vk::Device>,
    image: &Handle<vk::Image>,
    out: Enumeration<vk::SparseImageMemoryRequirements>,
) {
    _ = out.write(image.plan().sparse_requirements());
}

fn fill_sparse(out: Enumeration<vk::SparseImageMemoryRequirements2>, plan: Option<&ImagePlan>) {
    let aspects = plan.into_iter().flat_map(ImagePlan::sparse_requirements);
    _ = out.fill(aspects, |out, aspect| out.memory_requirements = aspect);
}

pub fn get_image_sparse_memory_requirements2(
    _: &Handle<vk::Device>,
    info: &Valid<vk::ImageSparseMemoryRequirementsInfo2>,
    out: Enumeration<vk::SparseImageMemoryRequirements2>,
) {
    fill_sparse(out, Some(info.image().plan()));
}

pub fn get_device_image_sparse_memory_requirements(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DeviceImageMemoryRequirements>,
    out: Enumeration<vk::SparseImageMemoryRequirements2>,
) {
    fill_sparse(out, plan(device, info.create_info()).as_ref());
}

pub fn get_image_subresource_layout(
    _: &Handle<vk::Device>,
    image: &Handle<vk::Image>,
    subresource: &vk::ImageSubresource,
    out: &mut Out<vk::SubresourceLayout>,
) {
    out.write(image.plan().subresource_layout(subresource));
}

pub fn get_image_subresource_layout2(
    _: &Handle<vk::Device>,
    image: &Handle<vk::Image>,
    subresource: &Valid<vk::ImageSubresource2KHR>,
    out: &mut Valid<vk::SubresourceLayout2KHR>,
) {
    let layout = image.plan().subresource_layout(&subresource.image_subresource);
    out.fill(|out| out.subresource_layout = layout);
}

pub fn get_device_image_subresource_layout(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DeviceImageSubresourceInfoKHR>,
    out: &mut Valid<vk::SubresourceLayout2KHR>,
) {
    let subresource = &info.subresource().image_subresource;
    let layout = plan(device, info.create_info()).map(|plan| plan.subresource_layout(subresource));
    out.fill(|out| out.subresource_layout = layout.unwrap_or_default());
}

pub fn bind_image_memory(
    device: &Handle<vk::Device>,
    image: &Handle<vk::Image>,
    memory: &Handle<vk::DeviceMemory>,
    offset: vk::DeviceSize,
) -> Result {
    Ok(image.bind(device, WHOLE, memory, Bytes(offset))?)
}

pub fn bind_image_memory2(
    device: &Handle<vk::Device>,
    infos: &[Valid<vk::BindImageMemoryInfo>],
) -> Result {
    bind_each(infos, |info| {
        let plane = info.next::<vk::BindImagePlaneMemoryInfo>();
        let plane = plane.map_or(WHOLE, |plane| plane.plane_aspect);
        let presentable = (info.next::<vk::BindImageMemorySwapchainInfoKHR>())
            .and_then(|of| Some((&of.swapchain().optional()?.swapchain, of.image_index)));
        let (memory, offset) = match presentable {
            Some((swapchain, index)) => {
                swapchain.check_index(index)?;
                (swapchain.memory(index), Bytes::ZERO)
            }
            // SAFETY: only a swapchain's memory stands in for this member.
            None => (&**unsafe { info.memory() }, Bytes(info.memory_offset)),
        };
        let (instances, regions) = (info.next::<vk::BindImageMemoryDeviceGroupInfo>())
            .map(|group| (group.device_indices(), group.split_instance_bind_regions()))
            .unwrap_or_default();
        Ok(match regions {
            [] => info.image().bind_instances(device, plane, memory, offset, instances),
            _ => info.image().bind_split(device, memory, offset, regions),
        }?)
    })
}
