//! How a buffer or image gets its addresses: from one allocation, or page by page.

use std::sync::{Arc, OnceLock};

use ash::vk;
use lacuna_memory::{Backing, Bytes, DeviceAddress, DeviceRange, PAGE_SIZE, Reservation};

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

/// What decides a resource's [`Requirements`], beside its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Residence {
    Dense,
    /// Dense, and an attachment that may never need memory.
    Transient,
    Sparse,
}

impl Residence {
    pub fn requirements(self, device: &Device, size: Bytes, alignment: Bytes) -> Requirements {
        let alignment = if self == Self::Sparse { PAGE_SIZE } else { alignment };
        let type_bits = device.profile().type_bits(|flags| {
            self == Self::Transient || !flags.contains(vk::MemoryPropertyFlags::LAZILY_ALLOCATED)
        });
        let size = Bytes(size.0.checked_next_multiple_of(alignment.0).unwrap_or(u64::MAX));
        Requirements { size, alignment, type_bits }
    }
}

enum Storage {
    /// Keeps the addresses mapped, even if the memory object is freed first.
    Dense {
        _backing: Arc<Backing>,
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
    bound: OnceLock<Bound>,
}

impl Binding {
    /// A sparse resource has its addresses from the start. Any other waits for [`Self::bind`].
    pub fn new(
        device: &Device,
        owner: Option<ObjectId>,
        size: Bytes,
        residence: Residence,
    ) -> Result<Self> {
        let binding = Self { owner, size, bound: OnceLock::new() };
        if residence == Residence::Sparse {
            let reservation = device.memory().reserve(size).or_else(|error| {
                device.checker().ok_or(error)?.make_room();
                device.memory().reserve(size)
            })?;
            binding.settle(device, reservation.address(), Storage::Sparse(reservation.into()))?;
        }
        Ok(binding)
    }

    pub fn bind(&self, device: &Device, memory: &DeviceMemory, offset: Bytes) -> Result {
        let address = memory.allocation.address_of(offset, self.size)?;
        let _backing = Arc::clone(memory.allocation.backing());
        self.settle(device, address, Storage::Dense { _backing })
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

    pub fn reservation(&self) -> Result<&Arc<Reservation>> {
        match self.bound.get() {
            Some(Bound { storage: Storage::Sparse(reservation), .. }) => Ok(reservation),
            _ => Err(Error::Invalid("the resource was not created with sparse binding")),
        }
    }
}
