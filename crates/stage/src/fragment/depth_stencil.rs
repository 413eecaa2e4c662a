//! The depth bounds, stencil and depth tests of one sample.

use ash::vk;
use lacuna_image::Numeric;
use lacuna_ir::{Type, Val};
use lacuna_texel::abi::{Ptr, field};
use lacuna_texel::element::{QuadTarget, decode, encode_channel};
use lacuna_texel::sampling::compare;

use super::{DepthKey, FragmentState, StencilKey};
use crate::state::StencilOps;

/// One sample of each lane's pixel.
pub(super) struct Sample<'b> {
    pub index: Val<'b>,
    pub is_covered: Val<'b>,
    pub depth: Val<'b>,
    pub is_front_facing: Val<'b>,
    /// The stencil reference, if the shader gives it.
    pub reference: Option<Val<'b>>,
}

/// The outcome of the tests on the depth attachment.
pub(super) struct DepthTest<'b> {
    pub is_in_bounds: Val<'b>,
    pub passes: Val<'b>,
    /// The word to store where the sample survives.
    pub word: Val<'b>,
}

pub(super) fn test_depth<'b>(
    state: Ptr<'b, FragmentState>,
    key: &DepthKey,
    target: &QuadTarget<'b>,
    sample: &Sample<'b>,
) -> DepthTest<'b> {
    let (b, channel) = (sample.depth.builder(), key.plane.format.channels()[0]);
    let stored = target.load(sample.index, sample.is_covered);
    let (old, encoded) =
        (decode(key.plane.format, &stored)[0], encode_channel(channel, sample.depth));
    let bound = |index: usize| field!(state => FragmentState.depth_bounds).element(index).get();
    DepthTest {
        is_in_bounds: b.bool(!key.bounds_test) | old.ge(bound(0)) & old.le(bound(1)),
        passes: match channel.numeric {
            Numeric::Unorm => compare(
                key.compare,
                encoded,
                stored[0].to(Type::I32) & ((1u32 << channel.bits) - 1),
            ),
            _ => compare(key.compare, sample.depth, old),
        },
        word: encoded.to(stored[0].ty()),
    }
}

fn apply<'b>(op: vk::StencilOp, old: Val<'b>, reference: Val<'b>) -> Val<'b> {
    match op {
        vk::StencilOp::ZERO => old.like(0),
        vk::StencilOp::REPLACE => reference,
        vk::StencilOp::INCREMENT_AND_CLAMP => (old + 1).min(0xff),
        vk::StencilOp::DECREMENT_AND_CLAMP => old.max(1) - 1,
        vk::StencilOp::INVERT => !old,
        vk::StencilOp::INCREMENT_AND_WRAP => old + 1,
        vk::StencilOp::DECREMENT_AND_WRAP => old - 1,
        _ => old,
    }
}

impl StencilKey {
    pub(super) fn writes(&self) -> bool {
        self.faces
            .iter()
            .any(|face| [face.fail, face.pass, face.depth_fail] != [vk::StencilOp::KEEP; 3])
    }
}

/// Tests and updates the stencil value of the covered samples, and says where the test passed.
pub(super) fn test_stencil<'b>(
    state: Ptr<'b, FragmentState>,
    key: &StencilKey,
    target: &QuadTarget<'b>,
    sample: &Sample<'b>,
    depth_passes: Val<'b>,
) -> Val<'b> {
    let by_face = |of_face: &dyn Fn(usize, StencilOps) -> Val<'b>| {
        sample.is_front_facing.select(of_face(0, key.faces[0]), of_face(1, key.faces[1]))
    };
    let own_of = |pair: Ptr<'b, [u32; 2]>| by_face(&|face, _| pair.element(face).get() & 0xff);
    let (reference, compare_mask) = (
        sample.reference.map_or_else(
            || own_of(field!(state => FragmentState.stencil_reference)),
            |own| own & 0xff,
        ),
        own_of(field!(state => FragmentState.stencil_compare_mask)),
    );
    let old = target.load(sample.index, sample.is_covered)[0].to(Type::I32);
    let passes =
        by_face(&|_, ops| compare(ops.compare, reference & compare_mask, old & compare_mask));
    if key.writes() {
        let new = by_face(&|_, ops| {
            let [fail, pass, depth_fail] =
                [ops.fail, ops.pass, ops.depth_fail].map(|op| apply(op, old, reference));
            passes.select(depth_passes.select(pass, depth_fail), fail)
        });
        let write_mask = own_of(field!(state => FragmentState.stencil_write_mask));
        target.store(
            sample.index,
            sample.is_covered,
            &[(new & write_mask | old & !write_mask).to(Type::I8)],
        );
    }
    passes
}
