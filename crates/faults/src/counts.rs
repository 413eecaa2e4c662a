//! Numbering calls, within a process or across several.

use std::fs::File;
use std::io::{self, ErrorKind, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use rustix::process::{Resource, getrlimit};

use crate::Call;

/// The start of a file of counts. One little-endian `u64` for each [`Call`] follows.
const MAGIC: &[u8; 16] = b"lacuna-counts-1\n";

/// How many calls of each kind there have been.
#[derive(Debug, Default)]
pub struct Counts {
    own: [AtomicU64; Call::ALL.len()],
    shared: Option<SharedCounts>,
}

impl Counts {
    /// Counts in `shared` if there is such a file, and otherwise from zero.
    pub fn new(shared: Option<SharedCounts>) -> Self {
        Self { shared, ..Self::default() }
    }

    /// Counts a call, and returns its number.
    pub fn next(&self, call: Call) -> u64 {
        let own = &self.own[call as usize];
        // A process that outlives the file goes on from the last number that it saw.
        match self.shared.as_ref().and_then(|shared| shared.next(call).ok()) {
            Some(number) => {
                own.fetch_max(number, Ordering::Relaxed);
                number
            }
            None => own.fetch_add(1, Ordering::Relaxed).saturating_add(1),
        }
    }
}

/// Counts in a file, through which all processes of a program number their calls together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SharedCounts(PathBuf);

impl SharedCounts {
    /// Makes a new file of zero counts.
    pub fn create(path: &Path) -> io::Result<Self> {
        let zeros = [0; Call::ALL.len() * size_of::<u64>()];
        File::create_new(path)?.write_all(&[&MAGIC[..], &zeros].concat())?;
        Ok(Self(path.to_owned()))
    }

    /// Fails unless [`Self::create`] made the file.
    pub fn open(path: &Path) -> io::Result<Self> {
        let counts = Self(path.to_owned());
        counts.locked(|_| Ok(()))?;
        Ok(counts)
    }

    /// Where the file is.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// How many such calls there have been.
    pub fn get(&self, call: Call) -> io::Result<u64> {
        self.locked(|file| read(file, call))
    }

    fn next(&self, call: Call) -> io::Result<u64> {
        // The kernel answers a write past `ulimit -f` with a signal that ends the process.
        if getrlimit(Resource::Fsize).current.is_some_and(|limit| limit <= position(call)) {
            return Err(ErrorKind::FileTooLarge.into());
        }
        self.locked(|file| {
            let number = read(file, call)?.saturating_add(1);
            file.write_all_at(&number.to_le_bytes(), position(call))?;
            Ok(number)
        })
    }

    /// A lock belongs to an open file, so each use opens its own and excludes threads and forks too.
    fn locked<T>(&self, work: impl FnOnce(&File) -> io::Result<T>) -> io::Result<T> {
        let file = File::options().read(true).write(true).open(&self.0)?;
        let mut magic = [0; MAGIC.len()];
        if file.read_exact_at(&mut magic, 0).is_err() || magic != *MAGIC {
            return Err(io::Error::new(ErrorKind::InvalidData, "it is not a file of counts"));
        }
        file.lock()?;
        let result = work(&file);
        file.unlock()?;
        result
    }
}

fn position(call: Call) -> u64 {
    (MAGIC.len() + call as usize * size_of::<u64>()) as u64
}

fn read(file: &File, call: Call) -> io::Result<u64> {
    let mut bytes = [0; size_of::<u64>()];
    file.read_exact_at(&mut bytes, position(call))?;
    Ok(u64::from_le_bytes(bytes))
}
