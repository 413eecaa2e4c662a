//! The compute shader.

use std::mem::offset_of;
use std::sync::Arc;

use lacuna_jit::{Builder, Entry, LANES, Routine, Type, Val};
use lacuna_memory::DeviceAddress;
use spirv::BuiltIn;

use super::field;
use crate::spirv::{Environment, Port, SamplePoint, StageIo};
use crate::{Library, Shader, ShaderError, ShaderInfo, Slot};

/// Parameter 2 of a compute routine.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ComputeState {
    /// `NumWorkgroups`.
    pub groups: [u32; 3],
    /// Returns once the other subgroups have reached the barrier. It gets the batch's `fiber`.
    pub barrier: Entry,
}

/// Parameter 3 of a compute routine: some subgroups of each workgroup in a row.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ComputeBatch {
    /// The workgroup's memory, a multiple of 64 bytes.
    pub shared: DeviceAddress,
    /// The subgroup's private memory.
    pub scratch: DeviceAddress,
    /// Passed to the barrier.
    pub fiber: u64,
    /// The first workgroup.
    pub group: [u32; 3],
    /// How many workgroups there are, along x.
    pub group_count: u32,
    /// The subgroup to run, if the shader [`ShaderInfo::needs_fibers`]. Otherwise all are run.
    pub subgroup: u32,
}

impl ShaderInfo {
    /// The subgroups in a workgroup.
    pub fn subgroups(&self) -> u32 {
        self.workgroup_size.iter().product::<u32>().div_ceil(LANES as u32)
    }

    /// Whether subgroups must take turns, instead of each running to its end.
    pub fn needs_fibers(&self) -> bool {
        self.has_barrier && self.subgroups() > 1
    }
}

struct ComputeIo<'b, 'k> {
    b: &'b Builder,
    info: &'k ShaderInfo,
    group_x: Val<'b>,
    subgroup: Val<'b>,
    index: Val<'b>,
}

impl<'b> StageIo<'b> for ComputeIo<'b, '_> {
    fn input(&self, port: &Port, _: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        let Slot::BuiltIn(built_in, element) = port.slot else { return None };
        let (b, size, axis) = (self.b, self.info.workgroup_size, element as usize % 3);
        let below: u32 = size[..axis].iter().product();
        let is_last = size[axis + 1..].iter().all(|&side| side == 1);
        let local = match size[axis] {
            1 => b.int(0),
            _ if is_last => self.index / below,
            side => self.index / below % side,
        };
        let group = if axis == 0 {
            self.group_x
        } else {
            b.param(3).field(offset_of!(ComputeBatch, group) + 4 * axis, Type::I32)
        };
        Some(match built_in {
            BuiltIn::LocalInvocationIndex => self.index,
            BuiltIn::LocalInvocationId => local,
            BuiltIn::WorkgroupId => group,
            BuiltIn::GlobalInvocationId => group * size[axis] + local,
            BuiltIn::NumWorkgroups => {
                b.param(2).field(offset_of!(ComputeState, groups) + 4 * axis, Type::I32)
            }
            BuiltIn::WorkgroupSize => b.int(size[axis]),
            BuiltIn::NumSubgroups => b.int(self.info.subgroups()),
            BuiltIn::SubgroupId => self.subgroup,
            _ => return None,
        })
    }

    fn barrier(&self) {
        if self.info.needs_fibers() {
            let fiber = field!(self.b, 3, ComputeBatch, fiber, I64);
            self.b.call(field!(self.b, 2, ComputeState, barrier, I64), [fiber; 4], &[], &[]);
        }
    }
}

impl Library {
    /// The routine that runs a batch of a compute shader. Subgroup 0 must be the first to run.
    pub fn compute_routine(
        &self,
        shader: &Shader,
        paged: bool,
    ) -> Result<Arc<Routine>, ShaderError> {
        self.build(|b| {
            let (info, shared) = (shader.info(), field!(b, 3, ComputeBatch, shared, I64));
            let invocations: u32 = info.workgroup_size.iter().product();
            let first = field!(b, 3, ComputeBatch, group, I32);
            b.count(b.int(0), field!(b, 3, ComputeBatch, group_count, I32), |step| {
                let run = |subgroup| {
                    let index = b.lane() + b.int(LANES as u32) * subgroup;
                    let io = ComputeIo { b, info, group_x: first + step, subgroup, index };
                    b.when(b.bool(info.zeroes_shared) & io.subgroup.eq(0), || {
                        let lines = b.int(info.shared.0.div_ceil(64) as u32);
                        b.count(b.int(0), lines, |line| {
                            shared.at(line * 64 + b.lane() * 4).store(&[b.int(0)])
                        });
                    });
                    let scratch = field!(b, 3, ComputeBatch, scratch, I64);
                    let env = Environment {
                        shared,
                        ..Environment::new(b, Some(self), &io, scratch, paged)
                    };
                    let exists =
                        b.bool(invocations.is_multiple_of(LANES as u32)) | index.lt(invocations);
                    b.when(exists, || shader.translate(&env).map(drop))
                };
                if info.needs_fibers() {
                    run(field!(b, 3, ComputeBatch, subgroup, I32))
                } else {
                    b.count(b.int(0), b.int(info.subgroups()), run)
                }
            })
        })
    }
}
