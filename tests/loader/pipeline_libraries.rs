//! Graphics pipelines that are linked from libraries.

use ash::vk::GraphicsPipelineLibraryFlagsEXT as Parts;

use crate::support::*;

const SIDE: u32 = 16;
const EXTENSIONS: [&std::ffi::CStr; 2] =
    [ash::khr::pipeline_library::NAME, ash::ext::graphics_pipeline_library::NAME];
const PARTS: [Parts; 4] = [
    Parts::VERTEX_INPUT_INTERFACE,
    Parts::PRE_RASTERIZATION_SHADERS,
    Parts::FRAGMENT_SHADER,
    Parts::FRAGMENT_OUTPUT_INTERFACE,
];

fn open() -> Result<Gpu> {
    let mut feature = vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT::default()
        .graphics_pipeline_library(true);
    Gpu::unvalidated(&EXTENSIONS, vec![&mut feature])
}

fn paint(gpu: &Gpu, pipeline: &Pipeline, bindings: &Bindings) -> Result<Vec<[u8; 4]>> {
    let canvas = Canvas::target(gpu, RGBA8, [SIDE; 2])?;
    let vertices = gpu.buffer_with(&rectangle(SIDE, [0, 0, SIDE, SIDE / 2], 0.5, RED))?;
    let colors = &[Attachment::clear(&canvas.view, [0.0; 4])];
    gpu.run(|rec| {
        rec.render(Pass { colors, depth_stencil: None }, || {
            rec.bind(pipeline, bindings);
            draw_all(rec, &vertices);
        });
    })?;
    canvas.pixels()
}

fn upper_half(color: [u8; 4]) -> impl Fn(u32, u32) -> [u8; 4] {
    move |_, y| if y < SIDE / 2 { color } else { BLANK }
}

#[test]
fn each_split_into_two_libraries_draws_after_both_are_destroyed() -> Result<()> {
    require!(offers(&EXTENSIONS)?);
    let gpu = open()?;
    let bindings = gpu.bindings(&[])?;
    for bits in 1..15 {
        let [first, second] = [bits, 15 - bits]
            .map(|bits| gpu.graphics_library(&colored(), &bindings, Parts::from_raw(bits)));
        let pipeline = gpu.link_libraries(&[&first?, &second?], &bindings)?;
        check_2d(&paint(&gpu, &pipeline, &bindings)?, SIDE, upper_half(RED));
    }
    Ok(())
}

#[test]
fn a_library_serves_with_other_neighbours_and_other_state() -> Result<()> {
    require!(offers(&EXTENSIONS)?);
    let gpu = open()?;
    let holey = HoleyBuffer::filled(&gpu)?;
    let bindings = gpu.bindings(&[Binding::Storage(&holey.buffer)])?;
    let library =
        |desc: &GraphicsDesc<'_>, part: usize| gpu.graphics_library(desc, &bindings, PARTS[part]);
    let [input, vertex, plain, output] = [0, 1, 2, 3].map(|part| library(&colored(), part));
    let (input, vertex, plain, output) = (input?, vertex?, plain?, output?);

    let fragment = &glsl::fragment(
        "layout(binding = 0) readonly buffer Words { uint words[]; };
        layout(location = 0) out vec4 result;
        void main() { result = unpackUnorm4x8(words[3]); }",
    );
    let sparse = library(&GraphicsDesc { fragment, ..colored() }, 2)?;
    let blend = colored().blend.color_write_mask(vk::ColorComponentFlags::R);
    let masked = library(&GraphicsDesc { blend, ..colored() }, 3)?;
    let from_buffer = word(3).to_le_bytes();
    for (shader, output, color) in [
        (&plain, &output, RED),
        (&sparse, &output, from_buffer),
        (&sparse, &masked, [from_buffer[0], 0, 0, 0]),
    ] {
        let pipeline = gpu.link_libraries(&[&input, &vertex, shader, output], &bindings)?;
        check_2d(&paint(&gpu, &pipeline, &bindings)?, SIDE, upper_half(color));
    }
    Ok(())
}

#[test]
fn a_pipeline_without_its_vertex_shader_is_refused() -> Result<()> {
    lacuna_only!();
    let gpu = open()?;
    let bindings = gpu.bindings(&[])?;
    let rest = gpu.graphics_library(&colored(), &bindings, PARTS[0] | PARTS[2] | PARTS[3])?;
    assert!(code(gpu.link_libraries(&[&rest], &bindings)).is_some());
    Ok(())
}
