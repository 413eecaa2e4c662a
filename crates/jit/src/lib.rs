//! The lane IR, its verifier, and its two back ends. This is the only crate that knows LLVM.
//!
//! A [`Function`] is a structured SSA program that 16 lanes run together under a mask. It is written
//! as if for one lane, through a [`Builder`]. A [`Compiler`] turns it into a [`Routine`], which starts
//! on the interpreter at once and moves to machine code when it is hot. Both give the same bits:
//! there is no fast-math, and fused operations are explicit. Only the payload of a NaN may differ.
//!
//! The interpreter treats every value as 16 lanes. For LLVM, an analysis finds the values that are
//! uniform or that differ between lanes by constants, so that they become scalars, and their loads
//! and stores become plain vector accesses instead of gathers.
//!
//! # Safety contract
//!
//! Functions load, store and call through plain addresses, so [`Routine::call`] is `unsafe`: whoever
//! builds a function answers for the addresses that it computes. Machine code has no unwind tables,
//! so an [`Entry`] must not unwind. Code pages are never writable and executable at once. Only the
//! modules that are marked have `unsafe` code.

#![deny(unsafe_code)]

mod archive;
mod background;
mod build;
mod code;
mod compiler;
#[expect(unsafe_code, reason = "maps machine code")]
mod executable;
#[expect(unsafe_code, reason = "follows the addresses that a function computes")]
mod interpret;
mod ir;
mod llvm;
mod passes;
#[expect(unsafe_code, reason = "calls either tier")]
mod routine;
mod setback;

pub use archive::{CodeArchive, RoutineLog, SourceKey};
pub use build::{Builder, Operand, Place, Val, Variable};
use code::{CodeImage, Digest};
pub use compiler::{Compiler, Isa, TierPolicy};
pub use ir::{
    AtomicOp, BinaryOp, CompareOp, Conversion, Function, Label, LoadKind, Type, UnaryOp,
    VerifyError,
};
pub use routine::{Entry, Register, Routine};

/// The invocations that run together, on every host.
pub const LANES: usize = 16;
/// The most stack that a routine's machine code takes, in bytes. One that needs more stays interpreted.
pub const MAX_STACK_FRAME: usize = 512 << 10;
