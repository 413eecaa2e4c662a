//! How many threads the driver starts, and that they sleep when it is idle.

use std::fs;
use std::thread::sleep;
use std::time::Duration;

use rustix::thread::{CpuSet, sched_getcpu, sched_setaffinity};

use crate::support::*;

/// The `status` file of each thread whose name starts so.
pub fn threads_named(prefix: &str) -> Result<Vec<String>> {
    let tasks = fs::read_dir("/proc/self/task")?.flatten();
    let all = tasks.filter_map(|task| fs::read_to_string(task.path().join("status")).ok());
    Ok(all.filter(|status| status.starts_with(&format!("Name:\t{prefix}"))).collect())
}

/// A device that has had enough work to start every thread.
fn worked() -> Result<Gpu> {
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let sums = gpu.evaluate::<i32>("", &[], [1024; 2], ("int", "p.x + p.y"))?;
    check(&sums, |index| (index % 1024 + index / 1024) as i32);
    Ok(gpu)
}

#[test]
fn an_idle_device_wakes_no_thread() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[("LACUNA_THREADS", "3")]).map(drop);
    }
    let _gpu = worked()?;
    let activity = || -> Result<Vec<String>> {
        let all = threads_named("lacuna")?.concat();
        let telling =
            all.lines().filter(|line| line.starts_with("State") || line.contains("ctxt_switches"));
        Ok(telling.map(str::to_owned).collect())
    };
    // The compiler may still be at work, for however long a busy machine takes.
    for _ in 0..100 {
        let before = activity()?;
        sleep(Duration::from_millis(300));
        if before == activity()? && !before.concat().contains("running") {
            assert_eq!(threads_named("lacuna-worker")?.len(), 2);
            return Ok(());
        }
    }
    panic!("the threads never came to rest: {:?}", activity()?);
}

#[test]
fn a_process_that_is_bound_to_one_cpu_gets_no_helper() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[]).map(drop);
    }
    let mut one = CpuSet::new();
    one.set(sched_getcpu());
    sched_setaffinity(None, &one)?;
    let _gpu = worked()?;
    assert_eq!(threads_named("lacuna-q")?.len(), 1);
    assert_eq!(threads_named("lacuna-worker")?.len(), 0);
    Ok(())
}
