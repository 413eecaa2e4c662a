//! Render passes and framebuffers. Each subpass becomes one dynamic render pass instance, which
//! clears what it uses first and stores what is used later.

use std::sync::Arc;

use ash::vk;
use lacuna_image::{Aspect, Format, NumericClass};
use lacuna_raster::Command;

use crate::{AttachmentUse, ClearBits, Error, ImageView, Recorder, RenderingInfo, Result};

/// What happens to an aspect when a render pass first and last uses it.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkAttachmentDescription")]
pub struct AttachmentOps {
    pub load: vk::AttachmentLoadOp,
    pub store: vk::AttachmentStoreOp,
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

/// How a subpass resolves its depth and stencil.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkSubpassDescriptionDepthStencilResolve")]
pub struct DepthStencilResolve {
    pub attachment: u32,
    pub depth_mode: vk::ResolveModeFlags,
    pub stencil_mode: vk::ResolveModeFlags,
}

/// The attachments of a subpass, as positions in the render pass's list.
#[derive(Clone, Debug, Default)]
#[expect(missing_docs, reason = "the fields are those of VkSubpassDescription2")]
pub struct Subpass {
    pub view_mask: u32,
    pub inputs: Vec<Option<u32>>,
    pub colors: Vec<Option<u32>>,
    pub resolves: Vec<Option<u32>>,
    pub depth_stencil: Option<u32>,
    pub depth_stencil_resolve: Option<DepthStencilResolve>,
}

impl Subpass {
    /// The views that it draws. Without multiview all layers count as one view.
    fn views(&self) -> u32 {
        self.view_mask.max(1)
    }

    fn attachments(&self) -> impl Iterator<Item = u32> {
        let others = [self.depth_stencil, self.depth_stencil_resolve.map(|to| to.attachment)];
        self.inputs
            .iter()
            .chain(&self.colors)
            .chain(&self.resolves)
            .copied()
            .chain(others)
            .flatten()
    }

    fn uses(&self, attachment: u32) -> bool {
        self.attachments().any(|used| used == attachment)
    }
}

/// A `VkRenderPass`. Its dependencies do not matter, since each subpass finishes before the next.
#[expect(missing_docs, reason = "the fields are those of VkRenderPassCreateInfo2")]
pub struct RenderPass {
    pub attachments: Vec<AttachmentInfo>,
    pub subpasses: Vec<Subpass>,
}

impl RenderPass {
    /// Fails if a subpass names an attachment that is not there.
    pub fn new(attachments: Vec<AttachmentInfo>, subpasses: Vec<Subpass>) -> Result<Self> {
        for index in subpasses.iter().flat_map(Subpass::attachments) {
            Error::check_index("attachment", index, attachments.len())?;
        }
        Ok(Self { attachments, subpasses })
    }

    /// The views of an attachment that `subpass` is the first to use.
    fn first_views(&self, subpass: usize, attachment: u32) -> u32 {
        let earlier = self.subpasses[..subpass].iter().filter(|earlier| earlier.uses(attachment));
        earlier.fold(self.subpasses[subpass].views(), |views, earlier| views & !earlier.views())
    }

    /// Whether the render pass itself reads or draws on what `subpass` leaves in an attachment.
    fn is_needed_after(&self, subpass: usize, attachment: u32) -> bool {
        self.subpasses[subpass].inputs.contains(&Some(attachment))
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

pub(crate) struct ActivePass {
    begin: PassBegin,
    subpass: usize,
}

impl ActivePass {
    /// The commands that begin the current subpass.
    fn lower(&self) -> Result<Vec<Command>> {
        let PassBegin { pass, framebuffer, area, .. } = &self.begin;
        let subpass = pass.subpasses.get(self.subpass);
        let subpass = subpass.ok_or(Error::Invalid("the render pass has no next subpass"))?;
        if framebuffer.views.len() < pass.attachments.len() {
            return Err(Error::Invalid("the framebuffer lacks attachments of the render pass"));
        }
        let empty = RenderingInfo { area: *area, layers: framebuffer.layers, ..Default::default() };
        let mut commands = Vec::new();

        let mut attach = |index: u32, aspect, resolve: Option<(u32, vk::ResolveModeFlags)>| {
            let mut used = self.attachment_use(index, aspect);
            let first_views = pass.first_views(self.subpass, index);
            if first_views != subpass.views() {
                // An earlier subpass has drawn some of the views, so the others are cleared apart.
                if first_views != 0 && used.clear.is_some() {
                    let mut clear = RenderingInfo { view_mask: first_views, ..empty.clone() };
                    let used = Some(AttachmentUse { store: true, ..used });
                    match aspect {
                        Aspect::Depth => clear.depth = used,
                        Aspect::Stencil => clear.stencil = used,
                        Aspect::Color | Aspect::Plane(_) => clear.colors.push(used),
                    }
                    commands.extend([clear.to_command(), Command::EndRendering]);
                }
                used.clear = None;
            }
            used.resolve = resolve.map(|(to, mode)| (&*framebuffer.views[to as usize], mode));
            used
        };

        let mut info = RenderingInfo { view_mask: subpass.view_mask, ..empty.clone() };
        for (position, color) in subpass.colors.iter().enumerate() {
            let target = subpass.resolves.get(position).copied().flatten();
            let resolve =
                target.map(|to| (to, color_resolve(pass.attachments[to as usize].format)));
            info.colors.push(color.map(|index| attach(index, Aspect::Color, resolve)));
        }
        if let Some(index) = subpass.depth_stencil {
            let resolve = subpass.depth_stencil_resolve;
            let depth = resolve.map(|to| (to.attachment, to.depth_mode));
            let stencil = resolve.map(|to| (to.attachment, to.stencil_mode));
            info.depth = Some(attach(index, Aspect::Depth, depth));
            info.stencil = Some(attach(index, Aspect::Stencil, stencil));
        }
        commands.extend(self.clear_unresolved_aspects(subpass, &empty));
        commands.push(info.to_command());
        Ok(commands)
    }

    /// A resolve overwrites its target, except for an aspect that it leaves out, which must still be
    /// cleared if this is its first use.
    fn clear_unresolved_aspects(&self, subpass: &Subpass, empty: &RenderingInfo) -> Vec<Command> {
        let Some(resolve) = subpass.depth_stencil_resolve else { return Vec::new() };
        let first_views = self.begin.pass.first_views(self.subpass, resolve.attachment);
        let source =
            subpass.depth_stencil.map(|index| &self.begin.framebuffer.views[index as usize]);
        let unresolved = |aspect, mode: vk::ResolveModeFlags| {
            let resolved =
                !mode.is_empty() && source.is_some_and(|s| s.attachment(aspect).is_some());
            let used =
                AttachmentUse { store: true, ..self.attachment_use(resolve.attachment, aspect) };
            (first_views != 0 && !resolved && used.clear.is_some()).then_some(used)
        };
        let clear = RenderingInfo {
            view_mask: first_views & subpass.view_mask,
            depth: unresolved(Aspect::Depth, resolve.depth_mode),
            stencil: unresolved(Aspect::Stencil, resolve.stencil_mode),
            ..empty.clone()
        };
        if clear.depth.is_none() && clear.stencil.is_none() {
            return Vec::new();
        }
        vec![clear.to_command(), Command::EndRendering]
    }

    /// How the current subpass would use an aspect if it were the first to do so.
    fn attachment_use(&self, index: u32, aspect: Aspect) -> AttachmentUse<'_> {
        let PassBegin { pass, framebuffer, clears, .. } = &self.begin;
        let info = pass.attachments[index as usize];
        let ops = if aspect == Aspect::Stencil { info.stencil_ops } else { info.ops };
        let clear = clears.get(index as usize).filter(|_| ops.load == vk::AttachmentLoadOp::CLEAR);
        AttachmentUse {
            view: &framebuffer.views[index as usize],
            clear: clear.copied(),
            load: ops.load == vk::AttachmentLoadOp::LOAD,
            store: ops.store != vk::AttachmentStoreOp::DONT_CARE
                || pass.is_needed_after(self.subpass, index),
            resolve: None,
        }
    }
}

fn color_resolve(format: vk::Format) -> vk::ResolveModeFlags {
    match Format::from_vk(format).map(Format::class) {
        Some(NumericClass::Sint | NumericClass::Uint) => vk::ResolveModeFlags::SAMPLE_ZERO,
        _ => vk::ResolveModeFlags::AVERAGE,
    }
}

impl Recorder {
    /// Begins the first subpass.
    pub fn begin_render_pass(&mut self, begin: PassBegin) {
        self.enter(ActivePass { begin, subpass: 0 });
    }

    /// Ends a subpass and begins the next.
    pub fn next_subpass(&mut self) {
        let Some(active) = self.pass.take() else {
            return self.fail(Error::Invalid("no render pass has begun"));
        };
        self.push(Command::EndRendering);
        self.enter(ActivePass { subpass: active.subpass + 1, ..active });
    }

    /// Ends the last subpass, or a dynamic render pass instance.
    pub fn end_rendering(&mut self) {
        self.pass = None;
        self.push(Command::EndRendering);
    }

    fn enter(&mut self, active: ActivePass) {
        match active.lower() {
            Ok(commands) => commands.into_iter().for_each(|command| self.push(command)),
            Err(error) => self.fail(error),
        }
        self.pass = Some(active);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_view_is_cleared_once_and_kept_until_its_last_use() {
        let draw = |view_mask| Subpass { view_mask, colors: vec![Some(0)], ..Subpass::default() };
        let read = Subpass { view_mask: 1, inputs: vec![Some(0)], ..draw(1) };
        let subpasses = vec![draw(0b011), draw(0b110), read, Subpass::default()];
        let pass = RenderPass { attachments: Vec::new(), subpasses };
        assert_eq!([0, 1, 2].map(|subpass| pass.first_views(subpass, 0)), [0b011, 0b100, 0]);
        assert_eq!([1, 2, 3].map(|subpass| pass.is_needed_after(subpass, 0)), [true, true, false]);
    }
}
