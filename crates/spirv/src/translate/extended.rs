//! Extended instruction sets, and those of their instructions that take pointers.

use lacuna_ir::Type;
use spirv::GlslStd450Op as Glsl;

use super::Translator;
use super::sites::DEBUG_INFO;
use crate::binary::Operands;
use crate::error::{Reason, Result};
use crate::request::SamplePoint;
use crate::values::{Object, Operation, Parts, split_number};

pub(super) enum InstructionSet {
    Glsl,
    DebugInfo,
    /// Another that may be passed over.
    NonSemantic,
    /// One that is refused if it is used.
    Unknown(String),
}

impl InstructionSet {
    pub fn named(name: String) -> Self {
        match name.as_str() {
            "GLSL.std.450" => Self::Glsl,
            DEBUG_INFO => Self::DebugInfo,
            _ if name.starts_with("NonSemantic.") => Self::NonSemantic,
            _ => Self::Unknown(name),
        }
    }
}

impl<'b> Translator<'b, '_> {
    pub fn extended(&mut self, operation: Operation<'_>) -> Result<Parts<'b>> {
        let set = operation.args.get(0)?;
        match self
            .sets
            .get(&set)
            .ok_or(Reason::BadId { id: set, expected: "an instruction set" })?
        {
            InstructionSet::Glsl => return self.glsl(operation),
            InstructionSet::DebugInfo => {
                self.sites.debug_info(operation.id, operation.args, &self.values)
            }
            InstructionSet::NonSemantic => {}
            InstructionSet::Unknown(name) => {
                return Err(Reason::Unsupported(format!("the set {name:?}")));
            }
        }
        Ok(Parts::new())
    }

    fn glsl(&mut self, operation: Operation<'_>) -> Result<Parts<'b>> {
        let (number, args) = (operation.args.get(1)?, Operands(operation.args.from(2)));
        let op = Glsl::from_u32(number)
            .ok_or_else(|| Reason::Unsupported(format!("GLSL.std.450 {number}")))?;
        let (point, at) = match op {
            Glsl::Modf | Glsl::Frexp => {
                let (first, second) = split_number(op, self.values.parts(args, 0)?);
                let pointer = self.object(args.get(1)?)?;
                return self.store(&pointer, &second).map(|()| first);
            }
            Glsl::InterpolateAtCentroid => (SamplePoint::Centroid, Vec::new()),
            Glsl::InterpolateAtSample => {
                (SamplePoint::Sample, vec![self.values.scalar(args, 1)?.to(Type::I32)])
            }
            Glsl::InterpolateAtOffset => {
                let offset = self.values.parts(args, 1)?;
                (
                    SamplePoint::Offset,
                    [offset[0], offset[offset.len() - 1]].map(|one| one.to(Type::F32)).into(),
                )
            }
            _ => return self.values.glsl(op, Operation { args, ..operation }),
        };
        match self.object(args.get(0)?)? {
            Object::Cells(input) => self.load_cells(&input, Some((point, &at))),
            _ => Err(Reason::Malformed("its operand is not an input")),
        }
    }
}
