//! Appending to a trace.

use std::fs::File;
use std::io::{self, BufReader, ErrorKind, Write};
use std::path::Path;

use crate::{Error, Record, header};

/// The end of a trace, which other threads and processes may be appending to as well.
#[derive(Debug)]
pub struct Writer(File);

impl Writer {
    /// Continues the trace at `path`, or starts one if the file is missing or empty. Any other file
    /// is refused, and left as it is.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path.metadata().is_ok_and(|existing| !existing.is_file()) {
            return Err(Error::NotAFile);
        }
        let mut file = File::options().read(true).append(true).create(true).open(path)?;
        // Of several processes that find the file empty, one writes the header.
        file.lock()?;
        let started = match header::read(&mut BufReader::new(&file)) {
            Err(Error::Empty) => file.write_all(header::line().as_bytes()).map_err(Error::Io),
            found => found,
        };
        // Closing would not release the lock if another thread has forked meanwhile.
        file.unlock()?;
        started.map(|()| Self(file))
    }

    /// Hands `record` to the kernel, where it outlives the process.
    pub fn append(&self, record: &Record) -> io::Result<()> {
        let mut line = serde_json::to_vec(record)?;
        line.push(b'\n');
        // One call is atomic. A second one for the rest could land inside another writer's line.
        loop {
            return match (&self.0).write(&line) {
                Ok(written) if written == line.len() => Ok(()),
                Ok(_) => Err(ErrorKind::StorageFull.into()),
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(error) => Err(error),
            };
        }
    }
}
