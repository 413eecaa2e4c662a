//! Units of size.

use std::fmt;
use std::ops::{Add, AddAssign, Mul, Sub};

/// Log2 of [`PAGE_SIZE`].
pub const PAGE_SHIFT: u32 = 16;
/// The size of a sparse page.
pub const PAGE_SIZE: Bytes = Bytes(1 << PAGE_SHIFT);
/// The size of a page of the host, and so the alignment of every allocation.
pub const HOST_PAGE_SIZE: Bytes = Bytes(4096);

macro_rules! unit {
    ($(#[$doc:meta])* $name:ident, $noun:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
        #[repr(transparent)]
        pub struct $name(pub u64);

        impl $name {
            /// Nothing.
            pub const ZERO: Self = Self(0);

            /// The count, as an index or a length.
            pub const fn as_usize(self) -> usize {
                self.0 as usize
            }

            /// Whether `length` more, starting here, ends at or before `limit`.
            pub fn fits(self, length: Self, limit: Self) -> bool {
                self.0.checked_add(length.0).is_some_and(|end| end <= limit.0)
            }
        }

        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Mul<u64> for $name {
            type Output = Self;
            fn mul(self, factor: u64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Mul<u32> for $name {
            type Output = Self;
            fn mul(self, factor: u32) -> Self {
                self * u64::from(factor)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "{} {}", self.0, $noun)
            }
        }
    };
}

unit!(
    /// A size or an offset in bytes.
    Bytes, "bytes"
);
unit!(
    /// A size or an offset in sparse pages.
    Pages, "pages"
);

impl Bytes {
    /// `count` mebibytes.
    pub const fn mib(count: u64) -> Self {
        Self(count << 20)
    }

    /// The next multiple of `alignment`.
    pub const fn align_up(self, alignment: Self) -> Self {
        Self(self.0.next_multiple_of(alignment.0))
    }

    /// The pages needed to hold this many bytes.
    pub const fn pages_ceil(self) -> Pages {
        Pages(self.0.div_ceil(PAGE_SIZE.0))
    }

    /// The page that holds the byte at this offset.
    pub const fn pages_floor(self) -> Pages {
        Pages(self.0 >> PAGE_SHIFT)
    }
}

impl Pages {
    /// The same amount in bytes.
    pub const fn bytes(self) -> Bytes {
        Bytes(self.0 << PAGE_SHIFT)
    }
}
