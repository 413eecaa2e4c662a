//! The first line of a trace.

use std::io::BufRead;

use serde::Deserialize;

use crate::lines::Lines;
use crate::{Error, Record};

/// The version that this release writes, and the newest that it reads.
pub const VERSION: u64 = 1;

const FORMAT: &str = "lacuna-trace";
/// How far into a file its header is looked for.
const REACH: u64 = 16 << 10;
/// How the files of gzip, Zstandard, xz, bzip2 and zip start.
const ARCHIVES: [&[u8]; 5] = [b"\x1f\x8b", b"\x28\xb5\x2f\xfd", b"\xfd7zXZ", b"BZh", b"PK\x03\x04"];

#[derive(Deserialize)]
struct Header<'a> {
    format: &'a str,
    version: u64,
}

pub(crate) fn line() -> String {
    format!("{{\"format\":\"{FORMAT}\",\"version\":{VERSION}}}\n")
}

pub(crate) fn check(line: &[u8]) -> Result<(), Error> {
    match serde_json::from_slice(line) {
        Ok(Header { format: FORMAT, version: VERSION }) => Ok(()),
        Ok(Header { format: FORMAT, version }) => Err(Error::Version(version)),
        _ => Err(Error::NotATrace),
    }
}

pub(crate) fn read(lines: &mut Lines<impl BufRead>) -> Result<(), Error> {
    lines.within(REACH, |lines| {
        while lines.advance()? {
            let line = lines.line().unwrap_or_default();
            match check(&line) {
                Err(Error::NotATrace) if line.trim_ascii().is_empty() => {}
                Err(Error::NotATrace) => return Err(diagnose(lines)?),
                verdict => return verdict,
            }
        }
        Err(if lines.is_exhausted() { Error::NotATrace } else { Error::Empty })
    })
}

/// What has become of a trace whose first line is no header, if it ever was one.
fn diagnose(lines: &mut Lines<impl BufRead>) -> Result<Error, Error> {
    if ARCHIVES.iter().any(|start| lines.line().is_some_and(|line| line.starts_with(start))) {
        return Ok(Error::Compressed);
    }
    let name = format!("\"{FORMAT}\"");
    loop {
        let line = lines.line().unwrap_or_default();
        if memchr::memmem::find(&line, name.as_bytes()).is_some() {
            return Ok(Error::Rearranged { line: lines.number() });
        }
        if serde_json::from_slice::<Record>(&line).is_ok() {
            return Ok(Error::NoHeader);
        }
        if !lines.advance()? {
            return Ok(Error::NotATrace);
        }
    }
}
