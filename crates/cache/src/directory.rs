//! The cache's directory, and the files in it that are the cache's own.

use std::fs::{DirBuilder, File};
use std::io;
use std::os::fd::OwnedFd;
use std::os::unix::fs::DirBuilderExt;
use std::path::{Path, PathBuf};

use lacuna_host::{Bytes, HOST_PAGE_SIZE};
use rustix::fs::{self, AtFlags, Dir, FileType, Mode, OFlags, Stat};
use rustix::io::Errno;
use rustix::process::geteuid;

/// Why a cache cannot be used.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum CacheError {
    #[error("another user owns {0:?} or can write to it, and could put code there")]
    NotPrivate(PathBuf),
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// The name of a file of the cache.
pub(crate) struct Name(String);

impl Name {
    const SUFFIX: &str = ".lacuna";

    pub fn entry(key: u128) -> Self {
        Self(format!("{key:032x}{}", Self::SUFFIX))
    }

    /// An entry that is being written. Only the holder of the ledger's lock writes one.
    pub fn draft() -> Self {
        Self::entry(0)
    }

    pub fn ledger() -> Self {
        Self("lacuna-ledger".into())
    }

    fn of_entry(name: &str) -> Option<Self> {
        let key = u128::from_str_radix(name.strip_suffix(Self::SUFFIX)?, 16).ok()?;
        Some(Self::entry(key)).filter(|own| own.0 == name)
    }
}

pub(crate) struct Entry {
    pub name: Name,
    pub size: Bytes,
    /// In seconds and nanoseconds.
    pub last_used: (i64, u64),
}

fn is_private(status: &Stat) -> bool {
    let mode = Mode::from_raw_mode(status.st_mode);
    status.st_uid == geteuid().as_raw() && !mode.intersects(Mode::WGRP | Mode::WOTH)
}

/// A directory that was found private. Files are reached through it, so it cannot be swapped.
pub(crate) struct Directory(OwnedFd);

impl Directory {
    pub fn open(path: &Path) -> Result<Self, CacheError> {
        let flags = OFlags::RDONLY | OFlags::DIRECTORY | OFlags::CLOEXEC;
        let directory = fs::open(path, flags, Mode::empty()).map_err(io::Error::from)?;
        if !is_private(&fs::fstat(&directory).map_err(io::Error::from)?) {
            return Err(CacheError::NotPrivate(path.into()));
        }
        Ok(Self(directory))
    }

    pub fn open_if_any(path: &Path) -> Result<Option<Self>, CacheError> {
        match Self::open(path) {
            Err(CacheError::Io(error)) if error.kind() == io::ErrorKind::NotFound => Ok(None),
            other => other.map(Some),
        }
    }

    pub fn make(path: &Path) -> Result<Self, CacheError> {
        DirBuilder::new().recursive(true).mode(0o700).create(path)?;
        Self::open(path)
    }

    /// Opens a plain file that no other user can have written.
    pub fn file(&self, name: &Name, flags: OFlags) -> io::Result<File> {
        let flags = flags | OFlags::CLOEXEC | OFlags::NOFOLLOW | OFlags::NONBLOCK;
        let file = fs::openat(&self.0, &name.0, flags, Mode::RUSR | Mode::WUSR)?;
        let status = fs::fstat(&file)?;
        let is_plain = FileType::from_raw_mode(status.st_mode) == FileType::RegularFile;
        if is_plain && is_private(&status) { Ok(file.into()) } else { Err(Errno::PERM.into()) }
    }

    pub fn rename(&self, from: &Name, to: &Name) -> io::Result<()> {
        Ok(fs::renameat(&self.0, &from.0, &self.0, &to.0)?)
    }

    pub fn remove(&self, name: &Name) -> io::Result<()> {
        match fs::unlinkat(&self.0, &name.0, AtFlags::empty()) {
            Ok(()) | Err(Errno::NOENT) => Ok(()),
            Err(errno) => Err(errno.into()),
        }
    }

    pub fn entries(&self) -> io::Result<Vec<Entry>> {
        let mut entries = Vec::new();
        for file in Dir::read_from(&self.0)? {
            if let Some(name) = file?.file_name().to_str().ok().and_then(Name::of_entry)
                && let Ok(status) = fs::statat(&self.0, &name.0, AtFlags::SYMLINK_NOFOLLOW)
            {
                let size = Bytes(status.st_size.cast_unsigned()).align_up(HOST_PAGE_SIZE);
                entries.push(Entry {
                    name,
                    size,
                    last_used: (status.st_mtime, status.st_mtime_nsec),
                });
            }
        }
        Ok(entries)
    }
}
