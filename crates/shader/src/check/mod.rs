//! What routines do for the checker. They contain none of it unless their [`Library`] checks.
//!
//! Before an access, a [`Probe`] compares its address with what the thread's [`Guard`] already
//! trusts. Only a miss calls the host, which asks the checker and remembers the answer.
//!
//! [`Library`]: crate::Library

mod guard;
mod probe;
mod texels;

pub(crate) use guard::{Admission, Guard};
pub(crate) use probe::{Addressing, Bounds, Probe, Site, begin_image_call, begin_shader};

/// What an image routine tells the checker.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Scrutiny {
    /// Nothing: there is no checker, or it has judged the view as a whole.
    #[default]
    None,
    /// Each texel of an image that it touches.
    Image,
    /// Each texel of a buffer that it touches, or would if that were in range.
    Buffer,
}
