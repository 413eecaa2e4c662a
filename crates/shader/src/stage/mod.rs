//! The routines around shaders: one for each stage, with the structures that it reads.
//!
//! Parameter 2 of each is the state of a whole draw or dispatch, and parameter 3 one batch of work.

mod compute;
pub mod fragment;
mod geometry;
mod record;
mod tessellation;
mod vertex;

pub use compute::{ComputeBatch, ComputeState};
pub use geometry::{GeometryBatch, GeometryPrimitive};
pub use record::{Marker, RecordLayout};
pub use tessellation::{ControlBatch, DomainPoint, EvaluationBatch, PatchLayout, Patches};
pub use vertex::{VertexBatch, VertexBuffer, VertexId, VertexKey, VertexState};

use lacuna_jit::{Builder, LANES, Type, Val};

/// Reads a field of the structure that is parameter `$param`.
macro_rules! field {
    ($b:expr, $param:literal, $structure:ty, $($field:ident).+, $ty:ident) => {
        $b.param($param).field(std::mem::offset_of!($structure, $($field).+), lacuna_jit::Type::$ty)
    };
}
pub(crate) use field;

/// Runs `body` with each `I32` index below `count`, a subgroup at a time.
fn for_each_index<'b, R>(b: &'b Builder, count: Val<'b>, body: impl FnOnce(Val<'b>) -> R) -> R {
    debug_assert_eq!(count.ty(), Type::I32);
    b.count(b.int(0), (count + (LANES as u32 - 1)) / LANES as u32, |subgroup| {
        let index = subgroup * LANES as u32 + b.lane();
        b.when(index.lt(count), || body(index))
    })
}
