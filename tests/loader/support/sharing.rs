//! Flushing, exporting and placing memory.

use std::ffi::c_void;
use std::os::fd::{FromRawFd, IntoRawFd, OwnedFd};

use ash::{ext, khr};
use vk::ExternalMemoryHandleTypeFlags as Handle;

use super::*;

/// Memory that needs flushes on the profiles that have such.
pub const CACHED: vk::MemoryPropertyFlags = vk::MemoryPropertyFlags::from_raw(
    vk::MemoryPropertyFlags::HOST_VISIBLE.as_raw() | vk::MemoryPropertyFlags::HOST_CACHED.as_raw(),
);

fn range(memory: &Memory, offset: u64, size: u64) -> [vk::MappedMemoryRange<'static>; 1] {
    [vk::MappedMemoryRange::default().memory(memory.raw()).offset(offset).size(size)]
}

impl Gpu {
    /// A device without validation that can export, import and place memory.
    pub fn sharing(reserves: bool) -> Result<Self> {
        let extensions =
            [khr::external_memory_fd::NAME, khr::map_memory2::NAME, ext::map_memory_placed::NAME];
        let mut features = vk::PhysicalDeviceMapMemoryPlacedFeaturesEXT::default()
            .memory_map_placed(true)
            .memory_unmap_reserve(reserves);
        Self::unvalidated(&extensions, vec![&mut features])
    }

    /// The description of `size` bytes of [`CACHED`] memory.
    pub fn cached_memory_info(&self, size: u64) -> Result<vk::MemoryAllocateInfo<'static>> {
        let index = self.memory_type(!0, CACHED)?;
        Ok(vk::MemoryAllocateInfo::default().allocation_size(size).memory_type_index(index))
    }

    /// Flushes a range of mapped memory.
    pub fn flush(&self, memory: &Memory, offset: u64, size: u64) -> Result<()> {
        // SAFETY: the memory is live.
        Ok(unsafe { self.raw().flush_mapped_memory_ranges(&range(memory, offset, size)) }?)
    }

    /// Invalidates a range of mapped memory.
    pub fn invalidate(&self, memory: &Memory, offset: u64, size: u64) -> Result<()> {
        // SAFETY: the memory is live.
        Ok(unsafe { self.raw().invalidate_mapped_memory_ranges(&range(memory, offset, size)) }?)
    }

    /// Memory for [`Self::export`].
    pub fn exportable(&self, info: vk::MemoryAllocateInfo<'_>) -> Result<Memory> {
        let mut export = vk::ExportMemoryAllocateInfo::default().handle_types(Handle::OPAQUE_FD);
        Ok(self.memory_from(&{ info }.push_next(&mut export))?)
    }

    /// A new descriptor of `memory`.
    pub fn export(&self, memory: &Memory) -> Result<OwnedFd> {
        let functions = khr::external_memory_fd::Device::new(self.instance().raw(), self.raw());
        let info =
            vk::MemoryGetFdInfoKHR::default().memory(memory.raw()).handle_type(Handle::OPAQUE_FD);
        // SAFETY: the memory is live, and the new descriptor is the caller's.
        Ok(unsafe { OwnedFd::from_raw_fd(functions.get_memory_fd(&info)?) })
    }

    /// The memory of an exported descriptor.
    pub fn import(&self, info: vk::MemoryAllocateInfo<'_>, file: OwnedFd) -> Result<Memory> {
        let import = vk::ImportMemoryFdInfoKHR::default().handle_type(Handle::OPAQUE_FD);
        Ok(self.memory_from(&{ info }.push_next(&mut import.fd(file.into_raw_fd())))?)
    }

    /// Maps `memory` from `offset` on, at `address` unless that is null.
    ///
    /// # Safety
    ///
    /// Nothing may use what is at those addresses.
    pub unsafe fn map_at(&self, memory: &Memory, offset: u64, address: *mut u8) -> Result<*mut u8> {
        let functions = khr::map_memory2::Device::new(self.instance().raw(), self.raw());
        let mut place = vk::MemoryMapPlacedInfoEXT::default().placed_address(address.cast());
        let mut info = vk::MemoryMapInfoKHR::default()
            .memory(memory.raw())
            .offset(offset)
            .size(vk::WHOLE_SIZE);
        if !address.is_null() {
            info = info.flags(vk::MemoryMapFlags::PLACED_EXT).push_next(&mut place);
        }
        let mut mapped = std::ptr::null_mut::<c_void>();
        // SAFETY: the caller's promise.
        unsafe { (functions.fp().map_memory2_khr)(functions.device(), &info, &mut mapped) }
            .result()?;
        Ok(mapped.cast())
    }

    /// Unmaps what [`Self::map_at`] has mapped, and keeps its addresses.
    pub fn unmap_reserving(&self, memory: &Memory) -> Result<()> {
        let functions = khr::map_memory2::Device::new(self.instance().raw(), self.raw());
        let flags = vk::MemoryUnmapFlagsKHR::RESERVE_EXT;
        let info = vk::MemoryUnmapInfoKHR::default().flags(flags).memory(memory.raw());
        // SAFETY: the memory is live, and only unsafe code has its addresses.
        Ok(unsafe { (functions.fp().unmap_memory2_khr)(functions.device(), &info) }.result()?)
    }

    /// A buffer for copies over all of `memory`, which may be external.
    pub fn buffer_over(&self, memory: &Memory, handle: Handle) -> Result<Buffer> {
        let mut external = vk::ExternalMemoryBufferCreateInfo::default().handle_types(handle);
        let info = transfer_buffer_info(memory.size()).push_next(&mut external);
        let buffer = self.unbound_buffer(&info)?;
        buffer.bind(memory.at(0))?;
        Ok(buffer)
    }
}
