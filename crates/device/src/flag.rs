//! Fences and events, which are both a flag that can be waited for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use lacuna_check::History;

use crate::{Monitor, Result};

/// A `VkFence`.
pub type Fence = Flag;
/// A `VkEvent`.
pub type Event = Flag;

/// A flag whose changes wake the device's waiters.
pub struct Flag {
    monitor: Arc<Monitor>,
    raised: AtomicBool,
    pub(crate) history: History,
}

impl Flag {
    /// A flag in the given state.
    pub fn new(monitor: &Arc<Monitor>, raised: bool) -> Self {
        let history = History::starting_at(raised.into());
        Self { monitor: Arc::clone(monitor), raised: raised.into(), history }
    }

    /// Whether the flag is raised.
    pub fn is_set(&self) -> bool {
        self.raised.load(Ordering::Acquire)
    }

    /// Raises the flag.
    pub fn set(&self) {
        self.raised.store(true, Ordering::Release);
        self.monitor.notify();
    }

    /// Lowers the flag.
    pub fn reset(&self) {
        self.history.clear();
        self.raised.store(false, Ordering::Release);
    }

    pub(crate) fn wait(&self) -> Result {
        self.monitor.wait_in_work(|| self.is_set())
    }
}
