//! `lacuna sweep`.

use std::time::Duration;

use crate::shell::*;
use crate::support::*;

/// Handles its first failure, dies at its second, and gives up at its third.
fn careless_program() -> Result<()> {
    let device = device()?;
    _ = allocate(&device, 4096);
    if allocate(&device, 4096).is_err() {
        eprintln!("no plan for this");
        std::process::abort();
    }
    allocate(&device, 4096).map(drop)
}

#[test]
fn a_crash_is_listed_and_a_handled_failure_is_not() -> Result<()> {
    if in_child() {
        return careless_program();
    }
    let shell = Shell::new()?;
    for ran in [shell.launch("sweep")?, shell.script("sweep", r#""$@"; exit $?"#)?] {
        let ran = ran.exits(1).says("[1/3] device-oom@1: exited with status 0");
        let Ran { stdout, .. } = ran.says("[3/3] device-oom@3: exited with status 101");
        assert!(stdout.starts_with("device-oom@2: crashed with SIGABRT\n"), "{stdout}");
        assert!(stdout.contains("no plan for this") && stdout.contains("1 of 3 runs"), "{stdout}");
        assert!(stdout.contains("device-oom@2' -- ") || stdout.contains("device-oom@2 -- "));
    }
    let rest = shell.launch("sweep --faults host-oom,device-oom --from 3")?.exits(0);
    shell.launch("sweep --from 4")?.exits(125).says("--from 4 is after the program's last call");
    assert_eq!(rest.says("[1/2] host-oom@3").stdout, "0 of 2 runs went wrong.\n");
    Ok(())
}

#[test]
fn a_panic_counts_as_a_crash() -> Result<()> {
    if in_child() {
        allocate(&device()?, 4096).expect("memory never runs out");
        return Ok(());
    }
    let ran = Shell::new()?.launch("sweep")?.exits(1);
    assert!(ran.stdout.starts_with("device-oom@1: crashed with a panic"), "{ran:?}");
    Ok(())
}

#[test]
fn a_hang_is_listed_and_all_its_processes_are_ended() -> Result<()> {
    if in_child() {
        if allocate(&device()?, 4096).is_err() {
            std::thread::sleep(Duration::from_secs(600));
        }
        return Ok(());
    }
    let shell = Shell::new()?;
    // The program holds a lock for as long as any of its processes lives.
    let ran = shell.script("sweep --timeout 3", r#"flock held "$@""#)?.exits(1);
    assert!(ran.stdout.starts_with("device-oom@1: hung"), "{ran:?}");
    Ran::from(&mut shell.command("flock".as_ref(), "--wait 60 held true"))?.exits(0);
    Ok(())
}

#[test]
fn a_sweep_that_could_prove_nothing_is_an_error() -> Result<()> {
    let shell = Shell::new()?;
    shell.script("sweep", "true")?.exits(125).says("nothing to sweep");
    shell.script("sweep", "echo broken; exit 3")?.exits(125).says("status 3\n    broken");
    shell.script("sweep --from 5 --to 2", "true")?.exits(125).says("--from 5 is after --to 2");
    shell.script("sweep --profile discreet", "true")?.exits(125).says("discreet");
    Ok(())
}
