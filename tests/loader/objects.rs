//! Objects that the other tests do not need: templates, pushed descriptors, secondary command
//! buffers and private data. Also the settings, and rules that hold for all formats.

use std::process::Command;

use ash::khr;

use crate::support::*;

const COMPUTE: vk::PipelineBindPoint = vk::PipelineBindPoint::COMPUTE;
const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_BUFFER;
const INLINE: vk::DescriptorType = vk::DescriptorType::INLINE_UNIFORM_BLOCK;

fn binding(
    number: u32,
    ty: vk::DescriptorType,
    count: u32,
) -> vk::DescriptorSetLayoutBinding<'static> {
    vk::DescriptorSetLayoutBinding::default()
        .binding(number)
        .descriptor_type(ty)
        .descriptor_count(count)
        .stage_flags(vk::ShaderStageFlags::COMPUTE)
}

fn whole(buffer: &Buffer) -> vk::DescriptorBufferInfo {
    vk::DescriptorBufferInfo { buffer: buffer.raw(), offset: 0, range: vk::WHOLE_SIZE }
}

/// A compute pipeline with one set, and its layout.
fn pipeline(
    gpu: &Gpu,
    source: &str,
    set: vk::DescriptorSetLayout,
) -> Result<(Owned<vk::Pipeline>, Owned<vk::PipelineLayout>)> {
    let layout =
        gpu.create_pipeline_layout(&vk::PipelineLayoutCreateInfo::default().set_layouts(&[set]))?;
    let code = glsl::compute(source);
    let module = gpu.create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&code))?;
    let stage = vk::PipelineShaderStageCreateInfo::default()
        .stage(vk::ShaderStageFlags::COMPUTE)
        .module(*module)
        .name(c"main");
    let infos = [vk::ComputePipelineCreateInfo::default().stage(stage).layout(*layout)];
    // SAFETY: `infos` borrows what it points at, and the new pipeline has no other owner.
    let pipeline = unsafe {
        let made = gpu.raw().create_compute_pipelines(vk::PipelineCache::null(), &infos, None);
        Owned::new(gpu, made.map(|all| all[0]).map_err(|(_, code)| code))
    }?;
    Ok((pipeline, layout))
}

#[test]
fn a_template_fills_an_inline_block_and_runs_over_into_the_next_binding() -> Result<()> {
    #[repr(C)]
    struct Data {
        factors: [u32; 2],
        buffers: [vk::DescriptorBufferInfo; 2],
    }
    let gpu = Gpu::new()?;
    let bindings = [binding(2, STORAGE, 1), binding(0, INLINE, 8), binding(1, STORAGE, 1)];
    let set_layout = gpu.create_descriptor_set_layout(
        &vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings),
    )?;
    let source = "layout(binding = 0) uniform Factors { uint scale, bias; };
        layout(binding = 1) buffer In { uint given; };
        layout(binding = 2) buffer Out { uint result; };
        void main() { result = given * scale + bias; }";
    let (pipeline, layout) = pipeline(&gpu, source, *set_layout)?;
    let sizes = [(INLINE, 8), (STORAGE, 2)]
        .map(|(ty, descriptor_count)| vk::DescriptorPoolSize { ty, descriptor_count });
    let mut blocks = vk::DescriptorPoolInlineUniformBlockCreateInfo::default()
        .max_inline_uniform_block_bindings(1);
    let pool = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
    let pool = gpu.create_descriptor_pool(&pool.push_next(&mut blocks))?;

    let entry = |number, ty, count, offset| {
        vk::DescriptorUpdateTemplateEntry::default()
            .dst_binding(number)
            .descriptor_type(ty)
            .descriptor_count(count)
            .offset(offset)
            .stride(size_of::<vk::DescriptorBufferInfo>())
    };
    let entries =
        [entry(0, INLINE, 8, 0), entry(1, STORAGE, 2, std::mem::offset_of!(Data, buffers))];
    let template = vk::DescriptorUpdateTemplateCreateInfo::default()
        .descriptor_update_entries(&entries)
        .descriptor_set_layout(*set_layout);
    let (given, result) = (gpu.buffer_with(&[6_u32])?, gpu.zeroed(1)?);
    let data = Data { factors: [7, 100], buffers: [whole(&given), whole(&result)] };
    let (device, layouts) = (gpu.raw(), [*set_layout]);
    // SAFETY: all objects are live, `data` is what the template describes, and `run` waits.
    unsafe {
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(*pool);
        let sets = device.allocate_descriptor_sets(&info.set_layouts(&layouts))?;
        let template = device.create_descriptor_update_template(&template, None)?;
        device.update_descriptor_set_with_template(sets[0], template, (&raw const data).cast());
        device.destroy_descriptor_update_template(template, None);
        gpu.run(|rec| {
            device.cmd_bind_pipeline(rec.raw(), COMPUTE, *pipeline);
            device.cmd_bind_descriptor_sets(rec.raw(), COMPUTE, *layout, 0, &sets, &[]);
            rec.dispatch([1; 3]);
        })?;
    }
    assert_eq!(result.read::<u32>(), [142]);
    Ok(())
}

#[test]
fn a_push_keeps_earlier_descriptors_and_leaves_earlier_dispatches_alone() -> Result<()> {
    let gpu = Gpu::with(&[khr::push_descriptor::NAME], Vec::new())?;
    let bindings = [binding(0, STORAGE, 1), binding(1, STORAGE, 1)];
    let set_layout = gpu.create_descriptor_set_layout(
        &vk::DescriptorSetLayoutCreateInfo::default()
            .flags(vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR)
            .bindings(&bindings),
    )?;
    let source = "layout(binding = 0) buffer In { uint given; };
        layout(binding = 1) buffer Out { uint result; };
        void main() { result += given; }";
    let (pipeline, layout) = pipeline(&gpu, source, *set_layout)?;
    let (given, results) = (gpu.buffer_with(&[5_u32])?, [gpu.zeroed(1)?, gpu.zeroed(1)?]);
    let functions = khr::push_descriptor::Device::new(gpu.instance().raw(), gpu.raw());
    gpu.run(|rec| {
        let push = |number, buffer| {
            let infos = [whole(buffer)];
            let write = vk::WriteDescriptorSet::default().dst_binding(number);
            let writes = [write.descriptor_type(STORAGE).buffer_info(&infos)];
            // SAFETY: the buffer is recording, and the objects outlive its execution.
            unsafe { functions.cmd_push_descriptor_set(rec.raw(), COMPUTE, *layout, 0, &writes) };
        };
        // SAFETY: as above.
        unsafe { gpu.raw().cmd_bind_pipeline(rec.raw(), COMPUTE, *pipeline) };
        push(0, &given);
        for result in &results {
            push(1, result);
            rec.dispatch([1; 3]);
        }
    })?;
    assert_eq!(results.map(|result| result.read::<u32>()[0]), [5, 5]);
    Ok(())
}

#[test]
fn a_secondary_buffer_runs_each_time_it_is_named() -> Result<()> {
    let gpu = Gpu::new()?;
    let buffer = gpu.buffer_with(&[1_u32, 0, 0])?;
    let pool = gpu.create_command_pool(&Default::default())?;
    let allocation = vk::CommandBufferAllocateInfo::default()
        .command_pool(*pool)
        .level(vk::CommandBufferLevel::SECONDARY)
        .command_buffer_count(1);
    let inheritance = vk::CommandBufferInheritanceInfo::default();
    let begin = vk::CommandBufferBeginInfo::default()
        .flags(vk::CommandBufferUsageFlags::SIMULTANEOUS_USE)
        .inheritance_info(&inheritance);
    let (device, shift) = (gpu.raw(), [vk::BufferCopy { src_offset: 0, dst_offset: 4, size: 4 }]);
    // SAFETY: all objects are live, and `run` waits before the pool frees the buffer.
    unsafe {
        let secondary = device.allocate_command_buffers(&allocation)?;
        device.begin_command_buffer(secondary[0], &begin)?;
        device.cmd_copy_buffer(secondary[0], buffer.raw(), buffer.raw(), &shift);
        device.end_command_buffer(secondary[0])?;
        gpu.run(|rec| {
            device.cmd_execute_commands(rec.raw(), &secondary);
            rec.barrier();
            rec.copy_buffer(&buffer, 4, &buffer, 8, 4);
            rec.fill_buffer(&buffer, 0, 4, 2);
            rec.barrier();
            device.cmd_execute_commands(rec.raw(), &secondary);
        })?;
    }
    assert_eq!(buffer.read::<u32>(), [2, 2, 1]);
    Ok(())
}

#[test]
fn private_data_goes_with_its_object_and_with_its_slot() -> Result<()> {
    let gpu = Gpu::new()?;
    let (device, kept) = (gpu.raw(), gpu.fence()?);
    // Repeating makes handles come round again.
    for round in 1..10 {
        let fresh = gpu.fence()?;
        // SAFETY: the slot and both fences are live children of the device.
        unsafe {
            let slot = device.create_private_data_slot(&Default::default(), None)?;
            for fence in [kept.raw(), fresh.raw()] {
                assert_eq!(device.get_private_data(fence, slot), 0);
                device.set_private_data(fence, slot, round)?;
                assert_eq!(device.get_private_data(fence, slot), round);
            }
            device.destroy_private_data_slot(slot, None);
        }
    }
    Ok(())
}

#[test]
fn only_formats_that_can_be_attachments_are_multisampled() -> Result<()> {
    let instance = bare_instance()?;
    let (raw, physical) = (instance.raw(), instance.physical());
    let attachment =
        vk::FormatFeatureFlags::COLOR_ATTACHMENT | vk::FormatFeatureFlags::DEPTH_STENCIL_ATTACHMENT;
    for format in (1..=vk::Format::ASTC_12X12_SRGB_BLOCK.as_raw()).map(vk::Format::from_raw) {
        // SAFETY: the physical device belongs to the live instance.
        let (features, limits) = unsafe {
            (
                raw.get_physical_device_format_properties(physical, format).optimal_tiling_features,
                raw.get_physical_device_image_format_properties(
                    physical,
                    format,
                    vk::ImageType::TYPE_2D,
                    vk::ImageTiling::OPTIMAL,
                    vk::ImageUsageFlags::TRANSFER_DST,
                    vk::ImageCreateFlags::empty(),
                ),
            )
        };
        let multisampled = limits.is_ok_and(|limits| limits.sample_counts.as_raw() > 1);
        assert!(!multisampled || features.intersects(attachment), "{format:?}");
    }
    Ok(())
}

#[test]
fn a_bad_setting_is_refused_by_name() -> Result<()> {
    lacuna_only!();
    select_driver();
    let output = Command::new("vulkaninfo").arg("--summary").env("LACUNA_TIER", "fast").output()?;
    let stderr = text(&output.stderr);
    assert!(!output.status.success() && stderr.contains("LACUNA_TIER=\"fast\""), "{stderr}");
    Ok(())
}

#[test]
fn a_multi_planar_format_has_sparse_blocks_for_storage_through_its_planes() -> Result<()> {
    lacuna_only!();
    let instance = bare_instance()?;
    // SAFETY: the physical device belongs to the live instance.
    let shapes = unsafe {
        instance.raw().get_physical_device_sparse_image_format_properties(
            instance.physical(),
            vk::Format::G8_B8R8_2PLANE_420_UNORM,
            vk::ImageType::TYPE_2D,
            vk::SampleCountFlags::TYPE_1,
            vk::ImageUsageFlags::STORAGE,
            vk::ImageTiling::OPTIMAL,
        )
    };
    let aspects: Vec<_> = shapes.iter().map(|shape| shape.aspect_mask).collect();
    assert_eq!(aspects, [vk::ImageAspectFlags::PLANE_0, vk::ImageAspectFlags::PLANE_1]);
    Ok(())
}

#[test]
fn only_formats_that_have_a_block_shape_offer_sparse_residency() -> Result<()> {
    lacuna_only!();
    let instance = bare_instance()?;
    let is_offered = |format| {
        let flags = vk::ImageCreateFlags::SPARSE_BINDING | vk::ImageCreateFlags::SPARSE_RESIDENCY;
        let (kind, tiling) = (vk::ImageType::TYPE_2D, vk::ImageTiling::OPTIMAL);
        let (raw, usage) = (instance.raw(), vk::ImageUsageFlags::TRANSFER_SRC);
        // SAFETY: the physical device is the instance's own.
        unsafe {
            raw.get_physical_device_image_format_properties(
                instance.physical(),
                format,
                kind,
                tiling,
                usage,
                flags,
            )
        }
        .is_ok()
    };
    assert!(is_offered(vk::Format::R32G32_UINT));
    assert!(!is_offered(vk::Format::R32G32B32_UINT));
    Ok(())
}
