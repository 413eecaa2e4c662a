//! ETC2, EAC and ASTC textures. Each block is assembled here from its specification's fields.

use vk::Format;

use crate::support::*;

fn fetch_all(gpu: &Gpu, texture: &Canvas, size: [u32; 2], step: u32) -> Result<Vec<[f32; 4]>> {
    let sampler = gpu.sampler(vk::Filter::NEAREST)?;
    gpu.evaluate(
        "layout(binding = 0) uniform sampler2D image;",
        &[Binding::Sampled(&texture.view, *sampler)],
        size,
        ("vec4", &format!("texelFetch(image, p * {step}, 0)")),
    )
}

/// The texels of one block of 4 x 4.
fn decode(gpu: &Gpu, format: Format, block: &[u8]) -> Result<Vec<[f32; 4]>> {
    fetch_all(gpu, &Canvas::texture(gpu, ImageDesc::d2(format, [4; 2]), block)?, [4; 2], 1)
}

#[test]
fn etc2_halves_have_their_own_colours_and_a_transparent_texel_is_black() -> Result<()> {
    let gpu = Gpu::new()?;
    require!(gpu.features().texture_compression_etc2 == vk::TRUE);
    // Differential, with table 0. The right half is redder by 3, and row y has index y.
    let block = |flag: u8| [16 << 3 | 3, 8 << 3, 4 << 3, flag, 0xcc, 0xcc, 0xaa, 0xaa];
    let colour = |x: u32, step: i32| {
        let widen = |five: i32| ((five << 3 | five >> 2) + step) as f32 / 255.0;
        Near([widen(if x < 2 { 16 } else { 19 }), widen(8), widen(4), 1.0], 1e-6)
    };
    let opaque = decode(&gpu, Format::ETC2_R8G8B8_UNORM_BLOCK, &block(2))?;
    check_2d(&opaque, 4, |x, y| colour(x, [2, 8, -2, -8][y as usize]));
    let punched = decode(&gpu, Format::ETC2_R8G8B8A1_UNORM_BLOCK, &block(0))?;
    check_2d(&punched, 4, |x, y| match y {
        2 => Near([0.0; 4], 0.0),
        _ => colour(x, [0, 8, 0, -8][y as usize]),
    });
    Ok(())
}

#[test]
fn eac_keeps_all_eleven_bits() -> Result<()> {
    const TABLE_0: [f32; 8] = [-3.0, -6.0, -9.0, -15.0, 2.0, 5.0, 8.0, 14.0];
    let gpu = Gpu::new()?;
    require!(gpu.features().texture_compression_etc2 == vk::TRUE);
    let indices = (0..16).fold(0, |all, texel| all << 3 | (texel % 8));
    let channel =
        |base: u64, multiplier: u64| (base << 56 | multiplier << 52 | indices).to_be_bytes();
    let block = [channel(100, 0), channel(0x90, 2)].concat();
    let step = |x: u32, y: u32| TABLE_0[(4 * x + y) as usize % 8];
    check_2d(&decode(&gpu, Format::EAC_R11G11_UNORM_BLOCK, &block)?, 4, |x, y| {
        Near([(804.0 + step(x, y)) / 2047.0, (1156.0 + 16.0 * step(x, y)) / 2047.0, 0.0, 1.0], 1e-4)
    });
    check_2d(&decode(&gpu, Format::EAC_R11G11_SNORM_BLOCK, &block)?, 4, |x, y| {
        let green = ((-896.0 + 16.0 * step(x, y)) / 1023.0).max(-1.0);
        Near([(800.0 + step(x, y)) / 1023.0, green, 0.0, 1.0], 1e-4)
    });
    Ok(())
}

#[test]
fn astc_interpolates_finer_than_eight_bits_and_marks_bad_blocks() -> Result<()> {
    const ENDS: [u8; 6] = [10, 11, 0, 255, 200, 100];
    let gpu = Gpu::new()?;
    require!(gpu.features().texture_compression_astc_ldr == vk::TRUE);
    // A 4 x 4 grid of two-bit weights that rise along x, and one partition of direct RGB.
    let ends = ENDS.iter().rfold(0, |all, &end| all << 8 | u128::from(end));
    let block = 0x42 | 8 << 13 | ends << 17 | 0xe4e4_e4e4_u128.reverse_bits();
    let format = Format::ASTC_4X4_UNORM_BLOCK;
    check_2d(&decode(&gpu, format, &block.to_le_bytes())?, 4, |x, _| {
        let weight = [0.0, 21.0, 43.0, 64.0][x as usize] / 64.0;
        let mix = |at: usize| {
            (f32::from(ENDS[at]) * (1.0 - weight) + f32::from(ENDS[at + 1]) * weight) / 255.0
        };
        Near([mix(0), mix(2), mix(4), 1.0], 5e-4)
    });
    check(&decode(&gpu, format, &[0; 16])?, |_| [1.0, 0.0, 1.0, 1.0]);
    Ok(())
}

#[test]
fn a_fetch_outside_a_compressed_image_is_zero_and_not_a_block_of_zeros() -> Result<()> {
    // Lacuna is robust whether or not that is enabled.
    lacuna_only!();
    let gpu = Gpu::new()?;
    for format in [Format::ASTC_4X4_UNORM_BLOCK, Format::ETC2_R8G8B8A8_UNORM_BLOCK] {
        let texture = Canvas::texture(&gpu, ImageDesc::d2(format, [4; 2]), &[0_u8; 16])?;
        let [inside, outside] = fetch_all(&gpu, &texture, [2, 1], 4)?[..] else { unreachable!() };
        assert!(inside[0] > 0.0, "{format:?}");
        assert_eq!(outside, [0.0; 4], "{format:?}");
    }
    Ok(())
}

#[test]
fn sparse_astc_has_blocks_whose_sides_are_not_powers_of_two() -> Result<()> {
    let gpu = Gpu::new()?;
    require!(gpu.features().texture_compression_astc_ldr == vk::TRUE);
    let desc = ImageDesc::d2(Format::ASTC_10X5_UNORM_BLOCK, [1280, 640]).sampled();
    let (texture, board) = Checkerboard::canvas(&gpu, desc)?;
    assert_eq!(block_shape(&texture.image, vk::ImageAspectFlags::COLOR), [640, 320, 1]);
    // Each block has one colour, which names its column and its row.
    let block =
        |index: u32| [0xffff_fdfc, !0, (index % 128) << 9 | (index / 128) << 25, 0xffff_0000];
    texture.image.upload(texture.image.level(0), &(0..128 * 128).map(block).collect::<Vec<_>>())?;
    check_2d(&fetch_all(&gpu, &texture, [180, 90], 7)?, 180, |x, y| {
        match board.has(7 * x, 7 * y) {
            true => Near([(7 * x / 10) as f32 / 128.0, (7 * y / 5) as f32 / 128.0, 0.0, 1.0], 1e-3),
            // Vulkan decodes the zeros of a hole as any other block, which here is a malformed one.
            false => Near([1.0, 0.0, 1.0, 1.0], 0.0),
        }
    });
    Ok(())
}
