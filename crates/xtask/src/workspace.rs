//! Where things are in the checkout, and how programs are started from it.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use anyhow::{Context, Result, ensure};

/// The root of the checkout.
pub fn root() -> &'static Path {
    let manifest = Path::new(env!("CARGO_MANIFEST_DIR"));
    manifest.ancestors().nth(2).expect("xtask is two directories below the root")
}

/// The directory of build products, which the driver's manifest points into.
pub fn target() -> PathBuf {
    root().join("target")
}

/// The built `lacuna` command.
pub fn cli() -> PathBuf {
    target().join("release/lacuna")
}

/// A cargo command that runs at the root and builds where the driver's manifest points.
pub fn cargo(arguments: &[&str]) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.args(arguments).current_dir(root()).env("CARGO_TARGET_DIR", target());
    // `cargo run` describes this package in the environment. A build script that watches one of
    // those variables would run again each time the user switches between xtask and plain cargo.
    for (name, _) in env::vars_os() {
        let text = name.to_string_lossy();
        if text.starts_with("CARGO_PKG_") || text.starts_with("CARGO_MANIFEST_") {
            command.env_remove(name);
        }
    }
    command
}

/// Builds the driver and the `lacuna` command.
pub fn build() -> Result<()> {
    run(&mut cargo(&["build", "--release"]))
}

/// Runs a command on our terminal, and fails if it does.
pub fn run(command: &mut Command) -> Result<()> {
    finish(command).map(drop)
}

/// The same, but returns its standard output.
pub fn output(command: &mut Command) -> Result<String> {
    Ok(String::from_utf8_lossy(&finish(command.stdout(Stdio::piped()))?).into_owned())
}

fn finish(command: &mut Command) -> Result<Vec<u8>> {
    let words: Vec<_> = std::iter::once(command.get_program())
        .chain(command.get_args())
        .map(OsStr::to_string_lossy)
        .collect();
    let line = words.join(" ");
    let child = command.spawn().with_context(|| format!("cannot start `{line}`"))?;
    let Output { status, stdout, .. } = child.wait_with_output()?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(stdout)
}

/// A Vulkan driver, known by its manifest.
#[derive(Clone)]
pub struct Driver {
    manifest: PathBuf,
}

impl Driver {
    /// The driver in this checkout.
    pub fn lacuna() -> Self {
        Self { manifest: root().join("icd-manifest/lacuna_icd.json") }
    }

    /// The driver with this manifest.
    pub fn at(manifest: &Path) -> Result<Self> {
        ensure!(manifest.is_file(), "there is no driver manifest at {}", manifest.display());
        Ok(Self { manifest: std::path::absolute(manifest)? })
    }

    /// The absolute path of the manifest.
    pub fn manifest(&self) -> &Path {
        &self.manifest
    }

    /// A command that sees this driver alone, with no implicit layer in between, as an ordinary user would.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = crate::ordinary::command(program);
        command
            .env("VK_DRIVER_FILES", &self.manifest)
            .env("VK_ICD_FILENAMES", &self.manifest)
            .env("VK_LOADER_LAYERS_DISABLE", "~implicit~");
        command
    }
}
