//! The disk cache, and `lacuna cache`.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::PathBuf;

use crate::shell::*;
use crate::support::*;

/// A shader that is long enough for its translation to be cached too.
fn compute() -> Result<()> {
    let steps = String::from_iter((0..60).map(|step| format!("x = (x ^ {step}u) * 5u;")));
    let source = format!(
        "layout(local_size_x = 16) in; layout(binding = 0) buffer Words {{ uint words[]; }};
        void main() {{ uint x = words[gl_LocalInvocationIndex]; {steps} words[gl_LocalInvocationIndex] = x; }}"
    );
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let buffer = gpu.buffer_with(&words(16))?;
    gpu.compute(&source, &[Binding::Storage(&buffer)], [1; 3])?;
    check(&buffer.read::<u32>(), |at| (0..60).fold(word(at), |x, step| (x ^ step).wrapping_mul(5)));
    Ok(())
}

/// Runs `script`, in which `"$@"` is the test, with a cache in `home` and every routine compiled.
fn run(shell: &Shell, script: &str) -> Result<Ran> {
    let settings = "export LACUNA_TIER=compile LACUNA_CACHE=on XDG_CACHE_HOME=$PWD/home";
    Ok(shell.script("run", &format!("{settings}; {script}"))?.exits(0))
}

/// Each entry and its inode, which changes when it is written again.
fn entries(shell: &Shell) -> Result<Vec<(PathBuf, u64)>> {
    let files = fs::read_dir(shell.path("home/lacuna"))?
        .map(|file| Ok(file?.path()))
        .collect::<Result<Vec<_>>>()?;
    let own = files.into_iter().filter(|path| path.extension().is_some_and(|it| it == "lacuna"));
    let mut all =
        own.map(|path| Ok((path.clone(), path.metadata()?.ino()))).collect::<Result<Vec<_>>>()?;
    all.sort();
    Ok(all)
}

#[test]
fn a_second_run_translates_and_compiles_nothing_unless_an_entry_is_damaged() -> Result<()> {
    if in_child() {
        return compute();
    }
    let shell = Shell::new()?;
    run(&shell, r#""$@" & one=$!; "$@" && wait $one"#)?;
    let first = entries(&shell)?;
    assert_eq!(first.len(), 2, "a translation and machine code");
    run(&shell, r#""$@""#)?;
    assert_eq!(entries(&shell)?, first);

    let whole = first.iter().map(|(path, _)| fs::read(path)).collect::<Result<Vec<_>, _>>()?;
    for ((path, _), bytes) in first.iter().zip(&whole) {
        fs::write(path, [&bytes[..40], &vec![0xcc; bytes.len() - 40]].concat())?;
    }
    run(&shell, r#""$@""#)?;
    assert!(
        first
            .iter()
            .zip(whole)
            .all(|((path, _), bytes)| fs::read(path).is_ok_and(|now| now == bytes))
    );
    Ok(())
}

#[test]
fn a_cache_that_cannot_be_used_costs_only_time() -> Result<()> {
    if in_child() {
        return compute();
    }
    let shell = Shell::new()?;
    for obstacle in ["XDG_CACHE_HOME=/proc/nowhere", "LACUNA_CACHE=off", "LACUNA_CACHE_SIZE=1KiB"] {
        let ran = run(&shell, &format!(r#"{obstacle} "$@""#))?;
        assert!(!ran.stderr.contains("lacuna:") && !shell.path("home").exists(), "{}", ran.stderr);
    }
    fs::create_dir_all(shell.path("home/lacuna"))?;
    fs::set_permissions(shell.path("home/lacuna"), Permissions::from_mode(0o777))?;
    run(&shell, r#""$@""#)?.says("shaders are not cached: another user owns");
    assert_eq!(entries(&shell)?, []);
    Ok(())
}

#[test]
fn the_command_shows_and_clears_it() -> Result<()> {
    if in_child() {
        return compute();
    }
    let shell = Shell::new()?;
    let cache = |arguments: &str, (name, value): (&str, &str)| {
        let mut command = shell.command(&executable(), arguments);
        Ran::from(command.env("LACUNA_CACHE", "home/lacuna").env(name, value))
    };
    let limit = ("LACUNA_CACHE_SIZE", "2 MiB");
    run(&shell, r#""$@""#)?;
    let shown = cache("cache", limit)?.exits(0).stdout;
    assert!(
        shown.contains("home/lacuna\nEntries:   2\n") && shown.contains("of 2.0 MiB"),
        "{shown}"
    );
    cache("cache clear", limit)?.exits(0);
    assert_eq!(entries(&shell)?, []);
    assert!(cache("cache show", ("LACUNA_CACHE", "off"))?.exits(0).stdout.contains("is off"));
    cache("cache", ("LACUNA_CACHE_SIZE", "lots"))?
        .exits(1)
        .says("LACUNA_CACHE_SIZE: \"lots\" is not a size");
    Ok(())
}
