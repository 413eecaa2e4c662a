//! The file that `LACUNA_TRACE` writes and `lacuna report` reads. `docs/trace.md` describes it.
//!
//! A trace is JSON Lines: a header, then one [`Record`] per line. A [`Writer`] only ever appends,
//! one system call per record, so any number of processes can share a file and a crash loses
//! nothing that was recorded. A [`Reader`] steps over a line that was cut short, and takes a trace
//! that was saved again in another encoding or with other line ends.
//!
//! This crate knows nothing of the driver, and its types are the format: a field may be added with
//! a default, but changing or removing one needs a new [`VERSION`].

#![forbid(unsafe_code)]

mod error;
mod header;
mod lines;
mod reader;
mod record;
mod writer;

pub use error::Error;
pub use header::VERSION;
pub use reader::{Damage, MAX_LINE, MAX_SIZE, Reader, check_size};
pub use record::{
    Allocation, Blocks, DeviceId, DeviceInfo, Event, Heap, IncidentKind, Level, MemoryType, Micros,
    ObjectId, Record, Resource, ResourceKind, SparseBind, Tail, Work,
};
pub use writer::Writer;
