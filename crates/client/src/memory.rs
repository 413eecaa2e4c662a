//! Device memory and its mapping.

use std::ptr::NonNull;

use ash::vk;
use bytemuck::Pod;

use crate::{Backing, Device, During, Error, Owned, Result};

/// An allocation of device memory.
pub struct Memory {
    raw: Owned<vk::DeviceMemory>,
    size: u64,
    mapping: Option<NonNull<u8>>,
}

impl Device {
    /// The first memory type among `allowed` (a bit per type) that has all of `flags`.
    pub fn memory_type(&self, allowed: u32, flags: vk::MemoryPropertyFlags) -> Result<u32> {
        (0..)
            .zip(self.memory_types())
            .find(|(index, ty)| allowed & (1 << index) != 0 && ty.property_flags.contains(flags))
            .map(|(index, _)| index)
            .ok_or_else(|| Error::Unsupported(format!("{flags:?} memory among types {allowed:#b}")))
    }

    /// Allocates memory that meets `requirements`, mapped if `flags` asks for host visibility.
    pub fn memory(
        &self,
        requirements: vk::MemoryRequirements,
        flags: vk::MemoryPropertyFlags,
    ) -> Result<Memory> {
        let mut addressable =
            vk::MemoryAllocateFlagsInfo::default().flags(vk::MemoryAllocateFlags::DEVICE_ADDRESS);
        let mut memory = self.memory_from(
            &vk::MemoryAllocateInfo::default()
                .allocation_size(requirements.size)
                .memory_type_index(self.memory_type(requirements.memory_type_bits, flags)?)
                .push_next(&mut addressable),
        )?;
        if flags.contains(vk::MemoryPropertyFlags::HOST_VISIBLE) {
            memory.map()?;
        }
        Ok(memory)
    }

    /// Allocates unmapped memory exactly as `info` says.
    pub fn memory_from(&self, info: &vk::MemoryAllocateInfo<'_>) -> Result<Memory> {
        Ok(Memory { raw: self.allocate_memory(info)?, size: info.allocation_size, mapping: None })
    }
}

impl Memory {
    /// The properties of memory that the host reads and writes without flushing.
    pub const HOST: vk::MemoryPropertyFlags = vk::MemoryPropertyFlags::from_raw(
        vk::MemoryPropertyFlags::HOST_VISIBLE.as_raw()
            | vk::MemoryPropertyFlags::HOST_COHERENT.as_raw(),
    );
    /// The properties of memory that only the device uses.
    pub const DEVICE: vk::MemoryPropertyFlags = vk::MemoryPropertyFlags::DEVICE_LOCAL;

    /// The Vulkan handle.
    pub fn raw(&self) -> vk::DeviceMemory {
        *self.raw
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// The memory from `offset` on, for a resource to be bound to.
    pub fn at(&self, offset: u64) -> Backing {
        Backing { memory: self.raw(), offset }
    }

    /// Maps the whole allocation until it is freed.
    pub fn map(&mut self) -> Result<()> {
        let device = self.raw.device().raw();
        // SAFETY: the memory is live, and `&mut self` excludes other use of it on the host.
        let start = unsafe { device.map_memory(*self.raw, 0, vk::WHOLE_SIZE, Default::default()) };
        self.mapping = NonNull::new(start.during("vkMapMemory")?.cast());
        Ok(())
    }

    /// Copies `data` to byte `offset`.
    ///
    /// # Panics
    ///
    /// If the memory is not mapped, or the range is outside it.
    pub fn write<T: Pod>(&self, offset: u64, data: &[T]) {
        let bytes: &[u8] = bytemuck::cast_slice(data);
        let target = self.mapped(offset, bytes.len());
        // SAFETY: `mapped` checked the range, and no reference into the mapping is ever made.
        unsafe { target.copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) };
    }

    /// Copies `count` values out from byte `offset`.
    ///
    /// # Panics
    ///
    /// If the memory is not mapped, or the range is outside it.
    pub fn read<T: Pod>(&self, offset: u64, count: usize) -> Vec<T> {
        let mut values = vec![T::zeroed(); count];
        let bytes: &mut [u8] = bytemuck::cast_slice_mut(&mut values);
        let source = self.mapped(offset, bytes.len());
        // SAFETY: `mapped` checked the range, and any bytes are a valid `Pod`.
        unsafe { source.copy_to_nonoverlapping(bytes.as_mut_ptr(), bytes.len()) };
        values
    }

    fn mapped(&self, offset: u64, length: usize) -> *mut u8 {
        let start = self.mapping.expect("the memory is not mapped");
        assert!(
            offset <= self.size && length as u64 <= self.size - offset,
            "{length} bytes at {offset} are outside an allocation of {}",
            self.size
        );
        start.as_ptr().wrapping_add(offset as usize)
    }
}
