//! Descriptor set layouts, pipeline layouts, pools and sets.

use std::sync::Arc;

use ash::vk::{self, DescriptorType as Type};
use lacuna_device::{
    BindingInfo, DescriptorPool, DescriptorSetLayout, Error, Known, Lack, PipelineLayout,
    ensure_room_for,
};
use lacuna_memory::profile::PoolLimit;

use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;
use crate::objects::{Children, DescriptorPoolObject};

fn set_layout(info: &Valid<vk::DescriptorSetLayoutCreateInfo>) -> Result<DescriptorSetLayout> {
    Lack::unless(info.flags.is_known(), "layout flag among", info.flags).map_err(Error::from)?;
    // The layout lists its bindings once for updates and once for shaders.
    ensure_room_for::<[BindingInfo; 2]>(info.bindings().len())?;
    let flags = info.next::<vk::DescriptorSetLayoutBindingFlagsCreateInfo>();
    let flags = flags.map(|flags| flags.binding_flags()).unwrap_or_default();
    let bindings = info.bindings().iter().enumerate().map(|(index, binding)| {
        let of_type = binding.descriptor_type;
        // A binding without descriptors is only a reserved number.
        let is_known = of_type.is_known() || binding.descriptor_count == 0;
        Lack::unless(is_known, "descriptor type", of_type).map_err(Error::from)?;
        let samplers = match of_type {
            // SAFETY: the member is in use for these types.
            Type::SAMPLER | Type::COMBINED_IMAGE_SAMPLER => unsafe { binding.immutable_samplers() },
            _ => &[],
        };
        let variable = vk::DescriptorBindingFlags::VARIABLE_DESCRIPTOR_COUNT;
        ensure_room_for::<usize>(samplers.len())?;
        Ok(BindingInfo {
            number: binding.binding,
            descriptor_type: of_type,
            count: binding.descriptor_count,
            variable: flags.get(index).is_some_and(|flags| flags.contains(variable)),
            immutable_samplers: samplers.iter().map(|sampler| Arc::clone(sampler)).collect(),
        })
    });
    Ok(DescriptorSetLayout::new(bindings.collect::<Result<_>>()?))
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
    new.put(PipelineLayout::new(info.set_layouts().iter().map(|set| Arc::clone(set)).collect()))
}

pub fn create_descriptor_pool(
    device: &Handle<vk::Device>,
    info: &Valid<vk::DescriptorPoolCreateInfo>,
    new: New<vk::DescriptorPool>,
) -> Result {
    let pool = match device.profile().behaviour.descriptor_pools {
        PoolLimit::Sets => DescriptorPool::new(info.max_sets),
        PoolLimit::Descriptors => DescriptorPool::with_sizes(info.max_sets, info.pool_sizes()),
    };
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
