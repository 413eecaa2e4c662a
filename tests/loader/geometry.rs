//! Geometry shaders, layered rendering and transform feedback.

use ash::ext;

use crate::support::*;

const NUMBERED: &str = "
    layout(location = 0) out int number;
    void main() { number = gl_VertexIndex; gl_PointSize = 1.0; }";
const STORE_VALUE: &str = "
    layout(location = 0) flat in uint value;
    layout(location = 0) out uint result;
    void main() { result = value; }";

#[test]
fn a_geometry_shader_emits_a_varying_number_of_strips() -> Result<()> {
    let geometry = glsl::geometry(
        "layout(points) in;
        layout(triangle_strip, max_vertices = 32) out;
        layout(location = 0) in int number[];
        layout(location = 0) flat out uint value;
        void main() {
            for (int row = 0; row < number[0]; row++) {
                for (int corner = 0; corner < 4; corner++) {
                    vec2 cell = vec2(number[0] + (corner & 1), row + (corner >> 1));
                    gl_Position = vec4(cell / 4.0 - 1.0, 0.0, 1.0);
                    value = 10 * gl_PrimitiveIDIn + row;
                    EmitVertex();
                }
                EndPrimitive();
            }
        }",
    );
    let (vertex, fragment) = (glsl::vertex(NUMBERED), glsl::fragment(STORE_VALUE));
    let desc = GraphicsDesc {
        geometry: Some(&geometry),
        assembly: colored_as(vk::PrimitiveTopology::POINT_LIST).assembly,
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let gpu = Gpu::new()?;
    let canvas = Canvas::target(&gpu, R32UI, [80; 2])?;
    canvas.paint(&gpu, &desc, &[], |rec| rec.draw(0..8))?;
    check_2d(
        &canvas.read::<u32>()?,
        80,
        |x, y| if y / 10 < x / 10 { x / 10 * 10 + y / 10 } else { 0 },
    );
    Ok(())
}

#[test]
fn invocations_choose_the_layers_of_a_sparse_target() -> Result<()> {
    let geometry = glsl::geometry(
        "layout(triangles, invocations = 3) in;
        layout(triangle_strip, max_vertices = 3) out;
        layout(location = 0) flat out uint value;
        void main() {
            for (int corner = 0; corner < 3; corner++) {
                gl_Position = gl_in[corner].gl_Position;
                gl_Layer = 3 - gl_InvocationID;
                value = 7 + gl_InvocationID;
                EmitVertex();
            }
        }",
    );
    let (vertex, fragment) = (glsl::vertex(glsl::FULLSCREEN), glsl::fragment(STORE_VALUE));
    let desc = GraphicsDesc { geometry: Some(&geometry), ..GraphicsDesc::new(&vertex, &fragment) };
    let gpu = Gpu::new()?;
    let (canvas, board) =
        Checkerboard::canvas(&gpu, ImageDesc::d2(R32UI, [256; 2]).layers(4).attachment())?;
    canvas.paint(&gpu, &desc, &[], |rec| rec.draw(0..3))?;
    check_2d(&canvas.read::<u32>()?, 256, |x, row| {
        let layer = row / 256;
        if_resident(board.has_3d([x, row % 256, 0], layer), [0, 9, 8, 7][layer as usize])
    });
    Ok(())
}

#[test]
fn transform_feedback_streams_across_the_holes_of_a_sparse_buffer() -> Result<()> {
    let mut feature =
        vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default().transform_feedback(true);
    let gpu = Gpu::with(&[ext::transform_feedback::NAME], vec![&mut feature])?;
    let info = gpu.buffer_info(HoleyBuffer::WORDS as u64 * 4);
    let info = (info.usage(info.usage | vk::BufferUsageFlags::TRANSFORM_FEEDBACK_BUFFER_EXT))
        .flags(vk::BufferCreateFlags::SPARSE_BINDING | vk::BufferCreateFlags::SPARSE_RESIDENCY);
    let captured = HoleyBuffer::from(&gpu, gpu.unbound_buffer(&info)?)?;

    // Records of three words straddle the page boundaries.
    let vertex = glsl::vertex(
        "layout(location = 0, xfb_buffer = 0, xfb_offset = 0, xfb_stride = 12) out uvec3 record;
        void main() { record = uvec3(1, 2, 3) + 3 * gl_VertexIndex; gl_PointSize = 1.0; }",
    );
    let fragment = glsl::fragment("void main() {}");
    let desc = GraphicsDesc {
        assembly: colored_as(vk::PrimitiveTopology::POINT_LIST).assembly,
        raster: colored().raster.rasterizer_discard_enable(true),
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let functions = ext::transform_feedback::Device::new(gpu.instance().raw(), gpu.raw());
    let functions = functions.fp();
    Canvas::target(&gpu, RGBA8, [4; 2])?.paint(&gpu, &desc, &[], |rec| {
        let (commands, buffer, none) = (rec.raw(), captured.buffer.raw(), std::ptr::null());
        // SAFETY: the command buffer is recording, and each array has its one element.
        unsafe {
            (functions.cmd_bind_transform_feedback_buffers_ext)(
                commands, 0, 1, &buffer, &0, &info.size,
            );
            (functions.cmd_begin_transform_feedback_ext)(commands, 0, 0, none, std::ptr::null());
        }
        // The last hundred do not fit, and must be dropped.
        rec.draw(0..HoleyBuffer::WORDS as u32 / 3 + 100);
        // SAFETY: the command buffer is recording.
        unsafe {
            (functions.cmd_end_transform_feedback_ext)(commands, 0, 0, none, std::ptr::null())
        };
    })?;
    check(&captured.read()?, |index| HoleyBuffer::expect(index, index as u32 + 1));
    Ok(())
}

#[test]
fn an_output_that_is_never_written_still_advances_transform_feedback() -> Result<()> {
    let mut feature =
        vk::PhysicalDeviceTransformFeedbackFeaturesEXT::default().transform_feedback(true);
    let gpu = Gpu::with(&[ext::transform_feedback::NAME], vec![&mut feature])?;
    let usage = vk::BufferUsageFlags::TRANSFORM_FEEDBACK_BUFFER_EXT
        | vk::BufferUsageFlags::TRANSFORM_FEEDBACK_COUNTER_BUFFER_EXT;
    let buffer = gpu.unbound_buffer(&transfer_buffer_info(256).usage(usage))?;
    let memory = gpu.memory(buffer.requirements(), Memory::HOST)?;
    // SAFETY: the buffer is unbound, and the memory was made for it.
    unsafe { gpu.raw().bind_buffer_memory(buffer.raw(), memory.raw(), 0)? };
    let vertex = glsl::vertex(
        "layout(location = 0, xfb_buffer = 0, xfb_offset = 0, xfb_stride = 12) out uvec3 record;
        void main() { gl_PointSize = 1.0; }",
    );
    let fragment = glsl::fragment("void main() {}");
    let desc = GraphicsDesc {
        assembly: colored_as(vk::PrimitiveTopology::POINT_LIST).assembly,
        raster: colored().raster.rasterizer_discard_enable(true),
        ..GraphicsDesc::new(&vertex, &fragment)
    };
    let functions = ext::transform_feedback::Device::new(gpu.instance().raw(), gpu.raw());
    let (functions, none) = (functions.fp(), std::ptr::null());
    // SAFETY: the command buffer is recording, and each array has its one element.
    Canvas::target(&gpu, RGBA8, [4; 2])?.paint(&gpu, &desc, &[], |rec| unsafe {
        (functions.cmd_bind_transform_feedback_buffers_ext)(
            rec.raw(),
            0,
            1,
            &buffer.raw(),
            &16,
            &64,
        );
        (functions.cmd_begin_transform_feedback_ext)(rec.raw(), 0, 0, none, std::ptr::null());
        rec.draw(0..9);
        (functions.cmd_end_transform_feedback_ext)(rec.raw(), 0, 1, &buffer.raw(), &0);
    })?;
    // Five records fit.
    assert_eq!(memory.read::<u32>(0, 1), [60]);
    Ok(())
}
