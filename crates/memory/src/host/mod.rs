//! Sharing the memory and the threads of someone else's process.
//!
//! Rust's heap aborts when the host refuses it memory, and a driver must not. Two things prevent that:
//!
//! - Under a cap on address space or data, whatever can fail cleanly does so early, and leaves
//!   `headroom` for what cannot.
//! - The program may use that up itself, or set a cap later. So the driver also holds a `reserve` of
//!   addresses, which the `heap` gives up piece by piece. Calls fail until it is whole again.

#[expect(unsafe_code, reason = "registers fork handlers")]
mod fork;
mod headroom;
#[expect(unsafe_code, reason = "implements the global allocator")]
mod heap;
mod notice;
mod reserve;
mod share;
#[expect(unsafe_code, reason = "sets the signal mask")]
mod signals;
mod thread;

pub use fork::{ForkDelay, ProcessGuard, ProcessLock};
pub(crate) use headroom::is_capped;
pub use headroom::{ensure_headroom, ensure_heap_room};
pub use heap::GuestHeap;
pub use notice::{Notice, tell_user, write_to_stderr};
pub use reserve::{Reserve, ensure_reserve};
pub(crate) use share::Claim;
pub use share::Supply;
pub use signals::without_signals;
pub use thread::spawn_thread;
