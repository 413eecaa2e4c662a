//! The fixed-function state of a new graphics pipeline, as a list of changes.
//!
//! Vulkan ignores parts of the description depending on other parts, and their pointers may then be
//! garbage. Each is read only where the specification says that it is in use.

use std::sync::Arc;

use ash::vk::{self, DynamicState as Dynamic};
use lacuna_device::{Error, Result};
use lacuna_image::{Format, Samples};
use lacuna_raster::{DepthBias, LineStipple, StateChange as Set};
use lacuna_shader::limits::MAX_COLOR_ATTACHMENTS;
use lacuna_shader::{BlendEquation, StencilOps, VertexAttribute, VertexBinding, VertexInput};

use crate::abi::Valid;

pub(super) fn on(flag: vk::Bool32) -> bool {
    flag != vk::FALSE
}

fn or_default<T: Copy + Default>(given: Option<&Valid<T>>) -> T {
    given.map(|given| **given).unwrap_or_default()
}

pub fn graphics_state(
    info: &Valid<vk::GraphicsPipelineCreateInfo>,
    dynamic: &[Dynamic],
) -> Result<Vec<Set>> {
    let mut state = Vec::new();
    let has_input = !dynamic.contains(&Dynamic::VERTEX_INPUT_EXT);
    // SAFETY: dynamic vertex input makes Vulkan ignore the first. The others may only be null.
    let (input, assembly, rasterization) = unsafe {
        (
            has_input.then(|| info.vertex_input_state()).flatten(),
            info.input_assembly_state(),
            info.rasterization_state(),
        )
    };
    if let Some(input) = input {
        add_vertex_input(&mut state, input)?;
    }
    if let Some(assembly) = assembly {
        state.push(Set::Topology(assembly.topology));
        state.push(Set::PrimitiveRestart(on(assembly.primitive_restart_enable)));
    }
    add_tessellation(&mut state, info);
    add_rasterization(&mut state, rasterization);
    if rasterization.is_some_and(|it| on(it.rasterizer_discard_enable))
        && !dynamic.contains(&Dynamic::RASTERIZER_DISCARD_ENABLE)
    {
        return Ok(state);
    }

    let (has_color, has_depth_stencil) = attachments(info)?;
    // SAFETY: rasterisation can be on, and the last two are read only with their attachments.
    let (viewport, multisample, depth_stencil, blend) = unsafe {
        (
            info.viewport_state(),
            info.multisample_state(),
            has_depth_stencil.then(|| info.depth_stencil_state()).flatten(),
            has_color.then(|| info.color_blend_state()).flatten(),
        )
    };
    if let Some(viewport) = viewport {
        add_viewports(&mut state, viewport, dynamic);
    }
    let clip =
        viewport.and_then(|it| it.next::<vk::PipelineViewportDepthClipControlCreateInfoEXT>());
    state.push(Set::DepthFromMinusOne(clip.is_some_and(|clip| on(clip.negative_one_to_one))));
    match multisample {
        Some(multisample) => add_multisample(&mut state, multisample, dynamic)?,
        None => state.extend([Set::MinSampleShading(0.0), Set::AlphaToOne(false)]),
    }
    add_depth_stencil(&mut state, &or_default(depth_stencil));
    match blend {
        Some(blend) => add_blend(&mut state, blend, dynamic),
        None => state.push(Set::LogicOpEnable(false)),
    }
    let writes = blend.and_then(|it| it.next::<vk::PipelineColorWriteCreateInfoEXT>());
    let writes = writes.filter(|_| !dynamic.contains(&Dynamic::COLOR_WRITE_ENABLE_EXT));
    let writes = writes.map(|it| it.color_write_enables()).unwrap_or_default();
    state.extend((0..MAX_COLOR_ATTACHMENTS).map(|index| {
        Set::ColorWriteEnable(index as u32, writes.get(index).is_none_or(|&flag| on(flag)))
    }));
    Ok(state)
}

/// Whether the pipeline draws to colour attachments, and to depth or stencil.
fn attachments(info: &Valid<vk::GraphicsPipelineCreateInfo>) -> Result<(bool, bool)> {
    // SAFETY: only pipeline libraries ignore the render pass.
    if let Some(pass) = unsafe { info.render_pass() }.optional() {
        let subpass = pass.subpasses.get(info.subpass as usize);
        let subpass = subpass.ok_or(Error::Invalid("the render pass has no such subpass"))?;
        return Ok((subpass.colors.iter().any(Option::is_some), subpass.depth_stencil.is_some()));
    }
    let rendering = info.next::<vk::PipelineRenderingCreateInfo>();
    Ok(rendering.map_or((false, false), |rendering| {
        let formats = [rendering.depth_attachment_format, rendering.stencil_attachment_format];
        // SAFETY: the formats are in use wherever rasterisation can be on.
        let colors = unsafe { rendering.color_attachment_formats() };
        (
            colors.iter().any(|&format| format != vk::Format::UNDEFINED),
            formats != [vk::Format::UNDEFINED; 2],
        )
    }))
}

fn add_vertex_input(
    state: &mut Vec<Set>,
    info: &Valid<vk::PipelineVertexInputStateCreateInfo>,
) -> Result {
    let divisors = info.next::<vk::PipelineVertexInputDivisorStateCreateInfoKHR>();
    let divisors = divisors.map(|all| all.vertex_binding_divisors()).unwrap_or_default();
    let mut input = VertexInput::default();
    for &vk::VertexInputBindingDescription { binding, stride, input_rate } in
        info.vertex_binding_descriptions()
    {
        let divisor =
            divisors.iter().find(|one| one.binding == binding).map_or(1, |one| one.divisor);
        let instance_divisor = (input_rate == vk::VertexInputRate::INSTANCE).then_some(divisor);
        input.bindings.push(VertexBinding { binding, instance_divisor });
        state.push(Set::VertexStride(binding, stride));
    }
    for &vk::VertexInputAttributeDescription { location, binding, format, offset } in
        info.vertex_attribute_descriptions()
    {
        let format = Format::from_vk(format).ok_or(Error::UnknownFormat(format))?;
        input.attributes.push(VertexAttribute { location, binding, format, offset });
    }
    state.push(Set::VertexInput(Arc::new(input)));
    Ok(())
}

fn add_tessellation(state: &mut Vec<Set>, info: &Valid<vk::GraphicsPipelineCreateInfo>) {
    let is_control = |stage: &Valid<vk::PipelineShaderStageCreateInfo>| {
        stage.stage == vk::ShaderStageFlags::TESSELLATION_CONTROL
    };
    // SAFETY: only pipeline libraries ignore the stages, and the state is read only with its shaders.
    let tessellation = unsafe {
        info.stages().iter().any(is_control).then(|| info.tessellation_state()).flatten()
    };
    let origin = tessellation
        .and_then(|it| it.next::<vk::PipelineTessellationDomainOriginStateCreateInfo>());
    state.extend(tessellation.map(|it| Set::PatchControlPoints(it.patch_control_points)));
    state.push(Set::DomainOrigin(origin.map(|it| it.domain_origin).unwrap_or_default()));
}

fn add_rasterization(
    state: &mut Vec<Set>,
    info: Option<&Valid<vk::PipelineRasterizationStateCreateInfo>>,
) {
    let stream = info.and_then(Valid::next::<vk::PipelineRasterizationStateStreamCreateInfoEXT>);
    let clip = info.and_then(Valid::next::<vk::PipelineRasterizationDepthClipStateCreateInfoEXT>);
    let provoking =
        info.and_then(Valid::next::<vk::PipelineRasterizationProvokingVertexStateCreateInfoEXT>);
    let lines = info.and_then(Valid::next::<vk::PipelineRasterizationLineStateCreateInfoKHR>);
    let (info, lines) = (or_default(info), or_default(lines));
    state.extend([
        Set::RasterizerDiscard(on(info.rasterizer_discard_enable)),
        Set::RasterizationStream(stream.map_or(0, |stream| stream.rasterization_stream)),
        Set::CullMode(info.cull_mode),
        Set::FrontFace(info.front_face),
        Set::PolygonMode(info.polygon_mode),
        Set::ProvokingVertex(provoking.map(|it| it.provoking_vertex_mode).unwrap_or_default()),
        Set::LineWidth(info.line_width),
        Set::LineMode(lines.line_rasterization_mode),
        Set::LineStippleEnable(on(lines.stippled_line_enable)),
        Set::LineStipple(LineStipple {
            factor: lines.line_stipple_factor,
            pattern: lines.line_stipple_pattern,
        }),
        Set::DepthClamp(on(info.depth_clamp_enable)),
        Set::DepthClip(clip.map(|clip| on(clip.depth_clip_enable))),
        Set::DepthBiasEnable(on(info.depth_bias_enable)),
        Set::DepthBias(DepthBias {
            constant: info.depth_bias_constant_factor,
            clamp: info.depth_bias_clamp,
            slope: info.depth_bias_slope_factor,
        }),
    ]);
}

fn add_viewports(
    state: &mut Vec<Set>,
    info: &Valid<vk::PipelineViewportStateCreateInfo>,
    dynamic: &[Dynamic],
) {
    let is_static = |names: [Dynamic; 2]| !names.iter().any(|name| dynamic.contains(name));
    if is_static([Dynamic::VIEWPORT, Dynamic::VIEWPORT_WITH_COUNT]) {
        // SAFETY: static viewports are in use.
        state.extend((0..).zip(unsafe { info.viewports() }).map(|(i, &it)| Set::Viewport(i, it)));
    }
    if is_static([Dynamic::SCISSOR, Dynamic::SCISSOR_WITH_COUNT]) {
        // SAFETY: static scissors are in use.
        state.extend((0..).zip(unsafe { info.scissors() }).map(|(i, &it)| Set::Scissor(i, it)));
    }
}

pub(super) fn samples(count: vk::SampleCountFlags) -> Result<Set> {
    Samples::from_vk(count).map(Set::Samples).ok_or(Error::Unsupported("the sample count"))
}

fn add_multisample(
    state: &mut Vec<Set>,
    info: &Valid<vk::PipelineMultisampleStateCreateInfo>,
    dynamic: &[Dynamic],
) -> Result {
    if !dynamic.contains(&Dynamic::RASTERIZATION_SAMPLES_EXT) {
        state.push(samples(info.rasterization_samples)?);
    }
    if !dynamic.contains(&Dynamic::SAMPLE_MASK_EXT) {
        // SAFETY: a static mask is in use.
        state.push(Set::SampleMask(unsafe { info.sample_mask() }.copied().unwrap_or(u32::MAX)));
    }
    let share = if on(info.sample_shading_enable) { info.min_sample_shading } else { 0.0 };
    state.extend([
        Set::MinSampleShading(share),
        Set::AlphaToCoverage(on(info.alpha_to_coverage_enable)),
        Set::AlphaToOne(on(info.alpha_to_one_enable)),
    ]);
    Ok(())
}

fn add_depth_stencil(state: &mut Vec<Set>, info: &vk::PipelineDepthStencilStateCreateInfo) {
    state.extend([
        Set::DepthTest(on(info.depth_test_enable)),
        Set::DepthWrite(on(info.depth_write_enable)),
        Set::DepthCompare(info.depth_compare_op),
        Set::DepthBoundsTest(on(info.depth_bounds_test_enable)),
        Set::DepthBounds([info.min_depth_bounds, info.max_depth_bounds]),
        Set::StencilTest(on(info.stencil_test_enable)),
    ]);
    for (face, test) in
        [(vk::StencilFaceFlags::FRONT, info.front), (vk::StencilFaceFlags::BACK, info.back)]
    {
        let ops = StencilOps {
            fail: test.fail_op,
            pass: test.pass_op,
            depth_fail: test.depth_fail_op,
            compare: test.compare_op,
        };
        state.extend([
            Set::StencilOps(face, ops),
            Set::StencilCompareMask(face, test.compare_mask),
            Set::StencilWriteMask(face, test.write_mask),
            Set::StencilReference(face, test.reference),
        ]);
    }
}

fn add_blend(
    state: &mut Vec<Set>,
    info: &Valid<vk::PipelineColorBlendStateCreateInfo>,
    dynamic: &[Dynamic],
) {
    state.extend([
        Set::LogicOpEnable(on(info.logic_op_enable)),
        Set::LogicOp(info.logic_op),
        Set::BlendConstants(info.blend_constants),
    ]);
    let parts = [
        Dynamic::COLOR_BLEND_ENABLE_EXT,
        Dynamic::COLOR_BLEND_EQUATION_EXT,
        Dynamic::COLOR_WRITE_MASK_EXT,
    ];
    if parts.iter().all(|part| dynamic.contains(part)) {
        return;
    }
    for (index, attachment) in (0..).zip(info.attachments()) {
        let equation = BlendEquation {
            src_color: attachment.src_color_blend_factor,
            dst_color: attachment.dst_color_blend_factor,
            color_op: attachment.color_blend_op,
            src_alpha: attachment.src_alpha_blend_factor,
            dst_alpha: attachment.dst_alpha_blend_factor,
            alpha_op: attachment.alpha_blend_op,
        };
        state.push(Set::BlendEnable(index, on(attachment.blend_enable)));
        state.push(Set::BlendEquation(index, equation));
        state.push(Set::ColorWriteMask(index, attachment.color_write_mask));
    }
}
