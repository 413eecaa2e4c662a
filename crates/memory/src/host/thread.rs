//! Starting threads that the program does not know of.

use std::mem::MaybeUninit;
use std::thread::{Builder, JoinHandle};
use std::{io, ptr};

use super::headroom::{LEAST_HEADROOM, ensure_free};
use crate::Bytes;

/// The signals that are about the thread that gets them: its faults, and a profiler's ticks.
const OWN_SIGNALS: [libc::c_int; 7] = [
    libc::SIGSEGV,
    libc::SIGBUS,
    libc::SIGFPE,
    libc::SIGILL,
    libc::SIGTRAP,
    libc::SIGSYS,
    libc::SIGPROF,
];

/// Blocks all other signals in this thread until it is dropped.
struct Blocked {
    before: libc::sigset_t,
}

impl Blocked {
    fn new() -> Self {
        let (mut blocked, mut before) = (MaybeUninit::zeroed(), MaybeUninit::zeroed());
        // SAFETY: both sets are writable, and zeros are a valid set.
        unsafe {
            libc::sigfillset(blocked.as_mut_ptr());
            for signal in OWN_SIGNALS {
                libc::sigdelset(blocked.as_mut_ptr(), signal);
            }
            libc::pthread_sigmask(libc::SIG_BLOCK, blocked.as_ptr(), before.as_mut_ptr());
            Self { before: before.assume_init() }
        }
    }
}

impl Drop for Blocked {
    fn drop(&mut self) {
        // SAFETY: the set is readable, and no old one is asked for.
        unsafe { libc::pthread_sigmask(libc::SIG_SETMASK, &self.before, ptr::null_mut()) };
    }
}

/// Starts a thread that takes none of the signals which are sent to the process. A program that blocks
/// one in all its own threads, to read it with `sigwait` or `signalfd`, would otherwise die of it.
pub fn spawn_thread(
    name: impl Into<String>,
    stack: Bytes,
    body: impl FnOnce() + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    ensure_free(stack, LEAST_HEADROOM)?;
    let _inherited = Blocked::new();
    Builder::new().name(name.into()).stack_size(stack.as_usize()).spawn(body)
}
