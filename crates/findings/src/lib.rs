//! What the checker reports, in the forms that the driver and the `lacuna` command share: the kinds and
//! their groups, the record of one report, the suppression file, and SARIF.

#![forbid(unsafe_code)]

mod kind;
mod record;
mod sarif;
mod selection;
mod suppression;

pub use kind::{Group, Kind};
pub use record::{Access, Object, Record, SourceLine};
pub use sarif::sarif;
pub use selection::{Selection, SelectionError};
pub use suppression::{Line, SuppressionError, Suppressions};
