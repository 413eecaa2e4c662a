//! The first line of a trace.

use std::io::{BufRead, Read};

use serde::Deserialize;

use crate::Error;

/// The version that this release writes, and the newest that it reads.
pub const VERSION: u64 = 1;

const FORMAT: &str = "lacuna-trace";
const MAX_LENGTH: u64 = 1024;

#[derive(Deserialize)]
struct Header<'a> {
    format: &'a str,
    version: u64,
}

pub(crate) fn line() -> String {
    format!("{{\"format\":\"{FORMAT}\",\"version\":{VERSION}}}\n")
}

pub(crate) fn check(line: &[u8]) -> Result<(), Error> {
    let line = line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line);
    match serde_json::from_slice(line) {
        Ok(Header { format: FORMAT, version: VERSION }) => Ok(()),
        Ok(Header { format: FORMAT, version }) => Err(Error::Version(version)),
        _ => Err(Error::NotATrace),
    }
}

pub(crate) fn read(input: &mut impl BufRead) -> Result<(), Error> {
    let mut line = Vec::new();
    match input.take(MAX_LENGTH).read_until(b'\n', &mut line)? {
        0 => Err(Error::Empty),
        _ => check(&line),
    }
}
