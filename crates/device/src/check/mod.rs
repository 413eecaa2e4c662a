//! Where the device's objects meet the checker of `LACUNA_CHECK`. Without it, each hook is one test
//! of an empty `Option`.

mod binds;
mod reporter;
mod resource;
mod settings;
mod sync;

pub(crate) use binds::check_blocks;
pub(crate) use reporter::Reporter;
pub(crate) use resource::{CheckedResource, lease_memory};
pub(crate) use settings::CheckSettings;
pub(crate) use sync::QueueOrder;
