//! Dynamic rendering, which every render pass is lowered onto.

use ash::vk;
use lacuna_engine::{
    Attachment, AttachmentSlot, ClearValue, Command, Operations, Rendering, Resolve,
};
use lacuna_image::Aspect;

use crate::{ImageView, Recorder};

/// The bits of a `VkClearValue`: four colour components, or a depth and then a stencil value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ClearBits(pub [u32; 4]);

impl ClearBits {
    pub(crate) fn of(self, aspect: Aspect) -> ClearValue {
        ClearValue(match aspect {
            Aspect::Depth => [self.0[0], 0, 0, 0],
            Aspect::Stencil => [self.0[1], 0, 0, 0],
            Aspect::Color | Aspect::Plane(_) => self.0,
        })
    }
}

/// What a render pass instance does with one view.
#[derive(Clone, Copy)]
pub struct AttachmentUse<'a> {
    /// The view.
    pub view: &'a ImageView,
    /// The value to start with, unless the contents are kept.
    pub clear: Option<ClearBits>,
    /// Whether the contents from before matter.
    pub load: bool,
    /// Whether the contents matter afterwards.
    pub store: bool,
    /// Where and how the samples are resolved.
    pub resolve: Option<(&'a ImageView, vk::ResolveModeFlags)>,
    /// What the checker holds the program to.
    pub operations: Operations,
}

impl<'a> AttachmentUse<'a> {
    /// A use that is not resolved. `clear` is asked for only if it is needed.
    pub fn new(
        view: &'a ImageView,
        load: vk::AttachmentLoadOp,
        store: vk::AttachmentStoreOp,
        clear: impl FnOnce() -> Option<ClearBits>,
    ) -> Self {
        Self {
            view,
            clear: (load == vk::AttachmentLoadOp::CLEAR).then(clear).flatten(),
            load: load == vk::AttachmentLoadOp::LOAD,
            store: store != vk::AttachmentStoreOp::DONT_CARE,
            resolve: None,
            operations: Operations { load, store },
        }
    }
}

/// The arguments of `vkCmdBeginRendering`.
#[derive(Clone, Default)]
#[expect(missing_docs, reason = "the fields are those of VkRenderingInfo")]
pub struct RenderingInfo<'a> {
    pub flags: vk::RenderingFlags,
    pub area: vk::Rect2D,
    pub layers: u32,
    pub view_mask: u32,
    pub colors: Vec<Option<AttachmentUse<'a>>>,
    pub depth: Option<AttachmentUse<'a>>,
    pub stencil: Option<AttachmentUse<'a>>,
}

impl RenderingInfo<'_> {
    /// Any render area is as good as any other.
    pub const GRANULARITY: vk::Extent2D = vk::Extent2D { width: 1, height: 1 };

    /// A suspended pass and its resumption become two passes, which share out the loads and resolves.
    fn attachment(&self, used: Option<AttachmentUse>, aspect: Aspect) -> Option<Attachment> {
        let used = used?;
        let resuming = self.flags.contains(vk::RenderingFlags::RESUMING);
        let suspending = self.flags.contains(vk::RenderingFlags::SUSPENDING);
        let resolve = used.resolve.filter(|(_, mode)| !suspending && !mode.is_empty());
        Some(Attachment {
            target: used.view.attachment(aspect)?,
            clear: used.clear.filter(|_| !resuming).map(|bits| bits.of(aspect)),
            load: used.load,
            store: used.store || suspending,
            resolve: resolve
                .and_then(|(view, mode)| Some(Resolve { target: view.attachment(aspect)?, mode })),
            operations: used.operations.only(!resuming, !suspending),
        })
    }

    pub(crate) fn to_command(&self) -> Command {
        Command::BeginRendering(Box::new(Rendering {
            area: self.area,
            layers: if self.view_mask == 0 { self.layers } else { 1 },
            view_mask: self.view_mask,
            colors: self.colors.iter().map(|&used| self.attachment(used, Aspect::Color)).collect(),
            depth: self.attachment(self.depth, Aspect::Depth),
            stencil: self.attachment(self.stencil, Aspect::Stencil),
        }))
    }
}

impl Recorder {
    /// Begins a render pass instance.
    pub fn begin_rendering(&mut self, info: &RenderingInfo) {
        if !info.flags.contains(vk::RenderingFlags::RESUMING) {
            self.note(|| lacuna_check::Note::BeginPass);
        }
        self.is_suspending = info.flags.contains(vk::RenderingFlags::SUSPENDING);
        self.push(info.to_command());
    }

    /// Clears parts of some aspects of the current attachments. `color` picks the colour attachment.
    pub fn clear_attachment(
        &mut self,
        aspects: vk::ImageAspectFlags,
        color: u32,
        bits: ClearBits,
        rects: &[vk::ClearRect],
    ) {
        for aspect in Aspect::each_in(aspects) {
            let slot = match aspect {
                Aspect::Depth => AttachmentSlot::Depth,
                Aspect::Stencil => AttachmentSlot::Stencil,
                Aspect::Color | Aspect::Plane(_) => AttachmentSlot::Color(color),
            };
            for &rect in rects {
                self.push(Command::ClearAttachment { slot, value: bits.of(aspect), rect });
            }
        }
    }
}
