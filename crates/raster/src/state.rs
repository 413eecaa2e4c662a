//! Fixed-function graphics state. All of it is dynamic: a pipeline is its shaders and a list of
//! changes that binding it applies.

use std::sync::Arc;

use ash::vk;
use lacuna_image::Samples;
use lacuna_stage::limits::{MAX_COLOR_ATTACHMENTS, MAX_PATCH_SIZE, MAX_VIEWPORTS};
use lacuna_stage::{BlendEquation, StencilOps, VertexInput};

/// The factors of depth bias.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[expect(missing_docs, reason = "the fields are those of vkCmdSetDepthBias")]
pub struct DepthBias {
    pub constant: f32,
    pub clamp: f32,
    pub slope: f32,
}

/// The dashes of stippled lines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LineStipple {
    /// The pixels that each bit of the pattern lasts for.
    pub factor: u32,
    /// Which stretches are drawn, starting at the lowest bit.
    pub pattern: u16,
}

/// A change to one piece of state. A leading `u32` is the index of a binding, a viewport or a colour
/// attachment.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the variants mirror the vkCmdSet functions")]
pub enum StateChange {
    VertexInput(Arc<VertexInput>),
    VertexStride(u32, u32),
    Topology(vk::PrimitiveTopology),
    PrimitiveRestart(bool),
    PatchControlPoints(u32),
    DomainOrigin(vk::TessellationDomainOrigin),
    Viewport(u32, vk::Viewport),
    Scissor(u32, vk::Rect2D),
    RasterizerDiscard(bool),
    RasterizationStream(u32),
    CullMode(vk::CullModeFlags),
    FrontFace(vk::FrontFace),
    PolygonMode(vk::PolygonMode),
    ProvokingVertex(vk::ProvokingVertexModeEXT),
    LineWidth(f32),
    LineMode(vk::LineRasterizationModeKHR),
    LineStippleEnable(bool),
    LineStipple(LineStipple),
    /// Whether the near plane is at `-w`, and not at zero.
    DepthFromMinusOne(bool),
    DepthClamp(bool),
    /// `None` clips exactly when depth is not clamped.
    DepthClip(Option<bool>),
    DepthBiasEnable(bool),
    DepthBias(DepthBias),
    Samples(Samples),
    SampleMask(u32),
    /// Zero without sample shading.
    MinSampleShading(f32),
    AlphaToCoverage(bool),
    AlphaToOne(bool),
    DepthTest(bool),
    DepthWrite(bool),
    DepthCompare(vk::CompareOp),
    DepthBoundsTest(bool),
    DepthBounds([f32; 2]),
    StencilTest(bool),
    StencilOps(vk::StencilFaceFlags, StencilOps),
    StencilCompareMask(vk::StencilFaceFlags, u32),
    StencilWriteMask(vk::StencilFaceFlags, u32),
    StencilReference(vk::StencilFaceFlags, u32),
    LogicOpEnable(bool),
    LogicOp(vk::LogicOp),
    BlendEnable(u32, bool),
    BlendEquation(u32, BlendEquation),
    ColorWriteEnable(u32, bool),
    ColorWriteMask(u32, vk::ColorComponentFlags),
    BlendConstants([f32; 4]),
}

/// The current value of every piece of state. Pairs are for the front face, then the back.
#[derive(Clone, Debug, Default)]
pub(crate) struct GraphicsState {
    pub vertex_input: Arc<VertexInput>,
    pub topology: vk::PrimitiveTopology,
    pub primitive_restart: bool,
    patch_control_points: u32,
    pub domain_origin: vk::TessellationDomainOrigin,
    pub viewports: [vk::Viewport; MAX_VIEWPORTS],
    pub scissors: [vk::Rect2D; MAX_VIEWPORTS],
    pub rasterizer_discard: bool,
    pub rasterization_stream: u32,
    pub cull_mode: vk::CullModeFlags,
    pub front_face: vk::FrontFace,
    pub polygon_mode: vk::PolygonMode,
    pub provoking_vertex: vk::ProvokingVertexModeEXT,
    pub line_width: f32,
    pub line_mode: vk::LineRasterizationModeKHR,
    pub line_stipple_enable: bool,
    pub line_stipple: LineStipple,
    pub depth_from_minus_one: bool,
    pub depth_clamp: bool,
    pub depth_clip: Option<bool>,
    pub depth_bias_enable: bool,
    pub depth_bias: DepthBias,
    pub samples: Samples,
    pub disabled_samples: u32,
    pub min_sample_shading: f32,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    pub depth_test: bool,
    pub depth_write: bool,
    pub depth_compare: vk::CompareOp,
    pub depth_bounds_test: bool,
    pub depth_bounds: [f32; 2],
    pub stencil_test: bool,
    pub stencil_ops: [StencilOps; 2],
    pub stencil_compare_mask: [u32; 2],
    pub stencil_write_mask: [u32; 2],
    pub stencil_reference: [u32; 2],
    pub logic_op_enable: bool,
    pub logic_op: vk::LogicOp,
    pub blend_enable: [bool; MAX_COLOR_ATTACHMENTS],
    pub color_write_disabled: [bool; MAX_COLOR_ATTACHMENTS],
    pub blend: [Option<BlendEquation>; MAX_COLOR_ATTACHMENTS],
    pub color_write_mask: [vk::ColorComponentFlags; MAX_COLOR_ATTACHMENTS],
    pub blend_constants: [f32; 4],
}

fn set_at<T>(array: &mut [T], index: u32, value: T) {
    if let Some(slot) = array.get_mut(index as usize) {
        *slot = value;
    }
}

fn set_faces<T: Copy>(pair: &mut [T; 2], faces: vk::StencilFaceFlags, value: T) {
    for (slot, face) in
        pair.iter_mut().zip([vk::StencilFaceFlags::FRONT, vk::StencilFaceFlags::BACK])
    {
        if faces.contains(face) {
            *slot = value;
        }
    }
}

impl GraphicsState {
    /// The vertices of an input patch.
    pub fn patch_size(&self) -> u32 {
        self.patch_control_points.clamp(1, MAX_PATCH_SIZE)
    }

    pub fn apply(&mut self, change: &StateChange) {
        use StateChange as Set;
        match *change {
            Set::VertexInput(ref input) => self.vertex_input = Arc::clone(input),
            // Strides are kept with the vertex buffers.
            Set::VertexStride(..) => {}
            Set::Topology(topology) => self.topology = topology,
            Set::PrimitiveRestart(enable) => self.primitive_restart = enable,
            Set::PatchControlPoints(count) => self.patch_control_points = count,
            Set::DomainOrigin(origin) => self.domain_origin = origin,
            Set::Viewport(index, viewport) => set_at(&mut self.viewports, index, viewport),
            Set::Scissor(index, scissor) => set_at(&mut self.scissors, index, scissor),
            Set::RasterizerDiscard(enable) => self.rasterizer_discard = enable,
            Set::RasterizationStream(stream) => self.rasterization_stream = stream,
            Set::CullMode(mode) => self.cull_mode = mode,
            Set::FrontFace(face) => self.front_face = face,
            Set::PolygonMode(mode) => self.polygon_mode = mode,
            Set::ProvokingVertex(mode) => self.provoking_vertex = mode,
            Set::LineWidth(width) => self.line_width = width,
            Set::LineMode(mode) => self.line_mode = mode,
            Set::LineStippleEnable(enable) => self.line_stipple_enable = enable,
            Set::LineStipple(stipple) => self.line_stipple = stipple,
            Set::DepthFromMinusOne(enable) => self.depth_from_minus_one = enable,
            Set::DepthClamp(enable) => self.depth_clamp = enable,
            Set::DepthClip(enable) => self.depth_clip = enable,
            Set::DepthBiasEnable(enable) => self.depth_bias_enable = enable,
            Set::DepthBias(bias) => self.depth_bias = bias,
            Set::Samples(samples) => self.samples = samples,
            Set::SampleMask(mask) => self.disabled_samples = !mask,
            Set::MinSampleShading(share) => self.min_sample_shading = share,
            Set::AlphaToCoverage(enable) => self.alpha_to_coverage = enable,
            Set::AlphaToOne(enable) => self.alpha_to_one = enable,
            Set::DepthTest(enable) => self.depth_test = enable,
            Set::DepthWrite(enable) => self.depth_write = enable,
            Set::DepthCompare(compare) => self.depth_compare = compare,
            Set::DepthBoundsTest(enable) => self.depth_bounds_test = enable,
            Set::DepthBounds(bounds) => self.depth_bounds = bounds,
            Set::StencilTest(enable) => self.stencil_test = enable,
            Set::StencilOps(faces, ops) => set_faces(&mut self.stencil_ops, faces, ops),
            Set::StencilCompareMask(faces, mask) => {
                set_faces(&mut self.stencil_compare_mask, faces, mask)
            }
            Set::StencilWriteMask(faces, mask) => {
                set_faces(&mut self.stencil_write_mask, faces, mask)
            }
            Set::StencilReference(faces, value) => {
                set_faces(&mut self.stencil_reference, faces, value)
            }
            Set::LogicOpEnable(enable) => self.logic_op_enable = enable,
            Set::LogicOp(op) => self.logic_op = op,
            Set::BlendEnable(index, enable) => set_at(&mut self.blend_enable, index, enable),
            Set::BlendEquation(index, equation) => set_at(&mut self.blend, index, Some(equation)),
            Set::ColorWriteEnable(index, enable) => {
                set_at(&mut self.color_write_disabled, index, !enable)
            }
            Set::ColorWriteMask(index, mask) => set_at(&mut self.color_write_mask, index, mask),
            Set::BlendConstants(constants) => self.blend_constants = constants,
        }
    }
}
