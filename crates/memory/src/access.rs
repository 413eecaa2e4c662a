//! Reading and writing through device addresses.

use std::ptr::{self, NonNull};

use parking_lot::Mutex;

use crate::coherence::{Coherence, WriteLog};
use crate::reclaim::Ticket;
use crate::{Bytes, DeviceAddress, DeviceRange, MemorySystem, PAGE_SIZE, PageTableView};

/// Consecutive device bytes that are also consecutive on the host, or all unbound.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    /// The first byte, unless the run is unbound.
    pub host: Option<NonNull<u8>>,
    /// The length in bytes.
    pub length: usize,
}

/// A stretch of device work. Host pointers found through it stay mapped until it is dropped.
///
/// Whoever writes, by any means, must also [note](Self::note_write) it.
///
/// The `unsafe` functions share one requirement: each direct range must lie in live host memory.
/// Data races are the application's to prevent, as on any device.
pub struct Access<'a> {
    system: &'a MemorySystem,
    ticket: Ticket,
    written: Mutex<WriteLog>,
}

impl<'a> Access<'a> {
    pub(crate) fn new(system: &'a MemorySystem) -> Self {
        Self { system, ticket: system.reclaimer.enter(), written: Mutex::default() }
    }

    /// The device that does the work.
    pub fn system(&self) -> &'a MemorySystem {
        self.system
    }

    /// The page table, for generated code. It is null until the device has a sparse resource.
    pub fn page_table(&self) -> PageTableView {
        self.system.page_table.get().map(|table| table.view(self.system.bank)).unwrap_or_default()
    }

    /// The host location of one byte, unless its page is unbound.
    #[inline]
    pub fn resolve(&self, address: DeviceAddress) -> Option<NonNull<u8>> {
        if !address.is_paged() {
            return NonNull::new(address.as_pointer());
        }
        let page = self.system.page_table.get()?.page_of(self.system.bank, address)?;
        NonNull::new((page + Bytes(address.0 % PAGE_SIZE.0)).as_pointer())
    }

    /// The run that starts at `address`, cut to `limit` bytes and to the end of a page.
    #[inline]
    pub fn run(&self, address: DeviceAddress, limit: usize) -> Run {
        let rest_of_page = (PAGE_SIZE.0 - address.0 % PAGE_SIZE.0) as usize;
        let length = if address.is_paged() { limit.min(rest_of_page) } else { limit };
        Run { host: self.resolve(address), length }
    }

    /// Calls `visit` with each run of a range and its offset in the range.
    #[inline]
    fn for_each_run(&self, start: DeviceAddress, length: usize, mut visit: impl FnMut(usize, Run)) {
        let mut done = 0;
        while done < length {
            let run = self.run(start + Bytes(done as u64), length - done);
            visit(done, run);
            done += run.length;
        }
    }

    #[inline]
    fn coherence(&self) -> Option<&Coherence> {
        self.system.coherence.as_deref().filter(|coherence| coherence.is_in_use())
    }

    /// Whether any write needs to be noted, because some memory is not coherent.
    #[inline]
    pub fn logs_writes(&self) -> bool {
        self.coherence().is_some()
    }

    /// Whether writes to the resource that holds `address` need to be noted.
    pub fn must_note(&self, address: DeviceAddress) -> bool {
        self.coherence().is_some_and(|coherence| address.is_paged() || coherence.holds(address))
    }

    /// Notes that the work writes some of `range` before it next [exposes](Self::expose_writes).
    #[inline]
    pub fn note_write(&self, range: DeviceRange) {
        if self.logs_writes() {
            let log = &mut *self.written.lock();
            self.for_each_run(range.address, range.size.as_usize(), |_, Run { host, length }| {
                host.inspect(|host| log.add(DeviceAddress::direct(host.as_ptr()), length));
            });
        }
    }

    /// Must come between the writes and any signal after which the host may store to the same bytes.
    /// Dropping the access does it too.
    #[inline]
    pub fn expose_writes(&self) {
        if let Some(coherence) = self.coherence() {
            let written = self.written.lock().take();
            written.into_iter().for_each(|run| coherence.expose(run));
        }
    }

    /// Copies `length` bytes.
    ///
    /// # Safety
    ///
    /// See the type.
    #[inline]
    pub unsafe fn copy(&self, source: DeviceAddress, destination: DeviceAddress, length: Bytes) {
        // SAFETY: the caller's promise.
        unsafe { self.copy_or(source, destination, length, source.unbound_byte()) }
    }

    /// Copies, and stores `hole` for each byte of the source that is unbound.
    #[inline]
    unsafe fn copy_or(
        &self,
        source: DeviceAddress,
        destination: DeviceAddress,
        length: Bytes,
        hole: u8,
    ) {
        self.for_each_run(destination, length.as_usize(), |offset, to| {
            let Some(target) = to.host else { return };
            self.for_each_run(source + Bytes(offset as u64), to.length, |offset, from| {
                // SAFETY: both runs are live, by the caller's promise or by the page table.
                unsafe {
                    match from.host {
                        Some(host) => host.copy_to(target.add(offset), from.length),
                        None => target.add(offset).write_bytes(hole, from.length),
                    }
                }
            });
        });
    }

    /// Fills `bytes` from the device. Unbound pages give zeros on any device, because garbage in the
    /// parameters of a command would be work without end.
    ///
    /// # Safety
    ///
    /// See the type.
    #[inline]
    pub unsafe fn read(&self, source: DeviceAddress, bytes: &mut [u8]) {
        let destination = DeviceAddress::direct(bytes.as_mut_ptr());
        // SAFETY: the slice is live, and the caller vouches for the source.
        unsafe { self.copy_or(source, destination, Bytes(bytes.len() as u64), 0) }
    }

    /// Stores `bytes` on the device.
    ///
    /// # Safety
    ///
    /// See the type.
    #[inline]
    pub unsafe fn write(&self, destination: DeviceAddress, bytes: &[u8]) {
        let source = DeviceAddress::direct(bytes.as_ptr());
        // SAFETY: the slice is live, and the caller vouches for the destination.
        unsafe { self.copy(source, destination, Bytes(bytes.len() as u64)) }
    }

    /// Repeats `pattern` over `length` bytes, starting with its first byte.
    ///
    /// # Safety
    ///
    /// See the type.
    #[inline]
    pub unsafe fn fill(&self, destination: DeviceAddress, length: Bytes, pattern: &[u8; 64]) {
        self.for_each_run(destination, length.as_usize(), |offset, run| {
            let Some(target) = run.host else { return };
            let mut line = *pattern;
            line.rotate_left(offset % pattern.len());
            let whole = run.length - run.length % line.len();
            // SAFETY: every store is inside the run, which is live.
            unsafe {
                for start in (0..whole).step_by(line.len()) {
                    target.add(start).cast::<[u8; 64]>().write(line);
                }
                ptr::copy(line.as_ptr(), target.add(whole).as_ptr(), run.length - whole);
            }
        });
    }
}

impl Drop for Access<'_> {
    fn drop(&mut self) {
        self.expose_writes();
        self.system.reclaimer.leave(self.ticket);
    }
}
