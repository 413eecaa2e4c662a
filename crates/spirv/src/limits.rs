//! The limits of shaders.

/// Invocations in a subgroup.
pub const SUBGROUP_SIZE: u32 = 16;
/// The rows and the columns of a cooperative matrix.
pub const TILE_SIDE: u32 = SUBGROUP_SIZE;
/// Descriptor sets bound at a time.
pub const MAX_SETS: usize = 8;
/// Bytes of push constants.
pub const MAX_PUSH_CONSTANTS: usize = 256;
/// Four-component locations passed between stages.
pub const MAX_LOCATIONS: usize = 32;
/// Clip and cull distances, each and together.
pub const MAX_DISTANCES: usize = 8;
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
