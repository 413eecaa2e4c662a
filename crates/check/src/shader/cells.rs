//! The latest accesses of invocations to each word of some memory.

use std::sync::OnceLock;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use crate::Direction;

/// How many unordered accesses a cell keeps. Most need one, so each plane is made when it is needed.
const PLANES: usize = 3;

/// One access by one invocation. Zero is none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Mark(u64);

impl Mark {
    const WRITES: u64 = 1;
    const IS_PLAIN: u64 = 2;
    pub const NO_SITE: u32 = (1 << 12) - 1;
    /// A workgroup's clock stops here, and then nothing in it counts as a race.
    pub const END_OF_TIME: u32 = (1 << 18) - 1;
    pub const GROUPS: u64 = (1 << 22) - 1;

    /// That of invocation 0. `group` is from 1 to [`Self::GROUPS`].
    pub fn new(group: u32, time: u32, site: u32, direction: Direction, is_atomic: bool) -> Self {
        let manner = u64::from(direction != Direction::Read) * Self::WRITES
            + u64::from(!is_atomic) * Self::IS_PLAIN;
        Self(
            u64::from(group) << 42
                | u64::from(time) << 14
                | u64::from(site.min(Self::NO_SITE)) << 2
                | manner,
        )
    }

    pub fn by(self, invocation: u32) -> Self {
        Self(self.0 | u64::from(invocation % 1024) << 32)
    }

    pub fn group(self) -> u32 {
        (self.0 >> 42) as u32
    }

    pub fn invocation(self) -> u32 {
        (self.0 >> 32) as u32 % 1024
    }

    pub fn time(self) -> u32 {
        self.0 as u32 >> 14
    }

    pub fn site(self) -> u32 {
        self.0 as u32 >> 2 & Self::NO_SITE
    }

    pub fn writes(self) -> bool {
        self.0 & Self::WRITES != 0
    }

    pub fn is_atomic(self) -> bool {
        self.0 & Self::IS_PLAIN == 0
    }

    fn conflicts_with(self, other: Self) -> bool {
        (self.0 | other.0) & 3 == 3
    }

    /// Whether all that conflicts with `other` conflicts with it too.
    fn is_as_strong_as(self, other: Self) -> bool {
        other.0 & !self.0 & 3 == 0
    }

    fn shares_invocation(self, other: Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }
}

pub(super) struct Cells {
    /// The logarithm of the bytes of a cell.
    shift: u32,
    count: usize,
    planes: [OnceLock<Box<[AtomicU64]>>; PLANES],
}

impl Cells {
    /// For `size` bytes that are written `unit` or more at a time.
    pub fn new(size: usize, unit: usize) -> Self {
        let shift = unit.trailing_zeros().min(2);
        Self { shift, count: size.div_ceil(1 << shift), planes: Default::default() }
    }

    pub fn fits(&self, size: usize, unit: usize) -> bool {
        self.shift == unit.trailing_zeros().min(2) && size <= self.count << self.shift
    }

    /// Enters an access, and gives an earlier one that races with it, and the byte. Marks of workgroups
    /// before `oldest` are stale.
    #[inline]
    pub fn enter(
        &self,
        (start, size): (usize, usize),
        mark: Mark,
        oldest: u32,
        is_before: impl Fn(Mark) -> bool,
    ) -> Option<(Mark, usize)> {
        // Writes to parts of one cell would look like a race.
        if mark.writes() && (start | size) % (1 << self.shift) != 0 {
            return None;
        }
        let cells = start >> self.shift..(start + size).div_ceil(1 << self.shift).min(self.count);
        let mut race = None;
        for cell in cells {
            let rival = self.enter_cell(cell, mark, oldest, &is_before);
            race = race.or(rival.map(|rival| (rival, start.max(cell << self.shift))));
        }
        race
    }

    #[inline]
    fn enter_cell(
        &self,
        cell: usize,
        mark: Mark,
        oldest: u32,
        is_before: &impl Fn(Mark) -> bool,
    ) -> Option<Mark> {
        let (mut rival, mut free, mut weakest, mut is_kept) = (None, None, None, false);
        let mut planes = 0;
        for plane in self.planes.iter().map_while(OnceLock::get) {
            planes += 1;
            let (slot, old) = (&plane[cell], Mark(plane[cell].load(Relaxed)));
            if old.group() < oldest {
                free = free.or(Some(slot));
                continue;
            }
            let is_own = old.shares_invocation(mark);
            let (conflicts, is_covered) = (old.conflicts_with(mark), mark.is_as_strong_as(old));
            let is_ordered = is_own || (conflicts || is_covered) && is_before(old);
            if is_ordered && is_covered {
                free = free.or(Some(slot));
            } else if !is_ordered && conflicts {
                rival = rival.or(Some(old));
            } else if is_own && old.time() == mark.time() && old.is_as_strong_as(mark) {
                is_kept = true;
            } else if is_covered {
                // Two unordered accesses of one kind show any later rival.
                is_kept |= weakest.is_some();
                weakest = Some(slot);
            }
        }
        let new_plane = || {
            Some(
                &self
                    .planes
                    .get(planes)?
                    .get_or_init(|| (0..self.count).map(|_| AtomicU64::new(0)).collect())[cell],
            )
        };
        if let Some(slot) = free.or_else(|| if is_kept { weakest } else { new_plane().or(weakest) })
        {
            slot.store(mark.0, Relaxed);
        }
        rival
    }
}
