//! The synchronisation that a program asks for, whole: barriers, events and subpass dependencies.

use ash::vk;
use lacuna_check::{EventMark, Scope};
use lacuna_memory::DeviceRange;
use lacuna_texel::BoundImage;

/// A layout, a queue family or a subpass, before a dependency and after it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it all")]
pub struct Transition<T> {
    pub from: T,
    pub to: T,
}

/// The memory that a barrier's accesses are limited to.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of the Vulkan barriers")]
pub enum BarrierTarget {
    AllMemory,
    Buffer {
        range: DeviceRange,
        families: Transition<u32>,
    },
    Image {
        image: BoundImage,
        subresources: vk::ImageSubresourceRange,
        layouts: Transition<vk::ImageLayout>,
        families: Transition<u32>,
    },
}

/// A memory, buffer or image barrier. The stage masks of a Vulkan 1.0 command are one on all memory.
#[derive(Clone, Debug)]
pub struct Barrier {
    /// What comes first.
    pub source: Scope,
    /// What waits for it.
    pub destination: Scope,
    /// The memory that is made available and visible.
    pub target: BarrierTarget,
}

/// What a `VkDependencyInfo` or a `VkSubpassDependency2` says.
#[derive(Clone, Debug, Default)]
pub struct Dependency {
    /// Whether it is local to a region, to a view or to a device.
    pub flags: vk::DependencyFlags,
    /// For one that is local to a view, what is added to a view to find that which it depends on.
    pub view_offset: i32,
    /// Its barriers.
    pub barriers: Box<[Barrier]>,
}

/// An event, which the owner of the queue keeps. The host may see a change at once.
pub trait DeviceEvent: Send + Sync {
    /// Signals it.
    fn set(&self);
    /// Unsignals it.
    fn reset(&self);
    /// Returns when it is signalled, or when the device is lost.
    fn wait(&self);
    /// What the checker knows of its last setting.
    fn mark(&self) -> &EventMark;
}
