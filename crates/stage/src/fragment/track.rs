//! Tells a thorough checker of the fragments' accesses to attachments.

use ash::vk;
use lacuna_check::{Direction, Mode, SiteId, Stage, Usage};
use lacuna_ir::{Type, Val};
use lacuna_texel::abi::field;
use lacuna_texel::accessor::begin_command;
use lacuna_texel::accessor::track::{set_invocations, set_place};
use lacuna_texel::element::QuadTarget;

use super::Invocation;
use crate::bindings::Bindings;

pub(super) fn looks_at_attachment(compare: vk::CompareOp) -> bool {
    ![vk::CompareOp::ALWAYS, vk::CompareOp::NEVER].contains(&compare)
}

impl<'b> Invocation<'b, '_> {
    pub(super) fn begin_tracking(&self) {
        if self.tests.is_some() {
            let [x, y] = self.quads.positions.lanes;
            begin_command(field!(self.params.resources => Bindings.command));
            set_invocations(x | y << 16);
        }
    }

    /// `reads` and `writes` say in which lanes, if in any.
    pub(super) fn track(
        &self,
        target: &QuadTarget<'b>,
        sample: Val<'b>,
        reads: Option<Val<'b>>,
        writes: Option<Val<'b>>,
    ) {
        let Some(tests) = self.tests else { return };
        let mode = match target.plane.key.format.is_depth_or_stencil() {
            true => Mode { stage: tests, usage: Usage::DepthStencil },
            false => Mode { stage: Stage::ColorOutput, usage: Usage::Color },
        };
        set_place(self.b.constant(Type::I64, SiteId::default().0), mode, None);
        reads.into_iter().for_each(|lanes| target.track(sample, lanes, Direction::Read));
        writes.into_iter().for_each(|lanes| target.track(sample, lanes, Direction::Write));
    }
}
