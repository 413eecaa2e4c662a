//! Physical devices.

use std::sync::Arc;

use ash::vk;
use lacuna_engine::Engine;
use lacuna_memory::{HeapIndex, HeapUsage, MemorySystem, Profile, StoreWatch};

use crate::{Features, Instance, Properties, features, properties};

/// A `VkPhysicalDevice`. Its logical devices share its heaps, threads and compiled code.
pub struct PhysicalDevice {
    instance: Arc<Instance>,
    features: Features,
    properties: Properties,
    memory: Arc<MemorySystem>,
    engine: Arc<Engine>,
}

impl PhysicalDevice {
    /// The physical devices of a new instance, which form one group.
    pub fn enumerate(instance: &Arc<Instance>) -> Vec<Self> {
        let profile = &instance.settings.profile;
        let engine = Engine::new(instance.settings.engine.clone());
        let member = |memory: Arc<MemorySystem>| Self {
            instance: Arc::clone(instance),
            features: features::offered(profile),
            properties: properties::properties(profile, memory.bank(), engine.cache_uuid()),
            memory,
            engine: Arc::clone(&engine),
        };
        let traps_reads = instance
            .settings
            .check
            .as_ref()
            .is_some_and(|check| check.policy.kinds.has(lacuna_check::Kind::MissingInvalidate));
        let watch = if traps_reads { StoreWatch::NeverButReads } else { StoreWatch::IfAllowed };
        MemorySystem::group(profile, watch).into_iter().map(member).collect()
    }

    /// The instance that found it.
    pub fn instance(&self) -> &Arc<Instance> {
        &self.instance
    }

    /// The features that it offers.
    pub fn features(&self) -> &Features {
        &self.features
    }

    /// Its identity and limits.
    pub fn properties(&self) -> &Properties {
        &self.properties
    }

    /// The description of its memory and queues.
    pub fn profile(&self) -> &Profile {
        self.memory.profile()
    }

    /// Its heaps and memory types.
    pub fn memory_properties(&self) -> vk::PhysicalDeviceMemoryProperties {
        let types: Vec<_> = (self.profile().types.iter())
            .map(|of| vk::MemoryType { property_flags: of.flags, heap_index: of.heap.0 })
            .collect();
        let heaps: Vec<_> = (self.profile().heaps.iter())
            .map(|heap| vk::MemoryHeap { size: heap.size.0, flags: heap.flags })
            .collect();
        vk::PhysicalDeviceMemoryProperties::default().memory_types(&types).memory_heaps(&heaps)
    }

    /// How full each heap is.
    pub fn heap_usage(&self) -> impl Iterator<Item = HeapUsage> {
        (0..self.profile().heaps.len() as u32).map(|heap| self.memory.usage(HeapIndex(heap)))
    }

    /// Its queue families.
    pub fn queue_families(&self) -> impl Iterator<Item = vk::QueueFamilyProperties> {
        self.profile().queue_families.iter().map(|family| vk::QueueFamilyProperties {
            queue_flags: family.flags,
            queue_count: family.count,
            timestamp_valid_bits: if takes_commands(family.flags) { u64::BITS } else { 0 },
            min_image_transfer_granularity: vk::Extent3D { width: 1, height: 1, depth: 1 },
        })
    }

    /// Whether the queues of `family` can present, which is a copy.
    pub fn can_present(&self, family: u32) -> bool {
        let family = self.profile().queue_families.get(family as usize);
        family.is_some_and(|family| takes_commands(family.flags))
    }

    pub(crate) fn memory(&self) -> &Arc<MemorySystem> {
        &self.memory
    }

    pub(crate) fn engine(&self) -> &Arc<Engine> {
        &self.engine
    }
}

fn takes_commands(flags: vk::QueueFlags) -> bool {
    flags.intersects(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE | vk::QueueFlags::TRANSFER)
}
