//! What a thorough checker is told of dependencies and render passes.

use ash::vk;
use lacuna_check::{Direction, Mode, Note, Role, Scope, Source, Spoiler, Stage, Usage};
use lacuna_raster::{Attachment, AttachmentSlot, Rendering};
use lacuna_tasks::Inspector;

use super::{Outcome, Playback, Schedule};
use crate::area::Area;
use crate::dependency::{Dependency, DeviceEvent, Transition};
use crate::thorough::{Carrying, barriers_of, deed, record, record_transfer};

const COLOR: Mode = Mode { stage: Stage::ColorOutput, usage: Usage::Color };

/// Each attachment, with its mode. `tests` is the stage for depth and stencil.
fn attachments(pass: &Rendering, tests: Stage) -> impl Iterator<Item = (&Attachment, Mode)> {
    let depth = [&pass.depth, &pass.stencil]
        .into_iter()
        .flatten()
        .map(move |one| (one, Mode { stage: tests, usage: Usage::DepthStencil }));
    pass.colors.iter().flatten().map(|one| (one, COLOR)).chain(depth)
}

fn discard(checks: &Inspector, how: (Mode, Role), area: &Area) {
    record(checks, how, Direction::Write, area);
    checks.watch.spoil(&deed(checks, how, Direction::Write, area), Spoiler::DontCare, area.runs());
}

impl<'e> Playback<'e> {
    pub(super) fn thorough(&self) -> Option<&'e Inspector> {
        self.reach.inspector.as_ref().filter(|checks| checks.is_thorough())
    }

    /// The checker judges an access by the dependencies so far, so it must have all the work before one.
    fn settle(&mut self, schedule: &mut Schedule<'e>, tell: impl FnOnce(&Inspector)) -> Outcome {
        let Some(checks) = self.thorough() else { return Ok(()) };
        self.graphics.flush(schedule)?;
        schedule.finish()?;
        tell(checks);
        checks.part_command();
        Ok(())
    }

    pub(super) fn follow(
        &mut self,
        schedule: &mut Schedule<'e>,
        source: Source<'_>,
        dependency: &Dependency,
    ) -> Outcome {
        self.settle(schedule, |checks| {
            checks.watch.depend(checks.origin(), source, &barriers_of(dependency))
        })
    }

    pub(super) fn follow_subpasses(
        &mut self,
        schedule: &mut Schedule<'e>,
        subpasses: Transition<Option<u32>>,
        dependency: &Dependency,
    ) -> Outcome {
        self.settle(schedule, |checks| {
            let mut barriers = barriers_of(dependency);
            // No dependency can name the transition of an attachment that no subpass uses.
            if subpasses == Transition::default() {
                let accesses = vk::AccessFlags2::MEMORY_READ | vk::AccessFlags2::MEMORY_WRITE;
                let all = Scope { stages: vk::PipelineStageFlags2::ALL_COMMANDS, accesses };
                barriers
                    .iter_mut()
                    .for_each(|barrier| (barrier.source, barrier.destination) = (all, all));
            }
            checks.watch.depend(checks.origin(), Source::Subpass(subpasses.from), &barriers);
        })
    }

    pub(super) fn mark_event(&self, event: &dyn DeviceEvent, dependency: &Dependency) {
        let stages =
            dependency.barriers.iter().fold(Default::default(), |all, one| one.source.stages | all);
        self.thorough().inspect(|checks| checks.watch.set_event(event.mark(), stages));
    }

    pub(super) fn heed(&self, note: &Note) {
        if let Some(checks) = self.thorough() {
            checks.watch.heed(note);
            checks.part_command();
        }
    }

    pub(super) fn record_loads(&mut self, pass: &Rendering) {
        let Some(checks) = self.thorough() else { return };
        for (attachment, mode) in attachments(pass, Stage::EarlyTests) {
            for area in Area::of_pass(&attachment.target, pass) {
                match attachment.operations.load {
                    vk::AttachmentLoadOp::LOAD => {
                        record(checks, (mode, Role::Load), Direction::Read, &area)
                    }
                    vk::AttachmentLoadOp::CLEAR => {
                        record(checks, (mode, Role::Load), Direction::Write, &area)
                    }
                    vk::AttachmentLoadOp::DONT_CARE => discard(checks, (mode, Role::Load), &area),
                    _ => {}
                }
            }
        }
    }

    pub(super) fn record_stores(
        &mut self,
        schedule: &mut Schedule<'e>,
        pass: &Rendering,
    ) -> Outcome {
        self.settle(schedule, |checks| {
            for (attachment, mode) in attachments(pass, Stage::LateTests) {
                let resolved = attachment
                    .resolve
                    .iter()
                    .flat_map(|resolve| Area::of_pass(&resolve.target, pass));
                for (source, destination) in Area::of_pass(&attachment.target, pass).zip(resolved) {
                    record_transfer(
                        checks,
                        (COLOR, Role::Resolve),
                        [&source, &destination],
                        Carrying::OneToOne,
                    );
                }
                for area in Area::of_pass(&attachment.target, pass) {
                    match attachment.operations.store {
                        vk::AttachmentStoreOp::STORE => {
                            record(checks, (mode, Role::Store), Direction::Write, &area)
                        }
                        vk::AttachmentStoreOp::DONT_CARE => {
                            discard(checks, (mode, Role::Store), &area)
                        }
                        _ => {}
                    }
                }
            }
        })
    }

    pub(super) fn record_clear(
        &mut self,
        schedule: &mut Schedule<'e>,
        slot: AttachmentSlot,
        rect: vk::ClearRect,
    ) -> Outcome {
        let Some(pass) = self.unnoted.clone().filter(|_| self.thorough().is_some()) else {
            return Ok(());
        };
        let tests = Mode { stage: Stage::LateTests, usage: Usage::DepthStencil };
        let (attachment, mode) = match slot {
            AttachmentSlot::Color(index) => {
                (pass.colors.get(index as usize).and_then(Option::as_ref), COLOR)
            }
            AttachmentSlot::Depth => (pass.depth.as_ref(), tests),
            AttachmentSlot::Stencil => (pass.stencil.as_ref(), tests),
        };
        self.settle(schedule, |checks| {
            let Some(mut image) = attachment.map(|one| one.target.clone()) else { return };
            image.layers.start =
                image.layers.start.saturating_add(rect.base_array_layer).min(image.layers.end);
            let cleared = Rendering {
                area: rect.rect,
                layers: rect.layer_count,
                view_mask: pass.view_mask,
                ..Rendering::default()
            };
            Area::of_pass(&image, &cleared)
                .for_each(|area| record(checks, (mode, Role::Attachment), Direction::Write, &area));
        })
    }
}
