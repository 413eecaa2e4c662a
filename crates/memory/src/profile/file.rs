//! The TOML form of a profile. `docs/profiles.md` describes each key.

use std::ffi::OsStr;
use std::io::ErrorKind;
use std::path::Path;

use ash::vk;
use serde::{Deserialize, Serialize};

use super::validate::MIN_ALLOCATION_LIMIT;
use super::{
    DeviceType, Heap, HeapFlag, HeapIndex, HeapSize, MemoryType, Profile, ProfileError,
    QueueFamily, QueueFlag, Refusal, Size, SparseFeature, TextError, TypeFlag, read_text,
};
use crate::{ADDRESS_SPACE, Bytes};

/// The version of the format that this driver reads and writes.
pub const FORMAT_VERSION: u32 = 1;
/// The size of the largest profile file.
pub const MAX_FILE_SIZE: Bytes = Bytes::mib(1);

/// The name and the text of each built-in profile.
pub const BUILT_IN: [(&str, &str); 5] = [
    ("native", include_str!("../../profiles/native.toml")),
    ("discrete", include_str!("../../profiles/discrete.toml")),
    ("mobile", include_str!("../../profiles/mobile.toml")),
    ("hostile", include_str!("../../profiles/hostile.toml")),
    ("dual", include_str!("../../profiles/dual.toml")),
];

/// A profile as it is written. [`Self::resolve`] checks it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub struct ProfileFile {
    /// Always [`FORMAT_VERSION`].
    pub version: u32,
    /// What reports call the profile.
    #[serde(default, skip_serializing_if = "is_default")]
    pub name: String,
    /// One line for people.
    #[serde(default, skip_serializing_if = "is_default")]
    pub description: String,
    /// What kind of device it claims to be.
    #[serde(default, skip_serializing_if = "is_default")]
    pub device_type: DeviceType,
    /// How many such physical devices form the device group. One, if absent.
    pub devices: Option<u32>,
    /// Accepts memory types in an order that Vulkan forbids, as some drivers have shipped.
    #[serde(default, skip_serializing_if = "is_default")]
    pub allow_misordered_types: bool,
    /// The limits that concern memory.
    #[serde(default)]
    pub limits: Limits,
    /// What Vulkan leaves undefined.
    #[serde(default, skip_serializing_if = "is_default")]
    pub behaviour: Behaviour,
    /// Sparse resources.
    #[serde(default, skip_serializing_if = "is_default")]
    pub sparse: Sparse,
    /// The heaps, in the order reported.
    pub heaps: Vec<HeapEntry>,
    /// The memory types, in the order reported.
    pub types: Vec<TypeEntry>,
    /// The queue families, in the order reported.
    pub queues: Vec<QueueEntry>,
}

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// The `[limits]` table.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Limits {
    /// `maxMemoryAllocationCount`.
    pub max_allocations: u32,
    /// `maxMemoryAllocationSize`. If absent, the size of the largest heap.
    pub max_allocation_size: Option<Size>,
    /// `nonCoherentAtomSize`.
    pub non_coherent_atom_size: Size,
    /// `bufferImageGranularity`.
    pub buffer_image_granularity: Size,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            max_allocations: u32::MAX,
            max_allocation_size: None,
            non_coherent_atom_size: Size(Bytes(64)),
            buffer_image_granularity: Size(Bytes(1)),
        }
    }
}

/// The `[behaviour]` table: what a program finds where Vulkan promises nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Behaviour {
    /// Whether memory of any type can be mapped, and bound to any resource.
    pub forgiving: bool,
    /// Whether an optimal image puts garbage in the linear resources that share a granule with it.
    pub spoil_shared_granules: bool,
    /// What an allocation holds at first, unless it asks for zeros.
    pub new_memory: NewMemory,
    /// What the host reads where the device wrote non-coherent memory, until it invalidates.
    pub stale_reads: StaleReads,
    /// What a descriptor pool can run out of.
    pub descriptor_pools: PoolLimit,
}

/// What a descriptor pool can run out of. Vulkan allows either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum PoolLimit {
    /// Only `maxSets`.
    #[default]
    Sets,
    /// That, and the descriptors of each type.
    Descriptors,
}

/// What an allocation holds at first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum NewMemory {
    /// Zeros, or what an earlier allocation left.
    #[default]
    Leftovers,
    /// Bytes that are never zero, and the same in every run.
    Garbage,
}

/// What the host reads in place of a device write that it has not invalidated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum StaleReads {
    /// What it saw before, if the kernel lets the driver watch host writes. Otherwise garbage.
    #[default]
    Old,
    /// Garbage, on every host.
    Garbage,
}

/// The `[sparse]` table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
pub struct Sparse {
    /// If absent, every feature where a queue family has sparse binding, and otherwise none.
    pub features: Option<Vec<SparseFeature>>,
    /// `sparseAddressSpaceSize`.
    pub address_space: Size,
    /// `residencyStandard2DBlockShape`.
    pub standard_2d_block_shape: bool,
    /// `residencyStandard2DMultisampleBlockShape`.
    pub standard_2d_multisample_block_shape: bool,
    /// `residencyStandard3DBlockShape`.
    pub standard_3d_block_shape: bool,
    /// `residencyAlignedMipSize`.
    pub aligned_mip_size: bool,
    /// `residencyNonResidentStrict`. Without it, unbound pages read as garbage.
    pub non_resident_strict: bool,
    /// Whether all layers of an image share one mip tail.
    pub single_mip_tail: bool,
    /// Whether images with residency have a metadata aspect.
    pub metadata: bool,
}

impl Default for Sparse {
    fn default() -> Self {
        Self {
            features: None,
            address_space: Size(ADDRESS_SPACE),
            standard_2d_block_shape: true,
            standard_2d_multisample_block_shape: true,
            standard_3d_block_shape: true,
            aligned_mip_size: false,
            non_resident_strict: true,
            single_mip_tail: false,
            metadata: false,
        }
    }
}

/// One of `[[heaps]]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the fields are those of VkMemoryHeap")]
pub struct HeapEntry {
    pub size: HeapSize,
    #[serde(default)]
    pub flags: Vec<HeapFlag>,
}

/// One of `[[types]]`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TypeEntry {
    /// The position of its heap, from 0.
    pub heap: u32,
    /// How it behaves.
    #[serde(default)]
    pub flags: Vec<TypeFlag>,
    /// The resources whose `memoryTypeBits` leave it out.
    #[serde(default, skip_serializing_if = "is_default")]
    pub refuses: Vec<Refusal>,
}

/// One of `[[queues]]`: a queue family.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[expect(missing_docs, reason = "the fields are those of VkQueueFamilyProperties")]
pub struct QueueEntry {
    pub flags: Vec<QueueFlag>,
    pub count: u32,
}

impl ProfileFile {
    /// The built-in profile of this name, or else the file at this path.
    pub fn load(name_or_path: &OsStr) -> Result<Self, ProfileError> {
        if let Some((_, text)) = BUILT_IN.iter().find(|(name, _)| *name == name_or_path) {
            return Self::parse(text);
        }
        match read_text(Path::new(name_or_path), MAX_FILE_SIZE) {
            Err(TextError::Unreadable(error)) if error.kind() == ErrorKind::NotFound => {
                Err(ProfileError::NotFound)
            }
            text => Self::parse(&text?),
        }
    }

    /// Reads the text of a file.
    pub fn parse(text: &str) -> Result<Self, ProfileError> {
        #[derive(Deserialize)]
        struct Header {
            version: Option<i64>,
        }

        let syntax = |error| ProfileError::syntax(text, &error);
        let parsed = toml::from_str::<Self>(text).map_err(syntax);
        // Another version has other keys, so its number explains more than they do.
        let version = match &parsed {
            Ok(file) => Some(file.version.into()),
            Err(_) => toml::from_str::<Header>(text).map_err(syntax)?.version,
        };
        match version {
            None => Err(ProfileError::NoVersion),
            Some(version) if version == FORMAT_VERSION.into() => parsed,
            Some(version) => Err(ProfileError::Version(version)),
        }
    }

    /// The text of the file.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("every field has a TOML form")
    }

    /// The device that the file describes, unless Vulkan forbids it.
    pub fn resolve(&self) -> Result<Profile, ProfileError> {
        let Self { limits, sparse, .. } = self;
        let heap = |heap: &HeapEntry| Heap {
            size: heap.size.bytes(),
            flags: HeapFlag::to_vk(&heap.flags),
        };
        let heaps: Vec<_> = self.heaps.iter().map(heap).collect();
        let largest_heap = heaps.iter().map(|heap| heap.size).max().unwrap_or_default();
        let memory_type = |entry: &TypeEntry| MemoryType {
            flags: TypeFlag::to_vk(&entry.flags),
            heap: HeapIndex(entry.heap),
            refuses: entry.refuses.clone(),
        };
        let family = |entry: &QueueEntry| QueueFamily {
            flags: QueueFlag::to_vk(&entry.flags),
            count: entry.count,
        };
        let binds = self.queues.iter().any(|entry| entry.flags.contains(&QueueFlag::SparseBinding));
        let implied = || if binds { SparseFeature::ALL.to_vec() } else { Vec::new() };
        let profile = Profile {
            name: self.name.clone(),
            device_type: self.device_type,
            devices: self.devices.unwrap_or(1),
            heaps,
            types: self.types.iter().map(memory_type).collect(),
            queue_families: self.queues.iter().map(family).collect(),
            max_allocations: limits.max_allocations,
            max_allocation_size: (limits.max_allocation_size)
                .map_or(largest_heap.max(MIN_ALLOCATION_LIMIT), |size| size.0),
            atom_size: limits.non_coherent_atom_size.0,
            buffer_image_granularity: limits.buffer_image_granularity.0,
            behaviour: self.behaviour,
            sparse_features: sparse.features.as_deref().map_or_else(implied, distinct),
            sparse_address_space: sparse.address_space.0,
            sparse: vk::PhysicalDeviceSparseProperties::default()
                .residency_standard2_d_block_shape(sparse.standard_2d_block_shape)
                .residency_standard2_d_multisample_block_shape(
                    sparse.standard_2d_multisample_block_shape,
                )
                .residency_standard3_d_block_shape(sparse.standard_3d_block_shape)
                .residency_aligned_mip_size(sparse.aligned_mip_size)
                .residency_non_resident_strict(sparse.non_resident_strict),
            single_mip_tail: sparse.single_mip_tail,
            sparse_metadata: sparse.metadata,
        };
        profile.validate()?;
        if !self.allow_misordered_types {
            profile.validate_type_order()?;
        }
        Ok(profile)
    }
}

/// Each feature once, so that looking one up is quick however often a file repeats them.
fn distinct(features: &[SparseFeature]) -> Vec<SparseFeature> {
    let mut seen = Vec::new();
    for feature in features {
        if !seen.contains(feature) {
            seen.push(*feature);
        }
    }
    seen
}
