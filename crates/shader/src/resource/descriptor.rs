//! The memory of a descriptor set, and how a shader finds a binding in it.
//!
//! A set is a flat, 16-byte-aligned block. Each binding is an array of [`Descriptor`]s, or the bytes
//! of an inline uniform block. Zeroed memory is a set of null descriptors.

use std::collections::BTreeMap;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};

use crate::limits::MAX_BUFFER_RANGE;
use crate::{Sampler, View};

/// A descriptor of any type. It holds plain addresses: Vulkan makes the application keep the
/// objects alive while commands use them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C, align(16))]
pub struct Descriptor {
    /// The address of a buffer range or of a [`View`].
    pub(crate) resource: u64,
    /// The size of a buffer range or the address of a [`Sampler`].
    pub(crate) detail: u64,
}

impl Descriptor {
    /// The size of every descriptor.
    pub const SIZE: Bytes = Bytes(size_of::<Self>() as u64);

    /// A uniform or storage buffer. The default range gives a null descriptor.
    pub fn buffer(range: DeviceRange) -> Self {
        Self { resource: range.address.0, detail: range.size.0.min(MAX_BUFFER_RANGE.into()) }
    }

    /// Sets the image, input attachment or texel buffer, and keeps the sampler.
    pub fn set_view(&mut self, view: Option<&Arc<View>>) {
        self.resource = view.map_or(0, |view| DeviceAddress::direct(Arc::as_ptr(view)).0);
    }

    /// Sets the sampler and keeps the view. Immutable samplers are written into sets like any other.
    pub fn set_sampler(&mut self, sampler: Option<&Arc<Sampler>>) {
        self.detail = sampler.map_or(0, |sampler| DeviceAddress::direct(Arc::as_ptr(sampler)).0);
    }

    /// Whether a buffer descriptor goes through the page table.
    pub fn is_paged_buffer(&self) -> bool {
        DeviceAddress(self.resource).is_paged()
    }
}

/// What a binding's memory holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BindingLayout {
    /// What it holds.
    pub kind: BindingKind,
    /// Where it starts in the set.
    pub offset: Bytes,
    /// How many descriptors it has at most, or how many bytes an inline block has.
    pub count: u32,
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
    /// The position of a set's first dynamic offset among those of all sets.
    pub fn first_dynamic_offset(&self, set: u32) -> u32 {
        self.0.iter().take(set as usize).map(|layout| layout.dynamic_offsets()).sum()
    }

    pub(crate) fn binding(&self, set: u32, binding: u32) -> Option<BindingLayout> {
        self.0.get(set as usize)?.0.get(&binding).copied()
    }
}
