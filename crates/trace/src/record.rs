//! What a line of a trace holds. Every size, offset and stride is in bytes.

use serde::{Deserialize, Serialize};

/// Names one `VkDevice` among all that any process has written to the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct DeviceId(pub u64);

/// Names an allocation or a resource of a device. Unlike a handle, it is never used again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct ObjectId(pub u64);

/// A time in microseconds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Micros(pub u64);

/// One line.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Record {
    /// Whose record it is. It comes first, which is how a reader finds the start of a record.
    pub device: DeviceId,
    /// How long after the device's creation.
    pub time: Micros,
    /// What happened.
    pub event: Event,
}

/// Something that happened on a device.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[expect(missing_docs, reason = "each variant documents its fields")]
pub enum Event {
    /// The device was created. This is its first record.
    Open(Box<DeviceInfo>),
    /// The device was destroyed.
    Close {},
    /// Memory was allocated or imported.
    Allocate(Allocation),
    /// A buffer or an image was created.
    Create(Box<Resource>),
    /// An allocation was freed or a resource destroyed, which ends its binds.
    Destroy { id: ObjectId },
    /// An object was given a debug name. An empty one removes it.
    Name { id: ObjectId, name: String },
    /// A resource, or a plane of one, took `size` bytes at `offset` in `memory` for good.
    Bind { resource: ObjectId, memory: ObjectId, offset: u64, size: u64 },
    /// A queue carried out these binds, in order.
    BindSparse { resource: ObjectId, binds: Vec<SparseBind> },
    /// The application handed work to queue `index` of `family`.
    Submit { family: u32, index: u32, work: Work },
    /// The budget of a heap changed.
    Budget { heap: u32, size: u64 },
    /// Something went wrong.
    Incident { kind: IncidentKind, message: String },
}

/// A device, and the process that created it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct DeviceInfo {
    /// The name of the executable.
    pub program: String,
    /// The process's id.
    pub process: u32,
    /// When the device was created, since the Unix epoch.
    pub created: Micros,
    /// The name of its profile.
    pub profile: String,
    /// `maxMemoryAllocationCount`.
    pub max_allocations: u32,
    /// Its heaps.
    pub heaps: Vec<Heap>,
    /// Its memory types.
    pub types: Vec<MemoryType>,
}

/// A memory heap. Its budget is its size until an [`Event::Budget`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Heap {
    /// Its size.
    pub size: u64,
    /// `VkMemoryHeapFlags`.
    pub flags: u32,
}

/// A memory type.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MemoryType {
    /// The index of its heap.
    pub heap: u32,
    /// `VkMemoryPropertyFlags`.
    pub flags: u32,
}

/// A `VkDeviceMemory`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Allocation {
    /// What later records call it.
    pub id: ObjectId,
    /// What the application calls it. The memory of a swapchain has no handle.
    pub handle: Option<u64>,
    /// The index of its memory type.
    #[serde(rename = "type")]
    pub memory_type: u32,
    /// Its size.
    pub size: u64,
}

/// A `VkBuffer` or a `VkImage`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resource {
    /// What later records call it.
    pub id: ObjectId,
    /// What the application calls it. The image of a swapchain has no handle.
    pub handle: Option<u64>,
    /// How much memory it takes when all of it is bound.
    pub size: u64,
    /// Whether it is bound by `vkQueueBindSparse`.
    pub sparse: bool,
    /// Which of the two it is.
    pub kind: ResourceKind,
}

/// What is particular to a buffer or an image.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum ResourceKind {
    /// A buffer.
    Buffer,
    /// An image.
    Image {
        /// The name of its `VkFormat`, without `VK_FORMAT_`.
        format: String,
        /// Its size in texels.
        extent: [u32; 3],
        /// How many mip levels it has.
        levels: u32,
        /// How many array layers it has.
        layers: u32,
        /// Where the blocks of each aspect lie, if it has sparse residency.
        #[serde(default, skip_serializing_if = "Vec::is_empty")]
        aspects: Vec<Blocks>,
    },
}

/// Where one aspect of an image with sparse residency lies among the image's bytes.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Blocks {
    /// `color`, `depth`, `metadata` and so on.
    pub aspect: String,
    /// The size of one block.
    pub block_size: u64,
    /// From one layer of a level to the next.
    pub layer_stride: u64,
    /// The levels before the mip tail.
    pub levels: Vec<Level>,
    /// The remaining levels, if there are any.
    pub tail: Option<Tail>,
}

/// A mip level. Its blocks follow each other, along x first and z last.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Level {
    /// Where the first block of layer 0 starts.
    pub offset: u64,
    /// Its size in texels.
    pub extent: [u32; 3],
    /// Its size in blocks.
    pub blocks: [u32; 3],
}

/// A mip tail.
#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Tail {
    /// Where the tail of layer 0 starts.
    pub offset: u64,
    /// Its size.
    pub size: u64,
    /// From one layer's tail to the next, or zero if all layers share one.
    pub stride: u64,
}

/// A range of a sparse resource's bytes, and what now stands behind it. It is written as an array.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(from = "BindArray", into = "BindArray")]
pub struct SparseBind {
    /// Where the range starts in the resource.
    pub offset: u64,
    /// Its size.
    pub size: u64,
    /// An allocation and an offset in it, or nothing to unbind.
    pub target: Option<(ObjectId, u64)>,
}

type BindArray = (u64, u64, Option<ObjectId>, u64);

impl From<BindArray> for SparseBind {
    fn from((offset, size, memory, memory_offset): BindArray) -> Self {
        Self { offset, size, target: memory.map(|memory| (memory, memory_offset)) }
    }
}

impl From<SparseBind> for BindArray {
    fn from(SparseBind { offset, size, target }: SparseBind) -> Self {
        (offset, size, target.map(|(memory, _)| memory), target.map_or(0, |(_, offset)| offset))
    }
}

/// What a submission holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Work {
    /// Command buffers, or nothing but a fence.
    Commands,
    /// Sparse binds.
    Binds,
    /// Presents.
    Present,
}

/// Where an incident came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum IncidentKind {
    /// An allocation that the device could not make.
    AllocationFailed,
    /// A fault that `LACUNA_FAULTS` asked for.
    Fault,
    /// A report of the checker.
    Check,
    /// Work that lost the device.
    DeviceLost,
}
