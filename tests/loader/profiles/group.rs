//! The device group of the dual profile.

use std::ffi::CStr;

use super::*;

/// A device that spans both physical devices.
fn group() -> Result<Gpu> {
    group_with(&[], &[])
}

fn group_with(of_instance: &[&CStr], extensions: &[&CStr]) -> Result<Gpu> {
    Gpu::build(true, of_instance, |instance| {
        let mut groups = [vk::PhysicalDeviceGroupProperties::default()];
        // SAFETY: the instance is live, and has one group.
        unsafe { instance.raw().enumerate_physical_device_groups(&mut groups) }?;
        assert_eq!(groups[0].physical_device_count, 2);
        let mut members = vk::DeviceGroupDeviceCreateInfo::default()
            .physical_devices(&groups[0].physical_devices[..2]);
        Ok(Device::new(instance, DeviceOptions { extensions, chain: vec![&mut members] })?)
    })
}

fn set_mask(gpu: &Gpu, rec: &Recorder<'_>, mask: u32) {
    // SAFETY: the command buffer is recording.
    unsafe { gpu.raw().cmd_set_device_mask(rec.raw(), mask) };
}

fn local_buffer(gpu: &Gpu, words: usize) -> Result<Buffer> {
    Ok(gpu.unbound_buffer(&gpu.buffer_info(4 * words as u64))?.with_memory(Memory::DEVICE)?)
}

/// What each device sees after `copy` has put `count` words in a buffer of the host's.
fn on_each(
    gpu: &Gpu,
    count: usize,
    copy: impl Fn(&Recorder<'_>, &Buffer),
) -> Result<[Vec<u32>; 2]> {
    let copies = [gpu.zeroed(count)?, gpu.zeroed(count)?];
    gpu.run(|rec| {
        for (to, mask) in copies.iter().zip([1, 2]) {
            set_mask(gpu, rec, mask);
            copy(rec, to);
        }
    })?;
    Ok(copies.map(|copy| copy.read()))
}

/// The word at `offset`, as each device sees it.
fn word_on_each(gpu: &Gpu, buffer: &Buffer, offset: u64) -> Result<[u32; 2]> {
    Ok(on_each(gpu, 1, |rec, to| rec.copy_buffer(buffer, offset, to, 0, 4))?.map(|all| all[0]))
}

fn fill_each(gpu: &Gpu, buffer: &Buffer, words: [u32; 2]) -> Result<()> {
    Ok(gpu.run(|rec| {
        for (word, mask) in words.into_iter().zip([1, 2]) {
            set_mask(gpu, rec, mask);
            rec.fill_buffer(buffer, 0, vk::WHOLE_SIZE, word);
        }
    })?)
}

#[test]
fn each_device_has_its_own_instance_and_index() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let buffer = local_buffer(&gpu, 1)?;
    let source = "
        #extension GL_EXT_device_group : require
        layout(binding = 0) buffer Own { uint value; };
        void main() { value = 10 + gl_DeviceIndex; }";
    gpu.compute(source, &[Binding::Storage(&buffer)], [1; 3])?;
    assert_eq!(word_on_each(&gpu, &buffer, 0)?, [10, 11]);
    Ok(())
}

#[test]
fn an_allocation_draws_only_on_the_devices_of_its_mask() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let most = |mask| {
        let flags = vk::MemoryAllocateFlags::DEVICE_MASK;
        let mut on = vk::MemoryAllocateFlagsInfo::default().flags(flags).device_mask(mask);
        gpu.memory_from(
            &vk::MemoryAllocateInfo::default().allocation_size(3 << 30).push_next(&mut on),
        )
    };
    let _second = most(2)?;
    assert_eq!(code(most(3)), Some(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    most(1)?;
    Ok(())
}

#[test]
fn a_submit_and_a_command_buffer_each_bound_the_devices() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let (buffer, queue, device) = (local_buffer(&gpu, 1)?, gpu.universal_queue()?, gpu.raw());
    let pool = gpu.create_command_pool(&Default::default())?;
    for (begun, submitted, expected) in [(3, 2, [0, 9]), (1, 3, [9, 0]), (3, 3, [9, 9])] {
        fill_each(&gpu, &buffer, [0, 0])?;
        let info = vk::CommandBufferAllocateInfo::default().command_pool(*pool);
        let mut begin = vk::DeviceGroupCommandBufferBeginInfo::default().device_mask(begun);
        let begin = vk::CommandBufferBeginInfo::default().push_next(&mut begin);
        let masks = [submitted];
        let mut on = vk::DeviceGroupSubmitInfo::default().command_buffer_device_masks(&masks);
        // SAFETY: each call follows the one that it needs, and all that they name is live.
        unsafe {
            let raw = device.allocate_command_buffers(&info.command_buffer_count(1))?;
            device.begin_command_buffer(raw[0], &begin)?;
            device.cmd_fill_buffer(raw[0], buffer.raw(), 0, 4, 9);
            device.end_command_buffer(raw[0])?;
            let submit = vk::SubmitInfo::default().command_buffers(&raw).push_next(&mut on);
            device.queue_submit(*queue.lock(), &[submit], vk::Fence::null())?;
        }
        queue.wait_idle()?;
        assert_eq!(word_on_each(&gpu, &buffer, 0)?, expected);
    }
    Ok(())
}

#[test]
fn a_device_reads_what_its_peer_wrote_earlier_in_the_same_commands() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let [own, peer] = [0; 2].map(|_| gpu.unbound_buffer(&transfer_buffer_info(64)));
    let (own, peer, seen) = (own?, peer?, gpu.zeroed(1)?);
    let memory = gpu.memory(own.requirements(), Memory::DEVICE)?;
    own.bind(memory.at(0))?;
    let mut crossed = vk::BindBufferMemoryDeviceGroupInfo::default().device_indices(&[1, 0]);
    let info = vk::BindBufferMemoryInfo::default().buffer(peer.raw()).memory(memory.raw());
    // SAFETY: both are live, and the buffer has no memory yet.
    unsafe { gpu.raw().bind_buffer_memory2(&[info.push_next(&mut crossed)]) }?;
    fill_each(&gpu, &own, [1, 2])?;
    assert_eq!(word_on_each(&gpu, &peer, 0)?, [2, 1]);

    gpu.run(|rec| {
        set_mask(&gpu, rec, 2);
        rec.fill_buffer(&own, 0, 4, 7);
        set_mask(&gpu, rec, 3);
        let all = vk::PipelineStageFlags::ALL_COMMANDS;
        let barrier = vk::MemoryBarrier::default()
            .src_access_mask(vk::AccessFlags::MEMORY_WRITE)
            .dst_access_mask(vk::AccessFlags::MEMORY_READ);
        let flags = vk::DependencyFlags::DEVICE_GROUP;
        // SAFETY: the command buffer is recording.
        unsafe { gpu.raw().cmd_pipeline_barrier(rec.raw(), all, all, flags, &[barrier], &[], &[]) };
        set_mask(&gpu, rec, 1);
        rec.copy_buffer(&peer, 0, &seen, 0, 4);
    })?;
    assert_eq!(seen.read::<u32>(), [7]);
    Ok(())
}

#[test]
fn a_sparse_bind_names_its_device_and_its_instance() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let (sparse, dense) =
        (gpu.sparse_buffer(PAGE_SIZE)?, gpu.unbound_buffer(&transfer_buffer_info(64))?);
    let memory = gpu.pages(sparse.requirements(), 1)?;
    dense.bind(memory.at(0))?;
    fill_each(&gpu, &dense, [1, 2])?;
    let queue = gpu.queue(vk::QueueFlags::SPARSE_BINDING)?;
    for (resource, instance, expected) in [(1, 0, [0, 1]), (0, 1, [2, 1])] {
        let binds = [vk::SparseMemoryBind::default().size(PAGE_SIZE).memory(memory.raw())];
        let buffers =
            [vk::SparseBufferMemoryBindInfo::default().buffer(sparse.raw()).binds(&binds)];
        let mut devices = vk::DeviceGroupBindSparseInfo::default()
            .resource_device_index(resource)
            .memory_device_index(instance);
        let info = vk::BindSparseInfo::default().buffer_binds(&buffers).push_next(&mut devices);
        // SAFETY: the queue is locked, and `info` borrows what it points at.
        unsafe { gpu.raw().queue_bind_sparse(*queue.lock(), &[info], vk::Fence::null()) }?;
        queue.wait_idle()?;
        assert_eq!(word_on_each(&gpu, &sparse, 0)?, expected);
    }
    Ok(())
}

fn half(index: i32) -> vk::Rect2D {
    let extent = vk::Extent2D { width: 128, height: 128 };
    vk::Rect2D { offset: vk::Offset2D { x: 128 * index, y: 0 }, extent }
}

fn texels_on_each(gpu: &Gpu, image: &Image) -> Result<[Vec<u32>; 2]> {
    let level = image.level(0);
    on_each(gpu, level.texels(), |rec, to| rec.copy_image_to_buffer(image.raw(), level, to))
}

/// Has each device clear its half of an image to 5, and draw its index plus 10 on the upper rows.
fn draw_halves(gpu: &Gpu, image: &Image) -> Result<()> {
    let fragment = glsl::fragment(
        "#extension GL_EXT_device_group : require
        layout(location = 0) out uint value;
        void main() { value = 10 + gl_DeviceIndex; }",
    );
    let (vertex, view, bindings) =
        (glsl::vertex(glsl::FULLSCREEN), image.view()?, gpu.bindings(&[])?);
    let desc = GraphicsDesc { colors: &[R32UI], ..GraphicsDesc::new(&vertex, &fragment) };
    let pipeline = gpu.graphics_pipeline(&desc, &bindings)?;
    let colors = [vk::RenderingAttachmentInfo::default()
        .image_view(view.raw())
        .image_layout(vk::ImageLayout::GENERAL)
        .load_op(vk::AttachmentLoadOp::CLEAR)
        .clear_value(vk::ClearValue { color: vk::ClearColorValue { uint32: [5; 4] } })];
    let areas = [half(0), half(1)];
    let mut devices =
        vk::DeviceGroupRenderPassBeginInfo::default().device_mask(3).device_render_areas(&areas);
    let info = vk::RenderingInfo::default()
        .layer_count(1)
        .color_attachments(&colors)
        .push_next(&mut devices);
    Ok(gpu.run(|rec| {
        rec.clear_color(image, vk::ClearColorValue::default());
        rec.barrier();
        // SAFETY: the command buffer is recording, and `info` borrows what it points at.
        unsafe { gpu.raw().cmd_begin_rendering(rec.raw(), &info) };
        rec.bind(&pipeline, &bindings);
        rec.viewport(vk::Viewport::default().width(256.0).height(128.0).max_depth(1.0));
        for (area, mask) in areas.into_iter().zip([1, 2]) {
            set_mask(gpu, rec, mask);
            rec.scissor(area.extent(area.extent.height(64)));
        }
        set_mask(gpu, rec, 3);
        rec.draw(0..3);
        // SAFETY: the pass has begun.
        unsafe { gpu.raw().cmd_end_rendering(rec.raw()) };
    })?)
}

fn drawn(x: u32, y: u32) -> u32 {
    if y < 64 { 10 + x / 128 } else { 5 }
}

#[test]
fn each_device_draws_its_own_area_of_its_own_instance() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let image = gpu.image(ImageDesc::d2(R32UI, [256, 128]).attachment())?;
    draw_halves(&gpu, &image)?;
    for (texels, device) in texels_on_each(&gpu, &image)?.iter().zip(0..) {
        check_2d(texels, 256, |x, y| if x / 128 == device { drawn(x, y) } else { 0 });
    }
    Ok(())
}

#[test]
fn an_image_that_is_split_between_instances_shows_both_halves() -> Result<()> {
    under!("dual");
    let gpu = group()?;
    let split = vk::ImageCreateFlags::SPLIT_INSTANCE_BIND_REGIONS;
    let image = gpu.unbound_image(ImageDesc::d2(R32UI, [256, 128]).attachment().flags(split))?;
    let memory = gpu.memory(image.requirements(), Memory::DEVICE)?;
    let regions = [half(0), half(1), half(0), half(1)];
    let mut regions =
        vk::BindImageMemoryDeviceGroupInfo::default().split_instance_bind_regions(&regions);
    let info = vk::BindImageMemoryInfo::default().image(image.raw()).memory(memory.raw());
    // SAFETY: both are live, and the image has no memory yet.
    unsafe { gpu.raw().bind_image_memory2(&[info.push_next(&mut regions)]) }?;
    image.make_general()?;
    draw_halves(&gpu, &image)?;
    texels_on_each(&gpu, &image)?.iter().for_each(|texels| check_2d(texels, 256, drawn));
    Ok(())
}

#[test]
fn each_device_can_present_its_own_instance() -> Result<()> {
    under!("dual");
    let gpu = group_with(&[ash::khr::surface::NAME], &[ash::khr::swapchain::NAME])?;
    let mut capabilities = vk::DeviceGroupPresentCapabilitiesKHR::default();
    let swapchains = ash::khr::swapchain::Device::new(gpu.instance().raw(), gpu.raw());
    // SAFETY: the device is live.
    unsafe { swapchains.get_device_group_present_capabilities(&mut capabilities) }?;
    assert_eq!(capabilities.present_mask[..3], [1, 2, 0]);
    assert_eq!(capabilities.modes, vk::DeviceGroupPresentModeFlagsKHR::LOCAL);
    Ok(())
}
