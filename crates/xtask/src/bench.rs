//! `cargo xtask bench`: runs `lacuna bench` on each driver in turn, and tabulates the results.
//!
//! Each measurement is a process of its own, so caches start empty and peak memory belongs to one
//! workload. The drivers alternate, so that a change in the machine's load touches them all.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::table::Table;
use crate::workspace::{self, Driver};

const LAVAPIPE: &[&str] =
    &["/usr/share/vulkan/icd.d/lvp_icd.json", "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json"];
const SWIFTSHADER: &[&str] = &["/usr/lib/chromium/vk_swiftshader_icd.json"];

/// The options of `cargo xtask bench`.
#[derive(clap::Args)]
pub struct Options {
    /// Run only the workloads whose names contain one of these
    names: Vec<String>,
    /// lavapipe's manifest [default: that of Debian's mesa-vulkan-drivers]
    #[arg(long, env = "LAVAPIPE_ICD", value_name = "FILE")]
    lavapipe: Option<PathBuf>,
    /// SwiftShader's manifest [default: that of Debian's chromium-common]
    #[arg(long, env = "SWIFTSHADER_ICD", value_name = "FILE")]
    swiftshader: Option<PathBuf>,
    /// Measure Lacuna alone
    #[arg(long)]
    no_peers: bool,
    /// Add a column for LACUNA_ISA=avx2
    #[arg(long)]
    avx2: bool,
    /// Add a column for LACUNA_THREADS=1
    #[arg(long)]
    one_thread: bool,
    /// How many processes to run for each workload and driver
    #[arg(long, default_value_t = 3, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
    /// Use the driver and the client as they were last built
    #[arg(long)]
    no_build: bool,
}

/// A line of `lacuna bench --list --json`.
#[derive(Deserialize)]
struct Workload {
    name: String,
    title: String,
}

/// A line of `lacuna bench --json`.
#[derive(Deserialize)]
#[serde(tag = "outcome", rename_all = "snake_case")]
enum Report {
    Measured { ms: Vec<f64>, peak_mib: f64, memcpy_ms: Option<f64>, mismatch: Option<String> },
    Unsupported,
}

/// A driver with its settings: one column of the table.
struct Contender {
    title: &'static str,
    driver: Driver,
    setting: Option<(&'static str, &'static str)>,
    is_peer: bool,
}

/// All that one contender reported for one workload.
#[derive(Default)]
struct Cell {
    ms: Vec<f64>,
    peak_mib: Vec<f64>,
    memcpy_ms: Vec<f64>,
    problem: Option<String>,
}

/// Runs the benchmark, and fails if a driver fails or the outputs disagree.
pub fn run(options: &Options, build: impl FnOnce() -> Result<()>) -> Result<()> {
    let contenders = contenders(options)?;
    if !options.no_build {
        build()?;
    }
    let directory = workspace::target().join("bench");
    let mut rows = Vec::new();
    let workloads = workloads(&options.names)?;
    let count = workloads.len();
    for (index, workload) in workloads.into_iter().enumerate() {
        eprintln!("[{}/{count}] {}", index + 1, workload.name);
        let cells = measure(&workload, &contenders, options.rounds, &directory);
        rows.push((workload, cells));
    }

    let text = format!(
        "Median milliseconds. A ratio above 1 means that Lacuna is faster.\n\n{}\n\
         Peak resident memory in MiB.\n\n{}",
        time_table(&contenders, &rows),
        memory_table(&contenders, &rows),
    );
    println!("\n{text}");
    fs::create_dir_all(&directory)?;
    fs::write(directory.join("summary.md"), text)?;

    let mut problems = Vec::new();
    for (workload, cells) in &rows {
        for (contender, cell) in contenders.iter().zip(cells) {
            let describe = |what| format!("{} on {}: {what}", workload.name, contender.title);
            problems.extend(cell.problem.as_ref().map(describe));
        }
    }
    ensure!(problems.is_empty(), "some results cannot be trusted:\n{}", problems.join("\n"));
    Ok(())
}

/// Lacuna first, then its variants, then the peers that are installed.
fn contenders(options: &Options) -> Result<Vec<Contender>> {
    let mut all: Vec<_> = [
        (true, "Lacuna", None),
        (options.avx2, "Lacuna, AVX2", Some(("LACUNA_ISA", "avx2"))),
        (options.one_thread, "Lacuna, 1 thread", Some(("LACUNA_THREADS", "1"))),
    ]
    .into_iter()
    .filter(|(wanted, ..)| *wanted)
    .map(|(_, title, setting)| Contender {
        title,
        driver: Driver::lacuna(),
        setting,
        is_peer: false,
    })
    .collect();
    if options.no_peers {
        return Ok(all);
    }
    for (title, given, usual) in [
        ("lavapipe", &options.lavapipe, LAVAPIPE),
        ("SwiftShader", &options.swiftshader, SWIFTSHADER),
    ] {
        match given.as_deref().or_else(|| usual.iter().map(Path::new).find(|path| path.exists())) {
            Some(manifest) => {
                let driver = Driver::at(manifest)?;
                all.push(Contender { title, driver, setting: None, is_peer: true });
            }
            None => eprintln!(
                "Leaving out {title}: there is no {}. Name its manifest with --{}.",
                usual[0],
                title.to_lowercase()
            ),
        }
    }
    Ok(all)
}

fn workloads(names: &[String]) -> Result<Vec<Workload>> {
    let listing = stdout(Command::new(workspace::cli()).args(["bench", "--list"]).args(names))?;
    listing.lines().map(|line| Ok(serde_json::from_str(line)?)).collect()
}

fn stdout(command: &mut Command) -> Result<String> {
    let output = command.arg("--json").stderr(Stdio::inherit()).output();
    let output = output.context("cannot start `lacuna bench`")?;
    ensure!(output.status.success(), "`lacuna bench` failed ({})", output.status);
    Ok(String::from_utf8(output.stdout)?)
}

fn measure(
    workload: &Workload,
    contenders: &[Contender],
    rounds: u32,
    outputs: &Path,
) -> Vec<Cell> {
    let mut cells: Vec<_> = contenders.iter().map(|_| Cell::default()).collect();
    let mut reference = None;
    for _ in 0..rounds {
        // Backwards, so that a peer supplies the output that the rest are checked against.
        for (contender, cell) in contenders.iter().zip(&mut cells).rev() {
            let mut command = contender.driver.command(workspace::cli());
            command
                .args(["bench", "--exact", &workload.name])
                .arg(if reference.is_some() { "--check" } else { "--save" })
                .arg(outputs)
                .env("MESA_SHADER_CACHE_DISABLE", "true")
                .envs(contender.setting);
            match stdout(&mut command).and_then(|line| Ok(serde_json::from_str(&line)?)) {
                Ok(Report::Measured { ms, peak_mib, memcpy_ms, mismatch }) => {
                    let source = *reference.get_or_insert(contender.title);
                    cell.ms.extend(ms);
                    cell.peak_mib.push(peak_mib);
                    cell.memcpy_ms.extend(memcpy_ms);
                    if let Some(how) = mismatch {
                        cell.problem = Some(format!("the output is not {source}'s: {how}"));
                    }
                }
                Ok(Report::Unsupported) => {}
                Err(error) => cell.problem = Some(format!("{error:#}")),
            }
        }
    }
    cells
}

fn time_table(contenders: &[Contender], rows: &[(Workload, Vec<Cell>)]) -> Table {
    let titles = contenders.iter().map(|contender| contender.title);
    let extra = ["Faster peer / Lacuna", "memcpy"];
    let mut table = Table::new(["Work"].into_iter().chain(titles).chain(extra));
    for (workload, cells) in rows {
        let best_peer = (contenders.iter().zip(cells))
            .filter(|(contender, _)| contender.is_peer)
            .filter_map(|(_, cell)| median(&cell.ms))
            .min_by(f64::total_cmp);
        let ratio = best_peer.zip(median(&cells[0].ms)).map(|(peer, ours)| peer / ours);
        let copies: Vec<_> = cells.iter().flat_map(|cell| &cell.memcpy_ms).copied().collect();
        let times = cells.iter().map(|cell| match cell.problem {
            Some(_) => format!("{} (bad)", figure(median(&cell.ms))),
            None => figure(median(&cell.ms)),
        });
        let extra = [figure(ratio), figure(median(&copies))];
        table.row([workload.title.clone()].into_iter().chain(times).chain(extra));
    }
    table
}

fn memory_table(contenders: &[Contender], rows: &[(Workload, Vec<Cell>)]) -> Table {
    let titles = contenders.iter().map(|contender| contender.title);
    let mut table = Table::new(["Work"].into_iter().chain(titles));
    for (workload, cells) in rows {
        let peaks = cells.iter().map(|cell| figure(median(&cell.peak_mib)));
        table.row([workload.title.clone()].into_iter().chain(peaks));
    }
    table
}

fn median(values: &[f64]) -> Option<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let upper = sorted.get(sorted.len() / 2)?;
    Some(upper.midpoint(sorted[(sorted.len() - 1) / 2]))
}

/// About three significant digits, or nothing.
fn figure(value: Option<f64>) -> String {
    match value {
        None => String::new(),
        Some(value @ 100.0..) => format!("{value:.0}"),
        Some(value @ 10.0..) => format!("{value:.1}"),
        Some(value @ 1.0..) => format!("{value:.2}"),
        Some(value) => format!("{value:.3}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn medians_of_no_odd_and_even_counts() {
        assert_eq!(median(&[]), None);
        assert_eq!(median(&[9.0, 1.0, 2.0]), Some(2.0));
        assert_eq!(median(&[9.0, 1.0, 2.0, 4.0]), Some(3.0));
    }
}
