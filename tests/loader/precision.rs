//! Results at the edges of their ranges.

use crate::support::*;

#[test]
fn sine_and_cosine_never_pass_one() -> Result<()> {
    let angle = "float(p.x) * 1e-6";
    let both = format!("vec2(cos({angle}), sin({angle} - 1.5708))");
    let results = Gpu::new()?.evaluate::<[f32; 2]>("", &[], [512, 1], ("vec2", &both))?;
    assert!(
        results
            .iter()
            .all(|[cos, sin]| (0.999..=1.0).contains(cos) && (-1.0..=-0.999).contains(sin))
    );
    Ok(())
}

#[test]
fn a_vertex_attribute_of_doubles_spans_two_locations() -> Result<()> {
    let vertex = glsl::vertex(
        "layout(location = 0) in dvec3 wide;
        layout(location = 0) flat out vec4 residue;
        void main() {
            residue = vec4((wide - 1.0) * 1099511627776.0lf, 0.0);
            gl_Position = vec4(gl_VertexIndex - 0.5, 0.0, 0.0, 1.0);
            gl_PointSize = 1.0;
        }",
    );
    let fragment = glsl::fragment(
        "layout(location = 0) flat in vec4 residue;
        layout(location = 0) out vec4 result;
        void main() { result = residue; }",
    );
    let desc = GraphicsDesc {
        stride: 24,
        attributes: &[(vk::Format::R64G64B64_SFLOAT, 0)],
        assembly: colored_as(vk::PrimitiveTopology::POINT_LIST).assembly,
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let gpu = Gpu::new()?;
    let vertices =
        gpu.buffer_with(&[1.0, 2.0, 3.0, 4.0, 5.0, 6.0].map(|n| 1.0 + n / 2f64.powi(40)))?;
    let canvas = Canvas::target(&gpu, RGBA32F, [2, 1])?;
    canvas.paint(&gpu, &desc, &[], |rec| {
        rec.vertices(&vertices, 0);
        rec.draw(0..2);
    })?;
    assert_eq!(canvas.read::<[f32; 4]>()?, [[1.0, 2.0, 3.0, 0.0], [4.0, 5.0, 6.0, 0.0]]);
    Ok(())
}

#[test]
fn a_shader_exports_its_stencil_reference_and_a_depth_that_is_clamped() -> Result<()> {
    let mut clamp =
        vk::PhysicalDeviceDepthClampZeroOneFeaturesEXT::default().depth_clamp_zero_one(true);
    let extensions = [ash::ext::shader_stencil_export::NAME, ash::ext::depth_clamp_zero_one::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut clamp])?;
    let format = vk::Format::D32_SFLOAT_S8_UINT;
    let (vertex, target) = (glsl::vertex(glsl::FULLSCREEN), Canvas::target(&gpu, format, [4, 1])?);
    let fragment = glsl::fragment(
        "#extension GL_ARB_shader_stencil_export : require
        void main() {
            gl_FragStencilRefARB = 100 * int(gl_FragCoord.x);
            gl_FragDepth = gl_FragCoord.x - 1.25;
        }",
    );
    let replace = vk::StencilOpState {
        pass_op: vk::StencilOp::REPLACE,
        compare_op: vk::CompareOp::GREATER,
        compare_mask: 0xff,
        write_mask: 0xff,
        ..Default::default()
    };
    let tests = depth_test(vk::CompareOp::ALWAYS).stencil_test_enable(true);
    let desc = GraphicsDesc {
        depth_stencil: tests.front(replace).back(replace),
        colors: &[],
        depth_format: format,
        stencil_format: format,
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let pass =
        Pass { colors: &[], depth_stencil: Some(Attachment::clear_depth(&target.view, 0.5, 7)) };
    gpu.draw(pass, &desc, &[], |rec| rec.draw(0..3))?;
    let plane = |aspect| target.image.level(0).aspect(aspect);
    // The first pixel fails the stencil test, and the last keeps the low bits of 300.
    assert_eq!(
        target.image.download::<u8>(plane(vk::ImageAspectFlags::STENCIL))?,
        [7, 100, 200, 44]
    );
    assert_eq!(
        target.image.download::<f32>(plane(vk::ImageAspectFlags::DEPTH))?,
        [0.5, 0.25, 1.0, 1.0]
    );
    Ok(())
}

#[test]
fn a_depth_bias_of_one_always_moves_a_fixed_point_depth() -> Result<()> {
    const SIDE: u32 = 64;
    let gpu = Gpu::new()?;
    let color = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let mut slope = rectangle(SIDE, [0, 0, SIDE, SIDE], 0.0, GREEN);
    slope.iter_mut().for_each(|vertex| vertex.position[2] = 0.5 + 0.37 * vertex.position[0]);
    let vertices = gpu.buffer_with(&slope)?;
    for depth_format in [vk::Format::D16_UNORM, vk::Format::X8_D24_UNORM_PACK32] {
        let depth = Canvas::target(&gpu, depth_format, [SIDE; 2])?;
        for (bias, start) in [
            (0.0, Attachment::clear_depth(&depth.view, 0.0, 0)),
            (1.0, Attachment::load(&depth.view)),
        ] {
            let desc = GraphicsDesc {
                raster: colored().raster.depth_bias_enable(true).depth_bias_constant_factor(bias),
                depth_stencil: depth_test(vk::CompareOp::GREATER),
                depth_format,
                ..colored()
            };
            let colors = &[Attachment::clear(&color.view, [0.0; 4])];
            gpu.draw(Pass { colors, depth_stencil: Some(start) }, &desc, &[], |rec| {
                draw_all(rec, &vertices)
            })?;
            check(&color.pixels()?, |_| GREEN);
        }
    }
    Ok(())
}
