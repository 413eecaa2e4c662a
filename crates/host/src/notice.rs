//! Lines on stderr.

use std::fmt::Display;
use std::io::stderr;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use rustix::io::{retry_on_intr, write};

use super::without_signals;

/// Writes `text` past the lock of `std`, which a forked child could find taken. A closed stderr is no
/// reason to fail.
pub fn write_to_stderr(text: &str) {
    let mut rest = text.as_bytes();
    while !rest.is_empty()
        && let Ok(count @ 1..) = without_signals(|| retry_on_intr(|| write(stderr(), rest)))
    {
        rest = &rest[count..];
    }
}

/// Writes `message` to stderr as one line.
pub fn tell_user(message: impl Display) {
    write_to_stderr(&(format!("lacuna: {message}").replace('\n', " ") + "\n"));
}

/// Something that the user is told only once.
#[derive(Default)]
pub struct Notice {
    is_given: AtomicBool,
}

impl Notice {
    /// One that has not been given.
    pub const fn new() -> Self {
        Self { is_given: AtomicBool::new(false) }
    }

    /// Tells the user `message`, the first time.
    pub fn give(&self, message: impl Display) {
        if !self.is_given.swap(true, Relaxed) {
            tell_user(message);
        }
    }
}
