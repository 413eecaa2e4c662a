//! The lane IR: its data, builder, text form, verifier, linker and passes.
//!
//! A [`Module`] is a set of structured SSA functions that 16 lanes run together under a mask. It is
//! written as if for one lane, through a [`Builder`], or parsed from the text that it prints as. It
//! may leave operations open as [`Import`]s, which [`Builder::link`] later replaces with more IR. A
//! [`Program`] is a module with nothing left open, and is what a back end takes.
//!
//! There is no fast-math, and fused operations are explicit. [`evaluate`] is the reference for what
//! arithmetic computes. Only the payload of a NaN may differ from it.
//!
//! # Safety contract
//!
//! Nothing here runs a program or follows an address, so there is no `unsafe` code. Back ends may
//! rely on a [`Program`] being valid: each way to make one checks the rules of the IR.

#![forbid(unsafe_code)]

pub mod analysis;
mod build;
mod emit;
mod evaluate;
mod names;
mod parse;
pub mod passes;
mod print;
mod program;
pub mod repr;
mod verify;

pub use build::{
    Bounded, Builder, ImportUse, Label, LoopHead, Operand, Place, Resumption, Saved, Val, Variable,
};
pub use evaluate::{Lanes, evaluate};
pub use parse::ParseError;
pub use program::Program;
pub use repr::{
    AtomicOp, BinaryOp, CompareOp, Conversion, Effect, FunctionId, Import, ImportId, LANES,
    LoadKind, Module, Position, Register, Sharing, Site, Type, UnaryOp,
};
pub use verify::VerifyError;
