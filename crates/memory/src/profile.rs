//! What a device says about its memory and queues, as data.

use ash::vk;

use crate::{ADDRESS_SPACE, Bytes};

/// An index into [`Profile::heaps`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct HeapIndex(pub u32);

/// An index into [`Profile::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeIndex(pub u32);

/// A budget that allocations draw on.
#[derive(Clone, Debug)]
pub struct Heap {
    /// The most that may be allocated at a time.
    pub size: Bytes,
    /// What the heap reports about itself.
    pub flags: vk::MemoryHeapFlags,
}

/// A way to use a heap.
#[derive(Clone, Debug)]
pub struct MemoryType {
    /// How memory of this type behaves.
    pub flags: vk::MemoryPropertyFlags,
    /// The heap that pays for it.
    pub heap: HeapIndex,
}

/// A set of equal queues.
#[derive(Clone, Debug)]
pub struct QueueFamily {
    /// The work that they accept.
    pub flags: vk::QueueFlags,
    /// How many there are.
    pub count: u32,
}

/// The memory system of a device.
#[derive(Clone, Debug)]
pub struct Profile {
    /// The heaps, in the order reported.
    pub heaps: Vec<Heap>,
    /// The memory types, in the order reported.
    pub types: Vec<MemoryType>,
    /// The queue families, in the order reported.
    pub queue_families: Vec<QueueFamily>,
    /// `maxMemoryAllocationCount`.
    pub max_allocations: u32,
    /// `nonCoherentAtomSize`.
    pub atom_size: Bytes,
    /// `bufferImageGranularity`.
    pub buffer_image_granularity: Bytes,
    /// `sparseAddressSpaceSize`.
    pub sparse_address_space: Bytes,
    /// `sparseProperties`.
    pub sparse: vk::PhysicalDeviceSparseProperties,
}

impl Profile {
    /// The fast and forgiving device, with heaps sized from the host's memory.
    pub fn native() -> Self {
        use vk::{MemoryPropertyFlags as Memory, QueueFlags as Queue};

        let host = rustix::system::sysinfo();
        let ram = host.totalram * u64::from(host.mem_unit);
        let heap = |share: u64| Heap {
            size: Bytes(ram / share).align_up(Bytes::mib(256)),
            flags: vk::MemoryHeapFlags::DEVICE_LOCAL,
        };
        let memory_type = |flags, heap| MemoryType { flags: Memory::DEVICE_LOCAL | flags, heap };
        let family = |flags, count| QueueFamily { flags: flags | Queue::SPARSE_BINDING, count };
        let mappable = Memory::HOST_VISIBLE | Memory::HOST_COHERENT | Memory::HOST_CACHED;
        Self {
            heaps: vec![heap(2), heap(4)],
            types: vec![
                memory_type(Memory::empty(), HeapIndex(0)),
                memory_type(mappable, HeapIndex(1)),
                memory_type(Memory::LAZILY_ALLOCATED, HeapIndex(0)),
            ],
            queue_families: vec![
                family(Queue::GRAPHICS | Queue::COMPUTE | Queue::TRANSFER, 4),
                family(Queue::COMPUTE | Queue::TRANSFER, 4),
                family(Queue::TRANSFER, 2),
                family(Queue::empty(), 2),
            ],
            max_allocations: u32::MAX,
            atom_size: Bytes(64),
            buffer_image_granularity: Bytes(1),
            sparse_address_space: ADDRESS_SPACE,
            sparse: vk::PhysicalDeviceSparseProperties::default()
                .residency_standard2_d_block_shape(true)
                .residency_standard2_d_multisample_block_shape(true)
                .residency_standard3_d_block_shape(true)
                .residency_non_resident_strict(true),
        }
    }

    /// The `memoryTypeBits` of the types whose flags satisfy `accept`.
    pub fn type_bits(&self, accept: impl Fn(vk::MemoryPropertyFlags) -> bool) -> u32 {
        let accepted = self.types.iter().enumerate().filter(|(_, ty)| accept(ty.flags));
        accepted.fold(0, |bits, (index, _)| bits | 1 << index)
    }
}
