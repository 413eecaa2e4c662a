//! Host mappings: the crate's only use of `mmap` and its relatives.

use std::ops::Range;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicU32;

use rustix::io::Result;
use rustix::mm::{self, Advice, MapFlags, ProtFlags};

use crate::{Bytes, DeviceAddress, HOST_PAGE_SIZE, ensure_headroom};

const HUGE_PAGE: Bytes = Bytes::mib(2);
const READ_WRITE: ProtFlags = ProtFlags::READ.union(ProtFlags::WRITE);
const UNRESERVED: MapFlags = MapFlags::PRIVATE.union(MapFlags::NORESERVE);

/// The size of the pages that the kernel should commit on first touch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Commit {
    /// Huge pages where they fit: fewer faults and TLB misses.
    Coarse,
    /// Small pages only, so that untouched memory costs nothing.
    Fine,
}

/// Readable and writable host memory, unmapped on drop.
pub(crate) struct Mapping {
    base: NonNull<u8>,
    size: Bytes,
}

// SAFETY: a mapping is plain memory with no tie to a thread, and hands out only raw pointers.
unsafe impl Send for Mapping {}
// SAFETY: as above.
unsafe impl Sync for Mapping {}

impl Mapping {
    /// Zeroed private memory.
    pub fn anonymous(size: Bytes, commit: Commit) -> Result<Self> {
        let size = size.align_up(HOST_PAGE_SIZE);
        let huge = commit == Commit::Coarse && size >= HUGE_PAGE;
        let slack = if huge { HUGE_PAGE } else { Bytes::ZERO }.as_usize();
        let length = size.as_usize();
        ensure_headroom(size)?;
        // SAFETY: the kernel chooses a fresh range. The trimmed ends and the advice stay inside it.
        unsafe {
            let raw = mm::mmap_anonymous(ptr::null_mut(), length + slack, READ_WRITE, UNRESERVED)?;
            let head = if huge { raw.addr().next_multiple_of(slack) - raw.addr() } else { 0 };
            let base = raw.byte_add(head);
            // Trimming and advice are economies: memory works the same if they fail.
            for (start, length) in [(raw, head), (base.byte_add(length), slack - head)] {
                if length > 0 {
                    _ = mm::munmap(start, length);
                }
            }
            if huge {
                _ = mm::madvise(base, length, Advice::LinuxHugepage);
            } else if commit == Commit::Fine {
                _ = mm::madvise(base, length, Advice::LinuxNoHugepage);
            }
            Ok(Self { base: NonNull::new_unchecked(base.cast()), size })
        }
    }

    /// Private memory that counts against the caps, and is not meant to be used. It leaves no headroom.
    pub fn untouched(size: Bytes) -> Result<Self> {
        // SAFETY: the kernel chooses a fresh range, which is never at address zero.
        let base = unsafe {
            let raw = mm::mmap_anonymous(ptr::null_mut(), size.as_usize(), READ_WRITE, UNRESERVED)?;
            NonNull::new_unchecked(raw.cast())
        };
        Ok(Self { base, size: size.align_up(HOST_PAGE_SIZE) })
    }

    /// The start of `file`, shared with its other mappings.
    pub fn shared(file: BorrowedFd<'_>, size: Bytes) -> Result<Self> {
        let size = size.align_up(HOST_PAGE_SIZE);
        ensure_headroom(size)?;
        // SAFETY: the kernel chooses a fresh range, which is never at address zero.
        let base = unsafe {
            let raw =
                mm::mmap(ptr::null_mut(), size.as_usize(), READ_WRITE, MapFlags::SHARED, file, 0)?;
            NonNull::new_unchecked(raw.cast())
        };
        Ok(Self { base, size })
    }

    /// Private memory that starts as `file`, which holds `period` bytes, over and over.
    pub fn repeating(file: BorrowedFd<'_>, period: Bytes, size: Bytes) -> Result<Self> {
        let mapping = Self::anonymous(size, Commit::Fine)?;
        let size = mapping.size.as_usize();
        for start in (0..size).step_by(period.as_usize()) {
            let length = period.as_usize().min(size - start);
            // SAFETY: this replaces a part of the new mapping, which nothing uses yet.
            unsafe {
                let at = mapping.base.add(start).as_ptr().cast();
                mm::mmap(at, length, READ_WRITE, UNRESERVED | MapFlags::FIXED, file, 0)?;
            }
        }
        Ok(mapping)
    }

    pub fn address(&self) -> DeviceAddress {
        DeviceAddress::direct(self.base.as_ptr())
    }

    /// The contents, for reading and writing while others do.
    pub fn words(&self) -> &[AtomicU32] {
        let count = self.size.as_usize() / size_of::<AtomicU32>();
        // SAFETY: the mapping is aligned, initialised and lives as long as `self`.
        unsafe { std::slice::from_raw_parts(self.base.as_ptr().cast(), count) }
    }

    pub fn base(&self) -> NonNull<u8> {
        self.base
    }

    pub fn size(&self) -> Bytes {
        self.size
    }

    /// Keeps the first `size` bytes, which are whole host pages, and gives the rest if there is any.
    pub fn split_off(&mut self, size: Bytes) -> Option<Self> {
        assert!(size.0.is_multiple_of(HOST_PAGE_SIZE.0) && size > Bytes::ZERO);
        (size < self.size).then(|| {
            let rest = std::mem::replace(&mut self.size, size) - size;
            // SAFETY: `size` is inside the mapping.
            Self { base: unsafe { self.base.add(size.as_usize()) }, size: rest }
        })
    }

    pub fn ends_at_start_of(&self, next: &Self) -> bool {
        self.address() + self.size == next.address()
    }

    /// The opposite of [`Self::split_off`]. Both must be anonymous.
    pub fn append(&mut self, next: Self) {
        assert!(self.ends_at_start_of(&next));
        self.size += next.size;
        std::mem::forget(next);
    }

    /// Zeroes whole host pages of a private mapping by giving them back to the kernel.
    pub fn discard(&self, range: Range<Bytes>) -> Result<()> {
        assert!(range.start <= range.end && range.end <= self.size);
        // SAFETY: the range is inside the mapping, which stays mapped.
        unsafe {
            let start = self.base.add(range.start.as_usize()).as_ptr().cast();
            mm::madvise(start, (range.end - range.start).as_usize(), Advice::LinuxDontNeed)
        }
    }

    /// Changes to [`Commit::Fine`] from `start` on, if the mapping reaches that far.
    pub fn commit_finely_from(&self, start: Bytes) {
        if start < self.size {
            // SAFETY: the range is inside the mapping, and this advice changes no contents.
            _ = unsafe {
                let at = self.base.add(start.as_usize()).as_ptr().cast();
                mm::madvise(at, (self.size - start).as_usize(), Advice::LinuxNoHugepage)
            };
        }
    }

    /// Sets the first `size` bytes to zero.
    pub fn zero(&mut self, size: Bytes) {
        // SAFETY: the length is capped to the mapping, and `&mut self` rules out other users.
        unsafe { self.base.write_bytes(0, size.min(self.size).as_usize()) }
    }

    /// How much of the mapping the kernel has given memory to.
    pub fn committed(&self) -> Bytes {
        let mut pages = vec![0u8; self.size.as_usize() / HOST_PAGE_SIZE.as_usize()];
        // SAFETY: the range is the mapping itself, and `pages` has a byte for each of its pages.
        let status = unsafe {
            libc::mincore(self.base.as_ptr().cast(), self.size.as_usize(), pages.as_mut_ptr())
        };
        if status != 0 {
            return self.size;
        }
        HOST_PAGE_SIZE * pages.iter().filter(|&&state| state & 1 != 0).count() as u64
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: the range came from `mmap`, and only this value owns it.
        _ = unsafe { mm::munmap(self.base.as_ptr().cast(), self.size.as_usize()) };
    }
}

/// A zeroed file in memory.
pub(crate) fn memory_file(size: Bytes) -> Result<OwnedFd> {
    let file = rustix::fs::memfd_create("lacuna", rustix::fs::MemfdFlags::CLOEXEC)?;
    rustix::fs::ftruncate(&file, size.align_up(HOST_PAGE_SIZE).0)?;
    Ok(file)
}

/// What becomes of the addresses of a [`Placement`] that ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unplace {
    /// They return to the process.
    Release,
    /// They stay reserved and inaccessible.
    KeepReserved,
}

/// A second view of an allocation, at an address that the application chose. Dropping it unmaps it.
#[derive(Debug)]
pub struct Placement {
    address: usize,
    size: Bytes,
}

impl Placement {
    /// # Safety
    ///
    /// Whatever was at `address..address + size` is replaced, so nothing may still use it.
    pub(crate) unsafe fn new(
        file: &OwnedFd,
        offset: Bytes,
        size: Bytes,
        address: NonNull<u8>,
    ) -> Result<Self> {
        let flags = MapFlags::SHARED | MapFlags::FIXED;
        let at = address.as_ptr().cast();
        // SAFETY: the caller gives up the range.
        unsafe { mm::mmap(at, size.as_usize(), READ_WRITE, flags, file.as_fd(), offset.0)? };
        Ok(Self { address: at.expose_provenance(), size })
    }

    /// Ends the view.
    pub fn end(self, how: Unplace) -> Result<()> {
        if how == Unplace::KeepReserved {
            let at = ptr::with_exposed_provenance_mut(self.address);
            let flags = UNRESERVED | MapFlags::FIXED;
            // SAFETY: this replaces only the range that `self` owns.
            unsafe { mm::mmap_anonymous(at, self.size.as_usize(), ProtFlags::empty(), flags)? };
            std::mem::forget(self);
        }
        Ok(())
    }
}

impl Drop for Placement {
    fn drop(&mut self) {
        let at = ptr::with_exposed_provenance_mut(self.address);
        // SAFETY: the range was mapped by `new`, and only this value owns it.
        _ = unsafe { mm::munmap(at, self.size.as_usize()) };
    }
}
