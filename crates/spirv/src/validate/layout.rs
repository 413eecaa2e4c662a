//! The order of a module's instructions, and where each ID is defined.

use std::ops::Range;

use rspirv::grammar::reflect::is_block_terminator;
use rustc_hash::FxHashMap;
use spirv::Op;

use super::{Blamed, Id, Instruction, Reason, Result, ensure, ensure_id, grammar};
use crate::ShaderError;

/// A block, by its number in its function.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub function: usize,
    pub block: usize,
}

#[derive(Clone, Copy)]
pub(super) struct Definition {
    pub position: usize,
    pub ty: Option<Id>,
    /// `None` if the whole module sees it. Parameters belong to the first block.
    pub place: Option<Place>,
}

/// The positions of a function's instructions.
pub(super) struct Function {
    pub start: usize,
    pub parameters: Vec<usize>,
    /// Each from its label to its terminator.
    pub blocks: Vec<Range<usize>>,
}

#[derive(Default)]
pub(super) struct Layout {
    pub definitions: FxHashMap<Id, Definition>,
    pub functions: Vec<Function>,
    /// The positions of the instructions that are in no block, and no part of a function's frame.
    pub declarations: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Declarations,
    Parameters,
    Block,
    /// After the instruction that names a construct's merge block.
    Merge,
    BetweenBlocks,
    BetweenFunctions,
}

/// Whether it can be an instruction without meaning, which may stand anywhere.
fn may_be_remark(op: Op) -> bool {
    matches!(op, Op::Nop | Op::Line | Op::NoLine | Op::ExtInst | Op::ExtInstWithForwardRefsKHR)
}

/// Whether it is about the module, and may name IDs that are defined later.
pub(super) fn is_preamble(op: Op) -> bool {
    use Op::*;
    op.is_annotation()
        || op.is_debug()
        || matches!(op, Capability | Extension | ExtInstImport | MemoryModel | EntryPoint)
        || matches!(op, ExecutionMode | ExecutionModeId)
}

fn is_declaration(op: Op) -> bool {
    is_preamble(op) || op.is_type() || op.is_constant() || op == Op::TypeForwardPointer
}

impl Section {
    /// The section that `op` is in, or that follows if `op` ends one.
    fn after(self, op: Op) -> Result<Self> {
        use Section::*;
        let wrong = |what| Err(Reason::Malformed(what));
        match (self, op) {
            _ if may_be_remark(op) => Ok(self),
            (Declarations, Op::Variable | Op::Undef) => Ok(self),
            (Declarations, _) if is_declaration(op) => Ok(self),
            _ if is_declaration(op) => wrong("it must come before the functions"),
            (Declarations | BetweenFunctions, Op::Function) => Ok(Parameters),
            (Declarations | BetweenFunctions, _) => wrong("it is outside any function"),
            (Parameters, Op::FunctionParameter) => Ok(self),
            (_, Op::FunctionParameter) => wrong("it does not follow OpFunction"),
            (Parameters | BetweenBlocks, Op::Label) => Ok(Block),
            (Parameters | BetweenBlocks, Op::FunctionEnd) => Ok(BetweenFunctions),
            (_, Op::Function) => wrong("the function before it has no OpFunctionEnd"),
            (Parameters | BetweenBlocks, _) => wrong("it is outside any block"),
            (_, Op::Label | Op::FunctionEnd) => wrong("the block before it has no terminator"),
            (Merge, Op::Branch | Op::BranchConditional | Op::Switch) => Ok(BetweenBlocks),
            (Merge, _) => wrong("the merge instruction before it is not followed by a branch"),
            (Block, Op::LoopMerge | Op::SelectionMerge) => Ok(Merge),
            (Block, _) => Ok(if is_block_terminator(op) { BetweenBlocks } else { Block }),
        }
    }
}

impl Layout {
    pub fn of(bound: Id, instructions: &[Instruction<'_>]) -> Blamed<Self> {
        let (mut layout, mut section) = (Self::default(), Section::Declarations);
        for (position, &instruction) in instructions.iter().enumerate() {
            section = (layout.add(section, position, instruction, bound))
                .map_err(|reason| instruction.error(reason))?;
        }
        let count = |op| instructions.iter().filter(|it| it.op == op).count();
        Err(ShaderError::Malformed(match section {
            Section::Block | Section::Merge => "it ends in a block that has no terminator",
            Section::Parameters | Section::BetweenBlocks => {
                "its last function has no OpFunctionEnd"
            }
            Section::Declarations => "it ends before its first function",
            _ if count(Op::Capability) == 0 => "it has no OpCapability",
            _ if count(Op::MemoryModel) != 1 => "it must have exactly one OpMemoryModel",
            Section::BetweenFunctions => return Ok(layout),
        }))
    }

    fn add(
        &mut self,
        before: Section,
        position: usize,
        instruction: Instruction<'_>,
        bound: Id,
    ) -> Result<Section> {
        let (op, after) = (instruction.op, before.after(instruction.op)?);
        let is_in_block = matches!(before, Section::Block | Section::Merge);
        let (index, mut place) = (self.functions.len().wrapping_sub(1), None);
        match (op, self.functions.last_mut()) {
            (Op::Function, _) => {
                let (parameters, blocks) = Default::default();
                self.functions.push(Function { start: position, parameters, blocks });
            }
            (Op::FunctionParameter, Some(function)) => {
                function.parameters.push(position);
                place = Some(Place { function: index, block: 0 });
            }
            (Op::FunctionEnd, _) => grammar::decode(instruction, 0).map(drop)?,
            (_, Some(function)) if is_in_block || op == Op::Label => {
                let open = function.blocks.pop_if(|_| is_in_block);
                place = Some(Place { function: index, block: function.blocks.len() });
                function.blocks.push(open.map_or(position, |block| block.start)..position + 1);
            }
            _ => self.declarations.push(position),
        }
        if let (ty, Some(id)) = grammar::result(instruction)? {
            ensure(id != 0, "its result has the ID 0")?;
            ensure_id(id < bound, id, "below the module's bound")?;
            let earlier = self.definitions.insert(id, Definition { position, ty, place });
            ensure_id(earlier.is_none(), id, "defined only once")?;
        }
        Ok(after)
    }
}
