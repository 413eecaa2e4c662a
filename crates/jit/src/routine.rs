//! A program that can be called, on whichever tier it has reached.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

use lacuna_host::ensure_heap_room;
use lacuna_ir::{LoopHead, Program, Register, Resumption};
use parking_lot::Mutex;

use crate::background::Background;
use crate::code::Digest;
use crate::frame::{Arguments, Entry};
use crate::interpret::{Halted, Interpreter, Verdict};
use crate::llvm::copy_headroom;
use crate::streak::Streak;
use crate::subject::{Patience, Subject};

/// A run moves to machine code of its own when it alone would have made the routine hot so many times.
const LONG_RUN: u64 = 2;

/// The rest of a routine, from the head of one loop on.
struct Sequel {
    resumption: Resumption,
    subject: Arc<Subject>,
}

/// Ends after the subjects, so that no compile of theirs stays in the way of others.
struct Queue(Arc<Background>);

impl Drop for Queue {
    fn drop(&mut self) {
        if self.0.is_busy() {
            self.0.attend();
        }
    }
}

/// A program that can be called from any thread.
pub struct Routine {
    subject: Arc<Subject>,
    interpreter: OnceLock<Interpreter>,
    /// `None` where there can be none.
    sequels: Mutex<Vec<(LoopHead, Option<Arc<Sequel>>)>>,
    /// The steps after which it is hot.
    hot_after: u64,
    steps_between_reports: u64,
    /// Where to ask for machine code.
    queue: Option<Queue>,
}

impl Routine {
    pub(crate) fn new(
        subject: Subject,
        patience: Patience,
        queue: Option<Arc<Background>>,
    ) -> Self {
        Self {
            hot_after: patience.with(&subject.program),
            steps_between_reports: queue.as_ref().map_or(u64::MAX, |_| patience.between_reports),
            subject: Arc::new(subject),
            interpreter: OnceLock::new(),
            sequels: Mutex::default(),
            queue: queue.map(Queue),
        }
    }

    /// The program. Those that differ only in their sites share a routine, which has the first's.
    pub fn program(&self) -> &Program {
        &self.subject.program
    }

    pub(crate) fn subject(&self) -> &Arc<Subject> {
        &self.subject
    }

    /// The name under which the routine's machine code is cached.
    pub(crate) fn digest(&self) -> Digest {
        self.subject.digest
    }

    /// How many instructions the interpreter has run for it.
    pub(crate) fn steps(&self) -> u64 {
        self.subject.steps.load(Relaxed)
    }

    /// Whether calls run machine code by now.
    pub fn is_compiled(&self) -> bool {
        self.subject.code.get().is_some()
    }

    /// Whether any run has moved to machine code on its way.
    pub fn has_resumed(&self) -> bool {
        let sequels = self.sequels.lock();
        sequels.iter().flat_map(|(_, sequel)| sequel).any(|it| it.subject.code.get().is_some())
    }

    /// The machine code, if there is any by now and it is in one piece. It lasts as long as the routine.
    pub fn entry(&self) -> Option<Entry> {
        self.subject.code.get()?.entry()
    }

    /// Says that its program is about to be run through so many times. If that will make it hot,
    /// compiling starts now.
    pub fn foresee(&self, passes: u64) {
        let steps = || passes.saturating_mul(self.program().size() as u64);
        if self.subject.may_ask() && steps() >= self.hot_after {
            self.warm(self.hot_after);
        }
    }

    /// Runs the routine with all lanes active. `mask` is what
    /// [`is_active_in_caller`](lacuna_ir::Builder::is_active_in_caller) reports.
    ///
    /// # Safety
    ///
    /// Every address that the program accesses or calls, given these arguments, must be valid for
    /// that use, and `registers` must hold all the registers that it names.
    #[inline]
    pub unsafe fn call(&self, params: [u64; 4], registers: *mut Register, mask: u32) {
        let arguments = Arguments { params, registers, mask: mask.into() };
        // SAFETY: both tiers do what the program says, which the caller vouches for.
        unsafe {
            match self.subject.code.get() {
                Some(code) => code.run(arguments, self.program()),
                None => self.call_without_code(arguments),
            }
        }
    }

    #[inline(never)]
    unsafe fn call_without_code(&self, arguments: Arguments) {
        let _seat = self.queue.as_ref().and_then(|Queue(queue)| queue.seat(&self.subject));
        if let Some(code) = self.subject.code.get() {
            // SAFETY: passed on from the caller.
            return unsafe { code.run(arguments, self.program()) };
        }
        let interpreter =
            self.interpreter.get_or_init(|| Interpreter::new(Arc::clone(self.program().module())));
        let streak = Streak::join(self.digest());
        // SAFETY: passed on from the caller.
        let report = &mut |run: &mut Halted<'_, '_>| unsafe { self.supervise(run, &streak) };
        // SAFETY: as above.
        let steps = unsafe { interpreter.run(arguments, self.steps_between_reports, report) };
        streak.extend(steps);
        self.warm(steps);
    }

    fn warm(&self, steps: u64) {
        let Some(Queue(queue)) = &self.queue else { return };
        let total = self.subject.steps.fetch_add(steps, Relaxed) + steps;
        if total >= self.hot_after && self.subject.may_ask() {
            queue.request(&self.subject);
        }
    }

    /// Decides how a run goes on from the head of a loop.
    unsafe fn supervise(&self, run: &mut Halted<'_, '_>, streak: &Streak) -> Verdict {
        let steps = run.take_steps();
        self.warm(steps);
        let (length, long) = (streak.extend(steps), LONG_RUN * self.hot_after);
        let Some(Queue(queue)) = self.queue.as_ref().filter(|_| length >= long) else {
            return Verdict::ReportAfter(self.steps_between_reports);
        };
        let mut sequels = self.sequels.lock();
        let sequel = match sequels.iter().find(|(head, _)| *head == run.head()) {
            Some((_, sequel)) => sequel.clone(),
            // It may soon be at a loop that has one.
            None if length < long * (1 + sequels.len() as u64) => return Verdict::ReportAfter(0),
            None => {
                let sequel = self.sequel(run.head(), queue);
                sequels.push((run.head(), sequel.clone()));
                sequel
            }
        };
        drop(sequels);
        if let Some(Sequel { resumption, subject }) = sequel.as_deref() {
            queue.compile_now(subject);
            if let Some(code) = subject.code.get() {
                // SAFETY: it does what the rest of the run would, and touches its state beside that.
                return run
                    .hand_over(resumption, |rest| unsafe { code.run(rest, &subject.program) });
            }
        }
        Verdict::ReportAfter(self.hot_after)
    }

    fn sequel(&self, head: LoopHead, queue: &Background) -> Option<Arc<Sequel>> {
        ensure_heap_room(copy_headroom(self.program())).ok()?;
        // A panic must not unwind through a caller's machine code.
        let program = std::panic::AssertUnwindSafe(self.program());
        let resumption =
            std::panic::catch_unwind(move || Resumption::new(&program, head)).ok()?.ok()?;
        let subject = Subject::new(resumption.program.clone(), Some(queue.library.isa));
        queue.library.supply(&subject);
        Some(Arc::new(Sequel { resumption, subject: Arc::new(subject) }))
    }
}
