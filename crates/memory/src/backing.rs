//! The host memory behind an allocation.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use ash::vk;
use parking_lot::Mutex;

use crate::cells::{ByteMask, CELL, cells_of};
use crate::coherence::{HostCopy, MirrorSpec, ReadTrap};
use crate::garbage::{self, FirstSight};
use crate::granules::LinearRanges;
use crate::profile::NewMemory;
use crate::store::{Exportable, Span, Store};
use crate::{
    AllocationRequest, Bytes, Contents, DeviceAddress, HostView, MemoryError, MemorySystem,
    MemoryType, Placing, Source,
};

enum Storage {
    Pooled(Span, Arc<Store>),
    Lazy(Span),
    Private(Span),
    Placeable(Span),
    /// The device's side of memory that is not coherent.
    Mirrored(Box<HostCopy>),
    Exportable(Box<Exportable>),
    Borrowed(DeviceAddress),
}

impl Storage {
    fn new(
        system: &MemorySystem,
        request: &AllocationRequest<'_>,
        memory_type: &MemoryType,
    ) -> Result<Self, MemoryError> {
        let (store, size) = (&system.store, request.size.max(Bytes(1)));
        let is_garbage = request.contents == Contents::Undefined
            && system.profile().behaviour.new_memory == NewMemory::Garbage;
        let spoil = |span: &Span| if is_garbage { FirstSight::spoil(span) } else { <_>::default() };
        let coherence = system.coherence.as_ref().filter(|_| memory_type.is_non_coherent());
        Ok(match (request.source, coherence) {
            // Others write to these unseen, so the host can have no copy that lags behind.
            (Source::Host(lent), _) => Self::Borrowed(lent.0),
            (Source::File(file, again), _) => {
                Self::Exportable(Exportable::import(file, size, again)?.into())
            }
            (Source::Exportable, _) => Self::Exportable(
                store.exports.create(size).inspect(|it| _ = spoil(it.span()))?.into(),
            ),
            (source @ (Source::Private | Source::Placeable), Some(coherence)) => {
                let is_placeable = matches!(source, Source::Placeable);
                let (device, first_sight) = if is_garbage && !is_placeable {
                    garbage::allocate(store, size)?
                } else {
                    let device = store.private(size)?;
                    let first_sight = spoil(&device);
                    (device, first_sight)
                };
                let spec = MirrorSpec { device, first_sight, is_placeable };
                Self::Mirrored(HostCopy::new(coherence, spec).into())
            }
            (Source::Placeable, None) => {
                Self::Placeable(store.shared(size).inspect(|span| _ = spoil(span))?)
            }
            (Source::Private, None)
                if memory_type.flags.contains(vk::MemoryPropertyFlags::LAZILY_ALLOCATED) =>
            {
                Self::Lazy(store.untouched(size)?)
            }
            (Source::Private, None) if is_garbage => {
                Self::Private(garbage::allocate(store, size)?.0)
            }
            (Source::Private, None) => {
                Self::Pooled(store.pooled(size, request.contents)?, Arc::clone(store))
            }
        })
    }

    /// What the device uses, or else the address of the application's own memory.
    fn span(&self) -> Result<&Span, DeviceAddress> {
        match self {
            Self::Pooled(span, _) | Self::Lazy(span) | Self::Private(span) => Ok(span),
            Self::Placeable(span) => Ok(span),
            Self::Mirrored(copy) => Ok(copy.device()),
            Self::Exportable(shared) => Ok(shared.span()),
            Self::Borrowed(address) => Err(*address),
        }
    }
}

/// The host memory of an allocation. A resource that is bound to the allocation keeps this alive, so
/// its address never dangles, even after the allocation is freed.
pub struct Backing {
    address: DeviceAddress,
    storage: Storage,
    pub(crate) linear: Mutex<LinearRanges>,
}

impl Backing {
    pub(crate) fn new(
        system: &MemorySystem,
        request: &AllocationRequest<'_>,
        memory_type: &MemoryType,
    ) -> Result<Self, MemoryError> {
        let storage = Storage::new(system, request, memory_type)?;
        let address = storage.span().map_or_else(|borrowed| borrowed, Span::address);
        Ok(Self { address, storage, linear: Mutex::default() })
    }

    /// The direct address of the first byte.
    pub fn address(&self) -> DeviceAddress {
        self.address
    }

    /// Whether the host maps a copy of its own, which needs flushes.
    pub fn is_mirrored(&self) -> bool {
        self.host_copy().is_some()
    }

    /// The bytes of `range` that a flush would change for the device, as ascending runs of whole 32-bit
    /// words. There are none in coherent memory.
    pub fn unflushed(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        self.host_copy().map(|copy| copy.unflushed(range)).unwrap_or_default()
    }

    /// Sets a trap for the host's reads of whole host pages, if the memory allows that.
    pub fn trap_reads(&self, pages: Range<Bytes>) -> Option<ReadTrap> {
        self.host_copy()?.trap_reads(pages)
    }

    /// Whether another device, process or address can reach the same bytes.
    pub fn is_external(&self) -> bool {
        matches!(self.storage, Storage::Exportable(_) | Storage::Borrowed(_))
    }

    /// Copies what the device holds, from a multiple of 8 bytes on. It leaves what is out of reach.
    pub fn copy_cells(&self, offset: Bytes, copy: &mut [u64]) {
        let cells =
            self.storage.span().ok().and_then(|span| span.cells().get(offset.as_usize() / CELL..));
        copy.iter_mut()
            .zip(cells.unwrap_or_default())
            .for_each(|(copy, cell)| *copy = cell.load(Relaxed));
    }

    /// Gives the pages of freed memory back to the kernel and keeps its addresses. Says whether it
    /// could.
    pub fn discard(&self) -> bool {
        match &self.storage {
            Storage::Pooled(span, _) | Storage::Lazy(span) | Storage::Private(span) => {
                span.discard().is_ok()
            }
            _ => false,
        }
    }

    pub(crate) fn host_copy(&self) -> Option<&HostCopy> {
        if let Storage::Mirrored(copy) = &self.storage { Some(copy) } else { None }
    }

    pub(crate) fn exportable(&self) -> Option<&Exportable> {
        if let Storage::Exportable(shared) = &self.storage { Some(shared) } else { None }
    }

    pub(crate) fn view(&self, bytes: Range<Bytes>, how: Placing) -> Result<HostView, MemoryError> {
        match &self.storage {
            Storage::Mirrored(copy) => copy.view(bytes, how),
            Storage::Placeable(span) => HostView::new(span, bytes, how),
            Storage::Exportable(shared) => HostView::new(shared.span(), bytes, how),
            _ if how.is_anywhere() => Ok(HostView::of_address(self.address + bytes.start)),
            _ => Err(MemoryError::NotShareable),
        }
    }

    /// Puts garbage in `bytes`, unless the memory is the application's own.
    pub(crate) fn spoil(&self, bytes: Range<Bytes>) {
        let Ok(span) = self.storage.span() else { return };
        let within = bytes.start.as_usize()..bytes.end.min(span.size()).as_usize();
        for index in cells_of(&within) {
            ByteMask::within(index, &within).store(&span.cells()[index], garbage::cell(index));
        }
        self.host_copy().inspect(|copy| copy.expose(bytes));
    }

    /// Limits what huge pages can waste, now that the memory is used a sparse page at a time.
    pub(crate) fn expect_scattered_use(&self) {
        if let Storage::Pooled(span, _) = &self.storage {
            span.expect_scattered_use();
        }
    }

    /// How much has been touched, if the memory is lazily allocated.
    pub(crate) fn lazy_commitment(&self) -> Option<Bytes> {
        if let Storage::Lazy(span) = &self.storage { Some(span.committed()) } else { None }
    }
}

impl Drop for Backing {
    fn drop(&mut self) {
        let nothing = Storage::Borrowed(DeviceAddress::NULL);
        if let Storage::Pooled(span, store) = std::mem::replace(&mut self.storage, nothing) {
            store.recycle(span);
        }
    }
}
