//! What a whole module must obey before any of it is translated.
//!
//! Routines trust *handles*: images, samplers, and pointers that carry their own bounds. Here it is made
//! sure that each comes from a variable, through instructions that keep its type and whose results
//! exist where they are used. Types count as equal if they have the same shape, whatever their
//! signedness and decorations, so this refuses less than `spirv-val` does.

mod declarations;
mod dominators;
mod functions;
mod grammar;
mod layout;
mod numbers;
mod rules;
mod types;

use spirv::Op;

use self::layout::{Definition, Layout};
use self::types::{Type, Types};

use crate::binary::{Id, Instruction};
use crate::error::{Reason, Result, ShaderError};

/// The outcome of checking several instructions, which names the one at fault.
type Blamed<T = ()> = std::result::Result<T, ShaderError>;

struct Validator<'m> {
    instructions: &'m [Instruction<'m>],
    layout: &'m Layout,
    types: Types<'m>,
}

pub(crate) fn validate(bound: Id, instructions: &[Instruction<'_>]) -> Blamed {
    let layout = Layout::of(bound, instructions)?;
    let mut validator = Validator { instructions, layout: &layout, types: Types::default() };
    validator.declarations()?;
    layout.functions.iter().enumerate().try_for_each(|(index, it)| validator.function(index, it))
}

fn ensure(holds: bool, otherwise: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Reason::Malformed(otherwise)) }
}

fn ensure_id(holds: bool, id: Id, expected: &'static str) -> Result<()> {
    if holds { Ok(()) } else { Err(Reason::BadId { id, expected }) }
}

/// An operand that is a value.
#[derive(Clone, Copy)]
struct Value<'m> {
    id: Id,
    ty: Type<'m>,
}

impl<'m> Validator<'m> {
    fn definition(&self, id: Id) -> Result<(Definition, Instruction<'m>)> {
        let found = self.layout.definitions.get(&id);
        let &definition = found.ok_or(Reason::BadId { id, expected: "defined" })?;
        Ok((definition, self.instructions[definition.position]))
    }

    /// The operands of the instruction that defines `id`, which must be an `op`.
    fn defined_by(&self, id: Id, op: Op, expected: &'static str) -> Result<&'m [u32]> {
        let instruction = self.definition(id)?.1;
        ensure_id(instruction.op == op, id, expected).map(|()| instruction.operands.0)
    }

    fn value(&self, id: Id) -> Result<Value<'m>> {
        let (definition, instruction) = self.definition(id)?;
        let ty = definition.ty.filter(|_| instruction.op != Op::Function);
        Ok(Value { id, ty: self.types.get(ty.ok_or(Reason::BadId { id, expected: "a value" })?)? })
    }
}
