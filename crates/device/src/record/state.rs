//! Recording dynamic state.

use ash::vk;
use lacuna_engine::{Command, DepthBias, LineStipple, StateChange as Set};
use lacuna_stage::StencilOps;

use crate::pipeline::{blend_equation, samples};
use crate::{Recorder, VertexLayout};

/// A method for each `vkCmdSet*` command, or for one element of its array.
macro_rules! setters {
    ($($name:ident($($argument:ident: $type:ty),*) => $change:expr;)*) => {
        #[expect(missing_docs, reason = "the names are those of the commands")]
        impl Recorder {
            $(#[inline]
            pub fn $name(&mut self, $($argument: $type),*) {
                self.push(Command::Set($change));
            })*
        }
    };
}

setters! {
    set_vertex_stride(binding: u32, stride: u32) => Set::VertexStride(binding, stride);
    set_topology(topology: vk::PrimitiveTopology) => Set::Topology(topology);
    set_primitive_restart(enable: bool) => Set::PrimitiveRestart(enable);

    set_patch_control_points(count: u32) => Set::PatchControlPoints(count);
    set_domain_origin(origin: vk::TessellationDomainOrigin) => Set::DomainOrigin(origin);
    set_viewport(index: u32, viewport: vk::Viewport) => Set::Viewport(index, viewport);
    set_scissor(index: u32, scissor: vk::Rect2D) => Set::Scissor(index, scissor);
    set_rasterizer_discard(enable: bool) => Set::RasterizerDiscard(enable);
    set_rasterization_stream(stream: u32) => Set::RasterizationStream(stream);
    set_cull_mode(mode: vk::CullModeFlags) => Set::CullMode(mode);
    set_front_face(face: vk::FrontFace) => Set::FrontFace(face);
    set_polygon_mode(mode: vk::PolygonMode) => Set::PolygonMode(mode);
    set_provoking_vertex(mode: vk::ProvokingVertexModeEXT) => Set::ProvokingVertex(mode);
    set_line_width(width: f32) => Set::LineWidth(width);
    set_line_mode(mode: vk::LineRasterizationModeKHR) => Set::LineMode(mode);
    set_line_stipple_enable(enable: bool) => Set::LineStippleEnable(enable);
    set_line_stipple(factor: u32, pattern: u16) => Set::LineStipple(LineStipple { factor, pattern });
    set_depth_from_minus_one(enable: bool) => Set::DepthFromMinusOne(enable);
    set_depth_clamp(enable: bool) => Set::DepthClamp(enable);
    set_depth_clip(enable: bool) => Set::DepthClip(Some(enable));
    set_depth_bias_enable(enable: bool) => Set::DepthBiasEnable(enable);
    set_depth_bias(constant: f32, clamp: f32, slope: f32) =>
        Set::DepthBias(DepthBias { constant, clamp, slope });

    set_depth_test(enable: bool) => Set::DepthTest(enable);
    set_depth_write(enable: bool) => Set::DepthWrite(enable);
    set_depth_compare(compare: vk::CompareOp) => Set::DepthCompare(compare);
    set_depth_bounds_test(enable: bool) => Set::DepthBoundsTest(enable);
    set_depth_bounds(min: f32, max: f32) => Set::DepthBounds([min, max]);
    set_stencil_test(enable: bool) => Set::StencilTest(enable);
    set_stencil_ops(
        faces: vk::StencilFaceFlags,
        fail: vk::StencilOp,
        pass: vk::StencilOp,
        depth_fail: vk::StencilOp,
        compare: vk::CompareOp
    ) => Set::StencilOps(faces, StencilOps { fail, pass, depth_fail, compare });
    set_stencil_compare_mask(faces: vk::StencilFaceFlags, mask: u32) =>
        Set::StencilCompareMask(faces, mask);
    set_stencil_write_mask(faces: vk::StencilFaceFlags, mask: u32) =>
        Set::StencilWriteMask(faces, mask);
    set_stencil_reference(faces: vk::StencilFaceFlags, value: u32) =>
        Set::StencilReference(faces, value);

    set_sample_mask(mask: Option<u32>) => Set::SampleMask(mask.unwrap_or(u32::MAX));
    set_alpha_to_coverage(enable: bool) => Set::AlphaToCoverage(enable);
    set_alpha_to_one(enable: bool) => Set::AlphaToOne(enable);
    set_logic_op_enable(enable: bool) => Set::LogicOpEnable(enable);
    set_logic_op(op: vk::LogicOp) => Set::LogicOp(op);
    set_blend_enable(index: u32, enable: bool) => Set::BlendEnable(index, enable);
    set_blend_equation(index: u32, equation: &vk::ColorBlendEquationEXT) =>
        Set::BlendEquation(index, blend_equation(equation));
    set_color_write_enable(index: u32, enable: bool) => Set::ColorWriteEnable(index, enable);
    set_color_write_mask(index: u32, mask: vk::ColorComponentFlags) =>
        Set::ColorWriteMask(index, mask);
    set_blend_constants(constants: [f32; 4]) => Set::BlendConstants(constants);
}

impl Recorder {
    /// `vkCmdSetRasterizationSamplesEXT`.
    pub fn set_samples(&mut self, count: vk::SampleCountFlags) {
        self.try_push(|| samples(count).map(Command::Set));
    }

    /// `vkCmdSetVertexInputEXT`.
    pub fn set_vertex_input(&mut self, layout: VertexLayout) {
        layout.into_changes().for_each(|change| self.push(Command::Set(change)));
    }
}
