//! Addresses that are held only so that they can be given up when the heap is refused memory.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rustix::io::{Errno, Result};

use super::{ProcessLock, headroom};
use crate::mapping::Mapping;
use crate::{Bytes, HOST_PAGE_SIZE};

const SIZE: Bytes = Bytes::mib(32);
/// The C library may ask the kernel for this much more than it was asked for.
const HEAP_OVERHEAD: Bytes = Bytes::mib(1);

struct State {
    holders: usize,
    pages: Option<Mapping>,
}

static STATE: ProcessLock<State> = ProcessLock::new(State { holders: 0, pages: None });
/// The bytes that have been given up. It changes only under the lock.
static SPENT: AtomicU64 = AtomicU64::new(0);

impl State {
    fn fill(&mut self) -> Result<()> {
        self.pages = Some(Mapping::untouched(SIZE)?);
        SPENT.store(0, Relaxed);
        Ok(())
    }
}

/// A share in the process's one reserve, which is unmapped with the last share. It is never touched,
/// and so takes addresses but no memory.
#[derive(Debug)]
pub struct Reserve(());

impl Reserve {
    /// Fails if the process has no room for a whole reserve.
    pub fn hold() -> Result<Self> {
        let mut state = STATE.lock();
        if state.holders == 0 || SPENT.load(Relaxed) > 0 {
            state.fill()?;
        }
        state.holders += 1;
        Ok(Self(()))
    }
}

impl Drop for Reserve {
    fn drop(&mut self) {
        let mut state = STATE.lock();
        state.holders -= 1;
        if state.holders == 0 {
            state.pages = None;
            SPENT.store(0, Relaxed);
        }
    }
}

/// Fails once half of the reserve is gone. Running work, which a shortage should not stop lightly,
/// asks this between its steps.
#[inline]
pub fn ensure_reserve() -> Result<()> {
    if SPENT.load(Relaxed) <= SIZE.0 / 2 { Ok(()) } else { refill() }
}

/// Makes the reserve whole, if some of it has been given up.
pub(super) fn refill() -> Result<()> {
    if SPENT.load(Relaxed) == 0 {
        return Ok(());
    }
    let mut state = STATE.lock();
    if SPENT.load(Relaxed) == 0 { Ok(()) } else { state.fill() }
}

/// Gives up enough for a block of `size`, and no more, since the program may take what is over.
pub(super) fn spend(size: Bytes) -> Result<()> {
    headroom::note_shortage();
    let mut state = STATE.lock();
    let piece = size.min(SIZE).align_up(HOST_PAGE_SIZE) + HEAP_OVERHEAD;
    let pages = state.pages.as_mut().filter(|pages| pages.size() > piece).ok_or(Errno::NOMEM)?;
    drop(pages.split_off(pages.size() - piece));
    SPENT.fetch_add(piece.0, Relaxed);
    Ok(())
}
