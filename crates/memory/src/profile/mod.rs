//! What a device says about its memory and queues, as data.
//!
//! A [`ProfileFile`] is the TOML that people write. Resolving it checks Vulkan's rules, and gives the
//! [`Profile`] that the driver follows.

mod error;
mod file;
mod names;
mod resource;
mod size;
mod text;
mod validate;

use std::ffi::OsStr;

use ash::vk;
pub use error::ProfileError;
pub use file::{
    BUILT_IN, Behaviour, FORMAT_VERSION, HeapEntry, Limits, MAX_FILE_SIZE, NewMemory, PoolLimit,
    ProfileFile, QueueEntry, Sparse, StaleReads, TypeEntry,
};
pub use names::{DeviceType, HeapFlag, QueueFlag, Refusal, SparseFeature, TypeFlag};
pub use resource::{ResourceClass, ResourceKind};
pub use size::{HeapSize, NotASize, Size};
pub use text::{TextError, decode_text, read_text};
pub use validate::{MAX_DEVICES, Violation};

use crate::Bytes;

/// An index into [`Profile::heaps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HeapIndex(pub u32);

/// An index into [`Profile::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeIndex(pub u32);

/// A budget that allocations draw on.
#[derive(Clone, Debug)]
pub struct Heap {
    /// The most that may be allocated at a time.
    pub size: Bytes,
    /// What the heap reports about itself.
    pub flags: vk::MemoryHeapFlags,
}

impl Heap {
    /// Whether it is the device's own memory.
    pub fn is_device_local(&self) -> bool {
        self.flags.contains(vk::MemoryHeapFlags::DEVICE_LOCAL)
    }
}

/// A way to use a heap.
#[derive(Clone, Debug)]
pub struct MemoryType {
    /// How memory of this type behaves.
    pub flags: vk::MemoryPropertyFlags,
    /// The heap that pays for it.
    pub heap: HeapIndex,
    /// The resources that cannot be bound to it.
    pub refuses: Vec<Refusal>,
}

impl MemoryType {
    /// Whether the host can map it, but must flush and invalidate.
    pub fn is_non_coherent(&self) -> bool {
        self.flags.contains(vk::MemoryPropertyFlags::HOST_VISIBLE)
            && !self.flags.contains(vk::MemoryPropertyFlags::HOST_COHERENT)
    }
}

/// A set of equal queues.
#[derive(Clone, Debug)]
pub struct QueueFamily {
    /// The work that they accept.
    pub flags: vk::QueueFlags,
    /// How many there are.
    pub count: u32,
}

/// The memory system of a device.
#[derive(Clone, Debug)]
pub struct Profile {
    /// What reports call it. It may be empty.
    pub name: String,
    /// What kind of device it claims to be.
    pub device_type: DeviceType,
    /// How many such physical devices form the device group.
    pub devices: u32,
    /// The heaps, in the order reported.
    pub heaps: Vec<Heap>,
    /// The memory types, in the order reported.
    pub types: Vec<MemoryType>,
    /// The queue families, in the order reported.
    pub queue_families: Vec<QueueFamily>,
    /// `maxMemoryAllocationCount`.
    pub max_allocations: u32,
    /// `maxMemoryAllocationSize`.
    pub max_allocation_size: Bytes,
    /// `nonCoherentAtomSize`.
    pub atom_size: Bytes,
    /// `bufferImageGranularity`.
    pub buffer_image_granularity: Bytes,
    /// What a program finds where Vulkan promises nothing.
    pub behaviour: Behaviour,
    /// The sparse features that it offers.
    pub sparse_features: Vec<SparseFeature>,
    /// `sparseAddressSpaceSize`.
    pub sparse_address_space: Bytes,
    /// `sparseProperties`.
    pub sparse: vk::PhysicalDeviceSparseProperties,
    /// Whether all layers of a sparse image share one mip tail.
    pub single_mip_tail: bool,
    /// Whether images with sparse residency have a metadata aspect.
    pub sparse_metadata: bool,
}

impl Profile {
    /// The fast and forgiving device, with heaps sized from the host's memory.
    pub fn native() -> Self {
        Self::load("native".as_ref()).expect("the built-in profiles are legal")
    }

    /// The built-in profile of this name, or else the one in the file at this path.
    pub fn load(name_or_path: &OsStr) -> Result<Self, ProfileError> {
        ProfileFile::load(name_or_path)?.resolve()
    }

    /// Whether it offers `feature`.
    pub fn has_sparse(&self, feature: SparseFeature) -> bool {
        self.sparse_features.contains(&feature)
    }

    /// Whether any type needs flushes and invalidates.
    pub fn has_non_coherent_memory(&self) -> bool {
        self.types.iter().any(MemoryType::is_non_coherent)
    }

    /// The `memoryTypeBits` of the types whose flags satisfy `accept`.
    pub fn type_bits(&self, accept: impl Fn(vk::MemoryPropertyFlags) -> bool) -> u32 {
        let accepted = self.types.iter().enumerate().filter(|(_, ty)| accept(ty.flags));
        accepted.fold(0, |bits, (index, _)| bits | 1 << index)
    }
}
