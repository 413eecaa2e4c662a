//! Compute dispatches. A workgroup runs on one thread. If it has barriers, each of its subgroups is
//! a fiber.

use std::ops::Range;
use std::sync::Arc;

use lacuna_jit::RoutineLog;
use lacuna_memory::Bytes;
use lacuna_raster::{Counters, Statistic, ThreadBuffers, meets_paged_buffer, note_shader};
use lacuna_spirv::{ShaderError, ShaderInfo};
use lacuna_stage::kind::Compute;
use lacuna_stage::{Barrier, ComputeBatch, ComputeState, Linked};
use lacuna_stage::{Bindings, Linker, Shader};
use lacuna_tasks::fibers::take_turns;
use lacuna_tasks::{Footprint, Reach, Schedule, TaskError, Tasks};

type Context = lacuna_tasks::Context<ThreadBuffers>;

/// A dispatch is cut into about this many tasks for each thread, so that threads finish together, and
/// into at least this many in all.
const TASKS_PER_THREAD: u64 = 32;
const MIN_TASKS: u64 = 256;

/// Workgroups that are numbered along x, then y, then z.
#[derive(Clone, Copy)]
pub(crate) struct Grid {
    pub base: [u32; 3],
    pub size: [u32; 3],
}

impl Grid {
    fn group(&self, number: u64) -> [u32; 3] {
        let [width, height, _] = self.size.map(u64::from);
        let within = [number % width, number / width % height, number / width / height];
        std::array::from_fn(|axis| self.base[axis].wrapping_add(within[axis] as u32))
    }
}

/// A compute shader.
pub struct ComputePipeline {
    shader: Shader,
    linker: Arc<Linker>,
    /// The routine for buffers that are not sparse.
    direct: Linked<Compute>,
    log: Arc<RoutineLog>,
}

impl ComputePipeline {
    /// Checks that the shader fits its stage.
    pub fn new(linker: &Arc<Linker>, shader: Shader) -> Result<Arc<Self>, ShaderError> {
        let (direct, log) = (linker.compute_routine(&shader, false)?, RoutineLog::default());
        log.note(direct.routine());
        Ok(Arc::new(Self { shader, linker: Arc::clone(linker), direct, log: log.into() }))
    }

    /// The routines that the pipeline has made so far.
    pub fn routine_log(&self) -> Arc<RoutineLog> {
        Arc::clone(&self.log)
    }

    fn routine(&self, paged: bool) -> Result<Linked<Compute>, ShaderError> {
        if !paged {
            return Ok(self.direct.clone());
        }
        self.linker.compute_routine(&self.shader, paged).inspect(|it| self.log.note(it.routine()))
    }

    /// Adds a dispatch to the schedule.
    ///
    /// # Safety
    ///
    /// The sets must have the layout of the pipeline. They, and all that the shader reaches through them,
    /// must be alive until the schedule has ended.
    pub(crate) unsafe fn dispatch<'e>(
        &'e self,
        schedule: &mut Schedule<'e, ThreadBuffers>,
        reach: &'e Reach<'e>,
        bindings: &Bindings,
        grid: Grid,
        counters: &Counters,
    ) -> Result<(), TaskError> {
        let (info, mut footprint) = (self.shader.info(), Footprint::default());
        let groups =
            grid.size.iter().fold(1u64, |product, &side| product.saturating_mul(side.into()));
        if groups == 0 {
            return Ok(());
        }
        let watch = reach
            .inspector
            .as_ref()
            .filter(|checks| checks.is_thorough())
            .map(|checks| &checks.watch);
        if schedule.overlaps() || watch.is_some() {
            // SAFETY: the caller's promise.
            unsafe {
                note_shader(
                    reach,
                    &self.shader,
                    bindings,
                    &mut footprint,
                    &mut Footprint::default(),
                )
            };
        }
        // SAFETY: the caller's promise.
        let routine = self.routine(unsafe { meets_paged_buffer(reach, &self.shader, bindings) })?;
        routine.routine().foresee(groups.saturating_mul(info.subgroups().into()));
        let state = ComputeState { groups: grid.size };
        let dispatch = Dispatch {
            routine,
            info,
            grid,
            bindings: *bindings,
            state,
            is_tracked: watch.is_some(),
        };
        watch.inspect(|watch| {
            watch.set_dispatch(Some(lacuna_check::Dispatch {
                base: grid.base,
                groups: grid.size,
                size: info.workgroup_size,
                shared: info.shared,
                zeroes_shared: info.zeroes_shared,
                units: info.narrowest_writes.map(|unit| Bytes(unit.unwrap_or(4).into())),
                writable: footprint.writes().into(),
            }));
        });
        let invocations = groups.saturating_mul(info.workgroup_size.iter().product::<u32>().into());
        counters.add(Statistic::ComputeInvocations, invocations);

        let step =
            groups.div_ceil(MIN_TASKS.max(TASKS_PER_THREAD * schedule.thread_count() as u64));
        let tasks = Tasks::new(groups.div_ceil(step) as usize, move |context, number| {
            let first = number as u64 * step;
            dispatch.run(context, first..groups.min(first.saturating_add(step)))
        });
        // With a checker, the work has ended when this returns.
        let outcome = schedule.add(reach, footprint, tasks);
        watch.inspect(|watch| watch.set_dispatch(None));
        outcome
    }
}

/// Only [`ComputePipeline::dispatch`] makes one, so all that its bindings reach is alive.
struct Dispatch<'d> {
    routine: Linked<Compute>,
    info: &'d ShaderInfo,
    grid: Grid,
    bindings: Bindings,
    state: ComputeState,
    /// Whether the checker must hear of each workgroup.
    is_tracked: bool,
}

impl Dispatch<'_> {
    fn run(&self, context: &mut Context, mut groups: Range<u64>) -> Result<(), TaskError> {
        let fibers = if self.info.needs_fibers() { self.info.subgroups() } else { 1 };
        let private = self.info.scratch.align_up(Bytes(64));
        let mut batch = ComputeBatch {
            shared: context.shared.reserve(self.info.shared)?,
            scratch: context.private.reserve(private * fibers)?,
            barrier: Barrier::NONE,
            group: [0; 3],
            group_count: 1,
            subgroup: 0,
        };
        if fibers > 1 {
            return self.run_fibers(context, groups, batch, private);
        }
        let width = u64::from(self.grid.size[0]);
        while !groups.is_empty() {
            // Short calls let the next take machine code as soon as there is some.
            let most = if self.routine.routine().is_compiled() && !self.is_tracked {
                groups.end - groups.start
            } else {
                1
            };
            let row = (width - groups.start % width).min(most);
            (batch.group, batch.group_count) = (self.grid.group(groups.start), row as u32);
            if self.is_tracked {
                context.thread.begin_group(groups.start);
            }
            // SAFETY: the batch's memory is as large as the shader asks.
            unsafe { self.routine.run(&context.thread, &self.bindings, &self.state, &mut batch) };
            groups.start += row;
        }
        Ok(())
    }

    fn run_fibers(
        &self,
        context: &mut Context,
        groups: Range<u64>,
        batch: ComputeBatch,
        private: Bytes,
    ) -> Result<(), TaskError> {
        let run = |number: u64, subgroup: u32, barrier: Barrier| {
            let (scratch, group) =
                (batch.scratch.byte_add(private * subgroup), self.grid.group(number));
            let mut batch = ComputeBatch { scratch, barrier, subgroup, group, ..batch };
            if self.is_tracked && subgroup == 0 {
                context.thread.begin_group(number);
            }
            // SAFETY: as in `run`.
            unsafe { self.routine.run(&context.thread, &self.bindings, &self.state, &mut batch) };
        };
        Ok(take_turns(&mut context.stacks, groups, self.info.subgroups(), run)?)
    }
}
