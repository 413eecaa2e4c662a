//! The process, which is someone else's: its memory, mappings, files, threads, signals and forks, and
//! the processor's floating-point mode.
//!
//! Rust's heap aborts when the host refuses it memory, and a driver must not. Two things prevent that:
//!
//! - Under a cap on address space or data, whatever can fail cleanly does so early, and leaves
//!   `headroom` for what cannot.
//! - The program may use that up itself, or set a cap later. So the driver also holds a `reserve` of
//!   addresses, which the `heap` gives up piece by piece. Calls fail until it is whole again.
//!
//! # Safety contract
//!
//! A [`Mapping`] owns its addresses and shows them only as atomics. Only the modules that are marked
//! have `unsafe` code.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "asks the dynamic linker about addresses")]
mod call_stack;
#[expect(unsafe_code, reason = "reads and writes a control register")]
mod float_mode;
#[expect(unsafe_code, reason = "registers fork handlers")]
mod fork;
mod headroom;
#[expect(unsafe_code, reason = "implements the global allocator")]
mod heap;
#[expect(unsafe_code, reason = "maps and unmaps memory")]
mod mapping;
mod notice;
mod reserve;
mod share;
#[expect(unsafe_code, reason = "sets the signal mask")]
mod signals;
mod thread;
mod units;

pub use call_stack::CallStack;
pub use float_mode::StandardFloats;
pub use fork::{ForkDelay, ProcessGuard, ProcessLock};
pub use headroom::{ensure_headroom, ensure_heap_room, is_capped};
pub use heap::GuestHeap;
pub use mapping::{Commit, HUGE_PAGE, Mapping, memory_file};
pub use notice::{Notice, tell_user, write_to_stderr};
pub use reserve::{Reserve, ensure_reserve};
pub use share::{Claim, ShareTaken, Supply};
pub use signals::without_signals;
pub use thread::spawn_thread;
pub use units::{Bytes, HOST_PAGE_SIZE, PAGE_SHIFT, PAGE_SIZE, Pages};
