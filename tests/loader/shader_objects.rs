//! Shaders that are bound on their own, with all state dynamic.

use ash::ext::shader_object;
use ash::vk::ShaderStageFlags as Stage;

use crate::support::*;

const SIDE: u32 = 8;

struct Shaders {
    functions: shader_object::Device,
    made: Vec<vk::ShaderEXT>,
    gpu: Gpu,
}

impl Shaders {
    fn open() -> Result<Self> {
        let mut feature = vk::PhysicalDeviceShaderObjectFeaturesEXT::default().shader_object(true);
        let gpu = Gpu::unvalidated(&[shader_object::NAME], vec![&mut feature])?;
        let functions = shader_object::Device::new(gpu.instance().raw(), gpu.raw());
        Ok(Self { functions, made: Vec::new(), gpu })
    }

    fn make(
        &mut self,
        stage: Stage,
        (kind, code): (vk::ShaderCodeTypeEXT, &[u8]),
        bindings: &Bindings,
    ) -> Result<vk::ShaderEXT, vk::Result> {
        let (set, constants) = bindings.interface();
        let (sets, constants) = ([set], [constants]);
        let next = if stage == Stage::VERTEX { Stage::FRAGMENT } else { Stage::empty() };
        let info = vk::ShaderCreateInfoEXT::default()
            .stage(stage)
            .next_stage(next)
            .code_type(kind)
            .code(code)
            .name(c"main")
            .set_layouts(&sets)
            .push_constant_ranges(&constants);
        // SAFETY: `info` borrows what it points at.
        let made = unsafe { self.functions.create_shaders(&[info], None) }.map_err(|it| it.1)?[0];
        self.made.push(made);
        Ok(made)
    }

    fn translate(&mut self, stage: Stage, spirv: &[u32], set: &Bindings) -> Result<vk::ShaderEXT> {
        Ok(self.make(stage, (vk::ShaderCodeTypeEXT::SPIRV, bytemuck::cast_slice(spirv)), set)?)
    }

    fn bind(&self, rec: &Recorder<'_>, stage: Stage, shader: vk::ShaderEXT) {
        // SAFETY: the buffer is recording, and the shader outlives it.
        unsafe { self.functions.cmd_bind_shaders(rec.raw(), &[stage], &[shader]) };
    }

    /// Sets all that a pipeline would: opaque triangles, with no tests and no vertex buffer.
    fn set_state(&self, rec: &Recorder<'_>, columns: std::ops::Range<u32>) {
        let (it, commands, side) = (&self.functions, rec.raw(), SIDE as f32);
        let viewport = vk::Viewport::default().width(side).height(side).max_depth(1.0);
        let offset = vk::Offset2D::default().x(columns.start as i32);
        let extent = vk::Extent2D { width: columns.len() as u32, height: SIDE };
        for stage in [Stage::TESSELLATION_CONTROL, Stage::TESSELLATION_EVALUATION, Stage::GEOMETRY]
        {
            self.bind(rec, stage, vk::ShaderEXT::null());
        }
        // SAFETY: the buffer is recording.
        unsafe {
            it.cmd_set_viewport_with_count(commands, &[viewport]);
            it.cmd_set_scissor_with_count(commands, &[vk::Rect2D { offset, extent }]);
            it.cmd_set_vertex_input(commands, &[], &[]);
            it.cmd_set_primitive_topology(commands, vk::PrimitiveTopology::TRIANGLE_LIST);
            it.cmd_set_primitive_restart_enable(commands, false);
            it.cmd_set_rasterizer_discard_enable(commands, false);
            it.cmd_set_polygon_mode(commands, vk::PolygonMode::FILL);
            it.cmd_set_cull_mode(commands, vk::CullModeFlags::NONE);
            it.cmd_set_front_face(commands, vk::FrontFace::CLOCKWISE);
            it.cmd_set_rasterization_samples(commands, vk::SampleCountFlags::TYPE_1);
            it.cmd_set_sample_mask(commands, vk::SampleCountFlags::TYPE_1, &[1]);
            it.cmd_set_alpha_to_coverage_enable(commands, false);
            it.cmd_set_alpha_to_one_enable(commands, false);
            it.cmd_set_depth_clamp_enable(commands, false);
            it.cmd_set_depth_bias_enable(commands, false);
            it.cmd_set_depth_test_enable(commands, false);
            it.cmd_set_depth_write_enable(commands, false);
            it.cmd_set_depth_bounds_test_enable(commands, false);
            it.cmd_set_stencil_test_enable(commands, false);
            it.cmd_set_logic_op_enable(commands, false);
            it.cmd_set_color_blend_enable(commands, 0, &[vk::FALSE]);
            it.cmd_set_color_write_mask(commands, 0, &[vk::ColorComponentFlags::RGBA]);
        }
    }
}

impl Drop for Shaders {
    fn drop(&mut self) {
        for &shader in &self.made {
            // SAFETY: all work has been waited for.
            unsafe { self.functions.destroy_shader(shader, None) };
        }
    }
}

fn filling(color: &str) -> Vec<u32> {
    glsl::fragment(&format!(
        "layout(location = 0) out vec4 c; void main() {{ c = vec4({color}); }}"
    ))
}

#[test]
fn shaders_and_pipelines_take_turns_in_one_pass() -> Result<()> {
    require!(offers(&[shader_object::NAME])?);
    let mut shaders = Shaders::open()?;
    let bindings = shaders.gpu.bindings(&[])?;
    let (corners, blue) = (glsl::vertex(glsl::FULLSCREEN), filling("0, 0, 1, 1"));
    let vertex = shaders.translate(Stage::VERTEX, &corners, &bindings)?;
    let red = shaders.translate(Stage::FRAGMENT, &filling("1, 0, 0, 1"), &bindings)?;
    let green = shaders.translate(Stage::FRAGMENT, &filling("0, 1, 0, 1"), &bindings)?;
    let pipeline = shaders.gpu.graphics_pipeline(&GraphicsDesc::new(&corners, &blue), &bindings)?;
    let canvas = Canvas::target(&shaders.gpu, RGBA8, [SIDE; 2])?;
    let colors = &[Attachment::clear(&canvas.view, [0.0; 4])];
    shaders.gpu.run(|rec| {
        rec.render(Pass { colors, depth_stencil: None }, || {
            rec.bind(&pipeline, &bindings);
            rec.draw(0..3);
            shaders.bind(rec, Stage::VERTEX, vertex);
            for (fragment, columns) in [(red, 0..4), (green, 2..6)] {
                shaders.bind(rec, Stage::FRAGMENT, fragment);
                shaders.set_state(rec, columns);
                rec.draw(0..3);
            }
        });
    })?;
    check_2d(&canvas.pixels()?, SIDE, |x, _| [RED, GREEN, GREEN, BLUE][x as usize / 2]);
    Ok(())
}

#[test]
fn a_binary_gives_the_same_shader_and_a_damaged_one_is_refused() -> Result<()> {
    lacuna_only!();
    let mut shaders = Shaders::open()?;
    let holey = HoleyBuffer::filled(&shaders.gpu)?;
    let bindings = shaders.gpu.bindings(&[Binding::Storage(&holey.buffer)])?;
    let spirv = glsl::compute(
        "layout(binding = 0) buffer Words { uint words[]; }; void main() { words[1] += 5u; }",
    );
    let first = shaders.translate(Stage::COMPUTE, &spirv, &bindings)?;
    // SAFETY: the shader is alive.
    let mut binary = unsafe { shaders.functions.get_shader_binary_data(first) }?;
    let again =
        shaders.make(Stage::COMPUTE, (vk::ShaderCodeTypeEXT::BINARY, &binary), &bindings)?;
    let pipeline = shaders.gpu.compute_pipeline(&spirv, &[], &bindings)?;
    shaders.gpu.run(|rec| {
        rec.bind_resources(&pipeline, &bindings);
        for shader in [first, again] {
            shaders.bind(rec, Stage::COMPUTE, shader);
            rec.dispatch([1; 3]);
            rec.barrier();
        }
    })?;
    assert_eq!(holey.read()?[1], word(1).wrapping_add(10));

    binary[40] ^= 1;
    let damaged = shaders.make(Stage::COMPUTE, (vk::ShaderCodeTypeEXT::BINARY, &binary), &bindings);
    assert_eq!(damaged, Err(vk::Result::INCOMPATIBLE_SHADER_BINARY_EXT));
    Ok(())
}
