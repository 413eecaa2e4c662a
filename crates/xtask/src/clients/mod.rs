//! `cargo xtask clients`: runs real programs on the driver, and checks their output.

mod chromium;
mod ffmpeg;
mod zink;

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

pub use self::zink::ZINK;
use crate::table::Table;
use crate::workspace::{self, Driver, cargo};

/// The options of `cargo xtask clients`.
#[derive(clap::Args, Default)]
pub struct Options {
    /// Run only the programs that need no more packages than `cargo xtask test`
    #[arg(long)]
    pub quick: bool,
    /// Rewrite docs/clients.md and docs/extensions.md
    #[arg(long, conflicts_with = "quick")]
    pub update_docs: bool,
    /// Use the driver and the programs as they were last built
    #[arg(long)]
    pub no_build: bool,
}

/// Runs a program in a scratch directory, and says what was found true of its output.
type Check = fn(&Path) -> Result<String>;

const QUICK: &[(&str, Check)] = &[
    ("wgpu, compute", |_| program("wgpu-compute")),
    ("wgpu, render", |_| program("wgpu-render")),
    ("`gpu-allocator`, under the checker", |_| {
        on_every_profile("gpu-allocator", &[("LACUNA_CHECK", "1")])
    }),
    ("`vk-mem`", |_| on_every_profile("vk-mem", &[])),
    ("Chromium's WebGL 2, through ANGLE", chromium::webgl),
];
const SLOW: &[(&str, Check)] = &[
    ("`glmark2 --validate`, through Zink", zink::glmark2),
    ("FFmpeg's Vulkan filters", ffmpeg::filters),
];

/// Where the table starts in docs/clients.md. It runs to the end.
const TABLE_HEADING: &str = "## What runs\n\n";

/// Runs the programs, and fails if any does or if the page of extensions is out of date.
pub fn run(options: &Options) -> Result<()> {
    if !options.no_build {
        workspace::build()?;
        workspace::run(&mut cargo(&["build", "--release", "--package", "lacuna-programs"]))?;
    }
    let (mut table, mut failures) = (Table::of_text(["Program", "Result"]), Vec::new());
    for (name, check) in QUICK.iter().chain(SLOW.iter().filter(|_| !options.quick)) {
        eprintln!("Running {name}");
        let result = check(tempfile::tempdir()?.path());
        table.row([*name, result.as_deref().unwrap_or("FAILED")]);
        failures.extend(result.err().map(|error| format!("{name}: {error:#}")));
    }
    println!("\n{table}");
    ensure!(failures.is_empty(), "some programs failed:\n{}", failures.join("\n"));

    let [clients, extensions] =
        ["clients.md", "extensions.md"].map(|name| workspace::root().join("docs").join(name));
    let offered = program("extensions")? + "\n";
    if options.update_docs {
        let page = fs::read_to_string(&clients)?;
        let (prose, _) =
            page.split_once(TABLE_HEADING).context("docs/clients.md lacks its table")?;
        fs::write(clients, format!("{prose}{TABLE_HEADING}{table}"))?;
        fs::write(&extensions, &offered)?;
    }
    let is_current = fs::read_to_string(extensions)? == offered;
    ensure!(
        is_current,
        "docs/extensions.md is out of date: run `cargo xtask clients --update-docs`"
    );
    Ok(())
}

/// The standard output of a program that succeeds and draws no complaint from the driver.
fn output(command: &mut Command) -> Result<String> {
    let name = command.get_program().display().to_string();
    let output =
        command.stdin(Stdio::null()).output().with_context(|| format!("cannot start `{name}`"))?;
    let [stdout, stderr] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    ensure!(output.status.success(), "`{name}` failed ({}):\n{stdout}{stderr}", output.status);
    ensure!(!stderr.contains("lacuna:"), "the driver complained:\n{stderr}");
    Ok(stdout.trim_end().to_owned())
}

fn programs() -> Command {
    Driver::lacuna().command(workspace::target().join("release/lacuna-programs"))
}

fn program(name: &str) -> Result<String> {
    output(programs().arg(name).env_remove("LACUNA_PROFILE"))
}

fn on_every_profile(name: &str, settings: &[(&str, &str)]) -> Result<String> {
    let mut report = String::new();
    for profile in ["native", "discrete", "mobile", "hostile", "dual"] {
        report = output(
            programs().arg(name).env("LACUNA_PROFILE", profile).envs(settings.iter().copied()),
        )
        .with_context(|| format!("on {profile}"))?;
    }
    Ok(format!("{report} on each built-in profile"))
}
