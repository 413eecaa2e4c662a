//! Compute dispatches. A workgroup runs on one thread. If it has barriers, each of its subgroups is
//! a fiber, and a barrier switches to the next.

use std::ops::Range;
use std::sync::Arc;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
use lacuna_jit::{Register, Routine};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_shader::stage::{ComputeBatch, ComputeState};
use lacuna_shader::{Bindings, ShaderInfo};

use crate::context::{Context, Work, call};
use crate::pipeline::meets_paged_buffer;
use crate::{ComputePipeline, EngineError};

/// A dispatch is cut into about this many tasks, so that threads finish together.
const TASKS: u64 = 256;
/// Room for a shader's spills, and for writing an image routine on first use. It is touched lazily.
const FIBER_STACK: usize = 1 << 20;

/// Why a fiber has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pause {
    Barrier,
    EndOfGroup,
}

type FiberYielder = Yielder<(), Pause>;

unsafe extern "C" fn barrier(fiber: u64, _: u64, _: u64, _: u64, _: *mut Register, _: u32) {
    // SAFETY: the routine passes back the yielder of the fiber that it runs on. Fibers always run to
    // their end, so none is unwound through machine code.
    unsafe { &*std::ptr::with_exposed_provenance::<FiberYielder>(fiber as usize) }
        .suspend(Pause::Barrier);
}

/// Workgroups that are numbered along x, then y, then z.
#[derive(Clone, Copy)]
struct Grid {
    base: [u32; 3],
    size: [u32; 3],
}

impl Grid {
    fn group(&self, number: u64) -> [u32; 3] {
        let [width, height, _] = self.size.map(u64::from);
        let within = [number % width, number / width % height, number / width / height];
        std::array::from_fn(|axis| self.base[axis].wrapping_add(within[axis] as u32))
    }
}

struct Dispatch<'d> {
    routine: Arc<Routine>,
    info: &'d ShaderInfo,
    grid: Grid,
    /// The addresses of the bindings and of the [`ComputeState`].
    params: [DeviceAddress; 2],
}

/// Runs a dispatch, and returns how many invocations it had.
pub(crate) fn dispatch(
    work: &Work<'_>,
    pipeline: &ComputePipeline,
    bindings: &Bindings,
    base: [u32; 3],
    size: [u32; 3],
) -> Result<u64, EngineError> {
    let state = ComputeState { groups: size, barrier };
    let dispatch = Dispatch {
        routine: pipeline.routine(meets_paged_buffer(work, &pipeline.shader, bindings))?,
        info: pipeline.shader.info(),
        grid: Grid { base, size },
        params: [DeviceAddress::direct(bindings), DeviceAddress::direct(&raw const state)],
    };
    let groups = size.iter().fold(1u64, |product, &side| product.saturating_mul(side.into()));
    let step = groups.div_ceil(TASKS).max(1);
    let tasks = (0..groups).step_by(step as usize).map(|first| first..groups.min(first + step));
    work.parallel(tasks, |context, groups| dispatch.run(context, groups))?;
    Ok(groups.saturating_mul(dispatch.info.workgroup_size.iter().product::<u32>().into()))
}

impl Dispatch<'_> {
    fn run(&self, context: &mut Context, mut groups: Range<u64>) -> Result<(), EngineError> {
        let fibers = if self.info.needs_fibers() { self.info.subgroups() } else { 1 };
        let private = self.info.scratch.align_up(Bytes(64));
        let mut batch = ComputeBatch {
            shared: context.shared.reserve(self.info.shared),
            scratch: context.private.reserve(private * fibers),
            fiber: 0,
            group: [0; 3],
            group_count: 1,
            subgroup: 0,
        };
        if fibers > 1 {
            return self.run_fibers(context, groups, batch, private);
        }
        let width = u64::from(self.grid.size[0]);
        while !groups.is_empty() {
            let row = (width - groups.start % width).min(groups.end - groups.start);
            (batch.group, batch.group_count) = (self.grid.group(groups.start), row as u32);
            // SAFETY: these are a compute routine's parameters, and the batch's memory is as large as
            // the shader asks. `Work` vouches for the bindings.
            unsafe {
                call(
                    &self.routine,
                    &context.worker,
                    [self.params[0], self.params[1], DeviceAddress::direct(&raw const batch)],
                )
            };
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
    ) -> Result<(), EngineError> {
        let subgroups = self.info.subgroups();
        while context.stacks.len() < subgroups as usize {
            context.stacks.push(DefaultStack::new(FIBER_STACK)?);
        }
        let worker = &*context.worker;
        let fiber = |(stack, subgroup): (DefaultStack, u32)| {
            let groups = groups.clone();
            let body = move |yielder: &FiberYielder, ()| {
                let (scratch, fiber) =
                    (batch.scratch + private * subgroup, DeviceAddress::direct(yielder).0);
                for number in groups {
                    let batch = ComputeBatch {
                        scratch,
                        fiber,
                        subgroup,
                        group: self.grid.group(number),
                        ..batch
                    };
                    // SAFETY: as in `run`.
                    unsafe {
                        call(
                            &self.routine,
                            worker,
                            [
                                self.params[0],
                                self.params[1],
                                DeviceAddress::direct(&raw const batch),
                            ],
                        )
                    };
                    yielder.suspend(Pause::EndOfGroup);
                }
            };
            // SAFETY: the fiber ends and is dropped before this function returns what it borrows.
            (unsafe { Coroutine::with_stack_unchecked(stack, body) }, Pause::Barrier)
        };
        let mut fibers: Vec<_> =
            context.stacks.drain(..subgroups as usize).zip(0..).map(fiber).collect();

        // One round for each workgroup, and one more in which the fibers end.
        for _ in groups.start..=groups.end {
            fibers.iter_mut().for_each(|(_, pause)| *pause = Pause::Barrier);
            while fibers.iter().any(|&(_, pause)| pause == Pause::Barrier) {
                for (fiber, pause) in
                    fibers.iter_mut().filter(|(_, pause)| *pause == Pause::Barrier)
                {
                    *pause = match fiber.resume(()) {
                        CoroutineResult::Yield(pause) => pause,
                        CoroutineResult::Return(()) => Pause::EndOfGroup,
                    };
                }
            }
        }
        context.stacks.extend(fibers.into_iter().map(|(fiber, _)| fiber.into_stack()));
        Ok(())
    }
}
