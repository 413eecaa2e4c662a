//! Render passes, framebuffers and dynamic rendering.

use std::iter::repeat;
use std::sync::Arc;

use ash::vk;
use lacuna_device::{
    AttachmentInfo, AttachmentOps, AttachmentReference, AttachmentUse, DepthStencilResolve,
    DeviceMask, Error, Framebuffer, ImageView, PassBegin, Recorder, RenderPass, RenderingInfo,
    Scopes, Subpass, SubpassDependency, gather, try_gather,
};

use super::barrier::memory_scopes;
use super::clear::clear_bits;
use crate::abi::{Handle, New, Out, Valid};
use crate::failure::Result;

fn reference(from: &vk::AttachmentReference) -> Option<AttachmentReference> {
    let vk::AttachmentReference { attachment, layout } = *from;
    let used = AttachmentReference { attachment, layout, stencil_layout: layout };
    (attachment != vk::ATTACHMENT_UNUSED).then_some(used)
}

fn reference2(from: &Valid<vk::AttachmentReference2>) -> Option<AttachmentReference> {
    let used =
        reference(&vk::AttachmentReference { attachment: from.attachment, layout: from.layout })?;
    let stencil = from.next::<vk::AttachmentReferenceStencilLayout>();
    Some(
        stencil
            .map_or(used, |it| AttachmentReference { stencil_layout: it.stencil_layout, ..used }),
    )
}

/// From either form of `VkAttachmentDescription`.
macro_rules! attachment {
    ($from:expr) => {{
        let (initial_layout, final_layout) = ($from.initial_layout, $from.final_layout);
        let ops = |load, store| AttachmentOps { load, store, initial_layout, final_layout };
        AttachmentInfo {
            format: $from.format,
            ops: ops($from.load_op, $from.store_op),
            stencil_ops: ops($from.stencil_load_op, $from.stencil_store_op),
        }
    }};
}

/// From the members that both forms of `VkSubpassDescription` have.
macro_rules! subpass {
    ($from:expr, $reference:expr) => {
        Subpass {
            inputs: gather($from.input_attachments().iter().map($reference))?,
            colors: gather($from.color_attachments().iter().map($reference))?,
            resolves: gather($from.resolve_attachments().iter().map($reference))?,
            depth_stencil: $from.depth_stencil_attachment().and_then($reference),
            ..Subpass::default()
        }
    };
}

/// From the members that both forms of `VkSubpassDependency` have.
macro_rules! dependency {
    ($from:expr) => {
        SubpassDependency {
            source: Some($from.src_subpass).filter(|&index| index != vk::SUBPASS_EXTERNAL),
            destination: Some($from.dst_subpass).filter(|&index| index != vk::SUBPASS_EXTERNAL),
            scopes: Scopes::widen(
                [$from.src_stage_mask, $from.dst_stage_mask],
                [$from.src_access_mask, $from.dst_access_mask],
            ),
            flags: $from.dependency_flags,
            view_offset: 0,
        }
    };
}

fn render_pass(
    attachments: impl Iterator<Item = AttachmentInfo>,
    subpasses: impl Iterator<Item = Result<Subpass, Error>>,
    dependencies: impl Iterator<Item = SubpassDependency>,
) -> Result<RenderPass, Error> {
    RenderPass::new(gather(attachments)?, try_gather(subpasses)?, gather(dependencies)?)
}

pub fn create_render_pass(
    _: &Handle<vk::Device>,
    info: &Valid<vk::RenderPassCreateInfo>,
    new: New<vk::RenderPass>,
) -> Result {
    let multiview = info.next::<vk::RenderPassMultiviewCreateInfo>();
    let (masks, offsets) =
        multiview.map(|it| (it.view_masks(), it.view_offsets())).unwrap_or_default();
    let attachments = info.attachments().iter().map(|from| attachment!(from));
    let subpasses = (info.subpasses().iter().zip(masks.iter().chain(repeat(&0))))
        .map(|(from, &view_mask)| Ok(Subpass { view_mask, ..subpass!(from, reference) }));
    let dependencies = (info.dependencies().iter().zip(offsets.iter().chain(repeat(&0))))
        .map(|(from, &view_offset)| SubpassDependency { view_offset, ..dependency!(from) });
    new.put(render_pass(attachments, subpasses, dependencies)?)
}

pub fn create_render_pass2(
    _: &Handle<vk::Device>,
    info: &Valid<vk::RenderPassCreateInfo2>,
    new: New<vk::RenderPass>,
) -> Result {
    let attachments = info.attachments().iter().map(|from| {
        let mut attachment = attachment!(from);
        if let Some(stencil) = from.next::<vk::AttachmentDescriptionStencilLayout>() {
            attachment.stencil_ops.initial_layout = stencil.stencil_initial_layout;
            attachment.stencil_ops.final_layout = stencil.stencil_final_layout;
        }
        attachment
    });
    let resolve = |from: &Valid<vk::SubpassDescriptionDepthStencilResolve>| {
        Some(DepthStencilResolve {
            target: reference2(from.depth_stencil_resolve_attachment()?)?,
            depth_mode: from.depth_resolve_mode,
            stencil_mode: from.stencil_resolve_mode,
        })
    };
    let subpasses = info.subpasses().iter().map(|from| {
        Ok(Subpass {
            view_mask: from.view_mask,
            depth_stencil_resolve: from.next().and_then(resolve),
            ..subpass!(from, reference2)
        })
    });
    let dependencies = info.dependencies().iter().map(|from| {
        let given = SubpassDependency { view_offset: from.view_offset, ..dependency!(from) };
        SubpassDependency { scopes: from.next().map_or(given.scopes, memory_scopes), ..given }
    });
    new.put(render_pass(attachments, subpasses, dependencies)?)
}

fn views(handles: &[Handle<vk::ImageView>]) -> Result<Vec<Arc<ImageView>>, Error> {
    gather(handles.iter().map(|view| Arc::clone(view)))
}

pub fn create_framebuffer(
    _: &Handle<vk::Device>,
    info: &Valid<vk::FramebufferCreateInfo>,
    new: New<vk::Framebuffer>,
) -> Result {
    let imageless = info.flags.contains(vk::FramebufferCreateFlags::IMAGELESS);
    // SAFETY: only an imageless framebuffer ignores its attachments.
    let attachments = if imageless { &[] } else { unsafe { info.attachments() } };
    new.put(Framebuffer { views: views(attachments)?, layers: info.layers })
}

pub fn get_render_area_granularity(
    _: &Handle<vk::Device>,
    _: &Handle<vk::RenderPass>,
    out: &mut Out<vk::Extent2D>,
) {
    out.write(RenderingInfo::GRANULARITY);
}

pub fn get_rendering_area_granularity(
    _: &Handle<vk::Device>,
    _: &Valid<vk::RenderingAreaInfoKHR>,
    out: &mut Out<vk::Extent2D>,
) {
    out.write(RenderingInfo::GRANULARITY);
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
    let count = pass.clear_value_count();
    // SAFETY: the values are in use if any attachment is cleared.
    let values = if count > 0 { unsafe { info.clear_values() } } else { &[] };
    choose_devices(recorder, info.next());
    recorder.attempt(|recorder| {
        let views = match info.next::<vk::RenderPassAttachmentBeginInfo>() {
            Some(given) if given.attachment_count > 0 => views(given.attachments())?,
            _ => gather(framebuffer.views.iter().cloned())?,
        };
        recorder.begin_render_pass(PassBegin {
            pass: Arc::clone(pass),
            framebuffer: Framebuffer { views, layers: framebuffer.layers },
            area: info.render_area,
            clears: gather(values.iter().take(count).map(clear_bits))?,
        });
        Ok(())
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
    let clear = || Some(clear_bits(&info.clear_value));
    Some(AttachmentUse {
        resolve: target.map(|target| (&**target, info.resolve_mode)),
        ..AttachmentUse::new(view, info.load_op, info.store_op, clear)
    })
}

pub fn cmd_begin_rendering(recorder: &mut Recorder, info: &Valid<vk::RenderingInfo>) {
    choose_devices(recorder, info.next());
    recorder.attempt(|recorder| {
        recorder.begin_rendering(&RenderingInfo {
            flags: info.flags,
            area: info.render_area,
            layers: info.layer_count,
            view_mask: info.view_mask,
            colors: gather(info.color_attachments().iter().map(attachment_use))?,
            depth: info.depth_attachment().and_then(attachment_use),
            stencil: info.stencil_attachment().and_then(attachment_use),
        });
        Ok(())
    });
}

pub fn cmd_end_rendering(recorder: &mut Recorder) {
    recorder.end_rendering();
}
pub use cmd_end_rendering as cmd_end_render_pass;
