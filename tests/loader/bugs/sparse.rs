//! Binding a sparse image by what one GPU happens to want.

use vk::ImageAspectFlags as Aspect;

use super::*;

const HOSTILE: (&str, &str) = ("LACUNA_PROFILE", "hostile");

fn texture(gpu: &Gpu) -> Result<Image> {
    Ok(gpu.image(ImageDesc::d2(R32UI, [512; 2]).all_levels().sparse())?)
}

fn bind_opaque(gpu: &Gpu, image: &Image, offset: u64, size: u64) -> Result<Memory> {
    let memory = gpu.pages(image.requirements(), size.div_ceil(PAGE_SIZE))?;
    gpu.bind_sparse(SparseBinds::new().opaque(image, offset, size, memory.at(0)))?;
    Ok(memory)
}

fn bind_metadata(gpu: &Gpu, image: &Image) -> Result<Option<Memory>> {
    let is_metadata = |it: &vk::SparseImageMemoryRequirements| {
        it.format_properties.aspect_mask == Aspect::METADATA
    };
    let Some(metadata) = image.sparse_requirements().into_iter().find(is_metadata) else {
        return Ok(None);
    };
    let (offset, size) = (metadata.image_mip_tail_offset, metadata.image_mip_tail_size);
    let memory = gpu.pages(image.requirements(), size.div_ceil(PAGE_SIZE))?;
    gpu.bind_sparse(SparseBinds::new().metadata(image, offset, size, memory.at(0)))?;
    Ok(Some(memory))
}

fn round_trip(image: &Image, region: Region) -> Result<()> {
    image.upload(region, &words(region.texels()))?;
    verify(&image.download(region)?, &words(region.texels()))
}

#[test]
fn an_extent_in_blocks_instead_of_texels() -> Result<()> {
    expose(&[(&[CHECK], "misaligned-bind: vkQueueBindSparse binds [1, 1, 1] texels")], |version| {
        let gpu = device()?;
        let image = texture(&gpu)?;
        let block = blocks_of(&image, image.level(0))[1];
        let extent = if version == Buggy { [1; 3] } else { block.extent };
        let _memory = gpu.bind_blocks(&image, &[Region { extent, ..block }])?;
        round_trip(&image, block)
    })
}

#[test]
fn assuming_the_standard_block_shape() -> Result<()> {
    expose(&[(&[HOSTILE, CHECK], "misaligned-bind")], |version| {
        let gpu = device()?;
        let image = texture(&gpu)?;
        let _metadata = bind_metadata(&gpu, &image)?;
        let [width, height, _] =
            if version == Buggy { [128; 3] } else { block_shape(&image, Aspect::COLOR) };
        let block = image.level(0).rect([width, height], [width, height]);
        let _memory = gpu.bind_blocks(&image, &[block])?;
        round_trip(&image, block)
    })
}

#[test]
fn a_wrong_mip_tail_offset() -> Result<()> {
    expose(&[(&[HOSTILE], WRONG)], |version| {
        let gpu = device()?;
        let image = texture(&gpu)?;
        let tail = layout_of(&image, Aspect::COLOR);
        let offset = match version {
            // The smallest levels surely come last.
            Buggy => image.requirements().size - tail.image_mip_tail_size,
            Corrected => tail.image_mip_tail_offset,
        };
        let _tail = bind_opaque(&gpu, &image, offset, tail.image_mip_tail_size)?;
        let _metadata = bind_metadata(&gpu, &image)?;
        (tail.image_mip_tail_first_lod..10).try_for_each(|it| round_trip(&image, image.level(it)))
    })
}

#[test]
fn a_metadata_path_that_nobody_could_test() -> Result<()> {
    expose(&[(&[HOSTILE, CHECK], "unbound-metadata: vkCmdCopyBufferToImage")], |version| {
        let gpu = device()?;
        let image = texture(&gpu)?;
        let _metadata = if version == Corrected { bind_metadata(&gpu, &image)? } else { None };
        let block = blocks_of(&image, image.level(0))[0];
        let _memory = gpu.bind_blocks(&image, &[block])?;
        round_trip(&image, block)
    })
}
