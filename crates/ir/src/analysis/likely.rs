//! Guesses how varying values differ between lanes. Code that relies on a guess must test it.
//!
//! An index is often a sum of something uniform and the lane, which is then divided, masked or clamped.
//! That keeps a pattern as long as the uniform part is aligned and far from a limit, as it is as a rule.

use super::{Pattern, Shape, Shapes};
use crate::repr::{Function, Inst, Op, Value};
use crate::{BinaryOp, LANES, Type};

const FLAT: Pattern = [0; LANES];
const MAX_PASSES: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Guess {
    NotYet,
    Likely(Pattern),
    Unknown,
}

/// What each lane probably adds to a common scalar, for the values of one function.
pub struct Likely(Vec<Option<Pattern>>);

impl Likely {
    /// The guesses for a function whose variables are phis.
    pub fn of(function: &Function, shapes: &Shapes) -> Self {
        let mut likely = Self(vec![None; function.value_types.len()]);
        let mut vars = vec![Guess::NotYet; function.var_types.len()];
        if (0..MAX_PASSES).all(|_| likely.pass(function, shapes, &mut vars)) {
            vars.fill(Guess::Unknown);
            likely.pass(function, shapes, &mut vars);
        }
        likely
    }

    /// The pattern of a value. It is certain where the value's shape has one.
    pub fn pattern(&self, value: Value) -> Option<Pattern> {
        self.0[value.index()]
    }

    /// Says whether a guess that was used has been given up.
    fn pass(&mut self, function: &Function, shapes: &Shapes, vars: &mut [Guess]) -> bool {
        let mut has_changed = false;
        for inst in &function.insts {
            if let Op::Set(var) = inst.op {
                let new = self.pattern(inst.args[0]).map_or(Guess::Unknown, Guess::Likely);
                let old = std::mem::replace(&mut vars[var.index()], new);
                if old != Guess::NotYet && old != new {
                    has_changed |= old != Guess::Unknown;
                    vars[var.index()] = Guess::Unknown;
                }
            }
            for value in inst.results() {
                self.0[value.index()] = match (*shapes.value(value), &inst.op) {
                    (Shape::Affine { pattern, .. }, _) => Some(pattern),
                    (_, Op::Get(var)) if let Guess::Likely(pattern) = vars[var.index()] => {
                        Some(pattern)
                    }
                    _ => self.result(function, shapes, inst),
                };
            }
        }
        has_changed
    }

    fn result(&self, function: &Function, shapes: &Shapes, inst: &Inst) -> Option<Pattern> {
        let is_flat = |&arg: &Value| self.pattern(arg) == Some(FLAT);
        match inst.op {
            Op::Binary(op) if function.type_of(inst.result()) == Type::I32 => {
                self.binary(op, shapes, inst.args[0], inst.args[1])
            }
            Op::Select => {
                self.pattern(inst.args[1]).filter(|&it| self.pattern(inst.args[2]) == Some(it))
            }
            Op::Unary(_) | Op::Binary(_) | Op::Convert(_) | Op::Load(_) | Op::LoadWithin(_) => {
                inst.args.iter().all(is_flat).then_some(FLAT)
            }
            _ => None,
        }
    }

    fn binary(&self, op: BinaryOp, shapes: &Shapes, a: Value, b: Value) -> Option<Pattern> {
        use BinaryOp::*;
        let swaps =
            matches!(op, Mul | And | MinU | MaxU | MinS | MaxS) && shapes.value(a).is_uniform();
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        let (own, other) = (self.pattern(a)?, self.pattern(b)?);
        let zip = |f: fn(i32, i32) -> i32| std::array::from_fn(|lane| f(own[lane], other[lane]));
        let constant = shapes.constants[b.index()].map(|bits| bits as i32);
        Some(match (op, constant) {
            _ if own == FLAT && other == FLAT => FLAT,
            (Add, _) => zip(i32::wrapping_add),
            (Sub, _) => zip(i32::wrapping_sub),
            (Or, _) => zip(|a, b| a | b),
            (Mul, Some(factor)) => own.map(|lane| lane.wrapping_mul(factor)),
            (Shl, Some(count)) => own.map(|lane| lane.wrapping_shl(count.cast_unsigned())),
            (ShrU | ShrS, Some(count)) => own.map(|lane| lane.wrapping_shr(count.cast_unsigned())),
            (And, Some(mask)) => own.map(|lane| lane & mask),
            (DivU | DivS, Some(divisor @ 1..)) => own.map(|lane| lane / divisor),
            (RemU | RemS, Some(divisor @ 1..)) => own.map(|lane| lane % divisor),
            // A size that is not a constant is taken to be large.
            (DivU | DivS, None) if other == FLAT => FLAT,
            (RemU | RemS | MinU | MaxU | MinS | MaxS, _) if other == FLAT => own,
            _ => return None,
        })
    }
}
