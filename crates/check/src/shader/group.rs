//! The workgroup that a thread is running: what orders its invocations, and its memory.
//!
//! A workgroup has a clock, which each barrier and release advances. An access is ordered before another
//! if a barrier lies between them, or if its workgroup has since released it through an atomic, and the
//! other's has acquired through one. Which atomics those are is not followed.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Contest;
use super::cells::{Cells, Mark};
use super::tracker::{LANES, LaneAccess, Lanes};
use crate::command::Party;
use crate::outbox::{Details, Finding};
use crate::{CommandIndex, Direction, Kind, SiteId, Watch};

/// Reads of workgroup memory that wait for a write are entered once there are this many.
const MAX_WAITING: usize = 1 << 14;

/// The invocations that a barrier or a release is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Reach {
    Subgroup,
    Workgroup,
    Device,
}

/// The memory that a release is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Class {
    /// Workgroup memory.
    Workgroup,
    /// Buffers and images.
    Resources,
}

/// A part of a barrier or of an atomic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum SyncOp {
    /// It comes before the wait or the atomic.
    Release(Reach, Class),
    /// It comes after them.
    Acquire,
    /// The subgroup has passed a control barrier.
    Barrier(Reach),
}

impl SyncOp {
    /// Every one.
    pub const ALL: [Self; 10] = {
        use {Class::Resources, Class::Workgroup as Shared, Reach::*, SyncOp::*};
        [
            Release(Subgroup, Shared),
            Release(Workgroup, Shared),
            Release(Device, Shared),
            Release(Subgroup, Resources),
            Release(Workgroup, Resources),
            Release(Device, Resources),
            Acquire,
            Barrier(Subgroup),
            Barrier(Workgroup),
            Barrier(Device),
        ]
    };
}

/// All its times are those before which accesses are covered.
#[derive(Default)]
pub(super) struct Order {
    pub time: u32,
    /// How many control barriers each subgroup has passed, and the time of its last subgroup barrier.
    subgroups: Vec<(u32, u32)>,
    barriers: u32,
    last_barrier: u32,
    /// For each class, the last release to the workgroup, and the last that a barrier has followed.
    released: [u32; 2],
    fenced: [u32; 2],
    /// For each reach, the last release, and the last that an atomic write has followed.
    offered: [u32; 3],
    published: [u32; 3],
    has_read_atomically: bool,
    has_acquired: bool,
}

impl Order {
    /// Whether `earlier`, of the same workgroup, happens before `later`.
    #[inline]
    fn orders(&self, class: Class, earlier: Mark, later: Mark) -> bool {
        let (time, subgroup) = (earlier.time(), earlier.invocation() as usize / LANES);
        let is_neighbour = subgroup == later.invocation() as usize / LANES;
        let reach = if is_neighbour { Reach::Subgroup } else { Reach::Workgroup };
        time < if earlier.writes() { self.fenced[class as usize] } else { self.last_barrier }
            || is_neighbour && self.subgroups.get(subgroup).is_some_and(|&(_, last)| time < last)
            || self.has_acquired && time < self.published[reach as usize]
            || self.time == Mark::END_OF_TIME
    }

    fn tick(&mut self) -> u32 {
        self.time = (self.time + 1).min(Mark::END_OF_TIME);
        self.time
    }
}

/// A read of workgroup memory that has not been entered.
struct Waiting {
    mark: Mark,
    size: usize,
    lanes: u32,
    offsets: [u32; LANES],
    first: u32,
}

pub(super) struct Group {
    pub contest: Arc<Contest>,
    pub number: u64,
    command: CommandIndex,
    order: Order,
    memory: GroupMemory,
    /// Whether anything that is not yet ordered has been written to its memory.
    has_fresh_writes: bool,
    /// A use of undefined memory. If a race is found, that is its cause, and it is not reported.
    undefined: Option<(Party, usize)>,
    has_raced: bool,
}

/// What serves one workgroup after another.
pub(super) struct GroupMemory {
    cells: Cells,
    /// Marks below this are those of earlier workgroups.
    serial: u32,
    /// A bit for each byte that has been written, and a spare word.
    defined: Vec<u8>,
    /// Reads can race only with a write before the next barrier, and mostly none comes.
    waiting: Vec<Waiting>,
}

impl Group {
    pub fn begin(contest: Arc<Contest>, number: u64, spare: Option<GroupMemory>) -> Self {
        let dispatch = &contest.dispatch;
        let (size, unit) = (dispatch.shared.as_usize(), dispatch.units[0].as_usize());
        let spare =
            spare.filter(|old| old.cells.fits(size, unit) && u64::from(old.serial) < Mark::GROUPS);
        let mut memory = spare.unwrap_or_else(|| GroupMemory {
            cells: Cells::new(size, unit),
            serial: 0,
            defined: Vec::new(),
            waiting: Vec::new(),
        });
        memory.serial += 1;
        memory.waiting.clear();
        memory.defined.clear();
        memory.defined.resize(size / 8 + 9, if dispatch.zeroes_shared { u8::MAX } else { 0 });
        let subgroups =
            vec![(0, 0); (dispatch.size.iter().product::<u32>() as usize).div_ceil(LANES)];
        let order = Order { subgroups, ..Order::default() };
        Self {
            contest,
            number,
            command: CommandIndex::default(),
            order,
            memory,
            has_fresh_writes: false,
            undefined: None,
            has_raced: false,
        }
    }

    pub fn end(self, watch: &Watch) -> GroupMemory {
        if let Some((party, offset)) = self.undefined.filter(|_| !self.has_raced) {
            report(watch, Kind::UndefinedData, [Some(&party), None], None, |_| {
                format!(
                    "uses byte {offset} of workgroup memory, but no invocation of its workgroup has written it"
                )
            });
        }
        self.memory
    }

    /// The mark of invocation 0 for an access to a buffer or an image.
    pub fn mark(&self, access: &LaneAccess<'_>) -> Mark {
        Mark::new(
            self.number as u32 + 1,
            self.order.time,
            access.lanes.site.index(),
            access.deed.direction,
            access.is_atomic,
        )
    }

    /// Whether `earlier` happens before `later`, which is the workgroup's own, in a buffer or an image.
    #[inline]
    pub fn orders(&self, earlier: Mark, later: Mark) -> bool {
        if earlier.group() == later.group() {
            return self.order.orders(Class::Resources, earlier, later);
        }
        self.order.has_acquired
            && self
                .contest
                .published
                .lock()
                .get(&earlier.group())
                .is_some_and(|&time| earlier.time() < time || time == Mark::END_OF_TIME)
    }

    pub fn synchronise(&mut self, op: SyncOp, lanes: &Lanes<'_>) {
        let subgroup = lanes.active().next().map_or(0, |lane| lanes.who[lane] as usize / LANES);
        let order = &mut self.order;
        match op {
            SyncOp::Release(reach, class) => {
                let now = order.tick();
                order.offered[..=reach as usize].fill(now);
                if reach >= Reach::Workgroup {
                    order.released[class as usize] = now;
                }
            }
            SyncOp::Acquire => order.has_acquired |= order.has_read_atomically,
            SyncOp::Barrier(Reach::Subgroup) => {
                let now = order.tick();
                order.subgroups.get_mut(subgroup).into_iter().for_each(|(_, last)| *last = now);
            }
            SyncOp::Barrier(_) => {
                let Some((passed, _)) = order.subgroups.get_mut(subgroup) else { return };
                *passed += 1;
                // The first subgroup to pass a barrier does so when all have reached it.
                if *passed > order.barriers {
                    let has_released =
                        order.released[Class::Workgroup as usize] > order.last_barrier;
                    (order.barriers, order.fenced) = (*passed, order.released);
                    order.last_barrier = order.tick();
                    self.has_fresh_writes &= !has_released;
                    self.memory.waiting.clear();
                }
            }
        }
    }

    /// Notes an atomic that is about to be made.
    pub fn note_atomic(&mut self, direction: Direction) {
        let order = &mut self.order;
        order.has_read_atomically |= direction != Direction::Write;
        if direction != Direction::Read && order.published != order.offered {
            order.published = order.offered;
            self.contest
                .published
                .lock()
                .insert(self.number as u32 + 1, order.published[Reach::Device as usize]);
        }
    }

    /// Judges an access to workgroup memory.
    pub fn access(&mut self, watch: &Watch, access: &LaneAccess<'_>) {
        let LaneAccess { deed, ref lanes, size, offsets, .. } = *access;
        self.command = deed.command;
        let is_defined = |size: usize| {
            (0..size).step_by(56).all(|at| {
                (self.memory.defined_at(offsets[0] as usize + at).trailing_ones() as usize)
                    >= (size - at).min(56)
            })
        };
        if deed.direction != Direction::Write
            && self.undefined.is_none()
            && !access.as_one_run().is_some_and(is_defined)
        {
            let lacks = |&lane: &usize| {
                !self.memory.defined_at(offsets[lane] as usize) & u64::from(access.used) != 0
            };
            if let Some(lane) = lanes.active().find(lacks) {
                let place = crate::ShaderPlace {
                    site: lanes.site,
                    stage: deed.mode.stage,
                    who: self.contest.global(self.number, lanes.who[lane]),
                };
                self.undefined =
                    Some((watch.party(deed.command, Some(place)), offsets[lane] as usize));
            }
        }
        if deed.direction != Direction::Read {
            lanes.active().for_each(|lane| self.memory.define(offsets[lane] as usize, size));
            self.has_fresh_writes = true;
        }
        if !watch.checker.wants(Kind::WorkgroupRace) {
            return;
        }
        let mark = Mark::new(
            self.memory.serial,
            self.order.time,
            lanes.site.index(),
            deed.direction,
            access.is_atomic,
        );
        let first = lanes.active().next().map_or(0, |lane| lanes.who[lane] - lane as u32);
        self.memory.waiting.push(Waiting {
            mark,
            size,
            lanes: lanes.active,
            offsets: *offsets,
            first,
        });
        if self.has_fresh_writes || self.memory.waiting.len() >= MAX_WAITING {
            self.enter_waiting(watch, lanes.site);
        }
    }

    fn enter_waiting(&mut self, watch: &Watch, near: SiteId) {
        let GroupMemory { cells, serial, waiting, .. } = &mut self.memory;
        for Waiting { mark, size, lanes, offsets, first } in waiting.drain(..) {
            let mut race = None;
            for lane in (0..LANES).filter(|lane| lanes >> lane & 1 != 0) {
                let mark = mark.by(first + lane as u32);
                let is_before = |earlier| self.order.orders(Class::Workgroup, earlier, mark);
                let rival = cells.enter((offsets[lane] as usize, size), mark, *serial, is_before);
                race = race.or(rival.map(|(rival, offset)| ([mark, rival], offset)));
            }
            let Some((marks, offset)) = race else { continue };
            self.has_raced = true;
            let [own, rival] = marks.map(|mark| {
                watch.party(self.command, Some(self.contest.place(self.number, mark, near)))
            });
            let fix = mend(marks, "barrier()");
            report(watch, Kind::WorkgroupRace, [Some(&own), Some(&rival)], Some(fix), |other| {
                race_in_words(marks, &format!("byte {offset} of workgroup memory"), other)
            });
        }
    }
}

impl GroupMemory {
    /// A bit for each of at least 56 bytes from `offset` on.
    #[inline]
    fn defined_at(&self, offset: usize) -> u64 {
        let word = self.defined.get(offset / 8..).and_then(|rest| rest.first_chunk());
        word.map_or(u64::MAX, |&word| u64::from_le_bytes(word) >> (offset % 8))
    }

    #[inline]
    fn define(&mut self, offset: usize, size: usize) {
        if let Some(word) =
            self.defined.get_mut(offset / 8..).and_then(|rest| rest.first_chunk_mut())
        {
            *word = (u64::from_le_bytes(*word) | ((1 << size) - 1) << (offset % 8)).to_le_bytes();
        }
    }
}

pub(super) fn race_in_words([own, rival]: [Mark; 2], bytes: &str, other: &str) -> String {
    let verb = |mark: Mark| match (mark.is_atomic(), mark.writes()) {
        (true, true) => "atomically updates",
        (true, false) => "atomically reads",
        (false, true) => "writes",
        (false, false) => "reads",
    };
    format!(
        "{} {bytes}, but {other} {} the same, and nothing orders the two",
        verb(own),
        verb(rival)
    )
}

/// `barrier` is what orders the two if they are of one workgroup.
pub(super) fn mend([own, rival]: [Mark; 2], barrier: &str) -> String {
    if own.group() != rival.group() {
        "make both atomic, or part them into two dispatches: no barrier orders two workgroups"
            .into()
    } else if own.site() == rival.site() && own.time() == rival.time() {
        "let one invocation make the access, or make it atomic".into()
    } else {
        format!("put {barrier} between them, or make both atomic")
    }
}

/// Reports something that lies in no resource.
pub(super) fn report(
    watch: &Watch,
    kind: Kind,
    [subject, other]: [Option<&Party>; 2],
    fix: Option<String>,
    words: impl FnOnce(&str) -> String,
) {
    use std::hash::BuildHasher;
    let Some(party) = subject else { return };
    if party.command.is_first(rustc_hash::FxBuildHasher.hash_one((
        kind,
        party.key(),
        other.map(Party::key),
    ))) {
        let (checker, finding) = (
            &watch.checker,
            Finding { kind, origin: party.command.origin, objects: &[], fault: None },
        );
        checker.report_in_detail(finding, Details { subject, other, fix }, || {
            words(&checker.introduce_beside(other, party))
        });
    }
}
