//! How a shader finds a binding in a descriptor set.
//!
//! A set is a flat, 16-byte-aligned block. Each binding is an array of descriptors, or the bytes of an
//! inline uniform block.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use lacuna_memory::Bytes;

/// The size of a descriptor of any type.
pub const DESCRIPTOR_SIZE: Bytes = Bytes(16);

/// What a binding's memory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BindingKind {
    /// Descriptors of views and samplers.
    Handles,
    /// Buffer descriptors.
    Buffers,
    /// Buffer descriptors that take a dynamic offset.
    DynamicBuffers {
        /// The position of the binding's first offset among those of its set.
        first_offset: u32,
    },
    /// The data of an inline uniform block.
    InlineBlock,
}

/// One binding of a set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct BindingLayout {
    /// What it holds.
    pub kind: BindingKind,
    /// Where it starts in the set.
    pub offset: Bytes,
    /// How many descriptors it has at most, or how many bytes an inline block has.
    pub count: u32,
    /// Whether descriptors that a shader does not reach may be missing or stale.
    pub is_partial: bool,
}

/// The bindings of a set, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct SetLayout(pub BTreeMap<u32, BindingLayout>);

impl SetLayout {
    /// How many dynamic offsets binding the set takes.
    pub fn dynamic_offsets(&self) -> u32 {
        let is_dynamic =
            |one: &&BindingLayout| matches!(one.kind, BindingKind::DynamicBuffers { .. });
        self.0.values().filter(is_dynamic).map(|binding| binding.count).sum()
    }
}

/// The sets of a pipeline, by number.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct PipelineLayout(pub Vec<Arc<SetLayout>>);

impl PipelineLayout {
    pub(crate) fn binding(&self, point: BindingPoint) -> Option<BindingLayout> {
        self.0.get(point.set as usize)?.0.get(&point.binding).copied()
    }
}

/// Which binding of which set.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub struct BindingPoint {
    pub set: u32,
    pub binding: u32,
}

impl fmt::Display for BindingPoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "set{}.binding{}", self.set, self.binding)
    }
}
