//! From a job's patches to the vertices and the primitives that they are divided into.

use lacuna_memory::Bytes;
use lacuna_stage::{Barrier, HostMut, HostPtr};
use lacuna_stage::{
    ControlBatch, DomainPoint, EvaluationBatch, GeometryPrimitive, Patches, VertexId,
};
use lacuna_tasks::{TaskError, ask_for_room, fibers};

use super::GeometryStage;
use crate::buffers::{Context, PatchBuffers};
use crate::chunk::{Job, Records};
use crate::counters::Statistic;
use crate::tessellation::Tessellation;
use crate::tessellator::Levels;

/// What set-up and binning keep of a triangle, with room for their lists to grow.
const MEMORY_PER_TRIANGLE: Bytes = Bytes(384);

/// Makes `words` that many zeros, so that an output which a shader skips is the same on any thread.
fn zeroed(words: &mut Vec<u32>, count: usize) -> HostMut<u32> {
    words.clear();
    words.resize(count, 0);
    HostMut::first(words)
}

impl GeometryStage<'_> {
    /// Lists the primitives that the job's patches make, and gives the records of their vertices.
    pub(super) fn tessellate<'r>(
        &self,
        context: &mut Context,
        job: &Job,
        tessellation: &Tessellation,
        records: &'r mut Records,
    ) -> Result<&'r [u32], TaskError> {
        let (pipeline, layout) =
            (&self.draws.states[job.snapshots.state].pipeline, &*tessellation.layout);
        self.assemble_patches(context, job, tessellation.input_size);
        let mut inputs = std::mem::take(&mut context.buffers.geometry.patches.inputs);
        zeroed(
            &mut inputs,
            context.buffers.geometry.vertices.len() * pipeline.vertex_layout.word_count(),
        );
        self.shade_vertices(context, job, &mut inputs)?;

        let buffers = &mut context.buffers.geometry.patches;
        let (count, private) = (buffers.ids.len(), tessellation.scratch.align_up(Bytes(64)));
        buffers.inputs = inputs;
        let patches = Patches {
            ids: HostPtr::first(&buffers.ids),
            inputs: HostPtr::first(&buffers.inputs),
            control_points: zeroed(
                &mut buffers.control_points,
                count * layout.size as usize * layout.control_point.word_count(),
            ),
            patches: zeroed(&mut buffers.patches, count * layout.patch.word_count()),
            scratch: context.private.reserve(private * layout.subgroups())?,
            input_size: tessellation.input_size,
            view: job.view,
        };
        let bindings = &self.draws.bindings[job.snapshots.bindings];
        let control = |first: u32, count: u32, subgroup: u32, barrier: Barrier| {
            let patches =
                Patches { scratch: patches.scratch.byte_add(private * subgroup), ..patches };
            let mut batch = ControlBatch { barrier, first, count, subgroup };
            // SAFETY: there are records for every patch. The stage vouches for the bindings.
            unsafe { tessellation.control.run(&context.thread, bindings, &patches, &mut batch) };
        };
        if layout.needs_fibers {
            let run = |patch, subgroup, barrier| control(patch as u32, 1, subgroup, barrier);
            fibers::take_turns(&mut context.stacks, 0..count as u64, layout.subgroups(), run)?;
        } else {
            (0..layout.subgroups())
                .for_each(|subgroup| control(0, count as u32, subgroup, Barrier::NONE));
        }

        divide_patches(context, tessellation);
        let points = &context.buffers.geometry.patches.points;
        let words = points.len() * pipeline.assembled_layout.word_count();
        // One task can outgrow the reserve here, so it asks first.
        let triangles = context.buffers.geometry.primitives.len() as u64;
        ask_for_room(
            Bytes(size_of::<u32>() as u64) * words as u64 + MEMORY_PER_TRIANGLE * triangles,
        )?;
        let outputs = records.allocate(words);
        let mut batch = EvaluationBatch {
            points: HostPtr::first(points),
            records: HostMut::first(outputs),
            count: points.len() as u32,
        };
        // SAFETY: as above, and there is a record for each point.
        unsafe { tessellation.evaluation.run(&context.thread, bindings, &patches, &mut batch) };
        self.counters(job).add(Statistic::ControlPatches, count as u64);
        self.counters(job).add(Statistic::EvaluationInvocations, batch.count.into());
        Ok(outputs)
    }

    /// Lists the vertices of each patch in turn, so that a patch's records are consecutive.
    fn assemble_patches(&self, context: &mut Context, job: &Job, size: u32) {
        let geometry = &mut context.buffers.geometry;
        geometry.vertices.clear();
        geometry.patches.ids.clear();
        let base = job.draw.vertex_offset.unwrap_or(0).cast_unsigned();
        for patch in job.primitives.clone() {
            let per_instance = u64::from(job.per_instance);
            let instance = job.first_instance.wrapping_add((patch / per_instance) as u32);
            let number = (patch % per_instance) as u32;
            let first = job.first_position + number * size;
            let id = |index: u32| VertexId { vertex: index.wrapping_add(base), instance };
            match &job.indices {
                Some(buffer) => {
                    buffer.read(self.reach, first..first + size, &mut geometry.indices);
                    geometry.vertices.extend(geometry.indices.iter().copied().map(id));
                }
                None => geometry.vertices.extend((first..first + size).map(id)),
            }
            geometry.patches.ids.push(job.first_id.wrapping_add(number));
        }
    }
}

fn divide_patches(context: &mut Context, tessellation: &Tessellation) {
    let PatchBuffers { ids, patches, mesh, points, .. } = &mut context.buffers.geometry.patches;
    let primitives = &mut context.buffers.geometry.primitives;
    points.clear();
    primitives.clear();
    let corner_count = tessellation.topology().vertex_counts().0 as usize;
    let records = patches.chunks_exact(tessellation.layout.patch.word_count());
    let mut last_levels = None;
    for ((record, &id), patch) in records.zip(&*ids).zip(0..) {
        let levels: Levels = std::array::from_fn(|level| f32::from_bits(record[level]));
        if last_levels.replace(levels) != Some(levels) {
            tessellation.tessellator.divide(&levels, mesh);
        }
        let first = points.len() as u32;
        points.extend(mesh.coordinates().map(|coordinates| DomainPoint { coordinates, patch }));
        primitives.extend(mesh.corners.chunks_exact(corner_count).map(|corners| {
            let vertices = std::array::from_fn(|at| first + corners.get(at).unwrap_or(&0));
            GeometryPrimitive { vertices, id, invocation: 0, emitted: 0 }
        }));
    }
}
