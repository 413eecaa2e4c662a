//! Executes command lists on a thread pool: draws, dispatches, copies, blits, clears and queries.
//!
//! An [`Engine`] owns the threads and the compiled code, and is shared by all queues of a physical
//! device. Each queue owns an [`Executor`], which runs [`Command`]s in order. When a command has
//! returned, all its effects are visible, so barriers matter only inside a render pass.
//!
//! # Safety contract
//!
//! Commands hold plain device addresses. [`Executor::execute`] is `unsafe` because its caller
//! promises what Vulkan makes the application promise: everything that the commands name is alive.
//! That promise is carried by the `Work` that it makes, which every access to memory goes through.

#![deny(unsafe_code)]

mod check;
mod command;
#[expect(unsafe_code, reason = "reaches device memory, and calls routines")]
mod context;
mod counters;
mod dependency;
#[expect(unsafe_code, reason = "calls routines")]
mod dispatch;
mod draw;
mod engine;
#[expect(unsafe_code, reason = "takes the promise that `Work` carries")]
mod executor;
#[expect(unsafe_code, reason = "lends borrowed data to fibers")]
mod fibers;
mod footprint;
mod format_support;
#[expect(unsafe_code, reason = "lends a borrowed task to other threads")]
mod helpers;
pub mod limits;
mod on_demand;
mod pipeline;
mod query;
mod rendering;
mod simd;
mod state;
mod transfer;
mod watchdog;
mod written;

pub use command::{
    BindPoint, Blit, BufferImageCopy, Command, DeviceChange, Draw, DrawIndirect, FeedbackCounter,
    ImageCopy, IndexType, QueueCall,
};
pub use dependency::{Barrier, BarrierTarget, Dependency, DeviceEvent, Scope, Transition};
pub use engine::{Engine, EngineConfig, EngineError, Tenancy};
pub use executor::Executor;
pub use format_support::{FormatFeatures, format_features, sample_counts};
pub use lacuna_jit::{Isa, TierPolicy};
pub use lacuna_shader::Probes;
pub use pipeline::{ComputePipeline, GraphicsPipeline, GraphicsShaders, TessellationShaders};
pub use query::{QueryKind, QueryPool};
pub use rendering::{Attachment, AttachmentSlot, ClearValue, Rendering, Resolve};
pub use state::{DepthBias, LineStipple, StateChange};
pub use watchdog::TimeLimit;
