//! Descriptor set layouts, pipeline layouts, pools and sets.

use std::sync::Arc;

use ash::vk::{self, DescriptorType as Type};
use lacuna_device::{
    BindingInfo, DescriptorPool, DescriptorSetLayout, Error, PipelineLayout, gather, try_gather,
};

use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;
use crate::objects::{Children, DescriptorPoolObject};

fn set_layout(
    info: &Valid<vk::DescriptorSetLayoutCreateInfo>,
) -> Result<DescriptorSetLayout, Error> {
    let flags = info.next::<vk::DescriptorSetLayoutBindingFlagsCreateInfo>();
    let flags = flags.map(|flags| flags.binding_flags()).unwrap_or_default();
    let bindings = info.bindings().iter().enumerate().map(|(index, binding)| {
        let of_type = binding.descriptor_type;
        let samplers = match of_type {
            // SAFETY: the member is in use for these types.
            Type::SAMPLER | Type::COMBINED_IMAGE_SAMPLER => unsafe { binding.immutable_samplers() },
            _ => &[],
        };
        Ok(BindingInfo {
            number: binding.binding,
            descriptor_type: of_type,
            count: binding.descriptor_count,
            occupancy: flags.get(index).copied().unwrap_or_default().into(),
            immutable_samplers: gather(samplers.iter().map(|sampler| Arc::clone(sampler)))?,
        })
    });
    DescriptorSetLayout::new(info.flags, try_gather::<_, Error>(bindings)?)
}

pub fn create_descriptor_set_layout(
    _: &Handle<vk::Device>,
    info: &Valid<vk::DescriptorSetLayoutCreateInfo>,
    new: New<vk::DescriptorSetLayout>,
) -> Result {
    new.put(set_layout(info)?)
}

pub fn get_descriptor_set_layout_support(
    _: &Handle<vk::Device>,
    info: &Valid<vk::DescriptorSetLayoutCreateInfo>,
    out: &mut Valid<vk::DescriptorSetLayoutSupport>,
) {
    let (supported, most) = set_layout(info).map_or((false, 0), |layout| layout.support());
    out.fill(|out| out.supported = supported.into());
    out.fill_next(|out: &mut vk::DescriptorSetVariableDescriptorCountLayoutSupport| {
        out.max_variable_descriptor_count = most;
    });
}

pub fn create_pipeline_layout(
    _: &Handle<vk::Device>,
    info: &Valid<vk::PipelineLayoutCreateInfo>,
    new: New<vk::PipelineLayout>,
) -> Result {
    new.put(PipelineLayout::new(info.set_layouts().iter().map(Handle::optional))?)
}

pub fn create_descriptor_pool(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DescriptorPoolCreateInfo>,
    new: New<vk::DescriptorPool>,
) -> Result {
    let pool = DescriptorPool::new(device, info.max_sets, info.pool_sizes());
    new.put(DescriptorPoolObject { sets: Children::default(), pool })
}

pub fn reset_descriptor_pool(
    _: &Handle<vk::Device>,
    pool: &Handle<vk::DescriptorPool>,
    _: vk::DescriptorPoolResetFlags,
) {
    pool.sets.free_all();
}

pub fn allocate_descriptor_sets(
    _: &Handle<vk::Device>,
    info: &Valid<vk::DescriptorSetAllocateInfo>,
    out: &mut [Out<vk::DescriptorSet>],
) -> Result {
    let counts = info.next::<vk::DescriptorSetVariableDescriptorCountAllocateInfo>();
    let counts = counts.map(|counts| counts.descriptor_counts()).unwrap_or_default();
    let DescriptorPoolObject { sets, pool } = &**info.descriptor_pool();
    let layouts = info.set_layouts().iter().zip(counts.iter().chain(std::iter::repeat(&0)));
    let made = layouts.map(|(layout, &count)| Ok(pool.allocate(layout, count)?));
    sets.allocate(info.descriptor_pool().allocator(), out, made)
}

pub fn free_descriptor_sets(
    _: &Handle<vk::Device>,
    pool: &Handle<vk::DescriptorPool>,
    sets: &[Handle<vk::DescriptorSet>],
) {
    pool.sets.free(sets);
}
