//! Sparse binds at the edges of what Vulkan allows.

use vk::ImageAspectFlags as Aspect;

use crate::support::*;

const SHORT: u64 = 4096;

/// Four blocks of 32-bit texels, which an opaque bind takes row by row.
fn four_blocks(gpu: &Gpu) -> Result<Image> {
    Ok(gpu.image(ImageDesc::d2(R32UI, [256; 2]).sparse())?)
}

#[test]
fn an_opaque_bind_of_an_image_may_end_inside_a_block() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        let stderr = text(&rerun_in_child(&[])?.stderr);
        assert_eq!(stderr.matches("lacuna: ").count(), 1, "{stderr}");
        assert!(stderr.contains("bind of 4096 bytes and its memory both end inside"), "{stderr}");
        return Ok(());
    }
    let gpu = Gpu::new()?;
    for (size, memory_size, blocks) in [
        (SHORT, PAGE_SIZE, 1),
        (SHORT, SHORT, 0),
        (PAGE_SIZE + SHORT, PAGE_SIZE + SHORT, 1),
        (PAGE_SIZE + SHORT, 2 * PAGE_SIZE, 2),
    ] {
        let image = four_blocks(&gpu)?;
        let memory = gpu.memory(image.requirements().size(memory_size), Memory::DEVICE)?;
        gpu.bind_sparse(SparseBinds::new().opaque(&image, 0, size, memory.at(0)))?;
        image.upload(image.level(0), &words(256 * 256))?;
        check_2d(&image.download::<u32>(image.level(0))?, 256, |x, y| {
            if_resident(y / 128 * 2 + x / 128 < blocks, word((y * 256 + x) as usize))
        });
    }
    Ok(())
}

#[test]
fn a_bind_out_of_range_fails_its_call_and_changes_nothing() -> Result<()> {
    lacuna_only!();
    wrong_on_purpose!();
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let (image, holey) = (four_blocks(&gpu)?, HoleyBuffer::filled(&gpu)?);
    let buffer = &holey.buffer;
    let memory = gpu.memory(image.requirements().size(PAGE_SIZE + SHORT), Memory::DEVICE)?;
    let (start, end) = (memory.at(0), memory.at(PAGE_SIZE));
    let mistakes: [&dyn Fn(&mut SparseBinds) -> &mut SparseBinds; 8] = [
        &|binds| binds.page(buffer, 6, start),
        &|binds| binds.page(buffer, 6, Backing::NONE),
        &|binds| binds.page(buffer, 1, end),
        &|binds| binds.buffer(buffer, PAGE_SIZE, vk::WHOLE_SIZE, start),
        &|binds| binds.opaque(&image, 4 * PAGE_SIZE, SHORT, end),
        &|binds| binds.opaque(&image, 0, 2 * SHORT, end),
        &|binds| binds.opaque(&image, 0, vk::WHOLE_SIZE, start),
        &|binds| binds.blocks(&image, image.level(0), start),
    ];
    for (index, mistake) in mistakes.into_iter().enumerate() {
        let mut binds = SparseBinds::new();
        let outcome = gpu.bind_sparse(mistake(binds.page(buffer, 0, Backing::NONE)));
        assert_eq!(code(outcome), Some(vk::Result::ERROR_UNKNOWN), "mistake {index}");
    }
    check(&holey.read()?, |index| HoleyBuffer::expect(index, word(index)));
    Ok(())
}

/// The validation layer holds each bind to the block shapes of all aspects. These suit both.
#[test]
fn depth_and_stencil_can_be_bound_in_the_larger_of_their_shapes() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(vk::Format::D32_SFLOAT_S8_UINT, [512, 256]).sparse())?;
    let [depth, stencil] = [Aspect::DEPTH, Aspect::STENCIL].map(|it| image.level(0).aspect(it));
    let shapes = [depth, stencil].map(|level| block_shape(&image, level.aspect));
    assert_eq!(shapes, [[128, 128, 1], [256, 256, 1]]);
    let memory = gpu.pages(image.requirements(), 5)?;
    let right = |level: Region| level.rect([256, 0], [256; 2]);
    let mut binds = SparseBinds::new();
    binds.blocks(&image, right(stencil), memory.at(0));
    gpu.bind_sparse(binds.blocks(&image, right(depth), memory.at(PAGE_SIZE)))?;
    gpu.run(|rec| rec.clear_depth_stencil(&image, 0.5, 7))?;
    check_2d(&image.download::<f32>(depth)?, 512, |x, _| if_resident(x >= 256, 0.5));
    check_2d(&image.download::<u8>(stencil)?, 512, |x, _| if_resident(x >= 256, 7));
    Ok(())
}
