//! Telling a thorough checker of every access: the code that does so, and the host functions that it calls.

use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind};

use lacuna_check::{
    Deed, Direction, LaneAccess, Lanes, Lens, Mode, Outside, Role, ShaderPlace, SiteId, Stage,
    SyncOp, Tracker, Usage, Watch,
};
use lacuna_ir::{Builder, LANES, Register, Type, Val};
use lacuna_memory::{Bytes, DeviceAddress};

use super::guard::Guard;
use super::probe::guard;
use crate::abi::{Callback, Ptr, field};

const DIRECTIONS: [Direction; 3] = [Direction::Read, Direction::Write, Direction::Update];
const UNIFORM_READS: usize = 256;

/// What an access is to.
#[derive(Clone, Copy, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Space {
    Buffer,
    Texels,
    Attachment,
    Workgroup,
}

/// What a routine knows of an access as it is written. It travels as one parameter.
#[derive(Clone, Copy)]
#[expect(missing_docs, reason = "the other types document their fields")]
pub struct Facts {
    pub space: Space,
    pub direction: Direction,
    /// The bytes of each lane.
    pub size: u32,
    /// A bit for each of them whose value is used.
    pub used: u32,
}

impl Facts {
    /// Those of an access whose bytes are all used.
    pub fn whole(space: Space, direction: Direction, size: u32) -> Self {
        Self { space, direction, size, used: u32::MAX >> (32 - size.clamp(1, 32)) }
    }

    fn to_bits(self) -> u64 {
        u64::from(self.used) << 32
            | u64::from(u32::from_le_bytes([
                self.space as u8,
                self.direction as u8,
                self.size.min(32) as u8,
                0,
            ]))
    }

    fn from_bits(bits: u64) -> Self {
        let [space, direction, size, ..] = bits.to_le_bytes();
        let space =
            [Space::Buffer, Space::Texels, Space::Attachment, Space::Workgroup][usize::from(space)];
        Self {
            space,
            direction: DIRECTIONS[usize::from(direction)],
            size: size.into(),
            used: (bits >> 32) as u32,
        }
    }
}

/// The numbers that say where an overrun is.
#[derive(Clone, Copy)]
pub enum Stray {
    /// An offset, and the size of a variable.
    Bytes,
    /// An index, and the length of an array.
    Index,
    /// Two coordinates.
    Texel,
}

/// Where one thread's routine is, and what it has touched.
#[repr(C)]
pub(super) struct Trail {
    who: Cell<Register>,
    site: Cell<u64>,
    /// The stage, the usage, and one more than the direction of an atomic.
    manner: Cell<u32>,
    access: Callback<Guard, 1>,
    synchronise: Callback<Guard, 1>,
    stray: Callback<Guard, 2>,
    /// Digests of the uniform reads that the tracker has heard of.
    uniform_reads: [Cell<u64>; UNIFORM_READS],
    tracker: RefCell<Tracker>,
}

impl Trail {
    pub fn new() -> Self {
        Self {
            who: Cell::default(),
            site: Cell::default(),
            manner: Cell::default(),
            access: Callback(access),
            synchronise: Callback(synchronise),
            stray: Callback(stray),
            uniform_reads: [const { Cell::new(0) }; _],
            tracker: RefCell::default(),
        }
    }

    pub fn begin_group(&self, watch: &Watch, number: u64) {
        self.tracker.borrow_mut().begin_group(watch, number);
    }

    pub fn flush(&mut self, watch: &Watch) {
        self.tracker.get_mut().flush(watch);
        self.uniform_reads.fill(Cell::new(0));
    }

    /// The place of one lane's current access.
    pub fn place(&self, lane: usize) -> ShaderPlace {
        let who = self.who.get();
        self.tracker.borrow().place(&self.lanes(&who, 0), lane)
    }

    fn lanes<'a>(&self, who: &'a Register, active: u32) -> Lanes<'a> {
        let stage = Stage::ALL[usize::from(self.manner.get() as u8)];
        Lanes { site: SiteId(self.site.get()), stage, who: &who.0, active }
    }
}

/// Machine code cannot be unwound.
#[inline]
fn with_tracker(guard: &Guard, active: u32, tell: impl FnOnce(&mut Tracker, &Watch, Lanes<'_>)) {
    let (trail, who) = (&guard.trail, guard.trail.who.get());
    if let Some(watch) = &guard.watch {
        _ = catch_unwind(AssertUnwindSafe(|| {
            tell(&mut trail.tracker.borrow_mut(), watch, trail.lanes(&who, active))
        }));
    }
}

extern "C" fn access(
    guard: &Guard,
    facts: u64,
    base: u64,
    lens: u64,
    [offsets]: &mut [Register; 1],
    active: u32,
) {
    with_tracker(guard, active, |tracker, watch, lanes| {
        let (Facts { space, direction, size, used }, [_, usage, atomic, _]) =
            (Facts::from_bits(facts), guard.trail.manner.get().to_le_bytes());
        let atomic = DIRECTIONS.get(usize::from(atomic).wrapping_sub(1));
        let deed = Deed {
            command: guard.command.get(),
            mode: Mode { stage: lanes.stage, usage: Usage::ALL[usize::from(usage)] },
            direction: atomic.copied().unwrap_or(direction),
            role: if space == Space::Attachment { Role::Attachment } else { Role::Plain },
            lens: Lens(lens),
        };
        let (is_atomic, is_texel) = (atomic.is_some(), space == Space::Texels);
        let access = LaneAccess {
            lanes,
            deed,
            base,
            offsets: &offsets.0,
            size: size as usize,
            used,
            is_atomic,
            is_texel,
        };
        if space == Space::Workgroup {
            tracker.access_shared(watch, &access)
        } else {
            tracker.access(watch, &access)
        }
    });
}

extern "C" fn synchronise(
    guard: &Guard,
    op: u64,
    _: u64,
    _: u64,
    _: &mut [Register; 1],
    active: u32,
) {
    with_tracker(guard, active, |tracker, watch, lanes| {
        tracker.synchronise(watch, SyncOp::ALL[op as usize], &lanes)
    });
}

extern "C" fn stray(
    guard: &Guard,
    kind: u64,
    image: u64,
    _: u64,
    numbers: &mut [Register; 2],
    active: u32,
) {
    with_tracker(guard, active, |tracker, watch, lanes| {
        tracker.outside(watch, guard.command.get(), &lanes, |lane| {
            let [first, second] = numbers.each_ref().map(|register| register.0[lane]);
            match [Stray::Bytes, Stray::Index, Stray::Texel][kind as usize] {
                Stray::Bytes => Outside::Variable(first.cast_signed(), Bytes(second.into())),
                Stray::Index => Outside::Array(first.cast_signed(), second),
                Stray::Texel => {
                    Outside::Image([first, second].map(u32::cast_signed), DeviceAddress(image))
                }
            }
        });
    });
}

fn trail(b: &Builder) -> Ptr<'_, Trail> {
    field!(guard(b) => Guard.trail)
}

/// Says which invocation each lane is, as [`Lanes::who`] describes.
pub fn set_invocations(who: Val<'_>) {
    let b = who.builder();
    field!(trail(b) => Trail.who)
        .address()
        .at(b.lane() * (size_of::<Register>() / LANES) as u32)
        .store(&[who]);
}

/// Says where the next accesses are. `site` is an `I64`.
pub fn set_place(site: Val<'_>, mode: Mode, atomic: Option<Direction>) {
    let (b, atomic) = (site.builder(), atomic.map_or(0, |direction| direction as u8 + 1));
    field!(trail(b) => Trail.site).content().set(site);
    let manner = u32::from_le_bytes([mode.stage as u8, mode.usage as u8, atomic, 0]);
    field!(trail(b) => Trail.manner).content().set(b.int(manner));
}

/// Tells of an access in the lanes where `is_made` holds. `offset` is a signed `I32`, and `lens` an `I64`.
pub fn track<'b>(
    facts: Facts,
    (base, offset): (Val<'b>, Val<'b>),
    lens: Val<'b>,
    is_made: Val<'b>,
) {
    let b = base.builder();
    let tell = |base, offset| {
        let details = [b.constant(Type::I64, facts.to_bits()), base, lens];
        field!(trail(b) => Trail.access).call_with(guard(b), details, [offset], &[]);
    };
    b.when(is_made, || {
        if base.is_common() {
            return tell(base, offset);
        }
        // The lanes are told in groups whose addresses share all but their low bits.
        let address = base + offset.to_signed(Type::I64);
        let window = address >> 30 << 30;
        b.block(|done| {
            b.forever(|| {
                b.branch(window.eq(window.first()), || {
                    tell(window.first(), (address - window).to(Type::I32));
                    b.exit(done);
                });
            });
        });
    });
}

/// The same for a read of memory that no shader writes. Lanes mostly repeat one, which then is told once.
/// `number` tells the access from the routine's others.
pub fn track_uniform<'b>(
    facts: Facts,
    (base, offset): (Val<'b>, Val<'b>),
    number: u32,
    is_made: Val<'b>,
) {
    let (b, lens) = (base.builder(), base.like(0));
    if !(base.is_common() && offset.is_common()) {
        return track(facts, (base, offset), lens, is_made);
    }
    let command = field!(guard(b) => Guard.command).content().current().to(Type::I64);
    let site = field!(trail(b) => Trail.site).content().current();
    let salt = (command << 40 ^ site) * b.constant(Type::I64, 0x9e37_79b9_7f4a_7c15);
    let digest = (base + offset.to(Type::I64)) ^ salt;
    let known =
        field!(trail(b) => Trail.uniform_reads).element(number as usize % UNIFORM_READS).content();
    b.rarely(known.current().ne(digest) & is_made.any(), || {
        track(facts, (base, offset), lens, is_made);
        known.set(digest);
    });
}

/// Tells of a part of a barrier or of an atomic.
pub fn track_sync(b: &Builder, op: SyncOp) {
    let index = SyncOp::ALL.iter().position(|&one| one == op).unwrap_or_default();
    field!(trail(b) => Trail.synchronise).call(guard(b), index as u64, [b.int(0)], &[]);
}

/// Tells of an overrun in the lanes where it `happens`. `image` is the `I64` address of one, or anything.
pub fn track_stray<'b>(kind: Stray, numbers: [Val<'b>; 2], image: Val<'b>, happens: Val<'b>) {
    let (b, kind) = (image.builder(), image.builder().constant(Type::I64, kind as u64));
    b.when(happens, || {
        field!(trail(b) => Trail.stray).call_with(guard(b), [kind, image, kind], numbers, &[])
    });
}
