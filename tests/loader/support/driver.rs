//! Which driver is under test, and programs that run beside the test.

use std::env;
use std::ffi::OsStr;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::Once;

use anyhow::{Context, Result, ensure};

const OTHER_DRIVER: &str = "LACUNA_TEST_ICD";
const IN_CHILD: &str = "LACUNA_TEST_CHILD";

/// Whether the driver under test is Lacuna.
pub fn is_lacuna() -> bool {
    env::var_os(OTHER_DRIVER).is_none()
}

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tests are inside the checkout")
}

/// The built driver.
pub fn library() -> PathBuf {
    checkout().join("target/release/libvulkan_lacuna.so")
}

/// The manifest of the driver under test.
pub fn manifest() -> PathBuf {
    env::var_os(OTHER_DRIVER).map(PathBuf::from).unwrap_or_else(|| {
        assert!(library().exists(), "the driver is not built: run `cargo build --release`");
        checkout().join("icd-manifest/lacuna_icd.json")
    })
}

/// Points the loader, here and in child processes, at the driver under test alone.
pub fn select_driver() {
    static SELECTED: Once = Once::new();
    let manifest = manifest();
    SELECTED.call_once(|| {
        super::heed_denial();
        // Tests leave the user's cache alone. Those of the cache give their children one.
        let cache = env::var_os("LACUNA_CACHE").filter(|_| in_child()).unwrap_or("off".into());
        for (name, value) in [
            ("LACUNA_CACHE", cache.as_os_str()),
            ("VK_DRIVER_FILES", manifest.as_os_str()),
            ("VK_ICD_FILENAMES", manifest.as_os_str()),
            ("VK_LOADER_LAYERS_DISABLE", OsStr::new("~implicit~")),
        ] {
            // SAFETY: every test passes through this `Once` before it calls into a C library, and
            // Rust's own readers of the environment take a lock.
            unsafe { env::set_var(name, value) };
        }
    });
}

/// Runs a program to its end, and fails if it does.
pub fn output_of(command: &mut Command) -> Result<Output> {
    select_driver();
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    let (stdout, stderr) = (text(&output.stdout), text(&output.stderr));
    ensure!(output.status.success(), "{command:?}: {}\n{stdout}\n{stderr}", output.status);
    Ok(output)
}

/// A program's output as text.
pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// Whether this process was started by [`rerun_in_child`].
pub fn in_child() -> bool {
    env::var_os(IN_CHILD).is_some()
}

/// Runs the current test again in a process of its own, with `settings` in its environment.
pub fn rerun_in_child(settings: &[(&str, &str)]) -> Result<Output> {
    let thread = std::thread::current();
    let test = thread.name().context("the harness names each thread after its test")?;
    let output = output_of(
        Command::new(env::current_exe()?)
            .args(["--exact", test, "--nocapture"])
            .env(IN_CHILD, "1")
            .envs(settings.iter().copied()),
    )?;
    // The harness also succeeds if the name matches nothing, as that of another thread would.
    ensure!(text(&output.stdout).contains("running 1 test\n"), "the child did not run {test}");
    Ok(output)
}
