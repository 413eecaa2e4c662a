//! Device memory: heaps with real budgets, allocations, and the page table behind sparse resources.
//!
//! One [`MemorySystem`] belongs to each physical device. A [`Profile`] says which heaps and types it
//! has. Every resource is a [`DeviceAddress`] and a size: a direct address is the host pointer
//! itself, and a paged one goes through the software page table, where an unbound page reads as zero
//! (or as garbage, if the profile is not strict) and discards writes.
//!
//! # Safety contract
//!
//! An address is only a number, so the functions of [`Access`] are `unsafe`: the caller promises that
//! a direct range lies in a live [`Backing`]. Paged ranges need no promise, except to stay within the
//! size of an [`InstancedRange`]. Freeing an allocation unbinds its pages, and its host memory stays
//! mapped until every older [`Access`] has ended. Only the modules that are marked have `unsafe` code.

#![deny(unsafe_code)]

#[expect(unsafe_code, reason = "reads and writes through device addresses")]
mod access;
mod address;
mod allocation;
mod backing;
mod cells;
mod coherence;
mod error;
mod free_list;
mod garbage;
mod granules;
mod group;
mod heap;
#[expect(unsafe_code, reason = "takes the promise behind imported host memory")]
mod lent;
mod page_table;
pub mod profile;
mod reclaim;
mod reservation;
mod store;
mod system;

pub use access::{Access, Run};
pub use address::{DeviceAddress, DeviceRange};
pub use allocation::{Allocation, AllocationRequest, Contents, Source};
pub use backing::Backing;
pub use coherence::{ReadTrap, StoreWatch};
pub use error::MemoryError;
pub use garbage::{UNBOUND_BYTE, garbage_at};
pub use granules::{LinearTenant, Margins};
pub use group::{Bank, InstancedRange};
pub use heap::HeapUsage;
pub use lacuna_host::{Bytes, HOST_PAGE_SIZE, PAGE_SHIFT, PAGE_SIZE, Pages};
pub use lent::LentMemory;
pub use page_table::{ADDRESS_SPACE, PageTableView};
pub use profile::{Heap, HeapIndex, MemoryType, Profile, QueueFamily, TypeIndex};
pub use reservation::{PageRun, Reservation};
pub use store::{HostView, Placing, Reexport, Unplace};
pub use system::{MemorySystem, MemoryUse};
