//! Pixels that a display server can map too.

use std::io;
use std::os::fd::OwnedFd;

use memmap2::MmapMut;
use rustix::fs::{MemfdFlags, ftruncate, memfd_create};

/// A file of `size` bytes, and its mapping.
pub(crate) fn shared_pixels(size: usize) -> io::Result<(OwnedFd, MmapMut)> {
    let file = memfd_create("lacuna-present", MemfdFlags::CLOEXEC)?;
    ftruncate(&file, size as u64)?;
    // SAFETY: the only other holder of the file will be the server, which only reads it.
    let pixels = unsafe { MmapMut::map_mut(&file) }?;
    Ok((file, pixels))
}
