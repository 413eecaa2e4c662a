//! The threads, and what runs on them: a graph of steps, each made of tasks.
//!
//! A [`Pool`] lends a queue's thread a [`Schedule`]. That thread adds steps to it, each with the
//! [`Footprint`] of the memory that it may touch. A step starts when all earlier ones that it conflicts
//! with have ended, so the result is that of running them in order, on any number of threads. The
//! queue's thread takes tasks whenever it waits, and helpers take them at any time.
//!
//! # Safety contract
//!
//! Device addresses are plain numbers. [`Reach::live`] takes the promise that a range of them is alive,
//! and the [`Live`] that it gives checks every access against that range.
//! Steps may borrow from the caller of [`Pool::run`], which outlasts them all.

#![deny(unsafe_code)]

mod context;
mod error;
mod estimate;
#[expect(unsafe_code, reason = "lends borrowed data to fibers")]
pub mod fibers;
mod footprint;
mod graph;
#[expect(unsafe_code, reason = "lends a borrowed task to other threads")]
mod helpers;
mod inspector;
mod on_demand;
mod pool;
#[expect(unsafe_code, reason = "reads and writes device memory")]
mod reach;
mod schedule;
mod stopwatch;
mod threads;

pub use context::{Context, Scratch, ask_for_room};
pub use error::TaskError;
pub use estimate::Estimate;
pub use footprint::Footprint;
pub use graph::{Step, Tasks};
pub use inspector::Inspector;
pub use on_demand::{Joined, OnDemand};
pub use pool::Pool;
pub use reach::{Live, Reach};
pub use schedule::{Order, Schedule};
pub use stopwatch::Stopwatch;
