//! Telling the checker what the application's synchronisation orders.

use std::sync::Arc;

use lacuna_check::{Clock, History, Lane, Timeline};

use crate::{Batch, BatchWork, Device, Fence, Semaphore, SyncPoint};

impl Device {
    /// Notes that the host has seen a semaphore or a fence reach a value.
    pub(crate) fn host_saw(&self, (history, value): (&History, u64)) {
        self.checker().inspect(|checker| checker.host_saw(history, value));
    }

    /// Notes that the host has seen an event set, or the result of a query.
    pub(crate) fn host_saw_progress(&self) {
        self.checker().inspect(|checker| checker.host_saw_progress());
    }

    /// Signals a semaphore from the host.
    pub fn signal_from_host(&self, point: &SyncPoint) {
        let (history, value) = point.history();
        self.checker().inspect(|checker| checker.host_signals(history, value));
        point.signal();
    }

    /// Signals that a swapchain image has been acquired.
    pub fn signal_acquired(&self, semaphore: Option<&Arc<Semaphore>>, fence: Option<&Fence>) {
        let mut point = semaphore.map(|semaphore| semaphore.point(0));
        point.iter_mut().for_each(SyncPoint::submit_signal);
        if let Some(checker) = self.checker() {
            let fence = fence.map(Fence::history);
            for (history, value) in point.iter().map(SyncPoint::history).chain(fence) {
                checker.acquire_signals(history, value);
            }
        }
        point.inspect(SyncPoint::signal);
        fence.inspect(|fence| fence.signal());
    }
}

/// What the batches of a queue follow.
pub(crate) struct QueueOrder {
    pub timeline: Timeline,
    /// Whether the current submission has had a batch.
    has_batches: bool,
}

impl QueueOrder {
    pub fn new(device: &Device) -> Option<Self> {
        Some(Self { timeline: Timeline::new(device.checker()?), has_batches: false })
    }

    /// Starts a batch whose waits have ended.
    pub fn begin(&mut self, batch: &Batch, submitted: &Clock) {
        let lane =
            if matches!(batch.work, BatchWork::Binds(_)) { Lane::Binds } else { Lane::Commands };
        self.timeline.begin(lane, submitted, batch.waits.iter().map(SyncPoint::history));
        self.has_batches = true;
        if matches!(batch.work, BatchWork::Present(_)) {
            self.timeline.present();
        }
    }

    /// Ends a batch, before its semaphores are signalled.
    pub fn end(&mut self, signals: &[SyncPoint]) {
        for (history, value) in signals.iter().map(SyncPoint::history) {
            history.record(value, self.timeline.signal());
        }
    }

    /// Ends the queue's submission `number`, before its fence is set.
    pub fn end_submission(&mut self, fence: Option<&Fence>, idle: &History, number: u64) {
        let (everything, has_batches) = (self.timeline.everything(), self.has_batches);
        if let Some(fence) = fence {
            // A fence that is submitted alone stands for all earlier work of the queue.
            let clock = if has_batches { self.timeline.signal() } else { &everything };
            let (history, value) = fence.history();
            history.record(value, clock);
        }
        idle.record(number, &everything);
        self.has_batches = false;
    }
}
