//! What a descriptor pool runs out of.

use super::*;

#[test]
fn a_pool_that_counts_descriptors_refuses_whole_sets_and_gets_freed_ones_back() -> Result<()> {
    use vk::DescriptorType as Type;
    let profile = Saved::new(format!("{MOBILE}\n[behaviour]\ndescriptor-pools = \"descriptors\""))?;
    under!(profile.path());
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let layout = |samplers: u32, buffers: u32| {
        let binding = vk::DescriptorSetLayoutBinding::default();
        gpu.create_descriptor_set_layout(&vk::DescriptorSetLayoutCreateInfo::default().bindings(&[
            binding.descriptor_type(Type::SAMPLER).descriptor_count(samplers),
            binding.binding(1).descriptor_type(Type::STORAGE_BUFFER).descriptor_count(buffers),
        ]))
    };
    let sizes = [(Type::SAMPLER, 3), (Type::STORAGE_BUFFER, 4), (Type::SAMPLER, 2)]
        .map(|(ty, descriptor_count)| vk::DescriptorPoolSize { ty, descriptor_count });
    let info = vk::DescriptorPoolCreateInfo::default().max_sets(9).pool_sizes(&sizes);
    let pool = gpu
        .create_descriptor_pool(&info.flags(vk::DescriptorPoolCreateFlags::FREE_DESCRIPTOR_SET))?;
    let allocate = |layout: &vk::DescriptorSetLayout| {
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(*pool);
        // SAFETY: the pool and the layout are alive.
        unsafe { gpu.raw().allocate_descriptor_sets(&info.set_layouts(&[*layout])) }
    };
    let (large, small) = (layout(3, 3)?, layout(2, 1)?);
    let first = allocate(&large)?;
    assert_eq!(allocate(&*layout(2, 2)?), Err(vk::Result::ERROR_OUT_OF_POOL_MEMORY));
    allocate(&small)?;
    assert_eq!(allocate(&small), Err(vk::Result::ERROR_OUT_OF_POOL_MEMORY));
    // SAFETY: the set is from this pool, and nothing uses it.
    unsafe { gpu.raw().free_descriptor_sets(*pool, &first)? };
    allocate(&large)?;
    Ok(())
}
