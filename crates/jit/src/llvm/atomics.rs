//! Atomics. The lanes that name one address are applied in order to a copy, which is stored once.

use lacuna_ir::repr::{Inst, Odds};
use lacuna_ir::{AtomicOp, Sharing, Type};

use super::lane_loop::Shelf;
use super::lower::Lowerer;
use super::text::{MASK, Operand, Text, Ty};

fn to_float(text: &mut Text, ty: Type, bits: &Operand) -> Operand {
    match ty {
        Type::I16 => {
            let half = text.cast("bitcast", bits, Ty::named("half"));
            text.cast("fpext", &half, Ty::scalar(Type::F32))
        }
        Type::I32 => text.cast("bitcast", bits, Ty::scalar(Type::F32)),
        _ => text.cast("bitcast", bits, Ty::scalar(Type::F64)),
    }
}

/// As [`AtomicOp::apply`], for the operands of `lane`.
fn apply(text: &mut Text, op: AtomicOp, ty: Type, old: &Operand, lane: &Operand) -> Operand {
    let operand = text.shelved(old.ty, Shelf::Data, lane);
    match op {
        AtomicOp::Add => text.binary("add", old, &operand),
        AtomicOp::And => text.binary("and", old, &operand),
        AtomicOp::Or => text.binary("or", old, &operand),
        AtomicOp::Xor => text.binary("xor", old, &operand),
        AtomicOp::MinU => text.intrinsic("umin", old.ty, &[old, &operand]),
        AtomicOp::MaxU => text.intrinsic("umax", old.ty, &[old, &operand]),
        AtomicOp::MinS => text.intrinsic("smin", old.ty, &[old, &operand]),
        AtomicOp::MaxS => text.intrinsic("smax", old.ty, &[old, &operand]),
        AtomicOp::Exchange => operand,
        AtomicOp::CompareExchange => {
            let comparand = text.shelved(old.ty, Shelf::Comparands, lane);
            let matches = text.compare("icmp eq", old, &comparand);
            text.select(&matches, &operand, old)
        }
        AtomicOp::FAdd => {
            let [a, b] = [old, &operand].map(|bits| to_float(text, ty, bits));
            let mut sum = text.binary("fadd", &a, &b);
            if ty == Type::I16 {
                sum = text.cast("fptrunc", &sum, Ty::named("half"));
            }
            text.cast("bitcast", &sum, old.ty)
        }
        AtomicOp::FMin | AtomicOp::FMax => {
            let [a, b] = [old, &operand].map(|bits| to_float(text, ty, bits));
            let (beats, ties) =
                if op == AtomicOp::FMin { ("fcmp olt", "or") } else { ("fcmp ogt", "and") };
            let (wins, is_nan) = (text.compare(beats, &b, &a), text.compare("fcmp uno", &a, &a));
            let takes = text.binary("or", &wins, &is_nan);
            let (chosen, tied) =
                (text.select(&takes, &operand, old), text.binary(ties, old, &operand));
            let is_tie = text.compare("fcmp oeq", &a, &b);
            text.select(&is_tie, &tied, &chosen)
        }
    }
}

/// Updates the integer at `pointer` for each of `lanes`.
fn update(
    text: &mut Text,
    (op, sharing): (AtomicOp, Sharing),
    ty: Type,
    pointer: &Operand,
    lanes: &Operand,
) {
    let (scalar, size) = (Ty::scalar(ty), ty.bytes());
    let (current, again, done) = (text.alloca(scalar), text.new_block(), text.new_block());
    text.jump(again);
    text.start(again);
    let first = match sharing {
        Sharing::Owned => text.load(scalar, pointer),
        Sharing::Shared => text.assign(
            scalar,
            format_args!("load atomic {scalar}, {pointer} monotonic, align {size}"),
        ),
    };
    text.store(&first, &current);
    text.for_each_lane(lanes, |text, lane| {
        let old = text.load(scalar, &current);
        let result = text.element(scalar, &Shelf::Results.pointer(), lane);
        text.store(&old, &result);
        let new = apply(text, op, ty, &old, lane);
        text.store(&new, &current);
    });
    let last = text.load(scalar, &current);
    if sharing == Sharing::Owned {
        text.store(&last, pointer);
    } else {
        let pair =
            text.assign(scalar, format_args!("cmpxchg {pointer}, {first}, {last} seq_cst seq_cst"));
        let flag = format_args!("extractvalue {{ {scalar}, i1 }} {}, 1", pair.name);
        let is_stored = text.assign(Ty::scalar(Type::Bool), flag);
        text.continue_if(&is_stored, Odds::Usual, again);
    }
    text.jump(done);
    text.start(done);
}

impl Lowerer<'_> {
    pub fn atomic(&mut self, op: AtomicOp, sharing: Sharing, inst: &Inst) -> Operand {
        let ([base, offset, predicate], ty) =
            ([0, 1, 2].map(|index| inst.args[index]), self.function.type_of(inst.result()));
        for (&value, shelf) in inst.args[3..].iter().zip([Shelf::Data, Shelf::Comparands]) {
            let value = self.vector(value);
            self.text.shelve(&value, shelf);
        }
        self.text.shelve(&Ty::lanes(ty).zero(), Shelf::Results);
        let mask = self.active_where(predicate).unwrap_or(MASK.splat(true));
        let bits = self.text.mask_bits(&mask);
        // Offsets are half as wide as addresses, and do as well where the base is common.
        let common = self.is_uniform(base).then(|| self.pointer(&self.natural(base)));
        let places =
            if common.is_some() { self.vector(offset) } else { self.lane_addresses(base, offset) };
        let is_one_place = common.is_some() && self.is_uniform(offset);
        self.text.shelve(&places, Shelf::Addresses);
        self.text.while_any(&bits, |text, lane, pending| {
            let place = text.shelved(Ty::named(places.ty.element), Shelf::Addresses, lane);
            let mut sharers = pending.clone();
            if !is_one_place {
                let same = text.broadcast(&place);
                let same = text.compare("icmp eq", &places, &same);
                let same = text.mask_bits(&same);
                sharers = text.binary("and", pending, &same);
            }
            let pointer = common.map_or(place.clone(), |common| text.offset(&common, &place));
            update(text, (op, sharing), ty, &pointer, &sharers);
            text.binary("xor", pending, &sharers)
        });
        self.text.load(Ty::lanes(ty), &Shelf::Results.pointer())
    }
}
