//! The graphics half of a running command list: its state, and cutting its draws into jobs.

use std::sync::Arc;

use ash::vk;
use lacuna_check::CommandIndex;
use lacuna_memory::{Bytes, DeviceRange};
use lacuna_stage::limits::MAX_FEEDBACK_BUFFERS;
use lacuna_stage::{Bindings, Linker};
use lacuna_stage::{VertexBuffer, VertexState};
use lacuna_tasks::{Reach, TaskError};
use parking_lot::Mutex;

use crate::assembly::{IndexBuffer, Topology};
use crate::buffers::Schedule;
use crate::chunk::{Job, Snapshots, SpareChunks};
use crate::counters::{Counters, Statistic};
use crate::draw::{Draw, FeedbackCounter, IndexType};
use crate::feedback::{Feedback, FeedbackBuffers};
use crate::pass::Pass;
use crate::pipeline::GraphicsPipeline;
use crate::rendering::{AttachmentSlot, ClearValue, Rendering};
use crate::scene::{Backlog, DrawUses, Scene, Studio};
use crate::simd::Vectors;
use crate::snapshot::DrawState;
use crate::state::{GraphicsState, StateChange};
use crate::surface::Filler;
use crate::tiles::Clear;
use crate::uses::{meets_paged_buffer, note_shader};

const OUT_OF_PLACE: TaskError =
    TaskError::Misuse("a draw has no graphics pipeline bound, or is outside a render pass");

/// Takes the graphics commands of one queue on one device, and adds their work to a schedule.
pub struct Graphics<'e> {
    studio: Studio<'e>,
    linker: &'e Linker,
    backlog: Backlog<'e>,
    scene: Option<Scene<'e>>,
    /// It has some KiB, which each submission would otherwise move about.
    bound: Box<Bound>,
    known: Known,
    copies: Copies,
}

/// All that commands have set.
#[derive(Default)]
struct Bound {
    pipeline: Option<Arc<GraphicsPipeline>>,
    state: GraphicsState,
    bindings: Bindings,
    vertex_buffers: VertexState,
    index_buffer: (DeviceRange, IndexType),
    feedback_buffers: FeedbackBuffers,
    counters: Counters,
}

/// What has been worked out from that, while it is unchanged.
#[derive(Default)]
struct Known {
    state: Option<Arc<DrawState>>,
    /// What a draw touches, whether some of that is paged, and whether the draw has indices.
    uses: DrawUses,
    paged: bool,
    is_indexed: Option<bool>,
}

/// What the open chunk has copies of, and where.
#[derive(Default)]
struct Copies {
    state: Option<usize>,
    bindings: Option<usize>,
    vertex_buffers: Option<usize>,
    counters: Option<usize>,
    has_uses: bool,
}

impl Known {
    fn forget_uses(&mut self) {
        self.is_indexed = None;
    }
}

impl Bound {
    fn vertex_ranges(&self) -> impl Iterator<Item = DeviceRange> {
        let buffers = self.state.vertex_input.bindings.iter();
        (buffers.filter_map(|one| self.vertex_buffers.get(one.binding as usize)))
            .map(|buffer| DeviceRange { address: buffer.address, size: Bytes(buffer.size.into()) })
    }
}

impl<'e> Graphics<'e> {
    /// Graphics with nothing bound.
    pub fn new(
        reach: &'e Reach<'e>,
        linker: &'e Linker,
        vectors: Vectors,
        spares: &'e SpareChunks,
    ) -> Self {
        Self {
            studio: Studio { reach, vectors, spares },
            linker,
            backlog: Backlog::default(),
            scene: None,
            bound: Box::default(),
            known: Known::default(),
            copies: Copies::default(),
        }
    }

    /// Unbinds everything, as the end of a command buffer does.
    pub fn reset(&mut self) {
        (self.bound, self.known, self.copies) = Default::default();
    }

    /// Binds the shaders, and applies the pipeline's static state.
    pub fn bind_pipeline(&mut self, pipeline: &Arc<GraphicsPipeline>) {
        pipeline.state.iter().for_each(|change| self.set(change));
        (self.bound.pipeline, self.known.state) = (Some(Arc::clone(pipeline)), None);
        self.known.forget_uses();
    }

    /// Changes one piece of state.
    pub fn set(&mut self, change: &StateChange) {
        if let &StateChange::VertexStride(binding, stride) = change {
            return self.change_vertex_buffer(binding, |buffer| buffer.stride = stride);
        }
        if let StateChange::VertexInput(_) = change {
            self.known.forget_uses();
        }
        self.bound.state.apply(change);
        self.known.state = None;
    }

    /// The bindings, to change their descriptor sets.
    #[inline]
    pub fn bindings_mut(&mut self) -> &mut Bindings {
        self.known.forget_uses();
        self.copies.bindings = None;
        &mut self.bound.bindings
    }

    /// The push constants, to change them.
    #[inline]
    pub fn push_constants_mut(&mut self) -> &mut [u8] {
        self.copies.bindings = None;
        &mut self.bound.bindings.push_constants
    }

    /// Says which command the checker blames for the following draws.
    pub fn set_command(&mut self, command: CommandIndex) {
        (self.bound.bindings.command, self.copies.bindings) = (command, None);
    }

    /// Says where the following draws count.
    pub fn set_counters(&mut self, counters: Counters) {
        if counters.are_wanted() != self.bound.counters.are_wanted() {
            self.known.state = None;
        }
        (self.bound.counters, self.copies.counters) = (counters, None);
    }

    fn change_vertex_buffer(&mut self, binding: u32, change: impl FnOnce(&mut VertexBuffer)) {
        self.bound.vertex_buffers.get_mut(binding as usize).map(change);
        self.copies.vertex_buffers = None;
    }

    /// The stride is set by [`StateChange::VertexStride`].
    pub fn bind_vertex_buffer(&mut self, binding: u32, range: DeviceRange) {
        let size = range.size.0.min(i32::MAX as u64) as u32;
        self.known.forget_uses();
        self.change_vertex_buffer(binding, |buffer| {
            (buffer.address, buffer.size) = (range.address, size)
        });
    }

    /// Binds the indices.
    pub fn bind_index_buffer(&mut self, range: DeviceRange, index_type: IndexType) {
        self.known.forget_uses();
        self.bound.index_buffer = (range, index_type);
    }

    /// The indices that are bound.
    pub fn index_buffer(&self) -> (DeviceRange, IndexType) {
        self.bound.index_buffer
    }

    /// Binds a buffer for the next time that transform feedback begins.
    pub fn bind_feedback_buffer(&mut self, buffer: u32, range: DeviceRange) {
        self.bound.feedback_buffers[buffer as usize % MAX_FEEDBACK_BUFFERS] = range;
    }

    /// The views of a multiview pass, and otherwise zero.
    pub fn view_count(&self) -> u32 {
        self.scene.as_ref().map_or(0, |scene| scene.pass.view_mask.count_ones())
    }

    /// Whether some draws or clears are not yet tracked by the schedule.
    pub fn holds_work(&self) -> bool {
        self.scene.as_ref().is_some_and(|scene| !scene.is_idle())
    }

    /// Begins a render pass instance, after ending any other.
    ///
    /// # Safety
    ///
    /// The attachments must be alive until the schedule has ended.
    pub unsafe fn begin_rendering(
        &mut self,
        schedule: &mut Schedule<'e>,
        rendering: &Rendering,
    ) -> Result<(), TaskError> {
        self.end_rendering(schedule)?;
        // SAFETY: the caller's promise.
        let pass =
            unsafe { Pass::new(self.studio.reach, self.linker, schedule.thread(), rendering) }?;
        (self.scene, self.known) =
            (Some(Scene::new(self.studio, schedule, pass)), Known::default());
        Ok(())
    }

    /// Ends the render pass instance, if there is one.
    pub fn end_rendering(&mut self, schedule: &mut Schedule<'e>) -> Result<(), TaskError> {
        self.scene.take().map_or(Ok(()), |scene| scene.end(schedule, &mut self.backlog))
    }

    /// Has the schedule track all draws so far.
    pub fn flush(&mut self, schedule: &mut Schedule<'e>) -> Result<(), TaskError> {
        self.known.forget_uses();
        self.scene.as_mut().map_or(Ok(()), |scene| scene.flush(schedule, &mut self.backlog))
    }

    /// Makes later draws of the pass see what earlier ones have done.
    pub fn barrier(&mut self, schedule: &mut Schedule<'e>) -> Result<(), TaskError> {
        self.known.forget_uses();
        self.scene.as_mut().map_or(Ok(()), |scene| scene.barrier(schedule, &mut self.backlog))
    }

    /// Clears a rectangle of an attachment.
    pub fn clear(
        &mut self,
        schedule: &mut Schedule<'e>,
        slot: AttachmentSlot,
        value: ClearValue,
        rect: vk::ClearRect,
    ) -> Result<(), TaskError> {
        // A draw that samples the attachment sees it either before the clear or after.
        self.barrier(schedule)?;
        let Some(scene) = &mut self.scene else { return Ok(()) };
        let Some(target) = scene.pass.target(slot) else { return Ok(()) };
        let is_cleared = |layer: &u32| {
            scene.pass.view_mask != 0
                || layer.wrapping_sub(rect.base_array_layer) < rect.layer_count
        };
        let layers = scene.pass.layers.iter().copied().filter(is_cleared).collect();
        let (reach, thread) = (self.studio.reach, schedule.thread());
        // SAFETY: the promise made when the pass began.
        let filler = unsafe { Filler::new(reach, self.linker, thread, target, value) }?;
        scene.clear(
            schedule,
            &mut self.backlog,
            Clear { filler, layers, rect: rect.rect.into() },
        )?;
        self.barrier(schedule)
    }

    /// Begins transform feedback.
    ///
    /// # Safety
    ///
    /// The counters and the bound buffers must be alive until the schedule has ended.
    pub unsafe fn begin_feedback(
        &mut self,
        schedule: &mut Schedule<'e>,
        counters: &[FeedbackCounter],
    ) -> Result<(), TaskError> {
        let reach = self.studio.reach;
        self.flush(schedule)?;
        counters.iter().try_for_each(|one| schedule.wait_for_writers(reach, one.range()))?;
        if let Some(scene) = &mut self.scene {
            // SAFETY: the caller's promise.
            let feedback = unsafe { Feedback::begin(reach, self.bound.feedback_buffers, counters) };
            scene.feedback = Some(Arc::new(Mutex::new(feedback)));
        }
        Ok(())
    }

    /// Ends transform feedback, and stores its counters.
    ///
    /// # Safety
    ///
    /// The counters must be alive.
    pub unsafe fn end_feedback(
        &mut self,
        schedule: &mut Schedule<'e>,
        counters: &[FeedbackCounter],
    ) -> Result<(), TaskError> {
        self.flush(schedule)?;
        let Some(feedback) = self.scene.as_mut().and_then(|scene| scene.feedback.take()) else {
            return Ok(());
        };
        for counter in counters {
            schedule.finish()?;
            let count = feedback.lock().count(counter.buffer);
            // SAFETY: the caller's promise.
            unsafe { self.studio.reach.live(counter.range()) }
                .write(counter.address, &count.to_le_bytes());
        }
        Ok(())
    }

    /// Finds what draws touch with the present bindings, and ends the batch if they cannot join it.
    ///
    /// # Safety
    ///
    /// As for [`Self::draw`].
    unsafe fn find_uses(
        &mut self,
        schedule: &mut Schedule<'e>,
        is_indexed: bool,
    ) -> Result<(), TaskError> {
        let (bound, known, reach) = (&self.bound, &mut self.known, self.studio.reach);
        let (Some(pipeline), Some(scene)) = (&bound.pipeline, &mut self.scene) else {
            return Err(OUT_OF_PLACE);
        };
        let (shaders, bindings) = (&pipeline.shaders, &bound.bindings);
        // SAFETY: the caller's promise.
        let is_paged = |shader| unsafe { meets_paged_buffer(reach, shader, bindings) };
        known.paged = reach.may_be_paged()
            && (bound.vertex_ranges().any(|range| range.address.is_paged())
                || shaders.early().chain(&shaders.fragment).any(is_paged));
        known.state.take_if(|state| state.paged != known.paged);
        (known.uses, known.is_indexed) = (DrawUses::default(), Some(is_indexed));
        self.copies.has_uses = false;
        if !schedule.overlaps() {
            return Ok(());
        }

        let DrawUses { geometry, fragments, own_pixel, captured } = &mut known.uses;
        let indices = is_indexed.then_some(bound.index_buffer.0);
        bound.vertex_ranges().chain(indices).for_each(|range| geometry.read(reach, range));
        // SAFETY: the caller's promise.
        unsafe {
            shaders.early().for_each(|one| note_shader(reach, one, bindings, geometry, own_pixel));
            shaders
                .fragment
                .iter()
                .for_each(|one| note_shader(reach, one, bindings, fragments, own_pixel));
        }
        if scene.feedback.is_some() {
            // One batch stores after another, even where no buffer is bound.
            captured.write(reach, None);
        }
        scene.admit(schedule, &mut self.backlog, &known.uses)
    }

    /// Adds a draw. `draw_index` is its place among those of one command.
    ///
    /// # Safety
    ///
    /// The bound sets must have the layout of the pipeline. They, all that the shaders reach through
    /// them, and the bound buffers must be alive until the schedule has ended.
    pub unsafe fn draw(
        &mut self,
        schedule: &mut Schedule<'e>,
        draw: &Draw,
        draw_index: u32,
    ) -> Result<(), TaskError> {
        if draw.count == 0 || draw.instances == 0 {
            return Ok(());
        }
        let (reach, is_indexed) = (self.studio.reach, draw.vertex_offset.is_some());
        if self.known.is_indexed != Some(is_indexed) {
            // SAFETY: the caller's promise.
            unsafe { self.find_uses(schedule, is_indexed) }?;
        }
        let Self { backlog, scene, bound, known, copies, .. } = self;
        let (Some(pipeline), Some(scene)) = (&bound.pipeline, scene) else {
            return Err(OUT_OF_PLACE);
        };
        let state = match &mut known.state {
            Some(state) => &*state,
            unknown => {
                let counts = bound.counters.are_wanted();
                let state =
                    DrawState::new(pipeline, &bound.state, &scene.pass, known.paged, counts)?;
                copies.state = None;
                unknown.insert(Arc::new(state))
            }
        };
        let (topology, weight) = (Topology(bound.state.topology), Scene::weight(state));
        let patch_size = state.tessellation.as_ref().map(|it| it.input_size);
        let (index_range, index_type) = bound.index_buffer;
        // SAFETY: the caller's promise.
        let indices = is_indexed.then(|| unsafe { IndexBuffer::new(index_range, index_type) });
        let whole = draw.first..draw.first.saturating_add(draw.count);
        let restarted;
        let strips = match indices.filter(|_| bound.state.primitive_restart) {
            Some(indices) => {
                schedule.wait_for_writers(reach, index_range)?;
                restarted = indices.split_at_restarts(reach, whole);
                &restarted
            }
            None => std::slice::from_ref(&whole),
        };
        // A single strip can take all instances as one run of primitives. Several must take turns.
        let (rounds, instances) =
            if strips.len() == 1 { (1, draw.instances) } else { (draw.instances, 1) };
        let mut views = scene.pass.view_mask.max(1);
        while views != 0 {
            let view = views.trailing_zeros();
            views &= views - 1;
            for round in 0..rounds {
                let mut first_id = 0;
                for strip in strips {
                    let per_instance = match patch_size {
                        Some(size) => strip.len() as u32 / size,
                        None => topology.primitive_count(strip.len() as u32),
                    };
                    let mut primitives = 0..u64::from(per_instance) * u64::from(instances);
                    let vertices = strip.len() as u64 * u64::from(instances);
                    bound.counters.add(Statistic::InputVertices, vertices);
                    bound.counters.add(Statistic::InputPrimitives, primitives.end);
                    while !primitives.is_empty() {
                        if !scene.has_room_for(weight) {
                            // SAFETY: only this function adds draws, with the caller's promise.
                            unsafe { scene.open_chunk(schedule, backlog) }?;
                            *copies = Copies::default();
                        }
                        let job = Job {
                            snapshots: copies.complete(scene, bound, state, &known.uses),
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
                        primitives.start += scene.add(job, state, weight);
                    }
                    first_id += per_instance;
                }
            }
        }
        Ok(())
    }
}

impl Copies {
    /// Makes sure that the open chunk has all that a draw reads.
    #[inline]
    fn complete(
        &mut self,
        scene: &mut Scene<'_>,
        bound: &Bound,
        state: &Arc<DrawState>,
        uses: &DrawUses,
    ) -> Snapshots {
        if !std::mem::replace(&mut self.has_uses, true) {
            scene.include(uses);
        }
        let draws = scene.draws();
        Snapshots {
            state: copy(&mut self.state, &mut draws.states, state),
            bindings: copy(&mut self.bindings, &mut draws.bindings, &bound.bindings),
            vertex_buffers: copy(
                &mut self.vertex_buffers,
                &mut draws.vertex_buffers,
                &bound.vertex_buffers,
            ),
            counters: copy(&mut self.counters, &mut draws.counters, &bound.counters),
        }
    }
}

#[inline]
fn copy<T: Clone>(place: &mut Option<usize>, list: &mut Vec<T>, item: &T) -> usize {
    *place.get_or_insert_with(|| {
        list.extend_from_slice(std::slice::from_ref(item));
        list.len() - 1
    })
}
