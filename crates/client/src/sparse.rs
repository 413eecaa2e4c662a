//! Batches of sparse binds.

use ash::vk;

use crate::{Buffer, Image, Memory, Region, Result};

/// The size of a sparse block in bytes, for all the standard block shapes.
pub const PAGE_SIZE: u64 = 64 * 1024;

/// A place in an allocation; see [`Memory::at`](crate::Memory::at).
#[derive(Clone, Copy, Debug)]
pub struct Backing {
    /// The allocation.
    pub memory: vk::DeviceMemory,
    /// The offset into it, in bytes.
    pub offset: u64,
}

impl Backing {
    /// No memory: binding to this unbinds.
    pub const NONE: Self = Self { memory: vk::DeviceMemory::null(), offset: 0 };

    fn range(self, resource_offset: u64, size: u64) -> vk::SparseMemoryBind {
        vk::SparseMemoryBind::default()
            .resource_offset(resource_offset)
            .size(size)
            .memory(self.memory)
            .memory_offset(self.offset)
    }
}

/// One batch of `vkQueueBindSparse`. Vulkan forbids binding a range twice in a batch.
#[derive(Default)]
pub struct SparseBinds {
    pub(crate) buffers: Runs<vk::Buffer, vk::SparseMemoryBind>,
    pub(crate) opaque: Runs<vk::Image, vk::SparseMemoryBind>,
    pub(crate) blocks: Runs<vk::Image, vk::SparseImageMemoryBind>,
}

/// Binds, with consecutive ones for the same resource grouped as Vulkan takes them.
type Runs<Resource, Bind> = Vec<(Resource, Vec<Bind>)>;

fn push<R: PartialEq, B>(runs: &mut Runs<R, B>, resource: R, bind: B) {
    match runs.last_mut() {
        Some((last, binds)) if *last == resource => binds.push(bind),
        _ => runs.push((resource, vec![bind])),
    }
}

impl SparseBinds {
    /// An empty batch.
    pub fn new() -> Self {
        Self::default()
    }

    /// Binds `size` bytes of a buffer from `offset`.
    pub fn buffer(&mut self, buffer: &Buffer, offset: u64, size: u64, to: Backing) -> &mut Self {
        push(&mut self.buffers, buffer.raw(), to.range(offset, size));
        self
    }

    /// Binds one page of a buffer, by its index.
    pub fn page(&mut self, buffer: &Buffer, page: u64, to: Backing) -> &mut Self {
        self.buffer(buffer, page * PAGE_SIZE, PAGE_SIZE, to)
    }

    /// Binds `size` bytes of an image's opaque range from `offset`, such as its mip tail.
    pub fn opaque(&mut self, image: &Image, offset: u64, size: u64, to: Backing) -> &mut Self {
        push(&mut self.opaque, image.raw(), to.range(offset, size));
        self
    }

    /// Binds `size` bytes of an image's metadata, from `offset` in its opaque range.
    pub fn metadata(&mut self, image: &Image, offset: u64, size: u64, to: Backing) -> &mut Self {
        let bind = to.range(offset, size).flags(vk::SparseMemoryBindFlags::METADATA);
        push(&mut self.opaque, image.raw(), bind);
        self
    }

    /// Binds the blocks that make up `region`, in its first layer.
    pub fn blocks(&mut self, image: &Image, region: Region, to: Backing) -> &mut Self {
        let bind = vk::SparseImageMemoryBind::default()
            .subresource(vk::ImageSubresource {
                aspect_mask: region.aspect,
                mip_level: region.level,
                array_layer: region.layer,
            })
            .offset(region.start())
            .extent(region.size())
            .memory(to.memory)
            .memory_offset(to.offset);
        push(&mut self.blocks, image.raw(), bind);
        self
    }
}

impl Image {
    /// The block shape and the mip tail of a sparse image's colour aspect.
    pub fn color_blocks(&self) -> Option<vk::SparseImageMemoryRequirements> {
        let mut aspects = self.sparse_requirements().into_iter();
        aspects.find(|it| it.format_properties.aspect_mask.contains(vk::ImageAspectFlags::COLOR))
    }

    /// Gives memory to what a sparse image cannot page, and waits: every mip tail, and the metadata
    /// that some devices need before any use. There is no memory if there is neither.
    pub fn bind_tails(&self) -> Result<Option<Memory>> {
        let info = self.desc().info();
        let mut tails = Vec::new();
        for aspect in self.sparse_requirements() {
            let vk::SparseImageFormatProperties { aspect_mask, flags, .. } =
                aspect.format_properties;
            let is_metadata = aspect_mask.contains(vk::ImageAspectFlags::METADATA);
            let has_tail = is_metadata || aspect.image_mip_tail_first_lod < info.mip_levels;
            if !has_tail || aspect.image_mip_tail_size == 0 {
                continue;
            }
            let is_single = flags.contains(vk::SparseImageFormatFlags::SINGLE_MIPTAIL);
            let bind = if is_metadata { SparseBinds::metadata } else { SparseBinds::opaque };
            tails.extend((0..if is_single { 1 } else { info.array_layers }).map(|layer| {
                let offset =
                    aspect.image_mip_tail_offset + u64::from(layer) * aspect.image_mip_tail_stride;
                (bind, offset, aspect.image_mip_tail_size)
            }));
        }
        if tails.is_empty() {
            return Ok(None);
        }
        let all = self.requirements().size(tails.iter().map(|&(.., size)| size).sum());
        let memory = self.device().memory(all, Memory::DEVICE)?;
        let (mut binds, mut used) = (SparseBinds::new(), 0);
        for (bind, offset, size) in tails {
            bind(&mut binds, self, offset, size, memory.at(used));
            used += size;
        }
        self.device().bind_sparse(&binds)?;
        Ok(Some(memory))
    }
}
