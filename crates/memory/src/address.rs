//! The one addressing scheme that every access uses.

use std::ops::Add;

use crate::{Bytes, Pages};

/// Where a byte lives on the device. It is also the value of a `VkDeviceAddress`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct DeviceAddress(pub u64);

impl DeviceAddress {
    /// The address of nothing.
    pub const NULL: Self = Self(0);
    /// Set in addresses that go through the page table. No host pointer has this bit.
    pub const PAGED_BIT: u64 = 1 << 62;
    /// Set in paged addresses whose unbound pages read as garbage.
    pub const LOOSE_BIT: u64 = 1 << 61;

    /// The address of host memory.
    pub fn direct<T>(pointer: *const T) -> Self {
        Self(pointer.expose_provenance() as u64)
    }

    pub(crate) fn paged(page: Pages) -> Self {
        Self(Self::PAGED_BIT | page.bytes().0)
    }

    /// Whether the address goes through the page table.
    pub const fn is_paged(self) -> bool {
        self.0 & Self::PAGED_BIT != 0
    }

    /// Each byte that reading the address gives while its page is unbound.
    pub const fn unbound_byte(self) -> u8 {
        if self.0 & Self::LOOSE_BIT == 0 { 0 } else { crate::UNBOUND_BYTE }
    }

    pub(crate) fn as_pointer(self) -> *mut u8 {
        std::ptr::with_exposed_provenance_mut(self.0 as usize)
    }
}

impl Add<Bytes> for DeviceAddress {
    type Output = Self;
    fn add(self, offset: Bytes) -> Self {
        Self(self.0.wrapping_add(offset.0))
    }
}

/// A span of device addresses. The default is the empty range of a null buffer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C)]
pub struct DeviceRange {
    /// The first byte.
    pub address: DeviceAddress,
    /// How many bytes follow.
    pub size: Bytes,
}

impl DeviceRange {
    /// The part that starts `offset` in and is at most `size` long, so `VK_WHOLE_SIZE` works.
    pub fn slice(self, offset: Bytes, size: Bytes) -> Self {
        let offset = offset.min(self.size);
        Self { address: self.address + offset, size: size.min(self.size - offset) }
    }
}
