//! The two tessellation shaders.
//!
//! A patch's control points are consecutive records, and it has one more record of its own. The
//! invocations of a control shader see each other's outputs, so those live in the records throughout.

use lacuna_ir::{LANES, LoadKind, Place, Register, Type, Val};
use lacuna_spirv::{BuiltIn, ShaderError, Slot, Stage};
use lacuna_texel::abi::{HostMut, HostPtr, Ptr, field};

use crate::bindings::Bindings;
use crate::linker::Linker;
use crate::record::RecordLayout;
use crate::runtime::{Barrier, Linked, Params, RoutineKind};
use crate::shader::Shader;
use crate::splice::{Environment, Input, StageIo, for_each_index};

/// The routine of a tessellation control shader.
pub enum Control {}

impl RoutineKind for Control {
    type Resources = Bindings;
    type State = Patches;
    type Batch = ControlBatch;
}

/// The routine of a tessellation evaluation shader.
pub enum Evaluation {}

impl RoutineKind for Evaluation {
    type Resources = Bindings;
    type State = Patches;
    type Batch = EvaluationBatch;
}

/// Some patches, which both routines work on.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Patches {
    /// The `PrimitiveId` of each patch.
    pub ids: HostPtr<u32>,
    /// The records that the vertex shader wrote, `input_size` for each patch.
    pub inputs: HostPtr<u32>,
    /// The records of the control points that the control shader makes.
    pub control_points: HostMut<u32>,
    /// The record of each patch.
    pub patches: HostMut<u32>,
    /// The subgroup's private memory.
    pub scratch: HostMut<Register>,
    /// The vertices of an input patch. It is not zero.
    pub input_size: u32,
    /// `ViewIndex`.
    pub view: u32,
}

/// Up to a subgroup of the invocations of each patch.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ControlBatch {
    /// How it waits for the patch's other subgroups, if the layout needs fibers.
    pub barrier: Barrier,
    /// The patch to start at.
    pub first: u32,
    /// How many patches there are.
    pub count: u32,
    /// Which subgroup of each patch to run.
    pub subgroup: u32,
}

/// The vertex that one invocation of an evaluation shader makes.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct DomainPoint {
    /// `TessCoord`.
    pub coordinates: [f32; 3],
    /// The patch's place among the [`Patches`].
    pub patch: u32,
}

/// Some invocations of an evaluation shader.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct EvaluationBatch {
    /// `count` of them.
    pub points: HostPtr<DomainPoint>,
    /// Room for `count` records.
    pub records: HostMut<u32>,
    /// How many points there are.
    pub count: u32,
}

/// What a control shader writes, and an evaluation shader reads.
#[derive(Clone, Debug)]
pub struct PatchLayout {
    /// The control points in a patch. It is not zero.
    pub size: u32,
    /// The record of a control point.
    pub control_point: RecordLayout,
    /// The record of a patch. It starts with the four outer and the two inner levels.
    pub patch: RecordLayout,
    /// Whether the subgroups of a patch must take turns, instead of each running to its end.
    pub needs_fibers: bool,
}

impl PatchLayout {
    /// The layout of the patches of `size` control points that `control` makes.
    pub fn of(control: &Shader, size: u32) -> Self {
        Self {
            size: size.max(1),
            control_point: RecordLayout::of(control),
            patch: RecordLayout::of_patch(control),
            needs_fibers: control.info().has_barrier && size as usize > LANES,
        }
    }

    /// Stands for the layout in keys.
    fn id(&self) -> (u32, bool, [u128; 2]) {
        (self.size, self.needs_fibers, [self.control_point.id, self.patch.id])
    }

    /// The subgroups that a patch's invocations span.
    pub fn subgroups(&self) -> u32 {
        self.size.div_ceil(LANES as u32)
    }
}

/// The patch of each lane.
struct Patch<'b, 'k> {
    all: Ptr<'b, Patches>,
    layout: &'k PatchLayout,
    index: Val<'b>,
}

impl<'b> Patch<'b, '_> {
    /// Where the control shader's output lies, if it writes it. Without a vertex it is the patch's.
    fn place(&self, slot: Slot, vertex: Option<Val<'b>>) -> Option<Place<'b>> {
        let size = self.layout.size;
        let (records, layout, record) = match vertex {
            Some(vertex) => (
                field!(self.all => Patches.control_points).get(),
                &self.layout.control_point,
                self.index * size + vertex.min(size - 1),
            ),
            None => (field!(self.all => Patches.patches).get(), &self.layout.patch, self.index),
        };
        Some(records.at(record * layout.stride() + 4 * layout.word(slot)? as u32))
    }

    fn load(&self, slot: Slot, vertex: Option<Val<'b>>, kind: LoadKind) -> Val<'b> {
        self.place(slot, vertex).map_or(self.index.like(0), |place| place.load(Type::I32, kind))
    }

    /// The built-ins that both shaders have.
    fn input(&self, slot: Slot) -> Option<Val<'b>> {
        match slot {
            Slot::BuiltIn(BuiltIn::PrimitiveId, _) => {
                Some(field!(self.all => Patches.ids).follow().nth(self.index).get())
            }
            Slot::BuiltIn(BuiltIn::ViewIndex, _) => Some(field!(self.all => Patches.view).get()),
            _ => None,
        }
    }
}

struct ControlIo<'b, 'k> {
    patch: Patch<'b, 'k>,
    inputs: &'k RecordLayout,
    invocation: Val<'b>,
    barrier: Ptr<'b, Barrier>,
}

impl<'b> StageIo<'b> for ControlIo<'b, '_> {
    fn input(&self, input: Input<'b, '_>) -> Option<Val<'b>> {
        match input.slot {
            Slot::BuiltIn(BuiltIn::InvocationId, _) => Some(self.invocation),
            Slot::BuiltIn(BuiltIn::PatchVertices, _) => {
                Some(field!(self.patch.all => Patches.input_size).get())
            }
            slot => self.patch.input(slot),
        }
    }

    fn vertex_input(&self, slot: Slot, vertex: Val<'b>) -> Option<Val<'b>> {
        let size = field!(self.patch.all => Patches.input_size).get();
        let record = (self.patch.index * size + vertex.min(size - 1)) * self.inputs.stride();
        Some(self.inputs.load(field!(self.patch.all => Patches.inputs).get().at(record), slot))
    }

    fn load_output(&self, slot: Slot, vertex: Option<Val<'b>>) -> Option<Val<'b>> {
        Some(self.patch.load(slot, vertex, LoadKind::Plain))
    }

    fn store_output(&self, slot: Slot, vertex: Option<Val<'b>>, word: Val<'b>, wanted: Val<'b>) {
        if let Some(place) = self.patch.place(slot, vertex) {
            place.only_if(wanted).store(&[word]);
        }
    }

    fn barrier(&self) {
        if self.patch.layout.needs_fibers {
            Barrier::emit_wait(self.barrier);
        }
    }
}

struct EvaluationIo<'b, 'k> {
    patch: Patch<'b, 'k>,
    coordinates: [Val<'b>; 3],
}

impl<'b> StageIo<'b> for EvaluationIo<'b, '_> {
    fn input(&self, input: Input<'b, '_>) -> Option<Val<'b>> {
        match input.slot {
            Slot::BuiltIn(BuiltIn::TessCoord, axis) => Some(self.coordinates[axis as usize % 3]),
            Slot::BuiltIn(BuiltIn::PatchVertices, _) => {
                Some(self.patch.index.like(self.patch.layout.size))
            }
            slot => (self.patch.input(slot))
                .or_else(|| Some(self.patch.load(slot, None, LoadKind::Invariant))),
        }
    }

    fn vertex_input(&self, slot: Slot, vertex: Val<'b>) -> Option<Val<'b>> {
        Some(self.patch.load(slot, Some(vertex), LoadKind::Invariant))
    }
}

impl Linker {
    /// The routine that runs a control shader on records of `inputs`. Small patches share a subgroup.
    pub fn control_routine(
        &self,
        shader: &Shader,
        inputs: &RecordLayout,
        layout: &PatchLayout,
        paged: bool,
    ) -> Result<Linked<Control>, ShaderError> {
        let width = layout.size.min(LANES as u32);
        let at_once = LANES as u32 / width;
        let key = (inputs.id, layout.id(), paged);
        self.link(shader, Stage::TessellationControl, key, |params: Params<'_, Control>| {
            let Params { b, resources: bindings, state: all, batch } = params;
            let count = field!(batch => ControlBatch.count).get();
            let invocation = b.lanes(|lane| lane % width)
                + field!(batch => ControlBatch.subgroup).get() * LANES as u32;
            b.count(b.int(0), (count + (at_once - 1)) / at_once, |step| {
                let number = b.lanes(|lane| lane / width) + b.int(at_once) * step;
                let exists =
                    b.lane().lt(at_once * width) & number.lt(count) & invocation.lt(layout.size);
                b.when(exists, || {
                    let index = number + field!(batch => ControlBatch.first).get();
                    let barrier = field!(batch => ControlBatch.barrier);
                    let io = ControlIo {
                        patch: Patch { all, layout, index },
                        inputs,
                        invocation,
                        barrier,
                    };
                    let scratch = field!(all => Patches.scratch);
                    self.splice(shader, Environment { io: &io, bindings, scratch, paged }).map(drop)
                })
            })
        })
    }

    /// The routine that runs an evaluation shader into records of `outputs`.
    pub fn evaluation_routine(
        &self,
        shader: &Shader,
        layout: &PatchLayout,
        outputs: &RecordLayout,
        paged: bool,
    ) -> Result<Linked<Evaluation>, ShaderError> {
        let key = (layout.id(), outputs.id, paged);
        self.link(shader, Stage::TessellationEvaluation, key, |params: Params<'_, Evaluation>| {
            let Params { resources: bindings, state: all, batch, .. } = params;
            for_each_index(field!(batch => EvaluationBatch.count).get(), |index| {
                let point = field!(batch => EvaluationBatch.points).follow().nth(index);
                let patch = field!(point => DomainPoint.patch).get_with(point);
                let coordinates =
                    field!(point => DomainPoint.coordinates).each().map(|it| it.get_with(point));
                let io = EvaluationIo { patch: Patch { all, layout, index: patch }, coordinates };
                let scratch = field!(all => Patches.scratch);
                let outcome =
                    self.splice(shader, Environment { io: &io, bindings, scratch, paged })?;
                let record =
                    field!(batch => EvaluationBatch.records).get().at(index * outputs.stride());
                outputs.store(record, &outcome.outputs, None);
                Ok(())
            })
        })
    }
}
