//! Functions: their signatures, their branches, and where their values may be used.

use std::ops::Range;

use spirv::{Op, StorageClass};

use super::dominators::Dominators;
use super::grammar::{Decoded, check_glsl, decode};
use super::layout::{Function, Place};
use super::rules::ensure_fits;
use super::types::{Scalar, Type};
use super::{Blamed, Id, Instruction, Reason, Result, Validator, ensure, ensure_id};

/// What the instructions of one function are checked against.
struct Body<'v, 'm> {
    module: &'v Validator<'m>,
    index: usize,
    result: Type<'m>,
    /// The blocks that branch to each, in order.
    predecessors: Vec<Vec<usize>>,
    dominators: Dominators,
}

impl<'m> Validator<'m> {
    /// The types of a function's result and of its parameters.
    pub fn signature(&self, function: Id) -> Result<&'m [Id]> {
        let ty = self.defined_by(function, Op::Function, "a function")?.get(3);
        let ty = self.types.get(*ty.ok_or(Reason::BadId { id: function, expected: "typed" })?)?;
        ensure_id(ty.op == Op::TypeFunction, ty.id, "a function type").map(|()| ty.words)
    }

    /// Whether an imported set of instructions is GLSL.std.450.
    pub fn is_glsl(&self, set: Id) -> Result<bool> {
        let words = self.defined_by(set, Op::ExtInstImport, "an imported instruction set")?;
        let name = words[1..].iter().flat_map(|word| word.to_le_bytes());
        Ok(name.take_while(|&byte| byte != 0).eq(*b"GLSL.std.450"))
    }

    pub fn function(&self, index: usize, function: &Function) -> Blamed {
        let start = self.instructions[function.start];
        let result = self.frame(function).map_err(|reason| start.error(reason))?;
        let mut successors = Vec::new();
        let mut predecessors = vec![Vec::new(); function.blocks.len()];
        for (block, range) in function.blocks.iter().enumerate() {
            let terminator = self.instructions[range.end - 1];
            let next = self.successors(index, terminator).map_err(|it| terminator.error(it))?;
            next.iter().for_each(|&next| predecessors[next].push(block));
            successors.push(next);
        }
        let dominators = Dominators::of(&successors);
        let heads_loop = |block: &Range<usize>| {
            self.instructions[block.clone()].iter().rev().any(|it| it.op == Op::LoopMerge)
        };
        let is_header: Vec<_> = function.blocks.iter().map(heads_loop).collect();
        let is_stray = |&&(from, to): &&_| !(dominators.dominates(to, from) && is_header[to]);
        if let Some(&(from, _)) = dominators.back_edges.iter().find(is_stray) {
            let reason =
                Reason::Malformed("it branches back to a block that heads no loop around it");
            return Err(self.instructions[function.blocks[from].end - 1].error(reason));
        }
        let body = Body { module: self, index, result, predecessors, dominators };
        for (block, range) in function.blocks.iter().enumerate() {
            range.clone().try_for_each(|position| {
                body.instruction(block, position)
                    .map_err(|it| self.instructions[position].error(it))
            })?;
        }
        Ok(())
    }

    /// Checks a function against its type, and gives that of its result.
    fn frame(&self, function: &Function) -> Result<Type<'m>> {
        let start = self.instructions[function.start];
        let signature = self.signature(start.operands.get(1)?)?;
        ensure(!function.blocks.is_empty(), "it has no body")?;
        let has_all = signature.len() == 1 + function.parameters.len();
        ensure(has_all, "its parameters are not as many as its type has")?;
        for (&position, &expected) in
            [function.start].iter().chain(&function.parameters).zip(signature)
        {
            let instruction = self.instructions[position];
            decode(instruction, 0)?;
            let ty = self.types.get(instruction.operands.get(0)?)?;
            ensure_id(ty.fits(self.types.get(expected)?), ty.id, "what the function's type says")?;
        }
        self.types.get(signature[0])
    }

    fn decode(&self, instruction: Instruction<'m>) -> Result<Decoded<'m>> {
        if instruction.op != Op::Switch {
            return decode(instruction, 0);
        }
        let selector = self.value(instruction.operands.get(0)?)?;
        ensure_id(selector.ty.is_scalar(Scalar::Int), selector.id, "an integer")?;
        decode(instruction, selector.ty.words[0].div_ceil(u32::BITS) as usize)
    }

    /// The number of the block with this label.
    fn block(&self, function: usize, id: Id) -> Result<usize> {
        let (definition, instruction) = self.definition(id)?;
        let place = definition.place.filter(|it| it.function == function);
        let place = place.filter(|_| instruction.op == Op::Label);
        Ok(place.ok_or(Reason::BadId { id, expected: "a block of this function" })?.block)
    }

    fn successors(&self, function: usize, terminator: Instruction<'m>) -> Result<Vec<usize>> {
        let ids = self.decode(terminator)?.ids;
        let labels = match terminator.op {
            Op::Branch => &ids[..],
            Op::BranchConditional | Op::Switch => &ids[1..],
            _ => &[],
        };
        let mut blocks: Vec<_> =
            labels.iter().map(|&id| self.block(function, id)).collect::<Result<_>>()?;
        ensure(!blocks.contains(&0), "it branches to the first block of its function")?;
        blocks.sort_unstable();
        blocks.dedup();
        Ok(blocks)
    }
}

impl<'m> Body<'_, 'm> {
    /// Fails unless `id` has been computed on every path to `position` in `block`.
    fn ensure_available(&self, id: Id, block: usize, position: usize) -> Result<()> {
        let definition = self.module.definition(id)?.0;
        let Some(Place { function, block: home }) = definition.place else { return Ok(()) };
        ensure_id(function == self.index, id, "of this function")?;
        let comes_first = home != block || definition.position < position;
        let is_available = comes_first && self.dominators.dominates(home, block);
        let is_harmless = !self.dominators.is_reachable(block);
        ensure_id(is_available || is_harmless, id, "defined on every path to its use")
    }

    fn instruction(&self, block: usize, position: usize) -> Result<()> {
        let module = self.module;
        let decoded = module.decode(module.instructions[position])?;
        let Decoded { op, words, ref ids, .. } = decoded;
        let values = match op {
            Op::Label | Op::Branch => return Ok(()),
            Op::Line => return module.defined_by(ids[0], Op::String, "a string").map(drop),
            Op::LoopMerge | Op::SelectionMerge => {
                return ids.iter().try_for_each(|&id| module.block(self.index, id).map(drop));
            }
            Op::Phi => return self.phi(block, &decoded),
            Op::ExtInst | Op::ExtInstWithForwardRefsKHR if !module.is_glsl(ids[0])? => {
                return ids.iter().try_for_each(|&id| module.definition(id).map(drop));
            }
            Op::ExtInst => check_glsl(words[1], &words[2..]).map(|()| &ids[1..])?,
            Op::FunctionCall => &ids[1..],
            Op::BranchConditional | Op::Switch => &ids[..1],
            _ => ids,
        };
        values.iter().try_for_each(|&id| self.ensure_available(id, block, position))?;
        match op {
            Op::Return => ensure(!self.result.has_values(), "its function must return a value"),
            Op::ReturnValue => ensure_fits(module.value(ids[0])?, self.result),
            Op::Variable if words[0] != StorageClass::Function as u32 => {
                Err(Reason::Malformed("it is in a function, and lacks the storage class Function"))
            }
            _ => module.operation(&decoded, values),
        }
    }

    fn phi(&self, block: usize, phi: &Decoded<'m>) -> Result<()> {
        let ty = self.module.types.get(phi.ty.ok_or(Reason::MissingOperand)?)?;
        let mut parents = Vec::new();
        for &[value, parent] in phi.ids.as_chunks().0 {
            let parent = self.module.block(self.index, parent)?;
            self.ensure_available(value, parent, usize::MAX)?;
            ensure_fits(self.module.value(value)?, ty)?;
            parents.push(parent);
        }
        parents.sort_unstable();
        parents.dedup();
        let is_whole = parents == self.predecessors[block];
        ensure(is_whole, "its parents are not the blocks that branch to its own")
    }
}
