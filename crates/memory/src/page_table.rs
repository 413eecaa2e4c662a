//! The flat software page table.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use lacuna_host::{Commit, Mapping};
use parking_lot::Mutex;

use crate::free_list::FreeList;
use crate::{Bank, Bytes, DeviceAddress, HOST_PAGE_SIZE, MemoryError, PAGE_SHIFT, Pages, Profile};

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

/// One bank of entries for each device of a group. They share one space of addresses.
pub(crate) struct PageTable {
    storage: Mapping,
    banks: u32,
    is_strict: bool,
    free: Mutex<FreeList>,
}

impl PageTable {
    pub fn new(profile: &Profile) -> Result<Self, MemoryError> {
        let banks = profile.devices;
        let pages = profile.sparse_address_space.min(ADDRESS_SPACE).pages_floor();
        Ok(Self {
            storage: Mapping::anonymous(ENTRY_SIZE * ENTRY_COUNT as u64 * banks, Commit::Fine)?,
            banks,
            is_strict: profile.sparse.residency_non_resident_strict != 0,
            free: Mutex::new(FreeList::of(0..pages.0)),
        })
    }

    /// The position in [`Self::entries`] of one device's entry for `page`.
    pub fn index(bank: Bank, page: Pages) -> usize {
        bank.0 as usize * ENTRY_COUNT + page.as_usize()
    }

    pub fn address_of(&self, page: Pages) -> DeviceAddress {
        let loose = if self.is_strict { 0 } else { DeviceAddress::LOOSE_BIT };
        DeviceAddress(DeviceAddress::paged(page).0 | loose)
    }

    pub fn entries(&self) -> &[AtomicU64] {
        self.storage.cells()
    }

    pub fn view(&self, bank: Bank) -> PageTableView {
        PageTableView(
            DeviceAddress::direct(self.storage.start())
                + ENTRY_SIZE * Self::index(bank, Pages::ZERO) as u64,
        )
    }

    /// The direct address of the page that holds `address`, if one is bound.
    pub fn page_of(&self, bank: Bank, address: DeviceAddress) -> Option<DeviceAddress> {
        let index = (address.0 >> PAGE_SHIFT) & PageTableView::INDEX_MASK;
        let entry = self.entries()[Self::index(bank, Pages(index))].load(Ordering::Acquire);
        (entry != 0).then_some(DeviceAddress(entry))
    }

    /// Takes `count` consecutive unbound pages and returns the first.
    pub fn reserve(&self, count: Pages) -> Result<Pages, MemoryError> {
        let first = self.free.lock().take(count.0);
        first.map(Pages).ok_or(MemoryError::AddressSpaceFull(count.bytes()))
    }

    pub fn release(&self, first: Pages, count: Pages) {
        for bank in (0..self.banks).map(Bank) {
            self.clear(Self::index(bank, first)..Self::index(bank, first + count));
        }
        self.free.lock().give(first.0..(first + count).0);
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
