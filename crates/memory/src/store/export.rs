//! Memory that other devices and processes can have too.
//!
//! While there are few such allocations, each is a file. Later ones share files: a descriptor then names
//! its part by a [lock](file_lock), which also keeps the part from being used again while it is imported.

use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;

use lacuna_host::{Claim, Mapping, Supply, memory_file};
use parking_lot::Mutex;
use rustix::fs::{SealFlags, fcntl_add_seals, fcntl_get_seals, fstat};
use rustix::io::{Errno, fcntl_dupfd_cloexec};

use super::arena::Arena;
use super::chunk::{Chunk, Nature, Span};
use super::{file_lock, whole_pages};
use crate::{Bytes, MemoryError};

/// What tells a file of many allocations from a file of one.
const COMMON: SealFlags = SealFlags::SHRINK.union(SealFlags::GROW);

pub(super) fn common_file(size: Bytes) -> rustix::io::Result<OwnedFd> {
    let file = memory_file(size)?;
    fcntl_add_seals(&file, COMMON)?;
    Ok(file)
}

/// Whether imported memory may be exported again, which takes a descriptor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Reexport {
    Allowed,
    Never,
}

/// Freed parts of common files that someone still held at the last look.
#[derive(Default)]
struct Lingering {
    spans: Vec<Span>,
    /// The next look is due when there are twice as many, or twice as many bytes, as after the last.
    after_last_look: (usize, Bytes),
    size: Bytes,
}

fn is_held(span: &Span) -> bool {
    span.common_file().is_some_and(|file| file_lock::is_held(file, span.location().1))
}

impl Lingering {
    fn add(&mut self, span: Span) {
        self.size += span.size();
        self.spans.push(span);
        let (count, size) = self.after_last_look;
        if self.spans.len() > 2 * count || self.size > size * 2u64 {
            self.spans.retain(is_held);
            self.size = Bytes(self.spans.iter().map(|span| span.size().0).sum());
            self.after_last_look = (self.spans.len(), self.size);
        }
    }
}

impl Drop for Lingering {
    fn drop(&mut self) {
        self.spans.drain(..).filter(is_held).for_each(Span::leave_as_it_is);
    }
}

/// Makes [`Exportable`] memory.
pub(crate) struct Exports {
    arena: Arena,
    lingering: Arc<Mutex<Lingering>>,
}

impl Default for Exports {
    fn default() -> Self {
        Self { arena: Arena::new(Nature::File), lingering: Arc::default() }
    }
}

enum Handle {
    /// Duplicates of this name the memory.
    Descriptor(OwnedFd, #[expect(dead_code, reason = "it is only held")] Claim),
    /// The span's own file does, with a lock.
    Part(Arc<Mutex<Lingering>>),
    None,
}

/// Memory that others may have too.
pub(crate) struct Exportable {
    /// Taken only on drop.
    span: Option<Span>,
    handle: Handle,
    identity: u64,
}

/// Inode numbers of memory files count up from zero, and positions are whole pages.
fn identity(file: BorrowedFd<'_>, start: Bytes) -> Result<u64, Errno> {
    Ok((fstat(file)?.st_ino ^ start.0.rotate_left(20)) & (u64::MAX >> 1))
}

impl Exports {
    /// New zeroed memory.
    pub fn create(&self, size: Bytes) -> Result<Exportable, MemoryError> {
        let size = whole_pages(size);
        if let Some(claims) = Claim::want(Supply::Files, 1).zip(Claim::want(Supply::Mappings, 1)) {
            let file = memory_file(size)?;
            let span = Chunk::alone(Mapping::of_file(file.as_fd(), Bytes::ZERO, size)?, claims.1);
            let identity = identity(file.as_fd(), Bytes::ZERO)?;
            let handle = Handle::Descriptor(file, claims.0);
            return Ok(Exportable { span: Some(span), handle, identity });
        }
        let span = self.arena.take(size)?;
        let file = span.common_file().expect("the arena's chunks are files");
        let identity = identity(file, span.location().1.start)?;
        let handle = Handle::Part(Arc::clone(&self.lingering));
        Ok(Exportable { span: Some(span), handle, identity })
    }
}

impl Exportable {
    /// The first `size` bytes of what `file` names. The descriptor stays the caller's.
    pub fn import(file: BorrowedFd<'_>, size: Bytes, again: Reexport) -> Result<Self, MemoryError> {
        let part = match fcntl_get_seals(file) {
            Ok(COMMON) => file_lock::held_part(file).ok_or(Errno::BADF)?,
            _ => Bytes::ZERO..Bytes(fstat(file)?.st_size.cast_unsigned()),
        };
        let actual = part.end - part.start;
        if actual < size {
            return Err(MemoryError::ImportTooSmall { requested: size, actual });
        }
        let handle = match again {
            Reexport::Allowed => {
                let claim = Claim::need(Supply::Files, 1)?;
                Handle::Descriptor(fcntl_dupfd_cloexec(file, 0)?, claim)
            }
            Reexport::Never => Handle::None,
        };
        let claim = Claim::need(Supply::Mappings, 1)?;
        let span = Chunk::alone(Mapping::of_file(file, part.start, whole_pages(size))?, claim);
        Ok(Self { span: Some(span), handle, identity: identity(file, part.start)? })
    }

    pub fn span(&self) -> &Span {
        self.span.as_ref().expect("it is not being dropped")
    }

    /// A number below 2^63 that the memory has wherever it is imported.
    pub fn identity(&self) -> u64 {
        self.identity
    }

    /// A new descriptor for [`Self::import`].
    pub fn export(&self) -> Result<OwnedFd, MemoryError> {
        match (&self.handle, self.span().common_file()) {
            (Handle::Descriptor(file, _), _) => Ok(fcntl_dupfd_cloexec(file, 0)?),
            (Handle::Part(_), Some(file)) => {
                file_lock::open_holding(file, self.span().location().1)
                    .map_err(|error| Errno::from_io_error(&error).unwrap_or(Errno::IO).into())
            }
            _ => Err(MemoryError::NotShareable),
        }
    }
}

impl Drop for Exportable {
    fn drop(&mut self) {
        if let (Handle::Part(lingering), Some(span)) = (&self.handle, self.span.take())
            && is_held(&span)
        {
            lingering.lock().add(span);
        }
    }
}
