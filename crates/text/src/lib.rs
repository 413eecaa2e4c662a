//! The encodings in which editors and shells save text, for every file that users give us.

#![forbid(unsafe_code)]

use std::borrow::Cow;
use std::fmt;

/// No UTF-8 holds this byte.
const NOT_UTF8: u8 = 0xff;

/// Which end of a code unit comes first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum ByteOrder {
    Little,
    Big,
}

/// A form of Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Encoding {
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
}

impl Encoding {
    /// That of a text which starts with a byte-order mark, or else with ASCII.
    pub fn of(text: &[u8]) -> Self {
        match text {
            [0xff, 0xfe, 0, 0, ..] | [1..=255, 0, 0, 0, ..] => Self::Utf32(ByteOrder::Little),
            [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=255, ..] => Self::Utf32(ByteOrder::Big),
            [0xff, 0xfe, ..] | [1..=255, 0, ..] => Self::Utf16(ByteOrder::Little),
            [0xfe, 0xff, ..] | [0, 1..=255, ..] => Self::Utf16(ByteOrder::Big),
            _ => Self::Utf8,
        }
    }

    /// The bytes of one code unit.
    pub fn unit_size(self) -> usize {
        match self {
            Self::Utf8 => 1,
            Self::Utf16(_) => 2,
            Self::Utf32(_) => 4,
        }
    }

    /// `text` in UTF-8, without its byte-order mark. What is invalid in it is invalid there too.
    pub fn to_utf8(self, text: &[u8]) -> Cow<'_, [u8]> {
        let units = text.chunks_exact(self.unit_size());
        let cut = (!units.remainder().is_empty()).then_some(None);
        match self {
            Self::Utf8 => text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(text).into(),
            Self::Utf16(order) => {
                let characters = char::decode_utf16(units.map(|unit| order.read(unit) as u16));
                encode(characters.map(Result::ok).chain(cut)).into()
            }
            Self::Utf32(order) => {
                encode(units.map(|unit| char::from_u32(order.read(unit))).chain(cut)).into()
            }
        }
    }
}

impl fmt::Display for Encoding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "UTF-{}", 8 * self.unit_size())
    }
}

impl ByteOrder {
    fn read(self, unit: &[u8]) -> u32 {
        let append = |value, &byte| value << 8 | u32::from(byte);
        match self {
            Self::Little => unit.iter().rfold(0, append),
            Self::Big => unit.iter().fold(0, append),
        }
    }
}

fn encode(characters: impl Iterator<Item = Option<char>>) -> Vec<u8> {
    let mut bytes = Vec::new();
    for character in characters.skip_while(|&first| first == Some('\u{feff}')) {
        match character {
            Some(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            None => bytes.push(NOT_UTF8),
        }
    }
    bytes
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(text: &[u8]) -> Option<String> {
        String::from_utf8(Encoding::of(text).to_utf8(text).into()).ok()
    }

    #[test]
    fn every_form_gives_the_same_text_with_or_without_a_mark() {
        const TEXT: &str = "a é 地 🦀\n";
        for text in [TEXT.to_owned(), format!("\u{feff}{TEXT}")] {
            let utf16 = |order: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(order).collect();
            let utf32 =
                |order: fn(u32) -> [u8; 4]| text.chars().map(u32::from).flat_map(order).collect();
            let forms: [Vec<u8>; 5] = [
                text.clone().into(),
                utf16(u16::to_le_bytes),
                utf16(u16::to_be_bytes),
                utf32(u32::to_le_bytes),
                utf32(u32::to_be_bytes),
            ];
            assert_eq!(forms.map(|form| decoded(&form)), [(); 5].map(|()| Some(TEXT.into())));
        }
    }

    #[test]
    fn what_is_invalid_stays_invalid() {
        for text in [&b"caf\xe9"[..], b"a\0b", b"a\0\0\xd8b\0", b"a\0\0\0\0\0\x11\0"] {
            assert_eq!(decoded(text), None, "{text:?}");
        }
    }
}
