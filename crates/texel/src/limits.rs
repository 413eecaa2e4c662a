//! The limits of views and samplers.

/// Elements in a texel buffer.
pub const MAX_TEXEL_BUFFER_ELEMENTS: u32 = 1 << 27;
/// The largest level-of-detail bias.
pub const MAX_LOD_BIAS: f32 = 16.0;
/// The largest anisotropy.
pub const MAX_ANISOTROPY: f32 = 16.0;
/// Fraction bits of a filter's weights. A level of detail has at least as many.
pub const SUBTEXEL_BITS: u32 = 8;
