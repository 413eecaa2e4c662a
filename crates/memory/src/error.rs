//! What can go wrong with memory.

use crate::profile::ResourceClass;
use crate::{Bytes, HeapIndex, Pages, TypeIndex};

/// A failed memory operation. None of them changes anything.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum MemoryError {
    #[error("heap {} has {available} left, which cannot hold {requested}", heap.0)]
    HeapFull { heap: HeapIndex, requested: Bytes, available: Bytes },
    #[error("the device allows {limit} allocations at a time")]
    TooManyAllocations { limit: u32 },
    #[error("the device has no memory type {}", .0.0)]
    UnknownType(TypeIndex),
    #[error("the sparse address space has no free range of {0}")]
    AddressSpaceFull(Bytes),
    #[error("a bind of {count} from page {} lies outside a resource of {size}", first.0)]
    OutsideResource { first: Pages, count: Pages, size: Pages },
    #[error("{length} at offset {} lie outside an allocation of {size}", offset.0)]
    OutsideAllocation { offset: Bytes, length: Bytes, size: Bytes },
    #[error("the imported file holds {actual}, fewer than the {requested} asked for")]
    ImportTooSmall { requested: Bytes, actual: Bytes },
    #[error("the allocation was not made shareable, so it cannot be exported or placed")]
    NotShareable,
    #[error("its addresses cannot stay reserved unless memoryUnmapReserve is enabled")]
    NotApart,
    #[error(transparent)]
    ShareTaken(#[from] lacuna_host::ShareTaken),
    #[error("its memory type is not host-visible")]
    NotMappable,
    #[error("the memory's type is not among the memoryTypeBits of {0}")]
    WrongType(ResourceClass),
    #[error("the memory has no instance on device {0} of the group")]
    NoInstance(u32),
    #[error("the host refused memory: {0}")]
    Host(#[from] rustix::io::Errno),
}
