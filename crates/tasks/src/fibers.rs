//! Subgroups that wait for each other. Each is a fiber, and a barrier switches to the next.

use std::ops::Range;

use corosensei::stack::{DefaultStack, Stack, StackPointer};
use corosensei::{Coroutine, CoroutineResult, Yielder};
use lacuna_stage::Barrier;

/// Room for a shader's spills, and for writing an image routine on first use. It is touched lazily.
const FIBER_STACK: usize = 1 << 20;

/// From the top of one stack to that of the next, within a page. It is an odd number of cache lines.
const STAGGER: usize = 11 * 64;
const PAGE: usize = 4096;

/// A stack that leaves its first bytes unused. If all began at the start of a page, the frames of all
/// fibers would fight for the same few sets of the first-level cache.
struct Staggered(DefaultStack, usize);

// SAFETY: it is the same memory and guard page, less an aligned part that is far smaller than the rest.
unsafe impl Stack for Staggered {
    fn base(&self) -> StackPointer {
        StackPointer::new(self.0.base().get() - self.1).unwrap_or(self.0.base())
    }

    fn limit(&self) -> StackPointer {
        self.0.limit()
    }
}

/// Why a fiber has stopped.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Pause {
    Barrier,
    EndOfGroup,
}

type FiberYielder = Yielder<(), Pause>;

/// Calls `run` with each group, each of its subgroups, and that subgroup's barrier, which lasts as long
/// as the call. Subgroup 0 starts first, and a group ends before the next begins.
pub fn take_turns(
    stacks: &mut Vec<DefaultStack>,
    groups: Range<u64>,
    subgroups: u32,
    run: impl Fn(u64, u32, Barrier),
) -> std::io::Result<()> {
    while stacks.len() < subgroups as usize {
        stacks.push(DefaultStack::new(FIBER_STACK)?);
    }
    let fiber = |(stack, subgroup): (DefaultStack, u32)| {
        let (groups, run) = (groups.clone(), &run);
        let stack = Staggered(stack, subgroup as usize * STAGGER % PAGE);
        let body = move |yielder: &FiberYielder, ()| {
            // Fibers always run to their end, so none is unwound through machine code.
            let wait = || yielder.suspend(Pause::Barrier);
            for group in groups {
                run(group, subgroup, Barrier::calling(&wait));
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
    stacks.extend(fibers.into_iter().map(|(fiber, _)| fiber.into_stack().0));
    Ok(())
}
