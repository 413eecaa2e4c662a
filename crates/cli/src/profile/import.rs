//! `lacuna profile import`: finding the GPU that the user means.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use lacuna_memory::Bytes;
use lacuna_memory::profile::{ProfileFile, Size, decode_text};

use super::convert::{Gaps, Imported, convert};
use super::dump::{self, Gpu};

/// A dump of many GPUs with all their formats takes a few MiB.
const MAX_SIZE: Bytes = Bytes::mib(64);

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
    let Imported { file, notes } =
        import(options).with_context(|| format!("cannot import {}", options.dump.display()))?;
    let comments: String = notes.iter().map(|note| format!("# Note: {note}.\n")).collect();
    let mut text = comments + &file.to_toml();
    if let Some(out) = &options.out {
        let is_other = out.metadata().is_ok_and(|old| old.is_file() && old.len() > 0)
            && ProfileFile::load(Path::new(".").join(out).as_os_str()).is_err();
        ensure!(!is_other, "{} exists and is not a profile, so it is kept", out.display());
        fs::write(out, std::mem::take(&mut text))
            .with_context(|| format!("cannot write {}", out.display()))?;
    }
    eprintln!("Imported {}", file.name);
    notes.iter().for_each(|note| eprintln!("note: {note}"));
    Ok(text)
}

fn import(options: &Options) -> Result<Imported> {
    let text = read(&options.dump)?;
    let gpus = dump::parse(&text)?;
    if gpus.is_empty() {
        let is_other_form = ["\"memoryHeaps", "\"VkPhysicalDevice", "<summary>VkPhysicalDevice"];
        ensure!(
            !is_other_form.iter().any(|mark| text.contains(mark)),
            "it looks like vulkaninfo's JSON or HTML: save its plain text instead"
        );
        bail!("it describes no GPU: save all that `vulkaninfo` prints when run with no options");
    }
    let gpu = choose(&gpus, options.gpu.as_deref())?;
    let gaps = if options.partial { Gaps::Fill } else { Gaps::Refuse };
    convert(gpu, gaps).with_context(|| gpu.to_string())
}

fn read(path: &Path) -> Result<String> {
    let input: Box<dyn Read> =
        if path == "-" { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    input.take(MAX_SIZE.0 + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= MAX_SIZE.as_usize(), "it is larger than {}", Size(MAX_SIZE));
    // A report may be in a legacy code page, be cut inside a character, or be UTF-16 only in part.
    // All that matters in it is ASCII, which survives this.
    let text = decode_text(&bytes).ok().filter(|text| !text.contains('\0'));
    Ok(text.unwrap_or_else(|| {
        bytes.retain(|&byte| byte != 0);
        String::from_utf8_lossy(&bytes).replace("\r\n", "\n").replace('\r', "\n")
    }))
}

fn choose<'a>(gpus: &'a [Gpu], wanted: Option<&str>) -> Result<&'a Gpu> {
    let list = || gpus.iter().map(|gpu| format!("\n  {gpu}")).collect::<String>();
    let wanted = wanted.map(|wanted| wanted.trim().to_lowercase());
    let number = wanted.as_ref().and_then(|it| it.trim_start_matches("gpu").trim().parse().ok());
    let matches = |gpu: &&Gpu| match (&wanted, number) {
        (None, _) => true,
        // A model such as 3060 is a number too, and larger than that of any GPU.
        (_, Some(number)) if number < dump::MAX_GPUS => gpu.number == Some(number),
        (Some(part), _) => gpu.name.as_ref().is_some_and(|name| name.to_lowercase().contains(part)),
    };
    match (&gpus.iter().filter(matches).collect::<Vec<_>>()[..], wanted.as_ref()) {
        ([gpu], _) => Ok(gpu),
        (_, None) => bail!("it describes {} GPUs; choose one with --gpu:{}", gpus.len(), list()),
        ([], Some(wanted)) => bail!("no GPU matches {wanted:?}; there are:{}", list()),
        (_, Some(wanted)) => bail!("several GPUs match {wanted:?}; give a number:{}", list()),
    }
}
