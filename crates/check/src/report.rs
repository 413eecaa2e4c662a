//! Reports, and their parts.

use std::fmt;
use std::ops::Range;

use ash::vk;
use lacuna_findings::Record;
use lacuna_memory::DeviceAddress;

use crate::{NamedObject, ObjectId};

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
    /// All that it says.
    pub record: Record,
    /// The objects, most important first.
    pub objects: Vec<NamedObject>,
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.record.kind.id(), self.record.message)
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
