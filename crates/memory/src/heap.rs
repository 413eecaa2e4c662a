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

struct Totals {
    heaps: Vec<HeapUsage>,
    allocations: u32,
}

/// What has been allocated from each heap.
pub(crate) struct Ledger {
    totals: Mutex<Totals>,
    max_allocations: u32,
}

impl Ledger {
    pub fn new(profile: &Profile) -> Self {
        let empty = |heap: &crate::Heap| HeapUsage { budget: heap.size, used: Bytes::ZERO };
        let heaps = profile.heaps.iter().map(empty).collect();
        Self {
            totals: Mutex::new(Totals { heaps, allocations: 0 }),
            max_allocations: profile.max_allocations,
        }
    }

    pub fn charge(&self, heap: HeapIndex, size: Bytes) -> Result<(), MemoryError> {
        let totals = &mut *self.totals.lock();
        if totals.allocations == self.max_allocations {
            return Err(MemoryError::TooManyAllocations { limit: self.max_allocations });
        }
        let usage = &mut totals.heaps[heap.0 as usize];
        let available = usage.budget - usage.used.min(usage.budget);
        if size > available {
            return Err(MemoryError::HeapFull { heap, requested: size, available });
        }
        usage.used += size;
        totals.allocations += 1;
        Ok(())
    }

    pub fn refund(&self, heap: HeapIndex, size: Bytes) {
        let totals = &mut *self.totals.lock();
        let usage = &mut totals.heaps[heap.0 as usize];
        usage.used = usage.used - size;
        totals.allocations -= 1;
    }

    pub fn usage(&self, heap: HeapIndex) -> HeapUsage {
        self.totals.lock().heaps[heap.0 as usize]
    }
}

impl MemorySystem {
    /// Lowers the budget of `heap` to `size`, and says whether it was higher. Allocations stay.
    pub fn limit_budget(&self, heap: HeapIndex, size: Bytes) -> bool {
        let budget = &mut self.ledger.totals.lock().heaps[heap.0 as usize].budget;
        std::mem::replace(budget, size.min(*budget)) > size
    }
}
