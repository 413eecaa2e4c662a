//! Loads, stores and atomics.

use smallvec::SmallVec;

use super::{Builder, Val};
use crate::repr::Op;
use crate::{AtomicOp, LoadKind, Sharing, Type};

/// A location for each lane. Keep what is uniform in `base` and what differs in `offset`: that
/// gives the cheapest code. Elements must be aligned to their size.
#[derive(Clone, Copy)]
pub struct Place<'b> {
    /// An `I64` host address.
    pub base: Val<'b>,
    /// A signed `I32` number of bytes.
    pub offset: Val<'b>,
    /// Lanes in which this is false touch nothing, and load zero.
    pub predicate: Val<'b>,
}

/// A location for each lane in memory of a known size, all of which may be read. That allows cheaper
/// code than a [`Place`] does.
#[derive(Clone, Copy)]
pub struct Bounded<'b> {
    /// An `I64` host address.
    pub base: Val<'b>,
    /// An unsigned `I32` number of bytes.
    pub offset: Val<'b>,
    /// The size of the memory, as such a number. It is below 2 GiB.
    pub limit: Val<'b>,
}

impl<'b> Bounded<'b> {
    /// The location in the lanes where `size` bytes lie below the limit.
    pub fn place(self, size: u32) -> Place<'b> {
        let Self { base, offset, limit } = self;
        Place { base, offset, predicate: offset.lt(limit.max(size - 1) - (size - 1)) }
    }

    /// Loads one to four consecutive elements, or zeros unless all lie below the limit.
    pub fn load(self, ty: Type, count: usize, kind: LoadKind) -> SmallVec<[Val<'b>; 4]> {
        let Self { base, offset, limit } = self;
        if kind == LoadKind::Volatile {
            return self.place(ty.bytes() * count as u32).load_many(ty, count, kind);
        }
        let results = SmallVec::<[_; 4]>::from_elem(ty, count);
        base.builder.emit(Op::LoadWithin(kind), &[base, offset, limit], &results)
    }

    /// Stores one to four consecutive elements, if all lie below the limit.
    pub fn store(self, values: &[Val<'b>], sharing: Sharing) {
        let Self { base, offset, limit } = self;
        base.builder.emit(
            Op::StoreWithin(sharing),
            &[&[base, offset, limit], values].concat(),
            &[],
        );
    }
}

impl<'b> Val<'b> {
    /// The location `offset` bytes after this address.
    pub fn at(self, offset: Val<'b>) -> Place<'b> {
        Place { base: self, offset, predicate: self.builder.bool(true) }
    }

    /// Loads a field, `offset` bytes into the structure at this address, which does not change while
    /// the routine runs.
    pub fn field(self, offset: usize, ty: Type) -> Self {
        self.at(self.builder.int(offset as u32)).load(ty, LoadKind::Invariant)
    }
}

impl<'b> Place<'b> {
    /// The same location, in only the lanes where `condition` holds.
    pub fn only_if(self, condition: Val<'b>) -> Self {
        Self { predicate: self.predicate & condition, ..self }
    }

    /// The location `bytes` further on.
    pub fn plus(self, bytes: u32) -> Self {
        Self { offset: self.offset + bytes, ..self }
    }

    fn emit(self, op: Op, data: &[Val<'b>], results: &[Type]) -> SmallVec<[Val<'b>; 4]> {
        let mut args = SmallVec::<[_; 8]>::from_slice(&[self.base, self.offset, self.predicate]);
        args.extend_from_slice(data);
        self.base.builder.emit(op, &args, results)
    }

    /// Loads one element.
    pub fn load(self, ty: Type, kind: LoadKind) -> Val<'b> {
        self.load_many(ty, 1, kind)[0]
    }

    /// Loads one to four consecutive elements.
    pub fn load_many(self, ty: Type, count: usize, kind: LoadKind) -> SmallVec<[Val<'b>; 4]> {
        self.emit(Op::Load(kind), &[], &SmallVec::<[_; 4]>::from_elem(ty, count))
    }

    /// Takes each lane's place as a line of 16 `I32` words, and loads four words from the 64 of the
    /// lane's quad, one for each byte of `picks`. With AVX-512 this is far cheaper than four loads.
    pub fn load_lines(self, picks: Val<'b>) -> SmallVec<[Val<'b>; 4]> {
        self.emit(Op::LoadLines, &[picks], &[Type::I32; 4])
    }

    /// Stores one to four consecutive elements. Where lanes collide, the highest wins.
    pub fn store(self, values: &[Val<'b>]) {
        self.emit(Op::Store, values, &[]);
    }

    /// Updates an integer, lane by lane, and gives its old value. `operands` is the operand, then
    /// the comparand of a compare-exchange.
    pub fn atomic(self, op: AtomicOp, operands: &[Val<'b>], sharing: Sharing) -> Val<'b> {
        self.emit(
            Op::Atomic(op, sharing),
            operands,
            &[operands.first().map_or(Type::I32, |one| one.ty())],
        )[0]
    }
}

impl Builder {
    /// Each quad of lanes loads four consecutive records of `count` elements from one of four uniform
    /// addresses, whether its lanes are active or not.
    pub fn load_quads<'b>(
        &'b self,
        quads: [Val<'b>; 4],
        ty: Type,
        count: usize,
    ) -> SmallVec<[Val<'b>; 4]> {
        self.emit(Op::LoadQuads(LoadKind::Plain), &quads, &SmallVec::<[_; 4]>::from_elem(ty, count))
    }

    /// The same for one element in each lane, from memory that does not change while the routine runs.
    pub fn load_constant_quads<'b>(&'b self, quads: [Val<'b>; 4], ty: Type) -> Val<'b> {
        self.emit_one(Op::LoadQuads(LoadKind::Invariant), &quads, ty)
    }

    /// The opposite of [`Self::load_quads`], in the active lanes where `predicate` holds. The other
    /// lanes' records may be read and written back, so no other thread may write them.
    pub fn store_quads<'b>(&'b self, quads: [Val<'b>; 4], predicate: Val<'b>, values: &[Val<'b>]) {
        self.emit(Op::StoreQuads, &[&quads[..], &[predicate], values].concat(), &[]);
    }
}
