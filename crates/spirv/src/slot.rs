//! The words that stages exchange.

use std::fmt;

use spirv::BuiltIn;

/// One 32-bit word that passes into or out of a shader.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize,
)]
pub enum Slot {
    /// A component or element of a built-in.
    BuiltIn(BuiltIn, u32),
    /// The word `4 * location + component`.
    User(u32),
    /// That component of the second source of dual-source blending.
    SecondSource(u32),
    /// The word `4 * location + component` of a whole patch.
    Patch(u32),
}

impl Slot {
    /// Whether a patch has one of these, and not one for each control point.
    pub fn is_per_patch(self) -> bool {
        use BuiltIn::{TessLevelInner, TessLevelOuter};
        matches!(self, Self::Patch(_) | Self::BuiltIn(TessLevelOuter | TessLevelInner, _))
    }
}

impl fmt::Display for Slot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (name, word) = match *self {
            Self::BuiltIn(built_in, element) => return write!(f, "{built_in:?}{element}"),
            Self::User(word) => ("location", word),
            Self::SecondSource(word) => ("second_source", word),
            Self::Patch(word) => ("patch", word),
        };
        write!(f, "{name}{}{}", word / 4, ['x', 'y', 'z', 'w'][word as usize % 4])
    }
}

/// How an input varies across a primitive.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
#[expect(missing_docs, reason = "the names are the specification's")]
pub enum Interpolation {
    #[default]
    Perspective,
    Linear,
    Flat,
}
