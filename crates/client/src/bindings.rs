//! Descriptor sets and the pipeline layouts that go with them.

use std::slice;

use ash::vk;

use crate::{Buffer, Device, During, Owned, Result, View};

const PUSH_CONSTANTS: vk::PushConstantRange =
    vk::PushConstantRange { stage_flags: vk::ShaderStageFlags::ALL, offset: 0, size: 128 };

/// One resource of a descriptor set. Its binding number is its position in the set.
#[derive(Clone, Copy)]
pub enum Binding<'a> {
    /// A whole buffer as a uniform block.
    Uniform(&'a Buffer),
    /// A whole buffer as a storage block.
    Storage(&'a Buffer),
    /// A buffer as a storage block, with an offset and a size in bytes.
    StorageRange(&'a Buffer, u64, u64),
    /// A uniform texel buffer.
    UniformTexels(vk::BufferView),
    /// A storage texel buffer.
    StorageTexels(vk::BufferView),
    /// An image with a sampler.
    Sampled(&'a View, vk::Sampler),
    /// An image with a sampler that is part of the layout, as YCbCr conversion requires.
    SampledImmutable(&'a View, vk::Sampler),
    /// A storage image.
    StorageImage(&'a View),
    /// An input attachment.
    Input(&'a View),
}

enum Descriptor {
    Buffer(vk::DescriptorBufferInfo),
    Texels(vk::BufferView),
    Image(vk::DescriptorImageInfo),
}

impl Binding<'_> {
    fn descriptor(&self) -> (vk::DescriptorType, Descriptor) {
        use vk::DescriptorType as Type;
        let range = |buffer: &Buffer, offset, range| {
            Descriptor::Buffer(vk::DescriptorBufferInfo { buffer: buffer.raw(), offset, range })
        };
        let image = |view: &View, sampler| {
            let image_layout = vk::ImageLayout::GENERAL;
            Descriptor::Image(vk::DescriptorImageInfo {
                sampler,
                image_view: view.raw(),
                image_layout,
            })
        };
        match *self {
            Self::Uniform(buffer) => (Type::UNIFORM_BUFFER, range(buffer, 0, vk::WHOLE_SIZE)),
            Self::Storage(buffer) => (Type::STORAGE_BUFFER, range(buffer, 0, vk::WHOLE_SIZE)),
            Self::StorageRange(buffer, at, size) => (Type::STORAGE_BUFFER, range(buffer, at, size)),
            Self::UniformTexels(view) => (Type::UNIFORM_TEXEL_BUFFER, Descriptor::Texels(view)),
            Self::StorageTexels(view) => (Type::STORAGE_TEXEL_BUFFER, Descriptor::Texels(view)),
            Self::Sampled(view, sampler) | Self::SampledImmutable(view, sampler) => {
                (Type::COMBINED_IMAGE_SAMPLER, image(view, sampler))
            }
            Self::StorageImage(view) => (Type::STORAGE_IMAGE, image(view, vk::Sampler::null())),
            Self::Input(view) => (Type::INPUT_ATTACHMENT, image(view, vk::Sampler::null())),
        }
    }

    fn layout(&self, number: u32) -> vk::DescriptorSetLayoutBinding<'_> {
        let layout = vk::DescriptorSetLayoutBinding::default()
            .binding(number)
            .descriptor_type(self.descriptor().0)
            .descriptor_count(1)
            .stage_flags(vk::ShaderStageFlags::ALL);
        match self {
            Self::SampledImmutable(_, sampler) => {
                layout.immutable_samplers(slice::from_ref(sampler))
            }
            Self::Input(_) => layout.stage_flags(vk::ShaderStageFlags::FRAGMENT),
            _ => layout,
        }
    }
}

/// A filled descriptor set and its pipeline layout.
///
/// A pipeline can be used with any bindings of the same kinds as those it was created with.
pub struct Bindings {
    pub(crate) set: vk::DescriptorSet,
    pub(crate) layout: Owned<vk::PipelineLayout>,
    _pool: Owned<vk::DescriptorPool>,
    set_layout: Owned<vk::DescriptorSetLayout>,
}

impl Bindings {
    /// The layout of the set, and the range of the push constants: what a shader object is made with.
    pub fn interface(&self) -> (vk::DescriptorSetLayout, vk::PushConstantRange) {
        (*self.set_layout, PUSH_CONSTANTS)
    }
}

impl Device {
    /// A descriptor set that holds `resources`.
    pub fn bindings(&self, resources: &[Binding<'_>]) -> Result<Bindings> {
        let entries: Vec<_> = (0..).zip(resources).map(|(at, each)| each.layout(at)).collect();
        let set_layout = self.create_descriptor_set_layout(
            &vk::DescriptorSetLayoutCreateInfo::default().bindings(&entries),
        )?;
        let set_layouts = [*set_layout];
        let layout = self.create_pipeline_layout(
            &vk::PipelineLayoutCreateInfo::default()
                .set_layouts(&set_layouts)
                .push_constant_ranges(&[PUSH_CONSTANTS]),
        )?;

        // A multi-planar image may take a descriptor for each of its three planes.
        let sizes: Vec<_> = (entries.iter())
            .map(|entry| vk::DescriptorPoolSize { ty: entry.descriptor_type, descriptor_count: 3 })
            .collect();
        let pool = self.create_descriptor_pool(
            &vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes),
        )?;
        let info = vk::DescriptorSetAllocateInfo::default()
            .descriptor_pool(*pool)
            .set_layouts(&set_layouts);
        // SAFETY: the pool is new, and only this thread knows it.
        let set = unsafe { self.raw().allocate_descriptor_sets(&info) }
            .during("vkAllocateDescriptorSets")?[0];

        for (number, resource) in (0..).zip(resources) {
            let (kind, descriptor) = resource.descriptor();
            let write = vk::WriteDescriptorSet::default()
                .dst_set(set)
                .dst_binding(number)
                .descriptor_type(kind);
            let write = match &descriptor {
                Descriptor::Buffer(info) => write.buffer_info(slice::from_ref(info)),
                Descriptor::Texels(view) => write.texel_buffer_view(slice::from_ref(view)),
                Descriptor::Image(info) => write.image_info(slice::from_ref(info)),
            };
            // SAFETY: the set is new, and `write` borrows what it points at.
            unsafe { self.raw().update_descriptor_sets(&[write], &[]) };
        }
        Ok(Bindings { set, layout, _pool: pool, set_layout })
    }
}
