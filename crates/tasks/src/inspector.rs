//! Telling the checker about the accesses that no shader makes. Each is judged before it is made.

use std::sync::Arc;

use lacuna_check::{
    Access, CommandIndex, Deed, Direction, Faulted, Lens, Mode, Origin, Path, Role, Trust, Verdict,
    Watch,
};
use lacuna_memory::{Bytes, DeviceRange};
use parking_lot::Mutex;

/// The checker's view of one running command buffer.
pub struct Inspector {
    /// Who judges.
    pub watch: Arc<Watch>,
    is_thorough: bool,
    state: Mutex<State>,
}

struct State {
    origin: Origin,
    /// The number of `origin`, once an access has needed one.
    command: Option<CommandIndex>,
    trust: Trust,
}

impl Inspector {
    pub(crate) fn new(watch: Arc<Watch>) -> Self {
        let origin = Origin::call("vkQueueSubmit");
        Self {
            is_thorough: watch.is_thorough(),
            watch,
            state: State { origin, command: None, trust: Trust::default() }.into(),
        }
    }

    /// Says which of the application's commands the following accesses belong to.
    pub fn set_origin(&self, origin: Origin) {
        let state = &mut *self.state.lock();
        (state.origin, state.command) = (origin, None);
    }

    /// Whether the checker follows every access.
    pub fn is_thorough(&self) -> bool {
        self.is_thorough
    }

    /// The application's current command.
    pub fn origin(&self) -> Origin {
        self.state.lock().origin
    }

    /// Makes what the command does from now on come after what it has done, as a dependency in it does.
    pub fn part_command(&self) {
        self.state.lock().command = None;
    }

    /// The number of the application's current command.
    pub fn command(&self) -> CommandIndex {
        let State { origin, command, .. } = &mut *self.state.lock();
        *command.get_or_insert_with(|| self.watch.announce(*origin))
    }

    /// An access by that command.
    pub fn access(&self, path: Path, direction: Direction, range: DeviceRange) -> Access {
        let DeviceRange { address, size } = range;
        Access { command: self.command(), path, direction, address, size, place: None }
    }

    /// Lends the verdicts so far, to ask for another.
    pub fn with_trust<R>(&self, ask: impl FnOnce(&mut Trust) -> R) -> R {
        let trust = &mut self.state.lock().trust;
        trust.renew(&self.watch);
        ask(trust)
    }

    /// The same as [`Self::bytes`], for a buffer's, which a thorough checker also records.
    pub fn buffer(
        &self,
        (path, mode): (Path, Mode),
        direction: Direction,
        range: DeviceRange,
    ) -> Result<(), Faulted> {
        self.bytes(path, direction, range)?;
        if self.is_thorough {
            let deed = Deed {
                command: self.command(),
                mode,
                direction,
                role: Role::Plain,
                lens: Lens::LINEAR,
            };
            self.watch.record(&deed, [range].into_iter());
        }
        Ok(())
    }

    /// Judges an access to consecutive bytes.
    pub fn bytes(&self, path: Path, way: Direction, range: DeviceRange) -> Result<(), Faulted> {
        let access = self.access(path, way, range);
        let is_denied = |trust: &mut Trust| trust.judge(&self.watch, &access) == Verdict::Denied;
        if range.size != Bytes::ZERO && self.with_trust(is_denied) { Err(Faulted) } else { Ok(()) }
    }
}
