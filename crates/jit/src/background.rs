//! The threads that compile, and who may interpret meanwhile.
//!
//! LLVM cannot be stopped inside a pass. So a thread whose long compile nobody wants is *dismissed*: it
//! ends by itself at the next stage of that compile, and nothing waits for it.

use std::cell::Cell;
use std::num::NonZeroUsize;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock, Weak};
use std::thread::{JoinHandle, available_parallelism};
use std::time::Duration;

use lacuna_host::{Bytes, ensure_headroom, spawn_thread};
use lacuna_ir::Program;
use parking_lot::{Condvar, Mutex};

use crate::code::CodeImage;
use crate::library::Library;
use crate::llvm::{self, Backend, CompileError, PartLimits};
use crate::setback::Setback;
use crate::subject::Subject;

/// LLVM recurses deeply on large functions. Untouched stack costs nothing.
const STACK_SIZE: Bytes = Bytes::mib(64);
/// Compiling this many instructions takes about a tenth of a second, which is worth a wait.
const MAX_BRIEF_SIZE: usize = 2048;
/// Each keeps some tens of MiB, and few programs have more routines that are hot at once.
const MAX_THREADS: usize = 8;
/// While this many threads finish unwanted compiles, no more are dismissed for that.
const MAX_DISMISSED: usize = 2;
/// Of the threads that wait for a core to interpret on, one looks again this often.
const LOOK_AGAIN: Duration = Duration::from_millis(1);

struct Job {
    subject: Weak<Subject>,
    size: usize,
    /// Whether a thread can do nothing until it is done.
    is_awaited: bool,
    /// The subject's steps when jobs were last ranked.
    steps: u64,
}

impl Job {
    fn is_brief(&self) -> bool {
        self.size <= MAX_BRIEF_SIZE
    }

    /// The subject asks again if it stays in use.
    fn put_off(self) {
        if let Some(subject) = self.subject.upgrade() {
            subject.cool();
            subject.set_pending(false);
        }
    }
}

/// Tells a thread from all others.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Shift(u64);

struct CompileThread {
    shift: Shift,
    handle: JoinHandle<()>,
    job: Option<Job>,
}

struct Dismissed {
    handle: JoinHandle<()>,
    ends_soon: bool,
}

#[derive(Default)]
struct State {
    backlog: Vec<Job>,
    threads: Vec<CompileThread>,
    last_shift: Shift,
    dismissed: Vec<Dismissed>,
    /// How many threads wait for a core to interpret on.
    unseated: u32,
    is_paused: bool,
}

impl State {
    fn dismiss(&mut self, thread: CompileThread) {
        let ends_soon = thread.job.as_ref().is_none_or(Job::is_brief);
        self.dismissed.push(Dismissed { handle: thread.handle, ends_soon });
        thread.job.into_iter().for_each(Job::put_off);
    }

    fn own_thread(&mut self, shift: Shift) -> Option<&mut CompileThread> {
        self.threads.iter_mut().find(|thread| thread.shift == shift)
    }

    fn jobs(&self) -> usize {
        self.backlog.len() + self.threads.iter().filter(|thread| thread.job.is_some()).count()
    }

    /// Takes the job that is awaited, or else has been interpreted longest for its size.
    fn most_needed(&mut self) -> Option<Job> {
        for job in &mut self.backlog {
            job.steps = job.subject.upgrade().map_or(0, |subject| subject.steps.load(Relaxed));
        }
        let need = |job: &Job| (job.is_awaited, job.steps / job.size.max(1) as u64);
        let (index, _) = self.backlog.iter().enumerate().rev().max_by_key(|(_, job)| need(job))?;
        Some(self.backlog.remove(index))
    }
}

thread_local! {
    static IS_SEATED: Cell<bool> = const { Cell::new(false) };
}

/// A core on which a thread interprets what is being compiled.
pub(crate) struct Seat<'b>(&'b AtomicUsize);

impl Drop for Seat<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
        IS_SEATED.set(false);
    }
}

/// A queue of programs, and the threads that it starts when there are some to compile.
pub(crate) struct Background {
    pub library: Library,
    limits: PartLimits,
    cores: OnceLock<usize>,
    /// [`State::jobs`], for reading without the lock.
    jobs: AtomicUsize,
    seats_taken: AtomicUsize,
    state: Mutex<State>,
    has_work: Condvar,
    has_finished: Condvar,
}

impl Background {
    pub fn new(library: Library, limits: PartLimits) -> Arc<Self> {
        let (cores, jobs, seats_taken, state) = Default::default();
        let (has_work, has_finished) = (Condvar::new(), Condvar::new());
        Arc::new(Self { library, limits, cores, jobs, seats_taken, state, has_work, has_finished })
    }

    fn cores(&self) -> usize {
        *self.cores.get_or_init(|| available_parallelism().map_or(1, NonZeroUsize::get))
    }

    pub fn is_busy(&self) -> bool {
        self.jobs.load(Relaxed) > 0
    }

    /// Queues a program, unless that has been done.
    pub fn request(self: &Arc<Self>, subject: &Arc<Subject>) {
        let mut state = self.state.lock();
        if state.is_paused {
            return subject.cool();
        }
        if subject.may_ask() {
            subject.set_pending(true);
            let (subject, size) = (Arc::downgrade(subject), subject.program.size());
            state.backlog.push(Job { subject, size, is_awaited: false, steps: 0 });
            self.staff(&mut state);
        }
    }

    /// Waits until a program is compiled, or will not be for now.
    pub fn compile_now(self: &Arc<Self>, subject: &Arc<Subject>) {
        self.request(subject);
        let mut state = self.state.lock();
        let own = state.backlog.iter_mut().find(|job| job.subject.as_ptr() == Arc::as_ptr(subject));
        own.into_iter().for_each(|job| job.is_awaited = true);
        while subject.is_pending() {
            state = self.has_finished.wait(state);
        }
    }

    /// Waits until `subject` is no longer pending, or a core is free of compiling and of other such
    /// threads. The interpreter is too slow to be worth any of the compiler's time.
    pub fn seat(&self, subject: &Subject) -> Option<Seat<'_>> {
        while subject.is_pending() && !IS_SEATED.get() {
            let free = self.cores().saturating_sub(self.jobs.load(Relaxed).min(MAX_THREADS));
            let one_more = |taken: usize| (taken < free).then_some(taken + 1);
            if self.seats_taken.try_update(Relaxed, Relaxed, one_more).is_ok() {
                IS_SEATED.set(true);
                return Some(Seat(&self.seats_taken));
            }
            let mut state = self.state.lock();
            if subject.is_pending() {
                state.unseated += 1;
                let pause = LOOK_AGAIN * state.unseated;
                self.has_finished.wait_timeout(state, pause).0.unseated -= 1;
            }
        }
        None
    }

    /// Sees that the backlog does not wait for a compile that has become unwanted.
    pub fn attend(self: &Arc<Self>) {
        self.staff(&mut self.state.lock());
    }

    /// Starts a thread for each job, as far as there are cores.
    fn staff(self: &Arc<Self>, state: &mut State) {
        state.backlog.retain(|job| job.subject.strong_count() > 0);
        state.dismissed.retain(|one| !one.handle.is_finished());
        let is_in_the_way = |job: &Job| !job.is_brief() && job.subject.strong_count() == 0;
        if !state.backlog.is_empty()
            && state.dismissed.len() < MAX_DISMISSED
            && let Some(index) =
                state.threads.iter().position(|it| it.job.as_ref().is_some_and(is_in_the_way))
        {
            let thread = state.threads.swap_remove(index);
            state.dismiss(thread);
        }
        if state.threads.len() < state.jobs().min(self.cores()).min(MAX_THREADS) {
            state.last_shift.0 += 1;
            match self.start(state.last_shift) {
                Ok(thread) => state.threads.push(thread),
                Err(setback) if state.threads.is_empty() => {
                    setback.tell();
                    state.backlog.drain(..).for_each(Job::put_off);
                    self.has_finished.notify_all();
                }
                Err(_) => {}
            }
        }
        self.jobs.store(state.jobs(), Relaxed);
        self.has_work.notify_one();
    }

    fn start(self: &Arc<Self>, shift: Shift) -> Result<CompileThread, Setback> {
        ensure_headroom(STACK_SIZE).or(Err(Setback::NoRoom))?;
        let this = Arc::clone(self);
        let handle = spawn_thread("lacuna-jit", STACK_SIZE, move || this.serve(shift));
        Ok(CompileThread { shift, handle: handle.map_err(Setback::NoThread)?, job: None })
    }

    /// Gives all jobs up, and takes none until [`Self::resume`].
    pub fn pause(&self) {
        let mut state = self.state.lock();
        state.is_paused = true;
        std::mem::take(&mut state.threads).into_iter().for_each(|thread| state.dismiss(thread));
        state.backlog.drain(..).for_each(Job::put_off);
        self.jobs.store(0, Relaxed);
        self.has_work.notify_all();
        self.has_finished.notify_all();
    }

    pub fn resume(&self) {
        self.state.lock().is_paused = false;
    }

    /// Pauses, and waits for every thread that is not in a long compile.
    pub fn stop(&self) {
        self.pause();
        let dismissed = std::mem::take(&mut self.state.lock().dismissed);
        dismissed.into_iter().filter(|one| one.ends_soon).for_each(|one| _ = one.handle.join());
    }

    /// Waits for the thread's next job. `None` means that it is dismissed.
    fn next(&self, shift: Shift) -> Option<Weak<Subject>> {
        let mut state = self.state.lock();
        loop {
            state.own_thread(shift)?;
            if let Some(job) = state.most_needed() {
                let subject = Weak::clone(&job.subject);
                state.own_thread(shift)?.job = Some(job);
                return Some(subject);
            }
            state = self.has_work.wait(state);
        }
    }

    fn finish(&self, shift: Shift) {
        let mut state = self.state.lock();
        let job = state.own_thread(shift).and_then(|thread| thread.job.take());
        job.and_then(|job| job.subject.upgrade()).inspect(|subject| subject.set_pending(false));
        self.jobs.store(state.jobs(), Relaxed);
        self.has_finished.notify_all();
    }

    fn serve(&self, shift: Shift) {
        let mut backend = None;
        while let Some(weak) = self.next(shift) {
            // With a copy, the subject's owners alone decide whether it is still wanted.
            let wanted = weak.upgrade().filter(|subject| subject.code.get().is_none());
            if let Some((program, digest)) = wanted.map(|it| (it.program.clone(), it.digest)) {
                let is_wanted =
                    || weak.strong_count() > 0 && self.state.lock().own_thread(shift).is_some();
                let outcome = self.compile(&mut backend, &program, &is_wanted);
                // Stored before anyone is told, since the program may then end at once.
                outcome.iter().for_each(|image| self.library.store(digest, image));
                weak.upgrade().inspect(|subject| self.deliver(subject, outcome));
            }
            self.finish(shift);
        }
    }

    fn deliver(&self, subject: &Subject, outcome: Result<CodeImage, Setback>) {
        match outcome {
            Ok(image) => self.library.install(subject, &image),
            Err(Setback::Failed(CompileError::Unwanted)) => return,
            Err(setback @ Setback::NoRoom) => {
                setback.tell();
                return subject.cool();
            }
            Err(setback) => setback.tell(),
        }
        subject.is_hopeless.store(subject.code.get().is_none(), Relaxed);
    }

    fn compile(
        &self,
        backend: &mut Option<Backend>,
        program: &Program,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<CodeImage, Setback> {
        // LLVM aborts the process when it runs out of memory, and other threads may be in it too.
        let at_once = self.jobs.load(Relaxed).clamp(1, self.cores().min(MAX_THREADS)) as u32;
        ensure_headroom(llvm::headroom(program, self.limits) * at_once).or(Err(Setback::NoRoom))?;
        let compile = AssertUnwindSafe(|| match backend {
            Some(backend) => backend.compile(program, is_wanted),
            None => backend
                .insert(Backend::new(self.library.isa, self.limits)?)
                .compile(program, is_wanted),
        });
        Ok(catch_unwind(compile).or(Err(Setback::Panic))??)
    }
}
