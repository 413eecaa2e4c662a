//! The memory checker behind `LACUNA_CHECK`.
//!
//! A [`Checker`] belongs to one logical device. Leases tell it which allocations and resources are
//! alive, and [`Timeline`]s which work is ordered before which. A running command buffer has a
//! [`Watch`], which judges each access that the commands really make. A thread keeps the verdicts in
//! its [`Trust`], so that only the first access to a resource or a page takes a lock.
//!
//! Beyond the kinds of the `memory` group it is *thorough*: `sync` follows barriers stage by stage,
//! `shadow` remembers who touched each byte, and a [`Tracker`] hears of every access of a shader.
//!
//! The checker has no `unsafe` code, and never changes the memory that it judges.

#![forbid(unsafe_code)]

mod access;
mod binds;
mod blanks;
mod checker;
mod clock;
mod command;
mod host_calls;
mod lease;
mod memories;
mod neighbours;
mod object;
mod order;
mod outbox;
mod pages;
mod quarantine;
mod report;
mod shader;
mod shadow;
mod sync;
mod trust;
mod watch;

pub use access::{Access, Direction, Overrun, Path};
pub use binds::{DenseRequirements, PageBind, PagedResource};
pub use checker::{Checker, Host, Policy, Rules};
pub use clock::{Clock, History, Signal};
pub use command::Note;
pub use host_calls::RangeCall;
pub use lacuna_findings::Kind;
pub use lease::{
    MemoryLease, ObjectLease, Ownership, ResourceInfo, ResourceLease, Sharing, Tiling,
};
pub use object::{NamedObject, ObjectId};
pub use order::{Lane, Timeline};
pub use pages::Required;
pub use report::{Fault, Origin, Report};
pub use shader::{
    Class, Dispatch, LaneAccess, Lanes, Outside, Reach, ShaderPlace, Site, SiteId, SiteTable,
    SyncOp, Tracker,
};
pub use shadow::{Confined, Deed, Hole, LayoutChange, Lens, MemoryBarrier, Role, Spoiler};
pub use sync::{EventMark, Mode, Scope, Source, Stage, Usage};
pub use trust::{Survey, Trust, Verdict};
pub use watch::{CommandIndex, Faulted, Watch};
