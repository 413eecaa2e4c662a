//! The operations. [`evaluate`](crate::evaluate()) is the reference for what they compute.

use super::{ConstructId, FunctionId, Global, ImportId, LANES, Var};

/// An operation on one value that keeps its type.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the operations")]
pub enum UnaryOp {
    CountOnes,
    LeadingZeros,
    TrailingZeros,
    ReverseBits,
    /// Takes each `I32` as two signed 16-bit numbers, and shifts each right by eight.
    HighBytes,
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
            Self::CountOnes
                | Self::LeadingZeros
                | Self::TrailingZeros
                | Self::ReverseBits
                | Self::HighBytes
        )
    }
}

/// An operation on two values of one type. Integers wrap, shift counts wrap at the width, and a
/// divisor that would trap counts as one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Conversion {
    /// The same bits.
    Bits,
    /// The same number, where integers are unsigned.
    Unsigned,
    /// The same number, where integers are signed.
    Signed,
}

/// An atomic update, which gives the old value. Those of floats take and give their bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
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
    FAdd,
    /// A NaN on one side gives the other, and -0 is less than +0.
    FMin,
    /// The same rules hold.
    FMax,
}

/// Who else may touch some memory while a routine runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Sharing {
    /// Other threads.
    Shared,
    /// Nobody. So bytes may be read and written back, and an update need not be atomic.
    Owned,
}

/// What a load may assume about its memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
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

/// What an import does beside giving results.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Effect {
    /// Its results depend on its arguments alone, so equal uses are merged and unused ones removed.
    Pure,
    /// It reads something that can change, the mask included. Unused ones are removed.
    Reads,
    /// It changes something, so it always stays.
    Writes,
}

/// A kind of nested control flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Construct {
    /// Lanes leave it by breaking to it, and go on together after it.
    Block,
    /// Lanes that reach its end start it again.
    Loop,
    /// Lanes for which the argument holds enter it, and must break out. The others skip it.
    If(Odds),
}

impl Construct {
    /// Whether it is an `If`, of any odds.
    #[inline]
    pub fn is_if(self) -> bool {
        matches!(self, Self::If(_))
    }
}

/// How often a branch is taken. It decides only where machine code spills and where it lies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the odds")]
pub enum Odds {
    Unknown,
    Rare,
    Usual,
}

/// What an instruction does.
///
/// Memory operations take `base, offset, predicate`, then any data. The offset is a signed `I32`.
/// Lanes that are inactive or whose predicate is false touch nothing, and load zero. Several results
/// or data are consecutive in memory. Elements are aligned to their size.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the rest are as their names say")]
pub enum Op {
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
    GetGlobal(Global),
    SetGlobal(Global),

    Load(LoadKind),
    Store,
    /// Takes `base, offset, limit`, where the last two are unsigned. Any of the `limit` bytes at the base
    /// may be read. A lane whose data does not lie among them loads zeros, and an inactive one any value.
    LoadWithin(LoadKind),
    /// The same operands, then data. A lane whose data does not lie below the limit stores nothing.
    StoreWithin(Sharing),
    /// Each lane names a line of 16 words, so each quad names 64. Each byte of the data, modulo 64,
    /// picks one of the quad's words for one of the four results.
    LoadLines,
    /// Takes four uniform addresses. Each quad of lanes reads consecutive records from one of them,
    /// whether its lanes are active or not.
    LoadQuads(LoadKind),
    /// Four uniform addresses, a predicate, and data. Unchanged lanes may be read and written back.
    StoreQuads,
    /// The data is the operand, then the comparand of a compare-exchange.
    Atomic(AtomicOp, Sharing),
    Fence,
    /// Ends the routine for all lanes if the 32-bit word at a uniform address is not zero. Another
    /// thread may set it at any time.
    StopIfSet,
    /// The address of host code, four parameters, then the registers to pass. The first active lane
    /// supplies the scalars. The results are the first registers afterwards.
    Call,

    /// Runs an earlier function of the module in the active lanes, which all come back.
    Invoke(FunctionId),
    /// One of the function's arguments.
    Arg(u32),
    /// Gives the function's results. It is the last instruction, outside all constructs.
    Return,
    Import(ImportId, Effect),

    Open(ConstructId, Construct),
    Close(ConstructId),
    Break(ConstructId),
}

impl Op {
    /// The arguments of a call that come before its registers.
    pub const CALL_SCALARS: usize = 5;

    /// Whether it gives the same in every function and under any mask, from no arguments.
    pub fn is_ambient(&self) -> bool {
        matches!(self, Self::Const(_) | Self::Lanes(_) | Self::Param(_) | Self::CallerMask)
    }

    /// Whether the result depends on the arguments alone, so equal instructions can be merged.
    pub fn is_pure(&self) -> bool {
        matches!(
            self,
            Self::Const(_)
                | Self::Lanes(_)
                | Self::Param(_)
                | Self::CallerMask
                | Self::Arg(_)
                | Self::Import(_, Effect::Pure)
                | Self::Unary(_)
                | Self::Binary(_)
                | Self::Compare(_)
                | Self::Convert(_)
                | Self::Fma
                | Self::Select
                | Self::Shuffle
                | Self::Load(LoadKind::Invariant | LoadKind::Table)
                | Self::LoadWithin(LoadKind::Invariant)
                | Self::LoadQuads(LoadKind::Invariant)
        )
    }

    /// Whether it loads, stores or updates.
    pub fn touches_memory(&self) -> bool {
        use Op::*;
        matches!(self, Load(_) | LoadWithin(_) | LoadLines | LoadQuads(_))
            || matches!(self, Store | StoreWithin(_) | StoreQuads | Atomic(..))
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
                    | Self::GetGlobal(_)
                    | Self::SetGlobal(_)
                    | Self::Import(_, Effect::Reads)
                    | Self::Load(_)
                    | Self::LoadWithin(_)
                    | Self::LoadLines
                    | Self::LoadQuads(_)
            )
    }
}
