//! The resources that have paged addresses, and who last bound and used each of their pages.

use std::collections::BTreeMap;
use std::ops::Range;

use lacuna_memory::{Bank, Bytes, Pages};
use rustc_hash::FxHashMap;

use crate::NamedObject;
use crate::clock::Stamp;
use crate::memories::{Memories, MemoryKey, Touches};
use crate::object::Identity;
use crate::quarantine::{Kept, Quarantine};

/// Pages are recorded in groups, so that a huge resource costs only what is used of it.
const GROUP: u64 = 64;

/// The pages that must be bound whenever a resource is used.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Required {
    /// None: the resource has sparse residency, or is not sparse.
    Nothing,
    /// All: it lacks residency.
    Everything,
    /// The bytes of an image's metadata.
    Metadata(Range<Bytes>),
}

/// Where a page starts in an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Target {
    pub memory: MemoryKey,
    pub offset: u64,
}

#[derive(Clone, Default)]
pub(crate) struct Page {
    pub target: Option<Target>,
    /// The batch that last changed the target.
    pub bound_by: Stamp,
    pub touches: Touches,
}

pub(crate) struct Paged {
    pub identity: Identity,
    pub size: Bytes,
    pub required: Required,
    /// By bank and group.
    groups: FxHashMap<(Bank, u64), Box<[Page]>>,
    /// The bank for which the required pages were last found bound, and [`PagedResources::changes`]
    /// at that time.
    pub verified: Option<(Bank, u64)>,
    /// Keeps the addresses from other resources.
    _reservation: Kept,
}

impl Paged {
    pub fn new(identity: Identity, size: Bytes, required: Required, reservation: Kept) -> Self {
        let groups = FxHashMap::default();
        Self { identity, size, required, groups, verified: None, _reservation: reservation }
    }

    pub fn page(&mut self, bank: Bank, page: u64) -> &mut Page {
        &mut self.group(bank, page / GROUP)[(page % GROUP) as usize]
    }

    fn group(&mut self, bank: Bank, group: u64) -> &mut [Page] {
        let unbound = || vec![Page::default(); GROUP as usize].into();
        self.groups.entry((bank, group)).or_insert_with(unbound)
    }

    /// Visits each of `pages` with its number. Without `all`, it may skip those never bound or used.
    #[inline]
    pub fn visit(
        &mut self,
        bank: Bank,
        pages: Range<u64>,
        all: bool,
        mut visit: impl FnMut(u64, &mut Page),
    ) {
        let end = pages.end.min(self.size.pages_ceil().0);
        for group in pages.start / GROUP..end.div_ceil(GROUP) {
            let records = match self.groups.get_mut(&(bank, group)) {
                Some(records) => records,
                None if all => self.group(bank, group),
                None => continue,
            };
            for page in pages.start.max(group * GROUP)..end.min((group + 1) * GROUP) {
                visit(page, &mut records[(page % GROUP) as usize]);
            }
        }
    }

    pub fn required_pages(&self) -> Range<u64> {
        match &self.required {
            Required::Nothing => 0..0,
            Required::Everything => 0..self.size.pages_ceil().0,
            Required::Metadata(bytes) => bytes.start.pages_floor().0..bytes.end.pages_ceil().0,
        }
    }

    /// The bytes of the first run of required pages that have no live memory.
    pub fn first_hole(&self, bank: Bank, memories: &Memories) -> Option<Range<u64>> {
        let is_hole = |page: &u64| {
            let group = self.groups.get(&(bank, page / GROUP));
            let target = group.and_then(|group| group[(page % GROUP) as usize].target);
            let memory = target.and_then(|target| memories.get(target.memory));
            !memory.is_some_and(|memory| memory.identity.is_live())
        };
        let required = self.required_pages();
        let first = required.clone().find(is_hole)?;
        let end = (first..required.end).find(|page| !is_hole(page)).unwrap_or(required.end);
        Some(Pages(first).bytes().0..Pages(end).bytes().0)
    }
}

#[derive(Default)]
pub(crate) struct PagedResources {
    by_address: BTreeMap<u64, Paged>,
    destroyed: Quarantine<u64, 1024, { 1 << 38 }>,
    /// Counts the binds and frees that may have taken memory from a page.
    pub changes: u64,
}

impl PagedResources {
    pub fn add(&mut self, address: u64, resource: Paged) {
        self.by_address.insert(address, resource);
    }

    /// The resource that holds an address, and its own first address.
    pub fn at(&mut self, address: u64) -> Option<(u64, &mut Paged)> {
        let (&start, resource) = self.by_address.range_mut(..=address).next_back()?;
        (address - start < resource.size.pages_ceil().bytes().0).then_some((start, resource))
    }

    pub fn destroy(&mut self, address: u64, name: NamedObject) {
        let Some(resource) = self.by_address.get_mut(&address) else { return };
        (resource.identity, resource.groups) = (Identity::Destroyed(name), FxHashMap::default());
        self.destroyed.admit(address, resource.size);
        while let Some(old) = self.destroyed.release_excess() {
            self.by_address.remove(&old);
        }
    }

    /// Gives up the addresses of all destroyed resources.
    pub fn release_destroyed(&mut self) {
        while let Some(old) = self.destroyed.release() {
            self.by_address.remove(&old);
        }
    }
}
