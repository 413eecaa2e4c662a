//! Starting threads that the program does not know of.

use std::io;
use std::sync::mpsc;
use std::thread::{Builder, JoinHandle};
use std::time::Duration;

use super::headroom::{LEAST_HEADROOM, ensure_free};
use super::signals::Blocked;
use crate::Bytes;

/// A thread cannot start while its parent is in a library's constructor, so the wait for it is bounded.
const START_LIMIT: Duration = Duration::from_secs(1);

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

/// Starts a thread that takes none of the signals which are sent to the process. A program that blocks
/// one in all its own threads, to read it with `sigwait` or `signalfd`, would otherwise die of it.
///
/// Returns once the thread runs. It takes its thread-local data as it starts, and the C library aborts
/// if the program has used up the memory by then.
pub fn spawn_thread(
    name: impl Into<String>,
    stack: Bytes,
    body: impl FnOnce() + Send + 'static,
) -> io::Result<JoinHandle<()>> {
    ensure_free(stack, LEAST_HEADROOM)?;
    let (running, start) = mpsc::sync_channel(1);
    let thread = {
        let _inherited = Blocked::all_but(&OWN_SIGNALS);
        Builder::new().name(name.into()).stack_size(stack.as_usize()).spawn(move || {
            _ = running.send(());
            body();
        })?
    };
    _ = start.recv_timeout(START_LIMIT);
    Ok(thread)
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    /// A thread gives itself its name.
    fn is_running(name: &str) -> bool {
        let tasks = fs::read_dir("/proc/self/task").unwrap().flatten();
        let mut names = tasks.flat_map(|task| fs::read_to_string(task.path().join("comm")));
        names.any(|found| found.trim_end() == name)
    }

    #[test]
    fn a_thread_runs_by_the_time_that_it_is_returned() {
        for round in 0..100 {
            let (name, (alive, end)) = (format!("starter-{round}"), mpsc::channel::<()>());
            let thread = spawn_thread(&name, Bytes::mib(2), move || _ = end.recv()).unwrap();
            assert!(is_running(&name), "{name}");
            drop(alive);
            thread.join().unwrap();
        }
    }
}
