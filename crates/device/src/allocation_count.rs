//! `maxMemoryAllocationCount`, which bounds the `vkAllocateMemory` calls of one logical device.

use std::sync::Arc;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use lacuna_memory::MemoryError;

/// The live allocations of a device.
#[derive(Default)]
pub(crate) struct AllocationCount(Arc<AtomicU32>);

/// One of them.
pub(crate) struct Counted(Arc<AtomicU32>);

impl AllocationCount {
    pub fn add(&self, limit: u32) -> Result<Counted, MemoryError> {
        match self.0.fetch_update(Relaxed, Relaxed, |count| (count < limit).then(|| count + 1)) {
            Ok(_) => Ok(Counted(Arc::clone(&self.0))),
            Err(_) => Err(MemoryError::TooManyAllocations { limit }),
        }
    }
}

impl Drop for Counted {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}
