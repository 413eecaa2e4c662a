//! Judging an access against the shadow, and entering it there.

use std::hash::BuildHasher;

use lacuna_memory::DeviceRange;
use rustc_hash::FxBuildHasher;

use super::contents::{Content, Owner};
use super::log::Vantage;
use super::{Act, Deed, Lens, Mask, Role, Spot};
use crate::command::Party;
use crate::outbox::{Details, Finding};
use crate::sync::Grant;
use crate::{Checker, Direction, Kind, Sharing, Watch};

/// What an access must be careful of in a page.
#[derive(Default)]
pub(crate) struct Outlook {
    pub hazardous: Mask,
    pub doubtful: Mask,
}

impl Checker {
    /// Reports the first run of some bytes. `words` takes their description and that of the other party.
    pub(crate) fn report_on(
        &self,
        kind: Kind,
        (spot, bytes): (&Spot, &Mask),
        [subject, other]: [Option<&Party>; 2],
        fix: impl FnOnce() -> Option<String>,
        words: impl FnOnce(&str, &str) -> String,
    ) {
        let (Some(run), Some(party)) = (bytes.first_run(), subject) else { return };
        let keys = [subject, other].map(|party| party.map(Party::key));
        let hash = FxBuildHasher.hash_one((kind, keys, std::sync::Arc::as_ptr(&spot.shadow)));
        if !self.wants(kind) || !party.command.is_first(hash) {
            return;
        }
        let (objects, bytes) =
            self.locate(&mut self.records.lock(), spot.start + run.start as u64, run.len() as u64);
        let finding = Finding {
            kind,
            origin: party.command.origin,
            objects: &Vec::from_iter(&objects),
            fault: None,
        };
        self.report_in_detail(finding, Details { subject, other, fix: fix() }, || {
            words(&bytes, &self.introduce_beside(other, party))
        });
    }
}

impl Watch {
    pub(crate) fn report_on(
        &self,
        kind: Kind,
        place: (&Spot, &Mask),
        parties: [Option<&Party>; 2],
        fix: impl FnOnce() -> Option<String>,
        words: impl FnOnce(&str, &str) -> String,
    ) {
        self.checker.report_on(kind, place, parties, fix, words);
    }

    /// Judges and records an access that no shader makes.
    pub fn record(&self, deed: &Deed, ranges: impl Iterator<Item = DeviceRange>) {
        let act = self.act(deed, None);
        let is_use = deed.uses_values() && self.checker.wants(Kind::UndefinedData);
        self.sweep(ranges, |spot, bytes| {
            _ = is_use && self.judge_use(&act, deed.lens, spot, bytes);
            self.commit(&act, deed.lens, spot, bytes);
        });
    }

    pub(crate) fn outlook(&self, act: &Act, deed: &Deed, spot: &Spot) -> Outlook {
        let (sync, page) = (self.sync.read(), &mut *spot.page());
        let conflicts = page.log.conflicts(Vantage { sync: &sync, barrier: None }, act, &Mask::ALL);
        let hazardous = conflicts.fold(Mask::default(), |all, (_, entry)| all.or(&entry.bytes));
        let is_use = deed.uses_values() && self.checker.wants(Kind::UndefinedData);
        Outlook {
            hazardous,
            doubtful: if is_use { spot.doubtful(page, deed.lens) } else { Mask::default() },
        }
    }

    pub(crate) fn commit(&self, act: &Act, lens: Lens, spot: &Spot, bytes: &Mask) {
        self.enter(
            Vantage { sync: &self.sync.read(), barrier: None },
            (act, None),
            lens,
            spot,
            bytes,
        );
    }

    pub(super) fn enter(
        &self,
        vantage: Vantage<'_>,
        (act, grant): (&Act, Option<Grant>),
        lens: Lens,
        spot: &Spot,
        bytes: &Mask,
    ) {
        let (family, mut page) = (act.party.command.family, spot.page());
        page.log.forget(&vantage.sync.settled);
        let conflict =
            (page.log.conflicts(vantage, act, bytes).find(|&(kind, _)| self.checker.wants(kind)))
                .map(|(kind, entry)| (kind, entry.act.clone(), entry.bytes.and(bytes)));
        page.log.add(act, bytes, grant);
        let foreign =
            page.layers.foreign(bytes, family).filter(|_| act.direction != Direction::Write);
        if !matches!(act.party.role, Role::Store | Role::Transition) && act.is_write() {
            page.layers.set(
                bytes,
                Content::Defined { lens: spot.lens(lens), owner: Owner::Family(family) },
            );
        }
        let is_news = page.host.note(&self.checker, &spot.shadow, act, lens, bytes);
        drop(page);
        if is_news {
            self.checker.host_side.lock().add(spot);
        }
        if let Some((kind, found, bytes)) = conflict {
            self.report_hazard(kind, [&found, act], spot, &bytes);
        }
        if let Some((bytes, owner)) = foreign {
            self.judge_owner(act, spot, &bytes, owner);
        }
    }

    fn judge_owner(&self, act: &Act, spot: &Spot, bytes: &Mask, owner: Owner) {
        let Some(run) = bytes.first_run().filter(|_| self.checker.wants(Kind::QueueOwnership))
        else {
            return;
        };
        if !self.is_exclusive(spot.start + run.start as u64) {
            return;
        }
        let family = act.party.command.family;
        let (why, fix) = match owner {
            Owner::Anyone => return,
            Owner::Family(owner) => (
                format!("family {owner} owns them"),
                format!(
                    "release them there and acquire them here, with barriers from family {owner} to family {family}, or share the resource with VK_SHARING_MODE_CONCURRENT"
                ),
            ),
            Owner::Released(from, to) => (
                format!(
                    "family {from} has released them to family {to}, and no barrier has acquired them"
                ),
                format!(
                    "repeat the barrier from family {from} to family {to} on the queue that takes them"
                ),
            ),
        };
        self.report_on(
            Kind::QueueOwnership,
            (spot, bytes),
            [Some(&act.party), None],
            || Some(fix),
            |bytes, _| {
                format!("{} {bytes} on a queue of family {family}, but {why}", act.direction.verb())
            },
        );
    }

    fn is_exclusive(&self, address: u64) -> bool {
        let records = &mut *self.checker.records.lock();
        if let Some((_, resource)) = records.paged.at(address) {
            return resource.sharing == Sharing::Exclusive;
        }
        let key = records.memories.at(address).first().map(|&(key, _)| key);
        key.and_then(|key| {
            Some(records.memories.get_mut(key)?.neighbours.is_exclusive(address - key.address))
        })
        .unwrap_or(false)
    }
}
