//! What the tests share.

/// Insists on something that Lacuna offers. On another driver that lacks it, skips the test.
macro_rules! require {
    ($condition:expr) => {
        if !$condition {
            assert!(!$crate::support::is_lacuna(), "Lacuna must offer {}", stringify!($condition));
            eprintln!("skipped: needs {}", stringify!($condition));
            return Ok(());
        }
    };
}

/// Skips the test on another driver, for what Vulkan does not promise or lavapipe gets wrong.
macro_rules! lacuna_only {
    () => {
        require!($crate::support::is_lacuna());
    };
}

/// Skips a test that breaks a rule of memory on purpose, in the run that expects no report.
macro_rules! wrong_on_purpose {
    () => {
        if std::env::var_os("LACUNA_CHECK").is_some_and(|value| value != "0") {
            return Ok(());
        }
    };
}

mod canvas;
mod check;
mod driver;
pub mod glsl;
mod gpu;
mod privilege;
mod process;
mod sharing;
mod sparse;
pub mod weston;
pub mod xvfb;

pub use anyhow::Result;
pub use lacuna_client::*;

pub use self::canvas::*;
pub use self::check::*;
pub use self::driver::*;
pub use self::gpu::*;
pub use self::privilege::*;
pub use self::process::*;
pub use self::sharing::*;
pub use self::sparse::*;

/// A repeatable word for each index. It is never zero, and so never passes for an unbound page.
pub fn word(index: usize) -> u32 {
    (index as u32 + 1).wrapping_mul(0x9e37_79b1).rotate_left(13) | 1
}

/// The first `count` values of [`word`].
pub fn words(count: usize) -> Vec<u32> {
    (0..count).map(word).collect()
}
