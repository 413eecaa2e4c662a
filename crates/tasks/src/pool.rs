//! The threads that all queues of a physical device share.

use std::num::NonZeroUsize;
use std::sync::Arc;

use lacuna_stage::{Linker, Pulse};

use crate::error::TaskError;
use crate::graph::Graph;
use crate::schedule::{Order, Schedule};
use crate::stopwatch::Stopwatch;
use crate::threads::Threads;

/// Helper threads, which start on first use. Each thread keeps a `B` between its tasks.
pub struct Pool<B>(Threads<B>);

/// Ends the tasks of a graph whose owner leaves, perhaps by an error or a panic.
struct Abandon<'g, 'e, B: Default>(&'g Graph<'e, B>);

impl<B: Default> Drop for Abandon<'_, '_, B> {
    fn drop(&mut self) {
        self.0.abandon();
    }
}

impl<B: Default + Send> Pool<B> {
    /// A pool in which `threads` work at a time, counting a queue's own. The default follows CPU
    /// affinity and cgroup quotas. This is cheap.
    pub fn new(linker: Arc<Linker>, threads: Option<NonZeroUsize>) -> Self {
        Self(Threads::new(linker, threads))
    }

    /// How many threads are meant to work at a time.
    pub fn thread_count(&self) -> usize {
        self.0.count()
    }

    /// The signs of life of each thread that has worked since the last stop. New ones come last.
    pub fn pulses(&self) -> Vec<Arc<Pulse>> {
        self.0.pulses.lock().clone()
    }

    /// Ends the helpers, and frees what the threads have kept.
    pub fn stop(&self) {
        self.0.stop();
    }

    /// Runs all steps that `plan` adds. With a stopwatch, all run on this thread.
    pub fn run<'e>(
        &'e self,
        order: Order,
        stopwatch: Option<&'e Stopwatch>,
        plan: impl FnOnce(&mut Schedule<'e, B>) -> Result<(), TaskError>,
    ) -> Result<(), TaskError> {
        let graph = Arc::new(Graph::new(&self.0, stopwatch));
        let idle = self.0.idle.lock().pop();
        let context = idle.unwrap_or_else(|| self.0.new_context());
        let mut schedule = Schedule::new(Arc::clone(&graph), context, order);
        let outcome = graph.offer.open(&|helper| graph.visit(helper), || {
            let _abandon = Abandon(&graph);
            plan(&mut schedule).and_then(|()| schedule.finish())
        });
        self.0.idle.lock().push(schedule.context);
        outcome
    }
}

#[cfg(test)]
mod tests {
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
    use std::sync::Barrier;
    use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

    use lacuna_jit::Compiler;
    use lacuna_memory::{Bytes, DeviceAddress, DeviceRange, MemorySystem, Profile};

    use super::*;
    use crate::{Footprint, Reach, Tasks};

    fn with_pool(threads: usize, test: impl FnOnce(&Pool<()>, &Reach<'_>)) {
        let linker = Linker::new(Compiler::new(Default::default(), None), Default::default());
        let memory = MemorySystem::new(Profile::native());
        test(&Pool::new(linker, NonZeroUsize::new(threads)), &Reach::new(memory.access(), 0, None));
    }

    fn footprint(reach: &Reach<'_>, read: &AtomicU64, written: &AtomicU64) -> Footprint {
        let range = |cell| DeviceRange { address: DeviceAddress::direct(cell), size: Bytes(8) };
        let mut footprint = Footprint::default();
        footprint.read(reach, range(read));
        footprint.write(reach, range(written));
        footprint
    }

    #[test]
    fn steps_give_the_result_of_running_in_order() {
        let moves = || (0..3000).map(|n: usize| (n * n % 23, (n * 7 + n / 5) % 23, n % 4));
        let mut expected: Vec<u64> = (0..23).collect();
        for (from, to, count) in moves().filter(|(from, to, _)| from != to) {
            expected[to] = expected[to].wrapping_add(expected[from].wrapping_mul(count as u64));
        }
        for threads in [1, 2, 5, 64] {
            let cells: Vec<_> = (0..23).map(AtomicU64::new).collect();
            with_pool(threads, |pool, reach| {
                let outcome = pool.run(Order::Overlapping, None, |schedule| {
                    moves().filter(|(from, to, _)| from != to).try_for_each(|(from, to, count)| {
                        let (from, to) = (&cells[from], &cells[to]);
                        let add = Tasks::new(count, |_, _| {
                            to.fetch_add(from.load(SeqCst), SeqCst);
                            Ok(())
                        });
                        schedule.add(reach, footprint(reach, from, to), add)
                    })
                });
                outcome.unwrap();
            });
            assert!(
                cells.iter().map(|cell| cell.load(SeqCst)).eq(expected.clone()),
                "{threads} threads"
            );
        }
    }

    /// Runs `then` in each of three independent steps, once all three are running.
    fn meet(then: impl Fn() -> Result<(), TaskError> + Sync) -> Result<(), TaskError> {
        let (cells, all) = ([0; 4].map(AtomicU64::new), Barrier::new(3));
        let mut outcome = Ok(());
        with_pool(3, |pool, reach| {
            outcome = pool.run(Order::Overlapping, None, |schedule| {
                cells[1..].iter().try_for_each(|cell| {
                    let tasks = Tasks::new(1, |_, _| {
                        all.wait();
                        then()
                    });
                    schedule.add(reach, footprint(reach, &cells[0], cell), tasks)
                })
            });
        });
        outcome
    }

    fn is_helper() -> bool {
        std::thread::current().name() == Some("lacuna-worker")
    }

    #[test]
    fn independent_steps_overlap_and_a_helpers_error_ends_the_work() {
        let outcome = meet(|| if is_helper() { Err(TaskError::Faulted) } else { Ok(()) });
        assert!(matches!(outcome, Err(TaskError::Faulted)));
    }

    #[test]
    fn a_helpers_panic_reaches_the_queue() {
        let work = || meet(|| if is_helper() { resume_unwind(Box::new(7)) } else { Ok(()) });
        assert_eq!(catch_unwind(AssertUnwindSafe(work)).unwrap_err().downcast_ref(), Some(&7));
    }
}
