//! The allocations of a device, found by address.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use lacuna_memory::{Allocation, Backing, Bytes};
use smallvec::SmallVec;

use crate::clock::Stamp;
use crate::neighbours::Neighbours;
use crate::object::Identity;
use crate::quarantine::Quarantine;
use crate::shadow::Shadow;
use crate::{Direction, NamedObject, ObjectId, Origin, Ownership};

/// Freed memory above this size gives its pages back at once, and keeps only its addresses.
const MAX_KEPT_SIZE: Bytes = Bytes::mib(32);

/// Names an allocation for ever: its address may be used again, but not with its serial number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct MemoryKey {
    pub address: u64,
    pub serial: u64,
}

/// The first access that a batch made to something.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Touch {
    pub stamp: Stamp,
    pub origin: Origin,
    pub direction: Direction,
    pub address: u64,
    pub size: u64,
}

/// The latest touch of each lane. Whoever follows that follows the lane's earlier ones too.
#[derive(Clone, Default)]
pub(crate) struct Touches(Vec<Touch>);

impl Touches {
    pub fn note(&mut self, touch: Touch) {
        match self.0.iter_mut().find(|earlier| earlier.stamp.lane == touch.stamp.lane) {
            Some(earlier) if earlier.stamp == touch.stamp => {}
            Some(earlier) => *earlier = touch,
            None => self.0.push(touch),
        }
    }

    /// One that nothing puts before `clock`.
    #[inline]
    pub fn unordered(&self, clock: &crate::Clock) -> Option<Touch> {
        self.0.iter().find(|touch| !clock.follows(touch.stamp)).copied()
    }
}

pub(crate) struct Memory {
    pub identity: Identity,
    pub size: Bytes,
    pub backing: Arc<Backing>,
    pub touches: Touches,
    pub neighbours: Neighbours,
    /// There is one while it lives, if the checker is thorough.
    pub shadow: Option<Arc<Shadow>>,
    ownership: Ownership,
    /// Whether it has left the quarantine, and stays only for the resources that are bound to it.
    is_released: bool,
}

#[derive(Default)]
pub(crate) struct Memories {
    all: BTreeMap<MemoryKey, Box<Memory>>,
    /// The application's own memory is all that can overlap other allocations.
    borrowed: Vec<MemoryKey>,
    /// Exportable memory may hold a file descriptor, which keeps the count low.
    freed: Quarantine<MemoryKey, 256, { Bytes::mib(256).0 }>,
}

impl Memories {
    pub fn add(
        &mut self,
        serial: u64,
        object: ObjectId,
        allocation: &Allocation,
        ownership: Ownership,
        shadow: Option<Arc<Shadow>>,
    ) -> MemoryKey {
        let key = MemoryKey { address: allocation.backing().address().0, serial };
        let memory = Memory {
            identity: Identity::Live(object),
            size: allocation.size(),
            backing: Arc::clone(allocation.backing()),
            touches: Touches::default(),
            neighbours: Neighbours::default(),
            shadow,
            ownership,
            is_released: false,
        };
        self.all.insert(key, memory.into());
        if ownership == Ownership::Application {
            self.borrowed.push(key);
        }
        key
    }

    pub fn get(&self, key: MemoryKey) -> Option<&Memory> {
        self.all.get(&key).map(|memory| &**memory)
    }

    pub fn get_mut(&mut self, key: MemoryKey) -> Option<&mut Memory> {
        self.all.get_mut(&key).map(|memory| &mut **memory)
    }

    /// The key of `allocation`. One that was freed and forgotten gets a key that finds nothing.
    pub fn key_of(&self, allocation: &Allocation) -> MemoryKey {
        let address = allocation.backing().address().0;
        let forgotten = MemoryKey { address, serial: u64::MAX };
        let mut here = self.all.range(MemoryKey { address, serial: 0 }..forgotten);
        here.find(|(_, memory)| Arc::ptr_eq(&memory.backing, allocation.backing()))
            .map_or(forgotten, |(&key, _)| key)
    }

    /// The allocations that hold a direct address, live ones first.
    pub fn at(&self, address: u64) -> SmallVec<[(MemoryKey, &Memory); 2]> {
        let mut below = self.all.range(..=MemoryKey { address, serial: u64::MAX }).rev();
        let own = below.find(|(_, memory)| memory.ownership == Ownership::Driver);
        let borrowed = self.borrowed.iter().filter_map(|key| self.all.get_key_value(key));
        let mut found: SmallVec<[_; 2]> = (own.into_iter().chain(borrowed))
            .map(|(&key, memory)| (key, &**memory))
            .filter(|(key, memory)| memory.addresses(*key).contains(&address))
            .collect();
        found.sort_by_key(|(_, memory)| !memory.identity.is_live());
        found
    }

    /// Marks an allocation as freed. If work may still be using it, it is kept for good.
    pub fn free(&mut self, key: MemoryKey, name: NamedObject, is_in_use: bool) {
        let Some(memory) = self.get_mut(key) else { return };
        (memory.identity, memory.shadow) = (Identity::Destroyed(name), None);
        if is_in_use {
            return;
        }
        let is_discarded = memory.size > MAX_KEPT_SIZE && memory.backing.discard();
        let weight = if is_discarded { Bytes::ZERO } else { memory.size };
        self.freed.admit(key, weight);
        while let Some(old) = self.freed.release_excess() {
            self.release(old);
        }
    }

    /// Empties the quarantine.
    pub fn release_freed(&mut self) {
        while let Some(old) = self.freed.release() {
            self.release(old);
        }
    }

    fn release(&mut self, key: MemoryKey) {
        self.get_mut(key).into_iter().for_each(|memory| memory.is_released = true);
        self.forget_if_unused(key);
    }

    pub fn forget_if_unused(&mut self, key: MemoryKey) {
        if let std::collections::btree_map::Entry::Occupied(entry) = self.all.entry(key)
            && entry.get().is_released
            && entry.get().neighbours.is_empty()
            && entry.remove().ownership == Ownership::Application
        {
            self.borrowed.retain(|&other| other != key);
        }
    }

    /// The serial number, the handle and the size of each allocation that is not freed.
    pub fn live(&self) -> impl Iterator<Item = (u64, (ObjectId, Bytes))> {
        self.all.iter().filter_map(|(key, memory)| match memory.identity {
            Identity::Live(object) => Some((key.serial, (object, memory.size))),
            Identity::Destroyed(_) => None,
        })
    }
}

impl Memory {
    pub fn addresses(&self, key: MemoryKey) -> Range<u64> {
        key.address..key.address + self.size.0
    }
}
