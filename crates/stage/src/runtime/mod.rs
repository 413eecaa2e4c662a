//! Calls between the host and routines. Each file has both sides of one kind of call.

mod barrier;
mod pulse;
mod routine;
mod thread;
mod tile_product;

pub use barrier::Barrier;
pub use pulse::Pulse;
pub(crate) use routine::Params;
pub use routine::{Linked, RoutineKind};
pub use thread::{ImageFault, RoutineThread};
pub(crate) use thread::{call_image_routine, device_index, multiply_tiles, stop_if_asked};
