// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use std::ffi::{c_char, c_void};

use ash::vk;

use crate::abi::{Allocator, Enumeration, Handle, New, destroy, pointer};
use crate::{api, guard};

pub unsafe extern "system" fn acquire_next_image2_khr(
    device: vk::Device,
    p_acquire_info: *const vk::AcquireNextImageInfoKHR<'_>,
    p_image_index: *mut u32,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkAcquireNextImage2KHR`.
    unsafe {
        guard::result("vkAcquireNextImage2KHR", || {
            api::acquire_next_image2_khr(
                &Handle::new(device),
                pointer::required(p_acquire_info, "pAcquireInfo"),
                pointer::out(p_image_index, "pImageIndex"),
            )
        })
    }
}

pub unsafe extern "system" fn acquire_next_image_khr(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    timeout: u64,
    semaphore: vk::Semaphore,
    fence: vk::Fence,
    p_image_index: *mut u32,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkAcquireNextImageKHR`.
    unsafe {
        guard::result("vkAcquireNextImageKHR", || {
            api::acquire_next_image_khr(
                &Handle::new(device),
                &Handle::new(swapchain),
                timeout,
                &Handle::new(semaphore),
                &Handle::new(fence),
                pointer::out(p_image_index, "pImageIndex"),
            )
        })
    }
}

pub unsafe extern "system" fn allocate_command_buffers(
    device: vk::Device,
    p_allocate_info: *const vk::CommandBufferAllocateInfo<'_>,
    p_command_buffers: *mut vk::CommandBuffer,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkAllocateCommandBuffers`.
    unsafe {
        guard::result("vkAllocateCommandBuffers", || {
            api::allocate_command_buffers(
                &Handle::new(device),
                pointer::required(p_allocate_info, "pAllocateInfo"),
                pointer::required_out_slice(
                    p_command_buffers,
                    (*p_allocate_info).command_buffer_count,
                    "pCommandBuffers",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn allocate_descriptor_sets(
    device: vk::Device,
    p_allocate_info: *const vk::DescriptorSetAllocateInfo<'_>,
    p_descriptor_sets: *mut vk::DescriptorSet,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkAllocateDescriptorSets`.
    unsafe {
        guard::result("vkAllocateDescriptorSets", || {
            api::allocate_descriptor_sets(
                &Handle::new(device),
                pointer::required(p_allocate_info, "pAllocateInfo"),
                pointer::required_out_slice(
                    p_descriptor_sets,
                    (*p_allocate_info).descriptor_set_count,
                    "pDescriptorSets",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn allocate_memory(
    device: vk::Device,
    p_allocate_info: *const vk::MemoryAllocateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_memory: *mut vk::DeviceMemory,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkAllocateMemory`.
    unsafe {
        guard::result("vkAllocateMemory", || {
            api::allocate_memory(
                &Handle::new(device),
                pointer::required(p_allocate_info, "pAllocateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_memory, "pMemory"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn begin_command_buffer(
    command_buffer: vk::CommandBuffer,
    p_begin_info: *const vk::CommandBufferBeginInfo<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkBeginCommandBuffer`.
    unsafe {
        guard::result("vkBeginCommandBuffer", || {
            api::begin_command_buffer(
                &Handle::new(command_buffer),
                pointer::required(p_begin_info, "pBeginInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn bind_buffer_memory(
    device: vk::Device,
    buffer: vk::Buffer,
    memory: vk::DeviceMemory,
    memory_offset: vk::DeviceSize,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkBindBufferMemory`.
    unsafe {
        guard::result("vkBindBufferMemory", || {
            api::bind_buffer_memory(
                &Handle::new(device),
                &Handle::new(buffer),
                &Handle::new(memory),
                memory_offset,
            )
        })
    }
}

pub unsafe extern "system" fn bind_buffer_memory2(
    device: vk::Device,
    bind_info_count: u32,
    p_bind_infos: *const vk::BindBufferMemoryInfo<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkBindBufferMemory2`.
    unsafe {
        guard::result("vkBindBufferMemory2", || {
            api::bind_buffer_memory2(
                &Handle::new(device),
                pointer::required_slice(p_bind_infos, bind_info_count, "pBindInfos"),
            )
        })
    }
}

pub unsafe extern "system" fn bind_image_memory(
    device: vk::Device,
    image: vk::Image,
    memory: vk::DeviceMemory,
    memory_offset: vk::DeviceSize,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkBindImageMemory`.
    unsafe {
        guard::result("vkBindImageMemory", || {
            api::bind_image_memory(
                &Handle::new(device),
                &Handle::new(image),
                &Handle::new(memory),
                memory_offset,
            )
        })
    }
}

pub unsafe extern "system" fn bind_image_memory2(
    device: vk::Device,
    bind_info_count: u32,
    p_bind_infos: *const vk::BindImageMemoryInfo<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkBindImageMemory2`.
    unsafe {
        guard::result("vkBindImageMemory2", || {
            api::bind_image_memory2(
                &Handle::new(device),
                pointer::required_slice(p_bind_infos, bind_info_count, "pBindInfos"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_begin_conditional_rendering_ext(
    command_buffer: vk::CommandBuffer,
    p_conditional_rendering_begin: *const vk::ConditionalRenderingBeginInfoEXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginConditionalRenderingEXT`.
    unsafe {
        guard::record(
            "vkCmdBeginConditionalRenderingEXT",
            &Handle::new(command_buffer),
            |recorder| {
                api::cmd_begin_conditional_rendering_ext(
                    recorder,
                    pointer::required(p_conditional_rendering_begin, "pConditionalRenderingBegin"),
                )
            },
        )
    }
}

pub unsafe extern "system" fn cmd_begin_debug_utils_label_ext(
    command_buffer: vk::CommandBuffer,
    p_label_info: *const vk::DebugUtilsLabelEXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginDebugUtilsLabelEXT`.
    unsafe {
        guard::record("vkCmdBeginDebugUtilsLabelEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_debug_utils_label_ext(
                recorder,
                pointer::required(p_label_info, "pLabelInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_begin_query(
    command_buffer: vk::CommandBuffer,
    query_pool: vk::QueryPool,
    query: u32,
    flags: vk::QueryControlFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginQuery`.
    unsafe {
        guard::record("vkCmdBeginQuery", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_query(recorder, &Handle::new(query_pool), query, flags)
        })
    }
}

pub unsafe extern "system" fn cmd_begin_query_indexed_ext(
    command_buffer: vk::CommandBuffer,
    query_pool: vk::QueryPool,
    query: u32,
    flags: vk::QueryControlFlags,
    index: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginQueryIndexedEXT`.
    unsafe {
        guard::record("vkCmdBeginQueryIndexedEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_query_indexed_ext(
                recorder,
                &Handle::new(query_pool),
                query,
                flags,
                index,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_begin_render_pass(
    command_buffer: vk::CommandBuffer,
    p_render_pass_begin: *const vk::RenderPassBeginInfo<'_>,
    contents: vk::SubpassContents,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginRenderPass`.
    unsafe {
        guard::record("vkCmdBeginRenderPass", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_render_pass(
                recorder,
                pointer::required(p_render_pass_begin, "pRenderPassBegin"),
                contents,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_begin_render_pass2(
    command_buffer: vk::CommandBuffer,
    p_render_pass_begin: *const vk::RenderPassBeginInfo<'_>,
    p_subpass_begin_info: *const vk::SubpassBeginInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginRenderPass2`.
    unsafe {
        guard::record("vkCmdBeginRenderPass2", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_render_pass2(
                recorder,
                pointer::required(p_render_pass_begin, "pRenderPassBegin"),
                pointer::required(p_subpass_begin_info, "pSubpassBeginInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_begin_rendering(
    command_buffer: vk::CommandBuffer,
    p_rendering_info: *const vk::RenderingInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginRendering`.
    unsafe {
        guard::record("vkCmdBeginRendering", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_rendering(
                recorder,
                pointer::required(p_rendering_info, "pRenderingInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_begin_transform_feedback_ext(
    command_buffer: vk::CommandBuffer,
    first_counter_buffer: u32,
    counter_buffer_count: u32,
    p_counter_buffers: *const vk::Buffer,
    p_counter_buffer_offsets: *const vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBeginTransformFeedbackEXT`.
    unsafe {
        guard::record("vkCmdBeginTransformFeedbackEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_begin_transform_feedback_ext(
                recorder,
                first_counter_buffer,
                pointer::slice(p_counter_buffers, counter_buffer_count),
                pointer::slice(p_counter_buffer_offsets, counter_buffer_count),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_bind_descriptor_sets(
    command_buffer: vk::CommandBuffer,
    pipeline_bind_point: vk::PipelineBindPoint,
    layout: vk::PipelineLayout,
    first_set: u32,
    descriptor_set_count: u32,
    p_descriptor_sets: *const vk::DescriptorSet,
    dynamic_offset_count: u32,
    p_dynamic_offsets: *const u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindDescriptorSets`.
    unsafe {
        guard::record("vkCmdBindDescriptorSets", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_descriptor_sets(
                recorder,
                pipeline_bind_point,
                &Handle::new(layout),
                first_set,
                pointer::required_slice(p_descriptor_sets, descriptor_set_count, "pDescriptorSets"),
                pointer::required_slice(p_dynamic_offsets, dynamic_offset_count, "pDynamicOffsets"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_bind_descriptor_sets2(
    command_buffer: vk::CommandBuffer,
    p_bind_descriptor_sets_info: *const vk::BindDescriptorSetsInfoKHR<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindDescriptorSets2`.
    unsafe {
        guard::record("vkCmdBindDescriptorSets2", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_descriptor_sets2(
                recorder,
                pointer::required(p_bind_descriptor_sets_info, "pBindDescriptorSetsInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_bind_index_buffer(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    index_type: vk::IndexType,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindIndexBuffer`.
    unsafe {
        guard::record("vkCmdBindIndexBuffer", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_index_buffer(recorder, &Handle::new(buffer), offset, index_type)
        })
    }
}

pub unsafe extern "system" fn cmd_bind_index_buffer2(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
    index_type: vk::IndexType,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindIndexBuffer2`.
    unsafe {
        guard::record("vkCmdBindIndexBuffer2", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_index_buffer2(recorder, &Handle::new(buffer), offset, size, index_type)
        })
    }
}

pub unsafe extern "system" fn cmd_bind_pipeline(
    command_buffer: vk::CommandBuffer,
    pipeline_bind_point: vk::PipelineBindPoint,
    pipeline: vk::Pipeline,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindPipeline`.
    unsafe {
        guard::record("vkCmdBindPipeline", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_pipeline(recorder, pipeline_bind_point, &Handle::new(pipeline))
        })
    }
}

pub unsafe extern "system" fn cmd_bind_shaders_ext(
    command_buffer: vk::CommandBuffer,
    stage_count: u32,
    p_stages: *const vk::ShaderStageFlags,
    p_shaders: *const vk::ShaderEXT,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindShadersEXT`.
    unsafe {
        guard::record("vkCmdBindShadersEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_shaders_ext(
                recorder,
                pointer::required_slice(p_stages, stage_count, "pStages"),
                pointer::slice(p_shaders, stage_count),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_bind_transform_feedback_buffers_ext(
    command_buffer: vk::CommandBuffer,
    first_binding: u32,
    binding_count: u32,
    p_buffers: *const vk::Buffer,
    p_offsets: *const vk::DeviceSize,
    p_sizes: *const vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindTransformFeedbackBuffersEXT`.
    unsafe {
        guard::record(
            "vkCmdBindTransformFeedbackBuffersEXT",
            &Handle::new(command_buffer),
            |recorder| {
                api::cmd_bind_transform_feedback_buffers_ext(
                    recorder,
                    first_binding,
                    pointer::required_slice(p_buffers, binding_count, "pBuffers"),
                    pointer::required_slice(p_offsets, binding_count, "pOffsets"),
                    pointer::slice(p_sizes, binding_count),
                )
            },
        )
    }
}

pub unsafe extern "system" fn cmd_bind_vertex_buffers(
    command_buffer: vk::CommandBuffer,
    first_binding: u32,
    binding_count: u32,
    p_buffers: *const vk::Buffer,
    p_offsets: *const vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindVertexBuffers`.
    unsafe {
        guard::record("vkCmdBindVertexBuffers", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_vertex_buffers(
                recorder,
                first_binding,
                pointer::required_slice(p_buffers, binding_count, "pBuffers"),
                pointer::required_slice(p_offsets, binding_count, "pOffsets"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_bind_vertex_buffers2(
    command_buffer: vk::CommandBuffer,
    first_binding: u32,
    binding_count: u32,
    p_buffers: *const vk::Buffer,
    p_offsets: *const vk::DeviceSize,
    p_sizes: *const vk::DeviceSize,
    p_strides: *const vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBindVertexBuffers2`.
    unsafe {
        guard::record("vkCmdBindVertexBuffers2", &Handle::new(command_buffer), |recorder| {
            api::cmd_bind_vertex_buffers2(
                recorder,
                first_binding,
                pointer::required_slice(p_buffers, binding_count, "pBuffers"),
                pointer::required_slice(p_offsets, binding_count, "pOffsets"),
                pointer::slice(p_sizes, binding_count),
                pointer::slice(p_strides, binding_count),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_blit_image(
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    p_regions: *const vk::ImageBlit,
    filter: vk::Filter,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBlitImage`.
    unsafe {
        guard::record("vkCmdBlitImage", &Handle::new(command_buffer), |recorder| {
            api::cmd_blit_image(
                recorder,
                &Handle::new(src_image),
                src_image_layout,
                &Handle::new(dst_image),
                dst_image_layout,
                pointer::required_slice(p_regions, region_count, "pRegions"),
                filter,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_blit_image2(
    command_buffer: vk::CommandBuffer,
    p_blit_image_info: *const vk::BlitImageInfo2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdBlitImage2`.
    unsafe {
        guard::record("vkCmdBlitImage2", &Handle::new(command_buffer), |recorder| {
            api::cmd_blit_image2(recorder, pointer::required(p_blit_image_info, "pBlitImageInfo"))
        })
    }
}

pub unsafe extern "system" fn cmd_clear_attachments(
    command_buffer: vk::CommandBuffer,
    attachment_count: u32,
    p_attachments: *const vk::ClearAttachment,
    rect_count: u32,
    p_rects: *const vk::ClearRect,
) {
    // SAFETY: the application follows the valid usage of `vkCmdClearAttachments`.
    unsafe {
        guard::record("vkCmdClearAttachments", &Handle::new(command_buffer), |recorder| {
            api::cmd_clear_attachments(
                recorder,
                pointer::required_slice(p_attachments, attachment_count, "pAttachments"),
                pointer::required_slice(p_rects, rect_count, "pRects"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_clear_color_image(
    command_buffer: vk::CommandBuffer,
    image: vk::Image,
    image_layout: vk::ImageLayout,
    p_color: *const vk::ClearColorValue,
    range_count: u32,
    p_ranges: *const vk::ImageSubresourceRange,
) {
    // SAFETY: the application follows the valid usage of `vkCmdClearColorImage`.
    unsafe {
        guard::record("vkCmdClearColorImage", &Handle::new(command_buffer), |recorder| {
            api::cmd_clear_color_image(
                recorder,
                &Handle::new(image),
                image_layout,
                pointer::required(p_color, "pColor"),
                pointer::required_slice(p_ranges, range_count, "pRanges"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_clear_depth_stencil_image(
    command_buffer: vk::CommandBuffer,
    image: vk::Image,
    image_layout: vk::ImageLayout,
    p_depth_stencil: *const vk::ClearDepthStencilValue,
    range_count: u32,
    p_ranges: *const vk::ImageSubresourceRange,
) {
    // SAFETY: the application follows the valid usage of `vkCmdClearDepthStencilImage`.
    unsafe {
        guard::record("vkCmdClearDepthStencilImage", &Handle::new(command_buffer), |recorder| {
            api::cmd_clear_depth_stencil_image(
                recorder,
                &Handle::new(image),
                image_layout,
                pointer::required(p_depth_stencil, "pDepthStencil"),
                pointer::required_slice(p_ranges, range_count, "pRanges"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_buffer(
    command_buffer: vk::CommandBuffer,
    src_buffer: vk::Buffer,
    dst_buffer: vk::Buffer,
    region_count: u32,
    p_regions: *const vk::BufferCopy,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyBuffer`.
    unsafe {
        guard::record("vkCmdCopyBuffer", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_buffer(
                recorder,
                &Handle::new(src_buffer),
                &Handle::new(dst_buffer),
                pointer::required_slice(p_regions, region_count, "pRegions"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_buffer2(
    command_buffer: vk::CommandBuffer,
    p_copy_buffer_info: *const vk::CopyBufferInfo2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyBuffer2`.
    unsafe {
        guard::record("vkCmdCopyBuffer2", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_buffer2(
                recorder,
                pointer::required(p_copy_buffer_info, "pCopyBufferInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_buffer_to_image(
    command_buffer: vk::CommandBuffer,
    src_buffer: vk::Buffer,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    p_regions: *const vk::BufferImageCopy,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyBufferToImage`.
    unsafe {
        guard::record("vkCmdCopyBufferToImage", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_buffer_to_image(
                recorder,
                &Handle::new(src_buffer),
                &Handle::new(dst_image),
                dst_image_layout,
                pointer::required_slice(p_regions, region_count, "pRegions"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_buffer_to_image2(
    command_buffer: vk::CommandBuffer,
    p_copy_buffer_to_image_info: *const vk::CopyBufferToImageInfo2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyBufferToImage2`.
    unsafe {
        guard::record("vkCmdCopyBufferToImage2", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_buffer_to_image2(
                recorder,
                pointer::required(p_copy_buffer_to_image_info, "pCopyBufferToImageInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_image(
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    p_regions: *const vk::ImageCopy,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyImage`.
    unsafe {
        guard::record("vkCmdCopyImage", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_image(
                recorder,
                &Handle::new(src_image),
                src_image_layout,
                &Handle::new(dst_image),
                dst_image_layout,
                pointer::required_slice(p_regions, region_count, "pRegions"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_image2(
    command_buffer: vk::CommandBuffer,
    p_copy_image_info: *const vk::CopyImageInfo2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyImage2`.
    unsafe {
        guard::record("vkCmdCopyImage2", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_image2(recorder, pointer::required(p_copy_image_info, "pCopyImageInfo"))
        })
    }
}

pub unsafe extern "system" fn cmd_copy_image_to_buffer(
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_buffer: vk::Buffer,
    region_count: u32,
    p_regions: *const vk::BufferImageCopy,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyImageToBuffer`.
    unsafe {
        guard::record("vkCmdCopyImageToBuffer", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_image_to_buffer(
                recorder,
                &Handle::new(src_image),
                src_image_layout,
                &Handle::new(dst_buffer),
                pointer::required_slice(p_regions, region_count, "pRegions"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_image_to_buffer2(
    command_buffer: vk::CommandBuffer,
    p_copy_image_to_buffer_info: *const vk::CopyImageToBufferInfo2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyImageToBuffer2`.
    unsafe {
        guard::record("vkCmdCopyImageToBuffer2", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_image_to_buffer2(
                recorder,
                pointer::required(p_copy_image_to_buffer_info, "pCopyImageToBufferInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_copy_query_pool_results(
    command_buffer: vk::CommandBuffer,
    query_pool: vk::QueryPool,
    first_query: u32,
    query_count: u32,
    dst_buffer: vk::Buffer,
    dst_offset: vk::DeviceSize,
    stride: vk::DeviceSize,
    flags: vk::QueryResultFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdCopyQueryPoolResults`.
    unsafe {
        guard::record("vkCmdCopyQueryPoolResults", &Handle::new(command_buffer), |recorder| {
            api::cmd_copy_query_pool_results(
                recorder,
                &Handle::new(query_pool),
                first_query,
                query_count,
                &Handle::new(dst_buffer),
                dst_offset,
                stride,
                flags,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_dispatch(
    command_buffer: vk::CommandBuffer,
    group_count_x: u32,
    group_count_y: u32,
    group_count_z: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDispatch`.
    unsafe {
        guard::record("vkCmdDispatch", &Handle::new(command_buffer), |recorder| {
            api::cmd_dispatch(recorder, group_count_x, group_count_y, group_count_z)
        })
    }
}

pub unsafe extern "system" fn cmd_dispatch_base(
    command_buffer: vk::CommandBuffer,
    base_group_x: u32,
    base_group_y: u32,
    base_group_z: u32,
    group_count_x: u32,
    group_count_y: u32,
    group_count_z: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDispatchBase`.
    unsafe {
        guard::record("vkCmdDispatchBase", &Handle::new(command_buffer), |recorder| {
            api::cmd_dispatch_base(
                recorder,
                base_group_x,
                base_group_y,
                base_group_z,
                group_count_x,
                group_count_y,
                group_count_z,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_dispatch_indirect(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDispatchIndirect`.
    unsafe {
        guard::record("vkCmdDispatchIndirect", &Handle::new(command_buffer), |recorder| {
            api::cmd_dispatch_indirect(recorder, &Handle::new(buffer), offset)
        })
    }
}

pub unsafe extern "system" fn cmd_draw(
    command_buffer: vk::CommandBuffer,
    vertex_count: u32,
    instance_count: u32,
    first_vertex: u32,
    first_instance: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDraw`.
    unsafe {
        guard::record("vkCmdDraw", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw(recorder, vertex_count, instance_count, first_vertex, first_instance)
        })
    }
}

pub unsafe extern "system" fn cmd_draw_indexed(
    command_buffer: vk::CommandBuffer,
    index_count: u32,
    instance_count: u32,
    first_index: u32,
    vertex_offset: i32,
    first_instance: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDrawIndexed`.
    unsafe {
        guard::record("vkCmdDrawIndexed", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw_indexed(
                recorder,
                index_count,
                instance_count,
                first_index,
                vertex_offset,
                first_instance,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_draw_indexed_indirect(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    draw_count: u32,
    stride: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDrawIndexedIndirect`.
    unsafe {
        guard::record("vkCmdDrawIndexedIndirect", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw_indexed_indirect(
                recorder,
                &Handle::new(buffer),
                offset,
                draw_count,
                stride,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_draw_indexed_indirect_count(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    count_buffer: vk::Buffer,
    count_buffer_offset: vk::DeviceSize,
    max_draw_count: u32,
    stride: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDrawIndexedIndirectCount`.
    unsafe {
        guard::record("vkCmdDrawIndexedIndirectCount", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw_indexed_indirect_count(
                recorder,
                &Handle::new(buffer),
                offset,
                &Handle::new(count_buffer),
                count_buffer_offset,
                max_draw_count,
                stride,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_draw_indirect(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    draw_count: u32,
    stride: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDrawIndirect`.
    unsafe {
        guard::record("vkCmdDrawIndirect", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw_indirect(recorder, &Handle::new(buffer), offset, draw_count, stride)
        })
    }
}

pub unsafe extern "system" fn cmd_draw_indirect_byte_count_ext(
    command_buffer: vk::CommandBuffer,
    instance_count: u32,
    first_instance: u32,
    counter_buffer: vk::Buffer,
    counter_buffer_offset: vk::DeviceSize,
    counter_offset: u32,
    vertex_stride: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDrawIndirectByteCountEXT`.
    unsafe {
        guard::record("vkCmdDrawIndirectByteCountEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw_indirect_byte_count_ext(
                recorder,
                instance_count,
                first_instance,
                &Handle::new(counter_buffer),
                counter_buffer_offset,
                counter_offset,
                vertex_stride,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_draw_indirect_count(
    command_buffer: vk::CommandBuffer,
    buffer: vk::Buffer,
    offset: vk::DeviceSize,
    count_buffer: vk::Buffer,
    count_buffer_offset: vk::DeviceSize,
    max_draw_count: u32,
    stride: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdDrawIndirectCount`.
    unsafe {
        guard::record("vkCmdDrawIndirectCount", &Handle::new(command_buffer), |recorder| {
            api::cmd_draw_indirect_count(
                recorder,
                &Handle::new(buffer),
                offset,
                &Handle::new(count_buffer),
                count_buffer_offset,
                max_draw_count,
                stride,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_end_conditional_rendering_ext(command_buffer: vk::CommandBuffer) {
    // SAFETY: the application follows the valid usage of `vkCmdEndConditionalRenderingEXT`.
    unsafe {
        guard::record("vkCmdEndConditionalRenderingEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_conditional_rendering_ext(recorder)
        })
    }
}

pub unsafe extern "system" fn cmd_end_debug_utils_label_ext(command_buffer: vk::CommandBuffer) {
    // SAFETY: the application follows the valid usage of `vkCmdEndDebugUtilsLabelEXT`.
    unsafe {
        guard::record("vkCmdEndDebugUtilsLabelEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_debug_utils_label_ext(recorder)
        })
    }
}

pub unsafe extern "system" fn cmd_end_query(
    command_buffer: vk::CommandBuffer,
    query_pool: vk::QueryPool,
    query: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdEndQuery`.
    unsafe {
        guard::record("vkCmdEndQuery", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_query(recorder, &Handle::new(query_pool), query)
        })
    }
}

pub unsafe extern "system" fn cmd_end_query_indexed_ext(
    command_buffer: vk::CommandBuffer,
    query_pool: vk::QueryPool,
    query: u32,
    index: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdEndQueryIndexedEXT`.
    unsafe {
        guard::record("vkCmdEndQueryIndexedEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_query_indexed_ext(recorder, &Handle::new(query_pool), query, index)
        })
    }
}

pub unsafe extern "system" fn cmd_end_render_pass(command_buffer: vk::CommandBuffer) {
    // SAFETY: the application follows the valid usage of `vkCmdEndRenderPass`.
    unsafe {
        guard::record("vkCmdEndRenderPass", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_render_pass(recorder)
        })
    }
}

pub unsafe extern "system" fn cmd_end_render_pass2(
    command_buffer: vk::CommandBuffer,
    p_subpass_end_info: *const vk::SubpassEndInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdEndRenderPass2`.
    unsafe {
        guard::record("vkCmdEndRenderPass2", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_render_pass2(
                recorder,
                pointer::required(p_subpass_end_info, "pSubpassEndInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_end_rendering(command_buffer: vk::CommandBuffer) {
    // SAFETY: the application follows the valid usage of `vkCmdEndRendering`.
    unsafe {
        guard::record("vkCmdEndRendering", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_rendering(recorder)
        })
    }
}

pub unsafe extern "system" fn cmd_end_transform_feedback_ext(
    command_buffer: vk::CommandBuffer,
    first_counter_buffer: u32,
    counter_buffer_count: u32,
    p_counter_buffers: *const vk::Buffer,
    p_counter_buffer_offsets: *const vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkCmdEndTransformFeedbackEXT`.
    unsafe {
        guard::record("vkCmdEndTransformFeedbackEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_end_transform_feedback_ext(
                recorder,
                first_counter_buffer,
                pointer::slice(p_counter_buffers, counter_buffer_count),
                pointer::slice(p_counter_buffer_offsets, counter_buffer_count),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_execute_commands(
    command_buffer: vk::CommandBuffer,
    command_buffer_count: u32,
    p_command_buffers: *const vk::CommandBuffer,
) {
    // SAFETY: the application follows the valid usage of `vkCmdExecuteCommands`.
    unsafe {
        guard::record("vkCmdExecuteCommands", &Handle::new(command_buffer), |recorder| {
            api::cmd_execute_commands(
                recorder,
                pointer::required_slice(p_command_buffers, command_buffer_count, "pCommandBuffers"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_fill_buffer(
    command_buffer: vk::CommandBuffer,
    dst_buffer: vk::Buffer,
    dst_offset: vk::DeviceSize,
    size: vk::DeviceSize,
    data: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdFillBuffer`.
    unsafe {
        guard::record("vkCmdFillBuffer", &Handle::new(command_buffer), |recorder| {
            api::cmd_fill_buffer(recorder, &Handle::new(dst_buffer), dst_offset, size, data)
        })
    }
}

pub unsafe extern "system" fn cmd_insert_debug_utils_label_ext(
    command_buffer: vk::CommandBuffer,
    p_label_info: *const vk::DebugUtilsLabelEXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdInsertDebugUtilsLabelEXT`.
    unsafe {
        guard::record("vkCmdInsertDebugUtilsLabelEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_insert_debug_utils_label_ext(
                recorder,
                pointer::required(p_label_info, "pLabelInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_next_subpass(
    command_buffer: vk::CommandBuffer,
    contents: vk::SubpassContents,
) {
    // SAFETY: the application follows the valid usage of `vkCmdNextSubpass`.
    unsafe {
        guard::record("vkCmdNextSubpass", &Handle::new(command_buffer), |recorder| {
            api::cmd_next_subpass(recorder, contents)
        })
    }
}

pub unsafe extern "system" fn cmd_next_subpass2(
    command_buffer: vk::CommandBuffer,
    p_subpass_begin_info: *const vk::SubpassBeginInfo<'_>,
    p_subpass_end_info: *const vk::SubpassEndInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdNextSubpass2`.
    unsafe {
        guard::record("vkCmdNextSubpass2", &Handle::new(command_buffer), |recorder| {
            api::cmd_next_subpass2(
                recorder,
                pointer::required(p_subpass_begin_info, "pSubpassBeginInfo"),
                pointer::required(p_subpass_end_info, "pSubpassEndInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_pipeline_barrier(
    command_buffer: vk::CommandBuffer,
    src_stage_mask: vk::PipelineStageFlags,
    dst_stage_mask: vk::PipelineStageFlags,
    dependency_flags: vk::DependencyFlags,
    memory_barrier_count: u32,
    p_memory_barriers: *const vk::MemoryBarrier<'_>,
    buffer_memory_barrier_count: u32,
    p_buffer_memory_barriers: *const vk::BufferMemoryBarrier<'_>,
    image_memory_barrier_count: u32,
    p_image_memory_barriers: *const vk::ImageMemoryBarrier<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPipelineBarrier`.
    unsafe {
        guard::record("vkCmdPipelineBarrier", &Handle::new(command_buffer), |recorder| {
            api::cmd_pipeline_barrier(
                recorder,
                src_stage_mask,
                dst_stage_mask,
                dependency_flags,
                pointer::required_slice(p_memory_barriers, memory_barrier_count, "pMemoryBarriers"),
                pointer::required_slice(
                    p_buffer_memory_barriers,
                    buffer_memory_barrier_count,
                    "pBufferMemoryBarriers",
                ),
                pointer::required_slice(
                    p_image_memory_barriers,
                    image_memory_barrier_count,
                    "pImageMemoryBarriers",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_pipeline_barrier2(
    command_buffer: vk::CommandBuffer,
    p_dependency_info: *const vk::DependencyInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPipelineBarrier2`.
    unsafe {
        guard::record("vkCmdPipelineBarrier2", &Handle::new(command_buffer), |recorder| {
            api::cmd_pipeline_barrier2(
                recorder,
                pointer::required(p_dependency_info, "pDependencyInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_push_constants(
    command_buffer: vk::CommandBuffer,
    layout: vk::PipelineLayout,
    stage_flags: vk::ShaderStageFlags,
    offset: u32,
    size: u32,
    p_values: *const c_void,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPushConstants`.
    unsafe {
        guard::record("vkCmdPushConstants", &Handle::new(command_buffer), |recorder| {
            api::cmd_push_constants(
                recorder,
                &Handle::new(layout),
                stage_flags,
                offset,
                pointer::required_slice(p_values.cast::<u8>(), size, "pValues"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_push_constants2(
    command_buffer: vk::CommandBuffer,
    p_push_constants_info: *const vk::PushConstantsInfoKHR<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPushConstants2`.
    unsafe {
        guard::record("vkCmdPushConstants2", &Handle::new(command_buffer), |recorder| {
            api::cmd_push_constants2(
                recorder,
                pointer::required(p_push_constants_info, "pPushConstantsInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_push_descriptor_set(
    command_buffer: vk::CommandBuffer,
    pipeline_bind_point: vk::PipelineBindPoint,
    layout: vk::PipelineLayout,
    set: u32,
    descriptor_write_count: u32,
    p_descriptor_writes: *const vk::WriteDescriptorSet<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPushDescriptorSet`.
    unsafe {
        guard::record("vkCmdPushDescriptorSet", &Handle::new(command_buffer), |recorder| {
            api::cmd_push_descriptor_set(
                recorder,
                pipeline_bind_point,
                &Handle::new(layout),
                set,
                pointer::required_slice(
                    p_descriptor_writes,
                    descriptor_write_count,
                    "pDescriptorWrites",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_push_descriptor_set2(
    command_buffer: vk::CommandBuffer,
    p_push_descriptor_set_info: *const vk::PushDescriptorSetInfoKHR<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPushDescriptorSet2`.
    unsafe {
        guard::record("vkCmdPushDescriptorSet2", &Handle::new(command_buffer), |recorder| {
            api::cmd_push_descriptor_set2(
                recorder,
                pointer::required(p_push_descriptor_set_info, "pPushDescriptorSetInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_push_descriptor_set_with_template(
    command_buffer: vk::CommandBuffer,
    descriptor_update_template: vk::DescriptorUpdateTemplate,
    layout: vk::PipelineLayout,
    set: u32,
    p_data: *const c_void,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPushDescriptorSetWithTemplate`.
    unsafe {
        guard::record(
            "vkCmdPushDescriptorSetWithTemplate",
            &Handle::new(command_buffer),
            |recorder| {
                api::cmd_push_descriptor_set_with_template(
                    recorder,
                    &Handle::new(descriptor_update_template),
                    &Handle::new(layout),
                    set,
                    pointer::Opaque::new(p_data),
                )
            },
        )
    }
}

pub unsafe extern "system" fn cmd_push_descriptor_set_with_template2(
    command_buffer: vk::CommandBuffer,
    p_push_descriptor_set_with_template_info: *const vk::PushDescriptorSetWithTemplateInfoKHR<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdPushDescriptorSetWithTemplate2`.
    unsafe {
        guard::record(
            "vkCmdPushDescriptorSetWithTemplate2",
            &Handle::new(command_buffer),
            |recorder| {
                api::cmd_push_descriptor_set_with_template2(
                    recorder,
                    pointer::required(
                        p_push_descriptor_set_with_template_info,
                        "pPushDescriptorSetWithTemplateInfo",
                    ),
                )
            },
        )
    }
}

pub unsafe extern "system" fn cmd_reset_event(
    command_buffer: vk::CommandBuffer,
    event: vk::Event,
    stage_mask: vk::PipelineStageFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdResetEvent`.
    unsafe {
        guard::record("vkCmdResetEvent", &Handle::new(command_buffer), |recorder| {
            api::cmd_reset_event(recorder, &Handle::new(event), stage_mask)
        })
    }
}

pub unsafe extern "system" fn cmd_reset_event2(
    command_buffer: vk::CommandBuffer,
    event: vk::Event,
    stage_mask: vk::PipelineStageFlags2,
) {
    // SAFETY: the application follows the valid usage of `vkCmdResetEvent2`.
    unsafe {
        guard::record("vkCmdResetEvent2", &Handle::new(command_buffer), |recorder| {
            api::cmd_reset_event2(recorder, &Handle::new(event), stage_mask)
        })
    }
}

pub unsafe extern "system" fn cmd_reset_query_pool(
    command_buffer: vk::CommandBuffer,
    query_pool: vk::QueryPool,
    first_query: u32,
    query_count: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdResetQueryPool`.
    unsafe {
        guard::record("vkCmdResetQueryPool", &Handle::new(command_buffer), |recorder| {
            api::cmd_reset_query_pool(recorder, &Handle::new(query_pool), first_query, query_count)
        })
    }
}

pub unsafe extern "system" fn cmd_resolve_image(
    command_buffer: vk::CommandBuffer,
    src_image: vk::Image,
    src_image_layout: vk::ImageLayout,
    dst_image: vk::Image,
    dst_image_layout: vk::ImageLayout,
    region_count: u32,
    p_regions: *const vk::ImageResolve,
) {
    // SAFETY: the application follows the valid usage of `vkCmdResolveImage`.
    unsafe {
        guard::record("vkCmdResolveImage", &Handle::new(command_buffer), |recorder| {
            api::cmd_resolve_image(
                recorder,
                &Handle::new(src_image),
                src_image_layout,
                &Handle::new(dst_image),
                dst_image_layout,
                pointer::required_slice(p_regions, region_count, "pRegions"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_resolve_image2(
    command_buffer: vk::CommandBuffer,
    p_resolve_image_info: *const vk::ResolveImageInfo2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdResolveImage2`.
    unsafe {
        guard::record("vkCmdResolveImage2", &Handle::new(command_buffer), |recorder| {
            api::cmd_resolve_image2(
                recorder,
                pointer::required(p_resolve_image_info, "pResolveImageInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_alpha_to_coverage_enable_ext(
    command_buffer: vk::CommandBuffer,
    alpha_to_coverage_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetAlphaToCoverageEnableEXT`.
    unsafe {
        guard::record(
            "vkCmdSetAlphaToCoverageEnableEXT",
            &Handle::new(command_buffer),
            |recorder| {
                api::cmd_set_alpha_to_coverage_enable_ext(
                    recorder,
                    alpha_to_coverage_enable != vk::FALSE,
                )
            },
        )
    }
}

pub unsafe extern "system" fn cmd_set_alpha_to_one_enable_ext(
    command_buffer: vk::CommandBuffer,
    alpha_to_one_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetAlphaToOneEnableEXT`.
    unsafe {
        guard::record("vkCmdSetAlphaToOneEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_alpha_to_one_enable_ext(recorder, alpha_to_one_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_blend_constants(
    command_buffer: vk::CommandBuffer,
    blend_constants: *const [f32; 4],
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetBlendConstants`.
    unsafe {
        guard::record("vkCmdSetBlendConstants", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_blend_constants(
                recorder,
                pointer::required(blend_constants, "blendConstants"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_color_blend_enable_ext(
    command_buffer: vk::CommandBuffer,
    first_attachment: u32,
    attachment_count: u32,
    p_color_blend_enables: *const vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetColorBlendEnableEXT`.
    unsafe {
        guard::record("vkCmdSetColorBlendEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_color_blend_enable_ext(
                recorder,
                first_attachment,
                pointer::required_slice(
                    p_color_blend_enables,
                    attachment_count,
                    "pColorBlendEnables",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_color_blend_equation_ext(
    command_buffer: vk::CommandBuffer,
    first_attachment: u32,
    attachment_count: u32,
    p_color_blend_equations: *const vk::ColorBlendEquationEXT,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetColorBlendEquationEXT`.
    unsafe {
        guard::record("vkCmdSetColorBlendEquationEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_color_blend_equation_ext(
                recorder,
                first_attachment,
                pointer::required_slice(
                    p_color_blend_equations,
                    attachment_count,
                    "pColorBlendEquations",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_color_write_enable_ext(
    command_buffer: vk::CommandBuffer,
    attachment_count: u32,
    p_color_write_enables: *const vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetColorWriteEnableEXT`.
    unsafe {
        guard::record("vkCmdSetColorWriteEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_color_write_enable_ext(
                recorder,
                pointer::required_slice(
                    p_color_write_enables,
                    attachment_count,
                    "pColorWriteEnables",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_color_write_mask_ext(
    command_buffer: vk::CommandBuffer,
    first_attachment: u32,
    attachment_count: u32,
    p_color_write_masks: *const vk::ColorComponentFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetColorWriteMaskEXT`.
    unsafe {
        guard::record("vkCmdSetColorWriteMaskEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_color_write_mask_ext(
                recorder,
                first_attachment,
                pointer::required_slice(p_color_write_masks, attachment_count, "pColorWriteMasks"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_cull_mode(
    command_buffer: vk::CommandBuffer,
    cull_mode: vk::CullModeFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetCullMode`.
    unsafe {
        guard::record("vkCmdSetCullMode", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_cull_mode(recorder, cull_mode)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_bias(
    command_buffer: vk::CommandBuffer,
    depth_bias_constant_factor: f32,
    depth_bias_clamp: f32,
    depth_bias_slope_factor: f32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthBias`.
    unsafe {
        guard::record("vkCmdSetDepthBias", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_bias(
                recorder,
                depth_bias_constant_factor,
                depth_bias_clamp,
                depth_bias_slope_factor,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_bias_enable(
    command_buffer: vk::CommandBuffer,
    depth_bias_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthBiasEnable`.
    unsafe {
        guard::record("vkCmdSetDepthBiasEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_bias_enable(recorder, depth_bias_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_bounds(
    command_buffer: vk::CommandBuffer,
    min_depth_bounds: f32,
    max_depth_bounds: f32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthBounds`.
    unsafe {
        guard::record("vkCmdSetDepthBounds", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_bounds(recorder, min_depth_bounds, max_depth_bounds)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_bounds_test_enable(
    command_buffer: vk::CommandBuffer,
    depth_bounds_test_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthBoundsTestEnable`.
    unsafe {
        guard::record("vkCmdSetDepthBoundsTestEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_bounds_test_enable(recorder, depth_bounds_test_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_clamp_enable_ext(
    command_buffer: vk::CommandBuffer,
    depth_clamp_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthClampEnableEXT`.
    unsafe {
        guard::record("vkCmdSetDepthClampEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_clamp_enable_ext(recorder, depth_clamp_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_clip_enable_ext(
    command_buffer: vk::CommandBuffer,
    depth_clip_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthClipEnableEXT`.
    unsafe {
        guard::record("vkCmdSetDepthClipEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_clip_enable_ext(recorder, depth_clip_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_clip_negative_one_to_one_ext(
    command_buffer: vk::CommandBuffer,
    negative_one_to_one: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthClipNegativeOneToOneEXT`.
    unsafe {
        guard::record(
            "vkCmdSetDepthClipNegativeOneToOneEXT",
            &Handle::new(command_buffer),
            |recorder| {
                api::cmd_set_depth_clip_negative_one_to_one_ext(
                    recorder,
                    negative_one_to_one != vk::FALSE,
                )
            },
        )
    }
}

pub unsafe extern "system" fn cmd_set_depth_compare_op(
    command_buffer: vk::CommandBuffer,
    depth_compare_op: vk::CompareOp,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthCompareOp`.
    unsafe {
        guard::record("vkCmdSetDepthCompareOp", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_compare_op(recorder, depth_compare_op)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_test_enable(
    command_buffer: vk::CommandBuffer,
    depth_test_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthTestEnable`.
    unsafe {
        guard::record("vkCmdSetDepthTestEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_test_enable(recorder, depth_test_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_depth_write_enable(
    command_buffer: vk::CommandBuffer,
    depth_write_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDepthWriteEnable`.
    unsafe {
        guard::record("vkCmdSetDepthWriteEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_depth_write_enable(recorder, depth_write_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_device_mask(
    command_buffer: vk::CommandBuffer,
    device_mask: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetDeviceMask`.
    unsafe {
        guard::record("vkCmdSetDeviceMask", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_device_mask(recorder, device_mask)
        })
    }
}

pub unsafe extern "system" fn cmd_set_event(
    command_buffer: vk::CommandBuffer,
    event: vk::Event,
    stage_mask: vk::PipelineStageFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetEvent`.
    unsafe {
        guard::record("vkCmdSetEvent", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_event(recorder, &Handle::new(event), stage_mask)
        })
    }
}

pub unsafe extern "system" fn cmd_set_event2(
    command_buffer: vk::CommandBuffer,
    event: vk::Event,
    p_dependency_info: *const vk::DependencyInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetEvent2`.
    unsafe {
        guard::record("vkCmdSetEvent2", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_event2(
                recorder,
                &Handle::new(event),
                pointer::required(p_dependency_info, "pDependencyInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_front_face(
    command_buffer: vk::CommandBuffer,
    front_face: vk::FrontFace,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetFrontFace`.
    unsafe {
        guard::record("vkCmdSetFrontFace", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_front_face(recorder, front_face)
        })
    }
}

pub unsafe extern "system" fn cmd_set_line_rasterization_mode_ext(
    command_buffer: vk::CommandBuffer,
    line_rasterization_mode: vk::LineRasterizationModeEXT,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetLineRasterizationModeEXT`.
    unsafe {
        guard::record(
            "vkCmdSetLineRasterizationModeEXT",
            &Handle::new(command_buffer),
            |recorder| api::cmd_set_line_rasterization_mode_ext(recorder, line_rasterization_mode),
        )
    }
}

pub unsafe extern "system" fn cmd_set_line_stipple(
    command_buffer: vk::CommandBuffer,
    line_stipple_factor: u32,
    line_stipple_pattern: u16,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetLineStipple`.
    unsafe {
        guard::record("vkCmdSetLineStipple", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_line_stipple(recorder, line_stipple_factor, line_stipple_pattern)
        })
    }
}

pub unsafe extern "system" fn cmd_set_line_stipple_enable_ext(
    command_buffer: vk::CommandBuffer,
    stippled_line_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetLineStippleEnableEXT`.
    unsafe {
        guard::record("vkCmdSetLineStippleEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_line_stipple_enable_ext(recorder, stippled_line_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_line_width(
    command_buffer: vk::CommandBuffer,
    line_width: f32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetLineWidth`.
    unsafe {
        guard::record("vkCmdSetLineWidth", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_line_width(recorder, line_width)
        })
    }
}

pub unsafe extern "system" fn cmd_set_logic_op_ext(
    command_buffer: vk::CommandBuffer,
    logic_op: vk::LogicOp,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetLogicOpEXT`.
    unsafe {
        guard::record("vkCmdSetLogicOpEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_logic_op_ext(recorder, logic_op)
        })
    }
}

pub unsafe extern "system" fn cmd_set_logic_op_enable_ext(
    command_buffer: vk::CommandBuffer,
    logic_op_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetLogicOpEnableEXT`.
    unsafe {
        guard::record("vkCmdSetLogicOpEnableEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_logic_op_enable_ext(recorder, logic_op_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_patch_control_points_ext(
    command_buffer: vk::CommandBuffer,
    patch_control_points: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetPatchControlPointsEXT`.
    unsafe {
        guard::record("vkCmdSetPatchControlPointsEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_patch_control_points_ext(recorder, patch_control_points)
        })
    }
}

pub unsafe extern "system" fn cmd_set_polygon_mode_ext(
    command_buffer: vk::CommandBuffer,
    polygon_mode: vk::PolygonMode,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetPolygonModeEXT`.
    unsafe {
        guard::record("vkCmdSetPolygonModeEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_polygon_mode_ext(recorder, polygon_mode)
        })
    }
}

pub unsafe extern "system" fn cmd_set_primitive_restart_enable(
    command_buffer: vk::CommandBuffer,
    primitive_restart_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetPrimitiveRestartEnable`.
    unsafe {
        guard::record("vkCmdSetPrimitiveRestartEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_primitive_restart_enable(recorder, primitive_restart_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_primitive_topology(
    command_buffer: vk::CommandBuffer,
    primitive_topology: vk::PrimitiveTopology,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetPrimitiveTopology`.
    unsafe {
        guard::record("vkCmdSetPrimitiveTopology", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_primitive_topology(recorder, primitive_topology)
        })
    }
}

pub unsafe extern "system" fn cmd_set_provoking_vertex_mode_ext(
    command_buffer: vk::CommandBuffer,
    provoking_vertex_mode: vk::ProvokingVertexModeEXT,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetProvokingVertexModeEXT`.
    unsafe {
        guard::record("vkCmdSetProvokingVertexModeEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_provoking_vertex_mode_ext(recorder, provoking_vertex_mode)
        })
    }
}

pub unsafe extern "system" fn cmd_set_rasterization_samples_ext(
    command_buffer: vk::CommandBuffer,
    rasterization_samples: vk::SampleCountFlags,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetRasterizationSamplesEXT`.
    unsafe {
        guard::record("vkCmdSetRasterizationSamplesEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_rasterization_samples_ext(recorder, rasterization_samples)
        })
    }
}

pub unsafe extern "system" fn cmd_set_rasterization_stream_ext(
    command_buffer: vk::CommandBuffer,
    rasterization_stream: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetRasterizationStreamEXT`.
    unsafe {
        guard::record("vkCmdSetRasterizationStreamEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_rasterization_stream_ext(recorder, rasterization_stream)
        })
    }
}

pub unsafe extern "system" fn cmd_set_rasterizer_discard_enable(
    command_buffer: vk::CommandBuffer,
    rasterizer_discard_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetRasterizerDiscardEnable`.
    unsafe {
        guard::record("vkCmdSetRasterizerDiscardEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_rasterizer_discard_enable(recorder, rasterizer_discard_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_sample_mask_ext(
    command_buffer: vk::CommandBuffer,
    samples: vk::SampleCountFlags,
    p_sample_mask: *const vk::SampleMask,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetSampleMaskEXT`.
    unsafe {
        guard::record("vkCmdSetSampleMaskEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_sample_mask_ext(recorder, samples, pointer::optional(p_sample_mask))
        })
    }
}

pub unsafe extern "system" fn cmd_set_scissor(
    command_buffer: vk::CommandBuffer,
    first_scissor: u32,
    scissor_count: u32,
    p_scissors: *const vk::Rect2D,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetScissor`.
    unsafe {
        guard::record("vkCmdSetScissor", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_scissor(
                recorder,
                first_scissor,
                pointer::required_slice(p_scissors, scissor_count, "pScissors"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_scissor_with_count(
    command_buffer: vk::CommandBuffer,
    scissor_count: u32,
    p_scissors: *const vk::Rect2D,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetScissorWithCount`.
    unsafe {
        guard::record("vkCmdSetScissorWithCount", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_scissor_with_count(
                recorder,
                pointer::required_slice(p_scissors, scissor_count, "pScissors"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_stencil_compare_mask(
    command_buffer: vk::CommandBuffer,
    face_mask: vk::StencilFaceFlags,
    compare_mask: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetStencilCompareMask`.
    unsafe {
        guard::record("vkCmdSetStencilCompareMask", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_stencil_compare_mask(recorder, face_mask, compare_mask)
        })
    }
}

pub unsafe extern "system" fn cmd_set_stencil_op(
    command_buffer: vk::CommandBuffer,
    face_mask: vk::StencilFaceFlags,
    fail_op: vk::StencilOp,
    pass_op: vk::StencilOp,
    depth_fail_op: vk::StencilOp,
    compare_op: vk::CompareOp,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetStencilOp`.
    unsafe {
        guard::record("vkCmdSetStencilOp", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_stencil_op(
                recorder,
                face_mask,
                fail_op,
                pass_op,
                depth_fail_op,
                compare_op,
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_stencil_reference(
    command_buffer: vk::CommandBuffer,
    face_mask: vk::StencilFaceFlags,
    reference: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetStencilReference`.
    unsafe {
        guard::record("vkCmdSetStencilReference", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_stencil_reference(recorder, face_mask, reference)
        })
    }
}

pub unsafe extern "system" fn cmd_set_stencil_test_enable(
    command_buffer: vk::CommandBuffer,
    stencil_test_enable: vk::Bool32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetStencilTestEnable`.
    unsafe {
        guard::record("vkCmdSetStencilTestEnable", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_stencil_test_enable(recorder, stencil_test_enable != vk::FALSE)
        })
    }
}

pub unsafe extern "system" fn cmd_set_stencil_write_mask(
    command_buffer: vk::CommandBuffer,
    face_mask: vk::StencilFaceFlags,
    write_mask: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetStencilWriteMask`.
    unsafe {
        guard::record("vkCmdSetStencilWriteMask", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_stencil_write_mask(recorder, face_mask, write_mask)
        })
    }
}

pub unsafe extern "system" fn cmd_set_tessellation_domain_origin_ext(
    command_buffer: vk::CommandBuffer,
    domain_origin: vk::TessellationDomainOrigin,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetTessellationDomainOriginEXT`.
    unsafe {
        guard::record(
            "vkCmdSetTessellationDomainOriginEXT",
            &Handle::new(command_buffer),
            |recorder| api::cmd_set_tessellation_domain_origin_ext(recorder, domain_origin),
        )
    }
}

pub unsafe extern "system" fn cmd_set_vertex_input_ext(
    command_buffer: vk::CommandBuffer,
    vertex_binding_description_count: u32,
    p_vertex_binding_descriptions: *const vk::VertexInputBindingDescription2EXT<'_>,
    vertex_attribute_description_count: u32,
    p_vertex_attribute_descriptions: *const vk::VertexInputAttributeDescription2EXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetVertexInputEXT`.
    unsafe {
        guard::record("vkCmdSetVertexInputEXT", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_vertex_input_ext(
                recorder,
                pointer::required_slice(
                    p_vertex_binding_descriptions,
                    vertex_binding_description_count,
                    "pVertexBindingDescriptions",
                ),
                pointer::required_slice(
                    p_vertex_attribute_descriptions,
                    vertex_attribute_description_count,
                    "pVertexAttributeDescriptions",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_viewport(
    command_buffer: vk::CommandBuffer,
    first_viewport: u32,
    viewport_count: u32,
    p_viewports: *const vk::Viewport,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetViewport`.
    unsafe {
        guard::record("vkCmdSetViewport", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_viewport(
                recorder,
                first_viewport,
                pointer::required_slice(p_viewports, viewport_count, "pViewports"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_set_viewport_with_count(
    command_buffer: vk::CommandBuffer,
    viewport_count: u32,
    p_viewports: *const vk::Viewport,
) {
    // SAFETY: the application follows the valid usage of `vkCmdSetViewportWithCount`.
    unsafe {
        guard::record("vkCmdSetViewportWithCount", &Handle::new(command_buffer), |recorder| {
            api::cmd_set_viewport_with_count(
                recorder,
                pointer::required_slice(p_viewports, viewport_count, "pViewports"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_update_buffer(
    command_buffer: vk::CommandBuffer,
    dst_buffer: vk::Buffer,
    dst_offset: vk::DeviceSize,
    data_size: vk::DeviceSize,
    p_data: *const c_void,
) {
    // SAFETY: the application follows the valid usage of `vkCmdUpdateBuffer`.
    unsafe {
        guard::record("vkCmdUpdateBuffer", &Handle::new(command_buffer), |recorder| {
            api::cmd_update_buffer(
                recorder,
                &Handle::new(dst_buffer),
                dst_offset,
                pointer::required_slice(p_data.cast::<u8>(), data_size, "pData"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_wait_events(
    command_buffer: vk::CommandBuffer,
    event_count: u32,
    p_events: *const vk::Event,
    src_stage_mask: vk::PipelineStageFlags,
    dst_stage_mask: vk::PipelineStageFlags,
    memory_barrier_count: u32,
    p_memory_barriers: *const vk::MemoryBarrier<'_>,
    buffer_memory_barrier_count: u32,
    p_buffer_memory_barriers: *const vk::BufferMemoryBarrier<'_>,
    image_memory_barrier_count: u32,
    p_image_memory_barriers: *const vk::ImageMemoryBarrier<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdWaitEvents`.
    unsafe {
        guard::record("vkCmdWaitEvents", &Handle::new(command_buffer), |recorder| {
            api::cmd_wait_events(
                recorder,
                pointer::required_slice(p_events, event_count, "pEvents"),
                src_stage_mask,
                dst_stage_mask,
                pointer::required_slice(p_memory_barriers, memory_barrier_count, "pMemoryBarriers"),
                pointer::required_slice(
                    p_buffer_memory_barriers,
                    buffer_memory_barrier_count,
                    "pBufferMemoryBarriers",
                ),
                pointer::required_slice(
                    p_image_memory_barriers,
                    image_memory_barrier_count,
                    "pImageMemoryBarriers",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_wait_events2(
    command_buffer: vk::CommandBuffer,
    event_count: u32,
    p_events: *const vk::Event,
    p_dependency_infos: *const vk::DependencyInfo<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkCmdWaitEvents2`.
    unsafe {
        guard::record("vkCmdWaitEvents2", &Handle::new(command_buffer), |recorder| {
            api::cmd_wait_events2(
                recorder,
                pointer::required_slice(p_events, event_count, "pEvents"),
                pointer::required_slice(p_dependency_infos, event_count, "pDependencyInfos"),
            )
        })
    }
}

pub unsafe extern "system" fn cmd_write_timestamp(
    command_buffer: vk::CommandBuffer,
    pipeline_stage: vk::PipelineStageFlags,
    query_pool: vk::QueryPool,
    query: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdWriteTimestamp`.
    unsafe {
        guard::record("vkCmdWriteTimestamp", &Handle::new(command_buffer), |recorder| {
            api::cmd_write_timestamp(recorder, pipeline_stage, &Handle::new(query_pool), query)
        })
    }
}

pub unsafe extern "system" fn cmd_write_timestamp2(
    command_buffer: vk::CommandBuffer,
    stage: vk::PipelineStageFlags2,
    query_pool: vk::QueryPool,
    query: u32,
) {
    // SAFETY: the application follows the valid usage of `vkCmdWriteTimestamp2`.
    unsafe {
        guard::record("vkCmdWriteTimestamp2", &Handle::new(command_buffer), |recorder| {
            api::cmd_write_timestamp2(recorder, stage, &Handle::new(query_pool), query)
        })
    }
}

pub unsafe extern "system" fn create_buffer(
    device: vk::Device,
    p_create_info: *const vk::BufferCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_buffer: *mut vk::Buffer,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateBuffer`.
    unsafe {
        guard::result("vkCreateBuffer", || {
            api::create_buffer(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_buffer, "pBuffer"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_buffer_view(
    device: vk::Device,
    p_create_info: *const vk::BufferViewCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_view: *mut vk::BufferView,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateBufferView`.
    unsafe {
        guard::result("vkCreateBufferView", || {
            api::create_buffer_view(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_view, "pView"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_command_pool(
    device: vk::Device,
    p_create_info: *const vk::CommandPoolCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_command_pool: *mut vk::CommandPool,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateCommandPool`.
    unsafe {
        guard::result("vkCreateCommandPool", || {
            api::create_command_pool(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_command_pool, "pCommandPool"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_compute_pipelines(
    device: vk::Device,
    pipeline_cache: vk::PipelineCache,
    create_info_count: u32,
    p_create_infos: *const vk::ComputePipelineCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_pipelines: *mut vk::Pipeline,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateComputePipelines`.
    unsafe {
        guard::result("vkCreateComputePipelines", || {
            api::create_compute_pipelines(
                &Handle::new(device),
                &Handle::new(pipeline_cache),
                pointer::required_slice(p_create_infos, create_info_count, "pCreateInfos"),
                Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                pointer::required_out_slice(p_pipelines, create_info_count, "pPipelines"),
            )
        })
    }
}

pub unsafe extern "system" fn create_debug_utils_messenger_ext(
    instance: vk::Instance,
    p_create_info: *const vk::DebugUtilsMessengerCreateInfoEXT<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_messenger: *mut vk::DebugUtilsMessengerEXT,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateDebugUtilsMessengerEXT`.
    unsafe {
        guard::result("vkCreateDebugUtilsMessengerEXT", || {
            api::create_debug_utils_messenger_ext(
                &Handle::new(instance),
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(
                    pointer::out(p_messenger, "pMessenger"),
                    Allocator::new(p_allocator).or(Handle::new(instance).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_descriptor_pool(
    device: vk::Device,
    p_create_info: *const vk::DescriptorPoolCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_descriptor_pool: *mut vk::DescriptorPool,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateDescriptorPool`.
    unsafe {
        guard::result("vkCreateDescriptorPool", || {
            api::create_descriptor_pool(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_descriptor_pool, "pDescriptorPool"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_descriptor_set_layout(
    device: vk::Device,
    p_create_info: *const vk::DescriptorSetLayoutCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_set_layout: *mut vk::DescriptorSetLayout,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateDescriptorSetLayout`.
    unsafe {
        guard::result("vkCreateDescriptorSetLayout", || {
            api::create_descriptor_set_layout(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_set_layout, "pSetLayout"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_descriptor_update_template(
    device: vk::Device,
    p_create_info: *const vk::DescriptorUpdateTemplateCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_descriptor_update_template: *mut vk::DescriptorUpdateTemplate,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateDescriptorUpdateTemplate`.
    unsafe {
        guard::result("vkCreateDescriptorUpdateTemplate", || {
            api::create_descriptor_update_template(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_descriptor_update_template, "pDescriptorUpdateTemplate"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_device(
    physical_device: vk::PhysicalDevice,
    p_create_info: *const vk::DeviceCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_device: *mut vk::Device,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateDevice`.
    unsafe {
        guard::result("vkCreateDevice", || {
            api::create_device(
                &Handle::new(physical_device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(
                    pointer::out(p_device, "pDevice"),
                    Allocator::new(p_allocator).or(Handle::new(physical_device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_event(
    device: vk::Device,
    p_create_info: *const vk::EventCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_event: *mut vk::Event,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateEvent`.
    unsafe {
        guard::result("vkCreateEvent", || {
            api::create_event(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_event, "pEvent"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_fence(
    device: vk::Device,
    p_create_info: *const vk::FenceCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_fence: *mut vk::Fence,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateFence`.
    unsafe {
        guard::result("vkCreateFence", || {
            api::create_fence(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_fence, "pFence"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_framebuffer(
    device: vk::Device,
    p_create_info: *const vk::FramebufferCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_framebuffer: *mut vk::Framebuffer,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateFramebuffer`.
    unsafe {
        guard::result("vkCreateFramebuffer", || {
            api::create_framebuffer(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_framebuffer, "pFramebuffer"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_graphics_pipelines(
    device: vk::Device,
    pipeline_cache: vk::PipelineCache,
    create_info_count: u32,
    p_create_infos: *const vk::GraphicsPipelineCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_pipelines: *mut vk::Pipeline,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateGraphicsPipelines`.
    unsafe {
        guard::result("vkCreateGraphicsPipelines", || {
            api::create_graphics_pipelines(
                &Handle::new(device),
                &Handle::new(pipeline_cache),
                pointer::required_slice(p_create_infos, create_info_count, "pCreateInfos"),
                Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                pointer::required_out_slice(p_pipelines, create_info_count, "pPipelines"),
            )
        })
    }
}

pub unsafe extern "system" fn create_headless_surface_ext(
    instance: vk::Instance,
    p_create_info: *const vk::HeadlessSurfaceCreateInfoEXT<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_surface: *mut vk::SurfaceKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateHeadlessSurfaceEXT`.
    unsafe {
        guard::result("vkCreateHeadlessSurfaceEXT", || {
            api::create_headless_surface_ext(
                &Handle::new(instance),
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(
                    pointer::out(p_surface, "pSurface"),
                    Allocator::new(p_allocator).or(Handle::new(instance).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_image(
    device: vk::Device,
    p_create_info: *const vk::ImageCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_image: *mut vk::Image,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateImage`.
    unsafe {
        guard::result("vkCreateImage", || {
            api::create_image(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_image, "pImage"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_image_view(
    device: vk::Device,
    p_create_info: *const vk::ImageViewCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_view: *mut vk::ImageView,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateImageView`.
    unsafe {
        guard::result("vkCreateImageView", || {
            api::create_image_view(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_view, "pView"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_instance(
    p_create_info: *const vk::InstanceCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_instance: *mut vk::Instance,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateInstance`.
    unsafe {
        guard::result("vkCreateInstance", || {
            api::create_instance(
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(pointer::out(p_instance, "pInstance"), Allocator::new(p_allocator)),
            )
        })
    }
}

pub unsafe extern "system" fn create_pipeline_cache(
    device: vk::Device,
    p_create_info: *const vk::PipelineCacheCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_pipeline_cache: *mut vk::PipelineCache,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreatePipelineCache`.
    unsafe {
        guard::result("vkCreatePipelineCache", || {
            api::create_pipeline_cache(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_pipeline_cache, "pPipelineCache"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_pipeline_layout(
    device: vk::Device,
    p_create_info: *const vk::PipelineLayoutCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_pipeline_layout: *mut vk::PipelineLayout,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreatePipelineLayout`.
    unsafe {
        guard::result("vkCreatePipelineLayout", || {
            api::create_pipeline_layout(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_pipeline_layout, "pPipelineLayout"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_private_data_slot(
    device: vk::Device,
    p_create_info: *const vk::PrivateDataSlotCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_private_data_slot: *mut vk::PrivateDataSlot,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreatePrivateDataSlot`.
    unsafe {
        guard::result("vkCreatePrivateDataSlot", || {
            api::create_private_data_slot(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_private_data_slot, "pPrivateDataSlot"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_query_pool(
    device: vk::Device,
    p_create_info: *const vk::QueryPoolCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_query_pool: *mut vk::QueryPool,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateQueryPool`.
    unsafe {
        guard::result("vkCreateQueryPool", || {
            api::create_query_pool(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_query_pool, "pQueryPool"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_render_pass(
    device: vk::Device,
    p_create_info: *const vk::RenderPassCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_render_pass: *mut vk::RenderPass,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateRenderPass`.
    unsafe {
        guard::result("vkCreateRenderPass", || {
            api::create_render_pass(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_render_pass, "pRenderPass"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_render_pass2(
    device: vk::Device,
    p_create_info: *const vk::RenderPassCreateInfo2<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_render_pass: *mut vk::RenderPass,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateRenderPass2`.
    unsafe {
        guard::result("vkCreateRenderPass2", || {
            api::create_render_pass2(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_render_pass, "pRenderPass"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_sampler(
    device: vk::Device,
    p_create_info: *const vk::SamplerCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_sampler: *mut vk::Sampler,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateSampler`.
    unsafe {
        guard::result("vkCreateSampler", || {
            api::create_sampler(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_sampler, "pSampler"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_sampler_ycbcr_conversion(
    device: vk::Device,
    p_create_info: *const vk::SamplerYcbcrConversionCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_ycbcr_conversion: *mut vk::SamplerYcbcrConversion,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateSamplerYcbcrConversion`.
    unsafe {
        guard::result("vkCreateSamplerYcbcrConversion", || {
            api::create_sampler_ycbcr_conversion(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_ycbcr_conversion, "pYcbcrConversion"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_semaphore(
    device: vk::Device,
    p_create_info: *const vk::SemaphoreCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_semaphore: *mut vk::Semaphore,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateSemaphore`.
    unsafe {
        guard::result("vkCreateSemaphore", || {
            api::create_semaphore(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_semaphore, "pSemaphore"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_shader_module(
    device: vk::Device,
    p_create_info: *const vk::ShaderModuleCreateInfo<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_shader_module: *mut vk::ShaderModule,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateShaderModule`.
    unsafe {
        guard::result("vkCreateShaderModule", || {
            api::create_shader_module(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_shader_module, "pShaderModule"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_shaders_ext(
    device: vk::Device,
    create_info_count: u32,
    p_create_infos: *const vk::ShaderCreateInfoEXT<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_shaders: *mut vk::ShaderEXT,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateShadersEXT`.
    unsafe {
        guard::result("vkCreateShadersEXT", || {
            api::create_shaders_ext(
                &Handle::new(device),
                pointer::required_slice(p_create_infos, create_info_count, "pCreateInfos"),
                Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                pointer::required_out_slice(p_shaders, create_info_count, "pShaders"),
            )
        })
    }
}

pub unsafe extern "system" fn create_swapchain_khr(
    device: vk::Device,
    p_create_info: *const vk::SwapchainCreateInfoKHR<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_swapchain: *mut vk::SwapchainKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateSwapchainKHR`.
    unsafe {
        guard::result("vkCreateSwapchainKHR", || {
            api::create_swapchain_khr(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                New::on(
                    &Handle::new(device),
                    pointer::out(p_swapchain, "pSwapchain"),
                    Allocator::new(p_allocator).or(Handle::new(device).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_wayland_surface_khr(
    instance: vk::Instance,
    p_create_info: *const vk::WaylandSurfaceCreateInfoKHR<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_surface: *mut vk::SurfaceKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateWaylandSurfaceKHR`.
    unsafe {
        guard::result("vkCreateWaylandSurfaceKHR", || {
            api::create_wayland_surface_khr(
                &Handle::new(instance),
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(
                    pointer::out(p_surface, "pSurface"),
                    Allocator::new(p_allocator).or(Handle::new(instance).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_xcb_surface_khr(
    instance: vk::Instance,
    p_create_info: *const vk::XcbSurfaceCreateInfoKHR<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_surface: *mut vk::SurfaceKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateXcbSurfaceKHR`.
    unsafe {
        guard::result("vkCreateXcbSurfaceKHR", || {
            api::create_xcb_surface_khr(
                &Handle::new(instance),
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(
                    pointer::out(p_surface, "pSurface"),
                    Allocator::new(p_allocator).or(Handle::new(instance).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn create_xlib_surface_khr(
    instance: vk::Instance,
    p_create_info: *const vk::XlibSurfaceCreateInfoKHR<'_>,
    p_allocator: *const vk::AllocationCallbacks<'_>,
    p_surface: *mut vk::SurfaceKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkCreateXlibSurfaceKHR`.
    unsafe {
        guard::result("vkCreateXlibSurfaceKHR", || {
            api::create_xlib_surface_khr(
                &Handle::new(instance),
                pointer::required(p_create_info, "pCreateInfo"),
                New::at(
                    pointer::out(p_surface, "pSurface"),
                    Allocator::new(p_allocator).or(Handle::new(instance).allocator()),
                ),
            )
        })
    }
}

pub unsafe extern "system" fn destroy_buffer(
    device: vk::Device,
    buffer: vk::Buffer,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyBuffer`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyBuffer", || destroy(buffer, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_buffer_view(
    device: vk::Device,
    buffer_view: vk::BufferView,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyBufferView`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyBufferView", || destroy(buffer_view, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_command_pool(
    device: vk::Device,
    command_pool: vk::CommandPool,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyCommandPool`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyCommandPool", || destroy(command_pool, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_debug_utils_messenger_ext(
    instance: vk::Instance,
    messenger: vk::DebugUtilsMessengerEXT,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyDebugUtilsMessengerEXT`.
    unsafe {
        let _ = instance;
        guard::value("vkDestroyDebugUtilsMessengerEXT", || {
            destroy(messenger, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_descriptor_pool(
    device: vk::Device,
    descriptor_pool: vk::DescriptorPool,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyDescriptorPool`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyDescriptorPool", || {
            destroy(descriptor_pool, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_descriptor_set_layout(
    device: vk::Device,
    descriptor_set_layout: vk::DescriptorSetLayout,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyDescriptorSetLayout`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyDescriptorSetLayout", || {
            destroy(descriptor_set_layout, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_descriptor_update_template(
    device: vk::Device,
    descriptor_update_template: vk::DescriptorUpdateTemplate,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyDescriptorUpdateTemplate`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyDescriptorUpdateTemplate", || {
            destroy(descriptor_update_template, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_device(
    device: vk::Device,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyDevice`.
    unsafe { guard::value("vkDestroyDevice", || destroy(device, Allocator::new(p_allocator))) }
}

pub unsafe extern "system" fn destroy_event(
    device: vk::Device,
    event: vk::Event,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyEvent`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyEvent", || destroy(event, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_fence(
    device: vk::Device,
    fence: vk::Fence,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyFence`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyFence", || destroy(fence, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_framebuffer(
    device: vk::Device,
    framebuffer: vk::Framebuffer,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyFramebuffer`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyFramebuffer", || destroy(framebuffer, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_image(
    device: vk::Device,
    image: vk::Image,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyImage`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyImage", || destroy(image, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_image_view(
    device: vk::Device,
    image_view: vk::ImageView,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyImageView`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyImageView", || destroy(image_view, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_instance(
    instance: vk::Instance,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyInstance`.
    unsafe { guard::value("vkDestroyInstance", || destroy(instance, Allocator::new(p_allocator))) }
}

pub unsafe extern "system" fn destroy_pipeline(
    device: vk::Device,
    pipeline: vk::Pipeline,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyPipeline`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyPipeline", || destroy(pipeline, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_pipeline_cache(
    device: vk::Device,
    pipeline_cache: vk::PipelineCache,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyPipelineCache`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyPipelineCache", || {
            destroy(pipeline_cache, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_pipeline_layout(
    device: vk::Device,
    pipeline_layout: vk::PipelineLayout,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyPipelineLayout`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyPipelineLayout", || {
            destroy(pipeline_layout, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_private_data_slot(
    device: vk::Device,
    private_data_slot: vk::PrivateDataSlot,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyPrivateDataSlot`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyPrivateDataSlot", || {
            destroy(private_data_slot, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_query_pool(
    device: vk::Device,
    query_pool: vk::QueryPool,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyQueryPool`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyQueryPool", || destroy(query_pool, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_render_pass(
    device: vk::Device,
    render_pass: vk::RenderPass,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyRenderPass`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyRenderPass", || destroy(render_pass, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_sampler(
    device: vk::Device,
    sampler: vk::Sampler,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroySampler`.
    unsafe {
        let _ = device;
        guard::value("vkDestroySampler", || destroy(sampler, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_sampler_ycbcr_conversion(
    device: vk::Device,
    ycbcr_conversion: vk::SamplerYcbcrConversion,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroySamplerYcbcrConversion`.
    unsafe {
        let _ = device;
        guard::value("vkDestroySamplerYcbcrConversion", || {
            destroy(ycbcr_conversion, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_semaphore(
    device: vk::Device,
    semaphore: vk::Semaphore,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroySemaphore`.
    unsafe {
        let _ = device;
        guard::value("vkDestroySemaphore", || destroy(semaphore, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_shader_ext(
    device: vk::Device,
    shader: vk::ShaderEXT,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyShaderEXT`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyShaderEXT", || destroy(shader, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_shader_module(
    device: vk::Device,
    shader_module: vk::ShaderModule,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroyShaderModule`.
    unsafe {
        let _ = device;
        guard::value("vkDestroyShaderModule", || {
            destroy(shader_module, Allocator::new(p_allocator))
        })
    }
}

pub unsafe extern "system" fn destroy_surface_khr(
    instance: vk::Instance,
    surface: vk::SurfaceKHR,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroySurfaceKHR`.
    unsafe {
        let _ = instance;
        guard::value("vkDestroySurfaceKHR", || destroy(surface, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn destroy_swapchain_khr(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkDestroySwapchainKHR`.
    unsafe {
        let _ = device;
        guard::value("vkDestroySwapchainKHR", || destroy(swapchain, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn device_wait_idle(device: vk::Device) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkDeviceWaitIdle`.
    unsafe { guard::result("vkDeviceWaitIdle", || api::device_wait_idle(&Handle::new(device))) }
}

pub unsafe extern "system" fn end_command_buffer(command_buffer: vk::CommandBuffer) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEndCommandBuffer`.
    unsafe {
        guard::result("vkEndCommandBuffer", || {
            api::end_command_buffer(&Handle::new(command_buffer))
        })
    }
}

pub unsafe extern "system" fn enumerate_device_extension_properties(
    physical_device: vk::PhysicalDevice,
    p_layer_name: *const c_char,
    p_property_count: *mut u32,
    p_properties: *mut vk::ExtensionProperties,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumerateDeviceExtensionProperties`.
    unsafe {
        guard::result("vkEnumerateDeviceExtensionProperties", || {
            api::enumerate_device_extension_properties(
                &Handle::new(physical_device),
                pointer::string(p_layer_name),
                Enumeration::new(p_properties, p_property_count, "pPropertyCount"),
            )
        })
    }
}

pub unsafe extern "system" fn enumerate_device_layer_properties(
    physical_device: vk::PhysicalDevice,
    p_property_count: *mut u32,
    p_properties: *mut vk::LayerProperties,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumerateDeviceLayerProperties`.
    unsafe {
        guard::result("vkEnumerateDeviceLayerProperties", || {
            api::enumerate_device_layer_properties(
                &Handle::new(physical_device),
                Enumeration::new(p_properties, p_property_count, "pPropertyCount"),
            )
        })
    }
}

pub unsafe extern "system" fn enumerate_instance_extension_properties(
    p_layer_name: *const c_char,
    p_property_count: *mut u32,
    p_properties: *mut vk::ExtensionProperties,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumerateInstanceExtensionProperties`.
    unsafe {
        guard::result("vkEnumerateInstanceExtensionProperties", || {
            api::enumerate_instance_extension_properties(
                pointer::string(p_layer_name),
                Enumeration::new(p_properties, p_property_count, "pPropertyCount"),
            )
        })
    }
}

pub unsafe extern "system" fn enumerate_instance_layer_properties(
    p_property_count: *mut u32,
    p_properties: *mut vk::LayerProperties,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumerateInstanceLayerProperties`.
    unsafe {
        guard::result("vkEnumerateInstanceLayerProperties", || {
            api::enumerate_instance_layer_properties(Enumeration::new(
                p_properties,
                p_property_count,
                "pPropertyCount",
            ))
        })
    }
}

pub unsafe extern "system" fn enumerate_instance_version(p_api_version: *mut u32) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumerateInstanceVersion`.
    unsafe {
        guard::result("vkEnumerateInstanceVersion", || {
            api::enumerate_instance_version(pointer::out(p_api_version, "pApiVersion"))
        })
    }
}

pub unsafe extern "system" fn enumerate_physical_device_groups(
    instance: vk::Instance,
    p_physical_device_group_count: *mut u32,
    p_physical_device_group_properties: *mut vk::PhysicalDeviceGroupProperties<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumeratePhysicalDeviceGroups`.
    unsafe {
        guard::result("vkEnumeratePhysicalDeviceGroups", || {
            api::enumerate_physical_device_groups(
                &Handle::new(instance),
                Enumeration::new(
                    p_physical_device_group_properties,
                    p_physical_device_group_count,
                    "pPhysicalDeviceGroupCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn enumerate_physical_devices(
    instance: vk::Instance,
    p_physical_device_count: *mut u32,
    p_physical_devices: *mut vk::PhysicalDevice,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkEnumeratePhysicalDevices`.
    unsafe {
        guard::result("vkEnumeratePhysicalDevices", || {
            api::enumerate_physical_devices(
                &Handle::new(instance),
                Enumeration::new(
                    p_physical_devices,
                    p_physical_device_count,
                    "pPhysicalDeviceCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn flush_mapped_memory_ranges(
    device: vk::Device,
    memory_range_count: u32,
    p_memory_ranges: *const vk::MappedMemoryRange<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkFlushMappedMemoryRanges`.
    unsafe {
        guard::result("vkFlushMappedMemoryRanges", || {
            api::flush_mapped_memory_ranges(
                &Handle::new(device),
                pointer::required_slice(p_memory_ranges, memory_range_count, "pMemoryRanges"),
            )
        })
    }
}

pub unsafe extern "system" fn free_command_buffers(
    device: vk::Device,
    command_pool: vk::CommandPool,
    command_buffer_count: u32,
    p_command_buffers: *const vk::CommandBuffer,
) {
    // SAFETY: the application follows the valid usage of `vkFreeCommandBuffers`.
    unsafe {
        guard::device("vkFreeCommandBuffers", &Handle::new(device), || {
            api::free_command_buffers(
                &Handle::new(device),
                &Handle::new(command_pool),
                pointer::slice(p_command_buffers, command_buffer_count),
            )
        })
    }
}

pub unsafe extern "system" fn free_descriptor_sets(
    device: vk::Device,
    descriptor_pool: vk::DescriptorPool,
    descriptor_set_count: u32,
    p_descriptor_sets: *const vk::DescriptorSet,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkFreeDescriptorSets`.
    unsafe {
        guard::result("vkFreeDescriptorSets", || {
            api::free_descriptor_sets(
                &Handle::new(device),
                &Handle::new(descriptor_pool),
                pointer::slice(p_descriptor_sets, descriptor_set_count),
            )
        })
    }
}

pub unsafe extern "system" fn free_memory(
    device: vk::Device,
    memory: vk::DeviceMemory,
    p_allocator: *const vk::AllocationCallbacks<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkFreeMemory`.
    unsafe {
        let _ = device;
        guard::value("vkFreeMemory", || destroy(memory, Allocator::new(p_allocator)))
    }
}

pub unsafe extern "system" fn get_buffer_device_address(
    device: vk::Device,
    p_info: *const vk::BufferDeviceAddressInfo<'_>,
) -> vk::DeviceAddress {
    // SAFETY: the application follows the valid usage of `vkGetBufferDeviceAddress`.
    unsafe {
        guard::device("vkGetBufferDeviceAddress", &Handle::new(device), || {
            api::get_buffer_device_address(&Handle::new(device), pointer::required(p_info, "pInfo"))
        })
    }
}

pub unsafe extern "system" fn get_buffer_memory_requirements(
    device: vk::Device,
    buffer: vk::Buffer,
    p_memory_requirements: *mut vk::MemoryRequirements,
) {
    // SAFETY: the application follows the valid usage of `vkGetBufferMemoryRequirements`.
    unsafe {
        guard::device("vkGetBufferMemoryRequirements", &Handle::new(device), || {
            api::get_buffer_memory_requirements(
                &Handle::new(device),
                &Handle::new(buffer),
                pointer::out(p_memory_requirements, "pMemoryRequirements"),
            )
        })
    }
}

pub unsafe extern "system" fn get_buffer_memory_requirements2(
    device: vk::Device,
    p_info: *const vk::BufferMemoryRequirementsInfo2<'_>,
    p_memory_requirements: *mut vk::MemoryRequirements2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetBufferMemoryRequirements2`.
    unsafe {
        guard::device("vkGetBufferMemoryRequirements2", &Handle::new(device), || {
            api::get_buffer_memory_requirements2(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                pointer::chained_out(p_memory_requirements, "pMemoryRequirements"),
            )
        })
    }
}

pub unsafe extern "system" fn get_buffer_opaque_capture_address(
    device: vk::Device,
    p_info: *const vk::BufferDeviceAddressInfo<'_>,
) -> u64 {
    // SAFETY: the application follows the valid usage of `vkGetBufferOpaqueCaptureAddress`.
    unsafe {
        guard::device("vkGetBufferOpaqueCaptureAddress", &Handle::new(device), || {
            api::get_buffer_opaque_capture_address(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn get_descriptor_set_layout_support(
    device: vk::Device,
    p_create_info: *const vk::DescriptorSetLayoutCreateInfo<'_>,
    p_support: *mut vk::DescriptorSetLayoutSupport<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetDescriptorSetLayoutSupport`.
    unsafe {
        guard::device("vkGetDescriptorSetLayoutSupport", &Handle::new(device), || {
            api::get_descriptor_set_layout_support(
                &Handle::new(device),
                pointer::required(p_create_info, "pCreateInfo"),
                pointer::chained_out(p_support, "pSupport"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_buffer_memory_requirements(
    device: vk::Device,
    p_info: *const vk::DeviceBufferMemoryRequirements<'_>,
    p_memory_requirements: *mut vk::MemoryRequirements2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceBufferMemoryRequirements`.
    unsafe {
        guard::device("vkGetDeviceBufferMemoryRequirements", &Handle::new(device), || {
            api::get_device_buffer_memory_requirements(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                pointer::chained_out(p_memory_requirements, "pMemoryRequirements"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_fault_info_ext(
    device: vk::Device,
    p_fault_counts: *mut vk::DeviceFaultCountsEXT<'_>,
    p_fault_info: *mut vk::DeviceFaultInfoEXT<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetDeviceFaultInfoEXT`.
    unsafe {
        guard::result("vkGetDeviceFaultInfoEXT", || {
            api::get_device_fault_info_ext(
                &Handle::new(device),
                pointer::chained_out(p_fault_counts, "pFaultCounts"),
                (!p_fault_info.is_null()).then(|| pointer::chained_out(p_fault_info, "pFaultInfo")),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_group_peer_memory_features(
    device: vk::Device,
    heap_index: u32,
    local_device_index: u32,
    remote_device_index: u32,
    p_peer_memory_features: *mut vk::PeerMemoryFeatureFlags,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceGroupPeerMemoryFeatures`.
    unsafe {
        guard::device("vkGetDeviceGroupPeerMemoryFeatures", &Handle::new(device), || {
            api::get_device_group_peer_memory_features(
                &Handle::new(device),
                heap_index,
                local_device_index,
                remote_device_index,
                pointer::out(p_peer_memory_features, "pPeerMemoryFeatures"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_group_present_capabilities_khr(
    device: vk::Device,
    p_device_group_present_capabilities: *mut vk::DeviceGroupPresentCapabilitiesKHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetDeviceGroupPresentCapabilitiesKHR`.
    unsafe {
        guard::result("vkGetDeviceGroupPresentCapabilitiesKHR", || {
            api::get_device_group_present_capabilities_khr(
                &Handle::new(device),
                pointer::chained_out(
                    p_device_group_present_capabilities,
                    "pDeviceGroupPresentCapabilities",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_group_surface_present_modes_khr(
    device: vk::Device,
    surface: vk::SurfaceKHR,
    p_modes: *mut vk::DeviceGroupPresentModeFlagsKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetDeviceGroupSurfacePresentModesKHR`.
    unsafe {
        guard::result("vkGetDeviceGroupSurfacePresentModesKHR", || {
            api::get_device_group_surface_present_modes_khr(
                &Handle::new(device),
                &Handle::new(surface),
                pointer::out(p_modes, "pModes"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_image_memory_requirements(
    device: vk::Device,
    p_info: *const vk::DeviceImageMemoryRequirements<'_>,
    p_memory_requirements: *mut vk::MemoryRequirements2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceImageMemoryRequirements`.
    unsafe {
        guard::device("vkGetDeviceImageMemoryRequirements", &Handle::new(device), || {
            api::get_device_image_memory_requirements(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                pointer::chained_out(p_memory_requirements, "pMemoryRequirements"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_image_sparse_memory_requirements(
    device: vk::Device,
    p_info: *const vk::DeviceImageMemoryRequirements<'_>,
    p_sparse_memory_requirement_count: *mut u32,
    p_sparse_memory_requirements: *mut vk::SparseImageMemoryRequirements2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceImageSparseMemoryRequirements`.
    unsafe {
        guard::device("vkGetDeviceImageSparseMemoryRequirements", &Handle::new(device), || {
            api::get_device_image_sparse_memory_requirements(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                Enumeration::new(
                    p_sparse_memory_requirements,
                    p_sparse_memory_requirement_count,
                    "pSparseMemoryRequirementCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_image_subresource_layout(
    device: vk::Device,
    p_info: *const vk::DeviceImageSubresourceInfoKHR<'_>,
    p_layout: *mut vk::SubresourceLayout2EXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceImageSubresourceLayout`.
    unsafe {
        guard::device("vkGetDeviceImageSubresourceLayout", &Handle::new(device), || {
            api::get_device_image_subresource_layout(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                pointer::chained_out(p_layout, "pLayout"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_memory_commitment(
    device: vk::Device,
    memory: vk::DeviceMemory,
    p_committed_memory_in_bytes: *mut vk::DeviceSize,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceMemoryCommitment`.
    unsafe {
        guard::device("vkGetDeviceMemoryCommitment", &Handle::new(device), || {
            api::get_device_memory_commitment(
                &Handle::new(device),
                &Handle::new(memory),
                pointer::out(p_committed_memory_in_bytes, "pCommittedMemoryInBytes"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_memory_opaque_capture_address(
    device: vk::Device,
    p_info: *const vk::DeviceMemoryOpaqueCaptureAddressInfo<'_>,
) -> u64 {
    // SAFETY: the application follows the valid usage of `vkGetDeviceMemoryOpaqueCaptureAddress`.
    unsafe {
        guard::device("vkGetDeviceMemoryOpaqueCaptureAddress", &Handle::new(device), || {
            api::get_device_memory_opaque_capture_address(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_proc_addr(
    device: vk::Device,
    p_name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the application follows the valid usage of `vkGetDeviceProcAddr`.
    unsafe {
        guard::device("vkGetDeviceProcAddr", &Handle::new(device), || {
            api::get_device_proc_addr(&Handle::new(device), pointer::string(p_name))
        })
    }
}

pub unsafe extern "system" fn get_device_queue(
    device: vk::Device,
    queue_family_index: u32,
    queue_index: u32,
    p_queue: *mut vk::Queue,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceQueue`.
    unsafe {
        guard::device("vkGetDeviceQueue", &Handle::new(device), || {
            api::get_device_queue(
                &Handle::new(device),
                queue_family_index,
                queue_index,
                pointer::out(p_queue, "pQueue"),
            )
        })
    }
}

pub unsafe extern "system" fn get_device_queue2(
    device: vk::Device,
    p_queue_info: *const vk::DeviceQueueInfo2<'_>,
    p_queue: *mut vk::Queue,
) {
    // SAFETY: the application follows the valid usage of `vkGetDeviceQueue2`.
    unsafe {
        guard::device("vkGetDeviceQueue2", &Handle::new(device), || {
            api::get_device_queue2(
                &Handle::new(device),
                pointer::required(p_queue_info, "pQueueInfo"),
                pointer::out(p_queue, "pQueue"),
            )
        })
    }
}

pub unsafe extern "system" fn get_event_status(device: vk::Device, event: vk::Event) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetEventStatus`.
    unsafe {
        guard::result("vkGetEventStatus", || {
            api::get_event_status(&Handle::new(device), &Handle::new(event))
        })
    }
}

pub unsafe extern "system" fn get_fence_status(device: vk::Device, fence: vk::Fence) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetFenceStatus`.
    unsafe {
        guard::result("vkGetFenceStatus", || {
            api::get_fence_status(&Handle::new(device), &Handle::new(fence))
        })
    }
}

pub unsafe extern "system" fn get_image_memory_requirements(
    device: vk::Device,
    image: vk::Image,
    p_memory_requirements: *mut vk::MemoryRequirements,
) {
    // SAFETY: the application follows the valid usage of `vkGetImageMemoryRequirements`.
    unsafe {
        guard::device("vkGetImageMemoryRequirements", &Handle::new(device), || {
            api::get_image_memory_requirements(
                &Handle::new(device),
                &Handle::new(image),
                pointer::out(p_memory_requirements, "pMemoryRequirements"),
            )
        })
    }
}

pub unsafe extern "system" fn get_image_memory_requirements2(
    device: vk::Device,
    p_info: *const vk::ImageMemoryRequirementsInfo2<'_>,
    p_memory_requirements: *mut vk::MemoryRequirements2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetImageMemoryRequirements2`.
    unsafe {
        guard::device("vkGetImageMemoryRequirements2", &Handle::new(device), || {
            api::get_image_memory_requirements2(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                pointer::chained_out(p_memory_requirements, "pMemoryRequirements"),
            )
        })
    }
}

pub unsafe extern "system" fn get_image_sparse_memory_requirements(
    device: vk::Device,
    image: vk::Image,
    p_sparse_memory_requirement_count: *mut u32,
    p_sparse_memory_requirements: *mut vk::SparseImageMemoryRequirements,
) {
    // SAFETY: the application follows the valid usage of `vkGetImageSparseMemoryRequirements`.
    unsafe {
        guard::device("vkGetImageSparseMemoryRequirements", &Handle::new(device), || {
            api::get_image_sparse_memory_requirements(
                &Handle::new(device),
                &Handle::new(image),
                Enumeration::new(
                    p_sparse_memory_requirements,
                    p_sparse_memory_requirement_count,
                    "pSparseMemoryRequirementCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_image_sparse_memory_requirements2(
    device: vk::Device,
    p_info: *const vk::ImageSparseMemoryRequirementsInfo2<'_>,
    p_sparse_memory_requirement_count: *mut u32,
    p_sparse_memory_requirements: *mut vk::SparseImageMemoryRequirements2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetImageSparseMemoryRequirements2`.
    unsafe {
        guard::device("vkGetImageSparseMemoryRequirements2", &Handle::new(device), || {
            api::get_image_sparse_memory_requirements2(
                &Handle::new(device),
                pointer::required(p_info, "pInfo"),
                Enumeration::new(
                    p_sparse_memory_requirements,
                    p_sparse_memory_requirement_count,
                    "pSparseMemoryRequirementCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_image_subresource_layout(
    device: vk::Device,
    image: vk::Image,
    p_subresource: *const vk::ImageSubresource,
    p_layout: *mut vk::SubresourceLayout,
) {
    // SAFETY: the application follows the valid usage of `vkGetImageSubresourceLayout`.
    unsafe {
        guard::device("vkGetImageSubresourceLayout", &Handle::new(device), || {
            api::get_image_subresource_layout(
                &Handle::new(device),
                &Handle::new(image),
                pointer::required(p_subresource, "pSubresource"),
                pointer::out(p_layout, "pLayout"),
            )
        })
    }
}

pub unsafe extern "system" fn get_image_subresource_layout2(
    device: vk::Device,
    image: vk::Image,
    p_subresource: *const vk::ImageSubresource2EXT<'_>,
    p_layout: *mut vk::SubresourceLayout2EXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetImageSubresourceLayout2`.
    unsafe {
        guard::device("vkGetImageSubresourceLayout2", &Handle::new(device), || {
            api::get_image_subresource_layout2(
                &Handle::new(device),
                &Handle::new(image),
                pointer::required(p_subresource, "pSubresource"),
                pointer::chained_out(p_layout, "pLayout"),
            )
        })
    }
}

pub unsafe extern "system" fn get_instance_proc_addr(
    instance: vk::Instance,
    p_name: *const c_char,
) -> vk::PFN_vkVoidFunction {
    // SAFETY: the application follows the valid usage of `vkGetInstanceProcAddr`.
    unsafe {
        guard::value("vkGetInstanceProcAddr", || {
            api::get_instance_proc_addr(&Handle::new(instance), pointer::string(p_name))
        })
    }
}

pub unsafe extern "system" fn get_memory_fd_khr(
    device: vk::Device,
    p_get_fd_info: *const vk::MemoryGetFdInfoKHR<'_>,
    p_fd: *mut i32,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetMemoryFdKHR`.
    unsafe {
        guard::result("vkGetMemoryFdKHR", || {
            api::get_memory_fd_khr(
                &Handle::new(device),
                pointer::required(p_get_fd_info, "pGetFdInfo"),
                pointer::out(p_fd, "pFd"),
            )
        })
    }
}

pub unsafe extern "system" fn get_memory_fd_properties_khr(
    device: vk::Device,
    handle_type: vk::ExternalMemoryHandleTypeFlags,
    fd: i32,
    p_memory_fd_properties: *mut vk::MemoryFdPropertiesKHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetMemoryFdPropertiesKHR`.
    unsafe {
        guard::result("vkGetMemoryFdPropertiesKHR", || {
            api::get_memory_fd_properties_khr(
                &Handle::new(device),
                handle_type,
                fd,
                pointer::chained_out(p_memory_fd_properties, "pMemoryFdProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_memory_host_pointer_properties_ext(
    device: vk::Device,
    handle_type: vk::ExternalMemoryHandleTypeFlags,
    p_host_pointer: *const c_void,
    p_memory_host_pointer_properties: *mut vk::MemoryHostPointerPropertiesEXT<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetMemoryHostPointerPropertiesEXT`.
    unsafe {
        guard::result("vkGetMemoryHostPointerPropertiesEXT", || {
            api::get_memory_host_pointer_properties_ext(
                &Handle::new(device),
                handle_type,
                pointer::Opaque::new(p_host_pointer),
                pointer::chained_out(
                    p_memory_host_pointer_properties,
                    "pMemoryHostPointerProperties",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_cooperative_matrix_properties_khr(
    physical_device: vk::PhysicalDevice,
    p_property_count: *mut u32,
    p_properties: *mut vk::CooperativeMatrixPropertiesKHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR", || {
            api::get_physical_device_cooperative_matrix_properties_khr(
                &Handle::new(physical_device),
                Enumeration::new(p_properties, p_property_count, "pPropertyCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_external_buffer_properties(
    physical_device: vk::PhysicalDevice,
    p_external_buffer_info: *const vk::PhysicalDeviceExternalBufferInfo<'_>,
    p_external_buffer_properties: *mut vk::ExternalBufferProperties<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceExternalBufferProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceExternalBufferProperties", || {
            api::get_physical_device_external_buffer_properties(
                &Handle::new(physical_device),
                pointer::required(p_external_buffer_info, "pExternalBufferInfo"),
                pointer::chained_out(p_external_buffer_properties, "pExternalBufferProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_external_fence_properties(
    physical_device: vk::PhysicalDevice,
    p_external_fence_info: *const vk::PhysicalDeviceExternalFenceInfo<'_>,
    p_external_fence_properties: *mut vk::ExternalFenceProperties<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceExternalFenceProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceExternalFenceProperties", || {
            api::get_physical_device_external_fence_properties(
                &Handle::new(physical_device),
                pointer::required(p_external_fence_info, "pExternalFenceInfo"),
                pointer::chained_out(p_external_fence_properties, "pExternalFenceProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_external_semaphore_properties(
    physical_device: vk::PhysicalDevice,
    p_external_semaphore_info: *const vk::PhysicalDeviceExternalSemaphoreInfo<'_>,
    p_external_semaphore_properties: *mut vk::ExternalSemaphoreProperties<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceExternalSemaphoreProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceExternalSemaphoreProperties", || {
            api::get_physical_device_external_semaphore_properties(
                &Handle::new(physical_device),
                pointer::required(p_external_semaphore_info, "pExternalSemaphoreInfo"),
                pointer::chained_out(
                    p_external_semaphore_properties,
                    "pExternalSemaphoreProperties",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_features(
    physical_device: vk::PhysicalDevice,
    p_features: *mut vk::PhysicalDeviceFeatures,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceFeatures`.
    unsafe {
        guard::value("vkGetPhysicalDeviceFeatures", || {
            api::get_physical_device_features(
                &Handle::new(physical_device),
                pointer::out(p_features, "pFeatures"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_features2(
    physical_device: vk::PhysicalDevice,
    p_features: *mut vk::PhysicalDeviceFeatures2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceFeatures2`.
    unsafe {
        guard::value("vkGetPhysicalDeviceFeatures2", || {
            api::get_physical_device_features2(
                &Handle::new(physical_device),
                pointer::chained_out(p_features, "pFeatures"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_format_properties(
    physical_device: vk::PhysicalDevice,
    format: vk::Format,
    p_format_properties: *mut vk::FormatProperties,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceFormatProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceFormatProperties", || {
            api::get_physical_device_format_properties(
                &Handle::new(physical_device),
                format,
                pointer::out(p_format_properties, "pFormatProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_format_properties2(
    physical_device: vk::PhysicalDevice,
    format: vk::Format,
    p_format_properties: *mut vk::FormatProperties2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceFormatProperties2`.
    unsafe {
        guard::value("vkGetPhysicalDeviceFormatProperties2", || {
            api::get_physical_device_format_properties2(
                &Handle::new(physical_device),
                format,
                pointer::chained_out(p_format_properties, "pFormatProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_image_format_properties(
    physical_device: vk::PhysicalDevice,
    format: vk::Format,
    ty: vk::ImageType,
    tiling: vk::ImageTiling,
    usage: vk::ImageUsageFlags,
    flags: vk::ImageCreateFlags,
    p_image_format_properties: *mut vk::ImageFormatProperties,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceImageFormatProperties`.
    unsafe {
        guard::result("vkGetPhysicalDeviceImageFormatProperties", || {
            api::get_physical_device_image_format_properties(
                &Handle::new(physical_device),
                format,
                ty,
                tiling,
                usage,
                flags,
                pointer::out(p_image_format_properties, "pImageFormatProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_image_format_properties2(
    physical_device: vk::PhysicalDevice,
    p_image_format_info: *const vk::PhysicalDeviceImageFormatInfo2<'_>,
    p_image_format_properties: *mut vk::ImageFormatProperties2<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceImageFormatProperties2`.
    unsafe {
        guard::result("vkGetPhysicalDeviceImageFormatProperties2", || {
            api::get_physical_device_image_format_properties2(
                &Handle::new(physical_device),
                pointer::required(p_image_format_info, "pImageFormatInfo"),
                pointer::chained_out(p_image_format_properties, "pImageFormatProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_memory_properties(
    physical_device: vk::PhysicalDevice,
    p_memory_properties: *mut vk::PhysicalDeviceMemoryProperties,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceMemoryProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceMemoryProperties", || {
            api::get_physical_device_memory_properties(
                &Handle::new(physical_device),
                pointer::out(p_memory_properties, "pMemoryProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_memory_properties2(
    physical_device: vk::PhysicalDevice,
    p_memory_properties: *mut vk::PhysicalDeviceMemoryProperties2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceMemoryProperties2`.
    unsafe {
        guard::value("vkGetPhysicalDeviceMemoryProperties2", || {
            api::get_physical_device_memory_properties2(
                &Handle::new(physical_device),
                pointer::chained_out(p_memory_properties, "pMemoryProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_present_rectangles_khr(
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    p_rect_count: *mut u32,
    p_rects: *mut vk::Rect2D,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDevicePresentRectanglesKHR`.
    unsafe {
        guard::result("vkGetPhysicalDevicePresentRectanglesKHR", || {
            api::get_physical_device_present_rectangles_khr(
                &Handle::new(physical_device),
                &Handle::new(surface),
                Enumeration::new(p_rects, p_rect_count, "pRectCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_properties(
    physical_device: vk::PhysicalDevice,
    p_properties: *mut vk::PhysicalDeviceProperties,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceProperties", || {
            api::get_physical_device_properties(
                &Handle::new(physical_device),
                pointer::out(p_properties, "pProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_properties2(
    physical_device: vk::PhysicalDevice,
    p_properties: *mut vk::PhysicalDeviceProperties2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceProperties2`.
    unsafe {
        guard::value("vkGetPhysicalDeviceProperties2", || {
            api::get_physical_device_properties2(
                &Handle::new(physical_device),
                pointer::chained_out(p_properties, "pProperties"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_queue_family_properties(
    physical_device: vk::PhysicalDevice,
    p_queue_family_property_count: *mut u32,
    p_queue_family_properties: *mut vk::QueueFamilyProperties,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceQueueFamilyProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceQueueFamilyProperties", || {
            api::get_physical_device_queue_family_properties(
                &Handle::new(physical_device),
                Enumeration::new(
                    p_queue_family_properties,
                    p_queue_family_property_count,
                    "pQueueFamilyPropertyCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_queue_family_properties2(
    physical_device: vk::PhysicalDevice,
    p_queue_family_property_count: *mut u32,
    p_queue_family_properties: *mut vk::QueueFamilyProperties2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceQueueFamilyProperties2`.
    unsafe {
        guard::value("vkGetPhysicalDeviceQueueFamilyProperties2", || {
            api::get_physical_device_queue_family_properties2(
                &Handle::new(physical_device),
                Enumeration::new(
                    p_queue_family_properties,
                    p_queue_family_property_count,
                    "pQueueFamilyPropertyCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_sparse_image_format_properties(
    physical_device: vk::PhysicalDevice,
    format: vk::Format,
    ty: vk::ImageType,
    samples: vk::SampleCountFlags,
    usage: vk::ImageUsageFlags,
    tiling: vk::ImageTiling,
    p_property_count: *mut u32,
    p_properties: *mut vk::SparseImageFormatProperties,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSparseImageFormatProperties`.
    unsafe {
        guard::value("vkGetPhysicalDeviceSparseImageFormatProperties", || {
            api::get_physical_device_sparse_image_format_properties(
                &Handle::new(physical_device),
                format,
                ty,
                samples,
                usage,
                tiling,
                Enumeration::new(p_properties, p_property_count, "pPropertyCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_sparse_image_format_properties2(
    physical_device: vk::PhysicalDevice,
    p_format_info: *const vk::PhysicalDeviceSparseImageFormatInfo2<'_>,
    p_property_count: *mut u32,
    p_properties: *mut vk::SparseImageFormatProperties2<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSparseImageFormatProperties2`.
    unsafe {
        guard::value("vkGetPhysicalDeviceSparseImageFormatProperties2", || {
            api::get_physical_device_sparse_image_format_properties2(
                &Handle::new(physical_device),
                pointer::required(p_format_info, "pFormatInfo"),
                Enumeration::new(p_properties, p_property_count, "pPropertyCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_surface_capabilities2_khr(
    physical_device: vk::PhysicalDevice,
    p_surface_info: *const vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
    p_surface_capabilities: *mut vk::SurfaceCapabilities2KHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSurfaceCapabilities2KHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceSurfaceCapabilities2KHR", || {
            api::get_physical_device_surface_capabilities2_khr(
                &Handle::new(physical_device),
                pointer::required(p_surface_info, "pSurfaceInfo"),
                pointer::chained_out(p_surface_capabilities, "pSurfaceCapabilities"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_surface_capabilities_khr(
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    p_surface_capabilities: *mut vk::SurfaceCapabilitiesKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSurfaceCapabilitiesKHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceSurfaceCapabilitiesKHR", || {
            api::get_physical_device_surface_capabilities_khr(
                &Handle::new(physical_device),
                &Handle::new(surface),
                pointer::out(p_surface_capabilities, "pSurfaceCapabilities"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_surface_formats2_khr(
    physical_device: vk::PhysicalDevice,
    p_surface_info: *const vk::PhysicalDeviceSurfaceInfo2KHR<'_>,
    p_surface_format_count: *mut u32,
    p_surface_formats: *mut vk::SurfaceFormat2KHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSurfaceFormats2KHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceSurfaceFormats2KHR", || {
            api::get_physical_device_surface_formats2_khr(
                &Handle::new(physical_device),
                pointer::required(p_surface_info, "pSurfaceInfo"),
                Enumeration::new(p_surface_formats, p_surface_format_count, "pSurfaceFormatCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_surface_formats_khr(
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    p_surface_format_count: *mut u32,
    p_surface_formats: *mut vk::SurfaceFormatKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSurfaceFormatsKHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceSurfaceFormatsKHR", || {
            api::get_physical_device_surface_formats_khr(
                &Handle::new(physical_device),
                &Handle::new(surface),
                Enumeration::new(p_surface_formats, p_surface_format_count, "pSurfaceFormatCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_surface_present_modes_khr(
    physical_device: vk::PhysicalDevice,
    surface: vk::SurfaceKHR,
    p_present_mode_count: *mut u32,
    p_present_modes: *mut vk::PresentModeKHR,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSurfacePresentModesKHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceSurfacePresentModesKHR", || {
            api::get_physical_device_surface_present_modes_khr(
                &Handle::new(physical_device),
                &Handle::new(surface),
                Enumeration::new(p_present_modes, p_present_mode_count, "pPresentModeCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_surface_support_khr(
    physical_device: vk::PhysicalDevice,
    queue_family_index: u32,
    surface: vk::SurfaceKHR,
    p_supported: *mut vk::Bool32,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceSurfaceSupportKHR`.
    unsafe {
        guard::result("vkGetPhysicalDeviceSurfaceSupportKHR", || {
            api::get_physical_device_surface_support_khr(
                &Handle::new(physical_device),
                queue_family_index,
                &Handle::new(surface),
                pointer::out(p_supported, "pSupported"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_tool_properties(
    physical_device: vk::PhysicalDevice,
    p_tool_count: *mut u32,
    p_tool_properties: *mut vk::PhysicalDeviceToolProperties<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceToolProperties`.
    unsafe {
        guard::result("vkGetPhysicalDeviceToolProperties", || {
            api::get_physical_device_tool_properties(
                &Handle::new(physical_device),
                Enumeration::new(p_tool_properties, p_tool_count, "pToolCount"),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_wayland_presentation_support_khr(
    physical_device: vk::PhysicalDevice,
    queue_family_index: u32,
    display: *mut vk::wl_display,
) -> vk::Bool32 {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceWaylandPresentationSupportKHR`.
    unsafe {
        guard::value("vkGetPhysicalDeviceWaylandPresentationSupportKHR", || {
            api::get_physical_device_wayland_presentation_support_khr(
                &Handle::new(physical_device),
                queue_family_index,
                pointer::Opaque::new(display),
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_xcb_presentation_support_khr(
    physical_device: vk::PhysicalDevice,
    queue_family_index: u32,
    connection: *mut vk::xcb_connection_t,
    visual_id: vk::xcb_visualid_t,
) -> vk::Bool32 {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceXcbPresentationSupportKHR`.
    unsafe {
        guard::value("vkGetPhysicalDeviceXcbPresentationSupportKHR", || {
            api::get_physical_device_xcb_presentation_support_khr(
                &Handle::new(physical_device),
                queue_family_index,
                pointer::Opaque::new(connection),
                visual_id,
            )
        })
    }
}

pub unsafe extern "system" fn get_physical_device_xlib_presentation_support_khr(
    physical_device: vk::PhysicalDevice,
    queue_family_index: u32,
    dpy: *mut vk::Display,
    visual_id: vk::VisualID,
) -> vk::Bool32 {
    // SAFETY: the application follows the valid usage of `vkGetPhysicalDeviceXlibPresentationSupportKHR`.
    unsafe {
        guard::value("vkGetPhysicalDeviceXlibPresentationSupportKHR", || {
            api::get_physical_device_xlib_presentation_support_khr(
                &Handle::new(physical_device),
                queue_family_index,
                pointer::Opaque::new(dpy),
                visual_id,
            )
        })
    }
}

pub unsafe extern "system" fn get_pipeline_cache_data(
    device: vk::Device,
    pipeline_cache: vk::PipelineCache,
    p_data_size: *mut usize,
    p_data: *mut c_void,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetPipelineCacheData`.
    unsafe {
        guard::result("vkGetPipelineCacheData", || {
            api::get_pipeline_cache_data(
                &Handle::new(device),
                &Handle::new(pipeline_cache),
                Enumeration::new(p_data.cast::<u8>(), p_data_size, "pDataSize"),
            )
        })
    }
}

pub unsafe extern "system" fn get_private_data(
    device: vk::Device,
    object_type: vk::ObjectType,
    object_handle: u64,
    private_data_slot: vk::PrivateDataSlot,
    p_data: *mut u64,
) {
    // SAFETY: the application follows the valid usage of `vkGetPrivateData`.
    unsafe {
        guard::device("vkGetPrivateData", &Handle::new(device), || {
            api::get_private_data(
                &Handle::new(device),
                object_type,
                object_handle,
                &Handle::new(private_data_slot),
                pointer::out(p_data, "pData"),
            )
        })
    }
}

pub unsafe extern "system" fn get_query_pool_results(
    device: vk::Device,
    query_pool: vk::QueryPool,
    first_query: u32,
    query_count: u32,
    data_size: usize,
    p_data: *mut c_void,
    stride: vk::DeviceSize,
    flags: vk::QueryResultFlags,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetQueryPoolResults`.
    unsafe {
        guard::result("vkGetQueryPoolResults", || {
            api::get_query_pool_results(
                &Handle::new(device),
                &Handle::new(query_pool),
                first_query,
                query_count,
                pointer::required_out_slice(p_data.cast::<u8>(), data_size, "pData"),
                stride,
                flags,
            )
        })
    }
}

pub unsafe extern "system" fn get_render_area_granularity(
    device: vk::Device,
    render_pass: vk::RenderPass,
    p_granularity: *mut vk::Extent2D,
) {
    // SAFETY: the application follows the valid usage of `vkGetRenderAreaGranularity`.
    unsafe {
        guard::device("vkGetRenderAreaGranularity", &Handle::new(device), || {
            api::get_render_area_granularity(
                &Handle::new(device),
                &Handle::new(render_pass),
                pointer::out(p_granularity, "pGranularity"),
            )
        })
    }
}

pub unsafe extern "system" fn get_rendering_area_granularity(
    device: vk::Device,
    p_rendering_area_info: *const vk::RenderingAreaInfoKHR<'_>,
    p_granularity: *mut vk::Extent2D,
) {
    // SAFETY: the application follows the valid usage of `vkGetRenderingAreaGranularity`.
    unsafe {
        guard::device("vkGetRenderingAreaGranularity", &Handle::new(device), || {
            api::get_rendering_area_granularity(
                &Handle::new(device),
                pointer::required(p_rendering_area_info, "pRenderingAreaInfo"),
                pointer::out(p_granularity, "pGranularity"),
            )
        })
    }
}

pub unsafe extern "system" fn get_semaphore_counter_value(
    device: vk::Device,
    semaphore: vk::Semaphore,
    p_value: *mut u64,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetSemaphoreCounterValue`.
    unsafe {
        guard::result("vkGetSemaphoreCounterValue", || {
            api::get_semaphore_counter_value(
                &Handle::new(device),
                &Handle::new(semaphore),
                pointer::out(p_value, "pValue"),
            )
        })
    }
}

pub unsafe extern "system" fn get_shader_binary_data_ext(
    device: vk::Device,
    shader: vk::ShaderEXT,
    p_data_size: *mut usize,
    p_data: *mut c_void,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetShaderBinaryDataEXT`.
    unsafe {
        guard::result("vkGetShaderBinaryDataEXT", || {
            api::get_shader_binary_data_ext(
                &Handle::new(device),
                &Handle::new(shader),
                Enumeration::new(p_data.cast::<u8>(), p_data_size, "pDataSize"),
            )
        })
    }
}

pub unsafe extern "system" fn get_swapchain_images_khr(
    device: vk::Device,
    swapchain: vk::SwapchainKHR,
    p_swapchain_image_count: *mut u32,
    p_swapchain_images: *mut vk::Image,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkGetSwapchainImagesKHR`.
    unsafe {
        guard::result("vkGetSwapchainImagesKHR", || {
            api::get_swapchain_images_khr(
                &Handle::new(device),
                &Handle::new(swapchain),
                Enumeration::new(
                    p_swapchain_images,
                    p_swapchain_image_count,
                    "pSwapchainImageCount",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn invalidate_mapped_memory_ranges(
    device: vk::Device,
    memory_range_count: u32,
    p_memory_ranges: *const vk::MappedMemoryRange<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkInvalidateMappedMemoryRanges`.
    unsafe {
        guard::result("vkInvalidateMappedMemoryRanges", || {
            api::invalidate_mapped_memory_ranges(
                &Handle::new(device),
                pointer::required_slice(p_memory_ranges, memory_range_count, "pMemoryRanges"),
            )
        })
    }
}

pub unsafe extern "system" fn map_memory(
    device: vk::Device,
    memory: vk::DeviceMemory,
    offset: vk::DeviceSize,
    size: vk::DeviceSize,
    flags: vk::MemoryMapFlags,
    pp_data: *mut *mut c_void,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkMapMemory`.
    unsafe {
        guard::result("vkMapMemory", || {
            api::map_memory(
                &Handle::new(device),
                &Handle::new(memory),
                offset,
                size,
                flags,
                pointer::out(pp_data, "ppData"),
            )
        })
    }
}

pub unsafe extern "system" fn map_memory2(
    device: vk::Device,
    p_memory_map_info: *const vk::MemoryMapInfoKHR<'_>,
    pp_data: *mut *mut c_void,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkMapMemory2`.
    unsafe {
        guard::result("vkMapMemory2", || {
            api::map_memory2(
                &Handle::new(device),
                pointer::required(p_memory_map_info, "pMemoryMapInfo"),
                pointer::out(pp_data, "ppData"),
            )
        })
    }
}

pub unsafe extern "system" fn merge_pipeline_caches(
    device: vk::Device,
    dst_cache: vk::PipelineCache,
    src_cache_count: u32,
    p_src_caches: *const vk::PipelineCache,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkMergePipelineCaches`.
    unsafe {
        guard::result("vkMergePipelineCaches", || {
            api::merge_pipeline_caches(
                &Handle::new(device),
                &Handle::new(dst_cache),
                pointer::required_slice(p_src_caches, src_cache_count, "pSrcCaches"),
            )
        })
    }
}

pub unsafe extern "system" fn queue_begin_debug_utils_label_ext(
    queue: vk::Queue,
    p_label_info: *const vk::DebugUtilsLabelEXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkQueueBeginDebugUtilsLabelEXT`.
    unsafe {
        guard::value("vkQueueBeginDebugUtilsLabelEXT", || {
            api::queue_begin_debug_utils_label_ext(
                &Handle::new(queue),
                pointer::required(p_label_info, "pLabelInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn queue_bind_sparse(
    queue: vk::Queue,
    bind_info_count: u32,
    p_bind_info: *const vk::BindSparseInfo<'_>,
    fence: vk::Fence,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkQueueBindSparse`.
    unsafe {
        guard::result("vkQueueBindSparse", || {
            api::queue_bind_sparse(
                &Handle::new(queue),
                pointer::required_slice(p_bind_info, bind_info_count, "pBindInfo"),
                &Handle::new(fence),
            )
        })
    }
}

pub unsafe extern "system" fn queue_end_debug_utils_label_ext(queue: vk::Queue) {
    // SAFETY: the application follows the valid usage of `vkQueueEndDebugUtilsLabelEXT`.
    unsafe {
        guard::value("vkQueueEndDebugUtilsLabelEXT", || {
            api::queue_end_debug_utils_label_ext(&Handle::new(queue))
        })
    }
}

pub unsafe extern "system" fn queue_insert_debug_utils_label_ext(
    queue: vk::Queue,
    p_label_info: *const vk::DebugUtilsLabelEXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkQueueInsertDebugUtilsLabelEXT`.
    unsafe {
        guard::value("vkQueueInsertDebugUtilsLabelEXT", || {
            api::queue_insert_debug_utils_label_ext(
                &Handle::new(queue),
                pointer::required(p_label_info, "pLabelInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn queue_present_khr(
    queue: vk::Queue,
    p_present_info: *const vk::PresentInfoKHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkQueuePresentKHR`.
    unsafe {
        guard::result("vkQueuePresentKHR", || {
            api::queue_present_khr(
                &Handle::new(queue),
                pointer::required(p_present_info, "pPresentInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn queue_submit(
    queue: vk::Queue,
    submit_count: u32,
    p_submits: *const vk::SubmitInfo<'_>,
    fence: vk::Fence,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkQueueSubmit`.
    unsafe {
        guard::result("vkQueueSubmit", || {
            api::queue_submit(
                &Handle::new(queue),
                pointer::required_slice(p_submits, submit_count, "pSubmits"),
                &Handle::new(fence),
            )
        })
    }
}

pub unsafe extern "system" fn queue_submit2(
    queue: vk::Queue,
    submit_count: u32,
    p_submits: *const vk::SubmitInfo2<'_>,
    fence: vk::Fence,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkQueueSubmit2`.
    unsafe {
        guard::result("vkQueueSubmit2", || {
            api::queue_submit2(
                &Handle::new(queue),
                pointer::required_slice(p_submits, submit_count, "pSubmits"),
                &Handle::new(fence),
            )
        })
    }
}

pub unsafe extern "system" fn queue_wait_idle(queue: vk::Queue) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkQueueWaitIdle`.
    unsafe { guard::result("vkQueueWaitIdle", || api::queue_wait_idle(&Handle::new(queue))) }
}

pub unsafe extern "system" fn reset_command_buffer(
    command_buffer: vk::CommandBuffer,
    flags: vk::CommandBufferResetFlags,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkResetCommandBuffer`.
    unsafe {
        guard::result("vkResetCommandBuffer", || {
            api::reset_command_buffer(&Handle::new(command_buffer), flags)
        })
    }
}

pub unsafe extern "system" fn reset_command_pool(
    device: vk::Device,
    command_pool: vk::CommandPool,
    flags: vk::CommandPoolResetFlags,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkResetCommandPool`.
    unsafe {
        guard::result("vkResetCommandPool", || {
            api::reset_command_pool(&Handle::new(device), &Handle::new(command_pool), flags)
        })
    }
}

pub unsafe extern "system" fn reset_descriptor_pool(
    device: vk::Device,
    descriptor_pool: vk::DescriptorPool,
    flags: vk::DescriptorPoolResetFlags,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkResetDescriptorPool`.
    unsafe {
        guard::result("vkResetDescriptorPool", || {
            api::reset_descriptor_pool(&Handle::new(device), &Handle::new(descriptor_pool), flags)
        })
    }
}

pub unsafe extern "system" fn reset_event(device: vk::Device, event: vk::Event) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkResetEvent`.
    unsafe {
        guard::result("vkResetEvent", || {
            api::reset_event(&Handle::new(device), &Handle::new(event))
        })
    }
}

pub unsafe extern "system" fn reset_fences(
    device: vk::Device,
    fence_count: u32,
    p_fences: *const vk::Fence,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkResetFences`.
    unsafe {
        guard::result("vkResetFences", || {
            api::reset_fences(
                &Handle::new(device),
                pointer::required_slice(p_fences, fence_count, "pFences"),
            )
        })
    }
}

pub unsafe extern "system" fn reset_query_pool(
    device: vk::Device,
    query_pool: vk::QueryPool,
    first_query: u32,
    query_count: u32,
) {
    // SAFETY: the application follows the valid usage of `vkResetQueryPool`.
    unsafe {
        guard::device("vkResetQueryPool", &Handle::new(device), || {
            api::reset_query_pool(
                &Handle::new(device),
                &Handle::new(query_pool),
                first_query,
                query_count,
            )
        })
    }
}

pub unsafe extern "system" fn set_debug_utils_object_name_ext(
    device: vk::Device,
    p_name_info: *const vk::DebugUtilsObjectNameInfoEXT<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkSetDebugUtilsObjectNameEXT`.
    unsafe {
        guard::result("vkSetDebugUtilsObjectNameEXT", || {
            api::set_debug_utils_object_name_ext(
                &Handle::new(device),
                pointer::required(p_name_info, "pNameInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn set_debug_utils_object_tag_ext(
    device: vk::Device,
    p_tag_info: *const vk::DebugUtilsObjectTagInfoEXT<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkSetDebugUtilsObjectTagEXT`.
    unsafe {
        guard::result("vkSetDebugUtilsObjectTagEXT", || {
            api::set_debug_utils_object_tag_ext(
                &Handle::new(device),
                pointer::required(p_tag_info, "pTagInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn set_device_memory_priority_ext(
    device: vk::Device,
    memory: vk::DeviceMemory,
    priority: f32,
) {
    // SAFETY: the application follows the valid usage of `vkSetDeviceMemoryPriorityEXT`.
    unsafe {
        guard::device("vkSetDeviceMemoryPriorityEXT", &Handle::new(device), || {
            api::set_device_memory_priority_ext(
                &Handle::new(device),
                &Handle::new(memory),
                priority,
            )
        })
    }
}

pub unsafe extern "system" fn set_event(device: vk::Device, event: vk::Event) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkSetEvent`.
    unsafe {
        guard::result("vkSetEvent", || api::set_event(&Handle::new(device), &Handle::new(event)))
    }
}

pub unsafe extern "system" fn set_private_data(
    device: vk::Device,
    object_type: vk::ObjectType,
    object_handle: u64,
    private_data_slot: vk::PrivateDataSlot,
    data: u64,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkSetPrivateData`.
    unsafe {
        guard::result("vkSetPrivateData", || {
            api::set_private_data(
                &Handle::new(device),
                object_type,
                object_handle,
                &Handle::new(private_data_slot),
                data,
            )
        })
    }
}

pub unsafe extern "system" fn signal_semaphore(
    device: vk::Device,
    p_signal_info: *const vk::SemaphoreSignalInfo<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkSignalSemaphore`.
    unsafe {
        guard::result("vkSignalSemaphore", || {
            api::signal_semaphore(
                &Handle::new(device),
                pointer::required(p_signal_info, "pSignalInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn submit_debug_utils_message_ext(
    instance: vk::Instance,
    message_severity: vk::DebugUtilsMessageSeverityFlagsEXT,
    message_types: vk::DebugUtilsMessageTypeFlagsEXT,
    p_callback_data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkSubmitDebugUtilsMessageEXT`.
    unsafe {
        guard::value("vkSubmitDebugUtilsMessageEXT", || {
            api::submit_debug_utils_message_ext(
                &Handle::new(instance),
                message_severity,
                message_types,
                pointer::required(p_callback_data, "pCallbackData"),
            )
        })
    }
}

pub unsafe extern "system" fn trim_command_pool(
    device: vk::Device,
    command_pool: vk::CommandPool,
    flags: vk::CommandPoolTrimFlags,
) {
    // SAFETY: the application follows the valid usage of `vkTrimCommandPool`.
    unsafe {
        guard::device("vkTrimCommandPool", &Handle::new(device), || {
            api::trim_command_pool(&Handle::new(device), &Handle::new(command_pool), flags)
        })
    }
}

pub unsafe extern "system" fn unmap_memory(device: vk::Device, memory: vk::DeviceMemory) {
    // SAFETY: the application follows the valid usage of `vkUnmapMemory`.
    unsafe {
        guard::device("vkUnmapMemory", &Handle::new(device), || {
            api::unmap_memory(&Handle::new(device), &Handle::new(memory))
        })
    }
}

pub unsafe extern "system" fn unmap_memory2(
    device: vk::Device,
    p_memory_unmap_info: *const vk::MemoryUnmapInfoKHR<'_>,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkUnmapMemory2`.
    unsafe {
        guard::result("vkUnmapMemory2", || {
            api::unmap_memory2(
                &Handle::new(device),
                pointer::required(p_memory_unmap_info, "pMemoryUnmapInfo"),
            )
        })
    }
}

pub unsafe extern "system" fn update_descriptor_set_with_template(
    device: vk::Device,
    descriptor_set: vk::DescriptorSet,
    descriptor_update_template: vk::DescriptorUpdateTemplate,
    p_data: *const c_void,
) {
    // SAFETY: the application follows the valid usage of `vkUpdateDescriptorSetWithTemplate`.
    unsafe {
        guard::device("vkUpdateDescriptorSetWithTemplate", &Handle::new(device), || {
            api::update_descriptor_set_with_template(
                &Handle::new(device),
                &Handle::new(descriptor_set),
                &Handle::new(descriptor_update_template),
                pointer::Opaque::new(p_data),
            )
        })
    }
}

pub unsafe extern "system" fn update_descriptor_sets(
    device: vk::Device,
    descriptor_write_count: u32,
    p_descriptor_writes: *const vk::WriteDescriptorSet<'_>,
    descriptor_copy_count: u32,
    p_descriptor_copies: *const vk::CopyDescriptorSet<'_>,
) {
    // SAFETY: the application follows the valid usage of `vkUpdateDescriptorSets`.
    unsafe {
        guard::device("vkUpdateDescriptorSets", &Handle::new(device), || {
            api::update_descriptor_sets(
                &Handle::new(device),
                pointer::required_slice(
                    p_descriptor_writes,
                    descriptor_write_count,
                    "pDescriptorWrites",
                ),
                pointer::required_slice(
                    p_descriptor_copies,
                    descriptor_copy_count,
                    "pDescriptorCopies",
                ),
            )
        })
    }
}

pub unsafe extern "system" fn wait_for_fences(
    device: vk::Device,
    fence_count: u32,
    p_fences: *const vk::Fence,
    wait_all: vk::Bool32,
    timeout: u64,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkWaitForFences`.
    unsafe {
        guard::result("vkWaitForFences", || {
            api::wait_for_fences(
                &Handle::new(device),
                pointer::required_slice(p_fences, fence_count, "pFences"),
                wait_all != vk::FALSE,
                timeout,
            )
        })
    }
}

pub unsafe extern "system" fn wait_semaphores(
    device: vk::Device,
    p_wait_info: *const vk::SemaphoreWaitInfo<'_>,
    timeout: u64,
) -> vk::Result {
    // SAFETY: the application follows the valid usage of `vkWaitSemaphores`.
    unsafe {
        guard::result("vkWaitSemaphores", || {
            api::wait_semaphores(
                &Handle::new(device),
                pointer::required(p_wait_info, "pWaitInfo"),
                timeout,
            )
        })
    }
}
