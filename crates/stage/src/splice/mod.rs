//! Splices a shader into the routine of its stage, and answers its requests.

mod buffer;
mod track;

use std::cell::Cell;

use lacuna_ir::{Builder, ImportUse, LANES, Register, Type, Val};
use lacuna_spirv::{
    BuiltIn, Interpolation, OutputWord, Reason, Region, Request, SamplePoint, ShaderError,
    SizeLimit, Slot,
};
use lacuna_texel::abi::{HostMut, Ptr, field};
use lacuna_texel::accessor::{begin_command, begin_image_call};
use smallvec::{SmallVec, smallvec};

use crate::bindings::{Bindings, BoundSet};
use crate::descriptor::Descriptor;
use crate::linker::Linker;
use crate::runtime::{call_image_routine, device_index, multiply_tiles, stop_if_asked};
use crate::shader::Shader;

type Results<'b> = SmallVec<[Val<'b>; 4]>;

/// An input that a shader reads.
#[derive(Clone, Copy)]
pub(crate) struct Input<'b, 'a> {
    pub slot: Slot,
    pub interpolation: Interpolation,
    pub point: SamplePoint,
    /// What the point takes.
    pub args: &'a [Val<'b>],
}

/// What the stage around a shader does for it. Each method answers the [`Request`] of its name.
pub(crate) trait StageIo<'b> {
    /// The bits of an input, as any 32-bit type. `None` if the stage has no such built-in.
    fn input(&self, input: Input<'b, '_>) -> Option<Val<'b>>;

    fn vertex_input(&self, _slot: Slot, _vertex: Val<'b>) -> Option<Val<'b>> {
        None
    }

    fn load_output(&self, _slot: Slot, _vertex: Option<Val<'b>>) -> Option<Val<'b>> {
        None
    }

    fn store_output(
        &self,
        _slot: Slot,
        _vertex: Option<Val<'b>>,
        _word: Val<'b>,
        _wanted: Val<'b>,
    ) {
    }

    fn barrier(&self) {}

    fn emit_vertex(&self, _stream: u32, _outputs: &[(Slot, Val<'b>)]) {}

    fn end_primitive(&self, _stream: u32) {}

    /// The address of the workgroup's memory. A shader of another stage has no bytes there.
    fn shared(&self) -> Option<Val<'b>> {
        None
    }
}

/// What a stage's routine gives its shader.
#[derive(Clone, Copy)]
pub(crate) struct Environment<'b, 'e> {
    pub io: &'e dyn StageIo<'b>,
    pub bindings: Ptr<'b, Bindings>,
    /// The subgroup's private memory.
    pub scratch: Ptr<'b, HostMut<Register>>,
    /// Whether a buffer address may go through the page table.
    pub paged: bool,
}

/// What a shader leaves behind.
pub(crate) struct Outcome<'b> {
    /// Each output that it may have written, as an `I32`.
    pub outputs: Vec<(Slot, Val<'b>)>,
    /// Whether the lane is a helper by now, so that its fragment is discarded.
    pub helper: Val<'b>,
}

struct Splicer<'b, 'e> {
    b: &'b Builder,
    linker: &'e Linker,
    shader: &'e Shader,
    env: Environment<'b, 'e>,
    /// How many accesses have been probed for the checker.
    probes: Cell<u32>,
}

impl Linker {
    /// Runs `shader` in the active lanes.
    pub(crate) fn splice<'b>(
        &self,
        shader: &Shader,
        env: Environment<'b, '_>,
    ) -> Result<Outcome<'b>, ShaderError> {
        let (b, translation) = (env.bindings.builder(), shader.translation());
        let splicer = Splicer { b, linker: self, shader, env, probes: Cell::new(0) };
        let (limit, mut failure) = (SizeLimit::default(), None);
        limit.admit(b.size() + translation.ir().size())?;
        if self.probes.checks {
            begin_command(field!(env.bindings => Bindings.command));
        }
        splicer.name_invocations();
        let results = b.link(translation.ir(), |it: ImportUse<'_, 'b>| {
            let request = translation.request(it.id);
            let answer = || {
                limit.admit(b.size())?;
                let answer = splicer.answer(request, &it);
                answer.ok_or_else(|| Reason::Unsupported(format!("{request} in this stage")))
            };
            let answer = failure.is_none().then(answer);
            let answer =
                answer.and_then(|answer| answer.map_err(|reason| failure = Some(reason)).ok());
            answer.unwrap_or_else(|| it.results.iter().map(|&ty| b.constant(ty, 0)).collect())
        });
        failure.map_or(Ok(()), Err)?;
        let slots = shader.info().outputs.iter().map(|&OutputWord { slot, .. }| slot);
        let helper = results[shader.info().outputs.len()];
        Ok(Outcome { outputs: slots.zip(results).collect(), helper })
    }
}

impl<'b> Splicer<'b, '_> {
    /// `None` if the stage has no answer.
    fn answer(&self, request: &Request, it: &ImportUse<'_, 'b>) -> Option<Results<'b>> {
        let (b, io, args) = (self.b, self.env.io, it.args);
        let word = |word: Option<Val<'b>>| Some(smallvec![word?.bits()]);
        match *request {
            Request::Input(Slot::BuiltIn(BuiltIn::DeviceIndex, _), ..) => {
                return word(Some(device_index(b)));
            }
            Request::Input(slot, interpolation, point) => {
                return word(io.input(Input { slot, interpolation, point, args }));
            }
            Request::VertexInput(slot) => return word(io.vertex_input(slot, args[0])),
            Request::LoadOutput(slot) => return word(io.load_output(slot, args.first().copied())),
            Request::Address(region) => return Some(smallvec![self.address(region)]),
            Request::Handle(handle) => {
                let descriptor = Ptr::new(args[0]).byte_add(args[1]);
                return Some(smallvec![Descriptor::load_handle(descriptor, handle, args[2])]);
            }
            Request::Buffer { set, offset, first_dynamic_offset } => {
                let first = field!(self.set(set) => BoundSet.descriptors).follow();
                let descriptor = first.nth(args[0]).byte_add(b.int(offset.0 as u32));
                let (address, size) = Descriptor::load_range(descriptor);
                let moved = first_dynamic_offset.map_or(address, |first| {
                    address + BoundSet::dynamic_offset(self.set(set), args[0] + first).to(Type::I64)
                });
                return Some(smallvec![moved, size]);
            }
            Request::Access(op, origin) => return self.access(op, origin, it),
            Request::Image(op) => {
                let (&[view, sampler, is_real], operands) = args.split_first_chunk()?;
                if self.linker.probes.checks {
                    begin_image_call(is_real);
                }
                let op = (op, self.linker.register(op));
                return Some(call_image_routine(Ptr::new(view), Ptr::new(sampler), op, operands));
            }
            Request::TileProduct(numbers) => return multiply_tiles(b, numbers, args),
            Request::Query(query) => return word(Some(query.answer(Ptr::new(args[0]), args[1]))),

            Request::StoreOutput(slot) => {
                io.store_output(slot, args.get(2).copied(), args[0], args[1])
            }
            Request::EmitVertex(stream, ref slots) => {
                io.emit_vertex(
                    stream,
                    &Vec::from_iter(slots.iter().copied().zip(args.iter().copied())),
                );
            }
            Request::EndPrimitive(stream) => io.end_primitive(stream),
            Request::Barrier => {
                io.barrier();
                self.name_invocations();
            }
            Request::Place(manner) => self.place(manner, args[0]),
            Request::SharedAccess(direction, size) => self.shared_access(direction, size, args)?,
            Request::Sync(op) => lacuna_texel::accessor::track::track_sync(b, op),
            Request::Overrun(unit) => self.overrun(unit, args)?,
            Request::Poll => stop_if_asked(b),
        }
        Some(Results::new())
    }

    fn set(&self, number: u32) -> Ptr<'b, BoundSet> {
        field!(self.env.bindings => Bindings.sets).element(number as usize)
    }

    fn address(&self, region: Region) -> Val<'b> {
        match region {
            Region::PushConstants => field!(self.env.bindings => Bindings.push_constants).address(),
            Region::Workgroup => self.env.io.shared().unwrap_or_else(|| self.env.scratch.get()),
            Region::Private => self.env.scratch.get(),
            Region::Set(number) => field!(self.set(number) => BoundSet.descriptors).get(),
        }
    }
}

/// Runs `body` with each `I32` index below `count`, a subgroup at a time.
pub(crate) fn for_each_index<'b, R>(count: Val<'b>, body: impl FnOnce(Val<'b>) -> R) -> R {
    let b = count.builder();
    b.count(b.int(0), (count + (LANES as u32 - 1)) / LANES as u32, |subgroup| {
        let index = subgroup * LANES as u32 + b.lane();
        b.when(index.lt(count), || body(index))
    })
}
