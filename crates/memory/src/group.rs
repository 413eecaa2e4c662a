//! Device groups: one address that means different memory on each physical device.

use std::sync::Arc;

use crate::{Allocation, Backing, Bytes, DeviceAddress, MemoryError, PageRun, Reservation};

/// Which physical device of a group, and so which bank of the page table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Bank(pub u32);

/// The addresses of a resource that is not sparse, but whose memory differs between the devices of a
/// group. It keeps that memory mapped.
pub struct InstancedRange {
    reservation: Arc<Reservation>,
    backings: Vec<Arc<Backing>>,
}

impl InstancedRange {
    /// Addresses with no memory yet.
    pub fn new(reservation: Reservation) -> Self {
        Self { reservation: reservation.into(), backings: Vec::new() }
    }

    /// Its addresses, which hold no memory by themselves.
    pub fn reservation(&self) -> &Arc<Reservation> {
        &self.reservation
    }

    /// The address of the resource's first byte, on every device.
    pub fn address(&self) -> DeviceAddress {
        self.reservation.address()
    }

    /// Gives one device `size` bytes of `memory` from `offset`, for those of the resource from
    /// `start`, which begins a page.
    pub fn attach(
        &mut self,
        bank: Bank,
        (start, size): (Bytes, Bytes),
        memory: &Allocation,
        offset: Bytes,
    ) -> Result<(), MemoryError> {
        let address = memory.address_of(offset, size)?;
        self.reservation.point(bank, PageRun::covering(start, size), address)?;
        if !self.backings.iter().any(|held| Arc::ptr_eq(held, memory.backing())) {
            self.backings.push(Arc::clone(memory.backing()));
        }
        Ok(())
    }
}
