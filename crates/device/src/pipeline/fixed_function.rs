//! The structs that describe fixed-function state, as lists of changes.

use std::sync::Arc;

use ash::vk;
use lacuna_engine::{DepthBias, LineStipple, StateChange as Set};
use lacuna_image::{Format, Samples};
use lacuna_stage::limits::MAX_COLOR_ATTACHMENTS;
use lacuna_stage::{BlendEquation, StencilOps, VertexAttribute, VertexBinding, VertexInput};

use super::RasterizationInfo;
use crate::{Error, Result, room};

fn on(flag: vk::Bool32) -> bool {
    flag != vk::FALSE
}

/// The vertex bindings and attributes of a pipeline, or of `vkCmdSetVertexInputEXT`.
pub struct VertexLayout {
    bindings: Vec<(vk::VertexInputBindingDescription, Option<u32>)>,
    attributes: Vec<VertexAttribute>,
}

impl VertexLayout {
    /// Each binding comes with its divisor, if it is given one.
    pub fn new(
        bindings: impl Iterator<Item = (vk::VertexInputBindingDescription, Option<u32>)>,
        attributes: impl Iterator<Item = vk::VertexInputAttributeDescription>,
    ) -> Result<Self> {
        let attributes = attributes.map(|attribute| -> Result<_> {
            let vk::VertexInputAttributeDescription { location, binding, format, offset } =
                attribute;
            let format = Format::from_vk(format).ok_or(Error::UnknownFormat(format))?;
            Ok(VertexAttribute { location, binding, format, offset })
        });
        Ok(Self { bindings: room::gather(bindings)?, attributes: room::try_gather(attributes)? })
    }

    pub(crate) fn into_changes(self) -> impl Iterator<Item = Set> {
        let bindings = self.bindings.iter().map(|(given, divisor)| VertexBinding {
            binding: given.binding,
            instance_divisor: (given.input_rate == vk::VertexInputRate::INSTANCE)
                .then_some(divisor.unwrap_or(1)),
        });
        let input = VertexInput { bindings: bindings.collect(), attributes: self.attributes };
        let strides =
            self.bindings.into_iter().map(|(it, _)| Set::VertexStride(it.binding, it.stride));
        strides.chain([Set::VertexInput(Arc::new(input))])
    }
}

pub(super) fn input_assembly(info: &vk::PipelineInputAssemblyStateCreateInfo) -> [Set; 2] {
    [Set::Topology(info.topology), Set::PrimitiveRestart(on(info.primitive_restart_enable))]
}

pub(super) fn rasterization(info: &RasterizationInfo) -> Vec<Set> {
    let base: &vk::PipelineRasterizationStateCreateInfo = &info.base;
    let lines: vk::PipelineRasterizationLineStateCreateInfoKHR = info.lines.unwrap_or_default();
    vec![
        Set::RasterizerDiscard(on(base.rasterizer_discard_enable)),
        Set::RasterizationStream(info.stream.unwrap_or(0)),
        Set::CullMode(base.cull_mode),
        Set::FrontFace(base.front_face),
        Set::PolygonMode(base.polygon_mode),
        Set::ProvokingVertex(info.provoking_vertex.unwrap_or_default()),
        Set::LineWidth(base.line_width),
        Set::LineMode(lines.line_rasterization_mode),
        Set::LineStippleEnable(on(lines.stippled_line_enable)),
        Set::LineStipple(LineStipple {
            factor: lines.line_stipple_factor,
            pattern: lines.line_stipple_pattern,
        }),
        Set::DepthClamp(on(base.depth_clamp_enable)),
        Set::DepthClip(info.depth_clip),
        Set::DepthBiasEnable(on(base.depth_bias_enable)),
        Set::DepthBias(DepthBias {
            constant: base.depth_bias_constant_factor,
            clamp: base.depth_bias_clamp,
            slope: base.depth_bias_slope_factor,
        }),
    ]
}

pub(crate) fn samples(count: vk::SampleCountFlags) -> Result<Set> {
    Samples::from_vk(count).map(Set::Samples).ok_or(Error::Unsupported("the sample count"))
}

pub(super) fn rasterization_samples(info: &vk::PipelineMultisampleStateCreateInfo) -> Result<Set> {
    samples(info.rasterization_samples)
}

pub(super) fn sample_shading(info: &vk::PipelineMultisampleStateCreateInfo) -> Set {
    Set::MinSampleShading(if on(info.sample_shading_enable) {
        info.min_sample_shading
    } else {
        0.0
    })
}

pub(super) fn coverage(
    info: &vk::PipelineMultisampleStateCreateInfo,
    mask: Option<vk::SampleMask>,
) -> [Set; 4] {
    [
        sample_shading(info),
        Set::SampleMask(mask.unwrap_or(u32::MAX)),
        Set::AlphaToCoverage(on(info.alpha_to_coverage_enable)),
        Set::AlphaToOne(on(info.alpha_to_one_enable)),
    ]
}

pub(super) fn depth_stencil(info: &vk::PipelineDepthStencilStateCreateInfo) -> Vec<Set> {
    let mut state = vec![
        Set::DepthTest(on(info.depth_test_enable)),
        Set::DepthWrite(on(info.depth_write_enable)),
        Set::DepthCompare(info.depth_compare_op),
        Set::DepthBoundsTest(on(info.depth_bounds_test_enable)),
        Set::DepthBounds([info.min_depth_bounds, info.max_depth_bounds]),
        Set::StencilTest(on(info.stencil_test_enable)),
    ];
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
    state
}

pub(crate) fn blend_equation(given: &vk::ColorBlendEquationEXT) -> BlendEquation {
    BlendEquation {
        src_color: given.src_color_blend_factor,
        dst_color: given.dst_color_blend_factor,
        color_op: given.color_blend_op,
        src_alpha: given.src_alpha_blend_factor,
        dst_alpha: given.dst_alpha_blend_factor,
        alpha_op: given.alpha_blend_op,
    }
}

/// An attachment that `writes` does not reach is written.
pub(super) fn blend<'a>(
    info: &vk::PipelineColorBlendStateCreateInfo,
    attachments: &'a [vk::PipelineColorBlendAttachmentState],
    writes: &'a [vk::Bool32],
) -> impl Iterator<Item = Set> + use<'a> {
    let attachments = (0..).zip(attachments).flat_map(|(index, attachment)| {
        let equation = BlendEquation {
            src_color: attachment.src_color_blend_factor,
            dst_color: attachment.dst_color_blend_factor,
            color_op: attachment.color_blend_op,
            src_alpha: attachment.src_alpha_blend_factor,
            dst_alpha: attachment.dst_alpha_blend_factor,
            alpha_op: attachment.alpha_blend_op,
        };
        [
            Set::BlendEnable(index, on(attachment.blend_enable)),
            Set::BlendEquation(index, equation),
            Set::ColorWriteMask(index, attachment.color_write_mask),
        ]
    });
    let writes = (0..MAX_COLOR_ATTACHMENTS).map(|index| {
        Set::ColorWriteEnable(index as u32, writes.get(index).is_none_or(|&flag| on(flag)))
    });
    attachments.chain(writes).chain([
        Set::LogicOpEnable(on(info.logic_op_enable)),
        Set::LogicOp(info.logic_op),
        Set::BlendConstants(info.blend_constants),
    ])
}
