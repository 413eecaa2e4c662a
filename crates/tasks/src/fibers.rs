//! Subgroups that wait for each other. Each is a fiber, and a barrier switches to the next.

use std::ops::Range;

use corosensei::stack::DefaultStack;
use corosensei::{Coroutine, CoroutineResult, Yielder};
use lacuna_ir::Register;
use lacuna_memory::DeviceAddress;

/// Room for a shader's spills, and for writing an image routine on first use. It is touched lazily.
const FIBER_STACK: usize = 1 << 20;

/// Why a fiber has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pause {
    Barrier,
    EndOfGroup,
}

type FiberYielder = Yielder<(), Pause>;

/// What a routine calls at a barrier, with the word that [`take_turns`] gave its subgroup.
///
/// # Safety
///
/// It must be called on the fiber that was given that word.
pub unsafe extern "C" fn barrier(fiber: u64, _: u64, _: u64, _: u64, _: *mut Register, _: u32) {
    // SAFETY: the routine passes back the yielder of the fiber that it runs on. Fibers always run to
    // their end, so none is unwound through machine code.
    unsafe { &*std::ptr::with_exposed_provenance::<FiberYielder>(fiber as usize) }
        .suspend(Pause::Barrier);
}

/// Calls `run` with each group, each of its subgroups, and the word to pass to [`barrier`]. Subgroup 0
/// starts first, and a group ends before the next begins.
pub fn take_turns(
    stacks: &mut Vec<DefaultStack>,
    groups: Range<u64>,
    subgroups: u32,
    run: impl Fn(u64, u32, u64),
) -> std::io::Result<()> {
    while stacks.len() < subgroups as usize {
        stacks.push(DefaultStack::new(FIBER_STACK)?);
    }
    let fiber = |(stack, subgroup): (DefaultStack, u32)| {
        let (groups, run) = (groups.clone(), &run);
        let body = move |yielder: &FiberYielder, ()| {
            for group in groups {
                run(group, subgroup, DeviceAddress::direct(yielder).0);
                yielder.suspend(Pause::EndOfGroup);
            }
        };
        // SAFETY: the fiber ends and is dropped before this function returns what it borrows.
        (unsafe { Coroutine::with_stack_unchecked(stack, body) }, Pause::Barrier)
    };
    let mut fibers: Vec<_> = stacks.drain(..subgroups as usize).zip(0..).map(fiber).collect();

    // One round for each group, and one more in which the fibers end.
    for _ in groups.start..=groups.end {
        fibers.iter_mut().for_each(|(_, pause)| *pause = Pause::Barrier);
        while fibers.iter().any(|&(_, pause)| pause == Pause::Barrier) {
            for (fiber, pause) in fibers.iter_mut().filter(|(_, pause)| *pause == Pause::Barrier) {
                *pause = match fiber.resume(()) {
                    CoroutineResult::Yield(pause) => pause,
                    CoroutineResult::Return(()) => Pause::EndOfGroup,
                };
            }
        }
    }
    stacks.extend(fibers.into_iter().map(|(fiber, _)| fiber.into_stack()));
    Ok(())
}
