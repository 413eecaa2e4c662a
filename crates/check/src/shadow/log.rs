//! The accesses to one page that a later one could conflict with.

use super::{Act, Mask, Role};
use crate::sync::{Grant, Past, QueueSync};
use crate::{Clock, Direction, Kind, Mode, Stage};

/// A page forgets its oldest reads or writes beyond this many, which can only hide a hazard.
const MAX_ENTRIES: usize = 32;
/// Likewise for what barriers have done for one write.
const MAX_GRANTS: usize = 8;

#[derive(Clone)]
pub(super) struct Entry {
    pub bytes: Mask,
    pub act: Act,
    pub grants: Vec<Grant>,
}

/// What an access comes after.
#[derive(Clone, Copy)]
pub(super) struct Vantage<'a> {
    pub sync: &'a QueueSync,
    /// For a layout transition, the first scope of its barrier.
    pub barrier: Option<&'a Past>,
}

impl Vantage<'_> {
    /// What is wrong with making `act` after `earlier`, on the same bytes.
    fn hazard(&self, earlier: &Entry, act: &Act) -> Option<Kind> {
        let (when, grants) = (earlier.act.when(), &earlier.grants[..]);
        let (stage, moment) = when;
        if earlier.act.shares_command(act)
            || self.sync.settled.follows(earlier.act.party.command.stamp)
            || earlier.act.precedes_in_pass(act)
        {
            return None;
        }
        // Draws run tile by tile, so the later of two may get here first.
        if moment.queue == act.when().1.queue
            && moment.count > act.when().1.count
            && act.precedes_in_pass(&earlier.act)
        {
            return None;
        }
        // Whether a draw tests its fragments early is up to the device.
        let stages = match (act.party.role, act.mode.stage) {
            (Role::Attachment, Stage::EarlyTests | Stage::LateTests) => {
                &[Stage::EarlyTests, Stage::LateTests][..]
            }
            _ => std::slice::from_ref(&act.mode.stage),
        };
        let holds = |test: &dyn Fn(Stage) -> bool| stages.iter().any(|&stage| test(stage));
        if !earlier.act.is_write() {
            let is_over = holds(&|later| {
                self.barrier.unwrap_or(self.sync.before(later)).has_executed(stage, moment)
            });
            return (!is_over).then_some(Kind::WriteAfterRead);
        }
        let is_safe = match (self.barrier, act.direction) {
            // The transitions of one queue run in the order of their submission.
            (Some(_), _) if stage == Stage::Transition && moment.queue == self.sync.now.queue => {
                true
            }
            (Some(past), _) => past.has_available(stage, moment, grants),
            (None, Direction::Write) => holds(&|later| self.sync.is_available(when, grants, later)),
            (None, _) => {
                holds(&|stage| self.sync.is_visible(when, grants, Mode { stage, ..act.mode }))
            }
        };
        let kind = if act.direction == Direction::Write {
            Kind::WriteAfterWrite
        } else {
            Kind::ReadAfterWrite
        };
        (!is_safe).then_some(kind)
    }
}

#[derive(Default)]
pub(super) struct Log {
    /// The last write of each byte.
    writes: Vec<Entry>,
    /// The reads since then.
    reads: Vec<Entry>,
}

fn push(entries: &mut Vec<Entry>, entry: Entry) {
    if entries.len() >= MAX_ENTRIES {
        entries.remove(0);
    }
    entries.reserve_exact(1);
    entries.push(entry);
}

impl Log {
    /// The entries that `act` would conflict with on `bytes`.
    pub fn conflicts<'a>(
        &'a self,
        vantage: Vantage<'a>,
        act: &'a Act,
        bytes: &'a Mask,
    ) -> impl Iterator<Item = (Kind, &'a Entry)> {
        let reads = self.reads.iter().filter(|_| act.is_write());
        let near = self.writes.iter().chain(reads).filter(|entry| entry.bytes.meets(bytes));
        near.filter_map(move |entry| Some((vantage.hazard(entry, act)?, entry)))
    }

    pub fn last_write(&self, bytes: &Mask) -> Option<&Act> {
        self.writes.iter().find(|entry| entry.bytes.meets(bytes)).map(|entry| &entry.act)
    }

    pub fn add(&mut self, act: &Act, bytes: &Mask, grant: Option<Grant>) {
        let (stage, moment) = act.when();
        if act.is_write() {
            self.writes.retain_mut(|entry| entry.bytes.remove(bytes));
            self.reads.retain_mut(|entry| entry.bytes.remove(bytes));
        } else {
            // Whatever follows this read follows the queue's earlier ones in its stage.
            let is_covered = |(own, at): (Stage, crate::sync::Moment)| {
                own == stage && at.queue == moment.queue && at.count < moment.count
            };
            self.reads
                .retain_mut(|entry| !is_covered(entry.act.when()) || entry.bytes.remove(bytes));
        }
        let entries = if act.is_write() { &mut self.writes } else { &mut self.reads };
        let site = |act: &Act| act.party.place.map(|place| place.site).filter(|_| act.is_write());
        let is_alike = |entry: &&mut Entry| {
            let other = &entry.act;
            other.shares_command(act)
                && (other.mode, other.party.role, site(other))
                    == (act.mode, act.party.role, site(act))
        };
        match entries.iter_mut().rev().find(is_alike) {
            Some(entry) if grant.is_none() => {
                if bytes.first_run().map(|run| run.start)
                    < entry.bytes.first_run().map(|run| run.start)
                {
                    entry.act.party.place = act.party.place;
                }
                entry.bytes = entry.bytes.or(bytes);
            }
            _ => push(
                entries,
                Entry { bytes: bytes.clone(), act: act.clone(), grants: Vec::from_iter(grant) },
            ),
        }
    }

    /// Gives `grant` to the writes of `bytes` that `is_covered` accepts.
    pub fn grant(&mut self, bytes: &Mask, grant: Grant, is_covered: impl Fn(&Entry) -> bool) {
        let mut rests = Vec::new();
        for entry in
            self.writes.iter_mut().filter(|entry| entry.bytes.meets(bytes) && is_covered(entry))
        {
            if entry.grants.iter().any(|earlier| earlier.covers(&grant)) {
                continue;
            }
            let rest = entry.bytes.minus(bytes);
            if !rest.is_empty() {
                rests.push(Entry { bytes: rest, ..entry.clone() });
                entry.bytes = entry.bytes.and(bytes);
            }
            if entry.grants.len() == MAX_GRANTS {
                // Forgetting a grant would make a false report, so the write is forgotten instead.
                entry.bytes = Mask::default();
            }
            entry.grants.push(grant);
        }
        self.writes.retain(|entry| !entry.bytes.is_empty());
        rests.into_iter().for_each(|rest| push(&mut self.writes, rest));
    }

    /// Forgets what is over for all the work that is yet to be judged.
    pub fn forget(&mut self, settled: &Clock) {
        for entries in [&mut self.writes, &mut self.reads] {
            entries.retain(|entry| !settled.follows(entry.act.party.command.stamp));
        }
    }
}
