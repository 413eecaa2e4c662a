//! Device memory objects: allocating, importing, exporting and mapping.

use std::os::fd::{BorrowedFd, OwnedFd};
use std::ptr::NonNull;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ash::vk;
use lacuna_check::MemoryLease;
use lacuna_memory::{
    Allocation, AllocationRequest, Bytes, Contents, DeviceAddress, DeviceRange, MemoryError,
    Placement, Source, TypeIndex, Unplace,
};
use parking_lot::Mutex;

use crate::check::lease_memory;
use crate::report::{AddressReport, MemoryReport};
use crate::trace::Traced;
use crate::{Call, Device, Error, MemoryEvent, ObjectId, Result};

/// How an allocation relates to the world outside the device.
#[derive(Clone, Copy, Debug)]
pub enum Origin<'a> {
    /// New memory that stays with the device.
    Internal,
    /// New memory that may be exported.
    Exportable,
    /// Exported memory. The descriptor stays the caller's.
    File(BorrowedFd<'a>),
    /// The application's own memory.
    Host(DeviceAddress),
}

/// The arguments of `vkAllocateMemory`.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct MemoryInfo<'a> {
    pub memory_type: TypeIndex,
    pub size: Bytes,
    pub origin: Origin<'a>,
    pub contents: Contents,
}

/// A `VkDeviceMemory`.
pub struct DeviceMemory {
    placement: Mutex<Option<Placement>>,
    _reports: (Option<AddressReport>, Option<MemoryReport>),
    pub(crate) traced: Option<Traced>,
    _lease: Option<MemoryLease>,
    pub(crate) memory_type: TypeIndex,
    /// Shared with the sparse binds that are still queued.
    pub(crate) allocation: Arc<Allocation>,
}

impl DeviceMemory {
    /// Allocates or imports. An object of the driver's own has no `id`, and is not reported.
    pub fn new(device: &Arc<Device>, id: Option<ObjectId>, info: &MemoryInfo<'_>) -> Result<Self> {
        use vk::DeviceMemoryReportEventTypeEXT as Kind;

        let MemoryInfo { memory_type, size, origin, contents } = *info;
        let described = device.profile().types.get(memory_type.0 as usize);
        let described = described.ok_or(MemoryError::UnknownType(memory_type))?;
        // Nothing says in advance which allocations will be placed, so any that is mappable may be.
        let placeable = device.features().memory_map_placed
            && described.flags.contains(vk::MemoryPropertyFlags::HOST_VISIBLE);
        let (source, kind) = match origin {
            Origin::Internal if !placeable => (Source::Private, Kind::ALLOCATE),
            Origin::Internal | Origin::Exportable => (Source::Shareable, Kind::ALLOCATE),
            Origin::File(file) => (Source::File(file), Kind::IMPORT),
            Origin::Host(address) => (Source::Host(address), Kind::IMPORT),
        };
        let event = (id.filter(|_| device.has_memory_listeners())).map(|object| MemoryEvent {
            kind,
            memory_id: 0,
            size,
            object,
            heap: described.heap,
        });

        let request = AllocationRequest { memory_type, size, source, contents };
        let report_failure = || {
            if let Some(event) = event {
                device.report_memory(&MemoryEvent { kind: Kind::ALLOCATION_FAILED, ..event });
            }
        };
        if id.is_some() {
            device.count_call(Call::Allocate).inspect_err(|_| report_failure())?;
        }
        let allocation = device.memory().allocate(&request).map_err(|error| {
            report_failure();
            device.tracer().inspect(|tracer| tracer.refusal(info, described.heap, &error));
            match (origin, &error) {
                (Origin::File(_), MemoryError::Host(_) | MemoryError::ImportTooSmall { .. }) => {
                    Error::BadImport(error)
                }
                _ => error.into(),
            }
        })?;

        let memory_report = event.map(|event| {
            MemoryReport::begin(device, MemoryEvent { memory_id: identify(&allocation), ..event })
        });
        let range = DeviceRange { address: allocation.backing().address(), size };
        Ok(Self {
            placement: Mutex::default(),
            traced: Traced::memory(device, id, info),
            _lease: lease_memory(device, id, &allocation, origin),
            memory_type,
            _reports: (id.and_then(|id| AddressReport::begin(device, id, range)), memory_report),
            allocation: Arc::new(allocation),
        })
    }

    /// How much memory stands behind the allocation.
    pub fn commitment(&self) -> Bytes {
        self.allocation.commitment()
    }

    /// A new descriptor that another device or process can import.
    pub fn export(&self) -> Result<OwnedFd> {
        self.allocation.export().map_err(|error| match error {
            MemoryError::Host(_) => Error::OutOfFileDescriptors,
            _ => error.into(),
        })
    }

    /// Where the host sees the byte at `offset`.
    pub fn map(&self, offset: Bytes) -> Result<*mut u8> {
        self.allocation.address_of(offset, Bytes::ZERO).map_err(Error::MapFailed)?;
        Ok(self.allocation.host_pointer().wrapping_add(offset.as_usize()))
    }

    /// Maps at most `size` bytes from `offset` at `address`.
    ///
    /// # Safety
    ///
    /// Whatever was mapped at those addresses is replaced, so nothing may still use it.
    #[expect(unsafe_code, reason = "passes the application's promise on")]
    pub unsafe fn map_at(&self, offset: Bytes, size: Bytes, address: NonNull<u8>) -> Result {
        let size = size.min(Bytes(self.allocation.size().0.saturating_sub(offset.0)));
        // SAFETY: the caller gives up the range.
        let placement = unsafe { self.allocation.place(offset, size, address) };
        *self.placement.lock() = Some(placement.map_err(Error::MapFailed)?);
        Ok(())
    }

    /// Ends the mapping.
    pub fn unmap(&self, how: Unplace) -> Result {
        let ended = self.placement.lock().take().map_or(Ok(()), |placement| placement.end(how));
        ended.map_err(|errno| Error::MapFailed(errno.into()))
    }
}

/// A number that is the same for an exported allocation and its imports, and unique otherwise.
fn identify(allocation: &Allocation) -> u64 {
    /// Starts far above the inode numbers that name shared memory.
    static NEXT: AtomicU64 = AtomicU64::new(1 << 63);
    let file = allocation.export().ok().and_then(|file| rustix::fs::fstat(file).ok());
    file.map_or_else(|| NEXT.fetch_add(1, Ordering::Relaxed), |status| status.st_ino)
}
