//! The host's stores, which the checker learns of afterwards.
//!
//! When a batch ends, the mapped pages that it read are copied. A byte that differs when the host waits
//! for the batch was stored to too early.

use std::sync::{Arc, Weak};

use lacuna_memory::Bytes;

use super::{Act, Bitmap, Lens, Mask, PAGE, Role, Shadow, Spot};
use crate::command::Party;
use crate::{Checker, Clock, Kind};

/// A page forgets its oldest readers beyond this many.
const MAX_READERS: usize = 16;

type Cells = [u64; PAGE / 8];

/// A batch's reads of some bytes.
struct Reader {
    bytes: Mask,
    party: Party,
    /// Whether the copy has them.
    is_copied: bool,
}

#[derive(Default)]
pub(super) struct Page {
    readers: Vec<Reader>,
    copy: Option<Box<Cells>>,
    /// What the device has written since the last invalidate, and who did so last.
    pub unseen: Option<Box<(Mask, Party)>>,
    /// Whether [`HostSide::touched`] has it.
    is_listed: bool,
}

impl Page {
    /// Says whether the page must now be listed.
    pub fn note(
        &mut self,
        checker: &Checker,
        shadow: &Shadow,
        act: &Act,
        lens: Lens,
        bytes: &Mask,
    ) -> bool {
        let is_shared = lens == Lens::LINEAR && !shadow.backing.is_external();
        if act.is_write() {
            self.readers.retain_mut(|reader| reader.bytes.remove(bytes));
            let is_stored = matches!(act.party.role, Role::Store | Role::Transition);
            if is_stored
                || !(is_shared
                    && shadow.backing.is_mirrored()
                    && checker.wants(Kind::MissingInvalidate))
            {
                return false;
            }
            let earlier = self.unseen.take().map(|unseen| unseen.0).unwrap_or_default();
            self.unseen = Some(Box::new((earlier.or(bytes), act.party.clone())));
        } else if !(is_shared && shadow.was_mapped() && checker.wants(Kind::HostStoreRace)) {
            return false;
        } else {
            let is_full = self.readers.len() >= MAX_READERS;
            match self.readers.last_mut() {
                Some(last)
                    if !last.is_copied
                        && (Arc::ptr_eq(&last.party.command, &act.party.command)
                            || is_full && last.party.command.stamp == act.party.command.stamp) =>
                {
                    last.bytes = last.bytes.or(bytes);
                }
                _ => {
                    self.readers.drain(..usize::from(is_full));
                    self.readers.reserve_exact(1);
                    self.readers.push(Reader {
                        bytes: bytes.clone(),
                        party: act.party.clone(),
                        is_copied: false,
                    });
                }
            }
        }
        !std::mem::replace(&mut self.is_listed, true)
    }

    /// The first reader whose bytes differ between the copy and `now`, and those bytes.
    fn overwritten(&self, now: &Cells) -> Option<(Mask, Party)> {
        let copy = self.copy.as_deref().filter(|&copy| copy != now)?;
        let mut changed = Bitmap::EMPTY;
        for (index, difference) in copy.iter().zip(now).map(|(old, new)| old ^ new).enumerate() {
            let bytes = (0..8).filter(|byte| difference >> (8 * byte) & 0xff != 0);
            bytes.for_each(|byte| changed.add(8 * index + byte..8 * index + byte + 1));
        }
        let changed = changed.take();
        let reader =
            self.readers.iter().find(|reader| reader.is_copied && reader.bytes.meets(&changed))?;
        Some((reader.bytes.and(&changed), reader.party.clone()))
    }
}

type Pages = Vec<(Weak<Shadow>, usize)>;

#[derive(Default)]
pub(crate) struct HostSide {
    running: usize,
    /// The pages with accesses that no batch's end has dealt with.
    touched: Pages,
    /// Those that have a copy.
    copied: Pages,
}

impl HostSide {
    pub fn add(&mut self, spot: &Spot) {
        self.touched.push((Arc::downgrade(&spot.shadow), spot.number));
    }
}

impl Checker {
    pub(crate) fn begin_batch(&self) {
        self.host_side.lock().running += 1;
    }

    pub(crate) fn end_batch(&self) {
        let (side, host) = (&mut *self.host_side.lock(), self.host_clock());
        side.running -= 1;
        let mut written = Vec::new();
        for (weak, number) in std::mem::take(&mut side.touched) {
            let Some(shadow) = weak.upgrade() else { continue };
            let mut page = shadow.page(number);
            let (had_copy, has_unseen) = (page.host.copy.is_some(), page.host.unseen.is_some());
            page.host.is_listed = false;
            drop(page);
            if self.compare(&Spot::direct(&shadow, number), &host, side.running == 0, true)
                && !had_copy
            {
                side.copied.push((weak, number));
            }
            if has_unseen && !written.iter().any(|other| Arc::ptr_eq(other, &shadow)) {
                written.push(shadow);
            }
        }
        written.iter().for_each(|shadow| self.set_traps(shadow));
    }

    /// Looks for stores to what the host has only now waited for.
    pub(crate) fn compare_waited_snapshots(&self) {
        let (side, host) = (&mut *self.host_side.lock(), self.host_clock());
        let is_quiet = side.running == 0;
        side.copied.retain(|(shadow, number)| {
            shadow.upgrade().is_some_and(|shadow| {
                self.compare(&Spot::direct(&shadow, *number), &host, is_quiet, false)
            })
        });
    }

    /// Compares a page with its copy, forgets the readers that `host` follows, and says whether it still has
    /// a copy. While a batch runs, a difference may be its write, and proves nothing.
    fn compare(&self, spot: &Spot, host: &Clock, is_quiet: bool, takes_new_readers: bool) -> bool {
        let mut guard = spot.page();
        let page = &mut guard.host;
        let is_waited = |reader: &Reader| host.follows(reader.party.command.stamp);
        if page.readers.iter().any(|reader| is_waited(reader) || takes_new_readers) {
            let mut now = [0; _];
            spot.shadow.backing.copy_cells(Bytes(spot.offset()), &mut now);
            let found = page.overwritten(&now).filter(|_| is_quiet);
            page.readers.retain(|reader| !is_waited(reader));
            page.readers.iter_mut().for_each(|reader| reader.is_copied |= takes_new_readers);
            let has_copy = page.readers.iter().any(|reader| reader.is_copied);
            page.copy = has_copy.then(|| Box::new(now));
            drop(guard);
            if let Some((bytes, reader)) = found {
                let fix = || {
                    Some(
                        "wait for the fence or the timeline semaphore of that submission first"
                            .into(),
                    )
                };
                self.report_on(Kind::HostStoreRace, (spot, &bytes), [Some(&reader), None], fix, |bytes, _| {
                    format!("reads {bytes}, but the host has stored to them after submitting it and before waiting for it")
                });
            }
            return has_copy;
        }
        page.copy.take_if(|_| page.readers.is_empty());
        page.copy.is_some()
    }
}
