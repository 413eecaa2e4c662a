//! Runs any shader of any stage on real resources. The SPIR-V fuzzer includes this file too.

use std::ffi::CStr;

use lacuna_client::*;

/// The extensions of each stage's source files, in the order of their execution models.
pub const STAGES: [&str; 6] = ["vert", "tesc", "tese", "geom", "frag", "comp"];
/// The bindings of the one set.
pub const BINDINGS: usize = 8;

const SIDE: u32 = 8;
const COLOR: vk::Format = vk::Format::R8G8B8A8_UNORM;
const DEPTH: vk::Format = vk::Format::D32_SFLOAT;

/// What the stages around the shader do, for each of [`STAGES`] that needs it.
const NEIGHBOURS: [(&str, &str); 4] = [
    (
        "vert",
        "layout(location = 0) out vec4 data[4];
        void main() {
            gl_Position = vec4(gl_VertexIndex & 1, gl_VertexIndex >> 1, 0.6, 0.5) * 4 - 1;
            data = vec4[](gl_Position, -gl_Position, gl_Position.yxwz, vec4(2));
        }",
    ),
    (
        "tesc",
        "layout(vertices = 3) out;
        void main() { gl_TessLevelOuter = float[](2, 3, 2, 3); gl_TessLevelInner = float[](3, 2); }",
    ),
    ("tese", "layout(triangles) in; void main() { gl_Position = vec4(gl_TessCoord, 1); }"),
    (
        "frag",
        "layout(location = 0) in vec4 data; layout(location = 0) out vec4 color;
        void main() { color = data; }",
    ),
];

/// What a binding holds.
#[derive(Clone, Copy)]
pub enum Resource {
    Buffer,
    /// One of several kinds of image, by any number.
    Image(usize),
}

/// What became of a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Refused,
    Ran,
    /// It was endless, or misused a resource, and the driver said so.
    Stopped,
}

/// A device with something for each binding.
struct Resources {
    device: Device,
    buffer: Buffer,
    sampler: Owned<vk::Sampler>,
    texels: Owned<vk::BufferView>,
    /// The last two are the attachments.
    images: Vec<(View, Image)>,
}

pub struct Rig {
    neighbours: [Vec<u32>; 4],
    resources: Resources,
}

impl Rig {
    /// `compile` takes a stage and its GLSL, less the `#version` line.
    pub fn new(instance: &Instance, compile: impl Fn(&str, &str) -> Vec<u32>) -> Result<Self> {
        let neighbours = NEIGHBOURS.map(|(stage, source)| compile(stage, source));
        Ok(Self { neighbours, resources: Resources::new(instance)? })
    }

    /// Runs `spirv` as the stage with the extension `stage`. Panics if the driver blames itself.
    pub fn run(
        &mut self,
        stage: &str,
        spirv: &[u32],
        set: [Resource; BINDINGS],
    ) -> Result<Outcome> {
        let Resources { device, buffer, images, .. } = &self.resources;
        let bindings = device.bindings(&set.map(|resource| self.resources.binding(resource)))?;
        let pipeline = match stage {
            "comp" => device.compute_pipeline(spirv, &[], &bindings),
            _ => device.graphics_pipeline(&self.describe(stage, spirv), &bindings),
        };
        let Ok(pipeline) = pipeline else { return Ok(Outcome::Refused) };
        // Small integers, and ordinary floats.
        let word = |at: u32| if at % 8 < 4 { at % 5 } else { (at as f32 / 64.0).to_bits() };
        buffer.write(0, &Vec::from_iter((0..buffer.size() as u32 / 4).map(word)));
        let ran = device.run(|rec| {
            let bind = || {
                rec.bind(&pipeline, &bindings);
                rec.push(&bindings, &[buffer.address(), 1, 2, 3]);
            };
            if stage == "comp" {
                bind();
                return rec.dispatch([2, 1, 1]);
            }
            let colors = &[Attachment::clear(&images[images.len() - 2].0, [0.0; 4])];
            let depth_stencil = Some(Attachment::clear_depth(&images[images.len() - 1].0, 1.0, 0));
            rec.render(Pass { colors, depth_stencil }, || {
                bind();
                rec.vertices(buffer, 0);
                rec.draw(0..3);
            });
        });
        if ran.as_ref().err().and_then(Error::code) != Some(vk::Result::ERROR_DEVICE_LOST) {
            return ran.map(|()| Outcome::Ran);
        }
        self.resources.assert_the_shader_is_blamed();
        self.resources = Resources::new(&device.instance().clone())?;
        Ok(Outcome::Stopped)
    }

    fn describe<'a>(&'a self, stage: &str, spirv: &'a [u32]) -> GraphicsDesc<'a> {
        let [vertex, control, evaluation, fragment] = std::array::from_fn(|index| {
            if NEIGHBOURS[index].0 == stage { spirv } else { &self.neighbours[index] }
        });
        let mut desc = GraphicsDesc {
            geometry: (stage == "geom").then_some(spirv),
            stride: 64,
            attributes: &[(vk::Format::R32G32B32A32_SFLOAT, 16); 4],
            depth_stencil: depth_test(vk::CompareOp::LESS),
            depth_format: DEPTH,
            blend: alpha_blend(),
            ..GraphicsDesc::new(vertex, fragment)
        };
        if matches!(stage, "tesc" | "tese") {
            let origin = vk::TessellationDomainOrigin::UPPER_LEFT;
            desc.tessellation =
                Some(TessellationDesc { control, evaluation, patch_size: 3, origin });
            desc.assembly.topology = vk::PrimitiveTopology::PATCH_LIST;
        }
        desc
    }
}

impl Resources {
    fn new(instance: &Instance) -> Result<Self> {
        let extensions = &[ash::ext::device_fault::NAME];
        let device = Device::new(instance, DeviceOptions { extensions, chain: Vec::new() })?;
        let (flat, counters) = (ImageDesc::d2(COLOR, [SIDE; 2]), vk::Format::R32_UINT);
        let cubes = flat.layers(12).flags(vk::ImageCreateFlags::CUBE_COMPATIBLE);
        let descs = [
            flat.all_levels().sampled(),
            cubes.all_levels().sampled(),
            ImageDesc::d2(DEPTH, [SIDE, 3]).sampled(),
            ImageDesc::d2(counters, [SIDE; 2]).samples(vk::SampleCountFlags::TYPE_4).storage(),
            ImageDesc::d3(COLOR, [5, 3, 2]).storage(),
            flat.attachment(),
            ImageDesc::d2(DEPTH, [SIDE; 2]).attachment(),
        ];
        let image = |desc: ImageDesc| {
            let image = device.image(desc)?;
            let mut info = image.view_info();
            if desc.info().array_layers > 1 {
                info.view_type = vk::ImageViewType::CUBE_ARRAY;
            }
            Ok((image.view_from(&info)?, image))
        };
        let images = descs.into_iter().map(image).collect::<Result<_>>()?;
        let buffer = device.buffer_with(&[0_u32; 256])?;
        let sampler = sampler_info(vk::Filter::LINEAR, vk::SamplerAddressMode::REPEAT);
        let (sampler, texels) = (device.create_sampler(&sampler)?, buffer.view(counters)?);
        Ok(Self { device, buffer, sampler, texels, images })
    }

    fn binding(&self, resource: Resource) -> Binding<'_> {
        let Resource::Image(kind) = resource else { return Binding::Storage(&self.buffer) };
        match kind % 6 {
            kind @ 0..3 => Binding::Sampled(&self.images[kind].0, *self.sampler),
            kind @ 3..5 => Binding::StorageImage(&self.images[kind].0),
            _ => Binding::UniformTexels(*self.texels),
        }
    }

    fn assert_the_shader_is_blamed(&self) {
        let device = self.device.raw();
        let calls = ash::ext::device_fault::Device::new(self.device.instance().raw(), device);
        let (mut counts, mut info) = Default::default();
        let get = calls.fp().get_device_fault_info_ext;
        // SAFETY: the device is lost, and the counts ask for no array.
        let result = unsafe { get(device.handle(), &raw mut counts, &raw mut info) };
        let cause = info.description_as_c_str().map(CStr::to_string_lossy).unwrap_or_default();
        // Only the checker's faults have an address, which there was no room for.
        let is_fault = result == vk::Result::INCOMPLETE;
        let causes = ["LACUNA_SHADER_TIMEOUT", "does not fit the view", "too little memory"];
        assert!(is_fault || causes.iter().any(|words| cause.contains(words)), "{cause}");
    }
}
