//! Vulkan's objects, command recording, queues and synchronisation.
//!
//! This crate decides what the driver offers and what each object means. It records commands in the
//! forms of Vulkan 1.3, as a list for `lacuna_engine`, and lowers the older forms onto those. Each
//! [`Queue`] is a thread behind a channel, and a wait sleeps on the [`Progress`] of what it waits for.
//! It knows nothing of handles or `pNext` chains.
//!
//! # Safety contract
//!
//! Commands and descriptors hold plain addresses, because Vulkan makes the application keep what
//! they name alive. That promise is made once, to [`CommandBuffer::recording`], and used once, where a
//! queue runs the commands. Nothing public takes a bare address. The other `unsafe` functions load a
//! pipeline cache, read an image for a present, and read the members of a pipeline's description that
//! Vulkan sometimes ignores.

#![deny(unsafe_code)]

mod allocation_count;
mod binding;
mod buffer;
mod check;
mod command_buffer;
mod cooperative_matrix;
mod debug_names;
mod descriptor_layout;
mod descriptor_pool;
mod descriptor_set;
mod device;
mod device_memory;
mod error;
mod event;
mod external;
mod features;
mod fence;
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
mod present;
mod private_data;
mod progress;
mod properties;
mod query_pool;
mod queue;
mod record;
mod render_pass;
mod report;
mod room;
mod sampler;
mod semaphore;
mod settings;
mod sparse;
#[cfg(test)]
mod testing;
mod trace;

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
pub use buffer::{Buffer, BufferInfo, BufferSpan, BufferView};
pub use command_buffer::{CommandBuffer, Recording};
pub use cooperative_matrix::cooperative_matrices;
pub use debug_names::{DebugNames, NameLease};
pub use descriptor_layout::{
    BindingInfo, DescriptorSetLayout, Occupancy, PipelineLayout, TemplateEntry, UpdateTemplate,
};
pub use descriptor_pool::DescriptorPool;
pub use descriptor_set::{DescriptorSet, Resource, SetWriter};
pub use device::Device;
pub use device_memory::{DeviceMemory, MemoryInfo, MemoryOrigin};
pub use error::{Error, Result};
pub use event::Event;
pub use external::external_properties;
pub use fence::Fence;
pub use format_support::{ImageKind, ImageSupport, format_properties, wide_format_properties};
pub use generated::extensions::Extension;
pub use generated::features::Features;
pub use generated::known::Known;
pub use generated::newer;
pub use generated::properties::Properties;
pub use group::{BindDevices, DeviceMask};
pub use image::{Image, ImageInfo, ImagePlan};
pub use image_view::{ImageView, ImageViewInfo};
pub use instance::{Instance, Messenger};
pub use lack::Lack;
pub use lacuna_check::{NamedObject, ObjectId, ObjectLease};
pub use progress::{Milestone, Progress};
pub use sampler::{SamplerExtras, ycbcr_conversion};
// Objects that the layers below define, and that the layer above only holds.
pub use lacuna_engine::QueryPool;
pub use lacuna_host::tell_user;
pub use lacuna_spirv::SpirvModule;
pub use lacuna_texel::{Sampler, YcbcrConversion};
pub use loss::Loss;
pub use message::{Message, MessageListener};
pub use monitor::{Monitor, WaitFor, Waited};
pub use panics::{Abandoned, catch, contain, refuse, take_over_panic_reports};
pub use physical_device::PhysicalDevice;
pub use pipeline::{
    AttachmentFormats, EntryInfo, GraphicsInfo, GraphicsMembers, Pipeline, PipelineCache,
    PipelineRequest, RasterizationInfo, ShaderObject, StageInfo, TessellationInfo, VertexLayout,
    ViewportInfo, shader_module,
};
pub use present::{ImageReader, Present};
pub use private_data::{PrivateData, PrivateDataSlot};
pub use properties::{API_VERSION, fixed_string};
pub use query_pool::{QuerySpan, query_pool};
pub use queue::{Batch, BatchWork, Queue};
pub use record::{
    AttachmentUse, BarrierResource, Barriers, BufferImageDirection, BufferPlace, ClearBits,
    ImageTransfer, IndirectDraws, Recorder, RenderingInfo, Scopes, bind_points, widen_stages,
};
pub use render_pass::{
    AttachmentInfo, AttachmentOps, AttachmentReference, DepthStencilResolve, Framebuffer,
    PassBegin, RenderPass, Subpass, SubpassDependency,
};
pub use report::{AddressEvent, Listener, MemoryEvent};
pub use room::{admit, gather, make_room_in, try_gather};
pub use semaphore::{Semaphore, SemaphoreKind, SyncPoint};
use settings::Settings;
pub use sparse::{BindTarget, SparseBinds};
