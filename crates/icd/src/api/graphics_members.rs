//! Reading the description of a graphics pipeline. The device says which members are in use.

use ash::vk;
use lacuna_device::{
    AttachmentFormats, GraphicsMembers, PipelineLayout, RasterizationInfo, RenderPass, Result,
    StageInfo, TessellationInfo, VertexLayout, ViewportInfo, try_gather,
};

use super::pipeline::stage_info;
use crate::abi::Valid;

impl GraphicsMembers for Valid<vk::GraphicsPipelineCreateInfo<'_>> {
    unsafe fn shaders(&self, wanted: vk::ShaderStageFlags) -> Result<Vec<StageInfo<'_>>> {
        // SAFETY: the caller's promise.
        let stages = unsafe { self.stages() };
        try_gather(stages.iter().filter(|info| wanted.intersects(info.stage)).map(stage_info))
    }

    unsafe fn pipeline_layout(&self) -> Option<&PipelineLayout> {
        // SAFETY: the caller's promise.
        unsafe { self.layout() }.optional()
    }

    unsafe fn pass_and_subpass(&self) -> Option<(&RenderPass, u32)> {
        // SAFETY: the caller's promise.
        Some((unsafe { self.render_pass() }.optional()?, self.subpass))
    }

    unsafe fn attachment_formats(&self) -> Option<AttachmentFormats<'_>> {
        self.next::<vk::PipelineRenderingCreateInfo>().map(|info| AttachmentFormats {
            // SAFETY: the caller's promise.
            colors: unsafe { info.color_attachment_formats() },
            depth: info.depth_attachment_format,
            stencil: info.stencil_attachment_format,
        })
    }

    unsafe fn vertex_layout(&self) -> Option<Result<VertexLayout>> {
        // SAFETY: the caller's promise.
        let info = unsafe { self.vertex_input_state() }?;
        let divisors = info.next::<vk::PipelineVertexInputDivisorStateCreateInfoKHR>();
        let divisors = divisors.map(|all| all.vertex_binding_divisors()).unwrap_or_default();
        let bindings = info.vertex_binding_descriptions().iter().map(|&given| {
            (given, divisors.iter().find(|one| one.binding == given.binding).map(|one| one.divisor))
        });
        Some(VertexLayout::new(bindings, info.vertex_attribute_descriptions().iter().copied()))
    }

    unsafe fn input_assembly(&self) -> Option<&vk::PipelineInputAssemblyStateCreateInfo<'_>> {
        // SAFETY: the caller's promise.
        Some(unsafe { self.input_assembly_state() }?)
    }

    unsafe fn tessellation(&self) -> Option<TessellationInfo> {
        // SAFETY: the caller's promise.
        let info = unsafe { self.tessellation_state() }?;
        let origin = info.next::<vk::PipelineTessellationDomainOriginStateCreateInfo>();
        Some(TessellationInfo {
            patch_control_points: info.patch_control_points,
            domain_origin: origin.map(|origin| origin.domain_origin),
        })
    }

    unsafe fn rasterization(&self) -> Option<RasterizationInfo<'_>> {
        // SAFETY: the caller's promise.
        let info = unsafe { self.rasterization_state() }?;
        let stream = info.next::<vk::PipelineRasterizationStateStreamCreateInfoEXT>();
        let clip = info.next::<vk::PipelineRasterizationDepthClipStateCreateInfoEXT>();
        let provoking = info.next::<vk::PipelineRasterizationProvokingVertexStateCreateInfoEXT>();
        Some(RasterizationInfo {
            base: **info,
            lines: info.next::<vk::PipelineRasterizationLineStateCreateInfoKHR>().map(|it| **it),
            stream: stream.map(|stream| stream.rasterization_stream),
            depth_clip: clip.map(|clip| clip.depth_clip_enable != vk::FALSE),
            provoking_vertex: provoking.map(|provoking| provoking.provoking_vertex_mode),
        })
    }

    unsafe fn viewport(&self) -> Option<ViewportInfo> {
        // SAFETY: the caller's promise.
        let info = unsafe { self.viewport_state() }?;
        let clip = info.next::<vk::PipelineViewportDepthClipControlCreateInfoEXT>();
        Some(ViewportInfo {
            negative_one_to_one: clip.map(|it| it.negative_one_to_one != vk::FALSE),
        })
    }

    unsafe fn viewport_list(&self) -> &[vk::Viewport] {
        // SAFETY: the caller's promise.
        unsafe { self.viewport_state().map(|info| info.viewports()) }.unwrap_or_default()
    }

    unsafe fn scissor_list(&self) -> &[vk::Rect2D] {
        // SAFETY: the caller's promise.
        unsafe { self.viewport_state().map(|info| info.scissors()) }.unwrap_or_default()
    }

    unsafe fn multisample(&self) -> Option<&vk::PipelineMultisampleStateCreateInfo<'_>> {
        // SAFETY: the caller's promise.
        Some(unsafe { self.multisample_state() }?)
    }

    unsafe fn sample_mask(&self) -> Option<vk::SampleMask> {
        // SAFETY: the caller's promise.
        unsafe { self.multisample_state()?.sample_mask() }.copied()
    }

    unsafe fn depth_stencil(&self) -> Option<&vk::PipelineDepthStencilStateCreateInfo<'_>> {
        // SAFETY: the caller's promise.
        Some(unsafe { self.depth_stencil_state() }?)
    }

    unsafe fn color_blend(&self) -> Option<&vk::PipelineColorBlendStateCreateInfo<'_>> {
        // SAFETY: the caller's promise.
        Some(unsafe { self.color_blend_state() }?)
    }

    unsafe fn blend_attachments(&self) -> &[vk::PipelineColorBlendAttachmentState] {
        // SAFETY: the caller's promise.
        unsafe { self.color_blend_state() }.map(|info| info.attachments()).unwrap_or_default()
    }

    unsafe fn color_write_enables(&self) -> &[vk::Bool32] {
        // SAFETY: the caller's promise.
        let blend = unsafe { self.color_blend_state() };
        let writes = blend.and_then(Valid::next::<vk::PipelineColorWriteCreateInfoEXT>);
        writes.map(|writes| writes.color_write_enables()).unwrap_or_default()
    }
}
