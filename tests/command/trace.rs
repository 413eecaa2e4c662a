//! `LACUNA_TRACE`, when programs crash and when they share a file.

use std::collections::HashMap;
use std::os::unix::process::ExitStatusExt;

use lacuna_trace::{Damage, Event, Reader};
use rustix::process::{Signal, getpid, kill_process};

use crate::shell::*;
use crate::support::*;

/// The events of each device in an undamaged trace.
fn devices(trace: &str) -> Result<Vec<Vec<Event>>> {
    let (mut reader, mut devices) = (Reader::new(trace.as_bytes())?, HashMap::<_, Vec<_>>::new());
    while let Some(record) = reader.next().transpose()? {
        devices.entry(record.device).or_default().push(record.event);
    }
    assert_eq!(reader.damage(), Damage::default());
    Ok(devices.into_values().collect())
}

#[test]
fn a_killed_program_loses_no_record() -> Result<()> {
    if in_child() {
        let device = device()?;
        let memory = allocate(&device, 12345)?;
        device.set_name(memory.raw(), c"last words")?;
        return Ok(kill_process(getpid(), Signal::KILL)?);
    }
    let shell = Shell::new()?;
    assert_eq!(shell.launch("run --trace run.trace")?.status.signal(), Some(Signal::KILL.as_raw()));
    match &devices(&shell.read("run.trace")?)?.concat()[..] {
        [Event::Open(_), Event::Allocate(memory), Event::Name { id, name }] => {
            assert_eq!((memory.id, memory.size, name.as_str()), (*id, 12345, "last words"));
        }
        other => panic!("{other:?}"),
    }
    Ok(())
}

#[test]
fn a_limit_on_the_size_of_files_ends_the_trace_and_not_the_program() -> Result<()> {
    if in_child() {
        let device = device()?;
        return (0..100).try_for_each(|_| allocate(&device, 4096).map(drop));
    }
    let shell = Shell::new()?;
    let flags = "run --trace run.trace --faults device-oom@999";
    for blocks in [2, 0] {
        let ran = shell.script(flags, &format!(r#"ulimit -f {blocks}; "$@""#))?;
        ran.exits(0).says("the trace ends here");
    }
    assert_eq!(devices(&shell.read("run.trace")?)?.len(), 1);
    Ok(())
}

#[test]
fn instances_processes_and_runs_share_a_file() -> Result<()> {
    const ALLOCATIONS: usize = 200;
    if in_child() {
        let work = || {
            let device = device()?;
            (0..ALLOCATIONS).try_for_each(|_| allocate(&device, 4096).map(drop))
        };
        return std::thread::scope(|scope| {
            let other = scope.spawn(work);
            work().and(other.join().expect("it does not panic"))
        });
    }
    let shell = Shell::new()?;
    shell.script("run --trace run.trace", r#""$@" & "$@" & "$@"; wait"#)?.exits(0);
    shell.launch("run --trace run.trace")?.exits(0);
    let devices = devices(&shell.read("run.trace")?)?;
    assert_eq!(devices.len(), 8);
    for events in devices {
        assert!(matches!(events[..], [Event::Open(_), .., Event::Close {}]));
        assert_eq!(events.len(), 2 + 2 * ALLOCATIONS);
    }
    Ok(())
}
