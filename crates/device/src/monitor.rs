//! Waiting. Every fence, semaphore, event and queue of a device shares one monitor, so that a wait
//! can cover any mix of them, and losing the device ends them all.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use parking_lot::{Condvar, Mutex, RwLock};

use crate::{Error, Result};

/// How long a wait polls before it sleeps. Small work ends sooner than a sleeping thread wakes.
const POLLING_TIME: Duration = Duration::from_micros(50);

/// How a wait with a time limit ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub enum Waited {
    /// The condition holds.
    Ready,
    /// The time ran out first.
    TimedOut,
}

/// Whether a wait for several objects needs all of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WaitFor {
    /// Every one.
    All,
    /// At least one.
    Any,
}

impl WaitFor {
    /// Whether objects in these states end the wait.
    pub fn is_met(self, mut ready: impl Iterator<Item = bool>) -> bool {
        match self {
            Self::All => ready.all(|ready| ready),
            Self::Any => ready.any(|ready| ready),
        }
    }
}

/// Where the threads that use a device wait for each other.
#[derive(Default)]
pub struct Monitor {
    /// How many threads sleep, so that telling nobody takes no system call.
    sleepers: Mutex<usize>,
    changed: Condvar,
    lost: AtomicBool,
    /// Each queue reads this while it touches the application's objects.
    working: RwLock<()>,
}

/// Polls `ready` for a moment, letting other threads have the core meanwhile.
pub(crate) fn poll_briefly(limit: Duration, mut ready: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !ready() {
        if start.elapsed() >= limit.min(POLLING_TIME) {
            return false;
        }
        std::thread::yield_now();
    }
    true
}

impl Monitor {
    /// Makes waiters look again. Call it after changing what their conditions read.
    pub fn notify(&self) {
        // A waiter holds the lock from its last look until it sleeps, so it cannot miss this.
        if *self.sleepers.lock() > 0 {
            self.changed.notify_all();
        }
    }

    /// Waits until `ready` holds, `timeout` has passed, or the device is lost.
    pub fn wait(&self, timeout: Duration, ready: impl Fn() -> bool) -> Result<Waited> {
        let waited = self.sleep(timeout, ready);
        self.check().map(|()| waited)
    }

    fn sleep(&self, timeout: Duration, ready: impl Fn() -> bool) -> Waited {
        let deadline = Instant::now().checked_add(timeout);
        let over = || self.lost.load(Ordering::Acquire) || ready();
        let mut waited = Waited::Ready;
        if !poll_briefly(timeout, over) {
            let mut sleepers = self.sleepers.lock();
            *sleepers += 1;
            while waited == Waited::Ready && !over() {
                match deadline.map(|deadline| deadline.saturating_duration_since(Instant::now())) {
                    Some(Duration::ZERO) => waited = Waited::TimedOut,
                    Some(rest) => sleepers = self.changed.wait_timeout(sleepers, rest).0,
                    None => sleepers = self.changed.wait(sleepers),
                }
            }
            *sleepers -= 1;
        }
        waited
    }

    /// Waits until `ready` holds or the device is lost.
    pub fn wait_forever(&self, ready: impl Fn() -> bool) -> Result {
        self.wait(Duration::MAX, ready).map(drop)
    }

    /// Runs a queue's `work`, unless the device is lost. It may wait only by [`Self::wait_in_work`].
    pub(crate) fn work(&self, work: impl FnOnce() -> Result) -> Result {
        let _working = self.working.read();
        self.status()?;
        work()
    }

    /// [`Self::wait_forever`], for a thread that is itself at work.
    pub(crate) fn wait_in_work(&self, ready: impl Fn() -> bool) -> Result {
        _ = self.sleep(Duration::MAX, ready);
        self.status()
    }

    /// Fails if the device is lost, once no queue is at work: an application that hears of the loss
    /// may destroy at once what it had submitted.
    pub fn check(&self) -> Result {
        self.status().inspect_err(|_| drop(self.working.write()))
    }

    pub(crate) fn status(&self) -> Result {
        if self.lost.load(Ordering::Acquire) { Err(Error::DeviceLost) } else { Ok(()) }
    }

    /// Ends every wait, now and later, with [`Error::DeviceLost`].
    pub fn lose(&self) {
        self.lost.store(true, Ordering::Release);
        self.notify();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_times_out() {
        let waited = Monitor::default().wait(Duration::from_millis(2), || false);
        assert_eq!(waited.unwrap(), Waited::TimedOut);
    }

    #[test]
    fn a_loss_is_reported_only_after_running_work_has_ended() {
        let (monitor, ended) = (Monitor::default(), AtomicBool::new(false));
        std::thread::scope(|scope| {
            scope.spawn(|| {
                monitor.work(|| {
                    monitor.lose();
                    std::thread::sleep(Duration::from_millis(5));
                    ended.store(true, Ordering::Relaxed);
                    monitor.wait_in_work(|| false)
                })
            });
            assert!(monitor.wait_forever(|| false).is_err() && ended.load(Ordering::Relaxed));
        });
        assert!(monitor.work(|| unreachable!("the device is lost")).is_err());
    }

    #[test]
    fn losing_the_device_wakes_a_sleeping_waiter() {
        let monitor = Monitor::default();
        std::thread::scope(|scope| {
            let waiter = scope.spawn(|| monitor.wait_forever(|| false));
            std::thread::sleep(Duration::from_millis(5));
            monitor.lose();
            assert!(matches!(waiter.join().unwrap(), Err(Error::DeviceLost)));
        });
    }
}
