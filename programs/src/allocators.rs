//! Two popular allocators behind one trait.

use std::ptr::NonNull;

use anyhow::{Context, Result};
use gpu_allocator::{MemoryLocation, vulkan};
use lacuna_client::{Backing, Buffer, Device, Image, vk};
use vk_mem::Alloc;

/// Who reads and writes an allocation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Device,
    Upload,
    Readback,
}

#[derive(Clone, Copy)]
pub enum Resource<'r> {
    Buffer(&'r Buffer),
    /// Of optimal tiling.
    Image(&'r Image),
}

pub trait Allocator {
    type Allocation;

    /// Memory for the resource, which the caller binds.
    fn allocate(
        &mut self,
        resource: Resource<'_>,
        usage: Use,
    ) -> Result<(Self::Allocation, Backing)>;
    fn write(&mut self, allocation: &mut Self::Allocation, bytes: &[u8]) -> Result<()>;
    fn read(&mut self, allocation: &Self::Allocation, length: usize) -> Result<Vec<u8>>;
    fn free(&mut self, allocation: Self::Allocation) -> Result<()>;
}

pub struct GpuAllocator(vulkan::Allocator);

impl GpuAllocator {
    pub fn new(device: &Device) -> Result<Self> {
        Ok(Self(vulkan::Allocator::new(&vulkan::AllocatorCreateDesc {
            instance: device.instance().raw().clone(),
            device: device.raw().clone(),
            physical_device: device.instance().physical(),
            debug_settings: Default::default(),
            buffer_device_address: false,
            allocation_sizes: Default::default(),
        })?))
    }
}

/// It maps only coherent memory, so there is nothing to flush.
impl Allocator for GpuAllocator {
    type Allocation = vulkan::Allocation;

    fn allocate(
        &mut self,
        resource: Resource<'_>,
        usage: Use,
    ) -> Result<(Self::Allocation, Backing)> {
        let (requirements, linear) = match resource {
            Resource::Buffer(buffer) => (buffer.requirements(), true),
            Resource::Image(image) => (image.requirements(), false),
        };
        let location = match usage {
            Use::Device => MemoryLocation::GpuOnly,
            Use::Upload => MemoryLocation::CpuToGpu,
            Use::Readback => MemoryLocation::GpuToCpu,
        };
        let allocation_scheme = vulkan::AllocationScheme::GpuAllocatorManaged;
        let allocation = self.0.allocate(&vulkan::AllocationCreateDesc {
            name: "churn",
            requirements,
            location,
            linear,
            allocation_scheme,
        })?;
        // SAFETY: the handle is only bound to, at the allocation's own offset.
        let memory = unsafe { allocation.memory() };
        let backing = Backing { memory, offset: allocation.offset() };
        Ok((allocation, backing))
    }

    fn write(&mut self, allocation: &mut Self::Allocation, bytes: &[u8]) -> Result<()> {
        allocation.mapped_slice_mut().context("it is not mapped")?[..bytes.len()]
            .copy_from_slice(bytes);
        Ok(())
    }

    fn read(&mut self, allocation: &Self::Allocation, length: usize) -> Result<Vec<u8>> {
        Ok(allocation.mapped_slice().context("it is not mapped")?[..length].to_vec())
    }

    fn free(&mut self, allocation: Self::Allocation) -> Result<()> {
        Ok(self.0.free(allocation)?)
    }
}

pub struct VkMem(vk_mem::Allocator);

impl VkMem {
    pub fn new(device: &Device) -> Result<Self> {
        let instance = device.instance();
        let info =
            vk_mem::AllocatorCreateInfo::new(instance.raw(), device.raw(), instance.physical());
        // SAFETY: the caller drops the allocator before the device.
        Ok(Self(unsafe { vk_mem::Allocator::new(info) }?))
    }

    fn mapping(&self, allocation: &vk_mem::Allocation, length: usize) -> Result<NonNull<u8>> {
        let info = self.0.get_allocation_info(allocation);
        NonNull::new(info.mapped_data.cast())
            .filter(|_| length as u64 <= info.size)
            .context("it is not mapped that far")
    }
}

/// It takes cached memory where there is any, which need not be coherent.
impl Allocator for VkMem {
    type Allocation = vk_mem::Allocation;

    fn allocate(
        &mut self,
        resource: Resource<'_>,
        usage: Use,
    ) -> Result<(Self::Allocation, Backing)> {
        use vk::MemoryPropertyFlags as Flags;
        let info = match usage {
            Use::Device => vk_mem::AllocationCreateInfo {
                preferred_flags: Flags::DEVICE_LOCAL,
                ..Default::default()
            },
            Use::Upload | Use::Readback => vk_mem::AllocationCreateInfo {
                flags: vk_mem::AllocationCreateFlags::MAPPED,
                required_flags: Flags::HOST_VISIBLE,
                preferred_flags: Flags::HOST_CACHED,
                ..Default::default()
            },
        };
        // SAFETY: the resource is a live child of the allocator's device.
        let allocation = unsafe {
            match resource {
                Resource::Buffer(buffer) => self.0.allocate_memory_for_buffer(buffer.raw(), &info),
                Resource::Image(image) => self.0.allocate_memory_for_image(image.raw(), &info),
            }
        }?;
        let place = self.0.get_allocation_info(&allocation);
        Ok((allocation, Backing { memory: place.device_memory, offset: place.offset }))
    }

    fn write(&mut self, allocation: &mut Self::Allocation, bytes: &[u8]) -> Result<()> {
        let start = self.mapping(allocation, bytes.len())?;
        // SAFETY: `mapping` checked the length, and the device is idle.
        unsafe { start.as_ptr().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
        Ok(self.0.flush_allocation(allocation, 0, vk::WHOLE_SIZE)?)
    }

    fn read(&mut self, allocation: &Self::Allocation, length: usize) -> Result<Vec<u8>> {
        self.0.invalidate_allocation(allocation, 0, vk::WHOLE_SIZE)?;
        let start = self.mapping(allocation, length)?;
        // SAFETY: as in `write`.
        Ok(unsafe { std::slice::from_raw_parts(start.as_ptr(), length) }.to_vec())
    }

    fn free(&mut self, mut allocation: Self::Allocation) -> Result<()> {
        // SAFETY: the allocation is consumed, and the device is idle.
        unsafe { self.0.free_memory(&mut allocation) };
        Ok(())
    }
}
