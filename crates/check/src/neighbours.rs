//! The buffers and images that are bound to one allocation. They may overlap.

use std::collections::{BTreeMap, VecDeque};
use std::ops::Range;

use lacuna_memory::Bytes;

use crate::memories::{Touch, Touches};
use crate::object::Identity;
use crate::{NamedObject, Sharing, Tiling};

/// How many destroyed resources of an allocation can still be named.
const MAX_DESTROYED: usize = 64;

/// A resource in an allocation.
#[derive(Clone)]
pub(crate) struct Placed {
    pub identity: Identity,
    /// The offsets of its bytes.
    pub bytes: Range<u64>,
    /// Where its memory requirements end.
    pub padded_end: u64,
    pub tiling: Tiling,
    pub sharing: Sharing,
    /// Those that can have gone through no other resource.
    pub touches: Touches,
}

/// An offset, then a resource's serial number.
type Position = (u64, u64);

#[derive(Default)]
pub(crate) struct Neighbours {
    by_start: BTreeMap<Position, Placed>,
    /// The start of each, by its padded end.
    by_end: BTreeMap<Position, u64>,
    destroyed: VecDeque<Placed>,
    /// The size of the largest so far.
    largest: u64,
}

impl Neighbours {
    pub fn is_empty(&self) -> bool {
        self.by_start.is_empty()
    }

    pub fn add(&mut self, serial: u64, placed: Placed) {
        self.largest = self.largest.max(placed.bytes.end - placed.bytes.start);
        self.by_end.insert((placed.padded_end, serial), placed.bytes.start);
        self.by_start.insert((placed.bytes.start, serial), placed);
    }

    /// Gives the work that has used it.
    pub fn destroy(&mut self, serial: u64, start: u64, name: NamedObject) -> Touches {
        let Some(mut placed) = self.by_start.remove(&(start, serial)) else {
            return Touches::default();
        };
        let touches = std::mem::take(&mut placed.touches);
        self.by_end.remove(&(placed.padded_end, serial));
        self.destroyed.truncate(MAX_DESTROYED - 1);
        self.destroyed.push_front(Placed { identity: Identity::Destroyed(name), ..placed });
        touches
    }

    fn holding(&mut self, offset: u64) -> impl Iterator<Item = &mut Placed> {
        let near =
            self.by_start.range_mut((offset.saturating_sub(self.largest), 0)..=(offset, u64::MAX));
        near.map(|(_, placed)| placed).filter(move |placed| placed.bytes.contains(&offset))
    }

    /// Notes a touch of the resource at `offset`, if there is just one.
    pub fn note_use(&mut self, offset: u64, touch: Touch) {
        let mut holding = self.holding(offset);
        if let (Some(only), None) = (holding.next(), holding.next()) {
            only.touches.note(touch);
        }
    }

    /// Whether there are resources at `offset`, and only one queue family at a time may use each.
    pub fn is_exclusive(&mut self, offset: u64) -> bool {
        self.holding(offset)
            .map(|placed| placed.sharing == Sharing::Exclusive)
            .min()
            .unwrap_or(false)
    }

    /// The resource that holds the byte at `offset`: the live one that starts nearest before it, or
    /// else the one that was destroyed last.
    pub fn at(&self, offset: u64) -> Option<&Placed> {
        let live = self.by_start.range(..=(offset, u64::MAX)).rev().map(|(_, placed)| placed);
        live.chain(&self.destroyed).find(|placed| placed.bytes.contains(&offset))
    }

    /// A live resource of the other tiling that shares a granule with `new`, and that granule.
    /// One that overlaps `new` is an alias on purpose, and is left out.
    pub fn conflict(&self, new: &Placed, granularity: Bytes) -> Option<(&Placed, Range<u64>)> {
        let (start, end, size) = (new.bytes.start, new.padded_end, granularity.0.max(1));
        let (first, last) = (start - start % size, end.saturating_sub(1) / size * size);
        let before = (self.by_end.range((first + 1, 0)..(start + 1, 0)))
            .filter_map(|(&(_, serial), &start)| self.by_start.get(&(start, serial)))
            .map(|placed| (placed, first..first + size));
        let after = (self.by_start.range((end, 0)..(last + size, 0)))
            .map(|(_, placed)| (placed, last..last + size));
        before.chain(after).find(|(placed, _)| placed.tiling != new.tiling)
    }
}

#[cfg(test)]
mod tests {
    use ash::vk;

    use super::*;
    use crate::ObjectId;

    fn placed(bytes: Range<u64>, tiling: Tiling) -> Placed {
        let identity = Identity::Live(ObjectId { object_type: vk::ObjectType::BUFFER, handle: 1 });
        Placed {
            identity,
            padded_end: bytes.end,
            bytes,
            tiling,
            sharing: Sharing::Exclusive,
            touches: Touches::default(),
        }
    }

    /// The rule as the specification words it, for every pair of small ranges.
    #[test]
    fn a_conflict_is_a_shared_granule_without_an_overlap() {
        let ranges = || (0..12).flat_map(|start| (start + 1..=12).map(move |end| start..end));
        for (old, new) in ranges().flat_map(|old| ranges().map(move |new| (old.clone(), new))) {
            let mut neighbours = Neighbours::default();
            neighbours.add(1, placed(old.clone(), Tiling::Linear));
            let meets =
                |a: &Range<u64>, b: &Range<u64>| a.end <= b.start && (a.end - 1) / 4 == b.start / 4;
            let conflicts =
                |tiling| neighbours.conflict(&placed(new.clone(), tiling), Bytes(4)).is_some();
            assert_eq!(conflicts(Tiling::Optimal), meets(&old, &new) || meets(&new, &old));
            assert!(!conflicts(Tiling::Linear));
        }
    }
}
