//! Runs the lane IR, on an interpreter or as machine code. This is the only crate that knows LLVM.
//!
//! A [`Compiler`] turns a [`Program`](lacuna_ir::Program) into a [`Routine`], which starts on the
//! interpreter at once and moves to machine code when it is hot. A long run moves too, at the head of
//! a loop. Both tiers give the same bits. Only the payload of a NaN may differ.
//!
//! The interpreter treats every value as 16 lanes. For LLVM, an analysis finds the values that are
//! uniform or that differ between lanes by constants, so that they become scalars, and their loads
//! and stores become plain vector accesses instead of gathers. A large program is compiled in parts,
//! so that time grows in proportion to its size and LLVM's memory does not grow at all.
//!
//! # Safety contract
//!
//! Programs load, store and call through plain addresses, so [`Routine::call`] is `unsafe`: whoever
//! builds a program answers for the addresses that it computes. Saved machine code cannot be checked,
//! so [`CodeArchive::load_trusted`] is `unsafe` too, and the disk cache uses only files that no other
//! user can write. Machine code has no unwind tables, so an [`Entry`] must not unwind.
//! Code pages are never writable and executable at once. Only the modules that are
//! marked have `unsafe` code.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "takes machine code on trust")]
mod archive;
mod background;
mod code;
mod compiler;
#[expect(unsafe_code, reason = "maps and runs machine code")]
mod executable;
mod frame;
#[expect(unsafe_code, reason = "follows the addresses that a program computes")]
mod interpret;
mod isa;
mod library;
mod llvm;
#[expect(unsafe_code, reason = "calls either tier")]
mod routine;
mod setback;
mod streak;
mod subject;

pub use archive::{CodeArchive, RoutineLog, SourceKey};
pub use compiler::{Compiler, CompilerConfig, TierPolicy};
pub use frame::Entry;
pub use isa::Isa;
pub use llvm::PartLimits;
pub use routine::Routine;
pub use subject::Patience;

/// The most stack that a routine's machine code takes, in bytes. One that needs more stays interpreted.
pub const MAX_STACK_FRAME: usize = 512 << 10;
