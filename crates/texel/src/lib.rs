//! How generated code reaches memory and texels, written once as code that builds the lane IR.
//!
//! | Module | Owns |
//! |---|---|
//! | [`abi`] | Typed pointers, through which generated code reads the host's structures. |
//! | [`accessor`] | One thread's way to memory: the page table, the checker's probes and the write log. |
//! | [`element`] | Finding the elements of an image, and converting them from and to their formats. |
//! | [`sampling`] | The routine behind each image instruction. |
//!
//! # Safety contract
//!
//! This crate only writes code, and answers its calls. That code bounds every coordinate, so it
//! touches only what its [`View`] or [`PlaneRecord`] describes. Whoever runs it must keep that alive,
//! and must pass an [`accessor::Accessor`] as the first parameter.

#![forbid(unsafe_code)]

pub mod abi;
pub mod accessor;
mod compressed;
pub mod element;
mod key_id;
pub mod limits;
pub mod numeric;
mod resource;
pub mod sampling;

pub use key_id::KeyId;
pub use resource::{
    BoundImage, PlaneKey, PlaneRecord, Sampler, SamplerInfo, Scrutiny, Subresource, Swizzle, View,
    ViewInfo, YcbcrConversion,
};
