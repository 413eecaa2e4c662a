//! Memory bugs that have shipped in real programs. Each is a small program in two versions. The buggy
//! one passes on `native`, as it would on any other software driver, and is exposed by some setting.
//! The corrected one is clean under that setting and the checker.

mod coherence;
mod failures;
mod heaps;
mod sparse;

use std::env;

use anyhow::ensure;

use crate::support::*;

const VERSION: &str = "LACUNA_TEST_VERSION";

#[derive(Clone, Copy, PartialEq, Eq)]
enum Version {
    Buggy,
    Corrected,
}

use Version::{Buggy, Corrected};

type Settings<'a> = &'a [(&'a str, &'a str)];

const CHECK: (&str, &str) = ("LACUNA_CHECK", "1");

/// Runs both versions of `program`. Under each of the `labs`, the buggy one must fail or get a report,
/// and print that lab's symptom.
fn expose(
    labs: &[(Settings<'_>, &str)],
    program: impl FnOnce(Version) -> Result<()>,
) -> Result<()> {
    lacuna_only!();
    if in_child() {
        return program(if env::var(VERSION)? == "buggy" { Buggy } else { Corrected });
    }
    let run = |version, settings: Settings<'_>| {
        let plain = [("LACUNA_PROFILE", "native"), ("LACUNA_CHECK", "0"), ("LACUNA_CHECK_LOG", "")];
        let output = rerun_in_child(&[&plain, settings, &[(VERSION, version)]].concat())?;
        let stderr = text(&output.stderr);
        ensure!(!stderr.contains("lacuna: check:"), "{stderr}");
        Ok(stderr)
    };
    assert_eq!(run("buggy", &[])?, "", "the bug must go unnoticed on native");
    run("corrected", &[CHECK])?;
    for &(lab, symptom) in labs {
        let exposure = run("buggy", lab).expect_err("the bug is not exposed").to_string();
        assert!(exposure.contains(symptom), "no {symptom:?} in {exposure}");
        run("corrected", &[lab, &[CHECK]].concat())?;
    }
    Ok(())
}

/// The device as a shipped program has it, with no validation layer.
fn device() -> Result<Gpu> {
    Gpu::with_names(|instance| Device::new(instance, DeviceOptions::default()))
}

const WRONG: &str = "the result is wrong";

fn verify(actual: &[u32], expected: &[u32]) -> Result<()> {
    ensure!(actual == expected, WRONG);
    Ok(())
}
