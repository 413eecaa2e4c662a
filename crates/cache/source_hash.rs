//! For build scripts: a hash of source code, so that what another build has cached is never used.

use std::path::Path;
use std::{fs, io};

use xxhash_rust::xxh3::Xxh3Default;

fn add(path: &Path, hasher: &mut Xxh3Default) -> io::Result<()> {
    if !path.is_dir() {
        hasher.update(&fs::read(path)?);
        return Ok(());
    }
    let entries = fs::read_dir(path)?.map(|entry| Ok(entry?.path()));
    let mut paths = entries.collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_for_each(|path| add(path, hasher))
}

/// Sets `LACUNA_SOURCE_HASH` for the crate. It covers the versions of all dependencies too.
pub fn export(sources: &[&str]) -> io::Result<()> {
    let mut hasher = Xxh3Default::new();
    for source in sources.iter().chain(&["../../Cargo.lock"]) {
        add(Path::new(source), &mut hasher)?;
        println!("cargo::rerun-if-changed={source}");
    }
    println!("cargo::rustc-env=LACUNA_SOURCE_HASH={:032x}", hasher.digest128());
    Ok(())
}
