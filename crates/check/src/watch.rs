//! One run of one command buffer, as the checker sees it.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use ash::vk;
use lacuna_memory::Bank;
use parking_lot::{Mutex, RwLock};

use crate::clock::Stamp;
use crate::command::{CommandRun, Party};
use crate::shader::Contest;
use crate::sync::QueueSync;
use crate::{Checker, Clock, Kind, Note, Origin, ShaderPlace};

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
    commands: Mutex<Vec<Arc<CommandRun>>>,
    pub(crate) sync: Arc<RwLock<QueueSync>>,
    /// The dispatch that is running, if races are looked for.
    pub(crate) contest: Mutex<Option<Arc<Contest>>>,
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
        sync: Arc<RwLock<QueueSync>>,
    ) -> Arc<Self> {
        let (checker, clock) = (Arc::clone(checker), Arc::clone(clock));
        let (commands, epoch) = (Mutex::default(), new_epoch().into());
        Arc::new(Self {
            checker,
            stamp,
            bank,
            clock,
            commands,
            sync,
            contest: Mutex::default(),
            epoch,
        })
    }

    /// Whether its checker follows every access.
    pub fn is_thorough(&self) -> bool {
        self.checker.is_thorough()
    }

    pub(crate) fn new_run(&self, origin: Origin, sync: &mut QueueSync) -> Arc<CommandRun> {
        let (moment, surroundings) = (sync.advance(), Arc::clone(&sync.surroundings));
        let (stamp, family, pass, findings) =
            (self.stamp, sync.family, sync.pass, Mutex::default());
        Arc::new(CommandRun { origin, stamp, moment, family, pass, surroundings, findings })
    }

    /// Numbers the command that runs next.
    pub fn announce(&self, origin: Origin) -> CommandIndex {
        let (run, mut commands) =
            (self.new_run(origin, &mut self.sync.write()), self.commands.lock());
        commands.push(run);
        CommandIndex(commands.len() as u32 - 1)
    }

    pub(crate) fn run(&self, command: CommandIndex) -> Arc<CommandRun> {
        let known = self.commands.lock().get(command.0 as usize).cloned();
        known.unwrap_or_else(|| self.new_run(Origin::call("vkQueueSubmit"), &mut self.sync.write()))
    }

    pub(crate) fn origin(&self, command: CommandIndex) -> Origin {
        self.run(command).origin
    }

    pub(crate) fn party(&self, command: CommandIndex, place: Option<ShaderPlace>) -> Party {
        Party { command: self.run(command), role: crate::Role::Plain, place }
    }

    /// Takes a note that lies between two commands.
    pub fn heed(&self, note: &Note) {
        let sync = &mut *self.sync.write();
        match note {
            Note::BeginLabel(label) => Arc::make_mut(&mut sync.surroundings).begin_label(label),
            Note::EndLabel => Arc::make_mut(&mut sync.surroundings).end_label(),
            Note::Pipeline(point, pipeline) => {
                let name = pipeline.and_then(|id| self.checker.host.name(id));
                let index = usize::from(*point == vk::PipelineBindPoint::COMPUTE);
                if sync.surroundings.pipelines[index] != name {
                    Arc::make_mut(&mut sync.surroundings).pipelines[index] = name;
                }
            }
            Note::BeginPass => sync.begin_pass(),
            Note::NextSubpass => sync.next_subpass(),
            Note::EndPass => sync.pass = None,
        }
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
        !self.checker.rules.robust_buffers || self.checker.wants(Kind::RobustOverrun)
    }

    /// Delivers the reports so far, and says whether work may go on.
    #[inline]
    pub fn proceed(&self) -> Result<(), Faulted> {
        self.checker.deliver();
        let is_lost = self.checker.has_lost_device.load(Ordering::Acquire);
        if is_lost || self.checker.fault().is_some() { Err(Faulted) } else { Ok(()) }
    }

    /// Notes that the queue has met the host at an event. The host may have written, flushed and
    /// waited for binds meanwhile.
    pub fn met_host(&self) {
        let host = self.checker.host_clock();
        self.clock.lock().join(&host);
        self.epoch.store(new_epoch(), Ordering::Relaxed);
    }
}
