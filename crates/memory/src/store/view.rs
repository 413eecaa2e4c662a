//! Where the host sees a mapped allocation.

use std::ops::Range;
use std::ptr::NonNull;

use lacuna_host::{Claim, Mapping, Supply};

use super::Span;
use crate::{Bytes, DeviceAddress, HOST_PAGE_SIZE, MemoryError};

/// Which addresses a [`HostView`] gets.
#[derive(Clone, Copy, Debug)]
pub struct Placing(Where);

#[derive(Clone, Copy, Debug)]
enum Where {
    Anywhere,
    Apart,
    At(NonNull<u8>),
}

impl Placing {
    /// Those that the memory has anyway, which costs nothing.
    pub const ANYWHERE: Self = Self(Where::Anywhere);
    /// Any that are used for nothing else, so that the program can keep them afterwards.
    pub const APART: Self = Self(Where::Apart);

    /// Those from `address` on.
    ///
    /// # Safety
    ///
    /// Mapping with this replaces whatever was at those addresses, so nothing may still use it.
    pub unsafe fn at(address: NonNull<u8>) -> Self {
        Self(Where::At(address))
    }

    pub(crate) fn is_anywhere(self) -> bool {
        matches!(self.0, Where::Anywhere)
    }
}

/// What becomes of the addresses of a [`HostView`] that ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unplace {
    /// They return to the process.
    Release,
    /// They become the program's, reserved and inaccessible.
    KeepReserved,
}

/// A mapping of an allocation, as `vkMapMemory` gives it. Dropping it releases its addresses.
pub struct HostView {
    first: DeviceAddress,
    /// Its addresses, unless they are the allocation's.
    own: Option<(Mapping, Claim)>,
}

impl HostView {
    pub(crate) fn of_address(first: DeviceAddress) -> Self {
        Self { first, own: None }
    }

    /// A view of `bytes` of `span`, which must be shared unless it may be anywhere.
    pub(crate) fn new(span: &Span, bytes: Range<Bytes>, how: Placing) -> Result<Self, MemoryError> {
        if how.is_anywhere() {
            return Ok(Self::of_address(span.address() + bytes.start));
        }
        let (mapping, whole) = span.location();
        let last_page = span.size() - HOST_PAGE_SIZE;
        let start = Bytes(bytes.start.0 - bytes.start.0 % HOST_PAGE_SIZE.0).min(last_page);
        let end = bytes.end.align_up(HOST_PAGE_SIZE).max(start + HOST_PAGE_SIZE);
        let pages = whole.start + start..whole.start + end;
        // A view in the middle of a range that the program has reserved splits that too.
        let claim = Claim::need(Supply::Mappings, if let Where::At(_) = how.0 { 2 } else { 1 })?;
        let alias = match how.0 {
            // SAFETY: the promise made to `Placing::at`.
            Where::At(address) => unsafe { mapping.alias_at(pages, address) },
            Where::Anywhere | Where::Apart => mapping.alias(pages),
        }?;
        Ok(Self {
            first: DeviceAddress::direct(alias.start()) + (bytes.start - start),
            own: Some((alias, claim)),
        })
    }

    /// The first byte that was asked for.
    pub fn pointer(&self) -> *mut u8 {
        self.first.as_pointer()
    }

    /// Ends the view. If that fails, it is as it was.
    pub fn end(&mut self, how: Unplace) -> Result<(), MemoryError> {
        match (self.own.take(), how) {
            (_, Unplace::Release) => Ok(()),
            (None, Unplace::KeepReserved) => Err(MemoryError::NotApart),
            (Some((mapping, claim)), Unplace::KeepReserved) => {
                mapping.abandon().map_err(|(mapping, errno)| {
                    self.own = Some((mapping, claim));
                    errno.into()
                })
            }
        }
    }
}
