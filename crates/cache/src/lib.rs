//! The disk cache: a bounded directory of checked entries, which any number of processes share.
//!
//! An entry is a file that is named by its key, and starts with a checksum of that key and the rest.
//! It is written under another name and then renamed. So a kill, a full disk or damage loses an entry,
//! and never gives a wrong one. Entries hold machine code, so only a directory that no other user can
//! write to is used.

#![forbid(unsafe_code)]

mod choice;
mod directory;
mod ledger;

use std::fs::File;
use std::hash::Hash;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

pub use choice::Choice;
pub use directory::CacheError;
use directory::{Directory, Name};
use lacuna_host::{Bytes, HOST_PAGE_SIZE, Notice, ensure_heap_room};
use ledger::Ledger;
use rustix::fs::OFlags;
use rustix::process::{Resource, getrlimit};
use xxhash_rust::xxh3::Xxh3Default;

const CHECKSUM_SIZE: usize = size_of::<u128>();

/// A hash of all that an entry depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key(u128);

impl Key {
    /// The key of `source`.
    pub fn of(source: &impl Hash) -> Self {
        let mut hasher = Xxh3Default::new();
        source.hash(&mut hasher);
        Self(hasher.digest128())
    }

    fn checksum(self, data: &[u8]) -> [u8; CHECKSUM_SIZE] {
        Self::of(&(self.0, data)).0.to_le_bytes()
    }
}

/// What a cache holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    /// How many files.
    pub entries: usize,
    /// Their size, in whole blocks of a disk.
    pub size: Bytes,
}

/// A place for entries. It holds nothing open.
#[derive(Debug)]
pub struct Cache {
    path: PathBuf,
    limit: Bytes,
}

impl Cache {
    /// The cache in a directory, which is made when the first entry is put there.
    pub fn new(path: PathBuf, limit: Bytes) -> Self {
        Self { path, limit }
    }

    /// Its directory.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// The most that it holds.
    pub fn limit(&self) -> Bytes {
        self.limit
    }

    /// What was put under `key`, if that is still there and whole.
    pub fn get(&self, key: Key) -> Option<Vec<u8>> {
        quietly(|| {
            let file = Directory::open(&self.path)?.file(&Name::entry(key.0), OFlags::RDONLY)?;
            Ok(self.read(file, key)?)
        })
    }

    fn read(&self, mut file: File, key: Key) -> io::Result<Vec<u8>> {
        let size = Bytes(file.metadata()?.len());
        if size > self.limit || ensure_heap_room(size).is_err() {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        let (mut checksum, mut data) = ([0; CHECKSUM_SIZE], Vec::new());
        file.read_exact(&mut checksum)?;
        data.try_reserve_exact(size.as_usize())?;
        (&file).take(size.0).read_to_end(&mut data)?;
        if checksum != key.checksum(&data) {
            return Err(io::ErrorKind::InvalidData.into());
        }
        // What was used longest ago goes first.
        _ = file.set_modified(SystemTime::now());
        Ok(data)
    }

    /// Keeps `data` under `key`, if that can be done at once.
    pub fn put(&self, key: Key, data: &[u8]) {
        let size = Bytes((CHECKSUM_SIZE + data.len()) as u64).align_up(HOST_PAGE_SIZE);
        // A write past the limit on the size of files would raise a signal that kills.
        let largest_file = getrlimit(Resource::Fsize).current.map_or(self.limit, Bytes);
        if size > self.limit.min(largest_file) {
            return;
        }
        quietly(|| {
            let directory = Directory::make(&self.path)?;
            // The lock lasts to the end, so that a count of the files misses none that is paid for.
            let ledger = Ledger::lock(&directory)?;
            ledger.make_room(size, self.limit)?;
            let (draft, flags) = (Name::draft(), OFlags::WRONLY | OFlags::CREATE | OFlags::TRUNC);
            let written = directory.file(&draft, flags).and_then(|mut file| {
                file.write_all(&key.checksum(data))?;
                file.write_all(data)?;
                directory.rename(&draft, &Name::entry(key.0))
            });
            Ok(written.inspect_err(|_| _ = directory.remove(&draft))?)
        });
    }

    /// What it holds.
    pub fn usage(&self) -> Result<Usage, CacheError> {
        let Some(directory) = Directory::open_if_any(&self.path)? else {
            return Ok(Usage::default());
        };
        let entries = directory.entries()?;
        let size = entries.iter().fold(Bytes::ZERO, |total, entry| total + entry.size);
        Ok(Usage { entries: entries.len(), size })
    }

    /// Removes every entry. Other files in the directory stay.
    pub fn clear(&self) -> Result<(), CacheError> {
        let Some(directory) = Directory::open_if_any(&self.path)? else { return Ok(()) };
        // The ledger then says too much, which only brings its next count forward.
        Ok(directory.entries()?.iter().try_for_each(|entry| directory.remove(&entry.name))?)
    }
}

/// A cache that fails costs only time. Only a directory that cannot be trusted is worth a word.
fn quietly<T>(work: impl FnOnce() -> Result<T, CacheError>) -> Option<T> {
    static UNTRUSTED: Notice = Notice::new();
    let outcome = work();
    if let Err(error @ CacheError::NotPrivate(_)) = &outcome {
        UNTRUSTED.give(format_args!("shaders are not cached: {error}"));
    }
    outcome.ok()
}

#[cfg(test)]
mod tests;
