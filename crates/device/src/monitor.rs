//! Waiting. A wait can cover any mix of a device's fences, semaphores, events and queues. It is woken only
//! by those, and by the loss of the device.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use parking_lot::RwLock;

use crate::progress::sleep_until;
use crate::{Error, Milestone, Progress, Result};

const PATIENCE: Duration = Duration::from_secs(5);
const LOST: u64 = 1;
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
    fn is_met(self, mut ready: impl Iterator<Item = bool>) -> bool {
        match self {
            Self::All => ready.all(|ready| ready),
            Self::Any => ready.any(|ready| ready),
        }
    }
}

/// Where the threads that use a device wait for each other.
#[derive(Default)]
pub struct Monitor {
    /// How many queues wait for a semaphore or an event.
    stalled: AtomicUsize,
    loss: Progress,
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
    /// Waits until all or any of `milestones` are reached, `timeout` has passed, or the device is lost.
    pub fn wait<'a>(
        &'a self,
        timeout: Duration,
        goal: WaitFor,
        milestones: impl Iterator<Item = Milestone<'a>> + Clone,
    ) -> Result<Waited> {
        let waited = self.sleep(timeout, goal, milestones);
        self.check().map(|()| waited)
    }

    fn sleep<'a>(
        &'a self,
        timeout: Duration,
        goal: WaitFor,
        milestones: impl Iterator<Item = Milestone<'a>> + Clone,
    ) -> Waited {
        let (deadline, loss) = (Instant::now().checked_add(timeout), self.loss.at(LOST));
        let over =
            || loss.is_reached() || goal.is_met(milestones.clone().map(Milestone::is_reached));
        let is_over = poll_briefly(timeout, over)
            || timeout > POLLING_TIME
                && sleep_until(milestones.clone().chain([loss]), deadline, over);
        if is_over { Waited::Ready } else { Waited::TimedOut }
    }

    /// Waits until `milestone` is reached or the device is lost.
    pub fn wait_forever(&self, milestone: Milestone) -> Result {
        self.wait(Duration::MAX, WaitFor::All, [milestone].into_iter()).map(drop)
    }

    /// Runs a queue's `work`, unless the device is lost. It may wait only by [`Self::wait_in_work`].
    pub(crate) fn work(&self, work: impl FnOnce() -> Result) -> Result {
        let _working = self.working.read();
        self.status()?;
        work()
    }

    /// [`Self::wait_forever`], for a thread that is itself at work.
    pub(crate) fn wait_in_work(&self, milestone: Milestone) -> Result {
        self.stall([milestone].into_iter());
        self.status()
    }

    /// Holds a queue up until all `milestones` are reached, or the device is lost.
    pub(crate) fn stall<'a>(&'a self, milestones: impl Iterator<Item = Milestone<'a>> + Clone) {
        if !milestones.clone().all(Milestone::is_reached) {
            self.stalled.fetch_add(1, Ordering::Relaxed);
            _ = self.sleep(Duration::MAX, WaitFor::All, milestones);
            self.stalled.fetch_sub(1, Ordering::Relaxed);
        }
    }

    /// Waits for a queue's work, but not if some queue is held up, and not for ever: either may be
    /// waiting for the caller.
    pub(crate) fn wait_unless_stalled(&self, milestone: Milestone) {
        let deadline = Instant::now() + PATIENCE;
        while self.stalled.load(Ordering::Relaxed) == 0
            && Instant::now() < deadline
            && self.sleep(Duration::from_millis(1), WaitFor::All, [milestone].into_iter())
                == Waited::TimedOut
        {}
    }

    /// Fails if the device is lost, once no queue is at work: an application that hears of the loss
    /// may destroy at once what it had submitted.
    pub fn check(&self) -> Result {
        self.status().inspect_err(|_| drop(self.working.write()))
    }

    pub(crate) fn status(&self) -> Result {
        if self.loss.at(LOST).is_reached() { Err(Error::DeviceLost) } else { Ok(()) }
    }

    /// Ends every wait, now and later, with [`Error::DeviceLost`].
    pub fn lose(&self) {
        self.loss.advance_to(LOST);
    }
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use super::*;

    #[test]
    fn a_wait_times_out() {
        let (monitor, never) = (Monitor::default(), Progress::default());
        let waited =
            monitor.wait(Duration::from_millis(2), WaitFor::Any, [never.at(1)].into_iter());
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
                    monitor.wait_in_work(Progress::default().at(1))
                })
            });
            assert!(
                monitor.wait_forever(Progress::default().at(1)).is_err()
                    && ended.load(Ordering::Relaxed)
            );
        });
        assert!(monitor.work(|| unreachable!("the device is lost")).is_err());
    }

    #[test]
    fn losing_the_device_wakes_a_sleeping_waiter() {
        let monitor = Monitor::default();
        std::thread::scope(|scope| {
            let waiter = scope.spawn(|| monitor.wait_forever(Progress::default().at(1)));
            std::thread::sleep(Duration::from_millis(5));
            monitor.lose();
            assert!(matches!(waiter.join().unwrap(), Err(Error::DeviceLost)));
        });
    }
}
