//! Dynamic state.

use ash::vk;
use lacuna_device::{Recorder, VertexLayout};

use crate::abi::Valid;

pub fn cmd_set_viewport(recorder: &mut Recorder, first: u32, viewports: &[vk::Viewport]) {
    for (&viewport, index) in viewports.iter().zip(first..) {
        recorder.set_viewport(index, viewport);
    }
}

pub fn cmd_set_viewport_with_count(recorder: &mut Recorder, viewports: &[vk::Viewport]) {
    cmd_set_viewport(recorder, 0, viewports);
}

pub fn cmd_set_scissor(recorder: &mut Recorder, first: u32, scissors: &[vk::Rect2D]) {
    for (&scissor, index) in scissors.iter().zip(first..) {
        recorder.set_scissor(index, scissor);
    }
}

pub fn cmd_set_scissor_with_count(recorder: &mut Recorder, scissors: &[vk::Rect2D]) {
    cmd_set_scissor(recorder, 0, scissors);
}

pub fn cmd_set_line_width(recorder: &mut Recorder, width: f32) {
    recorder.set_line_width(width);
}

pub fn cmd_set_blend_constants(recorder: &mut Recorder, constants: &[f32; 4]) {
    recorder.set_blend_constants(*constants);
}

pub fn cmd_set_depth_bias(recorder: &mut Recorder, constant: f32, clamp: f32, slope: f32) {
    recorder.set_depth_bias(constant, clamp, slope);
}

pub fn cmd_set_depth_bounds(recorder: &mut Recorder, min: f32, max: f32) {
    recorder.set_depth_bounds(min, max);
}

pub fn cmd_set_stencil_compare_mask(
    recorder: &mut Recorder,
    faces: vk::StencilFaceFlags,
    mask: u32,
) {
    recorder.set_stencil_compare_mask(faces, mask);
}

pub fn cmd_set_stencil_write_mask(recorder: &mut Recorder, faces: vk::StencilFaceFlags, mask: u32) {
    recorder.set_stencil_write_mask(faces, mask);
}

pub fn cmd_set_stencil_reference(recorder: &mut Recorder, faces: vk::StencilFaceFlags, value: u32) {
    recorder.set_stencil_reference(faces, value);
}

pub fn cmd_set_stencil_op(
    recorder: &mut Recorder,
    faces: vk::StencilFaceFlags,
    fail: vk::StencilOp,
    pass: vk::StencilOp,
    depth_fail: vk::StencilOp,
    compare: vk::CompareOp,
) {
    recorder.set_stencil_ops(faces, fail, pass, depth_fail, compare);
}

pub fn cmd_set_cull_mode(recorder: &mut Recorder, mode: vk::CullModeFlags) {
    recorder.set_cull_mode(mode);
}

pub fn cmd_set_front_face(recorder: &mut Recorder, face: vk::FrontFace) {
    recorder.set_front_face(face);
}

pub fn cmd_set_primitive_topology(recorder: &mut Recorder, topology: vk::PrimitiveTopology) {
    recorder.set_topology(topology);
}

pub fn cmd_set_depth_compare_op(recorder: &mut Recorder, compare: vk::CompareOp) {
    recorder.set_depth_compare(compare);
}

pub fn cmd_set_logic_op_ext(recorder: &mut Recorder, op: vk::LogicOp) {
    recorder.set_logic_op(op);
}

pub fn cmd_set_depth_test_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_test(enable);
}

pub fn cmd_set_depth_write_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_write(enable);
}

pub fn cmd_set_depth_bounds_test_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_bounds_test(enable);
}

pub fn cmd_set_stencil_test_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_stencil_test(enable);
}

pub fn cmd_set_rasterizer_discard_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_rasterizer_discard(enable);
}

pub fn cmd_set_depth_bias_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_bias_enable(enable);
}

pub fn cmd_set_primitive_restart_enable(recorder: &mut Recorder, enable: bool) {
    recorder.set_primitive_restart(enable);
}

pub fn cmd_set_patch_control_points_ext(recorder: &mut Recorder, count: u32) {
    recorder.set_patch_control_points(count);
}

pub fn cmd_set_tessellation_domain_origin_ext(
    recorder: &mut Recorder,
    origin: vk::TessellationDomainOrigin,
) {
    recorder.set_domain_origin(origin);
}

pub fn cmd_set_rasterization_stream_ext(recorder: &mut Recorder, stream: u32) {
    recorder.set_rasterization_stream(stream);
}

pub fn cmd_set_polygon_mode_ext(recorder: &mut Recorder, mode: vk::PolygonMode) {
    recorder.set_polygon_mode(mode);
}

pub fn cmd_set_provoking_vertex_mode_ext(
    recorder: &mut Recorder,
    mode: vk::ProvokingVertexModeEXT,
) {
    recorder.set_provoking_vertex(mode);
}

pub fn cmd_set_line_rasterization_mode_ext(
    recorder: &mut Recorder,
    mode: vk::LineRasterizationModeKHR,
) {
    recorder.set_line_mode(mode);
}

pub fn cmd_set_line_stipple_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_line_stipple_enable(enable);
}

pub fn cmd_set_line_stipple(recorder: &mut Recorder, factor: u32, pattern: u16) {
    recorder.set_line_stipple(factor, pattern);
}

pub fn cmd_set_depth_clip_negative_one_to_one_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_from_minus_one(enable);
}

pub fn cmd_set_depth_clamp_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_clamp(enable);
}

pub fn cmd_set_depth_clip_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_depth_clip(enable);
}

pub fn cmd_set_sample_mask_ext(
    recorder: &mut Recorder,
    _: vk::SampleCountFlags,
    mask: Option<&vk::SampleMask>,
) {
    recorder.set_sample_mask(mask.copied());
}

pub fn cmd_set_alpha_to_coverage_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_alpha_to_coverage(enable);
}

pub fn cmd_set_alpha_to_one_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_alpha_to_one(enable);
}

pub fn cmd_set_logic_op_enable_ext(recorder: &mut Recorder, enable: bool) {
    recorder.set_logic_op_enable(enable);
}

pub fn cmd_set_rasterization_samples_ext(recorder: &mut Recorder, count: vk::SampleCountFlags) {
    recorder.set_samples(count);
}

pub fn cmd_set_color_blend_enable_ext(recorder: &mut Recorder, first: u32, enables: &[vk::Bool32]) {
    for (&enable, index) in enables.iter().zip(first..) {
        recorder.set_blend_enable(index, enable != vk::FALSE);
    }
}

pub fn cmd_set_color_blend_equation_ext(
    recorder: &mut Recorder,
    first: u32,
    equations: &[vk::ColorBlendEquationEXT],
) {
    for (equation, index) in equations.iter().zip(first..) {
        recorder.set_blend_equation(index, equation);
    }
}

pub fn cmd_set_color_write_mask_ext(
    recorder: &mut Recorder,
    first: u32,
    masks: &[vk::ColorComponentFlags],
) {
    for (&mask, index) in masks.iter().zip(first..) {
        recorder.set_color_write_mask(index, mask);
    }
}

pub fn cmd_set_color_write_enable_ext(recorder: &mut Recorder, enables: &[vk::Bool32]) {
    for (&enable, index) in enables.iter().zip(0..) {
        recorder.set_color_write_enable(index, enable != vk::FALSE);
    }
}

pub fn cmd_set_vertex_input_ext(
    recorder: &mut Recorder,
    bindings: &[Valid<vk::VertexInputBindingDescription2EXT>],
    attributes: &[Valid<vk::VertexInputAttributeDescription2EXT>],
) {
    let bindings = bindings.iter().map(|given| {
        let vk::VertexInputBindingDescription2EXT { binding, stride, input_rate, divisor, .. } =
            **given;
        (vk::VertexInputBindingDescription { binding, stride, input_rate }, Some(divisor))
    });
    let attributes = attributes.iter().map(|given| {
        let vk::VertexInputAttributeDescription2EXT { location, binding, format, offset, .. } =
            **given;
        vk::VertexInputAttributeDescription { location, binding, format, offset }
    });
    let layout = VertexLayout::new(bindings, attributes);
    recorder.attempt(|recorder| layout.map(|layout| recorder.set_vertex_input(layout)));
}
