//! `lacuna profile import`.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lacuna_memory::profile::ProfileFile;
use lacuna_vulkaninfo::{Gaps, Imported};

/// The options of `lacuna profile import`.
#[derive(clap::Args)]
pub struct Options {
    /// A file that holds vulkaninfo's text, such as a whole bug report, or - for standard input
    #[arg(value_name = "FILE")]
    dump: PathBuf,
    /// Which GPU, if there are several: its number, or a part of its name
    #[arg(long, value_name = "NUMBER|NAME")]
    gpu: Option<String>,
    /// Accept an excerpt that lacks the limits or the queues, and use defaults for them
    #[arg(long)]
    partial: bool,
    /// Where to write the profile [default: standard output]
    #[arg(long, short, visible_alias = "output", value_name = "FILE")]
    out: Option<PathBuf>,
}

/// Returns what belongs on standard output.
pub fn run(options: &Options) -> Result<String> {
    let imported =
        import(options).with_context(|| format!("cannot import {}", options.dump.display()))?;
    let mut text = imported.to_toml();
    if let Some(out) = &options.out {
        let is_other = out.metadata().is_ok_and(|old| old.is_file() && old.len() > 0)
            && ProfileFile::load(Path::new(".").join(out).as_os_str()).is_err();
        ensure!(!is_other, "{} exists and is not a profile, so it is kept", out.display());
        fs::write(out, std::mem::take(&mut text))
            .with_context(|| format!("cannot write {}", out.display()))?;
    }
    eprintln!("Imported {}", imported.file.name);
    imported.notes.iter().for_each(|note| eprintln!("note: {note}"));
    Ok(text)
}

fn import(Options { dump, gpu, partial, .. }: &Options) -> Result<Imported> {
    let input: Box<dyn Read> =
        if dump == "-" { Box::new(io::stdin()) } else { Box::new(File::open(dump)?) };
    let gaps = if *partial { Gaps::Fill } else { Gaps::Refuse };
    lacuna_vulkaninfo::import(input, gpu.as_deref(), gaps)
}
