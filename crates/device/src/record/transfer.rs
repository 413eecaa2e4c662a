//! Recording copies, blits, resolves and clears. Each becomes one command for each aspect.

use ash::vk;
use lacuna_engine::{Blit, BufferImageCopy, Command, ImageCopy};
use lacuna_image::{Aspect, Region};
use lacuna_memory::Bytes;
use lacuna_texel::Subresource;

use crate::image::span;
use crate::{Buffer, ClearBits, Image, Recorder, Result};

/// Which way a copy between a buffer and an image goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum BufferImageDirection {
    ToImage,
    ToBuffer,
}

/// What happens to the samples on their way from one image to another of the same scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum ImageTransfer {
    Copy,
    Resolve,
}

/// One subresource for each aspect that `layers` names.
fn aspects(
    image: &Image,
    layers: vk::ImageSubresourceLayers,
) -> impl Iterator<Item = Result<Subresource>> {
    let range = span(layers.base_array_layer, layers.layer_count);
    Aspect::each_in(layers.aspect_mask)
        .map(move |aspect| image.subresource(aspect, layers.mip_level, range.clone()))
}

impl Recorder {
    /// One region of `vkCmdCopyBuffer`.
    pub fn copy_buffer(&mut self, source: &Buffer, destination: &Buffer, region: vk::BufferCopy) {
        let size = Bytes(region.size);
        self.try_push(|| {
            Ok(Command::CopyBuffer {
                source: source.address_of(Bytes(region.src_offset), size)?,
                destination: destination.address_of(Bytes(region.dst_offset), size)?,
                size,
            })
        });
    }

    /// Fills whole words of at most `size` bytes.
    pub fn fill_buffer(&mut self, buffer: &Buffer, offset: Bytes, size: Bytes, word: u32) {
        let mut range = buffer.range(offset, size);
        range.size.0 -= range.size.0 % size_of_val(&word) as u64;
        self.push(Command::FillBuffer { range, word });
    }

    /// Stores `bytes` as they are now.
    pub fn update_buffer(&mut self, buffer: &Buffer, offset: Bytes, bytes: &[u8]) {
        self.try_push(|| {
            let destination = buffer.address_of(offset, Bytes(bytes.len() as u64))?;
            Ok(Command::UpdateBuffer { destination, bytes: bytes.into() })
        });
    }

    /// One region of a copy between a buffer and an image.
    pub fn copy_buffer_image(
        &mut self,
        direction: BufferImageDirection,
        buffer: &Buffer,
        image: &Image,
        region: vk::BufferImageCopy,
    ) {
        for image in aspects(image, region.image_subresource) {
            self.try_push(|| {
                let copy = Box::new(BufferImageCopy {
                    buffer: buffer.address_of(Bytes(region.buffer_offset), Bytes::ZERO)?,
                    row_length: region.buffer_row_length,
                    image_height: region.buffer_image_height,
                    image: image?,
                    region: Region {
                        offset: region.image_offset.into(),
                        extent: region.image_extent.into(),
                    },
                });
                Ok(match direction {
                    BufferImageDirection::ToImage => Command::CopyBufferToImage(copy),
                    BufferImageDirection::ToBuffer => Command::CopyImageToBuffer(copy),
                })
            });
        }
    }

    /// One region of `vkCmdCopyImage` or `vkCmdResolveImage`.
    pub fn transfer_image(
        &mut self,
        transfer: ImageTransfer,
        source: &Image,
        destination: &Image,
        region: vk::ImageCopy,
    ) {
        let destinations = aspects(destination, region.dst_subresource);
        for (source, destination) in aspects(source, region.src_subresource).zip(destinations) {
            self.try_push(|| {
                let copy = Box::new(ImageCopy {
                    source: source?,
                    source_offset: region.src_offset.into(),
                    destination: destination?,
                    destination_offset: region.dst_offset.into(),
                    extent: region.extent.into(),
                });
                Ok(match transfer {
                    ImageTransfer::Copy => Command::CopyImage(copy),
                    ImageTransfer::Resolve => Command::ResolveImage(copy),
                })
            });
        }
    }

    /// One region of `vkCmdBlitImage`.
    pub fn blit_image(
        &mut self,
        source: &Image,
        destination: &Image,
        region: vk::ImageBlit,
        filter: vk::Filter,
    ) {
        let destinations = aspects(destination, region.dst_subresource);
        for (source, destination) in aspects(source, region.src_subresource).zip(destinations) {
            self.try_push(|| {
                Ok(Command::BlitImage(Box::new(Blit {
                    source: source?,
                    source_corners: region.src_offsets,
                    destination: destination?,
                    destination_corners: region.dst_offsets,
                    filter,
                })))
            });
        }
    }

    /// One range of `vkCmdClearColorImage` or `vkCmdClearDepthStencilImage`.
    pub fn clear_image(
        &mut self,
        image: &Image,
        range: &vk::ImageSubresourceRange,
        bits: ClearBits,
    ) {
        let levels = span(range.base_mip_level, range.level_count);
        let layers = span(range.base_array_layer, range.layer_count);
        for aspect in Aspect::each_in(range.aspect_mask) {
            for level in levels.start..levels.end.min(image.layout().shape.levels) {
                self.try_push(|| {
                    let image = Box::new(image.subresource(aspect, level, layers.clone())?);
                    Ok(Command::ClearImage { image, value: bits.of(aspect) })
                });
            }
        }
    }
}
