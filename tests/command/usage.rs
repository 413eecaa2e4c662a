//! What all commands do about a user's slips, and about output that has nowhere to go.

use std::fs::{self, File};
use std::os::unix::process::ExitStatusExt;

use rustix::process::Signal;

use crate::shell::*;
use crate::support::*;

fn closed_pipe() -> Result<std::io::PipeWriter> {
    let (reader, writer) = std::io::pipe()?;
    drop(reader);
    // Another test may have forked while the reader was open, and holds it until it executes.
    while std::io::Write::write(&mut &writer, b"-").is_ok() {
        std::thread::sleep(std::time::Duration::from_millis(1));
    }
    Ok(writer)
}

#[test]
fn output_that_is_closed_ends_a_command_quietly_and_output_that_is_full_is_an_error() -> Result<()>
{
    let shell = Shell::new()?;
    for arguments in ["bench --list", "profile show native"] {
        let ran = Ran::from(shell.command(&executable(), arguments).stdout(closed_pipe()?))?;
        assert_eq!((ran.status.signal(), &*ran.stderr), (Some(Signal::PIPE.as_raw()), ""));
        Ran::from(shell.command(&executable(), arguments).stdout(File::create("/dev/full")?))?
            .exits(1)
            .says("cannot write to standard output: No space left");
    }
    Ok(())
}

#[test]
fn a_closed_standard_error_changes_no_status() -> Result<()> {
    let shell = Shell::new()?;
    for (arguments, status) in [("run -- ./missing", 127), ("run --check -- true", 0)] {
        Ran::from(shell.command(&executable(), arguments).stderr(closed_pipe()?))?.exits(status);
    }
    Ok(())
}

#[test]
fn a_dash_is_standard_input_or_output() -> Result<()> {
    let shell = Shell::new()?;
    for (arguments, input, start) in [
        ("report -", "version-1.trace", "<!doctype html>"),
        ("profile import - --gpu 0 --out -", "vulkaninfo-1.3.txt", "version = 1"),
    ] {
        let mut command = shell.command(&executable(), arguments);
        let ran = Ran::from(command.stdin(File::open(fixture(input))?))?.exits(0);
        assert!(ran.stdout.contains(start), "{ran:?}");
    }
    assert_eq!(fs::read_dir(shell.path(""))?.count(), 0);
    Ok(())
}

#[test]
fn a_program_without_a_command_is_pointed_to_run() -> Result<()> {
    let shell = Shell::new()?;
    shell.lacuna("./prog")?.exits(2).says("lacuna run -- PROGRAM");
    shell.lacuna("swep")?.exits(2).says("'sweep'");
    Ok(())
}

#[test]
fn the_demo_refuses_a_picture_that_it_cannot_write_before_it_flies() -> Result<()> {
    let shell = Shell::new()?;
    for (out, cause) in [(".", "is a directory"), ("missing/demo.png", "does not exist")] {
        let mut demo = shell.command(&executable(), &format!("demo --out {out}"));
        let ran = Ran::from(demo.env("VK_DRIVER_FILES", manifest()))?.exits(1).says(cause);
        assert_eq!(ran.stderr.lines().count(), 1, "{ran:?}");
    }
    Ok(())
}
