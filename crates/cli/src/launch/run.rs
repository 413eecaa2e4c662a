//! `lacuna run`: one command for CI.

use std::ffi::{OsStr, OsString};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{ExitCode, ExitStatus};

use anyhow::{Result, ensure};
use lacuna_faults::{Plan, Trigger};
use lacuna_settings::Setting;

use super::child;
use super::findings::Outputs;
use super::session::{self, Evidence, Session, setting};
use crate::console::note;

/// The end of `lacuna run --help`.
pub const HELP: &str = "\
An option overrides its variable, such as LACUNA_PROFILE, LACUNA_CHECK or LACUNA_FAULTS.

Checks, with commas between them: all, a group, or the kind that starts a report.
  --check               the group memory: frees, flushes, binds and ranges
  --check=all           also hazards, host, races, undefined and overruns
  --check=all,-leak     all but one kind

Faults, with commas between them:
  device-oom@3      the third vkAllocateMemory fails; also @3-5, @3+ and @5%
  KIND@3            likewise host-oom, object-oom, map-failure, sparse-bind and device-lost
  budget@20=256MiB  the heaps' budgets shrink at the 20th allocation

The exit status is the program's, or 1 if that is 0 and the checker reported something. It is
125 for a bad setting or a missing driver, and 126 or 127 if the program cannot be run.";

/// The status when the program succeeded, but the checker reported something.
const CHECK_FAILED: u8 = 1;

/// The options of `lacuna run`.
#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    session: session::Options,
    /// Make Vulkan calls fail, as listed below
    #[arg(long, value_name = "FAULTS")]
    faults: Option<OsString>,
    /// Append the run's memory use to this file, for `lacuna report`
    #[arg(long, value_name = "FILE")]
    trace: Option<OsString>,
    #[command(flatten)]
    outputs: Outputs,
}

/// Runs the program, and ends as it did unless the checker objects.
pub fn run(options: &Options) -> Result<ExitCode> {
    let (status, is_clean) = launch(options)?;
    Ok(match (status.code(), status.signal()) {
        (_, Some(signal)) => child::die_by(signal),
        (Some(0), _) if !is_clean => ExitCode::from(CHECK_FAILED),
        (code, _) => code.map_or(ExitCode::FAILURE, |code| ExitCode::from(code as u8)),
    })
}

/// Nothing temporary outlives this, because a signal may end the process next.
fn launch(options: &Options) -> Result<(ExitStatus, bool)> {
    let mut session = Session::new(&options.session)?;
    let faults = setting(options.faults.as_deref(), Setting::Faults);
    if let Some(faults) = &faults {
        session.set(Setting::Faults, faults);
    }
    if let Some(trace) = setting(options.trace.as_deref(), Setting::Trace) {
        ensure!(!trace.is_empty(), "--trace is empty");
        session.set_path(Setting::Trace, Path::new(&trace))?;
    }
    let flags = [("faults", &options.faults), ("trace", &options.trace)];
    session.check_settings(&flags)?;
    options.outputs.check(&session)?;

    let (mut command, evidence) = session.prepare()?;
    let status = child::run_attached(&mut command)?;
    if let Some(signal) = status.signal() {
        note!("lacuna run: the program was ended by {}", child::describe(signal));
    }
    if let Some(faults) = &faults {
        tell_of_unreached(faults, &evidence);
    }
    evidence.tell_of_devices("run", session.is_checked());
    Ok((status, options.outputs.conclude(&session, &evidence)?))
}

/// A test of error handling that met no error has passed for nothing.
fn tell_of_unreached(faults: &OsStr, evidence: &Evidence) {
    let plan: Plan = faults.to_string_lossy().parse().unwrap_or_default();
    let failures = plan.rules.iter().filter_map(|rule| match rule.trigger {
        Trigger::Calls { first, .. } => Some((rule.failure.call(), first)),
        Trigger::Rate(_) => None,
    });
    for (call, first) in failures.chain(plan.budgets.iter().map(|it| (it.call, it.from))) {
        if let Ok(made) = evidence.counts.get(call)
            && made < first
        {
            note!("lacuna run: no fault at {call} {first}: the program made only {made}");
        }
    }
}
