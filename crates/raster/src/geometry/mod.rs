//! From the jobs of one chunk to binned triangles: every shader before the fragment's, and set-up.

mod patches;
mod setup;
mod vertices;

use ash::vk::PrimitiveTopology;
use fearless_simd::Simd;
use lacuna_spirv::OutputPrimitive;
use lacuna_stage::Shader;
use lacuna_stage::limits::MAX_FEEDBACK_BUFFERS;
use lacuna_stage::{GeometryBatch, GeometryPrimitive, Marker, VertexBatch};
use lacuna_stage::{HostMut, HostPtr};
use lacuna_tasks::{Reach, TaskError};

use self::setup::Setup;
use crate::assembly::Topology;
use crate::buffers::{Context, GeometryBuffers};
use crate::chunk::{Captured, Draws, Job, Records, Shaded};
use crate::counters::{Counters, Statistic};
use crate::pass::{Pass, bins_of};
use crate::simd::{Vectors, with_simd};

/// Invocations of a geometry shader in one call, whose outputs 32-bit offsets must reach.
const GEOMETRY_BATCH: usize = 1024;

pub(crate) struct GeometryStage<'s> {
    reach: &'s Reach<'s>,
    vectors: Vectors,
    pass: &'s Pass<'s>,
    draws: &'s Draws,
    /// Whether transform feedback is active.
    captures: bool,
}

impl<'s> GeometryStage<'s> {
    /// # Safety
    ///
    /// The bindings and the vertex buffers of `draws` must be alive, and fit their shaders.
    pub unsafe fn new(
        reach: &'s Reach<'s>,
        vectors: Vectors,
        pass: &'s Pass<'s>,
        draws: &'s Draws,
        captures: bool,
    ) -> Self {
        Self { reach, vectors, pass, draws, captures }
    }

    pub fn run(&self, context: &mut Context, shaded: &mut Shaded) -> Result<(), TaskError> {
        shaded.clear();
        (0..self.draws.jobs.len()).try_for_each(|job| self.run_job(context, job, shaded))?;
        shaded.bins.sort(shaded.shapes.iter().map(|shape| bins_of(&shape.bounds())));
        Ok(())
    }

    fn counters(&self, job: &Job) -> &Counters {
        &self.draws.counters[job.snapshots.counters]
    }

    fn run_job(
        &self,
        context: &mut Context,
        number: usize,
        shaded: &mut Shaded,
    ) -> Result<(), TaskError> {
        let (job, Shaded { records, shapes, captured, captured_words, .. }) =
            (&self.draws.jobs[number], shaded);
        let state = &self.draws.states[job.snapshots.state];
        let mut records_of_job = if let Some(tessellation) = &state.tessellation {
            self.tessellate(context, job, tessellation, records)?
        } else {
            context.buffers.geometry.assemble(
                self.reach,
                job,
                state.topology,
                state.provoking_last,
            );
            let words =
                context.buffers.geometry.vertices.len() * state.pipeline.vertex_layout.word_count();
            self.shade_vertices(context, job, records.allocate(words))?
        };
        if let Some(shader) = &state.pipeline.shaders.geometry {
            let inputs = HostPtr::first(records_of_job);
            records_of_job = self.shade_primitives(context, job, shader, inputs, records)?;
        }

        let GeometryBuffers { primitives, projected, .. } = &mut context.buffers.geometry;
        let mut setup =
            Setup::new(state, self.pass, job, number as u32, records_of_job, projected, shapes);
        let draws_plain_triangles = state.topology.vertex_counts().0 == 3
            && state.geometry.is_none()
            && state.fragment.is_some()
            && state.stream == 0
            && !self.captures
            && setup.is_plain();
        if draws_plain_triangles {
            let survivors = with_simd!(self.vectors, _simd => {
                let mut survivors = 0;
                for &GeometryPrimitive { vertices: [a, b, c, ..], id, .. } in &*primitives {
                    survivors += u64::from(setup.plain_triangle([a, b, c], id));
                }
                survivors
            });
            let count = primitives.len() as u64;
            self.counters(job).add(Statistic::Generated(0), count);
            self.counters(job).add(Statistic::ClippingInvocations, count);
            self.counters(job).add(Statistic::ClippingPrimitives, survivors);
            return Ok(());
        }
        let first_record = captured_words.len();
        if self.captures {
            captured_words.extend_from_slice(records_of_job);
        }
        let (mut emitted, mut rasterised, mut survivors) = ([0; MAX_FEEDBACK_BUFFERS], 0, 0);
        let mut emit = |corners: &[u32], id: u32, stream: u32, continues_strip: bool| {
            emitted[stream as usize % MAX_FEEDBACK_BUFFERS] += 1;
            if self.captures {
                let record = |&corner: &u32| {
                    first_record + corner as usize * state.pipeline.layout.word_count()
                };
                let records = corners.iter().map(record).collect();
                captured.push(Captured { job: number, stream, records });
            }
            if stream == state.stream && state.fragment.is_some() {
                rasterised += 1;
                if !continues_strip {
                    setup.stipple = 0.0;
                }
                survivors += u64::from(setup.primitive(corners, id));
            }
        };
        if let Some(shader) = &state.pipeline.shaders.geometry {
            let layout = &state.pipeline.layout;
            let marker =
                |record: u32| {
                    Marker(layout.marker.map_or(0, |word| {
                        records_of_job[record as usize * layout.word_count() + word]
                    }))
                };
            emitted_primitives(shader, primitives, marker, state.provoking_last, &mut emit);
            self.counters(job).add(Statistic::GeometryPrimitives, emitted.iter().sum());
        } else {
            let is_line_strip = state.topology.is_line_strip();
            for primitive in &*primitives {
                let (corners, count) = state.topology.without_adjacency(&primitive.vertices);
                emit(
                    &corners[..count],
                    primitive.id,
                    0,
                    is_line_strip && primitive.id != job.first_id,
                );
            }
        }
        for (count, stream) in emitted.into_iter().zip(0..) {
            self.counters(job).add(Statistic::Generated(stream), count);
        }
        self.counters(job).add(Statistic::ClippingInvocations, rasterised);
        self.counters(job).add(Statistic::ClippingPrimitives, survivors);
        Ok(())
    }

    fn shade_vertices<'r>(
        &self,
        context: &mut Context,
        job: &Job,
        records: &'r mut [u32],
    ) -> Result<&'r [u32], TaskError> {
        let (state, vertices) =
            (&self.draws.states[job.snapshots.state], &context.buffers.geometry.vertices);
        let mut batch = VertexBatch {
            ids: HostPtr::first(vertices),
            records: HostMut::first(records),
            scratch: context.private.reserve(state.pipeline.shaders.vertex.info().scratch)?,
            count: vertices.len() as u32,
            base_vertex: job.draw.vertex_offset.map_or(job.draw.first, i32::cast_unsigned),
            base_instance: job.draw.first_instance,
            draw_index: job.draw_index,
            view: job.view,
        };
        let bindings = &self.draws.bindings[job.snapshots.bindings];
        let buffers = &self.draws.vertex_buffers[job.snapshots.vertex_buffers];
        // SAFETY: there is a record for each vertex. The stage vouches for the bindings and the buffers.
        unsafe { state.vertex.run(&context.thread, bindings, buffers, &mut batch) };
        self.counters(job).add(Statistic::VertexInvocations, batch.count.into());
        Ok(records)
    }

    fn shade_primitives<'r>(
        &self,
        context: &mut Context,
        job: &Job,
        shader: &Shader,
        inputs: HostPtr<u32>,
        records: &'r mut Records,
    ) -> Result<&'r [u32], TaskError> {
        let (state, modes) = (&self.draws.states[job.snapshots.state], shader.info().geometry);
        let primitives = &mut context.buffers.geometry.primitives;
        let invocations = |primitive: GeometryPrimitive| {
            // A shader that reads more vertices than the topology has then finds a real record.
            let vertices = std::array::from_fn(|corner| {
                primitive.vertices[corner % state.topology.vertex_counts().0 as usize]
            });
            (0..modes.invocations.max(1)).map(move |invocation| GeometryPrimitive {
                vertices,
                invocation,
                ..primitive
            })
        };
        *primitives = primitives.iter().copied().flat_map(invocations).collect();
        let words = modes.max_vertices as usize * state.pipeline.layout.word_count();
        let outputs = records.allocate(primitives.len() * words);
        let bindings = &self.draws.bindings[job.snapshots.bindings];
        let Some(routine) = &state.geometry else { return Ok(outputs) };
        for (primitives, index) in primitives.chunks_mut(GEOMETRY_BATCH).zip(0..) {
            let mut batch = GeometryBatch {
                primitives: HostMut::first(primitives),
                inputs,
                outputs: HostMut::first(&mut outputs[index * GEOMETRY_BATCH * words..]),
                scratch: context.private.reserve(shader.info().scratch)?,
                count: primitives.len() as u32,
                view: job.view,
            };
            // SAFETY: there is room for all that it may emit. The stage vouches for the bindings.
            unsafe { routine.run(&context.thread, bindings, &(), &mut batch) };
            self.counters(job).add(Statistic::GeometryInvocations, batch.count.into());
        }
        Ok(outputs)
    }
}

/// Calls `emit` with the records, the ID and the stream of each primitive that a geometry shader made,
/// and whether it continues a line strip.
fn emitted_primitives(
    shader: &Shader,
    invocations: &[GeometryPrimitive],
    marker: impl Fn(u32) -> Marker,
    provoking_last: bool,
    emit: &mut impl FnMut(&[u32], u32, u32, bool),
) {
    let modes = shader.info().geometry;
    let topology = Topology(match modes.output {
        OutputPrimitive::Points => PrimitiveTopology::POINT_LIST,
        OutputPrimitive::LineStrip => PrimitiveTopology::LINE_STRIP,
        OutputPrimitive::TriangleStrip => PrimitiveTopology::TRIANGLE_STRIP,
    });
    let mut strips: [Vec<u32>; MAX_FEEDBACK_BUFFERS] = Default::default();
    for (invocation, first) in invocations.iter().zip((0..).map(|index| index * modes.max_vertices))
    {
        for (record, marker) in
            (first..first + invocation.emitted).map(|record| (record, marker(record)))
        {
            let strip = &mut strips[marker.stream() as usize % MAX_FEEDBACK_BUFFERS];
            if marker.starts_strip() {
                strip.clear();
            }
            strip.push(record);
            if let Some(number) = topology.primitive_count(strip.len() as u32).checked_sub(1) {
                let (positions, count) = topology.without_adjacency(&topology.positions(
                    number,
                    number + 1,
                    provoking_last,
                ));
                let corners = positions
                    .map(|position| strip.get(position as usize).copied().unwrap_or(record));
                emit(&corners[..count], invocation.id, marker.stream(), count == 2 && number > 0);
            }
        }
    }
}
