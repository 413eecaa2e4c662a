//! What hostile profiles put where Vulkan promises nothing.

use std::sync::atomic::Ordering::Relaxed;

use crate::cells::{CELL, Cell};
use crate::store::{Span, Store};
use crate::{Bytes, MemoryError};

/// Each byte of an unbound page, on a device that is not strict.
pub const UNBOUND_BYTE: u8 = 0xdb;

/// The garbage of new memory repeats after this much.
pub(crate) const PERIOD: Bytes = Bytes::mib(4);

/// The most garbage that is written out. More is mapped from one period, or else left as zeros.
pub(crate) const MOST_WRITTEN: Bytes = Bytes::mib(8);

/// The cell at `index` of a new allocation. None of its bytes is zero.
pub(crate) fn cell(index: usize) -> u64 {
    let half = |index: usize| {
        let index = (index % (PERIOD.as_usize() / size_of::<u32>())) as u32;
        let mixed = (index + 1).wrapping_mul(0x9e37_79b1);
        u64::from((mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b) | 0x0202_0202)
    };
    half(2 * index) | half(2 * index + 1) << 32
}

/// The four bytes at any `offset` of a new allocation that is full of garbage.
#[inline]
pub fn garbage_at(offset: Bytes) -> u32 {
    let index = offset.as_usize() / CELL;
    let both = u128::from(cell(index)) | u128::from(cell(index + 1)) << 64;
    (both >> (offset.as_usize() % CELL * 8)) as u32
}

/// Fills the cells of an allocation that start at the index `first`.
pub(crate) fn fill(first: usize, cells: &[Cell]) {
    (first..).zip(cells).for_each(|(index, one)| one.store(cell(index), Relaxed));
}

/// What new memory holds: garbage up to some page, and then zeros.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct FirstSight {
    pub garbage: Bytes,
}

impl FirstSight {
    /// Writes garbage to the start of a zeroed span.
    pub fn spoil(span: &Span) -> Self {
        let sight = Self { garbage: span.size().min(MOST_WRITTEN) };
        sight.write_to(span);
        sight
    }

    /// Makes a zeroed span hold this.
    pub fn write_to(self, span: &Span) {
        fill(0, &span.cells()[..self.garbage.as_usize() / CELL]);
    }

    /// Private memory of `size` that holds this, and costs little more than the pages which are written.
    pub fn private_copy(self, store: &Store, size: Bytes) -> Result<Span, MemoryError> {
        if self.garbage > MOST_WRITTEN {
            return store.garbage(size);
        }
        store.untouched(size).inspect(|span| self.write_to(span))
    }
}

/// Private memory with as much garbage as can be had cheaply.
pub(crate) fn allocate(store: &Store, size: Bytes) -> Result<(Span, FirstSight), MemoryError> {
    if let Some(Ok(span)) = (size > MOST_WRITTEN).then(|| store.garbage(size)) {
        let garbage = span.size();
        return Ok((span, FirstSight { garbage }));
    }
    let span = store.private(size)?;
    let sight = FirstSight::spoil(&span);
    Ok((span, sight))
}
