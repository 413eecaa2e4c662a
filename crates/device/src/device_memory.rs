//! Device memory objects: allocating, importing, exporting and mapping.

use std::ops::Range;
use std::os::fd::{BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ash::vk;
use lacuna_check::{MemoryLease, RangeCall};
use lacuna_faults::Call;
use lacuna_memory::{
    Allocation, AllocationRequest, Bytes, Contents, DeviceRange, HostView, LentMemory, MemoryError,
    Placing, Reexport, Source, TypeIndex, Unplace,
};
use parking_lot::Mutex;

use crate::allocation_count::Counted;
use crate::check::lease_memory;
use crate::group::Instances;
use crate::report::{AddressReport, MemoryReport};
use crate::trace::Traced;
use crate::{Device, DeviceMask, Error, MemoryEvent, ObjectId, Result};

/// How an allocation relates to the world outside the device.
#[derive(Clone, Copy, Debug)]
pub enum MemoryOrigin<'a> {
    /// New memory that stays with the device.
    Internal,
    /// New memory that may be exported.
    Exportable,
    /// Exported memory. The descriptor stays the caller's.
    File(BorrowedFd<'a>, Reexport),
    /// The application's own memory.
    Host(LentMemory),
}

/// The arguments of `vkAllocateMemory`.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct MemoryInfo<'a> {
    pub memory_type: TypeIndex,
    pub size: Bytes,
    pub origin: MemoryOrigin<'a>,
    pub contents: Contents,
}

/// A `VkDeviceMemory`.
pub struct DeviceMemory {
    is_mappable: bool,
    /// How it is mapped when the application names no address.
    is_mapped_apart: bool,
    /// The current mapping, and its offsets.
    mapping: Mutex<Option<(HostView, Range<Bytes>)>>,
    _counted: Option<Counted>,
    _reports: (Option<AddressReport>, Option<MemoryReport>),
    pub(crate) traced: Option<Traced>,
    leases: Vec<MemoryLease>,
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
        let is_mapped_apart = device.features().memory_unmap_reserve
            && is_visible
            && !matches!(origin, MemoryOrigin::Host(_));
        let is_placeable = is_mapped_apart || device.features().memory_map_placed && is_visible;
        let (source, kind) = match origin {
            MemoryOrigin::Internal if is_placeable => (Source::Placeable, Kind::ALLOCATE),
            MemoryOrigin::Internal => (Source::Private, Kind::ALLOCATE),
            MemoryOrigin::Exportable => (Source::Exportable, Kind::ALLOCATE),
            MemoryOrigin::File(file, again) => (Source::File(file, again), Kind::IMPORT),
            MemoryOrigin::Host(lent) => (Source::Host(lent), Kind::IMPORT),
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
        let allocate = || {
            let counted = id.map(|_| device.allocations.add(device.profile().max_allocations));
            Ok((counted.transpose()?, Instances::allocate(device, &request, mask)?))
        };
        let (counted, instances) = allocate().map_err(|error: MemoryError| {
            report_failure();
            device.tracer().inspect(|tracer| tracer.refusal(info, described.heap, &error));
            match (origin, &error) {
                (
                    MemoryOrigin::File(..),
                    MemoryError::Host(_) | MemoryError::ImportTooSmall { .. },
                ) => Error::BadImport(error),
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
            is_mapped_apart,
            mapping: Mutex::default(),
            _counted: counted,
            traced: Traced::memory(device, id, info),
            leases: instances.iter().map_while(|one| lease_memory(device, id, one, info)).collect(),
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
            MemoryError::Host(_) => Error::CannotExport(error),
            _ => error.into(),
        })
    }

    /// Maps at most `size` bytes from `offset`, where the application wants them if it says.
    pub fn map(
        &self,
        device: &Device,
        offset: Bytes,
        size: Bytes,
        wanted: Option<Placing>,
    ) -> Result<*mut u8> {
        device.count_call(Call::Map)?;
        if !self.is_mappable {
            return Err(Error::MapFailed(MemoryError::NotMappable));
        }
        let size = size.min(self.allocation.size() - offset.min(self.allocation.size()));
        let usual = if self.is_mapped_apart { Placing::APART } else { Placing::ANYWHERE };
        let mapping = &mut *self.mapping.lock();
        // Ending an earlier view later could unmap the new one.
        *mapping = None;
        let view = self.allocation.map(offset, size, wanted.unwrap_or(usual));
        let pointer =
            mapping.insert((view.map_err(Error::MapFailed)?, offset..offset + size)).0.pointer();
        self.leases.first().inspect(|lease| lease.begin_mapping());
        Ok(pointer)
    }

    /// What a `VkMappedMemoryRange` means.
    fn mapped_range(&self, offset: Bytes, size: Bytes) -> Range<Bytes> {
        match size.0 {
            vk::WHOLE_SIZE => {
                offset..self.mapping.lock().as_ref().map_or(self.allocation.size(), |it| it.1.end)
            }
            size => offset..Bytes(offset.0.saturating_add(size)),
        }
    }

    fn check_range(&self, call: RangeCall, offset: Bytes, size: Bytes) {
        if let Some(lease) = self.leases.first() {
            let mapped = self.mapping.lock().as_ref().map(|(_, offsets)| offsets.clone());
            lease.range_call(call, (offset, size), mapped);
        }
    }

    /// Gives the device what the host has written to a range of non-coherent memory.
    pub fn flush(&self, offset: Bytes, size: Bytes) {
        self.check_range(RangeCall::Flush, offset, size);
        self.allocation.flush(self.mapped_range(offset, size));
    }

    /// Shows the host what the device has written to a range of non-coherent memory.
    pub fn invalidate(&self, offset: Bytes, size: Bytes) {
        self.check_range(RangeCall::Invalidate, offset, size);
        self.allocation.invalidate(self.mapped_range(offset, size));
    }

    /// Ends the mapping. If that fails, it stays.
    pub fn unmap(&self, how: Unplace) -> Result {
        self.leases.first().inspect(|lease| lease.end_mapping("vkUnmapMemory"));
        let mapping = &mut *self.mapping.lock();
        mapping.iter_mut().try_for_each(|(view, _)| view.end(how)).map_err(Error::MapFailed)?;
        *mapping = None;
        Ok(())
    }
}

impl Drop for DeviceMemory {
    /// The checker must look at the mapping before it ends.
    fn drop(&mut self) {
        self.leases.first().inspect(|lease| lease.end_use());
    }
}

/// A number that is the same for an exported allocation and its imports, and unique otherwise.
fn identify(allocation: &Allocation) -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1 << 63);
    allocation.shared_identity().unwrap_or_else(|| NEXT.fetch_add(1, Ordering::Relaxed))
}
