//! The compute shader.

use lacuna_ir::{LANES, Register, Val};
use lacuna_spirv::{BuiltIn, ShaderError, ShaderInfo, Slot, Stage};
use lacuna_texel::abi::{HostMut, field};

use crate::bindings::Bindings;
use crate::linker::Linker;
use crate::runtime::{Barrier, Linked, Params, RoutineKind};
use crate::shader::Shader;
use crate::splice::{Environment, Input, StageIo};

/// The routine of a compute shader.
pub enum Compute {}

impl RoutineKind for Compute {
    type Resources = Bindings;
    type State = ComputeState;
    type Batch = ComputeBatch;
}

/// What is the same for a whole dispatch.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ComputeState {
    /// `NumWorkgroups`.
    pub groups: [u32; 3],
}

/// Some subgroups of each workgroup in a row.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct ComputeBatch {
    /// The workgroup's memory, a multiple of 64 bytes.
    pub shared: HostMut<Register>,
    /// The subgroup's private memory.
    pub scratch: HostMut<Register>,
    /// How it waits for the others, if the shader [`ShaderInfo::needs_fibers`].
    pub barrier: Barrier,
    /// The first workgroup.
    pub group: [u32; 3],
    /// How many workgroups there are, along x.
    pub group_count: u32,
    /// The subgroup to run, if the shader [`ShaderInfo::needs_fibers`]. Otherwise all are run.
    pub subgroup: u32,
}

struct ComputeIo<'b, 'k> {
    params: Params<'b, Compute>,
    info: &'k ShaderInfo,
    group_x: Val<'b>,
    subgroup: Val<'b>,
    index: Val<'b>,
}

impl<'b> StageIo<'b> for ComputeIo<'b, '_> {
    fn input(&self, input: Input<'b, '_>) -> Option<Val<'b>> {
        let Slot::BuiltIn(built_in, element) = input.slot else { return None };
        let Params { b, state, batch, .. } = self.params;
        let (size, axis) = (self.info.workgroup_size, element as usize % 3);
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
            field!(batch => ComputeBatch.group).element(axis).get()
        };
        Some(match built_in {
            BuiltIn::LocalInvocationIndex => self.index,
            BuiltIn::LocalInvocationId => local,
            BuiltIn::WorkgroupId => group,
            BuiltIn::GlobalInvocationId => group * size[axis] + local,
            BuiltIn::NumWorkgroups => field!(state => ComputeState.groups).element(axis).get(),
            BuiltIn::WorkgroupSize => b.int(size[axis]),
            BuiltIn::NumSubgroups => b.int(self.info.subgroups()),
            BuiltIn::SubgroupId => self.subgroup,
            _ => return None,
        })
    }

    fn barrier(&self) {
        if self.info.needs_fibers() {
            Barrier::emit_wait(field!(self.params.batch => ComputeBatch.barrier));
        }
    }

    fn shared(&self) -> Option<Val<'b>> {
        Some(field!(self.params.batch => ComputeBatch.shared).get())
    }
}

impl Linker {
    /// The routine that runs a batch of a compute shader. Subgroup 0 must be the first to run.
    pub fn compute_routine(
        &self,
        shader: &Shader,
        paged: bool,
    ) -> Result<Linked<Compute>, ShaderError> {
        self.link(shader, Stage::Compute, paged, |params: Params<'_, Compute>| {
            let Params { b, resources: bindings, batch, .. } = params;
            let (info, shared) = (shader.info(), field!(batch => ComputeBatch.shared).get());
            let invocations: u32 = info.workgroup_size.iter().product();
            let first = field!(batch => ComputeBatch.group).element(0).get();
            b.count(b.int(0), field!(batch => ComputeBatch.group_count).get(), |step| {
                let run = |subgroup| {
                    let index = b.lane() + b.int(LANES as u32) * subgroup;
                    let io = ComputeIo { params, info, group_x: first + step, subgroup, index };
                    b.when(b.bool(info.zeroes_shared) & io.subgroup.eq(0), || {
                        let lines = b.int(info.shared.0.div_ceil(64) as u32);
                        b.count(b.int(0), lines, |line| {
                            shared.at(line * 64 + b.lane() * 4).store(&[b.int(0)])
                        });
                    });
                    let env = Environment {
                        io: &io,
                        bindings,
                        scratch: field!(batch => ComputeBatch.scratch),
                        paged,
                    };
                    let exists =
                        b.bool(invocations.is_multiple_of(LANES as u32)) | index.lt(invocations);
                    b.when(exists, || self.splice(shader, env).map(drop))
                };
                if info.needs_fibers() {
                    // The mask changes nothing, but tells LLVM which indices are in bounds.
                    let bits = info.subgroups().next_power_of_two() - 1;
                    run(field!(batch => ComputeBatch.subgroup).get() & bits)
                } else {
                    b.count(b.int(0), b.int(info.subgroups()), run)
                }
            })
        })
    }
}
