//! The files that users name, where `-` stands for standard input or output.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::os::fd::AsFd;
use std::path::Path;

use anyhow::{Context, Result};
use rustix::fs::{Access, access};

use crate::console;

/// The name of standard input or output.
pub const STANDARD: &str = "-";

/// Opens a file, or standard input.
pub fn open(path: &Path) -> io::Result<File> {
    match path == STANDARD {
        true => Ok(io::stdin().as_fd().try_clone_to_owned()?.into()),
        false => File::open(path),
    }
}

/// What a message calls that input.
pub fn input_name(path: &Path) -> String {
    if path == STANDARD { "standard input".to_owned() } else { path.display().to_string() }
}

/// Writes a file, or standard output.
pub fn write(path: &Path, text: &str) -> Result<()> {
    if path == STANDARD {
        return console::print(text);
    }
    fs::write(path, text).with_context(|| cannot_write(path))
}

/// Fails now if `path` could not be written after long work. It creates nothing.
pub fn check_writable(path: &Path) -> Result<()> {
    let directory = path.parent().filter(|parent| *parent != "").unwrap_or(".".as_ref());
    let verdict = match path.metadata() {
        Ok(old) if old.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Ok(_) => access(path, Access::WRITE_OK).map_err(io::Error::from),
        Err(_) if !directory.is_dir() => Err(io::Error::other("its directory does not exist")),
        Err(_) => access(directory, Access::WRITE_OK).map_err(io::Error::from),
    };
    verdict.with_context(|| cannot_write(path))
}

/// The start of the message for a failed write.
pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
