//! Runs batches of cases in `deqp-vk` processes, and carries on after a crash or a hang.

use std::collections::HashSet;
use std::fs::{self, File, TryLockError};
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Instant;

use anyhow::{Context, Result, bail, ensure};

use super::Deqp;
use super::outcome::{Outcome, Verdict};
use crate::workspace;

const CASE_LIST: &str = "cases.txt";
const LOG: &str = "log.qpa";

const FLAGS: &[&str] = &[
    "--deqp-log-images=disable",
    "--deqp-log-shader-sources=disable",
    "--deqp-log-decompiled-spirv=disable",
    "--deqp-log-flush=disable",
    "--deqp-shadercache=enable",
    "--deqp-shadercache-truncate=disable",
];

/// Where a worker sends each result.
type Sink<'a> = &'a dyn Fn(Outcome) -> Result<()>;

/// One lane of `deqp-vk` processes, with a directory that keeps its shader cache between runs.
pub struct Worker<'a> {
    deqp: &'a Deqp,
    directory: PathBuf,
    _lock: File,
}

impl<'a> Worker<'a> {
    /// Takes the first directory that no other worker, of this run or another, is using.
    pub fn claim(deqp: &'a Deqp) -> Result<Self> {
        let mut index = 0;
        loop {
            let directory = workspace::target().join(format!("cts-workers/{index}"));
            fs::create_dir_all(&directory)
                .with_context(|| format!("cannot create {}", directory.display()))?;
            let lock = File::create(directory.join("lock"))?;
            match lock.try_lock() {
                Ok(()) => return Ok(Self { deqp, directory, _lock: lock }),
                Err(TryLockError::WouldBlock) => index += 1,
                Err(TryLockError::Error(error)) => return Err(error.into()),
            }
        }
    }

    /// The names of the cases that match any of `patterns`.
    pub fn list(&self, patterns: &[String]) -> Result<Vec<String>> {
        let output = (self.command().arg("--deqp-runmode=stdout-caselist"))
            .arg(format!("--deqp-case={}", patterns.join(",")))
            .output()
            .with_context(|| format!("cannot start {}", self.deqp.program.display()))?;
        let errors = String::from_utf8_lossy(&output.stderr);
        ensure!(output.status.success(), "deqp-vk cannot list cases ({}): {errors}", output.status);
        let listing = String::from_utf8_lossy(&output.stdout);
        Ok(listing.lines().filter_map(|line| line.strip_prefix("TEST: ")).map(Into::into).collect())
    }

    /// Reports one outcome for every case of `batch`, in as many processes as that takes.
    pub fn run(&self, batch: &[String], report: Sink<'_>) -> Result<()> {
        let mut left: Vec<_> = batch.iter().map(String::as_str).collect();
        while !left.is_empty() {
            let started = self.run_process(&left, report)?;
            left.retain(|case| !started.contains(*case));
        }
        Ok(())
    }

    fn command(&self) -> Command {
        let data = self.deqp.program.parent().unwrap_or(Path::new("/"));
        let mut command = self.deqp.driver.command(&self.deqp.program);
        command
            .current_dir(&self.directory)
            .stdin(Stdio::null())
            .arg(format!("--deqp-archive-dir={}", data.display()))
            .arg(format!("--deqp-log-filename={LOG}"))
            .args(FLAGS);
        command
    }

    /// Runs one process until it ends, and returns the cases that it started: at least one.
    fn run_process(&self, cases: &[&str], report: Sink<'_>) -> Result<HashSet<String>> {
        fs::write(self.directory.join(CASE_LIST), cases.join("\n") + "\n")?;
        let mut command = self.command();
        command.arg(format!("--deqp-caselist-file={CASE_LIST}"));
        let mut process = Process::start(command)?;

        let mut started = HashSet::new();
        // Failures wait for the log, which is complete only when the process has ended.
        let mut failures = Vec::new();
        let mut current = Outcome::started("start-up");
        let mut finished = false;
        let mut deadline = Instant::now() + self.deqp.timeout;
        let timed_out = loop {
            let line = match deadline.checked_duration_since(Instant::now()) {
                Some(left) => process.lines.recv_timeout(left),
                None => Err(RecvTimeoutError::Timeout),
            };
            let line = match line {
                Ok(line) => line,
                Err(error) => break error == RecvTimeoutError::Timeout,
            };
            let name = line.strip_prefix("Test case '").and_then(|rest| rest.strip_suffix("'.."));
            if let Some(case) = name {
                let previous = std::mem::replace(&mut current, Outcome::started(case));
                match previous.verdict {
                    _ if started.is_empty() => {}
                    verdict if verdict.is_failure() => failures.push(previous),
                    _ => report(previous)?,
                }
                started.insert(case.to_owned());
                deadline = Instant::now() + self.deqp.timeout;
            } else if line == "DONE!" || line == "ABORTED!" {
                finished = true;
            } else if !finished {
                current.read(&line);
            }
        };
        if timed_out {
            process.child.kill()?;
        }
        let status = process.child.wait()?;
        if !cases.iter().any(|case| started.contains(*case)) {
            bail!(
                "deqp-vk ended ({status}) without starting {}. It printed:\n{}",
                cases[0],
                current.output.join("\n")
            );
        }

        // A fault while the driver shuts down is charged to the last case, so that it is not lost.
        let when = if finished { "after the last case" } else { "during the case" };
        if timed_out {
            current.verdict = Verdict::Timeout;
            current.message = format!("stopped after {} s, {when}", self.deqp.timeout.as_secs());
        } else if !finished || status.code().is_none() {
            current.verdict = Verdict::Crash;
            current.message = format!("{status}, {when}");
        }
        if current.verdict.is_failure() {
            failures.push(current);
        } else {
            report(current)?;
        }
        if !failures.is_empty() {
            let log = fs::read(self.directory.join(LOG)).unwrap_or_default();
            let log = String::from_utf8_lossy(&log);
            for mut failure in failures {
                failure.read_log(&log);
                report(failure)?;
            }
        }
        Ok(started)
    }
}

/// A child whose stdout and stderr arrive as one stream of lines. Dropping it ends it.
struct Process {
    child: Child,
    lines: Receiver<String>,
}

impl Process {
    fn start(mut command: Command) -> Result<Self> {
        let (reader, writer) = std::io::pipe()?;
        let child = command.stdout(writer.try_clone()?).stderr(writer).spawn();
        let child = child.context("cannot start deqp-vk")?;
        let (sender, lines) = mpsc::channel();
        thread::spawn(move || {
            (BufReader::new(reader).split(b'\n').map_while(Result::ok))
                .try_for_each(|line| sender.send(String::from_utf8_lossy(&line).into_owned()))
        });
        Ok(Self { child, lines })
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        // Both fail only if the child has already been collected.
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;
    use std::time::Duration;

    use super::*;
    use crate::workspace::Driver;

    fn run(cases: &[&str]) -> Result<Vec<(String, Verdict)>> {
        let deqp = Deqp {
            program: Path::new(env!("CARGO_MANIFEST_DIR")).join("src/cts/mock-deqp.sh"),
            driver: Driver::lacuna(),
            timeout: Duration::from_secs(3),
        };
        let outcomes = RefCell::new(Vec::new());
        let batch: Vec<_> = cases.iter().map(|&case| case.to_owned()).collect();
        Worker::claim(&deqp)?.run(&batch, &|outcome| {
            outcomes.borrow_mut().push((outcome.case, outcome.verdict));
            Ok(())
        })?;
        let mut outcomes = outcomes.into_inner();
        outcomes.sort_by(|a, b| a.0.cmp(&b.0));
        Ok(outcomes)
    }

    #[test]
    fn a_batch_survives_a_crash_and_a_hang() {
        let expected = [
            ("1.pass", Verdict::Pass),
            ("2.fail", Verdict::Fail),
            ("3.crash", Verdict::Crash),
            ("4.skip", Verdict::NotSupported),
            ("5.hang", Verdict::Timeout),
            ("6.pass", Verdict::Pass),
        ];
        let outcomes = run(&expected.map(|(case, _)| case)).unwrap();
        assert_eq!(outcomes, expected.map(|(case, verdict)| (case.to_owned(), verdict)));
    }

    #[test]
    fn a_case_that_never_starts_is_an_error() {
        assert!(run(&["1.pass", "2.absent"]).unwrap_err().to_string().contains("2.absent"));
    }
}
