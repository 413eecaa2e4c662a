//! `cargo xtask fuzz`: makes seeds, and runs the targets in `fuzz/` one after another.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use clap::ValueEnum;

use crate::workspace::{self, Driver, cargo};

/// Naming the target keeps the instrumentation out of build scripts and macros.
const HOST: &str = "x86_64-unknown-linux-gnu";
/// What libFuzzer steers by, and Rust's own checks. A sanitizer would need a nightly compiler.
const INSTRUMENTATION: [&str; 8] = [
    "--cfg=fuzzing",
    "-Cdebug-assertions",
    "-Coverflow-checks",
    "-Cpasses=sancov-module",
    "-Cllvm-args=-sanitizer-coverage-level=4",
    "-Cllvm-args=-sanitizer-coverage-inline-8bit-counters",
    "-Cllvm-args=-sanitizer-coverage-pc-table",
    "-Cllvm-args=-sanitizer-coverage-trace-compares",
];

const FAULT_SEEDS: [&str; 3] = [
    "device-oom@3, host-oom@2-5,object-oom@7+",
    "map-failure@2.5%,sparse-bind@1,device-lost@100,seed=7",
    "budget@20:0=256MiB,submit-budget@1=25%,budget@2=1.5 GiB",
];

/// The options of `cargo xtask fuzz`.
#[derive(clap::Args)]
pub struct Options {
    /// The parsers to fuzz [default: all]
    targets: Vec<Target>,
    /// How long each runs
    #[arg(long, default_value_t = 600, value_parser = clap::value_parser!(u32).range(1..))]
    seconds: u32,
    /// Where the build, the corpora and the findings go [default: target/fuzz]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
#[value(rename_all = "snake_case")]
enum Target {
    Spirv,
    PipelineCache,
    Profile,
    Vulkaninfo,
    Trace,
    Faults,
}

/// Runs the targets, and stops at the first finding.
pub fn run(options: &Options) -> Result<()> {
    let out = options.out.clone().unwrap_or_else(|| workspace::target().join("fuzz"));
    let out = std::path::absolute(out)?;
    let targets =
        if options.targets.is_empty() { Target::value_variants() } else { &options.targets };
    for target in targets {
        let name = target.to_possible_value().context("every target has a name")?;
        let name = name.get_name();
        let corpus = out.join("corpus").join(name);
        fs::create_dir_all(&corpus)?;
        target.write_seeds(&corpus)?;
        let build =
            ["build", "--release", "--package=lacuna-fuzz", "--target", HOST, "--bin", name];
        workspace::run(
            cargo(&build).env("CARGO_TARGET_DIR", &out).env("RUSTFLAGS", INSTRUMENTATION.join(" ")),
        )?;
        if matches!(target, Target::Spirv) {
            workspace::build()?;
        }
        workspace::run(
            Driver::lacuna()
                .command(out.join(HOST).join("release").join(name))
                .env("LACUNA_SHADER_TIMEOUT", "0.05")
                // This hides the driver's refusals. libFuzzer keeps a copy of stderr for itself.
                .arg("-close_fd_mask=2")
                .arg(format!("-max_total_time={}", options.seconds))
                .arg(format!("-artifact_prefix={name}-"))
                .args(["-timeout=30", "-rss_limit_mb=2048", "-print_final_stats=1"])
                .arg("-entropic_scale_per_exec_time=1")
                .arg(corpus)
                .current_dir(&out),
        )
        .with_context(|| format!("the input that fails is in {}", out.display()))?;
    }
    Ok(())
}

impl Target {
    fn write_seeds(self, corpus: &Path) -> Result<()> {
        let copy = |directory, extension| {
            files(directory, &[extension])?.iter().try_for_each(|file| {
                fs::copy(file, corpus.join(file.file_name().unwrap_or_default()))?;
                Ok(())
            })
        };
        match self {
            Self::Spirv => compile_shaders(corpus),
            // The target makes real entries for itself, because they suit only the build that made them.
            Self::PipelineCache => Ok(()),
            Self::Profile => copy("crates/memory/profiles", "toml"),
            Self::Vulkaninfo => copy("tests/command/fixtures", "txt"),
            Self::Trace => copy("tests/command/fixtures", "trace"),
            Self::Faults => (FAULT_SEEDS.iter().enumerate())
                .try_for_each(|(index, plan)| Ok(fs::write(corpus.join(index.to_string()), plan)?)),
        }
    }
}

/// Each shader as the compiler leaves it, with variables, and as an optimiser does, with phis.
fn compile_shaders(corpus: &Path) -> Result<()> {
    for directory in ["fuzz/shaders", "crates/cli/shaders/bench", "crates/cli/shaders/demo"] {
        for source in files(directory, &["vert", "tesc", "tese", "geom", "frag", "comp"])? {
            let module = corpus.join(source.file_name().unwrap_or_default());
            let plain = module.with_added_extension("spv");
            let mut compile = Command::new("glslangValidator");
            compile.args(["--target-env", "vulkan1.1", "-g0", "-o"]).args([&plain, &source]);
            workspace::run(compile.stdout(Stdio::null()))?;
            let optimised = module.with_added_extension("ssa.spv");
            workspace::run(
                Command::new("spirv-opt").arg("-O").arg(plain).arg("-o").arg(optimised),
            )?;
        }
    }
    Ok(())
}

fn files(directory: &str, extensions: &[&str]) -> Result<Vec<PathBuf>> {
    let entries = fs::read_dir(workspace::root().join(directory))?;
    let mut paths = entries.map(|entry| Ok(entry?.path())).collect::<Result<Vec<_>>>()?;
    paths.retain(|path| path.extension().is_some_and(|own| extensions.iter().any(|it| own == *it)));
    Ok(paths)
}
