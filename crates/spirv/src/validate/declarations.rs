//! The instructions that are in no block.

use spirv::{AddressingModel, Op, StorageClass};

use super::grammar::{Decoded, decode};
use super::layout::is_preamble;
use super::types::Scalar;
use super::{Blamed, Id, Reason, Result, Validator, ensure, ensure_id, numbers};

impl<'m> Validator<'m> {
    pub fn declarations(&mut self) -> Blamed {
        // What the preamble names is declared after it.
        let (layout, all) = (self.layout, self.instructions);
        let those = |in_preamble| {
            let positions = layout.declarations.iter().copied();
            positions.filter(move |&position| is_preamble(all[position].op) == in_preamble)
        };
        let model = all.iter().find(|it| it.op == Op::MemoryModel).map(|it| it.operands.get(0));
        let model = model.and_then(|word| AddressingModel::from_u32(word.ok()?));
        those(false).chain(those(true)).try_for_each(|position| {
            self.declaration(position, model).map_err(|reason| all[position].error(reason))
        })
    }

    fn declaration(&mut self, position: usize, model: Option<AddressingModel>) -> Result<()> {
        let instruction = self.instructions[position];
        let (op, decoded) = (instruction.op, decode(instruction, 0)?);
        let Decoded { id, words, ref ids, .. } = decoded;
        ids.iter().try_for_each(|&id| self.definition(id).map(drop))?;
        let has_addresses = model == Some(AddressingModel::PhysicalStorageBuffer64);
        let address = StorageClass::PhysicalStorageBuffer as u32;
        match (op, id) {
            (Op::MemoryModel, _) => ensure(
                has_addresses || model == Some(AddressingModel::Logical),
                "its addressing model is not one of Vulkan's",
            ),
            (Op::EntryPoint, _) => self.entry_point(ids[0], &ids[1..]),
            (Op::MemberName | Op::MemberDecorate | Op::MemberDecorateString, _) => {
                let members = &self.defined_by(words[0], Op::TypeStruct, "a structure")?[1..];
                ensure((words[1] as usize) < members.len(), "its structure has no such member")
            }
            (Op::Nop, _) => Ok(()),
            _ if is_preamble(op) => Ok(()),
            (Op::TypeForwardPointer, _) => {
                let later = &self.defined_by(words[0], Op::TypePointer, "a pointer type")?[1..];
                let is_address = words[1] == address && later.len() == 2 && later[0] == address;
                ensure_id(is_address, words[0], "a PhysicalStorageBuffer pointer type")?;
                self.declare_type(words[0], Op::TypePointer, later)
            }
            (Op::TypePointer, Some(id)) if words[0] == address => {
                ensure(has_addresses, "it needs the addressing model PhysicalStorageBuffer64")?;
                self.types.get(words[1])?;
                self.declare_type(id, op, words)
            }
            (_, Some(id)) if op.is_type() => self.declare_type(id, op, words),
            (Op::ExtInst | Op::ExtInstWithForwardRefsKHR, _) => {
                ensure(!self.is_glsl(words[0])?, "it is outside any block")
            }
            _ => self.global(position, &decoded),
        }
    }

    fn entry_point(&self, function: Id, interface: &[Id]) -> Result<()> {
        let signature = self.signature(function)?;
        let is_plain = signature.len() == 1 && self.types.get(signature[0])?.op == Op::TypeVoid;
        ensure_id(is_plain, function, "a function without parameters or a result")?;
        interface.iter().try_for_each(|&id| {
            let (definition, instruction) = self.definition(id)?;
            let is_global = instruction.op == Op::Variable && definition.place.is_none();
            ensure_id(is_global, id, "a global variable")
        })
    }

    /// A constant, a variable or an undefined value.
    fn global(&self, position: usize, decoded: &Decoded<'m>) -> Result<()> {
        for &id in &decoded.ids {
            let (definition, instruction) = self.definition(id)?;
            ensure_id(definition.position < position, id, "defined before its use")?;
            let is_initialiser = decoded.op == Op::Variable && instruction.op == Op::Variable;
            let is_constant = instruction.op.is_constant() || instruction.op == Op::Undef;
            ensure_id(is_constant || is_initialiser, id, "a constant")?;
        }
        let ty = self.types.get(decoded.ty.ok_or(Reason::UnsupportedInstruction)?)?;
        match self.instructions[position].op {
            Op::Constant | Op::SpecConstant => {
                let is_number = ty.is_scalar(Scalar::Int) || ty.is_scalar(Scalar::Float);
                ensure_id(is_number, ty.id, "an integer or floating-point type")?;
                let fits = decoded.words.len() == ty.words[0].div_ceil(u32::BITS) as usize;
                return ensure(fits, "its value does not have the width of its type");
            }
            Op::ConstantTrue | Op::ConstantFalse | Op::SpecConstantTrue | Op::SpecConstantFalse => {
                return ensure_id(ty.is_scalar(Scalar::Bool), ty.id, "the Boolean type");
            }
            Op::ConstantNull => {
                let is_opaque =
                    matches!(ty.op, Op::TypeImage | Op::TypeSampler | Op::TypeSampledImage);
                return ensure_id(ty.has_values() && !is_opaque, ty.id, "a type with a null value");
            }
            Op::SpecConstantOp => {
                let op = decoded.op;
                let is_pure = numbers::rule(op).is_some()
                    || matches!(op, Op::Select | Op::Bitcast | Op::VectorShuffle)
                    || matches!(op, Op::CompositeExtract | Op::CompositeInsert);
                ensure(is_pure, "its operation cannot make a constant")?;
            }
            Op::Variable => {
                let is_local = decoded.words[0] == StorageClass::Function as u32;
                ensure(!is_local, "it has the storage class Function, and is outside any")?;
            }
            _ => {}
        }
        self.operation(decoded, &decoded.ids)
    }
}
