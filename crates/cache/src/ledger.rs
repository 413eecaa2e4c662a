//! The file that says how much the cache holds at most, so that few writes have to count.

use std::fs::File;
use std::io;
use std::os::unix::fs::FileExt;
use std::time::Duration;

use lacuna_host::Bytes;
use rustix::fs::{FlockOperation, OFlags, flock};
use rustix::io::Errno;

use crate::directory::{Directory, Name};

/// A process that is stopped may hold the lock for ever, so nobody waits for longer than this.
const TRIES: u32 = 40;
const PAUSE: Duration = Duration::from_micros(500);

/// The right to add entries. The kernel takes it back from a process that dies.
pub(crate) struct Ledger<'d> {
    directory: &'d Directory,
    file: File,
}

impl<'d> Ledger<'d> {
    pub fn lock(directory: &'d Directory) -> io::Result<Self> {
        let file = directory.file(&Name::ledger(), OFlags::RDWR | OFlags::CREATE)?;
        for _ in 0..TRIES {
            match flock(&file, FlockOperation::NonBlockingLockExclusive) {
                Err(Errno::WOULDBLOCK) => std::thread::sleep(PAUSE),
                other => return Ok(other.map(|()| Self { directory, file })?),
            }
        }
        Err(Errno::WOULDBLOCK.into())
    }

    /// The total is written twice, the second time inverted, so that damage shows.
    fn total(&self) -> Option<Bytes> {
        let mut bytes = [0; 16];
        self.file.read_exact_at(&mut bytes, 0).ok()?;
        let both = u128::from_le_bytes(bytes);
        (both as u64 == !(both >> 64) as u64).then_some(Bytes(both as u64))
    }

    /// Pays for `size` more bytes. If they do not fit, the entries that were used longest ago go,
    /// and a quarter of the limit more.
    pub fn make_room(&self, size: Bytes, limit: Bytes) -> io::Result<()> {
        let total = match self.total() {
            Some(total) if total.fits(size, limit) => total,
            _ => self.trim(size, limit)?,
        };
        let Bytes(total) = total + size;
        self.file.write_all_at([total, !total].map(u64::to_le_bytes).as_flattened(), 0)
    }

    fn trim(&self, size: Bytes, limit: Bytes) -> io::Result<Bytes> {
        let mut entries = self.directory.entries()?;
        entries.sort_unstable_by_key(|entry| entry.last_used);
        let mut total = entries.iter().fold(Bytes::ZERO, |total, entry| total + entry.size);
        for entry in entries {
            if total.fits(size, Bytes(limit.0 / 4 * 3)) {
                break;
            }
            self.directory.remove(&entry.name)?;
            total = total - entry.size;
        }
        Ok(total)
    }
}

impl Drop for Ledger<'_> {
    fn drop(&mut self) {
        // Closing would not do, if the process has forked meanwhile.
        _ = flock(&self.file, FlockOperation::Unlock);
    }
}
