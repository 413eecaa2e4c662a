//! The work that a queue can be given, in the forms of Vulkan 1.3.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use lacuna_check::{Note, Origin};
use lacuna_image::{Extent, Offset, Region, Texels};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_raster::{
    AttachmentSlot, ClearValue, Draw, FeedbackCounter, GraphicsPipeline, IndexType, Rendering,
    StateChange,
};
use lacuna_stage::{Descriptor, HostPtr};
use lacuna_texel::Subresource;
use smallvec::SmallVec;

use crate::dependency::{Dependency, DeviceEvent, Transition};
use crate::dispatch::ComputePipeline;
use crate::query::QueryPool;

/// Which kind of pipeline a binding is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum BindPoint {
    Graphics,
    Compute,
}

/// Draws whose parameters are in device memory.
#[derive(Clone, Copy, Debug)]
pub struct DrawIndirect {
    /// Whether the records are `VkDrawIndexedIndirectCommand`s.
    pub indexed: bool,
    /// The first record.
    pub records: DeviceAddress,
    /// From one record to the next.
    pub stride: u32,
    /// How many there are, or the most there can be if `count` is set.
    pub max_count: u32,
    /// Where a 32-bit count of records lies.
    pub count: Option<DeviceAddress>,
}

/// A copy between a buffer and an image, in either direction.
#[derive(Clone, Debug)]
pub struct BufferImageCopy {
    /// The first byte of the buffer's data.
    pub buffer: DeviceAddress,
    /// `bufferRowLength`: zero means the width of the region.
    pub row_length: u32,
    /// `bufferImageHeight`: zero means the height of the region.
    pub image_height: u32,
    /// The image's layers. For a 3D image, pass layers from 0.
    pub image: Subresource,
    /// The texels of each layer.
    pub region: Region<Texels>,
}

/// A copy or a resolve from one image to another. For a 3D image, pass layers from 0.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkImageCopy2")]
pub struct ImageCopy {
    pub source: Subresource,
    pub source_offset: Offset<Texels>,
    pub destination: Subresource,
    pub destination_offset: Offset<Texels>,
    pub extent: Extent<Texels>,
}

/// A scaled and converted copy. For a 3D image, pass layers from 0.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkImageBlit2")]
pub struct Blit {
    pub source: Subresource,
    pub source_corners: [vk::Offset3D; 2],
    pub destination: Subresource,
    pub destination_corners: [vk::Offset3D; 2],
    pub filter: vk::Filter,
}

/// Something that the owner of the queue does between two commands.
pub type QueueCall = Arc<dyn Fn() + Send + Sync>;

/// A change to which devices of a group run the following commands. Masks have a bit for each.
#[derive(Clone, Debug)]
pub enum DeviceChange {
    /// Sets the current mask.
    Mask(u32),
    /// Comes before a render pass instance, and sets the current mask too.
    Pass {
        /// The devices that begin and end its subpasses.
        mask: u32,
        /// The render area of each device. If empty, they share the one that the pass has.
        areas: Box<[vk::Rect2D]>,
    },
}

/// One command. State lasts until the end of the outermost list.
#[derive(Clone)]
#[expect(missing_docs, reason = "variants and fields mirror the vkCmd functions")]
pub enum Command {
    /// Binds the shaders and applies the pipeline's static state.
    BindGraphicsPipeline(Arc<GraphicsPipeline>),
    BindComputePipeline(Arc<ComputePipeline>),
    BindDescriptorSet {
        bind_point: BindPoint,
        index: u32,
        /// Push descriptors are a set that the command buffer owns.
        descriptors: HostPtr<Descriptor>,
        dynamic_offsets: SmallVec<[u32; 4]>,
    },
    PushConstants {
        bind_point: BindPoint,
        offset: u32,
        bytes: SmallVec<[u8; 64]>,
    },
    /// The stride is set by [`StateChange::VertexStride`].
    BindVertexBuffer {
        binding: u32,
        range: DeviceRange,
    },
    BindIndexBuffer {
        range: DeviceRange,
        index_type: IndexType,
    },
    Set(StateChange),

    BeginRendering(Box<Rendering>),
    EndRendering,
    ClearAttachment {
        slot: AttachmentSlot,
        value: ClearValue,
        rect: vk::ClearRect,
    },
    Draw(Draw),
    DrawIndirect(DrawIndirect),
    DrawIndirectByteCount {
        first_instance: u32,
        instances: u32,
        counter: DeviceAddress,
        counter_offset: u32,
        vertex_stride: u32,
    },
    Dispatch {
        base: [u32; 3],
        groups: [u32; 3],
    },
    DispatchIndirect(DeviceAddress),

    CopyBuffer {
        source: DeviceAddress,
        destination: DeviceAddress,
        size: Bytes,
    },
    FillBuffer {
        range: DeviceRange,
        word: u32,
    },
    UpdateBuffer {
        destination: DeviceAddress,
        bytes: Box<[u8]>,
    },
    CopyBufferToImage(Box<BufferImageCopy>),
    CopyImageToBuffer(Box<BufferImageCopy>),
    CopyImage(Box<ImageCopy>),
    ResolveImage(Box<ImageCopy>),
    BlitImage(Box<Blit>),
    /// Clears whole layers. For a 3D image, pass all its slices as layers.
    ClearImage {
        image: Box<Subresource>,
        value: ClearValue,
    },

    PipelineBarrier(Dependency),
    /// Comes before the subpass that waits, or after the last one. `None` is `VK_SUBPASS_EXTERNAL`.
    SubpassDependency {
        subpasses: Transition<Option<u32>>,
        dependency: Box<Dependency>,
    },
    SetEvent {
        event: Arc<dyn DeviceEvent>,
        dependency: Box<Dependency>,
    },
    ResetEvent {
        event: Arc<dyn DeviceEvent>,
        stages: vk::PipelineStageFlags2,
    },
    WaitEvent {
        event: Arc<dyn DeviceEvent>,
        dependency: Box<Dependency>,
    },
    /// Finishes earlier work, then calls back. The call may signal the host.
    Call(QueueCall),
    /// Says which of the application's commands the following ones stand for. Only a checker asks.
    Origin(Origin),
    /// Likewise, for a thorough one.
    Note(Note),
    /// Runs a secondary command buffer.
    Execute(Arc<[Command]>),
    /// Lasts until the end of the list that it is in.
    Devices(DeviceChange),

    /// In a multiview pass this also uses the following queries, one for each further view.
    BeginQuery {
        pool: Arc<QueryPool>,
        query: u32,
        stream: u32,
    },
    EndQuery {
        pool: Arc<QueryPool>,
        query: u32,
    },
    WriteTimestamp {
        pool: Arc<QueryPool>,
        query: u32,
    },
    ResetQueries {
        pool: Arc<QueryPool>,
        queries: Range<u32>,
    },
    CopyQueryResults {
        pool: Arc<QueryPool>,
        queries: Range<u32>,
        destination: DeviceAddress,
        stride: Bytes,
        flags: vk::QueryResultFlags,
    },

    BeginConditional {
        predicate: DeviceAddress,
        inverted: bool,
    },
    EndConditional,
    BindFeedbackBuffer {
        buffer: u32,
        range: DeviceRange,
    },
    BeginFeedback(Box<[FeedbackCounter]>),
    EndFeedback(Box<[FeedbackCounter]>),
}

impl Command {
    /// Whether the host may see it happen, or make it go on.
    pub(crate) fn meets_host(&self) -> bool {
        use Command::*;
        matches!(self, Call(_) | SetEvent { .. } | ResetEvent { .. } | WaitEvent { .. })
    }
}
