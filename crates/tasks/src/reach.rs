//! The memory of one device, as work reaches it.

use std::ptr::NonNull;

use bytemuck::Pod;
use lacuna_check::{Direction, Mode, Path, Stage, Timeline, Usage};
use lacuna_memory::{Access, Bytes, DeviceAddress, DeviceRange};

use crate::inspector::Inspector;

/// One device, for as long as some command lists run on it.
pub struct Reach<'m> {
    /// Its memory.
    pub access: Access<'m>,
    /// Its position in its group.
    pub device_index: u32,
    /// Present if there is a checker.
    pub inspector: Option<Inspector>,
}

impl<'m> Reach<'m> {
    /// With a checker, the work is a part of the current batch of `queue`.
    pub fn new(access: Access<'m>, device_index: u32, queue: Option<&Timeline>) -> Self {
        let inspector = queue.map(|queue| Inspector::new(queue.watch(access.system().bank())));
        Self { access, device_index, inspector }
    }

    /// Whether the device has ever had a sparse resource.
    #[inline]
    pub fn may_be_paged(&self) -> bool {
        self.access.page_table().exists()
    }

    /// Announces a write that its command does not foretell, and says whether the checker allows it.
    #[inline]
    pub fn may_write(&self, path: Path, range: DeviceRange) -> bool {
        self.access.note_write(range);
        let mode = match path {
            Path::Feedback => Mode { stage: Stage::Feedback, usage: Usage::Feedback },
            _ => Mode { stage: Stage::Copy, usage: Usage::Transfer },
        };
        self.inspector
            .as_ref()
            .is_none_or(|it| it.buffer((path, mode), Direction::Write, range).is_ok())
    }

    /// Opens a range for reading and writing.
    ///
    /// # Safety
    ///
    /// Unless it is paged, the range must be device memory that stays alive while the result is used.
    #[inline]
    pub unsafe fn live(&self, range: DeviceRange) -> Live<'_> {
        Live { access: &self.access, range }
    }

    /// Reads one value.
    ///
    /// # Safety
    ///
    /// As for [`Self::live`].
    #[inline]
    pub unsafe fn read<T: Pod>(&self, address: DeviceAddress) -> T {
        let mut value = T::zeroed();
        // SAFETY: the caller's promise.
        unsafe { self.access.read(address, bytemuck::bytes_of_mut(&mut value)) };
        value
    }
}

/// Device memory that is known to be alive. An access that leaves it panics.
#[derive(Clone, Copy)]
pub struct Live<'m> {
    access: &'m Access<'m>,
    range: DeviceRange,
}

impl Live<'_> {
    #[inline]
    fn confine(&self, address: DeviceAddress, size: Bytes) {
        let offset = address.0.wrapping_sub(self.range.address.0);
        let is_inside = offset <= self.range.size.0 && size.0 <= self.range.size.0 - offset;
        assert!(is_inside, "an access leaves its resource");
    }

    /// Fills `bytes` from `address` on.
    #[inline]
    pub fn read(&self, address: DeviceAddress, bytes: &mut [u8]) {
        self.confine(address, Bytes(bytes.len() as u64));
        // SAFETY: it is inside the range.
        unsafe { self.access.read(address, bytes) }
    }

    /// Stores `bytes` from `address` on.
    #[inline]
    pub fn write(&self, address: DeviceAddress, bytes: &[u8]) {
        self.confine(address, Bytes(bytes.len() as u64));
        // SAFETY: it is inside the range.
        unsafe { self.access.write(address, bytes) }
    }

    /// Repeats `pattern` over `size` bytes.
    #[inline]
    pub fn fill(&self, address: DeviceAddress, size: Bytes, pattern: &[u8; 64]) {
        self.confine(address, size);
        // SAFETY: it is inside the range.
        unsafe { self.access.fill(address, size, pattern) }
    }

    /// Copies from `from`, which is in this memory, to `to`, which is in `target`.
    #[inline]
    pub fn copy(&self, from: DeviceAddress, target: &Self, to: DeviceAddress, size: Bytes) {
        self.confine(from, size);
        target.confine(to, size);
        // SAFETY: each side is inside its range.
        unsafe { self.access.copy(from, to, size) }
    }

    /// How many of `limit` bytes are consecutive on the host, and where they are unless unbound.
    #[inline]
    pub fn on_host(&self, address: DeviceAddress, limit: usize) -> (Option<NonNull<u8>>, usize) {
        self.confine(address, Bytes(limit as u64));
        let run = self.access.run(address, limit);
        (run.host, run.length)
    }
}
