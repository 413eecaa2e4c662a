//! What may overlap: a step waits for the earlier ones whose footprints conflict with its own.
//!
//! Barriers play no part in that. So a program that lacks one still gets the result of its commands in
//! order, and one that has too many loses nothing.

use std::collections::VecDeque;
use std::sync::Arc;

use lacuna_memory::DeviceRange;
use lacuna_stage::RoutineThread;

use crate::context::Context;
use crate::error::TaskError;
use crate::footprint::Footprint;
use crate::graph::{Graph, Step, Tasks};
use crate::reach::Reach;

/// How far the queue's thread runs ahead, in steps for each thread and at the least and the most.
const STEPS_PER_THREAD: usize = 4;
const MIN_STEPS: usize = 32;
const MAX_STEPS: usize = 512;
/// Work is not cut for more threads than this, which bounds its memory.
const MAX_THREADS: usize = 256;

/// Whether footprints can be relied on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// Steps whose footprints do not conflict may run at the same time.
    Overlapping,
    /// Each step that is tracked has ended when the call that adds it returns.
    InTurn,
}

/// The work of a queue's thread that may not have ended yet.
pub struct Schedule<'e, B> {
    graph: Arc<Graph<'e, B>>,
    pub(crate) context: Context<B>,
    order: Order,
    tracked: VecDeque<(Step<'e, B>, Footprint)>,
}

impl<'e, B: Default + 'e> Schedule<'e, B> {
    pub(crate) fn new(graph: Arc<Graph<'e, B>>, context: Context<B>, order: Order) -> Self {
        Self { graph, context, order, tracked: VecDeque::new() }
    }

    /// Whether steps may overlap. If not, footprints are ignored and need not be found.
    pub fn overlaps(&self) -> bool {
        self.order == Order::Overlapping
    }

    /// How many threads to cut work for.
    pub fn thread_count(&self) -> usize {
        self.graph.threads.count().min(MAX_THREADS)
    }

    /// What the queue's own thread runs routines with.
    pub fn thread(&self) -> &RoutineThread {
        &self.context.thread
    }

    fn tracked_if(&mut self, matters: impl Fn(&Footprint) -> bool) -> Vec<Step<'e, B>> {
        // On as many threads as the stopwatch estimates for, these might not have ended.
        if self.graph.stopwatch.is_none() {
            self.tracked.retain(|(step, _)| !step.has_ended());
        }
        let chosen = self.tracked.iter().filter(|(_, footprint)| matters(footprint));
        chosen.map(|(step, _)| step.clone()).collect()
    }

    /// The steps that work with this footprint must wait for.
    pub fn conflicting(&mut self, footprint: &Footprint) -> Vec<Step<'e, B>> {
        self.tracked_if(|other| other.conflicts(footprint))
    }

    /// Adds a step that calls `start` once `after` have ended, and then runs the tasks that it gives.
    /// The step must be [tracked](Self::track), or be waited for by one that is.
    pub fn spawn(
        &mut self,
        reach: &'e Reach<'e>,
        after: &[Step<'e, B>],
        start: impl FnOnce(&mut Context<B>) -> Result<Option<Tasks<'e, B>>, TaskError> + Send + 'e,
    ) -> Step<'e, B> {
        self.graph.add(reach, after, Box::new(start))
    }

    /// Makes later work that conflicts with `footprint` wait for `step`.
    pub fn track(&mut self, step: Step<'e, B>, footprint: Footprint) -> Result<(), TaskError> {
        self.tracked.push_back((step, footprint));
        if !self.overlaps() {
            return self.finish();
        }
        if self.tracked.len() > (STEPS_PER_THREAD * self.thread_count()).clamp(MIN_STEPS, MAX_STEPS)
            && let Some((oldest, _)) = self.tracked.pop_front()
        {
            self.wait(&oldest)?;
        }
        self.graph.check()
    }

    /// Adds tasks that touch nothing outside `footprint`.
    pub fn add(
        &mut self,
        reach: &'e Reach<'e>,
        footprint: Footprint,
        tasks: Tasks<'e, B>,
    ) -> Result<(), TaskError> {
        let (after, is_wide) = (self.conflicting(&footprint), tasks.count > 1);
        let step = self.spawn(reach, &after, |_| Ok(Some(tasks)));
        if is_wide && after.is_empty() && self.overlaps() {
            self.graph.call_in();
        }
        self.track(step, footprint)
    }

    /// Adds work that takes less time than handing it over would. It runs at once if it can.
    pub fn add_brief(
        &mut self,
        reach: &'e Reach<'e>,
        footprint: Footprint,
        work: impl FnOnce() + Send + 'e,
    ) -> Result<(), TaskError> {
        let after = self.conflicting(&footprint);
        self.run_after(reach, &after, footprint, work)
    }

    /// The same, for work that comes after all earlier steps. Later steps still pass it if they can.
    pub fn add_after_all(
        &mut self,
        reach: &'e Reach<'e>,
        footprint: Footprint,
        work: impl FnOnce() + Send + 'e,
    ) -> Result<(), TaskError> {
        let after = self.tracked_if(|_| true);
        self.run_after(reach, &after, footprint, work)
    }

    fn run_after(
        &mut self,
        reach: &'e Reach<'e>,
        after: &[Step<'e, B>],
        footprint: Footprint,
        work: impl FnOnce() + Send + 'e,
    ) -> Result<(), TaskError> {
        if after.is_empty() {
            return self.graph.check().map(|()| work());
        }
        let step = self.spawn(reach, after, |_| {
            work();
            Ok(None)
        });
        self.track(step, footprint)
    }

    /// Works until `step` has ended.
    pub fn wait(&mut self, step: &Step<'e, B>) -> Result<(), TaskError> {
        self.graph.wait(&mut self.context, step)?;
        // This thread goes back to its commands, and leaves what the step has released.
        if self.graph.has_tickets() {
            self.graph.call_in();
        }
        Ok(())
    }

    /// Works until the queue's thread may read `range`.
    pub fn wait_for_writers(
        &mut self,
        reach: &Reach<'_>,
        range: DeviceRange,
    ) -> Result<(), TaskError> {
        let mut footprint = Footprint::default();
        footprint.read(reach, range);
        self.conflicting(&footprint).iter().try_for_each(|step| self.wait(step))
    }

    /// Works until all steps have ended.
    pub fn finish(&mut self) -> Result<(), TaskError> {
        while let Some((step, _)) = self.tracked.pop_front() {
            self.graph.wait(&mut self.context, &step)?;
        }
        self.graph.check()
    }
}
