//! What can be known of a module without running it.

mod globals;
mod likely;
mod shape;

pub(crate) use globals::fixed_globals;
pub use likely::Likely;
pub use shape::{ModuleShapes, Pattern, Shape, Shapes};
