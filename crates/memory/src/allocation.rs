//! Allocations: what a `VkDeviceMemory` owns.

use std::ops::Range;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use parking_lot::Mutex;

use crate::page_table::PageTable;
use crate::{
    Backing, Bytes, DeviceAddress, HostView, LentMemory, MemoryError, MemorySystem, MemoryType,
    PAGE_SIZE, Placing, Reexport, TypeIndex,
};

/// Where the bytes of an allocation come from.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// Private memory: the fastest kind.
    Private,
    /// New memory that can be mapped at addresses of its own.
    Placeable,
    /// New memory that can be exported too.
    Exportable,
    /// An exported allocation. The caller still owns the descriptor.
    File(BorrowedFd<'a>, Reexport),
    /// The application's own memory.
    Host(LentMemory),
}

/// What a new allocation holds. Imported memory keeps its contents.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Contents {
    /// Anything, such as what an earlier allocation left.
    Undefined,
    /// Zeros.
    Zeroed,
}

/// The arguments of [`MemorySystem::allocate`].
#[derive(Clone, Copy, Debug)]
pub struct AllocationRequest<'a> {
    /// The memory type.
    pub memory_type: TypeIndex,
    /// The size.
    pub size: Bytes,
    /// Where the bytes come from.
    pub source: Source<'a>,
    /// What they hold at first.
    pub contents: Contents,
}

/// The page-table entries that may point into an allocation. Stale ones are harmless.
#[derive(Default)]
struct BoundEntries {
    runs: Vec<Range<usize>>,
    runs_after_last_prune: usize,
}

/// A block of device memory. Dropping it frees it: the budget returns at once, and sparse pages that
/// are still bound to it become unbound.
pub struct Allocation {
    system: Arc<MemorySystem>,
    backing: Arc<Backing>,
    memory_type: MemoryType,
    size: Bytes,
    bound: Mutex<BoundEntries>,
}

impl Allocation {
    pub(crate) fn new(
        system: &Arc<MemorySystem>,
        request: &AllocationRequest<'_>,
    ) -> Result<Self, MemoryError> {
        let memory_type = (system.profile().types.get(request.memory_type.0 as usize).cloned())
            .ok_or(MemoryError::UnknownType(request.memory_type))?;
        let limit = system.profile().max_allocation_size;
        if request.size > limit {
            let (heap, requested) = (memory_type.heap, request.size);
            return Err(MemoryError::HeapFull { heap, requested, available: limit });
        }
        system.ledger.charge(memory_type.heap, request.size)?;
        let backing = Backing::new(system, request, &memory_type)
            .inspect_err(|_| system.ledger.refund(memory_type.heap, request.size))?;
        Ok(Self {
            system: Arc::clone(system),
            backing: Arc::new(backing),
            memory_type,
            size: request.size,
            bound: Mutex::default(),
        })
    }

    /// The size that was asked for.
    pub fn size(&self) -> Bytes {
        self.size
    }

    /// The type that was asked for.
    pub fn memory_type(&self) -> &MemoryType {
        &self.memory_type
    }

    /// The host memory, for a bound resource to hold.
    pub fn backing(&self) -> &Arc<Backing> {
        &self.backing
    }

    /// The address of `length` bytes at `offset`, if the allocation holds them.
    pub fn address_of(&self, offset: Bytes, length: Bytes) -> Result<DeviceAddress, MemoryError> {
        if !offset.fits(length, self.size) {
            return Err(MemoryError::OutsideAllocation { offset, length, size: self.size });
        }
        Ok(self.backing.address() + offset)
    }

    /// Shows the host `size` bytes from `offset`. If the memory is not coherent, it gets a copy.
    pub fn map(&self, offset: Bytes, size: Bytes, how: Placing) -> Result<HostView, MemoryError> {
        self.address_of(offset, size)?;
        self.backing.view(offset..offset + size, how)
    }

    /// Gives the device the bytes that the host has stored in the atoms of `range`.
    pub fn flush(&self, range: Range<Bytes>) {
        self.backing.host_copy().inspect(|copy| copy.flush(range));
    }

    /// Shows the host the atoms in `range` as the device has them.
    pub fn invalidate(&self, range: Range<Bytes>) {
        self.backing.host_copy().inspect(|copy| copy.invalidate(range));
    }

    /// How much memory stands behind the allocation. Lazily allocated memory grows as it is touched.
    pub fn commitment(&self) -> Bytes {
        self.backing.lazy_commitment().map_or(self.size, |touched| touched.min(self.size))
    }

    /// A new descriptor for [`Source::File`].
    pub fn export(&self) -> Result<OwnedFd, MemoryError> {
        self.backing.exportable().ok_or(MemoryError::NotShareable)?.export()
    }

    /// A number below 2^63 that exportable memory shares with its imports.
    pub fn shared_identity(&self) -> Option<u64> {
        self.backing.exportable().map(|shared| shared.identity())
    }

    /// The direct addresses at which a page of this allocation can start.
    fn page_starts(&self) -> Range<u64> {
        let start = self.backing.address().0;
        start..start + (self.size.0 + 1).saturating_sub(PAGE_SIZE.0)
    }

    /// Notes that `entries` now point into this allocation.
    pub(crate) fn remember(&self, table: &PageTable, entries: Range<usize>) {
        let bound = &mut *self.bound.lock();
        if bound.runs.is_empty() {
            self.backing.expect_scattered_use();
        }
        match bound.runs.last_mut() {
            Some(last) if last.start <= entries.start && entries.end <= last.end => return,
            Some(last) if last.end == entries.start => last.end = entries.end,
            _ => bound.runs.push(entries),
        }
        // Pruning when the list has doubled keeps it near the live count at constant cost per bind.
        let floor = self.size.pages_ceil().as_usize().max(16);
        if bound.runs.len() > 2 * bound.runs_after_last_prune.max(floor) {
            // Entries that lie close together are cheaper to scan as one range than to list.
            let hull = |a: Range<usize>, b: Range<usize>| a.start.min(b.start)..a.end.max(b.end);
            let all = bound.runs.iter().cloned().reduce(hull).unwrap_or_default();
            if all.len() <= 8 * bound.runs.len() {
                bound.runs.clear();
                return bound.runs.push(all);
            }
            let ours = self.page_starts();
            let is_live = |run: &Range<usize>| {
                let entries = &table.entries()[run.clone()];
                entries.iter().any(|entry| ours.contains(&entry.load(Ordering::Relaxed)))
            };
            bound.runs.retain(is_live);
            bound.runs.sort_unstable_by_key(|run| run.start);
            bound.runs.dedup_by(|next, kept| {
                let overlaps = next.start < kept.end;
                if overlaps {
                    kept.end = kept.end.max(next.end);
                }
                overlaps
            });
            bound.runs_after_last_prune = bound.runs.len();
        }
    }
}

impl Drop for Allocation {
    fn drop(&mut self) {
        let ours = self.page_starts();
        let runs = &self.bound.get_mut().runs;
        if let Some(table) = self.system.page_table.get().filter(|_| !runs.is_empty()) {
            for entry in runs.iter().flat_map(|run| &table.entries()[run.clone()]) {
                // A failed update means that the page is bound elsewhere now, and must stay so.
                _ = entry.fetch_update(Ordering::Release, Ordering::Relaxed, |page| {
                    ours.contains(&page).then_some(0)
                });
            }
            self.system.reclaimer.retire(&self.backing);
        }
        self.system.ledger.refund(self.memory_type.heap, self.size);
    }
}
