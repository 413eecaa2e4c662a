//! Render passes, framebuffers and dynamic rendering.

use std::sync::Arc;

use ash::vk;
use lacuna_device::{
    AttachmentInfo, AttachmentOps, AttachmentUse, DepthStencilResolve, DeviceMask, Framebuffer,
    ImageView, PassBegin, Recorder, RenderPass, RenderingInfo, Subpass, ensure_room_for,
};

use super::clear::clear_bits;
use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

/// Any render area is as good as any other.
const GRANULARITY: vk::Extent2D = vk::Extent2D { width: 1, height: 1 };

fn used(attachment: u32) -> Option<u32> {
    (attachment != vk::ATTACHMENT_UNUSED).then_some(attachment)
}

/// From either form of `VkAttachmentDescription`.
macro_rules! attachment {
    ($from:expr) => {
        AttachmentInfo {
            format: $from.format,
            ops: AttachmentOps { load: $from.load_op, store: $from.store_op },
            stencil_ops: AttachmentOps {
                load: $from.stencil_load_op,
                store: $from.stencil_store_op,
            },
        }
    };
}

/// From the members that both forms of `VkSubpassDescription` have.
macro_rules! subpass {
    ($from:expr) => {
        Subpass {
            inputs: $from.input_attachments().iter().map(|it| used(it.attachment)).collect(),
            colors: $from.color_attachments().iter().map(|it| used(it.attachment)).collect(),
            resolves: $from.resolve_attachments().iter().map(|it| used(it.attachment)).collect(),
            depth_stencil: $from.depth_stencil_attachment().and_then(|it| used(it.attachment)),
            ..Subpass::default()
        }
    };
}

pub fn create_render_pass(
    _: &Handle<vk::Device>,
    info: &Valid<vk::RenderPassCreateInfo>,
    new: New<vk::RenderPass>,
) -> Result {
    let masks = info.next::<vk::RenderPassMultiviewCreateInfo>();
    let masks = masks.map(|multiview| multiview.view_masks()).unwrap_or_default();
    let subpasses = info.subpasses().iter().zip(masks.iter().chain(std::iter::repeat(&0)));
    let subpasses = subpasses.map(|(from, &view_mask)| Subpass { view_mask, ..subpass!(from) });
    new.put(render_pass(info.attachments().iter().map(|from| attachment!(from)), subpasses)?)
}

fn render_pass(
    attachments: impl ExactSizeIterator<Item = AttachmentInfo>,
    subpasses: impl Iterator<Item = Subpass>,
) -> Result<RenderPass> {
    ensure_room_for::<AttachmentInfo>(attachments.len())?;
    // Each subpass has lists of its own, about as large as itself.
    ensure_room_for::<[Subpass; 2]>(subpasses.size_hint().0)?;
    Ok(RenderPass::new(attachments.collect(), subpasses.collect())?)
}

pub fn create_render_pass2(
    _: &Handle<vk::Device>,
    info: &Valid<vk::RenderPassCreateInfo2>,
    new: New<vk::RenderPass>,
) -> Result {
    let resolve = |from: &Valid<vk::SubpassDescriptionDepthStencilResolve>| {
        Some(DepthStencilResolve {
            attachment: used(from.depth_stencil_resolve_attachment()?.attachment)?,
            depth_mode: from.depth_resolve_mode,
            stencil_mode: from.stencil_resolve_mode,
        })
    };
    let subpasses = info.subpasses().iter().map(|from| Subpass {
        view_mask: from.view_mask,
        depth_stencil_resolve: from.next().and_then(resolve),
        ..subpass!(from)
    });
    new.put(render_pass(info.attachments().iter().map(|from| attachment!(from)), subpasses)?)
}

fn views(handles: &[Handle<vk::ImageView>]) -> Vec<Arc<ImageView>> {
    handles.iter().map(|view| Arc::clone(view)).collect()
}

pub fn create_framebuffer(
    _: &Handle<vk::Device>,
    info: &Valid<vk::FramebufferCreateInfo>,
    new: New<vk::Framebuffer>,
) -> Result {
    let imageless = info.flags.contains(vk::FramebufferCreateFlags::IMAGELESS);
    // SAFETY: only an imageless framebuffer ignores its attachments.
    let attachments = if imageless { &[] } else { unsafe { info.attachments() } };
    new.put(Framebuffer { views: views(attachments), layers: info.layers })
}

pub fn get_render_area_granularity(
    _: &Handle<vk::Device>,
    _: &Handle<vk::RenderPass>,
    out: &mut Out<vk::Extent2D>,
) {
    out.write(GRANULARITY);
}

pub fn get_rendering_area_granularity(
    _: &Handle<vk::Device>,
    _: &Valid<vk::RenderingAreaInfoKHR>,
    out: &mut Out<vk::Extent2D>,
) {
    out.write(GRANULARITY);
}

fn choose_devices(
    recorder: &mut Recorder,
    info: Option<&Valid<vk::DeviceGroupRenderPassBeginInfo>>,
) {
    let given = info.map(|info| (DeviceMask(info.device_mask), info.device_render_areas()));
    recorder.choose_pass_devices(given);
}

/// Both forms of the command: inline and secondary contents are recorded alike.
pub fn cmd_begin_render_pass<Contents>(
    recorder: &mut Recorder,
    info: &Valid<vk::RenderPassBeginInfo>,
    _: Contents,
) {
    let (pass, framebuffer) = (info.render_pass(), info.framebuffer());
    let views = match info.next::<vk::RenderPassAttachmentBeginInfo>() {
        Some(given) if given.attachment_count > 0 => views(given.attachments()),
        _ => framebuffer.views.clone(),
    };
    let clears = (pass.attachments.iter()).any(|attachment| {
        [attachment.ops.load, attachment.stencil_ops.load].contains(&vk::AttachmentLoadOp::CLEAR)
    });
    // SAFETY: the values are in use if any attachment is cleared.
    let values = if clears { unsafe { info.clear_values() } } else { &[] };
    choose_devices(recorder, info.next());
    recorder.begin_render_pass(PassBegin {
        pass: Arc::clone(pass),
        framebuffer: Framebuffer { views, layers: framebuffer.layers },
        area: info.render_area,
        clears: values.iter().take(pass.attachments.len()).map(clear_bits).collect(),
    });
}

pub fn cmd_begin_render_pass2(
    recorder: &mut Recorder,
    info: &Valid<vk::RenderPassBeginInfo>,
    subpass: &Valid<vk::SubpassBeginInfo>,
) {
    cmd_begin_render_pass(recorder, info, subpass.contents);
}

pub fn cmd_next_subpass(recorder: &mut Recorder, _: vk::SubpassContents) {
    recorder.next_subpass();
}

pub fn cmd_next_subpass2(
    recorder: &mut Recorder,
    _: &Valid<vk::SubpassBeginInfo>,
    _: &Valid<vk::SubpassEndInfo>,
) {
    recorder.next_subpass();
}

pub fn cmd_end_render_pass2(recorder: &mut Recorder, _: &Valid<vk::SubpassEndInfo>) {
    recorder.end_rendering();
}

fn attachment_use<'a>(info: &'a Valid<vk::RenderingAttachmentInfo>) -> Option<AttachmentUse<'a>> {
    let view = info.image_view().optional()?;
    let resolves = !info.resolve_mode.is_empty();
    let target = resolves.then(|| info.resolve_image_view().optional()).flatten();
    Some(AttachmentUse {
        view,
        clear: (info.load_op == vk::AttachmentLoadOp::CLEAR).then(|| clear_bits(&info.clear_value)),
        load: info.load_op == vk::AttachmentLoadOp::LOAD,
        store: info.store_op != vk::AttachmentStoreOp::DONT_CARE,
        resolve: target.map(|target| (&**target, info.resolve_mode)),
    })
}

pub fn cmd_begin_rendering(recorder: &mut Recorder, info: &Valid<vk::RenderingInfo>) {
    choose_devices(recorder, info.next());
    recorder.begin_rendering(&RenderingInfo {
        flags: info.flags,
        area: info.render_area,
        layers: info.layer_count,
        view_mask: info.view_mask,
        colors: info.color_attachments().iter().map(attachment_use).collect(),
        depth: info.depth_attachment().and_then(attachment_use),
        stencil: info.stencil_attachment().and_then(attachment_use),
    });
}

pub fn cmd_end_rendering(recorder: &mut Recorder) {
    recorder.end_rendering();
}
pub use cmd_end_rendering as cmd_end_render_pass;
