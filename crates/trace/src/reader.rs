//! Reading a trace, however its writers ended.

use std::borrow::Cow;
use std::io::BufRead;

use crate::lines::Lines;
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
    lines: Lines<R>,
    damage: Damage,
    misencoded: Option<u64>,
}

impl<R: BufRead> Reader<R> {
    /// Checks the header.
    pub fn new(input: R) -> Result<Self, Error> {
        let mut lines = Lines::new(input);
        header::read(&mut lines)?;
        Ok(Self { lines, damage: Damage::default(), misencoded: None })
    }

    /// The first line so far that was not Unicode. Its record has U+FFFD for what could not be read.
    pub fn misencoded(&self) -> Option<u64> {
        self.misencoded
    }

    /// What has been stepped over so far.
    pub fn damage(&self) -> Damage {
        self.damage
    }

    /// Counts the latest line as damaged, for a caller to whom its record makes no sense.
    pub fn reject_line(&mut self) {
        self.damage.lines += 1;
        self.damage.first.get_or_insert(self.lines.number());
    }

    fn read(&mut self) -> Result<Option<Record>, Error> {
        loop {
            match self.lines.advance()? {
                _ if self.lines.is_exhausted() => return Err(Error::TooLarge),
                false => return Ok(None),
                true => {}
            }
            let Some(line) = self.lines.line() else {
                self.reject_line();
                continue;
            };
            if let Ok(record) = serde_json::from_slice(&line) {
                return Ok(Some(record));
            }
            // Traces that were joined with `cat` have more than one header.
            match header::check(&line) {
                Ok(()) => continue,
                Err(Error::NotATrace) if line.trim_ascii().is_empty() => continue,
                Err(Error::NotATrace) => {}
                Err(error) => return Err(error),
            }
            // An editor may have saved the names in a legacy code page.
            if let Cow::Owned(mended) = String::from_utf8_lossy(&line)
                && let Ok(record) = serde_json::from_str(&mended)
            {
                self.misencoded.get_or_insert(self.lines.number());
                return Ok(Some(record));
            }
            // A writer that died in mid-line leaves the next record on that same line.
            let start = memchr::memmem::rfind(&line, RECORD_START);
            let rest = start.and_then(|start| serde_json::from_slice(&line[start..]).ok());
            self.reject_line();
            if rest.is_some() {
                return Ok(rest);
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
