//! The address range of a sparse resource, and binding pages into it.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use crate::page_table::PageTable;
use crate::{Allocation, Bank, Bytes, DeviceAddress, MemoryError, PAGE_SIZE, Pages};

/// Consecutive pages of a resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PageRun {
    /// The first page, counted from the start of the resource.
    pub first: Pages,
    /// How many there are.
    pub count: Pages,
}

impl PageRun {
    /// The pages that an opaque bind of `size` bytes at `offset` covers.
    pub fn covering(offset: Bytes, size: Bytes) -> Self {
        Self { first: offset.pages_floor(), count: size.pages_ceil() }
    }
}

/// Paged addresses owned by one sparse resource. All start unbound, and return on drop.
pub struct Reservation {
    table: Arc<PageTable>,
    /// The device that it was reserved on.
    bank: Bank,
    first: Pages,
    size: Pages,
}

impl Reservation {
    pub(crate) fn new(
        table: &Arc<PageTable>,
        bank: Bank,
        size: Bytes,
    ) -> Result<Self, MemoryError> {
        if size > crate::ADDRESS_SPACE {
            return Err(MemoryError::AddressSpaceFull(size));
        }
        let size = size.pages_ceil().max(Pages(1));
        Ok(Self { first: table.reserve(size)?, table: Arc::clone(table), bank, size })
    }

    /// The address of the resource's first byte.
    pub fn address(&self) -> DeviceAddress {
        self.table.address_of(self.first)
    }

    /// The device that [`Self::bind`] acts on.
    pub fn bank(&self) -> Bank {
        self.bank
    }

    /// The size of the range.
    pub fn size(&self) -> Pages {
        self.size
    }

    fn entries(&self, bank: Bank, run: PageRun) -> Result<Range<usize>, MemoryError> {
        let PageRun { first, count } = run;
        if !first.fits(count, self.size) {
            return Err(MemoryError::OutsideResource { first, count, size: self.size });
        }
        let start = PageTable::index(bank, self.first + first);
        Ok(start..start + count.as_usize())
    }

    /// Points `run` at consecutive pages of `memory`, starting `offset` in.
    pub fn bind(
        &self,
        run: PageRun,
        memory: &Allocation,
        offset: Bytes,
    ) -> Result<(), MemoryError> {
        self.bind_on(self.bank, run, memory, offset)
    }

    /// The same, for any one device of the group.
    pub fn bind_on(
        &self,
        bank: Bank,
        run: PageRun,
        memory: &Allocation,
        offset: Bytes,
    ) -> Result<(), MemoryError> {
        let entries = self.entries(bank, run)?;
        if self.store(entries.clone(), memory.address_of(offset, run.count.bytes())?) {
            memory.remember(&self.table, entries);
        }
        Ok(())
    }

    /// Points `run` at memory that the caller keeps mapped.
    pub(crate) fn point(
        &self,
        bank: Bank,
        run: PageRun,
        first: DeviceAddress,
    ) -> Result<(), MemoryError> {
        self.store(self.entries(bank, run)?, first);
        Ok(())
    }

    /// Returns whether any entry changed.
    #[inline]
    fn store(&self, entries: Range<usize>, mut page: DeviceAddress) -> bool {
        let mut changed = false;
        for entry in &self.table.entries()[entries] {
            changed |= entry.load(Ordering::Relaxed) != page.0;
            entry.store(page.0, Ordering::Release);
            page = page + PAGE_SIZE;
        }
        changed
    }

    /// Takes the memory away from `run`.
    pub fn unbind(&self, run: PageRun) -> Result<(), MemoryError> {
        self.unbind_on(self.bank, run)
    }

    /// The same, for any one device of the group.
    pub fn unbind_on(&self, bank: Bank, run: PageRun) -> Result<(), MemoryError> {
        self.table.clear(self.entries(bank, run)?);
        Ok(())
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.table.release(self.first, self.size);
    }
}
