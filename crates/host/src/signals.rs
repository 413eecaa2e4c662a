//! Keeping signals away from the program.

use std::mem::MaybeUninit;
use std::ptr;

use libc::{c_int, sigset_t};

/// What the kernel sends to a thread that writes past `ulimit -f`, or to a pipe with no reader.
const WRITE_SIGNALS: [c_int; 2] = [libc::SIGXFSZ, libc::SIGPIPE];

fn set_of(signals: &[c_int]) -> sigset_t {
    // SAFETY: zeros are the empty set, and it is writable.
    unsafe {
        let mut set = MaybeUninit::zeroed().assume_init();
        signals.iter().for_each(|&signal| _ = libc::sigaddset(&raw mut set, signal));
        set
    }
}

/// Blocks some signals in this thread until it is dropped.
pub(super) struct Blocked {
    before: sigset_t,
}

impl Blocked {
    pub fn all_but(kept: &[c_int]) -> Self {
        let mut set = set_of(&[]);
        // SAFETY: the set is writable.
        unsafe {
            libc::sigfillset(&raw mut set);
            kept.iter().for_each(|&signal| _ = libc::sigdelset(&raw mut set, signal));
        }
        Self::new(&set)
    }

    fn new(set: &sigset_t) -> Self {
        let mut before = set_of(&[]);
        // SAFETY: one set is readable and the other writable.
        unsafe { libc::pthread_sigmask(libc::SIG_BLOCK, set, &raw mut before) };
        Self { before }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        // SAFETY: the set is readable, and no old one is asked for.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.before, ptr::null_mut()) };
    }
}

fn is_pending(signal: c_int) -> bool {
    let mut pending = set_of(&[]);
    // SAFETY: the set is writable.
    unsafe { libc::sigpending(&raw mut pending) == 0 && libc::sigismember(&pending, signal) == 1 }
}

/// Runs `write`, which may grow a file or write to a pipe. If the kernel refuses, that is only an
/// error, and not also a signal that ends the process.
pub fn without_signals<T, E>(write: impl FnOnce() -> Result<T, E>) -> Result<T, E> {
    let _blocked = Blocked::new(&set_of(&WRITE_SIGNALS));
    // One that waits already is the program's own.
    let was_pending = WRITE_SIGNALS.map(is_pending);
    write().inspect_err(|_| {
        for (signal, _) in WRITE_SIGNALS.into_iter().zip(was_pending).filter(|&(_, was)| !was) {
            let at_once = libc::timespec { tv_sec: 0, tv_nsec: 0 };
            // SAFETY: the set and the time are readable, and no details are asked for.
            unsafe { libc::sigtimedwait(&set_of(&[signal]), ptr::null_mut(), &at_once) };
        }
    })
}
