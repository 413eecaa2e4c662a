//! Barriers and events: what they do for a queue's order, and for the bytes that they name.

use ash::vk;
use lacuna_memory::DeviceRange;

use super::contents::{Content, Owner};
use super::log::Vantage;
use super::{Act, Lens, Role, Spoiler};
use crate::command::Party;
use crate::sync::{Grant, Past, QueueSync, Reads, Stages};
use crate::{Direction, EventMark, Mode, Origin, Scope, Source, Stage, Usage, Watch};

/// What a barrier does to the layout of an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutChange {
    /// Nothing.
    None,
    /// It changes it, and keeps the contents.
    Keeping,
    /// It changes it from `VK_IMAGE_LAYOUT_UNDEFINED`.
    Discarding,
}

/// The bytes of a buffer or image barrier.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the other types document their fields")]
pub struct Confined {
    pub ranges: Vec<DeviceRange>,
    pub layout: LayoutChange,
    /// The source queue family, then the destination.
    pub families: [u32; 2],
}

/// One barrier of a dependency.
#[derive(Clone, Debug)]
#[expect(missing_docs, reason = "the other types document their fields")]
pub struct MemoryBarrier {
    pub source: Scope,
    pub destination: Scope,
    /// `None` for all memory.
    pub confined: Option<Confined>,
}

/// The half of a transfer of ownership that a barrier is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Handover {
    None,
    Release,
    Acquire,
}

impl Confined {
    fn handover(&self, family: u32) -> Handover {
        match self.families {
            [from, to] if from == to || self.families.contains(&vk::QUEUE_FAMILY_IGNORED) => {
                Handover::None
            }
            [from, _] if from == family => Handover::Release,
            [_, to] if to == family => Handover::Acquire,
            _ => Handover::None,
        }
    }

    fn is_from_outside(&self) -> bool {
        [vk::QUEUE_FAMILY_EXTERNAL, vk::QUEUE_FAMILY_FOREIGN_EXT].contains(&self.families[0])
    }
}

impl Watch {
    /// Notes that a command sets an event after `stages`.
    pub fn set_event(&self, event: &EventMark, stages: vk::PipelineStageFlags2) {
        self.sync.read().set_event(event, stages);
    }

    /// Follows a dependency. All the work before it must have been recorded.
    pub fn depend(&self, origin: Origin, source: Source<'_>, barriers: &[MemoryBarrier]) {
        let mut sync = self.sync.write();
        if let Source::Event(event) = source {
            sync.await_event(origin, event);
            if event.is_from_host() {
                sync.settled.join(&self.checker.host_clock());
            }
        }
        let firsts =
            Vec::from_iter(barriers.iter().map(|one| sync.first_scope(source, one.source.stages)));
        let party =
            Party { command: self.new_run(origin, &mut sync), role: Role::Transition, place: None };
        // A transition gets the benefit of the barriers on all memory that come with it.
        let (mut common_past, mut common_scope) = (Past::default(), Vec::new());
        for (barrier, first) in barriers.iter().zip(&firsts) {
            let Scope { stages, .. } = barrier.destination;
            if barrier.confined.is_some() {
                sync.depend(&first.past, stages, Reads::default());
            } else {
                let past = first.flushing(barrier.source);
                sync.depend(&past, stages, barrier.destination.reads());
                common_past.join(&past);
                common_scope.push(barrier.destination);
            }
        }
        for (barrier, first) in barriers.iter().zip(&firsts) {
            let Some(confined) = &barrier.confined else { continue };
            let (mut past, mut scopes) =
                (first.flushing(barrier.source), vec![barrier.destination]);
            if confined.layout != LayoutChange::None {
                past.join(&common_past);
                scopes.extend(&common_scope);
            }
            let stages = scopes.iter().fold(Default::default(), |all, one| one.stages | all);
            let reads = scopes.iter().fold(Reads::default(), |all, one| all.or(one.reads()));
            let grant = Grant {
                moment: party.command.moment,
                stages: Stages::named(stages).and_later(),
                reads,
            };
            self.confine(&sync, (&past, grant), &party, confined);
        }
    }

    fn confine(
        &self,
        sync: &QueueSync,
        (past, grant): (&Past, Grant),
        party: &Party,
        confined: &Confined,
    ) {
        let (handover, [from, to]) = (confined.handover(sync.family), confined.families);
        // The two halves of a transfer name one transition, which the release makes.
        let has_transition = confined.layout != LayoutChange::None
            && (handover != Handover::Acquire || confined.is_from_outside());
        let mode = Mode { stage: Stage::Transition, usage: Usage::Whole };
        let act = Act { party: party.clone(), mode, direction: Direction::Write };
        self.sweep(confined.ranges.iter().copied(), |spot, bytes| {
            if has_transition {
                let grant = Grant { stages: grant.stages.with(Stage::Transition), ..grant };
                self.enter(
                    Vantage { sync, barrier: Some(past) },
                    (&act, Some(grant)),
                    Lens::ALIASED,
                    spot,
                    bytes,
                );
            }
            let Some(mut page) = spot.shadow.known_page(spot.number) else { return };
            page.log.forget(&sync.settled);
            page.log.grant(bytes, grant, |entry| {
                let (stage, moment) = entry.act.when();
                past.has_available(stage, moment, &entry.grants)
                    || handover == Handover::Acquire
                        && moment.queue != sync.now.queue
                        && self.follows(entry.act.party.command.stamp)
            });
            if has_transition && confined.layout == LayoutChange::Discarding {
                page.layers.set(
                    bytes,
                    Content::Spoilt { by: party.clone(), how: Spoiler::Transition, shift: 0 },
                );
            }
            match handover {
                Handover::None => {}
                Handover::Release => page.layers.change_owner(bytes, |_| Owner::Released(from, to)),
                Handover::Acquire => page.layers.change_owner(bytes, |owner| {
                    if owner == Owner::Released(from, to) || confined.is_from_outside() {
                        Owner::Family(to)
                    } else {
                        owner
                    }
                }),
            }
        });
    }
}
