//! One translation: its state, and the dispatch of instructions.

mod atomic;
mod cells;
mod control;
mod declare;
mod extended;
mod function;
mod image;
mod imports;
mod instrument;
mod interface;
mod memory;
mod pointer;
mod sites;
mod switch;
mod tile;
mod variable;

use control::Flow;
use extended::InstructionSet;
use function::Frame;
use imports::Imports;
use instrument::Instrument;
use interface::Outputs;
use lacuna_ir::{Builder, Val};
use rustc_hash::FxHashMap;
use sites::Sites;
use spirv::{BuiltIn, Op, Scope, StorageClass};

use crate::binary::{Id, Instruction, Operands};
use crate::budget::Budget;
use crate::error::{Reason, Result, ShaderError};
use crate::info::ShaderInfo;
use crate::limits::MAX_FEEDBACK_BUFFERS;
use crate::request::{Request, ResourceOrigin, SamplePoint};
use crate::slot::{Interpolation, Slot};
use crate::stage::{EntrySelection, Stage};
use crate::values::{Data, Kind, Object, Operation, Parts, Qualifiers, TexelPointer, Values};

/// The parts of a translation. Each keeps its own state, and an instruction joins those that it needs.
struct Translator<'b, 'm> {
    b: &'b Builder,
    budget: &'m Budget<'b>,
    entry: EntrySelection<'m>,
    values: Values<'b, 'm>,
    sets: FxHashMap<Id, InstructionSet>,
    flow: Flow<'b, 'm>,
    frame: Frame<'b>,
    outputs: Outputs<'b>,
    imports: Imports<'b>,
    sites: Sites<'m>,
    instrument: Instrument<'m>,
    info: ShaderInfo,
}

/// Writes an entry point of a valid module into `b`, and gives its needs and the meaning of its imports.
pub(crate) fn translate<'b>(
    b: &'b Builder,
    budget: &Budget<'b>,
    id_bound: Id,
    instructions: &[Instruction<'_>],
    entry: EntrySelection<'_>,
) -> Result<(ShaderInfo, Vec<Request>), ShaderError> {
    let point = declare::find_entry_point(instructions, entry)
        .ok_or_else(|| ShaderError::NoEntryPoint { stage: entry.stage, name: entry.name.into() })?;
    let mut imports = Imports::new(b);
    let helper = if entry.stage == Stage::Fragment {
        let slot = Slot::BuiltIn(BuiltIn::HelperInvocation, 0);
        imports.word(Request::Input(slot, Interpolation::Flat, SamplePoint::Fragment), &[]).ne(0)
    } else {
        b.bool(false)
    };
    let mut translator = Translator {
        b,
        budget,
        entry,
        values: Values::new(b, budget, id_bound),
        sets: FxHashMap::default(),
        flow: Flow::new(instructions),
        outputs: Outputs::new(helper),
        frame: Frame::begin(b.int(0), 0),
        imports,
        sites: Sites::new(instructions[0]),
        instrument: Instrument::default(),
        info: ShaderInfo::default(),
    };
    let result = (translator.declare_all(instructions, &point))
        .and_then(|()| translator.inline(point.function, Vec::new()));
    result.map_err(|reason| translator.sites.current.error(reason))?;
    Ok(translator.finish())
}

impl<'b, 'm> Translator<'b, 'm> {
    fn finish(mut self) -> (ShaderInfo, Vec<Request>) {
        self.frame.end();
        self.b.set_site(None);
        self.b.returns(&self.results());
        self.info.scratch.0 = self.frame.needs.private * lacuna_ir::LANES as u64;
        (self.info, self.imports.into_requests())
    }

    /// Notes a write to a buffer or an image.
    fn note_write(&mut self, origin: ResourceOrigin) {
        self.info.has_side_effects = true;
        match origin {
            ResourceOrigin::Descriptor(point) | ResourceOrigin::Array(point) => {
                self.info.bindings.entry(point).and_modify(|it| it.is_written = true);
            }
            ResourceOrigin::Unknown => self.info.writes_any_binding = true,
            ResourceOrigin::Inline | ResourceOrigin::DeviceAddress => {}
        }
    }

    /// Whether the lane is no helper invocation.
    fn is_real(&self) -> Val<'b> {
        if self.entry.stage == Stage::Fragment {
            !self.outputs.helper.get()
        } else {
            self.b.bool(true)
        }
    }

    fn object(&mut self, id: Id) -> Result<Object<'b>> {
        match self.values.definition(id)? {
            &Object::Resource(ty) => self.resource(id, ty),
            object => self.budget.spend(object.weight()).map(|()| object.clone()),
        }
    }

    fn data(&mut self, id: Id) -> Result<Data<'b>> {
        match self.object(id)? {
            Object::Data(data) => Ok(data),
            _ => Err(Reason::BadId { id, expected: "a value, or a pointer into a buffer" }),
        }
    }

    /// Blames any type error so far on the instruction before, and moves on to `instruction`.
    fn advance(&mut self, instruction: Instruction<'m>) -> Result<()> {
        if let Some(error) = self.b.error() {
            return Err(Reason::Types(error));
        }
        self.sites.current = instruction;
        self.b.set_site(Some(self.sites.site()));
        self.budget.spend_instruction(instruction.operands.0.len())
    }

    /// Translates an instruction that is not control flow.
    fn statement(&mut self, Instruction { op, operands, .. }: Instruction<'m>) -> Result<()> {
        match op {
            Op::Nop | Op::LifetimeStart | Op::LifetimeStop => {}
            Op::Line => self.sites.line(operands)?,
            Op::NoLine => self.sites.position = None,
            Op::Variable => self.variable(operands)?,
            Op::Store => {
                let (pointer, value) =
                    (self.object(operands.get(0)?)?, self.data(operands.get(1)?)?);
                self.store(&pointer, &value.parts)?;
            }
            Op::CopyMemory => {
                let (target, source) =
                    (self.object(operands.get(0)?)?, self.object(operands.get(1)?)?);
                let value = self.load(&source, false)?;
                self.store(&target, &value)?;
            }
            Op::AtomicStore => self.atomic_store(operands)?,
            Op::CooperativeMatrixStoreKHR => self.store_tile(operands)?,
            Op::ImageWrite => self.image_write(operands)?,
            Op::DemoteToHelperInvocation => self.demote(),
            Op::MemoryBarrier => self.memory_barrier(operands)?,
            Op::ControlBarrier => {
                self.memory_barrier(Operands(operands.from(1)))?;
                let scope = self.values.constant(operands, 0)?;
                self.reach_barrier(scope);
                if scope == Scope::Workgroup as u32 {
                    self.info.has_barrier = true;
                    self.imports.tell(Request::Barrier, &[]);
                }
                self.pass_barrier(scope);
            }
            Op::EmitVertex | Op::EmitStreamVertex | Op::EndPrimitive | Op::EndStreamPrimitive => {
                let stream =
                    if operands.0.is_empty() { 0 } else { self.values.constant(operands, 0)? };
                let streams = stream as usize + 1;
                Reason::at_most(streams, MAX_FEEDBACK_BUFFERS, "vertex streams")?;
                if matches!(op, Op::EmitVertex | Op::EmitStreamVertex) {
                    self.emit_vertex(stream);
                } else {
                    self.imports.tell(Request::EndPrimitive(stream), &[]);
                }
            }
            _ => {
                let [ty, id] = [0, 1].map(|index| operands.get(index).unwrap_or(0));
                let object =
                    self.operation(Operation { op, ty, id, args: Operands(operands.from(2)) })?;
                self.values.define(id, object)?;
            }
        }
        Ok(())
    }

    fn demote(&mut self) {
        self.info.discards = true;
        self.outputs.helper.set(self.b.bool(true));
    }

    /// A workgroup runs on one thread, so only wider scopes need a fence.
    fn memory_barrier(&mut self, operands: Operands<'_>) -> Result<()> {
        let (scope, semantics) =
            (self.values.constant(operands, 0)?, self.values.constant(operands, 1)?);
        let is_local = [Scope::Workgroup, Scope::Subgroup, Scope::Invocation].map(|one| one as u32);
        self.release(operands);
        self.acquire(operands);
        if semantics != 0 && !is_local.contains(&scope) {
            self.b.fence();
        }
        Ok(())
    }

    fn operation(&mut self, operation: Operation<'m>) -> Result<Object<'b>> {
        let Operation { op, ty, args, .. } = operation;
        let mut qualifiers = Qualifiers::default();
        let parts = match op {
            Op::CopyObject => return self.object(args.get(0)?),
            Op::SampledImage | Op::Image if self.is_instrumented() => {
                qualifiers.variable = self.data(args.get(0)?)?.qualifiers.variable;
                self.values
                    .composite(operation)?
                    .map_or_else(|| self.image(operation), |parts| Ok(Some(parts)))?
                    .unwrap_or_default()
            }
            Op::AccessChain
            | Op::InBoundsAccessChain
            | Op::PtrAccessChain
            | Op::InBoundsPtrAccessChain => {
                return self.access_chain(operation);
            }
            Op::ImageTexelPointer => {
                let (image, coordinate, sample) = (args.get(0)?, args.get(1)?, args.get(2)?);
                return Ok(Object::Texel(TexelPointer { image, coordinate, sample }));
            }
            Op::Undef => self.values.zeros(ty)?,
            Op::Load => {
                let ordered =
                    spirv::MemoryAccess::VOLATILE | spirv::MemoryAccess::MAKE_POINTER_VISIBLE;
                let pointer = self.object(args.get(0)?)?;
                if let Object::Data(data) = &pointer
                    && let Kind::Pointer(StorageClass::UniformConstant, _) =
                        self.values.types.kind(data.ty)?
                {
                    (qualifiers.origin, qualifiers.variable) =
                        (data.qualifiers.origin, data.qualifiers.variable);
                }
                self.load(&pointer, args.get(1).is_ok_and(|access| access & ordered.bits() != 0))?
            }
            Op::ArrayLength => self.array_length(args)?,
            Op::FunctionCall => self.call(args.get(0)?, args.from(1))?,
            Op::IsHelperInvocationEXT => Parts::from_elem(self.outputs.helper.get(), 1),
            Op::ExtInst => self.extended(operation)?,
            Op::Select => self.select(args)?,
            Op::PtrEqual | Op::PtrNotEqual | Op::PtrDiff => self.compare_pointers(operation)?,
            _ if let Some(parts) = self.values.alu(operation)? => parts,
            _ if let Some(parts) = self.values.composite(operation)? => parts,
            _ if let Some(parts) = self.image(operation)? => parts,
            _ if let Some(parts) = self.tile_operation(operation)? => parts,
            _ if let Some(parts) = self.atomic(operation)? => parts,
            _ if let Some(parts) = self.values.subgroup(operation)? => {
                self.info.sees_subgroup |=
                    !matches!(op, Op::GroupNonUniformQuadBroadcast | Op::GroupNonUniformQuadSwap);
                parts
            }
            _ => return Err(Reason::UnsupportedInstruction),
        };
        if parts.len() as u64 != self.values.types.get(ty)?.parts {
            return Err(Reason::Malformed("its operands do not fit its result type"));
        }
        Ok(Object::Data(Data { ty, parts, qualifiers }))
    }

    /// Its operands may be pointers, of which a descriptor variable is looked up only now.
    fn select(&mut self, args: Operands<'_>) -> Result<Parts<'b>> {
        let conditions = self.values.parts(args, 0)?;
        let (then, otherwise) = (self.data(args.get(1)?)?, self.data(args.get(2)?)?);
        let pairs = then.parts.into_iter().zip(otherwise.parts);
        Ok(pairs.zip(conditions.iter().cycle()).map(|((a, b), holds)| holds.select(a, b)).collect())
    }
}
