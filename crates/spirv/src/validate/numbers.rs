//! The types of instructions that work on each component of scalars and vectors.

use spirv::Op;

use super::rules::ensure_fits;
use super::types::{Scalar, Type};
use super::{Result, Value, ensure_id};

#[derive(Clone, Copy)]
pub(super) enum Rule {
    /// The operands have the type of the result.
    Uniform(Scalar),
    /// The first has, and the second is any integer.
    Shift,
    /// The operands have one type, and the result as many components.
    Mapping { from: Scalar, to: Scalar },
}

pub(super) fn rule(op: Op) -> Option<Rule> {
    use Op::*;
    use Scalar::{Bool, Float, Int};
    let is_within = |first: Op, last: Op| (first as u32..=last as u32).contains(&(op as u32));
    let mapping = |from, to| Rule::Mapping { from, to };
    Some(match op {
        FNegate | FAdd | FSub | FMul | FDiv | FRem | FMod | QuantizeToF16 => Rule::Uniform(Float),
        _ if is_within(DPdx, FwidthCoarse) => Rule::Uniform(Float),
        SNegate | IAdd | ISub | IMul | UDiv | SDiv | UMod | SRem | SMod => Rule::Uniform(Int),
        BitwiseOr | BitwiseXor | BitwiseAnd | Not | BitReverse => Rule::Uniform(Int),
        _ if is_within(LogicalEqual, LogicalNot) => Rule::Uniform(Bool),
        ShiftRightLogical | ShiftRightArithmetic | ShiftLeftLogical => Rule::Shift,
        _ if is_within(IEqual, SLessThanEqual) => mapping(Int, Bool),
        _ if is_within(FOrdEqual, FUnordGreaterThanEqual) => mapping(Float, Bool),
        IsNan | IsInf => mapping(Float, Bool),
        ConvertFToU | ConvertFToS => mapping(Float, Int),
        ConvertSToF | ConvertUToF => mapping(Int, Float),
        UConvert | SConvert | BitCount => mapping(Int, Int),
        FConvert => mapping(Float, Float),
        _ => return None,
    })
}

/// The number of components of a type, which must hold `scalar`.
fn components(ty: Type<'_>, scalar: Scalar) -> Result<u32> {
    let expected = match scalar {
        Scalar::Bool => "a Boolean type, as the instruction needs",
        Scalar::Int => "an integer type, as the instruction needs",
        Scalar::Float => "a floating-point type, as the instruction needs",
    };
    let count = ty.components.filter(|&(own, _)| own == scalar).map(|(_, count)| count);
    count.ok_or(super::Reason::BadId { id: ty.id, expected })
}

impl Rule {
    /// There are as many `values` as the instruction takes.
    pub fn check<'m>(self, result: Type<'m>, values: &[Value<'m>]) -> Result<()> {
        let as_wide = |value: Value<'_>, from, to| {
            let is_as_wide = components(value.ty, from)? == components(result, to)?;
            ensure_id(is_as_wide, value.id, "of as many components as the result")
        };
        let all_fit = |ty| values.iter().try_for_each(|&value| ensure_fits(value, ty));
        match self {
            Self::Uniform(scalar) => components(result, scalar).and_then(|_| all_fit(result)),
            Self::Shift => {
                as_wide(values[1], Scalar::Int, Scalar::Int).and(ensure_fits(values[0], result))
            }
            Self::Mapping { from, to } => as_wide(values[0], from, to).and(all_fit(values[0].ty)),
        }
    }
}
