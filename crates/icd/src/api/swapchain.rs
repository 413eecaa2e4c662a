//! Swapchains and presenting.

use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use lacuna_device::{DeviceMask, Present, try_gather};
use lacuna_wsi::{Swapchain, SwapchainInfo};

use super::queue::points;
use crate::abi::{Enumeration, Handle, New, Out, Owned, Valid, pointer};
use crate::failure::{Failure, Result};
use crate::objects::SwapchainObject;

pub fn create_swapchain_khr(
    device: &Handle<vk::Device>,
    info: &Valid<vk::SwapchainCreateInfoKHR>,
    new: New<vk::SwapchainKHR>,
) -> Result {
    if let Some(old) = info.old_swapchain().optional() {
        old.swapchain.retire();
    }
    let description = SwapchainInfo {
        image_count: info.min_image_count,
        flags: info.flags,
        format: vk::SurfaceFormatKHR {
            format: info.image_format,
            color_space: info.image_color_space,
        },
        layers: info.image_array_layers,
        transform: info.pre_transform,
        composite_alpha: info.composite_alpha,
        extent: info.image_extent,
        usage: info.image_usage,
        sharing: info.image_sharing_mode,
        present_mode: info.present_mode,
    };
    let swapchain = Swapchain::new(device, info.surface(), &description)?;
    let images = swapchain.images().map(|image| Owned::new(new.allocator(), Arc::clone(image)));
    let images = try_gather(images)?;
    new.put(SwapchainObject { images, swapchain })
}

pub fn get_swapchain_images_khr(
    _: &Handle<vk::Device>,
    swapchain: &Handle<vk::SwapchainKHR>,
    out: Enumeration<vk::Image>,
) -> vk::Result {
    out.write(swapchain.images.iter().map(|image| image.raw()))
}

pub fn acquire_next_image_khr(
    device: &Handle<vk::Device>,
    swapchain: &Handle<vk::SwapchainKHR>,
    timeout: u64,
    semaphore: &Handle<vk::Semaphore>,
    fence: &Handle<vk::Fence>,
    out: &mut Out<u32>,
) -> Result<vk::Result> {
    let Some(index) = swapchain.swapchain.acquire(Duration::from_nanos(timeout))? else {
        return Ok(if timeout == 0 { vk::Result::NOT_READY } else { vk::Result::TIMEOUT });
    };
    out.write(index);
    // An image is handed out only once nothing reads it any more.
    device.signal_acquired(
        swapchain.swapchain.acquired(index),
        semaphore.optional(),
        fence.optional().map(|fence| &**fence),
    );
    Ok(vk::Result::SUCCESS)
}

pub fn acquire_next_image2_khr(
    device: &Handle<vk::Device>,
    info: &Valid<vk::AcquireNextImageInfoKHR>,
    out: &mut Out<u32>,
) -> Result<vk::Result> {
    let (semaphore, fence) = (info.semaphore(), info.fence());
    acquire_next_image_khr(device, info.swapchain(), info.timeout, semaphore, fence, out)
}

pub fn queue_present_khr(queue: &Handle<vk::Queue>, info: &Valid<vk::PresentInfoKHR>) -> Result {
    for (swapchain, &index) in info.swapchains().iter().zip(info.image_indices()) {
        swapchain.swapchain.check_index(index)?;
    }
    // SAFETY: valid usage makes `pResults` null, or an array with an element for each swapchain.
    let mut results =
        unsafe { pointer::out_slice(info.p_results, info.swapchain_count) }.iter_mut();
    let mut first_failure = Ok(());
    let group = info.next::<vk::DeviceGroupPresentInfoKHR>();
    let mut masks = group.into_iter().flat_map(|group| group.device_masks());
    let presents =
        info.swapchains().iter().zip(info.image_indices()).map(|(swapchain, &index)| -> Present {
            // SAFETY: valid usage has the queue be of the swapchain's device, and the semaphores follow all
            // that writes to the image.
            let (present, mask) =
                (unsafe { swapchain.swapchain.present(index) }, masks.next().copied());
            let status = swapchain.swapchain.status().map_err(Failure::from);
            if let Some(result) = results.next() {
                result.write(status.as_ref().map_or_else(|f| f.code, |()| vk::Result::SUCCESS));
            }
            if first_failure.is_ok() {
                first_failure = status;
            }
            Box::new(move |reader| {
                mask.inspect(|&mask| reader.choose_device(DeviceMask(mask)));
                present(reader)
            })
        });
    queue.present(points(info.wait_semaphores(), &[], &[])?, presents)?;
    info.swapchains().iter().try_for_each(|one| one.swapchain.finish_presenting())?;
    first_failure
}
