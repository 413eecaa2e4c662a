//! The memory checker behind `LACUNA_CHECK`.
//!
//! A [`Checker`] belongs to one logical device. Leases tell it which allocations and resources are
//! alive, and [`Timeline`]s which work is ordered before which. A running command buffer has a
//! [`Watch`], which judges each access that the commands really make. A thread keeps the verdicts in
//! its [`Trust`], so that only the first access to a resource or a page takes a lock.
//!
//! The checker never touches the memory that it judges, and has no `unsafe` code.

#![forbid(unsafe_code)]

mod access;
mod binds;
mod blanks;
mod checker;
mod clock;
mod lease;
mod memories;
mod neighbours;
mod object;
mod order;
mod pages;
mod quarantine;
mod report;
mod trust;
mod watch;

pub use access::{Access, Direction, Overrun, Path};
pub use binds::{DenseRequirements, PageBind, PagedResource};
pub use checker::{Checker, Host, Rules};
pub use clock::{Clock, History};
pub use lease::{MemoryLease, ObjectLease, Ownership, ResourceInfo, ResourceLease, Tiling};
pub use object::{NamedObject, ObjectId};
pub use order::{Lane, Timeline};
pub use pages::Required;
pub use report::{Fault, Kind, Origin, Report};
pub use trust::{Survey, Trust, Verdict};
pub use watch::{CommandIndex, Faulted, Watch};
