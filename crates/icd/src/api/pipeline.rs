//! Shader modules, pipeline caches and pipelines.

use std::time::Instant;

use ash::vk::{self, TaggedStructure};
use lacuna_device::{Device, Error, Pipeline, PipelineCache, StageInfo, ensure_room_for};
use lacuna_shader::{Module, Specialization};

use super::graphics_state::graphics_state;
use crate::abi::{Allocator, Enumeration, Handle, New, Out, Owned, Valid, pointer};
use crate::failure::Result;

pub fn create_shader_module(
    _: &Handle<vk::Device>,
    info: &Valid<vk::ShaderModuleCreateInfo>,
    new: New<vk::ShaderModule>,
) -> Result {
    new.put(module(info)?)
}

fn module(info: &Valid<vk::ShaderModuleCreateInfo>) -> Result<Module> {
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

/// Makes as many of the pipelines as it can, and leaves null for the others.
fn create_pipelines<Info: TaggedStructure>(
    device: &Device,
    cache: &Handle<vk::PipelineCache>,
    infos: &[Valid<Info>],
    allocator: Allocator,
    out: &mut [Out<vk::Pipeline>],
    flags: impl Fn(&Info) -> vk::PipelineCreateFlags,
    build: impl Fn(&Valid<Info>) -> Result<Pipeline>,
) -> Result {
    out.fill(Out::new(vk::Pipeline::null()));
    let mut first_failure = Ok(());
    for (info, out) in infos.iter().zip(out) {
        let start = Instant::now();
        let keep = |pipeline: &Pipeline| _ = cache.optional().inspect(|cache| cache.add(pipeline));
        match Owned::<vk::Pipeline>::build(allocator, |_| build(info).inspect(keep)) {
            Ok(pipeline) => {
                out.write(pipeline.release_on(device));
                info.next().inspect(|feedback| give_feedback(feedback, start));
            }
            Err(failure) => {
                first_failure = first_failure.and(Err(failure));
                let stop = match info.next::<vk::PipelineCreateFlags2CreateInfoKHR>() {
                    Some(wide) => {
                        wide.flags.contains(vk::PipelineCreateFlags2KHR::EARLY_RETURN_ON_FAILURE)
                    }
                    None => flags(info).contains(vk::PipelineCreateFlags::EARLY_RETURN_ON_FAILURE),
                };
                if stop {
                    break;
                }
            }
        }
    }
    first_failure
}

fn give_feedback(info: &Valid<vk::PipelineCreationFeedbackCreateInfo>, start: Instant) {
    // SAFETY: valid usage makes both pointers writable.
    let (pipeline, stages) = unsafe {
        let count = info.pipeline_stage_creation_feedback_count;
        let stages = pointer::out_slice(info.p_pipeline_stage_creation_feedbacks, count);
        (pointer::out(info.p_pipeline_creation_feedback, "pPipelineCreationFeedback"), stages)
    };
    pipeline.write(vk::PipelineCreationFeedback {
        flags: vk::PipelineCreationFeedbackFlags::VALID,
        duration: start.elapsed().as_nanos() as u64,
    });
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
    let build = |info: &Valid<vk::ComputePipelineCreateInfo>| {
        Ok(Pipeline::compute(device, info.layout(), &stage(info.stage())?)?)
    };
    create_pipelines(device, cache, infos, allocator, out, |info| info.flags, build)
}

pub fn create_graphics_pipelines(
    device: &Handle<vk::Device>,
    cache: &Handle<vk::PipelineCache>,
    infos: &[Valid<vk::GraphicsPipelineCreateInfo>],
    allocator: Allocator,
    out: &mut [Out<vk::Pipeline>],
) -> Result {
    let build = |info: &Valid<vk::GraphicsPipelineCreateInfo>| {
        // SAFETY: only pipeline libraries ignore these members.
        let (layout, stages) = unsafe { (info.layout(), info.stages()) };
        let mut stages = stages.iter().map(stage).collect::<Result<Vec<_>>>()?;
        let flags = (info.next::<vk::PipelineCreateFlags2CreateInfoKHR>())
            .map_or(info.flags, |wide| {
                vk::PipelineCreateFlags::from_raw(wide.flags.as_raw() as u32)
            });
        if flags.contains(vk::PipelineCreateFlags::VIEW_INDEX_FROM_DEVICE_INDEX) {
            for stage in &mut stages {
                stage.module = stage.module.with_view_index_from_device_index();
            }
        }
        let dynamic = info.dynamic_state().map(|state| state.dynamic_states()).unwrap_or_default();
        Ok(Pipeline::graphics(device, layout, &stages, graphics_state(info, dynamic)?, dynamic)?)
    };
    create_pipelines(device, cache, infos, allocator, out, |info| info.flags, build)
}
