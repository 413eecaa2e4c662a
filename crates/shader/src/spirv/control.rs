//! Structured control flow and function calls.

use lacuna_jit::{Label, Val, Variable};
use rustc_hash::FxHashMap;
use spirv::Op;

use super::binary::{Id, Instruction, Operands};
use super::object::{Object, Parts};
use super::translator::{Result, Translator};
use crate::error::Reason;
use crate::runtime::stop_if_asked;

/// How deeply constructs and calls may nest. It bounds recursion here, and catches it in shaders.
const MAX_DEPTH: u32 = 256;

/// Where the functions, blocks and phis of a module are.
#[derive(Default)]
pub(super) struct Outline {
    /// The position of each `OpFunction` and `OpLabel`.
    positions: FxHashMap<Id, usize>,
    /// In order, so that those of one edge are together.
    incoming: Vec<Incoming>,
}

/// What one phi gets along one edge.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Incoming {
    /// The blocks at its two ends.
    edge: (Id, Id),
    phi: Id,
    ty: Id,
    value: Id,
}

impl Outline {
    pub fn of(instructions: &[Instruction<'_>]) -> Self {
        let (mut outline, mut block) = (Self::default(), 0);
        for (position, instruction) in instructions.iter().enumerate() {
            match (instruction.op, instruction.operands.0) {
                (Op::Function, &[_, id, ..]) | (Op::Label, &[id]) => {
                    outline.positions.insert(id, position);
                    block = id;
                }
                (Op::Phi, &[ty, phi, ref pairs @ ..]) => {
                    let incoming =
                        |&[value, from]: &[Id; 2]| Incoming { edge: (from, block), phi, ty, value };
                    outline.incoming.extend(pairs.as_chunks().0.iter().map(incoming));
                }
                _ => {}
            }
        }
        outline.incoming.sort_unstable();
        outline
    }
}

/// One inlined call of a function.
#[derive(Default)]
pub(super) struct Activation<'b> {
    /// The blocks that are reached by exiting an IR block. An outer one has the lesser label.
    exits: FxHashMap<Id, Label>,
    /// Those blocks, outermost first, each with the label that it had before.
    open: Vec<(Id, Option<Label>)>,
    phis: FxHashMap<Id, Vec<Variable<'b>>>,
    result: Vec<Variable<'b>>,
    end: Option<Label>,
}

/// The instructions of a basic block.
pub(super) struct BasicBlock<'m> {
    pub id: Id,
    body: &'m [Instruction<'m>],
    pub merge: Option<Instruction<'m>>,
    pub terminator: Instruction<'m>,
}

fn is_terminator(op: Op) -> bool {
    use Op::*;
    matches!(
        op,
        Branch
            | BranchConditional
            | Switch
            | Return
            | ReturnValue
            | Kill
            | TerminateInvocation
            | Unreachable
    )
}

impl<'b, 'm> Translator<'b, 'm> {
    /// The instructions from the one that defines `id` on.
    fn starting_at(&self, id: Id, op: Op, expected: &'static str) -> Result<&'m [Instruction<'m>]> {
        let rest = self.outline.positions.get(&id).map(|&position| &self.instructions[position..]);
        rest.filter(|rest| rest[0].op == op).ok_or(Reason::BadId { id, expected })
    }

    pub fn basic_block(&self, id: Id) -> Result<BasicBlock<'m>> {
        let rest = &self.starting_at(id, Op::Label, "a block")?[1..];
        let end = rest.iter().position(|one| is_terminator(one.op) || one.op == Op::FunctionEnd);
        let end = end.ok_or(Reason::BadId { id, expected: "a block with an end" })?;
        self.spend(end + 1)?;
        let merge = rest[..end]
            .iter()
            .rposition(|one| matches!(one.op, Op::LoopMerge | Op::SelectionMerge));
        let (body, merge) = (&rest[..merge.unwrap_or(end)], merge.map(|position| rest[position]));
        Ok(BasicBlock { id, body, merge, terminator: rest[end] })
    }

    fn variables(&mut self, ty: Id) -> Result<Vec<Variable<'b>>> {
        Ok(self.part_types(ty)?.into_iter().map(|ty| self.b.variable(ty)).collect())
    }

    /// Translates a call in place, and gives its result.
    pub fn inline(&mut self, function: Id, arguments: &[Id]) -> Result<Parts<'b>> {
        let definition = self.starting_at(function, Op::Function, "a function")?;
        let arguments: Vec<_> =
            arguments.iter().map(|&id| self.object(id)).collect::<Result<_>>()?;
        let length = definition.iter().position(|one| one.op == Op::Label);
        let length =
            length.ok_or(Reason::BadId { id: function, expected: "a function with a body" })?;
        self.spend(length)?;
        let parameters = definition[..length].iter().filter(|one| one.op == Op::FunctionParameter);
        for (parameter, argument) in parameters.zip(arguments) {
            self.define(parameter.operands.get(1)?, argument)?;
        }

        let result = self.variables(definition[0].operands.get(0)?)?;
        let activation =
            Activation { result, end: Some(self.b.begin_block()), ..Activation::default() };
        let (caller, scratch_used) =
            (std::mem::replace(&mut self.activation, activation), self.scratch_used);
        self.walk(definition[length].operands.get(0)?)?;
        self.b.end();
        self.scratch_used = scratch_used;
        let callee = std::mem::replace(&mut self.activation, caller);
        Ok(callee.result.into_iter().map(Variable::get).collect())
    }

    /// The IR block at whose end `block` will be translated, if there is one.
    pub fn exit_to(&self, block: Id) -> Option<Label> {
        self.activation.exits.get(&block).copied()
    }

    /// Opens an IR block at whose end `target` will be translated.
    pub fn begin_before(&mut self, target: Id) {
        let Activation { exits, open, .. } = &mut self.activation;
        open.push((target, exits.insert(target, self.b.begin_block())));
    }

    pub fn end_block(&mut self) {
        let Activation { exits, open, .. } = &mut self.activation;
        match open.pop() {
            Some((target, Some(outer))) => _ = exits.insert(target, outer),
            Some((target, None)) => _ = exits.remove(&target),
            None => {}
        }
        self.b.end();
    }

    /// Translates from block `first` on, until every path has exited a construct.
    pub fn walk(&mut self, first: Id) -> Result<()> {
        self.nested(|this| {
            let mut next = Some(first);
            while let Some(id) = next {
                if let Some(label) = this.exit_to(id) {
                    this.b.exit(label);
                    break;
                }
                let block = this.basic_block(id)?;
                next = match block.merge.filter(|merge| merge.op == Op::LoopMerge) {
                    Some(merge) => Some(this.repeat(&block, merge.operands)?),
                    None => this.contents(&block)?,
                };
            }
            Ok(())
        })
    }

    fn nested(&mut self, body: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        self.depth += 1;
        Reason::at_most(self.depth, MAX_DEPTH, "nested constructs and calls")?;
        self.deeper(body)?;
        self.depth -= 1;
        Ok(())
    }

    /// Translates a loop, and gives the block after it.
    fn repeat(&mut self, header: &BasicBlock<'m>, merge: Operands<'m>) -> Result<Id> {
        let (after, continuing) = (merge.get(0)?, merge.get(1)?);
        self.begin_before(after);
        self.b.forever(|| {
            stop_if_asked(self.b);
            self.begin_before(header.id);
            self.begin_before(continuing);
            if let Some(next) = self.contents(header)? {
                self.walk(next)?;
            }
            self.end_block();
            self.walk(continuing)?;
            self.end_block();
            Ok(())
        })?;
        self.end_block();
        Ok(after)
    }

    /// Translates a block with the selection that it heads, and gives the block to go on with.
    fn contents(&mut self, block: &BasicBlock<'m>) -> Result<Option<Id>> {
        for &instruction in block.body {
            self.advance(instruction)?;
            if instruction.op == Op::Phi {
                let (ty, id) = (instruction.operands.get(0)?, instruction.operands.get(1)?);
                let parts = self.phi(id, ty)?.into_iter().map(Variable::get).collect();
                self.define(id, Object::data(ty, parts))?;
            } else {
                self.statement(instruction)?;
            }
        }
        self.advance(block.terminator)?;
        let Some(merge) = block.merge.filter(|merge| merge.op == Op::SelectionMerge) else {
            return self.terminator(block);
        };
        let after = merge.operands.get(0)?;
        self.begin_before(after);
        if let Some(next) = self.terminator(block)? {
            self.walk(next)?;
        }
        self.end_block();
        Ok(Some(after))
    }

    fn phi(&mut self, id: Id, ty: Id) -> Result<Vec<Variable<'b>>> {
        if !self.activation.phis.contains_key(&id) {
            let variables = self.variables(ty)?;
            self.activation.phis.insert(id, variables);
        }
        let variables = &self.activation.phis[&id];
        if variables.len() as u64 != self.types.get(ty)?.parts {
            return Err(Reason::BadId { id, expected: "defined only once" });
        }
        Ok(variables.clone())
    }

    fn assign(&mut self, variables: &[Variable<'b>], id: Id) -> Result<()> {
        let values = self.data(id)?.parts;
        if values.len() != variables.len() {
            return Err(Reason::BadId { id, expected: "of the right type" });
        }
        variables.iter().zip(values).for_each(|(variable, value)| variable.set(value));
        Ok(())
    }

    /// Gives the phis of block `to` their values for the edge from block `from`.
    pub fn take_edge(&mut self, from: Id, to: Id) -> Result<Id> {
        self.starting_at(to, Op::Label, "a block")?;
        let mut next = self.outline.incoming.partition_point(|one| one.edge < (from, to));
        while let Some(&Incoming { edge, phi, ty, value }) = self.outline.incoming.get(next)
            && edge == (from, to)
        {
            self.spend(1)?;
            let variables = self.phi(phi, ty)?;
            self.assign(&variables, value)?;
            next += 1;
        }
        Ok(to)
    }

    pub fn branch(&mut self, condition: Val<'b>, from: Id, to: Id) -> Result<()> {
        self.b.branch(condition, || {
            self.take_edge(from, to)?;
            self.walk(to)
        })
    }

    fn terminator(&mut self, block: &BasicBlock<'m>) -> Result<Option<Id>> {
        let Instruction { op, operands, .. } = block.terminator;
        let end = match op {
            Op::Branch => return self.take_edge(block.id, operands.get(0)?).map(Some),
            Op::BranchConditional => {
                let (mut condition, mut taken, mut other) =
                    (self.scalar(operands, 0)?, operands.get(1)?, operands.get(2)?);
                // The lanes that branch are the ones that make a join divergent, so let them be those
                // that leave furthest, and not those that go straight to this construct's own merge.
                let own_merge = block.merge.filter(|merge| merge.op == Op::SelectionMerge);
                let rank = |target: Id| {
                    let exit = self.exit_to(target);
                    let is_own = |merge: Instruction<'_>| merge.operands.get(0) == Ok(target);
                    if own_merge.is_some_and(is_own) {
                        (2, None)
                    } else {
                        (u8::from(exit.is_none()), exit)
                    }
                };
                if rank(other) < rank(taken) {
                    (condition, taken, other) = (!condition, other, taken);
                }
                if taken != other {
                    self.branch(condition, block.id, taken)?;
                }
                return self.take_edge(block.id, other).map(Some);
            }
            Op::Switch => return self.switch(block).map(|()| None),
            Op::Return | Op::Unreachable => self.activation.end,
            Op::ReturnValue => {
                self.assign(&self.activation.result.clone(), operands.get(0)?)?;
                self.activation.end
            }
            Op::Kill | Op::TerminateInvocation => {
                self.demote();
                None
            }
            _ => return Err(Reason::Malformed("the block before it has no terminator")),
        };
        self.b.exit(end.unwrap_or(self.end));
        Ok(None)
    }
}
