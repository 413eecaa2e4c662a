//! The operands that each instruction takes.

use rspirv::dr::Operand;
use rspirv::grammar::{
    GLSL_STD_450_INSTRUCTION_TABLE, INSTRUCTION_TABLE, LogicalOperand, OperandKind as Kind,
    OperandQuantifier as Quantifier,
};
use smallvec::SmallVec;
use spirv::{Decoration, ExecutionMode, ImageOperands, MemoryAccess, Op};

use super::{Id, Instruction, Reason, Result, ensure};

/// An instruction, taken apart.
pub(super) struct Decoded<'m> {
    /// For `OpSpecConstantOp`, the operation that it holds.
    pub op: Op,
    pub ty: Option<Id>,
    pub id: Option<Id>,
    /// The operands after those.
    pub words: &'m [u32],
    /// The IDs among them.
    pub ids: SmallVec<[Id; 8]>,
}

fn operands_of(op: Op) -> Result<&'static [LogicalOperand]> {
    let found = INSTRUCTION_TABLE.lookup_opcode(op as u32);
    Ok(found.ok_or(Reason::UnsupportedInstruction)?.operands)
}

fn is_result(operand: &LogicalOperand) -> bool {
    matches!(operand.kind, Kind::IdResultType | Kind::IdResult)
}

/// The type and the ID of an instruction's result.
pub(super) fn result(instruction: Instruction<'_>) -> Result<(Option<Id>, Option<Id>)> {
    let word = |index| instruction.operands.get(index).map(Some);
    Ok(match operands_of(instruction.op)?.iter().take_while(|it| is_result(it)).count() {
        0 => (None, None),
        1 => (None, word(0)?),
        _ => (word(0)?, word(1)?),
    })
}

/// Fails unless the instruction has just the operands that it takes. The literal of a case of
/// `OpSwitch` has `case_words`.
pub(super) fn decode(instruction: Instruction<'_>, case_words: usize) -> Result<Decoded<'_>> {
    let (ty, id) = result(instruction)?;
    let mut words = instruction.operands.from(ty.iter().chain(&id).count());
    let mut op = instruction.op;
    if op == Op::SpecConstantOp {
        let &opcode = words.split_off_first().ok_or(Reason::MissingOperand)?;
        op = Op::from_u32(opcode).ok_or(Reason::UnsupportedInstruction)?;
    }
    let ids = Reader { rest: words, ids: SmallVec::new(), case_words }.all(operands_of(op)?)?;
    Ok(Decoded { op, ty, id, words, ids })
}

/// The same check for the operands of an instruction of GLSL.std.450.
pub(super) fn check_glsl(opcode: u32, rest: &[u32]) -> Result<()> {
    let found = GLSL_STD_450_INSTRUCTION_TABLE.lookup_opcode(opcode);
    let operands = found.ok_or(Reason::UnsupportedInstruction)?.operands;
    Reader { rest, ids: SmallVec::new(), case_words: 0 }.all(operands).map(drop)
}

struct Reader<'m> {
    rest: &'m [u32],
    ids: SmallVec<[Id; 8]>,
    case_words: usize,
}

impl Reader<'_> {
    fn all(mut self, operands: &[LogicalOperand]) -> Result<SmallVec<[Id; 8]>> {
        for operand in operands.iter().filter(|it| !is_result(it)) {
            match operand.quantifier {
                Quantifier::ZeroOrOne if self.rest.is_empty() => {}
                Quantifier::One | Quantifier::ZeroOrOne => self.one(operand.kind)?,
                Quantifier::ZeroOrMore => {
                    while !self.rest.is_empty() {
                        self.one(operand.kind)?;
                    }
                }
            }
        }
        if self.rest.is_empty() { Ok(self.ids) } else { Err(Reason::ExtraOperand) }
    }

    fn word(&mut self) -> Result<u32> {
        self.rest.split_off_first().copied().ok_or(Reason::MissingOperand)
    }

    fn skip(&mut self, count: usize) -> Result<()> {
        self.rest.split_off(..count).map(drop).ok_or(Reason::MissingOperand)
    }

    fn ids(&mut self, count: usize) -> Result<()> {
        self.ids.extend_from_slice(self.rest.split_off(..count).ok_or(Reason::MissingOperand)?);
        Ok(())
    }

    /// Takes all that is left, as the parameters of an enumerant that may be unknown.
    fn parameters(&mut self, enumerant: Option<Operand>) -> Result<()> {
        let parameters = enumerant.iter().flat_map(Operand::additional_operands);
        let least = parameters.filter(|it| it.quantifier == Quantifier::One).count();
        self.skip(least.max(self.rest.len()))
    }

    fn one(&mut self, kind: Kind) -> Result<()> {
        match kind {
            Kind::IdRef | Kind::IdScope | Kind::IdMemorySemantics => self.ids(1),
            Kind::PairIdRefIdRef => self.ids(2),
            Kind::PairIdRefLiteralInteger => self.ids(1).and_then(|()| self.skip(1)),
            Kind::PairLiteralIntegerIdRef => self.skip(self.case_words).and_then(|()| self.ids(1)),
            Kind::LiteralString => {
                let last = self.rest.iter().position(|word| word.to_le_bytes().contains(&0));
                self.skip(last.ok_or(Reason::Malformed("its string has no end"))? + 1)
            }
            Kind::LiteralContextDependentNumber | Kind::LoopControl => {
                self.skip(self.rest.len().max(1))
            }
            Kind::Decoration => {
                let decoration = Decoration::from_u32(self.word()?);
                self.parameters(decoration.map(Operand::Decoration))
            }
            Kind::ExecutionMode => {
                let mode = ExecutionMode::from_u32(self.word()?);
                self.parameters(mode.map(Operand::ExecutionMode))
            }
            Kind::ImageOperands => {
                let mask = ImageOperands::from_bits(self.word()?);
                let mask = mask.ok_or(Reason::Malformed("it has an unknown image operand"))?;
                self.ids(Operand::ImageOperands(mask).additional_operands().len())
            }
            Kind::MemoryAccess => {
                let mask = MemoryAccess::from_bits_retain(self.word()?);
                ensure(MemoryAccess::all().contains(mask), "it has an unknown memory operand")?;
                self.skip(mask.contains(MemoryAccess::ALIGNED).into())?;
                let scoped =
                    MemoryAccess::MAKE_POINTER_AVAILABLE | MemoryAccess::MAKE_POINTER_VISIBLE;
                self.ids((mask & scoped).iter().count())
            }
            _ => self.skip(1),
        }
    }
}
