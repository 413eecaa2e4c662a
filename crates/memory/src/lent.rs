//! Memory that the application lends to the device.

use crate::DeviceAddress;

/// The start of some of the application's own memory.
#[derive(Clone, Copy, Debug)]
pub struct LentMemory(pub(crate) DeviceAddress);

impl LentMemory {
    /// # Safety
    ///
    /// As many bytes as are imported from `start` must be readable and writable, for as long as work
    /// can reach the allocation.
    pub unsafe fn new(start: *mut u8) -> Self {
        Self(DeviceAddress::direct(start))
    }
}
