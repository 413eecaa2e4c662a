//! Budget keeping.

use parking_lot::Mutex;

use crate::{Bytes, HeapIndex, MemoryError, MemorySystem, Profile};

/// How full a heap is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HeapUsage {
    /// The most that may be allocated. It can be cut to less than is used.
    pub budget: Bytes,
    /// The sum of the live allocations.
    pub used: Bytes,
}

/// What has been allocated from each heap.
pub(crate) struct Ledger(Mutex<Vec<HeapUsage>>);

impl Ledger {
    pub fn new(profile: &Profile) -> Self {
        let empty = |heap: &crate::Heap| HeapUsage { budget: heap.size, used: Bytes::ZERO };
        Self(Mutex::new(profile.heaps.iter().map(empty).collect()))
    }

    pub fn charge(&self, heap: HeapIndex, size: Bytes) -> Result<(), MemoryError> {
        let usage = &mut self.0.lock()[heap.0 as usize];
        let available = usage.budget - usage.used.min(usage.budget);
        if size > available {
            return Err(MemoryError::HeapFull { heap, requested: size, available });
        }
        usage.used += size;
        Ok(())
    }

    pub fn refund(&self, heap: HeapIndex, size: Bytes) {
        let usage = &mut self.0.lock()[heap.0 as usize];
        usage.used = usage.used - size;
    }

    pub fn usage(&self, heap: HeapIndex) -> HeapUsage {
        self.0.lock()[heap.0 as usize]
    }
}

impl MemorySystem {
    /// Lowers the budget of `heap` to `size`, and says whether it was higher. Allocations stay.
    pub fn limit_budget(&self, heap: HeapIndex, size: Bytes) -> bool {
        let budget = &mut self.ledger.0.lock()[heap.0 as usize].budget;
        std::mem::replace(budget, size.min(*budget)) > size
    }
}
