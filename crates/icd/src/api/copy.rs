//! Copies, blits and resolves. The two forms of each differ only in the wrapping of their regions.

use ash::vk;
use lacuna_device::{BufferImageDirection as Direction, ImageTransfer, Recorder};

use crate::abi::{Handle, Valid};

/// A region of type `$plain` from any struct with the same members.
macro_rules! region {
    ($from:expr => $plain:ident { $($member:ident),* }) => {
        vk::$plain { $($member: $from.$member),* }
    };
}

macro_rules! image_region {
    ($from:expr) => {
        region!($from => ImageCopy { src_subresource, src_offset, dst_subresource, dst_offset, extent })
    };
}

pub fn cmd_copy_buffer(
    recorder: &mut Recorder,
    source: &Handle<vk::Buffer>,
    destination: &Handle<vk::Buffer>,
    regions: &[vk::BufferCopy],
) {
    regions.iter().for_each(|&region| recorder.copy_buffer(source, destination, region));
}

pub fn cmd_copy_buffer2(recorder: &mut Recorder, info: &Valid<vk::CopyBufferInfo2>) {
    for region in info.regions() {
        let region = region!(region => BufferCopy { src_offset, dst_offset, size });
        recorder.copy_buffer(info.src_buffer(), info.dst_buffer(), region);
    }
}

fn buffer_image_region(region: &Valid<vk::BufferImageCopy2>) -> vk::BufferImageCopy {
    region!(region => BufferImageCopy {
        buffer_offset, buffer_row_length, buffer_image_height,
        image_subresource, image_offset, image_extent
    })
}

pub fn cmd_copy_buffer_to_image(
    recorder: &mut Recorder,
    buffer: &Handle<vk::Buffer>,
    image: &Handle<vk::Image>,
    _: vk::ImageLayout,
    regions: &[vk::BufferImageCopy],
) {
    for &region in regions {
        recorder.copy_buffer_image(Direction::ToImage, buffer, image, region);
    }
}

pub fn cmd_copy_buffer_to_image2(
    recorder: &mut Recorder,
    info: &Valid<vk::CopyBufferToImageInfo2>,
) {
    for region in info.regions().iter().map(buffer_image_region) {
        recorder.copy_buffer_image(Direction::ToImage, info.src_buffer(), info.dst_image(), region);
    }
}

pub fn cmd_copy_image_to_buffer(
    recorder: &mut Recorder,
    image: &Handle<vk::Image>,
    _: vk::ImageLayout,
    buffer: &Handle<vk::Buffer>,
    regions: &[vk::BufferImageCopy],
) {
    for &region in regions {
        recorder.copy_buffer_image(Direction::ToBuffer, buffer, image, region);
    }
}

pub fn cmd_copy_image_to_buffer2(
    recorder: &mut Recorder,
    info: &Valid<vk::CopyImageToBufferInfo2>,
) {
    for region in info.regions().iter().map(buffer_image_region) {
        recorder.copy_buffer_image(
            Direction::ToBuffer,
            info.dst_buffer(),
            info.src_image(),
            region,
        );
    }
}

pub fn cmd_copy_image(
    recorder: &mut Recorder,
    source: &Handle<vk::Image>,
    _: vk::ImageLayout,
    destination: &Handle<vk::Image>,
    _: vk::ImageLayout,
    regions: &[vk::ImageCopy],
) {
    for &region in regions {
        recorder.transfer_image(ImageTransfer::Copy, source, destination, region);
    }
}

pub fn cmd_copy_image2(recorder: &mut Recorder, info: &Valid<vk::CopyImageInfo2>) {
    for region in info.regions().iter().map(|region| image_region!(region)) {
        recorder.transfer_image(ImageTransfer::Copy, info.src_image(), info.dst_image(), region);
    }
}

pub fn cmd_resolve_image(
    recorder: &mut Recorder,
    source: &Handle<vk::Image>,
    _: vk::ImageLayout,
    destination: &Handle<vk::Image>,
    _: vk::ImageLayout,
    regions: &[vk::ImageResolve],
) {
    for region in regions {
        recorder.transfer_image(ImageTransfer::Resolve, source, destination, image_region!(region));
    }
}

pub fn cmd_resolve_image2(recorder: &mut Recorder, info: &Valid<vk::ResolveImageInfo2>) {
    for region in info.regions().iter().map(|region| image_region!(region)) {
        recorder.transfer_image(ImageTransfer::Resolve, info.src_image(), info.dst_image(), region);
    }
}

pub fn cmd_blit_image(
    recorder: &mut Recorder,
    source: &Handle<vk::Image>,
    _: vk::ImageLayout,
    destination: &Handle<vk::Image>,
    _: vk::ImageLayout,
    regions: &[vk::ImageBlit],
    filter: vk::Filter,
) {
    regions.iter().for_each(|&region| recorder.blit_image(source, destination, region, filter));
}

pub fn cmd_blit_image2(recorder: &mut Recorder, info: &Valid<vk::BlitImageInfo2>) {
    for region in info.regions() {
        let region = region!(region => ImageBlit { src_subresource, src_offsets, dst_subresource, dst_offsets });
        recorder.blit_image(info.src_image(), info.dst_image(), region, info.filter);
    }
}
