//! The kinds beyond the group `memory`. Each test has a program with a bug, and its correction.

mod hazards;
mod host;
mod passes;
mod shaders;
mod undefined;

use vk::{AccessFlags2 as Access, PipelineStageFlags2 as Stage};

use super::Watched;
use crate::support::*;

/// Which of a test's two programs runs.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Correct,
    Buggy,
}

impl Version {
    fn pick<T>(self, correct: T, buggy: T) -> T {
        if self == Self::Correct { correct } else { buggy }
    }
}

/// Runs the test in a process of its own for each tier, with every kind on.
fn with_all(profile: &str, test: impl FnOnce() -> Result<()>) -> Result<()> {
    if in_child() {
        return test();
    }
    for tier in ["interpret", "compile"].into_iter().filter(|_| is_lacuna()) {
        rerun_in_child(&[
            ("LACUNA_CHECK", "all"),
            ("LACUNA_PROFILE", profile),
            ("LACUNA_TIER", tier),
        ])?;
    }
    Ok(())
}

/// The correct version must get no report, and the other one of `kind` with all of `words`.
#[track_caller]
fn expect(
    kind: &str,
    words: &[&str],
    program: impl Fn(&Watched, Version) -> Result<()>,
) -> Result<()> {
    let gpu = Watched::from(Device::with_every_queue)?;
    program(&gpu, Version::Correct)?;
    gpu.reports.expect_no_more();
    program(&gpu, Version::Buggy)?;
    gpu.reports.expect(kind, words);
    Ok(())
}

/// A mapped buffer of zeros named "victim".
fn victim(gpu: &Watched, words: usize) -> Result<Buffer> {
    let buffer = gpu.victim(4 * words as u64, Default::default())?.with_memory(Memory::HOST)?;
    buffer.write(0, &vec![0_u32; words]);
    Ok(buffer)
}

type Scope = (Stage, Access);

const TRANSFER_WRITE: Scope = (Stage::TRANSFER, Access::TRANSFER_WRITE);
const TRANSFER_READ: Scope = (Stage::TRANSFER, Access::TRANSFER_READ);
const COMPUTE_WRITE: Scope = (Stage::COMPUTE_SHADER, Access::SHADER_WRITE);
const COMPUTE_READ: Scope = (Stage::COMPUTE_SHADER, Access::SHADER_READ);
const NOTHING: Scope = (Stage::NONE, Access::NONE);

fn depend(gpu: &Gpu, rec: &Recorder<'_>, dependency: &vk::DependencyInfo<'_>) {
    // SAFETY: the command buffer is recording.
    unsafe { gpu.raw().cmd_pipeline_barrier2(rec.raw(), dependency) };
}

fn barrier(gpu: &Gpu, rec: &Recorder<'_>, from: Scope, to: Scope) {
    let barrier = vk::MemoryBarrier2::default().src_stage_mask(from.0).src_access_mask(from.1);
    depend(
        gpu,
        rec,
        &vk::DependencyInfo::default()
            .memory_barriers(&[barrier.dst_stage_mask(to.0).dst_access_mask(to.1)]),
    );
}

/// A compute shader with its resources.
struct Kernel(Pipeline, Bindings);

impl Kernel {
    fn new(gpu: &Gpu, source: &str, resources: &[Binding<'_>]) -> Result<Self> {
        let bindings = gpu.bindings(resources)?;
        Ok(Self(gpu.compute_pipeline(&glsl::compute_with_lines(source), &[], &bindings)?, bindings))
    }

    /// Runs `statement` in 64 invocations, with `i` for their index and `words` for the buffer.
    fn on(gpu: &Gpu, buffer: &Buffer, statement: &str) -> Result<Self> {
        let source = format!(
            "layout(local_size_x = 64) in; layout(binding = 0) buffer Words {{ uint words[]; }};
            void main() {{ uint i = gl_GlobalInvocationID.x;
            {statement}; }}"
        );
        Self::new(gpu, &source, &[Binding::Storage(buffer)])
    }

    fn run(&self, rec: &Recorder<'_>, groups: u32) {
        rec.bind(&self.0, &self.1);
        rec.dispatch([groups, 1, 1]);
    }
}

/// Reads a word, and writes nothing.
const READ: &str = "if (words[i] == 77777) words[i] = 0";
