//! Keeps a translation within its limits on time, memory and stack, whatever the module holds.
//!
//! A few words can stand for a great deal: a call for a whole function, and a load for a whole array.
//! So every loop that the size of one instruction does not bound must [`Budget::spend`], and all
//! recursion must go through [`Budget::deeper`].

use std::cell::Cell;

use corosensei::stack::DefaultStack;
use lacuna_host::ensure_heap_room;
use lacuna_ir::Builder;
use lacuna_memory::Bytes;

use crate::error::{Reason, Result};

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

/// Watches code grow, so that it stays within the limit on instructions and the process's memory.
#[derive(Default)]
pub struct SizeLimit {
    /// The size up to which both have been checked.
    cleared: Cell<usize>,
}

impl SizeLimit {
    /// Fails unless a routine of so many instructions is allowed, and there is the memory to make it.
    pub fn admit(&self, instructions: usize) -> Result<()> {
        if instructions <= self.cleared.get().max(UNCHECKED_INSTRUCTIONS) {
            return Ok(());
        }
        Self::admit_inlined(instructions)?;
        self.cleared.set((instructions + instructions / 4).min(MAX_INSTRUCTIONS));
        let checked = self.cleared.get() - UNCHECKED_INSTRUCTIONS;
        ensure_heap_room(INSTRUCTION_MEMORY * checked as u64).or(Err(Reason::OutOfMemory))
    }

    /// Only a loop can be stopped, so calls count as their callees even where they stay calls.
    pub(crate) fn admit_inlined(instructions: usize) -> Result<()> {
        Reason::at_most(instructions, MAX_INSTRUCTIONS, "instructions after inlining")
    }
}

/// What a translation has used.
pub(crate) struct Budget<'b> {
    b: &'b Builder,
    size: SizeLimit,
    /// The SPIR-V instructions that have been translated.
    instructions: Cell<usize>,
    steps: Cell<usize>,
    levels: Cell<u32>,
    stack: Cell<Option<DefaultStack>>,
}

impl<'b> Budget<'b> {
    pub fn new(b: &'b Builder) -> Self {
        let [instructions, steps] = Default::default();
        let (size, levels, stack) = Default::default();
        Self { b, size, instructions, steps, levels, stack }
    }

    /// Counts one SPIR-V instruction with so many operands.
    pub fn spend_instruction(&self, operands: usize) -> Result<()> {
        self.instructions.update(|count| count + 1);
        self.spend(operands / 4)
    }

    /// Counts `steps`, and fails if they or the instructions so far are too many.
    pub fn spend(&self, steps: usize) -> Result<()> {
        self.steps.update(|count| count + steps);
        let most_steps = MAX_INSTRUCTIONS * STEPS_PER_INSTRUCTION;
        Reason::at_most(self.steps.get(), most_steps, "scalars read and written")?;
        let instructions = self.instructions.get().max(self.b.size());
        self.size.admit(instructions.max(self.steps.get().div_ceil(STEPS_PER_INSTRUCTION)))
    }

    /// Runs one level of a recursion. The application's thread may have little stack, so all but the
    /// first levels run on another.
    pub fn deeper<T>(&self, level: impl FnOnce() -> Result<T>) -> Result<T> {
        self.levels.update(|levels| levels + 1);
        let result = if self.levels.get() == LEVELS_ON_CALLERS_STACK + 1 {
            let stack = self.stack.take().map_or_else(|| DefaultStack::new(OWN_STACK), Ok);
            let mut stack = stack.or(Err(Reason::OutOfMemory))?;
            let result = corosensei::on_stack(&mut stack, level);
            self.stack.set(Some(stack));
            result
        } else {
            level()
        };
        self.levels.update(|levels| levels - 1);
        result
    }
}
