//! The `lacuna` command.
//!
//! The demo and the benchmark are ordinary Vulkan programs: they use whichever driver the loader
//! finds, and know nothing of Lacuna's insides.

mod bench;
mod demo;
mod process;

/// The SPIR-V of each file under `shaders/`.
mod shaders {
    include!(concat!(env!("OUT_DIR"), "/shaders.rs"));
}

use std::process::ExitCode;

use clap::{Parser, Subcommand};

/// Tools that come with Lacuna, a software GPU for Vulkan.
#[derive(Parser)]
#[command(name = "lacuna", version, after_help = "VK_DRIVER_FILES chooses the Vulkan driver.")]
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
}

fn main() -> ExitCode {
    let result = match Cli::parse().command {
        Command::Demo(options) => demo::run(&options),
        Command::Bench(options) => bench::run(&options),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
