//! Arithmetic, logic and conversions, component by component.

use lacuna_ir::{BinaryOp, CompareOp, Conversion, Type, UnaryOp, Val};
use lacuna_texel::numeric::{Axis, coarse_derivative, fine_derivative};
use smallvec::smallvec;
use spirv::{Decoration, FPRoundingMode, Op};

use super::{Operation, Parts, Values, math};
use crate::error::Result;

fn binary_op(op: Op) -> Option<BinaryOp> {
    Some(match op {
        Op::IAdd => BinaryOp::Add,
        Op::ISub => BinaryOp::Sub,
        Op::IMul => BinaryOp::Mul,
        Op::UDiv => BinaryOp::DivU,
        Op::SDiv => BinaryOp::DivS,
        Op::UMod => BinaryOp::RemU,
        Op::SRem => BinaryOp::RemS,
        Op::BitwiseAnd | Op::LogicalAnd => BinaryOp::And,
        Op::BitwiseOr | Op::LogicalOr => BinaryOp::Or,
        Op::BitwiseXor | Op::LogicalNotEqual => BinaryOp::Xor,
        Op::ShiftLeftLogical => BinaryOp::Shl,
        Op::ShiftRightLogical => BinaryOp::ShrU,
        Op::ShiftRightArithmetic => BinaryOp::ShrS,
        Op::FAdd => BinaryOp::FAdd,
        Op::FSub => BinaryOp::FSub,
        Op::FMul | Op::VectorTimesScalar => BinaryOp::FMul,
        Op::FDiv => BinaryOp::FDiv,
        _ => return None,
    })
}

fn comparison<'b>(op: Op) -> Option<fn([Val<'b>; 2]) -> Val<'b>> {
    Some(match op {
        Op::IEqual | Op::LogicalEqual | Op::FOrdEqual => |[a, b]| a.eq(b),
        Op::INotEqual | Op::FUnordNotEqual => |[a, b]| a.ne(b),
        Op::ULessThan | Op::FOrdLessThan => |[a, b]| a.lt(b),
        Op::ULessThanEqual | Op::FOrdLessThanEqual => |[a, b]| a.le(b),
        Op::UGreaterThan | Op::FOrdGreaterThan => |[a, b]| a.gt(b),
        Op::UGreaterThanEqual | Op::FOrdGreaterThanEqual => |[a, b]| a.ge(b),
        Op::SLessThan => |[a, b]| a.lt_signed(b),
        Op::SLessThanEqual => |[a, b]| a.compare(CompareOp::LeS, b),
        Op::SGreaterThan => |[a, b]| b.lt_signed(a),
        Op::SGreaterThanEqual => |[a, b]| b.compare(CompareOp::LeS, a),
        Op::FOrdNotEqual => |[a, b]| a.lt(b) | a.gt(b),
        Op::FUnordEqual => |[a, b]| !(a.lt(b) | a.gt(b)),
        Op::FUnordLessThan => |[a, b]| !a.ge(b),
        Op::FUnordLessThanEqual => |[a, b]| !a.gt(b),
        Op::FUnordGreaterThan => |[a, b]| !a.le(b),
        Op::FUnordGreaterThanEqual => |[a, b]| !a.lt(b),
        _ => return None,
    })
}

/// `a + b` or `a - b`, fused if either side is a product.
fn contract<'b>(a: Val<'b>, b: Val<'b>, subtract: bool) -> Val<'b> {
    let signed = |value: Val<'b>| if subtract { -value } else { value };
    match (a.as_product(), b.as_product()) {
        // Fusing one side would make the difference of two equal products nonzero.
        (Some(_), Some(_)) if subtract => a - b,
        (_, Some([x, y])) => signed(x).mul_add(y, a),
        (Some([x, y]), _) => x.mul_add(y, signed(b)),
        _ if subtract => a - b,
        _ => a + b,
    }
}

/// The low `count` bits set, where `count` may be the whole width.
fn low_bits<'b>(count: Val<'b>) -> Val<'b> {
    count.ge(count.ty().bits()).select(!count.like(0), (count.like(1) << count) - 1)
}

/// The upper half of the full product.
fn multiply_high<'b>(a: Val<'b>, b: Val<'b>, conversion: Conversion) -> Val<'b> {
    let ty = a.ty();
    if let Some(wide) = Type::int(2 * ty.bits()) {
        return ((a.convert(conversion, wide) * b.convert(conversion, wide)) >> ty.bits()).to(ty);
    }
    let ([a_low, b_low], [a_high, b_high]) = ([a & u32::MAX, b & u32::MAX], [a >> 32, b >> 32]);
    let first = a_high * b_low + ((a_low * b_low) >> 32);
    let second = a_low * b_high + (first & u32::MAX);
    let unsigned = a_high * b_high + (first >> 32) + (second >> 32);
    if conversion == Conversion::Signed {
        unsigned - (a.shr_signed(63) & b) - (b.shr_signed(63) & a)
    } else {
        unsigned
    }
}

fn saturating_add<'b>(a: Val<'b>, b: Val<'b>, conversion: Conversion) -> Val<'b> {
    let sum = a + b;
    if conversion != Conversion::Signed {
        return sum.lt(a).select(!a.like(0), sum);
    }
    let limit = a.shr_signed(a.ty().bits() - 1) ^ !a.like(0) >> 1;
    ((sum ^ a) & (sum ^ b)).lt_signed(0).select(limit, sum)
}

/// The even and the odd bytes of a word, as the halves of two words.
fn widen_bytes<'b>((word, sign): (Val<'b>, Conversion)) -> [Val<'b>; 2] {
    match sign {
        Conversion::Signed => [word << 8, word].map(|word| word.unary(UnaryOp::HighBytes)),
        _ => [word, word >> 8].map(|word| word & 0x00ff_00ff),
    }
}

/// The same bits, as scalars of type `to`.
pub(crate) fn reinterpret<'b>(parts: &[Val<'b>], to: Type) -> Parts<'b> {
    let (from, int) = (parts[0].ty().bits(), to.as_int());
    if from >= to.bits() {
        let pieces = |part: &Val<'b>| {
            let whole = part.bits();
            (0..from / to.bits())
                .map(move |piece| (whole >> (piece * to.bits())).to(int).bitcast(to))
        };
        return parts.iter().flat_map(pieces).collect();
    }
    let join = |pieces: &[Val<'b>]| {
        let shifted =
            pieces.iter().zip(0..).map(|(piece, index)| piece.bits().to(int) << (index * from));
        shifted.fold(pieces[0].builder().constant(int, 0), |whole, piece| whole | piece).bitcast(to)
    };
    parts.chunks((to.bits() / from) as usize).map(join).collect()
}

impl<'b> Values<'b, '_> {
    pub fn alu(&self, operation: Operation<'_>) -> Result<Option<Parts<'b>>> {
        let Operation { op, ty, id, args } = operation;
        if let Some(compare) = comparison(op) {
            return self.map(args, compare).map(Some);
        }
        // Looked up late, so that an unsupported instruction is reported as that.
        let result = self.types.scalar(ty);
        let exact = |index| args.get(index).is_ok_and(|id| !self.may_contract(id));
        let fuses = self.may_contract(id) && !exact(0) && !exact(1);
        Ok(Some(match op {
            Op::FAdd | Op::FSub if fuses => {
                self.map(args, |[a, b]| contract(a, b, op == Op::FSub))?
            }
            // A cooperative matrix can hold integers.
            Op::MatrixTimesScalar => self.map(args, |[a, b]| a * b)?,
            // Only a shift count can have a width of its own.
            _ if let Some(binary) = binary_op(op) => {
                self.map(args, |[a, b]| a.binary(binary, b.to(a.ty())))?
            }
            Op::SNegate | Op::FNegate => self.map(args, |[a]| -a)?,
            Op::Not | Op::LogicalNot => self.map(args, |[a]| !a)?,
            Op::SMod => self.map(args, |[a, b]| {
                let rest = a.binary(BinaryOp::RemS, b);
                (rest.ne(0) & (rest ^ b).lt_signed(0)).select(rest + b, rest)
            })?,
            Op::FMod => self.map(args, |[a, b]| a - b * (a / b).floor())?,
            Op::FRem => self.map(args, |[a, b]| a - b * (a / b).unary(UnaryOp::Trunc))?,
            Op::IAddCarry | Op::ISubBorrow | Op::UMulExtended | Op::SMulExtended => {
                self.extended(operation)?
            }
            Op::IsNan => self.map(args, |[a]| a.ne(a))?,
            Op::IsInf => self.map(args, |[a]| a.abs().eq(f64::INFINITY))?,
            Op::Any | Op::All => {
                let join = if op == Op::Any { BinaryOp::Or } else { BinaryOp::And };
                self.parts(args, 0)?
                    .into_iter()
                    .reduce(|a, b| a.binary(join, b))
                    .into_iter()
                    .collect()
            }

            Op::BitReverse => self.map(args, |[a]| a.unary(UnaryOp::ReverseBits))?,
            Op::BitCount => {
                let result = result?;
                self.map(args, |[a]| a.unary(UnaryOp::CountOnes).to(result))?
            }
            Op::BitFieldInsert => self.map(args, |[base, insert, offset, count]| {
                let offset = offset.to(base.ty());
                let mask = low_bits(count.to(base.ty())) << offset;
                base & !mask | insert << offset & mask
            })?,
            Op::BitFieldUExtract | Op::BitFieldSExtract => {
                self.map(args, |[base, offset, count]| {
                    let mask = low_bits(count.to(base.ty()));
                    let (field, sign) = (base >> offset.to(base.ty()) & mask, mask ^ mask >> 1);
                    if op == Op::BitFieldSExtract { (field ^ sign) - sign } else { field }
                })?
            }

            Op::FConvert if result == Ok(Type::F16) => {
                let mode = self.decorations.get(id, Decoration::FPRoundingMode);
                let truncates = mode == Some(FPRoundingMode::RTZ as u32);
                self.map(args, |[a]| {
                    if truncates { math::truncate_to(a, Type::F16) } else { math::round_to_half(a) }
                })?
            }
            Op::ConvertFToU
            | Op::ConvertUToF
            | Op::UConvert
            | Op::FConvert
            | Op::ConvertPtrToU
            | Op::ConvertUToPtr => {
                let result = result?;
                self.map(args, |[a]| a.to(result))?
            }
            Op::ConvertFToS | Op::ConvertSToF | Op::SConvert => {
                let result = result?;
                self.map(args, |[a]| a.to_signed(result))?
            }
            Op::Bitcast => reinterpret(&self.parts(args, 0)?, result?),
            Op::QuantizeToF16 => self.map(args, |[a]| {
                let is_tiny = a.abs().lt(half::f16::MIN_POSITIVE.to_f32());
                is_tiny.select(math::with_sign_of(a, a.like(0)), a.to(Type::F16).to(Type::F32))
            })?,

            // The plain forms are coarse, because they must be those that choose a level of detail.
            Op::DPdxFine => self.map(args, |[a]| fine_derivative(a, Axis::X))?,
            Op::DPdyFine => self.map(args, |[a]| fine_derivative(a, Axis::Y))?,
            Op::DPdx | Op::DPdxCoarse => self.map(args, |[a]| coarse_derivative(a, Axis::X))?,
            Op::DPdy | Op::DPdyCoarse => self.map(args, |[a]| coarse_derivative(a, Axis::Y))?,
            Op::Fwidth | Op::FwidthFine | Op::FwidthCoarse => {
                let derivative =
                    if op == Op::FwidthFine { fine_derivative } else { coarse_derivative };
                self.map(args, |[a]| derivative(a, Axis::X).abs() + derivative(a, Axis::Y).abs())?
            }
            Op::SDot | Op::UDot | Op::SUDot | Op::SDotAccSat | Op::UDotAccSat | Op::SUDotAccSat => {
                smallvec![self.integer_dot(operation, result?)?]
            }
            _ => return Ok(None),
        }))
    }

    /// The operations that give a low half and a high half.
    fn extended(&self, Operation { op, args, .. }: Operation<'_>) -> Result<Parts<'b>> {
        let mut parts = self.map(args, |[a, b]| match op {
            Op::IAddCarry => a + b,
            Op::ISubBorrow => a - b,
            _ => a * b,
        })?;
        parts.extend(self.map(args, |[a, b]| match op {
            Op::IAddCarry => (a + b).lt(a).to(a.ty()),
            Op::ISubBorrow => a.lt(b).to(a.ty()),
            Op::UMulExtended => multiply_high(a, b, Conversion::Unsigned),
            _ => multiply_high(a, b, Conversion::Signed),
        })?);
        Ok(parts)
    }

    fn integer_dot(&self, Operation { op, args, .. }: Operation<'_>, ty: Type) -> Result<Val<'b>> {
        use Conversion::{Signed, Unsigned};
        let signs = match op {
            Op::SDot | Op::SDotAccSat => [Signed, Signed],
            Op::UDot | Op::UDotAccSat => [Unsigned, Unsigned],
            _ => [Signed, Unsigned],
        };
        let (left, right) = (self.parts(args, 0)?, self.parts(args, 1)?);
        let sum = if let ([left], [right]) = (&left[..], &right[..]) {
            let [[a, b], [c, d]] = [(*left, signs[0]), (*right, signs[1])].map(widen_bytes);
            let sum = a.binary(BinaryOp::DotHalves, c) + b.binary(BinaryOp::DotHalves, d);
            sum.to_signed(ty)
        } else {
            let products = left
                .iter()
                .zip(right)
                .map(|(a, b)| a.convert(signs[0], ty) * b.convert(signs[1], ty));
            products.fold(self.b.constant(ty, 0), |sum, product| sum + product)
        };
        if matches!(op, Op::SDot | Op::UDot | Op::SUDot) {
            return Ok(sum);
        }
        Ok(saturating_add(sum, self.scalar(args, 2)?, signs[0]))
    }
}
