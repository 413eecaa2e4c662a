//! How a buffer or image gets its addresses: from one allocation, or page by page.

use std::sync::{Arc, OnceLock};

use lacuna_check::PageBind;
use lacuna_memory::profile::{ResourceClass, ResourceKind};
use lacuna_memory::{
    Allocation, Backing, Bytes, DeviceAddress, DeviceRange, InstancedRange, LinearTenant, Margins,
    MemoryError, PAGE_SIZE, PageRun, Reservation,
};

use crate::check::CheckedResource;
use crate::group::Instances;
use crate::report::AddressReport;
use crate::{Device, DeviceMemory, Error, ObjectId, Result};

/// What memory a resource accepts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Requirements {
    /// The least size.
    pub size: Bytes,
    /// What the offset must be a multiple of.
    pub alignment: Bytes,
    /// A bit for each acceptable memory type.
    pub type_bits: u32,
}

impl Requirements {
    pub(crate) fn new(
        device: &Device,
        class: ResourceClass,
        size: Bytes,
        alignment: Bytes,
    ) -> Self {
        let alignment = if class.sparse { PAGE_SIZE } else { alignment };
        let size = Bytes(size.0.checked_next_multiple_of(alignment.0).unwrap_or(u64::MAX));
        Self { size, alignment, type_bits: device.profile().types_for(class) }
    }
}

/// The memory types that a resource can really be bound to.
#[derive(Clone, Copy)]
pub(crate) enum Accepts {
    Any,
    Only(ResourceClass),
}

impl Accepts {
    pub fn check(self, memory: &Allocation) -> Result {
        match self {
            Self::Only(class) if !memory.memory_type().accepts(class) => {
                Err(MemoryError::WrongType(class).into())
            }
            _ => Ok(()),
        }
    }
}

/// A part of a resource, and the instance of memory that one device of a group has behind it.
pub(crate) struct Share {
    pub device_index: u32,
    pub instance: u32,
    /// Where it starts in the resource, at the start of a page.
    pub start: Bytes,
    pub size: Bytes,
}

enum Storage {
    /// Keeps the addresses mapped, even if the memory object is freed first.
    Dense {
        _backing: Arc<Backing>,
        _tenant: Option<LinearTenant>,
        margins: Option<Margins>,
    },
    /// Dense, in memory that differs between the devices of a group.
    Instanced {
        _range: InstancedRange,
    },
    Sparse(Arc<Reservation>),
}

struct Bound {
    address: DeviceAddress,
    _report: Option<AddressReport>,
    storage: Storage,
}

/// The memory behind a resource, or behind one plane of a disjoint image.
pub(crate) struct Binding {
    owner: Option<ObjectId>,
    size: Bytes,
    pub accepts: Accepts,
    bound: OnceLock<Bound>,
}

impl Binding {
    /// A sparse resource has its addresses from the start. Any other waits for [`Self::bind`].
    pub fn new(
        device: &Device,
        owner: Option<ObjectId>,
        size: Bytes,
        class: ResourceClass,
    ) -> Result<Self> {
        let is_forgiving = device.profile().behaviour.forgiving;
        let accepts = if is_forgiving { Accepts::Any } else { Accepts::Only(class) };
        let binding = Self { owner, size, accepts, bound: OnceLock::new() };
        if class.sparse {
            let reservation = device.with_room(|| device.memory().reserve(size))?;
            binding.settle(device, reservation.address(), Storage::Sparse(reservation.into()))?;
        }
        Ok(binding)
    }

    /// `instances` says which instance of the memory each device gets. If empty, each gets its own.
    pub fn bind(
        &self,
        device: &Device,
        memory: &DeviceMemory,
        offset: Bytes,
        instances: &[u32],
        checked: Option<&CheckedResource>,
    ) -> Result {
        if let Instances::Several(all) = &memory.instances {
            let own = (0..).zip(all).filter(|(_, one)| one.is_some()).map(|(own, _)| (own, own));
            let pairs = match instances {
                [] => own.collect(),
                given => Vec::from_iter((0..).zip(given.iter().copied())),
            };
            let (start, size) = (Bytes::ZERO, self.size);
            let share = |(device_index, instance)| Share { device_index, instance, start, size };
            return self.bind_shares(device, memory, offset, pairs.into_iter().map(share), checked);
        }
        self.accepts.check(&memory.allocation)?;
        let address = memory.allocation.address_of(offset, self.size)?;
        let _backing = Arc::clone(memory.allocation.backing());
        let (bytes, granularity) =
            (offset..offset + self.size, device.profile().buffer_image_granularity);
        let (_tenant, margins) = match self.accepts {
            Accepts::Only(class) if device.profile().behaviour.spoil_shared_granules => {
                match class.kind {
                    ResourceKind::Buffer | ResourceKind::LinearImage => {
                        (Some(LinearTenant::new(&_backing, bytes)), None)
                    }
                    _ => (None, Margins::new(&_backing, bytes, granularity)),
                }
            }
            _ => (None, None),
        };
        self.settle(device, address, Storage::Dense { _backing, _tenant, margins })
    }

    /// Binds through the page table, where each device of a group has entries of its own.
    pub fn bind_shares(
        &self,
        device: &Device,
        memory: &DeviceMemory,
        offset: Bytes,
        shares: impl Iterator<Item = Share>,
        checked: Option<&CheckedResource>,
    ) -> Result {
        self.accepts.check(&memory.allocation)?;
        memory.allocation.address_of(offset, self.size)?;
        let mut range =
            InstancedRange::new(device.with_room(|| device.memory().reserve(self.size))?);
        let paged = checked.map(|checked| checked.instanced(range.reservation()));
        for Share { device_index, instance, start, size } in shares {
            let instance = memory.instances.get(instance)?;
            let (bank, run) = (device.bank(device_index)?, PageRun::covering(start, size));
            range.attach(bank, (start, size), instance, offset + start)?;
            let target = Some((&**instance, offset + start));
            paged.iter().for_each(|paged| paged.attach(PageBind { bank, run, target }));
        }
        self.settle(device, range.address(), Storage::Instanced { _range: range })
    }

    fn settle(&self, device: &Device, address: DeviceAddress, storage: Storage) -> Result {
        let range = DeviceRange { address, size: self.size };
        let _report = self.owner.and_then(|owner| AddressReport::begin(device, owner, range));
        (self.bound.set(Bound { address, _report, storage }))
            .map_err(|_| Error::Invalid("the resource already has its memory"))
    }

    pub fn size(&self) -> Bytes {
        self.size
    }

    /// The addresses, once there are any.
    pub fn range(&self) -> Option<DeviceRange> {
        self.bound.get().map(|bound| DeviceRange { address: bound.address, size: self.size })
    }

    /// What an optimal image shares of its granules, on a device where that matters.
    pub fn margins(&self) -> Option<&Margins> {
        match &self.bound.get()?.storage {
            Storage::Dense { margins, .. } => margins.as_ref(),
            _ => None,
        }
    }

    pub fn reservation(&self) -> Result<&Arc<Reservation>> {
        match self.bound.get() {
            Some(Bound { storage: Storage::Sparse(reservation), .. }) => Ok(reservation),
            _ => Err(Error::Invalid("the resource was not created with sparse binding")),
        }
    }
}
