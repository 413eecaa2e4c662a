//! The threads that work beside a queue's own.

use std::num::NonZeroUsize;
use std::sync::Arc;
use std::time::{Duration, Instant};

use lacuna_host::{ForkDelay, Notice, spawn_thread};
use lacuna_memory::Bytes;
use parking_lot::RwLock;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::on_demand::Joined;

/// A helper's last task usually ends within this time, and falling asleep would take about as long.
pub(crate) const SPIN: Duration = Duration::from_micros(100);

/// What a helper does with its number. It must not unwind.
type Visit<'v> = &'v (dyn Fn(usize) + Sync);

/// A pool, whose threads are joined on drop.
pub(crate) struct Helpers {
    pool: ThreadPool,
    /// After `pool`, whose drop is what ends them.
    _threads: Vec<Joined>,
}

/// Work that invited helpers may join while it is open. They hold the read lock while they work.
#[derive(Default)]
pub(crate) struct Offer(RwLock<Option<Visit<'static>>>);

struct Withdrawal<'o>(&'o Offer);

impl Drop for Withdrawal<'_> {
    fn drop(&mut self) {
        let (Offer(visit), start) = (self.0, Instant::now());
        let mut open = loop {
            match visit.try_write() {
                Some(open) => break open,
                None if start.elapsed() < SPIN => std::hint::spin_loop(),
                None => break visit.write(),
            }
        };
        *open = None;
    }
}

impl Offer {
    /// Keeps the offer open while `body` runs, then waits for the helpers that have come. Unlike a
    /// scope, this never waits for one that is asleep, busy elsewhere or descheduled.
    pub fn open<R>(&self, visit: Visit<'_>, body: impl FnOnce() -> R) -> R {
        let _withdrawal = Withdrawal(self);
        // SAFETY: helpers use the visit only under the lock, and it is withdrawn before the borrow ends.
        *self.0.write() = Some(unsafe { std::mem::transmute::<Visit<'_>, Visit<'static>>(visit) });
        body()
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

    pub fn count(&self) -> usize {
        self.pool.current_num_threads()
    }

    /// Has one helper join `offer`, if that is still open when it gets there.
    pub fn invite(&self, offer: &Arc<Offer>) {
        let offer = Arc::clone(offer);
        self.pool.spawn(move || {
            if let (Some(visit), Some(helper)) = (&*offer.0.read(), rayon::current_thread_index()) {
                visit(helper);
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

    use super::*;

    #[test]
    fn an_offer_waits_for_a_helper_that_joined() {
        let (helpers, offer) =
            (Helpers::start(NonZeroUsize::MIN).unwrap(), Arc::new(Offer::default()));
        let (both, visits) = (Barrier::new(2), AtomicUsize::new(0));
        let visit = |_| {
            both.wait();
            std::thread::sleep(10 * SPIN);
            visits.fetch_add(1, SeqCst);
        };
        offer.open(&visit, || {
            helpers.invite(&offer);
            both.wait();
        });
        assert_eq!(visits.load(SeqCst), 1);
    }

    #[test]
    fn a_late_helper_neither_delays_nor_joins_an_offer() {
        let (helpers, offer) =
            (Helpers::start(NonZeroUsize::MIN).unwrap(), Arc::new(Offer::default()));
        let (gate, visits) = (Arc::new(Barrier::new(2)), AtomicUsize::new(0));
        let blocker = Arc::clone(&gate);
        helpers.pool.spawn(move || _ = [blocker.wait(), blocker.wait()]);
        gate.wait();
        offer.open(&|_| _ = visits.fetch_add(1, SeqCst), || helpers.invite(&offer));
        gate.wait();
        drop(helpers);
        assert_eq!(visits.into_inner(), 0);
    }
}
