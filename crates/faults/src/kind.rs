//! The calls that are counted, and the ways in which they fail.

use std::fmt;

/// A set of Vulkan commands that share a count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Call {
    /// `vkAllocateMemory`.
    Allocate,
    /// `vkMapMemory` and `vkMapMemory2`.
    Map,
    /// `vkQueueBindSparse`.
    BindSparse,
    /// `vkQueueSubmit` and `vkQueueSubmit2`.
    Submit,
    /// The making of a device, or of one of its objects.
    Create,
}

impl Call {
    /// Each of them, in the order of their numbers.
    pub const ALL: [Self; 5] =
        [Self::Allocate, Self::Map, Self::BindSparse, Self::Submit, Self::Create];
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Allocate => "vkAllocateMemory call",
            Self::Map => "vkMapMemory call",
            Self::BindSparse => "vkQueueBindSparse call",
            Self::Submit => "vkQueueSubmit call",
            Self::Create => "object creation",
        })
    }
}

/// An error, tied to a [`Call`] that the specification lets return it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// An allocation finds no device memory.
    DeviceOom,
    /// An allocation finds no host memory.
    HostOom,
    /// An object finds no host memory.
    ObjectOom,
    /// Memory cannot be mapped.
    Map,
    /// Sparse binds find no device memory.
    SparseBind,
    /// A submit loses the device.
    DeviceLost,
}

impl Failure {
    /// Each of them.
    pub const ALL: [Self; 6] = [
        Self::DeviceOom,
        Self::HostOom,
        Self::ObjectOom,
        Self::Map,
        Self::SparseBind,
        Self::DeviceLost,
    ];

    /// What users call it.
    pub fn name(self) -> &'static str {
        match self {
            Self::DeviceOom => "device-oom",
            Self::HostOom => "host-oom",
            Self::ObjectOom => "object-oom",
            Self::Map => "map-failure",
            Self::SparseBind => "sparse-bind",
            Self::DeviceLost => "device-lost",
        }
    }

    /// The one that users call `name`.
    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|failure| failure.name() == name)
    }

    /// The calls that fail in this way.
    pub fn call(self) -> Call {
        match self {
            Self::DeviceOom | Self::HostOom => Call::Allocate,
            Self::ObjectOom => Call::Create,
            Self::Map => Call::Map,
            Self::SparseBind => Call::BindSparse,
            Self::DeviceLost => Call::Submit,
        }
    }
}
