//! Finding the driver that belongs to this executable.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde_json::Value;
use tempfile::TempDir;

use crate::console::note;

const MANIFEST: &str = include_str!("../../../../icd-manifest/lacuna_icd.json");

/// Where the library or its manifest may be, from the executable's directory: a build, then installs.
const PLACES: [&str; 8] = [
    "libvulkan_lacuna.so",
    "../lib/libvulkan_lacuna.so",
    "../lib/lacuna/libvulkan_lacuna.so",
    "../lib/x86_64-linux-gnu/libvulkan_lacuna.so",
    "../lib64/libvulkan_lacuna.so",
    "../share/vulkan/icd.d/lacuna_icd.json",
    "../share/vulkan/icd.d/lacuna_icd.x86_64.json",
    "../share/lacuna/lacuna_icd.json",
];

/// A directory for the files of one command.
pub fn scratch() -> Result<TempDir> {
    tempfile::Builder::new()
        .prefix("lacuna-")
        .tempdir()
        .context("cannot make a temporary directory")
}

/// A manifest for the driver. If only the library is there, one is written into `scratch`.
pub fn manifest(scratch: &Path) -> Result<PathBuf> {
    let executable = std::env::current_exe().context("cannot tell where this executable is")?;
    let directory = executable.parent().unwrap_or(&executable);
    let places = PLACES.iter().map(|place| directory.join(place));
    let is_manifest = |path: &Path| path.extension().is_some_and(|extension| extension == "json");
    // JSON cannot name a library whose path is not UTF-8, but an install's own manifest need not.
    let found = places.filter(|place| place.is_file());
    let found = found.min_by_key(|path| !is_manifest(path) && path.to_str().is_none()).with_context(|| {
        format!(
            "cannot find the driver: install Lacuna again, or run `cargo build --release` in a checkout. \
             From {}, it is none of:\n  {}",
            directory.display(),
            PLACES.join("\n  ")
        )
    })?;
    if is_manifest(&found) {
        return Ok(found);
    }
    let mut manifest: Value = serde_json::from_str(MANIFEST)?;
    let library = found.to_str().context("the path of the driver is not UTF-8")?;
    manifest["ICD"]["library_path"] = library.into();
    let path = scratch.join("lacuna_icd.json");
    fs::write(&path, manifest.to_string())?;
    Ok(path)
}

/// Points the loader at this executable's driver, unless the user has chosen one or there is none. The
/// choice lasts as long as the result.
///
/// # Safety
///
/// No other thread may be running, since this changes the environment.
pub unsafe fn prefer_own_driver() -> Option<TempDir> {
    const CHOICES: [&str; 3] = ["VK_DRIVER_FILES", "VK_ICD_FILENAMES", "VK_ADD_DRIVER_FILES"];
    if CHOICES.iter().any(|name| std::env::var_os(name).is_some()) {
        return None;
    }
    let found = scratch().and_then(|scratch| Ok((manifest(scratch.path())?, scratch)));
    let warn = |error: &_| note!("warning: {error:#}\nTrying the machine's own drivers");
    let (manifest, scratch) = found.inspect_err(warn).ok()?;
    // SAFETY: the caller's promise.
    CHOICES[..2].iter().for_each(|name| unsafe { std::env::set_var(name, &manifest) });
    Some(scratch)
}
