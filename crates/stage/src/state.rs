//! Fixed-function state that is compiled into routines.

use ash::vk;
use lacuna_image::Format;

/// One vertex attribute.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are those of VkVertexInputAttributeDescription")]
pub struct VertexAttribute {
    pub location: u32,
    pub binding: u32,
    pub format: Format,
    pub offset: u32,
}

impl VertexAttribute {
    /// Its location, and the next one too if it has more than two 64-bit channels.
    pub(crate) fn locations(&self) -> std::ops::Range<u32> {
        self.location
            ..self.location.saturating_add(self.format.element_size().0.div_ceil(16) as u32)
    }
}

/// One vertex buffer binding. Its stride is set apart from it, since that can be dynamic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct VertexBinding {
    /// The binding's number.
    pub binding: u32,
    /// How many instances share an element, or `None` if there is an element for each vertex.
    pub instance_divisor: Option<u32>,
}

/// Where a vertex shader's inputs come from.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are those of VkPipelineVertexInputStateCreateInfo")]
pub struct VertexInput {
    pub bindings: Vec<VertexBinding>,
    pub attributes: Vec<VertexAttribute>,
}

/// How one attachment blends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are those of VkColorBlendEquationEXT")]
pub struct BlendEquation {
    pub src_color: vk::BlendFactor,
    pub dst_color: vk::BlendFactor,
    pub color_op: vk::BlendOp,
    pub src_alpha: vk::BlendFactor,
    pub dst_alpha: vk::BlendFactor,
    pub alpha_op: vk::BlendOp,
}

/// The stencil test of one face.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are those of vkCmdSetStencilOp")]
pub struct StencilOps {
    pub fail: vk::StencilOp,
    pub pass: vk::StencilOp,
    pub depth_fail: vk::StencilOp,
    pub compare: vk::CompareOp,
}
