//! What a shader needs from the stage around it.

use std::collections::{BTreeMap, BTreeSet};

use lacuna_memory::Bytes;

use crate::layout::{BindingLayout, BindingPoint};
use crate::limits::{MAX_FEEDBACK_BUFFERS, SUBGROUP_SIZE};
use crate::slot::Slot;

/// What a shader takes from a binding.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum ResourceKind {
    /// Uniform or storage buffers.
    Buffer,
    /// Images or texel buffers, with or without samplers.
    View,
    /// Input attachments, of which a fragment reads only its own texel.
    InputAttachment,
    /// Nothing in device memory: samplers, or an inline uniform block.
    HostOnly,
}

/// A binding that a shader uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct BindingUse {
    /// Where it lies in its set.
    pub layout: BindingLayout,
    /// What the shader takes from it.
    pub kind: ResourceKind,
    /// Whether the shader can reach descriptors after the first.
    pub is_array: bool,
    /// Whether the shader writes to its resources. See also [`ShaderInfo::writes_any_binding`].
    pub is_written: bool,
}

/// One 32-bit result of a shader.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct OutputWord {
    /// Where it goes.
    pub slot: Slot,
    /// Whether it holds the bits of a float.
    pub is_float: bool,
}

/// One 32-bit output that transform feedback stores.
#[derive(Clone, Copy, Debug, serde::Serialize, serde::Deserialize)]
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
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum OutputPrimitive {
    #[default]
    Points,
    LineStrip,
    TriangleStrip,
}

/// The execution modes of a geometry shader.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct GeometryModes {
    /// How many times it runs for each primitive.
    pub invocations: u32,
    /// The most vertices that one run emits.
    pub max_vertices: u32,
    /// What the vertices form.
    pub output: OutputPrimitive,
}

/// The shape that a patch is divided as.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Domain {
    Isolines,
    Triangles,
    Quads,
}

/// How the edges of a patch are divided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Spacing {
    #[default]
    Equal,
    FractionalEven,
    FractionalOdd,
}

/// The order of the vertices of the tessellator's triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Winding {
    Clockwise,
    CounterClockwise,
}

/// The execution modes of tessellation. Each may be given by either shader.
#[derive(Clone, Copy, Debug, Default, serde::Serialize, serde::Deserialize)]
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
#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct ShaderInfo {
    /// Its accesses, if it is instrumented.
    pub sites: Vec<lacuna_check::Site>,
    /// Then also the bytes of the smallest scalar that it writes to workgroup memory, and to a buffer.
    pub narrowest_writes: [Option<u32>; 2],
    /// The outputs that it may write.
    pub outputs: Vec<OutputWord>,
    /// The locations of the inputs that it may read, if it is a vertex shader.
    pub attributes: BTreeSet<u32>,
    /// The bindings that it uses.
    pub bindings: BTreeMap<BindingPoint, BindingUse>,
    /// Whether it writes through a pointer or an image that may come from any of those.
    pub writes_any_binding: bool,
    /// Whether it follows buffer device addresses.
    pub uses_addresses: bool,
    /// Whether it may write to buffers or images.
    pub has_side_effects: bool,
    /// Whether its results can depend on which invocations share a subgroup, beyond their quad.
    pub sees_subgroup: bool,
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

impl ShaderInfo {
    /// Whether it may write an output.
    pub fn writes(&self, slot: Slot) -> bool {
        self.outputs.iter().any(|word| word.slot == slot)
    }

    /// The subgroups in a workgroup.
    pub fn subgroups(&self) -> u32 {
        self.workgroup_size.iter().product::<u32>().div_ceil(SUBGROUP_SIZE)
    }

    /// Whether subgroups must take turns, instead of each running to its end.
    pub fn needs_fibers(&self) -> bool {
        self.has_barrier && self.subgroups() > 1
    }
}
