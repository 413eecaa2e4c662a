//! Keeping clear of a cap on the process's memory.
//!
//! Rust's heap aborts the process when the host refuses it memory. So whatever can fail cleanly leaves
//! room for the small allocations that cannot.

use rustix::io::Result;
use rustix::process::{Resource, getrlimit};

use crate::Bytes;
use crate::mapping::Mapping;

/// Enough for a queue's thread, its scene and its routines.
const RESERVE: Bytes = Bytes::mib(96);

/// Fails unless the process may map `size` more bytes, and still have a reserve.
pub fn ensure_headroom(size: Bytes) -> Result<()> {
    if [Resource::As, Resource::Data].iter().all(|&cap| getrlimit(cap).current.is_none()) {
        return Ok(());
    }
    Mapping::trial(size + RESERVE)
}
