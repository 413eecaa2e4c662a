//! A program on its way to machine code.

use std::sync::OnceLock;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use std::sync::atomic::{AtomicBool, AtomicU64};

use lacuna_ir::Program;

use crate::Isa;
use crate::code::Digest;
use crate::executable::Executable;

/// How long a program is interpreted, in steps. A step is one instruction for all lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Patience {
    /// A program is hot after so many steps in all its runs,
    pub fixed: u64,
    /// and so many more for each of its instructions.
    pub per_instruction: u64,
    /// A run that is in a loop reports after so many.
    pub between_reports: u64,
}

impl Default for Patience {
    /// A program is hot when interpreting has taken about an eighth as long as compiling will.
    fn default() -> Self {
        Self { fixed: 60_000, per_instruction: 600, between_reports: 1 << 13 }
    }
}

impl Patience {
    pub(crate) fn with(self, program: &Program) -> u64 {
        self.fixed + self.per_instruction * program.size() as u64
    }
}

/// A program, and its machine code once there is some.
pub(crate) struct Subject {
    pub program: Program,
    pub digest: Digest,
    pub code: OnceLock<Executable>,
    /// How many steps the interpreter has taken for it, or is sure to.
    pub steps: AtomicU64,
    /// Whether a compile is queued or under way. It changes only under the lock of the queue.
    is_pending: AtomicBool,
    /// Whether asking again would be of no use.
    pub is_hopeless: AtomicBool,
}

impl Subject {
    pub fn new(program: Program, isa: Option<Isa>) -> Self {
        let (code, steps, is_pending, is_hopeless) = Default::default();
        Self { digest: Digest::of(&(isa, &program)), program, code, steps, is_pending, is_hopeless }
    }

    pub fn is_pending(&self) -> bool {
        self.is_pending.load(Acquire)
    }

    pub fn set_pending(&self, is_pending: bool) {
        self.is_pending.store(is_pending, Release);
    }

    /// Whether it lacks machine code, and nothing is being done about that yet.
    pub fn may_ask(&self) -> bool {
        !self.is_pending() && self.code.get().is_none() && !self.is_hopeless.load(Relaxed)
    }

    /// Makes it wait until it is hot again before it asks again.
    pub fn cool(&self) {
        self.steps.store(0, Relaxed);
    }
}
