//! The code that goes before an access.

use lacuna_check::{CommandIndex, Direction, Path};
use lacuna_ir::{Builder, Type, Val, Variable};
use lacuna_memory::{DeviceAddress, PAGE_SHIFT};

use super::guard::{Guard, PAGE_TAGS, Question, SITES, TrustedSpan, lane};
use super::{Accessor, accessor};
use crate::abi::{Ptr, field};

/// Which of a guard's spans an access uses. Accesses that meet the same buffer should share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProbeSite(u8);

impl ProbeSite {
    const BINDINGS: u32 = 48;
    const INSTRUCTIONS: u32 = 63;
    const VERTEX_BUFFERS: u32 = SITES as u32 - Self::BINDINGS - Self::INSTRUCTIONS - 1;
    /// For all image routines.
    pub(crate) const TEXELS: Self = Self(SITES as u8 - 1);

    /// For a descriptor that is not in an array.
    pub fn binding(set: u32, binding: u32) -> Self {
        Self((set.wrapping_mul(13).wrapping_add(binding) % Self::BINDINGS) as u8)
    }

    /// For one access whose buffer is known only at run time.
    pub fn instruction(number: u32) -> Self {
        Self((Self::BINDINGS + number % Self::INSTRUCTIONS) as u8)
    }

    /// For the attributes of one vertex buffer.
    pub fn vertex_buffer(binding: u32) -> Self {
        Self((Self::BINDINGS + Self::INSTRUCTIONS + binding % Self::VERTEX_BUFFERS) as u8)
    }

    /// Reads and writes have a span each, because unflushed bytes may be written.
    fn span(self, direction: Direction) -> u8 {
        2 * self.0 + u8::from(direction == Direction::Write)
    }
}

/// The kinds of address that an access can meet.
#[expect(missing_docs, reason = "the names say it all")]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Addressing {
    Direct,
    Paged,
    Either,
}

/// The range that is bound for an access.
#[derive(Clone, Copy)]
pub struct Bounds<'b> {
    /// Its size, an `I32`.
    pub limit: Val<'b>,
    /// Whether the lane's access lies in it. If not, the driver does not make it.
    pub inside: Val<'b>,
}

/// An access that is about to be made.
#[expect(missing_docs, reason = "the other names say it all")]
#[derive(Clone, Copy)]
pub struct Probe<'b> {
    pub site: ProbeSite,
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

pub(super) fn guard(b: &Builder) -> Ptr<'_, Guard> {
    field!(accessor(b) => Accessor.guard)
}

/// Says which command the accesses that follow belong to.
pub fn begin_command(command: Ptr<'_, CommandIndex>) {
    field!(guard(command.builder()) => Guard.command).content().set(command.get());
}

/// Says which lanes of the next image instruction are real.
pub fn begin_image_call(is_real: Val<'_>) {
    field!(guard(is_real.builder()) => Guard.real_lanes).content().set(is_real.ballot());
}

impl<'b> Probe<'b> {
    /// In an image routine, whether the lane is real.
    pub(crate) fn is_real_in_caller(b: &'b Builder) -> Val<'b> {
        b.is_active_in_caller()
            & field!(guard(b) => Guard.real_lanes).content().current().lane_bit()
    }

    fn span(&self) -> Ptr<'b, TrustedSpan> {
        let spans = field!(guard(self.base.builder()) => Guard.spans);
        spans.element(self.site.span(self.direction).into()).content()
    }

    /// Whether the site's span holds `size` bytes at `address`. Both are `I64`.
    fn is_in_span(&self, address: Val<'b>, size: Val<'b>) -> Val<'b> {
        let (span, last) = (self.span(), size - 1);
        let start = field!(span => TrustedSpan.start).current();
        let length = field!(span => TrustedSpan.length).current();
        (address - start).lt(length.max(last) - last)
    }

    pub(crate) fn is_in_tagged_page(address: Val<'b>) -> Val<'b> {
        let (b, page) = (address.builder(), (address >> PAGE_SHIFT).to(Type::I32));
        let tags = field!(guard(b) => Guard.page_tags).follow();
        tags.nth(page & (PAGE_TAGS as u32 - 1)).content().current().eq(page | 1)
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
                let known = field!(self.span() => TrustedSpan.holds);
                let is_new = known.current().ne(digest);
                b.rarely((!inside).any() | is_new.any(), || {
                    self.check_lanes(denied);
                    known.place().only_if(self.is_in_span(self.base, limit)).store(&[digest]);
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
            Addressing::Direct => self.is_in_span(address, size),
            // The page table makes any paged access harmless.
            Addressing::Paged => Self::is_in_tagged_page(address) | !self.is_real,
            Addressing::Either => is_paged().select(
                Self::is_in_tagged_page(address) | !self.is_real,
                self.is_in_span(address, size),
            ),
        };
        let is_made = if self.direction == Direction::Read { b.bool(true) } else { self.is_real };
        let inside = self.bounds.map_or(b.bool(true), |bounds| bounds.inside);
        let is_strict = field!(guard(b) => Guard.forbids_overruns).get().ne(0);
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
            let question = Question { span: self.site.span(direction), path, direction, size };
            let ask = field!(guard(b) => Guard.ask);
            denied.set(ask.call(guard(b), question.to_bits(), inputs, &[Type::I32])[0].first());
        });
    }
}
