//! `LACUNA_CHECK`: each kind of report, on each path to memory, and the legal things that get none.
//!
//! These programs are wrong on purpose, so they run without the validation layer.

mod binds;
mod faults;
mod paths;
mod races;
mod ranges;
mod reports;
mod thorough;
mod unflushed;
mod watched;

use std::fs;

use self::watched::Watched;
use crate::support::*;

/// Runs `program` in a process of its own, with the checker on. The parent gets the reports that
/// were logged, and they must be those that went to stderr.
fn checked_output(profile: &str, program: impl FnOnce() -> Result<()>) -> Result<Option<String>> {
    if !is_lacuna() {
        return Ok(None);
    } else if in_child() {
        return program().map(|()| None);
    }
    let log = tempfile::NamedTempFile::new()?;
    let path = log.path().to_string_lossy();
    let settings =
        [("LACUNA_CHECK", "1"), ("LACUNA_CHECK_LOG", &path), ("LACUNA_PROFILE", profile)];
    let stderr = text(&rerun_in_child(&settings)?.stderr);
    let printed = stderr.lines().filter_map(|line| line.strip_prefix("lacuna: check: "));
    let printed: Vec<_> = printed.filter(|line| !line.starts_with("folded")).collect();
    assert_eq!(fs::read_to_string(log.path())?.lines().collect::<Vec<_>>(), printed);
    Ok(Some(stderr))
}

fn checked(profile: &str, program: impl FnOnce() -> Result<()>) -> Result<()> {
    checked_output(profile, program).map(drop)
}

const LOST: Option<vk::Result> = Some(vk::Result::ERROR_DEVICE_LOST);
