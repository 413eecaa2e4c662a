//! The words that stand for types and operations in the text form.

use crate::{AtomicOp, BinaryOp, CompareOp, Conversion, Effect, LoadKind, Sharing, Type, UnaryOp};

/// An enum whose variants are written as their names.
pub(crate) trait Named: Sized {
    fn name(self) -> &'static str;
    fn named(word: &str) -> Option<Self>;
}

macro_rules! named {
    ($($enum:ident: $($variant:ident)*;)*) => {$(
        impl Named for $enum {
            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($variant),)*
                }
            }

            fn named(word: &str) -> Option<Self> {
                match word {
                    $(stringify!($variant) => Some(Self::$variant),)*
                    _ => None,
                }
            }
        }
    )*};
}

named! {
    Type: Bool I8 I16 I32 I64 F16 F32 F64;
    UnaryOp: CountOnes LeadingZeros TrailingZeros ReverseBits HighBytes FNeg FAbs Sqrt Floor Ceil Trunc RoundEven;
    BinaryOp: Add Sub Mul DivU DivS RemU RemS And Or Xor Shl ShrU ShrS MinU MaxU MinS MaxS DotHalves
        FAdd FSub FMul FDiv FMin FMax;
    CompareOp: Eq LtU LeU LtS LeS FEq FLt FLe;
    Conversion: Bits Unsigned Signed;
    AtomicOp: Add And Or Xor MinU MaxU MinS MaxS Exchange CompareExchange FAdd FMin FMax;
    Sharing: Shared Owned;
    LoadKind: Plain Invariant Volatile Table;
    Effect: Pure Reads Writes;
}
