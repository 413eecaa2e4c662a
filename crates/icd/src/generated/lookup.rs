// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use ash::vk;
use lacuna_device::Extension;

use super::entry_points;
use crate::lookup::{Entry, Level};

/// Sorted by name.
pub const ENTRIES: &[Entry] = &[
    Entry {
        name: c"vkAcquireNextImage2KHR",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::KhrDeviceGroup) && scope.has(Extension::KhrSwapchain)
                || scope.has(Extension::KhrSwapchain) && scope.version >= vk::API_VERSION_1_1
        },
        function: entry_points::acquire_next_image2_khr as *const (),
    },
    Entry {
        name: c"vkAcquireNextImageKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSwapchain),
        function: entry_points::acquire_next_image_khr as *const (),
    },
    Entry {
        name: c"vkAllocateCommandBuffers",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::allocate_command_buffers as *const (),
    },
    Entry {
        name: c"vkAllocateDescriptorSets",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::allocate_descriptor_sets as *const (),
    },
    Entry {
        name: c"vkAllocateMemory",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::allocate_memory as *const (),
    },
    Entry {
        name: c"vkBeginCommandBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::begin_command_buffer as *const (),
    },
    Entry {
        name: c"vkBindBufferMemory",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::bind_buffer_memory as *const (),
    },
    Entry {
        name: c"vkBindBufferMemory2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::bind_buffer_memory2 as *const (),
    },
    Entry {
        name: c"vkBindBufferMemory2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrBindMemory2),
        function: entry_points::bind_buffer_memory2 as *const (),
    },
    Entry {
        name: c"vkBindImageMemory",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::bind_image_memory as *const (),
    },
    Entry {
        name: c"vkBindImageMemory2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::bind_image_memory2 as *const (),
    },
    Entry {
        name: c"vkBindImageMemory2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrBindMemory2),
        function: entry_points::bind_image_memory2 as *const (),
    },
    Entry {
        name: c"vkCmdBeginConditionalRenderingEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtConditionalRendering),
        function: entry_points::cmd_begin_conditional_rendering_ext as *const (),
    },
    Entry {
        name: c"vkCmdBeginDebugUtilsLabelEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::cmd_begin_debug_utils_label_ext as *const (),
    },
    Entry {
        name: c"vkCmdBeginQuery",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_begin_query as *const (),
    },
    Entry {
        name: c"vkCmdBeginQueryIndexedEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtTransformFeedback),
        function: entry_points::cmd_begin_query_indexed_ext as *const (),
    },
    Entry {
        name: c"vkCmdBeginRenderPass",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_begin_render_pass as *const (),
    },
    Entry {
        name: c"vkCmdBeginRenderPass2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::cmd_begin_render_pass2 as *const (),
    },
    Entry {
        name: c"vkCmdBeginRenderPass2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCreateRenderpass2),
        function: entry_points::cmd_begin_render_pass2 as *const (),
    },
    Entry {
        name: c"vkCmdBeginRendering",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_begin_rendering as *const (),
    },
    Entry {
        name: c"vkCmdBeginRenderingKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDynamicRendering),
        function: entry_points::cmd_begin_rendering as *const (),
    },
    Entry {
        name: c"vkCmdBeginTransformFeedbackEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtTransformFeedback),
        function: entry_points::cmd_begin_transform_feedback_ext as *const (),
    },
    Entry {
        name: c"vkCmdBindDescriptorSets",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_bind_descriptor_sets as *const (),
    },
    Entry {
        name: c"vkCmdBindDescriptorSets2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance6),
        function: entry_points::cmd_bind_descriptor_sets2 as *const (),
    },
    Entry {
        name: c"vkCmdBindIndexBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_bind_index_buffer as *const (),
    },
    Entry {
        name: c"vkCmdBindIndexBuffer2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance5),
        function: entry_points::cmd_bind_index_buffer2 as *const (),
    },
    Entry {
        name: c"vkCmdBindPipeline",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_bind_pipeline as *const (),
    },
    Entry {
        name: c"vkCmdBindShadersEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: entry_points::cmd_bind_shaders_ext as *const (),
    },
    Entry {
        name: c"vkCmdBindTransformFeedbackBuffersEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtTransformFeedback),
        function: entry_points::cmd_bind_transform_feedback_buffers_ext as *const (),
    },
    Entry {
        name: c"vkCmdBindVertexBuffers",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_bind_vertex_buffers as *const (),
    },
    Entry {
        name: c"vkCmdBindVertexBuffers2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_bind_vertex_buffers2 as *const (),
    },
    Entry {
        name: c"vkCmdBindVertexBuffers2EXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_bind_vertex_buffers2 as *const (),
    },
    Entry {
        name: c"vkCmdBlitImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_blit_image as *const (),
    },
    Entry {
        name: c"vkCmdBlitImage2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_blit_image2 as *const (),
    },
    Entry {
        name: c"vkCmdBlitImage2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCopyCommands2),
        function: entry_points::cmd_blit_image2 as *const (),
    },
    Entry {
        name: c"vkCmdClearAttachments",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_clear_attachments as *const (),
    },
    Entry {
        name: c"vkCmdClearColorImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_clear_color_image as *const (),
    },
    Entry {
        name: c"vkCmdClearDepthStencilImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_clear_depth_stencil_image as *const (),
    },
    Entry {
        name: c"vkCmdCopyBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_copy_buffer as *const (),
    },
    Entry {
        name: c"vkCmdCopyBuffer2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_copy_buffer2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyBuffer2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCopyCommands2),
        function: entry_points::cmd_copy_buffer2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyBufferToImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_copy_buffer_to_image as *const (),
    },
    Entry {
        name: c"vkCmdCopyBufferToImage2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_copy_buffer_to_image2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyBufferToImage2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCopyCommands2),
        function: entry_points::cmd_copy_buffer_to_image2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_copy_image as *const (),
    },
    Entry {
        name: c"vkCmdCopyImage2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_copy_image2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyImage2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCopyCommands2),
        function: entry_points::cmd_copy_image2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyImageToBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_copy_image_to_buffer as *const (),
    },
    Entry {
        name: c"vkCmdCopyImageToBuffer2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_copy_image_to_buffer2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyImageToBuffer2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCopyCommands2),
        function: entry_points::cmd_copy_image_to_buffer2 as *const (),
    },
    Entry {
        name: c"vkCmdCopyQueryPoolResults",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_copy_query_pool_results as *const (),
    },
    Entry {
        name: c"vkCmdDispatch",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_dispatch as *const (),
    },
    Entry {
        name: c"vkCmdDispatchBase",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::cmd_dispatch_base as *const (),
    },
    Entry {
        name: c"vkCmdDispatchBaseKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDeviceGroup),
        function: entry_points::cmd_dispatch_base as *const (),
    },
    Entry {
        name: c"vkCmdDispatchIndirect",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_dispatch_indirect as *const (),
    },
    Entry {
        name: c"vkCmdDraw",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_draw as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndexed",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_draw_indexed as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndexedIndirect",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_draw_indexed_indirect as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndexedIndirectCount",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::cmd_draw_indexed_indirect_count as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndexedIndirectCountKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDrawIndirectCount),
        function: entry_points::cmd_draw_indexed_indirect_count as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndirect",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_draw_indirect as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndirectByteCountEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtTransformFeedback),
        function: entry_points::cmd_draw_indirect_byte_count_ext as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndirectCount",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::cmd_draw_indirect_count as *const (),
    },
    Entry {
        name: c"vkCmdDrawIndirectCountKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDrawIndirectCount),
        function: entry_points::cmd_draw_indirect_count as *const (),
    },
    Entry {
        name: c"vkCmdEndConditionalRenderingEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtConditionalRendering),
        function: entry_points::cmd_end_conditional_rendering_ext as *const (),
    },
    Entry {
        name: c"vkCmdEndDebugUtilsLabelEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::cmd_end_debug_utils_label_ext as *const (),
    },
    Entry {
        name: c"vkCmdEndQuery",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_end_query as *const (),
    },
    Entry {
        name: c"vkCmdEndQueryIndexedEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtTransformFeedback),
        function: entry_points::cmd_end_query_indexed_ext as *const (),
    },
    Entry {
        name: c"vkCmdEndRenderPass",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_end_render_pass as *const (),
    },
    Entry {
        name: c"vkCmdEndRenderPass2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::cmd_end_render_pass2 as *const (),
    },
    Entry {
        name: c"vkCmdEndRenderPass2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCreateRenderpass2),
        function: entry_points::cmd_end_render_pass2 as *const (),
    },
    Entry {
        name: c"vkCmdEndRendering",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_end_rendering as *const (),
    },
    Entry {
        name: c"vkCmdEndRenderingKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDynamicRendering),
        function: entry_points::cmd_end_rendering as *const (),
    },
    Entry {
        name: c"vkCmdEndTransformFeedbackEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtTransformFeedback),
        function: entry_points::cmd_end_transform_feedback_ext as *const (),
    },
    Entry {
        name: c"vkCmdExecuteCommands",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_execute_commands as *const (),
    },
    Entry {
        name: c"vkCmdFillBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_fill_buffer as *const (),
    },
    Entry {
        name: c"vkCmdInsertDebugUtilsLabelEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::cmd_insert_debug_utils_label_ext as *const (),
    },
    Entry {
        name: c"vkCmdNextSubpass",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_next_subpass as *const (),
    },
    Entry {
        name: c"vkCmdNextSubpass2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::cmd_next_subpass2 as *const (),
    },
    Entry {
        name: c"vkCmdNextSubpass2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCreateRenderpass2),
        function: entry_points::cmd_next_subpass2 as *const (),
    },
    Entry {
        name: c"vkCmdPipelineBarrier",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_pipeline_barrier as *const (),
    },
    Entry {
        name: c"vkCmdPipelineBarrier2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_pipeline_barrier2 as *const (),
    },
    Entry {
        name: c"vkCmdPipelineBarrier2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSynchronization2),
        function: entry_points::cmd_pipeline_barrier2 as *const (),
    },
    Entry {
        name: c"vkCmdPushConstants",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_push_constants as *const (),
    },
    Entry {
        name: c"vkCmdPushConstants2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance6),
        function: entry_points::cmd_push_constants2 as *const (),
    },
    Entry {
        name: c"vkCmdPushDescriptorSet2KHR",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::KhrMaintenance6) && scope.has(Extension::KhrPushDescriptor)
        },
        function: entry_points::cmd_push_descriptor_set2 as *const (),
    },
    Entry {
        name: c"vkCmdPushDescriptorSetKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrPushDescriptor),
        function: entry_points::cmd_push_descriptor_set as *const (),
    },
    Entry {
        name: c"vkCmdPushDescriptorSetWithTemplate2KHR",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::KhrMaintenance6) && scope.has(Extension::KhrPushDescriptor)
        },
        function: entry_points::cmd_push_descriptor_set_with_template2 as *const (),
    },
    Entry {
        name: c"vkCmdPushDescriptorSetWithTemplateKHR",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::KhrDescriptorUpdateTemplate)
                && scope.has(Extension::KhrPushDescriptor)
                || scope.has(Extension::KhrPushDescriptor) && scope.version >= vk::API_VERSION_1_1
        },
        function: entry_points::cmd_push_descriptor_set_with_template as *const (),
    },
    Entry {
        name: c"vkCmdResetEvent",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_reset_event as *const (),
    },
    Entry {
        name: c"vkCmdResetEvent2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_reset_event2 as *const (),
    },
    Entry {
        name: c"vkCmdResetEvent2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSynchronization2),
        function: entry_points::cmd_reset_event2 as *const (),
    },
    Entry {
        name: c"vkCmdResetQueryPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_reset_query_pool as *const (),
    },
    Entry {
        name: c"vkCmdResolveImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_resolve_image as *const (),
    },
    Entry {
        name: c"vkCmdResolveImage2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_resolve_image2 as *const (),
    },
    Entry {
        name: c"vkCmdResolveImage2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCopyCommands2),
        function: entry_points::cmd_resolve_image2 as *const (),
    },
    Entry {
        name: c"vkCmdSetAlphaToCoverageEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_alpha_to_coverage_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetAlphaToOneEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_alpha_to_one_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetBlendConstants",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_blend_constants as *const (),
    },
    Entry {
        name: c"vkCmdSetColorBlendAdvancedEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetColorBlendEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_color_blend_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetColorBlendEquationEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_color_blend_equation_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetColorWriteEnableEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtColorWriteEnable),
        function: entry_points::cmd_set_color_write_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetColorWriteMaskEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_color_write_mask_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetConservativeRasterizationModeEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCoverageModulationModeNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCoverageModulationTableEnableNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCoverageModulationTableNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCoverageReductionModeNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCoverageToColorEnableNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCoverageToColorLocationNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetCullMode",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_cull_mode as *const (),
    },
    Entry {
        name: c"vkCmdSetCullModeEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_cull_mode as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthBias",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_depth_bias as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthBiasEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_depth_bias_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthBiasEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState2) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_bias_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthBounds",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_depth_bounds as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthBoundsTestEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_depth_bounds_test_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthBoundsTestEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_bounds_test_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthClampEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_clamp_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthClampRangeEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthClipEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtDepthClipEnable)
                && scope.has(Extension::ExtExtendedDynamicState3)
                || scope.has(Extension::ExtDepthClipEnable) && scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_clip_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthClipNegativeOneToOneEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtDepthClipControl)
                && scope.has(Extension::ExtExtendedDynamicState3)
                || scope.has(Extension::ExtDepthClipControl)
                    && scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_clip_negative_one_to_one_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthCompareOp",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_depth_compare_op as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthCompareOpEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_compare_op as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthTestEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_depth_test_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthTestEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_test_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthWriteEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_depth_write_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDepthWriteEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_depth_write_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetDeviceMask",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::cmd_set_device_mask as *const (),
    },
    Entry {
        name: c"vkCmdSetDeviceMaskKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDeviceGroup),
        function: entry_points::cmd_set_device_mask as *const (),
    },
    Entry {
        name: c"vkCmdSetEvent",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_event as *const (),
    },
    Entry {
        name: c"vkCmdSetEvent2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_event2 as *const (),
    },
    Entry {
        name: c"vkCmdSetEvent2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSynchronization2),
        function: entry_points::cmd_set_event2 as *const (),
    },
    Entry {
        name: c"vkCmdSetExtraPrimitiveOverestimationSizeEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetFrontFace",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_front_face as *const (),
    },
    Entry {
        name: c"vkCmdSetFrontFaceEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_front_face as *const (),
    },
    Entry {
        name: c"vkCmdSetLineRasterizationModeEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3)
                && scope.has(Extension::ExtLineRasterization)
                || scope.has(Extension::ExtLineRasterization)
                    && scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_line_rasterization_mode_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetLineStippleEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtLineRasterization),
        function: entry_points::cmd_set_line_stipple as *const (),
    },
    Entry {
        name: c"vkCmdSetLineStippleEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3)
                && scope.has(Extension::ExtLineRasterization)
                || scope.has(Extension::ExtLineRasterization)
                    && scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_line_stipple_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetLineStippleKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrLineRasterization),
        function: entry_points::cmd_set_line_stipple as *const (),
    },
    Entry {
        name: c"vkCmdSetLineWidth",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_line_width as *const (),
    },
    Entry {
        name: c"vkCmdSetLogicOpEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState2) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_logic_op_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetLogicOpEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_logic_op_enable_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetPatchControlPointsEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState2) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_patch_control_points_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetPolygonModeEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_polygon_mode_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetPrimitiveRestartEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_primitive_restart_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetPrimitiveRestartEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState2) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_primitive_restart_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetPrimitiveTopology",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_primitive_topology as *const (),
    },
    Entry {
        name: c"vkCmdSetPrimitiveTopologyEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_primitive_topology as *const (),
    },
    Entry {
        name: c"vkCmdSetProvokingVertexModeEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3)
                && scope.has(Extension::ExtProvokingVertex)
                || scope.has(Extension::ExtProvokingVertex) && scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_provoking_vertex_mode_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetRasterizationSamplesEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_rasterization_samples_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetRasterizationStreamEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3)
                && scope.has(Extension::ExtTransformFeedback)
                || scope.has(Extension::ExtShaderObject)
                    && scope.has(Extension::ExtTransformFeedback)
        },
        function: entry_points::cmd_set_rasterization_stream_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetRasterizerDiscardEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_rasterizer_discard_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetRasterizerDiscardEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState2) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_rasterizer_discard_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetRepresentativeFragmentTestEnableNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetSampleLocationsEnableEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetSampleMaskEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_sample_mask_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetScissor",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_scissor as *const (),
    },
    Entry {
        name: c"vkCmdSetScissorWithCount",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_scissor_with_count as *const (),
    },
    Entry {
        name: c"vkCmdSetScissorWithCountEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_scissor_with_count as *const (),
    },
    Entry {
        name: c"vkCmdSetShadingRateImageEnableNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilCompareMask",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_stencil_compare_mask as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilOp",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_stencil_op as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilOpEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_stencil_op as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilReference",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_stencil_reference as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilTestEnable",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_stencil_test_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilTestEnableEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_stencil_test_enable as *const (),
    },
    Entry {
        name: c"vkCmdSetStencilWriteMask",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_stencil_write_mask as *const (),
    },
    Entry {
        name: c"vkCmdSetTessellationDomainOriginEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState3) && scope.has(Extension::KhrMaintenance2)
                || scope.has(Extension::ExtExtendedDynamicState3)
                    && scope.version >= vk::API_VERSION_1_1
                || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_tessellation_domain_origin_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetVertexInputEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtShaderObject)
                || scope.has(Extension::ExtVertexInputDynamicState)
        },
        function: entry_points::cmd_set_vertex_input_ext as *const (),
    },
    Entry {
        name: c"vkCmdSetViewport",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_set_viewport as *const (),
    },
    Entry {
        name: c"vkCmdSetViewportSwizzleNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetViewportWScalingEnableNV",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: crate::guard::refuse_command as *const (),
    },
    Entry {
        name: c"vkCmdSetViewportWithCount",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_set_viewport_with_count as *const (),
    },
    Entry {
        name: c"vkCmdSetViewportWithCountEXT",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::ExtExtendedDynamicState) || scope.has(Extension::ExtShaderObject)
        },
        function: entry_points::cmd_set_viewport_with_count as *const (),
    },
    Entry {
        name: c"vkCmdUpdateBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_update_buffer as *const (),
    },
    Entry {
        name: c"vkCmdWaitEvents",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_wait_events as *const (),
    },
    Entry {
        name: c"vkCmdWaitEvents2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_wait_events2 as *const (),
    },
    Entry {
        name: c"vkCmdWaitEvents2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSynchronization2),
        function: entry_points::cmd_wait_events2 as *const (),
    },
    Entry {
        name: c"vkCmdWriteTimestamp",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::cmd_write_timestamp as *const (),
    },
    Entry {
        name: c"vkCmdWriteTimestamp2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::cmd_write_timestamp2 as *const (),
    },
    Entry {
        name: c"vkCmdWriteTimestamp2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSynchronization2),
        function: entry_points::cmd_write_timestamp2 as *const (),
    },
    Entry {
        name: c"vkCreateBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_buffer as *const (),
    },
    Entry {
        name: c"vkCreateBufferView",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_buffer_view as *const (),
    },
    Entry {
        name: c"vkCreateCommandPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_command_pool as *const (),
    },
    Entry {
        name: c"vkCreateComputePipelines",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_compute_pipelines as *const (),
    },
    Entry {
        name: c"vkCreateDebugUtilsMessengerEXT",
        level: Level::Instance,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::create_debug_utils_messenger_ext as *const (),
    },
    Entry {
        name: c"vkCreateDescriptorPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_descriptor_pool as *const (),
    },
    Entry {
        name: c"vkCreateDescriptorSetLayout",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_descriptor_set_layout as *const (),
    },
    Entry {
        name: c"vkCreateDescriptorUpdateTemplate",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::create_descriptor_update_template as *const (),
    },
    Entry {
        name: c"vkCreateDescriptorUpdateTemplateKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDescriptorUpdateTemplate),
        function: entry_points::create_descriptor_update_template as *const (),
    },
    Entry {
        name: c"vkCreateDevice",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_device as *const (),
    },
    Entry {
        name: c"vkCreateEvent",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_event as *const (),
    },
    Entry {
        name: c"vkCreateFence",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_fence as *const (),
    },
    Entry {
        name: c"vkCreateFramebuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_framebuffer as *const (),
    },
    Entry {
        name: c"vkCreateGraphicsPipelines",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_graphics_pipelines as *const (),
    },
    Entry {
        name: c"vkCreateHeadlessSurfaceEXT",
        level: Level::Instance,
        available: |scope| scope.has(Extension::ExtHeadlessSurface),
        function: entry_points::create_headless_surface_ext as *const (),
    },
    Entry {
        name: c"vkCreateImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_image as *const (),
    },
    Entry {
        name: c"vkCreateImageView",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_image_view as *const (),
    },
    Entry {
        name: c"vkCreateInstance",
        level: Level::Global,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_instance as *const (),
    },
    Entry {
        name: c"vkCreatePipelineCache",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_pipeline_cache as *const (),
    },
    Entry {
        name: c"vkCreatePipelineLayout",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_pipeline_layout as *const (),
    },
    Entry {
        name: c"vkCreatePrivateDataSlot",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::create_private_data_slot as *const (),
    },
    Entry {
        name: c"vkCreatePrivateDataSlotEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtPrivateData),
        function: entry_points::create_private_data_slot as *const (),
    },
    Entry {
        name: c"vkCreateQueryPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_query_pool as *const (),
    },
    Entry {
        name: c"vkCreateRenderPass",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_render_pass as *const (),
    },
    Entry {
        name: c"vkCreateRenderPass2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::create_render_pass2 as *const (),
    },
    Entry {
        name: c"vkCreateRenderPass2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrCreateRenderpass2),
        function: entry_points::create_render_pass2 as *const (),
    },
    Entry {
        name: c"vkCreateSampler",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_sampler as *const (),
    },
    Entry {
        name: c"vkCreateSamplerYcbcrConversion",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::create_sampler_ycbcr_conversion as *const (),
    },
    Entry {
        name: c"vkCreateSamplerYcbcrConversionKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSamplerYcbcrConversion),
        function: entry_points::create_sampler_ycbcr_conversion as *const (),
    },
    Entry {
        name: c"vkCreateSemaphore",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_semaphore as *const (),
    },
    Entry {
        name: c"vkCreateShaderModule",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::create_shader_module as *const (),
    },
    Entry {
        name: c"vkCreateShadersEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: entry_points::create_shaders_ext as *const (),
    },
    Entry {
        name: c"vkCreateSwapchainKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSwapchain),
        function: entry_points::create_swapchain_khr as *const (),
    },
    Entry {
        name: c"vkCreateWaylandSurfaceKHR",
        level: Level::Instance,
        available: |scope| scope.has(Extension::KhrWaylandSurface),
        function: entry_points::create_wayland_surface_khr as *const (),
    },
    Entry {
        name: c"vkCreateXcbSurfaceKHR",
        level: Level::Instance,
        available: |scope| scope.has(Extension::KhrXcbSurface),
        function: entry_points::create_xcb_surface_khr as *const (),
    },
    Entry {
        name: c"vkCreateXlibSurfaceKHR",
        level: Level::Instance,
        available: |scope| scope.has(Extension::KhrXlibSurface),
        function: entry_points::create_xlib_surface_khr as *const (),
    },
    Entry {
        name: c"vkDestroyBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_buffer as *const (),
    },
    Entry {
        name: c"vkDestroyBufferView",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_buffer_view as *const (),
    },
    Entry {
        name: c"vkDestroyCommandPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_command_pool as *const (),
    },
    Entry {
        name: c"vkDestroyDebugUtilsMessengerEXT",
        level: Level::Instance,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::destroy_debug_utils_messenger_ext as *const (),
    },
    Entry {
        name: c"vkDestroyDescriptorPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_descriptor_pool as *const (),
    },
    Entry {
        name: c"vkDestroyDescriptorSetLayout",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_descriptor_set_layout as *const (),
    },
    Entry {
        name: c"vkDestroyDescriptorUpdateTemplate",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::destroy_descriptor_update_template as *const (),
    },
    Entry {
        name: c"vkDestroyDescriptorUpdateTemplateKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDescriptorUpdateTemplate),
        function: entry_points::destroy_descriptor_update_template as *const (),
    },
    Entry {
        name: c"vkDestroyDevice",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_device as *const (),
    },
    Entry {
        name: c"vkDestroyEvent",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_event as *const (),
    },
    Entry {
        name: c"vkDestroyFence",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_fence as *const (),
    },
    Entry {
        name: c"vkDestroyFramebuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_framebuffer as *const (),
    },
    Entry {
        name: c"vkDestroyImage",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_image as *const (),
    },
    Entry {
        name: c"vkDestroyImageView",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_image_view as *const (),
    },
    Entry {
        name: c"vkDestroyInstance",
        level: Level::Instance,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_instance as *const (),
    },
    Entry {
        name: c"vkDestroyPipeline",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_pipeline as *const (),
    },
    Entry {
        name: c"vkDestroyPipelineCache",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_pipeline_cache as *const (),
    },
    Entry {
        name: c"vkDestroyPipelineLayout",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_pipeline_layout as *const (),
    },
    Entry {
        name: c"vkDestroyPrivateDataSlot",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::destroy_private_data_slot as *const (),
    },
    Entry {
        name: c"vkDestroyPrivateDataSlotEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtPrivateData),
        function: entry_points::destroy_private_data_slot as *const (),
    },
    Entry {
        name: c"vkDestroyQueryPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_query_pool as *const (),
    },
    Entry {
        name: c"vkDestroyRenderPass",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_render_pass as *const (),
    },
    Entry {
        name: c"vkDestroySampler",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_sampler as *const (),
    },
    Entry {
        name: c"vkDestroySamplerYcbcrConversion",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::destroy_sampler_ycbcr_conversion as *const (),
    },
    Entry {
        name: c"vkDestroySamplerYcbcrConversionKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSamplerYcbcrConversion),
        function: entry_points::destroy_sampler_ycbcr_conversion as *const (),
    },
    Entry {
        name: c"vkDestroySemaphore",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_semaphore as *const (),
    },
    Entry {
        name: c"vkDestroyShaderEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: entry_points::destroy_shader_ext as *const (),
    },
    Entry {
        name: c"vkDestroyShaderModule",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::destroy_shader_module as *const (),
    },
    Entry {
        name: c"vkDestroySurfaceKHR",
        level: Level::Instance,
        available: |scope| scope.has(Extension::KhrSurface),
        function: entry_points::destroy_surface_khr as *const (),
    },
    Entry {
        name: c"vkDestroySwapchainKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSwapchain),
        function: entry_points::destroy_swapchain_khr as *const (),
    },
    Entry {
        name: c"vkDeviceWaitIdle",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::device_wait_idle as *const (),
    },
    Entry {
        name: c"vkEndCommandBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::end_command_buffer as *const (),
    },
    Entry {
        name: c"vkEnumerateDeviceExtensionProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::enumerate_device_extension_properties as *const (),
    },
    Entry {
        name: c"vkEnumerateDeviceLayerProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::enumerate_device_layer_properties as *const (),
    },
    Entry {
        name: c"vkEnumerateInstanceExtensionProperties",
        level: Level::Global,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::enumerate_instance_extension_properties as *const (),
    },
    Entry {
        name: c"vkEnumerateInstanceLayerProperties",
        level: Level::Global,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::enumerate_instance_layer_properties as *const (),
    },
    Entry {
        name: c"vkEnumerateInstanceVersion",
        level: Level::Global,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::enumerate_instance_version as *const (),
    },
    Entry {
        name: c"vkEnumeratePhysicalDeviceGroups",
        level: Level::Instance,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::enumerate_physical_device_groups as *const (),
    },
    Entry {
        name: c"vkEnumeratePhysicalDeviceGroupsKHR",
        level: Level::Instance,
        available: |scope| scope.has(Extension::KhrDeviceGroupCreation),
        function: entry_points::enumerate_physical_device_groups as *const (),
    },
    Entry {
        name: c"vkEnumeratePhysicalDevices",
        level: Level::Instance,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::enumerate_physical_devices as *const (),
    },
    Entry {
        name: c"vkFlushMappedMemoryRanges",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::flush_mapped_memory_ranges as *const (),
    },
    Entry {
        name: c"vkFreeCommandBuffers",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::free_command_buffers as *const (),
    },
    Entry {
        name: c"vkFreeDescriptorSets",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::free_descriptor_sets as *const (),
    },
    Entry {
        name: c"vkFreeMemory",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::free_memory as *const (),
    },
    Entry {
        name: c"vkGetBufferDeviceAddress",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::get_buffer_device_address as *const (),
    },
    Entry {
        name: c"vkGetBufferDeviceAddressKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrBufferDeviceAddress),
        function: entry_points::get_buffer_device_address as *const (),
    },
    Entry {
        name: c"vkGetBufferMemoryRequirements",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_buffer_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetBufferMemoryRequirements2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_buffer_memory_requirements2 as *const (),
    },
    Entry {
        name: c"vkGetBufferMemoryRequirements2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrGetMemoryRequirements2),
        function: entry_points::get_buffer_memory_requirements2 as *const (),
    },
    Entry {
        name: c"vkGetBufferOpaqueCaptureAddress",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::get_buffer_opaque_capture_address as *const (),
    },
    Entry {
        name: c"vkGetBufferOpaqueCaptureAddressKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrBufferDeviceAddress),
        function: entry_points::get_buffer_opaque_capture_address as *const (),
    },
    Entry {
        name: c"vkGetDescriptorSetLayoutSupport",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_descriptor_set_layout_support as *const (),
    },
    Entry {
        name: c"vkGetDescriptorSetLayoutSupportKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance3),
        function: entry_points::get_descriptor_set_layout_support as *const (),
    },
    Entry {
        name: c"vkGetDeviceBufferMemoryRequirements",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::get_device_buffer_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetDeviceBufferMemoryRequirementsKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance4),
        function: entry_points::get_device_buffer_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetDeviceFaultInfoEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDeviceFault),
        function: entry_points::get_device_fault_info_ext as *const (),
    },
    Entry {
        name: c"vkGetDeviceGroupPeerMemoryFeatures",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_device_group_peer_memory_features as *const (),
    },
    Entry {
        name: c"vkGetDeviceGroupPeerMemoryFeaturesKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDeviceGroup),
        function: entry_points::get_device_group_peer_memory_features as *const (),
    },
    Entry {
        name: c"vkGetDeviceGroupPresentCapabilitiesKHR",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::KhrDeviceGroup) && scope.has(Extension::KhrSurface)
                || scope.has(Extension::KhrSwapchain) && scope.version >= vk::API_VERSION_1_1
        },
        function: entry_points::get_device_group_present_capabilities_khr as *const (),
    },
    Entry {
        name: c"vkGetDeviceGroupSurfacePresentModesKHR",
        level: Level::Device,
        available: |scope| {
            scope.has(Extension::KhrDeviceGroup) && scope.has(Extension::KhrSurface)
                || scope.has(Extension::KhrSwapchain) && scope.version >= vk::API_VERSION_1_1
        },
        function: entry_points::get_device_group_surface_present_modes_khr as *const (),
    },
    Entry {
        name: c"vkGetDeviceImageMemoryRequirements",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::get_device_image_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetDeviceImageMemoryRequirementsKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance4),
        function: entry_points::get_device_image_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetDeviceImageSparseMemoryRequirements",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::get_device_image_sparse_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetDeviceImageSparseMemoryRequirementsKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance4),
        function: entry_points::get_device_image_sparse_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetDeviceImageSubresourceLayoutKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance5),
        function: entry_points::get_device_image_subresource_layout as *const (),
    },
    Entry {
        name: c"vkGetDeviceMemoryCommitment",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_device_memory_commitment as *const (),
    },
    Entry {
        name: c"vkGetDeviceMemoryOpaqueCaptureAddress",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::get_device_memory_opaque_capture_address as *const (),
    },
    Entry {
        name: c"vkGetDeviceMemoryOpaqueCaptureAddressKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrBufferDeviceAddress),
        function: entry_points::get_device_memory_opaque_capture_address as *const (),
    },
    Entry {
        name: c"vkGetDeviceProcAddr",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_device_proc_addr as *const (),
    },
    Entry {
        name: c"vkGetDeviceQueue",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_device_queue as *const (),
    },
    Entry {
        name: c"vkGetDeviceQueue2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_device_queue2 as *const (),
    },
    Entry {
        name: c"vkGetEventStatus",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_event_status as *const (),
    },
    Entry {
        name: c"vkGetFenceStatus",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_fence_status as *const (),
    },
    Entry {
        name: c"vkGetImageMemoryRequirements",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_image_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetImageMemoryRequirements2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_image_memory_requirements2 as *const (),
    },
    Entry {
        name: c"vkGetImageMemoryRequirements2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrGetMemoryRequirements2),
        function: entry_points::get_image_memory_requirements2 as *const (),
    },
    Entry {
        name: c"vkGetImageSparseMemoryRequirements",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_image_sparse_memory_requirements as *const (),
    },
    Entry {
        name: c"vkGetImageSparseMemoryRequirements2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_image_sparse_memory_requirements2 as *const (),
    },
    Entry {
        name: c"vkGetImageSparseMemoryRequirements2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrGetMemoryRequirements2),
        function: entry_points::get_image_sparse_memory_requirements2 as *const (),
    },
    Entry {
        name: c"vkGetImageSubresourceLayout",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_image_subresource_layout as *const (),
    },
    Entry {
        name: c"vkGetImageSubresourceLayout2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance5),
        function: entry_points::get_image_subresource_layout2 as *const (),
    },
    Entry {
        name: c"vkGetInstanceProcAddr",
        level: Level::Instance,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_instance_proc_addr as *const (),
    },
    Entry {
        name: c"vkGetMemoryFdKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrExternalMemoryFd),
        function: entry_points::get_memory_fd_khr as *const (),
    },
    Entry {
        name: c"vkGetMemoryFdPropertiesKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrExternalMemoryFd),
        function: entry_points::get_memory_fd_properties_khr as *const (),
    },
    Entry {
        name: c"vkGetMemoryHostPointerPropertiesEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtExternalMemoryHost),
        function: entry_points::get_memory_host_pointer_properties_ext as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceCooperativeMatrixPropertiesKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrCooperativeMatrix),
        function: entry_points::get_physical_device_cooperative_matrix_properties_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceExternalBufferProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_external_buffer_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceExternalBufferPropertiesKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrExternalMemoryCapabilities),
        function: entry_points::get_physical_device_external_buffer_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceExternalFenceProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_external_fence_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceExternalFencePropertiesKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrExternalFenceCapabilities),
        function: entry_points::get_physical_device_external_fence_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceExternalSemaphoreProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_external_semaphore_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceExternalSemaphorePropertiesKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrExternalSemaphoreCapabilities),
        function: entry_points::get_physical_device_external_semaphore_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceFeatures",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_features as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceFeatures2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_features2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceFeatures2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_features2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceFormatProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_format_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceFormatProperties2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_format_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceFormatProperties2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_format_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceImageFormatProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_image_format_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceImageFormatProperties2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_image_format_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceImageFormatProperties2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_image_format_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceMemoryProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_memory_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceMemoryProperties2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_memory_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceMemoryProperties2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_memory_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDevicePresentRectanglesKHR",
        level: Level::PhysicalDevice,
        available: |scope| {
            scope.has(Extension::KhrDeviceGroup) && scope.has(Extension::KhrSurface)
                || scope.has(Extension::KhrSwapchain) && scope.version >= vk::API_VERSION_1_1
        },
        function: entry_points::get_physical_device_present_rectangles_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceProperties2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceProperties2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceQueueFamilyProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_queue_family_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceQueueFamilyProperties2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_queue_family_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceQueueFamilyProperties2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_queue_family_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSparseImageFormatProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_physical_device_sparse_image_format_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSparseImageFormatProperties2",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::get_physical_device_sparse_image_format_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSparseImageFormatProperties2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetPhysicalDeviceProperties2),
        function: entry_points::get_physical_device_sparse_image_format_properties2 as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSurfaceCapabilities2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetSurfaceCapabilities2),
        function: entry_points::get_physical_device_surface_capabilities2_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSurfaceCapabilitiesKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrSurface),
        function: entry_points::get_physical_device_surface_capabilities_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSurfaceFormats2KHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrGetSurfaceCapabilities2),
        function: entry_points::get_physical_device_surface_formats2_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSurfaceFormatsKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrSurface),
        function: entry_points::get_physical_device_surface_formats_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSurfacePresentModesKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrSurface),
        function: entry_points::get_physical_device_surface_present_modes_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceSurfaceSupportKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrSurface),
        function: entry_points::get_physical_device_surface_support_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceToolProperties",
        level: Level::PhysicalDevice,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::get_physical_device_tool_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceToolPropertiesEXT",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::ExtToolingInfo),
        function: entry_points::get_physical_device_tool_properties as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceWaylandPresentationSupportKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrWaylandSurface),
        function: entry_points::get_physical_device_wayland_presentation_support_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceXcbPresentationSupportKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrXcbSurface),
        function: entry_points::get_physical_device_xcb_presentation_support_khr as *const (),
    },
    Entry {
        name: c"vkGetPhysicalDeviceXlibPresentationSupportKHR",
        level: Level::PhysicalDevice,
        available: |scope| scope.has(Extension::KhrXlibSurface),
        function: entry_points::get_physical_device_xlib_presentation_support_khr as *const (),
    },
    Entry {
        name: c"vkGetPipelineCacheData",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_pipeline_cache_data as *const (),
    },
    Entry {
        name: c"vkGetPrivateData",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::get_private_data as *const (),
    },
    Entry {
        name: c"vkGetPrivateDataEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtPrivateData),
        function: entry_points::get_private_data as *const (),
    },
    Entry {
        name: c"vkGetQueryPoolResults",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_query_pool_results as *const (),
    },
    Entry {
        name: c"vkGetRenderAreaGranularity",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::get_render_area_granularity as *const (),
    },
    Entry {
        name: c"vkGetRenderingAreaGranularityKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance5),
        function: entry_points::get_rendering_area_granularity as *const (),
    },
    Entry {
        name: c"vkGetSemaphoreCounterValue",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::get_semaphore_counter_value as *const (),
    },
    Entry {
        name: c"vkGetSemaphoreCounterValueKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrTimelineSemaphore),
        function: entry_points::get_semaphore_counter_value as *const (),
    },
    Entry {
        name: c"vkGetShaderBinaryDataEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtShaderObject),
        function: entry_points::get_shader_binary_data_ext as *const (),
    },
    Entry {
        name: c"vkGetSwapchainImagesKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSwapchain),
        function: entry_points::get_swapchain_images_khr as *const (),
    },
    Entry {
        name: c"vkInvalidateMappedMemoryRanges",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::invalidate_mapped_memory_ranges as *const (),
    },
    Entry {
        name: c"vkMapMemory",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::map_memory as *const (),
    },
    Entry {
        name: c"vkMapMemory2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMapMemory2),
        function: entry_points::map_memory2 as *const (),
    },
    Entry {
        name: c"vkMergePipelineCaches",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::merge_pipeline_caches as *const (),
    },
    Entry {
        name: c"vkQueueBeginDebugUtilsLabelEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::queue_begin_debug_utils_label_ext as *const (),
    },
    Entry {
        name: c"vkQueueBindSparse",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::queue_bind_sparse as *const (),
    },
    Entry {
        name: c"vkQueueEndDebugUtilsLabelEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::queue_end_debug_utils_label_ext as *const (),
    },
    Entry {
        name: c"vkQueueInsertDebugUtilsLabelEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::queue_insert_debug_utils_label_ext as *const (),
    },
    Entry {
        name: c"vkQueuePresentKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSwapchain),
        function: entry_points::queue_present_khr as *const (),
    },
    Entry {
        name: c"vkQueueSubmit",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::queue_submit as *const (),
    },
    Entry {
        name: c"vkQueueSubmit2",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::queue_submit2 as *const (),
    },
    Entry {
        name: c"vkQueueSubmit2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrSynchronization2),
        function: entry_points::queue_submit2 as *const (),
    },
    Entry {
        name: c"vkQueueWaitIdle",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::queue_wait_idle as *const (),
    },
    Entry {
        name: c"vkResetCommandBuffer",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::reset_command_buffer as *const (),
    },
    Entry {
        name: c"vkResetCommandPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::reset_command_pool as *const (),
    },
    Entry {
        name: c"vkResetDescriptorPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::reset_descriptor_pool as *const (),
    },
    Entry {
        name: c"vkResetEvent",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::reset_event as *const (),
    },
    Entry {
        name: c"vkResetFences",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::reset_fences as *const (),
    },
    Entry {
        name: c"vkResetQueryPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::reset_query_pool as *const (),
    },
    Entry {
        name: c"vkResetQueryPoolEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtHostQueryReset),
        function: entry_points::reset_query_pool as *const (),
    },
    Entry {
        name: c"vkSetDebugUtilsObjectNameEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::set_debug_utils_object_name_ext as *const (),
    },
    Entry {
        name: c"vkSetDebugUtilsObjectTagEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::set_debug_utils_object_tag_ext as *const (),
    },
    Entry {
        name: c"vkSetDeviceMemoryPriorityEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtPageableDeviceLocalMemory),
        function: entry_points::set_device_memory_priority_ext as *const (),
    },
    Entry {
        name: c"vkSetEvent",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::set_event as *const (),
    },
    Entry {
        name: c"vkSetPrivateData",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_3,
        function: entry_points::set_private_data as *const (),
    },
    Entry {
        name: c"vkSetPrivateDataEXT",
        level: Level::Device,
        available: |scope| scope.has(Extension::ExtPrivateData),
        function: entry_points::set_private_data as *const (),
    },
    Entry {
        name: c"vkSignalSemaphore",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::signal_semaphore as *const (),
    },
    Entry {
        name: c"vkSignalSemaphoreKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrTimelineSemaphore),
        function: entry_points::signal_semaphore as *const (),
    },
    Entry {
        name: c"vkSubmitDebugUtilsMessageEXT",
        level: Level::Instance,
        available: |scope| scope.has(Extension::ExtDebugUtils),
        function: entry_points::submit_debug_utils_message_ext as *const (),
    },
    Entry {
        name: c"vkTrimCommandPool",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::trim_command_pool as *const (),
    },
    Entry {
        name: c"vkTrimCommandPoolKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMaintenance1),
        function: entry_points::trim_command_pool as *const (),
    },
    Entry {
        name: c"vkUnmapMemory",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::unmap_memory as *const (),
    },
    Entry {
        name: c"vkUnmapMemory2KHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrMapMemory2),
        function: entry_points::unmap_memory2 as *const (),
    },
    Entry {
        name: c"vkUpdateDescriptorSetWithTemplate",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_1,
        function: entry_points::update_descriptor_set_with_template as *const (),
    },
    Entry {
        name: c"vkUpdateDescriptorSetWithTemplateKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrDescriptorUpdateTemplate),
        function: entry_points::update_descriptor_set_with_template as *const (),
    },
    Entry {
        name: c"vkUpdateDescriptorSets",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::update_descriptor_sets as *const (),
    },
    Entry {
        name: c"vkWaitForFences",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_0,
        function: entry_points::wait_for_fences as *const (),
    },
    Entry {
        name: c"vkWaitSemaphores",
        level: Level::Device,
        available: |scope| scope.version >= vk::API_VERSION_1_2,
        function: entry_points::wait_semaphores as *const (),
    },
    Entry {
        name: c"vkWaitSemaphoresKHR",
        level: Level::Device,
        available: |scope| scope.has(Extension::KhrTimelineSemaphore),
        function: entry_points::wait_semaphores as *const (),
    },
];
