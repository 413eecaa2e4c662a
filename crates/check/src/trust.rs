//! The verdicts that one thread has had, so that it need not ask again.

use std::ops::Range;

use lacuna_memory::{Bytes, DeviceAddress};
use rangemap::RangeSet;

use crate::access::Cleared;
use crate::{Access, CommandIndex, Direction, Overrun, Watch};

/// A thread that has had this many separate verdicts forgets them, and asks again.
const MAX_RANGES: usize = 1 << 16;

/// What may be done about an access.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It may be made, and so may any like it among these addresses.
    Allowed(Range<u64>),
    /// It would fault a GPU, and must not be made.
    Denied,
}

/// What may be done about accesses to unknown parts of a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Survey {
    /// Any of them may be made.
    Whole,
    /// Each must be judged.
    Piecemeal,
    /// They would fault a GPU.
    Denied,
}

/// The addresses that a thread may touch without asking.
#[derive(Default)]
pub struct Trust {
    epoch: u64,
    readable: RangeSet<u64>,
    /// These include the bytes that the host has not flushed.
    writable: RangeSet<u64>,
    last_overrun: Option<(CommandIndex, Overrun)>,
}

impl Trust {
    /// Forgets verdicts that were not given under `watch` as it is now, and says whether it did.
    #[inline]
    pub fn renew(&mut self, watch: &Watch) -> bool {
        let is_stale = self.epoch != watch.epoch();
        if is_stale {
            *self = Self { epoch: watch.epoch(), ..Self::default() };
        }
        is_stale
    }

    /// The trusted addresses around `size` bytes at `address`, if those are all trusted.
    pub fn around(
        &self,
        way: Direction,
        address: DeviceAddress,
        size: Bytes,
    ) -> Option<Range<u64>> {
        let trusted = if way == Direction::Write { &self.writable } else { &self.readable };
        trusted.get(&address.0).filter(|range| range.end - address.0 >= size.0).cloned()
    }

    /// Judges an access, and reports what is wrong with it.
    pub fn judge(&mut self, watch: &Watch, access: &Access) -> Verdict {
        let end = access.address.0.saturating_add(access.size.0);
        let mut next = access.address;
        loop {
            let trusted = self.around(access.direction, next, Bytes(1));
            match trusted {
                Some(range) if range.end >= end => return Verdict::Allowed(range),
                Some(range) => next = DeviceAddress(range.end),
                None => {
                    let size = Bytes(end.saturating_sub(next.0).max(1));
                    let rest = Access { address: next, size, ..*access };
                    let Some(cleared) = watch.clear(&rest) else { return Verdict::Denied };
                    self.learn(watch, &rest, cleared);
                }
            }
        }
    }

    /// Judges accesses that lie somewhere in `hull`, which starts inside their resource.
    pub fn survey(&mut self, watch: &Watch, hull: &Access) -> Survey {
        let Access { direction, address, size, .. } = *hull;
        if !address.is_paged() && self.around(Direction::Write, address, Bytes(1)).is_none() {
            let Some(cleared) = watch.clear(hull) else { return Survey::Denied };
            self.learn(watch, &Access { direction: Direction::Write, ..*hull }, cleared);
        }
        self.around(direction, address, size).map_or(Survey::Piecemeal, |_| Survey::Whole)
    }

    /// Afterwards the first byte of `access` is trusted.
    fn learn(&mut self, watch: &Watch, access: &Access, Cleared { addresses, mirror }: Cleared) {
        if self.readable.len().max(self.writable.len()) >= MAX_RANGES {
            (self.readable, self.writable) = Default::default();
        }
        self.writable.insert(addresses.clone());
        self.readable.insert(addresses.clone());
        let Some((backing, first)) = mirror else { return };
        let offsets = Bytes(first)..Bytes(first.saturating_add(addresses.end - addresses.start));
        let address =
            |offset: Bytes| addresses.start + (offset.clamp(offsets.start, offsets.end).0 - first);
        let unflushed: Vec<_> = (backing.unflushed(offsets.clone()).into_iter())
            .map(|run| address(run.start)..address(run.end))
            .filter(|run| !run.is_empty())
            .collect();
        let (start, end) = (access.address.0, access.address.0.saturating_add(access.size.0));
        let mut read = (unflushed.iter()).filter(|run| {
            access.direction != Direction::Write && run.start < end && start < run.end
        });
        match read.next() {
            // One report stands for all of them, so they are trusted from now on.
            Some(run) => {
                let address = DeviceAddress(run.start.max(start));
                let size = Bytes(read.next_back().unwrap_or(run).end.min(end) - address.0);
                watch.report_unflushed(&Access { address, size, ..*access });
            }
            None => unflushed.into_iter().for_each(|run| self.readable.remove(run)),
        }
    }

    /// Whether a helper invocation may read some bytes. Its reads have no effect, so they are never
    /// reported.
    pub fn may_peek(&self, watch: &Watch, address: DeviceAddress, size: Bytes) -> bool {
        self.around(Direction::Write, address, size).is_some() || watch.is_mapped(address, size)
    }

    /// Reports an access outside its bound range, which the driver has not made.
    pub fn overrun(&mut self, watch: &Watch, access: &Access, overrun: Overrun) {
        let key = (access.command, overrun);
        if self.last_overrun.replace(key) != Some(key) {
            watch.report_overrun(access, overrun);
        }
    }
}
