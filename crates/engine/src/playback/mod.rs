//! Takes the commands of one queue on one device, in order, and adds their work to a schedule.

mod drawing;
mod queries;
mod thorough;

use std::sync::Arc;

use ash::vk;
use bytemuck::Pod;
use lacuna_check::{Direction, Faulted, Mode, Path, Source, Stage, Usage};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_raster::{Graphics, Rendering, SpareChunks, ThreadBuffers};
use lacuna_stage::Bindings;
use lacuna_tasks::{Inspector, Reach, TaskError};

use self::queries::Queries;
use crate::command::{BindPoint, Command};
use crate::dispatch::{ComputePipeline, Grid};
use crate::engine::Engine;
use crate::transfer::Transfer;

type Schedule<'e> = lacuna_tasks::Schedule<'e, ThreadBuffers>;
type Outcome = Result<(), TaskError>;

pub(crate) struct Playback<'e> {
    engine: &'e Engine,
    pub reach: &'e Reach<'e>,
    /// The render area that a device of a group has instead of the pass's.
    pub own_area: Option<vk::Rect2D>,
    graphics: Graphics<'e>,
    /// The current pass, if its writes must be noted or its stores recorded when it ends.
    unnoted: Option<Rendering>,
    compute: Option<&'e Arc<ComputePipeline>>,
    compute_bindings: Bindings,
    queries: Queries<'e>,
    /// Whether conditional rendering discards work.
    is_skipping: bool,
}

/// Copies as much of `source` as fits from `start` on.
fn overwrite<T: Copy>(array: &mut [T], start: u32, source: &[T]) {
    let target = array.get_mut(start as usize..).unwrap_or_default();
    let count = target.len().min(source.len());
    target[..count].copy_from_slice(&source[..count]);
}

impl<'e> Playback<'e> {
    pub fn new(engine: &'e Engine, reach: &'e Reach<'e>, spares: &'e SpareChunks) -> Self {
        Self {
            engine,
            reach,
            own_area: None,
            graphics: Graphics::new(reach, engine.linker(), engine.vectors, spares),
            unnoted: None,
            compute: None,
            compute_bindings: Bindings::default(),
            queries: Queries::default(),
            is_skipping: false,
        }
    }

    /// # Safety
    ///
    /// All that the commands reach must be alive until the schedule has ended, except for what the
    /// checker denies.
    pub unsafe fn commands(
        &mut self,
        schedule: &mut Schedule<'e>,
        commands: &'e [Command],
    ) -> Outcome {
        for command in commands {
            // SAFETY: the caller's promise.
            let outcome = unsafe { self.perform(schedule, command) };
            self.judge(|checks| checks.watch.proceed())?;
            outcome?;
        }
        Ok(())
    }

    /// Ends a primary command buffer.
    pub fn end_list(&mut self, schedule: &mut Schedule<'e>) -> Outcome {
        let outcome = self.end_rendering(schedule);
        self.judge(|checks| checks.watch.proceed())?;
        outcome
    }

    /// Forgets the state of that buffer, before another.
    pub fn reset(&mut self) {
        self.graphics.reset();
        (self.own_area, self.compute, self.compute_bindings) = Default::default();
        (self.queries, self.is_skipping) = Default::default();
    }

    /// Works until all commands so far have had their effects.
    pub fn drain(&mut self, schedule: &mut Schedule<'e>) -> Outcome {
        self.graphics.flush(schedule)?;
        self.publish_queries(schedule)?;
        schedule.finish()
    }

    #[inline]
    fn judge(&self, ask: impl FnOnce(&Inspector) -> Result<(), Faulted>) -> Outcome {
        Ok(self.reach.inspector.as_ref().map_or(Ok(()), ask)?)
    }

    /// Does something that the host may see, or that waits for it.
    fn meet_host(&mut self, schedule: &mut Schedule<'e>, act: impl FnOnce()) -> Outcome {
        self.drain(schedule)?;
        // The host may act at once, so it must have the reports and the writes first.
        self.judge(|checks| checks.watch.proceed())?;
        self.reach.access.expose_writes();
        act();
        self.reach.inspector.iter().for_each(|checks| checks.watch.met_host());
        Ok(())
    }

    /// Reads the parameters of a command, once earlier work has written them.
    ///
    /// # Safety
    ///
    /// They must be alive, unless the checker denies the access.
    unsafe fn parameters<T: Pod>(
        &self,
        schedule: &mut Schedule<'e>,
        address: DeviceAddress,
        usage: Usage,
    ) -> Result<T, TaskError> {
        let stage =
            if usage == Usage::Conditional { Stage::Conditional } else { Stage::DrawIndirect };
        let range = DeviceRange { address, size: Bytes(size_of::<T>() as u64) };
        self.judge(|checks| {
            checks.buffer((Path::Parameters, Mode { stage, usage }), Direction::Read, range)
        })?;
        schedule.wait_for_writers(self.reach, range)?;
        // SAFETY: the caller's promise.
        Ok(unsafe { self.reach.read(address) })
    }

    /// # Safety
    ///
    /// As for [`Self::commands`].
    unsafe fn dispatch(&mut self, schedule: &mut Schedule<'e>, grid: Grid) -> Outcome {
        let pipeline =
            self.compute.ok_or(TaskError::Misuse("a dispatch has no compute pipeline bound"))?;
        if let Some(checks) = &self.reach.inspector {
            self.compute_bindings.command = checks.command();
        }
        let counters = self.queries.counters();
        // SAFETY: the caller's promise.
        unsafe { pipeline.dispatch(schedule, self.reach, &self.compute_bindings, grid, counters) }
    }

    /// # Safety
    ///
    /// As for [`Self::commands`].
    #[inline]
    unsafe fn perform(&mut self, schedule: &mut Schedule<'e>, command: &'e Command) -> Outcome {
        use Command::*;
        let (reach, linker, graphics) = (self.reach, self.engine.linker(), &mut self.graphics);
        // SAFETY: the caller's promise.
        let mut transfer = |it: Transfer<'e>| unsafe { it.add_to(schedule, reach, linker) };
        match command {
            &Origin(origin) => reach.inspector.iter().for_each(|checks| checks.set_origin(origin)),
            Note(note) => self.heed(note),
            BindGraphicsPipeline(pipeline) => graphics.bind_pipeline(pipeline),
            BindComputePipeline(pipeline) => self.compute = Some(pipeline),
            BindDescriptorSet { bind_point, index, descriptors, dynamic_offsets } => {
                let bindings = match bind_point {
                    BindPoint::Graphics => graphics.bindings_mut(),
                    BindPoint::Compute => &mut self.compute_bindings,
                };
                bindings.bind_set(*index, *descriptors, dynamic_offsets);
            }
            PushConstants { bind_point, offset, bytes } => {
                let constants = match bind_point {
                    BindPoint::Graphics => graphics.push_constants_mut(),
                    BindPoint::Compute => &mut self.compute_bindings.push_constants,
                };
                overwrite(constants, *offset, bytes);
            }
            &BindVertexBuffer { binding, range } => graphics.bind_vertex_buffer(binding, range),
            &BindIndexBuffer { range, index_type } => graphics.bind_index_buffer(range, index_type),
            &BindFeedbackBuffer { buffer, range } => graphics.bind_feedback_buffer(buffer, range),
            Set(change) => graphics.set(change),

            ClearAttachment { .. }
            | Draw(_)
            | DrawIndirect(_)
            | DrawIndirectByteCount { .. }
            | Dispatch { .. }
            | DispatchIndirect(_)
                if self.is_skipping => {}
            &BeginConditional { predicate, inverted } => {
                // SAFETY: the caller's promise.
                let predicate: u32 =
                    unsafe { self.parameters(schedule, predicate, Usage::Conditional) }?;
                self.is_skipping = (predicate == 0) != inverted;
            }
            EndConditional => self.is_skipping = false,

            // SAFETY: the caller's promise.
            BeginRendering(rendering) => unsafe { self.begin_rendering(schedule, rendering) }?,
            EndRendering => self.end_rendering(schedule)?,
            &ClearAttachment { slot, value, rect } => {
                self.record_clear(schedule, slot, rect)?;
                self.graphics.clear(schedule, slot, value, rect)?
            }
            // SAFETY: the caller's promise.
            Draw(draw) => unsafe { self.draw(schedule, draw, 0) }?,
            // SAFETY: the caller's promise.
            DrawIndirect(draws) => unsafe { self.draw_indirect(schedule, draws) }?,
            &DrawIndirectByteCount {
                first_instance,
                instances,
                counter,
                counter_offset,
                vertex_stride,
            } => {
                // SAFETY: the caller's promise.
                let bytes: u32 = unsafe { self.parameters(schedule, counter, Usage::Feedback) }?;
                let count = bytes.saturating_sub(counter_offset) / vertex_stride.max(1);
                let draw = lacuna_raster::Draw {
                    first: 0,
                    count,
                    vertex_offset: None,
                    first_instance,
                    instances,
                };
                // SAFETY: the caller's promise.
                unsafe { self.draw(schedule, &draw, 0) }?;
            }
            // SAFETY: the caller's promise.
            BeginFeedback(counters) => unsafe { self.begin_feedback(schedule, counters) }?,
            // SAFETY: the caller's promise.
            EndFeedback(counters) => unsafe { self.end_feedback(schedule, counters) }?,

            &Dispatch { base, groups } => {
                // SAFETY: the caller's promise.
                unsafe { self.dispatch(schedule, Grid { base, size: groups }) }?
            }
            // SAFETY: the caller's promise.
            &DispatchIndirect(groups) => unsafe {
                let size = self.parameters(schedule, groups, Usage::Indirect)?;
                self.dispatch(schedule, Grid { base: [0; 3], size })?
            },

            &CopyBuffer { source, destination, size } => transfer(Transfer::Copy {
                source: DeviceRange { address: source, size },
                destination,
            })?,
            &FillBuffer { range, word } => transfer(Transfer::Fill { range, word })?,
            &UpdateBuffer { destination, ref bytes } => {
                transfer(Transfer::Update { destination, bytes })?
            }
            CopyBufferToImage(copy) => transfer(Transfer::Upload(copy))?,
            CopyImageToBuffer(copy) => transfer(Transfer::Download(copy))?,
            CopyImage(copy) => transfer(Transfer::CopyImage(copy))?,
            ResolveImage(copy) => transfer(Transfer::Resolve(copy))?,
            BlitImage(blit) => transfer(Transfer::Blit(blit))?,
            ClearImage { image, value } => transfer(Transfer::Clear(image, *value))?,

            // Outside a pass, footprints order all that a barrier can.
            PipelineBarrier(dependency) => {
                graphics.barrier(schedule)?;
                self.follow(schedule, Source::Now, dependency)?;
            }
            SubpassDependency { subpasses, dependency } => {
                graphics.barrier(schedule)?;
                self.follow_subpasses(schedule, *subpasses, dependency)?;
            }
            SetEvent { event, dependency } => {
                self.mark_event(&**event, dependency);
                self.meet_host(schedule, || event.set())?;
            }
            ResetEvent { event, .. } => self.meet_host(schedule, || event.reset())?,
            WaitEvent { event, dependency } => {
                self.meet_host(schedule, || event.wait())?;
                self.follow(schedule, Source::Event(event.mark()), dependency)?;
            }
            Call(call) => self.meet_host(schedule, || call())?,
            // SAFETY: the caller's promise.
            Execute(commands) => unsafe { self.commands(schedule, commands) }?,
            // A device that is alone is in every mask.
            Devices(_) => {}

            BeginQuery { pool, query, stream } => self.begin_query(pool, *query, *stream),
            EndQuery { pool, query } => self.end_query(schedule, pool, *query)?,
            WriteTimestamp { pool, query } => self.write_timestamp(schedule, pool, *query)?,
            ResetQueries { pool, queries } => {
                self.reset_queries(schedule, pool, queries.clone())?
            }
            // SAFETY: the caller's promise.
            &CopyQueryResults { ref pool, ref queries, destination, stride, flags } => unsafe {
                self.copy_query_results(
                    schedule,
                    pool,
                    queries.clone(),
                    destination,
                    stride,
                    flags,
                )?
            },
        }
        Ok(())
    }
}
