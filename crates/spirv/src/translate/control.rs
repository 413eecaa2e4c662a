//! Structured control flow.

use std::rc::Rc;

use lacuna_ir::{Label, Val, Variable};
use rustc_hash::FxHashMap;
use spirv::Op;

use super::Translator;
use super::function::{Callee, Signature};
use crate::binary::{Id, Instruction, Operands};
use crate::error::{Reason, Result};
use crate::request::Request;
use crate::values::Object;

/// How deeply constructs and calls may nest. It bounds recursion here, and catches it in shaders.
const MAX_DEPTH: u32 = 256;

/// Where the translation is in the module's control flow.
pub(super) struct Flow<'b, 'm> {
    pub outline: Outline<'m>,
    pub activation: Activation<'b>,
    /// How deeply constructs and calls nest now.
    pub depth: u32,
    pub callees: FxHashMap<Signature, Rc<Callee>>,
}

impl<'m> Flow<'_, 'm> {
    pub fn new(instructions: &'m [Instruction<'m>]) -> Self {
        let (activation, callees) = Default::default();
        Self { outline: Outline::of(instructions), activation, depth: 0, callees }
    }
}

/// Where the functions, blocks and phis of a module are.
#[derive(Default)]
pub(super) struct Outline<'m> {
    instructions: &'m [Instruction<'m>],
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

impl<'m> Outline<'m> {
    /// The instructions from the one that defines `id` on.
    pub fn starting_at(
        &self,
        id: Id,
        op: Op,
        expected: &'static str,
    ) -> Result<&'m [Instruction<'m>]> {
        let rest = self.positions.get(&id).map(|&position| &self.instructions[position..]);
        rest.filter(|rest| rest[0].op == op).ok_or(Reason::BadId { id, expected })
    }

    fn of(instructions: &'m [Instruction<'m>]) -> Self {
        let (mut outline, mut block) = (Self { instructions, ..Self::default() }, 0);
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

/// One translation of a function's body.
#[derive(Default)]
pub(super) struct Activation<'b> {
    /// The blocks that are reached by exiting an IR block. An outer one has the lesser label.
    exits: FxHashMap<Id, Label>,
    /// Those blocks, outermost first, each with the label that it had before.
    open: Vec<(Id, Option<Label>)>,
    phis: FxHashMap<Id, Vec<Variable<'b>>>,
    pub result: Vec<Variable<'b>>,
    /// The block that a return exits.
    end: Option<Label>,
}

impl<'b> Activation<'b> {
    pub fn new(result: Vec<Variable<'b>>, end: Label) -> Self {
        Self { result, end: Some(end), ..Self::default() }
    }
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
    pub fn basic_block(&self, id: Id) -> Result<BasicBlock<'m>> {
        let rest = &self.flow.outline.starting_at(id, Op::Label, "a block")?[1..];
        let end = rest.iter().position(|one| is_terminator(one.op) || one.op == Op::FunctionEnd);
        let end = end.ok_or(Reason::BadId { id, expected: "a block with an end" })?;
        self.budget.spend(end + 1)?;
        let merge = rest[..end]
            .iter()
            .rposition(|one| matches!(one.op, Op::LoopMerge | Op::SelectionMerge));
        let (body, merge) = (&rest[..merge.unwrap_or(end)], merge.map(|position| rest[position]));
        Ok(BasicBlock { id, body, merge, terminator: rest[end] })
    }

    pub fn variables(&mut self, ty: Id) -> Result<Vec<Variable<'b>>> {
        Ok(self.values.part_types(ty)?.into_iter().map(|ty| self.b.variable(ty)).collect())
    }

    /// The IR block at whose end `block` will be translated, if there is one.
    pub fn exit_to(&self, block: Id) -> Option<Label> {
        self.flow.activation.exits.get(&block).copied()
    }

    /// Opens an IR block at whose end `target` will be translated.
    pub fn begin_before(&mut self, target: Id) {
        let Activation { exits, open, .. } = &mut self.flow.activation;
        open.push((target, exits.insert(target, self.b.begin_block())));
    }

    pub fn end_block(&mut self) {
        let Activation { exits, open, .. } = &mut self.flow.activation;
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
        self.flow.depth += 1;
        self.reach_depth(self.flow.depth)?;
        self.budget.deeper(|| body(self))?;
        self.flow.depth -= 1;
        Ok(())
    }

    pub fn reach_depth(&mut self, depth: u32) -> Result<()> {
        self.frame.needs.depth = self.frame.needs.depth.max(depth - self.frame.first_depth);
        Reason::at_most(depth, MAX_DEPTH, "nested constructs and calls")
    }

    /// Translates a loop, and gives the block after it.
    fn repeat(&mut self, header: &BasicBlock<'m>, merge: Operands<'m>) -> Result<Id> {
        let (after, continuing) = (merge.get(0)?, merge.get(1)?);
        self.begin_before(after);
        self.b.forever(|| {
            self.imports.tell(Request::Poll, &[]);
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
        self.sites.position = None;
        for &instruction in block.body {
            self.advance(instruction)?;
            if instruction.op == Op::Phi {
                let (ty, id) = (instruction.operands.get(0)?, instruction.operands.get(1)?);
                let parts = self.phi(id, ty)?.into_iter().map(Variable::get).collect();
                self.values.define(id, Object::data(ty, parts))?;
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
        if !self.flow.activation.phis.contains_key(&id) {
            let variables = self.variables(ty)?;
            self.flow.activation.phis.insert(id, variables);
        }
        let variables = &self.flow.activation.phis[&id];
        if variables.len() as u64 != self.values.types.get(ty)?.parts {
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
        self.flow.outline.starting_at(to, Op::Label, "a block")?;
        let mut next = self.flow.outline.incoming.partition_point(|one| one.edge < (from, to));
        while let Some(&Incoming { edge, phi, ty, value }) = self.flow.outline.incoming.get(next)
            && edge == (from, to)
        {
            self.budget.spend(1)?;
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
        match op {
            Op::Branch => return self.take_edge(block.id, operands.get(0)?).map(Some),
            Op::BranchConditional => {
                let (mut condition, mut taken, mut other) =
                    (self.values.scalar(operands, 0)?, operands.get(1)?, operands.get(2)?);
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
            Op::Return | Op::Unreachable => {}
            Op::ReturnValue => {
                self.assign(&self.flow.activation.result.clone(), operands.get(0)?)?
            }
            Op::Kill | Op::TerminateInvocation => {
                self.demote();
                self.frame.kill();
                return Ok(None);
            }
            _ => return Err(Reason::Malformed("the block before it has no terminator")),
        }
        self.b.exit(self.flow.activation.end.ok_or(Reason::Malformed("it is outside a function"))?);
        Ok(None)
    }
}
