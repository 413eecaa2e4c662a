//! The order that the application asked for, between its queues and its host threads.
//!
//! Vulkan does not order a queue's sparse binds against its command buffers, so each queue has two
//! lanes, although the driver runs both in turn. All host threads count as one.

use std::sync::Arc;

use ash::vk;
use lacuna_memory::Bank;
use parking_lot::{Mutex, RwLock};

use crate::clock::Stamp;
use crate::sync::{Moment, QueueIndex, QueueSync};
use crate::{Checker, Clock, History, Signal, Watch};

/// The presentation engine counts as the first queue. Only acquiring an image waits for it.
const PRESENT_LANE: u32 = 0;

#[derive(Default)]
pub(crate) struct Order {
    /// What the host has waited for.
    pub host: Clock,
    /// Every batch that has begun.
    begun: Clock,
    /// What the presents so far have waited for.
    presented: Clock,
    presents: u64,
    queues: u32,
}

/// The kind of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lane {
    /// Command buffers.
    Commands,
    /// Sparse binds.
    Binds,
    /// Presents, which share the lane of the command buffers.
    Presents,
}

impl Lane {
    fn index(self) -> usize {
        usize::from(self == Self::Binds)
    }
}

impl Checker {
    /// What the host has waited for so far, and so what a submission that it makes now follows.
    pub fn host_clock(&self) -> Clock {
        self.order.lock().host.clone()
    }

    /// Notes that the host is about to signal `value`.
    pub fn host_signals(&self, history: &History, value: u64) {
        history.record(value, self.host_clock().into());
    }

    /// Notes that acquiring an image is about to signal `value`. `present` is the image's last.
    pub fn acquire_signals(&self, history: &History, value: u64, present: &Signal) {
        let order = self.order.lock();
        let mut signal = Signal::from(order.host.clone());
        signal.clock.join(&order.presented);
        signal.join(present);
        history.record(value, signal);
    }

    /// Notes that the host has seen `value` signalled.
    pub fn host_saw(&self, history: &History, value: u64) {
        self.host_learns(&self.signal(history, value).clock);
    }

    /// Notes that the host has seen an event or a query result. Those come from inside a batch,
    /// which is finer than the clocks, so the program gets the benefit of the doubt.
    pub fn host_saw_progress(&self) {
        let begun = self.order.lock().begun.clone();
        self.host_learns(&begun);
    }

    fn host_learns(&self, clock: &Clock) {
        self.order.lock().host.join(clock);
        if self.is_thorough() {
            self.compare_waited_snapshots();
            self.deliver();
        }
    }

    fn signal(&self, history: &History, value: u64) -> Signal {
        history.at(value).unwrap_or_else(|| self.order.lock().begun.clone().into())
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
    sync: Arc<RwLock<QueueSync>>,
    /// What the queue's binds have waited for, and what its current present has.
    bound_after: Signal,
    presented_after: Signal,
}

impl Timeline {
    /// A queue of `family` that has done nothing yet.
    pub fn new(checker: &Arc<Checker>, family: u32) -> Self {
        let order = &mut *checker.order.lock();
        order.queues += 1;
        Self {
            checker: Arc::clone(checker),
            first_lane: 2 * order.queues,
            clocks: Default::default(),
            signalled: Clock::default(),
            current: Lane::Commands,
            sync: Arc::new(RwLock::new(QueueSync::new(QueueIndex(order.queues), family))),
            bound_after: Signal::default(),
            presented_after: Signal::default(),
        }
    }

    /// Says which of the queue's own debug labels are open.
    pub fn set_labels(&self, labels: &[Arc<str>]) {
        let surroundings = &mut self.sync.write().surroundings;
        if surroundings.queue_labels != labels {
            Arc::make_mut(surroundings).queue_labels = labels.into();
        }
    }

    /// Starts a batch that was submitted at `submitted`, and whose `waits` have ended.
    pub fn begin<'a>(
        &mut self,
        lane: Lane,
        submitted: &Clock,
        waits: impl Iterator<Item = (&'a History, u64, vk::PipelineStageFlags2)>,
    ) {
        self.current = lane;
        let number = self.first_lane + lane.index() as u32;
        let (mut clock, mut sync) = (self.clocks[lane.index()].lock(), self.sync.write());
        let stamp = Stamp { lane: number, tick: clock.tick(number) + 1 };
        clock.include(stamp);
        let waits =
            waits.map(|(history, value, stages)| (self.checker.signal(history, value), stages));
        for (signal, stages) in waits.chain([(submitted.clone().into(), Default::default())]) {
            clock.join(&signal.clock);
            match lane {
                Lane::Commands => sync.wait_for(&signal, stages),
                Lane::Binds => self.bound_after.join(&signal),
                Lane::Presents => self.presented_after.join(&signal),
            }
        }
        drop((clock, sync));
        self.checker.order.lock().begun.include(stamp);
        self.checker.begin_batch();
    }

    /// Ends the work of the current batch, before anything is signalled.
    pub fn end(&self) {
        self.checker.end_batch();
        self.checker.deliver();
    }

    /// The current batch, and what it follows.
    pub(crate) fn now(&self) -> (Stamp, &Arc<Mutex<Clock>>) {
        let (lane, clock) =
            (self.first_lane + self.current.index() as u32, &self.clocks[self.current.index()]);
        (Stamp { lane, tick: clock.lock().tick(lane) }, clock)
    }

    /// Starts to watch a command buffer of the current batch, on one device of the group.
    pub fn watch(&self, bank: Bank) -> Arc<Watch> {
        let (stamp, clock) = self.now();
        Watch::start(&self.checker, stamp, clock, bank, Arc::clone(&self.sync))
    }

    /// Notes that the current batch presents an image. Gives the watch of that read, and what acquiring
    /// the image again waits for.
    pub fn present(&self, bank: Bank) -> (Arc<Watch>, Signal) {
        let (clock, order) = (self.now().1, &mut *self.checker.order.lock());
        order.presented.join(&clock.lock());
        order.presents += 1;
        let stamp = Stamp { lane: PRESENT_LANE, tick: order.presents };
        let moment = Moment { queue: QueueIndex::PRESENTATION, count: order.presents };
        let (sync, mut signal) = self.sync.read().presenting(moment, &self.presented_after);
        signal.clock.include(stamp);
        (Watch::start(&self.checker, stamp, clock, bank, Arc::new(RwLock::new(sync))), signal)
    }

    /// What a signal at the end of the current batch stands for, which waits for `stages`.
    pub fn signal(&mut self, stages: vk::PipelineStageFlags2) -> Signal {
        self.signalled.join(&self.clocks[self.current.index()].lock());
        let mut signal = Signal { clock: self.signalled.clone(), ..self.bound_after.clone() };
        if self.checker.is_thorough() {
            signal.join(&self.sync.write().signal(stages, self.current == Lane::Commands));
        }
        signal
    }

    /// All the queue's work so far.
    pub fn everything(&self) -> Clock {
        let mut all = self.signalled.clone();
        self.clocks.iter().for_each(|clock| all.join(&clock.lock()));
        all
    }
}
