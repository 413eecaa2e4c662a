//! Finding texels, and converting them from and to their formats.

mod address;
mod codec;
mod near_tiles;
mod probes;
mod quads;
mod srgb;

pub(crate) use address::choose_taps;
pub use address::{Level, Plane, Tap};
pub(crate) use codec::decode_at;
pub use codec::{
    Texel, WordLayout, Words, channel_mask, decode, encode, encode_channel, saturate, value_type,
};
pub(crate) use near_tiles::NearTiles;
pub use quads::{QuadPositions, QuadTarget};
