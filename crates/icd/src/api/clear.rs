//! Clears and fills.

use ash::vk;
use lacuna_device::{ClearBits, Recorder};
use lacuna_memory::Bytes;

use crate::abi::Handle;

pub(super) fn color_bits(color: &vk::ClearColorValue) -> ClearBits {
    // SAFETY: every member of the union is four plain words.
    ClearBits(unsafe { color.uint32 })
}

pub(super) fn clear_bits(value: &vk::ClearValue) -> ClearBits {
    // SAFETY: a depth and a stencil value are the first two of the colour's words. The other two are
    // whatever the application's memory holds, and are not used.
    color_bits(unsafe { &value.color })
}

pub fn cmd_clear_color_image(
    recorder: &mut Recorder,
    image: &Handle<vk::Image>,
    _: vk::ImageLayout,
    color: &vk::ClearColorValue,
    ranges: &[vk::ImageSubresourceRange],
) {
    ranges.iter().for_each(|range| recorder.clear_image(image, range, color_bits(color)));
}

pub fn cmd_clear_depth_stencil_image(
    recorder: &mut Recorder,
    image: &Handle<vk::Image>,
    _: vk::ImageLayout,
    value: &vk::ClearDepthStencilValue,
    ranges: &[vk::ImageSubresourceRange],
) {
    let bits = ClearBits([value.depth.to_bits(), value.stencil, 0, 0]);
    ranges.iter().for_each(|range| recorder.clear_image(image, range, bits));
}

pub fn cmd_clear_attachments(
    recorder: &mut Recorder,
    attachments: &[vk::ClearAttachment],
    rects: &[vk::ClearRect],
) {
    for attachment in attachments {
        let bits = clear_bits(&attachment.clear_value);
        recorder.clear_attachment(attachment.aspect_mask, attachment.color_attachment, bits, rects);
    }
}

pub fn cmd_fill_buffer(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
    word: u32,
) {
    recorder.fill_buffer(buffer, Bytes(offset), Bytes(size), word);
}

pub fn cmd_update_buffer(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    offset: vk::DeviceSize,
    bytes: &[u8],
) {
    recorder.update_buffer(buffer, Bytes(offset), bytes);
}
