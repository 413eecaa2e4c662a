//! Shader modules, pipeline caches and pipelines.

use std::ffi::CStr;
use std::time::Instant;

use ash::vk::{self, TaggedStructure};
use ash::vk::{PipelineCreateFlags2KHR as Flags, PipelineCreationFeedbackFlags as Feedback};
use lacuna_device::{
    EntryInfo, Error, GraphicsInfo, Pipeline, PipelineCache, PipelineRequest, SpirvModule,
    StageInfo, gather, shader_module,
};

use crate::abi::{Allocator, Enumeration, Handle, New, Out, Valid, pointer};
use crate::failure::{Failure, Result};

pub fn create_shader_module(
    _: &Handle<vk::Device>,
    info: &Valid<vk::ShaderModuleCreateInfo>,
    new: New<vk::ShaderModule>,
) -> Result {
    new.build(|_| Ok(module(info)?))
}

fn module(info: &Valid<vk::ShaderModuleCreateInfo>) -> Result<SpirvModule, Error> {
    shader_module(info.code(), info.code_size)
}

pub fn create_pipeline_cache(
    device: &Handle<vk::Device>,
    info: &Valid<vk::PipelineCacheCreateInfo>,
    new: New<vk::PipelineCache>,
) -> Result {
    // SAFETY: valid usage makes the data what `vkGetPipelineCacheData` once gave.
    new.build(|_| Ok(unsafe { PipelineCache::new(device, info.initial_data()) }?))
}

pub fn get_pipeline_cache_data(
    _: &Handle<vk::Device>,
    cache: &Handle<vk::PipelineCache>,
    out: Enumeration<u8, usize>,
) -> Result<vk::Result> {
    let Some(capacity) = out.capacity() else {
        return Ok(out.write(std::iter::repeat_n(0, cache.measure()?)));
    };
    let (data, is_whole) = cache.save(capacity)?;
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

pub(super) fn entry_info<'a>(
    stage: vk::ShaderStageFlags,
    name: &'a CStr,
    specialization: Option<&'a Valid<vk::SpecializationInfo>>,
    required: Option<&Valid<vk::PipelineShaderStageRequiredSubgroupSizeCreateInfo>>,
) -> EntryInfo<'a> {
    let (constants, constant_data) =
        specialization.map(|info| (info.map_entries(), info.data())).unwrap_or_default();
    let required_subgroup_size = required.map(|required| required.required_subgroup_size);
    EntryInfo { stage, name, constants, constant_data, required_subgroup_size }
}

pub(super) fn stage_info<'a>(
    info: &'a Valid<vk::PipelineShaderStageCreateInfo>,
) -> Result<StageInfo<'a>, Error> {
    let module = match (info.module().optional(), info.next()) {
        (Some(module), _) => module.clone(),
        (None, Some(inline)) => module(inline)?,
        (None, None) => return Err(Error::Invalid("a shader stage has no module")),
    };
    let entry = entry_info(info.stage, info.name(), info.specialization_info(), info.next());
    Ok(StageInfo { module, entry })
}

/// What the descriptions of all kinds of pipeline have.
trait Description {
    fn short_flags(&self) -> vk::PipelineCreateFlags;
    fn build(&self, request: PipelineRequest) -> Result<Pipeline, Error>;
}

impl Description for Valid<vk::ComputePipelineCreateInfo<'_>> {
    fn short_flags(&self) -> vk::PipelineCreateFlags {
        self.flags
    }

    fn build(&self, request: PipelineRequest) -> Result<Pipeline, Error> {
        Pipeline::compute(request, self.layout(), stage_info(self.stage())?)
    }
}

impl Description for Valid<vk::GraphicsPipelineCreateInfo<'_>> {
    fn short_flags(&self) -> vk::PipelineCreateFlags {
        self.flags
    }

    fn build(&self, request: PipelineRequest) -> Result<Pipeline, Error> {
        let linked = self.next::<vk::PipelineLibraryCreateInfoKHR>();
        let libraries = linked.map(|linked| linked.libraries()).unwrap_or_default();
        let info = GraphicsInfo {
            subsets: self.next::<vk::GraphicsPipelineLibraryCreateInfoEXT>().map(|it| it.flags),
            libraries: &gather(libraries.iter().map(|library| &**library))?,
            dynamic: self.dynamic_state().map(|state| state.dynamic_states()).unwrap_or_default(),
            members: self,
        };
        Pipeline::graphics(request, &info)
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

/// Makes as many of the pipelines as it can, and leaves null for the others.
fn create_pipelines<Info: TaggedStructure>(
    device: &Handle<vk::Device>,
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
        let made = New::on(device, out, allocator).build(|_| {
            let pipeline = info.build(PipelineRequest { device, cache, flags })?;
            if pipeline.was_cached() {
                outcome |= Feedback::APPLICATION_PIPELINE_CACHE_HIT;
            }
            Ok(pipeline)
        });
        match made {
            Ok(()) => {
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
