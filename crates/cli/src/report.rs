//! `lacuna report`: a trace as one HTML page.

use std::fs::File;
use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail};
use lacuna_report::{PAGE_START, Report};
use lacuna_trace::{Error, Reader};

use crate::console::note;
use crate::files::{self, STANDARD};

/// The options of `lacuna report`.
#[derive(clap::Args)]
pub struct Options {
    /// A trace from `lacuna run --trace FILE`, or - for standard input
    #[arg(value_name = "FILE")]
    trace: PathBuf,
    /// Where to write the page, or - for standard output [default: FILE as .html]
    #[arg(long, short, visible_alias = "output", value_name = "PAGE")]
    out: Option<PathBuf>,
}

/// Writes the page, and prints where it is.
pub fn run(options: &Options) -> Result<()> {
    let trace = &options.trace;
    let report =
        read(trace).with_context(|| format!("cannot read {}", files::input_name(trace)))?;
    let damage = report.damage();
    if let Some(first) = damage.first {
        note!(
            "warning: skipped {} damaged line(s), first line {first}: a line must be one whole \
             record, neither cut nor wrapped",
            damage.lines
        );
    }
    if let Some(line) = report.misencoded() {
        note!(
            "warning: line {line} is neither UTF-8 nor UTF-16, so some names have lost characters"
        );
    }
    match (report.is_empty(), damage.first) {
        (true, None) => {
            note!("warning: the trace holds no device: the program created none on Lacuna")
        }
        (true, Some(_)) => note!("warning: the lines that are left describe no device"),
        (false, _) => {}
    }
    let page = report.page(&trace.file_name().unwrap_or_default().to_string_lossy())?;
    let out = match &options.out {
        Some(out) => out.clone(),
        None if trace == STANDARD => trace.clone(),
        None => trace.with_extension("html"),
    };
    if out == *STANDARD {
        return files::write(&out, &page);
    }
    check_replaceable(&out, options.out.is_some())?;
    files::write(&out, &page)?;
    note!("Wrote {}", out.display());
    Ok(())
}

fn read(path: &Path) -> Result<Report, Error> {
    let file = files::open(path)?;
    lacuna_trace::check_size(file.metadata()?.len())?;
    Report::read(BufReader::with_capacity(1 << 20, file))
}

/// A trace is never replaced, and a file that the user did not name only if it is a report.
fn check_replaceable(path: &Path, named: bool) -> Result<()> {
    let mut start = Vec::new();
    if path.is_file()
        && let Ok(file) = File::open(path)
    {
        file.take(1024).read_to_end(&mut start)?;
    }
    if matches!(
        Reader::new(start.as_slice()),
        Ok(_) | Err(Error::Version(_) | Error::NoHeader | Error::Rearranged { .. })
    ) {
        bail!("{} is a trace, and is kept: choose another page with --out", path.display());
    }
    if !named && !start.is_empty() && !start.starts_with(PAGE_START.as_bytes()) {
        bail!("{} exists and is not a report: choose the page with --out", path.display());
    }
    Ok(())
}
