//! The order that barriers, events and semaphores give, stage by stage.
//!
//! A queue numbers its commands. For each stage it keeps a [`Past`]: the latest command of each queue and
//! stage that has run, and that has had its writes made available, before this stage of a new command can
//! start. A barrier joins the pasts of its source stages into those of its destination stages, so a chain
//! of any length costs nothing to follow. A barrier on some bytes only leaves a [`Grant`] on those.

mod past;
mod queue;
mod stage;

pub(crate) use past::{Grant, Moment, Past, QueueIndex};
pub(crate) use queue::QueueSync;
pub use queue::{EventMark, Source};
pub use stage::{Mode, Scope, Stage, Usage};
pub(crate) use stage::{Reads, Stages};
