//! Copies, blits and clears of ordinary images.

use vk::Filter;

use crate::support::*;

#[test]
fn images_of_every_texel_size_and_shape_keep_their_bytes() -> Result<()> {
    use vk::Format as F;
    let gpu = Gpu::new()?;
    for (format, size) in
        [(F::R8_UINT, 1), (F::R16_UINT, 2), (R32UI, 4), (F::R32G32_UINT, 8), (RGBA32F, 16)]
    {
        for desc in [ImageDesc::d2(format, [67, 35]).layers(3), ImageDesc::d3(format, [19, 9, 6])] {
            let image = gpu.image(desc.all_levels())?;
            let levels = (0..image.range().level_count).map(|level| image.level(level));
            let byte = |region: Region, index| (word(index) >> 8) as u8 ^ region.level as u8;
            for region in levels.clone() {
                let bytes: Vec<_> =
                    (0..region.texels() * size).map(|at| byte(region, at)).collect();
                image.upload(region, &bytes)?;
            }
            for region in levels {
                check(&image.download_blocks::<u8>(region, region.texels() * size)?, |at| {
                    byte(region, at)
                });
            }
        }
    }
    Ok(())
}

#[test]
fn a_copy_moves_an_unaligned_rectangle_between_formats() -> Result<()> {
    let gpu = Gpu::new()?;
    let source = Canvas::texture(&gpu, ImageDesc::d2(R32UI, [90, 50]), &words(4500))?.image;
    let target = gpu.image(ImageDesc::d2(RGBA8, [70, 70]))?;
    gpu.run(|rec| {
        rec.clear_color(&target, vk::ClearColorValue { float32: unorm(RED) });
        rec.barrier();
        let (from, to) =
            (source.level(0).rect([13, 6], [51, 39]), target.level(0).rect([2, 27], [51, 39]));
        rec.copy_image(&source, from, target.raw(), to);
    })?;
    check_2d(&target.download::<[u8; 4]>(target.level(0))?, 70, |x, y| match (x, y) {
        (2..53, 27..66) => word(((y - 21) * 90 + x + 11) as usize).to_le_bytes(),
        _ => RED,
    });
    Ok(())
}

#[test]
fn a_nearest_blit_scales_and_converts() -> Result<()> {
    let gpu = Gpu::new()?;
    let source =
        Canvas::texture(&gpu, ImageDesc::d2(vk::Format::B8G8R8A8_UNORM, [10, 30]), &words(300))?
            .image;
    let target = gpu.image(ImageDesc::d2(RGBA32F, [30, 10]))?;
    gpu.run(|rec| rec.blit(&source, source.level(0), &target, target.level(0), Filter::NEAREST))?;
    check_2d(&target.download::<[f32; 4]>(target.level(0))?, 30, |x, y| {
        let [b, g, r, a] = unorm(word(((y * 3 + 1) * 10 + x / 3) as usize).to_le_bytes());
        Near([r, g, b, a], 1e-4)
    });
    Ok(())
}

#[test]
fn each_blitted_mip_level_averages_the_one_before() -> Result<()> {
    let gpu = Gpu::new()?;
    let image =
        Canvas::texture(&gpu, ImageDesc::d2(RGBA8, [128; 2]).all_levels(), &words(128 * 128))?
            .image;
    gpu.run(|rec| rec.generate_mips(&image))?;
    for level in 1..8 {
        let (finer, side) = (image.download::<[u8; 4]>(image.level(level - 1))?, 128 >> level);
        check_2d(&image.download::<[u8; 4]>(image.level(level))?, side, |x, y| {
            let four = [0, 1, 2 * side, 2 * side + 1]
                .map(|step| finer[(4 * y * side + 2 * x + step) as usize]);
            Near(mean(four.map(unorm)), 1.5 * ONE_STEP)
        });
    }
    Ok(())
}

#[test]
fn depth_and_stencil_are_copied_apart() -> Result<()> {
    let gpu = Gpu::new()?;
    let image = gpu.image(ImageDesc::d2(vk::Format::D32_SFLOAT_S8_UINT, [21, 13]).attachment())?;
    gpu.run(|rec| rec.clear_depth_stencil(&image, 0.25, 9))?;
    let stencil = image.level(0).aspect(vk::ImageAspectFlags::STENCIL);
    image.upload(stencil.rect([0, 0], [21, 4]), &[200_u8; 84])?;
    check(&image.download::<f32>(stencil.aspect(vk::ImageAspectFlags::DEPTH))?, |_| 0.25);
    check_2d(&image.download::<u8>(stencil)?, 21, |_, y| if y < 4 { 200 } else { 9 });
    Ok(())
}
