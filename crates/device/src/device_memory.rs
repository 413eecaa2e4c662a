//! Device memory objects: allocating, importing, exporting and mapping.

use std::ops::Range;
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
use crate::group::Instances;
use crate::report::{AddressReport, MemoryReport};
use crate::trace::Traced;
use crate::{Call, Device, DeviceMask, Error, MemoryEvent, ObjectId, Result};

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
    is_mappable: bool,
    /// Where the current mapping ends.
    mapped_end: Mutex<Bytes>,
    placement: Mutex<Option<Placement>>,
    _reports: (Option<AddressReport>, Option<MemoryReport>),
    pub(crate) traced: Option<Traced>,
    _leases: Vec<MemoryLease>,
    pub(crate) memory_type: TypeIndex,
    /// The first instance: the only one, outside a device group.
    pub(crate) allocation: Arc<Allocation>,
    /// Shared with the sparse binds that are still queued.
    pub(crate) instances: Instances,
}

impl DeviceMemory {
    /// Allocates or imports. An object of the driver's own has no `id`, and is not reported.
    pub fn new(device: &Arc<Device>, id: Option<ObjectId>, info: &MemoryInfo<'_>) -> Result<Self> {
        Self::on_devices(device, id, info, DeviceMask::ALL)
    }

    /// The same, with instances only on the devices of `mask` if the heap is multi-instance.
    pub fn on_devices(
        device: &Arc<Device>,
        id: Option<ObjectId>,
        info: &MemoryInfo<'_>,
        mask: DeviceMask,
    ) -> Result<Self> {
        use vk::DeviceMemoryReportEventTypeEXT as Kind;

        let MemoryInfo { memory_type, size, origin, contents } = *info;
        let described = device.profile().types.get(memory_type.0 as usize);
        let described = described.ok_or(MemoryError::UnknownType(memory_type))?;
        // Nothing says in advance which allocations will be placed, so any that is mappable may be.
        let is_visible = described.flags.contains(vk::MemoryPropertyFlags::HOST_VISIBLE);
        let placeable = device.features().memory_map_placed && is_visible;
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
        let instances = Instances::allocate(device, &request, mask).map_err(|error| {
            report_failure();
            device.tracer().inspect(|tracer| tracer.refusal(info, described.heap, &error));
            match (origin, &error) {
                (Origin::File(_), MemoryError::Host(_) | MemoryError::ImportTooSmall { .. }) => {
                    Error::BadImport(error)
                }
                _ => error.into(),
            }
        })?;

        let allocation = Arc::clone(instances.iter().next().expect("memory has an instance"));
        let memory_report = event.map(|event| {
            MemoryReport::begin(device, MemoryEvent { memory_id: identify(&allocation), ..event })
        });
        let range = DeviceRange { address: allocation.backing().address(), size };
        Ok(Self {
            is_mappable: is_visible || device.profile().behaviour.forgiving,
            mapped_end: Mutex::new(size),
            placement: Mutex::default(),
            traced: Traced::memory(device, id, info),
            _leases: instances
                .iter()
                .map_while(|one| lease_memory(device, id, one, origin))
                .collect(),
            memory_type,
            _reports: (id.and_then(|id| AddressReport::begin(device, id, range)), memory_report),
            allocation,
            instances,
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
        self.map_range(offset, Bytes(vk::WHOLE_SIZE))
    }

    /// The same, for a mapping of at most `size` bytes.
    pub fn map_range(&self, offset: Bytes, size: Bytes) -> Result<*mut u8> {
        self.begin_mapping(offset, size)?;
        Ok(self.allocation.map().map_err(Error::MapFailed)?.wrapping_add(offset.as_usize()))
    }

    /// Returns the size of the mapping.
    fn begin_mapping(&self, offset: Bytes, size: Bytes) -> Result<Bytes> {
        if !self.is_mappable {
            return Err(Error::MapFailed(MemoryError::NotMappable));
        }
        self.allocation.address_of(offset, Bytes::ZERO).map_err(Error::MapFailed)?;
        let size = size.min(self.allocation.size() - offset);
        *self.mapped_end.lock() = offset + size;
        Ok(size)
    }

    /// What a `VkMappedMemoryRange` means.
    fn mapped_range(&self, offset: Bytes, size: Bytes) -> Range<Bytes> {
        match size.0 {
            vk::WHOLE_SIZE => offset..*self.mapped_end.lock(),
            size => offset..Bytes(offset.0.saturating_add(size)),
        }
    }

    /// Gives the device what the host has written to a range of non-coherent memory.
    pub fn flush(&self, offset: Bytes, size: Bytes) {
        self.allocation.flush(self.mapped_range(offset, size));
    }

    /// Shows the host what the device has written to a range of non-coherent memory.
    pub fn invalidate(&self, offset: Bytes, size: Bytes) {
        self.allocation.invalidate(self.mapped_range(offset, size));
    }

    /// Maps at most `size` bytes from `offset` at `address`.
    ///
    /// # Safety
    ///
    /// Whatever was mapped at those addresses is replaced, so nothing may still use it.
    #[expect(unsafe_code, reason = "passes the application's promise on")]
    pub unsafe fn map_at(&self, offset: Bytes, size: Bytes, address: NonNull<u8>) -> Result {
        let size = self.begin_mapping(offset, size)?;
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
