//! State that extensions make dynamic.

use ash::ext;
use vk::DynamicState as Dynamic;

use crate::support::*;

const SIDE: u32 = 16;

/// A vertical band, a quarter of the target wide.
fn band(index: u32, depth: f32, color: [u8; 4]) -> [Vertex; 6] {
    rectangle(SIDE, [4 * index, 0, 4 * index + 4, SIDE], depth, color)
}

#[test]
fn blending_masks_and_write_enables_change_between_draws() -> Result<()> {
    let mut third = vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT::default()
        .extended_dynamic_state3_color_blend_enable(true)
        .extended_dynamic_state3_color_blend_equation(true)
        .extended_dynamic_state3_color_write_mask(true);
    let mut enables =
        vk::PhysicalDeviceColorWriteEnableFeaturesEXT::default().color_write_enable(true);
    let extensions = [ext::extended_dynamic_state3::NAME, ext::color_write_enable::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut third, &mut enables])?;
    let third = ext::extended_dynamic_state3::Device::new(gpu.instance().raw(), gpu.raw());
    let enables = ext::color_write_enable::Device::new(gpu.instance().raw(), gpu.raw());
    let dynamic = &[
        Dynamic::COLOR_BLEND_ENABLE_EXT,
        Dynamic::COLOR_BLEND_EQUATION_EXT,
        Dynamic::COLOR_WRITE_MASK_EXT,
        Dynamic::COLOR_WRITE_ENABLE_EXT,
    ];
    let double = vk::ColorBlendEquationEXT::default()
        .src_color_blend_factor(vk::BlendFactor::ONE)
        .dst_color_blend_factor(vk::BlendFactor::ONE)
        .src_alpha_blend_factor(vk::BlendFactor::ONE);
    let (all, green) = (vk::ColorComponentFlags::RGBA, vk::ColorComponentFlags::G);
    let states = [(false, all, true), (true, all, true), (true, green, true), (true, all, false)];
    let vertices =
        gpu.buffer_with(&[0, 1, 2, 3].map(|index| band(index, 0.0, [10, 20, 30, 40])))?;
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    canvas.paint(&gpu, &GraphicsDesc { dynamic, ..colored() }, &[], |rec| {
        rec.vertices(&vertices, 0);
        for ((blends, mask, writes), first) in states.into_iter().zip((0..).step_by(6)) {
            // SAFETY: the command buffer is recording, and there is one colour attachment.
            unsafe {
                third.cmd_set_color_blend_enable(rec.raw(), 0, &[blends.into()]);
                third.cmd_set_color_blend_equation(rec.raw(), 0, &[double]);
                third.cmd_set_color_write_mask(rec.raw(), 0, &[mask]);
                (enables.fp().cmd_set_color_write_enable_ext)(rec.raw(), 1, &writes.into());
            }
            rec.draw_instanced(first..first + 6, 0..2);
        }
    })?;
    let expected = [[10, 20, 30, 40], [20, 40, 60, 40], [0, 40, 0, 0], BLANK];
    check_2d(&canvas.pixels()?, SIDE, |x, _| expected[x as usize / 4]);
    Ok(())
}

#[test]
fn depth_from_minus_one_moves_the_near_plane_and_the_depths() -> Result<()> {
    let mut third = vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT::default()
        .extended_dynamic_state3_depth_clip_negative_one_to_one(true);
    let mut control =
        vk::PhysicalDeviceDepthClipControlFeaturesEXT::default().depth_clip_control(true);
    let extensions = [ext::extended_dynamic_state3::NAME, ext::depth_clip_control::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut third, &mut control])?;
    let third = ext::extended_dynamic_state3::Device::new(gpu.instance().raw(), gpu.raw());
    let fragment =
        glsl::fragment("layout(location = 0) out float z; void main() { z = gl_FragCoord.z; }");
    let dynamic = &[Dynamic::DEPTH_CLIP_NEGATIVE_ONE_TO_ONE_EXT];
    let desc = GraphicsDesc { fragment: &fragment, dynamic, ..colored() };
    let depths = [(0, -1.5), (1, -0.5), (2, 0.5), (3, 1.5)];
    let vertices = gpu.buffer_with(&depths.map(|(index, depth)| band(index, depth, RED)))?;
    let canvas = Canvas::target(&gpu, vk::Format::R32_SFLOAT, [SIDE; 2])?;
    for (enable, expected) in [(false, [0.0, 0.0, 0.5, 0.0]), (true, [0.0, 0.25, 0.75, 0.0])] {
        canvas.paint(&gpu, &desc, &[], |rec| {
            // SAFETY: the command buffer is recording.
            unsafe { third.cmd_set_depth_clip_negative_one_to_one(rec.raw(), enable) };
            draw_all(rec, &vertices);
        })?;
        check_2d(&canvas.read::<f32>()?, SIDE, |x, _| expected[x as usize / 4]);
    }
    Ok(())
}

#[test]
fn dynamic_vertex_input_feeds_a_list_that_restarts() -> Result<()> {
    let mut input = vk::PhysicalDeviceVertexInputDynamicStateFeaturesEXT::default()
        .vertex_input_dynamic_state(true);
    let mut restart = vk::PhysicalDevicePrimitiveTopologyListRestartFeaturesEXT::default()
        .primitive_topology_list_restart(true);
    let extensions =
        [ext::vertex_input_dynamic_state::NAME, ext::primitive_topology_list_restart::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut input, &mut restart])?;
    let input = ext::vertex_input_dynamic_state::Device::new(gpu.instance().raw(), gpu.raw());
    let desc = GraphicsDesc {
        dynamic: &[Dynamic::VERTEX_INPUT_EXT],
        assembly: colored().assembly.primitive_restart_enable(true),
        ..colored()
    };
    let vertices = gpu.buffer_with(&[0, 1].map(|index| band(index, 0.0, [10, 20, 30, 40])))?;
    // The restart drops a triangle that has only two of its corners.
    let indices = gpu.buffer_with(&[0, 1, u32::MAX, 6, 7, 8, 9, 10, 11])?;
    let binding = vk::VertexInputBindingDescription2EXT::default().stride(32).divisor(1);
    let position = vk::VertexInputAttributeDescription2EXT::default().format(RGBA32F);
    // The colour is the vertex's blue and alpha, and then the defaults.
    let color = position.location(1).format(vk::Format::R32G32_SFLOAT).offset(24);
    let canvas = Canvas::target(&gpu, RGBA8, [SIDE; 2])?;
    canvas.paint(&gpu, &desc, &[], |rec| {
        // SAFETY: the command buffer is recording.
        unsafe { input.cmd_set_vertex_input(rec.raw(), &[binding], &[position, color]) };
        rec.vertices(&vertices, 0);
        rec.indices(&indices, 0, vk::IndexType::UINT32);
        rec.draw_indexed(0..9, 0);
    })?;
    check_2d(&canvas.pixels()?, SIDE, |x, _| if x / 4 == 1 { [30, 40, 0, 255] } else { BLANK });
    Ok(())
}
