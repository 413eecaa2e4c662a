//! Reports, and the folding of repeats.

use std::fmt;
use std::ops::Range;

use ash::vk;
use lacuna_memory::DeviceAddress;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{NamedObject, ObjectId};

/// A program that makes new objects for each frame would otherwise report without end.
const MAX_REPORTS_OF_A_KIND: u64 = 100;

/// What is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    /// The device reads bytes that the host wrote and did not flush.
    UnflushedWrite,
    /// Work uses memory that is freed.
    FreedMemory,
    /// Work uses a buffer or an image that is destroyed.
    DestroyedResource,
    /// Work uses an address that belongs to no allocation.
    WildAddress,
    /// Work uses a sparse resource that lacks residency and is not fully bound.
    NotFullyBound,
    /// Work uses a sparse image whose metadata is not bound.
    UnboundMetadata,
    /// An access lies outside its buffer.
    OutOfRange,
    /// A linear and a non-linear resource share a granule.
    GranularityConflict,
    /// A bind has an offset or a size in the wrong units.
    MisalignedBind,
    /// A bind reaches past its resource or its memory.
    BindOutOfRange,
    /// A resource is bound to a type of memory that it does not accept.
    WrongMemoryType,
    /// Nothing orders a sparse bind against work that uses its pages.
    BindRace,
    /// An object outlives its device.
    Leak,
}

impl Kind {
    /// The word that starts a report, and is its `pMessageIdName`.
    pub fn id(self) -> &'static str {
        match self {
            Self::UnflushedWrite => "unflushed-write",
            Self::FreedMemory => "freed-memory",
            Self::DestroyedResource => "destroyed-resource",
            Self::WildAddress => "wild-address",
            Self::NotFullyBound => "not-fully-bound",
            Self::UnboundMetadata => "unbound-metadata",
            Self::OutOfRange => "out-of-range",
            Self::GranularityConflict => "granularity-conflict",
            Self::MisalignedBind => "misaligned-bind",
            Self::BindOutOfRange => "bind-out-of-range",
            Self::WrongMemoryType => "wrong-memory-type",
            Self::BindRace => "bind-race",
            Self::Leak => "leak",
        }
    }
}

/// A command that the application gave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Origin {
    /// The Vulkan function.
    pub function: &'static str,
    /// The command buffer that it was recorded in, and its number there, from 1.
    pub position: Option<(ObjectId, u32)>,
}

impl Origin {
    /// A function that is not recorded in a command buffer.
    pub const fn call(function: &'static str) -> Self {
        Self { function, position: None }
    }
}

/// One finding.
#[derive(Clone, Debug)]
pub struct Report {
    /// What is wrong.
    pub kind: Kind,
    /// One line that names the command, the objects and the range.
    pub text: String,
    /// The objects, most important first.
    pub objects: Vec<NamedObject>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.kind.id(), self.text)
    }
}

/// Why the checker lost the device, as `VK_EXT_device_fault` tells it.
#[derive(Clone, Debug)]
pub struct Fault {
    /// The report.
    pub report: Report,
    /// The first byte of the access.
    pub address: DeviceAddress,
    /// Whether it was read or written.
    pub access: vk::DeviceFaultAddressTypeEXT,
}

/// A range of bytes, as reports print it.
pub(crate) struct Span(pub Range<u64>);

impl Span {
    pub fn new(start: u64, size: u64) -> Self {
        Self(start..start.saturating_add(size))
    }
}

impl fmt::Display for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "bytes {}..{}", self.0.start, self.0.end)
    }
}

#[derive(Clone, Copy, Default)]
struct Tally {
    shown: u64,
    folded: u64,
}

/// Lets through one report of a kind for each object and Vulkan function.
#[derive(Default)]
pub(crate) struct Folder {
    seen: FxHashSet<(Kind, &'static str, Option<NamedObject>)>,
    tallies: FxHashMap<Kind, Tally>,
}

impl Folder {
    pub fn admit(&mut self, kind: Kind, origin: Origin, object: Option<&NamedObject>) -> bool {
        let tally = self.tallies.entry(kind).or_default();
        let is_new = tally.shown < MAX_REPORTS_OF_A_KIND
            && self.seen.insert((kind, origin.function, object.cloned()));
        *if is_new { &mut tally.shown } else { &mut tally.folded } += 1;
        is_new
    }

    /// How many reports of each kind were held back.
    pub fn folded(&self) -> Vec<(Kind, u64)> {
        let counts = self.tallies.iter().map(|(&kind, tally)| (kind, tally.folded));
        let mut counts: Vec<_> = counts.filter(|&(_, count)| count > 0).collect();
        counts.sort_unstable();
        counts
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn repeats_and_floods_are_folded() {
        let object = |handle| NamedObject {
            id: ObjectId { object_type: vk::ObjectType::BUFFER, handle },
            name: None,
        };
        let (mut folder, origin) = (Folder::default(), Origin::call("vkCmdDraw"));
        let mut admit = |kind, handle| folder.admit(kind, origin, Some(&object(handle)));
        assert!(admit(Kind::OutOfRange, 1) && !admit(Kind::OutOfRange, 1));
        assert_eq!((1..=250).filter(|&handle| admit(Kind::Leak, handle)).count(), 100);
        assert_eq!(folder.folded(), [(Kind::OutOfRange, 1), (Kind::Leak, 150)]);
    }
}
