//! Everything programmable or per-format, written once as code that builds the lane IR: SPIR-V,
//! sampling, vertex fetch, depth and stencil tests, blending, blits and resolves.
//!
//! A [`Library`] turns a shader and the state that it is specialised on into a routine. Each kind of
//! routine has a key, which is that state, and `#[repr(C)]` structures, which are what it reads at
//! run time. Parameter 0 of every routine is the thread's [`Worker`], and parameter 1 of a shader's
//! routine is its [`Bindings`].
//!
//! Image instructions call routines of their own, specialised on view, sampler and operation, and
//! shared by all pipelines.
//!
//! # Safety contract
//!
//! Building routines is safe. They bound every index that a shader computes, so they touch only what
//! their descriptors and structures point at. The one exception is a buffer device address, which is
//! the application's to get right. `unsafe` is confined to `runtime` and `check`, where
//! routines call back.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "routines call back with raw addresses")]
mod check;
mod error;
mod key_id;
pub mod limits;
mod math;
mod paging;
mod resource;
#[expect(unsafe_code, reason = "routines call back with raw addresses")]
mod runtime;
mod sampling;
mod spirv;
pub mod stage;
mod state;
mod texel;
pub mod transfer;

pub use check::Scrutiny;
pub use error::{Reason, ShaderError};
pub use resource::{
    BindingKind, BindingLayout, BoundImage, Descriptor, PipelineLayout, PlaneKey, PlaneRecord,
    Sampler, SamplerInfo, SetLayout, Subresource, Swizzle, View, ViewInfo, YcbcrConversion,
};
pub use runtime::{Bindings, Library, Probes, Pulse, Worker, WorkerFault};
pub use spirv::{
    BufferUse, Capture, Domain, GeometryModes, Module, OutputPrimitive, Shader, ShaderInfo, Slot,
    Spacing, Specialization, Stage, TessellationModes, Winding,
};
pub use state::{BlendEquation, StencilOps, VertexAttribute, VertexBinding, VertexInput};
