//! The way out for reports: folding repeats, suppressing, wording and delivering.

use std::hash::BuildHasher;
use std::sync::atomic::Ordering;

use ash::vk;
use lacuna_findings::{Group, Object, Record};
use lacuna_memory::DeviceAddress;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::command::Party;
use crate::{Checker, Direction, Fault, Kind, NamedObject, Origin, Report};

/// A program that makes new objects for each frame would otherwise report without end.
const MAX_REPORTS_OF_A_KIND: u64 = 100;
/// Suppressed reports do not count towards that, so what is remembered of them has a bound of its own.
const MAX_REMEMBERED: usize = 1 << 16;

/// A report that is not yet put into words.
pub(crate) struct Finding<'a> {
    pub kind: Kind,
    pub origin: Origin,
    pub objects: &'a [&'a NamedObject],
    /// The access, if it would fault a GPU.
    pub fault: Option<(u64, Direction)>,
}

/// What a finding can say beside that.
#[derive(Default)]
pub(crate) struct Details<'a> {
    /// Who does what the report tells. Without one, that is its origin.
    pub subject: Option<&'a Party>,
    /// Whom the subject conflicts with.
    pub other: Option<&'a Party>,
    pub fix: Option<String>,
}

#[derive(Clone, Copy, Default)]
struct Tally {
    shown: u64,
    folded: u64,
}

/// Lets through one report for each key, and a bounded number of each kind.
#[derive(Default)]
struct Folder {
    seen: FxHashSet<(Kind, u64)>,
    tallies: FxHashMap<Kind, Tally>,
}

impl Folder {
    fn is_new(&mut self, kind: Kind, key: u64) -> bool {
        let tally = self.tallies.entry(kind).or_default();
        if self.seen.len() >= MAX_REMEMBERED {
            self.seen.clear();
        }
        let is_new = tally.shown < MAX_REPORTS_OF_A_KIND && self.seen.insert((kind, key));
        tally.folded += u64::from(!is_new);
        is_new
    }

    fn count_shown(&mut self, kind: Kind) {
        self.tallies.entry(kind).or_default().shown += 1;
    }

    fn folded(&self) -> Vec<(Kind, u64)> {
        let counts = self.tallies.iter().filter(|(_, tally)| tally.shown > 0 && tally.folded > 0);
        let mut counts = Vec::from_iter(counts.map(|(&kind, tally)| (kind, tally.folded)));
        counts.sort_unstable();
        counts
    }
}

#[derive(Default)]
pub(crate) struct Outbox {
    folder: Folder,
    /// Reports are found under locks and on small stacks, where the application must not be called.
    waiting: Vec<Report>,
    /// Whether the device is to be lost, because the user wants no more than one report.
    has_stopped: bool,
}

/// Equal for reports that tell of one bug.
fn key_of(finding: &Finding<'_>, details: &Details<'_>) -> u64 {
    let (function, object) = (finding.origin.function, finding.objects.first());
    if finding.kind.group() == Group::Memory {
        return FxBuildHasher.hash_one((function, object));
    }
    // Objects that one place creates again and again count as one.
    let object = object.map(|it| (&it.name, &it.created, it.id.object_type));
    let mut sites =
        [details.subject, details.other].map(|party| FxBuildHasher.hash_one(party.map(Party::key)));
    if finding.kind.group() == Group::Races {
        // Either of the two may come first.
        sites.sort_unstable();
    }
    FxBuildHasher.hash_one((function, object, sites))
}

impl Report {
    /// Adds where its first unnamed object came from. Reading symbols takes long, and much stack.
    fn add_call_stacks(&mut self) {
        let mut is_first = true;
        for (object, record) in self.objects.iter().zip(&mut self.record.objects) {
            record.created_by = object.created.as_ref().map(|it| it.frames()).unwrap_or_default();
            if !record.created_by.is_empty() && std::mem::take(&mut is_first) {
                self.record.message +=
                    &format!("; {object} was created by {}", record.created_by.join(" < "));
            }
        }
    }
}

impl Checker {
    /// How many reports of each kind were folded into earlier ones.
    pub fn folded(&self) -> Vec<(Kind, u64)> {
        self.outbox.lock().folder.folded()
    }

    /// Queues a report, unless it repeats one. `predicate` says what the command does.
    pub(crate) fn report(&self, finding: Finding<'_>, predicate: impl FnOnce() -> String) {
        self.report_in_detail(finding, Details::default(), predicate);
    }

    pub(crate) fn report_in_detail(
        &self,
        finding: Finding<'_>,
        details: Details<'_>,
        predicate: impl FnOnce() -> String,
    ) {
        let Finding { kind, fault, .. } = finding;
        let outbox = &mut *self.outbox.lock();
        // What follows a fault is its effect. Leaks are the program's own in any case.
        if outbox.has_stopped || self.fault.get().is_some() && kind != Kind::Leak {
            return;
        }
        let is_new = self.wants(kind) && outbox.folder.is_new(kind, key_of(&finding, &details));
        if !is_new && fault.is_none() {
            return;
        }
        let mut report = self.word(&finding, details, predicate());
        // A lost device is never left unexplained.
        let suppression = self.policy.suppressions.covering(&report.record);
        report.record.suppressed_by = suppression.filter(|_| fault.is_none());
        if report.record.suppressed_by.is_none() {
            outbox.folder.count_shown(kind);
            outbox.has_stopped = self.policy.stops_at_first;
            if outbox.has_stopped && kind != Kind::Leak || fault.is_some() {
                report.record.message += "; the device is lost";
            }
        }
        if let Some((address, direction)) = fault {
            let access = match direction {
                Direction::Read => vk::DeviceFaultAddressTypeEXT::READ_INVALID,
                Direction::Write | Direction::Update => {
                    vk::DeviceFaultAddressTypeEXT::WRITE_INVALID
                }
            };
            _ = self.fault.set(Fault {
                report: report.clone(),
                address: DeviceAddress(address),
                access,
            });
        }
        outbox.waiting.push(report);
        self.has_mail.store(true, Ordering::Release);
    }

    fn word(&self, finding: &Finding<'_>, details: Details<'_>, predicate: String) -> Report {
        let Details { subject, other, fix } = details;
        let origin = finding.origin;
        let mut message = subject.map_or_else(|| self.describe(origin), |it| self.introduce(it));
        message += &format!(" {predicate}");
        fix.iter().for_each(|fix| message += &format!("; to mend it, {fix}"));
        let plain =
            || lacuna_findings::Access { command: origin.function.into(), ..Default::default() };
        let first = subject.map_or_else(plain, |it| self.access_of(it));
        let command_buffer = origin.position.map(|(buffer, _)| self.named(buffer));
        let objects =
            Vec::from_iter(finding.objects.iter().copied().cloned().chain(command_buffer));
        let as_data = |object: &NamedObject| Object {
            noun: object.noun(),
            handle: format!("{:#x}", object.id.handle),
            name: object.name.as_deref().map(String::from),
            created_by: Vec::new(),
        };
        let record = Record {
            version: Record::VERSION,
            kind: finding.kind,
            message,
            accesses: [first].into_iter().chain(other.map(|it| self.access_of(it))).collect(),
            objects: objects.iter().map(as_data).collect(),
            fix,
            suppressed_by: None,
        };
        Report { record, objects }
    }

    /// Passes the queued reports on. The caller holds none of the checker's locks.
    #[inline]
    pub(crate) fn deliver(&self) {
        if self.has_mail.load(Ordering::Acquire) {
            self.deliver_waiting();
        }
    }

    #[cold]
    fn deliver_waiting(&self) {
        let _turn = self.delivery.lock();
        loop {
            let mut outbox = self.outbox.lock();
            let waiting = std::mem::take(&mut outbox.waiting);
            if waiting.is_empty() {
                if outbox.has_stopped || self.fault.get().is_some() {
                    self.has_lost_device.store(true, Ordering::Release);
                    self.host.lose_device();
                }
                return self.has_mail.store(false, Ordering::Release);
            }
            drop(outbox);
            for mut report in waiting {
                if report.record.suppressed_by.is_none() {
                    report.add_call_stacks();
                }
                self.host.deliver(&report);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_and_floods_are_folded() {
        let mut folder = Folder::default();
        let mut admit =
            |kind, key| folder.is_new(kind, key).then(|| folder.count_shown(kind)).is_some();
        assert!(admit(Kind::OutOfRange, 1) && !admit(Kind::OutOfRange, 1));
        assert_eq!((1..=250).filter(|&key| admit(Kind::Leak, key)).count(), 100);
        assert_eq!(folder.folded(), [(Kind::OutOfRange, 1), (Kind::Leak, 150)]);
    }
}
