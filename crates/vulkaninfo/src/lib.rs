//! Device profiles from the text that `vulkaninfo` prints, for `lacuna profile import`. This crate
//! opens no file, and its errors are only for people to read.
//!
//! `clean` undoes what pasting does to the text, `scan` finds its statements, `dump` collects what they
//! say of each GPU, and `convert` makes a legal profile of that.

#![forbid(unsafe_code)]

mod clean;
mod convert;
mod cursor;
mod dump;
mod scan;

use std::io::Read;

use anyhow::{Context, Result, bail, ensure};
pub use convert::{Gaps, Imported};
use lacuna_memory::Bytes;
use lacuna_memory::profile::{Size, decode_text};

use crate::dump::Gpu;

/// A dump of many GPUs with all their formats takes a few MiB.
const MAX_SIZE: Bytes = Bytes::mib(64);

/// The profile of the GPU that `wanted` gives the number or a part of the name of, or of the only one.
pub fn import(input: impl Read, wanted: Option<&str>, gaps: Gaps) -> Result<Imported> {
    let text = read(input)?;
    let gpus = dump::parse(&text)?;
    if gpus.is_empty() {
        let is_other_form = ["\"memoryHeaps", "\"VkPhysicalDevice", "<summary>VkPhysicalDevice"];
        ensure!(
            !is_other_form.iter().any(|mark| text.contains(mark)),
            "it looks like vulkaninfo's JSON or HTML, and only its plain text can be imported: \
             run `vulkaninfo > gpu.txt` on that machine, and import gpu.txt"
        );
        bail!(
            "it describes no GPU: run `vulkaninfo > gpu.txt`, with no options, and import gpu.txt"
        );
    }
    let gpu = choose(&gpus, wanted)?;
    convert::convert(gpu, gaps).with_context(|| gpu.to_string())
}

fn read(input: impl Read) -> Result<String> {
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
