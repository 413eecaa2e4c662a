//! How the watchdog sees that a thread is stuck in a shader, and gets it out.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicU32, AtomicU64};

use lacuna_texel::abi::{Ptr, field};

/// A thread's signs of life. It fills a cache line, because the thread writes it often.
#[derive(Default)]
#[repr(C, align(64))]
pub struct Pulse {
    /// Every loop of a shader reads this.
    must_stop: AtomicU32,
    /// The routines that have started and not ended. Subgroups that take turns make it more than one.
    running: AtomicU32,
    started: AtomicU64,
}

impl Pulse {
    /// Runs a routine. Only its own thread may call this.
    #[inline]
    pub(super) fn beat(&self, routine: impl FnOnce()) {
        self.started.store(self.started.load(Relaxed) + 1, Relaxed);
        self.running.store(self.running.load(Relaxed) + 1, Relaxed);
        routine();
        self.running.store(self.running.load(Relaxed) - 1, Relaxed);
    }

    /// A number for the routine that is running, if one is.
    pub fn current_run(&self) -> Option<u64> {
        (self.running.load(Relaxed) > 0).then(|| self.started.load(Relaxed))
    }

    /// Makes shaders end at their next loop.
    pub fn stop(&self) {
        self.must_stop.store(1, Relaxed);
    }

    /// Whether shaders have been stopped since the last call. They run normally again.
    pub fn take_stop(&self) -> bool {
        self.must_stop.load(Relaxed) != 0 && self.must_stop.swap(0, Relaxed) != 0
    }

    pub(super) fn emit_stop_if_asked(pulse: Ptr<'_, Self>) {
        let flag: Ptr<'_, AtomicU32> = field!(pulse => Pulse.must_stop);
        pulse.builder().stop_if_set(flag.address());
    }
}
