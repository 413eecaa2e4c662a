//! The order that the application asked for, between its queues and its host threads.
//!
//! Vulkan does not order a queue's sparse binds against its command buffers, so each queue has two
//! lanes, although the driver runs both in turn. All host threads count as one.

use std::sync::Arc;

use lacuna_memory::Bank;
use parking_lot::Mutex;

use crate::clock::Stamp;
use crate::{Checker, Clock, History, Watch};

#[derive(Default)]
pub(crate) struct Order {
    /// What the host has waited for.
    pub host: Clock,
    /// Every batch that has begun.
    begun: Clock,
    /// What the presents so far have waited for.
    presented: Clock,
    lanes: u32,
}

/// The kind of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// Command buffers, and presents.
    Commands,
    /// Sparse binds.
    Binds,
}

impl Checker {
    /// What the host has waited for so far, and so what a submission that it makes now follows.
    pub fn host_clock(&self) -> Clock {
        self.order.lock().host.clone()
    }

    /// Notes that the host is about to signal `value`.
    pub fn host_signals(&self, history: &History, value: u64) {
        history.record(value, &self.host_clock());
    }

    /// Notes that acquiring an image is about to signal `value`, which earlier presents allowed.
    pub fn acquire_signals(&self, history: &History, value: u64) {
        let order = self.order.lock();
        let mut clock = order.host.clone();
        clock.join(&order.presented);
        history.record(value, &clock);
    }

    /// Notes that the host has seen `value` signalled.
    pub fn host_saw(&self, history: &History, value: u64) {
        let signal = self.signal(history, value);
        self.order.lock().host.join(&signal);
    }

    /// Notes that the host has seen an event or a query result. Those come from inside a batch,
    /// which is finer than the clocks, so the program gets the benefit of the doubt.
    pub fn host_saw_progress(&self) {
        let order = &mut *self.order.lock();
        order.host.join(&order.begun);
    }

    fn signal(&self, history: &History, value: u64) -> Clock {
        history.at(value).unwrap_or_else(|| self.order.lock().begun.clone())
    }
}

/// What the batches of one queue follow. It belongs to the queue's thread.
pub struct Timeline {
    checker: Arc<Checker>,
    first_lane: u32,
    /// A running command buffer shares its lane's clock, because an event can advance it.
    clocks: [Arc<Mutex<Clock>>; 2],
    /// A signal also stands for all earlier signals of its queue.
    signalled: Clock,
    current: Lane,
}

impl Timeline {
    /// A queue that has done nothing yet.
    pub fn new(checker: &Arc<Checker>) -> Self {
        let order = &mut *checker.order.lock();
        order.lanes += 2;
        Self {
            checker: Arc::clone(checker),
            first_lane: order.lanes - 2,
            clocks: Default::default(),
            signalled: Clock::default(),
            current: Lane::Commands,
        }
    }

    /// Starts a batch that was submitted at `submitted`, and whose `waits` have ended.
    pub fn begin<'a>(
        &mut self,
        lane: Lane,
        submitted: &Clock,
        waits: impl Iterator<Item = (&'a History, u64)>,
    ) {
        self.current = lane;
        let number = self.first_lane + lane as u32;
        let mut clock = self.clocks[lane as usize].lock();
        let stamp = Stamp { lane: number, tick: clock.tick(number) + 1 };
        clock.include(stamp);
        clock.join(submitted);
        waits.for_each(|(history, value)| clock.join(&self.checker.signal(history, value)));
        self.checker.order.lock().begun.include(stamp);
    }

    /// The current batch, and what it follows.
    pub(crate) fn now(&self) -> (Stamp, &Arc<Mutex<Clock>>) {
        let (lane, clock) =
            (self.first_lane + self.current as u32, &self.clocks[self.current as usize]);
        (Stamp { lane, tick: clock.lock().tick(lane) }, clock)
    }

    /// Starts to watch a command buffer of the current batch, on one device of the group.
    pub fn watch(&self, bank: Bank) -> Arc<Watch> {
        let (stamp, clock) = self.now();
        Watch::start(&self.checker, stamp, clock, bank)
    }

    /// Notes that the current batch is a present.
    pub fn present(&self) {
        let clock = self.now().1.lock().clone();
        self.checker.order.lock().presented.join(&clock);
    }

    /// What a signal at the end of the current batch stands for.
    pub fn signal(&mut self) -> &Clock {
        self.signalled.join(&self.clocks[self.current as usize].lock());
        &self.signalled
    }

    /// All the queue's work so far.
    pub fn everything(&self) -> Clock {
        let mut all = self.signalled.clone();
        self.clocks.iter().for_each(|clock| all.join(&clock.lock()));
        all
    }
}
