//! Appending to a trace.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Write};
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use lacuna_text::Encoding;
use rustix::process::{Resource, getrlimit};

use crate::lines::Lines;
use crate::{Error, Record, header};

/// The end of a trace, which other threads and processes may be appending to as well.
#[derive(Debug)]
pub struct Writer {
    file: File,
    /// A file's lock does not keep apart the threads that share it.
    turn: Mutex<()>,
}

impl Writer {
    /// Continues the trace at `path`, or starts one if the file is missing or empty. Any other file
    /// is refused, and left as it is.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(Error::NotAFile);
        }
        let file = File::options().read(true).append(true).create(true).open(path)?;
        let writer = Self { file, turn: Mutex::default() };
        // Of several processes that find the file empty, one writes the header.
        writer.alone(|| {
            let mut lines = Lines::new(BufReader::new(&writer.file));
            match (header::read(&mut lines), lines.encoding()) {
                (Err(Error::Empty), Encoding::Utf8) => {
                    Ok(writer.write_within_limit(header::line().as_bytes())?)
                }
                (Ok(()), Encoding::Utf8) => Ok(()),
                (Ok(()) | Err(Error::Empty), wide) => Err(Error::Encoding(wide)),
                (refusal, _) => refusal,
            }
        })??;
        Ok(writer)
    }

    /// Hands `record` to the kernel, where it outlives the process.
    pub fn append(&self, record: &Record) -> io::Result<()> {
        let mut line = serde_json::to_vec(record)?;
        line.push(b'\n');
        match size_limit() {
            None => self.write(&line),
            Some(_) => self.alone(|| self.write_within_limit(&line))?,
        }
    }

    fn alone<T>(&self, work: impl FnOnce() -> T) -> io::Result<T> {
        let _turn = self.turn.lock().unwrap_or_else(PoisonError::into_inner);
        self.file.lock()?;
        let outcome = work();
        // Closing would not release the lock if another thread has forked meanwhile.
        self.file.unlock()?;
        Ok(outcome)
    }

    /// The kernel answers a write past `ulimit -f` with a signal that ends the process.
    fn write_within_limit(&self, line: &[u8]) -> io::Result<()> {
        let size = self.file.metadata()?.len() + line.len() as u64;
        match size_limit() {
            Some(limit) if size > limit => Err(ErrorKind::FileTooLarge.into()),
            _ => self.write(line),
        }
    }

    /// One call is atomic. A second one for the rest could land inside another writer's line.
    fn write(&self, line: &[u8]) -> io::Result<()> {
        loop {
            return match (&self.file).write(line) {
                Ok(written) if written == line.len() => Ok(()),
                Ok(_) => Err(ErrorKind::StorageFull.into()),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => Err(error),
            };
        }
    }
}

fn size_limit() -> Option<u64> {
    getrlimit(Resource::Fsize).current
}
