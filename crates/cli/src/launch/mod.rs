//! Starting other programs on Lacuna: `lacuna run` once, and `lacuna sweep` once for each fault.

mod child;
mod driver;
mod findings;
pub mod run;
mod session;
mod start;
pub mod sweep;

use std::process::ExitCode;

pub use self::child::die_by;
pub use self::driver::prefer_own_driver;
pub use self::session::probe;
use self::start::CannotStart;

/// The status when Lacuna itself fails, as with `env` and `timeout`.
const OWN_FAILURE: u8 = 125;

/// A status that a program's own is unlikely to be mistaken for.
pub fn status_for(error: &anyhow::Error) -> ExitCode {
    ExitCode::from(error.downcast_ref().map_or(OWN_FAILURE, CannotStart::status))
}
