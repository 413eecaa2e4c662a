//! The thread that compiles.
//!
//! LLVM cannot be stopped inside a pass. So a thread whose long compile nobody wants is *dismissed*: it
//! ends by itself at the next stage of that compile, and nothing waits for it.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Weak};
use std::thread::JoinHandle;

use crossbeam_channel::Sender;
use lacuna_host::{Bytes, ensure_headroom, spawn_thread};
use lacuna_ir::Program;
use parking_lot::{Condvar, Mutex};

use crate::code::RecentCode;
use crate::llvm::{self, Backend, CompileError, PartLimits};
use crate::setback::Setback;
use crate::{CodeImage, Isa, Routine};

/// LLVM recurses deeply on large functions. Untouched stack costs nothing.
const STACK_SIZE: Bytes = Bytes::mib(64);
/// Compiling this many instructions takes about a tenth of a second, which is worth a wait.
const MAX_BRIEF_SIZE: usize = 2048;
/// While this many threads finish unwanted compiles, no more are replaced.
const MAX_DISMISSED: usize = 2;

struct Job {
    routine: Weak<Routine>,
    is_brief: bool,
    /// Dropping it tells whoever waits.
    _done: Option<Sender<()>>,
}

struct Dismissed {
    thread: JoinHandle<()>,
    ends_soon: bool,
}

/// Tells a thread from those that came before it.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Shift(u64);

/// No routine may be dropped under its lock, which dropping one takes.
#[derive(Default)]
struct State {
    backlog: VecDeque<Job>,
    running: Option<Job>,
    thread: Option<JoinHandle<()>>,
    shift: Shift,
    dismissed: Vec<Dismissed>,
    is_paused: bool,
}

impl State {
    /// Lets the thread go, and gives the job that it was at.
    fn dismiss(&mut self) -> Option<Job> {
        let job = self.running.take();
        let ends_soon = job.as_ref().is_none_or(|job| job.is_brief);
        self.dismissed.extend(self.thread.take().map(|thread| Dismissed { thread, ends_soon }));
        self.shift.0 += 1;
        job
    }
}

/// A queue of routines, and the thread that it starts when there is one to compile.
pub(crate) struct Background {
    pub images: Mutex<RecentCode>,
    isa: Isa,
    limits: PartLimits,
    state: Mutex<State>,
    changed: Condvar,
}

impl Background {
    pub fn new(isa: Isa, limits: PartLimits) -> Arc<Self> {
        let (images, state) = Default::default();
        Arc::new(Self { images, isa, limits, state, changed: Condvar::new() })
    }

    /// Queues a routine. `done` is dropped once it is compiled, or will not be.
    pub fn request(self: &Arc<Self>, routine: &Arc<Routine>, done: Option<Sender<()>>) {
        let mut state = self.state.lock();
        if state.is_paused {
            return routine.cool();
        }
        let place = if done.is_some() { 0 } else { state.backlog.len() };
        let is_brief = routine.program().size() <= MAX_BRIEF_SIZE;
        state
            .backlog
            .insert(place, Job { routine: Arc::downgrade(routine), is_brief, _done: done });
        drop(state);
        self.attend();
    }

    /// Sees that a thread will take the backlog, without first finishing a long, unwanted compile.
    pub fn attend(self: &Arc<Self>) {
        let mut state = self.state.lock();
        state.backlog.retain(|job| job.routine.strong_count() > 0);
        if state.backlog.is_empty() {
            return;
        }
        state.dismissed.retain(|one| !one.thread.is_finished());
        let is_in_the_way = |job: &Job| !job.is_brief && job.routine.strong_count() == 0;
        if state.running.as_ref().is_some_and(is_in_the_way)
            && state.dismissed.len() < MAX_DISMISSED
        {
            state.dismiss();
        }
        if state.thread.is_none() {
            match self.start(state.shift) {
                Ok(thread) => state.thread = Some(thread),
                Err(setback) => {
                    let jobs = std::mem::take(&mut state.backlog);
                    drop(state);
                    setback.tell();
                    return jobs.into_iter().for_each(Job::put_off);
                }
            }
        }
        self.changed.notify_all();
    }

    fn start(self: &Arc<Self>, shift: Shift) -> Result<JoinHandle<()>, Setback> {
        ensure_headroom(STACK_SIZE).or(Err(Setback::NoRoom))?;
        let this = Arc::clone(self);
        spawn_thread("lacuna-jit", STACK_SIZE, move || this.serve(shift)).map_err(Setback::NoThread)
    }

    /// Gives all jobs up, and takes none until [`Self::resume`].
    pub fn pause(&self) {
        let mut state = self.state.lock();
        state.is_paused = true;
        let jobs = (state.dismiss(), std::mem::take(&mut state.backlog));
        drop(state);
        self.changed.notify_all();
        jobs.0.into_iter().chain(jobs.1).for_each(Job::put_off);
    }

    pub fn resume(&self) {
        self.state.lock().is_paused = false;
    }

    /// Pauses, and waits for every thread that is not in a long compile.
    pub fn stop(&self) {
        self.pause();
        let dismissed = std::mem::take(&mut self.state.lock().dismissed);
        dismissed.into_iter().filter(|one| one.ends_soon).for_each(|one| _ = one.thread.join());
    }

    /// Ends the thread's last job, and waits for its next.
    fn next(&self, shift: Shift) -> Option<Weak<Routine>> {
        let mut state = self.state.lock();
        while state.shift == shift {
            state.running = state.backlog.pop_front();
            match &state.running {
                Some(job) => return Some(Weak::clone(&job.routine)),
                None => state = self.changed.wait(state),
            }
        }
        None
    }

    fn serve(&self, shift: Shift) {
        let mut backend = None;
        while let Some(weak) = self.next(shift) {
            let Some(routine) = weak.upgrade().filter(|it| !it.is_compiled()) else { continue };
            // LLVM aborts the process when it runs out of memory.
            if ensure_headroom(llvm::headroom(routine.program(), self.limits)).is_err() {
                Setback::NoRoom.tell();
                routine.cool();
                continue;
            }
            // With a copy, the routine's owners alone decide whether it is still wanted.
            let (program, digest) = (routine.program().clone(), routine.digest());
            drop(routine);
            let is_wanted = || weak.strong_count() > 0 && self.state.lock().shift == shift;
            match self.compile(&mut backend, &program, &is_wanted) {
                Ok(image) => {
                    self.images.lock().insert(digest, image.clone());
                    weak.upgrade().inspect(|routine| routine.install(&image));
                }
                Err(Setback::Failed(CompileError::Unwanted)) => {}
                Err(setback) => setback.tell(),
            }
        }
    }

    fn compile(
        &self,
        backend: &mut Option<Backend>,
        program: &Program,
        is_wanted: &dyn Fn() -> bool,
    ) -> Result<CodeImage, Setback> {
        let compile = AssertUnwindSafe(|| match backend {
            Some(backend) => backend.compile(program, is_wanted),
            None => {
                backend.insert(Backend::new(self.isa, self.limits)?).compile(program, is_wanted)
            }
        });
        Ok(catch_unwind(compile).or(Err(Setback::Panic))??)
    }
}

impl Job {
    /// The routine asks again if it stays in use.
    fn put_off(self) {
        self.routine.upgrade().inspect(|routine| routine.cool());
    }
}
