//! Buffers and their views.

use std::sync::Arc;

use ash::vk;
use lacuna_check::{Required, Tiling};
use lacuna_image::Format;
use lacuna_memory::profile::{ResourceClass, ResourceKind, SparseFeature};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_texel::View;

use crate::binding::Binding;
use crate::check::CheckedResource;
use crate::trace::Traced;
use crate::{
    Device, DeviceMemory, Error, Known, Lack, ObjectId, PhysicalDevice, Requirements, Result,
    external_properties,
};

/// A cache line, so that no two buffers share one and vector accesses do not straddle two.
const ALIGNMENT: Bytes = Bytes(64);

/// What matters of `VkBufferCreateInfo`: every buffer serves every usage.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkBufferCreateInfo")]
pub struct BufferInfo {
    pub size: Bytes,
    pub flags: vk::BufferCreateFlags,
    pub handle_types: vk::ExternalMemoryHandleTypeFlags,
    pub sharing: vk::SharingMode,
}

impl PhysicalDevice {
    /// The answer to `vkGetPhysicalDeviceExternalBufferProperties`.
    pub fn external_buffer_properties(
        &self,
        flags: vk::BufferCreateFlags,
        usage: vk::BufferUsageFlags2KHR,
        handle_types: vk::ExternalMemoryHandleTypeFlags,
    ) -> vk::ExternalMemoryProperties {
        let support = self.buffer_support(&BufferInfo {
            size: Bytes::ZERO,
            flags,
            handle_types,
            sharing: Default::default(),
        });
        let sharing = support.ok().filter(|_| usage.is_known());
        external_properties(handle_types, sharing.unwrap_or_default())
    }

    /// What such a buffer can do with memory of its handle type, if it can be made in some size.
    fn buffer_support(&self, info: &BufferInfo) -> Result<vk::ExternalMemoryFeatureFlags, Lack> {
        use vk::BufferCreateFlags as Create;
        let lacking = Create::PROTECTED | Create::DEVICE_ADDRESS_CAPTURE_REPLAY;
        let is_offered = info.flags.is_known() && !info.flags.intersects(lacking);
        Lack::unless(is_offered, "buffer flag among", info.flags)?;
        let needs = [
            (Create::SPARSE_BINDING, SparseFeature::Binding),
            (Create::SPARSE_RESIDENCY, SparseFeature::Buffer),
            (Create::SPARSE_ALIASED, SparseFeature::Aliased),
        ];
        Lack::check_sparse(
            self.profile(),
            needs.map(|(flag, it)| (info.flags.contains(flag), it)),
        )?;
        self.sharing(info.handle_types, info.class())
    }
}

impl BufferInfo {
    fn class(&self) -> ResourceClass {
        let sparse = self.flags.contains(vk::BufferCreateFlags::SPARSE_BINDING);
        ResourceClass { kind: ResourceKind::Buffer, sparse, transient: false }
    }

    /// The memory that such a buffer needs.
    pub fn requirements(&self, device: &Device) -> Requirements {
        Requirements::new(device, self.class(), self.size, ALIGNMENT)
    }
}

/// A `VkBuffer`.
pub struct Buffer {
    info: BufferInfo,
    binding: Binding,
    pub(crate) traced: Option<Traced>,
    pub(crate) checked: Option<Box<CheckedResource>>,
}

impl Buffer {
    /// A buffer without memory.
    pub fn new(device: &Device, id: ObjectId, info: BufferInfo) -> Result<Self> {
        let physical = device.physical();
        physical.buffer_support(&info)?;
        Error::check_size(
            info.size,
            "maxBufferSize",
            Bytes(physical.properties().max_buffer_size),
        )?;
        let binding = Binding::new(device, Some(id), info.size, info.class())?;
        let traced = Traced::buffer(device, id, info.size, info.class().sparse);
        let has_residency = info.flags.contains(vk::BufferCreateFlags::SPARSE_RESIDENCY);
        let required = if has_residency { Required::Nothing } else { Required::Everything };
        let checked = CheckedResource::new(
            device,
            Some(id),
            &binding,
            (Tiling::Linear, info.sharing),
            required,
        );
        Ok(Self { info, binding, traced, checked })
    }

    /// What it was made from.
    pub fn info(&self) -> &BufferInfo {
        &self.info
    }

    /// Gives the buffer its memory.
    pub fn bind(&self, device: &Device, memory: &DeviceMemory, offset: Bytes) -> Result {
        self.bind_instances(device, memory, offset, &[])
    }

    /// The same, where each device of a group gets the instance of the memory that `instances` names.
    pub fn bind_instances(
        &self,
        device: &Device,
        memory: &DeviceMemory,
        offset: Bytes,
        instances: &[u32],
    ) -> Result {
        if let Some(checked) = &self.checked {
            checked.bind(memory, offset, self.info.requirements(device));
        }
        self.binding.bind(device, memory, offset, instances, self.checked.as_deref())?;
        self.traced.as_ref().inspect(|traced| traced.bind(memory, offset, self.info.size));
        Ok(())
    }

    /// At most `size` bytes from `offset`. It is the null range while the buffer has no memory.
    pub(crate) fn range(&self, offset: Bytes, size: Bytes) -> DeviceRange {
        self.binding.range().unwrap_or_default().slice(offset, size)
    }

    /// The address of `length` bytes at `offset`, which the buffer must hold.
    pub(crate) fn address_of(&self, offset: Bytes, length: Bytes) -> Result<DeviceAddress> {
        let range = self.binding.range().ok_or(Error::Invalid("a buffer has no memory"))?;
        if !offset.fits(length, range.size) {
            return Err(Error::Invalid("a range reaches past the end of its buffer"));
        }
        Ok(range.address + offset)
    }

    /// What `vkGetBufferDeviceAddress` gives.
    pub fn device_address(&self) -> DeviceAddress {
        self.binding.range().unwrap_or_default().address
    }

    pub(crate) fn binding(&self) -> &Binding {
        &self.binding
    }
}

/// At most `size` bytes from `offset` of a buffer that may be null.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it")]
pub struct BufferSpan<'a> {
    pub buffer: Option<&'a Buffer>,
    pub offset: Bytes,
    pub size: Bytes,
}

impl BufferSpan<'_> {
    #[inline]
    pub(crate) fn range(self) -> DeviceRange {
        self.buffer.map(|buffer| buffer.range(self.offset, self.size)).unwrap_or_default()
    }
}

/// A `VkBufferView`.
pub struct BufferView(pub(crate) Arc<View>);

impl BufferView {
    /// A view of a buffer that has its memory.
    pub fn new(device: &Device, span: BufferSpan, format: vk::Format) -> Result<Self> {
        let format = Format::from_vk(format).ok_or(Error::UnknownFormat(format))?;
        Ok(Self(device.keep(View::texel_buffer(span.range(), format))))
    }
}
