//! What one thread trusts, and the host function that routines ask about the rest.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use lacuna_check::{Access, CommandIndex, Direction, Overrun, Path, Survey, Trust, Verdict, Watch};
use lacuna_ir::{LANES, Register};
use lacuna_memory::{Bytes, DeviceAddress, PAGE_SHIFT, PAGE_SIZE};

use super::track::Trail;
use crate::abi::{Callback, HostPtr};
use crate::{Scrutiny, View};

pub(super) const SITES: usize = 128;
/// The tags are direct-mapped, and span 4 GiB of paged addresses.
pub(super) const PAGE_TAGS: usize = 1 << 16;
const CACHED_VIEWS: usize = 32;
/// The base in two halves, the offset, the limit, and the bits of [`lane`].
const QUESTION_REGISTERS: usize = 5;

/// What a probe says of each lane.
pub(super) mod lane {
    pub const ASKS: u32 = 1;
    pub const INSIDE: u32 = 2;
    pub const REAL: u32 = 4;
}

/// The trusted addresses that a site last met.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct TrustedSpan {
    pub start: u64,
    pub length: u64,
    /// A digest of the last bound range that probes found wholly among them, or zero.
    pub holds: u64,
}

/// What is the same in all lanes of a probe. It travels as one parameter.
#[derive(Clone, Copy)]
pub(super) struct Question {
    pub span: u8,
    pub path: Path,
    pub direction: Direction,
    pub size: u32,
}

impl Question {
    const PATHS: [Path; 3] = [Path::Descriptor, Path::DeviceAddress, Path::VertexFetch];
    const DIRECTIONS: [Direction; 3] = [Direction::Read, Direction::Write, Direction::Update];

    pub fn to_bits(self) -> u64 {
        let path = Self::PATHS.iter().position(|&one| one == self.path);
        let direction = Self::DIRECTIONS.iter().position(|&one| one == self.direction);
        let [path, direction] = [path, direction].map(|index| index.unwrap_or(0) as u8);
        u64::from(self.size) << 32 | u64::from(u32::from_le_bytes([self.span, path, direction, 0]))
    }

    fn from_bits(bits: u64) -> Self {
        let [span, path, direction, ..] = bits.to_le_bytes();
        let (path, direction) = (Self::PATHS[path as usize], Self::DIRECTIONS[direction as usize]);
        Self { span, path, direction, size: (bits >> 32) as u32 }
    }
}

/// How an image instruction may run on a view.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Admission {
    /// Through the routine that tells the checker this much.
    With(Scrutiny),
    /// Not at all.
    Denied,
}

/// One thread's side of the checker.
#[repr(C)]
pub(super) struct Guard {
    pub(super) trail: Trail,
    pub(super) watch: Option<Arc<Watch>>,
    is_thorough: bool,
    pub(super) ask: Callback<Self, QUESTION_REGISTERS>,
    pub(super) command: Cell<CommandIndex>,
    pub(super) real_lanes: Cell<u32>,
    pub(super) forbids_overruns: u32,
    /// The address of `tags`.
    pub(super) page_tags: HostPtr<Cell<u32>>,
    pub(super) spans: [Cell<TrustedSpan>; 2 * SITES],
    /// For each trusted page, the low bits of its number with bit 0 set.
    tags: Vec<Cell<u32>>,
    /// The places in `tags` that are not zero.
    tagged: RefCell<Vec<u16>>,
    /// The images that have been judged as a whole, by their address.
    views: [Cell<Option<(DeviceAddress, Scrutiny)>>; CACHED_VIEWS],
    trust: RefCell<Trust>,
}

impl Guard {
    pub fn new() -> Self {
        Self {
            trail: Trail::new(),
            watch: None,
            is_thorough: false,
            ask: Callback(ask),
            command: Cell::default(),
            real_lanes: Cell::default(),
            forbids_overruns: 0,
            page_tags: HostPtr::NULL,
            spans: std::array::from_fn(|_| Cell::default()),
            tags: Vec::new(),
            tagged: RefCell::default(),
            views: Default::default(),
            trust: RefCell::default(),
        }
    }

    /// Reports to `watch` from now on.
    pub fn set_watch(&mut self, watch: Option<&Arc<Watch>>) {
        if let Some(old) = self.watch.take().filter(|_| self.is_thorough) {
            self.trail.flush(&old);
        }
        (self.watch, self.is_thorough) =
            (watch.cloned(), watch.is_some_and(|watch| watch.is_thorough()));
        let Some(watch) = watch.filter(|watch| self.trust.get_mut().renew(watch)) else { return };
        self.forbids_overruns = watch.forbids_overruns().into();
        self.tags.resize(PAGE_TAGS, Cell::new(0));
        self.page_tags = HostPtr::first(&self.tags);
        self.tagged.get_mut().drain(..).for_each(|index| self.tags[usize::from(index)].set(0));
        self.spans.fill(Cell::default());
        self.views.fill(Cell::default());
    }

    #[inline]
    pub fn is_watching(&self) -> bool {
        self.watch.is_some()
    }

    /// How the `lanes` of an image instruction may use `view`.
    #[inline]
    pub fn admit(&self, view: &View, lanes: u32, way: impl FnOnce() -> Direction) -> Admission {
        let Some(watch) = &self.watch else { return Admission::With(Scrutiny::None) };
        let address = view.plane.address;
        if view.is_buffer {
            return Admission::With(Scrutiny::Buffer);
        } else if address.is_paged() {
            return Admission::With(Scrutiny::Image);
        }
        let hash = address.0.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - CACHED_VIEWS.ilog2());
        // The planes of a disjoint image have addresses of their own, so it is judged each time.
        let cached = Some(&self.views[hash as usize]).filter(|_| view.key.planar.is_none());
        match cached.and_then(Cell::get) {
            Some((known, scrutiny)) if known == address => Admission::With(scrutiny),
            _ if lanes & self.real_lanes.get() == 0 => self.admit_helpers(watch, view),
            _ => {
                let admission = self.survey(watch, view, way());
                if let (Some(cached), Admission::With(scrutiny)) = (cached, admission) {
                    cached.set(Some((address, scrutiny)));
                }
                admission
            }
        }
    }

    fn place(&self, lane: usize) -> Option<lacuna_check::ShaderPlace> {
        self.is_thorough.then(|| self.trail.place(lane))
    }

    #[cold]
    fn admit_helpers(&self, watch: &Watch, view: &View) -> Admission {
        let trust = self.trust.borrow();
        match view.planes().all(|plane| trust.may_peek(watch, plane.address, Bytes(1))) {
            true => Admission::With(Scrutiny::None),
            false => Admission::Denied,
        }
    }

    #[cold]
    fn survey(&self, watch: &Watch, view: &View, direction: Direction) -> Admission {
        let mut scrutiny = Scrutiny::None;
        for plane in view.planes() {
            let layers = if view.key.plane.volume { 1 } else { plane.layers };
            let access = Access {
                command: self.command.get(),
                path: Path::Descriptor,
                direction,
                address: plane.address,
                size: plane.layer_pitch * layers,
                place: self.place(0),
            };
            match self.trust.borrow_mut().survey(watch, &access) {
                Survey::Denied => return Admission::Denied,
                Survey::Piecemeal => scrutiny = Scrutiny::Image,
                Survey::Whole => {}
            }
        }
        Admission::With(scrutiny)
    }

    /// Judges each lane that asks, and gives those that must not make their access.
    fn answer(&self, question: Question, registers: &[Register], lanes: u32) -> u32 {
        let Some(watch) = &self.watch else { return 0 };
        let (trust, mut denied) = (&mut *self.trust.borrow_mut(), 0);
        let Question { path, direction, .. } = question;
        let (command, size) = (self.command.get(), Bytes(question.size.into()));
        let mut latest = 0..0;
        for index in (0..LANES).filter(|index| lanes >> index & 1 != 0) {
            let [low, high, offset, limit, state] =
                std::array::from_fn(|register| registers[register].0[index]);
            let base = DeviceAddress(u64::from(high) << 32 | u64::from(low));
            let address = DeviceAddress(base.0.wrapping_add_signed(offset.cast_signed().into()));
            let access =
                Access { command, path, direction, address, size, place: self.place(index) };
            if state & lane::ASKS == 0 {
                continue;
            } else if state & lane::INSIDE == 0 {
                let access = Access { address: base + Bytes(offset.into()), ..access };
                trust.overrun(watch, &access, Overrun { base, limit: Bytes(limit.into()) });
            } else if latest.contains(&address.0) && latest.end - address.0 >= size.0 {
                self.remember(question, trust, address, &latest);
            } else if state & lane::REAL == 0 {
                denied |= u32::from(!trust.may_peek(watch, address, size)) << index;
            } else if let Verdict::Allowed(range) = trust.judge(watch, &access) {
                latest = range;
                self.remember(question, trust, address, &latest);
            } else {
                return u32::MAX;
            }
        }
        denied
    }

    /// Lets later probes pass an address without asking. `range` is trusted for this question.
    fn remember(&self, question: Question, trust: &Trust, at: DeviceAddress, range: &Range<u64>) {
        if !at.is_paged() {
            let span =
                TrustedSpan { start: range.start, length: range.end - range.start, holds: 0 };
            return self.spans[usize::from(question.span)].set(span);
        }
        let (page, first) = (at.0 >> PAGE_SHIFT, DeviceAddress(at.0 - at.0 % PAGE_SIZE.0));
        let (tag, value) = (&self.tags[page as usize % PAGE_TAGS], page as u32 | 1);
        if tag.get() != value
            && trust.around(Direction::Read, first, PAGE_SIZE).is_some()
            && tag.replace(value) == 0
        {
            self.tagged.borrow_mut().push(page as u16);
        }
    }
}

/// Takes the guard and a [`Question`], and leaves a bit for each lane that is denied.
extern "C" fn ask(
    guard: &Guard,
    question: u64,
    _: u64,
    _: u64,
    registers: &mut [Register; QUESTION_REGISTERS],
    lanes: u32,
) {
    let answer = || guard.answer(Question::from_bits(question), registers, lanes);
    // Machine code cannot be unwound.
    registers[0] = Register([catch_unwind(AssertUnwindSafe(answer)).unwrap_or(u32::MAX); LANES]);
}
