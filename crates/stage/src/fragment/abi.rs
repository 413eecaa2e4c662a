//! What the rasteriser hands to a fragment routine.

use ash::vk;
use lacuna_image::Samples;
use lacuna_ir::Register;
use lacuna_texel::abi::{HostMut, HostPtr};
use lacuna_texel::{PlaneKey, PlaneRecord};

use crate::bindings::Bindings;
use crate::limits::MAX_COLOR_ATTACHMENTS;
use crate::runtime::RoutineKind;
use crate::state::{BlendEquation, StencilOps};

/// The routine that tests, shades and writes fragments.
pub enum Fragment {}

impl RoutineKind for Fragment {
    type Resources = Bindings;
    type State = FragmentState;
    type Batch = FragmentBatch;
}

/// How one colour attachment is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct ColorKey {
    pub plane: PlaneKey,
    pub blend: Option<BlendEquation>,
    pub write_mask: vk::ColorComponentFlags,
}

/// How the depth attachment is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct DepthKey {
    pub plane: PlaneKey,
    pub compare: vk::CompareOp,
    pub write: bool,
    pub bounds_test: bool,
}

/// How the stencil attachment is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StencilKey {
    /// The attachment.
    pub plane: PlaneKey,
    /// The tests of the front and the back face.
    pub faces: [StencilOps; 2],
}

/// What a fragment routine is specialised on. An attachment that is not used is `None`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct FragmentKey {
    pub colors: [Option<ColorKey>; MAX_COLOR_ATTACHMENTS],
    pub depth: Option<DepthKey>,
    pub stencil: Option<StencilKey>,
    pub logic_op: Option<vk::LogicOp>,
    pub samples: Samples,
    pub sample_shading: bool,
    /// Whether alpha is scaled by how much of the pixel a line covers.
    pub smooth_lines: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    /// Whether a query wants the batch's counters.
    pub counts: bool,
    /// Whether any buffer that the shader reads may be sparse.
    pub paged: bool,
}

/// The attachments of a render pass.
#[derive(Clone, Debug, Default)]
#[repr(C)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Targets {
    pub colors: [PlaneRecord; MAX_COLOR_ATTACHMENTS],
    pub depth: PlaneRecord,
    pub stencil: PlaneRecord,
}

/// The numbers of a draw that its fragments read. Pairs are for the front face, then the back.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct FragmentState {
    pub blend_constants: [f32; 4],
    pub depth_bounds: [f32; 2],
    pub stencil_compare_mask: [u32; 2],
    pub stencil_write_mask: [u32; 2],
    pub stencil_reference: [u32; 2],
    pub line_width: f32,
}

/// What is interpolated across a point, a line or a triangle.
///
/// Inputs come straight from the vertices' records, weighted by two barycentric coordinates. Those
/// of a clipped triangle still refer to the original vertices, so clipping creates no record. For a
/// point the coordinates are `PointCoord`. For a smooth line the second is the distance from its axis.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Primitive {
    /// The position that the gradients count from.
    pub origin: [f32; 2],
    /// The range that depth is clamped to.
    pub depth_range: [f32; 2],
    /// At the origin: the depth, `1 / w`, and the weights of the second and third vertex divided by `w`.
    pub values: [f32; 4],
    /// How those change for each pixel along x and along y.
    pub gradients: [[f32; 4]; 2],
    /// The viewport index, plus [`Self::BACK_FACING`].
    pub flags: u32,
    /// The primitive ID.
    pub id: u32,
    /// The `w` of the second and third vertex.
    pub w: [f32; 2],
    /// The records of the vertices. The first is the provoking one.
    pub vertices: [HostPtr<u32>; 3],
}

impl Primitive {
    /// The flag of a primitive that faces away.
    pub const BACK_FACING: u32 = 1 << 8;
}

/// Quads of pixels that wait to be shaded. Each four make a packet, which is one invocation. The quads
/// of a packet may come from different primitives, but no two cover the same sample.
#[derive(Clone, Debug)]
#[repr(C, align(64))]
pub struct QuadList {
    /// Where each quad's [`Primitive`] lies, in bytes from [`FragmentBatch::primitives`].
    pub primitives: [u32; Self::CAPACITY],
    /// The even coordinates of its first pixel: x in the low half, and y in the high.
    pub corners: [u32; Self::CAPACITY],
    /// For each sample, a bit for each of its four pixels. A word holds eight samples.
    pub coverage: [[u32; Self::CAPACITY]; 2],
}

impl QuadList {
    /// Few enough that their primitives are still in the cache when they are shaded.
    pub const CAPACITY: usize = 288;
}

impl Default for QuadList {
    fn default() -> Self {
        Self { primitives: [0; _], corners: [0; _], coverage: [[0; _]; 2] }
    }
}

/// Some packets to shade.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct FragmentBatch {
    /// Their quads.
    pub quads: HostPtr<QuadList>,
    /// What their offsets of primitives count from.
    pub primitives: HostPtr<Primitive>,
    /// The attachments.
    pub targets: HostPtr<Targets>,
    /// The subgroup's private memory.
    pub scratch: HostMut<Register>,
    /// The first packet to shade.
    pub start: u32,
    /// The one past the last.
    pub end: u32,
    /// The layer of the attachments.
    pub layer: u32,
    /// Whether that layer is a view of a multiview pass, as 0 or 1.
    pub is_view: u32,
    /// Set by a routine that counts: the samples that passed.
    pub samples_passed: u32,
    /// Set by a routine that counts: the fragments that it shaded.
    pub invocations: u32,
}

/// The standard sample locations, in sixteenths of a pixel from its corner.
pub fn sample_positions(samples: Samples) -> &'static [[u32; 2]] {
    match samples {
        Samples::X1 => &[[8, 8]],
        Samples::X2 => &[[12, 12], [4, 4]],
        Samples::X4 => &[[6, 2], [14, 6], [2, 10], [10, 14]],
        Samples::X8 => &[[9, 5], [7, 11], [13, 9], [5, 3], [3, 13], [1, 7], [11, 15], [15, 1]],
        Samples::X16 => &[
            [9, 9],
            [7, 5],
            [5, 10],
            [12, 7],
            [3, 6],
            [10, 13],
            [13, 11],
            [11, 3],
            [6, 14],
            [8, 1],
            [4, 2],
            [2, 12],
            [0, 8],
            [15, 4],
            [14, 15],
            [1, 0],
        ],
    }
}
