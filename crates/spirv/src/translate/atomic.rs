//! Atomics on buffers, workgroup memory and images.

use lacuna_check::Direction;
use lacuna_ir::{AtomicOp, Val};
use smallvec::smallvec;
use spirv::Op;

use super::Translator;
use crate::binary::Operands;
use crate::error::{Reason, Result};
use crate::values::{Object, Operation, Parts};

impl<'b> Translator<'b, '_> {
    pub fn atomic(
        &mut self,
        Operation { op, ty, args, .. }: Operation<'_>,
    ) -> Result<Option<Parts<'b>>> {
        let update = match op {
            Op::AtomicIAdd | Op::AtomicISub | Op::AtomicIIncrement | Op::AtomicIDecrement => {
                AtomicOp::Add
            }
            Op::AtomicAnd => AtomicOp::And,
            Op::AtomicOr | Op::AtomicLoad => AtomicOp::Or,
            Op::AtomicXor => AtomicOp::Xor,
            Op::AtomicUMin => AtomicOp::MinU,
            Op::AtomicUMax => AtomicOp::MaxU,
            Op::AtomicSMin => AtomicOp::MinS,
            Op::AtomicSMax => AtomicOp::MaxS,
            Op::AtomicFAddEXT => AtomicOp::FAdd,
            Op::AtomicFMinEXT => AtomicOp::FMin,
            Op::AtomicFMaxEXT => AtomicOp::FMax,
            Op::AtomicExchange => AtomicOp::Exchange,
            Op::AtomicCompareExchange => AtomicOp::CompareExchange,
            _ => return Ok(None),
        };
        let (target, ty) = (self.object(args.get(0)?)?, self.values.types.scalar(ty)?);
        let operands: Parts<'b> = match op {
            Op::AtomicLoad if !matches!(target, Object::Texel(_)) => {
                return self.load(&target, true).map(Some);
            }
            Op::AtomicLoad => smallvec![self.b.constant(ty, 0)],
            Op::AtomicIIncrement => smallvec![self.b.number(ty, 1.0)],
            Op::AtomicIDecrement => smallvec![self.b.number(ty, -1.0)],
            Op::AtomicISub => smallvec![-self.values.scalar(args, 3)?],
            Op::AtomicCompareExchange => {
                smallvec![self.values.scalar(args, 4)?, self.values.scalar(args, 5)?]
            }
            _ => smallvec![self.values.scalar(args, 3)?],
        };
        Ok(Some(smallvec![self.update(&target, update, &operands, Direction::Update)?.bitcast(ty)]))
    }

    pub fn atomic_store(&mut self, words: Operands<'_>) -> Result<()> {
        let (target, value) = (self.object(words.get(0)?)?, self.values.scalar(words, 3)?);
        self.update(&target, AtomicOp::Exchange, &[value], Direction::Write).map(drop)
    }

    fn update(
        &mut self,
        target: &Object<'b>,
        op: AtomicOp,
        operands: &[Val<'b>],
        direction: Direction,
    ) -> Result<Val<'b>> {
        let operands: Parts<'b> = operands.iter().map(|operand| operand.bits()).collect();
        match target {
            &Object::Texel(texel) => self.image_atomic(texel, op, &operands),
            Object::Data(data) if !data.qualifiers.invariant => {
                let pointer = self.pointer(data)?;
                Ok(self.update_memory(&pointer, op, &operands, direction))
            }
            _ => Err(Reason::Malformed("its pointer is not to writable shared memory")),
        }
    }
}
