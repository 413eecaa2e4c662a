//! The two tessellation shaders.
//!
//! A patch's control points are consecutive records, and it has one more record of its own. The
//! invocations of a control shader see each other's outputs, so those live in the records throughout.

use std::mem::offset_of;
use std::sync::Arc;

use lacuna_jit::{Builder, Entry, LANES, LoadKind, Place, Routine, Type, Val};
use lacuna_memory::DeviceAddress;
use spirv::BuiltIn;

use super::{RecordLayout, field, for_each_index};
use crate::spirv::{Environment, Port, SamplePoint, StageIo};
use crate::{Library, Shader, ShaderError, Slot};

/// Parameter 2 of both tessellation routines: some patches.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Patches {
    /// The `PrimitiveId` of each patch.
    pub ids: DeviceAddress,
    /// The records that the vertex shader wrote, `input_size` for each patch.
    pub inputs: DeviceAddress,
    /// The records of the control points that the control shader makes.
    pub control_points: DeviceAddress,
    /// The record of each patch.
    pub patches: DeviceAddress,
    /// The subgroup's private memory.
    pub scratch: DeviceAddress,
    /// The vertices of an input patch. It is not zero.
    pub input_size: u32,
    /// `ViewIndex`.
    pub view: u32,
}

/// Parameter 3 of a control routine: up to a subgroup of the invocations of each patch.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ControlBatch {
    /// Returns once the patch's other subgroups have reached the barrier. It gets `fiber`.
    pub barrier: Entry,
    /// Passed to the barrier.
    pub fiber: u64,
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

/// Parameter 3 of an evaluation routine.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct EvaluationBatch {
    /// `count` [`DomainPoint`]s.
    pub points: DeviceAddress,
    /// Room for `count` records.
    pub records: DeviceAddress,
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

    /// The subgroups that a patch's invocations span.
    pub fn subgroups(&self) -> u32 {
        self.size.div_ceil(LANES as u32)
    }
}

/// The patch of each lane.
struct Patch<'b, 'k> {
    b: &'b Builder,
    layout: &'k PatchLayout,
    index: Val<'b>,
}

impl<'b> Patch<'b, '_> {
    /// Where the control shader's output lies, if it writes it. Without a vertex it is the patch's.
    fn place(&self, slot: Slot, vertex: Option<Val<'b>>) -> Option<Place<'b>> {
        let (b, size) = (self.b, self.layout.size);
        let (records, layout, record) = match vertex {
            Some(vertex) => (
                field!(b, 2, Patches, control_points, I64),
                &self.layout.control_point,
                self.index * size + vertex.min(size - 1),
            ),
            None => (field!(b, 2, Patches, patches, I64), &self.layout.patch, self.index),
        };
        Some(records.at(record * layout.stride() + 4 * layout.word(slot)? as u32))
    }

    fn load(&self, slot: Slot, vertex: Option<Val<'b>>, kind: LoadKind) -> Val<'b> {
        self.place(slot, vertex).map_or(self.b.int(0), |place| place.load(Type::I32, kind))
    }

    /// The built-ins that both shaders have.
    fn input(&self, slot: Slot) -> Option<Val<'b>> {
        match slot {
            Slot::BuiltIn(BuiltIn::PrimitiveId, _) => {
                let id = field!(self.b, 2, Patches, ids, I64).at(self.index * 4);
                Some(id.load(Type::I32, LoadKind::Invariant))
            }
            Slot::BuiltIn(BuiltIn::ViewIndex, _) => Some(field!(self.b, 2, Patches, view, I32)),
            _ => None,
        }
    }
}

struct ControlIo<'b, 'k> {
    patch: Patch<'b, 'k>,
    inputs: &'k RecordLayout,
    invocation: Val<'b>,
}

impl<'b> StageIo<'b> for ControlIo<'b, '_> {
    fn input(&self, port: &Port, _: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        match port.slot {
            Slot::BuiltIn(BuiltIn::InvocationId, _) => Some(self.invocation),
            Slot::BuiltIn(BuiltIn::PatchVertices, _) => {
                Some(field!(self.patch.b, 2, Patches, input_size, I32))
            }
            slot => self.patch.input(slot),
        }
    }

    fn vertex_input(&self, slot: Slot, vertex: Val<'b>) -> Option<Val<'b>> {
        let b = self.patch.b;
        let size = field!(b, 2, Patches, input_size, I32);
        let record = (self.patch.index * size + vertex.min(size - 1)) * self.inputs.stride();
        Some(self.inputs.load(field!(b, 2, Patches, inputs, I64).at(record), slot))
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
            let b = self.patch.b;
            let fiber = field!(b, 3, ControlBatch, fiber, I64);
            b.call(field!(b, 3, ControlBatch, barrier, I64), [fiber; 4], &[], &[]);
        }
    }
}

struct EvaluationIo<'b, 'k> {
    patch: Patch<'b, 'k>,
    coordinates: [Val<'b>; 3],
}

impl<'b> StageIo<'b> for EvaluationIo<'b, '_> {
    fn input(&self, port: &Port, _: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        match port.slot {
            Slot::BuiltIn(BuiltIn::TessCoord, axis) => Some(self.coordinates[axis as usize % 3]),
            Slot::BuiltIn(BuiltIn::PatchVertices, _) => {
                Some(self.patch.b.int(self.patch.layout.size))
            }
            slot => (self.patch.input(slot))
                .or_else(|| Some(self.patch.load(slot, None, LoadKind::Invariant))),
        }
    }

    fn vertex_input(&self, slot: Slot, vertex: Val<'b>) -> Option<Val<'b>> {
        Some(self.patch.load(slot, Some(vertex), LoadKind::Invariant))
    }
}

impl Library {
    /// The routine that runs a control shader on records of `inputs`. Small patches share a subgroup.
    pub fn control_routine(
        &self,
        shader: &Shader,
        inputs: &RecordLayout,
        layout: &PatchLayout,
        paged: bool,
    ) -> Result<Arc<Routine>, ShaderError> {
        let width = layout.size.min(LANES as u32);
        let at_once = LANES as u32 / width;
        self.build(|b| {
            let count = field!(b, 3, ControlBatch, count, I32);
            let invocation = b.lanes(|lane| lane % width)
                + field!(b, 3, ControlBatch, subgroup, I32) * LANES as u32;
            b.count(b.int(0), (count + (at_once - 1)) / at_once, |step| {
                let number = b.lanes(|lane| lane / width) + b.int(at_once) * step;
                let exists =
                    b.lane().lt(at_once * width) & number.lt(count) & invocation.lt(layout.size);
                b.when(exists, || {
                    let index = number + field!(b, 3, ControlBatch, first, I32);
                    let io = ControlIo { patch: Patch { b, layout, index }, inputs, invocation };
                    let scratch = field!(b, 2, Patches, scratch, I64);
                    shader
                        .translate(&Environment::new(b, Some(self), &io, scratch, paged))
                        .map(drop)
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
    ) -> Result<Arc<Routine>, ShaderError> {
        self.build(|b| {
            for_each_index(b, field!(b, 3, EvaluationBatch, count, I32), |index| {
                let point = field!(b, 3, EvaluationBatch, points, I64)
                    .at(index * size_of::<DomainPoint>() as u32)
                    .load_many(Type::I32, 4, LoadKind::Invariant);
                let io = EvaluationIo {
                    patch: Patch { b, layout, index: point[offset_of!(DomainPoint, patch) / 4] },
                    coordinates: [point[0], point[1], point[2]],
                };
                let scratch = field!(b, 2, Patches, scratch, I64);
                let outcome =
                    shader.translate(&Environment::new(b, Some(self), &io, scratch, paged))?;
                let record =
                    field!(b, 3, EvaluationBatch, records, I64).at(index * outputs.stride());
                outputs.store(record, &outcome.outputs, None);
                Ok(())
            })
        })
    }
}
