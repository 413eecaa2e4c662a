//! Semaphores. A binary semaphore is a timeline whose values the driver chooses.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lacuna_check::History;

use crate::Monitor;

/// How a semaphore's values are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemaphoreKind {
    /// Each signal gets the next value when it is submitted, and a wait is for the latest of them.
    Binary,
    /// By the application, starting from this one.
    Timeline(u64),
}

/// A `VkSemaphore`.
pub struct Semaphore {
    monitor: Arc<Monitor>,
    value: AtomicU64,
    /// How many signals have been submitted, if the semaphore is binary.
    submitted: Option<AtomicU64>,
    history: History,
}

/// A value of a semaphore, to wait for or to signal.
pub struct SyncPoint {
    semaphore: Arc<Semaphore>,
    value: u64,
}

impl Semaphore {
    /// A semaphore with no signal pending.
    pub fn new(monitor: &Arc<Monitor>, kind: SemaphoreKind) -> Self {
        let (value, submitted) = match kind {
            SemaphoreKind::Binary => (0, Some(AtomicU64::new(0))),
            SemaphoreKind::Timeline(initial) => (initial, None),
        };
        let history = History::starting_at(value);
        Self { monitor: Arc::clone(monitor), value: value.into(), submitted, history }
    }

    /// The value reached so far.
    pub fn value(&self) -> u64 {
        self.value.load(Ordering::Acquire)
    }

    /// What a wait that is submitted now waits for. A binary semaphore ignores `value`.
    pub fn wait_point(self: &Arc<Self>, value: u64) -> SyncPoint {
        let value = self.submitted.as_ref().map_or(value, |count| count.load(Ordering::Relaxed));
        SyncPoint { semaphore: Arc::clone(self), value }
    }

    /// What a signal that is submitted now sets. A binary semaphore ignores `value`.
    pub fn signal_point(self: &Arc<Self>, value: u64) -> SyncPoint {
        let next = |count: &AtomicU64| count.fetch_add(1, Ordering::Relaxed) + 1;
        SyncPoint {
            semaphore: Arc::clone(self),
            value: self.submitted.as_ref().map_or(value, next),
        }
    }
}

impl SyncPoint {
    /// Whether the semaphore has come this far.
    pub fn is_reached(&self) -> bool {
        self.semaphore.value() >= self.value
    }

    pub(crate) fn history(&self) -> (&History, u64) {
        (&self.semaphore.history, self.value)
    }

    /// Brings the semaphore this far.
    pub fn signal(&self) {
        self.semaphore.value.fetch_max(self.value, Ordering::AcqRel);
        self.semaphore.monitor.notify();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_wait_on_a_binary_semaphore_pairs_with_its_own_signal() {
        let semaphore = Arc::new(Semaphore::new(&Arc::default(), SemaphoreKind::Binary));
        let (first_signal, first_wait) = (semaphore.signal_point(0), semaphore.wait_point(0));
        let (second_signal, second_wait) = (semaphore.signal_point(0), semaphore.wait_point(0));
        first_signal.signal();
        assert!(first_wait.is_reached() && !second_wait.is_reached());
        second_signal.signal();
        assert!(second_wait.is_reached());
    }
}
