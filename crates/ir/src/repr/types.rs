//! The types of values.

/// The type of each lane of a value. Integers have no sign, and addresses are `I64`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names are the types")]
pub enum Type {
    Bool,
    I8,
    I16,
    I32,
    I64,
    /// Only stored and converted. The builder does its arithmetic in `F32`.
    F16,
    F32,
    F64,
}

impl Type {
    /// The width in bits.
    #[inline]
    pub const fn bits(self) -> u32 {
        match self {
            Self::Bool => 1,
            Self::I8 => 8,
            Self::I16 | Self::F16 => 16,
            Self::I32 | Self::F32 => 32,
            Self::I64 | Self::F64 => 64,
        }
    }

    /// The size in memory. `Bool` cannot be stored.
    #[inline]
    pub const fn bytes(self) -> u32 {
        self.bits() / 8
    }

    /// Whether this is a floating-point type.
    #[inline]
    pub const fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32 | Self::F64)
    }

    /// The integer type with `bits` bits, if there is one.
    #[inline]
    pub const fn int(bits: u32) -> Option<Self> {
        match bits {
            8 => Some(Self::I8),
            16 => Some(Self::I16),
            32 => Some(Self::I32),
            64 => Some(Self::I64),
            _ => None,
        }
    }

    /// The integer type of the same width.
    #[inline]
    pub const fn as_int(self) -> Self {
        match Self::int(self.bits()) {
            Some(ty) => ty,
            None => self,
        }
    }

    /// A value with every bit of the type set.
    #[inline]
    pub const fn ones(self) -> u64 {
        u64::MAX >> (64 - self.bits())
    }
}
