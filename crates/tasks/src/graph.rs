//! Steps that wait for each other, and how threads find the tasks that are ready.
//!
//! A step that is ready puts a ticket in a lock-free queue. The thread that takes it starts the step.
//! If that gives several tasks, threads claim them from an atomic counter, and each thread that joins
//! calls in two more. So no task passes a shared lock, and no one thread wakes all the others.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicUsize, fence};
use std::sync::{Arc, OnceLock};
use std::thread::{self, Thread};
use std::time::Instant;

use crossbeam_deque::{Injector, Steal};
use parking_lot::{Mutex, RwLock};
use smallvec::SmallVec;

use crate::context::Context;
use crate::error::TaskError;
use crate::helpers::{Offer, SPIN};
use crate::reach::Reach;
use crate::stopwatch::{Phase, Stopwatch};
use crate::threads::{Crew, Threads};

type Task<'e, B> = dyn Fn(&mut Context<B>, usize) -> Result<(), TaskError> + Send + Sync + 'e;
pub(crate) type Start<'e, B> =
    Box<dyn FnOnce(&mut Context<B>) -> Result<Option<Tasks<'e, B>>, TaskError> + Send + 'e>;

/// Pieces of work that may run in any order, and at the same time.
pub struct Tasks<'e, B> {
    pub(crate) count: usize,
    pub(crate) task: Box<Task<'e, B>>,
}

impl<'e, B> Tasks<'e, B> {
    /// A call of `task` with each number below `count`. Threads take the numbers in ascending order.
    pub fn new(
        count: usize,
        task: impl Fn(&mut Context<B>, usize) -> Result<(), TaskError> + Send + Sync + 'e,
    ) -> Self {
        Self { count, task: Box::new(task) }
    }

    /// A call of `task` with each item.
    pub fn over<T: Send + Sync + 'e>(
        items: Vec<T>,
        task: impl Fn(&mut Context<B>, &T) -> Result<(), TaskError> + Send + Sync + 'e,
    ) -> Self {
        Self::new(items.len(), move |context, number| task(context, &items[number]))
    }
}

/// A step of a [`Schedule`](crate::Schedule), which others can wait for.
pub struct Step<'e, B>(Arc<Node<'e, B>>);

impl<B> Clone for Step<'_, B> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<B> Step<'_, B> {
    pub(crate) fn has_ended(&self) -> bool {
        self.0.has_ended.load(SeqCst)
    }

    pub(crate) fn number(&self) -> usize {
        self.0.number
    }
}

struct Node<'e, B> {
    /// Its number for the stopwatch.
    number: usize,
    reach: &'e Reach<'e>,
    start: Mutex<Option<Start<'e, B>>>,
    /// How many steps it still waits for.
    awaited: AtomicUsize,
    followers: Mutex<SmallVec<[Step<'e, B>; 2]>>,
    /// Set only while `followers` is locked.
    has_ended: AtomicBool,
}

/// The tasks of a step that has started.
struct Spread<'e, B> {
    step: Step<'e, B>,
    count: usize,
    /// Threads hold the read lock while they claim tasks. It is emptied before the step ends.
    task: RwLock<Option<Box<Task<'e, B>>>>,
    next: AtomicUsize,
    unfinished: AtomicUsize,
    /// How many more threads may be called in.
    seats: AtomicUsize,
}

enum Ticket<'e, B> {
    Start(Step<'e, B>),
    Join(Arc<Spread<'e, B>>),
}

enum Failure {
    Error(TaskError),
    Panic(Box<dyn Any + Send>),
}

/// The steps of one schedule. Its owner is the thread that adds them.
pub(crate) struct Graph<'e, B> {
    pub threads: &'e Threads<B>,
    pub stopwatch: Option<&'e Stopwatch>,
    pub offer: Arc<Offer>,
    crew: OnceLock<Option<Arc<Crew<B>>>>,
    /// Work that is under way or was waited for. It goes first, so that its memory is soon free.
    urgent: Injector<Ticket<'e, B>>,
    /// Steps that were ready when they were added.
    fresh: Injector<Ticket<'e, B>>,
    /// The helpers that are here or have been invited.
    visitors: AtomicUsize,
    owner: Thread,
    owner_sleeps: AtomicBool,
    has_failed: AtomicBool,
    failure: Mutex<Option<Failure>>,
}

fn take<T>(queue: &Injector<T>) -> Option<T> {
    std::iter::repeat_with(|| queue.steal()).find(|it| !it.is_retry()).and_then(Steal::success)
}

fn count_down(counter: &AtomicUsize) -> bool {
    counter.try_update(SeqCst, SeqCst, |count| count.checked_sub(1)).is_ok()
}

impl<'e, B: Default> Graph<'e, B> {
    /// With a stopwatch the owner runs everything, so that no thread disturbs another's time.
    pub fn new(threads: &'e Threads<B>, stopwatch: Option<&'e Stopwatch>) -> Self {
        Self {
            threads,
            stopwatch,
            offer: Arc::default(),
            crew: stopwatch.map_or_else(OnceLock::new, |_| OnceLock::from(None)),
            urgent: Injector::new(),
            fresh: Injector::new(),
            visitors: AtomicUsize::new(0),
            owner: thread::current(),
            owner_sleeps: AtomicBool::new(false),
            has_failed: AtomicBool::new(false),
            failure: Mutex::default(),
        }
    }

    pub fn add(
        &self,
        reach: &'e Reach<'e>,
        after: &[Step<'e, B>],
        start: Start<'e, B>,
    ) -> Step<'e, B> {
        let step = Step(Arc::new(Node {
            number: self.stopwatch.map_or(0, |it| it.add(after.iter().map(Step::number))),
            reach,
            start: Mutex::new(Some(start)),
            awaited: AtomicUsize::new(1),
            followers: Mutex::default(),
            has_ended: AtomicBool::new(false),
        }));
        for earlier in after.iter().filter(|earlier| !earlier.has_ended()) {
            let mut followers = earlier.0.followers.lock();
            if !earlier.has_ended() {
                step.0.awaited.fetch_add(1, SeqCst);
                followers.push(step.clone());
            }
        }
        if step.0.awaited.fetch_sub(1, SeqCst) == 1 {
            // The owner will take one ticket itself, so a lone step wakes nobody.
            let is_alone = !self.has_tickets();
            self.fresh.push(Ticket::Start(step.clone()));
            if !is_alone {
                self.call_in();
            }
        }
        step
    }

    pub fn has_tickets(&self) -> bool {
        !(self.urgent.is_empty() && self.fresh.is_empty())
    }

    fn take_ticket(&self) -> Option<Ticket<'e, B>> {
        take(&self.urgent).or_else(|| take(&self.fresh))
    }

    /// Wakes the owner, and says whether it slept.
    fn wake_owner(&self) -> bool {
        fence(SeqCst);
        let slept = self.owner_sleeps.load(SeqCst) && self.owner_sleeps.swap(false, SeqCst);
        if slept {
            self.owner.unpark();
        }
        slept
    }

    fn admits_visitor(&self, crew: &Crew<B>) -> bool {
        let one_more = |count: usize| (count < crew.contexts.len()).then_some(count + 1);
        self.visitors.try_update(SeqCst, SeqCst, one_more).is_ok()
    }

    /// Gets one more thread to look for tickets, if any is idle.
    pub fn call_in(&self) {
        if !self.wake_owner()
            && let Some(crew) = self.crew.get_or_init(|| self.threads.crew())
            && self.admits_visitor(crew)
        {
            crew.helpers.invite(&self.offer);
        }
    }

    /// What helper number `helper` does when it is invited.
    pub fn visit(&self, helper: usize) {
        let Some(Some(crew)) = self.crew.get() else { return };
        let serve = || {
            // A panic drops the context, whose state is then unknown.
            let own = crew.contexts[helper].lock().take();
            let mut context = own.unwrap_or_else(|| self.threads.new_context());
            loop {
                while let Some(ticket) = self.take_ticket() {
                    self.serve(&mut context, ticket);
                }
                // A ticket that has just come found this helper still counted, and invited no other.
                self.visitors.fetch_sub(1, SeqCst);
                if !(self.has_tickets() && self.admits_visitor(crew)) {
                    break;
                }
            }
            *crew.contexts[helper].lock() = Some(context);
        };
        if let Err(panic) = catch_unwind(AssertUnwindSafe(serve)) {
            self.fail(Failure::Panic(panic));
        }
    }

    /// Has the owner work until `step` has ended.
    pub fn wait(&self, context: &mut Context<B>, step: &Step<'e, B>) -> Result<(), TaskError> {
        self.stopwatch.inspect(|it| it.wait(step.number()));
        let is_over = || step.has_ended() || self.has_failed.load(SeqCst);
        while !is_over() {
            match self.take_ticket() {
                Some(ticket) => self.serve(context, ticket),
                None => self.rest(|| is_over() || self.has_tickets()),
            }
        }
        self.check()
    }

    fn rest(&self, has_news: impl Fn() -> bool) {
        let start = Instant::now();
        while start.elapsed() < SPIN {
            if has_news() {
                return;
            }
            std::hint::spin_loop();
        }
        // Others bring their news before they read the flag, so one of the two sees the other.
        self.owner_sleeps.store(true, SeqCst);
        if !has_news() {
            thread::park();
        }
        self.owner_sleeps.store(false, SeqCst);
    }

    /// Fails if a task has, and passes on its panic.
    pub fn check(&self) -> Result<(), TaskError> {
        if !self.has_failed.load(SeqCst) {
            return Ok(());
        }
        let failure = self.failure.lock().take();
        match failure {
            Some(Failure::Error(error)) => Err(error),
            Some(Failure::Panic(panic)) => resume_unwind(panic),
            None => Err(TaskError::Stopped),
        }
    }

    /// Keeps every task from starting.
    pub fn abandon(&self) {
        self.has_failed.store(true, SeqCst);
    }

    fn fail(&self, failure: Failure) {
        self.failure.lock().get_or_insert(failure);
        self.abandon();
        self.wake_owner();
    }

    fn lap(&self, step: &Step<'e, B>, phase: Phase) {
        self.stopwatch.inspect(|it| it.lap(step.number(), phase));
    }

    fn serve(&self, context: &mut Context<B>, ticket: Ticket<'e, B>) {
        let outcome = match ticket {
            _ if self.has_failed.load(Relaxed) => Ok(()),
            Ticket::Start(step) => self.start(context, step),
            Ticket::Join(spread) => self.join(context, &spread),
        };
        if let Err(error) = outcome {
            self.fail(Failure::Error(error));
        }
    }

    fn start(&self, context: &mut Context<B>, step: Step<'e, B>) -> Result<(), TaskError> {
        let start = step.0.start.lock().take().expect("a step has one ticket to start");
        let tasks = context.within(step.0.reach, start)?;
        self.lap(&step, Phase::Start);
        let Some(Tasks { count, task }) = tasks.filter(|tasks| tasks.count > 0) else {
            self.end(&step);
            return Ok(());
        };
        let spread = Spread {
            step,
            count,
            task: RwLock::new(Some(task)),
            next: AtomicUsize::new(0),
            unfinished: AtomicUsize::new(count),
            seats: AtomicUsize::new(count.min(self.threads.count()) - 1),
        };
        self.join(context, &Arc::new(spread))
    }

    fn join(&self, context: &mut Context<B>, spread: &Arc<Spread<'e, B>>) -> Result<(), TaskError> {
        let lent = spread.task.read();
        let Some(task) = lent.as_deref().filter(|_| spread.next.load(Relaxed) < spread.count)
        else {
            return Ok(());
        };
        for _ in (0..2).take_while(|_| count_down(&spread.seats)) {
            self.urgent.push(Ticket::Join(Arc::clone(spread)));
            self.call_in();
        }
        let finished = context.within(spread.step.0.reach, |context| {
            let mut finished = 0;
            while !self.has_failed.load(Relaxed)
                && let number = spread.next.fetch_add(1, Relaxed)
                && number < spread.count
            {
                task(context, number).and(context.may_go_on())?;
                self.lap(&spread.step, Phase::Task);
                finished += 1;
            }
            Ok(finished)
        })?;
        drop(lent);
        if finished > 0 && spread.unfinished.fetch_sub(finished, SeqCst) == finished {
            *spread.task.write() = None;
            self.end(&spread.step);
        }
        Ok(())
    }

    fn end(&self, step: &Step<'e, B>) {
        let mut listed = step.0.followers.lock();
        step.0.has_ended.store(true, SeqCst);
        let followers = std::mem::take(&mut *listed);
        drop(listed);
        let is_ready = |follower: &Step<'e, B>| follower.0.awaited.fetch_sub(1, SeqCst) == 1;
        for (follower, count) in followers.into_iter().filter(is_ready).zip(0..) {
            self.urgent.push(Ticket::Start(follower));
            // A helper takes the first itself. The owner may have commands to go back to.
            if count > 0 {
                self.call_in();
            }
        }
        self.wake_owner();
        self.lap(step, Phase::End);
    }
}
