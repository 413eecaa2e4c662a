//! Recently freed mappings, kept so that the next allocation pays for no system call or page fault.

use std::collections::VecDeque;

use parking_lot::Mutex;

use crate::mapping::Mapping;
use crate::{Bytes, HOST_PAGE_SIZE};

const MAX_BYTES: Bytes = Bytes::mib(128);
const MAX_MAPPINGS: usize = 512;

/// Rounds a size up by at most a quarter, so that similar requests share mappings.
pub(crate) fn size_class(size: Bytes) -> Bytes {
    let step = Bytes(size.0.next_power_of_two() / 8).max(HOST_PAGE_SIZE);
    size.max(Bytes(1)).align_up(step)
}

#[derive(Default)]
struct Idle {
    oldest_first: VecDeque<Mapping>,
    total: Bytes,
}

#[derive(Default)]
pub(crate) struct Pool(Mutex<Idle>);

impl Pool {
    /// The most recently freed mapping of exactly `size`.
    pub fn take(&self, size: Bytes) -> Option<Mapping> {
        let mut idle = self.0.lock();
        let index = idle.oldest_first.iter().rposition(|mapping| mapping.size() == size)?;
        idle.total = idle.total - size;
        idle.oldest_first.remove(index)
    }

    pub fn give(&self, mapping: Mapping) {
        if mapping.size() * 2u64 > MAX_BYTES {
            return;
        }
        let mut idle = self.0.lock();
        idle.total += mapping.size();
        idle.oldest_first.push_back(mapping);
        while (idle.total > MAX_BYTES || idle.oldest_first.len() > MAX_MAPPINGS)
            && let Some(evicted) = idle.oldest_first.pop_front()
        {
            idle.total = idle.total - evicted.size();
        }
    }
}
