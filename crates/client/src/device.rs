//! The logical device.

use std::ffi::CStr;
use std::sync::{Arc, Mutex};

use ash::vk;

use crate::queue::QueueSlot;
use crate::{During, Error, Instance, Queue, Recorder, Result, SparseBinds};

/// What a [`Device`] needs beyond the core features.
#[derive(Default)]
pub struct DeviceOptions<'a> {
    /// Device extensions to enable.
    pub extensions: &'a [&'a CStr],
    /// Structures to chain to the create info, such as those extensions' features.
    pub chain: Vec<&'a mut dyn vk::ExtendsDeviceCreateInfo>,
}

/// A logical device, usually with one queue of each family. Clones share the device.
#[derive(Clone)]
pub struct Device(Arc<Shared>);

struct Shared {
    raw: ash::Device,
    queues: Vec<QueueSlot>,
    families: Vec<u32>,
    memory: vk::PhysicalDeviceMemoryProperties,
    instance: Instance,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Plain,
    Robust,
    EveryQueue,
}

impl Device {
    /// Creates a device on the instance's physical device.
    pub fn new(instance: &Instance, options: DeviceOptions<'_>) -> Result<Self> {
        Self::create(instance, options, Kind::Plain)
    }

    /// The same, with `robustBufferAccess`.
    pub fn robust(instance: &Instance, options: DeviceOptions<'_>) -> Result<Self> {
        Self::create(instance, options, Kind::Robust)
    }

    /// The same as [`Self::new`], with every queue of each family.
    pub fn with_every_queue(instance: &Instance, options: DeviceOptions<'_>) -> Result<Self> {
        Self::create(instance, options, Kind::EveryQueue)
    }

    fn create(instance: &Instance, options: DeviceOptions<'_>, kind: Kind) -> Result<Self> {
        if let Some(name) = options.extensions.iter().find(|e| !instance.has_device_extension(e)) {
            return Err(Error::Unsupported(format!("the extension {name:?}")));
        }
        let properties = instance.queue_families();
        let families: Vec<u32> = (0..properties.len() as u32).collect();
        let priorities: Vec<_> = (properties.iter())
            .map(|family| if kind == Kind::EveryQueue { family.queue_count } else { 1 })
            .map(|count| vec![1.0; count as usize])
            .collect();
        let queue_infos: Vec<_> = (0..)
            .zip(&priorities)
            .map(|(family, priorities)| {
                vk::DeviceQueueCreateInfo::default()
                    .queue_family_index(family)
                    .queue_priorities(priorities)
            })
            .collect();
        let extensions: Vec<_> = options.extensions.iter().map(|name| name.as_ptr()).collect();
        let mut features = instance.features();
        features.v10.robust_buffer_access = (kind == Kind::Robust).into();
        features.v13.robust_image_access = vk::FALSE;
        let mut info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queue_infos)
            .enabled_extension_names(&extensions)
            .enabled_features(&features.v10)
            .push_next(&mut features.v11)
            .push_next(&mut features.v12)
            .push_next(&mut features.v13);
        for next in options.chain {
            info = info.push_next(next);
        }
        // SAFETY: the instance is live, and all that `info` points at outlives the call.
        let raw = unsafe { instance.raw().create_device(instance.physical(), &info, None) }
            .during("vkCreateDevice")?;
        let queues = (queue_infos.iter())
            .flat_map(|info| (0..info.queue_count).map(|index| (info.queue_family_index, index)))
            .map(|(family, index)| QueueSlot {
                // SAFETY: the device was created with this queue.
                raw: Mutex::new(unsafe { raw.get_device_queue(family, index) }),
                family,
                flags: properties[family as usize].queue_flags,
            })
            .collect();
        let memory = instance.memory_properties();
        Ok(Self(Arc::new(Shared { raw, queues, families, memory, instance: instance.clone() })))
    }

    /// The device's functions.
    pub fn raw(&self) -> &ash::Device {
        &self.0.raw
    }

    /// The instance that the device came from.
    pub fn instance(&self) -> &Instance {
        &self.0.instance
    }

    /// The queues, in family order.
    pub fn queues(&self) -> impl Iterator<Item = Queue<'_>> {
        self.0.queues.iter().map(|slot| Queue::new(self, slot))
    }

    /// The first queue that has all of `flags`.
    pub fn queue(&self, flags: vk::QueueFlags) -> Result<Queue<'_>> {
        self.queues()
            .find(|queue| queue.flags().contains(flags))
            .ok_or_else(|| Error::Unsupported(format!("a {flags:?} queue")))
    }

    /// The first queue that can both draw and dispatch.
    pub fn universal_queue(&self) -> Result<Queue<'_>> {
        self.queue(vk::QueueFlags::GRAPHICS | vk::QueueFlags::COMPUTE)
    }

    /// Records commands, runs them on the universal queue and waits for them.
    pub fn run(&self, record: impl FnOnce(&Recorder<'_>)) -> Result<()> {
        self.universal_queue()?.run(record)
    }

    /// Applies sparse binds and waits for them.
    pub fn bind_sparse(&self, binds: &SparseBinds) -> Result<()> {
        self.queue(vk::QueueFlags::SPARSE_BINDING)?.bind_sparse_and_wait(binds)
    }

    pub(crate) fn memory_types(&self) -> &[vk::MemoryType] {
        self.0.memory.memory_types_as_slice()
    }

    /// The sharing mode and families that let every queue use a resource.
    pub(crate) fn sharing(&self) -> (vk::SharingMode, &[u32]) {
        match self.0.families.as_slice() {
            [_] => (vk::SharingMode::EXCLUSIVE, &[]),
            families => (vk::SharingMode::CONCURRENT, families),
        }
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        // SAFETY: every object and queue refers to the device, so none is left.
        unsafe { self.raw.destroy_device(None) };
    }
}
