//! The data of the lane IR.
//!
//! A function is a flat list of instructions in which [`Op::Open`] and [`Op::Close`] bracket nested
//! constructs. A value is visible until the construct that defines it closes. Anything that must
//! outlive its construct passes through a [`Var`].

mod op;
mod print;
mod verify;

use std::ops::Range;

pub use op::{AtomicOp, BinaryOp, CompareOp, Conversion, LoadKind, UnaryOp};
pub(crate) use op::{Construct, Odds, Op};
use smallvec::SmallVec;
pub use verify::VerifyError;

/// The type of each lane of a value. Integers have no sign, and addresses are `I64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the types")]
pub enum Type {
    Bool,
    I8,
    I16,
    I32,
    I64,
    /// Only stored and converted. The builder does its arithmetic in `F32`.
    F16,
    F32,
    F64,
}

impl Type {
    /// The width in bits.
    pub const fn bits(self) -> u32 {
        match self {
            Self::Bool => 1,
            Self::I8 => 8,
            Self::I16 | Self::F16 => 16,
            Self::I32 | Self::F32 => 32,
            Self::I64 | Self::F64 => 64,
        }
    }

    /// The size in memory. `Bool` cannot be stored.
    pub const fn bytes(self) -> u32 {
        self.bits() / 8
    }

    /// Whether this is a floating-point type.
    pub const fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32 | Self::F64)
    }

    /// The integer type with `bits` bits, if there is one.
    pub const fn int(bits: u32) -> Option<Self> {
        match bits {
            8 => Some(Self::I8),
            16 => Some(Self::I16),
            32 => Some(Self::I32),
            64 => Some(Self::I64),
            _ => None,
        }
    }

    /// The integer type of the same width.
    pub const fn as_int(self) -> Self {
        match Self::int(self.bits()) {
            Some(ty) => ty,
            None => self,
        }
    }

    /// A value with every bit of the type set.
    pub const fn ones(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }
}

macro_rules! handle {
    ($(#[$doc:meta])* $visibility:vis $name:ident) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        $visibility struct $name(pub(crate) u32);

        impl $name {
            pub(crate) const fn index(self) -> usize {
                self.0 as usize
            }
        }
    };
}

handle!(
    /// The result of an instruction.
    pub(crate) Value
);
handle!(
    /// A mutable cell for each lane. It starts as zero.
    pub(crate) Var
);
handle!(
    /// The name of a construct.
    pub Label
);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Inst {
    pub op: Op,
    pub args: SmallVec<[Value; 4]>,
    /// The numbers of the values that it defines.
    pub results: Range<u32>,
}

impl Inst {
    pub fn results(&self) -> impl ExactSizeIterator<Item = Value> + use<> {
        self.results.clone().map(Value)
    }

    /// The first result.
    pub fn result(&self) -> Value {
        Value(self.results.start)
    }
}

/// A program for 16 lanes. It prints as text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Function {
    pub(crate) insts: Vec<Inst>,
    pub(crate) value_types: Vec<Type>,
    pub(crate) var_types: Vec<Type>,
    pub(crate) label_count: u32,
}

/// Where a construct lies in its function.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    pub construct: Construct,
    pub open: usize,
    pub close: usize,
    pub parent: Option<Label>,
}

impl Function {
    /// The number of instructions.
    pub fn size(&self) -> usize {
        self.insts.len()
    }

    pub(crate) fn type_of(&self, value: Value) -> Type {
        self.value_types[value.index()]
    }

    /// The span of each construct, by label.
    pub(crate) fn spans(&self) -> Vec<Span> {
        let unused = Span { construct: Construct::Block, open: 0, close: 0, parent: None };
        let mut spans = vec![unused; self.label_count as usize];
        let mut parent = None;
        for (position, inst) in self.insts.iter().enumerate() {
            match inst.op {
                Op::Open(label, construct) => {
                    spans[label.index()] = Span { construct, open: position, close: 0, parent };
                    parent = Some(label);
                }
                Op::Close(label) => {
                    spans[label.index()].close = position;
                    parent = spans[label.index()].parent;
                }
                _ => {}
            }
        }
        spans
    }

    /// The bits of each value that is a constant.
    pub(crate) fn constants(&self) -> Vec<Option<u64>> {
        let mut constants = vec![None; self.value_types.len()];
        for inst in &self.insts {
            if let Op::Const(bits) = inst.op {
                constants[inst.result().index()] = Some(bits);
            }
        }
        constants
    }
}
