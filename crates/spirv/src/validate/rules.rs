//! The types that an instruction's operands and result must have.

use smallvec::SmallVec;
use spirv::{GlslStd450Op as Glsl, Op, StorageClass};

use super::grammar::Decoded;
use super::types::{Scalar, Type};
use super::{Id, Reason, Result, Validator, Value, ensure, ensure_id, numbers};

pub(super) fn ensure_fits<'m>(value: Value<'m>, ty: Type<'m>) -> Result<()> {
    ensure_id(value.ty.fits(ty), value.id, "of the type that is needed here")
}

fn ensure_result<'m>(result: Type<'m>, actual: Type<'m>) -> Result<()> {
    ensure_id(result.fits(actual), result.id, "the type of the result")
}

fn ensure_plain(values: &[Value<'_>]) -> Result<()> {
    let expected = "plain data, but a pointer, an image or a sampler";
    values.iter().try_for_each(|value| ensure_id(!value.ty.has_handle, value.id, expected))
}

/// Fails if `ty` holds a handle in memory where something else could put other bits.
fn ensure_storable(class: StorageClass, ty: Type<'_>) -> Result<()> {
    use StorageClass::{Function, Private, UniformConstant};
    let is_safe = !ty.has_handle || matches!(class, Function | Private | UniformConstant);
    ensure_id(is_safe && ty.has_values(), ty.id, "a type that this storage class can hold")
}

fn takes_image(op: Op) -> bool {
    let is_within = |first: Op, last: Op| (first as u32..=last as u32).contains(&(op as u32));
    is_within(Op::ImageSampleImplicitLod, Op::ImageQuerySamples)
        || is_within(Op::ImageSparseSampleImplicitLod, Op::ImageSparseDrefGather)
        || op == Op::ImageSparseRead
}

fn is_atomic(op: Op) -> bool {
    (Op::AtomicLoad as u32..=Op::AtomicXor as u32).contains(&(op as u32))
        || matches!(op, Op::AtomicFAddEXT | Op::AtomicFMinEXT | Op::AtomicFMaxEXT)
}

impl<'m> Validator<'m> {
    fn pointer(&self, value: Value<'m>) -> Result<(StorageClass, Type<'m>)> {
        self.types.pointer(value.ty)?.ok_or(Reason::BadId { id: value.id, expected: "a pointer" })
    }

    fn result_pointer(&self, ty: Type<'m>) -> Result<(StorageClass, Type<'m>)> {
        self.types.pointer(ty)?.ok_or(Reason::BadId { id: ty.id, expected: "a pointer type" })
    }

    fn readable(&self, pointer: Value<'m>) -> Result<Type<'m>> {
        let (class, pointee) = self.pointer(pointer)?;
        ensure_storable(class, pointee).map(|()| pointee)
    }

    fn writable(&self, pointer: Value<'m>) -> Result<Type<'m>> {
        use StorageClass::{Input, PushConstant, UniformConstant};
        let is_fixed = matches!(self.pointer(pointer)?.0, Input | PushConstant | UniformConstant);
        ensure_id(!is_fixed, pointer.id, "a pointer to writable memory")?;
        self.readable(pointer)
    }

    /// Checks an instruction whose operands `ids` are values.
    pub fn operation(&self, decoded: &Decoded<'m>, ids: &[Id]) -> Result<()> {
        // Its operand is a type.
        let ids = if decoded.op == Op::CooperativeMatrixLengthKHR { &[] } else { ids };
        let values: SmallVec<[_; 4]> =
            ids.iter().map(|&id| self.value(id)).collect::<Result<_>>()?;
        match decoded.ty {
            Some(ty) => self.expression(decoded, self.types.get(ty)?, &values),
            None => self.statement(decoded.op, &values),
        }
    }

    fn statement(&self, op: Op, values: &[Value<'m>]) -> Result<()> {
        let stored = |value: Type<'m>| {
            ensure(value.fits(self.writable(values[0])?), "its value does not fit its pointer")
        };
        match op {
            Op::Store => stored(values[1].ty),
            Op::CopyMemory => stored(self.readable(values[1])?),
            Op::AtomicStore => stored(values[3].ty).and(ensure_plain(&values[1..])),
            Op::CooperativeMatrixStoreKHR => {
                self.writable(values[0]).and(ensure_plain(&values[1..]))
            }
            Op::BranchConditional => {
                ensure_id(values[0].ty.is_scalar(Scalar::Bool), values[0].id, "a Boolean")
            }
            _ => self.plain(op, values),
        }
    }

    /// The operands of an instruction that takes no handle, or only an image as its first.
    fn plain(&self, op: Op, values: &[Value<'m>]) -> Result<()> {
        if !takes_image(op) {
            return ensure_plain(values);
        }
        let is_image = matches!(values[0].ty.op, Op::TypeImage | Op::TypeSampledImage);
        ensure_id(is_image, values[0].id, "an image").and(ensure_plain(&values[1..]))
    }

    fn expression(&self, it: &Decoded<'m>, result: Type<'m>, values: &[Value<'m>]) -> Result<()> {
        let &Decoded { op, words, .. } = it;
        let member = |whole: Value<'m>, indices: &[u32]| {
            indices.iter().try_fold(whole.ty, |ty, &index| self.types.child(ty, Some(index)))
        };
        match op {
            _ if let Some(rule) = numbers::rule(op) => rule.check(result, values),
            Op::Undef => ensure_id(result.op != Op::TypeFunction, result.id, "a type of values"),
            Op::Variable => {
                let (class, pointee) = self.result_pointer(result)?;
                ensure(class as u32 == words[0], "its storage class is not that of its type")?;
                ensure_storable(class, pointee)?;
                values.iter().try_for_each(|&initialiser| ensure_fits(initialiser, pointee))
            }
            Op::Load => ensure_result(result, self.readable(values[0])?),
            Op::AccessChain | Op::InBoundsAccessChain => self.chain(result, values, 1),
            Op::PtrAccessChain | Op::InBoundsPtrAccessChain => {
                let is_descriptor = self.pointer(values[0])?.0 == StorageClass::UniformConstant;
                ensure_id(!is_descriptor, values[0].id, "a pointer into memory")?;
                self.chain(result, values, 2)
            }
            Op::CopyObject | Op::CopyLogical => ensure_fits(values[0], result),
            Op::Select => {
                let is_boolean = matches!(values[0].ty.components, Some((Scalar::Bool, count))
                    if count == 1 || result.components.is_some_and(|(_, own)| own == count));
                ensure_id(is_boolean, values[0].id, "a Boolean, or one for each component")?;
                values[1..].iter().try_for_each(|&value| ensure_fits(value, result))
            }
            Op::CompositeConstruct | Op::ConstantComposite | Op::SpecConstantComposite => {
                self.composite(result, values)
            }
            Op::CompositeExtract => ensure_result(result, member(values[0], &words[1..])?),
            Op::CompositeInsert => ensure_fits(values[0], member(values[1], &words[2..])?)
                .and(ensure_fits(values[1], result)),
            Op::FunctionCall => {
                let signature = self.signature(words[0])?;
                let has_all = signature.len() == 1 + values.len();
                ensure(has_all, "its arguments are not as many as the function's parameters")?;
                ensure_result(result, self.types.get(signature[0])?)?;
                let mut pairs = values.iter().zip(&signature[1..]);
                pairs.try_for_each(|(&value, &ty)| ensure_fits(value, self.types.get(ty)?))
            }
            Op::SampledImage => {
                ensure_id(values[1].ty.op == Op::TypeSampler, values[1].id, "a sampler")?;
                ensure_fits(values[0], self.image_of(result)?)
            }
            Op::Image => ensure_result(result, self.image_of(values[0].ty)?),
            Op::ImageTexelPointer => {
                let is_image = self.readable(values[0])?.op == Op::TypeImage;
                ensure_id(is_image, values[0].id, "a pointer to an image")?;
                let is_texel = self.result_pointer(result)?.0 == StorageClass::Image;
                ensure_id(is_texel, result.id, "a pointer to a texel")
                    .and(ensure_plain(&values[1..]))
            }
            _ => {
                ensure_id(!result.has_handle, result.id, "a type that this instruction can give")?;
                self.plain_expression(it, result, values)
            }
        }
    }

    fn plain_expression(
        &self,
        &Decoded { op, words, .. }: &Decoded<'m>,
        result: Type<'m>,
        values: &[Value<'m>],
    ) -> Result<()> {
        let is_address = |ty: Type<'_>| ty.op == Op::TypePointer;
        match op {
            Op::PtrEqual | Op::PtrNotEqual | Op::PtrDiff | Op::ArrayLength => {
                values.iter().try_for_each(|&value| self.pointer(value).map(drop))
            }
            _ if is_atomic(op) => {
                let is_number = result.is_scalar(Scalar::Int) || result.is_scalar(Scalar::Float);
                ensure_id(is_number, result.id, "an integer or floating-point type")?;
                let is_load = op == Op::AtomicLoad;
                let pointee = if is_load { Self::readable } else { Self::writable };
                ensure_result(result, pointee(self, values[0])?).and(ensure_plain(&values[1..]))
            }
            Op::CooperativeMatrixLoadKHR => {
                self.readable(values[0]).and(ensure_plain(&values[1..]))
            }
            Op::Bitcast => {
                let has_bits = |ty: Type<'_>| {
                    is_address(ty) || ty.components.is_some_and(|(it, _)| it != Scalar::Bool)
                };
                let both_have = has_bits(result) && has_bits(values[0].ty);
                ensure(both_have, "it is not between numbers or addresses")
                    .and(ensure_plain(values))
            }
            Op::ExtInst => match Glsl::from_u32(words[1]) {
                Some(Glsl::Modf | Glsl::Frexp) => {
                    let is_number = self.writable(values[1])?.components.is_some();
                    ensure_id(is_number, values[1].id, "a pointer to numbers")
                        .and(ensure_plain(&values[..1]))
                }
                Some(
                    Glsl::InterpolateAtCentroid
                    | Glsl::InterpolateAtSample
                    | Glsl::InterpolateAtOffset,
                ) => self.pointer(values[0]).and(ensure_plain(&values[1..])),
                _ => ensure_plain(values),
            },
            _ => self.plain(op, values),
        }
    }

    fn image_of(&self, ty: Type<'m>) -> Result<Type<'m>> {
        ensure_id(ty.op == Op::TypeSampledImage, ty.id, "a sampled image type")?;
        self.types.get(ty.words[0])
    }

    /// An access chain, whose operands from `first` on select members and elements.
    fn chain(&self, result: Type<'m>, values: &[Value<'m>], first: usize) -> Result<()> {
        let (class, mut pointee) = self.pointer(values[0])?;
        for (place, index) in values.iter().enumerate().skip(1) {
            ensure_id(index.ty.is_scalar(Scalar::Int), index.id, "an integer")?;
            if place >= first {
                let definition = self.definition(index.id)?.1;
                let known = match definition.op {
                    Op::Constant => definition.operands.get(2).ok(),
                    op => (op == Op::ConstantNull).then_some(0),
                };
                let is_known = known.is_some() || pointee.op != Op::TypeStruct;
                ensure_id(is_known, index.id, "a constant, as the index of a member must be")?;
                pointee = self.types.child(pointee, known)?;
            }
        }
        let declared = self.result_pointer(result)?;
        ensure(declared.0 == class, "it changes the storage class of its pointer")?;
        ensure_id(declared.1.fits(pointee), result.id, "a pointer to what the indices select")
    }

    fn composite(&self, result: Type<'m>, values: &[Value<'m>]) -> Result<()> {
        ensure(result.op == Op::TypeStruct || !values.is_empty(), "it has no constituent")?;
        values.iter().zip(0..).try_for_each(|(&value, index)| {
            // A vector can be made of shorter ones.
            let is_piece = [result.op, value.ty.op] == [Op::TypeVector; 2];
            let ty = if is_piece { self.types.child(value.ty, None)? } else { value.ty };
            ensure_fits(Value { ty, ..value }, self.types.child(result, Some(index))?)
        })
    }
}
