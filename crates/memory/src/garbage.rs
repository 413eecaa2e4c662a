//! What hostile profiles put where Vulkan promises nothing.

use std::os::fd::AsFd;
use std::sync::atomic::{AtomicU32, Ordering};

use rustix::io::Result;

use crate::Bytes;
use crate::mapping::{self, Commit, Mapping};

/// Each byte of an unbound page, on a device that is not strict.
pub const UNBOUND_BYTE: u8 = 0xdb;

/// The garbage of new memory repeats after this much.
const PERIOD: Bytes = Bytes::mib(4);

/// The word at `index` of a new allocation. None of its bytes is zero.
pub(crate) fn word(index: usize) -> u32 {
    let index = (index % (PERIOD.as_usize() / size_of::<u32>())) as u32;
    let mixed = (index + 1).wrapping_mul(0x9e37_79b1);
    (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b) | 0x0202_0202
}

/// How much garbage starts memory that is shared. A file has no way to hold it at no cost.
pub(crate) const SHARED_LIMIT: Bytes = Bytes::mib(8);

/// Fills the start of `mapping`, up to [`SHARED_LIMIT`].
pub(crate) fn fill(mapping: &Mapping) {
    fill_from(
        0,
        &mapping.words()[..mapping.size().min(SHARED_LIMIT).as_usize() / size_of::<u32>()],
    );
}

/// Fills the words of an allocation that start at the index `first`.
pub(crate) fn fill_from(first: usize, cells: &[AtomicU32]) {
    for (index, cell) in (first..).zip(cells) {
        cell.store(word(index), Ordering::Relaxed);
    }
}

/// Private memory full of garbage. If it is large, it costs only the pages that are later written.
pub(crate) fn allocate(size: Bytes) -> Result<Mapping> {
    if size <= SHARED_LIMIT {
        return Mapping::anonymous(size, Commit::Coarse).inspect(fill);
    }
    let file = mapping::memory_file(PERIOD)?;
    fill(&Mapping::shared(file.as_fd(), PERIOD)?);
    Mapping::repeating(file.as_fd(), PERIOD, size)
}
