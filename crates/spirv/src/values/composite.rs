//! Building and taking apart composites, and linear algebra.

use std::ops::Range;

use lacuna_ir::{Type, Val};
use lacuna_texel::numeric::dot;
use smallvec::smallvec;
use spirv::Op;

use super::{Kind, Object, Operation, Parts, Values};
use crate::binary::Id;
use crate::error::{Reason, Result};

fn transpose<'b>(matrix: &[Val<'b>], rows: usize) -> Parts<'b> {
    (0..rows).flat_map(|row| matrix.iter().skip(row).step_by(rows).copied()).collect()
}

/// The product of two column-major matrices, where `left` has `inner` columns.
fn multiply<'b>(left: &[Val<'b>], right: &[Val<'b>], inner: usize) -> Parts<'b> {
    let rows = transpose(left, (left.len() / inner).max(1));
    right
        .chunks(inner)
        .flat_map(|column| rows.chunks(inner).map(move |row| dot(row, column)))
        .collect()
}

impl<'b> Values<'b, '_> {
    /// The scalars that literal `indices` select in a value of type `ty`.
    fn selected(&self, mut ty: Id, indices: &[u32]) -> Result<Range<usize>> {
        let mut first = 0;
        for &index in indices {
            if index >= self.types.child_count(ty)? {
                return Err(Reason::Malformed("an index is out of range"));
            }
            first += self.types.start(ty, index)?.part as usize;
            ty = self.types.child(ty, index)?;
        }
        Ok(first..first + self.types.get(ty)?.parts as usize)
    }

    pub fn composite(&self, operation: Operation<'_>) -> Result<Option<Parts<'b>>> {
        let Operation { op, args, ty, .. } = operation;
        let mismatch = Reason::Malformed("its operands do not fit together");
        Ok(Some(match op {
            Op::CompositeConstruct if matches!(self.types.kind(ty)?, Kind::Tile(_)) => {
                smallvec![self.scalar(args, 0)?; self.types.child_count(ty)? as usize]
            }
            Op::CompositeConstruct | Op::SampledImage | Op::CopyLogical => {
                self.types.ensure_splittable(ty)?;
                let mut parts = Parts::new();
                for &id in args.0 {
                    parts.extend(self.data(id)?.parts);
                    if parts.len() as u64 > self.types.get(ty)?.parts {
                        return Err(mismatch);
                    }
                }
                parts
            }
            Op::CompositeExtract => {
                let Object::Data(whole) = self.definition(args.get(0)?)? else {
                    return Err(mismatch);
                };
                whole.parts.get(self.selected(whole.ty, args.from(1))?).ok_or(mismatch)?.into()
            }
            Op::CompositeInsert => {
                let (new, mut whole) = (self.data(args.get(0)?)?, self.data(args.get(1)?)?);
                let old = whole.parts.get_mut(self.selected(whole.ty, args.from(2))?);
                old.filter(|old| old.len() == new.parts.len())
                    .ok_or(mismatch)?
                    .copy_from_slice(&new.parts);
                whole.parts
            }
            Op::VectorShuffle => {
                let both = [self.parts(args, 0)?, self.parts(args, 1)?].concat();
                // An undefined component has an index past the end.
                args.from(2)
                    .iter()
                    .map(|&index| *both.get(index as usize).unwrap_or(&both[0]))
                    .collect()
            }
            Op::VectorExtractDynamic => {
                let (vector, index) = (self.parts(args, 0)?, self.scalar(args, 1)?.to(Type::I32));
                smallvec![
                    (1..)
                        .zip(&vector[1..])
                        .fold(vector[0], |other, (at, &one)| index.eq(at).select(one, other))
                ]
            }
            Op::VectorInsertDynamic => {
                let (vector, new, index) =
                    (self.parts(args, 0)?, self.scalar(args, 1)?, self.scalar(args, 2)?);
                (0..).zip(vector).map(|(at, old)| index.eq(at).select(new, old)).collect()
            }
            Op::Transpose => {
                transpose(&self.parts(args, 0)?, self.types.child_count(ty)?.clamp(1, 4) as usize)
            }
            Op::Dot
            | Op::MatrixTimesVector
            | Op::VectorTimesMatrix
            | Op::MatrixTimesMatrix
            | Op::OuterProduct => {
                let left_type = self.data(args.get(0)?)?.ty;
                let inner = if op == Op::OuterProduct {
                    1
                } else {
                    self.types.child_count(left_type)?.max(1)
                };
                multiply(&self.parts(args, 0)?, &self.parts(args, 1)?, inner as usize)
            }
            _ => return Ok(None),
        }))
    }
}
