//! Why a trace cannot be opened.

use crate::{MAX_SIZE, VERSION};

/// A trace that cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the file is not a Lacuna trace")]
    NotATrace,
    #[error("the file is empty")]
    Empty,
    #[error("it is not a regular file")]
    NotAFile,
    #[error("the trace is of version {0}, and this release knows only version {VERSION}")]
    Version(u64),
    #[error("the trace is larger than the limit of {} GiB", MAX_SIZE >> 30)]
    TooLarge,
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
