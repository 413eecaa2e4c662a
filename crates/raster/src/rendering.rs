//! The description of a render pass instance.

use ash::vk;
use lacuna_texel::Subresource;

/// The bits of four floats or four integers, as the format reads them. A depth is the bits of one
/// float, and a stencil value one integer, both in the first place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ClearValue(pub [u32; 4]);

/// One attachment of a render pass instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum AttachmentSlot {
    Color(u32),
    Depth,
    Stencil,
}

/// Where a multisampled attachment is resolved to when the pass ends.
#[derive(Clone, Debug)]
pub struct Resolve {
    /// The single-sampled image.
    pub target: Subresource,
    /// Sample zero, average, minimum or maximum.
    pub mode: vk::ResolveModeFlags,
}

/// One plane that a pass draws to.
#[derive(Clone, Debug)]
pub struct Attachment {
    /// The image.
    pub target: Subresource,
    /// The value that the render area starts with. Without one, it keeps its contents.
    pub clear: Option<ClearValue>,
    /// Whether the contents from before the pass matter.
    pub load: bool,
    /// Whether the contents matter after the pass.
    pub store: bool,
    /// What happens to the samples when the pass ends.
    pub resolve: Option<Resolve>,
    /// What the checker holds the program to.
    pub operations: Operations,
}

/// The load and store operations that the program has asked for. Where this instance is only a part of
/// the program's, those that belong to another part are `NONE`.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct Operations {
    pub load: vk::AttachmentLoadOp,
    pub store: vk::AttachmentStoreOp,
}

impl Operations {
    /// Those of a part, which may be the first and may be the last.
    pub fn only(self, is_first: bool, is_last: bool) -> Self {
        Self {
            load: if is_first { self.load } else { vk::AttachmentLoadOp::NONE_KHR },
            store: if is_last { self.store } else { vk::AttachmentStoreOp::NONE },
        }
    }
}

/// A render pass instance. Input attachments are not listed: shaders read them through descriptors.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the fields are those of VkRenderingInfo")]
pub struct Rendering {
    pub area: vk::Rect2D,
    pub layers: u32,
    pub view_mask: u32,
    pub colors: Vec<Option<Attachment>>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
}

impl Rendering {
    /// The attachments that there are.
    pub fn attachments(&self) -> impl Iterator<Item = &Attachment> {
        self.colors.iter().chain([&self.depth, &self.stencil]).flatten()
    }
}
