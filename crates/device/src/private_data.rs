//! Private data: values that an application attaches to objects.

use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;

use crate::{Result, room};

/// A `VkPrivateDataSlot`. No two are ever equal, so a new slot never sees an old one's values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrivateDataSlot(u64);

impl PrivateDataSlot {
    /// A slot that holds zero for every object.
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(NEXT.fetch_add(1, Ordering::Relaxed))
    }
}

/// The values attached to one object.
#[derive(Default)]
pub struct PrivateData(Mutex<Vec<(PrivateDataSlot, u64)>>);

impl PrivateData {
    /// The value in `slot`, or zero.
    pub fn get(&self, slot: PrivateDataSlot) -> u64 {
        self.0.lock().iter().find(|(key, _)| *key == slot).map_or(0, |&(_, value)| value)
    }

    /// Replaces the value in `slot`.
    pub fn set(&self, slot: PrivateDataSlot, value: u64) -> Result {
        let mut values = self.0.lock();
        match values.iter_mut().find(|(key, _)| *key == slot) {
            Some((_, old)) => *old = value,
            None => room::try_push(&mut values, (slot, value))?,
        }
        Ok(())
    }
}
