//! Structures that the host and generated code share.
//!
//! The Rust definition of a structure is its only description. The host fills it in, with a
//! [`HostPtr`] for each pointer, and generated code reads it through a [`Ptr`] and [`field!`], which take
//! both the position and the type from that definition. So code stays right when a field moves, and
//! fails to compile when a field is renamed, or is given a type that it cannot be used as.
//!
//! ```
//! # use lacuna_texel::abi::{HostPtr, Ptr, field};
//! #[repr(C)]
//! struct Batch {
//!     count: u32,
//!     weights: HostPtr<[f32; 4]>,
//! }
//! let b = lacuna_ir::Builder::new();
//! let batch = Ptr::<Batch>::new(b.param(0));
//! let last = field!(batch => Batch.weights).follow().element(3).get();
//! assert_eq!(last.ty(), lacuna_ir::Type::F32);
//! ```
//!
//! ```compile_fail,E0599
//! # use lacuna_texel::abi::{Ptr, field};
//! #[repr(C)]
//! struct Batch {
//!     weights: u64,
//! }
//! let b = lacuna_ir::Builder::new();
//! let batch = Ptr::<Batch>::new(b.param(0));
//! field!(batch => Batch.weights).follow();
//! ```

mod host;
mod ptr;

pub use host::{Callback, HostMut, HostPtr};
pub use ptr::{Ptr, Scalar};

#[doc(inline)]
pub use crate::abi_field as field;

/// The [`Ptr`] or the [`HostPtr`] to a field of the structure that another points at: `field!(batch => Batch.count)`.
#[doc(hidden)]
#[macro_export]
macro_rules! abi_field {
    ($pointer:expr => $structure:ident $(.$field:ident)+) => {
        $pointer.project(::std::mem::offset_of!($structure, $($field).+), |it: &$structure| &it$(.$field)+)
    };
}
