//! What more cores would gain, from the driver's own record of its tasks.

use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use super::tables::figure;
use super::{Report, Workload, stdout};
use crate::table::Table;
use crate::workspace::{self, Driver};

const CORES: [u32; 2] = [16, 64];

/// A line of `LACUNA_SCALING_LOG`, or the sum of several.
#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq)]
struct Batches {
    work_ns: f64,
    span_ns: f64,
    serial_ns: f64,
    longest_ns: f64,
}

/// The last `count` batches before the final one, which only reads the result back. The longest task
/// is the upper quartile of theirs, so that one interruption does not count.
fn steady_batches(log: &str, count: impl FnOnce(usize) -> usize) -> Result<Batches> {
    let lines = log.lines().rev().skip(1).take(count(log.lines().count()));
    let mut all = lines.map(serde_json::from_str).collect::<Result<Vec<Batches>, _>>()?;
    ensure!(!all.is_empty(), "the driver has logged no batch");
    let sum = |part: fn(&Batches) -> f64| all.iter().map(part).sum();
    let (work_ns, span_ns, serial_ns) =
        (sum(|it| it.work_ns), sum(|it| it.span_ns), sum(|it| it.serial_ns));
    all.sort_by(|a, b| a.longest_ns.total_cmp(&b.longest_ns));
    Ok(Batches { work_ns, span_ns, serial_ns, longest_ns: all[all.len() * 3 / 4].longest_ns })
}

/// Runs `lacuna` once for each number of cores. `run` says how many of so many batches were steady.
fn row<Count: FnOnce(usize) -> usize>(
    title: &str,
    directory: &Path,
    run: impl Fn(&mut Command) -> Result<Count>,
) -> Result<[String; 5]> {
    let log = directory.join("scaling.jsonl");
    let [few, many] = CORES.map(|cores| {
        fs::write(&log, "")?;
        let mut command = Driver::lacuna().command(workspace::cli());
        command.env("LACUNA_SCALING_LOG", &log).env("LACUNA_THREADS", cores.to_string());
        let count = run(command.env("LACUNA_TIER", "compile"))?;
        steady_batches(&fs::read_to_string(&log)?, count).context(title.to_owned())
    });
    let (few, many) = (few?, many?);
    Ok([
        title.to_owned(),
        format!("{:.2}%", 100.0 * few.serial_ns / few.work_ns),
        figure(Some(few.longest_ns / 1e6)),
        figure(Some(few.work_ns / few.span_ns)),
        figure(Some(many.work_ns / many.span_ns)),
    ])
}

/// A row for each drawing and compute workload among `workloads`, and one for the demo if it is wanted.
pub(super) fn table<'w>(
    workloads: impl Iterator<Item = &'w Workload>,
    with_demo: bool,
    directory: &Path,
) -> Result<Table> {
    let mut table = Table::new([
        "Work",
        "Serial share",
        "Longest task, ms",
        "Estimate, 16 cores",
        "Estimate, 64 cores",
    ]);
    let spreads = |it: &&Workload| it.name.starts_with("draw-") || it.name.starts_with("compute-");
    for Workload { name, title, .. } in workloads.filter(spreads) {
        table.row(row(title, directory, |command| {
            let line = stdout(command.args(["bench", "--time", "1000", "--exact", name]))?;
            let repetitions = match serde_json::from_str(&line)? {
                Report::Measured { ms, .. } => ms.len(),
                Report::Unsupported => 0,
            };
            Ok(move |_| repetitions)
        })?);
    }
    if with_demo {
        table.row(row("The demo", directory, |command| {
            let output =
                command.args(["demo", "--out"]).arg(directory.join("demo.png")).output()?;
            ensure!(output.status.success(), "`lacuna demo` failed ({})", output.status);
            Ok(|batches| batches / 2)
        })?);
    }
    Ok(table)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn neither_the_set_up_nor_the_read_back_counts() {
        let line = |n: u32| {
            format!("{{\"work_ns\":{n}00,\"span_ns\":{n}0,\"serial_ns\":{n},\"longest_ns\":{n}}}\n")
        };
        let log = [9, 1, 2, 7].map(line).concat();
        let expected = Batches { work_ns: 300.0, span_ns: 30.0, serial_ns: 3.0, longest_ns: 2.0 };
        assert_eq!(steady_batches(&log, |_| 2).unwrap(), expected);
        assert!(steady_batches("", |_| 2).is_err());
    }
}
