//! Text files as editors and shells save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use lacuna_text::Encoding;

use super::Size;
use crate::Bytes;

/// A file that cannot be read as text.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum TextError {
    #[error("cannot read the file: {0}")]
    Unreadable(io::Error),
    #[error("the file is larger than the limit of {}", Size(*.0))]
    TooLarge(Bytes),
    #[error("line {line} is neither UTF-8 nor UTF-16: save the file as UTF-8")]
    Encoding { line: usize },
}

// The message has the cause already, so it is not a `source` too.
impl From<io::Error> for TextError {
    fn from(error: io::Error) -> Self {
        Self::Unreadable(error)
    }
}

/// Reads a file of at most `limit` bytes, and decodes it as [`decode_text`] does.
pub fn read_text(path: &Path, limit: Bytes) -> Result<String, TextError> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit.0 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limit.as_usize() {
        return Err(TextError::TooLarge(limit));
    }
    decode_text(&bytes)
}

/// Decodes any form of Unicode. The result has no byte-order mark, and its lines end in `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, TextError> {
    let bytes = Encoding::of(bytes).to_utf8(bytes);
    let unix = |text: &str| text.replace("\r\n", "\n").replace('\r', "\n");
    match str::from_utf8(&bytes) {
        // DOS tools end a file with Ctrl-Z.
        Ok(text) => Ok(unix(text.trim_start_matches('\u{feff}').trim_end_matches('\u{1a}'))),
        Err(error) => {
            let good = unix(&String::from_utf8_lossy(&bytes[..error.valid_up_to()]));
            Err(TextError::Encoding { line: good.split('\n').count() })
        }
    }
}
