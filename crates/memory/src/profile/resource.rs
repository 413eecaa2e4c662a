//! The classes of resource between which memory types choose.

use std::fmt;

use ash::vk;

use super::{MemoryType, Profile, Refusal};

/// What a resource is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ResourceKind {
    /// A buffer.
    Buffer,
    /// An image with linear tiling.
    LinearImage,
    /// An image with optimal tiling and a colour format.
    ColorImage,
    /// An image with optimal tiling and a depth or stencil format.
    DepthImage,
}

/// All that decides a resource's `memoryTypeBits`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResourceClass {
    /// What it is.
    pub kind: ResourceKind,
    /// Whether it has sparse binding.
    pub sparse: bool,
    /// Whether it is a transient attachment, and so may be lazily allocated.
    pub transient: bool,
}

impl ResourceClass {
    /// Every class but the transient ones, which only have more choice.
    pub(super) fn all() -> impl Iterator<Item = Self> {
        use ResourceKind::*;
        [false, true].into_iter().flat_map(|sparse| {
            let class = |kind| Self { kind, sparse, transient: false };
            [Buffer, LinearImage, ColorImage, DepthImage].map(class)
        })
    }

    fn is_among(self, refused: Refusal) -> bool {
        use ResourceKind::*;
        match refused {
            Refusal::Buffers => self.kind == Buffer,
            Refusal::LinearImages => self.kind == LinearImage,
            Refusal::OptimalImages => matches!(self.kind, ColorImage | DepthImage),
            Refusal::ColorImages => self.kind == ColorImage,
            Refusal::DepthImages => self.kind == DepthImage,
            Refusal::SparseResources => self.sparse,
        }
    }
}

impl fmt::Display for ResourceClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.sparse { "sparse " } else { "" })?;
        f.write_str(match self.kind {
            ResourceKind::Buffer => "buffers",
            ResourceKind::LinearImage => "linear images",
            ResourceKind::ColorImage => "optimal colour images",
            ResourceKind::DepthImage => "optimal depth images",
        })
    }
}

impl MemoryType {
    /// Whether such a resource can be bound to memory of this type.
    pub fn accepts(&self, class: ResourceClass) -> bool {
        (class.transient || !self.flags.contains(vk::MemoryPropertyFlags::LAZILY_ALLOCATED))
            && !self.refuses.iter().any(|&refused| class.is_among(refused))
    }
}

impl Profile {
    /// The `memoryTypeBits` of such a resource.
    pub fn types_for(&self, class: ResourceClass) -> u32 {
        let accepted = self.types.iter().enumerate().filter(|(_, of)| of.accepts(class));
        accepted.fold(0, |bits, (index, _)| bits | 1 << index)
    }
}
