//! Answers what an instrumented shader says to a thorough checker.

use lacuna_check::{Direction, Mode, SiteId, Stage as CheckedStage};
use lacuna_ir::{Type, Val};
use lacuna_spirv::{BuiltIn, Interpolation, Manner, Overrun, SamplePoint, Slot, Stage};
use lacuna_texel::accessor::track::{
    Facts, Space, Stray, set_invocations, set_place, track, track_stray,
};

use super::{Input, Splicer};
use crate::linker::Linker;
use crate::shader::Shader;

impl Linker {
    /// The first site of `shader`.
    pub(crate) fn first_site(&self, shader: &Shader) -> SiteId {
        self.sites().register(shader.key().0 as u64, &shader.info().sites)
    }
}

impl<'b> Splicer<'b, '_> {
    /// Another subgroup may have run on the thread since this was last said.
    pub(super) fn name_invocations(&self) {
        if !self.linker.probes.tracks {
            return;
        }
        let input = |built_in, element| {
            let (slot, point) = (Slot::BuiltIn(built_in, element), SamplePoint::Fragment);
            self.env
                .io
                .input(Input { slot, interpolation: Interpolation::Flat, point, args: &[] })
                .unwrap_or(self.b.int(0))
        };
        set_invocations(match self.shader.stage() {
            Stage::Compute => input(BuiltIn::LocalInvocationIndex, 0),
            Stage::Vertex => input(BuiltIn::VertexIndex, 0),
            // The fragment routine has said it, for its tests.
            Stage::Fragment => return,
            _ => input(BuiltIn::PrimitiveId, 0),
        });
    }

    pub(super) fn place(&self, Manner { usage, atomic }: Manner, index: Val<'b>) {
        let stage = match self.shader.stage() {
            Stage::Vertex => CheckedStage::Vertex,
            Stage::TessellationControl => CheckedStage::TessellationControl,
            Stage::TessellationEvaluation => CheckedStage::TessellationEvaluation,
            Stage::Geometry => CheckedStage::Geometry,
            Stage::Fragment => CheckedStage::Fragment,
            Stage::Compute => CheckedStage::Compute,
        };
        let site = self
            .linker
            .first_site(self.shader)
            .with_index(index.as_constant().map_or(u32::MAX, |index| index as u32));
        set_place(self.b.constant(Type::I64, site.0), Mode { stage, usage }, atomic);
    }

    pub(super) fn shared_access(
        &self,
        direction: Direction,
        size: u32,
        args: &[Val<'b>],
    ) -> Option<()> {
        let (&[base, offset, inside], zero) = (args.first_chunk()?, self.b.constant(Type::I64, 0));
        let offset = (base - self.env.io.shared()?).to(Type::I32) + offset;
        track(Facts::whole(Space::Workgroup, direction, size), (zero, offset), zero, inside);
        Some(())
    }

    pub(super) fn overrun(&self, unit: Overrun, args: &[Val<'b>]) -> Option<()> {
        let &[happens, position, limit] = args.first_chunk()?;
        let kind = if unit == Overrun::Bytes { Stray::Bytes } else { Stray::Index };
        track_stray(kind, [position, limit], self.b.constant(Type::I64, 0), happens);
        Some(())
    }
}
