//! `lacuna bench`: times workloads on whichever driver the loader finds.
//!
//! Every workload ends in an output, which can be saved on one driver and checked on another, so
//! that a fast wrong answer does not count.

mod compute;
mod drawing;
mod fixtures;
mod frame;
mod latency;
mod output;
mod sampling;
mod sparse;
mod timer;
mod transfer;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use lacuna_client::Error;
use serde::Serialize;

use self::output::Output;
use self::timer::Timer;
use crate::console::{self, note};
use crate::process::peak_memory_mib;

/// The end of `lacuna bench --help`.
pub const HELP: &str = "\
It measures whichever driver the Vulkan loader finds:
  lacuna run -- lacuna bench               Lacuna
  VK_DRIVER_FILES=MANIFEST lacuna bench    another";

/// The options of `lacuna bench`.
#[derive(clap::Args)]
pub struct Options {
    /// Run only the workloads whose names contain one of these
    names: Vec<String>,
    /// Match names exactly
    #[arg(long)]
    exact: bool,
    /// List the workloads instead of running them
    #[arg(long)]
    list: bool,
    /// Print a line of JSON for each workload
    #[arg(long)]
    json: bool,
    /// How long to repeat each workload, once warm
    #[arg(long, default_value_t = 400, value_name = "MILLISECONDS")]
    time: u64,
    /// Multiply the triangles, draws, pages or pipelines
    #[arg(long, default_value_t = 1, value_name = "FACTOR", value_parser = clap::value_parser!(u32).range(1..=100))]
    scale: u32,
    /// Save each workload's output in this directory
    #[arg(long, value_name = "DIR")]
    save: Option<PathBuf>,
    /// Compare each workload's output with the one saved in this directory
    #[arg(long, value_name = "DIR", conflicts_with = "save")]
    check: Option<PathBuf>,
}

#[derive(Serialize)]
struct Workload {
    name: &'static str,
    title: &'static str,
    /// What `--scale` multiplies, if anything.
    scales: Option<&'static str>,
    /// The profile under which Lacuna has what it needs, if that is not the default.
    profile: Option<&'static str>,
    /// Sets up, hands the work to the timer, and returns what the work produced.
    #[serde(skip)]
    run: fn(&mut Timer) -> Result<Output>,
}

macro_rules! workloads {
    (@) => { None };
    (@ $given:literal) => { Some($given) };
    ($($name:literal, $run:path, $title:literal $(, $scales:literal)? $(=> $profile:literal)?;)*) => {
        &[$(Workload {
            name: $name,
            title: $title,
            scales: workloads!(@ $($scales)?),
            profile: workloads!(@ $($profile)?),
            run: $run,
        }),*]
    };
}

const WORKLOADS: &[Workload] = workloads! {
    "draw-blend", drawing::blend, "4 blended full-screen layers, trilinear";
    "draw-lights", drawing::lights, "Full screen, 2 textures and 8 lights";
    "draw-triangles", drawing::triangles, "500,000 small triangles with depth", "triangles";
    "draw-msaa", drawing::msaa, "20,000 textured triangles, 4x MSAA, resolved";
    "draw-calls", drawing::calls, "10,000 small draws", "draws";
    "draw-sparse", sparse::sample, "Full screen, sparse texture with a residency loop";
    "draw-frame", frame::deferred, "A deferred frame: 3 shadow maps, G-buffer, dispatches, queries";
    "sample-srgb", sampling::srgb, "Sampling: sRGB";
    "sample-half", sampling::half, "Sampling: half floats";
    "sample-bc1", sampling::bc1, "Sampling: BC1";
    "sample-bc7", sampling::bc7, "Sampling: BC7";
    "sample-cube", sampling::cube, "Sampling: a cube";
    "sample-shadow", sampling::shadow, "Sampling: 4 shadow taps";
    "sample-anisotropic", sampling::anisotropic, "Sampling: 16x anisotropic";
    "compute-divergent", compute::divergent, "Compute: divergent loop, 1M invocations";
    "compute-matrix", compute::matrix, "Compute: 512 x 512 matrix product in shared memory";
    "compute-stream", compute::stream, "Compute: multiply-add over 32 MiB";
    "long-first", compute::long_first, "Two long workgroups: a new pipeline and its first dispatch";
    "long-again", compute::long_again, "The same dispatch again";
    "upload", transfer::upload, "Upload a 4096 x 4096 image";
    "mips", transfer::mips, "Its mip chain, by blits";
    "sparse-bind", sparse::bind, "Unbind and bind 4,096 scattered pages", "pages";
    "sparse-stream", sparse::stream, "Unbind, bind and upload 256 pages";
    "first-draw", latency::first_draw, "A new pipeline and its first 64 x 64 draw", "pipelines";
    "first-frame", latency::first_frame, "From vkCreateInstance to a first small frame";
    "submit", latency::submit, "1,000 submits, each awaited";
    "empty-alone", latency::empty_alone, "1,000 empty submits, with no memory mapped" => "mobile";
    "empty-beside", latency::empty_beside, "The same beside 1 GiB of idle non-coherent memory" => "mobile";
    "allocate", latency::allocate, "Allocate, map, fill and free 32 blocks of 4 KiB to 16 MiB";
};

#[derive(Serialize)]
struct Report {
    name: &'static str,
    #[serde(flatten)]
    outcome: Outcome,
}

#[derive(Serialize)]
#[serde(tag = "outcome", rename_all = "snake_case")]
enum Outcome {
    Measured {
        /// The time of each repetition, in ascending order.
        ms: Vec<f64>,
        /// The peak of the whole process so far.
        peak_mib: f64,
        /// The time that one thread takes to copy as many bytes, if the work is bound by memory.
        memcpy_ms: Option<f64>,
        /// How the output differs from the one that it was checked against.
        mismatch: Option<String>,
    },
    Unsupported {
        missing: String,
    },
}

/// Runs the chosen workloads, and prints a line for each.
pub fn run(options: &Options) -> Result<()> {
    let matches = |workload: &Workload, name: &str| {
        if options.exact { workload.name == name } else { workload.name.contains(name) }
    };
    for name in &options.names {
        let exists = WORKLOADS.iter().any(|workload| matches(workload, name));
        ensure!(exists, "no workload matches `{name}`; `lacuna bench --list` names them");
    }
    let chosen = |workload: &&Workload| {
        options.names.is_empty() || options.names.iter().any(|name| matches(workload, name))
    };
    let mut all_agree = true;
    for workload @ Workload { name, title, .. } in WORKLOADS.iter().filter(chosen) {
        let line = match (options.list, options.json) {
            (true, true) => serde_json::to_string(workload)?,
            (true, false) => format!("{name:18} {title}"),
            (false, true) => {
                serde_json::to_string(&Report { name, outcome: measure(workload, options)? })?
            }
            (false, false) => {
                let outcome = measure(workload, options)?;
                all_agree &= !matches!(outcome, Outcome::Measured { mismatch: Some(_), .. });
                format!("{name:18} {}", describe(&outcome))
            }
        };
        console::print(&(line + "\n"))?;
    }
    // Only now, because loading the driver is part of what `first-frame` times.
    if !options.list && !options.json {
        note!("Measured on {}", fixtures::open()?.instance().device_name());
    }
    ensure!(all_agree, "some outputs differ from the saved ones");
    Ok(())
}

fn measure(workload: &Workload, options: &Options) -> Result<Outcome> {
    let mut timer = Timer::new(Duration::from_millis(options.time), options.scale);
    let output = match (workload.run)(&mut timer) {
        Ok(output) => output,
        Err(error) => match error.downcast_ref() {
            Some(Error::Unsupported(missing)) => {
                return Ok(Outcome::Unsupported { missing: missing.clone() });
            }
            Some(Error::NoDevice) => bail!("{error}. For Lacuna, use `lacuna run -- lacuna bench`"),
            _ => return Err(error.context(format!("in {}", workload.name))),
        },
    };
    let peak_mib = peak_memory_mib()?;
    if let Some(directory) = &options.save {
        output.save(&directory.join(workload.name))?;
    }
    let mismatch = match &options.check {
        Some(directory) => output.mismatch(&directory.join(workload.name))?,
        None => None,
    };
    Ok(Outcome::Measured {
        memcpy_ms: timer.memcpy_ms(),
        ms: timer.sorted_ms(),
        peak_mib,
        mismatch,
    })
}

fn describe(outcome: &Outcome) -> String {
    match outcome {
        Outcome::Unsupported { missing } => format!("skipped: the driver lacks {missing}"),
        Outcome::Measured { ms, peak_mib, memcpy_ms, mismatch } => {
            let mut text = format!("{:9.3} ms, peak {peak_mib:.0} MiB", ms[ms.len() / 2]);
            text.extend(memcpy_ms.map(|ms| format!(", memcpy {ms:.3} ms")));
            text.extend(mismatch.as_ref().map(|how| format!(", WRONG: {how}")));
            text
        }
    }
}
