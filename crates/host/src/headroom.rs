//! Keeping clear of a cap on the process's memory.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, Result};
use rustix::process::{Resource, getrlimit};

use super::{heap, reserve};
use crate::mapping::Mapping;
use crate::{Bytes, HOST_PAGE_SIZE};

/// What device memory, devices and pipelines leave free: enough to record and run some work.
const HEADROOM: Bytes = Bytes::mib(64);
/// What small objects and commands leave free: enough for that work to end, and for the program to
/// handle the error.
const HEAP_HEADROOM: Bytes = Bytes::mib(32);
/// What stays free however much the heap has idle. The C library aborts if a new thread finds no room
/// for its thread-local data.
pub(super) const LEAST_HEADROOM: Bytes = Bytes::mib(8);
/// The heap may grow by this much between two looks at the caps.
const STEP: Bytes = Bytes::mib(4);

static IS_CAPPED: AtomicBool = AtomicBool::new(false);
/// The bytes that the heap has handed out under a cap since the last look that found room.
static GROWTH: AtomicU64 = AtomicU64::new(0);

/// Whether the last look found a cap.
#[inline]
pub fn is_capped() -> bool {
    IS_CAPPED.load(Relaxed)
}

/// Notes a block of the heap. Near a cap, the C library maps a page even for the smallest.
#[inline]
pub(super) fn note_growth(size: Bytes) {
    if is_capped() {
        GROWTH.fetch_add(size.clamp(HOST_PAGE_SIZE, STEP).0, Relaxed);
    }
}

/// Makes the next [`ensure_heap_room`] look.
pub(super) fn note_shortage() {
    GROWTH.fetch_add(STEP.0, Relaxed);
}

/// Fails unless the process may map `size` more bytes, and still has room to work.
pub fn ensure_headroom(size: Bytes) -> Result<()> {
    ensure_free(size, HEADROOM)
}

/// Fails unless the heap can grow by `size`. While there is no cap, a small size costs one load.
#[inline]
pub fn ensure_heap_room(size: Bytes) -> Result<()> {
    #[cold]
    fn look(size: Bytes) -> Result<()> {
        ensure_free(size, HEAP_HEADROOM).inspect(|()| GROWTH.store(0, Relaxed))
    }
    if GROWTH.load(Relaxed).saturating_add(size.0) < STEP.0 { Ok(()) } else { look(size) }
}

/// Fails unless the reserve is whole, and `size` more bytes would leave `margin` for the heap.
pub(super) fn ensure_free(size: Bytes, margin: Bytes) -> Result<()> {
    let caps = [Resource::As, Resource::Data].map(|cap| getrlimit(cap).current.map(Bytes));
    let has_cap = caps != [None; 2];
    if has_cap != is_capped() {
        IS_CAPPED.store(has_cap, Relaxed);
    }
    reserve::refill()?;
    if !has_cap {
        return Ok(());
    }
    let fits = |margin: Bytes| fits_under(caps, Bytes(size.0.saturating_add(margin.0)));
    let has_room = fits(margin) || fits(LEAST_HEADROOM) && heap::idle() >= margin;
    if has_room { Ok(()) } else { Err(Errno::NOMEM) }
}

fn fits_under(caps: [Option<Bytes>; 2], size: Bytes) -> bool {
    // A trial is the last resort, because for a moment it takes the room from other threads.
    let Some(usage) = usage() else { return Mapping::untouched(size).is_ok() };
    usage.into_iter().zip(caps).all(|(used, cap)| cap.is_none_or(|cap| used.fits(size, cap)))
}

/// The process's address space and data, found without the heap.
fn usage() -> Option<[Bytes; 2]> {
    let flags = OFlags::RDONLY | OFlags::CLOEXEC;
    let file = rustix::fs::open(c"/proc/self/statm", flags, Mode::empty()).ok()?;
    let mut line = [0; 160];
    let length = rustix::io::read(file, &mut line).ok()?;
    let mut fields = str::from_utf8(&line[..length]).ok()?.split(' ');
    let mut skip = |count| Some(HOST_PAGE_SIZE * fields.nth(count)?.parse::<u64>().ok()?);
    Some([skip(0)?, skip(4)?])
}
