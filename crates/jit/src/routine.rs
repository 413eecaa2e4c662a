//! A program that can be called, on whichever tier it has reached.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use lacuna_ir::{Program, Register};

use crate::background::Background;
use crate::executable::Executable;
use crate::frame::Arguments;
use crate::interpret::Interpreter;
use crate::setback::Setback;
use crate::{CodeImage, Digest};

/// The signature of machine code, and of the host functions that routines call: four parameters,
/// the registers, and the mask of the caller's active lanes. It must not unwind.
pub type Entry = unsafe extern "C" fn(u64, u64, u64, u64, *mut Register, u32);

/// Interpreting this many instructions takes about a quarter as long as compiling an empty program.
const FIXED_STEPS: u64 = 100_000;
/// The same for each instruction of the program.
const STEPS_PER_INSTRUCTION: u64 = 1000;

/// A program that can be called from any thread.
pub struct Routine {
    code: OnceLock<Executable>,
    program: Program,
    interpreter: Interpreter,
    digest: Digest,
    steps: AtomicU64,
    /// Where to ask for machine code when hot.
    queue: Option<Arc<Background>>,
}

impl Routine {
    pub(crate) fn new(program: Program, digest: Digest, queue: Option<Arc<Background>>) -> Self {
        let interpreter = Interpreter::new(Arc::clone(program.module()));
        Self {
            code: OnceLock::new(),
            program,
            interpreter,
            digest,
            steps: AtomicU64::new(0),
            queue,
        }
    }

    /// The program. Those that differ only in their sites share a routine, which has the first's.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// The name under which the routine's machine code is cached.
    pub(crate) fn digest(&self) -> Digest {
        self.digest
    }

    /// How many instructions the interpreter has run for it.
    pub(crate) fn steps(&self) -> u64 {
        self.steps.load(Ordering::Relaxed)
    }

    /// Whether calls run machine code by now.
    pub fn is_compiled(&self) -> bool {
        self.code.get().is_some()
    }

    /// The machine code, if there is any by now and it is in one piece. It lasts as long as the routine.
    pub fn entry(&self) -> Option<Entry> {
        self.code.get().and_then(Executable::entry)
    }

    /// Moves to machine code. If the host refuses the memory, the routine stays interpreted.
    pub(crate) fn install(&self, image: &CodeImage) {
        match Executable::map(image) {
            Ok(executable) => _ = self.code.set(executable),
            Err(errno) => Setback::NoMapping(errno).tell(),
        }
    }

    /// Makes it ask for machine code again, once it has become hot again.
    pub(crate) fn cool(&self) {
        self.steps.store(0, Ordering::Relaxed);
    }

    /// Runs the routine with all lanes active. `mask` is what
    /// [`is_active_in_caller`](lacuna_ir::Builder::is_active_in_caller) reports.
    ///
    /// # Safety
    ///
    /// Every address that the program accesses or calls, given these arguments, must be valid for
    /// that use, and `registers` must hold all the registers that it names.
    #[inline]
    pub unsafe fn call(self: &Arc<Self>, params: [u64; 4], registers: *mut Register, mask: u32) {
        let [a, b, c, d] = params;
        let arguments = || Arguments { params, registers, mask: mask.into() };
        // SAFETY: both tiers do what the program says, which the caller vouches for.
        unsafe {
            match self.code.get() {
                Some(code) => match code.entry() {
                    Some(entry) => entry(a, b, c, d, registers, mask),
                    None => code.run_parts(arguments(), self.program.global_types().len()),
                },
                None => self.warm(self.interpreter.run(arguments())),
            }
        }
    }

    fn warm(self: &Arc<Self>, steps: u64) {
        let Some(queue) = &self.queue else { return };
        let threshold = FIXED_STEPS + STEPS_PER_INSTRUCTION * self.program.size() as u64;
        let before = self.steps.fetch_add(steps, Ordering::Relaxed);
        if (before..before + steps).contains(&threshold) {
            queue.request(self, None);
        }
    }
}

impl Drop for Routine {
    fn drop(&mut self) {
        // Others may be queued behind its compile.
        self.queue.iter().filter(|_| !self.is_compiled()).for_each(Background::attend);
    }
}
