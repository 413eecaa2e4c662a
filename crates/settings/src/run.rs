//! What the processes of one `lacuna run` have done.

use std::fs::{self, Permissions};
use std::io::{self, ErrorKind};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};

use crate::{Setting, Unheeded};

/// Each mark is an empty directory in this one. Making it is atomic, and needs neither a file
/// descriptor nor room under a limit on the size of files.
const MARKS: &str = "marks";
/// A program may become another user, who must still be able to add a mark.
const ANYONE_ADDS: u32 = 0o1733;

/// Something that at least one process did.
#[derive(Clone, Copy, Debug)]
pub enum Mark<'a> {
    /// It created an instance on Lacuna.
    Instance,
    /// It created a device on Lacuna.
    Device,
    /// It warned of a variable.
    Warned(&'a Unheeded),
}

/// The directory that `LACUNA_RUN_DIRECTORY` names.
#[derive(Clone, Debug)]
pub struct Run(PathBuf);

impl Run {
    /// Starts a run in an empty directory.
    pub fn start(directory: &Path) -> io::Result<Self> {
        let marks = directory.join(MARKS);
        fs::create_dir(&marks)?;
        // A file system without permissions refuses this, and does not need it.
        _ = fs::set_permissions(&marks, Permissions::from_mode(ANYONE_ADDS));
        Ok(Self(directory.to_owned()))
    }

    /// The run that this process is a part of.
    pub fn current() -> Option<Self> {
        Setting::RunDirectory.value().map(|directory| Self(directory.into()))
    }

    /// Leaves a mark, and says whether it is news. A process may outlive its run, so this never fails.
    pub fn leave(&self, mark: Mark<'_>) -> bool {
        !fs::create_dir(self.path(mark)).is_err_and(|it| it.kind() == ErrorKind::AlreadyExists)
    }

    /// Whether any process has left the mark.
    pub fn has(&self, mark: Mark<'_>) -> bool {
        self.path(mark).exists()
    }

    fn path(&self, mark: Mark<'_>) -> PathBuf {
        self.0.join(MARKS).join(match mark {
            Mark::Instance => "instance".to_owned(),
            Mark::Device => "device".to_owned(),
            Mark::Warned(variable) => format!("warned-{}", variable.name().replace('/', "_")),
        })
    }
}
