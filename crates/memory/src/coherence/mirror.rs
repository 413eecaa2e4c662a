//! The host's copy of one non-coherent allocation.

use std::ops::Range;
use std::sync::Arc;

use parking_lot::Mutex;

use super::copies::{Copies, PAGE, PAGE_CELLS, differ};
use super::protection::Protection;
use super::userfault::Fault;
use super::watcher::Watcher;
use super::{Coherence, MirrorSpec};
use crate::profile::StaleReads;
use crate::store::Span;
use crate::{Bytes, MemoryError};

/// Without protection, every page is supplied and none is stale after a signal.
type State = Option<Protection>;

pub(super) struct Mirror {
    host: Span,
    shown: Span,
    spec: Arc<MirrorSpec>,
    atom: usize,
    stale_reads: StaleReads,
    state: Mutex<State>,
}

impl Mirror {
    pub fn new(
        coherence: &Coherence,
        spec: &Arc<MirrorSpec>,
        watcher: Option<&Watcher>,
    ) -> Result<Self, MemoryError> {
        let (store, size, sight) = (&*coherence.store, spec.device.size(), spec.first_sight);
        let protected = watcher.and_then(|watcher| {
            let host = store.doubled(size).ok()?;
            let protection = Protection::new(watcher.userfault(), &host, sight)?;
            Some((host, Some(protection)))
        });
        let (host, state) = match protected {
            Some(protected) => protected,
            None if spec.is_placeable => {
                (store.shared(size).inspect(|it| sight.write_to(it))?, None)
            }
            None if coherence.traps_reads => {
                (store.doubled(size).inspect(|it| sight.write_to(it))?, None)
            }
            None => (sight.private_copy(store, size)?, None),
        };
        Ok(Self {
            host,
            shown: sight.private_copy(store, size)?,
            spec: Arc::clone(spec),
            atom: coherence.atom.as_usize(),
            stale_reads: coherence.stale_reads,
            state: Mutex::new(state),
        })
    }

    /// What the host maps.
    pub fn host(&self) -> &Span {
        &self.host
    }

    /// Nothing may read the host's copy of a page that is not supplied.
    fn copies(&self, page: usize) -> Copies<'_> {
        let [host, shown, device] =
            [self.host.back_door(), self.shown.cells(), self.spec.device.cells()]
                .map(|cells| &cells[page * PAGE_CELLS..][..PAGE_CELLS]);
        Copies { host, shown, device }
    }

    fn supplied(&self, state: &mut State, page: usize) -> Copies<'_> {
        state.iter_mut().for_each(|protection| protection.supply(&self.host, page));
        self.copies(page)
    }

    fn is_stale(&self, page: usize) -> bool {
        let Copies { shown, device, .. } = self.copies(page);
        differ(shown, device)
    }

    /// The whole atoms that `range` overlaps.
    fn atoms(&self, range: Range<Bytes>) -> Range<usize> {
        let (start, end) = (range.start.as_usize(), range.end.min(self.host.size()).as_usize());
        if start < end { start - start % self.atom..end.next_multiple_of(self.atom) } else { 0..0 }
    }

    /// Each page of `range` to which the host may have stored, with the part of it that is meant.
    fn visit_stored(&self, range: Range<Bytes>, mut visit: impl FnMut(usize, Range<usize>)) {
        let (state, bytes) = (self.state.lock(), self.atoms(range));
        let is_supplied = |page: &usize| state.as_ref().is_none_or(|it| it.is_supplied(*page));
        pages_of(&bytes).filter(is_supplied).for_each(|page| visit(page, part_in(page, &bytes)));
    }

    /// Prepares for the host's stores to bytes that the device may have written.
    pub fn expose(&self, range: Range<Bytes>) {
        let (state, pages) = (&mut *self.state.lock(), pages_of(&self.atoms(range)));
        let is_guarded = state.as_mut().is_some_and(|protection| protection.guard(pages.clone()));
        let show = match (is_guarded, self.stale_reads) {
            (true, StaleReads::Old) => return,
            (true, StaleReads::Garbage) => Copies::spoil_stale,
            (false, _) => Copies::refresh,
        };
        pages
            .filter(|&page| self.is_stale(page))
            .for_each(|page| show(&self.supplied(state, page)));
    }

    /// Lets a waiting access go on, once any store that it makes would be seen.
    pub fn admit(&self, Fault { address, is_write }: Fault) {
        let state = &mut *self.state.lock();
        let Some(protection) = state else { return };
        let pages = protection.run_from((address.0 - self.host.address().0) as usize / PAGE);
        pages.clone().for_each(|page| protection.supply(&self.host, page));
        if !is_write {
            return protection.wake(pages);
        }
        let guarded = pages.clone().filter(|&page| protection.is_guarded(page));
        guarded.for_each(|page| self.copies(page).refresh());
        protection.open(pages);
    }

    /// Whether the host has stored anything new in `range` since its last flush.
    pub fn has_stores(&self, range: Range<Bytes>) -> bool {
        let mut has_any = false;
        self.visit_stored(range, |page, _| {
            let Copies { host, shown, .. } = self.copies(page);
            has_any |= differ(host, shown);
        });
        has_any
    }

    pub fn flush(&self, range: Range<Bytes>) {
        self.visit_stored(range, |page, part| self.copies(page).flush(part));
    }

    pub fn invalidate(&self, range: Range<Bytes>) {
        let (state, bytes) = (&mut *self.state.lock(), self.atoms(range));
        for page in pages_of(&bytes) {
            let Copies { host, shown, .. } = self.copies(page);
            let is_supplied = state.as_ref().is_none_or(|it| it.is_supplied(page));
            if self.is_stale(page) || is_supplied && differ(host, shown) {
                self.supplied(state, page).invalidate(part_in(page, &bytes));
            }
        }
        if let Some(protection) = state {
            protection.unguard(bytes.start.div_ceil(PAGE)..bytes.end / PAGE);
        }
    }

    pub fn unflushed(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        const WORD: u64 = size_of::<u32>() as u64;
        let mut runs: Vec<Range<Bytes>> = Vec::new();
        self.visit_stored(range, |page, part| {
            for byte in self.copies(page).unflushed(part) {
                let start = Bytes((page * PAGE + byte) as u64 / WORD * WORD);
                match runs.last_mut() {
                    Some(last) if last.end >= start => last.end = start + Bytes(WORD),
                    _ => runs.push(start..start + Bytes(WORD)),
                }
            }
        });
        runs
    }
}

fn pages_of(bytes: &Range<usize>) -> Range<usize> {
    bytes.start / PAGE..bytes.end.div_ceil(PAGE)
}

/// The part of `bytes` that lies in `page`, counted from the start of that.
fn part_in(page: usize, bytes: &Range<usize>) -> Range<usize> {
    bytes.start.saturating_sub(page * PAGE)..(bytes.end - page * PAGE).min(PAGE)
}
