//! The host's copy of one non-coherent allocation.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;
use std::os::fd::OwnedFd;
use std::sync::Arc;

use parking_lot::Mutex;
use rustix::io::Result;

use super::MirrorSpec;
use super::host_pages::{HostPages, private_copy};
use super::page::{Copies, PAGE, PAGE_WORDS, Record};
use super::userfault::Userfault;
use crate::mapping::Mapping;
use crate::{Bytes, DeviceAddress};

/// How many pages a fault deals with when it continues a run, so that a long copy takes few faults.
const RUN_AHEAD: usize = 32;

/// What the host sees before its first invalidate.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FirstSight {
    Zeros,
    Garbage,
    /// What the device holds at the first map, for imported memory.
    Current,
}

struct State {
    /// Whether every page that is not `open` is write-protected. If not, any page may change.
    is_watched: bool,
    open: BTreeSet<usize>,
    records: BTreeMap<usize, Record>,
}

pub(super) struct Mirror {
    host: HostPages,
    agreed: Mapping,
    device: Arc<Mapping>,
    atom: usize,
    state: Mutex<State>,
}

impl Mirror {
    pub fn new(spec: &MirrorSpec, atom: Bytes, userfault: Option<Arc<Userfault>>) -> Result<Self> {
        let state = State { is_watched: false, open: BTreeSet::new(), records: BTreeMap::new() };
        let mirror = Self {
            host: HostPages::new(spec, userfault)?,
            agreed: private_copy(spec)?,
            device: Arc::clone(&spec.device),
            atom: atom.as_usize(),
            state: Mutex::new(state),
        };
        if spec.first_sight == FirstSight::Current {
            mirror.invalidate(Bytes::ZERO..spec.size);
        }
        mirror.state.lock().is_watched = mirror.protect(mirror.all_pages());
        Ok(mirror)
    }

    pub fn address(&self) -> DeviceAddress {
        self.host.address()
    }

    pub fn contains(&self, address: DeviceAddress) -> bool {
        self.addresses(self.all_pages()).contains(&address)
    }

    /// The file behind the host's copy. Other mappings of it cannot be watched.
    pub fn share(&self) -> Option<&OwnedFd> {
        let file = self.host.file.as_ref()?;
        {
            let state = &mut *self.state.lock();
            self.host.fill_blanks();
            state.is_watched = false;
        }
        self.expose_device_writes();
        Some(file)
    }

    /// Says whether it could.
    fn protect(&self, pages: Range<usize>) -> bool {
        let userfault = self.host.userfault.as_ref();
        userfault.is_some_and(|userfault| userfault.protect(self.addresses(pages)).is_ok())
    }

    fn all_pages(&self) -> Range<usize> {
        0..self.host.count()
    }

    fn addresses(&self, pages: Range<usize>) -> Range<DeviceAddress> {
        let address = |page| self.address() + Bytes((page * PAGE) as u64);
        address(pages.start)..address(pages.end)
    }

    fn page(&self, page: usize) -> Copies<'_> {
        let [agreed, device] = [&self.agreed, &*self.device]
            .map(|copy| &copy.words()[page * PAGE_WORDS..][..PAGE_WORDS]);
        let host = self.host.page(page);
        Copies { host, agreed, device, atom: self.atom }
    }

    /// The whole atoms that `range` overlaps, and their pages.
    fn widen(&self, range: Range<Bytes>) -> (Range<usize>, Range<usize>) {
        let end = range.end.min(self.agreed.size()).as_usize();
        if range.start.as_usize() >= end {
            return (0..0, 0..0);
        }
        let bytes = range.start.as_usize() / self.atom * self.atom..end.next_multiple_of(self.atom);
        (bytes.clone(), bytes.start / PAGE..bytes.end.div_ceil(PAGE))
    }

    /// Gives the page of `address` its first contents.
    pub fn supply(&self, address: DeviceAddress) {
        let _state = self.state.lock();
        let first = (address.0 - self.address().0) as usize / PAGE;
        self.host.fill(self.run_from(first, |previous| !self.host.is_blank(previous)));
    }

    /// The pages that a fault in `first` deals with. `is_done` tells those that earlier faults have.
    fn run_from(&self, first: usize, is_done: impl FnOnce(usize) -> bool) -> Range<usize> {
        let count = if first.checked_sub(1).is_some_and(is_done) { RUN_AHEAD } else { 1 };
        first..self.host.count().min(first + count)
    }

    /// Lets a waiting writer go on, once any store to its page would be seen.
    pub fn admit_write(&self, address: DeviceAddress) {
        let offset = (address.0 - self.address().0) as usize;
        let (first, state) = (offset / PAGE, &mut *self.state.lock());
        let page = self.page(first);
        // Another writer may have opened the page, so that its record is behind.
        self.collect_page(state, first);
        let record = state.records.entry(first).or_insert_with(|| Record::new(&page));
        record.note_write(offset % PAGE);
        let atom = offset % PAGE / self.atom * self.atom;
        record.unmark(&page, atom..atom + self.atom);
        record.mark(&page);

        let following = self.run_from(first, |previous| state.open.contains(&previous)).skip(1);
        let end = first + 1 + following.take_while(|&next| !self.page(next).is_stale()).count();
        state.open.extend(first..end);
        self.host
            .userfault
            .iter()
            .for_each(|userfault| userfault.release(self.addresses(first..end)));
    }

    fn collect_page(&self, state: &mut State, index: usize) {
        let page = self.page(index);
        if state.records.contains_key(&index) || page.has_changed() {
            state.records.entry(index).or_insert_with(|| Record::new(&page)).collect(&page);
        }
    }

    /// Brings the records of `pages` up to date, and protects those pages if it can.
    fn collect(&self, state: &mut State, pages: Range<usize>) {
        let open: Vec<_> = state.open.extract_if(pages.clone(), |_| true).collect();
        for run in open.chunk_by(|a, b| a + 1 == *b) {
            state.is_watched = state.is_watched && self.protect(run[0]..run[0] + run.len());
        }
        if !state.is_watched {
            return pages.for_each(|page| self.collect_page(state, page));
        }
        for page in open {
            self.collect_page(state, page);
            if let Some(record) = state.records.get_mut(&page) {
                record.unmark(&self.page(page), 0..PAGE);
            }
        }
    }

    /// Prepares for stores to what the device has written so far.
    pub fn expose_device_writes(&self) {
        let state = &mut *self.state.lock();
        if state.is_watched {
            self.collect(state, self.all_pages());
        }
        if !state.is_watched {
            for index in self.all_pages() {
                let page = self.page(index);
                if page.is_stale() {
                    let record = state.records.entry(index).or_insert_with(|| Record::new(&page));
                    record.collect(&page);
                    record.mark(&page);
                }
            }
        }
    }

    /// Calls `visit` for each record in `range`, with its page and the part of it that is meant.
    fn visit_records(
        &self,
        state: &mut State,
        range: Range<Bytes>,
        mut visit: impl FnMut(&mut Record, usize, Range<usize>),
    ) {
        let (bytes, pages) = self.widen(range);
        self.collect(state, pages.clone());
        let spent = state.records.extract_if(pages, |&page, record| {
            visit(record, page, part_in(page, &bytes));
            record.is_empty()
        });
        spent.for_each(drop);
    }

    pub fn flush(&self, range: Range<Bytes>) {
        self.visit_records(&mut self.state.lock(), range, |record, page, part| {
            record.flush(&self.page(page), part)
        });
    }

    pub fn invalidate(&self, range: Range<Bytes>) {
        let state = &mut *self.state.lock();
        self.visit_records(state, range.clone(), |record, page, part| {
            record.discard(&self.page(page), part)
        });
        let (bytes, pages) = self.widen(range);
        for index in pages {
            let page = self.page(index);
            if page.is_stale() || page.has_changed() {
                page.invalidate(part_in(index, &bytes));
            }
        }
    }

    pub fn unflushed(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        let mut runs = Vec::new();
        self.visit_records(&mut self.state.lock(), range, |record, page, part| {
            record.written(part).for_each(|atom| append(&mut runs, page, atom));
        });
        runs
    }

    pub fn unflushed_bytes(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        const WORD: usize = size_of::<u32>();
        let mut runs = Vec::new();
        self.visit_records(&mut self.state.lock(), range, |record, index, part| {
            let page = self.page(index);
            for atom in record.written(part) {
                for word in atom.start / WORD..atom.end.div_ceil(WORD) {
                    let [host, device] = [page.host, page.device]
                        .map(|copy| copy[word].load(std::sync::atomic::Ordering::Relaxed));
                    if host != device {
                        append(&mut runs, index, word * WORD..(word + 1) * WORD);
                    }
                }
            }
        });
        runs
    }
}

/// Adds some bytes of `page` to ascending runs.
fn append(runs: &mut Vec<Range<Bytes>>, page: usize, bytes: Range<usize>) {
    let [start, end] = [bytes.start, bytes.end].map(|byte| Bytes((page * PAGE + byte) as u64));
    match runs.last_mut() {
        Some(last) if last.end >= start => last.end = end,
        _ => runs.push(start..end),
    }
}

/// The part of `bytes` that lies in `page`, counted from the start of that.
fn part_in(page: usize, bytes: &Range<usize>) -> Range<usize> {
    bytes.start.saturating_sub(page * PAGE)..(bytes.end - page * PAGE).min(PAGE)
}
