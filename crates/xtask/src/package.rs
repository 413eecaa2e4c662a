//! `cargo xtask package`: a tarball and a Debian package of an install.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{install, workspace};

const VERSION: &str = env!("CARGO_PKG_VERSION");

const CONTROL: &str = "\
Package: lacuna
Architecture: amd64
Maintainer: The Lacuna project
Section: devel
Priority: optional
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
    fs::create_dir_all(&directory)
        .with_context(|| format!("cannot create {}", directory.display()))?;
    let tarball = directory.join(format!("{}.tar.gz", tree_name()));
    let deb = directory.join(format!("lacuna_{VERSION}_amd64.deb"));

    let tree = stage.path().join(tree_name());
    install::install(&tree)?;
    let mut tar = Command::new("tar");
    tar.args(["--owner=0", "--group=0", "--sort=name", "-czf"]).arg(&tarball);
    workspace::run(tar.arg("-C").arg(stage.path()).arg(tree_name()))?;
    build_deb(stage.path(), &tree, &deb)
        .with_context(|| format!("{} is built, but the .deb is not", tarball.display()))?;
    Ok(Packages { tarball, deb })
}

/// Moves the install `tree` into a package, by way of the directory `stage`.
fn build_deb(stage: &Path, tree: &Path, deb: &Path) -> Result<()> {
    let (root, usr) = (stage.join("root"), stage.join("root/usr"));
    fs::create_dir_all(root.join("DEBIAN"))?;
    fs::rename(tree, &usr)?;
    // `dpkg-shlibdeps` insists on a source package around it.
    fs::create_dir(stage.join("debian"))?;
    fs::write(stage.join("debian/control"), "")?;
    let binaries = [install::COMMAND, install::LIBRARY].map(|file| usr.join(file));
    let linked = workspace::output(
        Command::new("dpkg-shlibdeps")
            .args(["-O", "--warnings=0"])
            .args(binaries)
            .current_dir(stage),
    )?;
    let linked =
        linked.trim().strip_prefix("shlibs:Depends=").context("dpkg-shlibdeps named no library")?;
    let size = workspace::output(Command::new("du").args(["-sk", "--apparent-size"]).arg(&usr))?;
    let kib = size.split_whitespace().next().context("du gave no size")?;

    // The loader is opened at run time, so no tool sees that it is needed.
    let control = format!(
        "{CONTROL}Version: {VERSION}\nInstalled-Size: {kib}\nDepends: {linked}, libvulkan1\n"
    );
    fs::write(root.join("DEBIAN/control"), control)?;
    // Whatever the umask, others may read the files and not write them.
    workspace::run(Command::new("chmod").args(["-R", "u=rwX,go=rX"]).arg(&root))?;
    let mut dpkg = Command::new("dpkg-deb");
    workspace::output(
        dpkg.args(["--root-owner-group", "-Zgzip", "-z6", "--build"]).args([&root, deb]),
    )
    .map(drop)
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
