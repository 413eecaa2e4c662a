//! Structured control flow and function calls.

use lacuna_jit::{Label, Val, Variable};
use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use super::binary::{Id, Instruction, Operands};
use super::object::{Object, Parts};
use super::translator::{Result, Translator};
use crate::error::Reason;
use crate::runtime::stop_if_asked;

/// How deeply constructs and calls may nest. It bounds recursion here, and catches it in shaders.
const MAX_DEPTH: u32 = 256;

/// One inlined call of a function.
#[derive(Default)]
pub(super) struct Activation<'b> {
    /// The blocks that are reached by exiting an IR block, outermost first.
    exits: Vec<(Id, Label)>,
    phis: FxHashMap<Id, Vec<Variable<'b>>>,
    result: Vec<Variable<'b>>,
    end: Option<Label>,
}

/// The instructions of a basic block.
struct BasicBlock<'m> {
    id: Id,
    body: &'m [Instruction<'m>],
    merge: Option<Instruction<'m>>,
    terminator: Instruction<'m>,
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
    fn definition(&self, id: Id, op: Op, expected: &'static str) -> Result<&'m [Instruction<'m>]> {
        let rest = self.positions.get(&id).map(|&position| &self.instructions[position..]);
        rest.filter(|rest| rest[0].op == op).ok_or(Reason::BadId { id, expected })
    }

    fn basic_block(&self, id: Id) -> Result<BasicBlock<'m>> {
        let rest = &self.definition(id, Op::Label, "a block")?[1..];
        let end = rest.iter().position(|one| is_terminator(one.op) || one.op == Op::FunctionEnd);
        let end = end.ok_or(Reason::BadId { id, expected: "a block with an end" })?;
        let merge = rest[..end]
            .iter()
            .rposition(|one| matches!(one.op, Op::LoopMerge | Op::SelectionMerge));
        let (body, merge) = (&rest[..merge.unwrap_or(end)], merge.map(|position| rest[position]));
        Ok(BasicBlock { id, body, merge, terminator: rest[end] })
    }

    fn variables(&self, ty: Id) -> Result<Vec<Variable<'b>>> {
        Ok(self.types.part_types(ty)?.into_iter().map(|ty| self.b.variable(ty)).collect())
    }

    /// Translates a call in place, and gives its result.
    pub fn inline(&mut self, function: Id, arguments: &[Id]) -> Result<Parts<'b>> {
        let definition = self.definition(function, Op::Function, "a function")?;
        let arguments: Vec<_> =
            arguments.iter().map(|&id| self.object(id)).collect::<Result<_>>()?;
        let parameters = definition.iter().take_while(|one| one.op != Op::Label);
        for (parameter, argument) in
            parameters.filter(|one| one.op == Op::FunctionParameter).zip(arguments)
        {
            self.define(parameter.operands.get(1)?, argument)?;
        }
        let first = definition.iter().find(|one| one.op == Op::Label);
        let first =
            first.ok_or(Reason::BadId { id: function, expected: "a function with a body" })?;

        let result = self.variables(definition[0].operands.get(0)?)?;
        let activation =
            Activation { result, end: Some(self.b.begin_block()), ..Activation::default() };
        let (caller, scratch_used) =
            (std::mem::replace(&mut self.activation, activation), self.scratch_used);
        self.walk(first.operands.get(0)?)?;
        self.b.end();
        self.scratch_used = scratch_used;
        let callee = std::mem::replace(&mut self.activation, caller);
        Ok(callee.result.into_iter().map(Variable::get).collect())
    }

    fn exit_to(&self, block: Id) -> Option<usize> {
        self.activation.exits.iter().rposition(|&(target, _)| target == block)
    }

    /// Opens an IR block at whose end `target` will be translated.
    fn begin_before(&mut self, target: Id) {
        self.activation.exits.push((target, self.b.begin_block()));
    }

    fn end_block(&mut self) {
        self.activation.exits.pop();
        self.b.end();
    }

    /// Translates from block `first` on, until every path has exited a construct.
    fn walk(&mut self, first: Id) -> Result<()> {
        self.nested(|this| {
            let mut next = Some(first);
            while let Some(id) = next {
                if let Some(index) = this.exit_to(id) {
                    this.b.exit(this.activation.exits[index].1);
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
        if self.depth == MAX_DEPTH {
            return Err(Reason::TooLarge {
                what: "nested constructs and calls",
                limit: MAX_DEPTH.into(),
            });
        }
        self.depth += 1;
        body(self)?;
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
                let parts =
                    self.phi(instruction.operands)?.into_iter().map(Variable::get).collect();
                self.define(
                    instruction.operands.get(1)?,
                    Object::data(instruction.operands.get(0)?, parts),
                )?;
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

    fn phi(&mut self, operands: Operands<'_>) -> Result<Vec<Variable<'b>>> {
        let id = operands.get(1)?;
        if !self.activation.phis.contains_key(&id) {
            let variables = self.variables(operands.get(0)?)?;
            self.activation.phis.insert(id, variables);
        }
        Ok(self.activation.phis[&id].clone())
    }

    /// Gives the phis of block `to` their values for the edge from block `from`.
    fn take_edge(&mut self, from: Id, to: Id) -> Result<Id> {
        let body = self.definition(to, Op::Label, "a block")?[1..].iter();
        let leading =
            body.take_while(|one| matches!(one.op, Op::Phi | Op::Line | Op::NoLine | Op::ExtInst));
        for phi in leading.filter(|one| one.op == Op::Phi) {
            if let Some(pair) = phi.operands.from(2).chunks_exact(2).find(|pair| pair[1] == from) {
                let values = self.data(pair[0])?.parts;
                self.phi(phi.operands)?
                    .into_iter()
                    .zip(values)
                    .for_each(|(cell, value)| cell.set(value));
            }
        }
        Ok(to)
    }

    fn branch(&mut self, condition: Val<'b>, from: Id, to: Id) -> Result<()> {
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
                let rank = |target: Id| match self.exit_to(target) {
                    _ if own_merge
                        .is_some_and(|merge| merge.operands.0.first() == Some(&target)) =>
                    {
                        usize::MAX
                    }
                    Some(index) => index,
                    None => usize::MAX - 1,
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
                let values = self.data(operands.get(0)?)?.parts;
                self.activation.result.iter().zip(values).for_each(|(cell, value)| cell.set(value));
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

    /// The literal and the target of each case of a switch.
    fn cases(&mut self, switch: Operands<'m>) -> Result<Vec<(u64, Id)>> {
        let words = self.scalar(switch, 0)?.ty().bits().div_ceil(32) as usize;
        let literal = |case: &[u32]| {
            case[..words].iter().rfold(0, |bits, &word| bits << 32 | u64::from(word))
        };
        Ok(switch
            .from(2)
            .chunks_exact(words + 1)
            .map(|case| (literal(case), case[words]))
            .collect())
    }

    /// Nests one IR block for each case, so that a case is reached by exiting, and falls through by
    /// exiting the next.
    fn switch(&mut self, block: &BasicBlock<'m>) -> Result<()> {
        let operands = block.terminator.operands;
        let (selector, default, cases) =
            (self.scalar(operands, 0)?, operands.get(1)?, self.cases(operands)?);
        let mut seen = FxHashSet::default();
        let targets = cases.iter().map(|case| case.1).chain([default]);
        let bodies: Vec<Id> =
            targets.filter(|&id| self.exit_to(id).is_none() && seen.insert(id)).collect();
        let bodies = self.in_fall_through_order(&bodies)?;

        bodies.iter().rev().for_each(|&body| self.begin_before(body));
        for (literal, target) in cases {
            self.branch(selector.eq(self.b.constant(selector.ty(), literal)), block.id, target)?;
        }
        self.take_edge(block.id, default)?;
        self.walk(default)?;
        for body in bodies {
            self.end_block();
            self.walk(body)?;
        }
        Ok(())
    }

    fn in_fall_through_order(&self, bodies: &[Id]) -> Result<Vec<Id>> {
        let is_body: FxHashSet<Id> = bodies.iter().copied().collect();
        let mut falls_to = FxHashMap::default();
        for &body in bodies {
            let (mut pending, mut seen) = (vec![body], FxHashSet::from_iter([body]));
            while let Some(id) = pending.pop() {
                let BasicBlock { merge, terminator, .. } = self.basic_block(id)?;
                // A construct inside a case is left through its merge block, or by leaving the case.
                let successors = match terminator.op {
                    Op::Branch => terminator.operands.from(0),
                    Op::BranchConditional => terminator.operands.0.get(1..3).unwrap_or_default(),
                    _ => &[],
                };
                let merge = merge.and_then(|merge| merge.operands.0.first());
                for &next in successors.iter().chain(merge).filter(|&&next| seen.insert(next)) {
                    if is_body.contains(&next) {
                        falls_to.insert(body, next);
                    } else if self.exit_to(next).is_none() {
                        pending.push(next);
                    }
                }
            }
        }
        let is_fallen_into: FxHashSet<Id> = falls_to.values().copied().collect();
        let mut ordered = Vec::new();
        for &first in bodies.iter().filter(|body| !is_fallen_into.contains(body)) {
            ordered.extend(std::iter::successors(Some(first), |body| falls_to.remove(body)));
        }
        if ordered.len() != bodies.len() {
            return Err(Reason::Malformed(
                "its cases fall through in a cycle or into one case twice",
            ));
        }
        Ok(ordered)
    }
}
