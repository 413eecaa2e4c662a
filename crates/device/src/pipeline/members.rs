//! The members of a graphics pipeline's description that Vulkan sometimes ignores.

use ash::vk;

use crate::{PipelineLayout, RenderPass, Result, StageInfo, VertexLayout};

/// What `VkPipelineRenderingCreateInfo` says of the attachments.
#[expect(missing_docs, reason = "the names say it")]
pub struct AttachmentFormats<'a> {
    pub colors: &'a [vk::Format],
    pub depth: vk::Format,
    pub stencil: vk::Format,
}

/// `VkPipelineTessellationStateCreateInfo` and its chain.
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct TessellationInfo {
    pub patch_control_points: u32,
    pub domain_origin: Option<vk::TessellationDomainOrigin>,
}

/// `VkPipelineRasterizationStateCreateInfo` and its chain.
#[derive(Default)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct RasterizationInfo<'a> {
    pub base: vk::PipelineRasterizationStateCreateInfo<'a>,
    pub lines: Option<vk::PipelineRasterizationLineStateCreateInfoKHR<'a>>,
    pub stream: Option<u32>,
    pub depth_clip: Option<bool>,
    pub provoking_vertex: Option<vk::ProvokingVertexModeEXT>,
}

/// The chain of `VkPipelineViewportStateCreateInfo`.
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct ViewportInfo {
    pub negative_one_to_one: Option<bool>,
}

/// Reads `VkGraphicsPipelineCreateInfo` member by member. One that is null gives `None` or nothing.
///
/// Which members are in use depends on the others, and the rest may be garbage. The rules are
/// [`Pipeline::graphics`](crate::Pipeline::graphics)'s, so each method has the same contract: Vulkan must
/// not ignore the member in this description.
#[expect(unsafe_code, reason = "a member that is ignored may point anywhere")]
#[expect(missing_docs, clippy::missing_safety_doc, reason = "the trait documents them all")]
pub trait GraphicsMembers {
    /// Only the shaders of the `wanted` stages are looked into.
    unsafe fn shaders(&self, wanted: vk::ShaderStageFlags) -> Result<Vec<StageInfo<'_>>>;
    unsafe fn pipeline_layout(&self) -> Option<&PipelineLayout>;
    unsafe fn pass_and_subpass(&self) -> Option<(&RenderPass, u32)>;
    unsafe fn attachment_formats(&self) -> Option<AttachmentFormats<'_>>;
    unsafe fn vertex_layout(&self) -> Option<Result<VertexLayout>>;
    unsafe fn input_assembly(&self) -> Option<&vk::PipelineInputAssemblyStateCreateInfo<'_>>;
    unsafe fn tessellation(&self) -> Option<TessellationInfo>;
    unsafe fn rasterization(&self) -> Option<RasterizationInfo<'_>>;
    unsafe fn viewport(&self) -> Option<ViewportInfo>;
    unsafe fn viewport_list(&self) -> &[vk::Viewport];
    unsafe fn scissor_list(&self) -> &[vk::Rect2D];
    unsafe fn multisample(&self) -> Option<&vk::PipelineMultisampleStateCreateInfo<'_>>;
    unsafe fn sample_mask(&self) -> Option<vk::SampleMask>;
    unsafe fn depth_stencil(&self) -> Option<&vk::PipelineDepthStencilStateCreateInfo<'_>>;
    unsafe fn color_blend(&self) -> Option<&vk::PipelineColorBlendStateCreateInfo<'_>>;
    unsafe fn blend_attachments(&self) -> &[vk::PipelineColorBlendAttachmentState];
    unsafe fn color_write_enables(&self) -> &[vk::Bool32];
}
