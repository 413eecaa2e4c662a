//! Finding out afterwards whether the host has read some pages, with no signal and no privilege.

use std::ops::Range;
use std::sync::Arc;

use lacuna_host::{Claim, Supply};

use super::mirror::Mirror;
use crate::Bytes;

/// Whole host pages that are out of the page tables. A touch brings them back, and changes nothing else.
pub struct ReadTrap {
    mirror: Arc<Mirror>,
    pages: Range<Bytes>,
    _claim: Claim,
}

impl ReadTrap {
    pub(super) fn set(mirror: &Arc<Mirror>, pages: Range<Bytes>) -> Option<Self> {
        let trap =
            Self { _claim: Claim::want(Supply::Mappings, 2)?, mirror: Arc::clone(mirror), pages };
        mirror.host().location().0.withdraw(trap.in_mapping()).ok().map(|()| trap)
    }

    fn in_mapping(&self) -> Range<Bytes> {
        let start = self.mirror.host().location().1.start;
        start + self.pages.start..start + self.pages.end
    }

    /// The offsets of its pages in the allocation.
    pub fn pages(&self) -> Range<Bytes> {
        self.pages.clone()
    }

    /// The offset of a page near which the host has read or stored.
    pub fn sprung_at(&self) -> Option<Bytes> {
        let (mapping, span) = self.mirror.host().location();
        Some(mapping.first_present(self.in_mapping())? - span.start)
    }

    /// Whether the host has changed any of its bytes. Looking springs the trap.
    pub fn has_stores(&self) -> bool {
        self.mirror.has_stores(self.pages())
    }
}

impl Drop for ReadTrap {
    fn drop(&mut self) {
        self.mirror.host().location().0.rejoin(self.in_mapping());
    }
}
