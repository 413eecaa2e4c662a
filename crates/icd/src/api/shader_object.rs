//! Shader objects.

use std::sync::Arc;

use ash::vk;
use lacuna_device::{Device, Error, PipelineLayout, Recorder, ShaderObject};

use super::pipeline::entry_info;
use crate::abi::{Allocator, Enumeration, Handle, New, Out, Valid};
use crate::failure::Result;

fn shader_object(
    device: &Device,
    info: &Valid<vk::ShaderCreateInfoEXT>,
) -> Result<ShaderObject, Error> {
    match info.code_type {
        vk::ShaderCodeTypeEXT::BINARY => ShaderObject::from_binary(device, info.stage, info.code()),
        vk::ShaderCodeTypeEXT::SPIRV => {
            let entry =
                entry_info(info.stage, info.name(), info.specialization_info(), info.next());
            let layout = PipelineLayout::new(info.set_layouts().iter().map(Handle::optional))?;
            ShaderObject::from_spirv(device, info.code(), entry, &layout)
        }
        _ => Err(Error::Unsupported("the type of shader code")),
    }
}

/// Stops at the first failure, and leaves null from there on.
pub fn create_shaders_ext(
    device: &Handle<vk::Device>,
    infos: &[Valid<vk::ShaderCreateInfoEXT>],
    allocator: Allocator,
    out: &mut [Out<vk::ShaderEXT>],
) -> Result {
    out.fill(Out::new(vk::ShaderEXT::null()));
    infos.iter().zip(out).try_for_each(|(info, out)| {
        New::on(device, out, allocator).build(|_| Ok(Arc::new(shader_object(device, info)?)))
    })
}

pub fn get_shader_binary_data_ext(
    _: &Handle<vk::Device>,
    shader: &Handle<vk::ShaderEXT>,
    out: Enumeration<u8, usize>,
) -> vk::Result {
    // A part of a binary is of no use, so none is written.
    if out.capacity().is_some_and(|capacity| capacity < shader.binary().len()) {
        _ = out.write([]);
        return vk::Result::INCOMPLETE;
    }
    out.write(shader.binary().iter().copied())
}

pub fn cmd_bind_shaders_ext(
    recorder: &mut Recorder,
    stages: &[vk::ShaderStageFlags],
    shaders: &[Handle<vk::ShaderEXT>],
) {
    for (index, &stage) in stages.iter().enumerate() {
        lacuna_device::bind_points(stage).for_each(|point| recorder.name_pipeline(point, None));
        recorder.bind_shader(stage, shaders.get(index).and_then(Handle::optional));
    }
}
