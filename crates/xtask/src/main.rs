//! The project's chores: `cargo xtask --help` lists them.
//!
//! This crate installs the system packages that the rest needs, so it must build without them.

#![forbid(unsafe_code)]

mod bench;
mod clients;
mod cts;
mod fuzz;
mod install;
mod ordinary;
mod package;
mod setup;
mod table;
mod test;
mod workspace;

use std::ffi::OsString;
use std::path::PathBuf;
use std::process::ExitCode;

use anyhow::Result;
use clap::{Parser, Subcommand};

use crate::setup::Needs;
use crate::workspace::Driver;

/// Builds, tests and measures Lacuna.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
struct Cli {
    /// Do not look for or install system packages
    #[arg(long, global = true)]
    no_setup: bool,
    #[command(subcommand)]
    task: Task,
}

#[derive(Subcommand)]
enum Task {
    /// Build the driver and fly over a streamed sparse texture with it
    Demo {
        /// Options for `lacuna demo`, such as --out FILE
        #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
        options: Vec<OsString>,
    },
    /// Check formatting, lints and generated code, and run every test
    Test,
    /// Run the Vulkan conformance tests
    Cts(cts::Options),
    /// Time Lacuna beside lavapipe and SwiftShader
    Bench(bench::Options),
    /// Run real programs on the driver, and check their output
    Clients(clients::Options),
    /// Fuzz the parsers with cargo-fuzz
    Fuzz(fuzz::Options),
    /// Install the `lacuna` command and the driver, which no other program sees unless asked to
    Install {
        /// The directory that gets bin, lib and share, such as ~/.local
        #[arg(long, value_name = "DIR")]
        prefix: PathBuf,
    },
    /// Build a tarball and a Debian package
    Package {
        /// Where they go [default: target/package]
        #[arg(long, value_name = "DIR")]
        out: Option<PathBuf>,
    },
}

fn main() -> ExitCode {
    match run(Cli::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(cli: Cli) -> Result<()> {
    let set_up = |needs| if cli.no_setup { Ok(()) } else { setup::ensure(needs) };
    let build = || set_up(Needs::Build).and_then(|()| workspace::build());
    match cli.task {
        Task::Demo { options } => {
            build()?;
            workspace::run(Driver::lacuna().command(workspace::cli()).arg("demo").args(options))
        }
        Task::Test => set_up(Needs::Test).and_then(|()| test::run()),
        Task::Cts(options) => cts::run(&options, build),
        Task::Clients(options) => {
            set_up(if options.quick { Needs::Test } else { Needs::Clients })?;
            clients::run(&options)
        }
        Task::Fuzz(options) => set_up(Needs::Test).and_then(|()| fuzz::run(&options)),
        Task::Install { prefix } => install::run(&prefix, build),
        Task::Package { out } => {
            build()?;
            let packages =
                package::build(&out.unwrap_or_else(|| workspace::target().join("package")))?;
            println!("{}\n{}", packages.tarball.display(), packages.deb.display());
            Ok(())
        }
        Task::Bench(options) => {
            if options.install {
                set_up(Needs::Programs)?;
            }
            bench::run(&options, build)
        }
    }
}
