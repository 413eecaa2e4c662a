//! A number that only grows, and the threads that sleep until it has grown far enough. Fences, events,
//! semaphores, queues and swapchains each have one.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use parking_lot::{Condvar, Mutex};

/// How far something has come.
#[derive(Default)]
pub struct Progress {
    value: AtomicU64,
    /// Each with the value that it waits for.
    sleepers: Mutex<Vec<(u64, Arc<Sleeper>)>>,
}

/// A value of a [`Progress`], to wait for.
#[derive(Clone, Copy)]
pub struct Milestone<'a> {
    progress: &'a Progress,
    value: u64,
}

/// One thread, for the length of one wait.
#[derive(Default)]
struct Sleeper {
    wakings: Mutex<u64>,
    woken: Condvar,
}

impl Progress {
    pub(crate) fn starting_at(value: u64) -> Self {
        Self { value: value.into(), ..Self::default() }
    }

    /// The value reached so far.
    pub fn value(&self) -> u64 {
        self.value.load(Ordering::Acquire)
    }

    /// The moment at which it reaches `value`.
    pub fn at(&self, value: u64) -> Milestone<'_> {
        Milestone { progress: self, value }
    }

    /// Brings it as far as `value`, and wakes those who wait for no more than that.
    pub fn advance_to(&self, value: u64) {
        self.value.fetch_max(value, Ordering::AcqRel);
        for (_, sleeper) in self.sleepers.lock().iter().filter(|&&(wanted, _)| wanted <= value) {
            // A sleeper holds this lock from its last look until it sleeps, so it cannot miss this.
            *sleeper.wakings.lock() += 1;
            sleeper.woken.notify_one();
        }
    }

    /// Takes it back to zero.
    pub(crate) fn restart(&self) {
        self.value.store(0, Ordering::Release);
    }
}

impl Milestone<'_> {
    /// Whether its progress has come this far.
    pub fn is_reached(self) -> bool {
        self.progress.value() >= self.value
    }
}

/// Sleeps until `is_over`, which is asked again as each of `milestones` is reached. Says whether that
/// came before the `deadline`.
pub(crate) fn sleep_until<'a>(
    milestones: impl Iterator<Item = Milestone<'a>> + Clone,
    deadline: Option<Instant>,
    is_over: impl Fn() -> bool,
) -> bool {
    let sleeper = Arc::new(Sleeper::default());
    for Milestone { progress, value } in milestones.clone() {
        progress.sleepers.lock().push((value, Arc::clone(&sleeper)));
    }
    let mut wakings = sleeper.wakings.lock();
    let is_in_time = loop {
        if is_over() {
            break true;
        }
        wakings = match deadline.map(|deadline| deadline.checked_duration_since(Instant::now())) {
            Some(None) => break false,
            Some(Some(rest)) => sleeper.woken.wait_timeout(wakings, rest).0,
            None => sleeper.woken.wait(wakings),
        };
    };
    drop(wakings);
    for Milestone { progress, .. } in milestones {
        progress.sleepers.lock().retain(|(_, other)| !Arc::ptr_eq(other, &sleeper));
    }
    is_in_time
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_sleeper_is_woken_only_by_the_value_that_it_waits_for() {
        let (watched, other) = (Progress::default(), Progress::default());
        let goal = watched.at(3);
        std::thread::scope(|scope| {
            let thread =
                scope.spawn(|| sleep_until([goal].into_iter(), None, || goal.is_reached()));
            let sleeper = loop {
                if let Some((_, sleeper)) = watched.sleepers.lock().first() {
                    break Arc::clone(sleeper);
                }
                std::thread::yield_now();
            };
            other.advance_to(9);
            watched.advance_to(2);
            assert_eq!(*sleeper.wakings.lock(), 0);
            watched.advance_to(4);
            assert!(thread.join().unwrap());
        });
        assert!(watched.sleepers.lock().is_empty());
    }
}
