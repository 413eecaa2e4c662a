//! Shader modules, pipeline caches and pipelines.

use std::time::Instant;

use ash::vk::{self, TaggedStructure};
use ash::vk::{PipelineCreateFlags2KHR as Flags, PipelineCreationFeedbackFlags as Feedback};
use lacuna_device::{
    Device, Error, Pipeline, PipelineCache, PipelineLayout, StageInfo, ensure_room_for,
};
use lacuna_shader::limits::SUBGROUP_SIZE;
use lacuna_shader::{Module, Specialization};

use super::graphics_state::graphics_state;
use crate::abi::{Allocator, Enumeration, Handle, New, Out, Owned, Valid, pointer};
use crate::failure::{Failure, Result};

pub fn create_shader_module(
    _: &Handle<vk::Device>,
    info: &Valid<vk::ShaderModuleCreateInfo>,
    new: New<vk::ShaderModule>,
) -> Result {
    new.put(module(info)?)
}

fn module(info: &Valid<vk::ShaderModuleCreateInfo>) -> Result<Module> {
    if !info.code_size.is_multiple_of(size_of::<u32>()) {
        return Err(Error::Invalid("the size of a SPIR-V module is not a multiple of 4").into());
    }
    ensure_room_for::<u32>(info.code().len())?;
    Ok(Module::new(info.code()))
}

pub fn create_pipeline_cache(
    device: &Handle<vk::Device>,
    info: &Valid<vk::PipelineCacheCreateInfo>,
    new: New<vk::PipelineCache>,
) -> Result {
    ensure_room_for::<u8>(info.initial_data().len())?;
    new.put(PipelineCache::with_data(device, info.initial_data()))
}

pub fn get_pipeline_cache_data(
    _: &Handle<vk::Device>,
    cache: &Handle<vk::PipelineCache>,
    out: Enumeration<u8, usize>,
) -> Result<vk::Result> {
    ensure_room_for::<u8>(cache.loaded_size())?;
    let Some(capacity) = out.capacity() else {
        return Ok(out.write(std::iter::repeat_n(0, cache.measure())));
    };
    let (data, is_whole) = cache.save(capacity);
    _ = out.write(data);
    Ok(if is_whole { vk::Result::SUCCESS } else { vk::Result::INCOMPLETE })
}

pub fn merge_pipeline_caches(
    _: &Handle<vk::Device>,
    cache: &Handle<vk::PipelineCache>,
    sources: &[Handle<vk::PipelineCache>],
) {
    sources.iter().for_each(|source| cache.merge(source));
}

fn specialization(info: &Valid<vk::SpecializationInfo>) -> Result<Specialization> {
    let constant = |entry: &vk::SpecializationMapEntry| {
        let bytes =
            info.data().get(entry.offset as usize..).and_then(|rest| rest.get(..entry.size));
        let bytes =
            bytes.ok_or(Error::Invalid("a specialisation constant lies outside its data"))?;
        let bits = bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte));
        Ok((entry.constant_id, bits))
    };
    ensure_room_for::<(u32, u64)>(info.map_entries().len())?;
    Ok(Specialization(info.map_entries().iter().map(constant).collect::<Result<_>>()?))
}

fn stage<'a>(info: &'a Valid<vk::PipelineShaderStageCreateInfo>) -> Result<StageInfo<'a>> {
    let module = match (info.module().optional(), info.next()) {
        (Some(module), _) => module.clone(),
        (None, Some(inline)) => module(inline)?,
        (None, None) => return Err(Error::Invalid("a shader stage has no module").into()),
    };
    let required = info.next::<vk::PipelineShaderStageRequiredSubgroupSizeCreateInfo>();
    if required.is_some_and(|required| required.required_subgroup_size != SUBGROUP_SIZE) {
        return Err(Error::Invalid("the required subgroup size is not the device's").into());
    }
    Ok(StageInfo {
        stage: info.stage,
        module,
        name: info.name(),
        specialization: info
            .specialization_info()
            .map(specialization)
            .transpose()?
            .unwrap_or_default(),
    })
}

/// What the descriptions of all kinds of pipeline have.
trait Description {
    fn short_flags(&self) -> vk::PipelineCreateFlags;
    fn parts(&self) -> (&PipelineLayout, &[Valid<vk::PipelineShaderStageCreateInfo<'_>>]);
    fn build(&self, device: &Device, stages: &[StageInfo]) -> Result<Pipeline>;
}

impl Description for Valid<vk::ComputePipelineCreateInfo<'_>> {
    fn short_flags(&self) -> vk::PipelineCreateFlags {
        self.flags
    }

    fn parts(&self) -> (&PipelineLayout, &[Valid<vk::PipelineShaderStageCreateInfo<'_>>]) {
        (self.layout(), std::slice::from_ref(self.stage()))
    }

    fn build(&self, device: &Device, stages: &[StageInfo]) -> Result<Pipeline> {
        Ok(Pipeline::compute(device, self.layout(), &stages[0])?)
    }
}

impl Description for Valid<vk::GraphicsPipelineCreateInfo<'_>> {
    fn short_flags(&self) -> vk::PipelineCreateFlags {
        self.flags
    }

    fn parts(&self) -> (&PipelineLayout, &[Valid<vk::PipelineShaderStageCreateInfo<'_>>]) {
        // SAFETY: only pipeline libraries ignore these members.
        unsafe { (self.layout(), self.stages()) }
    }

    fn build(&self, device: &Device, stages: &[StageInfo]) -> Result<Pipeline> {
        let dynamic = self.dynamic_state().map(|state| state.dynamic_states()).unwrap_or_default();
        let state = graphics_state(self, dynamic)?;
        Ok(Pipeline::graphics(device, self.parts().0, stages, state, dynamic)?)
    }
}

/// The chained flags replace the description's own, whose bits are their first 32.
fn flags<Info: TaggedStructure>(info: &Valid<Info>) -> Flags
where
    Valid<Info>: Description,
{
    let chained = info.next::<vk::PipelineCreateFlags2CreateInfoKHR>();
    chained.map_or(Flags::from_raw(info.short_flags().as_raw().into()), |chained| chained.flags)
}

/// A pipeline, and whether `cache` knew all its shaders.
fn create_pipeline(
    device: &Device,
    cache: Option<&PipelineCache>,
    info: &impl Description,
    flags: Flags,
) -> Result<(Pipeline, bool)> {
    let (layout, stages) = info.parts();
    let mut stages = stages.iter().map(stage).collect::<Result<Vec<_>>>()?;
    if flags.contains(Flags::VIEW_INDEX_FROM_DEVICE_INDEX) {
        for stage in &mut stages {
            stage.module = stage.module.with_view_index_from_device_index();
        }
    }
    let keys: Vec<_> = cache.iter().flat_map(|_| &stages).map(|it| it.key(layout)).collect();
    let is_known = cache.is_some_and(|cache| keys.iter().all(|&key| cache.knows(key)));
    if !is_known && flags.contains(Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED) {
        return Err(Failure::plain(vk::Result::PIPELINE_COMPILE_REQUIRED));
    }
    let pipeline = info.build(device, &stages)?;
    cache.inspect(|cache| cache.add(&keys, &pipeline));
    Ok((pipeline, is_known))
}

/// Makes as many of the pipelines as it can, and leaves null for the others.
fn create_pipelines<Info: TaggedStructure>(
    device: &Device,
    cache: Option<&PipelineCache>,
    infos: &[Valid<Info>],
    allocator: Allocator,
    out: &mut [Out<vk::Pipeline>],
) -> Result
where
    Valid<Info>: Description,
{
    out.fill(Out::new(vk::Pipeline::null()));
    infos.iter().filter_map(Valid::next).for_each(|to| give_feedback(to, Default::default()));
    let mut worst: Option<Failure> = None;
    for (info, out) in infos.iter().zip(out) {
        let (start, flags, mut outcome) = (Instant::now(), flags(info), Feedback::VALID);
        let made = Owned::<vk::Pipeline>::build(allocator, |_| {
            let (pipeline, is_known) = create_pipeline(device, cache, info, flags)?;
            if is_known {
                outcome |= Feedback::APPLICATION_PIPELINE_CACHE_HIT;
            }
            Ok(pipeline)
        });
        match made {
            Ok(pipeline) => {
                out.write(pipeline.release_on(device));
                let duration = start.elapsed().as_nanos() as u64;
                let feedback = vk::PipelineCreationFeedback { flags: outcome, duration };
                info.next().inspect(|to| give_feedback(to, feedback));
            }
            Err(failure) => {
                // This code counts as a success, and must not hide an error.
                let is_error = |it: &Failure| it.code != vk::Result::PIPELINE_COMPILE_REQUIRED;
                worst = worst.filter(is_error).or(Some(failure));
                if flags.contains(Flags::EARLY_RETURN_ON_FAILURE) {
                    break;
                }
            }
        }
    }
    worst.map_or(Ok(()), Err)
}

fn give_feedback(
    info: &Valid<vk::PipelineCreationFeedbackCreateInfo>,
    feedback: vk::PipelineCreationFeedback,
) {
    // SAFETY: valid usage makes both pointers writable.
    let (pipeline, stages) = unsafe {
        let count = info.pipeline_stage_creation_feedback_count;
        let stages = pointer::out_slice(info.p_pipeline_stage_creation_feedbacks, count);
        (pointer::out(info.p_pipeline_creation_feedback, "pPipelineCreationFeedback"), stages)
    };
    pipeline.write(feedback);
    // Stages are not timed apart, which the missing `VALID` flag says.
    stages.fill(Out::new(vk::PipelineCreationFeedback::default()));
}

pub fn create_compute_pipelines(
    device: &Handle<vk::Device>,
    cache: &Handle<vk::PipelineCache>,
    infos: &[Valid<vk::ComputePipelineCreateInfo>],
    allocator: Allocator,
    out: &mut [Out<vk::Pipeline>],
) -> Result {
    create_pipelines(device, cache.optional(), infos, allocator, out)
}

pub fn create_graphics_pipelines(
    device: &Handle<vk::Device>,
    cache: &Handle<vk::PipelineCache>,
    infos: &[Valid<vk::GraphicsPipelineCreateInfo>],
    allocator: Allocator,
    out: &mut [Out<vk::Pipeline>],
) -> Result {
    create_pipelines(device, cache.optional(), infos, allocator, out)
}
