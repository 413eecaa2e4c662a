//! Starting a program, and saying why that failed.

use std::ffi::OsStr;
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Child, Command};

/// A program that could not be started.
#[derive(Debug, thiserror::Error)]
#[error("cannot run {program}: {reason}")]
pub struct CannotStart {
    program: String,
    reason: String,
    kind: ErrorKind,
}

impl CannotStart {
    /// The status that a shell gives it.
    pub fn status(&self) -> u8 {
        if self.kind == ErrorKind::NotFound { 127 } else { 126 }
    }
}

/// Starts the program.
pub fn spawn(command: &mut Command) -> Result<Child, CannotStart> {
    command.spawn().map_err(|error| CannotStart {
        program: command.get_program().display().to_string(),
        reason: explain(command.get_program(), &error),
        kind: error.kind(),
    })
}

/// The kernel has one answer for several mistakes.
fn explain(program: &OsStr, error: &io::Error) -> String {
    let (path, name) = (Path::new(program), program.to_string_lossy());
    let hint = match error.kind() {
        ErrorKind::PermissionDenied if path.is_dir() => return "it is a directory".to_owned(),
        ErrorKind::NotFound if path.is_file() && name.contains('/') => {
            return "the interpreter or the dynamic linker that it names does not exist".to_owned();
        }
        ErrorKind::NotFound if path.is_file() => format!("for the file here, write ./{name}"),
        ErrorKind::NotFound if name.contains('=') => {
            "to set a variable, write it before `lacuna`".to_owned()
        }
        ErrorKind::NotFound if name.contains(' ') => {
            "give the program and each argument as a word of its own".to_owned()
        }
        _ => return error.to_string(),
    };
    format!("{error}; {hint}")
}
