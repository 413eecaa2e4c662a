//! Dynamic state.

use ash::vk;
use lacuna_device::Recorder;
use lacuna_raster::{DepthBias, StateChange};
use lacuna_shader::StencilOps;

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

/// A group of one device has only one valid mask.
pub fn cmd_set_device_mask(_: &mut Recorder, _mask: u32) {}
