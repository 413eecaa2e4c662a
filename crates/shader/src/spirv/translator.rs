//! The state of one translation, and the dispatch of instructions.

use std::mem::offset_of;
use std::rc::Rc;

use lacuna_jit::{Builder, Label, Type, Val, Variable};
use rustc_hash::FxHashMap;
use spirv::{Decoration, Op, Scope};

use super::binary::{Id, Instruction, Operands};
use super::budget::Budget;
use super::control::{Activation, Outline};
use super::decorations::Decorations;
use super::object::{Cell, Data, Object, Parts, TexelPointer};
use super::types::Types;
use super::{Port, Shader, ShaderInfo, StageIo};
use crate::error::Reason;
use crate::limits::MAX_FEEDBACK_BUFFERS;
use crate::runtime::{Library, WorkerHeader};
use crate::{ShaderError, Stage};

/// The scalars of the largest matrix.
const MAX_NUMBER_PARTS: usize = 16;

pub(super) type Result<T> = std::result::Result<T, Reason>;

/// What a stage routine gives its shader. Parameter 0 is the worker, and 1 the bindings.
pub(crate) struct Environment<'b, 'e> {
    pub b: &'b Builder,
    /// Absent while a shader is only being examined.
    pub library: Option<&'e Library>,
    pub io: &'e dyn StageIo<'b>,
    /// The address of the subgroup's private memory.
    pub scratch: Val<'b>,
    /// The address of the workgroup's memory.
    pub shared: Val<'b>,
    /// Whether a buffer address may go through the page table.
    pub paged: bool,
    /// Whether the lane starts as a helper invocation.
    pub helper: Val<'b>,
}

impl<'b, 'e> Environment<'b, 'e> {
    pub fn new(
        b: &'b Builder,
        library: Option<&'e Library>,
        io: &'e dyn StageIo<'b>,
        scratch: Val<'b>,
        paged: bool,
    ) -> Self {
        Self { b, library, io, scratch, shared: scratch, paged, helper: b.bool(false) }
    }
}

/// What a shader leaves behind.
pub(crate) struct Outcome<'b> {
    pub info: ShaderInfo,
    /// Each output that it may have written, as a 32-bit word.
    pub outputs: Vec<(Port, Val<'b>)>,
    /// Whether the lane is a helper by now, so that its fragment is discarded.
    pub helper: Val<'b>,
}

/// An instruction that gives a value of type `ty`.
#[derive(Clone, Copy)]
pub(super) struct Operation<'m> {
    pub op: Op,
    pub ty: Id,
    pub id: Id,
    pub args: Operands<'m>,
}

pub(super) struct Translator<'b, 'm> {
    pub b: &'b Builder,
    pub env: &'m Environment<'b, 'm>,
    pub shader: &'m Shader,
    pub instructions: &'m [Instruction<'m>],
    /// The instruction that an error is blamed on.
    pub current: Instruction<'m>,
    pub budget: Budget,
    pub info: ShaderInfo,
    pub types: Types,
    pub decorations: Decorations,
    id_bound: Id,
    objects: FxHashMap<Id, Object<'b>>,
    pub outline: Outline,
    pub extended_sets: FxHashMap<Id, String>,
    pub activation: Activation<'b>,
    pub depth: u32,
    pub outputs: Vec<Rc<[Cell<'b>]>>,
    /// The cells of all those.
    pub output_count: usize,
    pub helper: Variable<'b>,
    /// The block that ends where the shader does.
    pub end: Label,
    /// The private bytes of each lane that are in use now.
    pub scratch_used: u64,
    /// How many accesses have been probed for the checker.
    pub probes: u32,
}

impl<'b, 'm> Translator<'b, 'm> {
    pub fn run(
        shader: &Shader,
        env: &Environment<'b, '_>,
    ) -> std::result::Result<Outcome<'b>, ShaderError> {
        let (id_bound, instructions) = shader.module.parse()?;
        let expected_objects = instructions.len().min(id_bound as usize).min(1 << 12);
        let mut translator = Translator {
            b: env.b,
            env,
            shader,
            instructions: &instructions,
            current: instructions[0],
            budget: Budget::default(),
            info: ShaderInfo::default(),
            types: Types::default(),
            decorations: Decorations::default(),
            id_bound,
            objects: FxHashMap::with_capacity_and_hasher(expected_objects, Default::default()),
            outline: Outline::of(&instructions),
            extended_sets: FxHashMap::default(),
            activation: Activation::default(),
            depth: 0,
            outputs: Vec::new(),
            output_count: 0,
            helper: env.b.variable_with(env.helper),
            end: env.b.begin_block(),
            scratch_used: 0,
            probes: 0,
        };
        if translator.checks() {
            crate::check::begin_shader(env.b);
        }
        let entry = translator.entry_point().ok_or_else(|| ShaderError::NoEntryPoint {
            stage: shader.stage,
            name: shader.name.clone(),
        })?;
        let result =
            translator.declare_all(&entry).and_then(|()| translator.inline(entry.function, &[]));
        result.map_err(|reason| translator.current.error(reason))?;
        env.b.end();
        Ok(translator.finish())
    }

    fn finish(mut self) -> Outcome<'b> {
        let outputs = self.output_words(|cell| cell.is_written.get());
        self.describe_outputs(&outputs);
        Outcome { info: self.info, outputs, helper: self.helper.get() }
    }

    pub fn worker(&self) -> Val<'b> {
        self.b.param(0)
    }

    pub fn bindings(&self) -> Val<'b> {
        self.b.param(1)
    }

    pub fn device_index(&self) -> Val<'b> {
        self.worker().field(offset_of!(WorkerHeader, device_index), Type::I32)
    }

    pub fn page_table(&self) -> Val<'b> {
        self.worker().field(offset_of!(WorkerHeader, page_table), Type::I64)
    }

    /// Whether the lane's writes to buffers and images take effect.
    pub fn may_write(&mut self) -> Val<'b> {
        self.info.has_side_effects = true;
        self.is_real()
    }

    /// Whether the lane is no helper invocation.
    pub fn is_real(&self) -> Val<'b> {
        if self.shader.stage == Stage::Fragment { !self.helper.get() } else { self.b.bool(true) }
    }

    /// Whether the shader tells a checker of its accesses.
    pub fn checks(&self) -> bool {
        self.env.library.is_some_and(|library| library.probes.checks)
    }

    pub fn logs_writes(&self) -> bool {
        self.env.library.is_some_and(|library| library.probes.logs_writes)
    }

    pub fn define(&mut self, id: Id, object: Object<'b>) -> Result<()> {
        if id >= self.id_bound {
            return Err(Reason::BadId { id, expected: "below the module's bound" });
        }
        self.spend(object.weight())?;
        self.objects.insert(id, object);
        Ok(())
    }

    /// What `id` was defined as, without the cost of a copy.
    pub fn definition(&self, id: Id) -> Result<&Object<'b>> {
        self.objects.get(&id).ok_or(Reason::BadId { id, expected: "defined" })
    }

    pub fn object(&mut self, id: Id) -> Result<Object<'b>> {
        match self.definition(id)? {
            &Object::Resource(ty) => self.resource(id, ty),
            object => self.spend(object.weight()).map(|()| object.clone()),
        }
    }

    pub fn data(&mut self, id: Id) -> Result<Data<'b>> {
        match self.object(id)? {
            Object::Data(data) => Ok(data),
            _ => Err(Reason::BadId { id, expected: "a value, or a pointer into a buffer" }),
        }
    }

    /// The scalars of an operand that is no larger than a matrix. There is at least one.
    pub fn parts(&mut self, args: Operands<'_>, index: usize) -> Result<Parts<'b>> {
        let id = args.get(index)?;
        let parts = self.data(id)?.parts;
        let is_number = (1..=MAX_NUMBER_PARTS).contains(&parts.len());
        let expected = "a scalar, a vector or a matrix";
        if is_number { Ok(parts) } else { Err(Reason::BadId { id, expected }) }
    }

    pub fn scalar(&mut self, args: Operands<'_>, index: usize) -> Result<Val<'b>> {
        Ok(self.parts(args, index)?[0])
    }

    pub fn constant(&mut self, args: Operands<'_>, index: usize) -> Result<u32> {
        let id = args.get(index)?;
        let bits = self.scalar(args, index)?.as_constant();
        bits.map(|bits| bits.min(u32::MAX.into()) as u32)
            .ok_or(Reason::BadId { id, expected: "a constant" })
    }

    pub fn zeros(&mut self, ty: Id) -> Result<Parts<'b>> {
        Ok(self.part_types(ty)?.into_iter().map(|ty| self.b.constant(ty, 0)).collect())
    }

    /// Applies `f` to each component of the first `N` operands. A scalar serves every component.
    pub fn map<const N: usize>(
        &mut self,
        args: Operands<'_>,
        f: impl Fn([Val<'b>; N]) -> Val<'b>,
    ) -> Result<Parts<'b>> {
        let operands: Vec<_> =
            (0..N).map(|index| self.parts(args, index)).collect::<Result<_>>()?;
        let count = operands.iter().map(|parts| parts.len()).max().unwrap_or(0);
        let component =
            |at: usize| std::array::from_fn(|index| operands[index][at % operands[index].len()]);
        Ok((0..count).map(|at| f(component(at))).collect())
    }

    /// Blames any type error so far on the instruction before, and moves on to `instruction`.
    pub fn advance(&mut self, instruction: Instruction<'m>) -> Result<()> {
        if let Some(error) = self.b.error() {
            return Err(Reason::Types(error));
        }
        self.current = instruction;
        self.budget.instructions += 1;
        self.spend(instruction.operands.0.len() / 4)
    }

    /// Translates an instruction that is not control flow.
    pub fn statement(&mut self, Instruction { op, operands, .. }: Instruction<'m>) -> Result<()> {
        match op {
            Op::Nop | Op::Line | Op::NoLine | Op::LifetimeStart | Op::LifetimeStop => {}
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
            Op::ImageWrite => self.image_write(operands)?,
            Op::DemoteToHelperInvocation => self.demote(),
            Op::MemoryBarrier => self.memory_barrier(operands)?,
            Op::ControlBarrier => {
                self.memory_barrier(Operands(operands.from(1)))?;
                if self.constant(operands, 0)? == Scope::Workgroup as u32 {
                    self.info.has_barrier = true;
                    self.env.io.barrier();
                }
            }
            Op::EmitVertex | Op::EmitStreamVertex | Op::EndPrimitive | Op::EndStreamPrimitive => {
                let stream = if operands.0.is_empty() { 0 } else { self.constant(operands, 0)? };
                let streams = stream as usize + 1;
                Reason::at_most(streams, MAX_FEEDBACK_BUFFERS, "vertex streams")?;
                if matches!(op, Op::EmitVertex | Op::EmitStreamVertex) {
                    self.env.io.emit_vertex(stream, &self.output_words(|_| true));
                } else {
                    self.env.io.end_primitive(stream);
                }
            }
            _ => {
                let [ty, id] = [0, 1].map(|index| operands.get(index).unwrap_or(0));
                let object =
                    self.operation(Operation { op, ty, id, args: Operands(operands.from(2)) })?;
                self.define(id, object)?;
            }
        }
        Ok(())
    }

    pub fn demote(&mut self) {
        self.info.discards = true;
        self.helper.set(self.b.bool(true));
    }

    /// A workgroup runs on one thread, so only wider scopes need a fence.
    fn memory_barrier(&mut self, operands: Operands<'_>) -> Result<()> {
        let (scope, semantics) = (self.constant(operands, 0)?, self.constant(operands, 1)?);
        let is_local = [Scope::Workgroup, Scope::Subgroup, Scope::Invocation].map(|one| one as u32);
        if semantics != 0 && !is_local.contains(&scope) {
            self.b.fence();
        }
        Ok(())
    }

    pub fn operation(&mut self, operation: Operation<'m>) -> Result<Object<'b>> {
        let Operation { op, ty, args, .. } = operation;
        let parts = match op {
            Op::CopyObject => return self.object(args.get(0)?),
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
            Op::Undef => self.zeros(ty)?,
            Op::Load => {
                let ordered =
                    spirv::MemoryAccess::VOLATILE | spirv::MemoryAccess::MAKE_POINTER_VISIBLE;
                let pointer = self.object(args.get(0)?)?;
                self.load(&pointer, args.get(1).is_ok_and(|access| access & ordered.bits() != 0))?
            }
            Op::ArrayLength => self.array_length(args)?,
            Op::FunctionCall => self.inline(args.get(0)?, args.from(1))?,
            Op::IsHelperInvocationEXT => Parts::from_elem(self.helper.get(), 1),
            Op::ExtInst => match self.extended_sets.get(&args.get(0)?).map(String::as_str) {
                Some("GLSL.std.450") => self.glsl(operation)?,
                Some(name) if name.starts_with("NonSemantic.") => Parts::new(),
                name => {
                    return Err(Reason::Unsupported(format!(
                        "the set {:?}",
                        name.unwrap_or_default()
                    )));
                }
            },
            _ => {
                let groups = [
                    Self::alu,
                    Self::composite,
                    Self::image,
                    Self::atomic,
                    Self::subgroup,
                    Self::compare_pointers,
                ];
                let mut results =
                    groups.into_iter().filter_map(|group| group(self, operation).transpose());
                results.next().ok_or(Reason::UnsupportedInstruction)??
            }
        };
        if parts.len() as u64 != self.types.get(ty)?.parts {
            return Err(Reason::Malformed("its operands do not fit its result type"));
        }
        Ok(Object::data(ty, parts))
    }

    /// Whether the result may be computed with a fused multiply-add.
    pub fn may_contract(&self, id: Id) -> bool {
        self.decorations.get(id, Decoration::NoContraction).is_none()
    }
}
