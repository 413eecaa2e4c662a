//! The data of the lane IR, as passes and back ends read it.

mod function;
mod module;
mod op;
mod types;

pub use function::{Function, Inst, Span};
pub use module::{Import, Module, Position, Site};
pub use op::{
    AtomicOp, BinaryOp, CompareOp, Construct, Conversion, Effect, LoadKind, Odds, Op, Sharing,
    UnaryOp,
};
pub use types::Type;

/// The invocations that run together, on every host.
pub const LANES: usize = 16;

/// One 32-bit value for each lane, passed to or from a routine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(C, align(64))]
pub struct Register(pub [u32; LANES]);

macro_rules! handles {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, serde::Serialize, serde::Deserialize)]
        pub struct $name(pub(crate) u32);

        impl $name {
            /// Its place among those of its kind.
            #[inline]
            pub const fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

handles! {
    /// The result of an instruction.
    Value,
    /// A mutable cell for each lane, in one call of a function. It starts as zero.
    Var,
    /// A mutable cell for each lane that all functions share. It starts as zero.
    Global,
    /// The name of a construct in its function.
    ConstructId,
    /// The name of a function in its module.
    FunctionId,
    /// The name of an import. They are numbered in the order of their declaration.
    ImportId,
    /// The name of a source site in its module.
    SiteId,
}
