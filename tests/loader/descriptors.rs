//! The ways to fill a descriptor set, and to index one.

use ash::{ext, khr};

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
fn each_invocation_indexes_a_partly_bound_array_that_is_filled_after_binding() -> Result<()> {
    use vk::DescriptorBindingFlags as Flags;
    const USED: [u32; 3] = [6, 0, 3];
    let gpu = Gpu::new()?;
    require!(gpu.instance().features().v12.descriptor_indexing == vk::TRUE);
    let bindings = [binding(0, STORAGE, 1), binding(1, STORAGE, 1000)];
    let loose =
        Flags::PARTIALLY_BOUND | Flags::UPDATE_AFTER_BIND | Flags::VARIABLE_DESCRIPTOR_COUNT;
    let flags = [Flags::empty(), loose];
    let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
    let set_layout = gpu.create_descriptor_set_layout(
        &vk::DescriptorSetLayoutCreateInfo::default()
            .flags(vk::DescriptorSetLayoutCreateFlags::UPDATE_AFTER_BIND_POOL)
            .bindings(&bindings)
            .push_next(&mut flags),
    )?;
    let source = "#extension GL_EXT_nonuniform_qualifier : require
        layout(local_size_x = 40) in;
        layout(binding = 0) buffer Slots { uint slots[]; };
        layout(binding = 1) buffer Tables { uint words[]; } tables[];
        void main() {
            uint lane = gl_LocalInvocationIndex;
            slots[lane] = tables[nonuniformEXT(slots[lane])].words[lane];
        }";
    let (pipeline, layout) = pipeline(&gpu, source, *set_layout)?;
    let sizes = [vk::DescriptorPoolSize { ty: STORAGE, descriptor_count: 8 }];
    let pool = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
    let pool =
        gpu.create_descriptor_pool(&pool.flags(vk::DescriptorPoolCreateFlags::UPDATE_AFTER_BIND))?;
    let (device, layouts) = (gpu.raw(), [*set_layout]);
    let mut count =
        vk::DescriptorSetVariableDescriptorCountAllocateInfo::default().descriptor_counts(&[7]);
    let info =
        vk::DescriptorSetAllocateInfo::default().descriptor_pool(*pool).set_layouts(&layouts);
    // SAFETY: the pool and the layout are live.
    let sets = unsafe { device.allocate_descriptor_sets(&info.push_next(&mut count)) }?;
    let point = |number, element, buffer: &Buffer| {
        let (infos, write) = ([whole(buffer)], vk::WriteDescriptorSet::default().dst_set(sets[0]));
        let write = write.dst_binding(number).dst_array_element(element).descriptor_type(STORAGE);
        // SAFETY: the set is live, and not in use by the device.
        unsafe { device.update_descriptor_sets(&[write.buffer_info(&infos)], &[]) };
    };

    let slots = gpu.buffer_with(&std::array::from_fn::<_, 40, _>(|lane| USED[lane % 3]))?;
    point(0, 0, &slots);
    let queue = gpu.universal_queue()?;
    let commands = queue.record(|rec| {
        // SAFETY: the buffer is recording, and the objects outlive its execution.
        unsafe {
            device.cmd_bind_pipeline(rec.raw(), COMPUTE, *pipeline);
            device.cmd_bind_descriptor_sets(rec.raw(), COMPUTE, *layout, 0, &sets, &[]);
        }
        rec.dispatch([1; 3]);
    })?;
    let tables = (words(120).chunks(40))
        .map(|table| Ok(gpu.buffer_with(table)?))
        .collect::<Result<Vec<_>>>()?;
    USED.iter().zip(&tables).for_each(|(&element, table)| point(1, element, table));
    queue.submit_and_wait(&commands)?;
    check(&slots.read::<u32>(), |lane| word(lane % 3 * 40 + lane));
    Ok(())
}

#[test]
fn a_null_descriptor_reads_zero_and_has_no_size() -> Result<()> {
    let mut feature = vk::PhysicalDeviceRobustness2FeaturesEXT::default().null_descriptor(true);
    let gpu = Gpu::with(&[ext::robustness2::NAME], vec![&mut feature])?;
    let null = vk::BufferView::null();
    let results = gpu.evaluate::<[u32; 2]>(
        "layout(binding = 0) uniform usamplerBuffer fetched;
        layout(binding = 1, r32ui) uniform uimageBuffer stored;
        uvec2 probe(int at) {
            imageStore(stored, at, uvec4(7));
            uint value = texelFetch(fetched, at).x | imageLoad(stored, at).x;
            return uvec2(value, textureSize(fetched) | imageSize(stored));
        }",
        &[Binding::UniformTexels(null), Binding::StorageTexels(null)],
        [20, 1],
        ("uvec2", "probe(p.x * 1000)"),
    )?;
    check(&results, |_| [0; 2]);
    Ok(())
}
