//! The shapes of types.

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use spirv::{Op, StorageClass};

use super::{Id, Reason, Result, Validator, ensure_id};
use crate::limits::TILE_SIDE;

/// Types that have the same may stand for each other.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Shape(u32);

/// What a scalar or a vector holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Scalar {
    Bool,
    Int,
    Float,
}

#[derive(Clone, Copy)]
pub(super) struct Type<'m> {
    pub id: Id,
    pub op: Op,
    /// The operands after the result.
    pub words: &'m [u32],
    pub has_handle: bool,
    /// Set in scalars and vectors, with the number of components.
    pub components: Option<(Scalar, u32)>,
    shape: Shape,
}

impl Type<'_> {
    pub fn fits(self, other: Self) -> bool {
        self.shape == other.shape
    }

    pub fn is_scalar(self, scalar: Scalar) -> bool {
        self.components == Some((scalar, 1))
    }

    /// Whether there are values of it.
    pub fn has_values(self) -> bool {
        !matches!(self.op, Op::TypeVoid | Op::TypeFunction)
    }
}

#[derive(Default)]
pub(super) struct Types<'m> {
    declared: FxHashMap<Id, Type<'m>>,
    shapes: FxHashMap<(Op, SmallVec<[u32; 4]>), Shape>,
}

impl<'m> Types<'m> {
    pub fn get(&self, id: Id) -> Result<Type<'m>> {
        self.declared.get(&id).copied().ok_or(Reason::BadId { id, expected: "a type" })
    }

    /// The storage class and the pointee.
    pub fn pointer(&self, ty: Type<'m>) -> Result<Option<(StorageClass, Type<'m>)>> {
        let (Op::TypePointer, &[class, pointee]) = (ty.op, ty.words) else { return Ok(None) };
        let pointee = self.get(pointee)?;
        Ok(StorageClass::from_u32(class).map(|class| (class, pointee)))
    }

    /// The type of a member or an element. Only a structure needs an `index`.
    pub fn child(&self, ty: Type<'m>, index: Option<u32>) -> Result<Type<'m>> {
        let child = match ty.op {
            Op::TypeStruct => index.and_then(|index| ty.words.get(index as usize)),
            Op::TypeVector
            | Op::TypeMatrix
            | Op::TypeCooperativeMatrixKHR
            | Op::TypeArray
            | Op::TypeRuntimeArray => ty.words.first(),
            _ => None,
        };
        let expected = "a composite with that member";
        self.get(*child.ok_or(Reason::BadId { id: ty.id, expected })?)
    }
}

impl<'m> Validator<'m> {
    /// Declares a type. `words` are as many as `op` takes.
    pub fn declare_type(&mut self, id: Id, op: Op, words: &'m [u32]) -> Result<()> {
        let member = |id| {
            let ty = self.types.get(id)?;
            ensure_id(ty.has_values(), id, "a type of values").map(|()| ty)
        };
        let (mut has_handle, mut components) = (false, None);
        let key = match op {
            Op::TypeBool | Op::TypeInt | Op::TypeFloat => {
                let scalar = match op {
                    Op::TypeBool => Scalar::Bool,
                    Op::TypeInt => Scalar::Int,
                    _ => Scalar::Float,
                };
                components = Some((scalar, 1));
                words.iter().copied().take(1).collect()
            }
            Op::TypeVector | Op::TypeMatrix => {
                let child = member(words[0])?;
                let scalar = child.components.filter(|_| op == Op::TypeVector);
                components = scalar.map(|(scalar, _)| (scalar, words[1]));
                smallvec![child.shape.0, words[1]]
            }
            Op::TypeCooperativeMatrixKHR => {
                let child = member(words[0])?;
                let is_number = child.is_scalar(Scalar::Int) || child.is_scalar(Scalar::Float);
                ensure_id(is_number, child.id, "an integer or floating-point type")?;
                components = child.components.map(|(scalar, _)| (scalar, TILE_SIDE));
                smallvec![child.shape.0]
            }
            Op::TypeArray => {
                let (child, length) = (member(words[0])?, words[1]);
                let definition = self.definition(length)?.1;
                let is_integer = self.value(length)?.ty.is_scalar(Scalar::Int);
                ensure_id(
                    is_integer && definition.op.is_constant(),
                    length,
                    "an integer constant",
                )?;
                has_handle = child.has_handle;
                match (definition.op, definition.operands.from(2)) {
                    (Op::Constant, &[low] | &[low, 0]) => {
                        ensure_id(low != 0, length, "a length of at least 1")?;
                        smallvec![child.shape.0, low]
                    }
                    _ => smallvec![child.shape.0, 0, length],
                }
            }
            Op::TypeRuntimeArray | Op::TypeStruct | Op::TypeSampledImage => {
                let members = words.iter().map(|&id| member(id)).collect::<Result<Vec<_>>>()?;
                has_handle = members.iter().any(|member| member.has_handle);
                members.iter().map(|member| member.shape.0).collect()
            }
            Op::TypeFunction => {
                words[1..].iter().try_for_each(|&id| member(id).map(drop))?;
                words.iter().map(|&id| Ok(self.types.get(id)?.shape.0)).collect::<Result<_>>()?
            }
            // An address is only a number, and may point to a type that holds it.
            Op::TypePointer if words[0] == StorageClass::PhysicalStorageBuffer as u32 => {
                smallvec![]
            }
            Op::TypePointer => {
                has_handle = true;
                smallvec![words[0], self.types.get(words[1])?.shape.0]
            }
            Op::TypeImage => {
                let texel = self.types.get(words[0])?;
                let is_number = matches!(texel.op, Op::TypeInt | Op::TypeFloat | Op::TypeVoid);
                ensure_id(is_number, texel.id, "a type of numbers")?;
                has_handle = true;
                // The dimensionality, and whether it is arrayed and multisampled.
                smallvec![words[1], words[3], words[4]]
            }
            Op::TypeSampler | Op::TypeVoid => {
                has_handle = op == Op::TypeSampler;
                smallvec![]
            }
            _ => return Err(Reason::UnsupportedInstruction),
        };
        let new = Shape(self.types.shapes.len() as u32);
        let shape = *self.types.shapes.entry((op, key)).or_insert(new);
        self.types.declared.insert(id, Type { id, op, words, has_handle, components, shape });
        Ok(())
    }
}
