//! What render passes and draws need beside the rasteriser: parameters in memory, the checker, and the
//! log of writes that are not coherent.

use lacuna_check::{Direction, Mode, Path, Stage, Usage};
use lacuna_memory::Bytes;
use lacuna_raster::{Draw, FeedbackCounter, Rendering};

use super::{Outcome, Playback, Schedule};
use crate::area::Area;
use crate::check::{judge_attachments, judge_indices};
use crate::command::DrawIndirect;

const FEEDBACK: Mode = Mode { stage: Stage::Feedback, usage: Usage::Feedback };

impl<'e> Playback<'e> {
    /// # Safety
    ///
    /// As for [`Self::commands`].
    pub(super) unsafe fn begin_rendering(
        &mut self,
        schedule: &mut Schedule<'e>,
        rendering: &Rendering,
    ) -> Outcome {
        let mut own = self.own_area.map(|area| Rendering { area, ..rendering.clone() });
        if self.thorough().is_some() {
            // An attachment that is not stored may be drawn outside its memory, where the checker cannot follow.
            let Rendering { colors, depth, stencil, .. } =
                own.get_or_insert_with(|| rendering.clone());
            colors
                .iter_mut()
                .chain([depth, stencil])
                .flatten()
                .for_each(|attachment| attachment.store = true);
        }
        let rendering = own.as_ref().unwrap_or(rendering);
        self.end_rendering(schedule)?;
        self.judge(|checks| judge_attachments(checks, rendering))?;
        self.record_loads(rendering);
        self.unnoted = (self.reach.access.logs_writes() || self.thorough().is_some())
            .then(|| rendering.clone());
        // SAFETY: the caller's promise.
        unsafe { self.graphics.begin_rendering(schedule, rendering) }
    }

    pub(super) fn end_rendering(&mut self, schedule: &mut Schedule<'e>) -> Outcome {
        self.graphics.end_rendering(schedule)?;
        if let Some(pass) = self.unnoted.take() {
            self.record_stores(schedule, &pass)?;
            let resolved = pass.attachments().flat_map(|one| &one.resolve).map(|one| &one.target);
            (pass.attachments().map(|one| &one.target).chain(resolved))
                .flat_map(|image| Area::of_pass(image, &pass))
                .for_each(|area| area.note_write(&self.reach.access));
        }
        self.publish_queries(schedule)
    }

    /// # Safety
    ///
    /// As for [`Self::commands`].
    #[inline]
    pub(super) unsafe fn draw(
        &mut self,
        schedule: &mut Schedule<'e>,
        draw: &Draw,
        index: u32,
    ) -> Outcome {
        if let Some(checks) = &self.reach.inspector {
            judge_indices(checks, self.graphics.index_buffer(), draw)?;
            self.graphics.set_command(checks.command());
        }
        // SAFETY: the caller's promise.
        unsafe { self.graphics.draw(schedule, draw, index) }
    }

    /// # Safety
    ///
    /// As for [`Self::commands`].
    pub(super) unsafe fn draw_indirect(
        &mut self,
        schedule: &mut Schedule<'e>,
        draws: &DrawIndirect,
    ) -> Outcome {
        let count = match draws.count {
            // SAFETY: the caller's promise.
            Some(count) => unsafe { self.parameters(schedule, count, Usage::Indirect) }?,
            None => u32::MAX,
        };
        for index in 0..count.min(draws.max_count) {
            let record = draws.records + Bytes(draws.stride.into()) * index;
            let draw = if draws.indexed {
                // SAFETY: the caller's promise.
                let words: [u32; 5] =
                    unsafe { self.parameters(schedule, record, Usage::Indirect) }?;
                let [count, instances, first, offset, first_instance] = words;
                let vertex_offset = Some(offset.cast_signed());
                Draw { first, count, vertex_offset, first_instance, instances }
            } else {
                // SAFETY: the caller's promise.
                let words: [u32; 4] =
                    unsafe { self.parameters(schedule, record, Usage::Indirect) }?;
                let [count, instances, first, first_instance] = words;
                Draw { first, count, vertex_offset: None, first_instance, instances }
            };
            // SAFETY: the caller's promise.
            unsafe { self.draw(schedule, &draw, index) }?;
        }
        Ok(())
    }

    /// # Safety
    ///
    /// As for [`Self::commands`].
    pub(super) unsafe fn begin_feedback(
        &mut self,
        schedule: &mut Schedule<'e>,
        counters: &[FeedbackCounter],
    ) -> Outcome {
        for counter in counters {
            self.judge(|checks| {
                checks.buffer((Path::Parameters, FEEDBACK), Direction::Read, counter.range())
            })?;
        }
        // SAFETY: the caller's promise.
        unsafe { self.graphics.begin_feedback(schedule, counters) }
    }

    /// # Safety
    ///
    /// As for [`Self::commands`].
    pub(super) unsafe fn end_feedback(
        &mut self,
        schedule: &mut Schedule<'e>,
        counters: &[FeedbackCounter],
    ) -> Outcome {
        for counter in counters {
            self.judge(|checks| {
                checks.buffer((Path::Feedback, FEEDBACK), Direction::Write, counter.range())
            })?;
            self.reach.access.note_write(counter.range());
        }
        // SAFETY: the caller's promise.
        unsafe { self.graphics.end_feedback(schedule, counters) }
    }
}
