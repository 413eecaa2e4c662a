//! The geometry shader. Each lane is one invocation for one primitive.

use std::mem::offset_of;
use std::sync::Arc;

use lacuna_jit::{Builder, LoadKind, Place, Routine, Type, Val, Variable};
use lacuna_memory::DeviceAddress;
use spirv::BuiltIn;

use super::{Marker, RecordLayout, field, for_each_index};
use crate::spirv::{Environment, Port, SamplePoint, StageIo};
use crate::{Library, Shader, ShaderError, Slot};

/// The most vertices in an input primitive: a triangle with adjacency.
const MAX_INPUT_VERTICES: usize = 6;

/// One invocation's input, and how many vertices it emitted.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeometryPrimitive {
    /// The numbers of its vertices' records.
    pub vertices: [u32; MAX_INPUT_VERTICES],
    /// `PrimitiveId`.
    pub id: u32,
    /// `InvocationId`.
    pub invocation: u32,
    /// Set by the routine.
    pub emitted: u32,
}

/// Parameter 3 of a geometry routine.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeometryBatch {
    /// `count` [`GeometryPrimitive`]s.
    pub primitives: DeviceAddress,
    /// The records that they name.
    pub inputs: DeviceAddress,
    /// Room for the shader's most vertices, for each primitive in turn.
    pub outputs: DeviceAddress,
    /// The subgroup's private memory.
    pub scratch: DeviceAddress,
    /// How many invocations there are.
    pub count: u32,
    /// `ViewIndex`.
    pub view: u32,
}

struct GeometryIo<'b, 'k> {
    b: &'b Builder,
    layouts: [&'k RecordLayout; 2],
    max_vertices: u32,
    index: Val<'b>,
    primitive: Place<'b>,
    emitted: Variable<'b>,
    /// A bit for each stream whose strip is under way.
    open_strips: Variable<'b>,
}

impl<'b> StageIo<'b> for GeometryIo<'b, '_> {
    fn input(&self, port: &Port, _: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        let own =
            |offset: usize| self.primitive.plus(offset as u32).load(Type::I32, LoadKind::Invariant);
        Some(match port.slot {
            Slot::BuiltIn(BuiltIn::PrimitiveId, _) => own(offset_of!(GeometryPrimitive, id)),
            Slot::BuiltIn(BuiltIn::InvocationId, _) => {
                own(offset_of!(GeometryPrimitive, invocation))
            }
            Slot::BuiltIn(BuiltIn::ViewIndex, _) => field!(self.b, 3, GeometryBatch, view, I32),
            _ => self.vertex_input(port.slot, self.b.int(0))?,
        })
    }

    fn vertex_input(&self, slot: Slot, vertex: Val<'b>) -> Option<Val<'b>> {
        let (layout, mut number) = (self.layouts[0], self.primitive);
        number.offset = number.offset + vertex.min(MAX_INPUT_VERTICES as u32 - 1) * 4;
        let number = number.plus(offset_of!(GeometryPrimitive, vertices) as u32);
        let record = number.load(Type::I32, LoadKind::Invariant) * layout.stride();
        Some(layout.load(field!(self.b, 3, GeometryBatch, inputs, I64).at(record), slot))
    }

    fn emit_vertex(&self, stream: u32, outputs: &[(Port, Val<'b>)]) {
        let (b, layout, emitted) = (self.b, self.layouts[1], self.emitted.get());
        let (bit, has_room) = (1u32 << (stream % 32), emitted.lt(self.max_vertices));
        let marker =
            (self.open_strips.get() & bit).eq(0).to(Type::I32) * Marker::STARTS_STRIP + stream % 32;
        let record = field!(b, 3, GeometryBatch, outputs, I64)
            .at((self.index * self.max_vertices + emitted) * layout.stride());
        layout.store(record.only_if(has_room), outputs, Some(marker));
        self.emitted.set(emitted + has_room.to(Type::I32));
        self.open_strips.set(self.open_strips.get() | bit);
    }

    fn end_primitive(&self, stream: u32) {
        self.open_strips.set(self.open_strips.get() & !(1u32 << (stream % 32)));
    }
}

impl Library {
    /// The routine that runs a geometry shader from records of one layout into those of another.
    pub fn geometry_routine(
        &self,
        shader: &Shader,
        layouts: [&RecordLayout; 2],
        paged: bool,
    ) -> Result<Arc<Routine>, ShaderError> {
        self.build(|b| {
            for_each_index(b, field!(b, 3, GeometryBatch, count, I32), |index| {
                let io = GeometryIo {
                    b,
                    layouts,
                    max_vertices: shader.info().geometry.max_vertices,
                    index,
                    primitive: field!(b, 3, GeometryBatch, primitives, I64)
                        .at(index * size_of::<GeometryPrimitive>() as u32),
                    emitted: b.variable_with(b.int(0)),
                    open_strips: b.variable_with(b.int(0)),
                };
                let scratch = field!(b, 3, GeometryBatch, scratch, I64);
                shader.translate(&Environment::new(b, Some(self), &io, scratch, paged))?;
                io.primitive
                    .plus(offset_of!(GeometryPrimitive, emitted) as u32)
                    .store(&[io.emitted.get()]);
                Ok(())
            })
        })
    }
}
