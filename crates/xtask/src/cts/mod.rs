//! `cargo xtask cts`: runs `deqp-vk` in parallel and judges the results. See `docs/cts.md`.

mod cases;
mod known;
mod outcome;
mod report;
mod worker;

use std::fs;
use std::io::{IsTerminal, stderr};
use std::num::NonZero;
use std::path::PathBuf;
use std::sync::{Mutex, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use self::known::KnownFailures;
use self::outcome::{Outcome, Verdict};
use self::report::Report;
use self::worker::Worker;
use crate::workspace::{self, Driver};

/// `deqp-vk` is slow to start, so batches are large; but not so large that one worker ends alone.
const MAX_BATCH: usize = 1000;
const BATCHES_PER_WORKER: usize = 4;

/// The options of `cargo xtask cts`.
#[derive(clap::Args)]
pub struct Options {
    /// The cases to run, with * as a wildcard; "dEQP-VK." may be left off
    #[arg(default_values = ["memory.*", "sparse_resources.*"], value_name = "PATTERN")]
    patterns: Vec<String>,
    /// The deqp-vk program
    #[arg(long, env = "DEQP_VK", value_name = "FILE")]
    deqp_vk: Option<PathBuf>,
    /// Test the driver with this manifest instead of building and testing Lacuna
    #[arg(long, value_name = "FILE")]
    icd: Option<PathBuf>,
    /// Run only the cases named in this file, one per line, in place of the patterns
    #[arg(long, value_name = "FILE", conflicts_with_all = ["patterns", "sample"])]
    cases: Option<PathBuf>,
    /// Run a random sample of at most N cases of each pattern
    #[arg(long, value_name = "N")]
    sample: Option<NonZero<usize>>,
    /// The seed of the sample [default: a fresh one, which is printed]
    #[arg(long, requires = "sample")]
    seed: Option<u64>,
    /// How many deqp-vk processes to run at once [default: one per CPU]
    #[arg(long, short)]
    jobs: Option<NonZero<usize>>,
    /// How long one case may take
    #[arg(long, default_value = "120", value_name = "SECONDS")]
    timeout: NonZero<u64>,
    /// How many components of a case's name make its group in the summary
    #[arg(long, default_value = "2", value_name = "N")]
    depth: NonZero<usize>,
    /// Where to write the results [default: target/cts]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Use the driver as it was last built
    #[arg(long)]
    no_build: bool,
}

/// The `deqp-vk` program and the driver under test.
struct Deqp {
    program: PathBuf,
    driver: Driver,
    timeout: Duration,
}

/// Runs the chosen cases, and fails on any failure that is not a known one.
pub fn run(options: &Options, build: impl FnOnce() -> Result<()>) -> Result<()> {
    let program = (options.deqp_vk.as_deref())
        .context("set DEQP_VK to the path of the deqp-vk program; see docs/cts.md")?;
    ensure!(program.is_file(), "there is no deqp-vk program at {}", program.display());
    let mut known = KnownFailures::load(&workspace::root().join("cts-runs/known-failures.txt"))?;
    if std::env::var_os("LACUNA_CHECK").is_some_and(|value| !value.is_empty() && value != "0") {
        known.extend(KnownFailures::load(&workspace::root().join("cts-runs/known-reports.txt"))?);
    }
    let driver = options.icd.as_deref().map_or_else(|| Ok(Driver::lacuna()), Driver::at)?;
    if options.icd.is_none() && !options.no_build {
        build()?;
    }
    let deqp = Deqp {
        program: std::path::absolute(program)?,
        driver,
        timeout: Duration::from_secs(options.timeout.get()),
    };
    let jobs = options.jobs.map_or_else(thread::available_parallelism, Ok)?.get();
    let workers = (0..jobs).map(|_| Worker::claim(&deqp)).collect::<Result<Vec<_>>>()?;

    let (selection, cases) = select(options, &workers[0])?;
    eprintln!("Running {} cases in {jobs} processes: {selection}", cases.len());
    let start = Instant::now();
    let outcomes = run_all(&workers, &cases, &known)?;
    let manifest = deqp.driver.manifest().file_name().unwrap_or_default().display();
    let heading = format!(
        "Cases: {selection}. Driver: `{manifest}`. Wall time: {:.0} s with {jobs} processes.",
        start.elapsed().as_secs_f64()
    );

    let report = Report::new(outcomes, &known);
    let out = options.out.clone().unwrap_or_else(|| workspace::target().join("cts"));
    let summary = report.summary(&heading, options.depth.get());
    report.write(&out, &summary).with_context(|| format!("cannot write to {}", out.display()))?;
    println!("{summary}");
    eprintln!("The summary and every result are in {}", out.display());
    let unexpected = report.unexpected().count();
    ensure!(
        unexpected == 0,
        "{unexpected} cases failed; see {}",
        out.join("failures.txt").display()
    );
    Ok(())
}

/// The cases to run, and how they were chosen in words.
fn select(options: &Options, worker: &Worker<'_>) -> Result<(String, Vec<String>)> {
    if let Some(path) = &options.cases {
        let text =
            fs::read_to_string(path).with_context(|| format!("cannot read {}", path.display()))?;
        let names = text.trim_start_matches('\u{feff}').split_whitespace();
        let cases: Vec<_> = names.map(str::to_owned).collect();
        ensure!(!cases.is_empty(), "{} names no case", path.display());
        return Ok((format!("those in `{}`", path.display()), cases));
    }
    let patterns: Vec<_> = options.patterns.iter().map(|each| cases::qualify(each)).collect();
    let sample = options.sample.map(|size| cases::Sample {
        size: size.get(),
        seed: options.seed.unwrap_or_else(|| fastrand::u64(..1_000_000)),
    });
    let mut words = format!("`{}`", patterns.join("`, `"));
    if let Some(cases::Sample { size, seed }) = sample {
        words += &format!(", a sample of {size} each with seed {seed}");
    }
    Ok((words, cases::select(worker.list(&patterns)?, &patterns, sample)?))
}

fn run_all(
    workers: &[Worker<'_>],
    cases: &[String],
    known: &KnownFailures,
) -> Result<Vec<Outcome>> {
    let size = cases.len().div_ceil(workers.len() * BATCHES_PER_WORKER).clamp(25, MAX_BATCH);
    let batches = Mutex::new(cases.chunks(size));
    let next_batch = || batches.lock().ok()?.next();
    let (sender, receiver) = mpsc::channel();
    thread::scope(|scope| {
        for worker in workers {
            let sender = sender.clone();
            scope.spawn(move || {
                // Sending fails once another worker has reported an error, which ends this one too.
                while let Some(batch) = next_batch() {
                    if let Err(error) = worker.run(batch, &|outcome| Ok(sender.send(Ok(outcome))?))
                    {
                        sender.send(Err(error)).ok();
                        break;
                    }
                }
            });
        }
        drop(sender);
        let mut progress = Progress::new(cases.len());
        let outcomes = (receiver.into_iter())
            .map(|outcome| outcome.inspect(|outcome| progress.count(outcome, known)))
            .collect();
        eprintln!();
        outcomes
    })
}

/// Running totals on stderr: one line kept current on a terminal, an occasional one elsewhere.
struct Progress {
    total: usize,
    done: usize,
    passed: usize,
    failed: usize,
    start: Instant,
    printed: Instant,
}

impl Progress {
    /// The first failures are named at once, so that a hopeless run can be stopped early.
    const FAILURES_SHOWN: usize = 20;

    fn new(total: usize) -> Self {
        let now = Instant::now();
        Self { total, done: 0, passed: 0, failed: 0, start: now, printed: now }
    }

    fn count(&mut self, outcome: &Outcome, known: &KnownFailures) {
        let terminal = stderr().is_terminal();
        let (clear, end) = if terminal { ("\r\x1b[K", "") } else { ("", "\n") };
        self.done += 1;
        self.passed += usize::from(outcome.verdict == Verdict::Pass);
        if outcome.verdict.is_failure() && known.reason(&outcome.case).is_none() {
            self.failed += 1;
            if self.failed <= Self::FAILURES_SHOWN {
                eprintln!("{clear}{outcome}");
            }
        }
        let interval = Duration::from_millis(if terminal { 200 } else { 15_000 });
        if self.printed.elapsed() >= interval || self.done == self.total {
            self.printed = Instant::now();
            let Self { done, total, passed, failed, .. } = self;
            let seconds = self.start.elapsed().as_secs();
            eprint!("{clear}{done}/{total} in {seconds} s: {passed} pass, {failed} fail{end}");
        }
    }
}
