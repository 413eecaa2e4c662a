//! Image instructions: how a shader calls one, and the routine that it reaches.

mod bytes;
mod call;
mod cube;
mod filter;
mod query;
mod sample;
mod span;
mod texel_access;
mod ycbcr;

use ash::vk;
pub use bytes::mean_of_bytes;
pub use call::{Action, ImageArgs, ImageOp, LodMode, RESULT_REGISTERS, Space};
pub use filter::{Filter, Loads, Location, compare};
use lacuna_ir::Type;
pub use query::ViewQuery;

use crate::abi::{Ptr, field};
use crate::accessor::Probes;
use crate::element::{Plane, Texel};
use crate::{Sampler, Scrutiny, Swizzle, View};

/// What an image routine is specialised on. Of the view and the sampler, only what their IDs stand
/// for counts.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct ImageKey<'k> {
    pub view: &'k View,
    pub sampler: &'k Sampler,
    pub op: ImageOp,
    pub scrutiny: Scrutiny,
    pub probes: Probes,
    pub loads: Loads,
}

/// The view and the sampler that an image routine is given.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct ImageParams<'b> {
    pub view: Ptr<'b, View>,
    pub sampler: Ptr<'b, Sampler>,
}

/// Writes the routine for one operation. Its operands and its results are in registers.
pub fn write_routine(params: ImageParams<'_>, key: ImageKey<'_>) {
    let (b, op, mut view) = (params.view.builder(), key.op, key.view.key);
    (view.plane.scrutiny, view.plane.tracks) = (key.scrutiny, key.probes.tracks);
    let plane = Plane { key: view.plane, record: field!(params.view => View.plane) };
    let args = op.receive(b);
    let (texel, missing) = if op.action.addresses_texels() {
        let levels = field!(params.view => View.levels).get();
        texel_access::access(plane, levels, &view, op, &args, key.probes)
    } else {
        sample::sample(params, plane, &view, &key.sampler.key, op, &args, key.loads)
    };
    texel
        .into_iter()
        .chain([missing.to(Type::I32)])
        .take(op.result_count())
        .zip(0..)
        .for_each(|(word, register)| b.output(register, word));
}

impl Swizzle {
    pub(crate) fn apply<'b>(self, texel: Texel<'b>) -> Texel<'b> {
        self.0.map(|source| match source {
            vk::ComponentSwizzle::R => texel[0],
            vk::ComponentSwizzle::G => texel[1],
            vk::ComponentSwizzle::B => texel[2],
            vk::ComponentSwizzle::A => texel[3],
            vk::ComponentSwizzle::ONE => texel[0].like(1),
            _ => texel[0].like(0),
        })
    }
}
