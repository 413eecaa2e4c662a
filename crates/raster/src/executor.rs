//! Runs the commands of one queue.

mod group;

use std::sync::Arc;
use std::time::Duration;

use ash::vk;
use lacuna_check::{Path, Timeline};
use lacuna_memory::{Bytes, DeviceAddress, MemorySystem};
use lacuna_shader::Bindings;
use rustix::time::{ClockId, clock_gettime};

use crate::check::Inspector;
use crate::context::Work;
use crate::counters::{Counters, Statistic};
use crate::dispatch::dispatch;
use crate::draw::{Graphics, Scene};
use crate::query::QueryValues;
use crate::{
    BindPoint, Command, ComputePipeline, Draw, DrawIndirect, Engine, EngineError, QueryPool,
    transfer, written,
};

/// A query that another queue never ends is given up on after this long.
const QUERY_PATIENCE: Duration = Duration::from_secs(60);

/// Runs the commands of one queue, on the calling thread and the engine's.
///
/// To read a tiled image into rows, as presenting does, run a [`Command::CopyImageToBuffer`] whose
/// buffer is `DeviceAddress::direct` of host memory.
pub struct Executor {
    engine: Arc<Engine>,
    memory: Arc<MemorySystem>,
    /// Kept for its buffers.
    scene: Scene,
    /// The other devices of a group, from device index 1 on.
    peers: Vec<(Arc<MemorySystem>, Scene)>,
}

impl Executor {
    /// An executor with no state. This is cheap.
    pub fn new(engine: Arc<Engine>, memory: Arc<MemorySystem>) -> Self {
        Self { engine, memory, scene: Scene::default(), peers: Vec::new() }
    }

    /// Runs one primary command buffer to its end. A render pass that is suspended and resumed is
    /// two passes, the first without resolves and the second without clears.
    ///
    /// # Safety
    ///
    /// All memory, descriptor sets, views and samplers that the commands reach must be alive.
    pub unsafe fn execute(&mut self, commands: &[Command]) -> Result<(), EngineError> {
        // SAFETY: the caller's promise.
        unsafe { self.execute_checked(commands, None) }
    }

    /// The same, as a part of the current batch of `queue` if there is a checker.
    ///
    /// # Safety
    ///
    /// As for [`Self::execute`], except for what the checker denies.
    pub unsafe fn execute_checked(
        &mut self,
        commands: &[Command],
        queue: Option<&Timeline>,
    ) -> Result<(), EngineError> {
        if !self.peers.is_empty() {
            // SAFETY: the caller's promise.
            return unsafe { self.execute_on_group(commands, queue) };
        }
        // SAFETY: the work gets only addresses from the commands, which the caller vouches for.
        let work = unsafe { Work::new(&self.engine, self.memory.access(), queue) };
        let mut run = Run::new(&work, &mut self.scene);
        run.commands(commands)?;
        run.command(&Command::EndRendering)
    }
}

/// The state of one command buffer as it runs.
struct Run<'r> {
    work: &'r Work<'r>,
    graphics: Graphics<'r>,
    compute: Option<Arc<ComputePipeline>>,
    compute_bindings: Bindings,
    counters: Counters,
    /// Whether conditional rendering discards work.
    is_skipping: bool,
}

/// Copies as much of `source` as fits from `start` on.
fn overwrite<T: Copy>(array: &mut [T], start: u32, source: &[T]) {
    let target = array.get_mut(start as usize..).unwrap_or_default();
    let count = target.len().min(source.len());
    target[..count].copy_from_slice(&source[..count]);
}

impl<'r> Run<'r> {
    fn new(work: &'r Work<'r>, scene: &'r mut Scene) -> Self {
        Self {
            work,
            graphics: Graphics::new(scene),
            compute: None,
            compute_bindings: Bindings::default(),
            counters: Counters::default(),
            is_skipping: false,
        }
    }

    fn commands(&mut self, commands: &[Command]) -> Result<(), EngineError> {
        commands.iter().try_for_each(|command| self.command(command))
    }

    fn bindings(&mut self, bind_point: BindPoint) -> &mut Bindings {
        match bind_point {
            BindPoint::Graphics => self.graphics.bindings_mut(),
            BindPoint::Compute => &mut self.compute_bindings,
        }
    }

    fn finish_draws(&mut self) -> Result<(), EngineError> {
        self.graphics.flush(self.work, &mut self.counters)
    }

    #[inline]
    fn command(&mut self, command: &Command) -> Result<(), EngineError> {
        match &self.work.inspector {
            _ if self.is_skipping && command.is_conditional() => Ok(()),
            None => self.perform(command),
            Some(inspector) => self.perform_checked(inspector, command),
        }
    }

    #[inline(never)]
    fn perform_checked(
        &mut self,
        checks: &Inspector,
        command: &Command,
    ) -> Result<(), EngineError> {
        use Command::*;
        let verdict = checks.inspect(self.work, command);
        match command {
            Draw(_) | DrawIndirect(_) | DrawIndirectByteCount { .. } => {
                self.graphics.bindings_mut().command = checks.command()
            }
            Dispatch { .. } | DispatchIndirect(_) => {
                self.compute_bindings.command = checks.command()
            }
            // The host may act on the event at once, so it must have the reports first.
            _ if command.meets_host() => {
                self.finish_draws()?;
                checks.watch.proceed()?;
            }
            _ => {}
        }
        let outcome = verdict.map_err(EngineError::from).and_then(|()| self.perform(command));
        if command.meets_host() {
            checks.watch.met_host();
        }
        checks.watch.proceed()?;
        outcome
    }

    fn perform(&mut self, command: &Command) -> Result<(), EngineError> {
        use Command::*;
        let (work, graphics) = (self.work, &mut self.graphics);
        if work.access.logs_writes() {
            written::note_command(&work.access, command);
        }
        match command {
            Origin(_) => {}
            BindGraphicsPipeline(pipeline) => graphics.bind_pipeline(pipeline),
            BindComputePipeline(pipeline) => self.compute = Some(Arc::clone(pipeline)),
            BindDescriptorSet {
                bind_point,
                index,
                memory,
                first_dynamic_offset,
                dynamic_offsets,
            } => {
                let bindings = self.bindings(*bind_point);
                overwrite(&mut bindings.sets, *index, &[*memory]);
                overwrite(&mut bindings.dynamic_offsets, *first_dynamic_offset, dynamic_offsets);
            }
            PushConstants { bind_point, offset, bytes } => {
                overwrite(&mut self.bindings(*bind_point).push_constants, *offset, bytes);
            }
            &BindVertexBuffer { binding, range } => graphics.bind_vertex_buffer(binding, range),
            &BindIndexBuffer { range, index_type } => graphics.bind_index_buffer(range, index_type),
            Set(change) => graphics.set(change),

            BeginRendering(rendering) => {
                graphics.begin_rendering(work, &mut self.counters, rendering)?
            }
            EndRendering => graphics.end_rendering(work, &mut self.counters)?,
            &ClearAttachment { slot, value, rect } => {
                graphics.clear(work, &mut self.counters, slot, value, rect)?
            }
            Draw(draw) => graphics.draw(work, &mut self.counters, draw, 0)?,
            DrawIndirect(draws) => self.draw_indirect(draws)?,
            &DrawIndirectByteCount {
                first_instance,
                instances,
                counter,
                counter_offset,
                vertex_stride,
            } => {
                let count =
                    work.read::<u32>(counter).saturating_sub(counter_offset) / vertex_stride.max(1);
                let draw =
                    crate::Draw { first: 0, count, vertex_offset: None, first_instance, instances };
                graphics.draw(work, &mut self.counters, &draw, 0)?;
            }
            &Dispatch { base, groups } => self.dispatch(base, groups)?,
            &DispatchIndirect(groups) => self.dispatch([0; 3], work.read(groups))?,

            &CopyBuffer { source, destination, size } => {
                transfer::copy_buffer(work, source, destination, size)?
            }
            &FillBuffer { range, word } => transfer::fill_buffer(work, range, word)?,
            UpdateBuffer { destination, bytes } => work.write(*destination, bytes),
            CopyBufferToImage(copy) => {
                transfer::copy_buffer_and_image(work, copy, transfer::Direction::ToImage)?
            }
            CopyImageToBuffer(copy) => {
                transfer::copy_buffer_and_image(work, copy, transfer::Direction::ToBuffer)?
            }
            CopyImage(copy) => transfer::copy_image(work, copy)?,
            ResolveImage(copy) => transfer::resolve_image(work, copy)?,
            BlitImage(blit) => transfer::blit_image(work, blit)?,
            ClearImage { image, value } => transfer::clear_image(work, image, *value)?,

            Execute(commands) => self.commands(commands)?,
            // A device that is alone is in every mask.
            Devices(_) => {}
            &BeginConditional { predicate, inverted } => {
                self.is_skipping = (work.read::<u32>(predicate) == 0) != inverted
            }
            EndConditional => self.is_skipping = false,
            _ => {
                self.finish_draws()?;
                self.after_draws(command);
            }
        }
        Ok(())
    }

    /// Runs a command that must see the effects of earlier draws.
    fn after_draws(&mut self, command: &Command) {
        let work = self.work;
        match command {
            Command::Call(call) => {
                work.access.expose_writes();
                call();
            }
            Command::SetEvent { event, .. } => {
                work.access.expose_writes();
                event.set();
            }
            Command::ResetEvent { event, .. } => {
                work.access.expose_writes();
                event.reset();
            }
            Command::WaitEvent { event, .. } => {
                work.access.expose_writes();
                event.wait();
            }
            Command::BeginQuery { pool, query, stream } => {
                self.counters.begin(pool, *query, *stream)
            }
            Command::EndQuery { pool, query } => {
                let values = self.counters.end(pool, *query);
                self.finish_query(pool, *query, values);
            }
            Command::WriteTimestamp { pool, query } => {
                let now = clock_gettime(ClockId::Monotonic);
                let nanoseconds = (now.tv_sec * 1_000_000_000 + now.tv_nsec).cast_unsigned();
                self.finish_query(pool, *query, QueryValues::from_elem(nanoseconds, 1));
            }
            Command::ResetQueries { pool, queries } => pool.reset(queries.clone()),
            Command::CopyQueryResults { pool, queries, destination, stride, flags } => {
                for (query, index) in queries.clone().zip(0u64..) {
                    if flags.contains(vk::QueryResultFlags::WAIT) {
                        pool.wait(query, QUERY_PATIENCE);
                    }
                    let record = *destination + *stride * index;
                    pool.encode(query, *flags, |offset, bytes| {
                        let address = record + Bytes(offset as u64);
                        if work.may_write(Path::Transfer, address, Bytes(bytes.len() as u64)) {
                            work.write(address, bytes);
                        }
                    });
                }
            }
            &Command::BindFeedbackBuffer { buffer, range } => {
                self.graphics.feedback.bind(buffer, range)
            }
            Command::BeginFeedback(counters) => self.graphics.feedback.begin(work, counters),
            Command::EndFeedback(counters) => self.graphics.feedback.end(work, counters),
            _ => {}
        }
    }

    /// In a multiview pass the first query gets the total, and those of the other views get zero.
    fn finish_query(&self, pool: &QueryPool, query: u32, values: QueryValues) {
        self.work.access.expose_writes();
        pool.finish(query, values);
        (1..self.graphics.view_count())
            .for_each(|view| pool.finish(query + view, QueryValues::new()));
    }

    fn draw_indirect(&mut self, draws: &DrawIndirect) -> Result<(), EngineError> {
        for (record, index) in draws.records(self.work).zip(0..) {
            let draw = draws.read(self.work, record);
            self.graphics.draw(self.work, &mut self.counters, &draw, index)?;
        }
        Ok(())
    }

    fn dispatch(&mut self, base: [u32; 3], groups: [u32; 3]) -> Result<(), EngineError> {
        let pipeline = self
            .compute
            .as_ref()
            .ok_or(EngineError::Misuse("a dispatch has no compute pipeline bound"))?;
        self.counters.add(
            Statistic::ComputeInvocations,
            dispatch(self.work, pipeline, &self.compute_bindings, base, groups)?,
        );
        Ok(())
    }
}

impl Command {
    /// Whether the host may see it happen, or make it go on.
    fn meets_host(&self) -> bool {
        use Command::*;
        matches!(self, Call(_) | SetEvent { .. } | ResetEvent { .. } | WaitEvent { .. })
    }

    /// Whether conditional rendering can discard it.
    fn is_conditional(&self) -> bool {
        use Command::*;
        matches!(
            self,
            ClearAttachment { .. }
                | Draw(_)
                | DrawIndirect(_)
                | DrawIndirectByteCount { .. }
                | Dispatch { .. }
                | DispatchIndirect(_)
        )
    }
}

impl DrawIndirect {
    /// Reads the count, and gives the address of each record.
    pub(crate) fn records(&self, work: &Work<'_>) -> impl Iterator<Item = DeviceAddress> + use<> {
        let Self { records, stride, max_count, count, .. } = *self;
        let count = count.map_or(max_count, |count| work.read::<u32>(count).min(max_count));
        (0..count).map(move |index| records + Bytes(stride.into()) * index)
    }

    pub(crate) fn read(&self, work: &Work<'_>, record: DeviceAddress) -> Draw {
        if self.indexed {
            let [count, instances, first, offset, first_instance]: [u32; 5] = work.read(record);
            Draw {
                first,
                count,
                vertex_offset: Some(offset.cast_signed()),
                first_instance,
                instances,
            }
        } else {
            let [count, instances, first, first_instance] = work.read(record);
            Draw { first, count, vertex_offset: None, first_instance, instances }
        }
    }
}
