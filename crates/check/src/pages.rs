//! The resources that have paged addresses, and who last bound and used each of their pages.

use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::ops::Range;

use lacuna_memory::{Bank, Bytes, DeviceRange, Pages};

use crate::blanks::BlankTouches;
use crate::clock::Stamp;
use crate::memories::{Memories, MemoryKey, Touch, Touches};
use crate::object::Identity;
use crate::quarantine::{Kept, Quarantine};
use crate::{NamedObject, Sharing};

/// Pages are recorded in groups, so that a huge resource costs only what is bound of it.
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
    pub sharing: Sharing,
    /// Of any of its pages.
    pub touches: Touches,
    start: u64,
    /// By bank and group. Only a bind makes one.
    groups: BTreeMap<(Bank, u64), Box<[Page]>>,
    blanks: BlankTouches,
    /// The bank for which the required pages were last found bound, and [`PagedResources::changes`]
    /// at that time.
    pub verified: Option<(Bank, u64)>,
    /// Keeps the addresses from other resources.
    _reservation: Kept,
}

impl Paged {
    pub fn new(
        identity: Identity,
        range: DeviceRange,
        (required, sharing): (Required, Sharing),
        _reservation: Kept,
    ) -> Self {
        let (start, size, (groups, blanks)) = (range.address.0, range.size, Default::default());
        let touches = Touches::default();
        Self {
            identity,
            size,
            required,
            sharing,
            touches,
            start,
            groups,
            blanks,
            verified: None,
            _reservation,
        }
    }

    pub fn target(&self, bank: Bank, page: u64) -> Option<Target> {
        self.groups.get(&(bank, page / GROUP))?[(page % GROUP) as usize].target
    }

    /// The first page from `page` on that may have memory.
    pub fn next_bound(&self, bank: Bank, page: u64) -> u64 {
        let next = self.groups.range((bank, page / GROUP)..(bank, u64::MAX)).next();
        next.map_or(self.size.pages_ceil().0, |(&(_, group), _)| group * GROUP).max(page)
    }

    /// Notes the touch of its first page, and of as many more as are like that one. Gives those pages,
    /// their target, and the batch that last changed it.
    pub fn touch(&mut self, bank: Bank, touch: Touch) -> (Range<u64>, Option<Target>, Stamp) {
        let offset = Bytes(touch.address - self.start);
        let (first, group) = (offset.pages_floor().0, offset.pages_floor().0 / GROUP);
        let end = match self.groups.range_mut((bank, group)..(bank, u64::MAX)).next() {
            Some((&(_, found), pages)) if found == group => {
                let page = &mut pages[(first % GROUP) as usize];
                page.touches.note(touch);
                return (first..first + 1, page.target, page.bound_by);
            }
            Some((&(_, next), _)) => next * GROUP,
            None => self.size.pages_ceil().0,
        };
        let reach = Bytes(offset.0.saturating_add(touch.size)).pages_ceil().0;
        let pages = first..reach.clamp(first + 1, end);
        self.blanks.note(bank, pages.clone(), touch);
        (pages, None, Stamp::default())
    }

    fn new_group(blanks: &BlankTouches, bank: Bank, start: u64, group: u64) -> Box<[Page]> {
        let unbound = |number| {
            let mut page = Page::default();
            blanks.of_page(bank, start, number).for_each(|touch| page.touches.note(touch));
            page
        };
        (group * GROUP..(group + 1) * GROUP).map(unbound).collect()
    }

    /// Visits each of `pages` with its number. Without `all`, it may skip those never bound.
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
            let records = match self.groups.entry((bank, group)) {
                Entry::Occupied(records) => records.into_mut(),
                Entry::Vacant(place) if all => {
                    place.insert(Self::new_group(&self.blanks, bank, self.start, group))
                }
                Entry::Vacant(_) => continue,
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
            let memory = self.target(bank, *page).and_then(|target| memories.get(target.memory));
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
    pub fn add(&mut self, resource: Paged) {
        self.by_address.insert(resource.start, resource);
    }

    /// The resource that holds an address, and its own first address.
    pub fn at(&mut self, address: u64) -> Option<(u64, &mut Paged)> {
        let (&start, resource) = self.by_address.range_mut(..=address).next_back()?;
        (address - start < resource.size.pages_ceil().bytes().0).then_some((start, resource))
    }

    pub fn destroy(&mut self, address: u64, name: NamedObject) {
        let Some(resource) = self.by_address.get_mut(&address) else { return };
        resource.identity = Identity::Destroyed(name);
        (resource.groups, resource.blanks) = Default::default();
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
