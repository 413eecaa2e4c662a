//! `lacuna sweep`: one run for each call that can fail.

use std::fmt;
use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::os::unix::process::ExitStatusExt;
use std::process::{ExitCode, ExitStatus, Stdio};
use std::time::{Duration, Instant};

use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::value_parser;
use lacuna_faults::Failure;
use lacuna_settings::Setting;
use signal_hook::consts::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP};

use super::child::{self, Interrupted, SIGNAL_STATUS, Supervisor};
use super::session::{self, Evidence, Session};
use crate::console::{self, note};

/// The end of `lacuna sweep --help`.
pub const HELP: &str = "\
The program runs once without faults, which must succeed, and then once for each call that can
fail. Exiting with an error is fine. A crash, a hang or a report of --check makes the status 1.

The kinds are device-oom and host-oom (vkAllocateMemory), object-oom (creating any other object),
map-failure (vkMapMemory), sparse-bind (vkQueueBindSparse) and device-lost (vkQueueSubmit).";

/// Without `--timeout`, the limit of the run without faults. The others follow from its time.
const FIRST_LIMIT: Duration = Duration::from_secs(600);
const LEAST_LIMIT: Duration = Duration::from_secs(10);
const SLOWDOWN: u32 = 10;
/// How much of the end of a run's output is read, and how much of that is shown.
const READ_BYTES: u64 = 64 << 10;
const SHOWN_LINES: usize = 5;
const SHOWN_CHARACTERS: usize = 400;
/// How Rust's runtime ends a program that panics, which is its way of crashing.
const PANIC: (i32, &str) = (101, " panicked at ");

/// The options of `lacuna sweep`.
#[derive(clap::Args)]
pub struct Options {
    #[command(flatten)]
    session: session::Options,
    /// The kinds of fault to try, with commas between them
    #[arg(hide_possible_values = true)]
    #[arg(long, value_name = "KINDS", value_delimiter = ',', default_value = "device-oom")]
    #[arg(value_parser = PossibleValuesParser::new(Failure::ALL.map(Failure::name))
        .try_map(|name| Failure::named(&name).ok_or("there is no such fault")))]
    faults: Vec<Failure>,
    /// When a run counts as hung [default: 10 times the first run, at least 10]
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    timeout: Option<Duration>,
    /// The first call to fail
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = value_parser!(u64).range(1..))]
    from: u64,
    /// The last call to fail [default: the program's last]
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    to: Option<u64>,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().and_then(|it| Duration::try_from_secs_f64(it).ok());
    seconds.filter(|it| !it.is_zero()).ok_or("expected a number of seconds above zero")
}

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    /// By itself. An error status is a fine answer to a fault.
    Exited(i32),
    /// By this signal.
    Crashed(i32),
    /// By a Rust panic.
    Panicked,
    /// By us, after so long.
    Hung(Duration),
    /// By itself, with so many reports from the checker.
    Reported(usize),
}

impl Outcome {
    fn of(status: ExitStatus, reports: usize, output: &str) -> Self {
        let code = status.code().unwrap_or_default();
        // A wrapper script passes on its command's crash as a status.
        let crashes = [SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGTRAP];
        let passed_on = crashes.into_iter().find(|signal| code == SIGNAL_STATUS + signal);
        match status.signal().or(passed_on) {
            Some(signal) => Self::Crashed(signal),
            None if code == PANIC.0 && output.contains(PANIC.1) => Self::Panicked,
            None if reports > 0 => Self::Reported(reports),
            None => Self::Exited(code),
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Exited(code) => write!(f, "exited with status {code}"),
            Self::Crashed(signal) => write!(f, "crashed with {}", child::describe(signal)),
            Self::Panicked => f.write_str("crashed with a panic"),
            Self::Hung(limit) => write!(f, "hung, and was killed after {limit:.1?}"),
            Self::Reported(count) => write!(f, "drew {count} report(s) from the checker"),
        }
    }
}

struct Sweep<'a> {
    session: Session<'a>,
    supervisor: Supervisor,
}

/// Prints the runs that went wrong, and fails if there are any. Progress goes to stderr.
pub fn run(options: &Options) -> Result<ExitCode> {
    sweep(options).or_else(|error| Ok(child::die_by(error.downcast::<Interrupted>()?.0)))
}

fn sweep(options: &Options) -> Result<ExitCode> {
    let (from, to) = (options.from, options.to.unwrap_or(u64::MAX));
    ensure!(from <= to, "--from {from} is after --to {to}");
    let mut sweep =
        Sweep { supervisor: Supervisor::new()?, session: Session::new(&options.session)? };
    sweep.session.set(Setting::Faults, "");
    sweep.session.check_settings(&[])?;
    child::forgo_core_files();

    let start = Instant::now();
    let calls = sweep.count_calls(&options.faults, options.timeout.unwrap_or(FIRST_LIMIT))?;
    let limit = options.timeout.unwrap_or((start.elapsed() * SLOWDOWN).max(LEAST_LIMIT));
    let numbers = |count: u64| from..=count.min(to);
    let planned: usize = calls.iter().map(|&(_, count)| numbers(count).count()).sum();
    ensure!(
        calls.iter().any(|&(_, count)| count > 0),
        "there is nothing to sweep: the program made no such call on Lacuna"
    );
    ensure!(
        planned > 0,
        "there is nothing to sweep: --from {from} is after the program's last call"
    );

    let (mut bad, mut unreached) = (Vec::new(), 0);
    let runs = calls.iter().flat_map(|&(failure, count)| numbers(count).map(move |n| (failure, n)));
    for (done, (failure, number)) in (1..).zip(runs) {
        let fault = format!("{}@{number}", failure.name());
        let (outcome, evidence) = sweep.attempt(&fault, limit)?;
        let is_reached = evidence.counts.get(failure.call())? >= number;
        unreached += usize::from(!is_reached);
        let remark = if is_reached { "" } else { " before that call" };
        note!("[{done}/{planned}] {fault}: {outcome}{remark}");
        if !matches!(outcome, Outcome::Exited(_)) {
            bad.push((format!("{fault}: {outcome}{remark}\n{}", last_words(&evidence)?), fault));
        }
    }

    let mut text: String = bad.iter().map(|(account, _)| account.as_str()).collect();
    text += &format!("{} of {planned} runs went wrong.\n", bad.len());
    if unreached > 0 {
        text +=
            &format!("{unreached} never met their fault: the program differs from run to run.\n");
    }
    if let Some((_, first)) = bad.first() {
        text += &format!("To repeat the first: {}\n", options.session.shell_command(first));
    }
    console::print(&text)?;
    Ok(if bad.is_empty() { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

impl Sweep<'_> {
    /// Runs the program with faults that never come, so that its calls are counted.
    fn count_calls(
        &mut self,
        failures: &[Failure],
        limit: Duration,
    ) -> Result<Vec<(Failure, u64)>> {
        let never: Vec<_> = failures.iter().map(|it| format!("{}@0%", it.name())).collect();
        let (outcome, evidence) = self.attempt(&never.join(","), limit)?;
        evidence.tell_of_devices("sweep", self.session.is_checked());
        if outcome != Outcome::Exited(0) {
            let output = last_words(&evidence)?;
            let message =
                format!("the program must succeed without faults, but it {outcome}\n{output}");
            bail!("{}", message.trim_end());
        }
        let count = |&failure: &Failure| {
            let count = evidence.counts.get(failure.call())?;
            note!("Without faults, the program makes {count} {}(s).", failure.call());
            Ok((failure, count))
        };
        failures.iter().map(count).collect()
    }

    fn attempt(&mut self, faults: &str, limit: Duration) -> Result<(Outcome, Evidence)> {
        self.session.set(Setting::Faults, faults);
        let (mut command, evidence) = self.session.prepare()?;
        let output = File::options().append(true).create(true).open(evidence.file("output"))?;
        command.stdin(Stdio::null()).stdout(output.try_clone()?).stderr(output);
        let outcome = match self.supervisor.run(&mut command, limit)? {
            Some(status) => {
                Outcome::of(status, evidence.reports()?.lines().count(), &output_of(&evidence)?)
            }
            None => Outcome::Hung(limit),
        };
        Ok((outcome, evidence))
    }
}

/// The end of a run's output.
fn output_of(evidence: &Evidence) -> Result<String> {
    let mut file = File::open(evidence.file("output"))?;
    file.seek(SeekFrom::Start(file.metadata()?.len().saturating_sub(READ_BYTES)))?;
    let mut bytes = Vec::new();
    file.take(READ_BYTES).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Its last lines, indented.
fn last_words(evidence: &Evidence) -> Result<String> {
    let text = output_of(evidence)?;
    let lines: Vec<_> = text.lines().filter(|line| !line.trim().is_empty()).collect();
    let last = &lines[lines.len().saturating_sub(SHOWN_LINES)..];
    Ok(last.iter().map(|line| format!("    {line:.SHOWN_CHARACTERS$}\n")).collect())
}
