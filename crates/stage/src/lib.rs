//! Links a [`Shader`] with fixed-function state into a routine, and owns what routines are called with.
//!
//! A shader is translated once, and asks for all that lies outside it through imports. A [`Linker`]
//! writes the code of a stage, such as vertex fetch or the fragment tests and blending, splices the
//! shader's IR into it, and answers each import with more IR. The page table, the checker's probes and
//! the write log come in the same way.
//!
//! Each [`kind`] of routine has a key, which is the state that it is specialised on, and a
//! [`RoutineKind`], which names the `#[repr(C)]` structures that it reads at run time. Both the generated
//! code's reads and [`Linked::run`] take their types from that.
//!
//! Image instructions call routines of their own, specialised on view, sampler and operation, and
//! shared by all shaders.
//!
//! # Safety contract
//!
//! Linking is safe. A routine bounds every index that a shader computes, so it touches only what its
//! descriptors and structures point at. The one exception is a buffer device address, which is the
//! application's to get right. Those pointers are plain data, so each function that follows them is
//! `unsafe`: [`Linked::run`], and those that look into descriptor sets.

#![deny(unsafe_code)]

mod bindings;
mod compute;
mod descriptor;
pub mod fragment;
mod geometry;
pub mod limits;
mod linker;
#[expect(unsafe_code, reason = "reads descriptor sets")]
mod reach;
mod record;
#[expect(unsafe_code, reason = "calls routines, which call back with raw addresses")]
mod runtime;
mod shader;
mod splice;
mod state;
mod tessellation;
pub mod transfer;
mod vertex;

pub use bindings::Bindings;
pub use compute::{ComputeBatch, ComputeState};
pub use descriptor::Descriptor;
pub use geometry::{GeometryBatch, GeometryPrimitive};
pub use lacuna_texel::abi::{HostMut, HostPtr};
pub use lacuna_texel::accessor::Probes;
pub use linker::Linker;
pub use reach::MemoryUse;
pub use record::{Marker, RecordLayout};
pub use runtime::{Barrier, ImageFault, Linked, Pulse, RoutineKind, RoutineThread};
pub use shader::Shader;
pub use state::{BlendEquation, StencilOps, VertexAttribute, VertexBinding, VertexInput};
pub use tessellation::{ControlBatch, DomainPoint, EvaluationBatch, PatchLayout, Patches};
pub use vertex::{VertexBatch, VertexBuffer, VertexId, VertexKey, VertexState};

/// The kinds of routine.
pub mod kind {
    pub use crate::compute::Compute;
    pub use crate::fragment::Fragment;
    pub use crate::geometry::Geometry;
    pub use crate::tessellation::{Control, Evaluation};
    pub use crate::transfer::{Pack, Transfer};
    pub use crate::vertex::Vertex;
}
