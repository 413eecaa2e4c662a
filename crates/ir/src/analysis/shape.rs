//! Finds how each value differs between lanes, and where lanes can part ways.

use std::fmt;

use super::globals::fixed_globals;
use crate::repr::{Construct, ConstructId, Function, Inst, Op, Span, Value, Var};
use crate::{BinaryOp, LANES, Module, Type};

/// What each lane adds to a common scalar.
pub type Pattern = [i32; LANES];

const FLAT: Pattern = [0; LANES];
/// A chain of variables that feed each other around a loop would take a pass for each link.
const MAX_PRECISE_PASSES: usize = 32;

/// How a value differs between the active lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One scalar, plus a constant for each lane. Only an `I32` has constants other than zero.
    Affine {
        /// The constants.
        pattern: Pattern,
        /// How many low bits of the scalar are known to be zero.
        zeros: u32,
    },
    /// Nothing is known.
    Varying,
}

impl Shape {
    pub(crate) const UNIFORM: Self = Self::Affine { pattern: FLAT, zeros: 0 };

    /// Whether all active lanes have the same value.
    pub fn is_uniform(&self) -> bool {
        matches!(self, Self::Affine { pattern: FLAT, .. })
    }

    /// The most precise shape that covers both.
    fn join(self, other: Self) -> Self {
        match (self, other) {
            (
                Self::Affine { pattern, zeros },
                Self::Affine { pattern: theirs, zeros: their_zeros },
            ) if pattern == theirs => {
                // Giving up at once, not bit by bit, bounds the number of passes.
                Self::Affine {
                    pattern,
                    zeros: if their_zeros < zeros { their_zeros.min(4) } else { zeros },
                }
            }
            _ => Self::Varying,
        }
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Varying => f.write_str("varying"),
            Self::Affine { pattern: FLAT, .. } => f.write_str("uniform"),
            Self::Affine { pattern, .. } => write!(f, "uniform + {pattern:?}"),
        }
    }
}

/// The result of the analysis, for a module whose variables are phis.
///
/// An argument has the shape that all calls agree on, and a global that only carries a value of the
/// entry has the shape of that value. Other globals and the results of calls are varying.
pub struct ModuleShapes {
    /// Those of each function.
    pub functions: Vec<Shapes>,
    /// That of each global.
    pub globals: Vec<Shape>,
}

/// What the analysis of one function leaves for those of the others.
struct Globals {
    is_fixed: Vec<bool>,
    shapes: Vec<Shape>,
}

impl ModuleShapes {
    /// Analyses each function once, after all that call it.
    pub fn of(module: &Module) -> Self {
        let shapes = vec![Shape::Varying; module.global_types.len()];
        let mut globals = Globals { is_fixed: fixed_globals(module), shapes };
        let mut args: Vec<Option<Vec<Shape>>> = vec![None; module.functions.len()];
        let mut functions = Vec::new();
        for (index, function) in module.functions.iter().enumerate().rev() {
            let unknown = || vec![Shape::Varying; function.arg_types.len()];
            let shapes =
                Shapes::of(function, args[index].take().unwrap_or_else(unknown), &mut globals);
            for inst in &function.insts {
                let Op::Invoke(callee) = inst.op else { continue };
                let passed = || inst.args.iter().map(|&arg| *shapes.value(arg));
                let known = args[callee.index()].get_or_insert_with(|| passed().collect());
                known.iter_mut().zip(passed()).for_each(|(known, new)| *known = known.join(new));
            }
            functions.push(shapes);
        }
        functions.reverse();
        Self { functions, globals: globals.shapes }
    }
}

/// The result of the analysis for one function.
pub struct Shapes {
    values: Vec<Shape>,
    vars: Vec<Option<Shape>>,
    divergent: Vec<bool>,
    loses_lanes: Vec<bool>,
    /// The block whose phi each variable is. Those of loops have none.
    joins: Vec<Option<ConstructId>>,
    /// The shape of each argument.
    pub args: Vec<Shape>,
    /// The bits of each value that is a constant.
    pub constants: Vec<Option<u64>>,
    /// The span of each construct.
    pub spans: Vec<Span>,
}

impl Shapes {
    fn of(function: &Function, args: Vec<Shape>, globals: &mut Globals) -> Self {
        let mut shapes = Self {
            args,
            values: vec![Shape::Varying; function.value_types.len()],
            vars: vec![None; function.var_types.len()],
            divergent: vec![false; function.label_count as usize],
            loses_lanes: vec![false; function.label_count as usize],
            joins: block_phis(function),
            constants: function.constants(),
            spans: function.spans(),
        };
        if (0..MAX_PRECISE_PASSES).all(|_| shapes.pass(function, globals)) {
            shapes.vars.fill(Some(Shape::Varying));
            while shapes.pass(function, globals) {}
        }
        shapes
    }

    /// The shape of a value.
    pub fn value(&self, value: Value) -> &Shape {
        &self.values[value.index()]
    }

    /// The shape of a phi.
    pub fn var(&self, var: Var) -> Shape {
        self.vars[var.index()].unwrap_or(Shape::UNIFORM)
    }

    /// For an `If`, whether its condition varies. For a block, whether lanes can arrive apart.
    pub fn is_divergent(&self, label: ConstructId) -> bool {
        self.divergent[label.index()]
    }

    /// Whether some lanes can break out past the construct while others stay in it.
    pub fn loses_lanes(&self, label: ConstructId) -> bool {
        self.loses_lanes[label.index()]
    }

    /// Whether lanes set the variable at different times, so that each must keep its own value.
    pub fn is_set_apart(&self, var: Var) -> bool {
        self.joins[var.index()].is_some_and(|block| self.is_divergent(block))
    }

    /// Walks the function once, and says whether it learned something that earlier code depends on.
    fn pass(&mut self, function: &Function, globals: &mut Globals) -> bool {
        let mut changed = false;
        let mut open: Vec<ConstructId> = Vec::new();
        for inst in &function.insts {
            match inst.op {
                Op::Open(label, construct) => {
                    open.push(label);
                    if construct.is_if() {
                        self.divergent[label.index()] = !self.value(inst.args[0]).is_uniform();
                    }
                }
                Op::Close(_) => _ = open.pop(),
                Op::Break(target) => {
                    let between = open.iter().rev().take_while(|&&label| label != target);
                    if self.is_divergent(target) {
                        between.for_each(|label| self.loses_lanes[label.index()] = true);
                    } else if between.into_iter().any(|&label| self.is_divergent(label)) {
                        self.divergent[target.index()] = true;
                        changed = true;
                    }
                }
                Op::Set(var) => {
                    let earlier = self.vars[var.index()];
                    let set = *self.value(inst.args[0]);
                    let joined = earlier.map_or(set, |shape| shape.join(set));
                    changed |= earlier.is_some_and(|shape| shape != joined);
                    self.vars[var.index()] = Some(joined);
                }
                Op::SetGlobal(global) if globals.is_fixed[global.index()] => {
                    globals.shapes[global.index()] = *self.value(inst.args[0]);
                }
                Op::GetGlobal(global) => {
                    self.values[inst.result().index()] = globals.shapes[global.index()];
                }
                _ => {
                    if let Op::Get(var) = inst.op
                        && self.is_set_apart(var)
                    {
                        self.vars[var.index()] = Some(Shape::Varying);
                    }
                    let shape = self.result_shape(function, inst);
                    inst.results().for_each(|value| self.values[value.index()] = shape);
                }
            }
        }
        changed
    }

    fn result_shape(&self, function: &Function, inst: &Inst) -> Shape {
        let is_uniform = |arg: &Value| self.value(*arg).is_uniform();
        match &inst.op {
            Op::Const(bits) => {
                Shape::Affine { pattern: FLAT, zeros: bits.trailing_zeros().min(32) }
            }
            Op::Lanes(pattern) => Shape::Affine { pattern: **pattern, zeros: 32 },
            &Op::Get(var) => self.var(var),
            &Op::Arg(index) => self.args[index as usize],
            Op::Invoke(_)
            | Op::Import(..)
            | Op::Input(_)
            | Op::LoadLines
            | Op::LoadQuads(_)
            | Op::Atomic(..)
            | Op::Call => Shape::Varying,
            Op::Ballot => Shape::UNIFORM,
            Op::Shuffle if inst.args.iter().any(is_uniform) => Shape::UNIFORM,
            &Op::Binary(op)
                if function.type_of(inst.result()) == Type::I32
                    && let Some(shape) = self.affine(op, inst.args[0], inst.args[1]) =>
            {
                shape
            }
            _ if inst.args.iter().all(is_uniform) => Shape::UNIFORM,
            _ => Shape::Varying,
        }
    }

    /// The shape of an operation that can be applied to the scalars and the patterns separately.
    fn affine(&self, op: BinaryOp, a: Value, b: Value) -> Option<Shape> {
        use BinaryOp::{Add, And, Mul, Shl, ShrU, Sub};
        let swaps = matches!(op, Mul | And) && self.constants[a.index()].is_some();
        let (a, b) = if swaps { (b, a) } else { (a, b) };
        let (
            &Shape::Affine { pattern, zeros },
            &Shape::Affine { pattern: other, zeros: other_zeros },
        ) = (self.value(a), self.value(b))
        else {
            return None;
        };
        let zip =
            |f: fn(i32, i32) -> i32| std::array::from_fn(|lane| f(pattern[lane], other[lane]));
        // When the pattern lies in the scalar's zero bits, adding them carries nothing.
        let is_disjoint = pattern.iter().all(|&lane| u64::from(lane.cast_unsigned()) < 1 << zeros);
        let constant = self.constants[b.index()].map(|bits| bits as u32);
        let (pattern, zeros) = match (op, constant) {
            (Add, _) => (zip(i32::wrapping_add), zeros.min(other_zeros)),
            (Sub, _) => (zip(i32::wrapping_sub), zeros.min(other_zeros)),
            (Mul, Some(factor)) => {
                (pattern.map(|lane| lane.wrapping_mul(factor.cast_signed())), zeros + other_zeros)
            }
            (Mul, None) if pattern == FLAT && other == FLAT => (FLAT, zeros + other_zeros),
            (Shl, Some(count)) => {
                (pattern.map(|lane| lane.wrapping_shl(count)), zeros + count % 32)
            }
            (And, Some(mask)) if is_disjoint => {
                let zeros = if u64::from(mask) < 1 << zeros { 32 } else { zeros.max(other_zeros) };
                (pattern.map(|lane| lane & mask.cast_signed()), zeros)
            }
            (ShrU, Some(count)) if is_disjoint => (
                pattern.map(|lane| lane.cast_unsigned().wrapping_shr(count).cast_signed()),
                if zeros == 32 { 32 } else { zeros.saturating_sub(count % 32) },
            ),
            _ => return None,
        };
        Some(Shape::Affine { pattern, zeros: zeros.min(32) })
    }
}

/// What the breaks to a block bring to one of its phis.
#[derive(Clone, Copy)]
enum Arrivals {
    None,
    Always(Value),
    Various,
}

/// The block whose phi each variable is: those that are read straight after it. A phi is left out if it
/// always gets one value from outside any inner loop, since then it does not matter when a lane arrives.
fn block_phis(function: &Function) -> Vec<Option<ConstructId>> {
    let mut joins = vec![None; function.var_types.len()];
    let mut arrivals = vec![Arrivals::None; joins.len()];
    let mut loops_around = vec![0; function.value_types.len()];
    let (mut just_closed, mut loops) = (None, Vec::new());
    for inst in &function.insts {
        inst.results().for_each(|value| loops_around[value.index()] = loops.len());
        match inst.op {
            Op::Open(label, Construct::Loop) => loops.push(label),
            Op::Close(label) => _ = loops.pop_if(|innermost| *innermost == label),
            Op::Set(var) => {
                arrivals[var.index()] = match (arrivals[var.index()], inst.args[0]) {
                    (Arrivals::None, value) => Arrivals::Always(value),
                    (Arrivals::Always(earlier), value) if earlier == value => {
                        Arrivals::Always(value)
                    }
                    _ => Arrivals::Various,
                };
            }
            Op::Get(var) => {
                let is_settled = matches!(arrivals[var.index()],
                    Arrivals::Always(value) if loops_around[value.index()] <= loops.len());
                joins[var.index()] = just_closed.filter(|_| !is_settled);
                continue;
            }
            _ => {}
        }
        just_closed = if let Op::Close(label) = inst.op { Some(label) } else { None };
    }
    joins
}
