//! Runs command lists: what may overlap, dispatches, transfers, queries and the watchdog.
//!
//! An [`Engine`] owns the threads and the compiled code, and is shared by all queues of a physical
//! device. Each queue owns an [`Executor`], which turns [`Command`]s into steps for those threads. Steps
//! overlap only where the memory that they touch shows them to be independent, so the result is always
//! that of running the commands in order. All have ended before the host or another queue is signalled.
//!
//! # Safety contract
//!
//! Commands hold plain device addresses. [`Executor::execute`] is `unsafe` because its caller promises
//! what Vulkan makes the application promise: everything that the commands name is alive. Each function
//! that follows such an address is `unsafe` in turn, and passes that promise on.

#![deny(unsafe_code)]

mod area;
mod check;
mod command;
mod dependency;
#[expect(unsafe_code, reason = "calls routines")]
mod dispatch;
mod engine;
mod error;
#[expect(unsafe_code, reason = "takes the promise that commands name live memory")]
mod executor;
mod format_support;
#[expect(unsafe_code, reason = "passes that promise on")]
mod group;
#[expect(unsafe_code, reason = "follows the addresses in commands")]
mod playback;
mod query;
mod scaling;
mod thorough;
#[expect(unsafe_code, reason = "follows the addresses in commands")]
mod transfer;
mod watchdog;

pub use command::{
    BindPoint, Blit, BufferImageCopy, Command, DeviceChange, DrawIndirect, ImageCopy, QueueCall,
};
pub use dependency::{Barrier, BarrierTarget, Dependency, DeviceEvent, Transition};
pub use dispatch::ComputePipeline;
pub use engine::{Engine, EngineConfig, Tenancy};
pub use error::EngineError;
pub use executor::Executor;
pub use format_support::{FormatFeatures, format_features, sample_counts};
pub use lacuna_check::Scope;
pub use lacuna_jit::{Isa, TierPolicy};
pub use lacuna_raster::{
    Attachment, AttachmentSlot, ClearValue, DepthBias, Draw, FeedbackCounter, GraphicsPipeline,
    GraphicsShaders, IndexType, LineStipple, Operations, Rendering, Resolve, StateChange,
    TessellationShaders, limits,
};
pub use lacuna_stage::Probes;
pub use query::{QueryKind, QueryPool};
pub use scaling::ScalingLog;
pub use thorough::record_present;
pub use watchdog::TimeLimit;
