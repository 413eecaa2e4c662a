//! Where the bytes of allocations come from.
//!
//! A process has only so many mappings and files, and a program may make millions of allocations. So an
//! allocation is a [`Span`] of a larger chunk, and has a mapping or a file to itself only while the
//! driver's share of those lasts.

mod arena;
mod chunk;
mod export;
#[expect(unsafe_code, reason = "takes and tests locks on parts of files")]
mod file_lock;
mod pool;
#[expect(unsafe_code, reason = "takes the promise behind a placed mapping")]
mod view;

use std::os::fd::AsFd;

use lacuna_host::{Claim, Commit, HUGE_PAGE, Mapping, ShareTaken, Supply, memory_file};

use arena::Arena;
pub(crate) use chunk::Span;
use chunk::{Chunk, Nature};
pub use export::Reexport;
pub(crate) use export::{Exportable, Exports};
use pool::Pool;
pub use view::{HostView, Placing, Unplace};

use crate::{Bytes, Contents, HOST_PAGE_SIZE, MemoryError, garbage};

/// Memory that is used a sparse page at a time has huge pages only this far, since each scattered page
/// could commit one.
const COARSE_PART: Bytes = Bytes::mib(32);

/// The host memory of one device group.
pub(crate) struct Store {
    pool: Pool,
    coarse: Arena,
    fine: Arena,
    shared: Arena,
    doubled: Arena,
    pub exports: Exports,
}

impl Default for Store {
    fn default() -> Self {
        Self {
            pool: Pool::default(),
            coarse: Arena::new(Nature::Private(Commit::Coarse)),
            fine: Arena::new(Nature::Private(Commit::Fine)),
            shared: Arena::new(Nature::Shared),
            doubled: Arena::new(Nature::Doubled),
            exports: Exports::default(),
        }
    }
}

impl Store {
    /// Private memory, which may have been used before. It should end in [`Self::recycle`].
    pub fn pooled(&self, size: Bytes, contents: Contents) -> Result<Span, MemoryError> {
        let class = pool::size_class(size);
        match self.pool.take(class) {
            Some(used) if contents == Contents::Zeroed => {
                used.zero(size);
                Ok(used)
            }
            Some(used) => Ok(used),
            None => self.private(class),
        }
    }

    pub fn recycle(&self, span: Span) {
        self.pool.give(span);
    }

    /// Zeroed private memory, with huge pages if it is large.
    pub fn private(&self, size: Bytes) -> Result<Span, MemoryError> {
        if size < HUGE_PAGE {
            return self.untouched(size);
        }
        self.with_room(|| match (size > COARSE_PART).then(|| Claim::want(Supply::Mappings, 3)) {
            Some(Some(claim)) => Ok(Chunk::alone(Mapping::anonymous(size, Commit::Coarse)?, claim)),
            _ => self.coarse.take(size),
        })
    }

    /// Zeroed private memory that costs only the pages which are written.
    pub fn untouched(&self, size: Bytes) -> Result<Span, MemoryError> {
        self.with_room(|| self.fine.take(size))
    }

    /// Zeroed memory that can be shown at other addresses.
    pub fn shared(&self, size: Bytes) -> Result<Span, MemoryError> {
        self.with_room(|| self.shared.take(size))
    }

    /// Zeroed memory with a [back door](Span::back_door).
    pub fn doubled(&self, size: Bytes) -> Result<Span, MemoryError> {
        self.with_room(|| self.doubled.take(size))
    }

    /// Private memory full of garbage, which costs only the pages that are later written. It takes many
    /// mappings.
    pub fn garbage(&self, size: Bytes) -> Result<Span, MemoryError> {
        let pieces = size.0.div_ceil(garbage::PERIOD.0);
        let claim = Claim::want(Supply::Mappings, pieces);
        let claim = claim.ok_or(ShareTaken(Supply::Mappings))?;
        let file = memory_file(garbage::PERIOD)?;
        garbage::fill(0, Mapping::of_file(file.as_fd(), Bytes::ZERO, garbage::PERIOD)?.cells());
        Ok(Chunk::alone(Mapping::repeating(file.as_fd(), garbage::PERIOD, size)?, claim))
    }

    fn with_room(&self, take: impl Fn() -> Result<Span, MemoryError>) -> Result<Span, MemoryError> {
        take().or_else(|_| {
            self.pool.release_all();
            take()
        })
    }
}

impl Span {
    /// Limits what huge pages can waste, now that the memory is used a sparse page at a time.
    pub fn expect_scattered_use(&self) {
        self.commit_finely_from(COARSE_PART);
    }
}

/// The whole host pages that hold `size` bytes, and at least one.
fn whole_pages(size: Bytes) -> Bytes {
    size.max(Bytes(1)).align_up(HOST_PAGE_SIZE)
}
