//! Hears of each access that one thread's shaders make.

use std::ops::Range;

use super::group::{Group, GroupMemory, mend, race_in_words};
use super::slots::{Channel, Slot, Slots};
use crate::shadow::{Act, Bitmap, Locator, Mask, Outlook, PAGE};
use crate::{
    CommandIndex, Deed, Direction, Kind, Outside, Reach, ShaderPlace, SiteId, Stage, SyncOp, Watch,
};

pub(super) const LANES: usize = 16;

/// The invocations that run an instruction together.
#[derive(Clone, Copy)]
pub struct Lanes<'a> {
    /// The instruction.
    pub site: SiteId,
    /// The stage that it is in.
    pub stage: Stage,
    /// `LocalInvocationIndex`, the vertex, the primitive, or the pixel as `x | y << 16`.
    pub who: &'a [u32; LANES],
    /// A bit for each that takes part.
    pub active: u32,
}

impl Lanes<'_> {
    #[inline]
    pub(super) fn active(&self) -> impl Iterator<Item = usize> + use<> {
        let mut rest = self.active & 0xffff;
        std::iter::from_fn(move || {
            let lane = (rest != 0).then(|| rest.trailing_zeros() as usize % LANES)?;
            rest &= rest - 1;
            Some(lane)
        })
    }
}

/// An access that is about to be made.
#[derive(Clone, Copy)]
pub struct LaneAccess<'a> {
    /// Who makes it.
    pub lanes: Lanes<'a>,
    /// What it does.
    pub deed: Deed,
    /// What the offsets count from.
    pub base: u64,
    /// One for each lane. They are signed.
    pub offsets: &'a [u32; LANES],
    /// The bytes of each lane, at most 32.
    pub size: usize,
    /// A bit for each of them whose value the shader uses.
    pub used: u32,
    /// Whether it is atomic, or volatile in a memory model that has no other way to say so.
    pub is_atomic: bool,
    /// Whether it is to whole texels.
    pub is_texel: bool,
}

impl LaneAccess<'_> {
    #[inline]
    fn address(&self, lane: usize) -> u64 {
        self.base.wrapping_add_signed(self.offsets[lane].cast_signed().into())
    }

    /// The size of it all, if all lanes follow each other or are in one place.
    #[inline]
    pub(super) fn as_one_run(&self) -> Option<usize> {
        let has_stride = |stride: u32| {
            let misses = self
                .offsets
                .iter()
                .zip(0..)
                .map(|(offset, lane)| offset ^ self.offsets[0].wrapping_add(lane * stride));
            misses.fold(0, |all, one| all | one) == 0
        };
        match self.offsets[1].wrapping_sub(self.offsets[0]) {
            _ if self.lanes.active & 0xffff != 0xffff => None,
            stride if stride as usize <= self.size && has_stride(stride) => {
                Some((LANES - 1) * stride as usize + self.size)
            }
            _ => None,
        }
    }
}

/// One thread's part of a thorough checker.
#[derive(Default)]
pub struct Tracker {
    slots: Slots,
    locator: Locator,
    group: Option<Group>,
    spare: Option<GroupMemory>,
}

impl Tracker {
    /// Starts the workgroup with this number in the watch's dispatch.
    pub fn begin_group(&mut self, watch: &Watch, number: u64) {
        let contest = self.group.as_ref().map(|group| group.contest.clone());
        self.end_group(watch);
        let contest = contest.or_else(|| watch.contest.lock().clone());
        self.group = contest.map(|contest| Group::begin(contest, number, self.spare.take()));
    }

    fn end_group(&mut self, watch: &Watch) {
        if let Some(group) = self.group.take() {
            self.spare = Some(group.end(watch));
        }
    }

    /// Tells the shadow all that it has gathered. That must come before the task ends.
    pub fn flush(&mut self, watch: &Watch) {
        self.end_group(watch);
        self.slots.commit_all(watch);
        self.locator = Locator::default();
    }

    /// The place of one lane.
    pub fn place(&self, lanes: &Lanes<'_>, lane: usize) -> ShaderPlace {
        let who = lanes.who[lane];
        let who = self
            .group
            .as_ref()
            .map_or([who, 0, 0], |group| group.contest.global(group.number, who));
        ShaderPlace { site: lanes.site, stage: lanes.stage, who }
    }

    /// Follows a part of a barrier or of an atomic.
    pub fn synchronise(&mut self, watch: &Watch, op: SyncOp, lanes: &Lanes<'_>) {
        if matches!(op, SyncOp::Release(Reach::Device, _)) {
            self.slots.commit_writes(watch);
        }
        self.group.iter_mut().for_each(|group| group.synchronise(op, lanes));
    }

    /// Reports an access that the first active lane would make outside its array or image.
    pub fn outside(
        &self,
        watch: &Watch,
        command: CommandIndex,
        lanes: &Lanes<'_>,
        at: impl FnOnce(usize) -> Outside,
    ) {
        if let Some(lane) = lanes.active().next() {
            watch.report_outside(command, self.place(lanes, lane), at(lane));
        }
    }

    /// Judges an access to workgroup memory, whose base is zero.
    #[inline]
    pub fn access_shared(&mut self, watch: &Watch, access: &LaneAccess<'_>) {
        let Some(group) = &mut self.group else { return };
        if access.is_atomic {
            group.note_atomic(access.deed.direction);
        }
        group.access(watch, access);
    }

    /// Judges an access to device memory.
    #[inline]
    pub fn access(&mut self, watch: &Watch, access: &LaneAccess<'_>) {
        let LaneAccess { deed, size, .. } = *access;
        if let Some(group) = self.group.as_mut().filter(|_| access.is_atomic) {
            group.note_atomic(deed.direction);
        }
        let site =
            if deed.direction == Direction::Read { SiteId::default() } else { access.lanes.site };
        let channel = Channel { deed, site };
        // Small allocations share pages of addresses, but not bases.
        let hash = channel.hash() ^ access.base;
        let mut rest = access.lanes.active & 0xffff;
        if let Some(size) = access.as_one_run()
            && let Some(slot) = self.slots.quiet(hash, &channel, access.address(0))
            && slot.try_add(access.address(0), size)
        {
            return;
        }
        while rest != 0 {
            let (lane, before) = (rest.trailing_zeros() as usize % LANES, rest);
            if let Some(slot) = self.slots.quiet(hash, &channel, access.address(lane)) {
                while rest != 0
                    && slot.try_add(access.address(rest.trailing_zeros() as usize % LANES), size)
                {
                    rest &= rest - 1;
                }
            }
            if rest == before {
                self.access_lane(watch, access, (channel, hash), lane);
                rest &= rest - 1;
            }
        }
    }

    fn access_lane(
        &mut self,
        watch: &Watch,
        access: &LaneAccess<'_>,
        (channel, hash): (Channel, u64),
        lane: usize,
    ) {
        let (first, mut done) = (access.address(lane), 0);
        while done < access.size {
            let address = first.wrapping_add(done as u64);
            let place = Slots::place_of(hash, address);
            let holds = |slot: &mut Slot| {
                slot.channel == channel && address.wrapping_sub(slot.start) < slot.length
            };
            if !self.slots.get(place).is_some_and(holds) {
                let slot = self.open(watch, access, channel, address);
                self.slots.put(watch, place, slot);
            }
            let Some(slot) = self.slots.get(place) else { return };
            let at = (address - slot.start) as usize;
            let (bytes, used) =
                (at..(at + access.size - done).min(slot.length as usize), access.used >> done);
            done += bytes.len();
            let is_doubtful = slot.outlook.doubtful.meets_run(bytes.clone());
            let rank = at + if slot.outlook.hazardous.meets_run(bytes.clone()) { 0 } else { PAGE };
            if let Some((cells, group)) = slot.cells.as_ref().zip(self.group.as_ref()) {
                let mark = group.mark(access).by(access.lanes.who[lane]);
                if let Some((rival, at)) =
                    cells.enter((at, bytes.len()), mark, 1, |earlier| group.orders(earlier, mark))
                {
                    report_race(
                        watch,
                        group,
                        (slot, at..bytes.end),
                        [mark, rival],
                        access.lanes.site,
                    );
                }
            }
            if rank < slot.witness_rank {
                let witness = self.place(&access.lanes, lane);
                self.slots
                    .get(place)
                    .into_iter()
                    .for_each(|slot| (slot.witness_rank, slot.witness) = (rank, Some(witness)));
            }
            if is_doubtful
                && let Some(slot) =
                    self.judge_use(watch, access, (place, lane), bytes.clone(), used)
            {
                self.slots.put(watch, place, slot);
            }
            self.slots.get(place).into_iter().for_each(|slot| slot.bytes.add(bytes.clone()));
        }
    }

    #[cold]
    fn open(
        &mut self,
        watch: &Watch,
        access: &LaneAccess<'_>,
        channel: Channel,
        address: u64,
    ) -> Slot {
        let (spot, act) = (self.locator.find(watch, address).ok(), watch.act(&channel.deed, None));
        let (start, length) = spot
            .as_ref()
            .map_or((address - address % PAGE as u64, PAGE), |spot| (spot.start, spot.length));
        let outlook =
            spot.as_ref().map(|spot| watch.outlook(&act, &channel.deed, spot)).unwrap_or_default();
        let cells = spot.as_ref().zip(self.group.as_ref()).and_then(|(spot, group)| {
            group.contest.cells(spot, access.is_texel.then_some(access.size))
        });
        let careful = outlook.hazardous.or(&outlook.doubtful);
        let (length, witness_rank) = (length as u64, usize::MAX);
        Slot {
            start,
            length,
            careful,
            witness_rank,
            channel,
            witness: None,
            spot,
            act,
            outlook,
            cells,
            bytes: Bitmap::EMPTY,
        }
    }

    /// Looks again at bytes that were undefined when their slot was opened, since this thread may have
    /// written them. Gives a slot to take the place of that one, if it is gone.
    #[cold]
    fn judge_use(
        &mut self,
        watch: &Watch,
        access: &LaneAccess<'_>,
        (place, lane): (usize, usize),
        bytes: Range<usize>,
        used: u32,
    ) -> Option<Slot> {
        let (witness, lens) = (self.place(&access.lanes, lane), access.deed.lens);
        let slot = self.slots.get(place)?;
        let mut mask = Bitmap::EMPTY;
        bytes
            .clone()
            .filter(|at| used >> (at - bytes.start) & 1 != 0)
            .for_each(|at| mask.add(at..at + 1));
        let mask = mask.take();
        let spot = slot.spot.clone().filter(|_| slot.outlook.doubtful.meets(&mask))?;
        let (mut act, channel, kept): (Act, _, _) =
            (slot.act.clone(), slot.channel, (slot.witness_rank, slot.witness));
        act.party.place = Some(witness);
        self.slots.commit_writes(watch);
        let is_undefined = watch.judge_use(&act, lens, &spot, &mask);
        // One report stands for the whole page.
        let doubtful =
            if is_undefined { Mask::default() } else { spot.doubtful(&mut spot.page(), lens) };
        if let Some(slot) = self.slots.get(place) {
            slot.careful = slot.outlook.hazardous.or(&doubtful);
            slot.outlook.doubtful = doubtful;
            return None;
        }
        let slot = self.open(watch, access, channel, spot.start + bytes.start as u64);
        Some(Slot {
            outlook: Outlook { doubtful, ..slot.outlook },
            witness_rank: kept.0,
            witness: kept.1,
            ..slot
        })
    }
}

#[cold]
fn report_race(
    watch: &Watch,
    group: &Group,
    (slot, bytes): (&Slot, Range<usize>),
    marks: [super::cells::Mark; 2],
    near: SiteId,
) {
    let Some(spot) = &slot.spot else { return };
    let party = |mark: super::cells::Mark| {
        let place = Some(group.contest.place(u64::from(mark.group()) - 1, mark, near));
        crate::command::Party { place, ..slot.act.party.clone() }
    };
    let ([own, rival], fix) =
        (marks.map(party), || Some(mend(marks, "memoryBarrier() and barrier()")));
    watch.report_on(
        Kind::DispatchRace,
        (spot, &bytes.into()),
        [Some(&own), Some(&rival)],
        fix,
        |bytes, other| race_in_words(marks, bytes, other),
    );
}
