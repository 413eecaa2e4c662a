//! `cargo xtask test`: everything that a change must pass, cheapest first.

use std::fs;
use std::process::Command;
use std::time::Instant;

use anyhow::{Result, ensure};

use crate::workspace::{self, cargo};
use crate::{clients, ordinary, package};

/// The loader tests that choose their own tier and checker, in processes of their own.
const WITH_OWN_SETTINGS: [&str; 4] = ["bugs::", "checker::", "large_shaders::", "time_limit::"];

/// Runs every check, and stops at the first that fails.
pub fn run() -> Result<()> {
    let start = Instant::now();
    let step = |title: &str, command: &mut Command| {
        eprintln!("\n==> {title} (at {} s)", start.elapsed().as_secs());
        workspace::run(command)
    };
    // Each step takes all packages, so that dependencies keep their features and are built once.
    step("Formatting", &mut cargo(&["fmt", "--all", "--check"]))?;
    step(
        "Type check",
        &mut cargo(&["check", "--release", "--workspace", "--lib", "--bins", "--examples"]),
    )?;
    step(
        "Lints",
        cargo(&["clippy", "--release", "--workspace", "--all-targets"]).args(["--", "-Dwarnings"]),
    )?;
    step("Generated code", &mut cargo(&["run", "--package", "lacuna-codegen", "--", "--check"]))?;
    step("Build", &mut cargo(&["build", "--release", "--workspace", "--all-targets"]))?;

    let test = |tier| {
        let mut command = cargo(&["test", "--release", "--workspace", "--no-fail-fast"]);
        command.env("LACUNA_TIER", tier).env_remove("LACUNA_TEST_ICD").env_remove("LACUNA_CHECK");
        command
    };
    // This pass has whatever privileges we have, and the later ones an ordinary user's.
    step("Unit and loader tests", &mut test("auto"))?;
    let loader_test = |tier| {
        let mut command = test(tier);
        let runner = Some(ordinary::prefix().join(" ")).filter(|words| !words.is_empty());
        command.envs(runner.map(|words| ("CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER", words)));
        command.args(["--test", "loader", "--"]);
        command.args(WITH_OWN_SETTINGS.iter().flat_map(|module| ["--skip", module]));
        command
    };
    step("Loader tests, compiled", &mut loader_test("compile"))?;
    eprintln!("\n==> Real programs (at {} s)", start.elapsed().as_secs());
    clients::run(&clients::Options { quick: true, no_build: true, ..Default::default() })?;
    eprintln!("\n==> Packages (at {} s)", start.elapsed().as_secs());
    package::check()?;
    let log = workspace::target().join("checker-reports.txt");
    fs::write(&log, "")?;
    let outcome = step(
        "Loader tests, interpreted and checked",
        (loader_test("interpret").env("LACUNA_CHECK", "1").env("LACUNA_CHECK_LOG", &log))
            .args(["--skip", "guest::"]),
    );
    let reports = fs::read_to_string(&log)?;
    ensure!(reports.is_empty(), "the checker reported on tests that should be correct:\n{reports}");
    outcome?;
    eprintln!("\nEverything passed in {} s.", start.elapsed().as_secs());
    Ok(())
}
