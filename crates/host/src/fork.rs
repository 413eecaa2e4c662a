//! Keeping `fork` out of the moments at which a process-wide lock is held.
//!
//! A child has only the thread that forked, so it would wait for such a lock for ever. Whoever takes
//! one holds a [`ForkDelay`], and a fork waits until there is none. They are brief: a compile holds one
//! only while LLVM is inside a lock of its own.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

const NAP: Duration = Duration::from_micros(100);
/// The program's own fork handlers may wait for a thread that waits here, so no wait is endless.
const MOST_NAPS: usize = 50_000;

/// The threads that delay a fork.
static DELAYERS: AtomicUsize = AtomicUsize::new(0);
/// The forks that are under way.
static FORKS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// How many delays this thread holds. Its own fork counts as one, so that it never waits for that.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Waits without a lock or the heap, and says whether the wait is over and not given up.
fn nap_until(is_over: impl Fn() -> bool) -> bool {
    for _ in 0..MOST_NAPS {
        if is_over() {
            return true;
        }
        std::thread::sleep(NAP);
    }
    false
}

/// While this exists, no other thread forks.
#[must_use]
pub struct ForkDelay(PhantomData<*const ()>);

impl ForkDelay {
    /// Waits for any fork that is under way, unless this thread delays it already.
    pub fn begin() -> Self {
        if DEPTH.replace(DEPTH.get() + 1) == 0 {
            let pass = || {
                // Each side counts itself before it reads the other's count, so one sees the other.
                DELAYERS.fetch_add(1, SeqCst);
                let is_clear = FORKS.load(SeqCst) == 0;
                if !is_clear {
                    DELAYERS.fetch_sub(1, SeqCst);
                }
                is_clear
            };
            if !nap_until(pass) {
                DELAYERS.fetch_add(1, SeqCst);
            }
        }
        Self(PhantomData)
    }

    /// Keeps the delay until this thread calls [`Self::end_kept`], for locks that have no guard.
    pub fn keep(self) {
        std::mem::forget(self);
    }

    /// Ends a delay that this thread has kept.
    pub fn end_kept() {
        if DEPTH.replace(DEPTH.get().saturating_sub(1)) == 1 {
            DELAYERS.fetch_sub(1, SeqCst);
        }
    }

    /// Makes forks heed delays. Call it once, before any delay begins.
    pub fn install() {
        // SAFETY: the handlers touch only atomics and their own thread's data, and never unwind.
        unsafe { libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child)) };
    }
}

impl Drop for ForkDelay {
    fn drop(&mut self) {
        Self::end_kept();
    }
}

extern "C" fn before_fork() {
    let own = usize::from(DEPTH.replace(DEPTH.get() + 1) > 0);
    FORKS.fetch_add(1, SeqCst);
    nap_until(|| DELAYERS.load(SeqCst) <= own);
}

extern "C" fn in_parent() {
    DEPTH.set(DEPTH.get() - 1);
    FORKS.fetch_sub(1, SeqCst);
}

extern "C" fn in_child() {
    DEPTH.set(DEPTH.get() - 1);
    DELAYERS.store(usize::from(DEPTH.get() > 0), SeqCst);
    FORKS.store(0, SeqCst);
}

/// A mutex for a `static`. No fork happens while it is held, and it never allocates.
pub struct ProcessLock<T>(Mutex<T>);

/// The holding of a [`ProcessLock`].
pub struct ProcessGuard<'l, T> {
    guard: MutexGuard<'l, T>,
    /// After `guard`, so that it ends later.
    _delay: ForkDelay,
}

impl<T> ProcessLock<T> {
    /// A lock around `value`.
    pub const fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    /// Waits for the lock.
    pub fn lock(&self) -> ProcessGuard<'_, T> {
        let _delay = ForkDelay::begin();
        ProcessGuard { guard: self.0.lock().unwrap_or_else(PoisonError::into_inner), _delay }
    }
}

impl<T> Deref for ProcessGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.guard
    }
}

impl<T> DerefMut for ProcessGuard<'_, T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.guard
    }
}
