//! The identity and the limits that the device reports.

use std::ffi::{CStr, c_char};

use ash::vk;
use lacuna_engine::limits as raster;
use lacuna_image::Samples;
use lacuna_memory::profile::SparseFeature;
use lacuna_memory::{Bank, Bytes, HOST_PAGE_SIZE, Profile};
use lacuna_stage::limits as shader;

use crate::Properties;
use crate::pipeline::{BINARY_UUID, BINARY_VERSION};

/// The version of Vulkan that the driver implements.
pub const API_VERSION: u32 = vk::make_api_version(0, 1, 3, vk::HEADER_VERSION);

const NAME: &CStr = c"Lacuna";
const VERSION: &CStr =
    match CStr::from_bytes_with_nul(concat!(env!("CARGO_PKG_VERSION"), "\0").as_bytes()) {
        Ok(version) => version,
        Err(_) => panic!("the version is a C string"),
    };

/// Descriptors are plain memory, so this only keeps sizes sane.
pub(crate) const MAX_DESCRIPTORS: u32 = 1 << 20;
pub(crate) const MAX_INLINE_BLOCK_SIZE: u32 = 1 << 16;
const MAX_INLINE_BLOCKS: u32 = 32;
/// The largest element that a shader or a texel buffer reads, which thus never straddles a page.
pub(crate) const BUFFER_OFFSET_ALIGNMENT: Bytes = Bytes(16);

/// `text` as one of Vulkan's fixed-size strings, cut short if it does not fit.
pub fn fixed_string<const N: usize>(text: &CStr) -> [c_char; N] {
    let bytes = text.to_bytes();
    std::array::from_fn(|i| bytes.get(i).filter(|_| i + 1 < N).map_or(0, |&byte| byte as c_char))
}

fn driver_version() -> u32 {
    let mut parts = env!("CARGO_PKG_VERSION").split('.').map(|part| part.parse().unwrap_or(0));
    let mut next = || parts.next().unwrap_or(0);
    vk::make_api_version(0, next(), next(), next())
}

/// Every property is spelt out, so that a new extension does not compile until its own are decided.
pub(crate) fn properties(
    profile: &Profile,
    bank: Bank,
    pipeline_cache_uuid: [u8; 16],
) -> Properties {
    use vk::{ResolveModeFlags as Resolve, SubgroupFeatureFlags as Subgroup};

    let stages = vk::ShaderStageFlags::ALL_GRAPHICS | vk::ShaderStageFlags::COMPUTE;
    let limits = limits(profile);
    // Exported memory has the same meaning wherever the version of the driver is the same.
    let mut driver_uuid = *b"lacuna\0\0\0\0\0\0\0\0\0\0";
    driver_uuid[12..].copy_from_slice(&driver_version().to_be_bytes());
    let mut device_uuid = *b"lacuna host CPU\0";
    device_uuid[15] = bank.0 as u8;
    let binds = profile.has_sparse(SparseFeature::Binding);
    let feedback_vertex_size = shader::MAX_LOCATIONS as u32 * 16;

    Properties {
        // Khronos has assigned no vendor or driver ID, and has certified nothing: those stay zero.
        core: vk::PhysicalDeviceProperties {
            api_version: API_VERSION,
            driver_version: driver_version(),
            vendor_id: 0,
            device_id: 0,
            device_type: profile.device_type.to_vk(),
            device_name: fixed_string(NAME),
            pipeline_cache_uuid,
            limits,
            sparse_properties: if binds { profile.sparse } else { Default::default() },
        },
        cooperative_matrix_supported_stages: vk::ShaderStageFlags::COMPUTE,
        driver_name: NAME,
        driver_info: VERSION,
        device_uuid,
        driver_uuid,
        shader_binary_uuid: BINARY_UUID,
        shader_binary_version: BINARY_VERSION,
        graphics_pipeline_library_fast_linking: true,
        graphics_pipeline_library_independent_interpolation_decoration: true,

        max_memory_allocation_size: profile.max_allocation_size.0,
        max_buffer_size: profile.sparse_address_space.0,
        min_imported_host_pointer_alignment: HOST_PAGE_SIZE.0,
        min_placed_memory_map_alignment: HOST_PAGE_SIZE.0,
        storage_texel_buffer_offset_alignment_bytes: BUFFER_OFFSET_ALIGNMENT.0,
        uniform_texel_buffer_offset_alignment_bytes: BUFFER_OFFSET_ALIGNMENT.0,
        storage_texel_buffer_offset_single_texel_alignment: true,
        uniform_texel_buffer_offset_single_texel_alignment: true,
        robust_storage_buffer_access_size_alignment: 1,
        robust_uniform_buffer_access_size_alignment: 1,
        max_timeline_semaphore_value_difference: u64::MAX,

        subgroup_size: shader::SUBGROUP_SIZE,
        min_subgroup_size: shader::SUBGROUP_SIZE,
        max_subgroup_size: shader::SUBGROUP_SIZE,
        max_compute_workgroup_subgroups: shader::MAX_WORKGROUP_INVOCATIONS / shader::SUBGROUP_SIZE,
        required_subgroup_size_stages: stages,
        subgroup_supported_stages: stages,
        subgroup_supported_operations: Subgroup::BASIC
            | Subgroup::VOTE
            | Subgroup::ARITHMETIC
            | Subgroup::BALLOT
            | Subgroup::SHUFFLE
            | Subgroup::SHUFFLE_RELATIVE
            | Subgroup::CLUSTERED
            | Subgroup::QUAD,
        subgroup_quad_operations_in_all_stages: true,

        denorm_behavior_independence: vk::ShaderFloatControlsIndependence::NONE,
        rounding_mode_independence: vk::ShaderFloatControlsIndependence::NONE,
        shader_rounding_mode_rte_float16: true,
        shader_rounding_mode_rte_float32: true,
        shader_rounding_mode_rte_float64: true,
        shader_signed_zero_inf_nan_preserve_float16: true,
        shader_signed_zero_inf_nan_preserve_float32: true,
        shader_signed_zero_inf_nan_preserve_float64: true,

        max_per_set_descriptors: MAX_DESCRIPTORS,
        max_push_descriptors: 32,
        max_combined_image_sampler_descriptor_count: 1,
        max_update_after_bind_descriptors_in_all_pools: u32::MAX,
        robust_buffer_access_update_after_bind: true,
        max_per_stage_update_after_bind_resources: MAX_DESCRIPTORS,
        max_per_stage_descriptor_update_after_bind_input_attachments: MAX_DESCRIPTORS,
        max_per_stage_descriptor_update_after_bind_sampled_images: MAX_DESCRIPTORS,
        max_per_stage_descriptor_update_after_bind_samplers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_update_after_bind_storage_buffers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_update_after_bind_storage_images: MAX_DESCRIPTORS,
        max_per_stage_descriptor_update_after_bind_uniform_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_input_attachments: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_sampled_images: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_samplers: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_storage_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_storage_images: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_uniform_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_update_after_bind_storage_buffers_dynamic: limits
            .max_descriptor_set_storage_buffers_dynamic,
        max_descriptor_set_update_after_bind_uniform_buffers_dynamic: limits
            .max_descriptor_set_uniform_buffers_dynamic,
        max_inline_uniform_block_size: MAX_INLINE_BLOCK_SIZE,
        max_inline_uniform_total_size: MAX_INLINE_BLOCK_SIZE * MAX_INLINE_BLOCKS,
        max_per_stage_descriptor_inline_uniform_blocks: MAX_INLINE_BLOCKS,
        max_per_stage_descriptor_update_after_bind_inline_uniform_blocks: MAX_INLINE_BLOCKS,
        max_descriptor_set_inline_uniform_blocks: MAX_INLINE_BLOCKS,
        max_descriptor_set_update_after_bind_inline_uniform_blocks: MAX_INLINE_BLOCKS,

        filter_minmax_image_component_mapping: true,
        filter_minmax_single_component_formats: true,
        max_custom_border_color_samplers: limits.max_sampler_allocation_count,
        block_texel_view_compatible_multiple_layers: true,
        depth_stencil_swizzle_one_support: true,

        point_clipping_behavior: vk::PointClippingBehavior::ALL_CLIP_PLANES,
        max_multiview_view_count: raster::MAX_VIEWS,
        max_multiview_instance_index: u32::MAX,
        max_vertex_attrib_divisor: u32::MAX,
        supports_non_zero_first_instance: true,
        line_sub_pixel_precision_bits: raster::SUBPIXEL_BITS,
        dynamic_primitive_topology_unrestricted: true,
        max_command_buffer_nesting_level: MAX_NESTING,
        provoking_vertex_mode_per_pipeline: true,
        framebuffer_integer_color_sample_counts: limits.framebuffer_color_sample_counts,
        supported_depth_resolve_modes: Resolve::SAMPLE_ZERO
            | Resolve::AVERAGE
            | Resolve::MIN
            | Resolve::MAX,
        supported_stencil_resolve_modes: Resolve::SAMPLE_ZERO | Resolve::MIN | Resolve::MAX,
        independent_resolve: true,
        independent_resolve_none: true,

        max_transform_feedback_streams: shader::MAX_FEEDBACK_BUFFERS as u32,
        max_transform_feedback_buffers: shader::MAX_FEEDBACK_BUFFERS as u32,
        max_transform_feedback_buffer_size: shader::MAX_BUFFER_RANGE.into(),
        max_transform_feedback_stream_data_size: feedback_vertex_size,
        max_transform_feedback_buffer_data_size: feedback_vertex_size,
        max_transform_feedback_buffer_data_stride: MAX_VERTEX_STRIDE,
        transform_feedback_queries: true,
        transform_feedback_draw: true,
        transform_feedback_streams_lines_triangles: true,
        transform_feedback_rasterization_stream_select: true,
        polygon_mode_point_size: true,

        conformance_version: vk::ConformanceVersion::default(),
        driver_id: vk::DriverId::from_raw(0),
        device_luid: [0; _],
        device_luid_valid: false,
        device_node_mask: 0,

        // What the device does not promise.
        early_fragment_multisample_coverage_after_sample_counting: false,
        early_fragment_sample_mask_test_before_sample_counting: false,
        fragment_shading_rate_clamp_combiner_inputs: false,
        integer_dot_product16_bit_mixed_signedness_accelerated: false,
        integer_dot_product16_bit_signed_accelerated: false,
        integer_dot_product16_bit_unsigned_accelerated: false,
        integer_dot_product32_bit_mixed_signedness_accelerated: false,
        integer_dot_product32_bit_signed_accelerated: false,
        integer_dot_product32_bit_unsigned_accelerated: false,
        integer_dot_product4x8_bit_packed_mixed_signedness_accelerated: true,
        integer_dot_product4x8_bit_packed_signed_accelerated: true,
        integer_dot_product4x8_bit_packed_unsigned_accelerated: true,
        integer_dot_product64_bit_mixed_signedness_accelerated: false,
        integer_dot_product64_bit_signed_accelerated: false,
        integer_dot_product64_bit_unsigned_accelerated: false,
        integer_dot_product8_bit_mixed_signedness_accelerated: false,
        integer_dot_product8_bit_signed_accelerated: false,
        integer_dot_product8_bit_unsigned_accelerated: false,
        integer_dot_product_accumulating_saturating16_bit_mixed_signedness_accelerated: false,
        integer_dot_product_accumulating_saturating16_bit_signed_accelerated: false,
        integer_dot_product_accumulating_saturating16_bit_unsigned_accelerated: false,
        integer_dot_product_accumulating_saturating32_bit_mixed_signedness_accelerated: false,
        integer_dot_product_accumulating_saturating32_bit_signed_accelerated: false,
        integer_dot_product_accumulating_saturating32_bit_unsigned_accelerated: false,
        integer_dot_product_accumulating_saturating4x8_bit_packed_mixed_signedness_accelerated:
            true,
        integer_dot_product_accumulating_saturating4x8_bit_packed_signed_accelerated: true,
        integer_dot_product_accumulating_saturating4x8_bit_packed_unsigned_accelerated: true,
        integer_dot_product_accumulating_saturating64_bit_mixed_signedness_accelerated: false,
        integer_dot_product_accumulating_saturating64_bit_signed_accelerated: false,
        integer_dot_product_accumulating_saturating64_bit_unsigned_accelerated: false,
        integer_dot_product_accumulating_saturating8_bit_mixed_signedness_accelerated: false,
        integer_dot_product_accumulating_saturating8_bit_signed_accelerated: false,
        integer_dot_product_accumulating_saturating8_bit_unsigned_accelerated: false,
        non_strict_single_pixel_wide_lines_use_parallelogram: false,
        non_strict_wide_lines_use_parallelogram: false,
        protected_no_fault: false,
        quad_divergent_implicit_lod: false,
        shader_denorm_flush_to_zero_float16: false,
        shader_denorm_flush_to_zero_float32: false,
        shader_denorm_flush_to_zero_float64: false,
        shader_denorm_preserve_float16: false,
        shader_denorm_preserve_float32: false,
        shader_denorm_preserve_float64: false,
        shader_input_attachment_array_non_uniform_indexing_native: false,
        shader_rounding_mode_rtz_float16: false,
        shader_rounding_mode_rtz_float32: false,
        shader_rounding_mode_rtz_float64: false,
        shader_sampled_image_array_non_uniform_indexing_native: false,
        shader_storage_buffer_array_non_uniform_indexing_native: false,
        shader_storage_image_array_non_uniform_indexing_native: false,
        shader_uniform_buffer_array_non_uniform_indexing_native: false,
        transform_feedback_preserves_triangle_fan_provoking_vertex: false,
    }
}

/// Each level of secondary command buffers takes a little of the queue's stack.
const MAX_NESTING: u32 = 64;
const MAX_VERTEX_STRIDE: u32 = 2048;

fn limits(profile: &Profile) -> vk::PhysicalDeviceLimits {
    let samples = vk::SampleCountFlags::from_raw(Samples::ALL.map(Samples::count).iter().sum());
    let components = shader::MAX_LOCATIONS as u32 * 4;
    let binds = profile.has_sparse(SparseFeature::Binding);
    let dynamic_buffers = shader::MAX_DYNAMIC_BUFFERS as u32 / 2;
    let side = raster::MAX_IMAGE_SIDE;
    let subpixel = 1.0 / f32::from(1u16 << raster::SUBPIXEL_BITS);
    // Offsets within a pixel lie on the grid of the standard sample locations.
    let interpolation_bits = 4;
    let min_texel_offset = -raster::MAX_TEXEL_OFFSET.cast_signed() - 1;

    vk::PhysicalDeviceLimits {
        max_image_dimension1_d: side,
        max_image_dimension2_d: side,
        max_image_dimension3_d: raster::MAX_VOLUME_SIDE,
        max_image_dimension_cube: side,
        max_image_array_layers: raster::MAX_LAYERS,
        max_texel_buffer_elements: shader::MAX_TEXEL_BUFFER_ELEMENTS,
        max_uniform_buffer_range: shader::MAX_BUFFER_RANGE,
        max_storage_buffer_range: shader::MAX_BUFFER_RANGE,
        max_push_constants_size: shader::MAX_PUSH_CONSTANTS as u32,
        max_memory_allocation_count: profile.max_allocations,
        max_sampler_allocation_count: MAX_DESCRIPTORS,
        buffer_image_granularity: profile.buffer_image_granularity.0,
        sparse_address_space_size: if binds { profile.sparse_address_space.0 } else { 0 },
        non_coherent_atom_size: profile.atom_size.0,
        min_memory_map_alignment: HOST_PAGE_SIZE.as_usize(),
        min_texel_buffer_offset_alignment: BUFFER_OFFSET_ALIGNMENT.0,
        min_uniform_buffer_offset_alignment: BUFFER_OFFSET_ALIGNMENT.0,
        min_storage_buffer_offset_alignment: BUFFER_OFFSET_ALIGNMENT.0,
        optimal_buffer_copy_offset_alignment: 1,
        optimal_buffer_copy_row_pitch_alignment: 1,

        max_bound_descriptor_sets: shader::MAX_SETS as u32,
        max_per_stage_resources: MAX_DESCRIPTORS,
        max_per_stage_descriptor_samplers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_uniform_buffers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_storage_buffers: MAX_DESCRIPTORS,
        max_per_stage_descriptor_sampled_images: MAX_DESCRIPTORS,
        max_per_stage_descriptor_storage_images: MAX_DESCRIPTORS,
        max_per_stage_descriptor_input_attachments: MAX_DESCRIPTORS,
        max_descriptor_set_samplers: MAX_DESCRIPTORS,
        max_descriptor_set_uniform_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_storage_buffers: MAX_DESCRIPTORS,
        max_descriptor_set_sampled_images: MAX_DESCRIPTORS,
        max_descriptor_set_storage_images: MAX_DESCRIPTORS,
        max_descriptor_set_input_attachments: MAX_DESCRIPTORS,
        max_descriptor_set_uniform_buffers_dynamic: dynamic_buffers,
        max_descriptor_set_storage_buffers_dynamic: dynamic_buffers,

        max_vertex_input_attributes: shader::MAX_VERTEX_BINDINGS as u32,
        max_vertex_input_bindings: shader::MAX_VERTEX_BINDINGS as u32,
        max_vertex_input_attribute_offset: MAX_VERTEX_STRIDE - 1,
        max_vertex_input_binding_stride: MAX_VERTEX_STRIDE,
        max_vertex_output_components: components,
        max_tessellation_generation_level: raster::MAX_TESSELLATION_LEVEL,
        max_tessellation_patch_size: shader::MAX_PATCH_SIZE,
        max_tessellation_control_per_vertex_input_components: components,
        max_tessellation_control_per_vertex_output_components: components,
        max_tessellation_control_per_patch_output_components: components,
        max_tessellation_control_total_output_components: components * (shader::MAX_PATCH_SIZE + 1),
        max_tessellation_evaluation_input_components: components,
        max_tessellation_evaluation_output_components: components,
        max_geometry_shader_invocations: 32,
        max_geometry_input_components: components,
        max_geometry_output_components: components,
        max_geometry_output_vertices: shader::MAX_GEOMETRY_VERTICES,
        max_geometry_total_output_components: 4 * shader::MAX_GEOMETRY_VERTICES,
        max_fragment_input_components: components,
        max_fragment_output_attachments: shader::MAX_COLOR_ATTACHMENTS as u32,
        max_fragment_dual_src_attachments: 1,
        max_fragment_combined_output_resources: MAX_DESCRIPTORS,
        max_compute_shared_memory_size: shader::MAX_SHARED_MEMORY,
        max_compute_work_group_count: [i32::MAX.cast_unsigned(), u16::MAX.into(), u16::MAX.into()],
        max_compute_work_group_invocations: shader::MAX_WORKGROUP_INVOCATIONS,
        max_compute_work_group_size: [shader::MAX_WORKGROUP_INVOCATIONS; 3],
        max_clip_distances: shader::MAX_DISTANCES as u32,
        max_cull_distances: shader::MAX_DISTANCES as u32,
        max_combined_clip_and_cull_distances: shader::MAX_DISTANCES as u32,

        sub_texel_precision_bits: shader::SUBTEXEL_BITS,
        mipmap_precision_bits: shader::SUBTEXEL_BITS,
        max_sampler_lod_bias: shader::MAX_LOD_BIAS,
        max_sampler_anisotropy: shader::MAX_ANISOTROPY,
        min_texel_offset,
        max_texel_offset: raster::MAX_TEXEL_OFFSET,
        min_texel_gather_offset: min_texel_offset,
        max_texel_gather_offset: raster::MAX_TEXEL_OFFSET,

        max_draw_indexed_index_value: u32::MAX,
        max_draw_indirect_count: u32::MAX,
        max_viewports: shader::MAX_VIEWPORTS as u32,
        max_viewport_dimensions: [side; 2],
        viewport_bounds_range: [-2.0 * side as f32, 2.0 * side as f32 - 1.0],
        viewport_sub_pixel_bits: raster::SUBPIXEL_BITS,
        sub_pixel_precision_bits: raster::SUBPIXEL_BITS,
        min_interpolation_offset: -0.5,
        max_interpolation_offset: 0.5 - 0.5f32.powi(interpolation_bits),
        sub_pixel_interpolation_offset_bits: interpolation_bits.cast_unsigned(),
        point_size_range: [1.0, raster::MAX_POINT_SIZE],
        line_width_range: [1.0, raster::MAX_POINT_SIZE],
        point_size_granularity: subpixel,
        line_width_granularity: subpixel,
        strict_lines: vk::TRUE,

        max_framebuffer_width: side,
        max_framebuffer_height: side,
        max_framebuffer_layers: raster::MAX_LAYERS,
        max_color_attachments: shader::MAX_COLOR_ATTACHMENTS as u32,
        framebuffer_color_sample_counts: samples,
        framebuffer_depth_sample_counts: samples,
        framebuffer_stencil_sample_counts: samples,
        framebuffer_no_attachments_sample_counts: samples,
        sampled_image_color_sample_counts: samples,
        sampled_image_integer_sample_counts: samples,
        sampled_image_depth_sample_counts: samples,
        sampled_image_stencil_sample_counts: samples,
        storage_image_sample_counts: samples,
        max_sample_mask_words: 1,
        standard_sample_locations: vk::TRUE,

        timestamp_compute_and_graphics: vk::TRUE,
        timestamp_period: 1.0,
        discrete_queue_priorities: 2,
    }
}
