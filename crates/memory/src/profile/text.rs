//! Text files as editors and shells save them.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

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

/// Decodes UTF-8, or UTF-16 in either byte order. The result has no byte-order mark, and its lines
/// end in `\n`.
pub fn decode_text(bytes: &[u8]) -> Result<String, TextError> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => utf16(bytes, u16::from_be_bytes),
        _ => str::from_utf8(bytes)
            .map(str::to_owned)
            .map_err(|error| String::from_utf8_lossy(&bytes[..error.valid_up_to()]).into_owned()),
    };
    let text = text.map_err(|good| TextError::Encoding { line: good.split('\n').count() })?;
    Ok(text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n"))
}

/// The text, or as an error the part of it that comes before a fault.
fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, odd) = bytes.as_chunks();
    let mut text = String::new();
    for decoded in char::decode_utf16(pairs.iter().copied().map(unit)) {
        match decoded {
            Ok(character) => text.push(character),
            Err(_) => return Err(text),
        }
    }
    if odd.is_empty() { Ok(text) } else { Err(text) }
}
