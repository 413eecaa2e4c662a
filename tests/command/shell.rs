//! A directory to work in, and the command as a user starts it.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::{env, fs};

use crate::support::*;

/// A temporary working directory.
pub struct Shell(tempfile::TempDir);

/// How a command ended, and what it printed.
#[derive(Debug)]
pub struct Ran {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

/// The built command.
pub fn executable() -> PathBuf {
    library().with_file_name("lacuna")
}

/// A file under `fixtures/`.
pub fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("command/fixtures").join(name)
}

/// The words that run the current test again.
pub fn this_test() -> Vec<OsString> {
    let thread = std::thread::current();
    let test = thread.name().expect("the harness names each thread after its test");
    let program = env::current_exe().expect("a test has an executable");
    [program.into()].into_iter().chain(["--exact", test, "--nocapture"].map(Into::into)).collect()
}

/// A device on whichever driver the command has set up.
pub fn device() -> Result<Device> {
    let extensions = &[ash::ext::debug_utils::NAME];
    let instance = Instance::new(InstanceOptions { extensions, ..Default::default() })?;
    Ok(Device::new(&instance, DeviceOptions::default())?)
}

/// `size` bytes of the first memory type.
pub fn allocate(device: &Device, size: u64) -> Result<Memory> {
    Ok(device.memory_from(&vk::MemoryAllocateInfo::default().allocation_size(size))?)
}

impl Shell {
    pub fn new() -> Result<Self> {
        Ok(Self(tempfile::tempdir()?))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> Result<String> {
        Ok(fs::read_to_string(self.path(name))?)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        Ok(fs::write(self.path(name), contents)?)
    }

    /// `program` with `arguments`, split at spaces. It inherits no setting, and no usable driver.
    pub fn command(&self, program: &Path, arguments: &str) -> Command {
        let mut command = Command::new(program);
        for (name, _) in
            env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"LACUNA_"))
        {
            command.env_remove(name);
        }
        command.args(arguments.split_whitespace()).current_dir(&self.0);
        command.env("VK_DRIVER_FILES", "none.json").env("VK_LOADER_LAYERS_DISABLE", "~implicit~");
        command.env("LACUNA_TEST_CHILD", "1").env("LACUNA_CACHE", "off");
        command
    }

    /// Runs `lacuna ARGUMENTS`.
    pub fn lacuna(&self, arguments: &str) -> Result<Ran> {
        Ran::from(&mut self.command(&executable(), arguments))
    }

    /// The same, with 512 MiB of address space and 20 seconds of processor time.
    pub fn capped(&self, arguments: &str) -> Result<Ran> {
        let script = format!("ulimit -v 524288 && ulimit -t 20 && exec \"$0\" {arguments}");
        Ran::from(self.command(Path::new("sh"), "-c").arg(script).arg(executable()))
    }

    /// Runs `lacuna ARGUMENTS -- sh -c SCRIPT`, in which `"$@"` is the current test.
    pub fn script(&self, arguments: &str, script: &str) -> Result<Ran> {
        let mut command = self.command(&executable(), arguments);
        Ran::from(command.args(["--", "sh", "-c", script, "sh"]).args(this_test()))
    }

    /// Runs `lacuna ARGUMENTS -- TEST`, with the current test.
    pub fn launch(&self, arguments: &str) -> Result<Ran> {
        Ran::from(self.command(&executable(), arguments).arg("--").args(this_test()))
    }
}

impl Ran {
    pub fn from(command: &mut Command) -> Result<Self> {
        let output = command.output()?;
        Ok(Self {
            status: output.status,
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        })
    }

    /// Insists on an exit status.
    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.status.code(), Some(code), "{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Insists that stderr holds `words`.
    #[track_caller]
    pub fn says(self, words: &str) -> Self {
        assert!(self.stderr.contains(words), "no {words:?} in:\n{}", self.stderr);
        self
    }
}
