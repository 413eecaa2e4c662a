//! The code that goes before an access.

use std::mem::offset_of;

use lacuna_check::{Direction, Path};
use lacuna_jit::{Builder, LoadKind, Type, Val, Variable};
use lacuna_memory::{DeviceAddress, PAGE_SHIFT};

use super::Guard;
use super::guard::{PAGE_TAGS, Question, SITES, Window, lane};
use crate::{Bindings, Worker};

/// Which of a guard's windows an access uses. Accesses that meet the same buffer should share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Site(u8);

impl Site {
    const BINDINGS: u32 = 48;
    const INSTRUCTIONS: u32 = 63;
    const VERTEX_BUFFERS: u32 = SITES as u32 - Self::BINDINGS - Self::INSTRUCTIONS - 1;
    /// For all image routines.
    pub const TEXELS: Self = Self(SITES as u8 - 1);

    /// For a descriptor that is not in an array.
    pub fn binding(set: u32, binding: u32) -> Self {
        Self((set.wrapping_mul(13).wrapping_add(binding) % Self::BINDINGS) as u8)
    }

    /// For one access whose buffer is known only at run time.
    pub fn instruction(number: u32) -> Self {
        Self((Self::BINDINGS + number % Self::INSTRUCTIONS) as u8)
    }

    pub fn vertex_buffer(binding: u32) -> Self {
        Self((Self::BINDINGS + Self::INSTRUCTIONS + binding % Self::VERTEX_BUFFERS) as u8)
    }

    /// Reads and writes have a window each, because unflushed bytes may be written.
    fn window(self, direction: Direction) -> u8 {
        2 * self.0 + u8::from(direction == Direction::Write)
    }
}

/// The kinds of address that an access can meet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Addressing {
    Direct,
    Paged,
    Either,
}

/// The range that is bound for an access.
#[derive(Clone, Copy)]
pub(crate) struct Bounds<'b> {
    /// Its size, an `I32`.
    pub limit: Val<'b>,
    /// Whether the lane's access lies in it. If not, the driver does not make it.
    pub inside: Val<'b>,
}

/// An access that is about to be made.
#[derive(Clone, Copy)]
pub(crate) struct Probe<'b> {
    pub site: Site,
    pub path: Path,
    pub direction: Direction,
    pub addressing: Addressing,
    pub base: Val<'b>,
    /// A signed `I32`.
    pub offset: Val<'b>,
    pub size: u32,
    pub bounds: Option<Bounds<'b>>,
    /// Whether the lane's access is the application's. That of a helper invocation is not.
    pub is_real: Val<'b>,
    /// Whether lanes that are not real make the access too, to an address that nothing bounds.
    pub helpers_roam: bool,
}

fn guard(b: &Builder) -> Val<'_> {
    b.param(0) + offset_of!(Worker, guard) as u32
}

/// Loads a field of the guard that the host changes.
fn current(b: &Builder, offset: usize, ty: Type) -> Val<'_> {
    guard(b).at(b.int(offset as u32)).load(ty, LoadKind::Plain)
}

/// Says which command the accesses that follow belong to. Parameter 1 must be the bindings.
pub(crate) fn begin_shader(b: &Builder) {
    let command = b.param(1).field(offset_of!(Bindings, command), Type::I32);
    guard(b).at(b.int(offset_of!(Guard, command) as u32)).store(&[command]);
}

/// Says which lanes of the next image instruction are real.
pub(crate) fn begin_image_call(is_real: Val<'_>) {
    let b = is_real.builder();
    guard(b).at(b.int(offset_of!(Guard, real_lanes) as u32)).store(&[is_real.ballot()]);
}

impl<'b> Probe<'b> {
    /// In an image routine, whether the lane is real.
    pub fn is_real_in_caller(b: &'b Builder) -> Val<'b> {
        b.is_active_in_caller() & current(b, offset_of!(Guard, real_lanes), Type::I32).lane_bit()
    }

    /// Where a field of the site's window lies in the guard.
    fn window_field(&self, field: usize) -> u32 {
        let window = usize::from(self.site.window(self.direction)) * size_of::<Window>();
        (offset_of!(Guard, windows) + window + field) as u32
    }

    /// Whether the site's window holds `size` bytes at `address`. Both are `I64`.
    fn is_in_window(&self, address: Val<'b>, size: Val<'b>) -> Val<'b> {
        let (b, last) = (address.builder(), size - 1);
        let [start, length] = [offset_of!(Window, start), offset_of!(Window, length)]
            .map(|field| current(b, self.window_field(field) as usize, Type::I64));
        (address - start).lt(length.max(last) - last)
    }

    pub(super) fn is_in_tagged_page(address: Val<'b>) -> Val<'b> {
        let (b, page) = (address.builder(), (address >> PAGE_SHIFT).to(Type::I32));
        let tags = guard(b).field(offset_of!(Guard, page_tags), Type::I64);
        tags.at((page & (PAGE_TAGS as u32 - 1)) * 4).load(Type::I32, LoadKind::Plain).eq(page | 1)
    }

    /// Tells the checker of the access, and gives whether the lane may make it. That is uniform
    /// unless helpers roam, so that the access keeps its shape: a real lane's fault stops all work.
    pub fn emit(&self) -> Val<'b> {
        let b = self.base.builder();
        let denied = b.variable_with(b.int(0));
        match self.bounds.filter(|_| self.addressing == Addressing::Direct) {
            // Mostly the whole bound range is trusted, and no lane's address need be worked out.
            Some(Bounds { limit, inside }) => {
                let limit = limit.to(Type::I64);
                let digest = self.base ^ (limit * b.constant(Type::I64, 0x9e37_79b9_7f4a_7c15));
                let known = guard(b).at(b.int(self.window_field(offset_of!(Window, holds))));
                let is_new = known.load(Type::I64, LoadKind::Plain).ne(digest);
                b.rarely((!inside).any() | is_new.any(), || {
                    self.check_lanes(denied);
                    known.only_if(self.is_in_window(self.base, limit)).store(&[digest]);
                });
            }
            None => self.check_lanes(denied),
        }
        if self.helpers_roam { !denied.get().lane_bit() } else { denied.get().eq(0) }
    }

    fn check_lanes(&self, denied: Variable<'b>) {
        let b = self.base.builder();
        let size = b.constant(Type::I64, self.size.into());
        let address = self.base + self.offset.to_signed(Type::I64);
        let is_paged = || (address & b.constant(Type::I64, DeviceAddress::PAGED_BIT)).ne(0);
        let is_trusted = match self.addressing {
            Addressing::Direct => self.is_in_window(address, size),
            // The page table makes any paged access harmless.
            Addressing::Paged => Self::is_in_tagged_page(address) | !self.is_real,
            Addressing::Either => is_paged().select(
                Self::is_in_tagged_page(address) | !self.is_real,
                self.is_in_window(address, size),
            ),
        };
        let is_made = if self.direction == Direction::Read { b.bool(true) } else { self.is_real };
        let inside = self.bounds.map_or(b.bool(true), |bounds| bounds.inside);
        let is_strict = guard(b).field(offset_of!(Guard, forbids_overruns), Type::I32).ne(0);
        let asks = inside.select(is_made & !is_trusted, self.is_real & is_strict);

        b.rarely(asks.any(), || {
            let bit = |condition: Val<'b>, bit: u32| condition.select(b.int(bit), 0);
            let state =
                bit(asks, lane::ASKS) | bit(inside, lane::INSIDE) | bit(self.is_real, lane::REAL);
            let inputs = [
                self.base.to(Type::I32),
                (self.base >> 32).to(Type::I32),
                self.offset,
                self.bounds.map_or(b.int(0), |bounds| bounds.limit),
                state,
            ];
            let Self { path, direction, size, .. } = *self;
            let question = Question { window: self.site.window(direction), path, direction, size };
            let question = b.constant(Type::I64, question.to_bits());
            let entry = guard(b).field(offset_of!(Guard, entry), Type::I64);
            let params = [guard(b), question, question, question];
            denied.set(b.call(entry, params, &inputs, &[Type::I32])[0].first());
        });
    }
}
