//! Locks on parts of a file that belong to one opening of it. Such a lock goes wherever the descriptor
//! is sent, and lasts until the last descriptor and the last mapping of that opening are gone.

use std::io;
use std::ops::Range;
use std::os::fd::{AsFd, AsRawFd, BorrowedFd, OwnedFd};

use crate::Bytes;

/// Gives the kind of lock that the kernel leaves in the request.
fn ask(file: BorrowedFd<'_>, command: i32, kind: i32, part: Range<Bytes>) -> io::Result<i32> {
    let mut lock = libc::flock {
        l_type: kind as _,
        l_whence: libc::SEEK_SET as _,
        l_start: part.start.0.cast_signed(),
        l_len: (part.end - part.start).0.cast_signed(),
        l_pid: 0,
    };
    // SAFETY: both commands take this structure, and touch nothing else.
    let status = unsafe { libc::fcntl(file.as_raw_fd(), command, &raw mut lock) };
    if status == 0 { Ok(lock.l_type.into()) } else { Err(io::Error::last_os_error()) }
}

/// A new opening of `file`, which holds `part`.
pub(super) fn open_holding(file: BorrowedFd<'_>, part: Range<Bytes>) -> io::Result<OwnedFd> {
    let path = format!("/proc/thread-self/fd/{}", file.as_raw_fd());
    let opening = std::fs::File::options().read(true).write(true).open(path)?;
    ask(opening.as_fd(), libc::F_OFD_SETLK, libc::F_RDLCK, part)?;
    Ok(opening.into())
}

/// Whether another opening of `file`, in any process, may hold some of `part`.
pub(super) fn is_held(file: BorrowedFd<'_>, part: Range<Bytes>) -> bool {
    !ask(file, libc::F_OFD_GETLK, libc::F_WRLCK, part).is_ok_and(|kind| kind == libc::F_UNLCK)
}

/// The part that this opening holds.
pub(super) fn held_part(opening: BorrowedFd<'_>) -> Option<Range<Bytes>> {
    let path = format!("/proc/thread-self/fdinfo/{}", opening.as_raw_fd());
    let facts = std::fs::read_to_string(path).ok()?;
    let line = facts.lines().find(|line| line.starts_with("lock:") && line.contains("OFDLCK"))?;
    let mut numbers = line.split_whitespace().rev().map(str::parse::<u64>);
    let (last, first) = (numbers.next()?.ok()?, numbers.next()?.ok()?);
    Some(Bytes(first)..Bytes(last + 1))
}
