//! Images, their parts, views and samplers.

use ash::vk;
use bytemuck::Pod;

use crate::{Backing, Device, During, Memory, Owned, Result};

/// The description of an image. By default it can be the source and the target of a transfer.
#[derive(Clone, Copy, Debug)]
pub struct ImageDesc(vk::ImageCreateInfo<'static>);

impl ImageDesc {
    /// A 2D image with one level, layer and sample.
    pub fn d2(format: vk::Format, [width, height]: [u32; 2]) -> Self {
        Self(Self::d3(format, [width, height, 1]).0.image_type(vk::ImageType::TYPE_2D))
    }

    /// A 3D image with one level.
    pub fn d3(format: vk::Format, [width, height, depth]: [u32; 3]) -> Self {
        Self(
            vk::ImageCreateInfo::default()
                .image_type(vk::ImageType::TYPE_3D)
                .format(format)
                .extent(vk::Extent3D { width, height, depth })
                .mip_levels(1)
                .array_layers(1)
                .samples(vk::SampleCountFlags::TYPE_1)
                .usage(vk::ImageUsageFlags::TRANSFER_SRC | vk::ImageUsageFlags::TRANSFER_DST),
        )
    }

    /// Adds usages.
    pub fn usage(self, usage: vk::ImageUsageFlags) -> Self {
        Self(self.0.usage(self.0.usage | usage))
    }

    /// Replaces every usage, those for transfers included.
    pub fn only_usage(self, usage: vk::ImageUsageFlags) -> Self {
        Self(self.0.usage(usage))
    }

    /// Lets shaders sample the image.
    pub fn sampled(self) -> Self {
        self.usage(vk::ImageUsageFlags::SAMPLED)
    }

    /// Lets shaders load from and store to the image.
    pub fn storage(self) -> Self {
        self.usage(vk::ImageUsageFlags::STORAGE)
    }

    /// Makes the image a colour or a depth and stencil attachment, as its format implies.
    pub fn attachment(self) -> Self {
        self.usage(match aspects(self.0.format) {
            vk::ImageAspectFlags::COLOR => vk::ImageUsageFlags::COLOR_ATTACHMENT,
            _ => vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT,
        })
    }

    /// Adds creation flags.
    pub fn flags(self, flags: vk::ImageCreateFlags) -> Self {
        Self(self.0.flags(self.0.flags | flags))
    }

    /// Makes the image sparse, with blocks that may be unbound.
    pub fn sparse(self) -> Self {
        self.flags(vk::ImageCreateFlags::SPARSE_BINDING | vk::ImageCreateFlags::SPARSE_RESIDENCY)
    }

    /// Sets the number of mip levels.
    pub fn levels(self, levels: u32) -> Self {
        Self(self.0.mip_levels(levels))
    }

    /// Gives the image every mip level down to one texel.
    pub fn all_levels(self) -> Self {
        let vk::Extent3D { width, height, depth } = self.0.extent;
        self.levels(width.max(height).max(depth).ilog2() + 1)
    }

    /// Sets the number of array layers.
    pub fn layers(self, layers: u32) -> Self {
        Self(self.0.array_layers(layers))
    }

    /// Sets the number of samples per texel.
    pub fn samples(self, samples: vk::SampleCountFlags) -> Self {
        Self(self.0.samples(samples))
    }

    /// Sets the tiling.
    pub fn tiling(self, tiling: vk::ImageTiling) -> Self {
        Self(self.0.tiling(tiling))
    }

    /// The description as Vulkan takes it.
    pub fn info(&self) -> &vk::ImageCreateInfo<'static> {
        &self.0
    }

    /// The whole of a mip level, in every layer.
    pub fn level(&self, level: u32) -> Region {
        let vk::Extent3D { width, height, depth } = self.0.extent;
        Region {
            aspect: aspects(self.0.format),
            level,
            layer: 0,
            layers: self.0.array_layers,
            offset: [0; 3],
            extent: [width, height, depth].map(|size| (size >> level).max(1)),
        }
    }
}

fn aspects(format: vk::Format) -> vk::ImageAspectFlags {
    use vk::{Format as F, ImageAspectFlags as Aspect};
    match format {
        F::D16_UNORM | F::X8_D24_UNORM_PACK32 | F::D32_SFLOAT => Aspect::DEPTH,
        F::S8_UINT => Aspect::STENCIL,
        F::D16_UNORM_S8_UINT | F::D24_UNORM_S8_UINT | F::D32_SFLOAT_S8_UINT => {
            Aspect::DEPTH | Aspect::STENCIL
        }
        _ => Aspect::COLOR,
    }
}

/// A box of texels in one mip level of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    /// The aspects or the plane.
    pub aspect: vk::ImageAspectFlags,
    /// The mip level.
    pub level: u32,
    /// The first array layer.
    pub layer: u32,
    /// The number of array layers.
    pub layers: u32,
    /// The first texel.
    pub offset: [u32; 3],
    /// The size in texels.
    pub extent: [u32; 3],
}

impl Region {
    /// A rectangle of the same subresources.
    pub fn rect(self, [x, y]: [u32; 2], [width, height]: [u32; 2]) -> Self {
        Self { offset: [x, y, 0], extent: [width, height, 1], ..self }
    }

    /// The same box in one layer.
    pub fn layer(self, layer: u32) -> Self {
        Self { layer, layers: 1, ..self }
    }

    /// The same box in another aspect.
    pub fn aspect(self, aspect: vk::ImageAspectFlags) -> Self {
        Self { aspect, ..self }
    }

    /// The number of texels, over all layers.
    pub fn texels(&self) -> usize {
        self.extent.iter().map(|&size| size as usize).product::<usize>() * self.layers as usize
    }

    pub(crate) fn subresource(&self) -> vk::ImageSubresourceLayers {
        vk::ImageSubresourceLayers {
            aspect_mask: self.aspect,
            mip_level: self.level,
            base_array_layer: self.layer,
            layer_count: self.layers,
        }
    }

    pub(crate) fn range(&self) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange {
            aspect_mask: self.aspect,
            base_mip_level: self.level,
            level_count: 1,
            base_array_layer: self.layer,
            layer_count: self.layers,
        }
    }

    pub(crate) fn start(&self) -> vk::Offset3D {
        let [x, y, z] = self.offset.map(u32::cast_signed);
        vk::Offset3D { x, y, z }
    }

    pub(crate) fn end(&self) -> vk::Offset3D {
        let [x, y, z] = [0, 1, 2].map(|axis| (self.offset[axis] + self.extent[axis]).cast_signed());
        vk::Offset3D { x, y, z }
    }

    pub(crate) fn size(&self) -> vk::Extent3D {
        let [width, height, depth] = self.extent;
        vk::Extent3D { width, height, depth }
    }
}

/// An image, with its memory if it was given its own.
pub struct Image {
    raw: Owned<vk::Image>,
    desc: ImageDesc,
    _memory: Option<Memory>,
}

impl Device {
    /// An image with no memory, still in the `UNDEFINED` layout.
    pub fn unbound_image(&self, desc: ImageDesc) -> Result<Image> {
        let (mode, families) = self.sharing();
        let raw = self.create_image(&desc.0.sharing_mode(mode).queue_family_indices(families))?;
        Ok(Image { raw, desc, _memory: None })
    }

    /// An image that is ready for use. It has device-local memory of its own unless it is sparse.
    pub fn image(&self, desc: ImageDesc) -> Result<Image> {
        let mut image = self.unbound_image(desc)?;
        if !desc.0.flags.contains(vk::ImageCreateFlags::SPARSE_BINDING) {
            let memory = self.memory(image.requirements(), Memory::DEVICE)?;
            image.bind(memory.at(0))?;
            image._memory = Some(memory);
        }
        image.make_general()?;
        Ok(image)
    }
}

impl Image {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::Image {
        *self.raw
    }

    pub(crate) fn device(&self) -> &Device {
        self.raw.device()
    }

    /// What the image was created from.
    pub fn desc(&self) -> &ImageDesc {
        &self.desc
    }

    /// The whole of a mip level, in every layer.
    pub fn level(&self, level: u32) -> Region {
        self.desc.level(level)
    }

    /// Every subresource.
    pub fn range(&self) -> vk::ImageSubresourceRange {
        self.level(0).range().level_count(self.desc.0.mip_levels)
    }

    /// What the image asks of its memory.
    pub fn requirements(&self) -> vk::MemoryRequirements {
        // SAFETY: the image is a live child of the device.
        unsafe { self.raw.device().raw().get_image_memory_requirements(*self.raw) }
    }

    /// The block shape and mip tail of each aspect of a sparse image.
    pub fn sparse_requirements(&self) -> Vec<vk::SparseImageMemoryRequirements> {
        // SAFETY: the image is a live child of the device.
        unsafe { self.raw.device().raw().get_image_sparse_memory_requirements(*self.raw) }
    }

    /// Binds memory that someone else owns.
    pub fn bind(&self, backing: Backing) -> Result<()> {
        let device = self.raw.device().raw();
        // SAFETY: the image is a live child of the device.
        unsafe { device.bind_image_memory(*self.raw, backing.memory, backing.offset) }
            .during("vkBindImageMemory")
    }

    /// Moves a new image to the `GENERAL` layout, and waits.
    pub fn make_general(&self) -> Result<()> {
        let layouts = [vk::ImageLayout::UNDEFINED, vk::ImageLayout::GENERAL];
        self.raw.device().run(|rec| rec.transition(*self.raw, self.range(), layouts))
    }

    /// The description of a view of the whole image, of the type that its shape implies.
    pub fn view_info(&self) -> vk::ImageViewCreateInfo<'static> {
        let view_type = match (self.desc.0.image_type, self.desc.0.array_layers) {
            (vk::ImageType::TYPE_3D, _) => vk::ImageViewType::TYPE_3D,
            (_, 1) => vk::ImageViewType::TYPE_2D,
            _ => vk::ImageViewType::TYPE_2D_ARRAY,
        };
        vk::ImageViewCreateInfo::default()
            .image(*self.raw)
            .view_type(view_type)
            .format(self.desc.0.format)
            .subresource_range(self.range())
    }

    /// A view of the whole image.
    pub fn view(&self) -> Result<View> {
        self.view_from(&self.view_info())
    }

    /// A view exactly as `info` says.
    pub fn view_from(&self, info: &vk::ImageViewCreateInfo<'_>) -> Result<View> {
        let range = info.subresource_range;
        let [width, height, _] = self.level(range.base_mip_level).extent;
        let raw = self.raw.device().create_image_view(info)?;
        Ok(View { raw, range, extent: vk::Extent2D { width, height } })
    }

    /// Writes tightly packed texels to a region, and waits.
    pub fn upload<T: Pod>(&self, region: Region, texels: &[T]) -> Result<()> {
        let device = self.raw.device();
        let staging = device.buffer_with(texels)?;
        device.run(|rec| rec.copy_buffer_to_image(&staging, 0, self, region))
    }

    /// Reads a region, where `T` is one texel.
    pub fn download<T: Pod>(&self, region: Region) -> Result<Vec<T>> {
        self.download_blocks(region, region.texels())
    }

    /// Reads a region that consists of `count` texel blocks `T`.
    pub fn download_blocks<T: Pod>(&self, region: Region, count: usize) -> Result<Vec<T>> {
        let device = self.raw.device();
        let staging = device.read_back_buffer(count * size_of::<T>())?;
        device.run(|rec| rec.copy_image_to_buffer(self.raw(), region, &staging))?;
        Ok(staging.read())
    }
}

/// A view of an image.
pub struct View {
    raw: Owned<vk::ImageView>,
    pub(crate) range: vk::ImageSubresourceRange,
    pub(crate) extent: vk::Extent2D,
}

impl View {
    /// The Vulkan handle.
    pub fn raw(&self) -> vk::ImageView {
        *self.raw
    }
}

/// The description of a sampler that uses `filter` within and between levels.
pub fn sampler_info(
    filter: vk::Filter,
    address: vk::SamplerAddressMode,
) -> vk::SamplerCreateInfo<'static> {
    vk::SamplerCreateInfo::default()
        .mag_filter(filter)
        .min_filter(filter)
        .mipmap_mode(match filter {
            vk::Filter::NEAREST => vk::SamplerMipmapMode::NEAREST,
            _ => vk::SamplerMipmapMode::LINEAR,
        })
        .address_mode_u(address)
        .address_mode_v(address)
        .address_mode_w(address)
        .max_lod(vk::LOD_CLAMP_NONE)
}
