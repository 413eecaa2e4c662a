//! Vulkan's objects, command recording, queues and synchronisation.
//!
//! This crate decides what the driver offers and what each object means. It records commands in the
//! forms of Vulkan 1.3, as a list for `lacuna_raster`, and lowers the older forms onto those. Each
//! [`Queue`] is a thread behind a channel, and every wait goes through the device's one [`Monitor`].
//! It knows nothing of handles or `pNext` chains.
//!
//! # Safety contract
//!
//! Commands and descriptors hold plain addresses, because Vulkan makes the application keep what
//! they name alive. That promise is made once, to [`CommandBuffer::recording`], and used once, where a
//! queue runs the commands. The other `unsafe` code passes on a placed mapping, reads an image
//! for a present, and sets the floating-point mode.

#![deny(unsafe_code)]

mod allocation_count;
mod binding;
mod buffer;
mod check;
mod command_buffer;
mod debug_names;
mod descriptor_layout;
mod descriptor_pool;
mod descriptor_set;
mod device;
mod device_memory;
mod error;
mod external;
mod features;
mod flag;
mod format_support;
mod group;
mod image;
mod image_view;
mod injection;
mod instance;
mod lack;
mod loss;
mod message;
mod monitor;
mod panics;
mod physical_device;
mod pipeline;
mod pipeline_cache;
mod present;
mod private_data;
mod properties;
mod query_pool;
mod queue;
mod recorder;
mod render_pass;
mod rendering;
mod report;
mod room;
mod semaphore;
mod settings;
mod sparse;
mod trace;
mod transfer;

mod generated {
    pub mod extensions;
    pub mod features;
    pub mod known;
    /// The parts of Vulkan that are newer than `ash`.
    #[expect(unsafe_code, reason = "tags the structs for `pNext` chains")]
    pub mod newer;
    pub mod properties;
}

pub use binding::Requirements;
pub use buffer::{Buffer, BufferInfo};
pub use command_buffer::{CommandBuffer, Recording};
pub use debug_names::{DebugNames, NameLease};
pub use descriptor_layout::{
    BindingInfo, DescriptorSetLayout, PipelineLayout, TemplateEntry, UpdateTemplate,
};
pub use descriptor_pool::DescriptorPool;
pub use descriptor_set::{DescriptorSet, Resource, SetWriter};
pub use device::Device;
pub use device_memory::{DeviceMemory, MemoryInfo, Origin};
pub use error::{Error, Result};
pub use external::external_properties;
pub use flag::{Event, Fence, Flag};
pub use format_support::{ImageKind, ImageSupport, format_support};
pub use generated::extensions::Extension;
pub use generated::features::Features;
pub use generated::known::Known;
pub use generated::newer;
pub use generated::properties::Properties;
pub use group::{BindDevices, DeviceMask};
pub use image::{Image, ImageInfo, ImagePlan};
pub use image_view::{ImageView, ImageViewInfo};
pub use injection::count_creation;
pub use instance::{Instance, Messenger};
pub use lack::Lack;
pub use lacuna_check::{NamedObject, ObjectId, ObjectLease};
pub use lacuna_faults::Call;
pub use lacuna_host::tell_user;
pub use loss::Loss;
pub use message::{Message, MessageListener};
pub use monitor::{Monitor, WaitFor, Waited};
pub use panics::{Abandoned, catch, contain, refuse, take_over_panic_reports};
pub use physical_device::PhysicalDevice;
pub use pipeline::{Pipeline, StageInfo};
pub use pipeline_cache::PipelineCache;
pub use present::{ImageReader, Present};
pub use private_data::{PrivateData, PrivateDataSlot};
pub use properties::{API_VERSION, fixed_string};
pub use query_pool::read_query_results;
pub use queue::{Batch, Queue, Work};
pub use recorder::Recorder;
pub use render_pass::{
    AttachmentInfo, AttachmentOps, DepthStencilResolve, Framebuffer, PassBegin, RenderPass, Subpass,
};
pub use rendering::{AttachmentUse, ClearBits, RenderingInfo};
pub use report::{AddressEvent, Listener, MemoryEvent};
pub use room::{ensure_room, ensure_room_for};
pub use semaphore::{Semaphore, SemaphoreKind, SyncPoint};
use settings::Settings;
pub use sparse::{BindTarget, SparseBinds};
pub use transfer::{BufferImageDirection, ImageTransfer};
