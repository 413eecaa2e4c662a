//! Which pages of the host's copy make it wait for the [watcher](super::watcher).

use std::ops::Range;
use std::sync::{Arc, Weak};

use super::copies::PAGE_CELLS;
use super::userfault::Userfault;
use crate::garbage::{self, FirstSight};
use crate::store::Span;
use crate::{DeviceAddress, HOST_PAGE_SIZE};

/// How many pages a fault deals with when it continues a run, so that a long copy takes few faults.
const RUN_AHEAD: usize = 32;

#[derive(Clone, Copy, Default)]
struct Page {
    /// If not, it has no memory yet, and any access waits.
    is_supplied: bool,
    /// Whether a store waits, because the page may be stale.
    is_guarded: bool,
}

pub(super) struct Protection {
    /// Once this is closed, no access waits.
    userfault: Weak<Userfault>,
    start: DeviceAddress,
    first_sight: FirstSight,
    pages: Box<[Page]>,
    /// Where the pages of the last fault ended.
    next_in_run: usize,
}

impl Protection {
    /// Takes charge of `host`, which must be untouched. `None` if the kernel refuses.
    pub fn new(userfault: &Arc<Userfault>, host: &Span, first_sight: FirstSight) -> Option<Self> {
        // Registering a part of a mapping would split it.
        userfault.register(host.surroundings()).ok()?;
        Some(Self {
            userfault: Arc::downgrade(userfault),
            start: host.address(),
            first_sight,
            pages: vec![Page::default(); host.cells().len() / PAGE_CELLS].into(),
            next_in_run: usize::MAX,
        })
    }

    fn addresses(&self, pages: &Range<usize>) -> Range<DeviceAddress> {
        let address = |page: usize| self.start + HOST_PAGE_SIZE * page as u64;
        address(pages.start)..address(pages.end)
    }

    pub fn is_supplied(&self, page: usize) -> bool {
        self.pages[page].is_supplied
    }

    pub fn is_guarded(&self, page: usize) -> bool {
        self.pages[page].is_guarded
    }

    /// Gives a page of `host` its first contents, unless it has had them.
    pub fn supply(&mut self, host: &Span, page: usize) {
        if !std::mem::replace(&mut self.pages[page].is_supplied, true) {
            let cells = &host.back_door()[page * PAGE_CELLS..][..PAGE_CELLS];
            if HOST_PAGE_SIZE * (page as u64) < self.first_sight.garbage {
                garbage::fill(page * PAGE_CELLS, cells);
            } else {
                cells[0].store(0, std::sync::atomic::Ordering::Relaxed);
            }
        }
    }

    /// Makes stores to `pages` wait, and says whether it could. Earlier ones are visible by then.
    pub fn guard(&mut self, pages: Range<usize>) -> bool {
        let is_done = self.pages[pages.clone()].iter().all(|page| page.is_guarded)
            || self
                .userfault
                .upgrade()
                .is_some_and(|it| it.protect(self.addresses(&pages)).is_ok());
        self.pages[pages].iter_mut().for_each(|page| page.is_guarded |= is_done);
        is_done
    }

    /// Lets stores to `pages` go on, if any might wait.
    pub fn unguard(&mut self, pages: Range<usize>) {
        if pages.clone().any(|page| self.is_guarded(page)) {
            self.open(pages);
        }
    }

    /// Lets every access to `pages` go on.
    pub fn open(&mut self, pages: Range<usize>) {
        self.userfault.upgrade().inspect(|it| it.release(self.addresses(&pages)));
        self.pages[pages].iter_mut().for_each(|page| page.is_guarded = false);
    }

    /// Lets reads of `pages` go on.
    pub fn wake(&self, pages: Range<usize>) {
        self.userfault.upgrade().inspect(|it| it.wake(self.addresses(&pages)));
    }

    /// The pages that a fault in `first` deals with.
    pub fn run_from(&mut self, first: usize) -> Range<usize> {
        let count = if first == self.next_in_run { RUN_AHEAD } else { 1 };
        self.next_in_run = self.pages.len().min(first + count);
        first..self.next_in_run
    }
}
