//! One run of one command buffer, as the checker sees it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use lacuna_memory::Bank;
use parking_lot::Mutex;

use crate::clock::Stamp;
use crate::{Checker, Clock, Origin};

/// Which command of a run makes an access. Draws run long after they are taken up, so each carries
/// its own.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct CommandIndex(pub u32);

/// Work must stop, because some access would have faulted a GPU.
#[derive(Clone, Copy, Debug)]
pub struct Faulted;

/// Judges the accesses of one run of a command buffer.
pub struct Watch {
    pub(crate) checker: Arc<Checker>,
    pub(crate) stamp: Stamp,
    pub(crate) bank: Bank,
    clock: Arc<Mutex<Clock>>,
    commands: Mutex<Vec<Origin>>,
    epoch: AtomicU64,
}

/// Worker threads serve all devices, so no two stretches of work anywhere share an epoch.
fn new_epoch() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Watch {
    pub(crate) fn start(
        checker: &Arc<Checker>,
        stamp: Stamp,
        clock: &Arc<Mutex<Clock>>,
        bank: Bank,
    ) -> Arc<Self> {
        let (checker, clock) = (Arc::clone(checker), Arc::clone(clock));
        let (commands, epoch) = (Mutex::default(), new_epoch().into());
        Arc::new(Self { checker, stamp, bank, clock, commands, epoch })
    }

    /// Numbers the command that runs next.
    pub fn announce(&self, origin: Origin) -> CommandIndex {
        let mut commands = self.commands.lock();
        commands.push(origin);
        CommandIndex(commands.len() as u32 - 1)
    }

    pub(crate) fn origin(&self, command: CommandIndex) -> Origin {
        let known = self.commands.lock().get(command.0 as usize).copied();
        known.unwrap_or(Origin::call("vkQueueSubmit"))
    }

    pub(crate) fn follows(&self, stamp: Stamp) -> bool {
        self.clock.lock().follows(stamp)
    }

    /// Verdicts hold for as long as this stays the same.
    pub(crate) fn epoch(&self) -> u64 {
        self.epoch.load(Ordering::Relaxed)
    }

    /// Whether an access outside its bound range is an error.
    pub fn forbids_overruns(&self) -> bool {
        !self.checker.rules.robust_buffers
    }

    /// Delivers the reports so far, and says whether work may go on.
    #[inline]
    pub fn proceed(&self) -> Result<(), Faulted> {
        self.checker.deliver();
        self.checker.fault().map_or(Ok(()), |_| Err(Faulted))
    }

    /// Notes that the queue has met the host at an event. The host may have written, flushed and
    /// waited for binds meanwhile.
    pub fn met_host(&self) {
        let host = self.checker.host_clock();
        self.clock.lock().join(&host);
        self.epoch.store(new_epoch(), Ordering::Relaxed);
    }
}
