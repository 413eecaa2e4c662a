//! Sparse residency for depth, stencil, compressed and multi-planar formats.

use vk::{Format, ImageAspectFlags as Aspect};

use crate::support::*;

#[test]
fn depth_and_stencil_attachments_are_written_only_where_bound() -> Result<()> {
    const SIZE: [u32; 2] = [400, 300];
    const FORMAT: Format = Format::D32_SFLOAT_S8_UINT;
    lacuna_only!();
    // The layer holds each bind to the block shapes of all aspects, and not only of its own.
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let canvas = Canvas::new(&gpu, ImageDesc::d2(FORMAT, SIZE).attachment().sparse())?;
    let image = &canvas.image;
    let [depth, stencil] =
        [Aspect::DEPTH, Aspect::STENCIL].map(|aspect| image.level(0).aspect(aspect));
    let boards =
        [Checkerboard::bind(&gpu, image, depth)?, Checkerboard::bind(&gpu, image, stencil)?];

    let face = vk::StencilOpState::default()
        .compare_op(vk::CompareOp::ALWAYS)
        .pass_op(vk::StencilOp::REPLACE)
        .write_mask(0xff)
        .reference(9);
    let desc = GraphicsDesc {
        colors: &[],
        depth_format: FORMAT,
        stencil_format: FORMAT,
        fragment: &glsl::fragment("layout(location = 0) in vec4 color; void main() {}"),
        depth_stencil: depth_test(vk::CompareOp::ALWAYS)
            .stencil_test_enable(true)
            .front(face)
            .back(face),
        ..colored()
    };
    let left_half = gpu.buffer_with(&rectangle(2, [0, 0, 1, 2], 0.25, RED))?;
    let pass =
        Pass { colors: &[], depth_stencil: Some(Attachment::clear_depth(&canvas.view, 1.0, 3)) };
    gpu.draw(pass, &desc, &[], |rec| draw_all(rec, &left_half))?;
    check_2d(&image.download::<f32>(depth)?, 400, |x, y| {
        boards[0].expect(x, y, if x < 200 { 0.25 } else { 1.0 })
    });
    check_2d(&image.download::<u8>(stencil)?, 400, |x, y| {
        boards[1].expect(x, y, if x < 200 { 9 } else { 3 })
    });
    Ok(())
}

#[test]
fn compressed_blocks_are_copied_and_decoded() -> Result<()> {
    const SIZE: [u32; 2] = [1024, 512];
    let gpu = Gpu::new()?;
    let (texture, board) =
        Checkerboard::canvas(&gpu, ImageDesc::d2(Format::BC1_RGBA_UNORM_BLOCK, SIZE).sampled())?;
    require!(block_shape(&texture.image, Aspect::COLOR) == [512, 256, 1]);
    // Red and blue end points, with two bits for each texel that choose a colour between them.
    let block = |x: u32, y: u32| [0x001f_f800, word((y * 256 + x) as usize)];
    let blocks: Vec<_> = (0..256 * 128).map(|index| block(index % 256, index / 256)).collect();
    let level = texture.image.level(0);
    texture.image.upload(level, &blocks)?;
    let read_back = texture.image.download_blocks::<[u32; 2]>(level, blocks.len())?;
    check_2d(&read_back, 256, |x, y| board.expect(4 * x, 4 * y, block(x, y)));

    let sampler = gpu.sampler(vk::Filter::NEAREST)?;
    let texels = gpu.evaluate::<[f32; 4]>(
        "layout(binding = 0) uniform sampler2D image;",
        &[Binding::Sampled(&texture.view, *sampler)],
        [200, 100],
        ("vec4", "texelFetch(image, p * 5, 0)"),
    )?;
    check_2d(&texels, 200, |x, y| {
        let (x, y) = (x * 5, y * 5);
        let choice = block(x / 4, y / 4)[1] >> (2 * (y % 4 * 4 + x % 4)) & 3;
        let red = [1.0, 0.0, 2.0 / 3.0, 1.0 / 3.0][choice as usize];
        // A block of zeros decodes to opaque black, so alpha in a hole may be either.
        let Near([r, g, b, a], tolerance) = board.near(x, y, [red, 0.0, 1.0 - red, 1.0], 0.02);
        Near([r, g, b, if board.has(x, y) { a } else { f32::NAN }], tolerance)
    });
    Ok(())
}

#[test]
fn the_planes_of_a_ycbcr_image_are_bound_apart_and_sampled_together() -> Result<()> {
    const FORMAT: Format = Format::G8_B8R8_2PLANE_420_UNORM;
    lacuna_only!();
    // The layer holds each bind to the block shapes of all aspects, and not only of its own.
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let image = gpu.image(ImageDesc::d2(FORMAT, [1024, 512]).sampled().sparse())?;
    let luma = image.level(0).aspect(Aspect::PLANE_0);
    let chroma = image.level(0).aspect(Aspect::PLANE_1).rect([0, 0], [512, 256]);
    let boards =
        [Checkerboard::bind(&gpu, &image, luma)?, Checkerboard::bind(&gpu, &image, chroma)?];
    let y_at = |x: u32, y: u32| word((y * 1024 + x) as usize).to_le_bytes()[1];
    let cb_cr_at = |x: u32, y: u32| [(x % 251) as u8, (y % 241) as u8];
    image
        .upload(luma, &(0..1024 * 512).map(|at| y_at(at % 1024, at / 1024)).collect::<Vec<_>>())?;
    image.upload(
        chroma,
        &(0..512 * 256).map(|at| cb_cr_at(at % 512, at / 512)).collect::<Vec<_>>(),
    )?;
    check_2d(&image.download::<u8>(luma)?, 1024, |x, y| boards[0].expect(x, y, y_at(x, y)));
    check_2d(&image.download::<[u8; 2]>(chroma)?, 512, |x, y| {
        boards[1].expect(x, y, cb_cr_at(x, y))
    });

    let conversion = gpu.create_sampler_ycbcr_conversion(
        &vk::SamplerYcbcrConversionCreateInfo::default()
            .format(FORMAT)
            .ycbcr_model(vk::SamplerYcbcrModelConversion::RGB_IDENTITY)
            .x_chroma_offset(vk::ChromaLocation::MIDPOINT)
            .y_chroma_offset(vk::ChromaLocation::MIDPOINT),
    )?;
    let mut converts = vk::SamplerYcbcrConversionInfo::default().conversion(*conversion);
    let view = image.view_from(&image.view_info().push_next(&mut converts))?;
    let sampler = sampler_info(vk::Filter::NEAREST, vk::SamplerAddressMode::CLAMP_TO_EDGE);
    let sampler = gpu.create_sampler(&sampler.push_next(&mut converts))?;
    let texels = gpu.evaluate::<[f32; 4]>(
        "layout(binding = 0) uniform sampler2D image;",
        &[Binding::SampledImmutable(&view, *sampler)],
        [200, 100],
        ("vec4", "textureLod(image, (p * 5 + 0.5) / vec2(1024, 512), 0.0)"),
    )?;
    check_2d(&texels, 200, |x, y| {
        let (x, y) = (x * 5, y * 5);
        if !(boards[0].has(x, y) && boards[1].has(x / 2, y / 2)) {
            return Near::ANY;
        }
        let [cb, cr] = cb_cr_at(x / 2, y / 2);
        Near(unorm([cr, y_at(x, y), cb, 255]), 1e-3)
    });
    Ok(())
}
