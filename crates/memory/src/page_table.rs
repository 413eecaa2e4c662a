//! The flat software page table.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;
use range_alloc::RangeAllocator;

use crate::mapping::{Commit, Mapping};
use crate::{Bytes, DeviceAddress, HOST_PAGE_SIZE, MemoryError, PAGE_SHIFT, Pages};

/// The span of paged addresses: 4 TiB.
pub const ADDRESS_SPACE: Bytes = Bytes(1 << 42);

const ENTRY_COUNT: usize = ADDRESS_SPACE.pages_floor().as_usize();
const ENTRY_SIZE: Bytes = Bytes(size_of::<AtomicU64>() as u64);
const ENTRIES_PER_HOST_PAGE: usize = HOST_PAGE_SIZE.as_usize() / ENTRY_SIZE.as_usize();
/// From this many entries on, clearing is cheaper by a system call than by stores.
const DISCARD_THRESHOLD: usize = 32 * ENTRIES_PER_HOST_PAGE;

/// The page table as generated code sees it: an array of `u64`, each the host address of a page, or
/// zero where none is bound.
#[derive(Clone, Copy, Debug, Default)]
#[repr(transparent)]
pub struct PageTableView(pub(crate) DeviceAddress);

impl PageTableView {
    /// The index of the entry for an address is `(address >> PAGE_SHIFT) & INDEX_MASK`.
    pub const INDEX_MASK: u64 = ENTRY_COUNT as u64 - 1;

    /// Whether there is a table. Until there is, no address is paged.
    pub fn exists(self) -> bool {
        self.0 != DeviceAddress::NULL
    }
}

pub(crate) struct PageTable {
    storage: Mapping,
    free: Mutex<RangeAllocator<u64>>,
}

impl PageTable {
    pub fn new(usable: Bytes) -> Result<Self, MemoryError> {
        let storage = Mapping::anonymous(ENTRY_SIZE * ENTRY_COUNT as u64, Commit::Fine)?;
        let pages = usable.min(ADDRESS_SPACE).pages_floor();
        Ok(Self { storage, free: Mutex::new(RangeAllocator::new(0..pages.0)) })
    }

    pub fn entries(&self) -> &[AtomicU64] {
        // SAFETY: the mapping holds this many zero-initialised, aligned words and lives as long as
        // `self`. Rust code touches them only as atomics.
        unsafe { std::slice::from_raw_parts(self.storage.base().as_ptr().cast(), ENTRY_COUNT) }
    }

    pub fn view(&self) -> PageTableView {
        PageTableView(DeviceAddress::direct(self.storage.base().as_ptr()))
    }

    /// The direct address of the page that holds `address`, if one is bound.
    pub fn page_of(&self, address: DeviceAddress) -> Option<DeviceAddress> {
        let index = (address.0 >> PAGE_SHIFT) & PageTableView::INDEX_MASK;
        let entry = self.entries()[index as usize].load(Ordering::Acquire);
        (entry != 0).then_some(DeviceAddress(entry))
    }

    /// Takes `count` consecutive unbound pages and returns the first.
    pub fn reserve(&self, count: Pages) -> Result<Pages, MemoryError> {
        let range = self.free.lock().allocate_range(count.0);
        range
            .map(|range| Pages(range.start))
            .map_err(|_| MemoryError::AddressSpaceFull(count.bytes()))
    }

    pub fn release(&self, first: Pages, count: Pages) {
        self.clear(first.as_usize()..(first + count).as_usize());
        self.free.lock().free_range(first.0..(first + count).0);
    }

    /// Unbinds a range of entries without committing the untouched parts of the table.
    pub fn clear(&self, range: Range<usize>) {
        if range.len() >= DISCARD_THRESHOLD {
            let start = range.start.next_multiple_of(ENTRIES_PER_HOST_PAGE);
            let end = range.end - range.end % ENTRIES_PER_HOST_PAGE;
            if self.storage.discard(ENTRY_SIZE * start as u64..ENTRY_SIZE * end as u64).is_ok() {
                self.clear(range.start..start);
                return self.clear(end..range.end);
            }
        }
        for entry in &self.entries()[range] {
            if entry.load(Ordering::Relaxed) != 0 {
                entry.store(0, Ordering::Release);
            }
        }
    }
}
