//! Buffers.

use ash::vk;
use bytemuck::Pod;

use crate::{Backing, Device, During, Memory, Owned, Result};

/// A buffer, with its memory if it was given its own.
pub struct Buffer {
    raw: Owned<vk::Buffer>,
    size: u64,
    memory: Option<Memory>,
}

impl Device {
    /// The description of a buffer that has every core usage and is shared by all queues.
    pub fn buffer_info(&self, size: u64) -> vk::BufferCreateInfo<'_> {
        use vk::BufferUsageFlags as Usage;
        let (mode, families) = self.sharing();
        let usage = Usage::TRANSFER_SRC
            | Usage::TRANSFER_DST
            | Usage::UNIFORM_TEXEL_BUFFER
            | Usage::STORAGE_TEXEL_BUFFER
            | Usage::UNIFORM_BUFFER
            | Usage::STORAGE_BUFFER
            | Usage::INDEX_BUFFER
            | Usage::VERTEX_BUFFER
            | Usage::INDIRECT_BUFFER
            | Usage::SHADER_DEVICE_ADDRESS;
        vk::BufferCreateInfo::default()
            .size(size)
            .usage(usage)
            .sharing_mode(mode)
            .queue_family_indices(families)
    }

    /// A buffer with no memory yet.
    pub fn unbound_buffer(&self, info: &vk::BufferCreateInfo<'_>) -> Result<Buffer> {
        Ok(Buffer { raw: self.create_buffer(info)?, size: info.size, memory: None })
    }

    /// A mapped buffer of `size` bytes, with undefined contents.
    pub fn buffer(&self, size: u64) -> Result<Buffer> {
        self.unbound_buffer(&self.buffer_info(size))?.with_memory(Memory::HOST)
    }

    /// A mapped buffer that holds `data`.
    pub fn buffer_with<T: Pod>(&self, data: &[T]) -> Result<Buffer> {
        let buffer = self.buffer(size_of_val(data) as u64)?;
        buffer.write(0, data);
        Ok(buffer)
    }

    /// A sparse buffer whose pages may be unbound or aliased.
    pub fn sparse_buffer(&self, size: u64) -> Result<Buffer> {
        use vk::BufferCreateFlags as Flags;
        let flags = Flags::SPARSE_BINDING | Flags::SPARSE_RESIDENCY | Flags::SPARSE_ALIASED;
        self.unbound_buffer(&self.buffer_info(size).flags(flags))
    }
}

impl Buffer {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Buffer {
        *self.raw
    }

    /// The size in bytes.
    pub fn size(&self) -> u64 {
        self.size
    }

    /// What the buffer asks of its memory.
    pub fn requirements(&self) -> vk::MemoryRequirements {
        // SAFETY: the buffer is a live child of the device.
        unsafe { self.raw.device().raw().get_buffer_memory_requirements(*self.raw) }
    }

    /// Binds memory that someone else owns.
    pub fn bind(&self, backing: Backing) -> Result<()> {
        let device = self.raw.device().raw();
        // SAFETY: the buffer is a live child of the device.
        unsafe { device.bind_buffer_memory(*self.raw, backing.memory, backing.offset) }
            .during("vkBindBufferMemory")
    }

    /// Gives the buffer memory of its own.
    pub fn with_memory(mut self, flags: vk::MemoryPropertyFlags) -> Result<Self> {
        let memory = self.raw.device().memory(self.requirements(), flags)?;
        self.bind(memory.at(0))?;
        self.memory = Some(memory);
        Ok(self)
    }

    /// The address by which shaders reach the buffer.
    pub fn address(&self) -> vk::DeviceAddress {
        let info = vk::BufferDeviceAddressInfo::default().buffer(*self.raw);
        // SAFETY: the buffer is a live child of the device.
        unsafe { self.raw.device().raw().get_buffer_device_address(&info) }
    }

    /// A view of the whole buffer as texels.
    pub fn view(&self, format: vk::Format) -> Result<Owned<vk::BufferView>> {
        let info = vk::BufferViewCreateInfo::default().buffer(*self.raw).format(format);
        self.raw.device().create_buffer_view(&info.range(vk::WHOLE_SIZE))
    }

    /// Writes `data` at byte `offset`, through the mapping.
    ///
    /// # Panics
    ///
    /// If the buffer has no mapped memory of its own.
    pub fn write<T: Pod>(&self, offset: u64, data: &[T]) {
        self.own_memory().write(offset, data);
    }

    /// Reads the whole buffer through the mapping.
    ///
    /// # Panics
    ///
    /// If the buffer has no mapped memory of its own.
    pub fn read<T: Pod>(&self) -> Vec<T> {
        self.own_memory().read(0, self.size as usize / size_of::<T>())
    }

    /// Writes `data` at byte `offset` with a copy on the device, and waits.
    pub fn upload<T: Pod>(&self, offset: u64, data: &[T]) -> Result<()> {
        let device = self.raw.device();
        let staging = device.buffer_with(data)?;
        device.run(|rec| rec.copy_buffer(&staging, 0, self, offset, staging.size))
    }

    /// Reads `count` values from byte `offset` with a copy on the device.
    pub fn download<T: Pod>(&self, offset: u64, count: usize) -> Result<Vec<T>> {
        let device = self.raw.device();
        let staging = device.read_back_buffer(count * size_of::<T>())?;
        device.run(|rec| rec.copy_buffer(self, offset, &staging, 0, staging.size))?;
        Ok(staging.read())
    }

    fn own_memory(&self) -> &Memory {
        self.memory.as_ref().expect("the buffer has no memory of its own")
    }
}

impl Device {
    /// A buffer filled with a marker, so that bytes which a copy skips do not pass for zeros.
    pub(crate) fn read_back_buffer(&self, size: usize) -> Result<Buffer> {
        self.buffer_with(&vec![0xcd_u8; size])
    }
}
