// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use ash::vk;
use lacuna_device::{Features, Properties, fixed_string, newer};

use crate::abi::Valid;

pub fn core_features(features: &Features) -> vk::PhysicalDeviceFeatures {
    let mut core = vk::PhysicalDeviceFeatures::default();
    let out = &mut core;
    out.robust_buffer_access = features.robust_buffer_access.into();
    out.full_draw_index_uint32 = features.full_draw_index_uint32.into();
    out.image_cube_array = features.image_cube_array.into();
    out.independent_blend = features.independent_blend.into();
    out.geometry_shader = features.geometry_shader.into();
    out.tessellation_shader = features.tessellation_shader.into();
    out.sample_rate_shading = features.sample_rate_shading.into();
    out.dual_src_blend = features.dual_src_blend.into();
    out.logic_op = features.logic_op.into();
    out.multi_draw_indirect = features.multi_draw_indirect.into();
    out.draw_indirect_first_instance = features.draw_indirect_first_instance.into();
    out.depth_clamp = features.depth_clamp.into();
    out.depth_bias_clamp = features.depth_bias_clamp.into();
    out.fill_mode_non_solid = features.fill_mode_non_solid.into();
    out.depth_bounds = features.depth_bounds.into();
    out.wide_lines = features.wide_lines.into();
    out.large_points = features.large_points.into();
    out.alpha_to_one = features.alpha_to_one.into();
    out.multi_viewport = features.multi_viewport.into();
    out.sampler_anisotropy = features.sampler_anisotropy.into();
    out.texture_compression_etc2 = features.texture_compression_etc2.into();
    out.texture_compression_astc_ldr = features.texture_compression_astc_ldr.into();
    out.texture_compression_bc = features.texture_compression_bc.into();
    out.occlusion_query_precise = features.occlusion_query_precise.into();
    out.pipeline_statistics_query = features.pipeline_statistics_query.into();
    out.vertex_pipeline_stores_and_atomics = features.vertex_pipeline_stores_and_atomics.into();
    out.fragment_stores_and_atomics = features.fragment_stores_and_atomics.into();
    out.shader_tessellation_and_geometry_point_size =
        features.shader_tessellation_and_geometry_point_size.into();
    out.shader_image_gather_extended = features.shader_image_gather_extended.into();
    out.shader_storage_image_extended_formats =
        features.shader_storage_image_extended_formats.into();
    out.shader_storage_image_multisample = features.shader_storage_image_multisample.into();
    out.shader_storage_image_read_without_format =
        features.shader_storage_image_read_without_format.into();
    out.shader_storage_image_write_without_format =
        features.shader_storage_image_write_without_format.into();
    out.shader_uniform_buffer_array_dynamic_indexing =
        features.shader_uniform_buffer_array_dynamic_indexing.into();
    out.shader_sampled_image_array_dynamic_indexing =
        features.shader_sampled_image_array_dynamic_indexing.into();
    out.shader_storage_buffer_array_dynamic_indexing =
        features.shader_storage_buffer_array_dynamic_indexing.into();
    out.shader_storage_image_array_dynamic_indexing =
        features.shader_storage_image_array_dynamic_indexing.into();
    out.shader_clip_distance = features.shader_clip_distance.into();
    out.shader_cull_distance = features.shader_cull_distance.into();
    out.shader_float64 = features.shader_float64.into();
    out.shader_int64 = features.shader_int64.into();
    out.shader_int16 = features.shader_int16.into();
    out.shader_resource_residency = features.shader_resource_residency.into();
    out.shader_resource_min_lod = features.shader_resource_min_lod.into();
    out.sparse_binding = features.sparse_binding.into();
    out.sparse_residency_buffer = features.sparse_residency_buffer.into();
    out.sparse_residency_image2_d = features.sparse_residency_image2_d.into();
    out.sparse_residency_image3_d = features.sparse_residency_image3_d.into();
    out.sparse_residency2_samples = features.sparse_residency2_samples.into();
    out.sparse_residency4_samples = features.sparse_residency4_samples.into();
    out.sparse_residency8_samples = features.sparse_residency8_samples.into();
    out.sparse_residency16_samples = features.sparse_residency16_samples.into();
    out.sparse_residency_aliased = features.sparse_residency_aliased.into();
    out.variable_multisample_rate = features.variable_multisample_rate.into();
    out.inherited_queries = features.inherited_queries.into();
    core
}

pub fn write_features(features: &Features, head: &mut Valid<vk::PhysicalDeviceFeatures2<'_>>) {
    head.fill(|out| out.features = core_features(features));
    head.fill_next(|out: &mut vk::PhysicalDevice16BitStorageFeatures<'_>| {
        out.storage_buffer16_bit_access = features.storage_buffer16_bit_access.into();
        out.uniform_and_storage_buffer16_bit_access =
            features.uniform_and_storage_buffer16_bit_access.into();
        out.storage_push_constant16 = features.storage_push_constant16.into();
        out.storage_input_output16 = features.storage_input_output16.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevice4444FormatsFeaturesEXT<'_>| {
        out.format_a4r4g4b4 = features.format_a4r4g4b4.into();
        out.format_a4b4g4r4 = features.format_a4b4g4r4.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevice8BitStorageFeatures<'_>| {
        out.storage_buffer8_bit_access = features.storage_buffer8_bit_access.into();
        out.uniform_and_storage_buffer8_bit_access =
            features.uniform_and_storage_buffer8_bit_access.into();
        out.storage_push_constant8 = features.storage_push_constant8.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceAddressBindingReportFeaturesEXT<'_>| {
        out.report_address_binding = features.report_address_binding.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceBorderColorSwizzleFeaturesEXT<'_>| {
        out.border_color_swizzle = features.border_color_swizzle.into();
        out.border_color_swizzle_from_image = features.border_color_swizzle_from_image.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceBufferDeviceAddressFeatures<'_>| {
        out.buffer_device_address = features.buffer_device_address.into();
        out.buffer_device_address_capture_replay =
            features.buffer_device_address_capture_replay.into();
        out.buffer_device_address_multi_device = features.buffer_device_address_multi_device.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceColorWriteEnableFeaturesEXT<'_>| {
        out.color_write_enable = features.color_write_enable.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceConditionalRenderingFeaturesEXT<'_>| {
        out.conditional_rendering = features.conditional_rendering.into();
        out.inherited_conditional_rendering = features.inherited_conditional_rendering.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceCooperativeMatrixFeaturesKHR<'_>| {
        out.cooperative_matrix = features.cooperative_matrix.into();
        out.cooperative_matrix_robust_buffer_access =
            features.cooperative_matrix_robust_buffer_access.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceCustomBorderColorFeaturesEXT<'_>| {
        out.custom_border_colors = features.custom_border_colors.into();
        out.custom_border_color_without_format = features.custom_border_color_without_format.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDepthClampZeroOneFeaturesEXT<'_>| {
        out.depth_clamp_zero_one = features.depth_clamp_zero_one.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDepthClipControlFeaturesEXT<'_>| {
        out.depth_clip_control = features.depth_clip_control.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDepthClipEnableFeaturesEXT<'_>| {
        out.depth_clip_enable = features.depth_clip_enable.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDescriptorIndexingFeatures<'_>| {
        out.shader_input_attachment_array_dynamic_indexing =
            features.shader_input_attachment_array_dynamic_indexing.into();
        out.shader_uniform_texel_buffer_array_dynamic_indexing =
            features.shader_uniform_texel_buffer_array_dynamic_indexing.into();
        out.shader_storage_texel_buffer_array_dynamic_indexing =
            features.shader_storage_texel_buffer_array_dynamic_indexing.into();
        out.shader_uniform_buffer_array_non_uniform_indexing =
            features.shader_uniform_buffer_array_non_uniform_indexing.into();
        out.shader_sampled_image_array_non_uniform_indexing =
            features.shader_sampled_image_array_non_uniform_indexing.into();
        out.shader_storage_buffer_array_non_uniform_indexing =
            features.shader_storage_buffer_array_non_uniform_indexing.into();
        out.shader_storage_image_array_non_uniform_indexing =
            features.shader_storage_image_array_non_uniform_indexing.into();
        out.shader_input_attachment_array_non_uniform_indexing =
            features.shader_input_attachment_array_non_uniform_indexing.into();
        out.shader_uniform_texel_buffer_array_non_uniform_indexing =
            features.shader_uniform_texel_buffer_array_non_uniform_indexing.into();
        out.shader_storage_texel_buffer_array_non_uniform_indexing =
            features.shader_storage_texel_buffer_array_non_uniform_indexing.into();
        out.descriptor_binding_uniform_buffer_update_after_bind =
            features.descriptor_binding_uniform_buffer_update_after_bind.into();
        out.descriptor_binding_sampled_image_update_after_bind =
            features.descriptor_binding_sampled_image_update_after_bind.into();
        out.descriptor_binding_storage_image_update_after_bind =
            features.descriptor_binding_storage_image_update_after_bind.into();
        out.descriptor_binding_storage_buffer_update_after_bind =
            features.descriptor_binding_storage_buffer_update_after_bind.into();
        out.descriptor_binding_uniform_texel_buffer_update_after_bind =
            features.descriptor_binding_uniform_texel_buffer_update_after_bind.into();
        out.descriptor_binding_storage_texel_buffer_update_after_bind =
            features.descriptor_binding_storage_texel_buffer_update_after_bind.into();
        out.descriptor_binding_update_unused_while_pending =
            features.descriptor_binding_update_unused_while_pending.into();
        out.descriptor_binding_partially_bound = features.descriptor_binding_partially_bound.into();
        out.descriptor_binding_variable_descriptor_count =
            features.descriptor_binding_variable_descriptor_count.into();
        out.runtime_descriptor_array = features.runtime_descriptor_array.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDeviceMemoryReportFeaturesEXT<'_>| {
        out.device_memory_report = features.device_memory_report.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDynamicRenderingFeatures<'_>| {
        out.dynamic_rendering = features.dynamic_rendering.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceExtendedDynamicState2FeaturesEXT<'_>| {
        out.extended_dynamic_state2 = features.extended_dynamic_state2.into();
        out.extended_dynamic_state2_logic_op = features.extended_dynamic_state2_logic_op.into();
        out.extended_dynamic_state2_patch_control_points =
            features.extended_dynamic_state2_patch_control_points.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT<'_>| {
        out.extended_dynamic_state3_tessellation_domain_origin =
            features.extended_dynamic_state3_tessellation_domain_origin.into();
        out.extended_dynamic_state3_depth_clamp_enable =
            features.extended_dynamic_state3_depth_clamp_enable.into();
        out.extended_dynamic_state3_polygon_mode =
            features.extended_dynamic_state3_polygon_mode.into();
        out.extended_dynamic_state3_rasterization_samples =
            features.extended_dynamic_state3_rasterization_samples.into();
        out.extended_dynamic_state3_sample_mask =
            features.extended_dynamic_state3_sample_mask.into();
        out.extended_dynamic_state3_alpha_to_coverage_enable =
            features.extended_dynamic_state3_alpha_to_coverage_enable.into();
        out.extended_dynamic_state3_alpha_to_one_enable =
            features.extended_dynamic_state3_alpha_to_one_enable.into();
        out.extended_dynamic_state3_logic_op_enable =
            features.extended_dynamic_state3_logic_op_enable.into();
        out.extended_dynamic_state3_color_blend_enable =
            features.extended_dynamic_state3_color_blend_enable.into();
        out.extended_dynamic_state3_color_blend_equation =
            features.extended_dynamic_state3_color_blend_equation.into();
        out.extended_dynamic_state3_color_write_mask =
            features.extended_dynamic_state3_color_write_mask.into();
        out.extended_dynamic_state3_rasterization_stream =
            features.extended_dynamic_state3_rasterization_stream.into();
        out.extended_dynamic_state3_conservative_rasterization_mode =
            features.extended_dynamic_state3_conservative_rasterization_mode.into();
        out.extended_dynamic_state3_extra_primitive_overestimation_size =
            features.extended_dynamic_state3_extra_primitive_overestimation_size.into();
        out.extended_dynamic_state3_depth_clip_enable =
            features.extended_dynamic_state3_depth_clip_enable.into();
        out.extended_dynamic_state3_sample_locations_enable =
            features.extended_dynamic_state3_sample_locations_enable.into();
        out.extended_dynamic_state3_color_blend_advanced =
            features.extended_dynamic_state3_color_blend_advanced.into();
        out.extended_dynamic_state3_provoking_vertex_mode =
            features.extended_dynamic_state3_provoking_vertex_mode.into();
        out.extended_dynamic_state3_line_rasterization_mode =
            features.extended_dynamic_state3_line_rasterization_mode.into();
        out.extended_dynamic_state3_line_stipple_enable =
            features.extended_dynamic_state3_line_stipple_enable.into();
        out.extended_dynamic_state3_depth_clip_negative_one_to_one =
            features.extended_dynamic_state3_depth_clip_negative_one_to_one.into();
        out.extended_dynamic_state3_viewport_w_scaling_enable =
            features.extended_dynamic_state3_viewport_w_scaling_enable.into();
        out.extended_dynamic_state3_viewport_swizzle =
            features.extended_dynamic_state3_viewport_swizzle.into();
        out.extended_dynamic_state3_coverage_to_color_enable =
            features.extended_dynamic_state3_coverage_to_color_enable.into();
        out.extended_dynamic_state3_coverage_to_color_location =
            features.extended_dynamic_state3_coverage_to_color_location.into();
        out.extended_dynamic_state3_coverage_modulation_mode =
            features.extended_dynamic_state3_coverage_modulation_mode.into();
        out.extended_dynamic_state3_coverage_modulation_table_enable =
            features.extended_dynamic_state3_coverage_modulation_table_enable.into();
        out.extended_dynamic_state3_coverage_modulation_table =
            features.extended_dynamic_state3_coverage_modulation_table.into();
        out.extended_dynamic_state3_coverage_reduction_mode =
            features.extended_dynamic_state3_coverage_reduction_mode.into();
        out.extended_dynamic_state3_representative_fragment_test_enable =
            features.extended_dynamic_state3_representative_fragment_test_enable.into();
        out.extended_dynamic_state3_shading_rate_image_enable =
            features.extended_dynamic_state3_shading_rate_image_enable.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceExtendedDynamicStateFeaturesEXT<'_>| {
        out.extended_dynamic_state = features.extended_dynamic_state.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceFaultFeaturesEXT<'_>| {
        out.device_fault = features.device_fault.into();
        out.device_fault_vendor_binary = features.device_fault_vendor_binary.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT<'_>| {
        out.graphics_pipeline_library = features.graphics_pipeline_library.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceHostQueryResetFeatures<'_>| {
        out.host_query_reset = features.host_query_reset.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceImageRobustnessFeatures<'_>| {
        out.robust_image_access = features.robust_image_access.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceImagelessFramebufferFeatures<'_>| {
        out.imageless_framebuffer = features.imageless_framebuffer.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceIndexTypeUint8FeaturesEXT<'_>| {
        out.index_type_uint8 = features.index_type_uint8.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceInlineUniformBlockFeatures<'_>| {
        out.inline_uniform_block = features.inline_uniform_block.into();
        out.descriptor_binding_inline_uniform_block_update_after_bind =
            features.descriptor_binding_inline_uniform_block_update_after_bind.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceLineRasterizationFeaturesEXT<'_>| {
        out.rectangular_lines = features.rectangular_lines.into();
        out.bresenham_lines = features.bresenham_lines.into();
        out.smooth_lines = features.smooth_lines.into();
        out.stippled_rectangular_lines = features.stippled_rectangular_lines.into();
        out.stippled_bresenham_lines = features.stippled_bresenham_lines.into();
        out.stippled_smooth_lines = features.stippled_smooth_lines.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance4Features<'_>| {
        out.maintenance4 = features.maintenance4.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance5FeaturesKHR<'_>| {
        out.maintenance5 = features.maintenance5.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance6FeaturesKHR<'_>| {
        out.maintenance6 = features.maintenance6.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMapMemoryPlacedFeaturesEXT<'_>| {
        out.memory_map_placed = features.memory_map_placed.into();
        out.memory_map_range_placed = features.memory_map_range_placed.into();
        out.memory_unmap_reserve = features.memory_unmap_reserve.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMemoryPriorityFeaturesEXT<'_>| {
        out.memory_priority = features.memory_priority.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMultiviewFeatures<'_>| {
        out.multiview = features.multiview.into();
        out.multiview_geometry_shader = features.multiview_geometry_shader.into();
        out.multiview_tessellation_shader = features.multiview_tessellation_shader.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceNestedCommandBufferFeaturesEXT<'_>| {
        out.nested_command_buffer = features.nested_command_buffer.into();
        out.nested_command_buffer_rendering = features.nested_command_buffer_rendering.into();
        out.nested_command_buffer_simultaneous_use =
            features.nested_command_buffer_simultaneous_use.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePageableDeviceLocalMemoryFeaturesEXT<'_>| {
        out.pageable_device_local_memory = features.pageable_device_local_memory.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePipelineCreationCacheControlFeatures<'_>| {
        out.pipeline_creation_cache_control = features.pipeline_creation_cache_control.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePrimitiveTopologyListRestartFeaturesEXT<'_>| {
        out.primitive_topology_list_restart = features.primitive_topology_list_restart.into();
        out.primitive_topology_patch_list_restart =
            features.primitive_topology_patch_list_restart.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePrimitivesGeneratedQueryFeaturesEXT<'_>| {
        out.primitives_generated_query = features.primitives_generated_query.into();
        out.primitives_generated_query_with_rasterizer_discard =
            features.primitives_generated_query_with_rasterizer_discard.into();
        out.primitives_generated_query_with_non_zero_streams =
            features.primitives_generated_query_with_non_zero_streams.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePrivateDataFeatures<'_>| {
        out.private_data = features.private_data.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceProtectedMemoryFeatures<'_>| {
        out.protected_memory = features.protected_memory.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceProvokingVertexFeaturesEXT<'_>| {
        out.provoking_vertex_last = features.provoking_vertex_last.into();
        out.transform_feedback_preserves_provoking_vertex =
            features.transform_feedback_preserves_provoking_vertex.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceRobustness2FeaturesEXT<'_>| {
        out.robust_buffer_access2 = features.robust_buffer_access2.into();
        out.robust_image_access2 = features.robust_image_access2.into();
        out.null_descriptor = features.null_descriptor.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSamplerYcbcrConversionFeatures<'_>| {
        out.sampler_ycbcr_conversion = features.sampler_ycbcr_conversion.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceScalarBlockLayoutFeatures<'_>| {
        out.scalar_block_layout = features.scalar_block_layout.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures<'_>| {
        out.separate_depth_stencil_layouts = features.separate_depth_stencil_layouts.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderAtomicFloat2FeaturesEXT<'_>| {
        out.shader_buffer_float16_atomics = features.shader_buffer_float16_atomics.into();
        out.shader_buffer_float16_atomic_add = features.shader_buffer_float16_atomic_add.into();
        out.shader_buffer_float16_atomic_min_max =
            features.shader_buffer_float16_atomic_min_max.into();
        out.shader_buffer_float32_atomic_min_max =
            features.shader_buffer_float32_atomic_min_max.into();
        out.shader_buffer_float64_atomic_min_max =
            features.shader_buffer_float64_atomic_min_max.into();
        out.shader_shared_float16_atomics = features.shader_shared_float16_atomics.into();
        out.shader_shared_float16_atomic_add = features.shader_shared_float16_atomic_add.into();
        out.shader_shared_float16_atomic_min_max =
            features.shader_shared_float16_atomic_min_max.into();
        out.shader_shared_float32_atomic_min_max =
            features.shader_shared_float32_atomic_min_max.into();
        out.shader_shared_float64_atomic_min_max =
            features.shader_shared_float64_atomic_min_max.into();
        out.shader_image_float32_atomic_min_max =
            features.shader_image_float32_atomic_min_max.into();
        out.sparse_image_float32_atomic_min_max =
            features.sparse_image_float32_atomic_min_max.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderAtomicFloatFeaturesEXT<'_>| {
        out.shader_buffer_float32_atomics = features.shader_buffer_float32_atomics.into();
        out.shader_buffer_float32_atomic_add = features.shader_buffer_float32_atomic_add.into();
        out.shader_buffer_float64_atomics = features.shader_buffer_float64_atomics.into();
        out.shader_buffer_float64_atomic_add = features.shader_buffer_float64_atomic_add.into();
        out.shader_shared_float32_atomics = features.shader_shared_float32_atomics.into();
        out.shader_shared_float32_atomic_add = features.shader_shared_float32_atomic_add.into();
        out.shader_shared_float64_atomics = features.shader_shared_float64_atomics.into();
        out.shader_shared_float64_atomic_add = features.shader_shared_float64_atomic_add.into();
        out.shader_image_float32_atomics = features.shader_image_float32_atomics.into();
        out.shader_image_float32_atomic_add = features.shader_image_float32_atomic_add.into();
        out.sparse_image_float32_atomics = features.sparse_image_float32_atomics.into();
        out.sparse_image_float32_atomic_add = features.sparse_image_float32_atomic_add.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderAtomicInt64Features<'_>| {
        out.shader_buffer_int64_atomics = features.shader_buffer_int64_atomics.into();
        out.shader_shared_int64_atomics = features.shader_shared_int64_atomics.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderDemoteToHelperInvocationFeatures<'_>| {
        out.shader_demote_to_helper_invocation = features.shader_demote_to_helper_invocation.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderDrawParametersFeatures<'_>| {
        out.shader_draw_parameters = features.shader_draw_parameters.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderFloat16Int8Features<'_>| {
        out.shader_float16 = features.shader_float16.into();
        out.shader_int8 = features.shader_int8.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderImageAtomicInt64FeaturesEXT<'_>| {
        out.shader_image_int64_atomics = features.shader_image_int64_atomics.into();
        out.sparse_image_int64_atomics = features.sparse_image_int64_atomics.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderIntegerDotProductFeatures<'_>| {
        out.shader_integer_dot_product = features.shader_integer_dot_product.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderObjectFeaturesEXT<'_>| {
        out.shader_object = features.shader_object.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderSubgroupExtendedTypesFeatures<'_>| {
        out.shader_subgroup_extended_types = features.shader_subgroup_extended_types.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderTerminateInvocationFeatures<'_>| {
        out.shader_terminate_invocation = features.shader_terminate_invocation.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSubgroupSizeControlFeatures<'_>| {
        out.subgroup_size_control = features.subgroup_size_control.into();
        out.compute_full_subgroups = features.compute_full_subgroups.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSynchronization2Features<'_>| {
        out.synchronization2 = features.synchronization2.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTexelBufferAlignmentFeaturesEXT<'_>| {
        out.texel_buffer_alignment = features.texel_buffer_alignment.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTextureCompressionASTCHDRFeatures<'_>| {
        out.texture_compression_astc_hdr = features.texture_compression_astc_hdr.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTimelineSemaphoreFeatures<'_>| {
        out.timeline_semaphore = features.timeline_semaphore.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'_>| {
        out.transform_feedback = features.transform_feedback.into();
        out.geometry_streams = features.geometry_streams.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceUniformBufferStandardLayoutFeatures<'_>| {
        out.uniform_buffer_standard_layout = features.uniform_buffer_standard_layout.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVariablePointersFeatures<'_>| {
        out.variable_pointers_storage_buffer = features.variable_pointers_storage_buffer.into();
        out.variable_pointers = features.variable_pointers.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVertexAttributeDivisorFeaturesEXT<'_>| {
        out.vertex_attribute_instance_rate_divisor =
            features.vertex_attribute_instance_rate_divisor.into();
        out.vertex_attribute_instance_rate_zero_divisor =
            features.vertex_attribute_instance_rate_zero_divisor.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVertexInputDynamicStateFeaturesEXT<'_>| {
        out.vertex_input_dynamic_state = features.vertex_input_dynamic_state.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkan11Features<'_>| {
        out.storage_buffer16_bit_access = features.storage_buffer16_bit_access.into();
        out.uniform_and_storage_buffer16_bit_access =
            features.uniform_and_storage_buffer16_bit_access.into();
        out.storage_push_constant16 = features.storage_push_constant16.into();
        out.storage_input_output16 = features.storage_input_output16.into();
        out.multiview = features.multiview.into();
        out.multiview_geometry_shader = features.multiview_geometry_shader.into();
        out.multiview_tessellation_shader = features.multiview_tessellation_shader.into();
        out.variable_pointers_storage_buffer = features.variable_pointers_storage_buffer.into();
        out.variable_pointers = features.variable_pointers.into();
        out.protected_memory = features.protected_memory.into();
        out.sampler_ycbcr_conversion = features.sampler_ycbcr_conversion.into();
        out.shader_draw_parameters = features.shader_draw_parameters.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkan12Features<'_>| {
        out.sampler_mirror_clamp_to_edge = features.sampler_mirror_clamp_to_edge.into();
        out.draw_indirect_count = features.draw_indirect_count.into();
        out.storage_buffer8_bit_access = features.storage_buffer8_bit_access.into();
        out.uniform_and_storage_buffer8_bit_access =
            features.uniform_and_storage_buffer8_bit_access.into();
        out.storage_push_constant8 = features.storage_push_constant8.into();
        out.shader_buffer_int64_atomics = features.shader_buffer_int64_atomics.into();
        out.shader_shared_int64_atomics = features.shader_shared_int64_atomics.into();
        out.shader_float16 = features.shader_float16.into();
        out.shader_int8 = features.shader_int8.into();
        out.descriptor_indexing = features.descriptor_indexing.into();
        out.shader_input_attachment_array_dynamic_indexing =
            features.shader_input_attachment_array_dynamic_indexing.into();
        out.shader_uniform_texel_buffer_array_dynamic_indexing =
            features.shader_uniform_texel_buffer_array_dynamic_indexing.into();
        out.shader_storage_texel_buffer_array_dynamic_indexing =
            features.shader_storage_texel_buffer_array_dynamic_indexing.into();
        out.shader_uniform_buffer_array_non_uniform_indexing =
            features.shader_uniform_buffer_array_non_uniform_indexing.into();
        out.shader_sampled_image_array_non_uniform_indexing =
            features.shader_sampled_image_array_non_uniform_indexing.into();
        out.shader_storage_buffer_array_non_uniform_indexing =
            features.shader_storage_buffer_array_non_uniform_indexing.into();
        out.shader_storage_image_array_non_uniform_indexing =
            features.shader_storage_image_array_non_uniform_indexing.into();
        out.shader_input_attachment_array_non_uniform_indexing =
            features.shader_input_attachment_array_non_uniform_indexing.into();
        out.shader_uniform_texel_buffer_array_non_uniform_indexing =
            features.shader_uniform_texel_buffer_array_non_uniform_indexing.into();
        out.shader_storage_texel_buffer_array_non_uniform_indexing =
            features.shader_storage_texel_buffer_array_non_uniform_indexing.into();
        out.descriptor_binding_uniform_buffer_update_after_bind =
            features.descriptor_binding_uniform_buffer_update_after_bind.into();
        out.descriptor_binding_sampled_image_update_after_bind =
            features.descriptor_binding_sampled_image_update_after_bind.into();
        out.descriptor_binding_storage_image_update_after_bind =
            features.descriptor_binding_storage_image_update_after_bind.into();
        out.descriptor_binding_storage_buffer_update_after_bind =
            features.descriptor_binding_storage_buffer_update_after_bind.into();
        out.descriptor_binding_uniform_texel_buffer_update_after_bind =
            features.descriptor_binding_uniform_texel_buffer_update_after_bind.into();
        out.descriptor_binding_storage_texel_buffer_update_after_bind =
            features.descriptor_binding_storage_texel_buffer_update_after_bind.into();
        out.descriptor_binding_update_unused_while_pending =
            features.descriptor_binding_update_unused_while_pending.into();
        out.descriptor_binding_partially_bound = features.descriptor_binding_partially_bound.into();
        out.descriptor_binding_variable_descriptor_count =
            features.descriptor_binding_variable_descriptor_count.into();
        out.runtime_descriptor_array = features.runtime_descriptor_array.into();
        out.sampler_filter_minmax = features.sampler_filter_minmax.into();
        out.scalar_block_layout = features.scalar_block_layout.into();
        out.imageless_framebuffer = features.imageless_framebuffer.into();
        out.uniform_buffer_standard_layout = features.uniform_buffer_standard_layout.into();
        out.shader_subgroup_extended_types = features.shader_subgroup_extended_types.into();
        out.separate_depth_stencil_layouts = features.separate_depth_stencil_layouts.into();
        out.host_query_reset = features.host_query_reset.into();
        out.timeline_semaphore = features.timeline_semaphore.into();
        out.buffer_device_address = features.buffer_device_address.into();
        out.buffer_device_address_capture_replay =
            features.buffer_device_address_capture_replay.into();
        out.buffer_device_address_multi_device = features.buffer_device_address_multi_device.into();
        out.vulkan_memory_model = features.vulkan_memory_model.into();
        out.vulkan_memory_model_device_scope = features.vulkan_memory_model_device_scope.into();
        out.vulkan_memory_model_availability_visibility_chains =
            features.vulkan_memory_model_availability_visibility_chains.into();
        out.shader_output_viewport_index = features.shader_output_viewport_index.into();
        out.shader_output_layer = features.shader_output_layer.into();
        out.subgroup_broadcast_dynamic_id = features.subgroup_broadcast_dynamic_id.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkan13Features<'_>| {
        out.robust_image_access = features.robust_image_access.into();
        out.inline_uniform_block = features.inline_uniform_block.into();
        out.descriptor_binding_inline_uniform_block_update_after_bind =
            features.descriptor_binding_inline_uniform_block_update_after_bind.into();
        out.pipeline_creation_cache_control = features.pipeline_creation_cache_control.into();
        out.private_data = features.private_data.into();
        out.shader_demote_to_helper_invocation = features.shader_demote_to_helper_invocation.into();
        out.shader_terminate_invocation = features.shader_terminate_invocation.into();
        out.subgroup_size_control = features.subgroup_size_control.into();
        out.compute_full_subgroups = features.compute_full_subgroups.into();
        out.synchronization2 = features.synchronization2.into();
        out.texture_compression_astc_hdr = features.texture_compression_astc_hdr.into();
        out.shader_zero_initialize_workgroup_memory =
            features.shader_zero_initialize_workgroup_memory.into();
        out.dynamic_rendering = features.dynamic_rendering.into();
        out.shader_integer_dot_product = features.shader_integer_dot_product.into();
        out.maintenance4 = features.maintenance4.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkanMemoryModelFeatures<'_>| {
        out.vulkan_memory_model = features.vulkan_memory_model.into();
        out.vulkan_memory_model_device_scope = features.vulkan_memory_model_device_scope.into();
        out.vulkan_memory_model_availability_visibility_chains =
            features.vulkan_memory_model_availability_visibility_chains.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceYcbcr2Plane444FormatsFeaturesEXT<'_>| {
        out.ycbcr2plane444_formats = features.ycbcr2plane444_formats.into();
    });
    head.fill_next(|out: &mut newer::PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT<'_>| {
        out.zero_initialize_device_memory = features.zero_initialize_device_memory.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceZeroInitializeWorkgroupMemoryFeatures<'_>| {
        out.shader_zero_initialize_workgroup_memory =
            features.shader_zero_initialize_workgroup_memory.into();
    });
}

pub fn requested_features(head: &Valid<vk::DeviceCreateInfo<'_>>) -> Features {
    let mut features = Features::default();
    let chained = head.next::<vk::PhysicalDeviceFeatures2<'_>>().map(|all| &all.features);
    if let Some(given) = chained.or(head.enabled_features()) {
        features.robust_buffer_access |= given.robust_buffer_access != vk::FALSE;
        features.full_draw_index_uint32 |= given.full_draw_index_uint32 != vk::FALSE;
        features.image_cube_array |= given.image_cube_array != vk::FALSE;
        features.independent_blend |= given.independent_blend != vk::FALSE;
        features.geometry_shader |= given.geometry_shader != vk::FALSE;
        features.tessellation_shader |= given.tessellation_shader != vk::FALSE;
        features.sample_rate_shading |= given.sample_rate_shading != vk::FALSE;
        features.dual_src_blend |= given.dual_src_blend != vk::FALSE;
        features.logic_op |= given.logic_op != vk::FALSE;
        features.multi_draw_indirect |= given.multi_draw_indirect != vk::FALSE;
        features.draw_indirect_first_instance |= given.draw_indirect_first_instance != vk::FALSE;
        features.depth_clamp |= given.depth_clamp != vk::FALSE;
        features.depth_bias_clamp |= given.depth_bias_clamp != vk::FALSE;
        features.fill_mode_non_solid |= given.fill_mode_non_solid != vk::FALSE;
        features.depth_bounds |= given.depth_bounds != vk::FALSE;
        features.wide_lines |= given.wide_lines != vk::FALSE;
        features.large_points |= given.large_points != vk::FALSE;
        features.alpha_to_one |= given.alpha_to_one != vk::FALSE;
        features.multi_viewport |= given.multi_viewport != vk::FALSE;
        features.sampler_anisotropy |= given.sampler_anisotropy != vk::FALSE;
        features.texture_compression_etc2 |= given.texture_compression_etc2 != vk::FALSE;
        features.texture_compression_astc_ldr |= given.texture_compression_astc_ldr != vk::FALSE;
        features.texture_compression_bc |= given.texture_compression_bc != vk::FALSE;
        features.occlusion_query_precise |= given.occlusion_query_precise != vk::FALSE;
        features.pipeline_statistics_query |= given.pipeline_statistics_query != vk::FALSE;
        features.vertex_pipeline_stores_and_atomics |=
            given.vertex_pipeline_stores_and_atomics != vk::FALSE;
        features.fragment_stores_and_atomics |= given.fragment_stores_and_atomics != vk::FALSE;
        features.shader_tessellation_and_geometry_point_size |=
            given.shader_tessellation_and_geometry_point_size != vk::FALSE;
        features.shader_image_gather_extended |= given.shader_image_gather_extended != vk::FALSE;
        features.shader_storage_image_extended_formats |=
            given.shader_storage_image_extended_formats != vk::FALSE;
        features.shader_storage_image_multisample |=
            given.shader_storage_image_multisample != vk::FALSE;
        features.shader_storage_image_read_without_format |=
            given.shader_storage_image_read_without_format != vk::FALSE;
        features.shader_storage_image_write_without_format |=
            given.shader_storage_image_write_without_format != vk::FALSE;
        features.shader_uniform_buffer_array_dynamic_indexing |=
            given.shader_uniform_buffer_array_dynamic_indexing != vk::FALSE;
        features.shader_sampled_image_array_dynamic_indexing |=
            given.shader_sampled_image_array_dynamic_indexing != vk::FALSE;
        features.shader_storage_buffer_array_dynamic_indexing |=
            given.shader_storage_buffer_array_dynamic_indexing != vk::FALSE;
        features.shader_storage_image_array_dynamic_indexing |=
            given.shader_storage_image_array_dynamic_indexing != vk::FALSE;
        features.shader_clip_distance |= given.shader_clip_distance != vk::FALSE;
        features.shader_cull_distance |= given.shader_cull_distance != vk::FALSE;
        features.shader_float64 |= given.shader_float64 != vk::FALSE;
        features.shader_int64 |= given.shader_int64 != vk::FALSE;
        features.shader_int16 |= given.shader_int16 != vk::FALSE;
        features.shader_resource_residency |= given.shader_resource_residency != vk::FALSE;
        features.shader_resource_min_lod |= given.shader_resource_min_lod != vk::FALSE;
        features.sparse_binding |= given.sparse_binding != vk::FALSE;
        features.sparse_residency_buffer |= given.sparse_residency_buffer != vk::FALSE;
        features.sparse_residency_image2_d |= given.sparse_residency_image2_d != vk::FALSE;
        features.sparse_residency_image3_d |= given.sparse_residency_image3_d != vk::FALSE;
        features.sparse_residency2_samples |= given.sparse_residency2_samples != vk::FALSE;
        features.sparse_residency4_samples |= given.sparse_residency4_samples != vk::FALSE;
        features.sparse_residency8_samples |= given.sparse_residency8_samples != vk::FALSE;
        features.sparse_residency16_samples |= given.sparse_residency16_samples != vk::FALSE;
        features.sparse_residency_aliased |= given.sparse_residency_aliased != vk::FALSE;
        features.variable_multisample_rate |= given.variable_multisample_rate != vk::FALSE;
        features.inherited_queries |= given.inherited_queries != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevice16BitStorageFeatures<'_>>() {
        features.storage_buffer16_bit_access |= given.storage_buffer16_bit_access != vk::FALSE;
        features.uniform_and_storage_buffer16_bit_access |=
            given.uniform_and_storage_buffer16_bit_access != vk::FALSE;
        features.storage_push_constant16 |= given.storage_push_constant16 != vk::FALSE;
        features.storage_input_output16 |= given.storage_input_output16 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevice4444FormatsFeaturesEXT<'_>>() {
        features.format_a4r4g4b4 |= given.format_a4r4g4b4 != vk::FALSE;
        features.format_a4b4g4r4 |= given.format_a4b4g4r4 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevice8BitStorageFeatures<'_>>() {
        features.storage_buffer8_bit_access |= given.storage_buffer8_bit_access != vk::FALSE;
        features.uniform_and_storage_buffer8_bit_access |=
            given.uniform_and_storage_buffer8_bit_access != vk::FALSE;
        features.storage_push_constant8 |= given.storage_push_constant8 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceAddressBindingReportFeaturesEXT<'_>>() {
        features.report_address_binding |= given.report_address_binding != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceBorderColorSwizzleFeaturesEXT<'_>>() {
        features.border_color_swizzle |= given.border_color_swizzle != vk::FALSE;
        features.border_color_swizzle_from_image |=
            given.border_color_swizzle_from_image != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceBufferDeviceAddressFeatures<'_>>() {
        features.buffer_device_address |= given.buffer_device_address != vk::FALSE;
        features.buffer_device_address_capture_replay |=
            given.buffer_device_address_capture_replay != vk::FALSE;
        features.buffer_device_address_multi_device |=
            given.buffer_device_address_multi_device != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceColorWriteEnableFeaturesEXT<'_>>() {
        features.color_write_enable |= given.color_write_enable != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceConditionalRenderingFeaturesEXT<'_>>() {
        features.conditional_rendering |= given.conditional_rendering != vk::FALSE;
        features.inherited_conditional_rendering |=
            given.inherited_conditional_rendering != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceCooperativeMatrixFeaturesKHR<'_>>() {
        features.cooperative_matrix |= given.cooperative_matrix != vk::FALSE;
        features.cooperative_matrix_robust_buffer_access |=
            given.cooperative_matrix_robust_buffer_access != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceCustomBorderColorFeaturesEXT<'_>>() {
        features.custom_border_colors |= given.custom_border_colors != vk::FALSE;
        features.custom_border_color_without_format |=
            given.custom_border_color_without_format != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceDepthClampZeroOneFeaturesEXT<'_>>() {
        features.depth_clamp_zero_one |= given.depth_clamp_zero_one != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceDepthClipControlFeaturesEXT<'_>>() {
        features.depth_clip_control |= given.depth_clip_control != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceDepthClipEnableFeaturesEXT<'_>>() {
        features.depth_clip_enable |= given.depth_clip_enable != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceDescriptorIndexingFeatures<'_>>() {
        features.shader_input_attachment_array_dynamic_indexing |=
            given.shader_input_attachment_array_dynamic_indexing != vk::FALSE;
        features.shader_uniform_texel_buffer_array_dynamic_indexing |=
            given.shader_uniform_texel_buffer_array_dynamic_indexing != vk::FALSE;
        features.shader_storage_texel_buffer_array_dynamic_indexing |=
            given.shader_storage_texel_buffer_array_dynamic_indexing != vk::FALSE;
        features.shader_uniform_buffer_array_non_uniform_indexing |=
            given.shader_uniform_buffer_array_non_uniform_indexing != vk::FALSE;
        features.shader_sampled_image_array_non_uniform_indexing |=
            given.shader_sampled_image_array_non_uniform_indexing != vk::FALSE;
        features.shader_storage_buffer_array_non_uniform_indexing |=
            given.shader_storage_buffer_array_non_uniform_indexing != vk::FALSE;
        features.shader_storage_image_array_non_uniform_indexing |=
            given.shader_storage_image_array_non_uniform_indexing != vk::FALSE;
        features.shader_input_attachment_array_non_uniform_indexing |=
            given.shader_input_attachment_array_non_uniform_indexing != vk::FALSE;
        features.shader_uniform_texel_buffer_array_non_uniform_indexing |=
            given.shader_uniform_texel_buffer_array_non_uniform_indexing != vk::FALSE;
        features.shader_storage_texel_buffer_array_non_uniform_indexing |=
            given.shader_storage_texel_buffer_array_non_uniform_indexing != vk::FALSE;
        features.descriptor_binding_uniform_buffer_update_after_bind |=
            given.descriptor_binding_uniform_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_sampled_image_update_after_bind |=
            given.descriptor_binding_sampled_image_update_after_bind != vk::FALSE;
        features.descriptor_binding_storage_image_update_after_bind |=
            given.descriptor_binding_storage_image_update_after_bind != vk::FALSE;
        features.descriptor_binding_storage_buffer_update_after_bind |=
            given.descriptor_binding_storage_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_uniform_texel_buffer_update_after_bind |=
            given.descriptor_binding_uniform_texel_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_storage_texel_buffer_update_after_bind |=
            given.descriptor_binding_storage_texel_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_update_unused_while_pending |=
            given.descriptor_binding_update_unused_while_pending != vk::FALSE;
        features.descriptor_binding_partially_bound |=
            given.descriptor_binding_partially_bound != vk::FALSE;
        features.descriptor_binding_variable_descriptor_count |=
            given.descriptor_binding_variable_descriptor_count != vk::FALSE;
        features.runtime_descriptor_array |= given.runtime_descriptor_array != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceDeviceMemoryReportFeaturesEXT<'_>>() {
        features.device_memory_report |= given.device_memory_report != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceDynamicRenderingFeatures<'_>>() {
        features.dynamic_rendering |= given.dynamic_rendering != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceExtendedDynamicState2FeaturesEXT<'_>>() {
        features.extended_dynamic_state2 |= given.extended_dynamic_state2 != vk::FALSE;
        features.extended_dynamic_state2_logic_op |=
            given.extended_dynamic_state2_logic_op != vk::FALSE;
        features.extended_dynamic_state2_patch_control_points |=
            given.extended_dynamic_state2_patch_control_points != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT<'_>>() {
        features.extended_dynamic_state3_tessellation_domain_origin |=
            given.extended_dynamic_state3_tessellation_domain_origin != vk::FALSE;
        features.extended_dynamic_state3_depth_clamp_enable |=
            given.extended_dynamic_state3_depth_clamp_enable != vk::FALSE;
        features.extended_dynamic_state3_polygon_mode |=
            given.extended_dynamic_state3_polygon_mode != vk::FALSE;
        features.extended_dynamic_state3_rasterization_samples |=
            given.extended_dynamic_state3_rasterization_samples != vk::FALSE;
        features.extended_dynamic_state3_sample_mask |=
            given.extended_dynamic_state3_sample_mask != vk::FALSE;
        features.extended_dynamic_state3_alpha_to_coverage_enable |=
            given.extended_dynamic_state3_alpha_to_coverage_enable != vk::FALSE;
        features.extended_dynamic_state3_alpha_to_one_enable |=
            given.extended_dynamic_state3_alpha_to_one_enable != vk::FALSE;
        features.extended_dynamic_state3_logic_op_enable |=
            given.extended_dynamic_state3_logic_op_enable != vk::FALSE;
        features.extended_dynamic_state3_color_blend_enable |=
            given.extended_dynamic_state3_color_blend_enable != vk::FALSE;
        features.extended_dynamic_state3_color_blend_equation |=
            given.extended_dynamic_state3_color_blend_equation != vk::FALSE;
        features.extended_dynamic_state3_color_write_mask |=
            given.extended_dynamic_state3_color_write_mask != vk::FALSE;
        features.extended_dynamic_state3_rasterization_stream |=
            given.extended_dynamic_state3_rasterization_stream != vk::FALSE;
        features.extended_dynamic_state3_conservative_rasterization_mode |=
            given.extended_dynamic_state3_conservative_rasterization_mode != vk::FALSE;
        features.extended_dynamic_state3_extra_primitive_overestimation_size |=
            given.extended_dynamic_state3_extra_primitive_overestimation_size != vk::FALSE;
        features.extended_dynamic_state3_depth_clip_enable |=
            given.extended_dynamic_state3_depth_clip_enable != vk::FALSE;
        features.extended_dynamic_state3_sample_locations_enable |=
            given.extended_dynamic_state3_sample_locations_enable != vk::FALSE;
        features.extended_dynamic_state3_color_blend_advanced |=
            given.extended_dynamic_state3_color_blend_advanced != vk::FALSE;
        features.extended_dynamic_state3_provoking_vertex_mode |=
            given.extended_dynamic_state3_provoking_vertex_mode != vk::FALSE;
        features.extended_dynamic_state3_line_rasterization_mode |=
            given.extended_dynamic_state3_line_rasterization_mode != vk::FALSE;
        features.extended_dynamic_state3_line_stipple_enable |=
            given.extended_dynamic_state3_line_stipple_enable != vk::FALSE;
        features.extended_dynamic_state3_depth_clip_negative_one_to_one |=
            given.extended_dynamic_state3_depth_clip_negative_one_to_one != vk::FALSE;
        features.extended_dynamic_state3_viewport_w_scaling_enable |=
            given.extended_dynamic_state3_viewport_w_scaling_enable != vk::FALSE;
        features.extended_dynamic_state3_viewport_swizzle |=
            given.extended_dynamic_state3_viewport_swizzle != vk::FALSE;
        features.extended_dynamic_state3_coverage_to_color_enable |=
            given.extended_dynamic_state3_coverage_to_color_enable != vk::FALSE;
        features.extended_dynamic_state3_coverage_to_color_location |=
            given.extended_dynamic_state3_coverage_to_color_location != vk::FALSE;
        features.extended_dynamic_state3_coverage_modulation_mode |=
            given.extended_dynamic_state3_coverage_modulation_mode != vk::FALSE;
        features.extended_dynamic_state3_coverage_modulation_table_enable |=
            given.extended_dynamic_state3_coverage_modulation_table_enable != vk::FALSE;
        features.extended_dynamic_state3_coverage_modulation_table |=
            given.extended_dynamic_state3_coverage_modulation_table != vk::FALSE;
        features.extended_dynamic_state3_coverage_reduction_mode |=
            given.extended_dynamic_state3_coverage_reduction_mode != vk::FALSE;
        features.extended_dynamic_state3_representative_fragment_test_enable |=
            given.extended_dynamic_state3_representative_fragment_test_enable != vk::FALSE;
        features.extended_dynamic_state3_shading_rate_image_enable |=
            given.extended_dynamic_state3_shading_rate_image_enable != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceExtendedDynamicStateFeaturesEXT<'_>>() {
        features.extended_dynamic_state |= given.extended_dynamic_state != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceFaultFeaturesEXT<'_>>() {
        features.device_fault |= given.device_fault != vk::FALSE;
        features.device_fault_vendor_binary |= given.device_fault_vendor_binary != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT<'_>>() {
        features.graphics_pipeline_library |= given.graphics_pipeline_library != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceHostQueryResetFeatures<'_>>() {
        features.host_query_reset |= given.host_query_reset != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceImageRobustnessFeatures<'_>>() {
        features.robust_image_access |= given.robust_image_access != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceImagelessFramebufferFeatures<'_>>() {
        features.imageless_framebuffer |= given.imageless_framebuffer != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceIndexTypeUint8FeaturesEXT<'_>>() {
        features.index_type_uint8 |= given.index_type_uint8 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceInlineUniformBlockFeatures<'_>>() {
        features.inline_uniform_block |= given.inline_uniform_block != vk::FALSE;
        features.descriptor_binding_inline_uniform_block_update_after_bind |=
            given.descriptor_binding_inline_uniform_block_update_after_bind != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceLineRasterizationFeaturesEXT<'_>>() {
        features.rectangular_lines |= given.rectangular_lines != vk::FALSE;
        features.bresenham_lines |= given.bresenham_lines != vk::FALSE;
        features.smooth_lines |= given.smooth_lines != vk::FALSE;
        features.stippled_rectangular_lines |= given.stippled_rectangular_lines != vk::FALSE;
        features.stippled_bresenham_lines |= given.stippled_bresenham_lines != vk::FALSE;
        features.stippled_smooth_lines |= given.stippled_smooth_lines != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceMaintenance4Features<'_>>() {
        features.maintenance4 |= given.maintenance4 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceMaintenance5FeaturesKHR<'_>>() {
        features.maintenance5 |= given.maintenance5 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceMaintenance6FeaturesKHR<'_>>() {
        features.maintenance6 |= given.maintenance6 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceMapMemoryPlacedFeaturesEXT<'_>>() {
        features.memory_map_placed |= given.memory_map_placed != vk::FALSE;
        features.memory_map_range_placed |= given.memory_map_range_placed != vk::FALSE;
        features.memory_unmap_reserve |= given.memory_unmap_reserve != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceMemoryPriorityFeaturesEXT<'_>>() {
        features.memory_priority |= given.memory_priority != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceMultiviewFeatures<'_>>() {
        features.multiview |= given.multiview != vk::FALSE;
        features.multiview_geometry_shader |= given.multiview_geometry_shader != vk::FALSE;
        features.multiview_tessellation_shader |= given.multiview_tessellation_shader != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceNestedCommandBufferFeaturesEXT<'_>>() {
        features.nested_command_buffer |= given.nested_command_buffer != vk::FALSE;
        features.nested_command_buffer_rendering |=
            given.nested_command_buffer_rendering != vk::FALSE;
        features.nested_command_buffer_simultaneous_use |=
            given.nested_command_buffer_simultaneous_use != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevicePageableDeviceLocalMemoryFeaturesEXT<'_>>() {
        features.pageable_device_local_memory |= given.pageable_device_local_memory != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevicePipelineCreationCacheControlFeatures<'_>>() {
        features.pipeline_creation_cache_control |=
            given.pipeline_creation_cache_control != vk::FALSE;
    }
    if let Some(given) =
        head.next::<vk::PhysicalDevicePrimitiveTopologyListRestartFeaturesEXT<'_>>()
    {
        features.primitive_topology_list_restart |=
            given.primitive_topology_list_restart != vk::FALSE;
        features.primitive_topology_patch_list_restart |=
            given.primitive_topology_patch_list_restart != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevicePrimitivesGeneratedQueryFeaturesEXT<'_>>() {
        features.primitives_generated_query |= given.primitives_generated_query != vk::FALSE;
        features.primitives_generated_query_with_rasterizer_discard |=
            given.primitives_generated_query_with_rasterizer_discard != vk::FALSE;
        features.primitives_generated_query_with_non_zero_streams |=
            given.primitives_generated_query_with_non_zero_streams != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDevicePrivateDataFeatures<'_>>() {
        features.private_data |= given.private_data != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceProtectedMemoryFeatures<'_>>() {
        features.protected_memory |= given.protected_memory != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceProvokingVertexFeaturesEXT<'_>>() {
        features.provoking_vertex_last |= given.provoking_vertex_last != vk::FALSE;
        features.transform_feedback_preserves_provoking_vertex |=
            given.transform_feedback_preserves_provoking_vertex != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceRobustness2FeaturesEXT<'_>>() {
        features.robust_buffer_access2 |= given.robust_buffer_access2 != vk::FALSE;
        features.robust_image_access2 |= given.robust_image_access2 != vk::FALSE;
        features.null_descriptor |= given.null_descriptor != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceSamplerYcbcrConversionFeatures<'_>>() {
        features.sampler_ycbcr_conversion |= given.sampler_ycbcr_conversion != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceScalarBlockLayoutFeatures<'_>>() {
        features.scalar_block_layout |= given.scalar_block_layout != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures<'_>>() {
        features.separate_depth_stencil_layouts |=
            given.separate_depth_stencil_layouts != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderAtomicFloat2FeaturesEXT<'_>>() {
        features.shader_buffer_float16_atomics |= given.shader_buffer_float16_atomics != vk::FALSE;
        features.shader_buffer_float16_atomic_add |=
            given.shader_buffer_float16_atomic_add != vk::FALSE;
        features.shader_buffer_float16_atomic_min_max |=
            given.shader_buffer_float16_atomic_min_max != vk::FALSE;
        features.shader_buffer_float32_atomic_min_max |=
            given.shader_buffer_float32_atomic_min_max != vk::FALSE;
        features.shader_buffer_float64_atomic_min_max |=
            given.shader_buffer_float64_atomic_min_max != vk::FALSE;
        features.shader_shared_float16_atomics |= given.shader_shared_float16_atomics != vk::FALSE;
        features.shader_shared_float16_atomic_add |=
            given.shader_shared_float16_atomic_add != vk::FALSE;
        features.shader_shared_float16_atomic_min_max |=
            given.shader_shared_float16_atomic_min_max != vk::FALSE;
        features.shader_shared_float32_atomic_min_max |=
            given.shader_shared_float32_atomic_min_max != vk::FALSE;
        features.shader_shared_float64_atomic_min_max |=
            given.shader_shared_float64_atomic_min_max != vk::FALSE;
        features.shader_image_float32_atomic_min_max |=
            given.shader_image_float32_atomic_min_max != vk::FALSE;
        features.sparse_image_float32_atomic_min_max |=
            given.sparse_image_float32_atomic_min_max != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderAtomicFloatFeaturesEXT<'_>>() {
        features.shader_buffer_float32_atomics |= given.shader_buffer_float32_atomics != vk::FALSE;
        features.shader_buffer_float32_atomic_add |=
            given.shader_buffer_float32_atomic_add != vk::FALSE;
        features.shader_buffer_float64_atomics |= given.shader_buffer_float64_atomics != vk::FALSE;
        features.shader_buffer_float64_atomic_add |=
            given.shader_buffer_float64_atomic_add != vk::FALSE;
        features.shader_shared_float32_atomics |= given.shader_shared_float32_atomics != vk::FALSE;
        features.shader_shared_float32_atomic_add |=
            given.shader_shared_float32_atomic_add != vk::FALSE;
        features.shader_shared_float64_atomics |= given.shader_shared_float64_atomics != vk::FALSE;
        features.shader_shared_float64_atomic_add |=
            given.shader_shared_float64_atomic_add != vk::FALSE;
        features.shader_image_float32_atomics |= given.shader_image_float32_atomics != vk::FALSE;
        features.shader_image_float32_atomic_add |=
            given.shader_image_float32_atomic_add != vk::FALSE;
        features.sparse_image_float32_atomics |= given.sparse_image_float32_atomics != vk::FALSE;
        features.sparse_image_float32_atomic_add |=
            given.sparse_image_float32_atomic_add != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderAtomicInt64Features<'_>>() {
        features.shader_buffer_int64_atomics |= given.shader_buffer_int64_atomics != vk::FALSE;
        features.shader_shared_int64_atomics |= given.shader_shared_int64_atomics != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderDemoteToHelperInvocationFeatures<'_>>()
    {
        features.shader_demote_to_helper_invocation |=
            given.shader_demote_to_helper_invocation != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderDrawParametersFeatures<'_>>() {
        features.shader_draw_parameters |= given.shader_draw_parameters != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderFloat16Int8Features<'_>>() {
        features.shader_float16 |= given.shader_float16 != vk::FALSE;
        features.shader_int8 |= given.shader_int8 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderImageAtomicInt64FeaturesEXT<'_>>() {
        features.shader_image_int64_atomics |= given.shader_image_int64_atomics != vk::FALSE;
        features.sparse_image_int64_atomics |= given.sparse_image_int64_atomics != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderIntegerDotProductFeatures<'_>>() {
        features.shader_integer_dot_product |= given.shader_integer_dot_product != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderObjectFeaturesEXT<'_>>() {
        features.shader_object |= given.shader_object != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderSubgroupExtendedTypesFeatures<'_>>() {
        features.shader_subgroup_extended_types |=
            given.shader_subgroup_extended_types != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceShaderTerminateInvocationFeatures<'_>>() {
        features.shader_terminate_invocation |= given.shader_terminate_invocation != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceSubgroupSizeControlFeatures<'_>>() {
        features.subgroup_size_control |= given.subgroup_size_control != vk::FALSE;
        features.compute_full_subgroups |= given.compute_full_subgroups != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceSynchronization2Features<'_>>() {
        features.synchronization2 |= given.synchronization2 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceTexelBufferAlignmentFeaturesEXT<'_>>() {
        features.texel_buffer_alignment |= given.texel_buffer_alignment != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceTextureCompressionASTCHDRFeatures<'_>>() {
        features.texture_compression_astc_hdr |= given.texture_compression_astc_hdr != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceTimelineSemaphoreFeatures<'_>>() {
        features.timeline_semaphore |= given.timeline_semaphore != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceTransformFeedbackFeaturesEXT<'_>>() {
        features.transform_feedback |= given.transform_feedback != vk::FALSE;
        features.geometry_streams |= given.geometry_streams != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceUniformBufferStandardLayoutFeatures<'_>>() {
        features.uniform_buffer_standard_layout |=
            given.uniform_buffer_standard_layout != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVariablePointersFeatures<'_>>() {
        features.variable_pointers_storage_buffer |=
            given.variable_pointers_storage_buffer != vk::FALSE;
        features.variable_pointers |= given.variable_pointers != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVertexAttributeDivisorFeaturesEXT<'_>>() {
        features.vertex_attribute_instance_rate_divisor |=
            given.vertex_attribute_instance_rate_divisor != vk::FALSE;
        features.vertex_attribute_instance_rate_zero_divisor |=
            given.vertex_attribute_instance_rate_zero_divisor != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVertexInputDynamicStateFeaturesEXT<'_>>() {
        features.vertex_input_dynamic_state |= given.vertex_input_dynamic_state != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVulkan11Features<'_>>() {
        features.storage_buffer16_bit_access |= given.storage_buffer16_bit_access != vk::FALSE;
        features.uniform_and_storage_buffer16_bit_access |=
            given.uniform_and_storage_buffer16_bit_access != vk::FALSE;
        features.storage_push_constant16 |= given.storage_push_constant16 != vk::FALSE;
        features.storage_input_output16 |= given.storage_input_output16 != vk::FALSE;
        features.multiview |= given.multiview != vk::FALSE;
        features.multiview_geometry_shader |= given.multiview_geometry_shader != vk::FALSE;
        features.multiview_tessellation_shader |= given.multiview_tessellation_shader != vk::FALSE;
        features.variable_pointers_storage_buffer |=
            given.variable_pointers_storage_buffer != vk::FALSE;
        features.variable_pointers |= given.variable_pointers != vk::FALSE;
        features.protected_memory |= given.protected_memory != vk::FALSE;
        features.sampler_ycbcr_conversion |= given.sampler_ycbcr_conversion != vk::FALSE;
        features.shader_draw_parameters |= given.shader_draw_parameters != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVulkan12Features<'_>>() {
        features.sampler_mirror_clamp_to_edge |= given.sampler_mirror_clamp_to_edge != vk::FALSE;
        features.draw_indirect_count |= given.draw_indirect_count != vk::FALSE;
        features.storage_buffer8_bit_access |= given.storage_buffer8_bit_access != vk::FALSE;
        features.uniform_and_storage_buffer8_bit_access |=
            given.uniform_and_storage_buffer8_bit_access != vk::FALSE;
        features.storage_push_constant8 |= given.storage_push_constant8 != vk::FALSE;
        features.shader_buffer_int64_atomics |= given.shader_buffer_int64_atomics != vk::FALSE;
        features.shader_shared_int64_atomics |= given.shader_shared_int64_atomics != vk::FALSE;
        features.shader_float16 |= given.shader_float16 != vk::FALSE;
        features.shader_int8 |= given.shader_int8 != vk::FALSE;
        features.descriptor_indexing |= given.descriptor_indexing != vk::FALSE;
        features.shader_input_attachment_array_dynamic_indexing |=
            given.shader_input_attachment_array_dynamic_indexing != vk::FALSE;
        features.shader_uniform_texel_buffer_array_dynamic_indexing |=
            given.shader_uniform_texel_buffer_array_dynamic_indexing != vk::FALSE;
        features.shader_storage_texel_buffer_array_dynamic_indexing |=
            given.shader_storage_texel_buffer_array_dynamic_indexing != vk::FALSE;
        features.shader_uniform_buffer_array_non_uniform_indexing |=
            given.shader_uniform_buffer_array_non_uniform_indexing != vk::FALSE;
        features.shader_sampled_image_array_non_uniform_indexing |=
            given.shader_sampled_image_array_non_uniform_indexing != vk::FALSE;
        features.shader_storage_buffer_array_non_uniform_indexing |=
            given.shader_storage_buffer_array_non_uniform_indexing != vk::FALSE;
        features.shader_storage_image_array_non_uniform_indexing |=
            given.shader_storage_image_array_non_uniform_indexing != vk::FALSE;
        features.shader_input_attachment_array_non_uniform_indexing |=
            given.shader_input_attachment_array_non_uniform_indexing != vk::FALSE;
        features.shader_uniform_texel_buffer_array_non_uniform_indexing |=
            given.shader_uniform_texel_buffer_array_non_uniform_indexing != vk::FALSE;
        features.shader_storage_texel_buffer_array_non_uniform_indexing |=
            given.shader_storage_texel_buffer_array_non_uniform_indexing != vk::FALSE;
        features.descriptor_binding_uniform_buffer_update_after_bind |=
            given.descriptor_binding_uniform_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_sampled_image_update_after_bind |=
            given.descriptor_binding_sampled_image_update_after_bind != vk::FALSE;
        features.descriptor_binding_storage_image_update_after_bind |=
            given.descriptor_binding_storage_image_update_after_bind != vk::FALSE;
        features.descriptor_binding_storage_buffer_update_after_bind |=
            given.descriptor_binding_storage_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_uniform_texel_buffer_update_after_bind |=
            given.descriptor_binding_uniform_texel_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_storage_texel_buffer_update_after_bind |=
            given.descriptor_binding_storage_texel_buffer_update_after_bind != vk::FALSE;
        features.descriptor_binding_update_unused_while_pending |=
            given.descriptor_binding_update_unused_while_pending != vk::FALSE;
        features.descriptor_binding_partially_bound |=
            given.descriptor_binding_partially_bound != vk::FALSE;
        features.descriptor_binding_variable_descriptor_count |=
            given.descriptor_binding_variable_descriptor_count != vk::FALSE;
        features.runtime_descriptor_array |= given.runtime_descriptor_array != vk::FALSE;
        features.sampler_filter_minmax |= given.sampler_filter_minmax != vk::FALSE;
        features.scalar_block_layout |= given.scalar_block_layout != vk::FALSE;
        features.imageless_framebuffer |= given.imageless_framebuffer != vk::FALSE;
        features.uniform_buffer_standard_layout |=
            given.uniform_buffer_standard_layout != vk::FALSE;
        features.shader_subgroup_extended_types |=
            given.shader_subgroup_extended_types != vk::FALSE;
        features.separate_depth_stencil_layouts |=
            given.separate_depth_stencil_layouts != vk::FALSE;
        features.host_query_reset |= given.host_query_reset != vk::FALSE;
        features.timeline_semaphore |= given.timeline_semaphore != vk::FALSE;
        features.buffer_device_address |= given.buffer_device_address != vk::FALSE;
        features.buffer_device_address_capture_replay |=
            given.buffer_device_address_capture_replay != vk::FALSE;
        features.buffer_device_address_multi_device |=
            given.buffer_device_address_multi_device != vk::FALSE;
        features.vulkan_memory_model |= given.vulkan_memory_model != vk::FALSE;
        features.vulkan_memory_model_device_scope |=
            given.vulkan_memory_model_device_scope != vk::FALSE;
        features.vulkan_memory_model_availability_visibility_chains |=
            given.vulkan_memory_model_availability_visibility_chains != vk::FALSE;
        features.shader_output_viewport_index |= given.shader_output_viewport_index != vk::FALSE;
        features.shader_output_layer |= given.shader_output_layer != vk::FALSE;
        features.subgroup_broadcast_dynamic_id |= given.subgroup_broadcast_dynamic_id != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVulkan13Features<'_>>() {
        features.robust_image_access |= given.robust_image_access != vk::FALSE;
        features.inline_uniform_block |= given.inline_uniform_block != vk::FALSE;
        features.descriptor_binding_inline_uniform_block_update_after_bind |=
            given.descriptor_binding_inline_uniform_block_update_after_bind != vk::FALSE;
        features.pipeline_creation_cache_control |=
            given.pipeline_creation_cache_control != vk::FALSE;
        features.private_data |= given.private_data != vk::FALSE;
        features.shader_demote_to_helper_invocation |=
            given.shader_demote_to_helper_invocation != vk::FALSE;
        features.shader_terminate_invocation |= given.shader_terminate_invocation != vk::FALSE;
        features.subgroup_size_control |= given.subgroup_size_control != vk::FALSE;
        features.compute_full_subgroups |= given.compute_full_subgroups != vk::FALSE;
        features.synchronization2 |= given.synchronization2 != vk::FALSE;
        features.texture_compression_astc_hdr |= given.texture_compression_astc_hdr != vk::FALSE;
        features.shader_zero_initialize_workgroup_memory |=
            given.shader_zero_initialize_workgroup_memory != vk::FALSE;
        features.dynamic_rendering |= given.dynamic_rendering != vk::FALSE;
        features.shader_integer_dot_product |= given.shader_integer_dot_product != vk::FALSE;
        features.maintenance4 |= given.maintenance4 != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceVulkanMemoryModelFeatures<'_>>() {
        features.vulkan_memory_model |= given.vulkan_memory_model != vk::FALSE;
        features.vulkan_memory_model_device_scope |=
            given.vulkan_memory_model_device_scope != vk::FALSE;
        features.vulkan_memory_model_availability_visibility_chains |=
            given.vulkan_memory_model_availability_visibility_chains != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceYcbcr2Plane444FormatsFeaturesEXT<'_>>() {
        features.ycbcr2plane444_formats |= given.ycbcr2plane444_formats != vk::FALSE;
    }
    if let Some(given) =
        head.next::<newer::PhysicalDeviceZeroInitializeDeviceMemoryFeaturesEXT<'_>>()
    {
        features.zero_initialize_device_memory |= given.zero_initialize_device_memory != vk::FALSE;
    }
    if let Some(given) = head.next::<vk::PhysicalDeviceZeroInitializeWorkgroupMemoryFeatures<'_>>()
    {
        features.shader_zero_initialize_workgroup_memory |=
            given.shader_zero_initialize_workgroup_memory != vk::FALSE;
    }

    features
}

pub fn write_properties(
    properties: &Properties,
    head: &mut Valid<vk::PhysicalDeviceProperties2<'_>>,
) {
    head.fill(|out| out.properties = properties.core);
    head.fill_next(|out: &mut vk::PhysicalDeviceCooperativeMatrixPropertiesKHR<'_>| {
        out.cooperative_matrix_supported_stages = properties.cooperative_matrix_supported_stages;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceCustomBorderColorPropertiesEXT<'_>| {
        out.max_custom_border_color_samplers = properties.max_custom_border_color_samplers;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDepthStencilResolveProperties<'_>| {
        out.supported_depth_resolve_modes = properties.supported_depth_resolve_modes;
        out.supported_stencil_resolve_modes = properties.supported_stencil_resolve_modes;
        out.independent_resolve_none = properties.independent_resolve_none.into();
        out.independent_resolve = properties.independent_resolve.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDescriptorIndexingProperties<'_>| {
        out.max_update_after_bind_descriptors_in_all_pools =
            properties.max_update_after_bind_descriptors_in_all_pools;
        out.shader_uniform_buffer_array_non_uniform_indexing_native =
            properties.shader_uniform_buffer_array_non_uniform_indexing_native.into();
        out.shader_sampled_image_array_non_uniform_indexing_native =
            properties.shader_sampled_image_array_non_uniform_indexing_native.into();
        out.shader_storage_buffer_array_non_uniform_indexing_native =
            properties.shader_storage_buffer_array_non_uniform_indexing_native.into();
        out.shader_storage_image_array_non_uniform_indexing_native =
            properties.shader_storage_image_array_non_uniform_indexing_native.into();
        out.shader_input_attachment_array_non_uniform_indexing_native =
            properties.shader_input_attachment_array_non_uniform_indexing_native.into();
        out.robust_buffer_access_update_after_bind =
            properties.robust_buffer_access_update_after_bind.into();
        out.quad_divergent_implicit_lod = properties.quad_divergent_implicit_lod.into();
        out.max_per_stage_descriptor_update_after_bind_samplers =
            properties.max_per_stage_descriptor_update_after_bind_samplers;
        out.max_per_stage_descriptor_update_after_bind_uniform_buffers =
            properties.max_per_stage_descriptor_update_after_bind_uniform_buffers;
        out.max_per_stage_descriptor_update_after_bind_storage_buffers =
            properties.max_per_stage_descriptor_update_after_bind_storage_buffers;
        out.max_per_stage_descriptor_update_after_bind_sampled_images =
            properties.max_per_stage_descriptor_update_after_bind_sampled_images;
        out.max_per_stage_descriptor_update_after_bind_storage_images =
            properties.max_per_stage_descriptor_update_after_bind_storage_images;
        out.max_per_stage_descriptor_update_after_bind_input_attachments =
            properties.max_per_stage_descriptor_update_after_bind_input_attachments;
        out.max_per_stage_update_after_bind_resources =
            properties.max_per_stage_update_after_bind_resources;
        out.max_descriptor_set_update_after_bind_samplers =
            properties.max_descriptor_set_update_after_bind_samplers;
        out.max_descriptor_set_update_after_bind_uniform_buffers =
            properties.max_descriptor_set_update_after_bind_uniform_buffers;
        out.max_descriptor_set_update_after_bind_uniform_buffers_dynamic =
            properties.max_descriptor_set_update_after_bind_uniform_buffers_dynamic;
        out.max_descriptor_set_update_after_bind_storage_buffers =
            properties.max_descriptor_set_update_after_bind_storage_buffers;
        out.max_descriptor_set_update_after_bind_storage_buffers_dynamic =
            properties.max_descriptor_set_update_after_bind_storage_buffers_dynamic;
        out.max_descriptor_set_update_after_bind_sampled_images =
            properties.max_descriptor_set_update_after_bind_sampled_images;
        out.max_descriptor_set_update_after_bind_storage_images =
            properties.max_descriptor_set_update_after_bind_storage_images;
        out.max_descriptor_set_update_after_bind_input_attachments =
            properties.max_descriptor_set_update_after_bind_input_attachments;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceDriverProperties<'_>| {
        out.driver_id = properties.driver_id;
        out.driver_name = fixed_string(properties.driver_name);
        out.driver_info = fixed_string(properties.driver_info);
        out.conformance_version = properties.conformance_version;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceExtendedDynamicState3PropertiesEXT<'_>| {
        out.dynamic_primitive_topology_unrestricted =
            properties.dynamic_primitive_topology_unrestricted.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceExternalMemoryHostPropertiesEXT<'_>| {
        out.min_imported_host_pointer_alignment = properties.min_imported_host_pointer_alignment;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceFloatControlsProperties<'_>| {
        out.denorm_behavior_independence = properties.denorm_behavior_independence;
        out.rounding_mode_independence = properties.rounding_mode_independence;
        out.shader_signed_zero_inf_nan_preserve_float16 =
            properties.shader_signed_zero_inf_nan_preserve_float16.into();
        out.shader_signed_zero_inf_nan_preserve_float32 =
            properties.shader_signed_zero_inf_nan_preserve_float32.into();
        out.shader_signed_zero_inf_nan_preserve_float64 =
            properties.shader_signed_zero_inf_nan_preserve_float64.into();
        out.shader_denorm_preserve_float16 = properties.shader_denorm_preserve_float16.into();
        out.shader_denorm_preserve_float32 = properties.shader_denorm_preserve_float32.into();
        out.shader_denorm_preserve_float64 = properties.shader_denorm_preserve_float64.into();
        out.shader_denorm_flush_to_zero_float16 =
            properties.shader_denorm_flush_to_zero_float16.into();
        out.shader_denorm_flush_to_zero_float32 =
            properties.shader_denorm_flush_to_zero_float32.into();
        out.shader_denorm_flush_to_zero_float64 =
            properties.shader_denorm_flush_to_zero_float64.into();
        out.shader_rounding_mode_rte_float16 = properties.shader_rounding_mode_rte_float16.into();
        out.shader_rounding_mode_rte_float32 = properties.shader_rounding_mode_rte_float32.into();
        out.shader_rounding_mode_rte_float64 = properties.shader_rounding_mode_rte_float64.into();
        out.shader_rounding_mode_rtz_float16 = properties.shader_rounding_mode_rtz_float16.into();
        out.shader_rounding_mode_rtz_float32 = properties.shader_rounding_mode_rtz_float32.into();
        out.shader_rounding_mode_rtz_float64 = properties.shader_rounding_mode_rtz_float64.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceGraphicsPipelineLibraryPropertiesEXT<'_>| {
        out.graphics_pipeline_library_fast_linking =
            properties.graphics_pipeline_library_fast_linking.into();
        out.graphics_pipeline_library_independent_interpolation_decoration =
            properties.graphics_pipeline_library_independent_interpolation_decoration.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceIDProperties<'_>| {
        out.device_uuid = properties.device_uuid;
        out.driver_uuid = properties.driver_uuid;
        out.device_luid = properties.device_luid;
        out.device_node_mask = properties.device_node_mask;
        out.device_luid_valid = properties.device_luid_valid.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceInlineUniformBlockProperties<'_>| {
        out.max_inline_uniform_block_size = properties.max_inline_uniform_block_size;
        out.max_per_stage_descriptor_inline_uniform_blocks =
            properties.max_per_stage_descriptor_inline_uniform_blocks;
        out.max_per_stage_descriptor_update_after_bind_inline_uniform_blocks =
            properties.max_per_stage_descriptor_update_after_bind_inline_uniform_blocks;
        out.max_descriptor_set_inline_uniform_blocks =
            properties.max_descriptor_set_inline_uniform_blocks;
        out.max_descriptor_set_update_after_bind_inline_uniform_blocks =
            properties.max_descriptor_set_update_after_bind_inline_uniform_blocks;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceLineRasterizationPropertiesEXT<'_>| {
        out.line_sub_pixel_precision_bits = properties.line_sub_pixel_precision_bits;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance3Properties<'_>| {
        out.max_per_set_descriptors = properties.max_per_set_descriptors;
        out.max_memory_allocation_size = properties.max_memory_allocation_size;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance4Properties<'_>| {
        out.max_buffer_size = properties.max_buffer_size;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance5PropertiesKHR<'_>| {
        out.early_fragment_multisample_coverage_after_sample_counting =
            properties.early_fragment_multisample_coverage_after_sample_counting.into();
        out.early_fragment_sample_mask_test_before_sample_counting =
            properties.early_fragment_sample_mask_test_before_sample_counting.into();
        out.depth_stencil_swizzle_one_support = properties.depth_stencil_swizzle_one_support.into();
        out.polygon_mode_point_size = properties.polygon_mode_point_size.into();
        out.non_strict_single_pixel_wide_lines_use_parallelogram =
            properties.non_strict_single_pixel_wide_lines_use_parallelogram.into();
        out.non_strict_wide_lines_use_parallelogram =
            properties.non_strict_wide_lines_use_parallelogram.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMaintenance6PropertiesKHR<'_>| {
        out.block_texel_view_compatible_multiple_layers =
            properties.block_texel_view_compatible_multiple_layers.into();
        out.max_combined_image_sampler_descriptor_count =
            properties.max_combined_image_sampler_descriptor_count;
        out.fragment_shading_rate_clamp_combiner_inputs =
            properties.fragment_shading_rate_clamp_combiner_inputs.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMapMemoryPlacedPropertiesEXT<'_>| {
        out.min_placed_memory_map_alignment = properties.min_placed_memory_map_alignment;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceMultiviewProperties<'_>| {
        out.max_multiview_view_count = properties.max_multiview_view_count;
        out.max_multiview_instance_index = properties.max_multiview_instance_index;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceNestedCommandBufferPropertiesEXT<'_>| {
        out.max_command_buffer_nesting_level = properties.max_command_buffer_nesting_level;
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePointClippingProperties<'_>| {
        out.point_clipping_behavior = properties.point_clipping_behavior;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceProtectedMemoryProperties<'_>| {
        out.protected_no_fault = properties.protected_no_fault.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceProvokingVertexPropertiesEXT<'_>| {
        out.provoking_vertex_mode_per_pipeline =
            properties.provoking_vertex_mode_per_pipeline.into();
        out.transform_feedback_preserves_triangle_fan_provoking_vertex =
            properties.transform_feedback_preserves_triangle_fan_provoking_vertex.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDevicePushDescriptorPropertiesKHR<'_>| {
        out.max_push_descriptors = properties.max_push_descriptors;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceRobustness2PropertiesEXT<'_>| {
        out.robust_storage_buffer_access_size_alignment =
            properties.robust_storage_buffer_access_size_alignment;
        out.robust_uniform_buffer_access_size_alignment =
            properties.robust_uniform_buffer_access_size_alignment;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSamplerFilterMinmaxProperties<'_>| {
        out.filter_minmax_single_component_formats =
            properties.filter_minmax_single_component_formats.into();
        out.filter_minmax_image_component_mapping =
            properties.filter_minmax_image_component_mapping.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderIntegerDotProductProperties<'_>| { out.integer_dot_product8_bit_unsigned_accelerated = properties.integer_dot_product8_bit_unsigned_accelerated.into();out.integer_dot_product8_bit_signed_accelerated = properties.integer_dot_product8_bit_signed_accelerated.into();out.integer_dot_product8_bit_mixed_signedness_accelerated = properties.integer_dot_product8_bit_mixed_signedness_accelerated.into();out.integer_dot_product4x8_bit_packed_unsigned_accelerated = properties.integer_dot_product4x8_bit_packed_unsigned_accelerated.into();out.integer_dot_product4x8_bit_packed_signed_accelerated = properties.integer_dot_product4x8_bit_packed_signed_accelerated.into();out.integer_dot_product4x8_bit_packed_mixed_signedness_accelerated = properties.integer_dot_product4x8_bit_packed_mixed_signedness_accelerated.into();out.integer_dot_product16_bit_unsigned_accelerated = properties.integer_dot_product16_bit_unsigned_accelerated.into();out.integer_dot_product16_bit_signed_accelerated = properties.integer_dot_product16_bit_signed_accelerated.into();out.integer_dot_product16_bit_mixed_signedness_accelerated = properties.integer_dot_product16_bit_mixed_signedness_accelerated.into();out.integer_dot_product32_bit_unsigned_accelerated = properties.integer_dot_product32_bit_unsigned_accelerated.into();out.integer_dot_product32_bit_signed_accelerated = properties.integer_dot_product32_bit_signed_accelerated.into();out.integer_dot_product32_bit_mixed_signedness_accelerated = properties.integer_dot_product32_bit_mixed_signedness_accelerated.into();out.integer_dot_product64_bit_unsigned_accelerated = properties.integer_dot_product64_bit_unsigned_accelerated.into();out.integer_dot_product64_bit_signed_accelerated = properties.integer_dot_product64_bit_signed_accelerated.into();out.integer_dot_product64_bit_mixed_signedness_accelerated = properties.integer_dot_product64_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating8_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating8_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating8_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating8_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating8_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating8_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating4x8_bit_packed_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating4x8_bit_packed_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating4x8_bit_packed_signed_accelerated = properties.integer_dot_product_accumulating_saturating4x8_bit_packed_signed_accelerated.into();out.integer_dot_product_accumulating_saturating4x8_bit_packed_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating4x8_bit_packed_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating16_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating16_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating16_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating16_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating16_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating16_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating32_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating32_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating32_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating32_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating32_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating32_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating64_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating64_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating64_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating64_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating64_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating64_bit_mixed_signedness_accelerated.into(); });
    head.fill_next(|out: &mut vk::PhysicalDeviceShaderObjectPropertiesEXT<'_>| {
        out.shader_binary_uuid = properties.shader_binary_uuid;
        out.shader_binary_version = properties.shader_binary_version;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSubgroupProperties<'_>| {
        out.subgroup_size = properties.subgroup_size;
        out.supported_stages = properties.subgroup_supported_stages;
        out.supported_operations = properties.subgroup_supported_operations;
        out.quad_operations_in_all_stages =
            properties.subgroup_quad_operations_in_all_stages.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceSubgroupSizeControlProperties<'_>| {
        out.min_subgroup_size = properties.min_subgroup_size;
        out.max_subgroup_size = properties.max_subgroup_size;
        out.max_compute_workgroup_subgroups = properties.max_compute_workgroup_subgroups;
        out.required_subgroup_size_stages = properties.required_subgroup_size_stages;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTexelBufferAlignmentProperties<'_>| {
        out.storage_texel_buffer_offset_alignment_bytes =
            properties.storage_texel_buffer_offset_alignment_bytes;
        out.storage_texel_buffer_offset_single_texel_alignment =
            properties.storage_texel_buffer_offset_single_texel_alignment.into();
        out.uniform_texel_buffer_offset_alignment_bytes =
            properties.uniform_texel_buffer_offset_alignment_bytes;
        out.uniform_texel_buffer_offset_single_texel_alignment =
            properties.uniform_texel_buffer_offset_single_texel_alignment.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTimelineSemaphoreProperties<'_>| {
        out.max_timeline_semaphore_value_difference =
            properties.max_timeline_semaphore_value_difference;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceTransformFeedbackPropertiesEXT<'_>| {
        out.max_transform_feedback_streams = properties.max_transform_feedback_streams;
        out.max_transform_feedback_buffers = properties.max_transform_feedback_buffers;
        out.max_transform_feedback_buffer_size = properties.max_transform_feedback_buffer_size;
        out.max_transform_feedback_stream_data_size =
            properties.max_transform_feedback_stream_data_size;
        out.max_transform_feedback_buffer_data_size =
            properties.max_transform_feedback_buffer_data_size;
        out.max_transform_feedback_buffer_data_stride =
            properties.max_transform_feedback_buffer_data_stride;
        out.transform_feedback_queries = properties.transform_feedback_queries.into();
        out.transform_feedback_streams_lines_triangles =
            properties.transform_feedback_streams_lines_triangles.into();
        out.transform_feedback_rasterization_stream_select =
            properties.transform_feedback_rasterization_stream_select.into();
        out.transform_feedback_draw = properties.transform_feedback_draw.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVertexAttributeDivisorPropertiesKHR<'_>| {
        out.max_vertex_attrib_divisor = properties.max_vertex_attrib_divisor;
        out.supports_non_zero_first_instance = properties.supports_non_zero_first_instance.into();
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVertexAttributeDivisorPropertiesEXT<'_>| {
        out.max_vertex_attrib_divisor = properties.max_vertex_attrib_divisor;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkan11Properties<'_>| {
        out.device_uuid = properties.device_uuid;
        out.driver_uuid = properties.driver_uuid;
        out.device_luid = properties.device_luid;
        out.device_node_mask = properties.device_node_mask;
        out.device_luid_valid = properties.device_luid_valid.into();
        out.subgroup_size = properties.subgroup_size;
        out.subgroup_supported_stages = properties.subgroup_supported_stages;
        out.subgroup_supported_operations = properties.subgroup_supported_operations;
        out.subgroup_quad_operations_in_all_stages =
            properties.subgroup_quad_operations_in_all_stages.into();
        out.point_clipping_behavior = properties.point_clipping_behavior;
        out.max_multiview_view_count = properties.max_multiview_view_count;
        out.max_multiview_instance_index = properties.max_multiview_instance_index;
        out.protected_no_fault = properties.protected_no_fault.into();
        out.max_per_set_descriptors = properties.max_per_set_descriptors;
        out.max_memory_allocation_size = properties.max_memory_allocation_size;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkan12Properties<'_>| {
        out.driver_id = properties.driver_id;
        out.driver_name = fixed_string(properties.driver_name);
        out.driver_info = fixed_string(properties.driver_info);
        out.conformance_version = properties.conformance_version;
        out.denorm_behavior_independence = properties.denorm_behavior_independence;
        out.rounding_mode_independence = properties.rounding_mode_independence;
        out.shader_signed_zero_inf_nan_preserve_float16 =
            properties.shader_signed_zero_inf_nan_preserve_float16.into();
        out.shader_signed_zero_inf_nan_preserve_float32 =
            properties.shader_signed_zero_inf_nan_preserve_float32.into();
        out.shader_signed_zero_inf_nan_preserve_float64 =
            properties.shader_signed_zero_inf_nan_preserve_float64.into();
        out.shader_denorm_preserve_float16 = properties.shader_denorm_preserve_float16.into();
        out.shader_denorm_preserve_float32 = properties.shader_denorm_preserve_float32.into();
        out.shader_denorm_preserve_float64 = properties.shader_denorm_preserve_float64.into();
        out.shader_denorm_flush_to_zero_float16 =
            properties.shader_denorm_flush_to_zero_float16.into();
        out.shader_denorm_flush_to_zero_float32 =
            properties.shader_denorm_flush_to_zero_float32.into();
        out.shader_denorm_flush_to_zero_float64 =
            properties.shader_denorm_flush_to_zero_float64.into();
        out.shader_rounding_mode_rte_float16 = properties.shader_rounding_mode_rte_float16.into();
        out.shader_rounding_mode_rte_float32 = properties.shader_rounding_mode_rte_float32.into();
        out.shader_rounding_mode_rte_float64 = properties.shader_rounding_mode_rte_float64.into();
        out.shader_rounding_mode_rtz_float16 = properties.shader_rounding_mode_rtz_float16.into();
        out.shader_rounding_mode_rtz_float32 = properties.shader_rounding_mode_rtz_float32.into();
        out.shader_rounding_mode_rtz_float64 = properties.shader_rounding_mode_rtz_float64.into();
        out.max_update_after_bind_descriptors_in_all_pools =
            properties.max_update_after_bind_descriptors_in_all_pools;
        out.shader_uniform_buffer_array_non_uniform_indexing_native =
            properties.shader_uniform_buffer_array_non_uniform_indexing_native.into();
        out.shader_sampled_image_array_non_uniform_indexing_native =
            properties.shader_sampled_image_array_non_uniform_indexing_native.into();
        out.shader_storage_buffer_array_non_uniform_indexing_native =
            properties.shader_storage_buffer_array_non_uniform_indexing_native.into();
        out.shader_storage_image_array_non_uniform_indexing_native =
            properties.shader_storage_image_array_non_uniform_indexing_native.into();
        out.shader_input_attachment_array_non_uniform_indexing_native =
            properties.shader_input_attachment_array_non_uniform_indexing_native.into();
        out.robust_buffer_access_update_after_bind =
            properties.robust_buffer_access_update_after_bind.into();
        out.quad_divergent_implicit_lod = properties.quad_divergent_implicit_lod.into();
        out.max_per_stage_descriptor_update_after_bind_samplers =
            properties.max_per_stage_descriptor_update_after_bind_samplers;
        out.max_per_stage_descriptor_update_after_bind_uniform_buffers =
            properties.max_per_stage_descriptor_update_after_bind_uniform_buffers;
        out.max_per_stage_descriptor_update_after_bind_storage_buffers =
            properties.max_per_stage_descriptor_update_after_bind_storage_buffers;
        out.max_per_stage_descriptor_update_after_bind_sampled_images =
            properties.max_per_stage_descriptor_update_after_bind_sampled_images;
        out.max_per_stage_descriptor_update_after_bind_storage_images =
            properties.max_per_stage_descriptor_update_after_bind_storage_images;
        out.max_per_stage_descriptor_update_after_bind_input_attachments =
            properties.max_per_stage_descriptor_update_after_bind_input_attachments;
        out.max_per_stage_update_after_bind_resources =
            properties.max_per_stage_update_after_bind_resources;
        out.max_descriptor_set_update_after_bind_samplers =
            properties.max_descriptor_set_update_after_bind_samplers;
        out.max_descriptor_set_update_after_bind_uniform_buffers =
            properties.max_descriptor_set_update_after_bind_uniform_buffers;
        out.max_descriptor_set_update_after_bind_uniform_buffers_dynamic =
            properties.max_descriptor_set_update_after_bind_uniform_buffers_dynamic;
        out.max_descriptor_set_update_after_bind_storage_buffers =
            properties.max_descriptor_set_update_after_bind_storage_buffers;
        out.max_descriptor_set_update_after_bind_storage_buffers_dynamic =
            properties.max_descriptor_set_update_after_bind_storage_buffers_dynamic;
        out.max_descriptor_set_update_after_bind_sampled_images =
            properties.max_descriptor_set_update_after_bind_sampled_images;
        out.max_descriptor_set_update_after_bind_storage_images =
            properties.max_descriptor_set_update_after_bind_storage_images;
        out.max_descriptor_set_update_after_bind_input_attachments =
            properties.max_descriptor_set_update_after_bind_input_attachments;
        out.supported_depth_resolve_modes = properties.supported_depth_resolve_modes;
        out.supported_stencil_resolve_modes = properties.supported_stencil_resolve_modes;
        out.independent_resolve_none = properties.independent_resolve_none.into();
        out.independent_resolve = properties.independent_resolve.into();
        out.filter_minmax_single_component_formats =
            properties.filter_minmax_single_component_formats.into();
        out.filter_minmax_image_component_mapping =
            properties.filter_minmax_image_component_mapping.into();
        out.max_timeline_semaphore_value_difference =
            properties.max_timeline_semaphore_value_difference;
        out.framebuffer_integer_color_sample_counts =
            properties.framebuffer_integer_color_sample_counts;
    });
    head.fill_next(|out: &mut vk::PhysicalDeviceVulkan13Properties<'_>| { out.min_subgroup_size = properties.min_subgroup_size;out.max_subgroup_size = properties.max_subgroup_size;out.max_compute_workgroup_subgroups = properties.max_compute_workgroup_subgroups;out.required_subgroup_size_stages = properties.required_subgroup_size_stages;out.max_inline_uniform_block_size = properties.max_inline_uniform_block_size;out.max_per_stage_descriptor_inline_uniform_blocks = properties.max_per_stage_descriptor_inline_uniform_blocks;out.max_per_stage_descriptor_update_after_bind_inline_uniform_blocks = properties.max_per_stage_descriptor_update_after_bind_inline_uniform_blocks;out.max_descriptor_set_inline_uniform_blocks = properties.max_descriptor_set_inline_uniform_blocks;out.max_descriptor_set_update_after_bind_inline_uniform_blocks = properties.max_descriptor_set_update_after_bind_inline_uniform_blocks;out.max_inline_uniform_total_size = properties.max_inline_uniform_total_size;out.integer_dot_product8_bit_unsigned_accelerated = properties.integer_dot_product8_bit_unsigned_accelerated.into();out.integer_dot_product8_bit_signed_accelerated = properties.integer_dot_product8_bit_signed_accelerated.into();out.integer_dot_product8_bit_mixed_signedness_accelerated = properties.integer_dot_product8_bit_mixed_signedness_accelerated.into();out.integer_dot_product4x8_bit_packed_unsigned_accelerated = properties.integer_dot_product4x8_bit_packed_unsigned_accelerated.into();out.integer_dot_product4x8_bit_packed_signed_accelerated = properties.integer_dot_product4x8_bit_packed_signed_accelerated.into();out.integer_dot_product4x8_bit_packed_mixed_signedness_accelerated = properties.integer_dot_product4x8_bit_packed_mixed_signedness_accelerated.into();out.integer_dot_product16_bit_unsigned_accelerated = properties.integer_dot_product16_bit_unsigned_accelerated.into();out.integer_dot_product16_bit_signed_accelerated = properties.integer_dot_product16_bit_signed_accelerated.into();out.integer_dot_product16_bit_mixed_signedness_accelerated = properties.integer_dot_product16_bit_mixed_signedness_accelerated.into();out.integer_dot_product32_bit_unsigned_accelerated = properties.integer_dot_product32_bit_unsigned_accelerated.into();out.integer_dot_product32_bit_signed_accelerated = properties.integer_dot_product32_bit_signed_accelerated.into();out.integer_dot_product32_bit_mixed_signedness_accelerated = properties.integer_dot_product32_bit_mixed_signedness_accelerated.into();out.integer_dot_product64_bit_unsigned_accelerated = properties.integer_dot_product64_bit_unsigned_accelerated.into();out.integer_dot_product64_bit_signed_accelerated = properties.integer_dot_product64_bit_signed_accelerated.into();out.integer_dot_product64_bit_mixed_signedness_accelerated = properties.integer_dot_product64_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating8_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating8_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating8_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating8_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating8_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating8_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating4x8_bit_packed_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating4x8_bit_packed_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating4x8_bit_packed_signed_accelerated = properties.integer_dot_product_accumulating_saturating4x8_bit_packed_signed_accelerated.into();out.integer_dot_product_accumulating_saturating4x8_bit_packed_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating4x8_bit_packed_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating16_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating16_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating16_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating16_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating16_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating16_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating32_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating32_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating32_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating32_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating32_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating32_bit_mixed_signedness_accelerated.into();out.integer_dot_product_accumulating_saturating64_bit_unsigned_accelerated = properties.integer_dot_product_accumulating_saturating64_bit_unsigned_accelerated.into();out.integer_dot_product_accumulating_saturating64_bit_signed_accelerated = properties.integer_dot_product_accumulating_saturating64_bit_signed_accelerated.into();out.integer_dot_product_accumulating_saturating64_bit_mixed_signedness_accelerated = properties.integer_dot_product_accumulating_saturating64_bit_mixed_signedness_accelerated.into();out.storage_texel_buffer_offset_alignment_bytes = properties.storage_texel_buffer_offset_alignment_bytes;out.storage_texel_buffer_offset_single_texel_alignment = properties.storage_texel_buffer_offset_single_texel_alignment.into();out.uniform_texel_buffer_offset_alignment_bytes = properties.uniform_texel_buffer_offset_alignment_bytes;out.uniform_texel_buffer_offset_single_texel_alignment = properties.uniform_texel_buffer_offset_single_texel_alignment.into();out.max_buffer_size = properties.max_buffer_size; });
}
