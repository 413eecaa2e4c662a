//! Rectangles of images, and the two things that both passes and transfers do to them: filling them
//! with a value, and making them from another image.

#[expect(unsafe_code, reason = "calls routines")]
mod convert;
#[expect(unsafe_code, reason = "calls routines, and stores past the cache")]
mod fill;
mod slice;

pub use convert::{Converter, Stretch};
pub use fill::{Filler, NextUse};
pub use slice::{Rect, Slice, level_range, task_size};
