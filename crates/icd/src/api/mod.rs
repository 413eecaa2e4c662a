//! One function for each Vulkan command, named as in `ash`. The generated entry points call them
//! with references, slices and handles in place of C's pointers and counts.
//!
//! Commands that destroy an object have no function here: dropping the object is all there is to it.

mod bind;
mod buffer;
mod clear;
mod command_buffer;
mod copy;
mod debug_utils;
mod descriptor_set;
mod descriptor_update;
mod device;
mod device_fault;
mod device_memory;
mod draw;
mod dynamic_state;
mod format;
mod graphics_state;
mod image;
mod instance;
mod physical_device;
mod pipeline;
mod query;
mod queue;
mod render_pass;
mod sampler;
mod surface;
mod swapchain;
mod synchronization;

pub use bind::*;
pub use buffer::*;
pub use clear::*;
pub use command_buffer::*;
pub use copy::*;
pub use debug_utils::*;
pub use descriptor_set::*;
pub use descriptor_update::*;
pub use device::*;
pub use device_fault::*;
pub use device_memory::*;
pub use draw::*;
pub use dynamic_state::*;
pub use format::*;
pub use image::*;
pub use instance::*;
pub use physical_device::*;
pub use pipeline::*;
pub use query::*;
pub use queue::*;
pub use render_pass::*;
pub use sampler::*;
pub use surface::*;
pub use swapchain::*;
pub use synchronization::*;
