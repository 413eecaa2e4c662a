//! Telling the checker what the application's synchronisation orders.

use lacuna_check::{Clock, History, Lane, Timeline};

use crate::{Batch, Device, Fence, SyncPoint, Work};

/// A fence is a timeline that starts at zero after each reset.
const RAISED: u64 = 1;

impl Device {
    /// Notes that the host has seen `point` reached, if it is.
    pub fn host_saw_point(&self, point: impl FnOnce() -> SyncPoint) {
        if let Some(checker) = self.checker()
            && let point = point()
            && point.is_reached()
        {
            let (history, value) = point.history();
            checker.host_saw(history, value);
        }
    }

    /// Notes that the host has seen `fence` set, if it is.
    pub fn host_saw_fence(&self, fence: &Fence) {
        if let Some(checker) = self.checker().filter(|_| fence.is_set()) {
            checker.host_saw(&fence.history, RAISED);
        }
    }

    /// Notes that the host has seen an event set, or the result of a query.
    pub fn host_saw_progress(&self) {
        self.checker().inspect(|checker| checker.host_saw_progress());
    }

    /// Signals a semaphore from the host.
    pub fn signal_from_host(&self, point: &SyncPoint) {
        let (history, value) = point.history();
        self.checker().inspect(|checker| checker.host_signals(history, value));
        point.signal();
    }

    /// Signals that a swapchain image has been acquired.
    pub fn signal_acquired(&self, point: Option<SyncPoint>, fence: Option<&Fence>) {
        if let Some(checker) = self.checker() {
            let fence = fence.map(|fence| (&fence.history, RAISED));
            for (history, value) in point.iter().map(SyncPoint::history).chain(fence) {
                checker.acquire_signals(history, value);
            }
        }
        point.inspect(SyncPoint::signal);
        fence.inspect(|fence| fence.set());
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
        let lane = if matches!(batch.work, Work::Binds(_)) { Lane::Binds } else { Lane::Commands };
        self.timeline.begin(lane, submitted, batch.waits.iter().map(SyncPoint::history));
        self.has_batches = true;
        if matches!(batch.work, Work::Present(_)) {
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
            fence.history.record(RAISED, clock);
        }
        idle.record(number, &everything);
        self.has_batches = false;
    }
}
