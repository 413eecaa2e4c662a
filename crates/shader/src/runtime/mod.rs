//! What routines find in memory, and the host functions that they call.

mod astc;
mod block_cache;
mod decompress;
mod image_call;
mod library;
mod pulse;
mod worker;
mod write_log;

pub(crate) use block_cache::decode_texel;
use lacuna_check::CommandIndex;
use lacuna_memory::DeviceAddress;
pub use library::{Library, Probes};
pub use pulse::Pulse;
pub(crate) use pulse::stop_if_asked;
pub(crate) use worker::WorkerHeader;
pub use worker::{Worker, WorkerFault};
pub(crate) use write_log::log_store;

use crate::limits::{MAX_DYNAMIC_BUFFERS, MAX_PUSH_CONSTANTS, MAX_SETS};

/// The resources that are bound for a draw or a dispatch.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Bindings {
    /// The memory of each descriptor set.
    pub sets: [DeviceAddress; MAX_SETS],
    /// The dynamic offsets of all sets, in order.
    pub dynamic_offsets: [u32; MAX_DYNAMIC_BUFFERS],
    /// The push constants.
    pub push_constants: [u8; MAX_PUSH_CONSTANTS],
    /// The command that they are for, if there is a checker.
    pub command: CommandIndex,
}

impl Default for Bindings {
    fn default() -> Self {
        Self {
            sets: Default::default(),
            dynamic_offsets: Default::default(),
            push_constants: [0; _],
            command: CommandIndex::default(),
        }
    }
}
