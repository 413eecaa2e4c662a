//! What is known to have happened before some point.

use super::{Reads, Stage, Stages};

/// One of a device's queues, in the order of their first use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct QueueIndex(pub u32);

impl QueueIndex {
    pub const PRESENTATION: Self = Self(0);
}

/// A place in a queue's submission order. Its first command has the count 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Moment {
    pub queue: QueueIndex,
    pub count: u64,
}

/// How far an operation has come. Each step includes those before it.
#[derive(Clone, Copy)]
pub(super) enum Progress {
    Executed,
    Available,
    /// Visible to every kind of access, as a semaphore leaves it.
    Visible,
}

/// For each step of progress and each stage, the count of one queue's latest command that has come so far.
type Row = [[u64; Stage::ALL.len()]; 3];

/// A row for each queue.
#[derive(Clone, Default)]
pub(crate) struct Past(Vec<Row>);

/// What a barrier on some bytes has done for their last write: it is available before `stages`, and
/// visible to `reads`. Later barriers chain on as if it were a command in those stages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Grant {
    pub moment: Moment,
    pub stages: Stages,
    pub reads: Reads,
}

impl Grant {
    /// Whether `later` would add nothing to it.
    pub fn covers(&self, later: &Self) -> bool {
        self.moment.queue == later.moment.queue
            && self.stages.includes(later.stages)
            && self.reads.includes(later.reads)
    }
}

impl Past {
    pub fn join(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), Row::default());
        let theirs = other.0.as_flattened().as_flattened();
        let own = self.0.as_flattened_mut().as_flattened_mut();
        own.iter_mut().zip(theirs).for_each(|(own, &theirs)| *own = theirs.max(*own));
    }

    /// Notes that `stages` of all commands up to `moment` have come so far.
    pub(super) fn include(&mut self, progress: Progress, stages: Stages, moment: Moment) {
        let queue = moment.queue.0 as usize;
        self.0.resize(self.0.len().max(queue + 1), Row::default());
        for stage in stages.iter() {
            let count = &mut self.0[queue][progress as usize][stage as usize];
            *count = moment.count.max(*count);
        }
    }

    /// Makes all that has been executed visible to everything.
    pub(super) fn publish(&mut self) {
        self.0.iter_mut().for_each(|row| *row = [row[Progress::Executed as usize]; 3]);
    }

    pub(super) fn has(&self, progress: Progress, stage: Stage, moment: Moment) -> bool {
        let row = self.0.get(moment.queue.0 as usize);
        row.is_some_and(|row| row[progress as usize][stage as usize] >= moment.count)
    }

    /// Whether a chain of dependencies leads from one of `grants` to here.
    pub(super) fn has_any(&self, progress: Progress, grants: &[Grant]) -> bool {
        grants
            .iter()
            .any(|grant| grant.stages.iter().any(|stage| self.has(progress, stage, grant.moment)))
    }

    pub fn has_executed(&self, stage: Stage, moment: Moment) -> bool {
        self.has(Progress::Executed, stage, moment)
    }

    /// Whether a write is available by now.
    pub fn has_available(&self, stage: Stage, moment: Moment, grants: &[Grant]) -> bool {
        self.has(Progress::Available, stage, moment) || self.has_any(Progress::Executed, grants)
    }
}
