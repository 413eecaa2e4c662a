//! Allocations: what a `VkDeviceMemory` owns.

use std::ops::Range;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use ash::vk;
use parking_lot::Mutex;

use crate::mapping::{self, Commit, Mapping};
use crate::page_table::PageTable;
use crate::pool::{self, Pool};
use crate::{
    Bytes, DeviceAddress, MemoryError, MemorySystem, MemoryType, PAGE_SIZE, Placement, TypeIndex,
};

/// Where the bytes of an allocation come from.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    /// Private memory: the fastest kind.
    Private,
    /// A new memory file, so that the allocation can be exported or placed.
    Shareable,
    /// An exported allocation. The descriptor is duplicated, so the caller still owns this one.
    File(BorrowedFd<'a>),
    /// The application's own memory, at a direct address. It must outlive the allocation's use.
    Host(DeviceAddress),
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

enum Storage {
    Pooled(Mapping, Arc<Pool>),
    Lazy(Mapping),
    Shared(Mapping, OwnedFd),
    Borrowed(DeviceAddress),
}

/// The host memory of an allocation. A resource that is bound to the allocation keeps this alive, so
/// its address never dangles, even after the allocation is freed.
pub struct Backing(Storage);

impl Backing {
    fn new(
        request: &AllocationRequest<'_>,
        flags: vk::MemoryPropertyFlags,
        pool: &Arc<Pool>,
    ) -> Result<Self, MemoryError> {
        let size = request.size.max(Bytes(1));
        let shared = |file: OwnedFd| -> Result<Storage, MemoryError> {
            Ok(Storage::Shared(Mapping::shared(file.as_fd(), size)?, file))
        };
        Ok(Self(match request.source {
            Source::Private if flags.contains(vk::MemoryPropertyFlags::LAZILY_ALLOCATED) => {
                Storage::Lazy(Mapping::anonymous(size, Commit::Fine)?)
            }
            Source::Private => {
                let class = pool::size_class(size);
                let mapping = match pool.take(class) {
                    Some(mut used) => {
                        if request.contents == Contents::Zeroed {
                            used.zero(size);
                        }
                        used
                    }
                    None => Mapping::anonymous(class, Commit::Coarse)?,
                };
                Storage::Pooled(mapping, Arc::clone(pool))
            }
            Source::Shareable => shared(mapping::memory_file(size)?)?,
            Source::File(file) => {
                let actual = Bytes(rustix::fs::fstat(file)?.st_size as u64);
                if actual < size {
                    return Err(MemoryError::ImportTooSmall { requested: size, actual });
                }
                shared(rustix::io::fcntl_dupfd_cloexec(file, 0)?)?
            }
            Source::Host(address) => Storage::Borrowed(address),
        }))
    }

    /// The direct address of the first byte.
    pub fn address(&self) -> DeviceAddress {
        match &self.0 {
            Storage::Pooled(mapping, _) | Storage::Lazy(mapping) | Storage::Shared(mapping, _) => {
                DeviceAddress::direct(mapping.base().as_ptr())
            }
            Storage::Borrowed(address) => *address,
        }
    }

    fn file(&self) -> Result<&OwnedFd, MemoryError> {
        match &self.0 {
            Storage::Shared(_, file) => Ok(file),
            _ => Err(MemoryError::NotShareable),
        }
    }
}

impl Drop for Backing {
    fn drop(&mut self) {
        let nothing = Storage::Borrowed(DeviceAddress::NULL);
        if let Storage::Pooled(mapping, pool) = std::mem::replace(&mut self.0, nothing) {
            pool.give(mapping);
        }
    }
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
        system.ledger.charge(memory_type.heap, request.size)?;
        let backing = Backing::new(request, memory_type.flags, &system.pool)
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

    /// The pointer through which the host sees the first byte.
    pub fn host_pointer(&self) -> *mut u8 {
        self.backing.address().as_pointer()
    }

    /// How much memory stands behind the allocation. Lazily allocated memory grows as it is touched.
    pub fn commitment(&self) -> Bytes {
        match &self.backing.0 {
            Storage::Lazy(mapping) => mapping.committed().min(self.size),
            _ => self.size,
        }
    }

    /// A new descriptor for [`Source::File`].
    pub fn export(&self) -> Result<OwnedFd, MemoryError> {
        Ok(rustix::io::fcntl_dupfd_cloexec(self.backing.file()?, 0)?)
    }

    /// Shows `size` bytes from `offset` at `address` too.
    ///
    /// # Safety
    ///
    /// Whatever was mapped at those addresses is replaced, so nothing may still use it.
    pub unsafe fn place(
        &self,
        offset: Bytes,
        size: Bytes,
        address: NonNull<u8>,
    ) -> Result<Placement, MemoryError> {
        self.address_of(offset, size)?;
        // SAFETY: the caller gives up the range.
        Ok(unsafe { Placement::new(self.backing.file()?, offset, size, address) }?)
    }

    /// The direct addresses at which a page of this allocation can start.
    fn page_starts(&self) -> Range<u64> {
        let start = self.backing.address().0;
        start..start + (self.size.0 + 1).saturating_sub(PAGE_SIZE.0)
    }

    /// Notes that `entries` now point into this allocation.
    pub(crate) fn remember(&self, table: &PageTable, entries: Range<usize>) {
        let bound = &mut *self.bound.lock();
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
