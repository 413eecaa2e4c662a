//! Timing one process, and the X server that some need.

use std::fs::{self, File};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

use crate::workspace;

const SAMPLES_PER_SECOND: u32 = 500;

/// A process that has succeeded.
pub(super) struct Finished {
    pub seconds: f64,
    pub peak_mib: f64,
    /// Its standard output and its standard error.
    pub printed: [String; 2],
}

/// Runs `command` in `folder`.
pub(super) fn time(command: &mut Command, folder: &Path) -> Result<Finished> {
    let logs = ["stdout", "stderr"].map(|name| folder.join(name));
    command.current_dir(folder).stdin(Stdio::null());
    command.stdout(File::create(&logs[0])?).stderr(File::create(&logs[1])?);
    let start = Instant::now();
    let ended = command.spawn().context("cannot start it")?.wait4()?;
    let seconds = start.elapsed().as_secs_f64();
    let printed =
        logs.map(|log| String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned());
    let last_lines = Vec::from_iter(printed.iter().flat_map(|log| log.lines().rev().take(3)));
    ensure!(ended.status.success(), "{}: {}", ended.status, last_lines.join(" / "));
    Ok(Finished { seconds, peak_mib: ended.rusage.maxrss as f64 / f64::from(1 << 20), printed })
}

/// The words that go before a program, for [`seconds_outside_lacuna`].
pub(super) fn profiler() -> [String; 8] {
    let rate = SAMPLES_PER_SECOND.to_string();
    ["perf", "record", "--quiet", "--event", "cpu-clock", "--freq", &rate, "--"].map(str::to_owned)
}

/// The processor time of a profiled run that was neither in the driver nor on its threads.
pub(super) fn seconds_outside_lacuna(folder: &Path) -> Result<f64> {
    let samples = workspace::output(
        Command::new("perf").args(["script", "--fields", "comm,ip,dso"]).current_dir(folder),
    )?;
    let is_ours =
        |line: &&str| line.trim_start().starts_with("lacuna-") || line.contains("libvulkan_lacuna");
    Ok(samples.lines().filter(|line| !is_ours(line)).count() as f64 / f64::from(SAMPLES_PER_SECOND))
}

/// An X server with no screen. It ends when it is dropped.
pub(super) struct Display {
    server: Child,
    pub name: String,
}

impl Display {
    pub fn start() -> Result<Self> {
        let mut command = Command::new("Xvfb");
        command.args([
            "-displayfd",
            "1",
            "-nolisten",
            "tcp",
            "-noreset",
            "-screen",
            "0",
            "1920x1080x24",
        ]);
        let server = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn();
        let mut display = Self { server: server.context("cannot start Xvfb")?, name: ":".into() };
        let output = display.server.stdout.take().context("its output is not piped")?;
        ensure!(BufReader::new(output).read_line(&mut display.name)? > 1, "Xvfb did not start");
        display.name.pop();
        Ok(display)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
