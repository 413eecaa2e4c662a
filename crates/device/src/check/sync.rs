//! Telling the checker what the application's synchronisation orders.

use std::sync::Arc;

use lacuna_check::{Clock, History, Lane, Timeline};

use crate::{Batch, BatchWork, Device, Fence, Image, Semaphore, SyncPoint};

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
    pub fn signal_acquired(
        &self,
        image: &Image,
        semaphore: Option<&Arc<Semaphore>>,
        fence: Option<&Fence>,
    ) {
        let mut point = semaphore.map(|semaphore| semaphore.point(0));
        point.iter_mut().for_each(SyncPoint::submit_signal);
        if let Some(checker) = self.checker() {
            let (fence, present) =
                (fence.map(Fence::history), image.last_present.lock().take().unwrap_or_default());
            for (history, value) in point.iter().map(SyncPoint::history).chain(fence) {
                checker.acquire_signals(history, value, &present);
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
    pub fn new(device: &Device, family: u32) -> Option<Self> {
        Some(Self { timeline: Timeline::new(device.checker()?, family), has_batches: false })
    }

    /// Starts a batch whose waits have ended.
    pub fn begin(&mut self, batch: &Batch, submitted: &Clock) {
        let lane = match batch.work {
            BatchWork::Commands(_) => Lane::Commands,
            BatchWork::Binds(_) => Lane::Binds,
            BatchWork::Present(_) => Lane::Presents,
        };
        let waits =
            batch.waits.iter().map(|point| (point.history().0, point.history().1, point.stages));
        self.timeline.begin(lane, submitted, waits);
        self.has_batches = true;
    }

    /// Ends a batch, before its semaphores are signalled.
    pub fn end(&mut self, signals: &[SyncPoint]) {
        self.timeline.end();
        for point in signals {
            let (history, value) = point.history();
            history.record(value, self.timeline.signal(point.stages));
        }
    }

    /// Ends the queue's submission `number`, before its fence is set.
    pub fn end_submission(&mut self, fence: Option<&Fence>, idle: &History, number: u64) {
        let (everything, has_batches) = (self.timeline.everything(), self.has_batches);
        if let Some(fence) = fence {
            // A fence that is submitted alone stands for all earlier work of the queue.
            let signal = if has_batches {
                self.timeline.signal(ash::vk::PipelineStageFlags2::ALL_COMMANDS)
            } else {
                everything.clone().into()
            };
            let (history, value) = fence.history();
            history.record(value, signal);
        }
        idle.record(number, everything.into());
        self.has_batches = false;
    }
}
