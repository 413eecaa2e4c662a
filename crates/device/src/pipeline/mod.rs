//! Pipelines, pipeline libraries and shader objects.
//!
//! All three are made of shaders, each translated once, when it is given. A graphics pipeline is always
//! linked from four parts, whether they came in one description or from libraries. Shader objects are
//! joined by the same [`link`], at the first draw after one is bound.

mod binary;
mod cache;
mod dynamic;
mod fixed_function;
#[expect(unsafe_code, reason = "knows which members Vulkan ignores")]
mod graphics;
mod members;
mod shader_object;
mod source;

use std::sync::Arc;

use ash::vk::PipelineCreateFlags2KHR as Flags;
use lacuna_engine::{
    ComputePipeline, Engine, GraphicsPipeline, GraphicsShaders, StateChange, TessellationShaders,
};
use lacuna_jit::SourceKey;
use lacuna_spirv::Stage;
use lacuna_stage::Shader;

pub(crate) use self::binary::{BINARY_UUID, BINARY_VERSION};
pub use self::cache::PipelineCache;
pub use self::fixed_function::VertexLayout;
pub(crate) use self::fixed_function::{blend_equation, samples};
pub use self::graphics::GraphicsInfo;
use self::graphics::GraphicsParts;
pub use self::members::{
    AttachmentFormats, GraphicsMembers, RasterizationInfo, TessellationInfo, ViewportInfo,
};
pub(crate) use self::shader_object::BoundShaders;
pub use self::shader_object::ShaderObject;
use self::source::StageSource;
pub use self::source::{EntryInfo, StageInfo, shader_module};
use crate::{Device, Error, PipelineLayout, Result, try_gather};

/// A `VkPipeline`.
pub struct Pipeline {
    pub(crate) executable: Executable,
    was_cached: bool,
}

pub(crate) enum Executable {
    Graphics(Arc<GraphicsPipeline>),
    Compute(Arc<ComputePipeline>),
    Library(GraphicsParts),
}

/// What the making of every kind of pipeline takes.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub struct PipelineRequest<'a> {
    pub device: &'a Device,
    pub cache: Option<&'a PipelineCache>,
    pub flags: Flags,
}

/// The shaders that a description gives, as against those of its libraries.
#[derive(Default)]
struct NewShaders {
    shaders: Vec<Shader>,
    /// Empty without a cache.
    keys: Vec<SourceKey>,
    were_cached: bool,
}

impl PipelineRequest<'_> {
    fn translate(&self, stages: Vec<StageInfo>, layout: &PipelineLayout) -> Result<NewShaders> {
        let mut sources = try_gather(stages.into_iter().map(StageSource::new))?;
        if self.flags.contains(Flags::VIEW_INDEX_FROM_DEVICE_INDEX) {
            for source in &mut sources {
                source.module = source.module.with_view_index_from_device_index();
            }
        }
        let keys: Vec<_> =
            self.cache.iter().flat_map(|_| &sources).map(|it| it.key(layout)).collect();
        let were_cached = self.cache.is_some_and(|cache| keys.iter().all(|&key| cache.knows(key)));
        if !were_cached && self.flags.contains(Flags::FAIL_ON_PIPELINE_COMPILE_REQUIRED) {
            return Err(Error::CompileRequired);
        }
        let shaders =
            try_gather(sources.iter().map(|source| source.translate(self.device, layout)))?;
        Ok(NewShaders { shaders, keys, were_cached })
    }

    fn finish(&self, executable: Executable, new: &NewShaders) -> Pipeline {
        self.cache.inspect(|cache| cache.add(&new.keys, &executable));
        Pipeline { executable, was_cached: new.were_cached }
    }
}

impl Pipeline {
    /// A compute pipeline.
    pub fn compute(
        request: PipelineRequest,
        layout: &PipelineLayout,
        stage: StageInfo,
    ) -> Result<Self> {
        let mut new = request.translate(vec![stage], layout)?;
        let shader = new.shaders.pop().filter(|shader| shader.stage() == Stage::Compute);
        let shader = shader.ok_or(Error::Invalid("a compute pipeline has no compute shader"))?;
        let pipeline = ComputePipeline::new(request.device.engine().linker(), shader)?;
        Ok(request.finish(Executable::Compute(pipeline), &new))
    }

    /// Whether the application's cache knew all the shaders that it was given.
    pub fn was_cached(&self) -> bool {
        self.was_cached
    }
}

/// Joins shaders with the state that binding them sets. It translates nothing.
fn link<'a>(
    engine: &Engine,
    shaders: impl Iterator<Item = &'a Shader> + Clone,
    state: Vec<StateChange>,
) -> Result<Arc<GraphicsPipeline>> {
    let of = |stage| shaders.clone().find(|shader| shader.stage() == stage).cloned();
    let tessellation = match (of(Stage::TessellationControl), of(Stage::TessellationEvaluation)) {
        (Some(control), Some(evaluation)) => Some(TessellationShaders::new(control, evaluation)),
        (None, None) => None,
        _ => return Err(Error::Invalid("there is only one of the tessellation shaders")),
    };
    let shaders = GraphicsShaders {
        vertex: of(Stage::Vertex).ok_or(Error::Invalid("there is no vertex shader"))?,
        tessellation,
        geometry: of(Stage::Geometry),
        fragment: of(Stage::Fragment),
    };
    Ok(GraphicsPipeline::new(engine.linker(), shaders, state)?)
}
