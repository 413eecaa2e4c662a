//! The memory of one physical device.

use std::sync::{Arc, OnceLock};

use crate::heap::Ledger;
use crate::page_table::PageTable;
use crate::pool::Pool;
use crate::reclaim::Reclaimer;
use crate::{
    Access, Allocation, AllocationRequest, Bytes, HeapIndex, HeapUsage, MemoryError, Profile,
    Reservation,
};

/// The heaps and the sparse address space of one physical device.
pub struct MemorySystem {
    profile: Profile,
    pub(crate) ledger: Ledger,
    pub(crate) pool: Arc<Pool>,
    pub(crate) reclaimer: Reclaimer,
    /// Made for the first sparse resource, so that other programs never map it.
    pub(crate) page_table: OnceLock<Arc<PageTable>>,
}

impl MemorySystem {
    /// Empty heaps that behave as `profile` says. This makes no system call.
    pub fn new(profile: Profile) -> Arc<Self> {
        Arc::new(Self {
            ledger: Ledger::new(&profile),
            profile,
            pool: Arc::default(),
            reclaimer: Reclaimer::default(),
            page_table: OnceLock::new(),
        })
    }

    /// The description that the system follows.
    pub fn profile(&self) -> &Profile {
        &self.profile
    }

    /// How full `heap` is.
    pub fn usage(&self, heap: HeapIndex) -> HeapUsage {
        self.ledger.usage(heap)
    }

    /// Allocates within the heap's budget.
    pub fn allocate(
        self: &Arc<Self>,
        request: &AllocationRequest<'_>,
    ) -> Result<Allocation, MemoryError> {
        Allocation::new(self, request)
    }

    /// Takes unbound addresses for a sparse resource. The cost does not depend on `size`.
    pub fn reserve(&self, size: Bytes) -> Result<Reservation, MemoryError> {
        let table = match self.page_table.get() {
            Some(table) => table,
            None => {
                let table = PageTable::new(self.profile.sparse_address_space)?;
                self.page_table.get_or_init(|| Arc::new(table))
            }
        };
        Reservation::new(table, size)
    }

    /// Starts a stretch of device work.
    pub fn access(&self) -> Access<'_> {
        Access::new(self)
    }
}
