//! The accesses of shaders: where in the source they are, and whether invocations race.

mod cells;
mod contest;
mod group;
mod overrun;
mod sites;
mod slots;
mod tracker;

pub(crate) use contest::Contest;
pub use contest::Dispatch;
pub use group::{Class, Reach, SyncOp};
pub use overrun::Outside;
pub use sites::{ShaderPlace, Site, SiteId, SiteTable};
pub use tracker::{LaneAccess, Lanes, Tracker};
