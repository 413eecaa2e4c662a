//! Finding texels, and converting them from and to their formats.

mod address;
mod codec;
mod quads;
mod srgb;
mod window;

pub(crate) use address::{Level, Plane, Tap, choose_taps};
pub(crate) use codec::{
    Texel, WordLayout, Words, channel_mask, decode, decode_at, encode, encode_channel, value_type,
};
pub(crate) use quads::{QuadPositions, QuadTarget};
pub(crate) use window::Window;
