//! The sizes of the fixed arrays that generated code indexes. The device reports these as limits.

/// Invocations in a subgroup.
pub const SUBGROUP_SIZE: u32 = 16;
/// Descriptor sets bound at a time.
pub const MAX_SETS: usize = 8;
/// Dynamic uniform and storage buffers in a pipeline layout, together.
pub const MAX_DYNAMIC_BUFFERS: usize = 32;
/// Bytes of push constants.
pub const MAX_PUSH_CONSTANTS: usize = 256;
/// Vertex buffer bindings, and vertex attributes.
pub const MAX_VERTEX_BINDINGS: usize = 32;
/// Four-component locations passed between stages.
pub const MAX_LOCATIONS: usize = 32;
/// Clip and cull distances, each and together.
pub const MAX_DISTANCES: usize = 8;
/// Colour attachments.
pub const MAX_COLOR_ATTACHMENTS: usize = 8;
/// Viewports and scissors.
pub const MAX_VIEWPORTS: usize = 16;
/// Transform feedback buffers, and vertex streams.
pub const MAX_FEEDBACK_BUFFERS: usize = 4;
/// Invocations in a workgroup, and along each of its axes.
pub const MAX_WORKGROUP_INVOCATIONS: u32 = 1024;
/// Bytes of workgroup memory.
pub const MAX_SHARED_MEMORY: u32 = 64 << 10;
/// Vertices in a patch, before and after the control shader.
pub const MAX_PATCH_SIZE: u32 = 32;
/// Vertices that one geometry shader invocation may emit.
pub const MAX_GEOMETRY_VERTICES: u32 = 1024;
/// The bytes of a uniform, storage or texel buffer that a descriptor can reach.
pub const MAX_BUFFER_RANGE: u32 = i32::MAX as u32;
/// Elements in a texel buffer.
pub const MAX_TEXEL_BUFFER_ELEMENTS: u32 = 1 << 27;
/// The largest level-of-detail bias.
pub const MAX_LOD_BIAS: f32 = 16.0;
/// The largest anisotropy.
pub const MAX_ANISOTROPY: f32 = 16.0;
