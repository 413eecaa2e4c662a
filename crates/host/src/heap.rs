//! The driver's heap.

use std::alloc::{GlobalAlloc, Layout, System};

use super::{headroom, reserve};
use crate::Bytes;

/// The system's allocator, which falls back on the [`Reserve`](super::Reserve) and tells
/// [`ensure_heap_room`](super::ensure_heap_room) when to look.
pub struct GuestHeap;

/// The addresses that the heap holds and does not use. After a flood of small objects it may keep them
/// for good.
pub(super) fn idle() -> Bytes {
    // SAFETY: this only reads the C library's lists, under its own locks.
    Bytes(unsafe { libc::mallinfo2() }.fordblks as u64)
}

#[inline]
fn obtain(size: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let size = Bytes(size as u64);
    headroom::note_growth(size);
    let block = attempt();
    if block.is_null() { retry(size, attempt) } else { block }
}

#[cold]
fn retry(size: Bytes, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let mut block = std::ptr::null_mut::<u8>();
    while block.is_null() && reserve::spend(size).is_ok() {
        block = attempt();
    }
    block
}

// SAFETY: every block is the system allocator's, and a failed attempt changes nothing, so it can be
// repeated. Spending the reserve neither allocates nor unwinds.
unsafe impl GlobalAlloc for GuestHeap {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        obtain(layout.size(), move || unsafe { System.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promise.
        obtain(layout.size(), move || unsafe { System.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller's promise.
        obtain(size, move || unsafe { System.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller's promise.
        unsafe { System.dealloc(block, layout) }
    }
}
