//! Allocations, buffers and images, as the checker knows them.

use std::sync::Arc;

use ash::vk;
use lacuna_check::{
    DenseRequirements, MemoryLease, Ownership, PagedResource, Required, ResourceInfo,
    ResourceLease, Tiling,
};
use lacuna_memory::{Allocation, Bytes, Contents, Reservation};

use crate::binding::Binding;
use crate::{Device, DeviceMemory, MemoryInfo, MemoryOrigin, ObjectId, Requirements};

/// The driver's own objects have no handle.
fn or_internal(id: Option<ObjectId>, object_type: vk::ObjectType) -> ObjectId {
    id.unwrap_or(ObjectId { object_type, handle: 0 })
}

pub(crate) fn lease_memory(
    device: &Device,
    id: Option<ObjectId>,
    allocation: &Allocation,
    &MemoryInfo { origin, contents, .. }: &MemoryInfo<'_>,
) -> Option<MemoryLease> {
    let ownership = if matches!(origin, MemoryOrigin::Host(_)) {
        Ownership::Application
    } else {
        Ownership::Driver
    };
    let object = or_internal(id, vk::ObjectType::DEVICE_MEMORY);
    // The driver zeroes a swapchain's memory, but Vulkan promises the program nothing.
    let contents = if id.is_some() { contents } else { Contents::Undefined };
    Some(MemoryLease::new(device.checker()?, object, allocation, ownership, contents))
}

/// The checker's record of one [`Binding`].
pub(crate) struct CheckedResource {
    lease: ResourceLease,
    /// Set for a sparse resource.
    pub paged: Option<PagedResource>,
}

impl CheckedResource {
    /// `required` is for a sparse resource only.
    pub fn new(
        device: &Device,
        id: Option<ObjectId>,
        binding: &Binding,
        (tiling, sharing): (Tiling, vk::SharingMode),
        required: Required,
    ) -> Option<Box<Self>> {
        let checker = device.checker()?;
        let (object, size) = (or_internal(id, vk::ObjectType::IMAGE), binding.size());
        let lease = ResourceLease::new(
            checker,
            ResourceInfo { object, size, tiling, sharing: sharing.into() },
        );
        let paged = (binding.reservation().ok())
            .map(|pages| lease.reserve(pages.address(), required, Arc::clone(pages) as _));
        Some(Box::new(Self { lease, paged }))
    }

    /// Records the paged addresses of a resource whose memory differs between the devices of a group.
    pub fn instanced(&self, pages: &Arc<Reservation>) -> PagedResource {
        self.lease.reserve(pages.address(), Required::Nothing, Arc::clone(pages) as _)
    }

    /// Checks a bind that is about to be made, and records it.
    pub fn bind(&self, memory: &DeviceMemory, offset: Bytes, requirements: Requirements) {
        let Requirements { size, alignment, type_bits } = requirements;
        let needs =
            DenseRequirements { size, alignment, type_bits, given_type: memory.memory_type };
        self.lease.bind(&memory.allocation, offset, &needs);
    }
}
