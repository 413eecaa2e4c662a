//! Running a child to its end, and what signals mean for it and for us.

use std::os::unix::process::CommandExt;
use std::process::{Command, ExitCode, ExitStatus};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::Result;
use rustix::process::{self, Pid, Resource, Rlimit, Signal, WaitId, WaitIdOptions};
use signal_hook::consts::{SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2};
use signal_hook::iterator::exfiltrator::WithOrigin;
use signal_hook::iterator::{Signals, SignalsInfo};
use signal_hook::low_level::siginfo::Cause;
use signal_hook::low_level::{emulate_default_handler, signal_name};

use super::start::spawn;

const POLLING_INTERVAL: Duration = Duration::from_millis(2);
/// A shell's status for a command that a signal ended is this plus the signal.
pub const SIGNAL_STATUS: i32 = 128;

/// We were asked to stop, by this signal.
#[derive(Debug, thiserror::Error)]
#[error("interrupted by {}", describe(*.0))]
pub struct Interrupted(pub i32);

/// The name of a signal.
pub fn describe(signal: i32) -> String {
    signal_name(signal).map_or_else(|| format!("signal {signal}"), str::to_owned)
}

/// Runs a program in our place: it shares the terminal, and gets the signals that are sent to us.
pub fn run_attached(command: &mut Command) -> Result<ExitStatus> {
    let mut signals = SignalsInfo::<WithOrigin>::new(heeded(&[
        SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2,
    ]))?;
    signals.add_signal(SIGCHLD)?;
    let mut child = spawn(command)?;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        for origin in signals.wait() {
            // What a key raises has reached the whole process group already.
            let is_key = origin.cause == Cause::Kernel && origin.signal != SIGHUP;
            if let Some(signal) = Signal::from_named_raw(origin.signal)
                && signal != Signal::CHILD
                && !is_key
            {
                // Until the child is awaited its id is its own. It may be beyond signalling, though.
                _ = process::kill_process(Pid::from_child(&child), signal);
            }
        }
    }
}

/// Those of `signals` that we were not told to ignore, as `nohup` does. The child inherits the rest.
fn heeded(signals: &[i32]) -> Vec<i32> {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    let ignored = mask.and_then(|mask| u64::from_str_radix(mask.trim(), 16).ok()).unwrap_or(0);
    signals.iter().copied().filter(|signal| ignored >> (signal - 1) & 1 == 0).collect()
}

/// Runs programs in process groups of their own, and leaves no process of them behind.
pub struct Supervisor(Signals);

impl Supervisor {
    /// From now on, a signal to stop comes back as [`Interrupted`].
    pub fn new() -> Result<Self> {
        Ok(Self(Signals::new(heeded(&[SIGHUP, SIGINT, SIGQUIT, SIGTERM]))?))
    }

    /// How the program ended, or nothing if it was still running after `limit`.
    pub fn run(&mut self, command: &mut Command, limit: Duration) -> Result<Option<ExitStatus>> {
        let mut child = spawn(command.process_group(0))?;
        let group = Pid::from_child(&child);
        let ended = self.watch(group, limit);
        // The leader has not been awaited, so no other group can have this id.
        _ = process::kill_process_group(group, Signal::KILL);
        _ = child.kill();
        let status = child.wait()?;
        Ok(ended?.then_some(status))
    }

    fn watch(&mut self, child: Pid, limit: Duration) -> Result<bool> {
        let start = Instant::now();
        let peek = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        loop {
            if let Some(signal) = self.0.pending().next() {
                return Err(Interrupted(signal).into());
            }
            let ended = process::waitid(WaitId::Pid(child), peek)?.is_some();
            if ended || start.elapsed() >= limit {
                return Ok(ended);
            }
            thread::sleep(POLLING_INTERVAL);
        }
    }
}

/// Keeps this process, and those that it starts, from writing core files.
pub fn forgo_core_files() {
    // A limit can always be lowered.
    let maximum = process::getrlimit(Resource::Core).maximum;
    _ = process::setrlimit(Resource::Core, Rlimit { current: Some(0), maximum });
}

/// Ends this process by `signal`, or returns the status that stands for it.
pub fn die_by(signal: i32) -> ExitCode {
    // The child's core file must not be replaced by ours.
    forgo_core_files();
    _ = emulate_default_handler(signal);
    ExitCode::from((SIGNAL_STATUS + signal) as u8)
}
