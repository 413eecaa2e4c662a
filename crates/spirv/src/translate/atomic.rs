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
        Operation { op, ty, id, args }: Operation<'_>,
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
        let direction = if op == Op::AtomicLoad { Direction::Read } else { Direction::Update };
        self.atomically(direction, args, |this| {
            this.atomic_update(update, Operation { op, ty, id, args })
        })
        .map(Some)
    }

    /// Runs `body` as the access of an atomic whose operands start with its pointer.
    fn atomically<R>(
        &mut self,
        direction: Direction,
        operands: Operands<'_>,
        body: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let ordering = Operands(operands.from(1));
        self.release(ordering);
        self.instrument.atomic = Some(direction);
        let result = body(self);
        self.acquire(ordering);
        self.instrument.atomic = None;
        result
    }

    fn atomic_update(
        &mut self,
        update: AtomicOp,
        Operation { op, ty, args, .. }: Operation<'_>,
    ) -> Result<Parts<'b>> {
        let (target, ty) = (self.object(args.get(0)?)?, self.values.types.scalar(ty)?);
        let operands: Parts<'b> = match op {
            Op::AtomicLoad if !matches!(target, Object::Texel(_)) => {
                return self.load(&target, true);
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
        Ok(smallvec![self.update(&target, update, &operands, Direction::Update)?.bitcast(ty)])
    }

    pub fn atomic_store(&mut self, words: Operands<'_>) -> Result<()> {
        let (target, value) = (self.object(words.get(0)?)?, self.values.scalar(words, 3)?);
        self.atomically(Direction::Write, words, |this| {
            this.update(&target, AtomicOp::Exchange, &[value], Direction::Write).map(drop)
        })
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
