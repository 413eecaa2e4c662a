//! The `lacuna` command.
//!
//! The demo and the benchmark are ordinary Vulkan programs: they use whichever driver the loader
//! finds, and know nothing of Lacuna's insides. The memory lab's commands reach the driver through
//! its settings and its files, and so none of them links it.

mod bench;
mod demo;
mod launch;
mod process;
mod profile;
mod report;

/// The SPIR-V of each file under `shaders/`.
mod shaders {
    include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
}

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Tools that come with Lacuna, a software GPU for Vulkan.
#[derive(Parser)]
#[command(name = "lacuna", version)]
#[command(
    after_help = "VK_DRIVER_FILES chooses the Vulkan driver of `bench`, and of `demo` in place of Lacuna."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Fly over a 16384 x 16384 sparse texture that is streamed under a memory budget
    Demo(demo::Options),
    /// Time drawing, compute, transfer, sparse and start-up workloads
    Bench(bench::Options),
    /// Run a program on Lacuna, and fail if it does or if the checker reports anything
    Run(launch::run::Options),
    /// Run a program once for each of its allocations, failing that one, and list crashes and hangs
    Sweep(launch::sweep::Options),
    /// Turn a trace into one HTML page
    Report(report::Options),
    /// List, show and import device profiles
    #[command(subcommand)]
    Profile(profile::Command),
    /// Start the driver and stop it, which is how `run` and `sweep` try the settings
    #[command(hide = true)]
    Probe,
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Demo(options) => {
            // SAFETY: no other thread has started yet.
            let _driver = unsafe { launch::prefer_own_driver() };
            demo::run(&options)
        }
        Command::Bench(options) => bench::run(&options),
        Command::Run(options) => return launch::exit_code(launch::run::run(&options)),
        Command::Sweep(options) => return launch::exit_code(launch::sweep::run(&options)),
        Command::Report(options) => report::run(&options),
        Command::Profile(command) => profile::run(&command),
        Command::Probe => launch::probe(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
