//! The SPIR-V front end: validation, translation to the lane IR, reflection and source sites.
//!
//! A [`Translation`] is made once for an entry point, and keeps no SPIR-V. Composites are split into
//! scalars. It knows nothing of other stages, of fixed-function state, or of the structures that routines
//! read: wherever the shader needs one of those, its IR has an import, which a [`Request`] explains.
//!
//! | Module | Owns |
//! |---|---|
//! | `validate` | The rules that a whole module must obey. |
//! | `values` | Types, what each ID stands for, and the instructions that only compute. |
//! | `translate` | Declarations, control flow, functions, memory, images and the interface. |
//!
//! # Safety contract
//!
//! Any words give a translation or an error, within limits on time, memory and stack. The IR bounds
//! every access that it makes itself, and passes the bounds of each buffer access to its request. A
//! buffer device address has none, and is the application's to get right.

#![forbid(unsafe_code)]

mod binary;
mod budget;
mod error;
mod info;
mod layout;
pub mod limits;
mod request;
mod slot;
mod stage;
mod translate;
mod translation;
mod validate;
mod values;

pub use binary::SpirvModule;
pub use budget::SizeLimit;
pub use error::{Reason, ShaderError};
pub use info::{
    BindingUse, Capture, Domain, GeometryModes, OutputPrimitive, OutputWord, ResourceKind,
    ShaderInfo, Spacing, TessellationModes, Winding,
};
pub use layout::{
    BindingKind, BindingLayout, BindingPoint, DESCRIPTOR_SIZE, PipelineLayout, SetLayout,
};
pub use request::{
    BufferOp, Handle, Manner, Overrun, Region, Request, ResourceOrigin, SamplePoint, TileNumbers,
    is_in_bounds,
};
pub use slot::{Interpolation, Slot};
pub use spirv::BuiltIn;
pub use stage::{EntrySelection, Instrumentation, Specialization, Stage};
pub use translation::{ShaderKey, Translation};
