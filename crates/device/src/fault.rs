//! Containing panics, and the driver's one way of speaking to the user.

use std::fmt::Display;
use std::io::Write;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use parking_lot::Mutex;

use crate::float_mode::StandardFloats;

/// Where the latest panic began. A worker's panic is caught on another thread, so this is shared.
static PANIC_LOCATION: Mutex<Option<String>> = Mutex::new(None);

/// Writes `message` to stderr as one line.
pub fn tell_user(message: impl Display) {
    let line = format!("lacuna: {message}").replace('\n', " ") + "\n";
    // A closed stderr is no reason to fail.
    _ = std::io::stderr().write_all(line.as_bytes());
}

/// Silences Rust's own panic report, so that the line from [`contain`] is the only one.
///
/// The shared library has its own copy of `std`, so a Rust application keeps its hook.
pub fn take_over_panic_reports() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        panic::set_hook(Box::new(|info| {
            *PANIC_LOCATION.lock() = info.location().map(ToString::to_string);
        }));
    });
}

/// Runs `work` in the standard floating-point mode. If it panics, tells the user what failed in
/// `context` and returns nothing.
#[inline]
pub fn contain<T>(context: &str, work: impl FnOnce() -> T) -> Option<T> {
    let _floats = StandardFloats::enter();
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|cause| report(context, &*cause)).ok()
}

#[cold]
fn report(context: &str, cause: &(dyn std::any::Any + Send)) {
    let message = (cause.downcast_ref::<&str>().copied())
        .or_else(|| cause.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("no message");
    let location = PANIC_LOCATION.lock().take().map(|at| format!(" (at {at})")).unwrap_or_default();
    tell_user(format_args!("{context}: internal error: {message}{location}"));
}
