//! One mapping, and the spans that are cut from it. Cutting and freeing never split the mapping.

use std::ops::Range;
use std::os::fd::{AsFd, BorrowedFd, OwnedFd};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use lacuna_host::{Claim, Commit, Mapping};
use parking_lot::Mutex;
use rustix::io::Result;

use crate::cells::{CELL, Cell};
use crate::free_list::FreeList;
use crate::{Bytes, DeviceAddress};

/// What the chunks of an arena are made of.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Nature {
    Private(Commit),
    /// Memory that can be shown at other addresses.
    Shared,
    /// The same, mapped twice.
    Doubled,
    /// A file that holds many allocations.
    File,
}

enum Role {
    /// It was made for one allocation, and is unmapped with the last piece of that.
    Alone { _claim: Claim },
    /// Its free bytes are zero.
    Common { nature: Nature, free: Mutex<FreeList>, process: u32 },
}

pub(super) struct Chunk {
    mapping: Mapping,
    second: Option<Mapping>,
    file: Option<OwnedFd>,
    role: Role,
}

impl Chunk {
    /// A chunk for many spans.
    pub fn common(nature: Nature, size: Bytes) -> Result<Arc<Self>> {
        let file =
            (nature == Nature::File).then(|| super::export::common_file(size)).transpose()?;
        let mapping = match (nature, &file) {
            (Nature::Private(commit), _) => Mapping::anonymous(size, commit),
            (_, Some(file)) => Mapping::of_file(file.as_fd(), Bytes::ZERO, size),
            (_, None) => Mapping::shared(size),
        }?;
        let second = (nature == Nature::Doubled).then(|| mapping.alias(Bytes::ZERO..size));
        let (free, process) = (FreeList::of(0..size.0).into(), std::process::id());
        let role = Role::Common { nature, free, process };
        Ok(Arc::new(Self { second: second.transpose()?, mapping, file, role }))
    }

    /// All of `mapping`, as one span.
    pub fn alone(mapping: Mapping, _claim: Claim) -> Span {
        let range = Bytes::ZERO..mapping.size();
        let chunk = Self { mapping, second: None, file: None, role: Role::Alone { _claim } };
        Span { chunk: chunk.into(), range }
    }

    pub fn size(&self) -> Bytes {
        self.mapping.size()
    }

    /// Its free bytes, unless a forked child would share them with its parent.
    fn free_list(&self) -> Option<(Nature, &Mutex<FreeList>)> {
        match &self.role {
            Role::Common { nature: nature @ Nature::Private(_), free, .. } => Some((*nature, free)),
            Role::Common { nature, free, process } => {
                (*process == std::process::id()).then_some((*nature, free))
            }
            Role::Alone { .. } => None,
        }
    }

    /// `size` zeroed bytes, which must be whole host pages.
    pub fn cut(self: &Arc<Self>, size: Bytes) -> Option<Span> {
        let start = Bytes(self.free_list()?.1.lock().take(size.0)?);
        Some(Span { chunk: Arc::clone(self), range: start..start + size })
    }
}

/// Whole host pages of a chunk. They return to it on drop, and their memory to the kernel.
pub(crate) struct Span {
    chunk: Arc<Chunk>,
    range: Range<Bytes>,
}

fn cells_in<'m>(mapping: &'m Mapping, range: &Range<Bytes>) -> &'m [Cell] {
    &mapping.cells()[range.start.as_usize() / CELL..range.end.as_usize() / CELL]
}

impl Span {
    pub fn address(&self) -> DeviceAddress {
        DeviceAddress::direct(self.chunk.mapping.start()) + self.range.start
    }

    pub fn size(&self) -> Bytes {
        self.range.end - self.range.start
    }

    pub fn cells(&self) -> &[Cell] {
        cells_in(&self.chunk.mapping, &self.range)
    }

    /// The same pages at other addresses, if it has such, where no protection of its own applies.
    pub fn back_door(&self) -> &[Cell] {
        cells_in(self.chunk.second.as_ref().unwrap_or(&self.chunk.mapping), &self.range)
    }

    /// The addresses of the whole mapping that it is part of.
    pub fn surroundings(&self) -> Range<DeviceAddress> {
        let start = DeviceAddress::direct(self.chunk.mapping.start());
        start..start + self.chunk.size()
    }

    /// That mapping, and where the span lies in it.
    pub fn location(&self) -> (&Mapping, Range<Bytes>) {
        (&self.chunk.mapping, self.range.clone())
    }

    /// The file that it shares with other spans.
    pub(super) fn common_file(&self) -> Option<BorrowedFd<'_>> {
        self.chunk.file.as_ref().map(AsFd::as_fd)
    }

    /// Keeps the first `size` bytes, which are whole host pages, and gives the rest if there is any.
    pub(super) fn split_off(&mut self, size: Bytes) -> Option<Self> {
        (size < self.size()).then(|| {
            let middle = self.range.start + size;
            let end = std::mem::replace(&mut self.range.end, middle);
            Self { chunk: Arc::clone(&self.chunk), range: middle..end }
        })
    }

    pub(super) fn ends_at_start_of(&self, next: &Self) -> bool {
        Arc::ptr_eq(&self.chunk, &next.chunk) && self.range.end == next.range.start
    }

    /// The opposite of [`Self::split_off`].
    pub(super) fn append(&mut self, mut next: Self) {
        assert!(self.ends_at_start_of(&next));
        self.range.end = std::mem::replace(&mut next.range.end, next.range.start);
    }

    /// Gives up the span without ever clearing or reusing its bytes.
    pub(super) fn leave_as_it_is(mut self) {
        self.range.end = self.range.start;
    }

    /// Sets the first `size` bytes to zero.
    pub fn zero(&self, size: Bytes) {
        let cells = self.back_door().iter().take(size.as_usize().div_ceil(CELL));
        cells.for_each(|cell| cell.store(0, Relaxed));
    }

    /// Gives the memory of a private span back to the kernel, and keeps its addresses.
    pub fn discard(&self) -> Result<()> {
        self.chunk.mapping.discard(self.range.clone())
    }

    /// How much the kernel has given memory to.
    pub fn committed(&self) -> Bytes {
        self.chunk.mapping.committed(self.range.clone())
    }

    /// Only a chunk that stands alone has a claim on the mappings that this takes.
    pub(super) fn commit_finely_from(&self, start: Bytes) {
        if matches!(self.chunk.role, Role::Alone { .. }) && start < self.size() {
            self.chunk.mapping.commit_finely(self.range.start + start..self.range.end);
        }
    }
}

impl Drop for Span {
    fn drop(&mut self) {
        let Self { chunk, range } = &*self;
        if range.is_empty() {
            return;
        }
        let Some((nature, free)) = chunk.free_list() else {
            // The pool cuts up private chunks, and one piece must not keep the others' memory.
            if Arc::strong_count(chunk) > 1 && matches!(chunk.role, Role::Alone { .. }) {
                _ = self.discard();
            }
            return;
        };
        let discarded = match nature {
            Nature::Private(_) => self.discard(),
            _ => chunk.mapping.discard_shared(range.clone()),
        };
        // The kernel keeps pages that the program has locked.
        if discarded.is_err() {
            self.zero(self.size());
        }
        free.lock().give(range.start.0..range.end.0);
    }
}
