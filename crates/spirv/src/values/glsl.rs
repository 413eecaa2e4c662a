//! The GLSL.std.450 extended instructions.

use std::f64::consts::{LN_2, LOG2_E};

use lacuna_ir::{Type, UnaryOp, Val};
use lacuna_texel::numeric::dot;
use smallvec::smallvec;
use spirv::GlslStd450Op as Glsl;

use super::{Operation, Parts, Values, math, reinterpret};
use crate::binary::Operands;
use crate::error::{Reason, Result};

/// The functions of one argument that are computed in `F32` whatever their type.
fn transcendental(op: Glsl) -> Option<fn(Val<'_>) -> Val<'_>> {
    Some(match op {
        Glsl::Sin => math::sin,
        Glsl::Cos => math::cos,
        Glsl::Tan => |x| math::sin(x) / math::cos(x),
        Glsl::Asin => |x| math::atan2(x, (-x).mul_add(x, 1).sqrt()),
        Glsl::Acos => |x| math::atan2((-x).mul_add(x, 1).sqrt(), x),
        Glsl::Atan => |x| math::atan2(x, x.like(1)),
        Glsl::Sinh => |x| (math::exp(x) - math::exp(-x)) * 0.5,
        Glsl::Cosh => |x| (math::exp(x) + math::exp(-x)) * 0.5,
        Glsl::Tanh => |x| {
            let power = math::exp(x.clamp(-10, 10) * 2);
            (power - 1) / (power + 1)
        },
        Glsl::Asinh => {
            |x| math::with_sign_of(x, math::log2(x.abs() + x.mul_add(x, 1).sqrt()) * LN_2)
        }
        Glsl::Acosh => |x| math::log2(x + x.mul_add(x, -1).sqrt()) * LN_2,
        Glsl::Atanh => |x| math::log2((x + 1) / (-x + 1)) * (0.5 * LN_2),
        Glsl::Exp => |x| math::exp2(x * LOG2_E),
        Glsl::Exp2 => math::exp2,
        Glsl::Log => |x| math::log2(x) * LN_2,
        Glsl::Log2 => math::log2,
        _ => return None,
    })
}

fn unary<'b>(op: Glsl) -> Option<fn([Val<'b>; 1]) -> Val<'b>> {
    fn highest_bit(x: Val<'_>) -> Val<'_> {
        x.like(x.ty().bits() - 1) - x.unary(UnaryOp::LeadingZeros)
    }
    Some(match op {
        Glsl::Round | Glsl::RoundEven => |[x]| x.round(),
        Glsl::Trunc => |[x]| x.unary(UnaryOp::Trunc),
        Glsl::Floor => |[x]| x.floor(),
        Glsl::Ceil => |[x]| x.unary(UnaryOp::Ceil),
        Glsl::Fract => |[x]| x - x.floor(),
        Glsl::FAbs | Glsl::SAbs => |[x]| x.abs(),
        Glsl::FSign => |[x]| x.gt(0).select(x.like(1), x.lt(0).select(x.like(-1), x)),
        Glsl::SSign => |[x]| x.clamp(-1, 1),
        Glsl::Radians => |[x]| x * 1f64.to_radians(),
        Glsl::Degrees => |[x]| x * 1f64.to_degrees(),
        Glsl::Sqrt => |[x]| x.sqrt(),
        Glsl::InverseSqrt => |[x]| x.like(1) / x.sqrt(),
        Glsl::FindILsb => |[x]| x.eq(0).select(x.like(-1), x.unary(UnaryOp::TrailingZeros)),
        Glsl::FindUMsb => |[x]| highest_bit(x),
        Glsl::FindSMsb => |[x]| highest_bit(x ^ x.shr_signed(x.ty().bits() - 1)),
        _ => return None,
    })
}

fn ignoring_nan<'b>(x: Val<'b>, y: Val<'b>, chosen: Val<'b>) -> Val<'b> {
    y.ne(y).select(x, chosen)
}

/// A square matrix without one column and one row.
fn minor<'b>(matrix: &[Val<'b>], column: usize, row: usize) -> Vec<Val<'b>> {
    let side = matrix.len().isqrt();
    let kept = matrix
        .iter()
        .enumerate()
        .filter(|(index, _)| index / side != column && index % side != row);
    kept.map(|(_, &element)| element).collect()
}

fn cofactor<'b>(matrix: &[Val<'b>], column: usize, row: usize) -> Val<'b> {
    let minor = determinant(&minor(matrix, column, row));
    if (column + row).is_multiple_of(2) { minor } else { -minor }
}

fn determinant<'b>(matrix: &[Val<'b>]) -> Val<'b> {
    match *matrix {
        [only] => only,
        [a, b, c, d] => a * d - b * c,
        _ => {
            let cofactors: Vec<_> =
                (0..matrix.len().isqrt()).map(|row| cofactor(matrix, 0, row)).collect();
            dot(matrix, &cofactors)
        }
    }
}

/// The two results of `Modf` or of `Frexp`, in either of their forms.
pub(crate) fn split_number(op: Glsl, numbers: Parts<'_>) -> (Parts<'_>, Parts<'_>) {
    let split = numbers.into_iter().map(|x| match op {
        Glsl::Modf | Glsl::ModfStruct => {
            let whole = x.unary(UnaryOp::Trunc);
            (math::with_sign_of(x, x.eq(whole).select(x.like(0), x - whole).abs()), whole)
        }
        _ => math::split_exponent(x),
    });
    split.unzip()
}

impl<'b> Values<'b, '_> {
    pub fn glsl(&self, op: Glsl, operation: Operation<'_>) -> Result<Parts<'b>> {
        let args = operation.args;
        let in_f32 = |f: fn(Val<'b>, Val<'b>) -> Val<'b>| {
            move |[x, y]: [Val<'b>; 2]| f(x.to(Type::F32), y.to(Type::F32)).to(x.ty())
        };
        match op {
            _ if let Some(f) = transcendental(op) => {
                self.map(args, |[x]| f(x.to(Type::F32)).to(x.ty()))
            }
            _ if let Some(f) = unary(op) => self.map(args, f),
            Glsl::Atan2 => self.map(args, in_f32(math::atan2)),
            Glsl::Pow => self.map(args, in_f32(math::pow)),
            Glsl::FMin | Glsl::UMin => self.map(args, |[x, y]| x.min(y)),
            Glsl::FMax | Glsl::UMax => self.map(args, |[x, y]| x.max(y)),
            Glsl::SMin => self.map(args, |[x, y]| x.min_signed(y)),
            Glsl::SMax => self.map(args, |[x, y]| x.max_signed(y)),
            Glsl::NMin => self.map(args, |[x, y]| ignoring_nan(x, y, x.min(y))),
            Glsl::NMax => self.map(args, |[x, y]| ignoring_nan(x, y, x.max(y))),
            Glsl::FClamp | Glsl::SClamp => self.map(args, |[x, low, high]| x.clamp(low, high)),
            Glsl::UClamp => self.map(args, |[x, low, high]| x.max(low).min(high)),
            Glsl::NClamp => self.map(args, |[x, low, high]| {
                let raised = ignoring_nan(x, low, x.max(low));
                ignoring_nan(raised, high, raised.min(high))
            }),
            Glsl::FMix => self.map(args, |[x, y, a]| y.mul_add(a, x * (-a + 1))),
            Glsl::Step => self.map(args, |[edge, x]| x.lt(edge).select(x.like(0), 1)),
            Glsl::SmoothStep => self.map(args, |[low, high, x]| {
                let t = ((x - low) / (high - low)).clamp(0, 1);
                t * t * t.mul_add(-2, 3)
            }),
            Glsl::Fma => self.map(args, |[a, b, c]| a.mul_add(b, c)),
            Glsl::Ldexp => self.map(args, |[x, exponent]| math::ldexp(x, exponent)),
            Glsl::ModfStruct | Glsl::FrexpStruct => {
                let (mut first, second) = split_number(op, self.parts(args, 0)?);
                let ty = self.types.scalar(self.types.child(operation.ty, 1)?)?;
                first.extend(second.into_iter().map(|part| part.to_signed(ty)));
                Ok(first)
            }
            Glsl::Determinant | Glsl::MatrixInverse => {
                let matrix = self.parts(args, 0)?;
                if ![4, 9, 16].contains(&matrix.len()) {
                    return Err(Reason::Malformed("its operand is not a square matrix"));
                }
                let (side, determinant) = (matrix.len().isqrt(), determinant(&matrix));
                let inverse = |index: usize| {
                    cofactor(&matrix, index % side, index / side)
                        * (determinant.like(1) / determinant)
                };
                Ok(if op == Glsl::Determinant {
                    smallvec![determinant]
                } else {
                    (0..matrix.len()).map(inverse).collect()
                })
            }
            _ => match self.packing(op, args)? {
                Some(parts) => Ok(parts),
                None => self.geometry(op, args),
            },
        }
    }

    fn packing(&self, op: Glsl, args: Operands<'_>) -> Result<Option<Parts<'b>>> {
        let (piece, is_signed) = match op {
            Glsl::PackSnorm4x8 | Glsl::UnpackSnorm4x8 => (Type::I8, true),
            Glsl::PackUnorm4x8 | Glsl::UnpackUnorm4x8 => (Type::I8, false),
            Glsl::PackSnorm2x16 | Glsl::UnpackSnorm2x16 => (Type::I16, true),
            Glsl::PackUnorm2x16 | Glsl::UnpackUnorm2x16 => (Type::I16, false),
            Glsl::PackHalf2x16 | Glsl::UnpackHalf2x16 => (Type::F16, true),
            Glsl::PackDouble2x32 => return Ok(Some(reinterpret(&self.parts(args, 0)?, Type::F64))),
            Glsl::UnpackDouble2x32 => {
                return Ok(Some(reinterpret(&self.parts(args, 0)?, Type::I32)));
            }
            _ => return Ok(None),
        };
        let (scale, lowest) =
            ((piece.ones() >> u32::from(is_signed)) as u32, -i32::from(is_signed));
        let parts = self.parts(args, 0)?;
        Ok(Some(if let [packed] = parts[..] {
            let unpack = |x: Val<'b>| match piece {
                Type::F16 => x.to(Type::F32),
                _ if is_signed => (x.to_signed(Type::F32) / scale).max(lowest),
                _ => x.to(Type::F32) / scale,
            };
            reinterpret(&[packed], piece).into_iter().map(unpack).collect()
        } else {
            let pack = |x: Val<'b>| match piece {
                Type::F16 => x.to(piece),
                _ => (x.clamp(lowest, 1) * scale).round().to_signed(Type::I32).to(piece),
            };
            reinterpret(&parts.into_iter().map(pack).collect::<Parts<'b>>(), Type::I32)
        }))
    }

    fn geometry(&self, op: Glsl, args: Operands<'_>) -> Result<Parts<'b>> {
        let length = |vector: &[Val<'b>]| {
            if let [only] = vector { only.abs() } else { dot(vector, vector).sqrt() }
        };
        let first = self.parts(args, 0)?;
        Ok(match op {
            Glsl::Length => smallvec![length(&first)],
            Glsl::Distance => smallvec![length(&self.map(args, |[a, b]| a - b)?)],
            Glsl::Normalize => {
                let scale = first[0].like(1) / length(&first);
                first.iter().map(|&one| one * scale).collect()
            }
            Glsl::Cross => {
                let second = self.parts(args, 1)?;
                let at = |vector: &[Val<'b>], index: usize| vector[index % vector.len()];
                let term = |i, j| at(&first, i) * at(&second, j);
                (0..3).map(|axis| term(axis + 1, axis + 2) - term(axis + 2, axis + 1)).collect()
            }
            Glsl::FaceForward => {
                let faces = dot(&self.parts(args, 2)?, &self.parts(args, 1)?).lt(0);
                first.iter().map(|&normal| faces.select(normal, -normal)).collect()
            }
            Glsl::Reflect => {
                let factor = dot(&self.parts(args, 1)?, &first) * -2;
                self.map(args, |[incident, normal]| normal.mul_add(factor, incident))?
            }
            Glsl::Refract => {
                let cosine = dot(&self.parts(args, 1)?, &first);
                let eta = self.scalar(args, 2)?.to(cosine.ty());
                let k = -(eta * eta * (-(cosine * cosine) + 1)) + 1;
                let factor = eta * cosine + k.sqrt();
                self.map(args, |[incident, normal]| {
                    k.lt(0).select(k.like(0), eta * incident - factor * normal)
                })?
            }
            _ => return Err(Reason::Unsupported(format!("GLSL.std.450 {op:?}"))),
        })
    }
}
