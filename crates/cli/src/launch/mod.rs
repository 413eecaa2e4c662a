//! Starting other programs on Lacuna: `lacuna run` once, and `lacuna sweep` once for each fault.

mod child;
mod driver;
pub mod run;
mod session;
pub mod sweep;

use std::process::ExitCode;

use anyhow::Result;

use self::child::CannotStart;
pub use self::driver::prefer_own_driver;
pub use self::session::probe;

/// The status when Lacuna itself fails, as with `env` and `timeout`.
const OWN_FAILURE: u8 = 125;

/// Prints an error, and gives it a status that a program's own is unlikely to be mistaken for.
pub fn exit_code(result: Result<ExitCode>) -> ExitCode {
    result.unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(error.downcast_ref().map_or(OWN_FAILURE, CannotStart::status))
    })
}
