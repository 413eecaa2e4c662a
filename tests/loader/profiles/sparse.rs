//! The sparse resources of the hostile profile.

use vk::{ImageAspectFlags as Aspect, SparseImageFormatFlags as Flag};

use super::*;

const GARBAGE: u32 = 0xdbdb_dbdb;

/// Binds an aspect's single tail, and returns its memory.
fn bind_tail(gpu: &Gpu, image: &Image, aspect: Aspect) -> Result<Memory> {
    let tail = layout_of(image, aspect);
    let memory = gpu.pages(image.requirements(), tail.image_mip_tail_size / PAGE_SIZE)?;
    let is_metadata = u32::from(aspect == Aspect::METADATA);
    let binds = [vk::SparseMemoryBind::default()
        .resource_offset(tail.image_mip_tail_offset)
        .size(tail.image_mip_tail_size)
        .memory(memory.raw())
        .flags(vk::SparseMemoryBindFlags::from_raw(is_metadata))];
    let opaque = [vk::SparseImageOpaqueMemoryBindInfo::default().image(image.raw()).binds(&binds)];
    let info = vk::BindSparseInfo::default().image_opaque_binds(&opaque);
    let queue = gpu.queue(vk::QueueFlags::SPARSE_BINDING)?;
    // SAFETY: the queue is locked, and `info` borrows what it points at.
    unsafe { gpu.raw().queue_bind_sparse(*queue.lock(), &[info], vk::Fence::null()) }?;
    queue.wait_idle()?;
    Ok(memory)
}

#[test]
fn unbound_buffer_pages_read_as_garbage_and_keep_no_write() -> Result<()> {
    under!("hostile");
    let gpu = Gpu::new()?;
    assert_eq!(gpu.instance().properties().sparse_properties.residency_non_resident_strict, 0);
    let holey = HoleyBuffer::filled(&gpu)?;
    let expected = |index| if index / PAGE_WORDS % 3 == 2 { GARBAGE } else { word(index) };
    check(&holey.read()?, expected);
    let declarations = "layout(binding = 0) buffer Holey { uint data[]; };";
    let load = ("uint", "data[p.x * 1024]");
    let loaded =
        gpu.evaluate::<u32>(declarations, &[Binding::Storage(&holey.buffer)], [96, 1], load)?;
    check(&loaded, |index| expected(index * 1024));
    Ok(())
}

#[test]
fn custom_blocks_have_true_residency_codes_and_garbage_between_them() -> Result<()> {
    under!("hostile");
    let gpu = Gpu::new()?;
    let (canvas, board) = Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, [256, 512]).storage())?;
    let _metadata = bind_tail(&gpu, &canvas.image, Aspect::METADATA)?;
    assert_eq!(block_shape(&canvas.image, Aspect::COLOR), [64, 256, 1]);
    canvas.image.upload(canvas.image.level(0), &words(256 * 512))?;
    let texel = |x, y| if board.has(x, y) { word((y * 256 + x) as usize) } else { GARBAGE };
    check_2d(&canvas.read::<u32>()?, 256, texel);

    let declarations = "
        #extension GL_ARB_sparse_texture2 : require
        layout(binding = 0, r32ui) uniform uimage2D image;
        uvec2 probe(ivec2 p) {
            uvec4 texel;
            bool resident = sparseTexelsResidentARB(sparseImageLoadARB(image, p, texel));
            return uvec2(texel.x, resident);
        }";
    let (image, probe) = ([Binding::StorageImage(&canvas.view)], ("uvec2", "probe(p * 16)"));
    let probed = gpu.evaluate::<[u32; 2]>(declarations, &image, [16, 32], probe)?;
    check_2d(&probed, 16, |x, y| [texel(x * 16, y * 16), board.has(x * 16, y * 16).into()]);
    Ok(())
}

#[test]
fn one_tail_holds_the_unaligned_levels_of_all_layers() -> Result<()> {
    under!("hostile");
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(R32UI, [192, 512]).sparse().all_levels().layers(3))?;
    let tail = layout_of(&image, Aspect::COLOR);
    let flags = Flag::SINGLE_MIPTAIL | Flag::ALIGNED_MIP_SIZE | Flag::NONSTANDARD_BLOCK_SIZE;
    assert_eq!((tail.format_properties.flags, tail.image_mip_tail_first_lod), (flags, 1));
    let metadata = layout_of(&image, Aspect::METADATA);
    assert_eq!(
        metadata.image_mip_tail_offset,
        tail.image_mip_tail_offset + tail.image_mip_tail_size
    );
    let _memories =
        [bind_tail(&gpu, &image, Aspect::COLOR)?, bind_tail(&gpu, &image, Aspect::METADATA)?];

    let levels = || (0..image.range().level_count).map(|level| image.level(level));
    let contents = |region: Region| -> Vec<u32> {
        (0..region.texels()).map(|index| word(index) ^ region.level << 1).collect()
    };
    levels().try_for_each(|region| image.upload(region, &contents(region)))?;
    for region in levels() {
        let written = contents(region);
        let expected = |index: usize| if region.level == 0 { GARBAGE } else { written[index] };
        check(&image.download::<u32>(region)?, expected);
    }
    Ok(())
}

#[test]
fn a_family_without_sparse_binding_refuses_binds() -> Result<()> {
    under!("hostile");
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    for queue in gpu.queues() {
        let accepted = queue.bind_sparse_and_wait(&SparseBinds::new()).is_ok();
        assert_eq!(accepted, queue.family() != 2);
    }
    Ok(())
}
