//! Changing some bytes of memory that others are using, a word at a time.

use std::ops::Range;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

/// A word of memory that the host or the device may be using too.
pub(crate) type Cell = AtomicU64;
pub(crate) const CELL: usize = size_of::<Cell>();

/// Some bytes of a word, each as eight set bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ByteMask(u64);

impl ByteMask {
    pub const NONE: Self = Self(0);
    pub const ALL: Self = Self(u64::MAX);

    /// The bytes in which two words differ.
    #[inline]
    pub fn differing(a: u64, b: u64) -> Self {
        const LOW_SEVEN: u64 = u64::from_le_bytes([0x7f; CELL]);
        let change = a ^ b;
        let top_bits = (((change & LOW_SEVEN) + LOW_SEVEN) | change) & !LOW_SEVEN;
        Self((top_bits >> 7) * 0xff)
    }

    /// Those of the word at `index` that lie in `bytes`, which reach into it.
    #[inline]
    pub fn within(index: usize, bytes: &Range<usize>) -> Self {
        let skipped = bytes.start.saturating_sub(index * CELL);
        let left = ((index + 1) * CELL).saturating_sub(bytes.end);
        Self((u64::MAX << (8 * skipped)) & (u64::MAX >> (8 * left)))
    }

    pub fn and(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }

    pub fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }

    /// These bytes of `chosen`, and the others of `rest`.
    pub fn blend(self, chosen: u64, rest: u64) -> u64 {
        chosen & self.0 | rest & !self.0
    }

    pub fn positions(self) -> impl Iterator<Item = usize> {
        (0..CELL).filter(move |byte| self.0 >> (8 * byte) & 1 != 0)
    }

    /// Gives `cell` these bytes of `value`, and loses no store to its others. Storing nothing where
    /// nothing changes keeps untouched memory uncommitted.
    #[inline]
    pub fn store(self, cell: &Cell, value: u64) {
        match (cell.load(Relaxed) ^ value) & self.0 {
            0 => {}
            _ if self == Self::ALL => cell.store(value, Relaxed),
            change => _ = cell.fetch_xor(change, Relaxed),
        }
    }
}

/// The indices of the words that `bytes` reach into.
pub(crate) fn cells_of(bytes: &Range<usize>) -> Range<usize> {
    if bytes.is_empty() { 0..0 } else { bytes.start / CELL..bytes.end.div_ceil(CELL) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_change_to_a_byte_marks_that_byte_alone() {
        for (byte, change) in (0..CELL).flat_map(|byte| (1..=255u64).map(move |it| (byte, it))) {
            let old = 0x80ff_0001_7f80_00ff;
            let mask = ByteMask::differing(old, old ^ change << (8 * byte));
            assert_eq!(mask, ByteMask(0xff << (8 * byte)));
        }
    }
}
