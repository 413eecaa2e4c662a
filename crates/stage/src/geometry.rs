//! The geometry shader. Each lane is one invocation for one primitive.

use lacuna_ir::{Register, Type, Val, Variable};
use lacuna_spirv::{BuiltIn, ShaderError, Slot, Stage};
use lacuna_texel::abi::{HostMut, HostPtr, Ptr, field};

use crate::bindings::Bindings;
use crate::linker::Linker;
use crate::record::{Marker, RecordLayout};
use crate::runtime::{Linked, Params, RoutineKind};
use crate::shader::Shader;
use crate::splice::{Environment, Input, StageIo, for_each_index};

/// The most vertices in an input primitive: a triangle with adjacency.
const MAX_INPUT_VERTICES: usize = 6;

/// The routine of a geometry shader.
pub enum Geometry {}

impl RoutineKind for Geometry {
    type Resources = Bindings;
    type State = ();
    type Batch = GeometryBatch;
}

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

/// Some invocations of a geometry shader.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct GeometryBatch {
    /// `count` of them.
    pub primitives: HostMut<GeometryPrimitive>,
    /// The records that they name.
    pub inputs: HostPtr<u32>,
    /// Room for the shader's most vertices, for each primitive in turn.
    pub outputs: HostMut<u32>,
    /// The subgroup's private memory.
    pub scratch: HostMut<Register>,
    /// How many invocations there are.
    pub count: u32,
    /// `ViewIndex`.
    pub view: u32,
}

struct GeometryIo<'b, 'k> {
    batch: Ptr<'b, GeometryBatch>,
    layouts: [&'k RecordLayout; 2],
    max_vertices: u32,
    index: Val<'b>,
    primitive: Ptr<'b, GeometryPrimitive>,
    emitted: Variable<'b>,
    /// A bit for each stream whose strip is under way.
    open_strips: Variable<'b>,
}

impl<'b> StageIo<'b> for GeometryIo<'b, '_> {
    fn input(&self, input: Input<'b, '_>) -> Option<Val<'b>> {
        Some(match input.slot {
            Slot::BuiltIn(BuiltIn::PrimitiveId, _) => {
                field!(self.primitive => GeometryPrimitive.id).get()
            }
            Slot::BuiltIn(BuiltIn::InvocationId, _) => {
                field!(self.primitive => GeometryPrimitive.invocation).get()
            }
            Slot::BuiltIn(BuiltIn::ViewIndex, _) => field!(self.batch => GeometryBatch.view).get(),
            _ => self.vertex_input(input.slot, self.index.like(0))?,
        })
    }

    fn vertex_input(&self, slot: Slot, vertex: Val<'b>) -> Option<Val<'b>> {
        let (layout, numbers) =
            (self.layouts[0], field!(self.primitive => GeometryPrimitive.vertices));
        let record =
            numbers.index(vertex.min(MAX_INPUT_VERTICES as u32 - 1)).get() * layout.stride();
        Some(layout.load(field!(self.batch => GeometryBatch.inputs).get().at(record), slot))
    }

    fn emit_vertex(&self, stream: u32, outputs: &[(Slot, Val<'b>)]) {
        let (layout, emitted) = (self.layouts[1], self.emitted.get());
        let (bit, has_room) = (1u32 << (stream % 32), emitted.lt(self.max_vertices));
        let marker =
            (self.open_strips.get() & bit).eq(0).to(Type::I32) * Marker::STARTS_STRIP + stream % 32;
        let record = field!(self.batch => GeometryBatch.outputs)
            .get()
            .at((self.index * self.max_vertices + emitted) * layout.stride());
        layout.store(record.only_if(has_room), outputs, Some(marker));
        self.emitted.set(emitted + has_room.to(Type::I32));
        self.open_strips.set(self.open_strips.get() | bit);
    }

    fn end_primitive(&self, stream: u32) {
        self.open_strips.set(self.open_strips.get() & !(1u32 << (stream % 32)));
    }
}

impl Linker {
    /// The routine that runs a geometry shader from records of one layout into those of another.
    pub fn geometry_routine(
        &self,
        shader: &Shader,
        layouts: [&RecordLayout; 2],
        paged: bool,
    ) -> Result<Linked<Geometry>, ShaderError> {
        let key = (layouts.map(|layout| layout.id), paged);
        self.link(shader, Stage::Geometry, key, |params: Params<'_, Geometry>| {
            let Params { b, resources: bindings, batch, .. } = params;
            for_each_index(field!(batch => GeometryBatch.count).get(), |index| {
                let io = GeometryIo {
                    batch,
                    layouts,
                    max_vertices: shader.info().geometry.max_vertices,
                    index,
                    primitive: field!(batch => GeometryBatch.primitives).follow().nth(index),
                    emitted: b.variable_with(b.int(0)),
                    open_strips: b.variable_with(b.int(0)),
                };
                let scratch = field!(batch => GeometryBatch.scratch);
                self.splice(shader, Environment { io: &io, bindings, scratch, paged })?;
                field!(io.primitive => GeometryPrimitive.emitted).set(io.emitted.get());
                Ok(())
            })
        })
    }
}
