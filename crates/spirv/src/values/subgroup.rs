//! Operations across the lanes of a subgroup.

use lacuna_ir::{BinaryOp, LANES, Type, UnaryOp, Val};
use smallvec::smallvec;
use spirv::{GroupOperation, Op};

use super::{Operation, Parts, Values};
use crate::binary::Operands;
use crate::error::{Reason, Result};

const ALL_LANES: u32 = (1 << LANES) - 1;

fn combiner(op: Op) -> Option<BinaryOp> {
    Some(match op {
        Op::GroupNonUniformIAdd => BinaryOp::Add,
        Op::GroupNonUniformFAdd => BinaryOp::FAdd,
        Op::GroupNonUniformIMul => BinaryOp::Mul,
        Op::GroupNonUniformFMul => BinaryOp::FMul,
        Op::GroupNonUniformSMin => BinaryOp::MinS,
        Op::GroupNonUniformUMin => BinaryOp::MinU,
        Op::GroupNonUniformFMin => BinaryOp::FMin,
        Op::GroupNonUniformSMax => BinaryOp::MaxS,
        Op::GroupNonUniformUMax => BinaryOp::MaxU,
        Op::GroupNonUniformFMax => BinaryOp::FMax,
        Op::GroupNonUniformBitwiseAnd | Op::GroupNonUniformLogicalAnd => BinaryOp::And,
        Op::GroupNonUniformBitwiseOr | Op::GroupNonUniformLogicalOr => BinaryOp::Or,
        Op::GroupNonUniformBitwiseXor | Op::GroupNonUniformLogicalXor => BinaryOp::Xor,
        _ => return None,
    })
}

/// The value that `op` leaves others unchanged with.
fn identity<'b>(op: BinaryOp, like: Val<'b>) -> Val<'b> {
    let (b, ty) = (like.builder(), like.ty());
    match op {
        BinaryOp::Mul | BinaryOp::FMul => like.like(1),
        BinaryOp::And | BinaryOp::MinU => b.constant(ty, u64::MAX),
        BinaryOp::MinS => b.constant(ty, ty.ones() >> 1),
        BinaryOp::MaxS => b.constant(ty, !(ty.ones() >> 1)),
        BinaryOp::FMin => like.like(f64::INFINITY),
        BinaryOp::FMax => like.like(f64::NEG_INFINITY),
        _ => b.constant(ty, 0),
    }
}

/// Reduces or scans in four steps. Inactive lanes hold the identity, and pass partial results on.
fn combine<'b>(op: BinaryOp, how: GroupOperation, cluster: u32, value: Val<'b>) -> Val<'b> {
    let (b, identity) = (value.builder(), identity(op, value));
    let join = |x: Val<'b>, y: Val<'b>| match op {
        BinaryOp::FMin | BinaryOp::FMax => y.ne(y).select(x, x.binary(op, y)),
        _ => x.binary(op, y),
    };
    let from_below = |x: Val<'b>, distance: u32| {
        b.lane().ge(distance).select(x.shuffle(b.lane() - distance), identity)
    };
    let own = b.bool(true).ballot().lane_bit().select(value, identity);
    let distances = [1, 2, 4, 8].into_iter().filter(|&distance| distance < cluster);
    match how {
        GroupOperation::InclusiveScan => {
            distances.fold(own, |x, distance| join(from_below(x, distance), x))
        }
        GroupOperation::ExclusiveScan => {
            distances.fold(from_below(own, 1), |x, distance| join(from_below(x, distance), x))
        }
        _ => distances.fold(own, |x, distance| join(x, x.shuffle(b.lane() ^ distance))),
    }
}

impl<'b> Values<'b, '_> {
    pub fn subgroup(&self, Operation { op, args, .. }: Operation<'_>) -> Result<Option<Parts<'b>>> {
        let (b, lane) = (self.b, self.b.lane());
        // The instructions of the older extensions have no scope.
        let has_scope = !matches!(
            op,
            Op::SubgroupBallotKHR
                | Op::SubgroupFirstInvocationKHR
                | Op::SubgroupReadInvocationKHR
                | Op::SubgroupAllKHR
                | Op::SubgroupAnyKHR
                | Op::SubgroupAllEqualKHR
        );
        let args = Operands(args.from(has_scope.into()));
        let group_operation = || {
            GroupOperation::from_u32(args.get(0)?)
                .ok_or(Reason::Malformed("its group operation is unknown"))
        };
        let source = match op {
            Op::GroupNonUniformBroadcast
            | Op::GroupNonUniformShuffle
            | Op::SubgroupReadInvocationKHR => self.lane_operand(args)?,
            Op::GroupNonUniformShuffleXor => lane ^ self.lane_operand(args)?,
            Op::GroupNonUniformShuffleUp => lane - self.lane_operand(args)?,
            Op::GroupNonUniformShuffleDown => lane + self.lane_operand(args)?,
            Op::GroupNonUniformQuadBroadcast => (lane & !3) + (self.lane_operand(args)? & 3),
            Op::GroupNonUniformQuadSwap => lane ^ (self.lane_operand(args)? + 1),
            _ => {
                return Ok(Some(match op {
                    Op::GroupNonUniformElect => smallvec![lane.eq(lane.first())],
                    Op::GroupNonUniformAll | Op::SubgroupAllKHR => self.map(args, |[x]| x.all())?,
                    Op::GroupNonUniformAny | Op::SubgroupAnyKHR => self.map(args, |[x]| x.any())?,
                    Op::GroupNonUniformAllEqual | Op::SubgroupAllEqualKHR => {
                        let same = self.map(args, |[x]| x.eq(x.first()))?;
                        smallvec![same.into_iter().fold(b.bool(true), |all, one| all & one).all()]
                    }
                    Op::GroupNonUniformBroadcastFirst | Op::SubgroupFirstInvocationKHR => {
                        self.map(args, |[x]| x.first())?
                    }
                    Op::GroupNonUniformBallot | Op::SubgroupBallotKHR => {
                        smallvec![self.scalar(args, 0)?.ballot(), b.int(0), b.int(0), b.int(0)]
                    }
                    Op::GroupNonUniformInverseBallot => smallvec![self.scalar(args, 0)?.lane_bit()],
                    Op::GroupNonUniformBallotBitExtract => {
                        smallvec![(self.scalar(args, 0)? >> self.lane_operand(args)? & 1).ne(0)]
                    }
                    Op::GroupNonUniformBallotBitCount => {
                        let counted = match group_operation()? {
                            GroupOperation::InclusiveScan => b.lanes(|lane| (2 << lane) - 1),
                            GroupOperation::ExclusiveScan => b.lanes(|lane| (1 << lane) - 1),
                            _ => b.int(ALL_LANES),
                        };
                        smallvec![(self.scalar(args, 1)? & counted).unary(UnaryOp::CountOnes)]
                    }
                    Op::GroupNonUniformBallotFindLSB => {
                        smallvec![self.scalar(args, 0)?.unary(UnaryOp::TrailingZeros)]
                    }
                    Op::GroupNonUniformBallotFindMSB => {
                        smallvec![
                            b.int(31)
                                - (self.scalar(args, 0)? & ALL_LANES).unary(UnaryOp::LeadingZeros)
                        ]
                    }
                    _ if let Some(op) = combiner(op) => {
                        let how = group_operation()?;
                        let cluster = if how == GroupOperation::ClusteredReduce {
                            self.constant(args, 2)?
                        } else {
                            LANES as u32
                        };
                        self.map(Operands(args.from(1)), |[x]| combine(op, how, cluster, x))?
                    }
                    _ => return Ok(None),
                }));
            }
        };
        self.map(args, |[x]| x.shuffle(source)).map(Some)
    }

    fn lane_operand(&self, args: Operands<'_>) -> Result<Val<'b>> {
        Ok(self.scalar(args, 1)?.to(Type::I32))
    }
}
