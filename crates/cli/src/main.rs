//! The `lacuna` command.
//!
//! The demo and the benchmark are ordinary Vulkan programs: they use whichever driver the loader
//! finds, and know nothing of Lacuna's insides. The memory lab's commands reach the driver through
//! its settings and its files, and so none of them links it.

#![warn(clippy::print_stdout, clippy::print_stderr, reason = "they panic; use `console`")]

mod bench;
mod cache;
mod console;
mod demo;
mod files;
mod launch;
mod process;
mod profile;
mod report;
mod settings;

/// The SPIR-V of each file under `shaders/`.
mod shaders {
    include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
}

use std::process::ExitCode;

use anyhow::Result;
use clap::error::{ContextKind, ContextValue};
use clap::{Parser, Subcommand};
use signal_hook::consts::SIGPIPE;

use crate::console::note;

const EXAMPLES: &str = "\
Examples:
  lacuna run -- vulkaninfo --summary
  lacuna run --profile discrete --check -- ./my-program
  lacuna run --trace run.trace -- ./my-program; lacuna report run.trace
  lacuna sweep -- ./my-program

`lacuna help COMMAND` says more. The manual is in docs/, or in share/doc/lacuna of an install.";

/// Runs Vulkan programs on Lacuna, a software GPU, and finds their memory bugs.
#[derive(Parser)]
#[command(name = "lacuna", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Run a program with Lacuna as its only Vulkan driver
    #[command(after_help = launch::run::HELP)]
    Run(launch::run::Options),
    /// Fail each of a program's allocations in turn, and list crashes and hangs
    #[command(after_help = launch::sweep::HELP)]
    Sweep(launch::sweep::Options),
    /// Draw the memory use in a trace as one HTML page
    Report(report::Options),
    /// List, show and import profiles: the devices that Lacuna can behave as
    #[command(subcommand)]
    Profile(profile::Command),
    /// Show or clear the disk cache of compiled shaders
    #[command(after_help = cache::HELP)]
    Cache(cache::Options),
    /// Draw a flight over a streamed sparse texture, and save its last frame
    #[command(after_help = "It runs on Lacuna, unless VK_DRIVER_FILES chooses another driver.")]
    Demo(demo::Options),
    /// Time drawing, compute, transfer, sparse and start-up workloads
    #[command(after_help = bench::HELP)]
    Bench(bench::Options),
    /// Start the driver and stop it, which is how `run` and `sweep` try the settings
    #[command(hide = true)]
    Probe,
}

fn main() -> ExitCode {
    let command = Cli::try_parse().unwrap_or_else(|error| point_to_run(error).exit()).command;
    execute(&command).unwrap_or_else(|error| {
        if console::is_closed_pipe(&error) {
            return launch::die_by(SIGPIPE);
        }
        note!("error: {error:#}");
        match command {
            Command::Run(_) | Command::Sweep(_) => launch::status_for(&error),
            _ => ExitCode::FAILURE,
        }
    })
}

fn execute(command: &Command) -> Result<ExitCode> {
    // The others have flags that count as settings, or load the driver, which warns for itself.
    if matches!(command, Command::Report(_) | Command::Profile(_) | Command::Cache(_)) {
        settings::warn_of(&lacuna_settings::unheeded(std::env::vars_os()));
    }
    match command {
        Command::Run(options) => return launch::run::run(options),
        Command::Sweep(options) => return launch::sweep::run(options),
        Command::Report(options) => report::run(options)?,
        Command::Profile(command) => profile::run(command)?,
        Command::Cache(options) => cache::run(options)?,
        Command::Demo(options) => {
            // SAFETY: no other thread has started yet.
            let manifest = unsafe { launch::prefer_own_driver() };
            let device = demo::open()?;
            // The loader has read it. Ctrl-C would leave it behind.
            drop(manifest);
            demo::run(&device, options)?;
        }
        Command::Bench(options) => bench::run(options)?,
        Command::Probe => launch::probe()?,
    }
    Ok(ExitCode::SUCCESS)
}

/// `lacuna ./my-program` lacks only a word.
fn point_to_run(mut error: clap::Error) -> clap::Error {
    let first = std::env::args_os().nth(1).unwrap_or_default();
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && first == **word
        && (word.contains('/') || error.get(ContextKind::SuggestedSubcommand).is_none())
    {
        let tip = "to run a program on Lacuna, use 'lacuna run -- PROGRAM'";
        error.remove(ContextKind::SuggestedSubcommand);
        error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
    }
    error
}
