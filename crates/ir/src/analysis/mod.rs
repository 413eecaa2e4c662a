//! What can be known of a module without running it.

mod globals;
mod shape;

pub(crate) use globals::fixed_globals;
pub use shape::{ModuleShapes, Pattern, Shape, Shapes};
