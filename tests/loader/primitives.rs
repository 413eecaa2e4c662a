//! Optional ways to assemble, place and fill primitives.

use ash::ext;

use crate::support::*;

const SIDE: u32 = 16;
const STORE_VALUE: &str = "
    layout(location = 0) flat in uint value;
    layout(location = 0) out uint result;
    void main() { result = value; }";

/// A vertex shader for [`STORE_VALUE`], whose `body` may change a triangle that covers the viewport.
fn covering(body: &str) -> Vec<u32> {
    glsl::vertex(&format!(
        "#extension GL_ARB_shader_viewport_layer_array : require
        out float gl_CullDistance[1];
        layout(location = 0) flat out uint value;
        void main() {{
            int corner = gl_VertexIndex % 3;
            gl_Position = vec4(vec2(corner & 1, corner >> 1) * 4.0 - 1.0, 0.0, 1.0);
            gl_CullDistance[0] = 1.0;
            {body}
        }}"
    ))
}

#[test]
fn each_primitive_chooses_its_viewport_and_is_culled_only_if_all_corners_agree() -> Result<()> {
    let gpu = Gpu::new()?;
    let vertex = covering(
        "gl_ViewportIndex = 3 - gl_InstanceIndex;
        gl_CullDistance[0] = corner - gl_InstanceIndex + 0.5;
        value = 10 + gl_InstanceIndex;",
    );
    let fragment = glsl::fragment(STORE_VALUE);
    let desc = GraphicsDesc { viewports: 4, ..GraphicsDesc::new(&vertex, &fragment) };
    let column = vk::Viewport::default().width(4.0).height(SIDE as f32).max_depth(1.0);
    let viewports = [0.0, 4.0, 8.0, 12.0].map(|x| column.x(x));
    let scissors = [5, 6, 7, 8].map(|height| vk::Extent2D { width: SIDE, height }.into());
    let canvas = Canvas::target(&gpu, R32UI, [SIDE; 2])?;
    canvas.paint(&gpu, &desc, &[], |rec| {
        // SAFETY: the command buffer is recording.
        unsafe {
            gpu.raw().cmd_set_viewport(rec.raw(), 0, &viewports);
            gpu.raw().cmd_set_scissor(rec.raw(), 0, &scissors);
        }
        rec.draw_instanced(0..3, 0..4);
    })?;
    check_2d(&canvas.read::<u32>()?, SIDE, |x, y| match x / 4 {
        viewport @ 1.. if y < 5 + viewport => 13 - viewport,
        _ => 0,
    });
    Ok(())
}

#[test]
fn a_flat_value_comes_from_the_first_or_the_last_byte_index() -> Result<()> {
    let mut provoking =
        vk::PhysicalDeviceProvokingVertexFeaturesEXT::default().provoking_vertex_last(true);
    let mut bytes = vk::PhysicalDeviceIndexTypeUint8FeaturesEXT::default().index_type_uint8(true);
    let extensions = [ext::provoking_vertex::NAME, ext::index_type_uint8::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut provoking, &mut bytes])?;
    let (vertex, fragment) = (covering("value = gl_VertexIndex;"), glsl::fragment(STORE_VALUE));
    let indices = gpu.buffer_with(&[9_u8, 30, 100, 254])?;
    let canvas = Canvas::target(&gpu, R32UI, [SIDE; 2])?;
    for (mode, expected) in [
        (vk::ProvokingVertexModeEXT::FIRST_VERTEX, 330),
        (vk::ProvokingVertexModeEXT::LAST_VERTEX, 554),
    ] {
        let state = vk::PipelineRasterizationProvokingVertexStateCreateInfoEXT::default()
            .provoking_vertex_mode(mode);
        let mut desc = GraphicsDesc::new(&vertex, &fragment);
        desc.raster.p_next = (&raw const state).cast();
        canvas.paint(&gpu, &desc, &[], |rec| {
            rec.indices(&indices, 1, vk::IndexType::UINT8_EXT);
            rec.draw_indexed(0..3, 300);
        })?;
        check(&canvas.read::<u32>()?, |_| expected);
    }
    Ok(())
}

#[test]
fn indirect_draws_know_their_parameters_and_stop_at_the_lesser_count() -> Result<()> {
    let gpu = Gpu::new()?;
    // Each draw covers all but the first column of the one before.
    let vertex = covering(
        "gl_Position.x += gl_DrawID / 8.0;
        value = 10000 * gl_DrawID + 100 * gl_BaseVertex + gl_BaseInstance;",
    );
    let fragment = glsl::fragment(STORE_VALUE);
    let draws = gpu.buffer_with(&[0, 1, 2, 3, 4_u32].map(|draw| [3, 1, 3 * draw, 7 + draw]))?;
    let canvas = Canvas::target(&gpu, R32UI, [SIDE; 2])?;
    for (stored, most) in [(3_u32, 5), (5, 2)] {
        let count = gpu.buffer_with(&[0, stored])?;
        canvas.paint(&gpu, &GraphicsDesc::new(&vertex, &fragment), &[], |rec| {
            let (draws, count) = (draws.raw(), count.raw());
            // SAFETY: the command buffer is recording, and both buffers outlive its execution.
            unsafe { gpu.raw().cmd_draw_indirect_count(rec.raw(), draws, 0, count, 4, most, 16) };
        })?;
        check_2d(&canvas.read::<u32>()?, SIDE, |x, _| 10301 * x.min(stored.min(most) - 1) + 7);
    }
    Ok(())
}

#[test]
fn a_polygon_can_be_drawn_as_its_corners_or_its_edges() -> Result<()> {
    let gpu = Gpu::new()?;
    let corners = [(2, 2), (12, 2), (2, 12)];
    let vertices =
        corners.map(|(x, y)| Vertex::at(SIDE, [x as f32 + 0.5, y as f32 + 0.5], 0.0, RED));
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    let draw = |mode| {
        let desc = GraphicsDesc { raster: colored().raster.polygon_mode(mode), ..colored() };
        canvas.paint_vertices(&gpu, &desc, &vertices).and_then(|()| canvas.pixels())
    };
    let lit = |is_lit| if is_lit { RED } else { BLANK };
    check_2d(&draw(vk::PolygonMode::POINT)?, SIDE, |x, y| lit(corners.contains(&(x, y))));
    check_2d(&draw(vk::PolygonMode::LINE)?, SIDE, |x, y| {
        let is_on_edge = x.min(y) >= 2 && x + y <= 14 && (x == 2 || y == 2 || x + y == 14);
        // Whether a line lights its ends depends on its kind.
        (!corners.contains(&(x, y))).then_some(lit(is_on_edge))
    });
    Ok(())
}

#[test]
fn the_corners_of_a_polygon_have_the_size_that_the_device_reports() -> Result<()> {
    require!(offers(&[ash::khr::maintenance5::NAME])?);
    let gpu = Gpu::new()?;
    let reported: vk::PhysicalDeviceMaintenance5PropertiesKHR =
        bare_instance()?.extended_properties();
    let vertex = &glsl::vertex(
        "layout(location = 0) in vec4 position; layout(location = 1) in vec4 given;
        layout(location = 0) out vec4 color;
        void main() { gl_Position = position; gl_PointSize = 3.0; color = given; }",
    );
    let raster = colored().raster.polygon_mode(vk::PolygonMode::POINT);
    let corners = [[2.5, 2.5], [12.5, 2.5], [2.5, 12.5]].map(|at| Vertex::at(16, at, 0.0, RED));
    let canvas = Canvas::target(&gpu, RGBA8, [16; 2])?;
    canvas.paint_vertices(&gpu, &GraphicsDesc { vertex, raster, ..colored() }, &corners)?;
    let lit = canvas.pixels()?.iter().filter(|&&pixel| pixel == RED).count();
    assert_eq!(lit, if reported.polygon_mode_point_size == vk::TRUE { 3 * 9 } else { 3 });
    Ok(())
}
