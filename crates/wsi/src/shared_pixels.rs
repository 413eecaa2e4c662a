//! Pixels that a display server can map too.

use std::io;
use std::os::fd::OwnedFd;

use lacuna_host::memory_file;
use lacuna_memory::Bytes;
use memmap2::MmapMut;

/// A file of `size` bytes, and its mapping.
pub(crate) fn shared_pixels(size: usize) -> io::Result<(OwnedFd, MmapMut)> {
    let file = memory_file(Bytes(size as u64))?;
    // SAFETY: the only other holder of the file will be the server, which only reads it.
    let pixels = unsafe { MmapMut::map_mut(&file) }?;
    Ok((file, pixels))
}
