//! Compute dispatches. A workgroup runs on one thread. If it has barriers, each of its subgroups is
//! a fiber.

use std::ops::Range;
use std::sync::Arc;

use lacuna_jit::Routine;
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_shader::stage::{ComputeBatch, ComputeState};
use lacuna_shader::{Bindings, ShaderInfo};

use crate::context::{Context, Work, call};
use crate::fibers::{barrier, take_turns};
use crate::pipeline::meets_paged_buffer;
use crate::{ComputePipeline, EngineError};

/// A dispatch is cut into about this many tasks, so that threads finish together.
const TASKS: u64 = 256;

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
            shared: context.shared.reserve(self.info.shared)?,
            scratch: context.private.reserve(private * fibers)?,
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
        let run = |number: u64, subgroup: u32, fiber: u64| {
            let (scratch, group) = (batch.scratch + private * subgroup, self.grid.group(number));
            let batch = ComputeBatch { scratch, fiber, subgroup, group, ..batch };
            let params = [self.params[0], self.params[1], DeviceAddress::direct(&raw const batch)];
            // SAFETY: as in `run`.
            unsafe { call(&self.routine, &context.worker, params) };
        };
        Ok(take_turns(&mut context.stacks, groups, self.info.subgroups(), run)?)
    }
}
