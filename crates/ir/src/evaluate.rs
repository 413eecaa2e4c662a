//! What each pure operation computes. The constant folder and the interpreter use this.
//!
//! Every `match` is outside its loop over the lanes, so that the loops vectorise.

use half::f16;

use crate::repr::Op;
use crate::{AtomicOp, BinaryOp, CompareOp, Conversion, LANES, Type, UnaryOp};

/// The bits of a value in each lane, zero-extended.
pub type Lanes = [u64; LANES];

#[inline(always)]
fn each(of_lane: impl Fn(usize) -> u64) -> Lanes {
    let mut lanes = [0; LANES];
    for (lane, bits) in lanes.iter_mut().enumerate() {
        *bits = of_lane(lane);
    }
    lanes
}

#[inline(always)]
fn signed(bits: u64, ty: Type) -> i64 {
    let unused = 64 - ty.bits();
    (bits << unused).cast_signed() >> unused
}

/// The result of `op`, whose first argument has type `ty`. `None` if it is not arithmetic.
#[inline(always)]
pub fn evaluate<'a>(
    op: &Op,
    ty: Type,
    result: Type,
    arg: impl Fn(usize) -> &'a Lanes,
) -> Option<Lanes> {
    let a = arg(0);
    Some(match *op {
        Op::Select => {
            let (then, otherwise) = (arg(1), arg(2));
            each(|i| if a[i] != 0 { then[i] } else { otherwise[i] })
        }
        Op::Shuffle => {
            let source = arg(1);
            each(|i| a[source[i] as usize % LANES])
        }
        Op::Convert(conversion) => convert(conversion, ty, result, a),
        _ if ty == Type::F32 => return single(op, arg),
        _ if ty == Type::F64 => return double(op, arg),
        Op::Unary(op) => integer_unary(op, ty, a)?,
        Op::Binary(op) => integer_binary(op, ty, a, arg(1))?,
        Op::Compare(op) => integer_compare(op, ty, a, arg(1))?,
        _ => return None,
    })
}

macro_rules! float_operations {
    ($name:ident, $float:ty, $bits:ty) => {
        #[inline(always)]
        fn $name<'a>(op: &Op, arg: impl Fn(usize) -> &'a Lanes) -> Option<Lanes> {
            let floats = |index| arg(index).map(|bits| <$float>::from_bits(bits as $bits));
            let bits = |number: $float| u64::from(number.to_bits());
            let a = floats(0);
            if let &Op::Unary(op) = op {
                return Some(match op {
                    UnaryOp::FNeg => each(|i| bits(-a[i])),
                    UnaryOp::FAbs => each(|i| bits(a[i].abs())),
                    UnaryOp::Sqrt => each(|i| bits(a[i].sqrt())),
                    UnaryOp::Floor => each(|i| bits(a[i].floor())),
                    UnaryOp::Ceil => each(|i| bits(a[i].ceil())),
                    UnaryOp::Trunc => each(|i| bits(a[i].trunc())),
                    UnaryOp::RoundEven => each(|i| bits(a[i].round_ties_even())),
                    _ => return None,
                });
            }
            if !matches!(op, Op::Binary(_) | Op::Compare(_) | Op::Fma) {
                return None;
            }
            let b = floats(1);
            Some(match op {
                Op::Binary(BinaryOp::FAdd) => each(|i| bits(a[i] + b[i])),
                Op::Binary(BinaryOp::FSub) => each(|i| bits(a[i] - b[i])),
                Op::Binary(BinaryOp::FMul) => each(|i| bits(a[i] * b[i])),
                Op::Binary(BinaryOp::FDiv) => each(|i| bits(a[i] / b[i])),
                Op::Binary(BinaryOp::FMin) => each(|i| bits(if a[i] < b[i] { a[i] } else { b[i] })),
                Op::Binary(BinaryOp::FMax) => each(|i| bits(if a[i] > b[i] { a[i] } else { b[i] })),
                Op::Compare(CompareOp::FEq) => each(|i| (a[i] == b[i]).into()),
                Op::Compare(CompareOp::FLt) => each(|i| (a[i] < b[i]).into()),
                Op::Compare(CompareOp::FLe) => each(|i| (a[i] <= b[i]).into()),
                Op::Fma => {
                    let c = floats(2);
                    each(|i| bits(a[i].mul_add(b[i], c[i])))
                }
                _ => return None,
            })
        }
    };
}
float_operations!(single, f32, u32);
float_operations!(double, f64, u64);

#[inline(always)]
fn integer_unary(op: UnaryOp, ty: Type, a: &Lanes) -> Option<Lanes> {
    let unused = 64 - ty.bits();
    Some(match op {
        UnaryOp::CountOnes => each(|i| a[i].count_ones().into()),
        UnaryOp::LeadingZeros => each(|i| (a[i].leading_zeros() - unused).into()),
        UnaryOp::TrailingZeros => each(|i| a[i].trailing_zeros().min(ty.bits()).into()),
        UnaryOp::ReverseBits => each(|i| a[i].reverse_bits() >> unused),
        UnaryOp::HighBytes => each(|i| {
            let half = |shift| u64::from(((a[i] >> shift) as i16 >> 8).cast_unsigned()) << shift;
            half(0) | half(16)
        }),
        _ => return None,
    })
}

#[inline(always)]
fn integer_binary(op: BinaryOp, ty: Type, a: &Lanes, b: &Lanes) -> Option<Lanes> {
    let (ones, count_mask, sign) = (ty.ones(), u64::from(ty.bits() - 1), 1 << (ty.bits() - 1));
    let wrap = |number: i64| number.cast_unsigned() & ones;
    let divisor = |i: usize| if b[i] == 0 { 1 } else { signed(b[i], ty) };
    Some(match op {
        BinaryOp::Add => each(|i| a[i].wrapping_add(b[i]) & ones),
        BinaryOp::Sub => each(|i| a[i].wrapping_sub(b[i]) & ones),
        BinaryOp::Mul => each(|i| a[i].wrapping_mul(b[i]) & ones),
        BinaryOp::DivU => each(|i| a[i] / b[i].max(1)),
        BinaryOp::RemU => each(|i| a[i] % b[i].max(1)),
        BinaryOp::DivS => each(|i| wrap(signed(a[i], ty).wrapping_div(divisor(i)))),
        BinaryOp::RemS => each(|i| wrap(signed(a[i], ty).wrapping_rem(divisor(i)))),
        BinaryOp::And => each(|i| a[i] & b[i]),
        BinaryOp::Or => each(|i| a[i] | b[i]),
        BinaryOp::Xor => each(|i| a[i] ^ b[i]),
        BinaryOp::Shl => each(|i| a[i] << (b[i] & count_mask) & ones),
        BinaryOp::ShrU => each(|i| a[i] >> (b[i] & count_mask)),
        BinaryOp::ShrS => each(|i| wrap(signed(a[i], ty) >> (b[i] & count_mask))),
        BinaryOp::MinU => each(|i| a[i].min(b[i])),
        BinaryOp::MaxU => each(|i| a[i].max(b[i])),
        // Flipping the sign bit orders signed numbers as unsigned ones.
        BinaryOp::MinS => each(|i| (a[i] ^ sign).min(b[i] ^ sign) ^ sign),
        BinaryOp::MaxS => each(|i| (a[i] ^ sign).max(b[i] ^ sign) ^ sign),
        BinaryOp::DotHalves => each(|i| {
            let product =
                |shift| i32::from((a[i] >> shift) as i16) * i32::from((b[i] >> shift) as i16);
            product(0).wrapping_add(product(16)).cast_unsigned().into()
        }),
        _ => return None,
    })
}

#[inline(always)]
fn integer_compare(op: CompareOp, ty: Type, a: &Lanes, b: &Lanes) -> Option<Lanes> {
    let sign = 1 << (ty.bits() - 1);
    Some(match op {
        CompareOp::Eq => each(|i| (a[i] == b[i]).into()),
        CompareOp::LtU => each(|i| (a[i] < b[i]).into()),
        CompareOp::LeU => each(|i| (a[i] <= b[i]).into()),
        CompareOp::LtS => each(|i| (a[i] ^ sign < b[i] ^ sign).into()),
        CompareOp::LeS => each(|i| (a[i] ^ sign <= b[i] ^ sign).into()),
        _ => return None,
    })
}

#[inline(always)]
fn convert(conversion: Conversion, from: Type, to: Type, a: &Lanes) -> Lanes {
    use Conversion::{Bits, Signed};
    use Type::{F16, F32, F64, I32};
    let single = |i: usize| f32::from_bits(a[i] as u32);
    let double = |i: usize| if from == F32 { single(i).into() } else { f64::from_bits(a[i]) };
    let ones = to.ones();
    match (conversion, from, to) {
        (Bits, ..) => *a,
        (_, F16, _) => each(|i| f16::from_bits(a[i] as u16).to_f32().to_bits().into()),
        (_, _, F16) => each(|i| f16::from_f32(single(i)).to_bits().into()),
        (_, F32, F64) => each(|i| double(i).to_bits()),
        (_, F64, F32) => each(|i| (double(i) as f32).to_bits().into()),
        (Signed, F32, I32) => each(|i| {
            let fits = single(i).abs() < 2_147_483_648.0;
            if fits { single(i) as i32 } else { i32::MIN }.cast_unsigned().into()
        }),
        (Signed, F32 | F64, _) => {
            let max = (ones >> 1).cast_signed();
            each(|i| (double(i) as i64).clamp(-max - 1, max).cast_unsigned() & ones)
        }
        (_, F32 | F64, _) => each(|i| (double(i) as u64).min(ones)),
        (Signed, I32, F32) => each(|i| (a[i] as i32 as f32).to_bits().into()),
        (Signed, _, F32) => each(|i| (signed(a[i], from) as f32).to_bits().into()),
        (Signed, _, F64) => each(|i| (signed(a[i], from) as f64).to_bits()),
        (Signed, ..) => each(|i| signed(a[i], from).cast_unsigned() & ones),
        (_, _, F32) => each(|i| (a[i] as f32).to_bits().into()),
        (_, _, F64) => each(|i| (a[i] as f64).to_bits()),
        _ => each(|i| a[i] & ones),
    }
}

impl AtomicOp {
    /// What it makes of `old`, an integer of type `ty`.
    pub fn apply(self, ty: Type, old: u64, operand: u64, comparand: u64) -> u64 {
        let float = |bits: u64| match ty {
            Type::I16 => f16::from_bits(bits as u16).to_f64(),
            Type::I32 => f32::from_bits(bits as u32).into(),
            _ => f64::from_bits(bits),
        };
        let (a, b) = (float(old), float(operand));
        let take_if = |holds: bool| if holds { operand } else { old };
        match self {
            Self::Add => old.wrapping_add(operand) & ty.ones(),
            Self::And => old & operand,
            Self::Or => old | operand,
            Self::Xor => old ^ operand,
            Self::MinU => old.min(operand),
            Self::MaxU => old.max(operand),
            Self::MinS => take_if(signed(operand, ty) < signed(old, ty)),
            Self::MaxS => take_if(signed(operand, ty) > signed(old, ty)),
            Self::Exchange => operand,
            Self::CompareExchange => take_if(old == comparand),
            Self::FAdd => match ty {
                Type::I16 => f16::from_f32(a as f32 + b as f32).to_bits().into(),
                Type::I32 => (a as f32 + b as f32).to_bits().into(),
                _ => (a + b).to_bits(),
            },
            Self::FMin if a == b => old | operand,
            Self::FMax if a == b => old & operand,
            Self::FMin => take_if(b < a || a.is_nan()),
            Self::FMax => take_if(b > a || a.is_nan()),
        }
    }
}
