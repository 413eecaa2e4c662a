//! The threads that work beside a queue's own.

use std::any::Any;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::time::{Duration, Instant};

use lacuna_host::{ForkDelay, Notice, spawn_thread};
use lacuna_memory::Bytes;
use parking_lot::{Mutex, RwLock};
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::on_demand::Joined;

/// A helper's last item usually ends within this time, and falling asleep would take about as long.
const SPIN: Duration = Duration::from_micros(100);

type Task<'t> = &'t (dyn Fn() + Sync);

/// A pool, whose threads are joined on drop.
pub(crate) struct Helpers {
    pool: ThreadPool,
    /// After `pool`, whose drop is what ends them.
    _threads: Vec<Joined>,
}

/// A task that helpers may join until it is withdrawn. They hold the read lock while they work.
struct Offer {
    task: RwLock<Option<Task<'static>>>,
    panic: Mutex<Option<Box<dyn Any + Send>>>,
}

impl Offer {
    fn run(&self, task: Task<'_>) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(task)) {
            *self.panic.lock() = Some(panic);
        }
    }

    fn withdraw(&self) {
        let start = Instant::now();
        while self.task.is_locked() && start.elapsed() < SPIN {
            std::hint::spin_loop();
        }
        *self.task.write() = None;
    }
}

impl Helpers {
    /// As many of `wanted` helpers as the host allows.
    pub fn start(wanted: NonZeroUsize) -> Option<Self> {
        static TOO_FEW: Notice = Notice::new();
        // rayon's queues share this cell of the process, which a helper would fill at any moment.
        let delay = ForkDelay::begin();
        crossbeam_epoch::default_collector();
        drop(delay);

        let (mut count, mut refusal) = (wanted.get(), None);
        let helpers = loop {
            let mut threads = Vec::new();
            let builder = ThreadPoolBuilder::new().num_threads(count).spawn_handler(|helper| {
                threads.push(spawn_thread("lacuna-worker", Bytes::mib(2), || helper.run())?.into());
                Ok(())
            });
            match builder.build() {
                Ok(pool) => break Some(Self { pool, _threads: threads }),
                // Half leaves the program, the queues and the compiler some threads too.
                Err(error) => (count, refusal) = (threads.len() / 2, Some(error)),
            }
            if count == 0 {
                break None;
            }
        };
        if let Some(error) = refusal {
            let (count, wanted) = (count + 1, wanted.saturating_add(1));
            TOO_FEW.give(format_args!(
                "work runs on {count} of {wanted} threads: the host refused more: {error}"
            ));
        }
        helpers
    }

    /// Runs `task` here, and on those of `wanted` helpers that arrive before it ends here. Unlike a
    /// scope, this never waits for a helper that is asleep, busy or descheduled.
    pub fn share(&self, wanted: usize, task: Task<'_>) {
        // SAFETY: helpers use the task only under the offer's lock, and it is withdrawn below before the
        // borrow ends. Nothing in between unwinds.
        let erased = unsafe { std::mem::transmute::<Task<'_>, Task<'static>>(task) };
        let offer = Arc::new(Offer { task: RwLock::new(Some(erased)), panic: Mutex::default() });
        offer.run(&|| {
            for _ in 0..wanted.min(self.pool.current_num_threads()) {
                let offer = Arc::clone(&offer);
                self.pool.spawn(move || _ = offer.task.read().inspect(|task| offer.run(task)));
            }
            task();
        });
        offer.withdraw();
        if let Some(panic) = offer.panic.lock().take() {
            resume_unwind(panic);
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
    use std::thread;

    use super::*;

    fn is_helper() -> bool {
        thread::current().name() == Some("lacuna-worker")
    }

    #[test]
    fn sharing_waits_for_a_helper_that_joined_and_passes_on_its_panic() {
        let (helpers, both) = (Helpers::start(NonZeroUsize::MIN).unwrap(), Barrier::new(2));
        let task = || {
            both.wait();
            if is_helper() {
                thread::sleep(10 * SPIN);
                resume_unwind(Box::new(7));
            }
        };
        let panic = catch_unwind(AssertUnwindSafe(|| helpers.share(1, &task))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&7));
    }

    #[test]
    fn a_late_helper_neither_delays_nor_runs_the_task() {
        let (helpers, runs) = (Helpers::start(NonZeroUsize::MIN).unwrap(), AtomicUsize::new(0));
        let gate = Arc::new(Barrier::new(2));
        let blocker = Arc::clone(&gate);
        helpers.pool.spawn(move || _ = [blocker.wait(), blocker.wait()]);
        gate.wait();
        helpers.share(1, &|| _ = runs.fetch_add(1, SeqCst));
        gate.wait();
        drop(helpers);
        assert_eq!(runs.into_inner(), 1);
    }
}
