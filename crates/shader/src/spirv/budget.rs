//! Keeps a translation within its limits on time, memory and stack, whatever the module holds.
//!
//! A few words can stand for a great deal: a call for a whole function, and a load for a whole array.
//! So every loop that the size of one instruction does not bound must [`Translator::spend`], and all
//! recursion must go through [`Translator::deeper`].

use std::cell::Cell;

use corosensei::stack::DefaultStack;
use lacuna_host::ensure_heap_room;
use lacuna_memory::Bytes;

use super::translator::{Result, Translator};
use crate::error::Reason;

/// The most instructions that a shader may have once its functions are inlined, as SPIR-V and as IR.
const MAX_INSTRUCTIONS: usize = 1 << 21;
/// A step reads, copies or looks at one scalar, or at one instruction.
const STEPS_PER_INSTRUCTION: usize = 16;
/// What an instruction takes on its way to a routine, with room for tables to grow.
const INSTRUCTION_MEMORY: Bytes = Bytes(1024);
/// Smaller shaders fit in the room that creating any pipeline leaves.
const UNCHECKED_INSTRUCTIONS: usize = 1 << 13;

/// This many levels take a few tens of KiB, and any thread has those.
const LEVELS_ON_CALLERS_STACK: u32 = 8;
/// Several times what the deepest constructs around the deepest type take. It is touched lazily.
const OWN_STACK: usize = 8 << 20;

/// What a translation has used.
#[derive(Default)]
pub(super) struct Budget {
    pub instructions: usize,
    steps: Cell<usize>,
    /// The size up to which limits and memory have been checked.
    cleared: Cell<usize>,
    levels: u32,
    stack: Option<DefaultStack>,
}

/// Fails unless the process has the memory for a routine of so many instructions.
pub(super) fn ensure_room(instructions: usize) -> Result<()> {
    let size = INSTRUCTION_MEMORY * instructions.saturating_sub(UNCHECKED_INSTRUCTIONS) as u64;
    if size == Bytes::ZERO { Ok(()) } else { ensure_heap_room(size).or(Err(Reason::OutOfMemory)) }
}

impl Translator<'_, '_> {
    /// Counts `steps`, and fails if they or the instructions so far are too many.
    pub fn spend(&self, steps: usize) -> Result<()> {
        let budget = &self.budget;
        budget.steps.set(budget.steps.get() + steps);
        let instructions = budget.instructions.max(self.b.size());
        let size = instructions.max(budget.steps.get().div_ceil(STEPS_PER_INSTRUCTION));
        if size <= budget.cleared.get().max(UNCHECKED_INSTRUCTIONS) {
            return Ok(());
        }
        Reason::at_most(instructions, MAX_INSTRUCTIONS, "instructions after inlining")?;
        let most_steps = MAX_INSTRUCTIONS * STEPS_PER_INSTRUCTION;
        Reason::at_most(budget.steps.get(), most_steps, "scalars read and written")?;
        budget.cleared.set((size + size / 4).min(MAX_INSTRUCTIONS));
        ensure_room(budget.cleared.get())
    }

    /// Runs one level of a recursion. The application's thread may have little stack, so all but the
    /// first levels run on another.
    pub fn deeper<T>(&mut self, level: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.budget.levels += 1;
        let result = if self.budget.levels == LEVELS_ON_CALLERS_STACK + 1 {
            let stack = self.budget.stack.take().map_or_else(|| DefaultStack::new(OWN_STACK), Ok);
            let mut stack = stack.or(Err(Reason::OutOfMemory))?;
            let result = corosensei::on_stack(&mut stack, || level(self));
            self.budget.stack = Some(stack);
            result
        } else {
            level(self)
        };
        self.budget.levels -= 1;
        result
    }
}
