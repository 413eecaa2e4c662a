//! The limits of the rasteriser. Those of shaders are in `lacuna_stage::limits`.

/// The longest side of a 1D, 2D or cube image, of a framebuffer and of a viewport. The viewport
/// bounds are twice this.
pub const MAX_IMAGE_SIDE: u32 = 16384;
/// The longest side of a 3D image.
pub const MAX_VOLUME_SIDE: u32 = 2048;
/// Layers in an image or a framebuffer.
pub const MAX_LAYERS: u32 = 2048;
/// Views in a multiview render pass.
pub const MAX_VIEWS: u32 = 16;
/// The most segments that tessellation divides an edge into.
pub const MAX_TESSELLATION_LEVEL: u32 = 64;
/// Fraction bits of a vertex position on the screen.
pub const SUBPIXEL_BITS: u32 = 8;
/// The largest point size and line width. Both are continuous from 1, and lines are strict.
pub const MAX_POINT_SIZE: f32 = 1024.0;
/// The largest texel offset of a sample or a gather. The smallest is `-MAX_TEXEL_OFFSET - 1`.
pub const MAX_TEXEL_OFFSET: u32 = 31;
