//! Pipelines.

use std::ffi::CStr;
use std::sync::Arc;

use ash::vk::{self, DynamicState as Dynamic};
use lacuna_jit::SourceKey;
use lacuna_raster::{
    ComputePipeline, GraphicsPipeline, GraphicsShaders, StateChange, TessellationShaders,
};
use lacuna_shader::{Module, Shader, Specialization, Stage};

use crate::room::ensure_working_room;
use crate::{Device, Error, PipelineLayout, Result};

/// One shader of a new pipeline.
#[expect(missing_docs, reason = "the fields are those of VkPipelineShaderStageCreateInfo")]
pub struct StageInfo<'a> {
    pub stage: vk::ShaderStageFlags,
    pub module: Module,
    pub name: &'a CStr,
    pub specialization: Specialization,
}

impl StageInfo<'_> {
    /// What a pipeline cache knows the shader by.
    pub fn key(&self, layout: &PipelineLayout) -> SourceKey {
        let Self { stage, module, name, specialization } = self;
        SourceKey::of(&(stage, module, name, specialization, &layout.for_shaders))
    }

    fn shader(&self, stage: Stage, layout: &PipelineLayout) -> Result<Shader> {
        ensure_working_room()?;
        let name = self.name.to_string_lossy();
        Ok(Shader::new(&self.module, stage, &name, &self.specialization, &layout.for_shaders)?)
    }
}

/// A `VkPipeline`.
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Pipeline {
    Graphics(Arc<GraphicsPipeline>),
    Compute(Arc<ComputePipeline>),
}

impl Pipeline {
    /// A compute pipeline.
    pub fn compute(device: &Device, layout: &PipelineLayout, stage: &StageInfo) -> Result<Self> {
        let shader = stage.shader(Stage::Compute, layout)?;
        Ok(Self::Compute(ComputePipeline::new(device.engine(), shader)?))
    }

    /// A graphics pipeline. Binding it applies the part of `state` that is not `dynamic`.
    pub fn graphics(
        device: &Device,
        layout: &PipelineLayout,
        stages: &[StageInfo],
        mut state: Vec<StateChange>,
        dynamic: &[Dynamic],
    ) -> Result<Self> {
        use vk::ShaderStageFlags as Flag;
        if stages.iter().any(|info| !Flag::ALL_GRAPHICS.contains(info.stage)) {
            return Err(Error::Unsupported("a task, mesh or other stage outside core graphics"));
        }
        let shader = |flag, stage| {
            let info = stages.iter().find(|info| info.stage == flag);
            info.map(|info| info.shader(stage, layout)).transpose()
        };
        let tessellation = match (
            shader(Flag::TESSELLATION_CONTROL, Stage::TessellationControl)?,
            shader(Flag::TESSELLATION_EVALUATION, Stage::TessellationEvaluation)?,
        ) {
            (Some(control), Some(evaluation)) => {
                Some(TessellationShaders::new(control, evaluation))
            }
            (None, None) => None,
            _ => return Err(Error::Invalid("a pipeline has only one of the tessellation shaders")),
        };
        let shaders = GraphicsShaders {
            vertex: shader(Flag::VERTEX, Stage::Vertex)?
                .ok_or(Error::Invalid("a graphics pipeline has no vertex shader"))?,
            tessellation,
            geometry: shader(Flag::GEOMETRY, Stage::Geometry)?,
            fragment: shader(Flag::FRAGMENT, Stage::Fragment)?,
        };
        state.retain(|change| !dynamic_names(change).iter().any(|name| dynamic.contains(name)));
        Ok(Self::Graphics(GraphicsPipeline::new(device.engine(), shaders, state)?))
    }
}

/// The names under which an application can make a piece of state dynamic.
fn dynamic_names(change: &StateChange) -> &'static [Dynamic] {
    use StateChange as Set;
    match change {
        Set::VertexInput(_) => &[Dynamic::VERTEX_INPUT_EXT],
        Set::VertexStride(..) => &[Dynamic::VERTEX_INPUT_BINDING_STRIDE, Dynamic::VERTEX_INPUT_EXT],
        Set::Topology(_) => &[Dynamic::PRIMITIVE_TOPOLOGY],
        Set::PrimitiveRestart(_) => &[Dynamic::PRIMITIVE_RESTART_ENABLE],
        Set::PatchControlPoints(_) => &[Dynamic::PATCH_CONTROL_POINTS_EXT],
        Set::Viewport(..) => &[Dynamic::VIEWPORT, Dynamic::VIEWPORT_WITH_COUNT],
        Set::Scissor(..) => &[Dynamic::SCISSOR, Dynamic::SCISSOR_WITH_COUNT],
        Set::RasterizerDiscard(_) => &[Dynamic::RASTERIZER_DISCARD_ENABLE],
        Set::CullMode(_) => &[Dynamic::CULL_MODE],
        Set::FrontFace(_) => &[Dynamic::FRONT_FACE],
        Set::LineWidth(_) => &[Dynamic::LINE_WIDTH],
        Set::DepthBiasEnable(_) => &[Dynamic::DEPTH_BIAS_ENABLE],
        Set::DepthBias(_) => &[Dynamic::DEPTH_BIAS],
        Set::DepthTest(_) => &[Dynamic::DEPTH_TEST_ENABLE],
        Set::DepthWrite(_) => &[Dynamic::DEPTH_WRITE_ENABLE],
        Set::DepthCompare(_) => &[Dynamic::DEPTH_COMPARE_OP],
        Set::DepthBoundsTest(_) => &[Dynamic::DEPTH_BOUNDS_TEST_ENABLE],
        Set::DepthBounds(_) => &[Dynamic::DEPTH_BOUNDS],
        Set::StencilTest(_) => &[Dynamic::STENCIL_TEST_ENABLE],
        Set::StencilOps(..) => &[Dynamic::STENCIL_OP],
        Set::StencilCompareMask(..) => &[Dynamic::STENCIL_COMPARE_MASK],
        Set::StencilWriteMask(..) => &[Dynamic::STENCIL_WRITE_MASK],
        Set::StencilReference(..) => &[Dynamic::STENCIL_REFERENCE],
        Set::LogicOp(_) => &[Dynamic::LOGIC_OP_EXT],
        Set::BlendConstants(_) => &[Dynamic::BLEND_CONSTANTS],
        Set::DomainOrigin(_) => &[Dynamic::TESSELLATION_DOMAIN_ORIGIN_EXT],
        Set::RasterizationStream(_) => &[Dynamic::RASTERIZATION_STREAM_EXT],
        Set::PolygonMode(_) => &[Dynamic::POLYGON_MODE_EXT],
        Set::ProvokingVertex(_) => &[Dynamic::PROVOKING_VERTEX_MODE_EXT],
        Set::LineMode(_) => &[Dynamic::LINE_RASTERIZATION_MODE_EXT],
        Set::LineStippleEnable(_) => &[Dynamic::LINE_STIPPLE_ENABLE_EXT],
        Set::LineStipple(_) => &[Dynamic::LINE_STIPPLE_KHR],
        Set::DepthFromMinusOne(_) => &[Dynamic::DEPTH_CLIP_NEGATIVE_ONE_TO_ONE_EXT],
        Set::DepthClamp(_) => &[Dynamic::DEPTH_CLAMP_ENABLE_EXT],
        Set::DepthClip(_) => &[Dynamic::DEPTH_CLIP_ENABLE_EXT],
        Set::Samples(_) => &[Dynamic::RASTERIZATION_SAMPLES_EXT],
        Set::SampleMask(_) => &[Dynamic::SAMPLE_MASK_EXT],
        Set::AlphaToCoverage(_) => &[Dynamic::ALPHA_TO_COVERAGE_ENABLE_EXT],
        Set::AlphaToOne(_) => &[Dynamic::ALPHA_TO_ONE_ENABLE_EXT],
        Set::LogicOpEnable(_) => &[Dynamic::LOGIC_OP_ENABLE_EXT],
        Set::BlendEnable(..) => &[Dynamic::COLOR_BLEND_ENABLE_EXT],
        Set::BlendEquation(..) => &[Dynamic::COLOR_BLEND_EQUATION_EXT],
        Set::ColorWriteEnable(..) => &[Dynamic::COLOR_WRITE_ENABLE_EXT],
        Set::ColorWriteMask(..) => &[Dynamic::COLOR_WRITE_MASK_EXT],
        Set::MinSampleShading(_) => &[],
    }
}
