//! The time limit of shaders.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use crossbeam_channel::{Receiver, RecvTimeoutError, Sender};
use lacuna_host::{Notice, spawn_thread};
use lacuna_memory::Bytes;
use lacuna_raster::ThreadBuffers;
use lacuna_stage::Linker;
use lacuna_tasks::{Joined, OnDemand, Pool};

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

/// What the last look at a thread found.
#[derive(Clone, Default)]
struct Sighting {
    run: Option<u64>,
    /// How many more looks have found the same run.
    repeats: u32,
}

struct Shared {
    pool: Arc<Pool<ThreadBuffers>>,
    linker: Arc<Linker>,
    busy_queues: AtomicUsize,
    is_asleep: AtomicBool,
}

/// A thread that looks at the others now and then, for as long as any queue is busy.
pub(crate) struct Watchdog {
    limit: TimeLimit,
    shared: Arc<Shared>,
    thread: OnDemand<Thread>,
}

struct Thread {
    alarm: Sender<()>,
    /// After `alarm`, whose drop is what ends it.
    _joined: Joined,
}

impl Watchdog {
    pub fn new(limit: TimeLimit, pool: Arc<Pool<ThreadBuffers>>, linker: Arc<Linker>) -> Self {
        let shared = Shared { pool, linker, busy_queues: 0.into(), is_asleep: false.into() };
        Self { limit, shared: shared.into(), thread: OnDemand::default() }
    }

    /// Keeps watch while `work` runs.
    pub fn watch<R>(&self, work: impl FnOnce() -> R) -> R {
        self.shared.busy_queues.fetch_add(1, SeqCst);
        if let Some(thread) = self.thread.get_or_start(|| self.start())
            && self.shared.is_asleep.load(SeqCst)
        {
            _ = thread.alarm.try_send(());
        }
        let result = work();
        self.shared.busy_queues.fetch_sub(1, SeqCst);
        result
    }

    /// Ends the thread.
    pub fn stop(&self) {
        self.thread.stop();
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
        let mut sightings = Vec::new();
        loop {
            match wakes.recv_timeout(interval) {
                Ok(()) => continue,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => self.look(&mut sightings),
            }
            // A queue counts itself before it reads the flag, so one of the two sees the other.
            self.is_asleep.store(true, SeqCst);
            if self.busy_queues.load(SeqCst) == 0 && wakes.recv().is_err() {
                return;
            }
            self.is_asleep.store(false, SeqCst);
        }
    }

    fn look(&self, sightings: &mut Vec<Sighting>) {
        // A shader may be waiting for its machine code, or be interpreted until that comes.
        if self.linker.compiler().is_busy() {
            return;
        }
        let pulses = self.pool.pulses();
        sightings.resize(pulses.len(), Sighting::default());
        for (pulse, last) in pulses.iter().zip(sightings) {
            let earlier = std::mem::replace(&mut last.run, pulse.current_run());
            last.repeats =
                if earlier.is_some() && earlier == last.run { last.repeats + 1 } else { 0 };
            if last.repeats >= LOOKS_PER_LIMIT {
                pulse.stop();
            }
        }
    }
}
