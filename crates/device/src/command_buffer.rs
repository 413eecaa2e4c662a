//! Command buffers, and the finished recordings that queues run.

use std::sync::Arc;

use lacuna_check::Timeline;
use lacuna_engine::{Command, EngineError, Executor};
use parking_lot::{Mutex, MutexGuard};

use crate::{DescriptorSet, Device, Error, ObjectId, Recorder, Result};

/// The commands of a buffer between one `vkEndCommandBuffer` and the next reset. It never changes,
/// so any number of submissions can share it.
pub struct Recording {
    pub(crate) commands: Arc<[Command]>,
    /// What the commands point at, beside the application's own objects.
    pub(crate) _pushed_sets: Vec<DescriptorSet>,
    pub(crate) _secondaries: Vec<Arc<Recording>>,
}

impl Recording {
    #[expect(unsafe_code, reason = "the one place that runs an application's commands")]
    pub(crate) fn run(
        all: &[Arc<Self>],
        executor: &mut Executor,
        queue: Option<&Timeline>,
    ) -> Result {
        let lists = Vec::from_iter(all.iter().map(|one| &*one.commands));
        // SAFETY: the only way to a recording is `CommandBuffer::recording`, whose caller promises
        // that the application's objects are alive. The rest is kept alive by `all`.
        match unsafe { executor.execute(&lists, queue) } {
            // The checker has said why.
            Err(EngineError::Faulted) => Err(Error::DeviceLost),
            outcome => Ok(outcome?),
        }
    }
}

/// A `VkCommandBuffer`, primary or secondary.
#[derive(Default)]
pub struct CommandBuffer {
    recorder: Mutex<Recorder>,
    finished: Mutex<Option<Arc<Recording>>>,
    is_checked: bool,
    takes_notes: bool,
}

impl CommandBuffer {
    /// An empty buffer of `device`.
    pub fn new(device: &Device) -> Self {
        Self {
            is_checked: device.checker().is_some(),
            takes_notes: device.checker().is_some_and(|checker| checker.is_thorough()),
            ..Self::default()
        }
    }

    /// Where the commands go that stand for one call of `function` on this buffer, which is `id`.
    #[inline]
    pub fn recorder_for(&self, function: &'static str, id: ObjectId) -> MutexGuard<'_, Recorder> {
        let mut recorder = self.recorder.lock();
        recorder.function = Some(function);
        if self.is_checked {
            recorder.takes_notes = self.takes_notes;
            recorder.announce(function, id);
        }
        recorder
    }

    /// Forgets all commands, which is also how recording begins.
    pub fn reset(&self) {
        *self.recorder.lock() = Recorder::default();
        *self.finished.lock() = None;
    }

    /// Where commands go.
    pub fn recorder(&self) -> MutexGuard<'_, Recorder> {
        self.recorder.lock()
    }

    /// Ends recording, and returns the first error that a command met.
    pub fn end(&self) -> Result {
        let recording = std::mem::take(&mut *self.recorder.lock()).finish()?;
        *self.finished.lock() = Some(recording.into());
        Ok(())
    }

    /// The finished commands.
    ///
    /// # Safety
    ///
    /// Every object that they name, directly or through descriptors and device addresses, must be
    /// alive whenever a queue runs them, and be of that queue's device. The commands must follow Vulkan's
    /// valid usage, which keeps their accesses inside those objects.
    #[expect(unsafe_code, reason = "takes the application's promise")]
    pub unsafe fn recording(&self) -> Result<Arc<Recording>> {
        self.finished.lock().clone().ok_or(Error::Invalid("a command buffer is not executable"))
    }
}
