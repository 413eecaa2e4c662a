//! The memory of one physical device.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use crate::coherence::Coherence;
use crate::heap::Ledger;
use crate::page_table::PageTable;
use crate::reclaim::Reclaimer;
use crate::store::Store;
use crate::{
    Access, Allocation, AllocationRequest, Bank, Bytes, HeapIndex, HeapUsage, MemoryError, Profile,
    Reservation, Source, StoreWatch,
};

/// The heaps and the sparse address space of one physical device.
pub struct MemorySystem {
    profile: Profile,
    pub(crate) ledger: Ledger,
    pub(crate) bank: Bank,
    has_imports: AtomicBool,
    // The devices of a group share the rest.
    pub(crate) store: Arc<Store>,
    pub(crate) reclaimer: Arc<Reclaimer>,
    /// Made for the first sparse resource, so that other programs never map it.
    pub(crate) page_table: Arc<OnceLock<Arc<PageTable>>>,
    pub(crate) coherence: Option<Arc<Coherence>>,
}

impl MemorySystem {
    /// Empty heaps that behave as `profile` says. This makes no system call.
    pub fn new(profile: Profile) -> Arc<Self> {
        Self::group(&profile, StoreWatch::IfAllowed).swap_remove(0)
    }

    /// A system for each of the profile's devices. Each has its own heaps, and they share addresses.
    pub fn group(profile: &Profile, watch: StoreWatch) -> Vec<Arc<Self>> {
        let (store, reclaimer, page_table) = Default::default();
        let coherence = Coherence::new(profile, &store, watch);
        let member = |bank| {
            Arc::new(Self {
                profile: profile.clone(),
                ledger: Ledger::new(profile),
                bank,
                has_imports: AtomicBool::new(false),
                store: Arc::clone(&store),
                reclaimer: Arc::clone(&reclaimer),
                page_table: Arc::clone(&page_table),
                coherence: coherence.clone(),
            })
        };
        (0..profile.devices).map(Bank).map(member).collect()
    }

    /// Which device of its group this is.
    pub fn bank(&self) -> Bank {
        self.bank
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
        if matches!(request.source, Source::Host(_) | Source::File(..)) {
            self.has_imports.store(true, Ordering::Relaxed);
        }
        Allocation::new(self, request)
    }

    /// Whether memory has ever been imported, so that two direct addresses may be the same byte.
    pub fn has_imports(&self) -> bool {
        self.has_imports.load(Ordering::Relaxed)
    }

    /// Takes unbound addresses for a sparse resource. The cost does not depend on `size`.
    pub fn reserve(&self, size: Bytes) -> Result<Reservation, MemoryError> {
        let table = match self.page_table.get() {
            Some(table) => table,
            None => {
                let table = PageTable::new(&self.profile)?;
                self.page_table.get_or_init(|| Arc::new(table))
            }
        };
        Reservation::new(table, self.bank, size)
    }

    /// Notes a new logical device.
    pub fn admit_device(&self) -> MemoryUse {
        self.coherence.as_ref().inspect(|coherence| coherence.add_device());
        MemoryUse(Mutex::new(self.coherence.clone()))
    }

    /// Starts a stretch of device work.
    pub fn access(&self) -> Access<'_> {
        Access::new(self)
    }
}

/// A logical device's use of the memory of its group. The memory's thread ends with the last one.
pub struct MemoryUse(Mutex<Option<Arc<Coherence>>>);

impl MemoryUse {
    /// Ends it now, whatever objects of the device were leaked.
    pub fn close(&self) {
        self.0.lock().take().inspect(|coherence| coherence.remove_device());
    }
}

impl Drop for MemoryUse {
    fn drop(&mut self) {
        self.close();
    }
}
