//! What the driver and the `lacuna` command agree on through the environment: which `LACUNA_*`
//! variables there are, which ones do nothing, and how the processes of a [`Run`] say what they did.
//!
//! The values are the driver's to judge.

#![forbid(unsafe_code)]

mod run;
mod setting;
mod unheeded;

pub use run::{Mark, Run};
pub use setting::Setting;
pub use unheeded::{Unheeded, unheeded};
