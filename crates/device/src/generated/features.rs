// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

/// Every feature of the versions and extensions that the driver implements.
#[derive(Clone, Debug, Default)]
pub struct Features {
    /// See `VkPhysicalDeviceFeatures`.
    pub alpha_to_one: bool,
    /// See `VkPhysicalDeviceBorderColorSwizzleFeaturesEXT`.
    pub border_color_swizzle: bool,
    /// See `VkPhysicalDeviceBorderColorSwizzleFeaturesEXT`.
    pub border_color_swizzle_from_image: bool,
    /// See `VkPhysicalDeviceLineRasterizationFeatures`.
    pub bresenham_lines: bool,
    /// See `VkPhysicalDeviceBufferDeviceAddressFeatures`.
    pub buffer_device_address: bool,
    /// See `VkPhysicalDeviceBufferDeviceAddressFeatures`.
    pub buffer_device_address_capture_replay: bool,
    /// See `VkPhysicalDeviceBufferDeviceAddressFeatures`.
    pub buffer_device_address_multi_device: bool,
    /// See `VkPhysicalDeviceColorWriteEnableFeaturesEXT`.
    pub color_write_enable: bool,
    /// See `VkPhysicalDeviceSubgroupSizeControlFeatures`.
    pub compute_full_subgroups: bool,
    /// See `VkPhysicalDeviceConditionalRenderingFeaturesEXT`.
    pub conditional_rendering: bool,
    /// See `VkPhysicalDeviceCooperativeMatrixFeaturesKHR`.
    pub cooperative_matrix: bool,
    /// See `VkPhysicalDeviceCooperativeMatrixFeaturesKHR`.
    pub cooperative_matrix_robust_buffer_access: bool,
    /// See `VkPhysicalDeviceCustomBorderColorFeaturesEXT`.
    pub custom_border_color_without_format: bool,
    /// See `VkPhysicalDeviceCustomBorderColorFeaturesEXT`.
    pub custom_border_colors: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub depth_bias_clamp: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub depth_bounds: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub depth_clamp: bool,
    /// See `VkPhysicalDeviceDepthClampZeroOneFeaturesKHR`.
    pub depth_clamp_zero_one: bool,
    /// See `VkPhysicalDeviceDepthClipControlFeaturesEXT`.
    pub depth_clip_control: bool,
    /// See `VkPhysicalDeviceDepthClipEnableFeaturesEXT`.
    pub depth_clip_enable: bool,
    /// See `VkPhysicalDeviceInlineUniformBlockFeatures`.
    pub descriptor_binding_inline_uniform_block_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_partially_bound: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_sampled_image_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_storage_buffer_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_storage_image_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_storage_texel_buffer_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_uniform_buffer_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_uniform_texel_buffer_update_after_bind: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_update_unused_while_pending: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub descriptor_binding_variable_descriptor_count: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub descriptor_indexing: bool,
    /// See `VkPhysicalDeviceFaultFeaturesEXT`.
    pub device_fault: bool,
    /// See `VkPhysicalDeviceFaultFeaturesEXT`.
    pub device_fault_vendor_binary: bool,
    /// See `VkPhysicalDeviceDeviceMemoryReportFeaturesEXT`.
    pub device_memory_report: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub draw_indirect_count: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub draw_indirect_first_instance: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub dual_src_blend: bool,
    /// See `VkPhysicalDeviceDynamicRenderingFeatures`.
    pub dynamic_rendering: bool,
    /// See `VkPhysicalDeviceExtendedDynamicStateFeaturesEXT`.
    pub extended_dynamic_state: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState2FeaturesEXT`.
    pub extended_dynamic_state2: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState2FeaturesEXT`.
    pub extended_dynamic_state2_logic_op: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState2FeaturesEXT`.
    pub extended_dynamic_state2_patch_control_points: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_alpha_to_coverage_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_alpha_to_one_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_color_blend_advanced: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_color_blend_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_color_blend_equation: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_color_write_mask: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_conservative_rasterization_mode: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_coverage_modulation_mode: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_coverage_modulation_table: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_coverage_modulation_table_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_coverage_reduction_mode: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_coverage_to_color_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_coverage_to_color_location: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_depth_clamp_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_depth_clip_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_depth_clip_negative_one_to_one: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_extra_primitive_overestimation_size: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_line_rasterization_mode: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_line_stipple_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_logic_op_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_polygon_mode: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_provoking_vertex_mode: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_rasterization_samples: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_rasterization_stream: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_representative_fragment_test_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_sample_locations_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_sample_mask: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_shading_rate_image_enable: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_tessellation_domain_origin: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_viewport_swizzle: bool,
    /// See `VkPhysicalDeviceExtendedDynamicState3FeaturesEXT`.
    pub extended_dynamic_state3_viewport_w_scaling_enable: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub fill_mode_non_solid: bool,
    /// See `VkPhysicalDevice4444FormatsFeaturesEXT`.
    pub format_a4b4g4r4: bool,
    /// See `VkPhysicalDevice4444FormatsFeaturesEXT`.
    pub format_a4r4g4b4: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub fragment_stores_and_atomics: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub full_draw_index_uint32: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub geometry_shader: bool,
    /// See `VkPhysicalDeviceTransformFeedbackFeaturesEXT`.
    pub geometry_streams: bool,
    /// See `VkPhysicalDeviceGraphicsPipelineLibraryFeaturesEXT`.
    pub graphics_pipeline_library: bool,
    /// See `VkPhysicalDeviceHostQueryResetFeatures`.
    pub host_query_reset: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub image_cube_array: bool,
    /// See `VkPhysicalDeviceImagelessFramebufferFeatures`.
    pub imageless_framebuffer: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub independent_blend: bool,
    /// See `VkPhysicalDeviceIndexTypeUint8Features`.
    pub index_type_uint8: bool,
    /// See `VkPhysicalDeviceConditionalRenderingFeaturesEXT`.
    pub inherited_conditional_rendering: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub inherited_queries: bool,
    /// See `VkPhysicalDeviceInlineUniformBlockFeatures`.
    pub inline_uniform_block: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub large_points: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub logic_op: bool,
    /// See `VkPhysicalDeviceMaintenance4Features`.
    pub maintenance4: bool,
    /// See `VkPhysicalDeviceMaintenance5Features`.
    pub maintenance5: bool,
    /// See `VkPhysicalDeviceMaintenance6Features`.
    pub maintenance6: bool,
    /// See `VkPhysicalDeviceMapMemoryPlacedFeaturesEXT`.
    pub memory_map_placed: bool,
    /// See `VkPhysicalDeviceMapMemoryPlacedFeaturesEXT`.
    pub memory_map_range_placed: bool,
    /// See `VkPhysicalDeviceMemoryPriorityFeaturesEXT`.
    pub memory_priority: bool,
    /// See `VkPhysicalDeviceMapMemoryPlacedFeaturesEXT`.
    pub memory_unmap_reserve: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub multi_draw_indirect: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub multi_viewport: bool,
    /// See `VkPhysicalDeviceMultiviewFeatures`.
    pub multiview: bool,
    /// See `VkPhysicalDeviceMultiviewFeatures`.
    pub multiview_geometry_shader: bool,
    /// See `VkPhysicalDeviceMultiviewFeatures`.
    pub multiview_tessellation_shader: bool,
    /// See `VkPhysicalDeviceNestedCommandBufferFeaturesEXT`.
    pub nested_command_buffer: bool,
    /// See `VkPhysicalDeviceNestedCommandBufferFeaturesEXT`.
    pub nested_command_buffer_rendering: bool,
    /// See `VkPhysicalDeviceNestedCommandBufferFeaturesEXT`.
    pub nested_command_buffer_simultaneous_use: bool,
    /// See `VkPhysicalDeviceRobustness2FeaturesKHR`.
    pub null_descriptor: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub occlusion_query_precise: bool,
    /// See `VkPhysicalDevicePageableDeviceLocalMemoryFeaturesEXT`.
    pub pageable_device_local_memory: bool,
    /// See `VkPhysicalDevicePipelineCreationCacheControlFeatures`.
    pub pipeline_creation_cache_control: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub pipeline_statistics_query: bool,
    /// See `VkPhysicalDevicePrimitiveTopologyListRestartFeaturesEXT`.
    pub primitive_topology_list_restart: bool,
    /// See `VkPhysicalDevicePrimitiveTopologyListRestartFeaturesEXT`.
    pub primitive_topology_patch_list_restart: bool,
    /// See `VkPhysicalDevicePrimitivesGeneratedQueryFeaturesEXT`.
    pub primitives_generated_query: bool,
    /// See `VkPhysicalDevicePrimitivesGeneratedQueryFeaturesEXT`.
    pub primitives_generated_query_with_non_zero_streams: bool,
    /// See `VkPhysicalDevicePrimitivesGeneratedQueryFeaturesEXT`.
    pub primitives_generated_query_with_rasterizer_discard: bool,
    /// See `VkPhysicalDevicePrivateDataFeatures`.
    pub private_data: bool,
    /// See `VkPhysicalDeviceProtectedMemoryFeatures`.
    pub protected_memory: bool,
    /// See `VkPhysicalDeviceProvokingVertexFeaturesEXT`.
    pub provoking_vertex_last: bool,
    /// See `VkPhysicalDeviceLineRasterizationFeatures`.
    pub rectangular_lines: bool,
    /// See `VkPhysicalDeviceAddressBindingReportFeaturesEXT`.
    pub report_address_binding: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub robust_buffer_access: bool,
    /// See `VkPhysicalDeviceRobustness2FeaturesKHR`.
    pub robust_buffer_access2: bool,
    /// See `VkPhysicalDeviceImageRobustnessFeatures`.
    pub robust_image_access: bool,
    /// See `VkPhysicalDeviceRobustness2FeaturesKHR`.
    pub robust_image_access2: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub runtime_descriptor_array: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sample_rate_shading: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sampler_anisotropy: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub sampler_filter_minmax: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub sampler_mirror_clamp_to_edge: bool,
    /// See `VkPhysicalDeviceSamplerYcbcrConversionFeatures`.
    pub sampler_ycbcr_conversion: bool,
    /// See `VkPhysicalDeviceScalarBlockLayoutFeatures`.
    pub scalar_block_layout: bool,
    /// See `VkPhysicalDeviceSeparateDepthStencilLayoutsFeatures`.
    pub separate_depth_stencil_layouts: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_buffer_float16_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_buffer_float16_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_buffer_float16_atomics: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_buffer_float32_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_buffer_float32_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_buffer_float32_atomics: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_buffer_float64_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_buffer_float64_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_buffer_float64_atomics: bool,
    /// See `VkPhysicalDeviceShaderAtomicInt64Features`.
    pub shader_buffer_int64_atomics: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_clip_distance: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_cull_distance: bool,
    /// See `VkPhysicalDeviceShaderDemoteToHelperInvocationFeatures`.
    pub shader_demote_to_helper_invocation: bool,
    /// See `VkPhysicalDeviceShaderDrawParametersFeatures`.
    pub shader_draw_parameters: bool,
    /// See `VkPhysicalDeviceShaderFloat16Int8Features`.
    pub shader_float16: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_float64: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_image_float32_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_image_float32_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_image_float32_atomics: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_image_gather_extended: bool,
    /// See `VkPhysicalDeviceShaderImageAtomicInt64FeaturesEXT`.
    pub shader_image_int64_atomics: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_input_attachment_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_input_attachment_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_int16: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_int64: bool,
    /// See `VkPhysicalDeviceShaderFloat16Int8Features`.
    pub shader_int8: bool,
    /// See `VkPhysicalDeviceShaderIntegerDotProductFeatures`.
    pub shader_integer_dot_product: bool,
    /// See `VkPhysicalDeviceShaderObjectFeaturesEXT`.
    pub shader_object: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub shader_output_layer: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub shader_output_viewport_index: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_resource_min_lod: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_resource_residency: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_sampled_image_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_sampled_image_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_shared_float16_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_shared_float16_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_shared_float16_atomics: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_shared_float32_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_shared_float32_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_shared_float32_atomics: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_shared_float64_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub shader_shared_float64_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub shader_shared_float64_atomics: bool,
    /// See `VkPhysicalDeviceShaderAtomicInt64Features`.
    pub shader_shared_int64_atomics: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_storage_buffer_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_storage_buffer_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_storage_image_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_storage_image_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_storage_image_extended_formats: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_storage_image_multisample: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_storage_image_read_without_format: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_storage_image_write_without_format: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_storage_texel_buffer_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_storage_texel_buffer_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceShaderSubgroupExtendedTypesFeatures`.
    pub shader_subgroup_extended_types: bool,
    /// See `VkPhysicalDeviceShaderTerminateInvocationFeatures`.
    pub shader_terminate_invocation: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_tessellation_and_geometry_point_size: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub shader_uniform_buffer_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_uniform_buffer_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_uniform_texel_buffer_array_dynamic_indexing: bool,
    /// See `VkPhysicalDeviceDescriptorIndexingFeatures`.
    pub shader_uniform_texel_buffer_array_non_uniform_indexing: bool,
    /// See `VkPhysicalDeviceVulkan13Features`.
    pub shader_zero_initialize_workgroup_memory: bool,
    /// See `VkPhysicalDeviceLineRasterizationFeatures`.
    pub smooth_lines: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_binding: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub sparse_image_float32_atomic_add: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloat2FeaturesEXT`.
    pub sparse_image_float32_atomic_min_max: bool,
    /// See `VkPhysicalDeviceShaderAtomicFloatFeaturesEXT`.
    pub sparse_image_float32_atomics: bool,
    /// See `VkPhysicalDeviceShaderImageAtomicInt64FeaturesEXT`.
    pub sparse_image_int64_atomics: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency16_samples: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency2_samples: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency4_samples: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency8_samples: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency_aliased: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency_buffer: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency_image2_d: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub sparse_residency_image3_d: bool,
    /// See `VkPhysicalDeviceLineRasterizationFeatures`.
    pub stippled_bresenham_lines: bool,
    /// See `VkPhysicalDeviceLineRasterizationFeatures`.
    pub stippled_rectangular_lines: bool,
    /// See `VkPhysicalDeviceLineRasterizationFeatures`.
    pub stippled_smooth_lines: bool,
    /// See `VkPhysicalDevice16BitStorageFeatures`.
    pub storage_buffer16_bit_access: bool,
    /// See `VkPhysicalDevice8BitStorageFeatures`.
    pub storage_buffer8_bit_access: bool,
    /// See `VkPhysicalDevice16BitStorageFeatures`.
    pub storage_input_output16: bool,
    /// See `VkPhysicalDevice16BitStorageFeatures`.
    pub storage_push_constant16: bool,
    /// See `VkPhysicalDevice8BitStorageFeatures`.
    pub storage_push_constant8: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub subgroup_broadcast_dynamic_id: bool,
    /// See `VkPhysicalDeviceSubgroupSizeControlFeatures`.
    pub subgroup_size_control: bool,
    /// See `VkPhysicalDeviceSynchronization2Features`.
    pub synchronization2: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub tessellation_shader: bool,
    /// See `VkPhysicalDeviceTexelBufferAlignmentFeaturesEXT`.
    pub texel_buffer_alignment: bool,
    /// See `VkPhysicalDeviceTextureCompressionASTCHDRFeatures`.
    pub texture_compression_astc_hdr: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub texture_compression_astc_ldr: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub texture_compression_bc: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub texture_compression_etc2: bool,
    /// See `VkPhysicalDeviceTimelineSemaphoreFeatures`.
    pub timeline_semaphore: bool,
    /// See `VkPhysicalDeviceTransformFeedbackFeaturesEXT`.
    pub transform_feedback: bool,
    /// See `VkPhysicalDeviceProvokingVertexFeaturesEXT`.
    pub transform_feedback_preserves_provoking_vertex: bool,
    /// See `VkPhysicalDevice16BitStorageFeatures`.
    pub uniform_and_storage_buffer16_bit_access: bool,
    /// See `VkPhysicalDevice8BitStorageFeatures`.
    pub uniform_and_storage_buffer8_bit_access: bool,
    /// See `VkPhysicalDeviceUniformBufferStandardLayoutFeatures`.
    pub uniform_buffer_standard_layout: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub variable_multisample_rate: bool,
    /// See `VkPhysicalDeviceVariablePointersFeatures`.
    pub variable_pointers: bool,
    /// See `VkPhysicalDeviceVariablePointersFeatures`.
    pub variable_pointers_storage_buffer: bool,
    /// See `VkPhysicalDeviceVertexAttributeDivisorFeatures`.
    pub vertex_attribute_instance_rate_divisor: bool,
    /// See `VkPhysicalDeviceVertexAttributeDivisorFeatures`.
    pub vertex_attribute_instance_rate_zero_divisor: bool,
    /// See `VkPhysicalDeviceVertexInputDynamicStateFeaturesEXT`.
    pub vertex_input_dynamic_state: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub vertex_pipeline_stores_and_atomics: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub vulkan_memory_model: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub vulkan_memory_model_availability_visibility_chains: bool,
    /// See `VkPhysicalDeviceVulkan12Features`.
    pub vulkan_memory_model_device_scope: bool,
    /// See `VkPhysicalDeviceFeatures`.
    pub wide_lines: bool,
    /// See `VkPhysicalDeviceYcbcr2Plane444FormatsFeaturesEXT`.
    pub ycbcr2plane444_formats: bool,
    /// See `VkPhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT`.
    pub zero_initialize_device_memory: bool,
}

impl Features {
    /// Each feature's name and whether it is on, always in the same order.
    pub fn list(&self) -> [(&'static str, bool); 245] {
        [
            ("alpha_to_one", self.alpha_to_one),
            ("border_color_swizzle", self.border_color_swizzle),
            ("border_color_swizzle_from_image", self.border_color_swizzle_from_image),
            ("bresenham_lines", self.bresenham_lines),
            ("buffer_device_address", self.buffer_device_address),
            ("buffer_device_address_capture_replay", self.buffer_device_address_capture_replay),
            ("buffer_device_address_multi_device", self.buffer_device_address_multi_device),
            ("color_write_enable", self.color_write_enable),
            ("compute_full_subgroups", self.compute_full_subgroups),
            ("conditional_rendering", self.conditional_rendering),
            ("cooperative_matrix", self.cooperative_matrix),
            (
                "cooperative_matrix_robust_buffer_access",
                self.cooperative_matrix_robust_buffer_access,
            ),
            ("custom_border_color_without_format", self.custom_border_color_without_format),
            ("custom_border_colors", self.custom_border_colors),
            ("depth_bias_clamp", self.depth_bias_clamp),
            ("depth_bounds", self.depth_bounds),
            ("depth_clamp", self.depth_clamp),
            ("depth_clamp_zero_one", self.depth_clamp_zero_one),
            ("depth_clip_control", self.depth_clip_control),
            ("depth_clip_enable", self.depth_clip_enable),
            (
                "descriptor_binding_inline_uniform_block_update_after_bind",
                self.descriptor_binding_inline_uniform_block_update_after_bind,
            ),
            ("descriptor_binding_partially_bound", self.descriptor_binding_partially_bound),
            (
                "descriptor_binding_sampled_image_update_after_bind",
                self.descriptor_binding_sampled_image_update_after_bind,
            ),
            (
                "descriptor_binding_storage_buffer_update_after_bind",
                self.descriptor_binding_storage_buffer_update_after_bind,
            ),
            (
                "descriptor_binding_storage_image_update_after_bind",
                self.descriptor_binding_storage_image_update_after_bind,
            ),
            (
                "descriptor_binding_storage_texel_buffer_update_after_bind",
                self.descriptor_binding_storage_texel_buffer_update_after_bind,
            ),
            (
                "descriptor_binding_uniform_buffer_update_after_bind",
                self.descriptor_binding_uniform_buffer_update_after_bind,
            ),
            (
                "descriptor_binding_uniform_texel_buffer_update_after_bind",
                self.descriptor_binding_uniform_texel_buffer_update_after_bind,
            ),
            (
                "descriptor_binding_update_unused_while_pending",
                self.descriptor_binding_update_unused_while_pending,
            ),
            (
                "descriptor_binding_variable_descriptor_count",
                self.descriptor_binding_variable_descriptor_count,
            ),
            ("descriptor_indexing", self.descriptor_indexing),
            ("device_fault", self.device_fault),
            ("device_fault_vendor_binary", self.device_fault_vendor_binary),
            ("device_memory_report", self.device_memory_report),
            ("draw_indirect_count", self.draw_indirect_count),
            ("draw_indirect_first_instance", self.draw_indirect_first_instance),
            ("dual_src_blend", self.dual_src_blend),
            ("dynamic_rendering", self.dynamic_rendering),
            ("extended_dynamic_state", self.extended_dynamic_state),
            ("extended_dynamic_state2", self.extended_dynamic_state2),
            ("extended_dynamic_state2_logic_op", self.extended_dynamic_state2_logic_op),
            (
                "extended_dynamic_state2_patch_control_points",
                self.extended_dynamic_state2_patch_control_points,
            ),
            (
                "extended_dynamic_state3_alpha_to_coverage_enable",
                self.extended_dynamic_state3_alpha_to_coverage_enable,
            ),
            (
                "extended_dynamic_state3_alpha_to_one_enable",
                self.extended_dynamic_state3_alpha_to_one_enable,
            ),
            (
                "extended_dynamic_state3_color_blend_advanced",
                self.extended_dynamic_state3_color_blend_advanced,
            ),
            (
                "extended_dynamic_state3_color_blend_enable",
                self.extended_dynamic_state3_color_blend_enable,
            ),
            (
                "extended_dynamic_state3_color_blend_equation",
                self.extended_dynamic_state3_color_blend_equation,
            ),
            (
                "extended_dynamic_state3_color_write_mask",
                self.extended_dynamic_state3_color_write_mask,
            ),
            (
                "extended_dynamic_state3_conservative_rasterization_mode",
                self.extended_dynamic_state3_conservative_rasterization_mode,
            ),
            (
                "extended_dynamic_state3_coverage_modulation_mode",
                self.extended_dynamic_state3_coverage_modulation_mode,
            ),
            (
                "extended_dynamic_state3_coverage_modulation_table",
                self.extended_dynamic_state3_coverage_modulation_table,
            ),
            (
                "extended_dynamic_state3_coverage_modulation_table_enable",
                self.extended_dynamic_state3_coverage_modulation_table_enable,
            ),
            (
                "extended_dynamic_state3_coverage_reduction_mode",
                self.extended_dynamic_state3_coverage_reduction_mode,
            ),
            (
                "extended_dynamic_state3_coverage_to_color_enable",
                self.extended_dynamic_state3_coverage_to_color_enable,
            ),
            (
                "extended_dynamic_state3_coverage_to_color_location",
                self.extended_dynamic_state3_coverage_to_color_location,
            ),
            (
                "extended_dynamic_state3_depth_clamp_enable",
                self.extended_dynamic_state3_depth_clamp_enable,
            ),
            (
                "extended_dynamic_state3_depth_clip_enable",
                self.extended_dynamic_state3_depth_clip_enable,
            ),
            (
                "extended_dynamic_state3_depth_clip_negative_one_to_one",
                self.extended_dynamic_state3_depth_clip_negative_one_to_one,
            ),
            (
                "extended_dynamic_state3_extra_primitive_overestimation_size",
                self.extended_dynamic_state3_extra_primitive_overestimation_size,
            ),
            (
                "extended_dynamic_state3_line_rasterization_mode",
                self.extended_dynamic_state3_line_rasterization_mode,
            ),
            (
                "extended_dynamic_state3_line_stipple_enable",
                self.extended_dynamic_state3_line_stipple_enable,
            ),
            (
                "extended_dynamic_state3_logic_op_enable",
                self.extended_dynamic_state3_logic_op_enable,
            ),
            ("extended_dynamic_state3_polygon_mode", self.extended_dynamic_state3_polygon_mode),
            (
                "extended_dynamic_state3_provoking_vertex_mode",
                self.extended_dynamic_state3_provoking_vertex_mode,
            ),
            (
                "extended_dynamic_state3_rasterization_samples",
                self.extended_dynamic_state3_rasterization_samples,
            ),
            (
                "extended_dynamic_state3_rasterization_stream",
                self.extended_dynamic_state3_rasterization_stream,
            ),
            (
                "extended_dynamic_state3_representative_fragment_test_enable",
                self.extended_dynamic_state3_representative_fragment_test_enable,
            ),
            (
                "extended_dynamic_state3_sample_locations_enable",
                self.extended_dynamic_state3_sample_locations_enable,
            ),
            ("extended_dynamic_state3_sample_mask", self.extended_dynamic_state3_sample_mask),
            (
                "extended_dynamic_state3_shading_rate_image_enable",
                self.extended_dynamic_state3_shading_rate_image_enable,
            ),
            (
                "extended_dynamic_state3_tessellation_domain_origin",
                self.extended_dynamic_state3_tessellation_domain_origin,
            ),
            (
                "extended_dynamic_state3_viewport_swizzle",
                self.extended_dynamic_state3_viewport_swizzle,
            ),
            (
                "extended_dynamic_state3_viewport_w_scaling_enable",
                self.extended_dynamic_state3_viewport_w_scaling_enable,
            ),
            ("fill_mode_non_solid", self.fill_mode_non_solid),
            ("format_a4b4g4r4", self.format_a4b4g4r4),
            ("format_a4r4g4b4", self.format_a4r4g4b4),
            ("fragment_stores_and_atomics", self.fragment_stores_and_atomics),
            ("full_draw_index_uint32", self.full_draw_index_uint32),
            ("geometry_shader", self.geometry_shader),
            ("geometry_streams", self.geometry_streams),
            ("graphics_pipeline_library", self.graphics_pipeline_library),
            ("host_query_reset", self.host_query_reset),
            ("image_cube_array", self.image_cube_array),
            ("imageless_framebuffer", self.imageless_framebuffer),
            ("independent_blend", self.independent_blend),
            ("index_type_uint8", self.index_type_uint8),
            ("inherited_conditional_rendering", self.inherited_conditional_rendering),
            ("inherited_queries", self.inherited_queries),
            ("inline_uniform_block", self.inline_uniform_block),
            ("large_points", self.large_points),
            ("logic_op", self.logic_op),
            ("maintenance4", self.maintenance4),
            ("maintenance5", self.maintenance5),
            ("maintenance6", self.maintenance6),
            ("memory_map_placed", self.memory_map_placed),
            ("memory_map_range_placed", self.memory_map_range_placed),
            ("memory_priority", self.memory_priority),
            ("memory_unmap_reserve", self.memory_unmap_reserve),
            ("multi_draw_indirect", self.multi_draw_indirect),
            ("multi_viewport", self.multi_viewport),
            ("multiview", self.multiview),
            ("multiview_geometry_shader", self.multiview_geometry_shader),
            ("multiview_tessellation_shader", self.multiview_tessellation_shader),
            ("nested_command_buffer", self.nested_command_buffer),
            ("nested_command_buffer_rendering", self.nested_command_buffer_rendering),
            ("nested_command_buffer_simultaneous_use", self.nested_command_buffer_simultaneous_use),
            ("null_descriptor", self.null_descriptor),
            ("occlusion_query_precise", self.occlusion_query_precise),
            ("pageable_device_local_memory", self.pageable_device_local_memory),
            ("pipeline_creation_cache_control", self.pipeline_creation_cache_control),
            ("pipeline_statistics_query", self.pipeline_statistics_query),
            ("primitive_topology_list_restart", self.primitive_topology_list_restart),
            ("primitive_topology_patch_list_restart", self.primitive_topology_patch_list_restart),
            ("primitives_generated_query", self.primitives_generated_query),
            (
                "primitives_generated_query_with_non_zero_streams",
                self.primitives_generated_query_with_non_zero_streams,
            ),
            (
                "primitives_generated_query_with_rasterizer_discard",
                self.primitives_generated_query_with_rasterizer_discard,
            ),
            ("private_data", self.private_data),
            ("protected_memory", self.protected_memory),
            ("provoking_vertex_last", self.provoking_vertex_last),
            ("rectangular_lines", self.rectangular_lines),
            ("report_address_binding", self.report_address_binding),
            ("robust_buffer_access", self.robust_buffer_access),
            ("robust_buffer_access2", self.robust_buffer_access2),
            ("robust_image_access", self.robust_image_access),
            ("robust_image_access2", self.robust_image_access2),
            ("runtime_descriptor_array", self.runtime_descriptor_array),
            ("sample_rate_shading", self.sample_rate_shading),
            ("sampler_anisotropy", self.sampler_anisotropy),
            ("sampler_filter_minmax", self.sampler_filter_minmax),
            ("sampler_mirror_clamp_to_edge", self.sampler_mirror_clamp_to_edge),
            ("sampler_ycbcr_conversion", self.sampler_ycbcr_conversion),
            ("scalar_block_layout", self.scalar_block_layout),
            ("separate_depth_stencil_layouts", self.separate_depth_stencil_layouts),
            ("shader_buffer_float16_atomic_add", self.shader_buffer_float16_atomic_add),
            ("shader_buffer_float16_atomic_min_max", self.shader_buffer_float16_atomic_min_max),
            ("shader_buffer_float16_atomics", self.shader_buffer_float16_atomics),
            ("shader_buffer_float32_atomic_add", self.shader_buffer_float32_atomic_add),
            ("shader_buffer_float32_atomic_min_max", self.shader_buffer_float32_atomic_min_max),
            ("shader_buffer_float32_atomics", self.shader_buffer_float32_atomics),
            ("shader_buffer_float64_atomic_add", self.shader_buffer_float64_atomic_add),
            ("shader_buffer_float64_atomic_min_max", self.shader_buffer_float64_atomic_min_max),
            ("shader_buffer_float64_atomics", self.shader_buffer_float64_atomics),
            ("shader_buffer_int64_atomics", self.shader_buffer_int64_atomics),
            ("shader_clip_distance", self.shader_clip_distance),
            ("shader_cull_distance", self.shader_cull_distance),
            ("shader_demote_to_helper_invocation", self.shader_demote_to_helper_invocation),
            ("shader_draw_parameters", self.shader_draw_parameters),
            ("shader_float16", self.shader_float16),
            ("shader_float64", self.shader_float64),
            ("shader_image_float32_atomic_add", self.shader_image_float32_atomic_add),
            ("shader_image_float32_atomic_min_max", self.shader_image_float32_atomic_min_max),
            ("shader_image_float32_atomics", self.shader_image_float32_atomics),
            ("shader_image_gather_extended", self.shader_image_gather_extended),
            ("shader_image_int64_atomics", self.shader_image_int64_atomics),
            (
                "shader_input_attachment_array_dynamic_indexing",
                self.shader_input_attachment_array_dynamic_indexing,
            ),
            (
                "shader_input_attachment_array_non_uniform_indexing",
                self.shader_input_attachment_array_non_uniform_indexing,
            ),
            ("shader_int16", self.shader_int16),
            ("shader_int64", self.shader_int64),
            ("shader_int8", self.shader_int8),
            ("shader_integer_dot_product", self.shader_integer_dot_product),
            ("shader_object", self.shader_object),
            ("shader_output_layer", self.shader_output_layer),
            ("shader_output_viewport_index", self.shader_output_viewport_index),
            ("shader_resource_min_lod", self.shader_resource_min_lod),
            ("shader_resource_residency", self.shader_resource_residency),
            (
                "shader_sampled_image_array_dynamic_indexing",
                self.shader_sampled_image_array_dynamic_indexing,
            ),
            (
                "shader_sampled_image_array_non_uniform_indexing",
                self.shader_sampled_image_array_non_uniform_indexing,
            ),
            ("shader_shared_float16_atomic_add", self.shader_shared_float16_atomic_add),
            ("shader_shared_float16_atomic_min_max", self.shader_shared_float16_atomic_min_max),
            ("shader_shared_float16_atomics", self.shader_shared_float16_atomics),
            ("shader_shared_float32_atomic_add", self.shader_shared_float32_atomic_add),
            ("shader_shared_float32_atomic_min_max", self.shader_shared_float32_atomic_min_max),
            ("shader_shared_float32_atomics", self.shader_shared_float32_atomics),
            ("shader_shared_float64_atomic_add", self.shader_shared_float64_atomic_add),
            ("shader_shared_float64_atomic_min_max", self.shader_shared_float64_atomic_min_max),
            ("shader_shared_float64_atomics", self.shader_shared_float64_atomics),
            ("shader_shared_int64_atomics", self.shader_shared_int64_atomics),
            (
                "shader_storage_buffer_array_dynamic_indexing",
                self.shader_storage_buffer_array_dynamic_indexing,
            ),
            (
                "shader_storage_buffer_array_non_uniform_indexing",
                self.shader_storage_buffer_array_non_uniform_indexing,
            ),
            (
                "shader_storage_image_array_dynamic_indexing",
                self.shader_storage_image_array_dynamic_indexing,
            ),
            (
                "shader_storage_image_array_non_uniform_indexing",
                self.shader_storage_image_array_non_uniform_indexing,
            ),
            ("shader_storage_image_extended_formats", self.shader_storage_image_extended_formats),
            ("shader_storage_image_multisample", self.shader_storage_image_multisample),
            (
                "shader_storage_image_read_without_format",
                self.shader_storage_image_read_without_format,
            ),
            (
                "shader_storage_image_write_without_format",
                self.shader_storage_image_write_without_format,
            ),
            (
                "shader_storage_texel_buffer_array_dynamic_indexing",
                self.shader_storage_texel_buffer_array_dynamic_indexing,
            ),
            (
                "shader_storage_texel_buffer_array_non_uniform_indexing",
                self.shader_storage_texel_buffer_array_non_uniform_indexing,
            ),
            ("shader_subgroup_extended_types", self.shader_subgroup_extended_types),
            ("shader_terminate_invocation", self.shader_terminate_invocation),
            (
                "shader_tessellation_and_geometry_point_size",
                self.shader_tessellation_and_geometry_point_size,
            ),
            (
                "shader_uniform_buffer_array_dynamic_indexing",
                self.shader_uniform_buffer_array_dynamic_indexing,
            ),
            (
                "shader_uniform_buffer_array_non_uniform_indexing",
                self.shader_uniform_buffer_array_non_uniform_indexing,
            ),
            (
                "shader_uniform_texel_buffer_array_dynamic_indexing",
                self.shader_uniform_texel_buffer_array_dynamic_indexing,
            ),
            (
                "shader_uniform_texel_buffer_array_non_uniform_indexing",
                self.shader_uniform_texel_buffer_array_non_uniform_indexing,
            ),
            (
                "shader_zero_initialize_workgroup_memory",
                self.shader_zero_initialize_workgroup_memory,
            ),
            ("smooth_lines", self.smooth_lines),
            ("sparse_binding", self.sparse_binding),
            ("sparse_image_float32_atomic_add", self.sparse_image_float32_atomic_add),
            ("sparse_image_float32_atomic_min_max", self.sparse_image_float32_atomic_min_max),
            ("sparse_image_float32_atomics", self.sparse_image_float32_atomics),
            ("sparse_image_int64_atomics", self.sparse_image_int64_atomics),
            ("sparse_residency16_samples", self.sparse_residency16_samples),
            ("sparse_residency2_samples", self.sparse_residency2_samples),
            ("sparse_residency4_samples", self.sparse_residency4_samples),
            ("sparse_residency8_samples", self.sparse_residency8_samples),
            ("sparse_residency_aliased", self.sparse_residency_aliased),
            ("sparse_residency_buffer", self.sparse_residency_buffer),
            ("sparse_residency_image2_d", self.sparse_residency_image2_d),
            ("sparse_residency_image3_d", self.sparse_residency_image3_d),
            ("stippled_bresenham_lines", self.stippled_bresenham_lines),
            ("stippled_rectangular_lines", self.stippled_rectangular_lines),
            ("stippled_smooth_lines", self.stippled_smooth_lines),
            ("storage_buffer16_bit_access", self.storage_buffer16_bit_access),
            ("storage_buffer8_bit_access", self.storage_buffer8_bit_access),
            ("storage_input_output16", self.storage_input_output16),
            ("storage_push_constant16", self.storage_push_constant16),
            ("storage_push_constant8", self.storage_push_constant8),
            ("subgroup_broadcast_dynamic_id", self.subgroup_broadcast_dynamic_id),
            ("subgroup_size_control", self.subgroup_size_control),
            ("synchronization2", self.synchronization2),
            ("tessellation_shader", self.tessellation_shader),
            ("texel_buffer_alignment", self.texel_buffer_alignment),
            ("texture_compression_astc_hdr", self.texture_compression_astc_hdr),
            ("texture_compression_astc_ldr", self.texture_compression_astc_ldr),
            ("texture_compression_bc", self.texture_compression_bc),
            ("texture_compression_etc2", self.texture_compression_etc2),
            ("timeline_semaphore", self.timeline_semaphore),
            ("transform_feedback", self.transform_feedback),
            (
                "transform_feedback_preserves_provoking_vertex",
                self.transform_feedback_preserves_provoking_vertex,
            ),
            (
                "uniform_and_storage_buffer16_bit_access",
                self.uniform_and_storage_buffer16_bit_access,
            ),
            ("uniform_and_storage_buffer8_bit_access", self.uniform_and_storage_buffer8_bit_access),
            ("uniform_buffer_standard_layout", self.uniform_buffer_standard_layout),
            ("variable_multisample_rate", self.variable_multisample_rate),
            ("variable_pointers", self.variable_pointers),
            ("variable_pointers_storage_buffer", self.variable_pointers_storage_buffer),
            ("vertex_attribute_instance_rate_divisor", self.vertex_attribute_instance_rate_divisor),
            (
                "vertex_attribute_instance_rate_zero_divisor",
                self.vertex_attribute_instance_rate_zero_divisor,
            ),
            ("vertex_input_dynamic_state", self.vertex_input_dynamic_state),
            ("vertex_pipeline_stores_and_atomics", self.vertex_pipeline_stores_and_atomics),
            ("vulkan_memory_model", self.vulkan_memory_model),
            (
                "vulkan_memory_model_availability_visibility_chains",
                self.vulkan_memory_model_availability_visibility_chains,
            ),
            ("vulkan_memory_model_device_scope", self.vulkan_memory_model_device_scope),
            ("wide_lines", self.wide_lines),
            ("ycbcr2plane444_formats", self.ycbcr2plane444_formats),
            ("zero_initialize_device_memory", self.zero_initialize_device_memory),
        ]
    }
}
