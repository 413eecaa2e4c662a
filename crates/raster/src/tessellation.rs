//! The state of a draw of patches.

use std::sync::Arc;

use ash::vk::{self, PrimitiveTopology};
use lacuna_memory::Bytes;
use lacuna_spirv::{Domain, ShaderError, Winding};
use lacuna_stage::PatchLayout;
use lacuna_stage::{Linked, kind};

use crate::assembly::Topology;
use crate::pipeline::GraphicsPipeline;
use crate::state::GraphicsState;
use crate::tessellator::Tessellator;

pub(crate) struct Tessellation {
    pub control: Linked<kind::Control>,
    pub evaluation: Linked<kind::Evaluation>,
    pub layout: Arc<PatchLayout>,
    pub tessellator: Tessellator,
    /// The vertices of an input patch.
    pub input_size: u32,
    /// The private memory that a subgroup of either shader needs.
    pub scratch: Bytes,
}

impl Tessellation {
    /// `None` if the pipeline does not tessellate.
    pub fn new(
        pipeline: &GraphicsPipeline,
        state: &GraphicsState,
        paged: bool,
    ) -> Result<Option<Self>, ShaderError> {
        let Some(stages) = &pipeline.shaders.tessellation else { return Ok(None) };
        let (control, evaluation) = pipeline.tessellation_routines(stages, paged)?;
        let is_mirrored = state.domain_origin == vk::TessellationDomainOrigin::LOWER_LEFT;
        let is_clockwise = stages.modes.winding == Some(Winding::Clockwise);
        let tessellator = Tessellator {
            domain: stages.modes.domain.unwrap_or(Domain::Triangles),
            spacing: stages.modes.spacing.unwrap_or_default(),
            winding: if is_clockwise == is_mirrored {
                Winding::CounterClockwise
            } else {
                Winding::Clockwise
            },
            point_mode: stages.modes.point_mode,
        };
        Ok(Some(Self {
            control,
            evaluation,
            layout: Arc::clone(&stages.layout),
            tessellator,
            input_size: state.patch_size(),
            scratch: stages.control.info().scratch.max(stages.evaluation.info().scratch),
        }))
    }

    /// What later stages take the primitives for.
    pub fn topology(&self) -> Topology {
        Topology(match self.tessellator {
            Tessellator { point_mode: true, .. } => PrimitiveTopology::POINT_LIST,
            Tessellator { domain: Domain::Isolines, .. } => PrimitiveTopology::LINE_LIST,
            _ => PrimitiveTopology::TRIANGLE_LIST,
        })
    }
}
