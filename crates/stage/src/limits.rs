//! The sizes of the fixed arrays that generated code indexes. The device reports these as limits.

pub use lacuna_spirv::limits::*;
pub use lacuna_texel::limits::*;

/// Dynamic uniform and storage buffers in a pipeline layout, together.
pub const MAX_DYNAMIC_BUFFERS: usize = 32;
/// Vertex buffer bindings, and vertex attributes.
pub const MAX_VERTEX_BINDINGS: usize = 32;
/// Colour attachments.
pub const MAX_COLOR_ATTACHMENTS: usize = 8;
/// Viewports and scissors.
pub const MAX_VIEWPORTS: usize = 16;
/// The bytes of a uniform, storage or texel buffer that a descriptor can reach.
pub const MAX_BUFFER_RANGE: u32 = i32::MAX as u32;
