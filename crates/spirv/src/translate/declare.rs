//! The part of a module that comes before its functions.

use lacuna_ir::Type;
use rustc_hash::FxHashSet;
use spirv::{BuiltIn, Decoration, Dim, ExecutionMode, ExecutionModel, Op, StorageClass};

use super::Translator;
use super::extended::InstructionSet;
use crate::binary::{Id, Instruction, Operands};
use crate::error::{Reason, Result};
use crate::info::{Domain, OutputPrimitive, Spacing, Winding};
use crate::limits::{MAX_GEOMETRY_VERTICES, MAX_PATCH_SIZE, MAX_WORKGROUP_INVOCATIONS};
use crate::stage::{EntrySelection, Stage};
use crate::values::{ImageType, Kind, Object, Operation, Parts};

const MAX_GEOMETRY_INVOCATIONS: u32 = 127;

pub(super) struct EntryPoint {
    pub function: Id,
    interface: FxHashSet<Id>,
}

fn unsupported<T>(what: &str, value: u32) -> Result<T> {
    Err(Reason::Unsupported(format!("{what} {value}")))
}

fn storage_class(word: u32) -> Result<StorageClass> {
    StorageClass::from_u32(word).map_or_else(|| unsupported("storage class", word), Ok)
}

pub(super) fn find_entry_point(
    instructions: &[Instruction<'_>],
    wanted: EntrySelection<'_>,
) -> Option<EntryPoint> {
    let model = match wanted.stage {
        Stage::Vertex => ExecutionModel::Vertex,
        Stage::TessellationControl => ExecutionModel::TessellationControl,
        Stage::TessellationEvaluation => ExecutionModel::TessellationEvaluation,
        Stage::Geometry => ExecutionModel::Geometry,
        Stage::Fragment => ExecutionModel::Fragment,
        Stage::Compute => ExecutionModel::GLCompute,
    };
    instructions.iter().filter(|one| one.op == Op::EntryPoint).find_map(|one| {
        let (name, interface) = one.operands.string(2);
        let function = one.operands.get(1).ok()?;
        (one.operands.0[0] == model as u32 && name == wanted.name)
            .then(|| EntryPoint { function, interface: interface.iter().copied().collect() })
    })
}

impl<'b, 'm> Translator<'b, 'm> {
    pub fn declare_all(
        &mut self,
        instructions: &[Instruction<'m>],
        entry: &EntryPoint,
    ) -> Result<()> {
        let declarations = instructions.iter().take_while(|one| one.op != Op::Function);
        for &instruction in declarations.clone() {
            self.advance(instruction)?;
            self.declare(instruction, entry)?;
        }
        // Modes can name constants, so they come last.
        for &instruction in declarations {
            if matches!(instruction.op, Op::ExecutionMode | Op::ExecutionModeId)
                && instruction.operands.0.first() == Some(&entry.function)
            {
                self.advance(instruction)?;
                self.execution_mode(instruction.operands)?;
            }
        }
        if self.entry.stage == Stage::Compute && self.info.workgroup_size.contains(&0) {
            return Err(Reason::Malformed("the entry point has no workgroup size"));
        }
        Ok(())
    }

    fn set_workgroup_size(&mut self, size: [u32; 3]) -> Result<()> {
        let invocations =
            size.iter().fold(1u64, |product, &side| product.saturating_mul(side.into()));
        self.info.workgroup_size = size;
        Reason::at_most(invocations, MAX_WORKGROUP_INVOCATIONS.into(), "invocations in a workgroup")
    }

    fn execution_mode(&mut self, words: Operands<'_>) -> Result<()> {
        // A WorkgroupSize constant wins over the mode.
        let needs_size = self.info.workgroup_size == [0; 3];
        let (geometry, tessellation) = (&mut self.info.geometry, &mut self.info.tessellation);
        match ExecutionMode::from_u32(words.get(1)?) {
            Some(ExecutionMode::LocalSize) if needs_size => {
                self.set_workgroup_size([words.get(2)?, words.get(3)?, words.get(4)?])?;
            }
            Some(ExecutionMode::LocalSizeId) if needs_size => {
                let size = [
                    self.values.constant(words, 2)?,
                    self.values.constant(words, 3)?,
                    self.values.constant(words, 4)?,
                ];
                self.set_workgroup_size(size)?;
            }
            Some(ExecutionMode::EarlyFragmentTests) => self.info.early_tests = true,
            Some(ExecutionMode::Invocations) => {
                geometry.invocations = words.get(2)?;
                Reason::at_most(geometry.invocations, MAX_GEOMETRY_INVOCATIONS, "invocations")?;
            }
            Some(ExecutionMode::Isolines) => tessellation.domain = Some(Domain::Isolines),
            Some(ExecutionMode::Triangles) => tessellation.domain = Some(Domain::Triangles),
            Some(ExecutionMode::Quads) => tessellation.domain = Some(Domain::Quads),
            Some(ExecutionMode::SpacingEqual) => tessellation.spacing = Some(Spacing::Equal),
            Some(ExecutionMode::SpacingFractionalEven) => {
                tessellation.spacing = Some(Spacing::FractionalEven)
            }
            Some(ExecutionMode::SpacingFractionalOdd) => {
                tessellation.spacing = Some(Spacing::FractionalOdd)
            }
            Some(ExecutionMode::VertexOrderCw) => tessellation.winding = Some(Winding::Clockwise),
            Some(ExecutionMode::VertexOrderCcw) => {
                tessellation.winding = Some(Winding::CounterClockwise)
            }
            Some(ExecutionMode::PointMode) => tessellation.point_mode = true,
            Some(ExecutionMode::OutputVertices) if self.entry.stage != Stage::Geometry => {
                tessellation.output_vertices = Some(words.get(2)?);
                Reason::at_most(words.get(2)?, MAX_PATCH_SIZE, "control points")?;
            }
            Some(ExecutionMode::OutputVertices) => {
                geometry.max_vertices = words.get(2)?;
                Reason::at_most(geometry.max_vertices, MAX_GEOMETRY_VERTICES, "output vertices")?;
            }
            Some(ExecutionMode::OutputLineStrip) => geometry.output = OutputPrimitive::LineStrip,
            Some(ExecutionMode::OutputTriangleStrip) => {
                geometry.output = OutputPrimitive::TriangleStrip
            }
            // The rest are hints, or ask for what happens anyway.
            _ => {}
        }
        Ok(())
    }

    fn declare(&mut self, instruction: Instruction<'m>, entry: &EntryPoint) -> Result<()> {
        let Instruction { op, operands: words, .. } = instruction;
        match op {
            Op::Capability
            | Op::Extension
            | Op::EntryPoint
            | Op::ExecutionMode
            | Op::ExecutionModeId
            | Op::Source
            | Op::SourceContinued
            | Op::SourceExtension
            | Op::MemberName
            | Op::ModuleProcessed
            | Op::DecorationGroup
            | Op::DecorateId
            | Op::DecorateString
            | Op::MemberDecorateString
            | Op::ExtInstWithForwardRefsKHR => {}
            Op::MemoryModel => {
                self.instrument.has_vulkan_model =
                    words.get(1)? == spirv::MemoryModel::Vulkan as u32
            }
            Op::Name if self.is_instrumented() => self.instrument.name(words),
            Op::Name => {}
            Op::String => self.sites.string(words)?,
            Op::ExtInstImport => {
                _ = self.sets.insert(words.get(0)?, InstructionSet::named(words.string(1).0))
            }
            Op::Decorate => self.values.decorations.add((words.get(0)?, None), words.from(1)),
            Op::MemberDecorate => {
                self.values.decorations.add((words.get(0)?, Some(words.get(1)?)), words.from(2))
            }
            Op::GroupDecorate | Op::GroupMemberDecorate => {
                let width = if op == Op::GroupDecorate { 1 } else { 2 };
                for target in words.from(1).chunks_exact(width) {
                    let target = (target[0], target.get(1).copied());
                    let count = self.values.decorations.add_group(target, words.get(0)?);
                    self.budget.spend(count)?;
                }
            }
            Op::Variable => {
                let is_port = matches!(
                    storage_class(words.get(2)?)?,
                    StorageClass::Input | StorageClass::Output
                );
                if !is_port || entry.interface.contains(&words.get(1)?) {
                    self.variable(words)?;
                }
            }
            _ => {
                if let Some(kind) = self.type_kind(op, words)? {
                    self.values.types.define(words.get(0)?, kind)?;
                } else if let Some(object) = self.constant_object(op, words)? {
                    self.define_constant(words.get(1)?, object)?;
                } else {
                    self.statement(instruction)?;
                }
            }
        }
        Ok(())
    }

    fn type_kind(&mut self, op: Op, words: Operands<'_>) -> Result<Option<Kind>> {
        let dimension = || match words.get(2)? {
            count @ 2..=4 => Ok(count),
            count => unsupported("a dimension of", count),
        };
        Ok(Some(match op {
            Op::TypeVoid | Op::TypeFunction => Kind::Nothing,
            Op::TypeBool => Kind::Scalar(Type::Bool),
            Op::TypeInt => match Type::int(words.get(1)?) {
                Some(ty) => Kind::Scalar(ty),
                None => return unsupported("an integer of width", words.get(1)?),
            },
            Op::TypeFloat => Kind::Scalar(match words.from(1) {
                [16] => Type::F16,
                [32] => Type::F32,
                [64] => Type::F64,
                _ => return unsupported("this float of width", words.get(1)?),
            }),
            Op::TypeVector => Kind::Vector(words.get(1)?, dimension()?),
            Op::TypeMatrix => Kind::Matrix(words.get(1)?, dimension()?),
            Op::TypeCooperativeMatrixKHR => self.tile_type(words)?,
            Op::TypeArray => Kind::Array(words.get(1)?, self.values.constant(words, 2)?),
            Op::TypeRuntimeArray => Kind::Array(words.get(1)?, 0),
            Op::TypeStruct => Kind::Struct(words.from(1).to_vec()),
            Op::TypePointer => Kind::Pointer(storage_class(words.get(1)?)?, words.get(2)?),
            Op::TypeForwardPointer => Kind::Pointer(storage_class(words.get(1)?)?, 0),
            Op::TypeSampler => Kind::Sampler,
            Op::TypeImage => {
                let Some(dim) = Dim::from_u32(words.get(2)?) else {
                    return unsupported("image dimensionality", words.get(2)?);
                };
                Kind::Image(ImageType {
                    dim,
                    arrayed: words.get(4)? != 0,
                    multisampled: words.get(5)? != 0,
                    is_storage: words.get(6)? == 2,
                })
            }
            Op::TypeSampledImage => match *self.values.types.kind(words.get(1)?)? {
                Kind::Image(image) => Kind::SampledImage(image),
                _ => return Err(Reason::BadId { id: words.get(1)?, expected: "an image type" }),
            },
            _ => return Ok(None),
        }))
    }

    fn constant_object(&mut self, op: Op, words: Operands<'m>) -> Result<Option<Object<'b>>> {
        let [ty, id] = [0, 1].map(|index| words.get(index).unwrap_or(0));
        let literal = match op {
            Op::ConstantTrue | Op::SpecConstantTrue => 1,
            Op::ConstantFalse | Op::SpecConstantFalse => 0,
            Op::Constant | Op::SpecConstant => {
                u64::from(words.get(2)?) | u64::from(words.get(3).unwrap_or(0)) << 32
            }
            Op::ConstantNull => return Ok(Some(Object::data(ty, self.values.zeros(ty)?))),
            // The builder folds these.
            Op::ConstantComposite | Op::SpecConstantComposite => {
                let args = Operands(words.from(2));
                return self
                    .operation(Operation { op: Op::CompositeConstruct, ty, id, args })
                    .map(Some);
            }
            Op::SpecConstantOp => {
                let op = Op::from_u32(words.get(2)?).ok_or(Reason::UnsupportedInstruction)?;
                return self
                    .operation(Operation { op, ty, id, args: Operands(words.from(3)) })
                    .map(Some);
            }
            _ => return Ok(None),
        };
        let chosen = (self.values.decorations.get(id, Decoration::SpecId))
            .and_then(|number| self.entry.specialization.0.get(&number));
        let (bits, scalar) = (chosen.copied().unwrap_or(literal), self.values.types.scalar(ty)?);
        let value = if scalar == Type::Bool {
            self.b.bool(bits != 0)
        } else {
            self.b.constant(scalar, bits)
        };
        Ok(Some(Object::data(ty, Parts::from_elem(value, 1))))
    }

    fn define_constant(&mut self, id: Id, object: Object<'b>) -> Result<()> {
        if let Object::Data(data) = &object
            && self.entry.stage == Stage::Compute
            && self.values.decorations.get(id, Decoration::BuiltIn)
                == Some(BuiltIn::WorkgroupSize as u32)
        {
            let side = |axis: usize| data.parts.get(axis).and_then(|side| side.as_constant());
            self.set_workgroup_size(std::array::from_fn(|axis| side(axis).unwrap_or(0) as u32))?;
        }
        self.values.define(id, object)
    }
}
