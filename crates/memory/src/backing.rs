//! The host memory behind an allocation.

use std::ops::Range;
use std::os::fd::{AsFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::Ordering;

use ash::vk;
use parking_lot::Mutex;

use crate::coherence::{FirstSight, HostCopy, MirrorSpec};
use crate::granules::LinearRanges;
use crate::mapping::{self, Commit, Mapping};
use crate::pool::{self, Pool};
use crate::profile::NewMemory;
use crate::{
    AllocationRequest, Bytes, Contents, DeviceAddress, MemoryError, MemorySystem, MemoryType,
    Source, garbage,
};

enum Storage {
    Pooled(Mapping, Arc<Pool>),
    Lazy(Mapping),
    /// Made for this allocation alone, from a file if it can be shared.
    Own(Arc<Mapping>, Option<OwnedFd>),
    Borrowed(DeviceAddress),
}

impl Storage {
    fn pooled(size: Bytes, contents: Contents, pool: &Arc<Pool>) -> Result<Self, MemoryError> {
        let class = pool::size_class(size);
        let mapping = match pool.take(class) {
            Some(mut used) => {
                if contents == Contents::Zeroed {
                    used.zero(size);
                }
                used
            }
            None => Mapping::anonymous(class, Commit::Coarse).or_else(|_| {
                pool.release_all();
                Mapping::anonymous(class, Commit::Coarse)
            })?,
        };
        Ok(Self::Pooled(mapping, Arc::clone(pool)))
    }

    fn shared(file: OwnedFd, size: Bytes, first_sight: FirstSight) -> Result<Self, MemoryError> {
        let mapping = Mapping::shared(file.as_fd(), size)?;
        if first_sight == FirstSight::Garbage {
            garbage::fill(&mapping);
        }
        Ok(Self::Own(mapping.into(), Some(file)))
    }
}

/// The host memory of an allocation. A resource that is bound to the allocation keeps this alive, so
/// its address never dangles, even after the allocation is freed.
pub struct Backing {
    storage: Storage,
    /// What the host maps, if the memory is not coherent.
    pub(crate) host_copy: Option<Box<HostCopy>>,
    pub(crate) linear: Mutex<LinearRanges>,
}

impl Backing {
    pub(crate) fn new(
        system: &MemorySystem,
        request: &AllocationRequest<'_>,
        memory_type: &MemoryType,
    ) -> Result<Self, MemoryError> {
        let size = request.size.max(Bytes(1));
        let is_lazy = memory_type.flags.contains(vk::MemoryPropertyFlags::LAZILY_ALLOCATED);
        let coherence = system.coherence.as_ref().filter(|_| memory_type.is_non_coherent());
        let first_sight = match (request.source, request.contents) {
            (Source::File(_) | Source::Host(_), _) => FirstSight::Current,
            (_, Contents::Undefined)
                if system.profile().behaviour.new_memory == NewMemory::Garbage =>
            {
                FirstSight::Garbage
            }
            _ => FirstSight::Zeros,
        };
        let storage = match request.source {
            Source::Private if is_lazy => Storage::Lazy(Mapping::anonymous(size, Commit::Fine)?),
            Source::Private if first_sight == FirstSight::Garbage => {
                Storage::Own(garbage::allocate(size)?.into(), None)
            }
            Source::Private if coherence.is_some() => {
                Storage::Own(Mapping::anonymous(size, Commit::Coarse)?.into(), None)
            }
            Source::Private => Storage::pooled(size, request.contents, &system.pool)?,
            Source::Shareable => Storage::shared(mapping::memory_file(size)?, size, first_sight)?,
            Source::File(file) => {
                let actual = Bytes(rustix::fs::fstat(file)?.st_size as u64);
                if actual < size {
                    return Err(MemoryError::ImportTooSmall { requested: size, actual });
                }
                Storage::shared(rustix::io::fcntl_dupfd_cloexec(file, 0)?, size, first_sight)?
            }
            Source::Host(address) => Storage::Borrowed(address),
        };
        let host_copy = match (&storage, coherence) {
            (Storage::Own(device, file), Some(coherence)) => {
                let (device, is_placeable) = (Arc::clone(device), file.is_some());
                let spec = MirrorSpec { device, size, first_sight, is_placeable };
                Some(Box::new(HostCopy::new(coherence, spec)))
            }
            _ => None,
        };
        Ok(Self { storage, host_copy, linear: Mutex::default() })
    }

    /// The direct address of the first byte.
    pub fn address(&self) -> DeviceAddress {
        match &self.storage {
            Storage::Pooled(mapping, _) | Storage::Lazy(mapping) => mapping.address(),
            Storage::Own(mapping, _) => mapping.address(),
            Storage::Borrowed(address) => *address,
        }
    }

    /// The atoms that overlap `range`, and that the host has written and not flushed, as ascending
    /// runs of offsets. There are none in coherent memory. A store that changes nothing for the device
    /// may be left out.
    pub fn unflushed(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        self.host_copy.as_ref().map(|copy| copy.unflushed(range)).unwrap_or_default()
    }

    /// The words of those atoms that a flush would change for the device.
    pub fn unflushed_bytes(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        self.host_copy.as_ref().map(|copy| copy.unflushed_bytes(range)).unwrap_or_default()
    }

    /// Gives the pages of freed memory back to the kernel and keeps its addresses. Says whether it
    /// could.
    pub fn discard(&self) -> bool {
        let mapping = match &self.storage {
            Storage::Pooled(mapping, _) | Storage::Lazy(mapping) => mapping,
            Storage::Own(mapping, None) if self.host_copy.is_none() => mapping,
            Storage::Own(..) | Storage::Borrowed(_) => return false,
        };
        mapping.discard(Bytes::ZERO..mapping.size()).is_ok()
    }

    /// Puts garbage in the whole words of `bytes`, unless the memory is the application's own.
    pub(crate) fn spoil(&self, bytes: Range<Bytes>) {
        let words = match &self.storage {
            Storage::Pooled(mapping, _) | Storage::Lazy(mapping) => mapping.words(),
            Storage::Own(mapping, _) => mapping.words(),
            Storage::Borrowed(_) => return,
        };
        let size = size_of::<u32>();
        for index in bytes.start.as_usize().div_ceil(size)..bytes.end.as_usize() / size {
            words.get(index).inspect(|word| word.store(garbage::word(index), Ordering::Relaxed));
        }
    }

    /// Limits what huge pages can waste, now that the memory is used a sparse page at a time.
    pub(crate) fn expect_scattered_use(&self) {
        const COARSE_PART: Bytes = Bytes::mib(32);
        if let Storage::Pooled(mapping, _) = &self.storage {
            mapping.commit_finely_from(COARSE_PART);
        }
    }

    /// How much has been touched, if the memory is lazily allocated.
    pub(crate) fn lazy_commitment(&self) -> Option<Bytes> {
        match &self.storage {
            Storage::Lazy(mapping) => Some(mapping.committed()),
            _ => None,
        }
    }

    pub(crate) fn file(&self) -> Result<&OwnedFd, MemoryError> {
        match &self.storage {
            Storage::Own(_, Some(file)) => Ok(file),
            _ => Err(MemoryError::NotShareable),
        }
    }
}

impl Drop for Backing {
    fn drop(&mut self) {
        let nothing = Storage::Borrowed(DeviceAddress::NULL);
        if let Storage::Pooled(mapping, pool) = std::mem::replace(&mut self.storage, nothing) {
            pool.give(mapping);
        }
    }
}
