//! `cargo xtask install`: lays out the command, the library and its manifest under a prefix.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::workspace::{self, Driver};

/// The command, from the prefix.
pub const COMMAND: &str = "bin/lacuna";
/// The driver, from the prefix.
pub const LIBRARY: &str = "lib/lacuna/libvulkan_lacuna.so";
/// The loader does not search this directory, so programs keep the drivers that they had.
const MANIFEST: &str = "share/lacuna/lacuna_icd.json";
const MAX_LIBRARY_BYTES: u64 = 70_000_000;

/// Builds and installs, and says what to try.
pub fn run(prefix: &Path, build: impl FnOnce() -> Result<()>) -> Result<()> {
    ensure!(
        !prefix.starts_with("~"),
        "the shell did not expand the ~ in {}: write $HOME in its place",
        prefix.display()
    );
    // A build takes minutes, so a prefix that cannot be written is found out first.
    let command = std::path::absolute(prefix)?.join(COMMAND);
    let bin = command.parent().expect("the command is in a directory");
    (make_directory(bin).and_then(|()| tempfile::tempfile_in(bin)))
        .with_context(|| format!("cannot write to {}", bin.display()))?;
    build()?;
    install(prefix)?;
    let command = command.to_string_lossy();
    println!("Installed. Try: {} run -- vulkaninfo --summary", shlex::try_quote(&command)?);
    Ok(())
}

/// Like `install -d`: whatever the umask, everyone may enter the directories that are new.
fn make_directory(path: &Path) -> io::Result<()> {
    let new: Vec<_> = path.ancestors().take_while(|directory| !directory.exists()).collect();
    fs::create_dir_all(path)?;
    new.into_iter()
        .try_for_each(|directory| fs::set_permissions(directory, Permissions::from_mode(0o755)))
}

/// Makes a file beside its place, then moves it there, so that a running program keeps its old copy.
fn put(target: &Path, mode: u32, make: impl FnOnce(&Path) -> Result<()>) -> Result<()> {
    let attempt = || -> Result<()> {
        let directory = target.parent().context("it has no directory")?;
        make_directory(directory)?;
        let draft = tempfile::NamedTempFile::new_in(directory)?.into_temp_path();
        make(&draft)?;
        fs::set_permissions(&draft, Permissions::from_mode(mode))?;
        Ok(draft.persist(target)?)
    };
    attempt().with_context(|| format!("cannot write {}", target.display()))
}

/// Installs what was last built.
pub fn install(prefix: &Path) -> Result<()> {
    let prefix = std::path::absolute(prefix)?;
    let built = workspace::target().join("release/libvulkan_lacuna.so");
    for (source, target) in [(workspace::cli(), COMMAND), (built, LIBRARY)] {
        put(&prefix.join(target), 0o755, |draft| {
            workspace::run(Command::new("strip").arg("-o").arg(draft).arg(source))
        })?;
    }
    let mut manifest: Value = serde_json::from_slice(&fs::read(Driver::lacuna().manifest())?)?;
    manifest["ICD"]["library_path"] = format!("../../{LIBRARY}").into();
    put(&prefix.join(MANIFEST), 0o644, |draft| Ok(fs::write(draft, format!("{manifest:#}\n"))?))?;

    let root = workspace::root();
    let mut documents = ["README.md", "CONTRIBUTING.md", "LICENSE-APACHE", "LICENSE-MIT"]
        .map(|name| root.join(name))
        .to_vec();
    for directory in ["docs", "cts-runs"] {
        let entries = fs::read_dir(root.join(directory))?.flatten().map(|entry| entry.path());
        documents.extend(entries.filter(|path| path.is_file()));
    }
    for source in documents {
        let target = prefix.join("share/doc/lacuna").join(source.strip_prefix(root)?);
        put(&target, 0o644, |draft| Ok(fs::copy(&source, draft).map(drop)?))?;
    }
    Ok(())
}

/// Fails unless the install under `prefix` runs the demo and vulkaninfo, with nothing from the environment.
pub fn check(prefix: &Path) -> Result<()> {
    let (lacuna, scratch) = (prefix.join(COMMAND), tempfile::tempdir()?);
    let output = |command: &mut Command| workspace::output(command.current_dir(&scratch));
    let bare = |program: &Path| {
        let mut command = Command::new(program);
        command.env_clear().env("PATH", "/usr/bin:/bin");
        command
    };
    for report in [
        output(bare(&lacuna).args(["run", "--", "vulkaninfo", "--summary"]))?,
        output(
            bare("vulkaninfo".as_ref())
                .arg("--summary")
                .env("VK_DRIVER_FILES", prefix.join(MANIFEST)),
        )?,
        output(bare(&lacuna).args(["demo", "--frames", "1"]))?,
    ] {
        ensure!(report.contains("Lacuna"), "the install did not run on Lacuna:\n{report}");
    }
    let needed = output(Command::new("ldd").arg(prefix.join(LIBRARY)))?;
    ensure!(
        !needed.contains("LLVM") && !needed.contains("not found"),
        "the library needs:\n{needed}"
    );
    let size = fs::metadata(prefix.join(LIBRARY))?.len();
    ensure!(size < MAX_LIBRARY_BYTES, "the library has grown to {size} bytes");
    Ok(())
}
