//! A child that is forked at any moment can use the driver.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use super::*;

/// After this long a child counts as hung.
const CHILD_SECONDS: u32 = 60;

/// Runs `body` in a forked child, and gives its wait status.
pub fn in_fork(body: impl FnOnce() -> Result<()>) -> i32 {
    // SAFETY: other threads hold no lock of the loader's or the test's, and the child leaves by `_exit`.
    unsafe {
        let (child, mut status) = (libc::fork(), -1);
        if child == 0 {
            libc::alarm(CHILD_SECONDS);
            libc::_exit(if matches!(catch_unwind(AssertUnwindSafe(body)), Ok(Ok(()))) {
                0
            } else {
                1
            });
        }
        assert_eq!(libc::waitpid(child, &raw mut status, 0), child);
        status
    }
}

#[test]
fn while_other_threads_compile_submit_and_wait() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[COMPILE[0], ("LACUNA_THREADS", "3")]).map(drop);
    }
    let (gpus, is_over) = ([open()?, open()?], AtomicBool::new(false));
    LazyLock::force(&SCALE);
    let rounds = || (1..u16::MAX).cycle().take_while(|_| !is_over.load(Relaxed));
    thread::scope(|scope| {
        let compiling = scope.spawn(|| rounds().try_for_each(|it| work(&gpus[0], it).map(drop)));
        let submitting = scope.spawn(|| rounds().try_for_each(|_| work(&gpus[1], 1).map(drop)));
        let child = |factor| in_fork(|| work(&open()?, factor).map(drop));
        let failure = (1..13).map(child).find(|&status| status != 0);
        is_over.store(true, Relaxed);
        assert_eq!(failure, None);
        [compiling, submitting].into_iter().try_for_each(|it| it.join().expect("a thread panicked"))
    })
}

#[test]
fn with_a_device_of_its_own_on_the_parents_instance() -> Result<()> {
    lacuna_only!();
    if !in_child() {
        return rerun_in_child(&[COMPILE[0], ("LACUNA_THREADS", "3")]).map(drop);
    }
    let gpu = open()?;
    work(&gpu, 1)?;
    assert_eq!(in_fork(|| work(&Gpu::on(gpu.instance())?, 2).map(drop)), 0);
    work(&gpu, 3).map(drop)
}
