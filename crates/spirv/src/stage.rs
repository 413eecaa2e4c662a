//! Which shader of a module is wanted.

use std::collections::BTreeMap;

use crate::layout::PipelineLayout;
use crate::slot::Slot;

/// A pipeline stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Stage {
    Vertex,
    TessellationControl,
    TessellationEvaluation,
    Geometry,
    Fragment,
    Compute,
}

/// The little-endian bits of specialisation constants, by constant ID.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Specialization(pub BTreeMap<u32, u64>);

/// One entry point of a module, and all else that its translation depends on.
#[derive(Clone, Copy, Hash)]
#[expect(missing_docs, reason = "the other names are the specification's")]
pub struct EntrySelection<'a> {
    pub stage: Stage,
    pub name: &'a str,
    pub specialization: &'a Specialization,
    /// Only the bindings that the shader uses count, so other sets may be empty.
    pub layout: &'a PipelineLayout,
    pub instrumentation: Instrumentation,
}

/// What a shader tells the checker beside its accesses to buffers and images.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Instrumentation {
    /// Nothing.
    #[default]
    None,
    /// The site of each, and its barriers, its overruns and its accesses to workgroup memory.
    Full,
}

impl Stage {
    /// Whether the stage's routine supplies an input, so that any other fails when the shader is made.
    pub(crate) fn supplies(self, slot: Slot) -> bool {
        match slot {
            Slot::BuiltIn(spirv::BuiltIn::DeviceIndex, _) => true,
            Slot::BuiltIn(built_in, _) => self.built_in_inputs().contains(&built_in),
            Slot::User(_) => !matches!(self, Self::TessellationControl | Self::Compute),
            Slot::Patch(_) => self == Self::TessellationEvaluation,
            Slot::SecondSource(_) => false,
        }
    }

    fn built_in_inputs(self) -> &'static [spirv::BuiltIn] {
        use spirv::BuiltIn::*;
        match self {
            Self::Vertex => {
                &[VertexIndex, InstanceIndex, BaseVertex, BaseInstance, DrawIndex, ViewIndex]
            }
            Self::TessellationControl => &[InvocationId, PatchVertices, PrimitiveId, ViewIndex],
            Self::TessellationEvaluation => {
                &[TessCoord, TessLevelOuter, TessLevelInner, PatchVertices, PrimitiveId, ViewIndex]
            }
            Self::Geometry => &[PrimitiveId, InvocationId, ViewIndex],
            Self::Fragment => &[
                FragCoord,
                FrontFacing,
                PointCoord,
                PrimitiveId,
                SampleId,
                SamplePosition,
                SampleMask,
                Layer,
                ViewIndex,
                ViewportIndex,
                ClipDistance,
                CullDistance,
            ],
            Self::Compute => &[
                LocalInvocationIndex,
                LocalInvocationId,
                WorkgroupId,
                GlobalInvocationId,
                NumWorkgroups,
                WorkgroupSize,
                NumSubgroups,
                SubgroupId,
            ],
        }
    }
}
