//! The flags that control pipeline creation, and its feedback.

use std::sync::LazyLock;

use vk::{PipelineCreateFlags as Flags, PipelineCreationFeedbackFlags as Feedback};

use crate::pipeline_caches::{cache_with, data_of};
use crate::support::*;

const FAIL: Flags = Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED;
const EARLY: Flags = Flags::EARLY_RETURN_ON_FAILURE;
const PLAIN: Flags = Flags::empty();

/// A compute shader and a vertex shader, each with a specialisation constant.
static SHADERS: LazyLock<[Vec<u32>; 2]> = LazyLock::new(|| {
    [
        glsl::compute("layout(local_size_x_id = 0) in; void main() {}"),
        glsl::vertex(
            "layout(constant_id = 0) const int X = 1; void main() { gl_Position = vec4(X); }",
        ),
    ]
});

/// What became of one pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Fate {
    Null,
    Made,
    Found,
}

#[derive(Clone, Copy, Debug)]
struct Way {
    is_graphics: bool,
    /// The flags are in `VkPipelineCreateFlags2CreateInfo`, and the others must be ignored.
    is_chained: bool,
}

/// Creates a pipeline for each constant, with its flags, in one call.
fn create(
    gpu: &Gpu,
    way: Way,
    cache: vk::PipelineCache,
    wanted: &[(u32, Flags)],
) -> Result<(vk::Result, Vec<Fate>)> {
    let code = &SHADERS[usize::from(way.is_graphics)];
    let module = gpu.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(code))?;
    let layout = gpu.create_pipeline_layout(&Default::default())?;
    let entries = [vk::SpecializationMapEntry { constant_id: 0, offset: 0, size: 4 }];
    let constants = Vec::from_iter(wanted.iter().map(|(constant, _)| {
        vk::SpecializationInfo::default().map_entries(&entries).data(bytemuck::bytes_of(constant))
    }));
    let kind = [vk::ShaderStageFlags::COMPUTE, vk::ShaderStageFlags::VERTEX];
    let stage = vk::PipelineShaderStageCreateInfo::default().module(*module).name(c"main");
    let stage = stage.stage(kind[usize::from(way.is_graphics)]);
    let stages = Vec::from_iter(constants.iter().map(|it| [stage.specialization_info(it)]));

    let stale = vk::PipelineCreationFeedback { flags: Feedback::from_raw(!0), duration: 0 };
    let mut feedback = vec![stale; wanted.len()];
    let mut chains = Vec::from_iter(feedback.iter_mut().zip(wanted).map(|(to, (_, flags))| {
        let wide = vk::PipelineCreateFlags2KHR::from_raw(flags.as_raw().into());
        let own = if way.is_chained { (FAIL | EARLY) ^ *flags } else { *flags };
        let to = vk::PipelineCreationFeedbackCreateInfo::default().pipeline_creation_feedback(to);
        (
            own,
            to,
            way.is_chained.then(|| vk::PipelineCreateFlags2CreateInfoKHR::default().flags(wide)),
        )
    }));
    macro_rules! infos {
        ($base:expr, $stages:ident => $with_stages:ident($argument:expr)) => {
            Vec::from_iter(chains.iter_mut().zip(&stages).map(|((flags, to, wide), $stages)| {
                let info =
                    $base.layout(*layout).flags(*flags).$with_stages($argument).push_next(to);
                wide.iter_mut().fold(info, |info, wide| info.push_next(wide))
            }))
        };
    }
    let (input, assembly) = Default::default();
    let assembly = vk::PipelineInputAssemblyStateCreateInfo {
        topology: vk::PrimitiveTopology::LINE_LIST,
        ..assembly
    };
    let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let raster = raster.rasterizer_discard_enable(true);
    let graphics = vk::GraphicsPipelineCreateInfo::default().rasterization_state(&raster);
    let graphics = graphics.vertex_input_state(&input).input_assembly_state(&assembly);
    let (device, compute) = (gpu.raw(), vk::ComputePipelineCreateInfo::default());
    // SAFETY: the descriptions borrow what they point at.
    let created = unsafe {
        if way.is_graphics {
            device.create_graphics_pipelines(cache, &infos!(graphics, all => stages(all)), None)
        } else {
            device.create_compute_pipelines(cache, &infos!(compute, all => stage(all[0])), None)
        }
    };
    let (pipelines, result) = created.map_or_else(|it| it, |all| (all, vk::Result::SUCCESS));
    let fate = |(&pipeline, feedback): (&vk::Pipeline, &vk::PipelineCreationFeedback)| {
        // SAFETY: the pipeline is null, or new and unused.
        unsafe { device.destroy_pipeline(pipeline, None) };
        let hit = Feedback::VALID | Feedback::APPLICATION_PIPELINE_CACHE_HIT;
        match (pipeline == vk::Pipeline::null(), feedback.flags) {
            (true, flags) if flags.is_empty() => Fate::Null,
            (false, Feedback::VALID) => Fate::Made,
            (false, flags) if flags == hit => Fate::Found,
            other => panic!("the handle and the feedback disagree: {other:?}"),
        }
    };
    Ok((result, pipelines.iter().zip(&feedback).map(fate).collect()))
}

#[test]
fn only_a_pipeline_that_the_cache_knows_needs_no_compile() -> Result<()> {
    use Fate::{Found, Made, Null};
    lacuna_only!();
    let open = || Gpu::unvalidated(&[ash::khr::maintenance5::NAME], Vec::new());
    for (is_graphics, is_chained) in [(false, false), (false, true), (true, false), (true, true)] {
        let way = Way { is_graphics, is_chained };
        let expect = |gpu: &Gpu, cache, wanted: &[(u32, Flags)], fates: &[Fate]| -> Result<()> {
            let required = vk::Result::PIPELINE_COMPILE_REQUIRED;
            let result = if fates.contains(&Null) { required } else { vk::Result::SUCCESS };
            assert_eq!(create(gpu, way, cache, wanted)?, (result, fates.into()), "{way:?}");
            Ok(())
        };
        let (gpu, other) = (open()?, open()?);
        let cache = cache_with(&gpu, &[])?;
        expect(&gpu, vk::PipelineCache::null(), &[(1, PLAIN), (1, FAIL)], &[Made, Null])?;
        expect(&gpu, *cache, &[(1, FAIL), (1, PLAIN), (1, FAIL)], &[Null, Made, Found])?;
        expect(&gpu, *cache, &[(1, EARLY), (2, FAIL | EARLY), (3, PLAIN)], &[Found, Null, Null])?;

        let loaded = cache_with(&other, &data_of(&gpu, *cache)?)?;
        expect(&other, *loaded, &[(1, FAIL), (3, FAIL)], &[Found, Null])?;
        let merged = cache_with(&other, &[])?;
        expect(&other, *merged, &[(1, FAIL)], &[Null])?;
        // SAFETY: both caches are live children of the device.
        unsafe { other.raw().merge_pipeline_caches(*merged, &[*loaded]) }?;
        expect(&other, *merged, &[(1, FAIL), (2, FAIL)], &[Found, Null])?;
    }
    Ok(())
}
