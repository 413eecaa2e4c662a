//! Host allocation callbacks: every object uses them, and survives the failure of each in turn.

use std::alloc::{self, Layout};
use std::cell::Cell;
use std::collections::HashMap;
use std::ffi::c_void;
use std::ops::Range;
use std::ptr;
use std::sync::Mutex;

use ash::prelude::VkResult;
use ash::vk::Handle;
use ash::{ext, khr};

use crate::support::*;

/// A host allocator that knows its live blocks, and can be told to run out.
#[derive(Default)]
struct Ledger {
    live: HashMap<usize, Layout>,
    requests: usize,
    /// The requests that fail, counted from zero.
    failing: Range<usize>,
}

fn callbacks(ledger: &Mutex<Ledger>) -> vk::AllocationCallbacks<'_> {
    vk::AllocationCallbacks::default()
        .user_data(ptr::from_ref(ledger).cast_mut().cast())
        .pfn_allocation(Some(allocate))
        .pfn_reallocation(Some(reallocate))
        .pfn_free(Some(free))
}

unsafe extern "system" fn allocate(
    ledger: *mut c_void,
    size: usize,
    alignment: usize,
    scope: vk::SystemAllocationScope,
) -> *mut c_void {
    // SAFETY: the same contract, with no block to start from.
    unsafe { reallocate(ledger, ptr::null_mut(), size, alignment, scope) }
}

unsafe extern "system" fn free(ledger: *mut c_void, block: *mut c_void) {
    // SAFETY: the same contract; a size of zero frees.
    unsafe { reallocate(ledger, block, 0, 1, vk::SystemAllocationScope::OBJECT) };
}

unsafe extern "system" fn reallocate(
    ledger: *mut c_void,
    old: *mut c_void,
    size: usize,
    alignment: usize,
    _scope: vk::SystemAllocationScope,
) -> *mut c_void {
    // SAFETY: `callbacks` made the pointer from a ledger that outlives every object made with it.
    let mut ledger = unsafe { &*ledger.cast::<Mutex<Ledger>>() }.lock().unwrap();
    let mut new = ptr::null_mut();
    if size > 0 {
        ledger.requests += 1;
        if ledger.failing.contains(&(ledger.requests - 1)) {
            return ptr::null_mut();
        }
        let layout = Layout::from_size_align(size, alignment).expect("a valid alignment");
        // SAFETY: the size is not zero.
        new = unsafe { alloc::alloc(layout) };
        ledger.live.insert(new.addr(), layout);
    }
    if !old.is_null() {
        let layout = ledger.live.remove(&old.addr()).expect("freed a block that is not live");
        if !new.is_null() {
            // SAFETY: both blocks are live, distinct and at least this large.
            unsafe { new.copy_from_nonoverlapping(old.cast(), size.min(layout.size())) };
        }
        // SAFETY: the ledger says that the block was allocated with this layout.
        unsafe { alloc::dealloc(old.cast(), layout) };
    }
    new.cast()
}

type Callbacks<'a> = Option<&'a vk::AllocationCallbacks<'a>>;

/// Runs `cycle`, which creates and destroys something. Each allocation fails in turn: first alone, and
/// then with all that follow it.
fn sweep(name: &str, cycle: impl Fn(Callbacks<'_>) -> VkResult<()>) {
    let run = |failing: Range<usize>| {
        let ledger = Mutex::new(Ledger { failing: failing.clone(), ..Ledger::default() });
        let result = cycle(Some(&callbacks(&ledger)));
        let ledger = ledger.into_inner().unwrap();
        assert!(ledger.live.is_empty(), "{name} leaked when {failing:?} failed");
        (result, ledger.requests)
    };
    let (result, requests) = run(0..0);
    assert!(result.is_ok() && requests > 0, "{name} gave {result:?} after {requests} allocations");
    let mut refusals = 0;
    for failing in (0..requests).flat_map(|first| [first..first + 1, first..usize::MAX]) {
        if let (Err(error), _) = run(failing.clone()) {
            assert_eq!(error, vk::Result::ERROR_OUT_OF_HOST_MEMORY, "{name}, {failing:?}");
            refusals += 1;
        }
    }
    assert!(refusals > 0, "{name} never failed");
}

/// Sweeps one pair of calls of `$functions`.
macro_rules! sweep {
    ($functions:expr, $create:ident, $destroy:ident, $info:expr) => {
        let (functions, info) = (&$functions, $info);
        // SAFETY: the info is valid, and the object is destroyed as it was created.
        sweep(stringify!($create), |callbacks| unsafe {
            functions.$create(&info, callbacks).map(|it| functions.$destroy(it, callbacks))
        });
    };
}

#[test]
fn memory_resources_and_views() -> Result<()> {
    let gpu = Gpu::new()?;
    let (device, desc) = (gpu.raw(), ImageDesc::d2(RGBA8, [256; 2]).sampled());
    let (buffer, image) = (gpu.buffer(64)?, gpu.image(desc)?);
    sweep!(device, allocate_memory, free_memory, gpu.host_memory_info(4096)?);
    sweep!(device, create_buffer, destroy_buffer, gpu.buffer_info(4096));
    sweep!(device, create_image, destroy_image, *desc.sparse().info());
    sweep!(device, create_image_view, destroy_image_view, image.view_info());
    let view = vk::BufferViewCreateInfo::default().buffer(buffer.raw()).format(R32UI).range(64);
    sweep!(device, create_buffer_view, destroy_buffer_view, view);
    sweep!(device, create_sampler, destroy_sampler, Default::default());
    let conversion = vk::SamplerYcbcrConversionCreateInfo::default()
        .format(vk::Format::G8_B8_R8_3PLANE_420_UNORM)
        .x_chroma_offset(vk::ChromaLocation::MIDPOINT)
        .y_chroma_offset(vk::ChromaLocation::MIDPOINT);
    sweep!(device, create_sampler_ycbcr_conversion, destroy_sampler_ycbcr_conversion, conversion);
    Ok(())
}

#[test]
fn synchronisation_queries_and_private_data() -> Result<()> {
    let gpu = Gpu::new()?;
    let device = gpu.raw();
    sweep!(device, create_fence, destroy_fence, Default::default());
    sweep!(device, create_semaphore, destroy_semaphore, Default::default());
    sweep!(device, create_event, destroy_event, Default::default());
    let queries = vk::QueryPoolCreateInfo::default().query_count(4);
    sweep!(device, create_query_pool, destroy_query_pool, queries);
    sweep!(device, create_private_data_slot, destroy_private_data_slot, Default::default());
    Ok(())
}

#[test]
fn render_passes_and_framebuffers() -> Result<()> {
    let gpu = Gpu::new()?;
    let (device, old, new) = (gpu.raw(), [Default::default()], [Default::default()]);
    let info = vk::RenderPassCreateInfo::default().subpasses(&old);
    sweep!(device, create_render_pass, destroy_render_pass, info);
    let pass = gpu.create_render_pass(&info)?;
    let info = vk::RenderPassCreateInfo2::default().subpasses(&new);
    sweep!(device, create_render_pass2, destroy_render_pass, info);
    let info = vk::FramebufferCreateInfo::default().render_pass(*pass).width(1).height(1).layers(1);
    sweep!(device, create_framebuffer, destroy_framebuffer, info);
    Ok(())
}

/// Lets `allocate` fill an array that holds garbage. If it fails, all the handles must be null.
fn all_or_none<H: Handle + Copy>(allocate: impl FnOnce(*mut H) -> vk::Result) -> VkResult<()> {
    let mut handles = [H::from_raw(0xdead); 3];
    let result = allocate(handles.as_mut_ptr()).result();
    assert_eq!(handles.map(Handle::is_null), [result.is_err(); 3]);
    result
}

#[test]
fn pools_and_what_is_allocated_from_them() -> Result<()> {
    let gpu = Gpu::new()?;
    let (device, functions) = (gpu.raw(), gpu.raw().fp_v1_0());
    // SAFETY: the array has three elements, and the pool takes its buffers with it.
    sweep("command buffers", |callbacks| unsafe {
        let pool = device.create_command_pool(&Default::default(), callbacks)?;
        let info =
            vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(3);
        let result =
            all_or_none(|out| (functions.allocate_command_buffers)(device.handle(), &info, out));
        device.destroy_command_pool(pool, callbacks);
        result
    });

    let ty = vk::DescriptorType::STORAGE_BUFFER;
    let bindings =
        [vk::DescriptorSetLayoutBinding::default().descriptor_type(ty).descriptor_count(1)];
    let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
    sweep!(device, create_descriptor_set_layout, destroy_descriptor_set_layout, info);
    let layout = gpu.create_descriptor_set_layout(&info)?;
    let entries =
        [vk::DescriptorUpdateTemplateEntry::default().descriptor_type(ty).descriptor_count(1)];
    let template = vk::DescriptorUpdateTemplateCreateInfo::default()
        .descriptor_update_entries(&entries)
        .descriptor_set_layout(*layout);
    sweep!(device, create_descriptor_update_template, destroy_descriptor_update_template, template);

    let (sizes, layouts) = ([vk::DescriptorPoolSize { ty, descriptor_count: 3 }], [*layout; 3]);
    let pool = vk::DescriptorPoolCreateInfo::default().max_sets(3).pool_sizes(&sizes);
    // SAFETY: as above.
    sweep("descriptor sets", |callbacks| unsafe {
        let pool = device.create_descriptor_pool(&pool, callbacks)?;
        let info =
            vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts);
        let allocate =
            || all_or_none(|out| (functions.allocate_descriptor_sets)(device.handle(), &info, out));
        // A call that fails must leave the pool its room, so the second cannot fail for want of that.
        let result = allocate().or_else(|first| allocate().and(Err(first)));
        device.destroy_descriptor_pool(pool, callbacks);
        result
    });
    Ok(())
}

#[test]
fn several_pipelines_in_one_call() -> Result<()> {
    use vk::ShaderStageFlags as Stage;
    let gpu = Gpu::new()?;
    let device = gpu.raw();
    let spirv = [glsl::compute("void main() {}"), glsl::vertex(glsl::FULLSCREEN)];
    let [compute, vertex] =
        spirv.each_ref().map(|it| vk::ShaderModuleCreateInfo::default().code(it));
    sweep!(device, create_shader_module, destroy_shader_module, compute);
    sweep!(device, create_pipeline_layout, destroy_pipeline_layout, Default::default());
    let (compute, vertex) =
        (gpu.create_shader_module(&compute)?, gpu.create_shader_module(&vertex)?);
    let layout = gpu.create_pipeline_layout(&Default::default())?;

    let stage = vk::PipelineShaderStageCreateInfo::default().name(c"main");
    let compute = vk::ComputePipelineCreateInfo::default()
        .stage(stage.stage(Stage::COMPUTE).module(*compute))
        .layout(*layout);
    let (stages, input) = ([stage.stage(Stage::VERTEX).module(*vertex)], Default::default());
    let (assembly, raster) = (colored().assembly, colored().raster.rasterizer_discard_enable(true));
    let graphics = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .rasterization_state(&raster)
        .layout(*layout);

    let early = vk::PipelineCreateFlags::EARLY_RETURN_ON_FAILURE;
    for (is_compute, flags) in
        [true, false].into_iter().flat_map(|it| [(it, early), (it, Default::default())])
    {
        let most_made = Cell::new(0);
        // SAFETY: the infos are valid, and each object is destroyed as it was created.
        sweep("pipelines", |callbacks| unsafe {
            let cache = device.create_pipeline_cache(&Default::default(), callbacks)?;
            let created = match is_compute {
                true => {
                    device.create_compute_pipelines(cache, &[compute.flags(flags); 3], callbacks)
                }
                false => {
                    device.create_graphics_pipelines(cache, &[graphics.flags(flags); 3], callbacks)
                }
            };
            let (pipelines, result) = match created {
                Ok(all) => (all, Ok(())),
                Err((some, error)) => (some, Err(error)),
            };
            let first_null = pipelines.iter().position(|pipeline| pipeline.is_null());
            assert_eq!(first_null.is_some(), result.is_err());
            let later = pipelines[first_null.unwrap_or(3)..].iter().filter(|it| !it.is_null());
            most_made.set(most_made.get().max(later.count()));
            let saved = device.get_pipeline_cache_data(cache);
            pipelines.into_iter().for_each(|pipeline| device.destroy_pipeline(pipeline, callbacks));
            device.destroy_pipeline_cache(cache, callbacks);
            saved.and(result)
        });
        assert_eq!(most_made.get(), if flags == early { 0 } else { 2 }, "made after a failure");
    }
    Ok(())
}

#[test]
fn surfaces_swapchains_and_messengers() -> Result<()> {
    lacuna_only!();
    let extensions = [khr::surface::NAME, ext::headless_surface::NAME, ext::debug_utils::NAME];
    let options = DeviceOptions { extensions: &[khr::swapchain::NAME], chain: Vec::new() };
    let gpu = Gpu::build(false, &extensions, |instance| Ok(Device::new(instance, options)?))?;
    let (entry, instance) = (gpu.instance().entry(), gpu.instance().raw());
    let (headless, surfaces) = (
        ext::headless_surface::Instance::new(entry, instance),
        khr::surface::Instance::new(entry, instance),
    );
    let swapchains = khr::swapchain::Device::new(instance, gpu.raw());
    let info = vk::SwapchainCreateInfoKHR::default()
        .min_image_count(3)
        .image_format(RGBA8)
        .image_extent(vk::Extent2D { width: 64, height: 64 })
        .image_array_layers(1)
        .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
        .pre_transform(vk::SurfaceTransformFlagsKHR::IDENTITY)
        .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE);
    // SAFETY: the info is valid, and each object is destroyed as it was created.
    sweep("swapchain", |callbacks| unsafe {
        let surface = headless.create_headless_surface(&Default::default(), callbacks)?;
        let swapchain = swapchains.create_swapchain(&info.surface(surface), callbacks);
        let result = swapchain.map(|swapchain| swapchains.destroy_swapchain(swapchain, callbacks));
        surfaces.destroy_surface(surface, callbacks);
        result
    });
    assert_eq!(gpu.instance().memory_budget().heap_usage, [0; vk::MAX_MEMORY_HEAPS]);

    unsafe extern "system" fn ignore(
        _: vk::DebugUtilsMessageSeverityFlagsEXT,
        _: vk::DebugUtilsMessageTypeFlagsEXT,
        _: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
        _: *mut c_void,
    ) -> vk::Bool32 {
        vk::FALSE
    }
    let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
        .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
        .message_type(vk::DebugUtilsMessageTypeFlagsEXT::GENERAL)
        .pfn_user_callback(Some(ignore));
    let utils = ext::debug_utils::Instance::new(entry, instance);
    sweep!(utils, create_debug_utils_messenger, destroy_debug_utils_messenger, info);
    Ok(())
}

#[test]
fn instances_and_devices() -> Result<()> {
    let instance = bare_instance()?;
    // SAFETY: the instance is destroyed as it was created.
    sweep("instance", |callbacks| unsafe {
        let created = instance.entry().create_instance(&Default::default(), callbacks);
        created.map(|instance| instance.destroy_instance(callbacks))
    });
    let queues: Vec<_> = (0..instance.queue_families().len() as u32)
        .map(|it| {
            vk::DeviceQueueCreateInfo::default().queue_family_index(it).queue_priorities(&[1.0])
        })
        .collect();
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
    // SAFETY: the info is valid, and the device is destroyed as it was created.
    sweep("device", |callbacks| unsafe {
        let created = instance.raw().create_device(instance.physical(), &info, callbacks);
        created.map(|device| device.destroy_device(callbacks))
    });
    Ok(())
}

#[test]
fn an_object_without_callbacks_uses_its_devices() -> Result<()> {
    let instance = bare_instance()?;
    let ledger = Mutex::default();
    let callbacks = callbacks(&ledger);
    let live = || ledger.lock().unwrap().live.len();
    let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
    let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
    // SAFETY: the instance is live, and the ledger outlives the device.
    let device =
        unsafe { instance.raw().create_device(instance.physical(), &info, Some(&callbacks)) }?;
    let before = live();
    // SAFETY: the device is live.
    let buffer = unsafe { device.create_buffer(&transfer_buffer_info(64), None) }?;
    assert!(live() > before);
    // SAFETY: the buffer is the device's only child, and each is destroyed as it was created.
    unsafe {
        device.destroy_buffer(buffer, None);
        device.destroy_device(Some(&callbacks));
    }
    assert_eq!(live(), 0);
    Ok(())
}
