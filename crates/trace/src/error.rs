//! Why a trace cannot be opened.

use lacuna_text::Encoding;

use crate::{MAX_SIZE, VERSION, header};

/// A trace that cannot be read or written.
#[derive(Debug, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum Error {
    #[error("the file is not a Lacuna trace")]
    NotATrace,
    #[error("the file is empty")]
    Empty,
    #[error("the file is compressed: unpack it first")]
    Compressed,
    #[error("the trace lacks its first line, which is {}", header::line().trim_end())]
    NoHeader,
    #[error(
        "line {line} names the format, but a trace starts with its header and has one record on \
         each line: remove what was added, or undo the formatting with `jq -c`"
    )]
    Rearranged { line: u64 },
    #[error("the trace was saved as {0}, and only one in UTF-8 can be added to")]
    Encoding(Encoding),
    #[error("it is not a regular file")]
    NotAFile,
    #[error("the trace is of version {0}, and this release knows only version {VERSION}")]
    Version(u64),
    #[error("the trace is larger than the limit of {} GiB", MAX_SIZE >> 30)]
    TooLarge,
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
