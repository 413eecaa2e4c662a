//! The lines of a trace in UTF-8, whichever encoding and line ends it was saved with.

use std::borrow::Cow;
use std::io::{BufRead, ErrorKind, Take};

use lacuna_text::Encoding;

use crate::{Error, MAX_LINE, MAX_SIZE};

/// The widest code unit.
const UNIT: usize = 4;
/// How every line that the driver writes starts.
const LINE_START: &[u8] = b"{\"";

pub(crate) struct Lines<R> {
    /// It ends one byte past the limit.
    input: Take<R>,
    /// That of the latest line. Traces that were joined may each have their own.
    encoding: Option<Encoding>,
    /// The latest line as it was saved, or only its last unit if it is too long.
    raw: Vec<u8>,
    length: u64,
    number: u64,
    /// Whether the line before ended in a carriage return, to which a line feed would belong.
    after_return: bool,
}

impl<R: BufRead> Lines<R> {
    pub fn new(input: R) -> Self {
        let input = input.take(MAX_SIZE + 1);
        Self { input, encoding: None, raw: Vec::new(), length: 0, number: 0, after_return: false }
    }

    /// The number of the latest line, counted from 1.
    pub fn number(&self) -> u64 {
        self.number
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding.unwrap_or(Encoding::Utf8)
    }

    /// The latest line, unless it is too long.
    pub fn line(&self) -> Option<Cow<'_, [u8]>> {
        self.fits().then(|| self.encoding().to_utf8(&self.raw))
    }

    /// Runs `look`, for which the input ends after `size` more bytes.
    pub fn within<T>(&mut self, size: u64, look: impl FnOnce(&mut Self) -> T) -> T {
        let beyond = self.input.limit().saturating_sub(size);
        self.input.set_limit(self.input.limit() - beyond);
        let found = look(self);
        self.input.set_limit(self.input.limit() + beyond);
        found
    }

    /// Whether the input has reached its limit.
    pub fn is_exhausted(&self) -> bool {
        self.input.limit() == 0
    }

    /// Moves on to the next line, and says whether there is one.
    pub fn advance(&mut self) -> Result<bool, Error> {
        loop {
            let end = self.read_line()?;
            let is_alone = self.length == self.encoding().unit_size() as u64;
            let completes = self.after_return && is_alone && end == Some(b'\n');
            self.after_return = end == Some(b'\r');
            if !completes {
                self.number += 1;
                return Ok(self.length > 0);
            }
        }
    }

    /// Reads a line, and returns the character that ends it.
    fn read_line(&mut self) -> Result<Option<u8>, Error> {
        self.raw.clear();
        self.length = 0;
        let line_end = |bytes: &[u8]| memchr::memchr2(b'\n', b'\r', bytes);
        let mut found = self.read_through(line_end)?;
        self.follow_encoding();
        // In a wide encoding such a byte may be a part of any character.
        let (encoding, unit) = (self.encoding(), self.encoding().unit_size());
        while found {
            while !self.length.is_multiple_of(unit as u64) {
                if !self.read_through(|_| Some(0))? {
                    return Ok(None);
                }
            }
            if let [end @ (b'\n' | b'\r')] = *encoding.to_utf8(&self.raw[self.raw.len() - unit..]) {
                return Ok(Some(end));
            }
            found = self.read_through(line_end)?;
        }
        Ok(None)
    }

    /// Damage can look like any encoding, so only the start of a record or a header changes it.
    fn follow_encoding(&mut self) {
        let guess = Encoding::of(&self.raw);
        let start = &self.raw[..self.raw.len().min(UNIT * (1 + LINE_START.len()))];
        if self
            .encoding
            .is_none_or(|it| it != guess && guess.to_utf8(start).starts_with(LINE_START))
        {
            self.encoding = Some(guess);
        }
    }

    /// Adds the input up to and with the byte that `find` points at, and says whether there is one.
    fn read_through(&mut self, find: impl Fn(&[u8]) -> Option<usize>) -> Result<bool, Error> {
        loop {
            let bytes = match self.input.fill_buf() {
                Ok([]) => return Ok(false),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                other => other?,
            };
            let found = find(bytes);
            let count = found.map_or(bytes.len(), |at| at + 1);
            self.length += count as u64;
            if self.length <= UNIT as u64 * MAX_LINE {
                self.raw.extend_from_slice(&bytes[..count]);
            } else {
                self.raw.drain(..self.raw.len().saturating_sub(UNIT));
                self.raw.extend_from_slice(&bytes[count.saturating_sub(UNIT)..count]);
            }
            self.input.consume(count);
            if found.is_some() {
                return Ok(true);
            }
        }
    }

    fn fits(&self) -> bool {
        self.length <= self.encoding().unit_size() as u64 * MAX_LINE
    }
}
