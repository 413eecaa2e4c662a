//! What a command does to some bytes.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::command::Party;
use crate::sync::Moment;
use crate::{CommandIndex, Direction, Mode, ShaderPlace, Stage, Usage, Watch};

/// The way in which a resource gives meaning to its memory. Bytes that are written through one are
/// undefined through another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Lens(pub u64);

impl Lens {
    /// That of all buffers and linear images.
    pub const LINEAR: Self = Self(0);
    /// That of images which are made to be aliased. It agrees with that of any image.
    pub const ALIASED: Self = Self(1);

    /// One that no other image has.
    pub fn unique() -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(1);
        Self(NEXT.fetch_add(1, Ordering::Relaxed) << 32)
    }

    /// Each page of a sparse image has its own, since memory that moves between them loses its meaning.
    pub(crate) fn at_sparse_page(self, page: Option<u64>) -> Self {
        page.filter(|_| self.0 > Self::ALIASED.0).map_or(self, |page| Self(self.0 + page))
    }

    pub(crate) fn agrees_with(self, other: Self) -> bool {
        self == other || self.0.min(other.0) == Self::ALIASED.0
    }
}

/// Which part of a command makes an access.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Role {
    /// The command itself, or its shader.
    Plain,
    /// A fragment's test or write, or the clear of an attachment inside its pass.
    Attachment,
    /// The load operation of an attachment.
    Load,
    /// Its store operation.
    Store,
    /// Either side of its resolve.
    Resolve,
    /// A layout transition.
    Transition,
}

/// One kind of access by one command.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct Deed {
    pub command: CommandIndex,
    pub mode: Mode,
    pub direction: Direction,
    pub role: Role,
    pub lens: Lens,
}

impl Deed {
    /// Whether results depend on what it reads. A copy only moves bytes.
    pub(crate) fn uses_values(&self) -> bool {
        self.direction != Direction::Write
            && matches!(self.role, Role::Plain | Role::Attachment)
            && self.mode.usage != Usage::Transfer
    }
}

/// A deed as the shadow keeps it.
#[derive(Clone)]
pub(crate) struct Act {
    pub party: Party,
    pub mode: Mode,
    pub direction: Direction,
}

impl Act {
    pub fn when(&self) -> (Stage, Moment) {
        (self.mode.stage, self.party.command.moment)
    }

    pub fn is_write(&self) -> bool {
        self.direction != Direction::Read
    }

    pub fn shares_command(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.party.command, &other.party.command)
    }

    /// Whether the rules of render passes put it before `later`, with no dependency.
    pub fn precedes_in_pass(&self, later: &Self) -> bool {
        let (Some(own), Some(theirs)) = (self.party.command.pass, later.party.command.pass) else {
            return false;
        };
        own.instance == theirs.instance
            && match (self.party.role, later.party.role) {
                (Role::Load, _) | (_, Role::Store) => true,
                (_, Role::Resolve) if !later.is_write() => true,
                (Role::Transition, _) => own.subpass < theirs.subpass,
                (Role::Plain, Role::Resolve) => own.subpass == theirs.subpass,
                (Role::Plain, _) | (_, Role::Plain | Role::Transition) => false,
                _ => own.subpass == theirs.subpass,
            }
    }
}

impl Watch {
    pub(crate) fn act(&self, deed: &Deed, place: Option<ShaderPlace>) -> Act {
        let party = Party { role: deed.role, ..self.party(deed.command, place) };
        Act { party, mode: deed.mode, direction: deed.direction }
    }
}
