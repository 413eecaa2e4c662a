//! Heaps, memory types, mapping, binding and aliasing.

use ash::{ext, khr};

use crate::support::*;

const MIB: u64 = 1 << 20;

fn any_type(size: u64) -> vk::MemoryRequirements {
    vk::MemoryRequirements::default().size(size).memory_type_bits(!0)
}

fn heap_of(gpu: &Gpu, flags: vk::MemoryPropertyFlags) -> Result<usize> {
    let index = gpu.memory_type(!0, flags)? as usize;
    Ok(gpu.instance().memory_properties().memory_types[index].heap_index as usize)
}

#[test]
fn there_are_device_only_host_cached_and_lazy_types() -> Result<()> {
    lacuna_only!();
    use vk::MemoryPropertyFlags as Is;
    let properties = bare_instance()?.memory_properties();
    let types: Vec<_> =
        properties.memory_types_as_slice().iter().map(|t| t.property_flags).collect();
    assert!(types.contains(&Is::DEVICE_LOCAL), "{types:?}");
    assert!(types.iter().any(|flags| flags.contains(Memory::HOST | Is::HOST_CACHED)), "{types:?}");
    assert!(types.iter().any(|flags| flags.contains(Is::LAZILY_ALLOCATED)), "{types:?}");
    Ok(())
}

#[test]
fn usage_follows_allocation_and_freeing() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::with(&[ext::memory_budget::NAME], Vec::new())?;
    let heap = heap_of(&gpu, Memory::DEVICE)?;
    let usage = || gpu.instance().memory_budget().heap_usage[heap];
    let before = usage();
    let memory = gpu.memory(any_type(48 * MIB), Memory::DEVICE)?;
    assert_eq!(usage(), before + 48 * MIB);
    let budget = gpu.instance().memory_budget().heap_budget[heap];
    assert!(
        (usage()..=gpu.instance().memory_properties().memory_heaps[heap].size).contains(&budget)
    );
    drop(memory);
    assert_eq!(usage(), before);
    Ok(())
}

#[test]
fn a_full_heap_refuses_and_changes_nothing() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::with(&[ext::memory_budget::NAME], Vec::new())?;
    let heap = heap_of(&gpu, Memory::DEVICE)?;
    // The blocks are never touched, so they cost the host nothing.
    let block = gpu.instance().memory_properties().memory_heaps[heap].size / 16 / MIB * MIB;
    let allocate = || gpu.memory(any_type(block), Memory::DEVICE);
    let mut blocks = (0..16).map(|_| allocate()).collect::<Result<Vec<_>, _>>()?;
    let usage = gpu.instance().memory_budget().heap_usage;
    let refusal = allocate().err().and_then(|error| error.code());
    assert_eq!(refusal, Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    assert_eq!(gpu.instance().memory_budget().heap_usage, usage);
    blocks.pop();
    allocate()?;
    Ok(())
}

#[test]
fn lazy_memory_is_committed_by_use() -> Result<()> {
    lacuna_only!();
    use vk::ImageUsageFlags as Usage;
    let gpu = Gpu::new()?;
    let usage = Usage::COLOR_ATTACHMENT | Usage::TRANSIENT_ATTACHMENT;
    let image = gpu.unbound_image(ImageDesc::d2(RGBA8, [1024; 2]).only_usage(usage))?;
    let memory = gpu.memory(image.requirements(), vk::MemoryPropertyFlags::LAZILY_ALLOCATED)?;
    image.bind(memory.at(0))?;
    // SAFETY: the memory is a live, lazily allocated child of the device.
    let committed = || unsafe { gpu.raw().get_device_memory_commitment(memory.raw()) };
    assert_eq!(committed(), 0);

    image.make_general()?;
    let view = image.view()?;
    let pass = Pass { colors: &[Attachment::clear(&view, [1.0; 4])], depth_stencil: None };
    gpu.run(|rec| rec.render(pass, || ()))?;
    assert!((1..=memory.size()).contains(&committed()), "{} bytes committed", committed());
    Ok(())
}

#[test]
fn a_partial_mapping_is_flushed_and_invalidated() -> Result<()> {
    let gpu = Gpu::new()?;
    let buffer = gpu.unbound_buffer(&transfer_buffer_info(MIB))?;
    let memory = gpu.memory_from(&gpu.host_memory_info(MIB)?)?;
    buffer.bind(memory.at(0))?;
    let (offset, size) = (4096 + 256, 1024);
    // SAFETY: the range is inside host-visible memory that is not mapped.
    let start = unsafe { gpu.raw().map_memory(memory.raw(), offset, size, Default::default()) }?;
    let alignment = gpu.instance().properties().limits.min_memory_map_alignment;
    assert_eq!((start.addr() - offset as usize) % alignment, 0);
    let range = [vk::MappedMemoryRange::default().memory(memory.raw()).offset(offset).size(size)];
    let mapped = start.cast::<[u32; 256]>();

    // SAFETY: the array is exactly the mapped range.
    unsafe { mapped.write(std::array::from_fn(word)) };
    // SAFETY: the range is mapped.
    unsafe { gpu.raw().flush_mapped_memory_ranges(&range) }?;
    check(&buffer.download::<u32>(offset, 256)?, word);

    gpu.run(|rec| rec.fill_buffer(&buffer, offset, size, 7))?;
    // SAFETY: the range is mapped.
    unsafe { gpu.raw().invalidate_mapped_memory_ranges(&range) }?;
    // SAFETY: the array is exactly the mapped range.
    check(&unsafe { mapped.read() }, |_| 7);
    Ok(())
}

#[test]
fn overlapping_buffers_alias() -> Result<()> {
    let gpu = Gpu::new()?;
    let info = gpu.buffer_info(8192);
    let (low, high) = (gpu.unbound_buffer(&info)?, gpu.unbound_buffer(&info)?);
    let memory = gpu.memory(low.requirements().size(MIB), Memory::DEVICE)?;
    low.bind(memory.at(0))?;
    high.bind(memory.at(4096))?;
    low.upload(0, &words(2048))?;
    check(&high.download::<u32>(0, 1024)?, |index| word(1024 + index));
    Ok(())
}

#[test]
fn identical_images_alias() -> Result<()> {
    let gpu = Gpu::new()?;
    let desc = ImageDesc::d2(R32UI, [70, 45]).flags(vk::ImageCreateFlags::ALIAS);
    let images = [gpu.unbound_image(desc)?, gpu.unbound_image(desc)?];
    let needs = images[0].requirements();
    let memory = gpu.memory(needs.size(needs.size + needs.alignment), Memory::DEVICE)?;
    for image in &images {
        image.bind(memory.at(needs.alignment))?;
        image.make_general()?;
    }
    images[0].upload(desc.level(0), &words(70 * 45))?;
    check(&images[1].download::<u32>(desc.level(0))?, word);
    Ok(())
}

#[test]
fn images_packed_in_one_allocation_keep_apart() -> Result<()> {
    let gpu = Gpu::new()?;
    let descs = [[33, 7], [1, 1], [130, 65], [5, 300]]
        .map(|size| ImageDesc::d2(R32UI, size).all_levels().layers(2));
    let images =
        descs.iter().map(|&desc| gpu.unbound_image(desc)).collect::<Result<Vec<_>, _>>()?;
    let memory = gpu.memory(images[0].requirements().size(4 * MIB), Memory::DEVICE)?;
    let mut end = 0_u64;
    for (value, image) in (1..).zip(&images) {
        let start = end.next_multiple_of(image.requirements().alignment);
        end = start + image.requirements().size;
        image.bind(memory.at(start))?;
        image.make_general()?;
        gpu.run(|rec| rec.clear_color(image, vk::ClearColorValue { uint32: [value; 4] }))?;
    }
    for (value, image) in (1..).zip(&images) {
        for level in 0..image.range().level_count {
            check(&image.download::<u32>(image.level(level))?, |_| value);
        }
    }
    Ok(())
}

#[test]
fn a_linear_image_is_laid_out_as_reported() -> Result<()> {
    let gpu = Gpu::new()?;
    let image = gpu.unbound_image(ImageDesc::d2(R32UI, [37, 9]).tiling(vk::ImageTiling::LINEAR))?;
    let memory = gpu.memory(image.requirements(), Memory::HOST)?;
    image.bind(memory.at(0))?;
    image.make_general()?;
    image.upload(image.level(0), &words(37 * 9))?;
    let color = vk::ImageSubresource::default().aspect_mask(vk::ImageAspectFlags::COLOR);
    // SAFETY: the image is a live child of the device.
    let layout = unsafe { gpu.raw().get_image_subresource_layout(image.raw(), color) };
    let rows = (0..9).flat_map(|y| memory.read::<u32>(layout.offset + y * layout.row_pitch, 37));
    check(&rows.collect::<Vec<_>>(), word);
    Ok(())
}

#[test]
fn a_dedicated_allocation_with_a_priority_holds_its_image() -> Result<()> {
    let mut priority = vk::PhysicalDeviceMemoryPriorityFeaturesEXT::default().memory_priority(true);
    let mut pageable = vk::PhysicalDevicePageableDeviceLocalMemoryFeaturesEXT::default()
        .pageable_device_local_memory(true);
    let extensions = [ext::memory_priority::NAME, ext::pageable_device_local_memory::NAME];
    let gpu = Gpu::with(&extensions, vec![&mut priority, &mut pageable])?;
    let image = gpu.unbound_image(ImageDesc::d2(R32UI, [100, 60]))?;
    let needs = image.requirements();
    let mut dedicated = vk::MemoryDedicatedAllocateInfo::default().image(image.raw());
    let mut high = vk::MemoryPriorityAllocateInfoEXT::default().priority(1.0);
    let memory = gpu.memory_from(
        &vk::MemoryAllocateInfo::default()
            .allocation_size(needs.size)
            .memory_type_index(gpu.memory_type(needs.memory_type_bits, Memory::DEVICE)?)
            .push_next(&mut dedicated)
            .push_next(&mut high),
    )?;
    image.bind(memory.at(0))?;
    image.make_general()?;
    image.upload(image.level(0), &words(6000))?;
    let paging = ext::pageable_device_local_memory::Device::new(gpu.instance().raw(), gpu.raw());
    // SAFETY: the extension is enabled, and the memory is a live child of the device.
    unsafe { (paging.fp().set_device_memory_priority_ext)(paging.device(), memory.raw(), 0.0) };
    check(&image.download::<u32>(image.level(0))?, word);
    Ok(())
}

#[test]
fn requirements_are_the_same_without_the_object() -> Result<()> {
    let gpu = Gpu::new()?;
    let key = |it: vk::MemoryRequirements| (it.size, it.alignment, it.memory_type_bits);
    let plain = ImageDesc::d2(RGBA8, [300, 200]).all_levels().sampled();
    for desc in [plain, plain.sparse()] {
        let mut answer = vk::MemoryRequirements2::default();
        let query = vk::DeviceImageMemoryRequirements::default().create_info(desc.info());
        // SAFETY: `query` borrows what it points at.
        unsafe { gpu.raw().get_device_image_memory_requirements(&query, &mut answer) };
        assert_eq!(key(answer.memory_requirements), key(gpu.unbound_image(desc)?.requirements()));
    }
    let info = gpu.buffer_info(12345);
    let mut answer = vk::MemoryRequirements2::default();
    let query = vk::DeviceBufferMemoryRequirements::default().create_info(&info);
    // SAFETY: `query` borrows what it points at.
    unsafe { gpu.raw().get_device_buffer_memory_requirements(&query, &mut answer) };
    assert_eq!(key(answer.memory_requirements), key(gpu.unbound_buffer(&info)?.requirements()));
    Ok(())
}

#[test]
fn maintenance5_gives_a_layout_without_the_image() -> Result<()> {
    let mut feature = vk::PhysicalDeviceMaintenance5FeaturesKHR::default().maintenance5(true);
    let gpu = Gpu::unvalidated(&[khr::maintenance5::NAME], vec![&mut feature])?;
    let desc = ImageDesc::d2(RGBA8, [37, 9]).tiling(vk::ImageTiling::LINEAR);
    let color = vk::ImageSubresource::default().aspect_mask(vk::ImageAspectFlags::COLOR);
    let subresource = vk::ImageSubresource2KHR::default().image_subresource(color);
    let query = vk::DeviceImageSubresourceInfoKHR::default()
        .create_info(desc.info())
        .subresource(&subresource);
    let mut answer = vk::SubresourceLayout2KHR::default();
    let functions = khr::maintenance5::Device::new(gpu.instance().raw(), gpu.raw());
    // SAFETY: the extension is enabled, and `query` borrows what it points at.
    unsafe { functions.get_device_image_subresource_layout(&query, &mut answer) };
    let image = gpu.unbound_image(desc)?;
    // SAFETY: the image is a live child of the device.
    let actual = unsafe { gpu.raw().get_image_subresource_layout(image.raw(), color) };
    let told = answer.subresource_layout;
    assert_eq!((told.size, told.row_pitch), (actual.size, actual.row_pitch));
    assert!(told.row_pitch >= 37 * 4);
    Ok(())
}

#[test]
fn maintenance6_reports_the_status_of_each_bind() -> Result<()> {
    let mut feature = vk::PhysicalDeviceMaintenance6FeaturesKHR::default().maintenance6(true);
    let gpu = Gpu::unvalidated(&[khr::maintenance6::NAME], vec![&mut feature])?;
    let buffer = gpu.unbound_buffer(&gpu.buffer_info(4096))?;
    let memory = gpu.memory(buffer.requirements(), Memory::DEVICE)?;
    let mut result = vk::Result::ERROR_UNKNOWN;
    let mut status = vk::BindMemoryStatusKHR::default().result(&mut result);
    let bind = vk::BindBufferMemoryInfo::default().buffer(buffer.raw()).memory(memory.raw());
    // SAFETY: the buffer and the memory are live children of the device.
    unsafe { gpu.raw().bind_buffer_memory2(&[bind.push_next(&mut status)]) }?;
    assert_eq!(result, vk::Result::SUCCESS);
    Ok(())
}

/// `VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT`, which is newer than `ash`.
#[repr(C)]
struct ZeroInitializeFeatures(vk::StructureType, *mut std::ffi::c_void, vk::Bool32);

// SAFETY: the structure starts as every Vulkan structure does, and may extend the create info.
unsafe impl vk::ExtendsDeviceCreateInfo for ZeroInitializeFeatures {}

#[test]
fn recycled_memory_is_zeroed_on_request() -> Result<()> {
    const ZERO_INITIALIZE: vk::MemoryAllocateFlags = vk::MemoryAllocateFlags::from_raw(8);
    let extensions = [c"VK_EXT_zero_initialize_device_memory"];
    require!(offers(&extensions)?);
    let kind = vk::StructureType::from_raw(1_000_620_000);
    let mut feature = ZeroInitializeFeatures(kind, std::ptr::null_mut(), vk::TRUE);
    let gpu = Gpu::unvalidated(&extensions, vec![&mut feature])?;
    for size in [4096, 4 * MIB] {
        let count = size as usize / 4;
        gpu.memory(any_type(size), Memory::HOST)?.write(0, &words(count));
        let mut flags = vk::MemoryAllocateFlagsInfo::default().flags(ZERO_INITIALIZE);
        let mut memory = gpu.memory_from(&gpu.host_memory_info(size)?.push_next(&mut flags))?;
        memory.map()?;
        check(&memory.read::<u32>(0, count), |_| 0);
    }
    Ok(())
}
