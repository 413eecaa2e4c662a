//! Sparse images: their layout, their binding, and the transfers and passes that reach them.

use vk::{Filter, ImageAspectFlags as Aspect, ImageCreateFlags as Flags};

use crate::support::*;

/// Three blocks by two, with partial ones on the right and at the bottom.
const SIZE: [u32; 2] = [300, 200];
const TEXELS: usize = 300 * 200;

fn word_at(x: u32, y: u32) -> u32 {
    word((y * SIZE[0] + x) as usize)
}

#[test]
fn block_shapes_are_the_standard_ones() -> Result<()> {
    use vk::Format as F;
    let gpu = Gpu::new()?;
    for (format, flat, solid) in [
        (F::R8_UNORM, [256, 256, 1], [64, 32, 32]),
        (F::R16_UINT, [256, 128, 1], [32, 32, 32]),
        (RGBA8, [128, 128, 1], [32, 32, 16]),
        (F::R32G32_UINT, [128, 64, 1], [32, 16, 16]),
        (RGBA32F, [64, 64, 1], [16, 16, 16]),
    ] {
        for (desc, shape) in
            [(ImageDesc::d2(format, [512; 2]), flat), (ImageDesc::d3(format, [128; 3]), solid)]
        {
            let image = gpu.unbound_image(desc.sampled().sparse())?;
            assert_eq!(block_shape(&image, Aspect::COLOR), shape, "{format:?}");
            assert_eq!(image.requirements().alignment, PAGE_SIZE);
        }
    }
    Ok(())
}

#[test]
fn copies_respect_holes_and_partial_edge_blocks() -> Result<()> {
    let gpu = Gpu::new()?;
    let (canvas, board) = Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, SIZE).sampled())?;
    let image = &canvas.image;
    image.upload(image.level(0), &words(TEXELS))?;
    check_2d(&canvas.read::<u32>()?, 300, |x, y| board.expect(x, y, word_at(x, y)));

    let (copy, copy_board) = Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, SIZE).sampled())?;
    let (from, to) =
        (image.level(0).rect([70, 45], [230, 155]), image.level(0).rect([3, 9], [230, 155]));
    gpu.run(|rec| rec.copy_image(image, from, copy.image.raw(), to))?;
    check_2d(&copy.image.download::<u32>(to)?, 230, |x, y| {
        copy_board.expect(x + 3, y + 9, board.expect(x + 70, y + 45, word_at(x + 70, y + 45))?)
    });
    Ok(())
}

#[test]
fn volumes_and_arrays_are_bound_block_by_block() -> Result<()> {
    let gpu = Gpu::new()?;
    for desc in [ImageDesc::d3(R32UI, [70, 40, 35]), ImageDesc::d2(R32UI, [140, 130]).layers(3)] {
        let (canvas, board) = Checkerboard::canvas(&gpu, desc.sampled())?;
        let level = desc.level(0);
        canvas.image.upload(level, &words(level.texels()))?;
        let [width, height, depth] = level.extent;
        check_2d(&canvas.read::<u32>()?, width, |x, row| {
            let resident =
                board.has_3d([x, row % height, row / height % depth], row / height / depth);
            if_resident(resident, word((row * width + x) as usize))
        });
    }
    Ok(())
}

#[test]
fn a_clear_skips_holes() -> Result<()> {
    let gpu = Gpu::new()?;
    let (canvas, board) = Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, SIZE).sampled())?;
    gpu.run(|rec| rec.clear_color(&canvas.image, vk::ClearColorValue { uint32: [77; 4] }))?;
    check_2d(&canvas.read::<u32>()?, 300, |x, y| board.expect(x, y, 77));
    Ok(())
}

#[test]
fn a_blit_between_levels_of_one_image_averages_the_right_texels() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(RGBA8, [600, 400]).levels(2).sparse())?;
    let fine = Checkerboard::bind(&gpu, &image, image.level(0))?;
    let coarse = Checkerboard::bind(&gpu, &image, image.level(1))?;
    image.upload(image.level(0), &words(600 * 400))?;
    gpu.run(|rec| rec.blit(&image, image.level(0), &image, image.level(1), Filter::LINEAR))?;
    check_2d(&image.download::<[u8; 4]>(image.level(1))?, 300, |x, y| {
        let four = [0, 1, 600, 601].map(|step| word((2 * y * 600 + 2 * x + step) as usize));
        let average = mean(four.map(|texel| unorm(texel.to_le_bytes())));
        coarse.near(x, y, if fine.has(2 * x, 2 * y) { average } else { [0.0; 4] }, 1.5 * ONE_STEP)
    });
    Ok(())
}

#[test]
fn a_colour_attachment_is_loaded_blended_and_stored_only_where_bound() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let (canvas, board) = Checkerboard::canvas(&gpu, ImageDesc::d2(RGBA8, SIZE).attachment())?;
    canvas.image.upload(canvas.image.level(0), &words(TEXELS))?;
    let veil = gpu.buffer_with(&rectangle(1, [0, 0, 1, 1], 0.0, [0, 0, 0, 51]))?;
    let pass = Pass { colors: &[Attachment::load(&canvas.view)], depth_stencil: None };
    gpu.draw(pass, &GraphicsDesc { blend: alpha_blend(), ..colored() }, &[], |rec| {
        draw_all(rec, &veil)
    })?;
    check_2d(&canvas.pixels()?, 300, |x, y| {
        let [r, g, b, a] = unorm(word_at(x, y).to_le_bytes()).map(|channel| channel * 0.8);
        board.near(x, y, [r, g, b, a + 0.2], 1.5 * ONE_STEP)
    });
    Ok(())
}

#[test]
fn a_resolve_writes_only_where_bound() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let desc = ImageDesc::d2(RGBA8, SIZE).attachment();
    let samples = Canvas::new(&gpu, desc.samples(vk::SampleCountFlags::TYPE_4))?;
    let (canvas, board) = Checkerboard::canvas(&gpu, desc)?;
    let colors = &[Attachment::clear(&samples.view, unorm(GREEN)).resolve(&canvas.view)];
    gpu.run(|rec| rec.render(Pass { colors, depth_stencil: None }, || ()))?;
    check_2d(&canvas.pixels()?, 300, |x, y| board.expect(x, y, GREEN));
    Ok(())
}

#[test]
fn every_level_of_every_layer_keeps_its_texels_with_the_mip_tail_bound() -> Result<()> {
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(R32UI, [512, 256]).all_levels().layers(2).sparse())?;
    let layout = layout_of(&image, Aspect::COLOR);
    let (first_in_tail, tail_size) = (layout.image_mip_tail_first_lod, layout.image_mip_tail_size);
    require!((2..image.range().level_count).contains(&first_in_tail));
    let blocks: Vec<_> =
        (0..first_in_tail).flat_map(|level| blocks_of(&image, image.level(level))).collect();
    let _blocks = gpu.bind_blocks(&image, &blocks)?;

    let single =
        layout.format_properties.flags.contains(vk::SparseImageFormatFlags::SINGLE_MIPTAIL);
    let tails = gpu.pages(image.requirements(), 2 * tail_size / PAGE_SIZE)?;
    let bind_tail = |layer: u64, backing| {
        let offset = layout.image_mip_tail_offset + layer * layout.image_mip_tail_stride;
        gpu.bind_sparse(SparseBinds::new().opaque(&image, offset, tail_size, backing))
    };
    (0..if single { 1 } else { 2 })
        .try_for_each(|layer| bind_tail(layer, tails.at(layer * tail_size)))?;

    let levels = (0..image.range().level_count).map(|level| image.level(level));
    let value = |region: Region, index| word(index * 16 + region.level as usize);
    for region in levels.clone() {
        image.upload(
            region,
            &(0..region.texels()).map(|at| value(region, at)).collect::<Vec<_>>(),
        )?;
    }
    for region in levels.clone() {
        check(&image.download::<u32>(region)?, |index| value(region, index));
    }
    bind_tail(0, Backing::NONE)?;
    for region in levels {
        check(&image.download::<u32>(region)?, |index| {
            let in_first_tail =
                region.level >= first_in_tail && (single || index < region.texels() / 2);
            if_resident(!in_first_tail, value(region, index))
        });
    }
    Ok(())
}

#[test]
fn an_image_without_residency_is_bound_by_opaque_ranges() -> Result<()> {
    let gpu = Gpu::new()?;
    let image =
        gpu.unbound_image(ImageDesc::d2(R32UI, SIZE).levels(3).flags(Flags::SPARSE_BINDING))?;
    let needs = image.requirements();
    let pages = needs.size / needs.alignment;
    let memory = gpu.memory(needs, Memory::DEVICE)?;
    let mut binds = SparseBinds::new();
    for page in 0..pages {
        let backing = memory.at((pages - 1 - page) * needs.alignment);
        binds.opaque(&image, page * needs.alignment, needs.alignment, backing);
    }
    gpu.bind_sparse(&binds)?;
    image.make_general()?;
    for level in 0..3 {
        image.upload(image.level(level), &words(image.level(level).texels()))?;
    }
    for level in 0..3 {
        check(&image.download::<u32>(image.level(level))?, word);
    }
    Ok(())
}

#[test]
fn one_bind_of_many_blocks_takes_them_in_row_order() -> Result<()> {
    let gpu = Gpu::new()?;
    let desc = ImageDesc::d2(R32UI, SIZE).sparse().flags(Flags::SPARSE_ALIASED);
    let (whole, single) = (gpu.image(desc)?, gpu.image(desc)?);
    let memory = gpu.pages(whole.requirements(), 6)?;
    gpu.bind_sparse(SparseBinds::new().blocks(&whole, whole.level(0), memory.at(0)))?;
    whole.upload(whole.level(0), &words(TEXELS))?;
    for (page, block) in (0..).zip(blocks_of(&single, single.level(0))) {
        gpu.bind_sparse(SparseBinds::new().blocks(&single, block, memory.at(page * PAGE_SIZE)))?;
    }
    check(&single.download::<u32>(single.level(0))?, word);
    Ok(())
}

#[test]
fn texels_travel_with_their_memory_and_survive_rebinding() -> Result<()> {
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(R32UI, [256; 2]).sparse().flags(Flags::SPARSE_ALIASED))?;
    let blocks = blocks_of(&image, image.level(0));
    let memory = gpu.pages(image.requirements(), 1)?;
    let check_resident = |resident: [bool; 4]| -> Result<()> {
        for (&block, resident) in blocks.iter().zip(resident) {
            check(&image.download::<u32>(block)?, |index| if_resident(resident, word(index)));
        }
        Ok(())
    };
    gpu.bind_sparse(SparseBinds::new().blocks(&image, blocks[0], memory.at(0)))?;
    image.upload(blocks[0], &words(PAGE_WORDS))?;
    gpu.bind_sparse(SparseBinds::new().blocks(&image, blocks[0], memory.at(0)).blocks(
        &image,
        blocks[3],
        memory.at(0),
    ))?;
    check_resident([true, false, false, true])?;

    // The offset of a null bind means nothing, and programs leave stale ones there.
    let stale = Backing { offset: 1000 * PAGE_SIZE, ..Backing::NONE };
    gpu.bind_sparse(SparseBinds::new().blocks(&image, blocks[0], stale))?;
    check_resident([false, false, false, true])
}

#[test]
fn a_block_whose_memory_was_freed_can_be_bound_again() -> Result<()> {
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(R32UI, SIZE).sparse())?;
    let blocks = blocks_of(&image, image.level(0));
    drop(gpu.bind_blocks(&image, &blocks)?);
    let _memory = gpu.bind_blocks(&image, &blocks)?;
    image.upload(image.level(0), &words(TEXELS))?;
    check(&image.download::<u32>(image.level(0))?, word);
    Ok(())
}
