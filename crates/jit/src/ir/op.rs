//! The operations. `interpret::arithmetic` is the reference for what they compute.

use super::{Label, Var};
use crate::LANES;

/// An operation on one value that keeps its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the operations")]
pub enum UnaryOp {
    CountOnes,
    LeadingZeros,
    TrailingZeros,
    ReverseBits,
    FNeg,
    FAbs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    RoundEven,
}

impl UnaryOp {
    /// Whether it takes floats. The others take integers.
    pub const fn is_float(self) -> bool {
        !matches!(
            self,
            Self::CountOnes | Self::LeadingZeros | Self::TrailingZeros | Self::ReverseBits
        )
    }
}

/// An operation on two values of one type. Integers wrap, shift counts wrap at the width, and a
/// divisor that would trap counts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the operations")]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    DivU,
    DivS,
    RemU,
    RemS,
    And,
    Or,
    Xor,
    Shl,
    ShrU,
    ShrS,
    MinU,
    MaxU,
    MinS,
    MaxS,
    /// Takes each `I32` as two signed 16-bit numbers, and adds their two products.
    DotHalves,
    FAdd,
    FSub,
    FMul,
    FDiv,
    /// `a < b ? a : b`, so a NaN on either side gives `b`.
    FMin,
    /// `a > b ? a : b`.
    FMax,
}

impl BinaryOp {
    /// Whether it takes floats. The others take integers, and the bitwise ones booleans too.
    pub const fn is_float(self) -> bool {
        matches!(self, Self::FAdd | Self::FSub | Self::FMul | Self::FDiv | Self::FMin | Self::FMax)
    }
}

/// A comparison. Those of floats are false if either side is NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the operations")]
pub enum CompareOp {
    Eq,
    LtU,
    LeU,
    LtS,
    LeS,
    FEq,
    FLt,
    FLe,
}

impl CompareOp {
    /// Whether it takes floats.
    pub const fn is_float(self) -> bool {
        matches!(self, Self::FEq | Self::FLt | Self::FLe)
    }
}

/// How a value changes type.
///
/// Floats become integers by truncation and saturate, with NaN as zero. The exception is signed
/// `F32` to `I32`, which gives `i32::MIN` for all that does not fit, as the hardware does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Conversion {
    /// The same bits.
    Bits,
    /// The same number, where integers are unsigned.
    Unsigned,
    /// The same number, where integers are signed.
    Signed,
}

/// An atomic update, which gives the old value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the operations")]
pub enum AtomicOp {
    Add,
    And,
    Or,
    Xor,
    MinU,
    MaxU,
    MinS,
    MaxS,
    Exchange,
    CompareExchange,
}

/// What a load may assume about its memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LoadKind {
    /// Only this routine changes it between two fences or calls.
    Plain,
    /// Nothing changes it while the routine runs.
    Invariant,
    /// Another thread may change it at any time.
    Volatile,
    /// It is invariant, and the offset picks one of 16 readable 32-bit words at the base.
    Table,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Construct {
    /// Lanes leave it by breaking to it, and go on together after it.
    Block,
    /// Lanes that reach its end start it again.
    Loop,
    /// Lanes for which the argument holds enter it, and must break out. The others skip it.
    If(Odds),
}

impl Construct {
    pub fn is_if(self) -> bool {
        matches!(self, Self::If(_))
    }
}

/// How often a branch is taken. It decides only where machine code spills and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Odds {
    Unknown,
    Rare,
}

/// Memory operations take `base, offset, predicate`, then any data. The offset is a signed `I32`.
/// Lanes that are inactive or whose predicate is false touch nothing, and load zero. Several results
/// or data are consecutive in memory. Elements are aligned to their size.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Op {
    Const(u64),
    /// An `I32` constant for each lane.
    Lanes(Box<[i32; LANES]>),
    /// A scalar parameter of the routine.
    Param(u8),
    /// The mask of the lanes that the caller had active, as `I32` bits.
    CallerMask,
    /// Reads one of the caller's registers.
    Input(u8),
    /// Writes one of the caller's registers. Inactive lanes get any value.
    Output(u8),

    Unary(UnaryOp),
    Binary(BinaryOp),
    Compare(CompareOp),
    Convert(Conversion),
    Fma,
    Select,
    /// `value, lane`: the value in another lane, modulo 16. An inactive lane gives any value.
    Shuffle,
    /// The active lanes for which the argument holds, as `I32` bits.
    Ballot,

    Get(Var),
    Set(Var),

    Load(LoadKind),
    Store,
    /// Each lane names a line of 16 words, so each quad names 64. Each byte of the data, modulo 64,
    /// picks one of the quad's words for one of the four results.
    LoadLines,
    /// Takes four uniform addresses. Each quad of lanes reads consecutive records from one of them,
    /// whether its lanes are active or not.
    LoadQuads(LoadKind),
    /// Four uniform addresses, a predicate, and data. Unchanged lanes may be read and written back.
    StoreQuads,
    /// The data is the operand, then the comparand of a compare-exchange.
    Atomic(AtomicOp),
    Fence,
    /// Ends the routine for all lanes if the 32-bit word at a uniform address is not zero. Another
    /// thread may set it at any time.
    StopIfSet,
    /// An [`Entry`](crate::Entry), four parameters, then the registers to pass. The first active lane
    /// supplies the scalars. The results are the first registers afterwards.
    Call,

    Open(Label, Construct),
    Close(Label),
    Break(Label),
}

impl Op {
    /// The arguments of a call that come before its registers.
    pub const CALL_SCALARS: usize = 5;

    /// Whether the result depends on the arguments alone, so equal instructions can be merged.
    pub fn is_pure(&self) -> bool {
        matches!(
            self,
            Self::Const(_)
                | Self::Lanes(_)
                | Self::Param(_)
                | Self::CallerMask
                | Self::Unary(_)
                | Self::Binary(_)
                | Self::Compare(_)
                | Self::Convert(_)
                | Self::Fma
                | Self::Select
                | Self::Shuffle
                | Self::Load(LoadKind::Invariant | LoadKind::Table)
                | Self::LoadQuads(LoadKind::Invariant)
        )
    }

    /// Whether the instruction must stay even if nothing uses its results.
    pub fn has_effect(&self) -> bool {
        !self.is_pure()
            && !matches!(
                self,
                Self::Input(_)
                    | Self::Ballot
                    | Self::Get(_)
                    | Self::Set(_)
                    | Self::Load(_)
                    | Self::LoadLines
                    | Self::LoadQuads(_)
            )
    }
}
