//! Subgroups that wait for each other. Each is a fiber, and a barrier switches straight to the next.
//!
//! A library's coroutines switch by way of their caller, with returns that the processor mispredicts. That
//! costs more than the work between two barriers of a typical shader.

use std::any::Any;
use std::arch::naked_asm;
use std::cell::Cell;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr;

use corosensei::stack::{DefaultStack, Stack};
use lacuna_ir::Register;
use lacuna_stage::Barrier;

/// Room for a shader's spills, and for writing an image routine on first use. It is touched lazily.
const FIBER_STACK: usize = 1 << 20;

/// From the top of one stack to that of the next, within a page. It is an odd number of cache lines, so
/// that the frames of all fibers do not fight for the same few sets of the first-level cache.
const STAGGER: usize = 11 * 64;
const PAGE: usize = 4096;

/// One place in a ring. [`switch`] knows its layout.
#[repr(C)]
struct Fiber {
    /// Where its registers lie while another runs.
    saved: Cell<*mut Saved>,
    next: Cell<*const Fiber>,
}

/// What [`switch`] leaves on a stack, lowest address first.
#[repr(C)]
struct Saved {
    /// `rbx`, `r12`, `r13`, `r14`, `r15` and `rbp`.
    registers: [usize; 6],
    resume_at: usize,
}

/// Goes on with the fiber after `fiber`, which is the one that runs.
///
/// It leaves by a jump. A return would be predicted to this fiber's barrier, and the next waits at an
/// earlier one.
#[unsafe(naked)]
unsafe extern "C" fn switch(fiber: u64, _: u64, _: u64, _: u64, _: *mut Register, _: u32) {
    naked_asm!(
        "push rbp; push r15; push r14; push r13; push r12; push rbx",
        "mov [rdi], rsp",
        "mov rdi, [rdi + 8]",
        "mov rsp, [rdi]",
        "pop rbx; pop r12; pop r13; pop r14; pop r15; pop rbp",
        "pop rax",
        "jmp rax",
    )
}

/// Where a new fiber starts. It calls `r13` with `rbx` and `r12`, and ends the chain of frames.
#[unsafe(naked)]
unsafe extern "C" fn launch() {
    naked_asm!(
        ".cfi_startproc",
        ".cfi_undefined rip",
        "mov rdi, rbx",
        "mov rsi, r12",
        "call r13",
        "ud2",
        ".cfi_endproc",
    )
}

struct Ring<Run> {
    run: Run,
    fibers: Vec<Fiber>,
    /// The group that is under way.
    group: Cell<u64>,
    /// How many subgroups have not ended it.
    unfinished: Cell<usize>,
    panic: Cell<Option<Box<dyn Any + Send>>>,
}

impl<Run: Fn(u64, u32, Barrier)> Ring<Run> {
    /// Runs one subgroup of the current group on its own fiber, and lets the others go on until `is_over`.
    #[inline(always)]
    fn take_part(&self, subgroup: usize, is_over: impl Fn() -> bool) {
        let fiber = ptr::from_ref(&self.fibers[subgroup]).expose_provenance() as u64;
        let barrier = Barrier::calling(switch, fiber);
        let run = AssertUnwindSafe(|| (self.run)(self.group.get(), subgroup as u32, barrier));
        if let Err(panic) = catch_unwind(run) {
            self.panic.set(Some(panic));
        }
        self.unfinished.update(|count| count - 1);
        while !is_over() {
            // SAFETY: this fiber is the one that runs, and every other has its registers saved.
            unsafe { switch(fiber, 0, 0, 0, ptr::null_mut(), 0) };
        }
    }

    /// All fibers but the first. They are left waiting in the end, with nothing to drop.
    extern "C" fn follow(&self, subgroup: usize) -> ! {
        loop {
            let group = self.group.get();
            self.take_part(subgroup, || self.group.get() != group);
        }
    }
}

/// Calls `run` with each group, each of its subgroups, and that subgroup's barrier, which lasts as long
/// as the call. Subgroup 0 starts first, and a group ends before the next begins.
pub fn take_turns<Run: Fn(u64, u32, Barrier)>(
    stacks: &mut Vec<DefaultStack>,
    groups: Range<u64>,
    subgroups: u32,
    run: Run,
) -> std::io::Result<()> {
    let count = subgroups.max(1) as usize;
    // The first has the caller's stack.
    while stacks.len() < count - 1 {
        stacks.push(DefaultStack::new(FIBER_STACK)?);
    }
    let fiber = |_| Fiber { saved: Cell::default(), next: Cell::default() };
    let (fibers, (group, unfinished, panic)) =
        ((0..count).map(fiber).collect(), Default::default());
    let ring = Ring { run, fibers, group, unfinished, panic };
    for (subgroup, fiber) in ring.fibers.iter().enumerate() {
        fiber.next.set(&ring.fibers[(subgroup + 1) % count]);
        let Some(stack) = subgroup.checked_sub(1).map(|index| &stacks[index]) else { continue };
        let top = stack.base().get() - subgroup * STAGGER % PAGE;
        let saved = ptr::with_exposed_provenance_mut::<Saved>(top - size_of::<Saved>());
        let [this, follow] = [ptr::from_ref(&ring).cast(), Ring::<Run>::follow as *const ()]
            .map(<*const ()>::expose_provenance);
        let resume_at = launch as *const () as usize;
        // SAFETY: it lies at the top of a stack that nothing else uses, which is aligned for a call.
        unsafe { saved.write(Saved { registers: [this, subgroup, follow, 0, 0, 0], resume_at }) };
        fiber.saved.set(saved);
    }
    for group in groups {
        ring.group.set(group);
        ring.unfinished.set(count);
        ring.take_part(0, || ring.unfinished.get() == 0);
        if let Some(panic) = ring.panic.take() {
            resume_unwind(panic);
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::cell::RefCell;

    use super::*;

    /// Each subgroup of two groups notes its start and each barrier that it passes.
    fn order(barriers: [u32; 3]) -> String {
        let log = RefCell::new(String::new());
        let run = |group, subgroup: u32, barrier: Barrier| {
            for step in 0..=barriers[subgroup as usize] {
                *log.borrow_mut() +=
                    &format!("{group}{}{step} ", ["a", "b", "c"][subgroup as usize]);
                if step < barriers[subgroup as usize] {
                    // SAFETY: it is this fiber's barrier.
                    unsafe { barrier.wait() };
                }
            }
        };
        take_turns(&mut Vec::new(), 7..9, 3, run).unwrap();
        log.into_inner()
    }

    #[test]
    fn the_first_subgroup_starts_each_group_even_if_others_end_early_or_late() {
        assert_eq!(order([1; 3]), "7a0 7b0 7c0 7a1 7b1 7c1 8a0 8b0 8c0 8a1 8b1 8c1 ");
        assert_eq!(order([0, 2, 1]), "7a0 7b0 7c0 7b1 7c1 7b2 8a0 8b0 8c0 8b1 8c1 8b2 ");
    }

    #[test]
    #[should_panic = "on a fiber"]
    fn a_panic_reaches_the_caller() {
        _ = take_turns(&mut Vec::new(), 0..1, 2, |_, subgroup, _| {
            assert!(subgroup == 0, "on a fiber")
        });
    }
}
