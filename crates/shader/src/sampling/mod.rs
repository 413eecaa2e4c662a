//! Image instructions: how a shader calls one, and the routine that it reaches.

mod bytes;
mod call;
mod cube;
mod filter;
mod query;
mod sample;
mod texel_access;
mod ycbcr;

use std::mem::offset_of;

use ash::vk;
pub(crate) use call::{
    Action, ImageArgs, ImageCall, ImageOp, ImageResult, LodMode, RESULT_REGISTERS, Space,
};
pub(crate) use filter::{Filter, Loads, Location, compare};
use lacuna_jit::{Builder, Type};
pub(crate) use query::{level_count, sample_count, size, subpass_layer};

use crate::resource::{SamplerKey, ViewKey, ViewRecord};
use crate::texel::{Plane, Texel};
use crate::{Library, Swizzle};

/// Writes the routine for one operation. Its parameters are the worker, the view and the sampler.
pub(crate) fn write_routine(
    b: &Builder,
    view: &ViewKey,
    sampler: &SamplerKey,
    op: ImageOp,
    library: &Library,
) {
    let plane =
        Plane { key: view.plane, record: b.param(1) + offset_of!(ViewRecord, plane) as u32 };
    let args = op.receive(b);
    let (texel, missing) = if op.action.addresses_texels() {
        texel_access::access(plane, view, op, &args, library.probes)
    } else {
        sample::sample(plane, view, sampler, op, &args, library.loads())
    };
    let missing = if op.reports_residency { missing.to(Type::I32) } else { b.int(0) };
    texel
        .into_iter()
        .chain([missing])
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
