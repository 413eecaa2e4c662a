//! `cargo xtask bench`: runs `lacuna bench` on each driver in turn, and tabulates the results.
//!
//! Each measurement is a process of its own, so caches start empty and peak memory belongs to one
//! workload. The drivers alternate, so that a change in the machine's load touches them all.

mod cores;
mod packages;
mod programs;
mod sample;
mod tables;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use self::packages::Packages;
use crate::workspace::{self, Driver};

const LAVAPIPE: &[&str] =
    &["/usr/share/vulkan/icd.d/lvp_icd.json", "/usr/share/vulkan/icd.d/lvp_icd.x86_64.json"];
const SWIFTSHADER: &[&str] = &["/usr/lib/chromium/vk_swiftshader_icd.json"];

/// The options of `cargo xtask bench`.
#[derive(clap::Args)]
pub struct Options {
    /// Run only the workloads and the programs whose names contain one of these, such as `program`
    names: Vec<String>,
    /// First get the whole programs and lavapipe 26, from Debian, PyPI, conda-forge and Hugging Face
    #[arg(long)]
    pub install: bool,
    /// Where those are [default: target/bench-packages]
    #[arg(long, value_name = "DIR")]
    packages: Option<PathBuf>,
    /// Add a column for another build of Lacuna, with this manifest
    #[arg(long, value_name = "FILE")]
    baseline: Option<PathBuf>,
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
    /// Add a table of what ten times the triangles, draws, pages and pipelines cost Lacuna
    #[arg(long)]
    scaling: bool,
    /// Leave out the table of what more cores would gain
    #[arg(long)]
    no_cores: bool,
    /// Add a row for the `sparse_image` sample, from this ready `vulkan_samples` binary
    #[arg(long, value_name = "FILE", requires = "samples_root")]
    samples: Option<PathBuf>,
    /// The Vulkan-Samples checkout, where that binary finds its shaders and assets
    #[arg(long, value_name = "DIR", requires = "samples")]
    samples_root: Option<PathBuf>,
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
    /// What `--scale` multiplies.
    scales: Option<String>,
    /// The profile that Lacuna needs for it.
    profile: Option<String>,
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

impl Contender {
    fn command(&self, program: &Path) -> Command {
        let mut command = self.driver.command(program);
        command
            .env("MESA_SHADER_CACHE_DISABLE", "true")
            .env("LACUNA_CACHE", "off")
            .envs(self.setting);
        command
    }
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
    let folder = options.packages.clone().unwrap_or(workspace::target().join("bench-packages"));
    let packages = Packages(std::path::absolute(folder)?);
    if options.install {
        packages.install()?;
    }
    let contenders = contenders(options, &packages)?;
    if !options.no_build {
        build()?;
    }
    let directory = workspace::target().join("bench");
    fs::create_dir_all(&directory)?;
    let (mut rows, mut problems) = (Vec::new(), Vec::new());
    // The programs have one peer, which is the first: the newest lavapipe that there is.
    let peer = contenders.iter().position(|contender| contender.is_peer);
    let for_programs =
        Vec::from_iter(&contenders[..peer.map_or(contenders.len(), |index| index + 1)]);
    let mut text = programs::measure(
        &packages,
        &for_programs,
        (&options.names, options.rounds),
        &mut problems,
    )?;
    let workloads = workloads(&options.names)?;
    let count = workloads.len();
    for (index, workload) in workloads.into_iter().enumerate() {
        eprintln!("[{}/{count}] {}", index + 1, workload.name);
        let cells = measure(&workload, &contenders, options.rounds, &directory);
        rows.push((workload, cells));
    }

    if let Some((binary, root)) = options.samples.as_ref().zip(options.samples_root.as_ref()) {
        eprintln!("the sparse_image sample");
        rows.push(sample::measure(binary, root, &contenders, options.rounds)?);
    }

    if !rows.is_empty() {
        text += &format!(
            "Median milliseconds. A ratio above 1 means that Lacuna is faster.\n\n{}\n\
         Peak resident memory in MiB.\n\n{}",
            tables::times(&contenders, &rows),
            tables::peak_memory(&contenders, &rows),
        );
    }
    if options.scaling {
        let scalable =
            rows.iter().filter_map(|(workload, _)| Some((workload.scales.as_deref()?, workload)));
        let rows =
            scalable.map(|(what, workload)| Ok((what, measure_scaling(workload, options.rounds)?)));
        text += &format!("\n{}", tables::scaling(&rows.collect::<Result<Vec<_>>>()?));
    }
    if !options.no_cores && !rows.is_empty() {
        let workloads = rows.iter().map(|(workload, _)| workload);
        text += &format!(
            "\nThe share of the work in which only one of 16 threads can run, and the speed-up over one\n\
             core. That is an estimate from the time of each task: it leaves out memory bandwidth.\n\n{}",
            cores::table(workloads, options.names.is_empty(), &directory)?
        );
    }
    println!("\n{text}");
    fs::write(directory.join("summary.md"), text)?;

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
fn contenders(options: &Options, packages: &Packages) -> Result<Vec<Contender>> {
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
    if let Some(manifest) = &options.baseline {
        all.push(Contender {
            title: "Baseline",
            driver: Driver::at(manifest)?,
            setting: None,
            is_peer: false,
        });
    }
    if options.no_peers {
        return Ok(all);
    }
    if let Ok(driver) = Driver::at(&packages.lavapipe()) {
        all.push(Contender { title: "lavapipe 26", driver, setting: None, is_peer: true });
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
    let listing = stdout(Command::new(workspace::cli()).args(["bench", "--list"]))?;
    let all = listing.lines().map(serde_json::from_str).collect::<Result<Vec<Workload>, _>>()?;
    for name in names {
        let exists = programs::has_any(name) || all.iter().any(|it| it.name.contains(name));
        ensure!(exists, "nothing matches `{name}`; `lacuna bench --list` names the workloads");
    }
    Ok(all.into_iter().filter(|it| programs::matches(names, &it.name)).collect())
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
            let mut command = contender.command(&workspace::cli());
            command
                .args(["bench", "--exact", &workload.name])
                .arg(if reference.is_some() { "--check" } else { "--save" })
                .arg(outputs)
                .envs(workload.profile.iter().map(|name| ("LACUNA_PROFILE", name)));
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

/// Lacuna's results at the workload's usual size, and at ten times that.
fn measure_scaling(workload: &Workload, rounds: u32) -> Result<[Cell; 2]> {
    let mut cells = [Cell::default(), Cell::default()];
    for _ in 0..rounds {
        for (cell, scale) in cells.iter_mut().zip(["1", "10"]) {
            let mut command = Driver::lacuna().command(workspace::cli());
            let line =
                stdout(command.args(["bench", "--exact", &workload.name, "--scale", scale]))?;
            if let Report::Measured { ms, peak_mib, .. } = serde_json::from_str(&line)? {
                cell.ms.extend(ms);
                cell.peak_mib.push(peak_mib);
            }
        }
    }
    Ok(cells)
}
