//! `lacuna profile import`.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use lacuna_memory::profile::ProfileFile;
use lacuna_vulkaninfo::{Gaps, Imported};

use crate::console::note;
use crate::files::{self, STANDARD};

/// The end of `lacuna profile import --help`.
pub const HELP: &str = "\
It reads what vulkaninfo prints with no options, and not its --json, --html or --summary:
  vulkaninfo > gpu.txt
  lacuna profile import gpu.txt --out gpu.toml
  lacuna run --profile gpu.toml -- ./my-program";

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

/// Writes the profile, and notes where it differs from the GPU.
pub fn run(options: &Options) -> Result<()> {
    let imported = import(options)
        .with_context(|| format!("cannot import {}", files::input_name(&options.dump)))?;
    let out = options.out.as_deref().unwrap_or(STANDARD.as_ref());
    let is_other = out != STANDARD
        && out.metadata().is_ok_and(|old| old.is_file() && old.len() > 0)
        && ProfileFile::load(Path::new(".").join(out).as_os_str()).is_err();
    ensure!(!is_other, "{} exists and is not a profile, so it is kept", out.display());
    files::write(out, &imported.to_toml())?;
    note!("Imported {}", imported.file.name);
    imported.notes.iter().for_each(|note| note!("note: {note}"));
    Ok(())
}

fn import(Options { dump, gpu, partial, .. }: &Options) -> Result<Imported> {
    let gaps = if *partial { Gaps::Fill } else { Gaps::Refuse };
    lacuna_vulkaninfo::import(files::open(dump)?, gpu.as_deref(), gaps)
}
