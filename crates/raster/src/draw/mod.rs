//! Drawing.
//!
//! Draws are not run one by one. They collect in a [`Scene`], cut into chunks of a few hundred
//! primitives. A flush first shades, clips and bins all chunks in parallel, then draws all screen
//! tiles in parallel, each taking its primitives in order. So the picture does not depend on the
//! number of threads, and a scene's memory is bounded however long the pass.

mod assembly;
mod bins;
mod clip;
mod coverage;
mod feedback;
#[expect(unsafe_code, reason = "calls routines")]
mod geometry;
mod lines;
mod local;
mod packets;
mod pass;
#[expect(unsafe_code, reason = "calls routines")]
mod patches;
mod scene;
mod setup;
mod shape;
mod snapshot;
mod tessellator;
#[expect(unsafe_code, reason = "calls routines")]
mod tile;
mod vertices;

use std::sync::Arc;

use ash::vk;
use assembly::{IndexBuffer, Topology};
use feedback::Feedback;
pub(crate) use geometry::GeometryBuffers;
use lacuna_memory::DeviceRange;
use lacuna_shader::Bindings;
use lacuna_shader::stage::{VertexBuffer, VertexState};
pub(crate) use local::TileMemory;
use pass::Pass;
pub(crate) use scene::Scene;
use scene::{Job, Snapshots};
use snapshot::DrawState;

use crate::context::Work;
use crate::counters::{Counters, Statistic};
use crate::pipeline::meets_paged_buffer;
use crate::state::GraphicsState;
use crate::{
    AttachmentSlot, ClearValue, Draw, EngineError, GraphicsPipeline, IndexType, Rendering,
    StateChange, written,
};

/// The graphics half of a running command buffer.
pub(crate) struct Graphics<'s> {
    scene: &'s mut Scene,
    pass: Option<Pass>,
    /// The same pass, if its writes must be noted when it ends.
    unnoted: Option<Rendering>,
    pipeline: Option<Arc<GraphicsPipeline>>,
    state: GraphicsState,
    bindings: Bindings,
    vertex_buffers: VertexState,
    index_buffer: IndexBuffer,
    pub feedback: Feedback,
    copies: Copies,
}

/// Where the scene has copies of what draws read, while that is unchanged. Draws share them.
#[derive(Clone, Copy, Default)]
struct Copies {
    state: Option<usize>,
    bindings: Option<usize>,
    vertex_buffers: Option<usize>,
}

impl<'s> Graphics<'s> {
    pub fn new(scene: &'s mut Scene) -> Self {
        scene.clear();
        Self {
            scene,
            pass: None,
            unnoted: None,
            pipeline: None,
            state: GraphicsState::default(),
            bindings: Bindings::default(),
            vertex_buffers: VertexState::default(),
            index_buffer: IndexBuffer::default(),
            feedback: Feedback::default(),
            copies: Copies::default(),
        }
    }

    pub fn bind_pipeline(&mut self, pipeline: &Arc<GraphicsPipeline>) {
        pipeline.state.iter().for_each(|change| self.set(change));
        (self.pipeline, self.copies.state) = (Some(Arc::clone(pipeline)), None);
    }

    pub fn set(&mut self, change: &StateChange) {
        if let &StateChange::VertexStride(binding, stride) = change {
            self.change_vertex_buffer(binding, |buffer| buffer.stride = stride);
        } else {
            self.state.apply(change);
            self.copies.state = None;
        }
    }

    pub fn bindings_mut(&mut self) -> &mut Bindings {
        self.copies.bindings = None;
        &mut self.bindings
    }

    fn change_vertex_buffer(&mut self, binding: u32, change: impl FnOnce(&mut VertexBuffer)) {
        self.vertex_buffers.get_mut(binding as usize).map(change);
        self.copies.vertex_buffers = None;
    }

    pub fn bind_vertex_buffer(&mut self, binding: u32, range: DeviceRange) {
        let size = range.size.0.min(i32::MAX as u64) as u32;
        self.change_vertex_buffer(binding, |buffer| {
            (buffer.address, buffer.size) = (range.address, size)
        });
    }

    pub fn bind_index_buffer(&mut self, range: DeviceRange, index_type: IndexType) {
        self.index_buffer = IndexBuffer { range, index_type };
    }

    pub fn view_count(&self) -> u32 {
        self.pass.as_ref().map_or(0, |pass| pass.view_mask.count_ones())
    }

    pub fn begin_rendering(
        &mut self,
        work: &Work<'_>,
        counters: &mut Counters,
        rendering: &Rendering,
    ) -> Result<(), EngineError> {
        self.end_rendering(work, counters)?;
        self.pass = Some(Pass::new(work, rendering)?);
        self.unnoted = work.access.logs_writes().then(|| rendering.clone());
        Ok(())
    }

    pub fn end_rendering(
        &mut self,
        work: &Work<'_>,
        counters: &mut Counters,
    ) -> Result<(), EngineError> {
        self.pass.iter_mut().for_each(|pass| pass.is_ending = true);
        self.flush(work, counters)?;
        self.pass = None;
        self.unnoted.take().inspect(|pass| written::note_pass(&work.access, pass));
        Ok(())
    }

    /// Finishes all draws so far.
    pub fn flush(&mut self, work: &Work<'_>, counters: &mut Counters) -> Result<(), EngineError> {
        self.copies = Copies::default();
        match &mut self.pass {
            Some(pass) => self.scene.flush(work, pass, counters, &mut self.feedback),
            None => Ok(()),
        }
    }

    pub fn clear(
        &mut self,
        work: &Work<'_>,
        counters: &mut Counters,
        slot: AttachmentSlot,
        value: ClearValue,
        rect: vk::ClearRect,
    ) -> Result<(), EngineError> {
        self.flush(work, counters)?;
        self.pass.as_ref().map_or(Ok(()), |pass| pass.clear(work, slot, value, rect))
    }

    /// Makes sure that the scene has copies of all that a draw reads.
    fn snapshot(&mut self, work: &Work<'_>, counts: bool) -> Result<Snapshots, EngineError> {
        if let Copies {
            state: Some(state),
            bindings: Some(bindings),
            vertex_buffers: Some(vertex_buffers),
        } = self.copies
        {
            return Ok(Snapshots { state, bindings, vertex_buffers });
        }
        let (Some(pipeline), Some(pass)) = (&self.pipeline, &self.pass) else {
            return Err(EngineError::Misuse(
                "a draw has no graphics pipeline bound, or is outside a render pass",
            ));
        };
        let is_paged = |binding: u32| {
            self.vertex_buffers
                .get(binding as usize)
                .is_some_and(|buffer| buffer.address.is_paged())
        };
        let paged = work.may_be_paged()
            && (self.state.vertex_input.bindings.iter().any(|one| is_paged(one.binding))
                || pipeline
                    .shaders
                    .each()
                    .any(|shader| meets_paged_buffer(work, shader, &self.bindings)));
        let scene = &mut *self.scene;
        let state = match self.copies.state.filter(|&index| scene.states[index].paged == paged) {
            Some(index) => index,
            None => {
                push(&mut scene.states, DrawState::new(pipeline, &self.state, pass, paged, counts)?)
            }
        };
        let copies = &mut self.copies;
        copies.state = Some(state);
        let bindings =
            *copies.bindings.get_or_insert_with(|| push(&mut scene.bindings, self.bindings));
        let vertex_buffers = *(copies.vertex_buffers)
            .get_or_insert_with(|| push(&mut scene.vertex_buffers, self.vertex_buffers));
        Ok(Snapshots { state, bindings, vertex_buffers })
    }

    pub fn draw(
        &mut self,
        work: &Work<'_>,
        counters: &mut Counters,
        draw: &Draw,
        draw_index: u32,
    ) -> Result<(), EngineError> {
        let (topology, view_mask) =
            (Topology(self.state.topology), self.pass.as_ref().map_or(0, |pass| pass.view_mask));
        let tessellates =
            self.pipeline.as_ref().is_some_and(|it| it.shaders.tessellation.is_some());
        let patch_size = tessellates.then(|| self.state.patch_size());
        let indices = draw.vertex_offset.map(|_| self.index_buffer);
        let whole = draw.first..draw.first.saturating_add(draw.count);
        let strips = match indices.filter(|_| self.state.primitive_restart) {
            Some(indices) => indices.split_at_restarts(work, whole),
            None => smallvec::smallvec![whole],
        };
        // A single strip can take all instances as one run of primitives. Several must take turns.
        let (rounds, instances) =
            if strips.len() == 1 { (1, draw.instances) } else { (draw.instances, 1) };
        for view in (0..u32::BITS).filter(|view| view_mask.max(1) >> view & 1 == 1) {
            for round in 0..rounds {
                let mut first_id = 0;
                for strip in &strips {
                    let per_instance = match patch_size {
                        Some(size) => strip.len() as u32 / size,
                        None => topology.primitive_count(strip.len() as u32),
                    };
                    let mut primitives = 0..u64::from(per_instance) * u64::from(instances);
                    counters
                        .add(Statistic::InputVertices, strip.len() as u64 * u64::from(instances));
                    counters.add(Statistic::InputPrimitives, primitives.end);
                    while !primitives.is_empty() {
                        let job = Job {
                            snapshots: self.snapshot(work, counters.are_wanted())?,
                            draw: *draw,
                            draw_index,
                            view,
                            indices,
                            first_position: strip.start,
                            first_instance: draw.first_instance.wrapping_add(round),
                            first_id,
                            per_instance,
                            primitives: primitives.clone(),
                        };
                        primitives.start += self.scene.add(job);
                        if self.scene.is_full() {
                            self.flush(work, counters)?;
                        }
                    }
                    first_id += per_instance;
                }
            }
        }
        Ok(())
    }
}

fn push<T>(list: &mut Vec<T>, item: T) -> usize {
    list.push(item);
    list.len() - 1
}
