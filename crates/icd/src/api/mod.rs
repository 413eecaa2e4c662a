//! One function for each Vulkan command, named as in `ash`. The generated entry points call them
//! with references, slices and handles in place of C's pointers and counts.
//!
//! Commands that destroy an object have no function here: dropping the object is all there is to it.

mod barrier;
mod bind;
mod buffer;
#[expect(unsafe_code, reason = "reads unions")]
mod clear;
#[expect(unsafe_code, reason = "vouches for what commands name")]
mod command_buffer;
mod copy;
#[expect(unsafe_code, reason = "calls the application, and names any handle")]
mod debug_utils;
#[expect(unsafe_code, reason = "reads members that may be ignored")]
mod descriptor_set;
#[expect(unsafe_code, reason = "reads untyped data")]
mod descriptor_update;
#[expect(unsafe_code, reason = "calls the application")]
mod device;
#[expect(unsafe_code, reason = "writes through a member")]
mod device_fault;
#[expect(unsafe_code, reason = "takes over files and addresses")]
mod device_memory;
mod draw;
mod dynamic_state;
mod format;
#[expect(unsafe_code, reason = "reads members that may be ignored")]
mod graphics_members;
#[expect(unsafe_code, reason = "reads members that may be ignored")]
mod image;
mod instance;
mod physical_device;
#[expect(unsafe_code, reason = "takes a cache on trust, and writes through members")]
mod pipeline;
#[expect(unsafe_code, reason = "reaches a handle of any type")]
mod private_data;
mod query;
mod queue;
#[expect(unsafe_code, reason = "reads members that may be ignored")]
mod render_pass;
mod sampler;
mod shader_object;
#[expect(unsafe_code, reason = "borrows the application's connections")]
mod surface;
#[expect(unsafe_code, reason = "writes through a member")]
mod swapchain;
mod synchronization;

pub use barrier::*;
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
pub use private_data::*;
pub use query::*;
pub use queue::*;
pub use render_pass::*;
pub use sampler::*;
pub use shader_object::*;
pub use surface::*;
pub use swapchain::*;
pub use synchronization::*;
