//! Transformations and analyses of functions.

mod dead_code;
mod joins;
mod promote;
mod shape;
#[cfg(test)]
#[expect(unsafe_code, reason = "runs functions")]
mod tests;

pub(crate) use dead_code::remove_dead_code;
pub(crate) use joins::count_joins;
pub(crate) use promote::promote;
pub(crate) use shape::{Pattern, Shape, Shapes};
