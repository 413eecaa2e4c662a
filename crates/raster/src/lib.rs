//! Draws: geometry, binning and tiles.
//!
//! [`Graphics`] takes state and draws on a queue's thread, and cuts the draws into chunks of a few
//! hundred primitives. Each chunk is shaded, clipped and binned as a step of its own. Chunks collect in
//! a batch, whose screen tiles are the tasks of one more step, and each tile takes its primitives in
//! order. The next batch's geometry runs beside those tiles. So the picture does not depend on the
//! number of threads, and memory is bounded however long the pass.
//!
//! # Safety contract
//!
//! State and bindings hold plain device addresses, and setting them is safe. What follows them is
//! `unsafe`: beginning a pass, drawing, and making a [`surface::Filler`] or a [`surface::Converter`].
//! The caller promises that the memory is alive until the schedule has ended.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "reads indices")]
mod assembly;
mod bins;
mod buffers;
mod chunk;
mod clip;
mod counters;
mod draw;
#[expect(unsafe_code, reason = "stores primitives")]
mod feedback;
#[expect(unsafe_code, reason = "calls routines")]
mod geometry;
#[expect(unsafe_code, reason = "takes the promise that bound memory is alive")]
mod graphics;
pub mod limits;
mod lines;
#[expect(unsafe_code, reason = "takes the promise that attachments are alive")]
mod pass;
mod pipeline;
mod rendering;
#[expect(unsafe_code, reason = "passes on the promise that bound memory is alive")]
mod scene;
mod shape;
mod simd;
mod snapshot;
mod state;
pub mod surface;
mod tessellation;
mod tessellator;
#[expect(unsafe_code, reason = "calls routines")]
mod tiles;
#[expect(unsafe_code, reason = "follows descriptors")]
mod uses;
mod vertex_cache;
mod viewport;

pub use buffers::ThreadBuffers;
pub use chunk::SpareChunks;
pub use counters::{Counters, Statistic, Tally};
pub use draw::{Draw, FeedbackCounter, IndexType};
pub use graphics::Graphics;
pub use pipeline::{GraphicsPipeline, GraphicsShaders, TessellationShaders};
pub use rendering::{Attachment, AttachmentSlot, ClearValue, Operations, Rendering, Resolve};
pub use simd::Vectors;
pub use state::{DepthBias, LineStipple, StateChange};
pub use uses::{meets_paged_buffer, note_shader};
