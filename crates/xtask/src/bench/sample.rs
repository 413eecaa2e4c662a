//! Timing the Khronos `sparse_image` sample. Its picture is not compared, since lavapipe's is wrong.

use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{fs, thread};

use anyhow::{Context, Result};

use super::{Cell, Contender, Workload};

const FRAMES: &str = "600";

/// A row with the time of a frame. It is empty for a driver on which the sample does not finish.
pub(super) fn measure(
    binary: &Path,
    root: &Path,
    contenders: &[Contender],
    rounds: u32,
) -> Result<(Workload, Vec<Cell>)> {
    let binary = std::path::absolute(binary)?;
    let mut cells: Vec<_> = contenders.iter().map(|_| Cell::default()).collect();
    for _ in 0..rounds {
        for (contender, cell) in contenders.iter().zip(&mut cells) {
            let mut command = contender.command(&binary);
            command.args(["sample", "sparse_image", "--headless-surface", "--benchmark"]);
            let (log, peak_mib) = run(command
                .args(["--stop-after-frame", FRAMES])
                .current_dir(root))
            .with_context(|| format!("cannot run {} in {}", binary.display(), root.display()))?;
            match frames_per_second(&log) {
                Some(rate) => {
                    cell.ms.push(1000.0 / rate);
                    cell.peak_mib.push(peak_mib);
                }
                None if contender.is_peer => {}
                None => cell.problem = Some(format!("the sample did not finish:\n{log}")),
            }
        }
    }
    let title = "A frame of the Khronos sparse_image sample".to_owned();
    Ok((Workload { name: "sparse_image".to_owned(), title, scales: None, profile: None }, cells))
}

/// The program's output, and its peak resident memory in MiB.
fn run(command: &mut Command) -> Result<(String, f64)> {
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
    let mut output = child.stdout.take().context("its output is not piped")?;
    let reader = thread::spawn(move || {
        let mut log = Vec::new();
        output.read_to_end(&mut log).map(|_| String::from_utf8_lossy(&log).into_owned())
    });
    let mut peak = 0.0;
    while child.try_wait()?.is_none() {
        peak = peak_mib(child.id()).unwrap_or(peak);
        thread::sleep(Duration::from_millis(50));
    }
    Ok((reader.join().ok().context("its output was lost")??, peak))
}

fn peak_mib(process: u32) -> Option<f64> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kib: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(kib / 1024.0)
}

/// The sample exits with 0 even after a fatal error, so only its log tells that it drew every frame.
fn frames_per_second(log: &str) -> Option<f64> {
    log.split_once(&format!("ran {FRAMES} frames, averaged "))?.1.split_once(" fps")?.0.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_run_has_a_frame_rate() {
        assert_eq!(frames_per_second("(ran 600 frames, averaged 58.5 fps)"), Some(58.5));
        assert_eq!(frames_per_second("(ran 1 frames, averaged 900 fps)"), None);
    }
}
