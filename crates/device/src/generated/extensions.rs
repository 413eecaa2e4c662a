// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use std::ffi::CStr;

/// An extension that the driver implements.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extension {
    /// `VK_EXT_4444_formats`
    Ext4444Formats,
    /// `VK_EXT_border_color_swizzle`
    ExtBorderColorSwizzle,
    /// `VK_EXT_color_write_enable`
    ExtColorWriteEnable,
    /// `VK_EXT_conditional_rendering`
    ExtConditionalRendering,
    /// `VK_EXT_custom_border_color`
    ExtCustomBorderColor,
    /// `VK_EXT_debug_utils`
    ExtDebugUtils,
    /// `VK_EXT_depth_clamp_zero_one`
    ExtDepthClampZeroOne,
    /// `VK_EXT_depth_clip_control`
    ExtDepthClipControl,
    /// `VK_EXT_depth_clip_enable`
    ExtDepthClipEnable,
    /// `VK_EXT_descriptor_indexing`
    ExtDescriptorIndexing,
    /// `VK_EXT_device_address_binding_report`
    ExtDeviceAddressBindingReport,
    /// `VK_EXT_device_fault`
    ExtDeviceFault,
    /// `VK_EXT_device_memory_report`
    ExtDeviceMemoryReport,
    /// `VK_EXT_extended_dynamic_state`
    ExtExtendedDynamicState,
    /// `VK_EXT_extended_dynamic_state2`
    ExtExtendedDynamicState2,
    /// `VK_EXT_extended_dynamic_state3`
    ExtExtendedDynamicState3,
    /// `VK_EXT_external_memory_host`
    ExtExternalMemoryHost,
    /// `VK_EXT_graphics_pipeline_library`
    ExtGraphicsPipelineLibrary,
    /// `VK_EXT_headless_surface`
    ExtHeadlessSurface,
    /// `VK_EXT_host_query_reset`
    ExtHostQueryReset,
    /// `VK_EXT_image_robustness`
    ExtImageRobustness,
    /// `VK_EXT_index_type_uint8`
    ExtIndexTypeUint8,
    /// `VK_EXT_inline_uniform_block`
    ExtInlineUniformBlock,
    /// `VK_EXT_line_rasterization`
    ExtLineRasterization,
    /// `VK_EXT_map_memory_placed`
    ExtMapMemoryPlaced,
    /// `VK_EXT_memory_budget`
    ExtMemoryBudget,
    /// `VK_EXT_memory_priority`
    ExtMemoryPriority,
    /// `VK_EXT_nested_command_buffer`
    ExtNestedCommandBuffer,
    /// `VK_EXT_pageable_device_local_memory`
    ExtPageableDeviceLocalMemory,
    /// `VK_EXT_pipeline_creation_cache_control`
    ExtPipelineCreationCacheControl,
    /// `VK_EXT_pipeline_creation_feedback`
    ExtPipelineCreationFeedback,
    /// `VK_EXT_primitive_topology_list_restart`
    ExtPrimitiveTopologyListRestart,
    /// `VK_EXT_primitives_generated_query`
    ExtPrimitivesGeneratedQuery,
    /// `VK_EXT_private_data`
    ExtPrivateData,
    /// `VK_EXT_provoking_vertex`
    ExtProvokingVertex,
    /// `VK_EXT_robustness2`
    ExtRobustness2,
    /// `VK_EXT_sampler_filter_minmax`
    ExtSamplerFilterMinmax,
    /// `VK_EXT_scalar_block_layout`
    ExtScalarBlockLayout,
    /// `VK_EXT_separate_stencil_usage`
    ExtSeparateStencilUsage,
    /// `VK_EXT_shader_atomic_float`
    ExtShaderAtomicFloat,
    /// `VK_EXT_shader_atomic_float2`
    ExtShaderAtomicFloat2,
    /// `VK_EXT_shader_demote_to_helper_invocation`
    ExtShaderDemoteToHelperInvocation,
    /// `VK_EXT_shader_image_atomic_int64`
    ExtShaderImageAtomicInt64,
    /// `VK_EXT_shader_object`
    ExtShaderObject,
    /// `VK_EXT_shader_stencil_export`
    ExtShaderStencilExport,
    /// `VK_EXT_shader_viewport_index_layer`
    ExtShaderViewportIndexLayer,
    /// `VK_EXT_subgroup_size_control`
    ExtSubgroupSizeControl,
    /// `VK_EXT_texel_buffer_alignment`
    ExtTexelBufferAlignment,
    /// `VK_EXT_tooling_info`
    ExtToolingInfo,
    /// `VK_EXT_transform_feedback`
    ExtTransformFeedback,
    /// `VK_EXT_vertex_attribute_divisor`
    ExtVertexAttributeDivisor,
    /// `VK_EXT_vertex_input_dynamic_state`
    ExtVertexInputDynamicState,
    /// `VK_EXT_ycbcr_2plane_444_formats`
    ExtYcbcr2plane444Formats,
    /// `VK_EXT_zero_initialize_device_memory`
    ExtZeroInitializeDeviceMemory,
    /// `VK_KHR_16bit_storage`
    Khr16bitStorage,
    /// `VK_KHR_8bit_storage`
    Khr8bitStorage,
    /// `VK_KHR_bind_memory2`
    KhrBindMemory2,
    /// `VK_KHR_buffer_device_address`
    KhrBufferDeviceAddress,
    /// `VK_KHR_cooperative_matrix`
    KhrCooperativeMatrix,
    /// `VK_KHR_copy_commands2`
    KhrCopyCommands2,
    /// `VK_KHR_create_renderpass2`
    KhrCreateRenderpass2,
    /// `VK_KHR_dedicated_allocation`
    KhrDedicatedAllocation,
    /// `VK_KHR_depth_stencil_resolve`
    KhrDepthStencilResolve,
    /// `VK_KHR_descriptor_update_template`
    KhrDescriptorUpdateTemplate,
    /// `VK_KHR_device_group`
    KhrDeviceGroup,
    /// `VK_KHR_device_group_creation`
    KhrDeviceGroupCreation,
    /// `VK_KHR_draw_indirect_count`
    KhrDrawIndirectCount,
    /// `VK_KHR_driver_properties`
    KhrDriverProperties,
    /// `VK_KHR_dynamic_rendering`
    KhrDynamicRendering,
    /// `VK_KHR_external_fence`
    KhrExternalFence,
    /// `VK_KHR_external_fence_capabilities`
    KhrExternalFenceCapabilities,
    /// `VK_KHR_external_memory`
    KhrExternalMemory,
    /// `VK_KHR_external_memory_capabilities`
    KhrExternalMemoryCapabilities,
    /// `VK_KHR_external_memory_fd`
    KhrExternalMemoryFd,
    /// `VK_KHR_external_semaphore`
    KhrExternalSemaphore,
    /// `VK_KHR_external_semaphore_capabilities`
    KhrExternalSemaphoreCapabilities,
    /// `VK_KHR_format_feature_flags2`
    KhrFormatFeatureFlags2,
    /// `VK_KHR_get_memory_requirements2`
    KhrGetMemoryRequirements2,
    /// `VK_KHR_get_physical_device_properties2`
    KhrGetPhysicalDeviceProperties2,
    /// `VK_KHR_get_surface_capabilities2`
    KhrGetSurfaceCapabilities2,
    /// `VK_KHR_image_format_list`
    KhrImageFormatList,
    /// `VK_KHR_imageless_framebuffer`
    KhrImagelessFramebuffer,
    /// `VK_KHR_index_type_uint8`
    KhrIndexTypeUint8,
    /// `VK_KHR_line_rasterization`
    KhrLineRasterization,
    /// `VK_KHR_maintenance1`
    KhrMaintenance1,
    /// `VK_KHR_maintenance2`
    KhrMaintenance2,
    /// `VK_KHR_maintenance3`
    KhrMaintenance3,
    /// `VK_KHR_maintenance4`
    KhrMaintenance4,
    /// `VK_KHR_maintenance5`
    KhrMaintenance5,
    /// `VK_KHR_maintenance6`
    KhrMaintenance6,
    /// `VK_KHR_map_memory2`
    KhrMapMemory2,
    /// `VK_KHR_multiview`
    KhrMultiview,
    /// `VK_KHR_pipeline_library`
    KhrPipelineLibrary,
    /// `VK_KHR_push_descriptor`
    KhrPushDescriptor,
    /// `VK_KHR_relaxed_block_layout`
    KhrRelaxedBlockLayout,
    /// `VK_KHR_sampler_mirror_clamp_to_edge`
    KhrSamplerMirrorClampToEdge,
    /// `VK_KHR_sampler_ycbcr_conversion`
    KhrSamplerYcbcrConversion,
    /// `VK_KHR_separate_depth_stencil_layouts`
    KhrSeparateDepthStencilLayouts,
    /// `VK_KHR_shader_atomic_int64`
    KhrShaderAtomicInt64,
    /// `VK_KHR_shader_draw_parameters`
    KhrShaderDrawParameters,
    /// `VK_KHR_shader_float16_int8`
    KhrShaderFloat16Int8,
    /// `VK_KHR_shader_float_controls`
    KhrShaderFloatControls,
    /// `VK_KHR_shader_integer_dot_product`
    KhrShaderIntegerDotProduct,
    /// `VK_KHR_shader_non_semantic_info`
    KhrShaderNonSemanticInfo,
    /// `VK_KHR_shader_subgroup_extended_types`
    KhrShaderSubgroupExtendedTypes,
    /// `VK_KHR_shader_terminate_invocation`
    KhrShaderTerminateInvocation,
    /// `VK_KHR_spirv_1_4`
    KhrSpirv14,
    /// `VK_KHR_storage_buffer_storage_class`
    KhrStorageBufferStorageClass,
    /// `VK_KHR_surface`
    KhrSurface,
    /// `VK_KHR_swapchain`
    KhrSwapchain,
    /// `VK_KHR_synchronization2`
    KhrSynchronization2,
    /// `VK_KHR_timeline_semaphore`
    KhrTimelineSemaphore,
    /// `VK_KHR_uniform_buffer_standard_layout`
    KhrUniformBufferStandardLayout,
    /// `VK_KHR_variable_pointers`
    KhrVariablePointers,
    /// `VK_KHR_vertex_attribute_divisor`
    KhrVertexAttributeDivisor,
    /// `VK_KHR_vulkan_memory_model`
    KhrVulkanMemoryModel,
    /// `VK_KHR_wayland_surface`
    KhrWaylandSurface,
    /// `VK_KHR_xcb_surface`
    KhrXcbSurface,
    /// `VK_KHR_xlib_surface`
    KhrXlibSurface,
    /// `VK_KHR_zero_initialize_workgroup_memory`
    KhrZeroInitializeWorkgroupMemory,
}

impl Extension {
    /// The instance extensions.
    pub const INSTANCE: &[Self] = &[
        Self::ExtDebugUtils,
        Self::ExtHeadlessSurface,
        Self::KhrDeviceGroupCreation,
        Self::KhrExternalFenceCapabilities,
        Self::KhrExternalMemoryCapabilities,
        Self::KhrExternalSemaphoreCapabilities,
        Self::KhrGetPhysicalDeviceProperties2,
        Self::KhrGetSurfaceCapabilities2,
        Self::KhrSurface,
        Self::KhrWaylandSurface,
        Self::KhrXcbSurface,
        Self::KhrXlibSurface,
    ];
    /// The device extensions.
    pub const DEVICE: &[Self] = &[
        Self::Ext4444Formats,
        Self::ExtBorderColorSwizzle,
        Self::ExtColorWriteEnable,
        Self::ExtConditionalRendering,
        Self::ExtCustomBorderColor,
        Self::ExtDepthClampZeroOne,
        Self::ExtDepthClipControl,
        Self::ExtDepthClipEnable,
        Self::ExtDescriptorIndexing,
        Self::ExtDeviceAddressBindingReport,
        Self::ExtDeviceFault,
        Self::ExtDeviceMemoryReport,
        Self::ExtExtendedDynamicState,
        Self::ExtExtendedDynamicState2,
        Self::ExtExtendedDynamicState3,
        Self::ExtExternalMemoryHost,
        Self::ExtGraphicsPipelineLibrary,
        Self::ExtHostQueryReset,
        Self::ExtImageRobustness,
        Self::ExtIndexTypeUint8,
        Self::ExtInlineUniformBlock,
        Self::ExtLineRasterization,
        Self::ExtMapMemoryPlaced,
        Self::ExtMemoryBudget,
        Self::ExtMemoryPriority,
        Self::ExtNestedCommandBuffer,
        Self::ExtPageableDeviceLocalMemory,
        Self::ExtPipelineCreationCacheControl,
        Self::ExtPipelineCreationFeedback,
        Self::ExtPrimitiveTopologyListRestart,
        Self::ExtPrimitivesGeneratedQuery,
        Self::ExtPrivateData,
        Self::ExtProvokingVertex,
        Self::ExtRobustness2,
        Self::ExtSamplerFilterMinmax,
        Self::ExtScalarBlockLayout,
        Self::ExtSeparateStencilUsage,
        Self::ExtShaderAtomicFloat,
        Self::ExtShaderAtomicFloat2,
        Self::ExtShaderDemoteToHelperInvocation,
        Self::ExtShaderImageAtomicInt64,
        Self::ExtShaderObject,
        Self::ExtShaderStencilExport,
        Self::ExtShaderViewportIndexLayer,
        Self::ExtSubgroupSizeControl,
        Self::ExtTexelBufferAlignment,
        Self::ExtToolingInfo,
        Self::ExtTransformFeedback,
        Self::ExtVertexAttributeDivisor,
        Self::ExtVertexInputDynamicState,
        Self::ExtYcbcr2plane444Formats,
        Self::ExtZeroInitializeDeviceMemory,
        Self::Khr16bitStorage,
        Self::Khr8bitStorage,
        Self::KhrBindMemory2,
        Self::KhrBufferDeviceAddress,
        Self::KhrCooperativeMatrix,
        Self::KhrCopyCommands2,
        Self::KhrCreateRenderpass2,
        Self::KhrDedicatedAllocation,
        Self::KhrDepthStencilResolve,
        Self::KhrDescriptorUpdateTemplate,
        Self::KhrDeviceGroup,
        Self::KhrDrawIndirectCount,
        Self::KhrDriverProperties,
        Self::KhrDynamicRendering,
        Self::KhrExternalFence,
        Self::KhrExternalMemory,
        Self::KhrExternalMemoryFd,
        Self::KhrExternalSemaphore,
        Self::KhrFormatFeatureFlags2,
        Self::KhrGetMemoryRequirements2,
        Self::KhrImageFormatList,
        Self::KhrImagelessFramebuffer,
        Self::KhrIndexTypeUint8,
        Self::KhrLineRasterization,
        Self::KhrMaintenance1,
        Self::KhrMaintenance2,
        Self::KhrMaintenance3,
        Self::KhrMaintenance4,
        Self::KhrMaintenance5,
        Self::KhrMaintenance6,
        Self::KhrMapMemory2,
        Self::KhrMultiview,
        Self::KhrPipelineLibrary,
        Self::KhrPushDescriptor,
        Self::KhrRelaxedBlockLayout,
        Self::KhrSamplerMirrorClampToEdge,
        Self::KhrSamplerYcbcrConversion,
        Self::KhrSeparateDepthStencilLayouts,
        Self::KhrShaderAtomicInt64,
        Self::KhrShaderDrawParameters,
        Self::KhrShaderFloat16Int8,
        Self::KhrShaderFloatControls,
        Self::KhrShaderIntegerDotProduct,
        Self::KhrShaderNonSemanticInfo,
        Self::KhrShaderSubgroupExtendedTypes,
        Self::KhrShaderTerminateInvocation,
        Self::KhrSpirv14,
        Self::KhrStorageBufferStorageClass,
        Self::KhrSwapchain,
        Self::KhrSynchronization2,
        Self::KhrTimelineSemaphore,
        Self::KhrUniformBufferStandardLayout,
        Self::KhrVariablePointers,
        Self::KhrVertexAttributeDivisor,
        Self::KhrVulkanMemoryModel,
        Self::KhrZeroInitializeWorkgroupMemory,
    ];

    /// The extension's name and revision.
    pub const fn description(self) -> (&'static CStr, u32) {
        match self {
            Self::Ext4444Formats => (c"VK_EXT_4444_formats", 1),
            Self::ExtBorderColorSwizzle => (c"VK_EXT_border_color_swizzle", 1),
            Self::ExtColorWriteEnable => (c"VK_EXT_color_write_enable", 1),
            Self::ExtConditionalRendering => (c"VK_EXT_conditional_rendering", 2),
            Self::ExtCustomBorderColor => (c"VK_EXT_custom_border_color", 12),
            Self::ExtDebugUtils => (c"VK_EXT_debug_utils", 2),
            Self::ExtDepthClampZeroOne => (c"VK_EXT_depth_clamp_zero_one", 1),
            Self::ExtDepthClipControl => (c"VK_EXT_depth_clip_control", 1),
            Self::ExtDepthClipEnable => (c"VK_EXT_depth_clip_enable", 1),
            Self::ExtDescriptorIndexing => (c"VK_EXT_descriptor_indexing", 2),
            Self::ExtDeviceAddressBindingReport => (c"VK_EXT_device_address_binding_report", 1),
            Self::ExtDeviceFault => (c"VK_EXT_device_fault", 2),
            Self::ExtDeviceMemoryReport => (c"VK_EXT_device_memory_report", 2),
            Self::ExtExtendedDynamicState => (c"VK_EXT_extended_dynamic_state", 1),
            Self::ExtExtendedDynamicState2 => (c"VK_EXT_extended_dynamic_state2", 1),
            Self::ExtExtendedDynamicState3 => (c"VK_EXT_extended_dynamic_state3", 2),
            Self::ExtExternalMemoryHost => (c"VK_EXT_external_memory_host", 1),
            Self::ExtGraphicsPipelineLibrary => (c"VK_EXT_graphics_pipeline_library", 1),
            Self::ExtHeadlessSurface => (c"VK_EXT_headless_surface", 1),
            Self::ExtHostQueryReset => (c"VK_EXT_host_query_reset", 1),
            Self::ExtImageRobustness => (c"VK_EXT_image_robustness", 1),
            Self::ExtIndexTypeUint8 => (c"VK_EXT_index_type_uint8", 1),
            Self::ExtInlineUniformBlock => (c"VK_EXT_inline_uniform_block", 1),
            Self::ExtLineRasterization => (c"VK_EXT_line_rasterization", 1),
            Self::ExtMapMemoryPlaced => (c"VK_EXT_map_memory_placed", 1),
            Self::ExtMemoryBudget => (c"VK_EXT_memory_budget", 1),
            Self::ExtMemoryPriority => (c"VK_EXT_memory_priority", 1),
            Self::ExtNestedCommandBuffer => (c"VK_EXT_nested_command_buffer", 1),
            Self::ExtPageableDeviceLocalMemory => (c"VK_EXT_pageable_device_local_memory", 1),
            Self::ExtPipelineCreationCacheControl => (c"VK_EXT_pipeline_creation_cache_control", 3),
            Self::ExtPipelineCreationFeedback => (c"VK_EXT_pipeline_creation_feedback", 1),
            Self::ExtPrimitiveTopologyListRestart => (c"VK_EXT_primitive_topology_list_restart", 1),
            Self::ExtPrimitivesGeneratedQuery => (c"VK_EXT_primitives_generated_query", 1),
            Self::ExtPrivateData => (c"VK_EXT_private_data", 1),
            Self::ExtProvokingVertex => (c"VK_EXT_provoking_vertex", 1),
            Self::ExtRobustness2 => (c"VK_EXT_robustness2", 1),
            Self::ExtSamplerFilterMinmax => (c"VK_EXT_sampler_filter_minmax", 2),
            Self::ExtScalarBlockLayout => (c"VK_EXT_scalar_block_layout", 1),
            Self::ExtSeparateStencilUsage => (c"VK_EXT_separate_stencil_usage", 1),
            Self::ExtShaderAtomicFloat => (c"VK_EXT_shader_atomic_float", 1),
            Self::ExtShaderAtomicFloat2 => (c"VK_EXT_shader_atomic_float2", 1),
            Self::ExtShaderDemoteToHelperInvocation => {
                (c"VK_EXT_shader_demote_to_helper_invocation", 1)
            }
            Self::ExtShaderImageAtomicInt64 => (c"VK_EXT_shader_image_atomic_int64", 1),
            Self::ExtShaderObject => (c"VK_EXT_shader_object", 1),
            Self::ExtShaderStencilExport => (c"VK_EXT_shader_stencil_export", 1),
            Self::ExtShaderViewportIndexLayer => (c"VK_EXT_shader_viewport_index_layer", 1),
            Self::ExtSubgroupSizeControl => (c"VK_EXT_subgroup_size_control", 2),
            Self::ExtTexelBufferAlignment => (c"VK_EXT_texel_buffer_alignment", 1),
            Self::ExtToolingInfo => (c"VK_EXT_tooling_info", 1),
            Self::ExtTransformFeedback => (c"VK_EXT_transform_feedback", 1),
            Self::ExtVertexAttributeDivisor => (c"VK_EXT_vertex_attribute_divisor", 3),
            Self::ExtVertexInputDynamicState => (c"VK_EXT_vertex_input_dynamic_state", 2),
            Self::ExtYcbcr2plane444Formats => (c"VK_EXT_ycbcr_2plane_444_formats", 1),
            Self::ExtZeroInitializeDeviceMemory => (c"VK_EXT_zero_initialize_device_memory", 1),
            Self::Khr16bitStorage => (c"VK_KHR_16bit_storage", 1),
            Self::Khr8bitStorage => (c"VK_KHR_8bit_storage", 1),
            Self::KhrBindMemory2 => (c"VK_KHR_bind_memory2", 1),
            Self::KhrBufferDeviceAddress => (c"VK_KHR_buffer_device_address", 1),
            Self::KhrCooperativeMatrix => (c"VK_KHR_cooperative_matrix", 2),
            Self::KhrCopyCommands2 => (c"VK_KHR_copy_commands2", 1),
            Self::KhrCreateRenderpass2 => (c"VK_KHR_create_renderpass2", 1),
            Self::KhrDedicatedAllocation => (c"VK_KHR_dedicated_allocation", 3),
            Self::KhrDepthStencilResolve => (c"VK_KHR_depth_stencil_resolve", 1),
            Self::KhrDescriptorUpdateTemplate => (c"VK_KHR_descriptor_update_template", 1),
            Self::KhrDeviceGroup => (c"VK_KHR_device_group", 4),
            Self::KhrDeviceGroupCreation => (c"VK_KHR_device_group_creation", 1),
            Self::KhrDrawIndirectCount => (c"VK_KHR_draw_indirect_count", 1),
            Self::KhrDriverProperties => (c"VK_KHR_driver_properties", 1),
            Self::KhrDynamicRendering => (c"VK_KHR_dynamic_rendering", 1),
            Self::KhrExternalFence => (c"VK_KHR_external_fence", 1),
            Self::KhrExternalFenceCapabilities => (c"VK_KHR_external_fence_capabilities", 1),
            Self::KhrExternalMemory => (c"VK_KHR_external_memory", 1),
            Self::KhrExternalMemoryCapabilities => (c"VK_KHR_external_memory_capabilities", 1),
            Self::KhrExternalMemoryFd => (c"VK_KHR_external_memory_fd", 1),
            Self::KhrExternalSemaphore => (c"VK_KHR_external_semaphore", 1),
            Self::KhrExternalSemaphoreCapabilities => {
                (c"VK_KHR_external_semaphore_capabilities", 1)
            }
            Self::KhrFormatFeatureFlags2 => (c"VK_KHR_format_feature_flags2", 2),
            Self::KhrGetMemoryRequirements2 => (c"VK_KHR_get_memory_requirements2", 1),
            Self::KhrGetPhysicalDeviceProperties2 => (c"VK_KHR_get_physical_device_properties2", 2),
            Self::KhrGetSurfaceCapabilities2 => (c"VK_KHR_get_surface_capabilities2", 1),
            Self::KhrImageFormatList => (c"VK_KHR_image_format_list", 1),
            Self::KhrImagelessFramebuffer => (c"VK_KHR_imageless_framebuffer", 1),
            Self::KhrIndexTypeUint8 => (c"VK_KHR_index_type_uint8", 1),
            Self::KhrLineRasterization => (c"VK_KHR_line_rasterization", 1),
            Self::KhrMaintenance1 => (c"VK_KHR_maintenance1", 2),
            Self::KhrMaintenance2 => (c"VK_KHR_maintenance2", 1),
            Self::KhrMaintenance3 => (c"VK_KHR_maintenance3", 1),
            Self::KhrMaintenance4 => (c"VK_KHR_maintenance4", 2),
            Self::KhrMaintenance5 => (c"VK_KHR_maintenance5", 1),
            Self::KhrMaintenance6 => (c"VK_KHR_maintenance6", 1),
            Self::KhrMapMemory2 => (c"VK_KHR_map_memory2", 1),
            Self::KhrMultiview => (c"VK_KHR_multiview", 1),
            Self::KhrPipelineLibrary => (c"VK_KHR_pipeline_library", 1),
            Self::KhrPushDescriptor => (c"VK_KHR_push_descriptor", 2),
            Self::KhrRelaxedBlockLayout => (c"VK_KHR_relaxed_block_layout", 1),
            Self::KhrSamplerMirrorClampToEdge => (c"VK_KHR_sampler_mirror_clamp_to_edge", 3),
            Self::KhrSamplerYcbcrConversion => (c"VK_KHR_sampler_ycbcr_conversion", 14),
            Self::KhrSeparateDepthStencilLayouts => (c"VK_KHR_separate_depth_stencil_layouts", 1),
            Self::KhrShaderAtomicInt64 => (c"VK_KHR_shader_atomic_int64", 1),
            Self::KhrShaderDrawParameters => (c"VK_KHR_shader_draw_parameters", 1),
            Self::KhrShaderFloat16Int8 => (c"VK_KHR_shader_float16_int8", 1),
            Self::KhrShaderFloatControls => (c"VK_KHR_shader_float_controls", 4),
            Self::KhrShaderIntegerDotProduct => (c"VK_KHR_shader_integer_dot_product", 1),
            Self::KhrShaderNonSemanticInfo => (c"VK_KHR_shader_non_semantic_info", 1),
            Self::KhrShaderSubgroupExtendedTypes => (c"VK_KHR_shader_subgroup_extended_types", 1),
            Self::KhrShaderTerminateInvocation => (c"VK_KHR_shader_terminate_invocation", 1),
            Self::KhrSpirv14 => (c"VK_KHR_spirv_1_4", 1),
            Self::KhrStorageBufferStorageClass => (c"VK_KHR_storage_buffer_storage_class", 1),
            Self::KhrSurface => (c"VK_KHR_surface", 25),
            Self::KhrSwapchain => (c"VK_KHR_swapchain", 70),
            Self::KhrSynchronization2 => (c"VK_KHR_synchronization2", 1),
            Self::KhrTimelineSemaphore => (c"VK_KHR_timeline_semaphore", 2),
            Self::KhrUniformBufferStandardLayout => (c"VK_KHR_uniform_buffer_standard_layout", 1),
            Self::KhrVariablePointers => (c"VK_KHR_variable_pointers", 1),
            Self::KhrVertexAttributeDivisor => (c"VK_KHR_vertex_attribute_divisor", 1),
            Self::KhrVulkanMemoryModel => (c"VK_KHR_vulkan_memory_model", 3),
            Self::KhrWaylandSurface => (c"VK_KHR_wayland_surface", 6),
            Self::KhrXcbSurface => (c"VK_KHR_xcb_surface", 6),
            Self::KhrXlibSurface => (c"VK_KHR_xlib_surface", 6),
            Self::KhrZeroInitializeWorkgroupMemory => {
                (c"VK_KHR_zero_initialize_workgroup_memory", 1)
            }
        }
    }
}
