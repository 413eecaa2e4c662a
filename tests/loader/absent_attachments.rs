//! State that a shader or a query can see applies whether or not its attachment is there.

use crate::support::*;

const SIDE: u32 = 16;

/// The depth at the left edge, and how much it grows with each pixel.
const DEPTH: f32 = 0.25;
const SLOPE: f32 = 1.0 / 64.0;

#[test]
fn depth_bias_reaches_the_shader_without_a_depth_attachment() -> Result<()> {
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, RGBA32F, [SIDE; 2])?;
    let stencil = Canvas::target(&gpu, vk::Format::S8_UINT, [SIDE; 2])?;
    let fragment = &glsl::fragment(
        "layout(location = 0) in vec4 color; layout(location = 0) out vec4 result;
        void main() { result = vec4(gl_FragCoord.z, 0, 0, 1); }",
    );
    let corners = [[1.5, 1.5], [13.5, 1.5], [1.5, 13.5]];
    let vertices =
        gpu.buffer_with(&corners.map(|at| Vertex::at(SIDE, at, DEPTH + at[0] * SLOPE, RED)))?;
    for (mode, factor, clamp, bias, has_stencil) in [
        (vk::PolygonMode::FILL, 2.0, 0.0, 2.0 * SLOPE, false),
        (vk::PolygonMode::FILL, 8.0, 0.0625, 0.0625, false),
        (vk::PolygonMode::FILL, -8.0, -0.0625, -0.0625, true),
        (vk::PolygonMode::LINE, -3.0, 0.0, -3.0 * SLOPE, false),
        (vk::PolygonMode::POINT, 4.0, 0.0, 4.0 * SLOPE, false),
    ] {
        let raster = colored().raster.polygon_mode(mode).depth_bias_enable(true);
        let desc = GraphicsDesc {
            fragment,
            raster: raster.depth_bias_slope_factor(factor).depth_bias_clamp(clamp),
            colors: &[RGBA32F],
            stencil_format: if has_stencil { vk::Format::S8_UINT } else { vk::Format::UNDEFINED },
            ..colored()
        };
        let pass = Pass {
            colors: &[Attachment::clear(&canvas.view, [0.0; 4])],
            depth_stencil: has_stencil.then(|| Attachment::clear_depth(&stencil.view, 0.0, 0)),
        };
        gpu.draw(pass, &desc, &[], |rec| draw_all(rec, &vertices))?;
        let texels = canvas.read::<[f32; 4]>()?;
        let drawn: Vec<_> = (0..SIDE).cycle().zip(texels).filter(|(_, it)| it[3] == 1.0).collect();
        assert!(drawn.len() >= 3, "{mode:?} drew nothing");
        // A line's depth is that of the nearest point of its axis.
        let tolerance = if mode == vk::PolygonMode::LINE { SLOPE } else { 1e-6 };
        for (x, [depth, ..]) in drawn {
            let expected = DEPTH + (x as f32 + 0.5) * SLOPE + bias;
            assert!((depth - expected).abs() <= tolerance, "{mode:?}: {depth} for {expected}");
        }
    }
    Ok(())
}

#[test]
fn a_polygon_without_area_gets_the_constant_bias() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let depth = Canvas::target(&gpu, vk::Format::D32_SFLOAT, [SIDE; 2])?;
    let vertices = gpu.buffer_with(&[Vertex::at(SIDE, [0.5; 2], 0.5, RED); 3])?;
    let raster = colored().raster.polygon_mode(vk::PolygonMode::POINT).depth_bias_enable(true);
    let desc = GraphicsDesc {
        fragment: &glsl::fragment("layout(location = 0) in vec4 color; void main() {}"),
        raster: raster.depth_bias_constant_factor(1024.0),
        colors: &[],
        depth_format: vk::Format::D32_SFLOAT,
        depth_stencil: depth_test(vk::CompareOp::ALWAYS),
        ..colored()
    };
    let pass =
        Pass { colors: &[], depth_stencil: Some(Attachment::clear_depth(&depth.view, 0.0, 0)) };
    gpu.draw(pass, &desc, &[], |rec| draw_all(rec, &vertices))?;
    assert_eq!(depth.read::<f32>()?[0], 0.5 + 1024.0 * 0.5 * f32::EPSILON);
    Ok(())
}

#[test]
fn coverage_and_clipping_apply_without_any_attachment() -> Result<()> {
    let gpu = Gpu::new()?;
    let extent = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let info = vk::QueryPoolCreateInfo::default().query_type(vk::QueryType::OCCLUSION);
    let (pool, count) = (gpu.create_query_pool(&info.query_count(1))?, gpu.zeroed(2)?);
    let bindings = gpu.bindings(&[])?;
    let plain = GraphicsDesc { colors: &[], ..colored() }.samples(vk::SampleCountFlags::TYPE_4);
    let multisample = |multisample| GraphicsDesc { multisample, ..plain };
    let never = depth_test(vk::CompareOp::NEVER).stencil_test_enable(true);
    for (desc, depth, samples) in [
        (GraphicsDesc { depth_stencil: never, ..plain }, 0.5, 4),
        (multisample(plain.multisample.sample_mask(&[0b1011])), 0.5, 3),
        (multisample(plain.multisample.alpha_to_coverage_enable(true)), 0.5, 0),
        (plain, 1.5, 0),
        (GraphicsDesc { raster: plain.raster.depth_clamp_enable(true), ..plain }, 1.5, 4),
    ] {
        let pipeline = gpu.graphics_pipeline(&desc, &bindings)?;
        let vertices = gpu.buffer_with(&rectangle(SIDE, [0, 0, SIDE, SIDE], depth, BLANK))?;
        let pass = Pass { colors: &[Attachment::load(&extent.view)], depth_stencil: None };
        gpu.run(|rec| {
            rec.query(*pool, 0, || {
                let draw = || {
                    rec.bind(&pipeline, &bindings);
                    draw_all(rec, &vertices);
                };
                rec.render_with(pass, |info| info.color_attachments(&[]), draw);
            });
            rec.copy_query(*pool, 0, &count, 0);
        })?;
        assert_eq!(count.read::<u32>()[0], samples * SIDE * SIDE);
    }
    Ok(())
}
