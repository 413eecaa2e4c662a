//! `bufferImageGranularity`: linear and optimal resources in one granule alias each other.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use crate::{Backing, Bytes};

/// How many live linear resources lie from each start to each end.
pub(crate) type LinearRanges = BTreeMap<(Bytes, Bytes), usize>;

/// The bytes of a buffer or a linear image, which optimal neighbours spoil while this lives.
pub struct LinearTenant {
    backing: Arc<Backing>,
    bytes: (Bytes, Bytes),
}

impl LinearTenant {
    /// Notes a resource at `bytes` of `backing`.
    pub fn new(backing: &Arc<Backing>, bytes: Range<Bytes>) -> Self {
        let bytes = (bytes.start, bytes.end);
        *backing.linear.lock().entry(bytes).or_default() += 1;
        Self { backing: Arc::clone(backing), bytes }
    }
}

impl Drop for LinearTenant {
    fn drop(&mut self) {
        let mut linear = self.backing.linear.lock();
        match linear.get_mut(&self.bytes) {
            Some(count @ 2..) => *count -= 1,
            _ => _ = linear.remove(&self.bytes),
        }
    }
}

/// What an optimal image leaves over of its first and its last granule.
#[derive(Clone)]
pub struct Margins {
    backing: Arc<Backing>,
    sides: [Range<Bytes>; 2],
}

impl Margins {
    /// The margins of an image at `bytes` of `backing`, if it has any.
    pub fn new(backing: &Arc<Backing>, bytes: Range<Bytes>, granularity: Bytes) -> Option<Self> {
        let first = bytes.start - Bytes(bytes.start.0 % granularity.0);
        let sides = [first..bytes.start, bytes.end..bytes.end.align_up(granularity)];
        let has_any = sides.iter().any(|side| !side.is_empty());
        has_any.then(|| Self { backing: Arc::clone(backing), sides })
    }

    /// Puts garbage wherever a linear resource lies in them.
    pub fn spoil(&self) {
        let linear = self.backing.linear.lock();
        for side in &self.sides {
            for (&(start, end), _) in linear.range(..(side.end, Bytes::ZERO)) {
                self.backing.spoil(start.max(side.start)..end.min(side.end));
            }
        }
    }
}
