//! What a shader is translated from.

use std::ffi::CStr;

use ash::vk::{self, ShaderStageFlags as Flag};
use lacuna_jit::SourceKey;
use lacuna_spirv::{EntrySelection, Specialization, SpirvModule, Stage};
use lacuna_stage::Shader;
use lacuna_stage::limits::SUBGROUP_SIZE;

use crate::{Device, Error, PipelineLayout, Result, room};

/// Each stage that the device has. Those of graphics come first, in the order in which they run.
pub(super) const STAGES: [(Flag, Stage); 6] = [
    (Flag::VERTEX, Stage::Vertex),
    (Flag::TESSELLATION_CONTROL, Stage::TessellationControl),
    (Flag::TESSELLATION_EVALUATION, Stage::TessellationEvaluation),
    (Flag::GEOMETRY, Stage::Geometry),
    (Flag::FRAGMENT, Stage::Fragment),
    (Flag::COMPUTE, Stage::Compute),
];

/// A `VkShaderModule`, from `size` bytes of SPIR-V of which these are the whole `words`.
pub fn shader_module(words: &[u32], size: usize) -> Result<SpirvModule> {
    if size != size_of_val(words) {
        return Err(Error::Invalid("the size of a SPIR-V module is not a multiple of 4"));
    }
    room::ask_for::<u32>(words.len())?;
    Ok(SpirvModule::new(words))
}

/// Which entry point of a module is wanted, and how it is specialised.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the fields are those of VkPipelineShaderStageCreateInfo")]
pub struct EntryInfo<'a> {
    pub stage: Flag,
    pub name: &'a CStr,
    pub constants: &'a [vk::SpecializationMapEntry],
    pub constant_data: &'a [u8],
    pub required_subgroup_size: Option<u32>,
}

impl EntryInfo<'_> {
    fn specialization(&self) -> Result<Specialization> {
        let constant = |entry: &vk::SpecializationMapEntry| -> Result<_> {
            let rest = self.constant_data.get(entry.offset as usize..);
            let bytes = rest.and_then(|rest| rest.get(..entry.size));
            let bytes =
                bytes.ok_or(Error::Invalid("a specialisation constant lies outside its data"))?;
            let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
            Ok((entry.constant_id, bits))
        };
        let constants = room::try_gather(self.constants.iter().map(constant))?;
        Ok(Specialization(constants.into_iter().collect()))
    }
}

/// One shader of a new pipeline.
#[expect(missing_docs, reason = "the names say it")]
pub struct StageInfo<'a> {
    pub module: SpirvModule,
    pub entry: EntryInfo<'a>,
}

/// All that makes a shader, but for the layout of its descriptors.
#[derive(Hash)]
pub(super) struct StageSource {
    pub stage: Flag,
    pub module: SpirvModule,
    pub name: String,
    pub specialization: Specialization,
}

impl StageSource {
    pub fn new(StageInfo { module, entry }: StageInfo) -> Result<Self> {
        if entry.required_subgroup_size.is_some_and(|size| size != SUBGROUP_SIZE) {
            return Err(Error::Invalid("the required subgroup size is not the device's"));
        }
        let name = entry.name.to_string_lossy().into();
        Ok(Self { stage: entry.stage, module, name, specialization: entry.specialization()? })
    }

    /// What a pipeline cache knows the shader by.
    pub fn key(&self, layout: &PipelineLayout) -> SourceKey {
        SourceKey::of(&(self, &layout.for_shaders))
    }

    pub fn translate(&self, device: &Device, layout: &PipelineLayout) -> Result<Shader> {
        let Self { stage, module, name, specialization } = self;
        let known = STAGES.into_iter().find(|(flag, _)| flag == stage);
        let (_, stage) =
            known.ok_or(Error::Unsupported("a task, mesh or other stage outside core graphics"))?;
        let entry = EntrySelection {
            stage,
            name,
            specialization,
            layout: &layout.for_shaders,
            instrumentation: device.engine().linker().instrumentation(),
        };
        Ok(Shader::cached(device.engine().linker().compiler().cache(), module, entry)?)
    }
}
