//! Installs missing system packages on Debian 12, and names them elsewhere.

use std::fs;
use std::process::Command;

use anyhow::{Result, bail};

use crate::{ordinary, workspace};

/// LLVM and what it links against, the Vulkan loader, and the compiler of the clients' shaders.
const BUILD: &[&str] = &[
    "build-essential",
    "glslang-tools",
    "libffi-dev",
    "libpolly-19-dev",
    "libtinfo-dev",
    "libvulkan1",
    "libxml2-dev",
    "libz3-dev",
    "libzstd-dev",
    "llvm-19-dev",
    "zlib1g-dev",
];

const TEST: &[&str] = &[
    "binutils",
    "chromium",
    "libx11-6",
    "libx11-xcb1",
    "libxcb1",
    "mesa-vulkan-drivers",
    "spirv-tools",
    "vulkan-tools",
    "vulkan-validationlayers",
    "weston",
    "xvfb",
];

const CLIENTS: &[&str] = &["ffmpeg", "glmark2-x11", "libgl1-mesa-dri", "libglx-mesa0", "xauth"];
const PROGRAMS: &[&str] = &["linux-perf", "mpv", "python3-venv"];

/// What the packages are wanted for.
#[derive(Clone, Copy)]
pub enum Needs {
    /// Building and running the driver and the `lacuna` command.
    Build,
    /// That, and the tests.
    Test,
    /// That, and every program of `cargo xtask clients`.
    Clients,
    /// That, and what the whole programs of `cargo xtask bench` take from Debian.
    Programs,
}

/// Makes sure that the packages are installed.
pub fn ensure(needs: Needs) -> Result<()> {
    let wanted = match needs {
        Needs::Build => BUILD.to_vec(),
        Needs::Test => [BUILD, TEST].concat(),
        Needs::Clients => [BUILD, TEST, CLIENTS].concat(),
        Needs::Programs => [BUILD, TEST, CLIENTS, PROGRAMS].concat(),
    };
    let missing = missing(&wanted, &package_database());
    if missing.is_empty() {
        return Ok(());
    }
    let names = missing.join(" ");
    if !is_debian_12(&fs::read_to_string("/etc/os-release").unwrap_or_default()) {
        bail!(
            "packages are installed for you only on Debian 12. Install this system's equivalents \
             of these, then run again with --no-setup:\n    {names}"
        );
    }
    eprintln!("Installing missing system packages: {names}");
    workspace::run(apt_get().arg("update"))?;
    workspace::run(apt_get().args(["install", "--yes", "--no-install-recommends"]).args(missing))
}

/// A line per package: its state, its name and the names that it provides. Empty without dpkg.
fn package_database() -> String {
    Command::new("dpkg-query")
        .args(["--show", "--showformat", "${db:Status-Status} ${Package} ${Provides}\n"])
        .output()
        .map(|output| String::from_utf8_lossy(&output.stdout).into_owned())
        .unwrap_or_default()
}

fn missing<'a>(wanted: &[&'a str], database: &str) -> Vec<&'a str> {
    let installed: Vec<_> = (database.lines())
        .filter_map(|line| line.strip_prefix("installed "))
        .flat_map(|names| names.split([' ', ',']))
        .collect();
    wanted.iter().copied().filter(|name| !installed.contains(name)).collect()
}

fn is_debian_12(os_release: &str) -> bool {
    let has = |wanted| os_release.lines().any(|line| line.replace('"', "") == wanted);
    has("ID=debian") && has("VERSION_ID=12")
}

fn apt_get() -> Command {
    // Both of these take variables before the program's name.
    let mut command = Command::new(if ordinary::is_root() { "env" } else { "sudo" });
    command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get"]);
    command
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_package_counts_when_installed_or_provided() {
        let database = "installed a \nconfig-files b \ninstalled c d (= 1), e\n";
        assert_eq!(missing(&["a", "b", "d", "e", "f"], database), ["b", "f"]);
    }

    #[test]
    fn only_debian_12_is_recognised() {
        assert!(is_debian_12("VERSION_ID=\"12\"\nID=debian\n"));
        assert!(!is_debian_12("VERSION_ID=\"13\"\nID=debian\n"));
        assert!(!is_debian_12("VERSION_ID=\"12\"\nID=other\nID_LIKE=debian\n"));
    }
}
