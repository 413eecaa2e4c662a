//! Types that carry the application's promise of valid usage into safe code.

mod allocator;
mod enumeration;
mod handle;
pub mod pointer;
mod valid;

pub use allocator::Allocator;
pub use enumeration::Enumeration;
pub use handle::{Handle, Kind, New, Owned, destroy, name_lease, object, private_data};
pub use pointer::{Name, Opaque, Out};
pub use valid::Valid;
