//! Sizes as people write them.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::Bytes;

const UNITS: [(&str, u32); 5] = [("TiB", 40), ("GiB", 30), ("MiB", 20), ("KiB", 10), ("B", 0)];

/// A number of bytes, written as `1024`, `"256 MiB"` or `"3.75 GiB"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Size(pub Bytes);

/// The size of a heap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HeapSize {
    /// The same on every host.
    Fixed(Bytes),
    /// Written as `"50%"`: that much of the host's memory, rounded up to 256 MiB.
    PercentOfHost(u8),
}

impl HeapSize {
    /// The size on this host.
    pub fn bytes(self) -> Bytes {
        match self {
            Self::Fixed(size) => size,
            Self::PercentOfHost(percent) => {
                let host = rustix::system::sysinfo();
                let ram = host.totalram * u64::from(host.mem_unit);
                Bytes(ram * u64::from(percent) / 100).align_up(Bytes::mib(256))
            }
        }
    }
}

/// Text that is not a size.
#[derive(Debug, thiserror::Error)]
#[error(
    "{0:?} is not a size: write a number and one of B, KiB, MiB, GiB and TiB, as in \"3.5 GiB\""
)]
pub struct NotASize(String);

impl FromStr for Size {
    type Err = NotASize;

    fn from_str(text: &str) -> Result<Self, NotASize> {
        let parse = || {
            let text = text.trim();
            let digits = text.find(|c: char| !c.is_ascii_digit() && c != '.');
            let (number, unit) = text.split_at(digits.unwrap_or(text.len()));
            let unit = if unit.is_empty() { "B" } else { unit.trim_start() };
            let (_, shift) = UNITS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(unit))?;
            let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
            let scaled = format!("{whole}{fraction}").parse::<u128>().ok()?;
            let divisor = 10u128.checked_pow(fraction.len() as u32)?;
            // "1.024" with no unit is more likely a thousands separator than a part of a byte.
            (shift > 0 || divisor == 1).then_some(())?;
            u64::try_from(scaled.checked_mul(1 << shift)? / divisor).ok()
        };
        parse().map(|bytes| Self(Bytes(bytes))).ok_or_else(|| NotASize(text.to_owned()))
    }
}

impl fmt::Display for Size {
    /// The largest unit that loses nothing.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Bytes(bytes) = self.0;
        let exact = UNITS.into_iter().find(|&(_, shift)| bytes != 0 && bytes % (1 << shift) == 0);
        let (unit, shift) = exact.unwrap_or(("B", 0));
        write!(f, "{} {unit}", bytes >> shift)
    }
}

impl Serialize for Size {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Bytes(small @ ..=4096) => serializer.serialize_u64(small),
            _ => serializer.collect_str(self),
        }
    }
}

impl Serialize for HeapSize {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Fixed(size) => Size(size).serialize(serializer),
            Self::PercentOfHost(percent) => serializer.collect_str(&format_args!("{percent}%")),
        }
    }
}

struct SizeVisitor;

impl de::Visitor<'_> for SizeVisitor {
    type Value = HeapSize;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number of bytes, or a size such as \"256 MiB\"")
    }

    fn visit_u64<E: de::Error>(self, bytes: u64) -> Result<HeapSize, E> {
        Ok(HeapSize::Fixed(Bytes(bytes)))
    }

    fn visit_i64<E: de::Error>(self, bytes: i64) -> Result<HeapSize, E> {
        self.visit_u64(bytes.try_into().map_err(|_| E::custom("a size cannot be negative"))?)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<HeapSize, E> {
        let Some(percent) = text.trim().strip_suffix('%') else {
            return text.parse().map(|Size(size)| HeapSize::Fixed(size)).map_err(E::custom);
        };
        let percent = percent.trim().parse().ok().filter(|percent| (1..=100).contains(percent));
        (percent.map(HeapSize::PercentOfHost))
            .ok_or_else(|| E::custom("a share of the host's memory is a whole 1% to 100%"))
    }
}

impl<'de> Deserialize<'de> for HeapSize {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(SizeVisitor)
    }
}

impl<'de> Deserialize<'de> for Size {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match HeapSize::deserialize(deserializer)? {
            HeapSize::Fixed(size) => Ok(Self(size)),
            HeapSize::PercentOfHost(_) => Err(de::Error::custom("only a heap takes a percentage")),
        }
    }
}
