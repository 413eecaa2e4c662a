//! Constant folding and identities.

use smallvec::{SmallVec, smallvec};

use super::Emitter;
use crate::evaluate::{Lanes, evaluate};
use crate::repr::{Op, Value};
use crate::{BinaryOp, Conversion, LANES, Type};

impl Emitter {
    /// A value that equals the instruction and is cheaper, if one is known.
    pub(super) fn simplify(&mut self, op: &Op, args: &[Value], result: Type) -> Option<Value> {
        if let Some(folded) = self.fold(op, args, result) {
            return Some(folded);
        }
        match (op, args) {
            (&Op::Binary(op), &[a, b]) => self.simplify_binary(op, a, b, result),
            (Op::Select, &[_, a, b]) if a == b => Some(a),
            (Op::Select, &[condition, a, b]) => {
                self.as_constant(condition).map(|bits| if bits != 0 { a } else { b })
            }
            (Op::Shuffle, &[value, _]) => self.as_constant(value).map(|_| value),
            (Op::Convert(Conversion::Bits), &[value]) => {
                let inner = self.definition(value)?;
                let original = *inner.args.first()?;
                (inner.op == *op && self.type_of(original) == result).then_some(original)
            }
            _ => None,
        }
    }

    fn constant_lanes(&self, value: Value) -> Option<Lanes> {
        match &self.definition(value)?.op {
            &Op::Const(bits) => Some([bits; LANES]),
            Op::Lanes(values) => Some(values.map(|value| value.cast_unsigned().into())),
            _ => None,
        }
    }

    fn fold(&mut self, op: &Op, args: &[Value], result: Type) -> Option<Value> {
        let ty = self.type_of(*args.first()?);
        let lanes: SmallVec<[Lanes; 3]> =
            args.iter().map(|&arg| self.constant_lanes(arg)).collect::<Option<_>>()?;
        let folded = evaluate(op, ty, result, |index| &lanes[index])?;
        if result == Type::I32 {
            return Some(self.lanes(folded.map(|bits| bits as i32)));
        }
        (folded == [folded[0]; LANES]).then(|| self.constant(result, folded[0]))
    }

    fn simplify_binary(&mut self, op: BinaryOp, a: Value, b: Value, ty: Type) -> Option<Value> {
        use BinaryOp::*;
        let commutes = matches!(op, Add | Mul | And | Or | Xor | FMul);
        let (a, b) = if commutes && self.as_constant(a).is_some() { (b, a) } else { (a, b) };
        let bits = self.as_constant(b)?;
        let mut with_constant = |op, bits| {
            let constant = self.constant(ty, bits);
            Some(self.emit(Op::Binary(op), smallvec![a, constant], &[ty]))
        };
        match (op, bits) {
            (Add | Sub | Or | Xor | Shl | ShrU | ShrS, 0) | (Mul | DivU | DivS, 1) => Some(a),
            (Mul | And, 0) => Some(b),
            (And, _) if bits == ty.ones() => Some(a),
            (Or, _) if bits == ty.ones() => Some(b),
            (FMul | FDiv, _) if ty == Type::F32 && bits == u64::from(1f32.to_bits()) => Some(a),
            // The shape analysis sees through shifts and masks, but not through division.
            (DivU, _) if bits.is_power_of_two() => with_constant(ShrU, bits.ilog2().into()),
            (RemU, _) if bits.is_power_of_two() => with_constant(And, bits - 1),
            _ => None,
        }
    }
}
