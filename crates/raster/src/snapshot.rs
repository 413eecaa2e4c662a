//! The state of a draw, in the form that the stages read.

use std::sync::Arc;

use ash::vk;
use lacuna_image::{Format, Numeric, Samples};
use lacuna_spirv::{OutputPrimitive, ShaderError};
use lacuna_stage::VertexKey;
use lacuna_stage::fragment::{
    ColorKey, DepthKey, FragmentKey, FragmentState, StencilKey, sample_positions,
};
use lacuna_stage::limits::MAX_VIEWPORTS;
use lacuna_stage::{Linked, kind};
use smallvec::SmallVec;

use crate::assembly::Topology;
use crate::lines::{LineKind, LineStyle};
use crate::pass::Pass;
use crate::pipeline::GraphicsPipeline;
use crate::state::{DepthBias, GraphicsState};
use crate::tessellation::Tessellation;
use crate::viewport::Viewport;

pub(crate) struct DrawState {
    pub pipeline: Arc<GraphicsPipeline>,
    pub paged: bool,
    pub vertex: Linked<kind::Vertex>,
    pub tessellation: Option<Tessellation>,
    pub geometry: Option<Linked<kind::Geometry>>,
    /// Absent when the rasteriser discards everything.
    pub fragment: Option<Linked<kind::Fragment>>,
    pub fragment_state: FragmentState,
    /// Of the primitives after tessellation, if there is any.
    pub topology: Topology,
    pub provoking_last: bool,
    pub stream: u32,
    pub viewports: SmallVec<[Viewport; 1]>,
    pub cull_mode: vk::CullModeFlags,
    pub front_face: vk::FrontFace,
    pub polygon_mode: vk::PolygonMode,
    pub lines: LineStyle,
    pub clips_depth: bool,
    pub depth_bias: Option<DepthBias>,
    depth_format: Option<Format>,
    pub samples: Samples,
    /// Where coverage is tested for each sample, in sixteenths of a pixel.
    pub coverage_positions: &'static [[u32; 2]],
    pub disabled_samples: u32,
}

fn fragment_key(
    state: &GraphicsState,
    pass: &Pass<'_>,
    lines: LineKind,
    paged: bool,
    counts: bool,
) -> FragmentKey {
    // An attachment with another sample count is invalid to use, and would be overrun.
    let key = |target: &Option<lacuna_texel::Subresource>| {
        target.as_ref().map(|one| one.key()).filter(|key| key.samples == state.samples)
    };
    let color = |index: usize| {
        let (plane, write_mask) = (key(&pass.colors[index])?, state.color_write_mask[index]);
        (!write_mask.is_empty() && !state.color_write_disabled[index]).then_some(ColorKey {
            plane,
            blend: state.blend[index].filter(|_| state.blend_enable[index]),
            write_mask,
        })
    };
    let depth =
        key(&pass.depth).filter(|_| state.depth_test || state.depth_bounds_test).map(|plane| {
            DepthKey {
                plane,
                compare: if state.depth_test { state.depth_compare } else { vk::CompareOp::ALWAYS },
                write: state.depth_test && state.depth_write,
                bounds_test: state.depth_bounds_test,
            }
        });
    FragmentKey {
        colors: std::array::from_fn(color),
        depth,
        stencil: key(&pass.stencil)
            .filter(|_| state.stencil_test)
            .map(|plane| StencilKey { plane, faces: state.stencil_ops }),
        logic_op: state.logic_op_enable.then_some(state.logic_op),
        samples: state.samples,
        sample_shading: state.min_sample_shading * state.samples.count() as f32 > 1.0,
        smooth_lines: lines == LineKind::Smooth,
        alpha_to_coverage: state.alpha_to_coverage,
        alpha_to_one: state.alpha_to_one,
        counts,
        paged,
    }
}

impl DrawState {
    pub fn new(
        pipeline: &Arc<GraphicsPipeline>,
        state: &GraphicsState,
        pass: &Pass<'_>,
        paged: bool,
        counts: bool,
    ) -> Result<Self, ShaderError> {
        let viewport_count = if pipeline.layout.viewport.is_some() { MAX_VIEWPORTS } else { 1 };
        let viewport = |index: usize| {
            Viewport::new(
                &state.viewports[index],
                pass.area.intersect(&state.scissors[index].into()),
                state,
            )
        };
        let tessellation = Tessellation::new(pipeline, state, paged)?;
        let topology =
            tessellation.as_ref().map_or(Topology(state.topology), Tessellation::topology);
        let corners = match pipeline.shaders.geometry.as_ref().map(|it| it.info().geometry.output) {
            Some(OutputPrimitive::Points) => 1,
            Some(OutputPrimitive::LineStrip) => 2,
            Some(OutputPrimitive::TriangleStrip) => 3,
            None => topology.without_adjacency(&Default::default()).1,
        };
        let lines = LineStyle::new(state, corners);
        let fragment = (!state.rasterizer_discard).then(|| {
            pipeline.fragment_routine(&fragment_key(state, pass, lines.kind, paged, counts))
        });
        Ok(Self {
            pipeline: Arc::clone(pipeline),
            paged,
            vertex: pipeline
                .vertex_routine(&VertexKey { input: Arc::clone(&state.vertex_input), paged })?,
            geometry: pipeline.geometry_routine(paged).transpose()?,
            fragment: fragment.transpose()?,
            fragment_state: FragmentState {
                blend_constants: state.blend_constants,
                line_width: lines.width,
                depth_bounds: state.depth_bounds,
                stencil_compare_mask: state.stencil_compare_mask,
                stencil_write_mask: state.stencil_write_mask,
                stencil_reference: state.stencil_reference,
            },
            topology,
            tessellation,
            provoking_last: state.provoking_vertex == vk::ProvokingVertexModeEXT::LAST_VERTEX,
            stream: state.rasterization_stream,
            viewports: (0..viewport_count).map(viewport).collect(),
            cull_mode: state.cull_mode,
            front_face: state.front_face,
            polygon_mode: state.polygon_mode,
            lines,
            clips_depth: state.depth_clip.unwrap_or(!state.depth_clamp),
            depth_bias: state.depth_bias_enable.then_some(state.depth_bias),
            depth_format: pass.depth.as_ref().map(|depth| depth.format),
            samples: state.samples,
            // Such a line covers whole pixels.
            coverage_positions: match lines.kind {
                LineKind::Bresenham => &[[8, 8]; Samples::X16.count() as usize],
                _ => sample_positions(state.samples),
            },
            disabled_samples: state.disabled_samples,
        })
    }

    pub fn reads_attachments(&self) -> bool {
        self.pipeline.shaders.fragment.as_ref().is_some_and(|it| it.info().reads_attachments)
    }

    /// Whether fragments can tell which others they are shaded with.
    pub fn sees_subgroup(&self) -> bool {
        self.pipeline.shaders.fragment.as_ref().is_some_and(|it| it.info().sees_subgroup)
    }

    /// What is added to the depth of a polygon with this slope and this greatest depth.
    pub fn bias(&self, slope: f32, depth: f32) -> f32 {
        let Some(bias) = self.depth_bias else { return 0.0 };
        let step = match self.depth_format.filter(|format| format.numeric() == Numeric::Unorm) {
            // The most that Vulkan allows. Half of it can be lost to rounding.
            Some(format) => 2.0 * 0.5f32.powi(format.channels()[0].bits.cast_signed()),
            // Without an attachment the depth reaches only the shader, as a float.
            None => f32::from_bits(depth.to_bits() & 0x7f80_0000) * f32::EPSILON,
        };
        match slope * bias.slope + step * bias.constant {
            offset if bias.clamp > 0.0 => offset.min(bias.clamp),
            offset if bias.clamp < 0.0 => offset.max(bias.clamp),
            offset => offset,
        }
    }
}
