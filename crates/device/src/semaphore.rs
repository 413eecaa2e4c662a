//! Semaphores. A binary semaphore is a timeline whose values the driver chooses.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use ash::vk;
use lacuna_check::{Checker, History, ObjectId};

use crate::{Device, Milestone, Progress, Result, WaitFor, Waited};

/// How a semaphore's values are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SemaphoreKind {
    /// Each signal gets the next value when it is submitted, and a wait is for the latest of them.
    Binary,
    /// By the application, starting from this one.
    Timeline(u64),
}

/// A `VkSemaphore`.
pub struct Semaphore {
    progress: Progress,
    /// How many signals have been submitted, if the semaphore is binary.
    submitted: Option<AtomicU64>,
    /// The value that the last wait was paired with.
    taken: AtomicU64,
    history: History,
}

/// A value of a semaphore, to wait for or to signal.
pub struct SyncPoint {
    semaphore: Arc<Semaphore>,
    value: u64,
    /// The stages that wait for it, or that it waits for.
    pub(crate) stages: vk::PipelineStageFlags2,
    id: Option<ObjectId>,
}

impl Semaphore {
    /// A semaphore with no signal pending.
    pub fn new(kind: SemaphoreKind) -> Self {
        let (value, submitted) = match kind {
            SemaphoreKind::Binary => (0, Some(AtomicU64::new(0))),
            SemaphoreKind::Timeline(initial) => (initial, None),
        };
        let history = History::starting_at(value);
        Self {
            progress: Progress::starting_at(value),
            submitted,
            taken: AtomicU64::new(0),
            history,
        }
    }

    /// The point with `value`. That of a binary semaphore gets its value when it is submitted.
    pub fn point(self: &Arc<Self>, value: u64) -> SyncPoint {
        SyncPoint {
            semaphore: Arc::clone(self),
            value,
            stages: vk::PipelineStageFlags2::ALL_COMMANDS,
            id: None,
        }
    }
}

impl SyncPoint {
    /// Says what only the checker heeds: the semaphore's handle, and the stages on the queue's side.
    pub fn of(self, id: ObjectId, stages: vk::PipelineStageFlags2) -> Self {
        Self { id: Some(id), stages, ..self }
    }

    /// Pairs a wait on a binary semaphore with the latest signal.
    pub(crate) fn submit_wait(&mut self, checker: Option<(&Checker, &'static str)>) {
        let Some(signals) = &self.semaphore.submitted else { return };
        self.value = signals.load(Ordering::Relaxed);
        if let Some(((checker, function), id)) = checker.zip(self.id)
            && self.semaphore.taken.swap(self.value, Ordering::Relaxed) == self.value
        {
            checker.report_double_wait(function, id, self.value > 0);
        }
    }

    /// Gives a signal of a binary semaphore the next value. That cannot be undone.
    pub(crate) fn submit_signal(&mut self) {
        if let Some(signals) = &self.semaphore.submitted {
            self.value = signals.fetch_add(1, Ordering::Relaxed) + 1;
        }
    }

    pub(crate) fn milestone(&self) -> Milestone<'_> {
        self.semaphore.progress.at(self.value)
    }

    pub(crate) fn history(&self) -> (&History, u64) {
        (&self.semaphore.history, self.value)
    }

    /// Brings the semaphore this far.
    pub(crate) fn signal(&self) {
        self.semaphore.progress.advance_to(self.value);
    }
}

impl Device {
    /// The value that a timeline has reached.
    pub fn semaphore_value(&self, semaphore: &Semaphore) -> Result<u64> {
        let value = semaphore.progress.value();
        self.host_saw((&semaphore.history, value));
        self.monitor().check().map(|()| value)
    }

    /// Waits on the host for timelines to reach their values.
    pub fn wait_for_semaphores<'a>(
        &'a self,
        targets: impl Iterator<Item = (&'a Semaphore, u64)> + Clone,
        goal: WaitFor,
        timeout: Duration,
    ) -> Result<Waited> {
        let milestones = targets.clone().map(|(semaphore, value)| semaphore.progress.at(value));
        let waited = self.monitor().wait(timeout, goal, milestones)?;
        if waited == Waited::Ready {
            let reached = targets.filter(|&(one, value)| one.progress.at(value).is_reached());
            reached.for_each(|(semaphore, value)| self.host_saw((&semaphore.history, value)));
        }
        Ok(waited)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_wait_on_a_binary_semaphore_pairs_with_its_own_signal() {
        let semaphore = Arc::new(Semaphore::new(SemaphoreKind::Binary));
        let [(first_signal, first_wait), (second_signal, second_wait)] = [(); 2].map(|()| {
            let (mut signal, mut wait) = (semaphore.point(0), semaphore.point(0));
            signal.submit_signal();
            wait.submit_wait(None);
            (signal, wait)
        });
        first_signal.signal();
        assert!(first_wait.milestone().is_reached() && !second_wait.milestone().is_reached());
        second_signal.signal();
        assert!(second_wait.milestone().is_reached());
    }
}
