//! The time limit of shaders.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use lacuna_host::{Notice, spawn_thread};
use lacuna_memory::Bytes;
use lacuna_shader::Pulse;
use parking_lot::Mutex;

use crate::on_demand::{Joined, OnDemand};

/// Counting looks, and not the clock, spares a process that was stopped in a debugger.
const LOOKS_PER_LIMIT: u32 = 4;

/// How long one run of a shader may take: that of a workgroup, or of some hundred vertices or fragments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TimeLimit {
    /// For ever.
    Off,
    /// This long, and at most a quarter more.
    After(Duration),
}

impl Default for TimeLimit {
    fn default() -> Self {
        Self::After(Duration::from_secs(120))
    }
}

struct Watched {
    pulse: Arc<Pulse>,
    run: Option<u64>,
    /// How many more looks have found the same run.
    repeats: u32,
}

#[derive(Default)]
struct Shared {
    workers: Mutex<Vec<Watched>>,
    busy_workers: AtomicUsize,
    is_asleep: AtomicBool,
}

/// A thread that looks at the workers now and then, for as long as any is busy.
pub(crate) struct Watchdog {
    pub limit: TimeLimit,
    shared: Arc<Shared>,
    thread: OnDemand<Thread>,
}

struct Thread {
    alarm: Sender<()>,
    /// After `alarm`, whose drop is what ends it.
    _joined: Joined,
}

impl Watchdog {
    pub fn new(limit: TimeLimit) -> Self {
        Self { limit, shared: Arc::default(), thread: OnDemand::default() }
    }

    pub fn add(&self, pulse: &Arc<Pulse>) {
        self.shared.workers.lock().push(Watched {
            pulse: Arc::clone(pulse),
            run: None,
            repeats: 0,
        });
    }

    /// Keeps watch while `work` runs.
    pub fn watch<R>(&self, work: impl FnOnce() -> R) -> R {
        self.shared.busy_workers.fetch_add(1, SeqCst);
        if let Some(thread) = self.thread.get_or_start(|| self.start())
            && self.shared.is_asleep.load(SeqCst)
        {
            _ = thread.alarm.try_send(());
        }
        let result = work();
        self.shared.busy_workers.fetch_sub(1, SeqCst);
        result
    }

    /// Ends the thread, and forgets the workers.
    pub fn stop(&self) {
        self.thread.stop();
        self.shared.workers.lock().clear();
        self.shared.is_asleep.store(false, SeqCst);
    }

    fn start(&self) -> Option<Thread> {
        static REFUSED: Notice = Notice::new();
        let TimeLimit::After(limit) = self.limit else { return None };
        let (shared, (alarm, wakes)) = (Arc::clone(&self.shared), crossbeam_channel::bounded(1));
        let serve = move || shared.serve(limit / LOOKS_PER_LIMIT, &wakes);
        let thread =
            spawn_thread("lacuna-watchdog", Bytes(128 << 10), serve).inspect_err(|error| {
                REFUSED.give(format_args!(
                    "shaders have no time limit: the host refused a thread: {error}"
                ));
            });
        Some(Thread { alarm, _joined: thread.ok()?.into() })
    }
}

impl Shared {
    fn serve(&self, interval: Duration, wakes: &Receiver<()>) {
        loop {
            match wakes.recv_timeout(interval) {
                Ok(()) => continue,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => self.look(),
            }
            // A worker counts itself before it reads the flag, so one of the two sees the other.
            self.is_asleep.store(true, SeqCst);
            if self.busy_workers.load(SeqCst) == 0 && wakes.recv().is_err() {
                return;
            }
            self.is_asleep.store(false, SeqCst);
        }
    }

    fn look(&self) {
        for worker in &mut *self.workers.lock() {
            let earlier = std::mem::replace(&mut worker.run, worker.pulse.current_run());
            worker.repeats =
                if earlier.is_some() && earlier == worker.run { worker.repeats + 1 } else { 0 };
            if worker.repeats >= LOOKS_PER_LIMIT {
                worker.pulse.stop();
            }
        }
    }
}
