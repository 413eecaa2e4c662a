//! Dynamic state.

use std::sync::Arc;

use ash::vk;
use lacuna_device::{Error, Recorder};
use lacuna_image::Format;
use lacuna_raster::{Command, DepthBias, LineStipple, StateChange};
use lacuna_shader::{BlendEquation, StencilOps, VertexAttribute, VertexBinding, VertexInput};

use super::graphics_state::{on, samples};
use crate::abi::Valid;

pub fn cmd_set_viewport(recorder: &mut Recorder, first: u32, viewports: &[vk::Viewport]) {
    for (&viewport, index) in viewports.iter().zip(first..) {
        recorder.set(StateChange::Viewport(index, viewport));
    }
}

pub fn cmd_set_viewport_with_count(recorder: &mut Recorder, viewports: &[vk::Viewport]) {
    cmd_set_viewport(recorder, 0, viewports);
}

pub fn cmd_set_scissor(recorder: &mut Recorder, first: u32, scissors: &[vk::Rect2D]) {
    for (&scissor, index) in scissors.iter().zip(first..) {
        recorder.set(StateChange::Scissor(index, scissor));
    }
}

pub fn cmd_set_scissor_with_count(recorder: &mut Recorder, scissors: &[vk::Rect2D]) {
    cmd_set_scissor(recorder, 0, scissors);
}

pub fn cmd_set_line_width(recorder: &mut Recorder, width: f32) {
    recorder.set(StateChange::LineWidth(width));
}

pub fn cmd_set_blend_constants(recorder: &mut Recorder, constants: &[f32; 4]) {
    recorder.set(StateChange::BlendConstants(*constants));
}

pub fn cmd_set_depth_bias(recorder: &mut Recorder, constant: f32, clamp: f32, slope: f32) {
    recorder.set(StateChange::DepthBias(DepthBias { constant, clamp, slope }));
}

pub fn cmd_set_depth_bounds(recorder: &mut Recorder, min: f32, max: f32) {
    recorder.set(StateChange::DepthBounds([min, max]));
}

pub fn cmd_set_stencil_compare_mask(
    recorder: &mut Recorder,
    faces: vk::StencilFaceFlags,
    mask: u32,
) {
    recorder.set(StateChange::StencilCompareMask(faces, mask));
}

pub fn cmd_set_stencil_write_mask(recorder: &mut Recorder, faces: vk::StencilFaceFlags, mask: u32) {
    recorder.set(StateChange::StencilWriteMask(faces, mask));
}

pub fn cmd_set_stencil_reference(recorder: &mut Recorder, faces: vk::StencilFaceFlags, value: u32) {
    recorder.set(StateChange::StencilReference(faces, value));
}

pub fn cmd_set_stencil_op(
    recorder: &mut Recorder,
    faces: vk::StencilFaceFlags,
    fail: vk::StencilOp,
    pass: vk::StencilOp,
    depth_fail: vk::StencilOp,
    compare: vk::CompareOp,
) {
    recorder.set(StateChange::StencilOps(faces, StencilOps { fail, pass, depth_fail, compare }));
}

pub fn cmd_set_cull_mode(recorder: &mut Recorder, mode: vk::CullModeFlags) {
    recorder.set(StateChange::CullMode(mode));
}

pub fn cmd_set_front_face(recorder: &mut Recorder, face: vk::FrontFace) {
    recorder.set(StateChange::FrontFace(face));
}

pub fn cmd_set_primitive_topology(recorder: &mut Recorder, topology: vk::PrimitiveTopology) {
    recorder.set(StateChange::Topology(topology));
}

pub fn cmd_set_depth_compare_op(recorder: &mut Recorder, compare: vk::CompareOp) {
    recorder.set(StateChange::DepthCompare(compare));
}

pub fn cmd_set_logic_op_ext(recorder: &mut Recorder, op: vk::LogicOp) {
    recorder.set(StateChange::LogicOp(op));
}

pub fn cmd_set_depth_test_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthTest(enable));
}

pub fn cmd_set_depth_write_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthWrite(enable));
}

pub fn cmd_set_depth_bounds_test_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthBoundsTest(enable));
}

pub fn cmd_set_stencil_test_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::StencilTest(enable));
}

pub fn cmd_set_rasterizer_discard_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::RasterizerDiscard(enable));
}

pub fn cmd_set_depth_bias_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthBiasEnable(enable));
}

pub fn cmd_set_primitive_restart_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::PrimitiveRestart(enable));
}

pub fn cmd_set_patch_control_points_ext(recorder: &mut Recorder, count: u32) {
    recorder.set(StateChange::PatchControlPoints(count));
}

pub fn cmd_set_tessellation_domain_origin_ext(
    recorder: &mut Recorder,
    origin: vk::TessellationDomainOrigin,
) {
    recorder.set(StateChange::DomainOrigin(origin));
}

pub fn cmd_set_rasterization_stream_ext(recorder: &mut Recorder, stream: u32) {
    recorder.set(StateChange::RasterizationStream(stream));
}

pub fn cmd_set_polygon_mode_ext(recorder: &mut Recorder, mode: vk::PolygonMode) {
    recorder.set(StateChange::PolygonMode(mode));
}

pub fn cmd_set_provoking_vertex_mode_ext(
    recorder: &mut Recorder,
    mode: vk::ProvokingVertexModeEXT,
) {
    recorder.set(StateChange::ProvokingVertex(mode));
}

pub fn cmd_set_line_rasterization_mode_ext(
    recorder: &mut Recorder,
    mode: vk::LineRasterizationModeKHR,
) {
    recorder.set(StateChange::LineMode(mode));
}

pub fn cmd_set_line_stipple_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::LineStippleEnable(enable));
}

pub fn cmd_set_line_stipple(recorder: &mut Recorder, factor: u32, pattern: u16) {
    recorder.set(StateChange::LineStipple(LineStipple { factor, pattern }));
}

pub fn cmd_set_depth_clip_negative_one_to_one_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthFromMinusOne(enable));
}

pub fn cmd_set_depth_clamp_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthClamp(enable));
}

pub fn cmd_set_depth_clip_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::DepthClip(Some(enable)));
}

pub fn cmd_set_sample_mask_ext(
    recorder: &mut Recorder,
    _: vk::SampleCountFlags,
    mask: Option<&vk::SampleMask>,
) {
    recorder.set(StateChange::SampleMask(mask.copied().unwrap_or(u32::MAX)));
}

pub fn cmd_set_alpha_to_coverage_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::AlphaToCoverage(enable));
}

pub fn cmd_set_alpha_to_one_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::AlphaToOne(enable));
}

pub fn cmd_set_logic_op_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set(StateChange::LogicOpEnable(enable));
}

pub fn cmd_set_rasterization_samples_ext(recorder: &mut Recorder, count: vk::SampleCountFlags) {
    recorder.try_push(|| samples(count).map(Command::Set));
}

pub fn cmd_set_color_blend_enable_ext(recorder: &mut Recorder, first: u32, enables: &[vk::Bool32]) {
    for (&enable, index) in enables.iter().zip(first..) {
        recorder.set(StateChange::BlendEnable(index, on(enable)));
    }
}

pub fn cmd_set_color_blend_equation_ext(
    recorder: &mut Recorder,
    first: u32,
    equations: &[vk::ColorBlendEquationEXT],
) {
    for (given, index) in equations.iter().zip(first..) {
        let equation = BlendEquation {
            src_color: given.src_color_blend_factor,
            dst_color: given.dst_color_blend_factor,
            color_op: given.color_blend_op,
            src_alpha: given.src_alpha_blend_factor,
            dst_alpha: given.dst_alpha_blend_factor,
            alpha_op: given.alpha_blend_op,
        };
        recorder.set(StateChange::BlendEquation(index, equation));
    }
}

pub fn cmd_set_color_write_mask_ext(
    recorder: &mut Recorder,
    first: u32,
    masks: &[vk::ColorComponentFlags],
) {
    for (&mask, index) in masks.iter().zip(first..) {
        recorder.set(StateChange::ColorWriteMask(index, mask));
    }
}

pub fn cmd_set_color_write_enable_ext(recorder: &mut Recorder, enables: &[vk::Bool32]) {
    for (&enable, index) in enables.iter().zip(0..) {
        recorder.set(StateChange::ColorWriteEnable(index, on(enable)));
    }
}

pub fn cmd_set_vertex_input_ext(
    recorder: &mut Recorder,
    bindings: &[Valid<vk::VertexInputBindingDescription2EXT>],
    attributes: &[Valid<vk::VertexInputAttributeDescription2EXT>],
) {
    let mut input = VertexInput::default();
    for given in bindings {
        let instance_divisor =
            (given.input_rate == vk::VertexInputRate::INSTANCE).then_some(given.divisor);
        input.bindings.push(VertexBinding { binding: given.binding, instance_divisor });
        recorder.set(StateChange::VertexStride(given.binding, given.stride));
    }
    recorder.try_push(|| {
        for given in attributes {
            let vk::VertexInputAttributeDescription2EXT {
                location, binding, format, offset, ..
            } = **given;
            let format = Format::from_vk(format).ok_or(Error::UnknownFormat(format))?;
            input.attributes.push(VertexAttribute { location, binding, format, offset });
        }
        Ok(Command::Set(StateChange::VertexInput(Arc::new(input))))
    });
}
