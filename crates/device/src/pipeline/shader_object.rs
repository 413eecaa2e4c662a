//! Shader objects, and the sets of them that draws use.

use std::collections::HashMap;
use std::sync::{Arc, Weak};

use ash::vk;
use lacuna_engine::{ComputePipeline, Engine, GraphicsPipeline, StateChange};
use lacuna_spirv::Stage;
use lacuna_stage::Shader;
use parking_lot::Mutex;

use super::source::{STAGES, StageSource};
use super::{EntryInfo, StageInfo, binary, link, shader_module};
use crate::{Device, Error, PipelineLayout, Result, room};

const GRAPHICS_STAGES: usize = STAGES.len() - 1;

/// A `VkShaderEXT`. One that was created linked is no different.
pub struct ShaderObject {
    stage: vk::ShaderStageFlags,
    code: ObjectCode,
    binary: Vec<u8>,
}

enum ObjectCode {
    Compute(Arc<ComputePipeline>),
    Graphics {
        shader: Box<Shader>,
        engine: Arc<Engine>,
        /// A vertex shader keeps the sets that it has been drawn with, by the addresses of their objects.
        sets: Mutex<HashMap<[usize; GRAPHICS_STAGES], LinkedSet>>,
    },
}

struct LinkedSet {
    /// While these are held, no new object can have one of their addresses.
    objects: Vec<Weak<ShaderObject>>,
    pipeline: Arc<GraphicsPipeline>,
}

impl ShaderObject {
    /// Translates an entry point of the SPIR-V in `code`.
    pub fn from_spirv(
        device: &Device,
        code: &[u8],
        entry: EntryInfo,
        layout: &PipelineLayout,
    ) -> Result<Self> {
        let words = bytemuck::try_cast_slice(code)
            .map_err(|_| Error::Invalid("the address or size of SPIR-V is not a multiple of 4"))?;
        let source =
            StageSource::new(StageInfo { module: shader_module(words, code.len())?, entry })?;
        Self::new(device, &source, layout, binary::encode(&source, layout, words)?)
    }

    /// Takes what [`Self::binary`] gave. Anything else is [`Error::IncompatibleBinary`].
    pub fn from_binary(device: &Device, stage: vk::ShaderStageFlags, code: &[u8]) -> Result<Self> {
        let (source, layout) = binary::decode(code)?;
        if source.stage != stage {
            return Err(Error::IncompatibleBinary);
        }
        Self::new(device, &source, &layout, room::gather(code.iter().copied())?)
    }

    fn new(
        device: &Device,
        source: &StageSource,
        layout: &PipelineLayout,
        binary: Vec<u8>,
    ) -> Result<Self> {
        let (shader, engine) = (source.translate(device, layout)?, device.engine());
        let code = if shader.stage() == Stage::Compute {
            ObjectCode::Compute(ComputePipeline::new(engine.linker(), shader)?)
        } else {
            ObjectCode::Graphics {
                shader: shader.into(),
                engine: Arc::clone(engine),
                sets: Mutex::default(),
            }
        };
        Ok(Self { stage: source.stage, code, binary })
    }

    /// What `vkGetShaderBinaryDataEXT` gives.
    pub fn binary(&self) -> &[u8] {
        &self.binary
    }

    pub(crate) fn stage(&self) -> vk::ShaderStageFlags {
        self.stage
    }

    pub(crate) fn as_compute(&self) -> Option<&Arc<ComputePipeline>> {
        match &self.code {
            ObjectCode::Compute(pipeline) => Some(pipeline),
            ObjectCode::Graphics { .. } => None,
        }
    }

    fn as_graphics(&self) -> Option<&Shader> {
        match &self.code {
            ObjectCode::Compute(_) => None,
            ObjectCode::Graphics { shader, .. } => Some(shader),
        }
    }
}

/// The shader objects that a command buffer has bound to the graphics stages.
#[derive(Default)]
pub(crate) struct BoundShaders {
    objects: [Option<Arc<ShaderObject>>; GRAPHICS_STAGES],
    is_changed: bool,
}

impl BoundShaders {
    pub fn bind(&mut self, stage: vk::ShaderStageFlags, object: Option<&Arc<ShaderObject>>) {
        for (bound, _) in self.objects.iter_mut().zip(STAGES).filter(|(_, (it, _))| *it == stage) {
            *bound = object.cloned();
        }
        self.is_changed = true;
    }

    /// What the next draw must bind, if that is not what the last one did.
    #[inline]
    pub fn link_if_changed(&mut self) -> Option<Result<Arc<GraphicsPipeline>>> {
        std::mem::take(&mut self.is_changed).then(|| self.linked())
    }

    fn linked(&self) -> Result<Arc<GraphicsPipeline>> {
        let vertex = self.objects[0].as_ref().map(|object| &object.code);
        let Some(ObjectCode::Graphics { engine, sets, .. }) = vertex else {
            return Err(Error::Invalid("no shader object is bound to the vertex stage"));
        };
        let address = |object: &Arc<ShaderObject>| Arc::as_ptr(object).addr();
        let key = self.objects.each_ref().map(|object| object.as_ref().map_or(0, address));
        let mut sets = sets.lock();
        if let Some(known) = sets.get(&key) {
            return Ok(Arc::clone(&known.pipeline));
        }
        if sets.len() == sets.capacity() {
            sets.retain(|_, set| set.objects.iter().all(|object| object.strong_count() > 0));
        }
        room::make_room_in(&mut sets, 1)?;
        let objects = self.objects.iter().flatten();
        // This is the one piece of a pipeline's state that no command can set.
        let state = vec![StateChange::MinSampleShading(0.0)];
        let pipeline = link(engine, objects.clone().filter_map(|it| it.as_graphics()), state)?;
        let objects = objects.map(Arc::downgrade).collect();
        sets.insert(key, LinkedSet { objects, pipeline: Arc::clone(&pipeline) });
        Ok(pipeline)
    }
}
