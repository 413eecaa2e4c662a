//! Reading a trace, however its writers ended.

use std::io::{BufRead, Read, Take};

use crate::{Error, Record, header};

/// The longest line that is read. The driver's own stay far below it.
pub const MAX_LINE: u64 = 4 << 20;

/// The size of the largest trace that is read. It holds some tens of millions of records.
pub const MAX_SIZE: u64 = 4 << 30;

/// Fails if a trace of `size` bytes is too large to read, which a [`Reader`] finds only on getting there.
pub fn check_size(size: u64) -> Result<(), Error> {
    if size <= MAX_SIZE { Ok(()) } else { Err(Error::TooLarge) }
}

/// How every record starts. Inside a string the quotes would be escaped.
const RECORD_START: &[u8] = br#"{"device":"#;

/// The lines that could not be used.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Damage {
    /// How many there are.
    pub lines: u64,
    /// The number of the first, counted from 1.
    pub first: Option<u64>,
}

/// The records of a trace, in order. It fails only if reading does, or at a trace that is too large
/// or of another version.
pub struct Reader<R> {
    /// It ends one byte past the limit.
    input: Take<R>,
    line: Vec<u8>,
    line_number: u64,
    damage: Damage,
}

impl<R: BufRead> Reader<R> {
    /// Checks the header.
    pub fn new(input: R) -> Result<Self, Error> {
        let mut input = input.take(MAX_SIZE + 1);
        header::read(&mut input)?;
        Ok(Self { input, line: Vec::new(), line_number: 1, damage: Damage::default() })
    }

    /// What has been stepped over so far.
    pub fn damage(&self) -> Damage {
        self.damage
    }

    /// Counts the latest line as damaged, for a caller to whom its record makes no sense.
    pub fn reject_line(&mut self) {
        self.damage.lines += 1;
        self.damage.first.get_or_insert(self.line_number);
    }

    fn read(&mut self) -> Result<Option<Record>, Error> {
        loop {
            self.line.clear();
            let length = self.input.by_ref().take(MAX_LINE).read_until(b'\n', &mut self.line)?;
            self.line_number += 1;
            match length as u64 {
                _ if self.input.limit() == 0 => return Err(Error::TooLarge),
                0 => return Ok(None),
                MAX_LINE if !self.line.ends_with(b"\n") => _ = self.input.skip_until(b'\n')?,
                _ => {}
            }
            if let Ok(record) = serde_json::from_slice(&self.line) {
                return Ok(Some(record));
            }
            // Traces that were joined with `cat` have more than one header.
            match header::check(&self.line) {
                Ok(()) => continue,
                Err(Error::NotATrace) if self.line.trim_ascii().is_empty() => continue,
                Err(Error::NotATrace) => self.reject_line(),
                Err(error) => return Err(error),
            }
            // A writer that died in mid-line leaves the next record on that same line.
            let start = self.line.windows(RECORD_START.len()).rposition(|at| at == RECORD_START);
            if let Some(Ok(record)) = start.map(|start| serde_json::from_slice(&self.line[start..]))
            {
                return Ok(Some(record));
            }
        }
    }
}

impl<R: BufRead> Iterator for Reader<R> {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.read().transpose()
    }
}
