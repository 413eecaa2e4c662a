//! Render passes and framebuffers.

mod dependencies;
mod lowering;

use std::sync::Arc;

use ash::vk;
use lacuna_image::Aspect;

use self::dependencies::Boundary;
pub use self::dependencies::SubpassDependency;
pub(crate) use self::lowering::ActivePass;
use crate::{ClearBits, Error, ImageView, Result};

/// What happens to an aspect when a render pass first and last uses it.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkAttachmentDescription")]
pub struct AttachmentOps {
    pub load: vk::AttachmentLoadOp,
    pub store: vk::AttachmentStoreOp,
    pub initial_layout: vk::ImageLayout,
    pub final_layout: vk::ImageLayout,
}

/// One attachment of a render pass.
#[derive(Clone, Copy, Debug)]
pub struct AttachmentInfo {
    /// Its format.
    pub format: vk::Format,
    /// For colour or depth.
    pub ops: AttachmentOps,
    /// For stencil.
    pub stencil_ops: AttachmentOps,
}

impl AttachmentInfo {
    fn ops_of(&self, aspect: Aspect) -> AttachmentOps {
        if aspect == Aspect::Stencil { self.stencil_ops } else { self.ops }
    }
}

/// One use of an attachment by a subpass.
#[derive(Clone, Copy, Debug, Default)]
pub struct AttachmentReference {
    /// Its position in the render pass's list.
    pub attachment: u32,
    /// For colour or depth.
    pub layout: vk::ImageLayout,
    /// For stencil.
    pub stencil_layout: vk::ImageLayout,
}

impl AttachmentReference {
    fn layout_of(&self, aspect: Aspect) -> vk::ImageLayout {
        if aspect == Aspect::Stencil { self.stencil_layout } else { self.layout }
    }
}

/// How a subpass resolves its depth and stencil.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkSubpassDescriptionDepthStencilResolve")]
pub struct DepthStencilResolve {
    pub target: AttachmentReference,
    pub depth_mode: vk::ResolveModeFlags,
    pub stencil_mode: vk::ResolveModeFlags,
}

/// The attachments of a subpass.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the fields are those of VkSubpassDescription2")]
pub struct Subpass {
    pub view_mask: u32,
    pub inputs: Vec<Option<AttachmentReference>>,
    pub colors: Vec<Option<AttachmentReference>>,
    pub resolves: Vec<Option<AttachmentReference>>,
    pub depth_stencil: Option<AttachmentReference>,
    pub depth_stencil_resolve: Option<DepthStencilResolve>,
}

impl Subpass {
    /// The views that it draws. Without multiview all layers count as one view.
    fn views(&self) -> u32 {
        self.view_mask.max(1)
    }

    fn references(&self) -> impl Iterator<Item = AttachmentReference> {
        let others = [self.depth_stencil, self.depth_stencil_resolve.map(|to| to.target)];
        self.inputs
            .iter()
            .chain(&self.colors)
            .chain(&self.resolves)
            .copied()
            .chain(others)
            .flatten()
    }

    fn uses(&self, attachment: u32) -> bool {
        self.references().any(|used| used.attachment == attachment)
    }
}

/// A `VkRenderPass`.
pub struct RenderPass {
    attachments: Vec<AttachmentInfo>,
    pub(crate) subpasses: Vec<Subpass>,
    boundaries: Vec<Boundary>,
}

impl RenderPass {
    /// Fails if an attachment or a subpass is named that is not there.
    pub fn new(
        attachments: Vec<AttachmentInfo>,
        subpasses: Vec<Subpass>,
        dependencies: Vec<SubpassDependency>,
    ) -> Result<Self> {
        for used in subpasses.iter().flat_map(Subpass::references) {
            Error::check_index("attachment", used.attachment, attachments.len())?;
        }
        let boundaries = dependencies::boundaries(&attachments, &subpasses, dependencies)?;
        Ok(Self { attachments, subpasses, boundaries })
    }

    /// How many clear values it needs: as many as reach the last attachment that is cleared.
    pub fn clear_value_count(&self) -> usize {
        let is_cleared = |one: &AttachmentInfo| {
            [one.ops.load, one.stencil_ops.load].contains(&vk::AttachmentLoadOp::CLEAR)
        };
        self.attachments.iter().rposition(is_cleared).map_or(0, |last| last + 1)
    }

    /// The views of an attachment that `subpass` is the first to use.
    fn first_views(&self, subpass: usize, attachment: u32) -> u32 {
        let earlier = self.subpasses[..subpass].iter().filter(|earlier| earlier.uses(attachment));
        earlier.fold(self.subpasses[subpass].views(), |views, earlier| views & !earlier.views())
    }

    /// Whether the render pass itself reads or draws on what `subpass` leaves in an attachment.
    fn is_needed_after(&self, subpass: usize, attachment: u32) -> bool {
        self.subpasses[subpass].inputs.iter().flatten().any(|it| it.attachment == attachment)
            || self.subpasses[subpass + 1..].iter().any(|later| later.uses(attachment))
    }
}

/// A `VkFramebuffer`. An imageless one has no views.
#[expect(missing_docs, reason = "the fields are those of VkFramebufferCreateInfo")]
pub struct Framebuffer {
    pub views: Vec<Arc<ImageView>>,
    pub layers: u32,
}

/// The arguments of `vkCmdBeginRenderPass`.
pub struct PassBegin {
    /// The render pass.
    pub pass: Arc<RenderPass>,
    /// The framebuffer, with the views of an imageless one filled in.
    pub framebuffer: Framebuffer,
    /// The render area.
    pub area: vk::Rect2D,
    /// By attachment. Those that are not cleared may be missing from the end.
    pub clears: Vec<ClearBits>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_view_is_cleared_once_and_kept_until_its_last_use() {
        let first = Some(AttachmentReference::default());
        let draw = |view_mask| Subpass { view_mask, colors: vec![first], ..Subpass::default() };
        let read = Subpass { view_mask: 1, inputs: vec![first], ..draw(1) };
        let subpasses = vec![draw(0b011), draw(0b110), read, Subpass::default()];
        let pass = RenderPass { attachments: Vec::new(), subpasses, boundaries: Vec::new() };
        assert_eq!([0, 1, 2].map(|subpass| pass.first_views(subpass, 0)), [0b011, 0b100, 0]);
        assert_eq!([1, 2, 3].map(|subpass| pass.is_needed_after(subpass, 0)), [true, true, false]);
    }
}
