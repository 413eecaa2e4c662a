//! Events.

use std::sync::Arc;

use lacuna_check::EventMark;
use lacuna_engine::DeviceEvent;

use crate::{Device, Monitor, Progress, Result};

const SET: u64 = 1;

/// A `VkEvent`.
pub struct Event {
    monitor: Arc<Monitor>,
    progress: Progress,
    mark: EventMark,
}

impl Event {
    /// An event that is not set.
    pub fn new(device: &Device) -> Self {
        Self {
            monitor: Arc::clone(device.monitor()),
            progress: Progress::default(),
            mark: EventMark::default(),
        }
    }

    /// Sets it from the host.
    pub fn set_on_host(&self) {
        self.set();
    }

    /// Resets it from the host.
    pub fn reset_on_host(&self) {
        self.reset();
    }
}

impl DeviceEvent for Event {
    fn set(&self) {
        self.progress.advance_to(SET);
    }

    fn reset(&self) {
        self.mark.clear();
        self.progress.restart();
    }

    fn wait(&self) {
        // It fails only if the device is lost, which the queue sees after this command buffer.
        _ = self.monitor.wait_in_work(self.progress.at(SET));
    }

    fn mark(&self) -> &EventMark {
        &self.mark
    }
}

impl Device {
    /// Whether `event` is set.
    pub fn event_status(&self, event: &Event) -> Result<bool> {
        self.monitor().check()?;
        // Either state may be the one that a command buffer has just brought about.
        let is_set = event.progress.at(SET).is_reached();
        self.host_saw_progress();
        Ok(is_set)
    }
}
