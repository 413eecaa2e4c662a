//! Recording a render pass. Each subpass becomes one dynamic render pass instance, which clears what it
//! uses first and stores what is used later.

use ash::vk;
use lacuna_check::Note;
use lacuna_engine::Command;
use lacuna_image::{Aspect, Format, NumericClass};

use super::{AttachmentReference, PassBegin, Subpass};
use crate::{AttachmentUse, Error, Recorder, RenderingInfo, Result};

pub(crate) struct ActivePass {
    begin: PassBegin,
    subpass: usize,
}

impl ActivePass {
    /// What comes before the subpass with this index, or after the last.
    fn boundary(&self, index: usize) -> impl Iterator<Item = Command> {
        let PassBegin { pass, framebuffer, .. } = &self.begin;
        let views = pass.subpasses.iter().fold(0, |views, subpass| views | subpass.view_mask);
        pass.boundaries[index].commands(framebuffer, views)
    }

    /// The commands that begin the current subpass.
    fn lower(&self) -> Result<Vec<Command>> {
        let PassBegin { pass, framebuffer, area, .. } = &self.begin;
        let subpass = pass.subpasses.get(self.subpass);
        let subpass = subpass.ok_or(Error::Invalid("the render pass has no next subpass"))?;
        if framebuffer.views.len() < pass.attachments.len() {
            return Err(Error::Invalid("the framebuffer lacks attachments of the render pass"));
        }
        let empty = RenderingInfo { area: *area, layers: framebuffer.layers, ..Default::default() };
        let mut commands = Vec::from_iter(self.boundary(self.subpass));

        let mut attach = |reference: AttachmentReference,
                          aspect,
                          resolve: Option<(u32, vk::ResolveModeFlags)>| {
            let index = reference.attachment;
            let mut used = self.attachment_use(index, aspect);
            let first_views = pass.first_views(self.subpass, index);
            if first_views != subpass.views() {
                // An earlier subpass has drawn some of the views, so the others are cleared apart.
                if first_views != 0 && used.clear.is_some() {
                    let mut clear = RenderingInfo { view_mask: first_views, ..empty.clone() };
                    let used = Some(AttachmentUse {
                        store: true,
                        operations: used.operations.only(true, false),
                        ..used
                    });
                    match aspect {
                        Aspect::Depth => clear.depth = used,
                        Aspect::Stencil => clear.stencil = used,
                        Aspect::Color | Aspect::Plane(_) => clear.colors.push(used),
                    }
                    commands.extend([clear.to_command(), Command::EndRendering]);
                }
                (used.clear, used.operations) = (None, used.operations.only(false, true));
            }
            used.resolve = resolve.map(|(to, mode)| (&*framebuffer.views[to as usize], mode));
            used
        };

        let mut info = RenderingInfo { view_mask: subpass.view_mask, ..empty.clone() };
        for (position, color) in subpass.colors.iter().enumerate() {
            let target =
                subpass.resolves.get(position).and_then(|to| Some(to.as_ref()?.attachment));
            let resolve =
                target.map(|to| (to, color_resolve(pass.attachments[to as usize].format)));
            info.colors.push(color.map(|used| attach(used, Aspect::Color, resolve)));
        }
        if let Some(used) = subpass.depth_stencil {
            let resolve = subpass.depth_stencil_resolve;
            let depth = resolve.map(|to| (to.target.attachment, to.depth_mode));
            let stencil = resolve.map(|to| (to.target.attachment, to.stencil_mode));
            info.depth = Some(attach(used, Aspect::Depth, depth));
            info.stencil = Some(attach(used, Aspect::Stencil, stencil));
        }
        commands.extend(self.clear_unresolved_aspects(subpass, &empty));
        commands.push(info.to_command());
        Ok(commands)
    }

    /// A resolve overwrites its target, except for an aspect that it leaves out, which must still be
    /// cleared if this is its first use.
    fn clear_unresolved_aspects(&self, subpass: &Subpass, empty: &RenderingInfo) -> Vec<Command> {
        let Some(resolve) = subpass.depth_stencil_resolve else { return Vec::new() };
        let first_views = self.begin.pass.first_views(self.subpass, resolve.target.attachment);
        let source = subpass
            .depth_stencil
            .map(|used| &self.begin.framebuffer.views[used.attachment as usize]);
        let unresolved = |aspect, mode: vk::ResolveModeFlags| {
            let resolved =
                !mode.is_empty() && source.is_some_and(|s| s.attachment(aspect).is_some());
            let used = self.attachment_use(resolve.target.attachment, aspect);
            let used = AttachmentUse {
                store: true,
                operations: used.operations.only(true, false),
                ..used
            };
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
        let (view, ops) =
            (&framebuffer.views[index as usize], pass.attachments[index as usize].ops_of(aspect));
        let used =
            AttachmentUse::new(view, ops.load, ops.store, || clears.get(index as usize).copied());
        let is_last = !pass.subpasses[self.subpass + 1..].iter().any(|later| later.uses(index));
        let operations = used.operations.only(true, is_last);
        AttachmentUse {
            store: used.store || pass.is_needed_after(self.subpass, index),
            operations,
            ..used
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
        self.note(|| Note::BeginPass);
        self.enter(ActivePass { begin, subpass: 0 });
    }

    /// Ends a subpass and begins the next.
    pub fn next_subpass(&mut self) {
        let Some(active) = self.pass.take() else {
            return self.fail(Error::Invalid("no render pass has begun"));
        };
        self.push(Command::EndRendering);
        self.note(|| Note::NextSubpass);
        self.enter(ActivePass { subpass: active.subpass + 1, ..active });
    }

    /// Ends the last subpass, or a dynamic render pass instance.
    pub fn end_rendering(&mut self) {
        self.push(Command::EndRendering);
        if let Some(active) = self.pass.take() {
            active
                .boundary(active.begin.pass.subpasses.len())
                .for_each(|command| self.push(command));
        }
        if !std::mem::take(&mut self.is_suspending) {
            self.note(|| Note::EndPass);
        }
    }

    fn enter(&mut self, active: ActivePass) {
        match active.lower() {
            Ok(commands) => {
                commands.into_iter().for_each(|command| self.push(command));
                self.pass = Some(active);
            }
            Err(error) => self.fail(error),
        }
    }
}
