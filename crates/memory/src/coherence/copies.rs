//! The three copies of one host page, and how bytes go between them.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;

use crate::HOST_PAGE_SIZE;
use crate::cells::{ByteMask, CELL, Cell, cells_of};

pub(super) const PAGE: usize = HOST_PAGE_SIZE.as_usize();
pub(super) const PAGE_CELLS: usize = PAGE / CELL;

/// Flips bits in each byte that the device holds, to give garbage that is never right.
const SPOILER: u64 = 0x8bd3_b79d_8bd3_b79d;

pub(super) struct Copies<'a> {
    pub host: &'a [Cell],
    /// What the host's copy would hold if the host had stored nothing since its last flush.
    pub shown: &'a [Cell],
    pub device: &'a [Cell],
}

pub(super) fn differ(a: &[Cell], b: &[Cell]) -> bool {
    a.iter().zip(b).fold(0, |all, (a, b)| all | a.load(Relaxed) ^ b.load(Relaxed)) != 0
}

impl Copies<'_> {
    /// Each cell in `bytes` that the host has changed, with its value and those bytes of it.
    fn stores(&self, bytes: Range<usize>) -> impl Iterator<Item = (usize, u64, ByteMask)> {
        let cells = cells_of(&bytes);
        let has_any = differ(&self.host[cells.clone()], &self.shown[cells.clone()]);
        (if has_any { cells } else { 0..0 }).filter_map(move |index| {
            let (host, shown) = (self.host[index].load(Relaxed), self.shown[index].load(Relaxed));
            let stored = ByteMask::differing(host, shown).and(ByteMask::within(index, &bytes));
            (stored != ByteMask::NONE).then_some((index, host, stored))
        })
    }

    /// Gives the device the bytes that the host has stored.
    pub fn flush(&self, bytes: Range<usize>) {
        for (index, value, stored) in self.stores(bytes) {
            stored.store(&self.device[index], value);
            let shown = &self.shown[index];
            shown.store(stored.blend(value, shown.load(Relaxed)), Relaxed);
        }
    }

    /// The positions of the bytes that a flush would change for the device.
    pub fn unflushed(&self, bytes: Range<usize>) -> impl Iterator<Item = usize> {
        self.stores(bytes).flat_map(|(index, value, stored)| {
            let changed = stored.and(ByteMask::differing(value, self.device[index].load(Relaxed)));
            changed.positions().map(move |byte| index * CELL + byte)
        })
    }

    /// Shows the host what the device holds, in place of anything that it has stored.
    pub fn invalidate(&self, bytes: Range<usize>) {
        for index in cells_of(&bytes) {
            let (mask, value) = (ByteMask::within(index, &bytes), self.device[index].load(Relaxed));
            mask.store(&self.host[index], value);
            mask.store(&self.shown[index], value);
        }
    }

    /// Shows the host the device's value in each stale byte, so that any store which matters is a change.
    pub fn refresh(&self) {
        self.replace_stale(|value| value);
    }

    /// Shows the host garbage in each stale byte, which stays stale.
    pub fn spoil_stale(&self) {
        self.replace_stale(|value| value ^ SPOILER);
    }

    /// Stores that are not yet flushed stay as they are, and still differ from what is shown unless the
    /// device has their value.
    fn replace_stale(&self, substitute: impl Fn(u64) -> u64) {
        for ((host, shown), device) in self.host.iter().zip(self.shown).zip(self.device) {
            let (old, new) = (shown.load(Relaxed), device.load(Relaxed));
            if old != new {
                let stale = ByteMask::differing(old, new);
                let unstored = stale.without(ByteMask::differing(host.load(Relaxed), old));
                unstored.store(host, substitute(new));
                shown.store(unstored.blend(substitute(new), new), Relaxed);
            }
        }
    }
}
