//! What each thread keeps between its tasks.

use lacuna_stage::fragment::{QuadList, Targets};
use lacuna_stage::{DomainPoint, GeometryPrimitive, VertexId};
use lacuna_tasks::Scratch;

use crate::shape::Projected;
use crate::tessellator::Mesh;
use crate::vertex_cache::VertexCache;

pub(crate) type Context = lacuna_tasks::Context<ThreadBuffers>;
pub(crate) type Schedule<'e> = lacuna_tasks::Schedule<'e, ThreadBuffers>;
pub(crate) type Step<'e> = lacuna_tasks::Step<'e, ThreadBuffers>;

/// The buffers that a thread draws with.
#[derive(Default)]
pub struct ThreadBuffers {
    pub(crate) geometry: GeometryBuffers,
    pub(crate) quads: Box<QuadList>,
    pub(crate) tile: TileMemory,
}

/// A thread's buffers for one job.
#[derive(Default)]
pub(crate) struct GeometryBuffers {
    pub indices: Vec<u32>,
    pub cache: VertexCache,
    pub vertices: Vec<VertexId>,
    pub primitives: Vec<GeometryPrimitive>,
    pub patches: PatchBuffers,
    pub projected: Vec<Projected>,
}

/// A thread's buffers for the patches of one job.
#[derive(Default)]
pub(crate) struct PatchBuffers {
    pub ids: Vec<u32>,
    pub inputs: Vec<u32>,
    pub control_points: Vec<u32>,
    pub patches: Vec<u32>,
    pub mesh: Mesh,
    pub points: Vec<DomainPoint>,
}

/// What a thread keeps for the tile that it draws.
#[derive(Default)]
pub(crate) struct TileMemory {
    pub targets: Box<Targets>,
    pub texels: Scratch,
}
