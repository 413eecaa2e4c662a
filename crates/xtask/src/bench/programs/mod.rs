//! Whole programs, each timed as one process: with empty caches, and again with what that left.

mod catalogue;
mod process;

use std::ffi::OsString;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};
use catalogue::{CLIP, Product, Program};
use process::Display;

use super::Contender;
use super::packages::{Packages, preloads};
use super::tables::{figure, median};
use crate::table::Table;
use crate::workspace;

/// What one contender took for one program.
#[derive(Default)]
struct Times {
    /// The seconds of first runs, and those of repeats.
    seconds: [Vec<f64>; 2],
    peak_mib: Vec<f64>,
}

struct Row {
    program: Program,
    /// For each contender. Lacuna is the first, and the peer the last.
    times: Vec<Times>,
    own_seconds: Option<f64>,
}

struct Bench<'b> {
    packages: &'b Packages,
    contenders: &'b [(&'b Contender, String)],
    shared: &'b Path,
    display: Display,
}

pub(super) fn matches(names: &[String], name: &str) -> bool {
    names.is_empty() || names.iter().any(|wanted| name.contains(wanted))
}

/// Whether `name` chooses any program.
pub(super) fn has_any(name: &str) -> bool {
    Program::ALL.iter().any(|program| program.names()[0].contains(name))
}

fn device_name(contender: &Contender) -> Result<String> {
    let summary = workspace::output(
        contender
            .driver
            .command("vulkaninfo")
            .arg("--summary")
            .env_remove("DISPLAY")
            .stderr(Stdio::null()),
    )?;
    let line =
        summary.lines().find_map(|line| line.trim().strip_prefix("deviceName")?.split_once("= "));
    Ok(line.context("vulkaninfo names no device")?.1.to_owned())
}

impl Bench<'_> {
    /// `home` takes every cache: the driver's, and the program's own.
    fn command(
        &self,
        program: Program,
        contender: usize,
        home: &Path,
        before: &[String],
    ) -> Result<Command> {
        let (contender, device_name) = &self.contenders[contender];
        let words = before.iter().map(OsString::from).chain(program.words(
            self.packages,
            self.shared,
            device_name,
        ));
        let words = Vec::from_iter(words);
        let mut command = contender.driver.command(&words[0]);
        command
            .args(&words[1..])
            .envs(contender.setting)
            .envs(program.environment(contender.is_peer).iter().copied());
        command.env("HOME", home).env("XDG_CACHE_HOME", home).env("XDG_RUNTIME_DIR", home);
        command
            .env("DISPLAY", &self.display.name)
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("LACUNA_CACHE");
        command.env("LD_PRELOAD", std::env::join_paths(preloads(contender.driver.manifest()))?);
        Ok(command)
    }

    fn measure(&self, program: Program, rounds: u32) -> Result<Row> {
        let mut times = Vec::from_iter(self.contenders.iter().map(|_| Times::default()));
        let (mut reference, mut own_seconds) = (None::<Product>, None);
        for _ in 0..rounds {
            // Backwards, so that the peer supplies the product that the rest are checked against.
            for (index, times) in times.iter_mut().enumerate().rev() {
                let (home, title) =
                    (tempfile::tempdir_in(self.shared)?, self.contenders[index].0.title);
                for seconds in &mut times.seconds {
                    let folder = tempfile::tempdir_in(self.shared)?;
                    let mut command = self.command(program, index, home.path(), &[])?;
                    let run = process::time(&mut command, folder.path()).context(title)?;
                    let product = program
                        .product(folder.path(), run.printed.each_ref().map(String::as_str))
                        .context(title)?;
                    product.agrees_with(reference.as_ref().unwrap_or(&product)).context(title)?;
                    reference.get_or_insert(product);
                    seconds.push(run.seconds);
                    times.peak_mib.push(run.peak_mib);
                }
                if index == 0 && own_seconds.is_none() {
                    let mut command =
                        self.command(program, index, home.path(), &process::profiler())?;
                    let profiled = process::time(&mut command, home.path());
                    own_seconds =
                        profiled.and_then(|_| process::seconds_outside_lacuna(home.path())).ok();
                }
            }
        }
        Ok(Row { program, times, own_seconds })
    }
}

fn time_table(rows: &[Row], titles: &[&str], run: usize) -> Table {
    let last = ["Ratio", "Program's own", "Ratio of the rest"];
    let mut table = Table::new(["Program"].iter().chain(titles).chain(&last).copied());
    let mut logarithms = Vec::new();
    for Row { program, times, own_seconds } in rows {
        let seconds = Vec::from_iter(times.iter().map(|it| median(&it.seconds[run])));
        let ratio = |own: f64| Some((seconds[seconds.len() - 1]? - own) / (seconds[0]? - own));
        // Where little is left, the noise in the rest would decide.
        let of_rest = own_seconds
            .filter(|own| seconds[0].is_some_and(|all| *own < 0.9 * all))
            .and_then(ratio);
        logarithms.extend(ratio(0.0).map(f64::ln));
        let figures =
            seconds.iter().copied().chain([ratio(0.0), *own_seconds, of_rest]).map(figure);
        table.row([program.names()[1].to_owned()].into_iter().chain(figures));
    }
    let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
    let figures = titles.iter().map(|_| None).chain([Some(mean), None, None]).map(figure);
    table.row(["Geometric mean".to_owned()].into_iter().chain(figures));
    table
}

fn tables(rows: &[Row], titles: &[&str]) -> String {
    let mut peaks = Table::new(["Program"].iter().chain(titles).copied());
    for Row { program, times, .. } in rows {
        let peak = |times: &Times| figure(times.peak_mib.iter().copied().reduce(f64::max));
        peaks.row([program.names()[1].to_owned()].into_iter().chain(times.iter().map(peak)));
    }
    let [first, again] = [0, 1].map(|run| time_table(rows, titles, run));
    format!(
        "Median seconds of whole programs with empty caches. Ratios are of the last driver's time to Lacuna's.\n\n\
         {first}\nThe same with the caches that those runs left.\n\n{again}\n\
         Their peak resident memory in MiB.\n\n{peaks}\n"
    )
}

/// The tables of the programs that `names` choose. What goes wrong joins `problems`.
pub(super) fn measure(
    packages: &Packages,
    contenders: &[&Contender],
    (names, rounds): (&[String], u32),
    problems: &mut Vec<String>,
) -> Result<String> {
    let chosen =
        Vec::from_iter(Program::ALL.into_iter().filter(|it| matches(names, it.names()[0])));
    if chosen.is_empty() || !packages.model().exists() {
        if !chosen.is_empty() {
            eprintln!("Leaving out the whole programs. --install gets them.");
        }
        return Ok(String::new());
    }
    let shared = tempfile::tempdir()?;
    let mut clip = Command::new("ffmpeg");
    clip.args(
        "-v error -f lavfi -i testsrc2=size=960x540:rate=20:duration=1 -pix_fmt yuv420p -c:v ffv1"
            .split(' '),
    );
    workspace::run(clip.arg(shared.path().join(CLIP)))?;
    let named =
        contenders.iter().map(|&it| Ok((it, device_name(it)?))).collect::<Result<Vec<_>>>()?;
    let bench =
        Bench { packages, contenders: &named, shared: shared.path(), display: Display::start()? };

    let mut rows = Vec::new();
    for program in chosen {
        eprintln!("{}", program.names()[0]);
        match bench.measure(program, rounds) {
            Ok(row) => rows.push(row),
            Err(error) => problems.push(format!("{} on {error:#}", program.names()[0])),
        }
    }
    Ok(tables(&rows, &Vec::from_iter(contenders.iter().map(|it| it.title))))
}
