//! `cargo xtask package`: a tarball and a Debian package of an install.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::{install, workspace};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const CONTROL: &str = "\
Package: lacuna
Architecture: amd64
Maintainer: The Lacuna project
Section: devel
Priority: optional
Depends: libc6 (>= 2.36), libffi8, libgcc-s1, libstdc++6 (>= 12), libvulkan1, libzstd1, zlib1g
Suggests: libwayland-client0, libx11-xcb1, vulkan-tools
Description: software Vulkan driver that exposes memory bugs
 Lacuna runs Vulkan programs without a GPU. It is used only by programs that
 are started with \"lacuna run\", or that VK_DRIVER_FILES points at it.
";

/// The two files.
pub struct Packages {
    pub tarball: PathBuf,
    pub deb: PathBuf,
}

fn tree_name() -> String {
    format!("lacuna-{VERSION}-x86_64-linux")
}

/// Packs what was last built into `directory`.
pub fn build(directory: &Path) -> Result<Packages> {
    let (directory, stage) = (std::path::absolute(directory)?, tempfile::tempdir()?);
    fs::create_dir_all(&directory)?;
    let tarball = directory.join(format!("{}.tar.gz", tree_name()));
    let deb = directory.join(format!("lacuna_{VERSION}_amd64.deb"));

    let (tree, root) = (stage.path().join(tree_name()), stage.path().join("root"));
    install::install(&tree)?;
    fs::create_dir_all(root.join("DEBIAN"))?;
    fs::write(root.join("DEBIAN/control"), format!("{CONTROL}Version: {VERSION}\n"))?;
    // Whatever the umask, others may read the files and not write them.
    workspace::run(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(stage.path()))?;

    let mut tar = Command::new("tar");
    tar.args(["--owner=0", "--group=0", "--sort=name", "-czf"]).arg(&tarball);
    workspace::run(tar.arg("-C").arg(stage.path()).arg(tree_name()))?;
    fs::rename(tree, root.join("usr"))?;
    workspace::run(
        Command::new("dpkg-deb")
            .args(["--root-owner-group", "-Zgzip", "-z6", "--build"])
            .args([&root, &deb]),
    )?;
    Ok(Packages { tarball, deb })
}

/// Builds both, unpacks them under a path with spaces, and runs what is in them.
pub fn check() -> Result<()> {
    let scratch = tempfile::Builder::new().prefix("lacuna packages ").tempdir()?;
    let (Packages { tarball, deb }, scratch) = (build(scratch.path())?, scratch.path());
    workspace::run(Command::new("tar").arg("-xf").arg(tarball).arg("-C").arg(scratch))?;
    workspace::run(Command::new("dpkg-deb").arg("--extract").arg(deb).arg(scratch))?;
    [scratch.join(tree_name()), scratch.join("usr")]
        .iter()
        .try_for_each(|prefix| install::check(prefix))
}
