//! Fences.

use std::time::Duration;

use lacuna_check::History;

use crate::{Device, Milestone, Progress, Result, WaitFor, Waited};

/// A fence is a timeline that starts at zero after each reset.
const SIGNALLED: u64 = 1;

/// A `VkFence`.
pub struct Fence {
    progress: Progress,
    history: History,
}

impl Fence {
    /// A fence in the given state.
    pub fn new(is_signalled: bool) -> Self {
        let value = if is_signalled { SIGNALLED } else { 0 };
        Self { progress: Progress::starting_at(value), history: History::starting_at(value) }
    }

    /// Unsignals it.
    pub fn reset(&self) {
        self.history.clear();
        self.progress.restart();
    }

    pub(crate) fn signal(&self) {
        self.progress.advance_to(SIGNALLED);
    }

    pub(crate) fn history(&self) -> (&History, u64) {
        (&self.history, SIGNALLED)
    }

    fn milestone(&self) -> Milestone<'_> {
        self.progress.at(SIGNALLED)
    }
}

impl Device {
    /// Whether `fence` is signalled.
    pub fn fence_status(&self, fence: &Fence) -> Result<bool> {
        self.monitor().check()?;
        Ok(self.look_at(fence))
    }

    /// Waits on the host.
    pub fn wait_for_fences<'a>(
        &'a self,
        fences: impl Iterator<Item = &'a Fence> + Clone,
        goal: WaitFor,
        timeout: Duration,
    ) -> Result<Waited> {
        let waited = self.monitor().wait(timeout, goal, fences.clone().map(Fence::milestone))?;
        if waited == Waited::Ready {
            fences.for_each(|fence| _ = self.look_at(fence));
        }
        Ok(waited)
    }

    fn look_at(&self, fence: &Fence) -> bool {
        let is_signalled = fence.milestone().is_reached();
        if is_signalled {
            self.host_saw(fence.history());
        }
        is_signalled
    }
}
