//! A small Vulkan 1.3 client over [`ash`], shared by the demo, the benchmark and the tests.
//!
//! It reaches a driver only through the system's Vulkan loader and knows nothing of Lacuna, so
//! everything built on it runs on other drivers too. It trades control for brevity:
//!
//! - Every supported core feature is enabled, except robust access.
//! - Images live in the `GENERAL` layout, and resources are shared by all queue families.
//! - A pipeline has one descriptor set and 128 bytes of push constants, visible to all stages.
//!
//! # Safety contract
//!
//! The wrappers guarantee the host side of each call: pointers are valid, and an object is
//! destroyed once, before its parent. The rest of Vulkan's valid usage (ranges, usage flags,
//! keeping an object alive while the device uses it) is the caller's to get right and the
//! validation layer's to check. This is a tool for exercising drivers, not a sound abstraction.

mod bindings;
mod buffer;
mod commands;
mod device;
mod error;
mod image;
mod instance;
mod memory;
mod naming;
mod owned;
mod pipeline;
mod queue;
mod rendering;
mod sparse;
mod sync;

pub use ash;
pub use ash::vk;

pub use bindings::{Binding, Bindings};
pub use buffer::Buffer;
pub use commands::{Commands, Recorder};
pub use device::{Device, DeviceOptions};
pub use error::{During, Error, Result};
pub use image::{Image, ImageDesc, Region, View, sampler_info};
pub use instance::{Features, Instance, InstanceOptions, Messages};
pub use memory::Memory;
pub use owned::{Destroy, Owned};
pub use pipeline::{GraphicsDesc, Pipeline, TessellationDesc, alpha_blend, depth_test};
pub use queue::{Ordering, Queue};
pub use rendering::{Attachment, Pass};
pub use sparse::{Backing, PAGE_SIZE, SparseBinds};
pub use sync::{Event, Fence, Semaphore};
