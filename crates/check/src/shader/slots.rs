//! The bytes that one thread's shaders have touched, gathered by page until the shadow is told.

use std::sync::Arc;

use super::cells::Cells;
use crate::shadow::{Act, Bitmap, Mask, Outlook, PAGE, Spot};
use crate::{Deed, ShaderPlace, SiteId, Watch};

const SLOTS: usize = 1024;

/// What the accesses in one slot have in common. Reads share one whatever their site.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Channel {
    pub deed: Deed,
    pub site: SiteId,
}

impl Channel {
    #[inline]
    pub fn hash(&self) -> u64 {
        let Deed { command, mode, direction, lens, .. } = self.deed;
        let small = (mode.stage as u64) << 8 | (mode.usage as u64) << 2 | direction as u64;
        (u64::from(command.0) << 16 ^ small ^ self.site.0 << 36 ^ lens.0 >> 8)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
    }
}

pub(super) struct Slot {
    pub start: u64,
    pub length: u64,
    /// The bytes that the outlook warns of.
    pub careful: Mask,
    /// The witness is the access at the lowest byte, or at the lowest that is a hazard.
    pub witness_rank: usize,
    pub channel: Channel,
    pub witness: Option<ShaderPlace>,
    /// `None` for a page without memory.
    pub spot: Option<Spot>,
    pub act: Act,
    pub outlook: Outlook,
    pub cells: Option<Arc<Cells>>,
    pub bytes: Bitmap,
}

impl Slot {
    /// Adds an access, if it lies in the slot and there is nothing more to do about it.
    #[inline(always)]
    pub fn try_add(&mut self, address: u64, size: usize) -> bool {
        let at = address.wrapping_sub(self.start).min(self.length) as usize;
        let is_plain = at + size <= self.length as usize
            && at + PAGE >= self.witness_rank
            && (self.careful.is_empty() || !self.careful.meets_run(at..at + size));
        if is_plain {
            self.bytes.add(at..at + size);
        }
        is_plain
    }

    pub fn commit(&mut self, watch: &Watch) {
        let bytes = self.bytes.take();
        if let Some(spot) = self.spot.as_ref().filter(|_| !bytes.is_empty()) {
            self.act.party.place = self.witness;
            watch.commit(&self.act, self.channel.deed.lens, spot, &bytes);
        }
    }
}

/// A direct-mapped table.
#[derive(Default)]
pub(super) struct Slots {
    table: Vec<Option<Box<Slot>>>,
    /// The places that are taken, by reads and then by writes.
    taken: [Vec<usize>; 2],
}

impl Slots {
    #[inline]
    pub fn place_of(hash: u64, address: u64) -> usize {
        ((hash ^ address >> 12).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - SLOTS.ilog2()))
            as usize
    }

    #[inline]
    pub fn get(&mut self, place: usize) -> Option<&mut Slot> {
        self.table.get_mut(place)?.as_deref_mut()
    }

    /// The slot that may hold an address, unless each access to it must be entered in its cells.
    #[inline]
    pub fn quiet(&mut self, hash: u64, channel: &Channel, address: u64) -> Option<&mut Slot> {
        self.get(Self::place_of(hash, address))
            .filter(|slot| slot.cells.is_none() && slot.channel == *channel)
    }

    pub fn put(&mut self, watch: &Watch, place: usize, slot: Slot) {
        self.table.resize_with(SLOTS, || None);
        let is_write = slot.act.is_write();
        let was_write = self.table[place].as_ref().map(|old| old.act.is_write());
        if was_write != Some(is_write) {
            self.taken[usize::from(is_write)].push(place);
        }
        match &mut self.table[place] {
            Some(old) => {
                old.commit(watch);
                **old = slot;
            }
            empty => *empty = Some(slot.into()),
        }
    }

    /// Tells the shadow of the writes, and frees their slots.
    pub fn commit_writes(&mut self, watch: &Watch) {
        for place in self.taken[1].drain(..) {
            if let Some(mut slot) = self.table[place].take_if(|slot| slot.act.is_write()) {
                slot.commit(watch);
            }
        }
    }

    /// Writes come last, so that none is taken for one that the thread's own reads have missed.
    pub fn commit_all(&mut self, watch: &Watch) {
        for place in self.taken[0].drain(..) {
            if let Some(mut slot) = self.table[place].take_if(|slot| !slot.act.is_write()) {
                slot.commit(watch);
            }
        }
        self.commit_writes(watch);
    }
}
