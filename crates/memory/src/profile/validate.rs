//! The rules that Vulkan sets for a device's memory, queues and limits.

use std::ops::RangeInclusive;

use ash::vk::{self, MemoryPropertyFlags as Memory, QueueFlags as Queue};

use super::{Profile, ResourceClass, ResourceKind, Size, SparseFeature};
use crate::{ADDRESS_SPACE, Bytes};

/// The most physical devices in a group.
pub const MAX_DEVICES: u32 = 8;
/// The least that `maxMemoryAllocationSize` may be.
pub(super) const MIN_ALLOCATION_LIMIT: Bytes = Bytes::mib(1024);
const MIN_ALLOCATIONS: u32 = 4096;
const MAX_QUEUES: u32 = 256;

/// A rule that a profile breaks. Heaps, types and queue families count from 0.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Violation {
    #[error("there are {count} {what}, and there must be 1 to {most}")]
    Count { what: &'static str, count: usize, most: usize },
    #[error("heap {0} has a size of zero")]
    EmptyHeap(usize),
    #[error("no heap is device-local, and Vulkan requires one")]
    NoLocalHeap,
    #[error("memory type {index} names heap {heap}, and the heaps are 0 to {last}")]
    NoSuchHeap { index: usize, heap: u32, last: usize },
    #[error("memory type {index} has flags that Vulkan forbids: {rule}")]
    TypeFlags { index: usize, rule: &'static str },
    #[error("memory type {index} and its heap {heap} must both be device-local, or neither")]
    Locality { index: usize, heap: u32 },
    #[error(
        "memory types are out of order: type {later} must come before type {earlier}, because its \
         flags are a subset of that one's (`allow-misordered-types = true` accepts this)"
    )]
    TypeOrder { earlier: usize, later: usize },
    #[error("no memory type is {0}, and Vulkan requires one")]
    MissingType(&'static str),
    #[error("no {flags} memory type accepts {class}, and Vulkan requires one")]
    Homeless { flags: &'static str, class: ResourceClass },
    #[error("queue family {0} has no flags")]
    IdleFamily(usize),
    #[error("queue family {index} has a count of {count}, which must be 1 to {MAX_QUEUES}")]
    QueueCount { index: usize, count: u32 },
    #[error("no queue family has compute, or graphics together with compute as Vulkan requires")]
    NoUniversalFamily,
    #[error("max-allocations is {0}, and Vulkan requires at least {MIN_ALLOCATIONS}")]
    FewAllocations(u32),
    #[error("{key} is {}, and must be from {} to {}", Size(*value), Size(*least), Size(*most))]
    OutOfRange { key: &'static str, value: Bytes, least: Bytes, most: Bytes },
    #[error("{key} is {}, and must be a power of two", value.0)]
    NotPowerOfTwo { key: &'static str, value: Bytes },
    #[error("the sparse feature `{feature}` needs the feature `{needs}`")]
    FeatureNeeds { feature: SparseFeature, needs: SparseFeature },
    #[error("the sparse feature `binding` needs a queue family with sparse-binding")]
    NoSparseFamily,
}

type Verdict = Result<(), Violation>;

fn require(holds: bool, violation: Violation) -> Verdict {
    if holds { Ok(()) } else { Err(violation) }
}

fn count(what: &'static str, count: usize, most: usize) -> Verdict {
    require((1..=most).contains(&count), Violation::Count { what, count, most })
}

fn within(key: &'static str, value: Bytes, range: RangeInclusive<Bytes>) -> Verdict {
    let (least, most) = (*range.start(), *range.end());
    require(range.contains(&value), Violation::OutOfRange { key, value, least, most })
}

/// Why `flags` is not in the specification's list of memory types, if it is not.
fn broken_flag_rule(flags: Memory) -> Option<&'static str> {
    let caching = flags.intersects(Memory::HOST_COHERENT | Memory::HOST_CACHED);
    let lazy = Memory::DEVICE_LOCAL | Memory::LAZILY_ALLOCATED;
    if flags.contains(Memory::LAZILY_ALLOCATED) && flags != lazy {
        return Some("lazily-allocated must be device-local, and not host-visible");
    }
    match (flags.contains(Memory::HOST_VISIBLE), caching) {
        (true, false) => Some("host-visible needs host-coherent or host-cached"),
        (false, true) => Some("host-coherent and host-cached need host-visible"),
        _ => None,
    }
}

impl Profile {
    /// Checks every rule but the order of types.
    pub(super) fn validate(&self) -> Verdict {
        count("devices", self.devices as usize, MAX_DEVICES as usize)?;
        self.validate_heaps()?;
        self.validate_types()?;
        self.validate_queues()?;
        self.validate_limits()?;
        self.validate_sparse()?;
        ResourceClass::all().try_for_each(|class| self.validate_home(class))
    }

    fn validate_heaps(&self) -> Verdict {
        count("heaps", self.heaps.len(), vk::MAX_MEMORY_HEAPS)?;
        if let Some(index) = self.heaps.iter().position(|heap| heap.size == Bytes::ZERO) {
            return Err(Violation::EmptyHeap(index));
        }
        require(self.heaps.iter().any(|heap| heap.is_device_local()), Violation::NoLocalHeap)
    }

    fn validate_types(&self) -> Verdict {
        count("memory types", self.types.len(), vk::MAX_MEMORY_TYPES)?;
        for (index, memory_type) in self.types.iter().enumerate() {
            let (heap, last) = (memory_type.heap.0, self.heaps.len() - 1);
            let of = self.heaps.get(heap as usize);
            let of = of.ok_or(Violation::NoSuchHeap { index, heap, last })?;
            if let Some(rule) = broken_flag_rule(memory_type.flags) {
                return Err(Violation::TypeFlags { index, rule });
            }
            let is_local = memory_type.flags.contains(Memory::DEVICE_LOCAL);
            require(is_local == of.is_device_local(), Violation::Locality { index, heap })?;
        }
        let has = |wanted| self.type_bits(|flags| flags.contains(wanted)) != 0;
        let coherent = Violation::MissingType("both host-visible and host-coherent");
        require(has(Memory::HOST_COHERENT), coherent)?;
        require(has(Memory::DEVICE_LOCAL), Violation::MissingType("device-local"))
    }

    pub(super) fn validate_type_order(&self) -> Verdict {
        for (later, subset) in self.types.iter().map(|of| of.flags).enumerate() {
            let mut before = self.types[..later].iter().map(|of| of.flags);
            if let Some(earlier) = before.position(|of| of != subset && of.contains(subset)) {
                return Err(Violation::TypeOrder { earlier, later });
            }
        }
        Ok(())
    }

    /// What the specification promises of `memoryTypeBits`.
    fn validate_home(&self, class: ResourceClass) -> Verdict {
        let accepted = self.types_for(class);
        let has = |wanted| accepted & self.type_bits(|flags| flags.contains(wanted)) != 0;
        let homeless = |flags| Violation::Homeless { flags, class };
        if class.sparse && !self.has_sparse(SparseFeature::Binding) {
            return Ok(());
        }
        require(has(Memory::DEVICE_LOCAL), homeless("device-local"))?;
        let mappable =
            !class.sparse && matches!(class.kind, ResourceKind::Buffer | ResourceKind::LinearImage);
        require(!mappable || has(Memory::HOST_COHERENT), homeless("host-coherent"))
    }

    fn validate_queues(&self) -> Verdict {
        count("queue families", self.queue_families.len(), MAX_QUEUES as usize)?;
        for (index, family) in self.queue_families.iter().enumerate() {
            require(!family.flags.is_empty(), Violation::IdleFamily(index))?;
            let count = family.count;
            require((1..=MAX_QUEUES).contains(&count), Violation::QueueCount { index, count })?;
        }
        let needed = if self.has_family(Queue::GRAPHICS) {
            Queue::GRAPHICS | Queue::COMPUTE
        } else {
            Queue::COMPUTE
        };
        require(self.has_family(needed), Violation::NoUniversalFamily)
    }

    fn has_family(&self, flags: Queue) -> bool {
        self.queue_families.iter().any(|family| family.flags.contains(flags))
    }

    fn validate_limits(&self) -> Verdict {
        let allocations = self.max_allocations;
        require(allocations >= MIN_ALLOCATIONS, Violation::FewAllocations(allocations))?;
        let sizes = MIN_ALLOCATION_LIMIT..=Bytes(u64::MAX);
        within("max-allocation-size", self.max_allocation_size, sizes)?;
        for (key, value, most) in [
            ("non-coherent-atom-size", self.atom_size, Bytes(256)),
            ("buffer-image-granularity", self.buffer_image_granularity, Bytes(128 << 10)),
        ] {
            within(key, value, Bytes(1)..=most)?;
            require(value.0.is_power_of_two(), Violation::NotPowerOfTwo { key, value })?;
        }
        within("address-space", self.sparse_address_space, Bytes::mib(2048)..=ADDRESS_SPACE)
    }

    fn validate_sparse(&self) -> Verdict {
        use SparseFeature::*;
        for &feature in &self.sparse_features {
            let needs = match feature {
                Binding | ShaderResidency => continue,
                Buffer | Image2d | Image3d | Aliased => Binding,
                Samples2 | Samples4 | Samples8 | Samples16 => Image2d,
            };
            require(self.has_sparse(needs), Violation::FeatureNeeds { feature, needs })?;
        }
        let can_bind = self.has_family(Queue::SPARSE_BINDING);
        require(can_bind || !self.has_sparse(Binding), Violation::NoSparseFamily)
    }
}
