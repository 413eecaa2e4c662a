//! Mappings of data.

use std::ops::Range;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::ptr::{self, NonNull};
use std::sync::atomic::AtomicU64;

use rustix::fs::MemfdFlags;
use rustix::io::{Errno, Result};
use rustix::mm::{self, Advice, MapFlags, MremapFlags, ProtFlags};

use crate::{Bytes, HOST_PAGE_SIZE, ensure_headroom, without_signals};

/// The size of a huge page of the host.
pub const HUGE_PAGE: Bytes = Bytes::mib(2);
const READ_WRITE: ProtFlags = ProtFlags::READ.union(ProtFlags::WRITE);
const UNRESERVED: MapFlags = MapFlags::PRIVATE.union(MapFlags::NORESERVE);

/// The size of the pages that the kernel should commit on first touch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Commit {
    /// Huge pages where they fit: fewer faults and TLB misses.
    Coarse,
    /// Small pages only, so that untouched memory costs nothing.
    Fine,
}

/// Readable and writable host memory, unmapped on drop.
pub struct Mapping {
    base: NonNull<u8>,
    size: Bytes,
}

// SAFETY: a mapping is plain memory with no tie to a thread, and hands out only atomics and addresses.
unsafe impl Send for Mapping {}
// SAFETY: as above.
unsafe impl Sync for Mapping {}

impl Mapping {
    fn of(base: *mut libc::c_void, size: Bytes) -> Self {
        let base = NonNull::new(base.cast()).expect("the kernel never chooses address zero");
        Self { base, size: size.align_up(HOST_PAGE_SIZE) }
    }

    fn zeroed(size: Bytes, flags: MapFlags) -> Result<Self> {
        // SAFETY: the kernel chooses a fresh range.
        let base =
            unsafe { mm::mmap_anonymous(ptr::null_mut(), size.as_usize(), READ_WRITE, flags) }?;
        Ok(Self::of(base, size))
    }

    /// Zeroed private memory.
    pub fn anonymous(size: Bytes, commit: Commit) -> Result<Self> {
        let size = size.align_up(HOST_PAGE_SIZE);
        ensure_headroom(size)?;
        if commit == Commit::Fine || size < HUGE_PAGE {
            let mapping = Self::untouched(size)?;
            mapping.commit_finely(Bytes::ZERO..size);
            return Ok(mapping);
        }
        let mut roomy = Self::untouched(size + HUGE_PAGE)?;
        let head = Bytes((roomy.start().addr() as u64).wrapping_neg() % HUGE_PAGE.0);
        let mut mapping = if head == Bytes::ZERO { roomy } else { roomy.split_off(head) };
        drop(mapping.split_off(size));
        // Advice is an economy: memory works the same if it fails.
        _ = mapping.advise(Bytes::ZERO..size, Advice::LinuxHugepage);
        Ok(mapping)
    }

    /// Private memory that counts against the caps, and is not meant to be used. It leaves no headroom.
    pub fn untouched(size: Bytes) -> Result<Self> {
        Self::zeroed(size, UNRESERVED)
    }

    /// Zeroed memory that can be shown at other addresses too. It needs no file.
    pub fn shared(size: Bytes) -> Result<Self> {
        ensure_headroom(size)?;
        Self::zeroed(size, MapFlags::SHARED | MapFlags::NORESERVE)
    }

    /// `size` bytes of `file` from `start`, shared with its other mappings.
    pub fn of_file(file: BorrowedFd<'_>, start: Bytes, size: Bytes) -> Result<Self> {
        ensure_headroom(size)?;
        // SAFETY: the kernel chooses a fresh range.
        let base = unsafe {
            mm::mmap(ptr::null_mut(), size.as_usize(), READ_WRITE, MapFlags::SHARED, file, start.0)
        }?;
        Ok(Self::of(base, size))
    }

    /// Private memory that starts as `file`, which holds `period` bytes, over and over.
    pub fn repeating(file: BorrowedFd<'_>, period: Bytes, size: Bytes) -> Result<Self> {
        let mapping = Self::anonymous(size, Commit::Fine)?;
        for start in (0..mapping.size.0).step_by(period.as_usize()).map(Bytes) {
            let (at, length) = mapping.part(start..mapping.size.min(start + period));
            // SAFETY: this replaces a part of the new mapping, which nothing uses yet.
            unsafe { mm::mmap(at, length, READ_WRITE, UNRESERVED | MapFlags::FIXED, file, 0) }?;
        }
        Ok(mapping)
    }

    /// The same pages again. This fails unless they are shared.
    pub fn alias(&self, range: Range<Bytes>) -> Result<Self> {
        let (size, (at, length)) = (range.end - range.start, self.part(range));
        ensure_headroom(size)?;
        // SAFETY: an old length of zero leaves the old range alone, and the kernel chooses the new.
        Ok(Self::of(unsafe { mm::mremap(at, 0, length, MremapFlags::MAYMOVE) }?, size))
    }

    /// [`Self::alias`] at `address`.
    ///
    /// # Safety
    ///
    /// Whatever was mapped at those addresses is replaced, so nothing may still use it.
    pub unsafe fn alias_at(&self, range: Range<Bytes>, address: NonNull<u8>) -> Result<Self> {
        let (size, (at, length)) = (range.end - range.start, self.part(range));
        let to = address.as_ptr().cast();
        // SAFETY: as in `alias`, and the caller gives up the new range.
        Ok(Self::of(unsafe { mm::mremap_fixed(at, 0, length, MremapFlags::MAYMOVE, to) }?, size))
    }

    /// Leaves the addresses to the program, reserved and inaccessible. A failure changes nothing.
    pub fn abandon(self) -> std::result::Result<(), (Self, Errno)> {
        let (at, length) = self.part(Bytes::ZERO..self.size);
        let flags = UNRESERVED | MapFlags::FIXED;
        // SAFETY: this replaces only the range that `self` owns.
        match unsafe { mm::mmap_anonymous(at, length, ProtFlags::empty(), flags) } {
            Ok(_) => {
                std::mem::forget(self);
                Ok(())
            }
            Err(errno) => Err((self, errno)),
        }
    }

    /// Its first byte.
    pub fn start(&self) -> *mut u8 {
        self.base.as_ptr()
    }

    /// Its size, which is whole host pages.
    pub fn size(&self) -> Bytes {
        self.size
    }

    /// The contents, for reading and writing while others do.
    pub fn cells(&self) -> &[AtomicU64] {
        // SAFETY: the mapping is aligned, initialised and lives as long as `self`.
        unsafe {
            std::slice::from_raw_parts(
                self.base.as_ptr().cast(),
                self.size.as_usize() / size_of::<AtomicU64>(),
            )
        }
    }

    /// The start and the length of `range`, which must lie in the mapping.
    fn part(&self, range: Range<Bytes>) -> (*mut libc::c_void, usize) {
        assert!(range.start <= range.end && range.end <= self.size);
        let start = self.base.as_ptr().wrapping_add(range.start.as_usize());
        (start.cast(), (range.end - range.start).as_usize())
    }

    /// Keeps the first `size` bytes, which are some but not all of its host pages, and gives the rest.
    pub fn split_off(&mut self, size: Bytes) -> Self {
        assert!(size.0.is_multiple_of(HOST_PAGE_SIZE.0) && Bytes::ZERO < size && size < self.size);
        let (start, _) = self.part(size..self.size);
        Self::of(start, std::mem::replace(&mut self.size, size) - size)
    }

    fn advise(&self, range: Range<Bytes>, advice: Advice) -> Result<()> {
        let (at, length) = self.part(range);
        // SAFETY: the range stays mapped, and its contents are only ever seen as atomics.
        unsafe { mm::madvise(at, length, advice) }
    }

    /// Zeroes whole host pages of an anonymous private mapping by giving them back to the kernel.
    pub fn discard(&self, range: Range<Bytes>) -> Result<()> {
        self.advise(range, Advice::LinuxDontNeed)
    }

    /// The same for a shared mapping, and so for all that show those pages.
    pub fn discard_shared(&self, range: Range<Bytes>) -> Result<()> {
        self.advise(range, Advice::LinuxRemove)
    }

    /// Changes `range` to [`Commit::Fine`]. That may split the mapping in three.
    pub fn commit_finely(&self, range: Range<Bytes>) {
        _ = self.advise(range, Advice::LinuxNoHugepage);
    }

    /// Takes `range` of a shared mapping out of the page tables, and keeps its contents. The pages come
    /// back when they are touched, and never for a touch outside the range. That splits the mapping in
    /// three, until [`Self::rejoin`].
    pub fn withdraw(&self, range: Range<Bytes>) -> Result<()> {
        self.advise(range.clone(), Advice::Random)?;
        self.advise(range, Advice::LinuxDontNeed)
    }

    /// Undoes the split of [`Self::withdraw`].
    pub fn rejoin(&self, range: Range<Bytes>) {
        _ = self.advise(range, Advice::Normal);
    }

    /// Where the first page of `range` starts that is in the page tables. Any user may ask that.
    pub fn first_present(&self, range: Range<Bytes>) -> Option<Bytes> {
        const PRESENT: u64 = 1 << 63;
        let ((at, length), page) = (self.part(range.clone()), HOST_PAGE_SIZE.as_usize());
        let mut entries = vec![[0; size_of::<u64>()]; length / page];
        let position = (at as usize / page * size_of::<u64>()) as u64;
        let file = std::fs::File::open("/proc/self/pagemap").ok()?;
        std::os::unix::fs::FileExt::read_exact_at(&file, entries.as_flattened_mut(), position)
            .ok()?;
        let first = entries.iter().position(|&entry| u64::from_ne_bytes(entry) & PRESENT != 0)?;
        Some(range.start + HOST_PAGE_SIZE * first as u64)
    }

    /// How much of `range` the kernel has given memory to.
    pub fn committed(&self, range: Range<Bytes>) -> Bytes {
        let (at, length) = self.part(range);
        let mut pages = vec![0u8; length.div_ceil(HOST_PAGE_SIZE.as_usize())];
        // SAFETY: the range is in the mapping, and `pages` has a byte for each of its pages.
        if unsafe { libc::mincore(at, length, pages.as_mut_ptr()) } != 0 {
            return Bytes(length as u64);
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
pub fn memory_file(size: Bytes) -> Result<OwnedFd> {
    let file = rustix::fs::memfd_create("lacuna", MemfdFlags::CLOEXEC | MemfdFlags::ALLOW_SEALING)?;
    without_signals(|| rustix::fs::ftruncate(&file, size.0))?;
    Ok(file)
}
