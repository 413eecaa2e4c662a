//! Containing panics.

use std::any::Any;
use std::fmt::Display;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use lacuna_host::{ForkDelay, ProcessLock, StandardFloats, tell_user};

/// Where the latest panic began. A worker's panic is caught on another thread, so this is shared.
static PANIC_LOCATION: ProcessLock<Option<String>> = ProcessLock::new(None);

/// Why a call was given up half way.
#[derive(Debug, thiserror::Error)]
pub enum Abandoned {
    /// The application's mistake, found by [`refuse`].
    #[error("invalid use of Vulkan: {0}")]
    Misuse(String),
    /// The driver's own.
    #[error("internal error: {0}")]
    Panic(String),
}

/// Silences Rust's own panic report, so that the line from [`contain`] is the only one.
///
/// The shared library has its own copy of `std`, so a Rust application keeps its hook.
pub fn take_over_panic_reports() {
    static ONCE: Once = Once::new();
    let _delay = ForkDelay::begin();
    ONCE.call_once(|| {
        panic::set_hook(Box::new(|info| {
            *PANIC_LOCATION.lock() = info.location().map(ToString::to_string);
        }));
    });
}

/// Gives the current call up for a mistake of the application's. This is for null handles and pointers,
/// which any call can meet at any depth. Other mistakes are an [`Error`](crate::Error).
#[cold]
pub fn refuse(mistake: impl Display) -> ! {
    panic::resume_unwind(Box::new(Abandoned::Misuse(mistake.to_string())))
}

/// Runs `work` in the standard floating-point mode, and catches its panic or its [`refuse`].
#[inline]
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, Abandoned> {
    let _floats = StandardFloats::enter();
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(explain)
}

/// Like [`catch`], but tells the user what failed in `context`.
#[inline]
pub fn contain<T>(context: &str, work: impl FnOnce() -> T) -> Option<T> {
    catch(work).map_err(|cause| tell_user(format_args!("{context}: {cause}"))).ok()
}

#[cold]
fn explain(payload: Box<dyn Any + Send>) -> Abandoned {
    let payload = match payload.downcast() {
        Ok(refusal) => return *refusal,
        Err(other) => other,
    };
    let message = (payload.downcast_ref::<&str>().copied())
        .or_else(|| payload.downcast_ref::<String>().map(String::as_str))
        .unwrap_or("no message");
    let location = PANIC_LOCATION.lock().take().map(|at| format!(" (at {at})")).unwrap_or_default();
    Abandoned::Panic(format!("{message}{location}"))
}
