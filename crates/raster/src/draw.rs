//! The parameters of draws.

use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};

/// The size of an index.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are the sizes")]
pub enum IndexType {
    U8 = 1,
    #[default]
    U16 = 2,
    U32 = 4,
}

/// The vertices and instances of a draw.
#[derive(Clone, Copy, Debug)]
pub struct Draw {
    /// The first vertex, or the first index.
    pub first: u32,
    /// How many vertices or indices there are.
    pub count: u32,
    /// What is added to each index. `None` in a draw without indices.
    pub vertex_offset: Option<i32>,
    /// The first instance.
    pub first_instance: u32,
    /// How many instances there are.
    pub instances: u32,
}

/// Where the byte count of a transform feedback buffer is kept.
#[derive(Clone, Copy, Debug)]
pub struct FeedbackCounter {
    /// The transform feedback buffer's number.
    pub buffer: u32,
    /// The 32-bit counter.
    pub address: DeviceAddress,
}

impl FeedbackCounter {
    /// The bytes of the counter.
    pub fn range(&self) -> DeviceRange {
        DeviceRange { address: self.address, size: Bytes(4) }
    }
}
