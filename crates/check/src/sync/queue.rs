//! One queue's pasts, and how synchronisation changes them.

use std::sync::Arc;

use ash::vk;
use parking_lot::Mutex;

use super::past::Progress;
use super::{Grant, Mode, Moment, Past, QueueIndex, Reads, Scope, Stage, Stages};
use crate::command::{PassPlace, Surroundings};
use crate::{Clock, Origin, Signal};

/// The operations that a dependency starts from.
#[derive(Clone, Default)]
pub(crate) struct FirstScope {
    pub past: Past,
    /// The last command of each part, and its stages.
    parts: Vec<(Moment, Stages)>,
}

impl FirstScope {
    fn join(&mut self, other: &Self) {
        self.past.join(&other.past);
        self.parts.extend(&other.parts);
    }

    /// Its past, once the writes that `source` names have been made available.
    pub fn flushing(&self, source: Scope) -> Past {
        let (mut past, writers) = (self.past.clone(), source.writers());
        for &(moment, stages) in &self.parts {
            let own = writers
                .iter()
                .filter(|&stage| stages.has(stage))
                .fold(Stages::default(), Stages::with);
            past.include(Progress::Available, own, moment);
        }
        past
    }
}

/// What an event stands for. It is empty unless a command has set it.
#[derive(Default)]
pub struct EventMark(Mutex<Option<FirstScope>>);

impl EventMark {
    /// Notes that the event is reset.
    pub fn clear(&self) {
        *self.0.lock() = None;
    }

    pub(crate) fn is_from_host(&self) -> bool {
        self.0.lock().is_none()
    }
}

/// Which commands a dependency can start from.
#[derive(Clone, Copy)]
pub enum Source<'a> {
    /// All so far.
    Now,
    /// Those of this subpass, or with none those before the render pass.
    Subpass(Option<u32>),
    /// Those before an event was set.
    Event(&'a EventMark),
}

pub(crate) struct QueueSync {
    pub family: u32,
    /// The latest command.
    pub now: Moment,
    /// The batches that are over for every stage.
    pub settled: Clock,
    /// For each stage, what happens before it.
    before: Vec<Past>,
    /// For each mode of reading, what happened before a barrier that made all memory visible to it.
    shown: Vec<Past>,
    pub pass: Option<PassPlace>,
    /// The last command of each of its subpasses so far.
    subpass_ends: Vec<Moment>,
    /// The events that the current command has waited for so far.
    awaited: FirstScope,
    awaited_by: Option<Origin>,
    pub surroundings: Arc<Surroundings>,
}

impl QueueSync {
    pub fn new(queue: QueueIndex, family: u32) -> Self {
        Self {
            family,
            now: Moment { queue, count: 0 },
            settled: Clock::default(),
            before: vec![Past::default(); Stage::ALL.len()],
            shown: vec![Past::default(); Reads::COUNT],
            pass: None,
            subpass_ends: Vec::new(),
            awaited: FirstScope::default(),
            awaited_by: None,
            surroundings: Arc::default(),
        }
    }

    /// Numbers a new command.
    pub fn advance(&mut self) -> Moment {
        self.now.count += 1;
        self.now
    }

    pub fn begin_pass(&mut self) {
        self.pass = Some(PassPlace { instance: self.advance(), subpass: 0 });
        self.subpass_ends.clear();
    }

    pub fn next_subpass(&mut self) {
        self.subpass_ends.push(self.now);
        self.pass.iter_mut().for_each(|pass| pass.subpass += 1);
    }

    fn scope_until(&self, last: Moment, mask: vk::PipelineStageFlags2) -> FirstScope {
        let (stages, mut past) = (Stages::named(mask).and_earlier(), Past::default());
        stages.iter().for_each(|stage| past.join(&self.before[stage as usize]));
        past.include(Progress::Executed, stages, last);
        FirstScope { past, parts: vec![(last, stages)] }
    }

    /// The first scope of a dependency with this source stage mask.
    pub fn first_scope(&self, source: Source<'_>, mask: vk::PipelineStageFlags2) -> FirstScope {
        let last = match source {
            Source::Event(_) => return self.awaited.clone(),
            Source::Now => None,
            Source::Subpass(None) => self.pass.map(|pass| pass.instance),
            Source::Subpass(Some(index)) => self.subpass_ends.get(index as usize).copied(),
        };
        self.scope_until(last.unwrap_or(self.now), mask)
    }

    /// Setting an event that is set changes nothing.
    pub fn set_event(&self, event: &EventMark, mask: vk::PipelineStageFlags2) {
        event.0.lock().get_or_insert_with(|| self.scope_until(self.now, mask));
    }

    pub fn await_event(&mut self, command: Origin, event: &EventMark) {
        if self.awaited_by.replace(command) != Some(command) {
            self.awaited = FirstScope::default();
        }
        event.0.lock().iter().for_each(|scope| self.awaited.join(scope));
    }

    /// Puts `past` before the stages of `destination`, and makes what is available visible to `reads`.
    pub fn depend(&mut self, past: &Past, destination: vk::PipelineStageFlags2, reads: Reads) {
        let stages = Stages::named(destination).and_later();
        stages.iter().for_each(|stage| self.before[stage as usize].join(past));
        reads.indices().for_each(|index| self.shown[index].join(past));
    }

    pub fn wait_for(&mut self, signal: &Signal, stages: vk::PipelineStageFlags2) {
        self.settled.join(&signal.settled);
        signal.past.iter().for_each(|past| self.depend(past, stages, Reads::default()));
    }

    /// What a semaphore's signal stands for. That of a sparse bind has no commands before it.
    pub fn signal(&mut self, stages: vk::PipelineStageFlags2, has_commands: bool) -> Signal {
        let mut past = self.scope_until(self.now, stages).past;
        past.publish();
        Signal {
            settled: self.settled.clone(),
            past: has_commands.then(|| past.into()),
            ..Signal::default()
        }
    }

    /// The presentation engine, as it makes the read at `moment` after `waited`, and what follows that.
    pub fn presenting(&self, moment: Moment, waited: &Signal) -> (Self, Signal) {
        let mut engine = Self::new(moment.queue, self.family);
        (engine.now.count, engine.surroundings) =
            (moment.count - 1, Arc::clone(&self.surroundings));
        engine.wait_for(waited, vk::PipelineStageFlags2::ALL_COMMANDS);
        let mut past = engine.before[Stage::Present as usize].clone();
        past.include(Progress::Executed, Stages::ALL, moment);
        (
            engine,
            Signal {
                settled: waited.settled.clone(),
                past: Some(past.into()),
                ..Signal::default()
            },
        )
    }

    /// What happens before `stage` of a new command.
    pub fn before(&self, stage: Stage) -> &Past {
        &self.before[stage as usize]
    }

    /// Whether a write is available before `later` of a new command.
    pub fn is_available(
        &self,
        (stage, moment): (Stage, Moment),
        grants: &[Grant],
        later: Stage,
    ) -> bool {
        grants.iter().any(|grant| grant.moment.queue == self.now.queue && grant.stages.has(later))
            || self.before(later).has_available(stage, moment, grants)
    }

    /// Whether a write is visible to a new command's read.
    pub fn is_visible(
        &self,
        (stage, moment): (Stage, Moment),
        grants: &[Grant],
        read: Mode,
    ) -> bool {
        let (reads, before) = (Reads::default().with(read), self.before(read.stage));
        grants.iter().any(|grant| grant.moment.queue == self.now.queue && grant.reads.meets(reads))
            || reads.indices().any(|index| self.shown[index].has_available(stage, moment, grants))
            || before.has(Progress::Visible, stage, moment)
            || before.has_any(Progress::Visible, grants)
    }
}
