//! `lacuna run`.

use std::fs;
use std::io::{BufRead, BufReader};
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};

use crate::shell::*;
use crate::support::*;

#[test]
fn the_status_of_the_program_is_passed_on() -> Result<()> {
    let shell = Shell::new()?;
    assert_eq!(shell.script("run --check", "echo out")?.exits(0).stdout, "out\n");
    shell.script("run", "exit 42")?.exits(42);
    let crashed = shell.script("run", "ulimit -c 0; kill -SEGV $$")?.says("SIGSEGV");
    assert_eq!(crashed.status.signal(), Some(Signal::SEGV.as_raw()));
    shell.lacuna("run -- ./missing")?.exits(127).says("cannot run ./missing");
    shell.write("text", "")?;
    shell.lacuna("run -- ./text")?.exits(126);
    Ok(())
}

#[test]
fn a_program_that_cannot_start_is_explained() -> Result<()> {
    let shell = Shell::new()?;
    shell.script("run", "echo '#!/missing' > local-script; chmod +x local-script")?.exits(0);
    shell.lacuna("run -- local-script")?.exits(127).says("write ./local-script");
    shell.lacuna("run -- ./local-script")?.exits(127).says("the interpreter");
    shell.lacuna("run -- NAME=1 true")?.exits(127).says("to set a variable");
    shell.lacuna("run -- /")?.exits(126).says("it is a directory");
    Ok(())
}

#[test]
fn a_check_of_a_program_that_never_uses_the_driver_says_so() -> Result<()> {
    if in_child() {
        return device().map(drop);
    }
    let shell = Shell::new()?;
    shell.script("run --check", "true")?.exits(0).says("nothing was checked");
    assert_eq!(shell.launch("run --check")?.exits(0).stderr, "");
    Ok(())
}

#[test]
fn a_program_that_makes_no_device_in_any_process_gets_a_warning() -> Result<()> {
    const WARNING: &str = "warning: the program made no device on Lacuna";
    if in_child() {
        Instance::new(InstanceOptions::default())?;
        return std::env::var_os("WITH_DEVICE").map_or(Ok(()), |_| device().map(drop));
    }
    let shell = Shell::new()?;
    shell.script("run", "exit 3")?.exits(3).says(WARNING).says("no Vulkan instance");
    shell.launch("run")?.exits(0).says(WARNING).says("passed Lacuna over");
    shell.launch("run --check")?.exits(0).says("nothing was checked");
    shell.launch("sweep")?.exits(125).says(WARNING);
    let inner = format!("'{}' run --", executable().display());
    shell.script("run", &format!("{inner} true 2>/dev/null"))?.exits(0).says("no Vulkan instance");
    for script in [
        r#""$@"; (cd /; WITH_DEVICE=1 "$@"); "$@""#,
        r#"ulimit -f 0; WITH_DEVICE=1 "$@""#,
        &format!(r#"WITH_DEVICE=1 {inner} "$@""#),
    ] {
        assert_eq!(shell.script("run", script)?.exits(0).stderr, "", "{script}");
    }
    Ok(())
}

#[test]
fn a_signal_to_the_command_reaches_the_program() -> Result<()> {
    let shell = Shell::new()?;
    let script = "trap 'kill $!; exit 9' TERM; sleep 60 & echo ready; wait";
    let mut command = shell.command(&executable(), "run -- sh -c");
    let mut child = command.arg(script).stdout(Stdio::piped()).spawn()?;
    BufReader::new(child.stdout.take().expect("it is piped")).read_line(&mut String::new())?;
    kill_process(Pid::from_child(&child), Signal::TERM)?;
    assert_eq!(child.wait()?.code(), Some(9));
    Ok(())
}

#[test]
fn bad_settings_are_refused_before_the_program_starts() -> Result<()> {
    let shell = Shell::new()?;
    shell.write("notes.txt", "keep me\n")?;
    for (flags, cause) in [
        ("--profile discreet", "discrete, mobile"),
        ("--profile notes.txt", "line 1"),
        ("--faults device-om@3", "no such fault"),
        ("--faults device-oom@0", "error: --faults \"device-oom@0\""),
        ("--trace notes.txt", "not a Lacuna trace"),
        ("--trace missing/run.trace", "No such file"),
    ] {
        shell.script(&format!("run {flags}"), "touch started")?.exits(125).says(cause);
    }
    let mut inherited = shell.command(&executable(), "run -- touch started");
    Ran::from(inherited.env("LACUNA_THREADS", "many"))?.exits(125).says("LACUNA_THREADS");
    assert!(!shell.path("started").exists());
    assert_eq!(shell.read("notes.txt")?, "keep me\n");
    Ok(())
}

#[test]
fn the_driver_is_found_in_an_install() -> Result<()> {
    if in_child() {
        assert!(device()?.instance().device_name().starts_with("Lacuna"));
        return Ok(());
    }
    let shell = Shell::new()?;
    for directory in ["bin", "lib", "share/vulkan/icd.d"] {
        fs::create_dir_all(shell.path(directory))?;
    }
    // Another process copies it. A descriptor for writing here could leak into a test's child,
    // and make the file too busy to run.
    Ran::from(shell.command("cp".as_ref(), "").args([executable(), "bin".into()]))?.exits(0);
    let run = || Ran::from(shell.command(&shell.path("bin/lacuna"), "run --").args(this_test()));
    run()?.exits(125).says("cannot find the driver");

    let manifest = serde_json::json!({
        "file_format_version": "1.0.0",
        "ICD": { "library_path": library(), "api_version": "1.3.281" },
    });
    shell.write("share/vulkan/icd.d/lacuna_icd.json", manifest.to_string())?;
    run()?.exits(0);
    fs::remove_dir_all(shell.path("share"))?;
    std::os::unix::fs::symlink(library(), shell.path("lib/libvulkan_lacuna.so"))?;
    run()?.exits(0);
    Ok(())
}

#[test]
fn files_are_found_after_the_program_changes_directory() -> Result<()> {
    if in_child() {
        assert_eq!(device()?.instance().properties().limits.buffer_image_granularity, 1024);
        return Ok(());
    }
    let shell = Shell::new()?;
    shell.write("mine.toml", shell.lacuna("profile show discrete")?.exits(0).stdout)?;
    shell.script("run --profile mine.toml --trace run.trace", r#"mkdir d; cd d; "$@""#)?.exits(0);
    assert!(shell.read("run.trace")?.contains(r#""profile":"discrete""#));
    Ok(())
}

#[test]
fn faults_are_counted_through_all_processes() -> Result<()> {
    if in_child() {
        eprintln!("allocated: {}", allocate(&device()?, 4096).is_ok());
        return Ok(());
    }
    let ran =
        Shell::new()?.script("run --faults device-oom@2,host-oom@9", r#""$@"; "$@"; "$@""#)?;
    let ran = ran.exits(0).says("no fault at vkAllocateMemory call 9: the program made only 3");
    let outcomes = ran.stderr.lines().filter_map(|line| line.strip_prefix("allocated: "));
    assert_eq!(outcomes.collect::<Vec<_>>(), ["true", "false", "true"]);
    Ok(())
}

#[test]
fn a_report_fails_the_run_wherever_it_was_made() -> Result<()> {
    if in_child() {
        let device = device()?;
        let info = vk::MemoryAllocateInfo::default().allocation_size(4096);
        // SAFETY: the device is live. Never freeing the memory is the bug.
        let memory = unsafe { device.raw().allocate_memory(&info, None) }?;
        return Ok(device.set_name(memory, c"forgotten")?);
    }
    let shell = Shell::new()?;
    let hidden = r#""$@" >/dev/null 2>&1"#;
    shell.script("run", hidden)?.exits(0);
    shell.script("run --check --trace run.trace", hidden)?.exits(1).says("forgotten");
    assert!(shell.read("run.trace")?.contains(r#""kind":"check""#));
    shell.script("run --check", &format!("{hidden}; exit 7"))?.exits(7).says("forgotten");
    let killed = shell.script("run --check", &format!("{hidden}; kill -KILL $$"))?;
    assert_eq!(killed.says("forgotten").status.signal(), Some(Signal::KILL.as_raw()));
    Ok(())
}
