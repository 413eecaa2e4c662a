//! What a shader needs from the stage around it.

use std::collections::BTreeSet;

use lacuna_memory::Bytes;

use super::Slot;
use crate::limits::MAX_FEEDBACK_BUFFERS;

/// Buffer descriptors that a shader uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct BufferUse {
    /// The set.
    pub set: u32,
    /// Where the first lies in the set.
    pub offset: Bytes,
    /// How many follow, if the set is sure to have that many.
    pub count: Option<u32>,
}

/// One 32-bit output that transform feedback stores.
#[derive(Clone, Copy, Debug)]
pub struct Capture {
    /// The output.
    pub slot: Slot,
    /// The vertex stream.
    pub stream: u32,
    /// The transform feedback buffer.
    pub buffer: u32,
    /// Where it goes in each vertex there.
    pub offset: u32,
}

/// What a geometry shader emits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum OutputPrimitive {
    #[default]
    Points,
    LineStrip,
    TriangleStrip,
}

/// The execution modes of a geometry shader.
#[derive(Clone, Copy, Debug, Default)]
pub struct GeometryModes {
    /// How many times it runs for each primitive.
    pub invocations: u32,
    /// The most vertices that one run emits.
    pub max_vertices: u32,
    /// What the vertices form.
    pub output: OutputPrimitive,
}

/// The shape that a patch is divided as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Domain {
    Isolines,
    Triangles,
    Quads,
}

/// How the edges of a patch are divided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Spacing {
    #[default]
    Equal,
    FractionalEven,
    FractionalOdd,
}

/// The order of the vertices of the tessellator's triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Winding {
    Clockwise,
    CounterClockwise,
}

/// The execution modes of tessellation. Each may be given by either shader.
#[derive(Clone, Copy, Debug, Default)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct TessellationModes {
    pub domain: Option<Domain>,
    pub spacing: Option<Spacing>,
    pub winding: Option<Winding>,
    pub point_mode: bool,
    pub output_vertices: Option<u32>,
}

impl TessellationModes {
    /// These modes, and where they are silent those of `other`.
    pub fn or(self, other: Self) -> Self {
        Self {
            domain: self.domain.or(other.domain),
            spacing: self.spacing.or(other.spacing),
            winding: self.winding.or(other.winding),
            point_mode: self.point_mode || other.point_mode,
            output_vertices: self.output_vertices.or(other.output_vertices),
        }
    }
}

/// What a shader needs from the stage around it.
#[derive(Clone, Debug, Default)]
pub struct ShaderInfo {
    /// The outputs that it may write.
    pub outputs: BTreeSet<Slot>,
    /// The locations of the inputs that it may read, if it is a vertex shader.
    pub attributes: BTreeSet<u32>,
    /// The buffer descriptors that it may read.
    pub buffers: BTreeSet<BufferUse>,
    /// Whether it follows buffer device addresses.
    pub uses_addresses: bool,
    /// Whether it may write to buffers or images.
    pub has_side_effects: bool,
    /// The private memory that one subgroup needs.
    pub scratch: Bytes,

    /// The size of a workgroup.
    pub workgroup_size: [u32; 3],
    /// The workgroup memory that it needs.
    pub shared: Bytes,
    /// Whether that memory must start as zeros.
    pub zeroes_shared: bool,
    /// Whether its subgroups wait for each other.
    pub has_barrier: bool,

    /// Whether it may discard or demote a fragment.
    pub discards: bool,
    /// Whether it reads input attachments.
    pub reads_attachments: bool,
    /// Whether it asks for early fragment tests.
    pub early_tests: bool,
    /// Whether its inputs make it run for each sample.
    pub per_sample: bool,

    /// The modes of a tessellation shader.
    pub tessellation: TessellationModes,
    /// The modes of a geometry shader.
    pub geometry: GeometryModes,
    /// What transform feedback stores.
    pub captures: Vec<Capture>,
    /// The size of a vertex in each transform feedback buffer.
    pub capture_strides: [u32; MAX_FEEDBACK_BUFFERS],
}
