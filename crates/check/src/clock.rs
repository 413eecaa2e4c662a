//! Vector clocks: which work is known to have ended, whatever has happened to end so far.

use std::collections::VecDeque;
use std::sync::Arc;

use parking_lot::Mutex;
use smallvec::SmallVec;

use crate::sync::Past;

/// A wait for a value older than this many signals counts as one for the oldest that is kept.
const MAX_SIGNALS: usize = 1024;

/// One batch of one lane. Tick zero is before all work.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Stamp {
    pub lane: u32,
    pub tick: u64,
}

/// For each lane, the last batch that synchronisation puts in the past.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Clock(SmallVec<[u64; 4]>);

impl Clock {
    pub(crate) fn tick(&self, lane: u32) -> u64 {
        self.0.get(lane as usize).copied().unwrap_or(0)
    }

    pub(crate) fn follows(&self, stamp: Stamp) -> bool {
        self.tick(stamp.lane) >= stamp.tick
    }

    pub(crate) fn include(&mut self, Stamp { lane, tick }: Stamp) {
        self.0.resize(self.0.len().max(lane as usize + 1), 0);
        self.0[lane as usize] = self.tick(lane).max(tick);
    }

    pub(crate) fn join(&mut self, other: &Self) {
        self.0.resize(self.0.len().max(other.0.len()), 0);
        self.0.iter_mut().zip(&other.0).for_each(|(own, &theirs)| *own = theirs.max(*own));
    }
}

/// What a wait for one signal waits for.
#[derive(Clone, Default)]
pub struct Signal {
    /// The batches, whatever the stages on either side.
    pub(crate) clock: Clock,
    /// Those of them that are over for every stage, as when the host has waited for them.
    pub(crate) settled: Clock,
    /// The others, stage by stage.
    pub(crate) past: Option<Arc<Past>>,
}

impl From<Clock> for Signal {
    fn from(clock: Clock) -> Self {
        Self { settled: clock.clone(), clock, past: None }
    }
}

impl Signal {
    pub(crate) fn join(&mut self, other: &Self) {
        self.clock.join(&other.clock);
        self.settled.join(&other.settled);
        match (&mut self.past, &other.past) {
            (Some(own), Some(theirs)) => Arc::make_mut(own).join(theirs),
            (own @ None, theirs) => own.clone_from(theirs),
            (Some(_), None) => {}
        }
    }
}

#[derive(Default)]
struct Signals {
    /// Waits up to this value wait for nothing.
    initial: u64,
    /// In ascending order of value. Each includes those before it.
    latest: VecDeque<(u64, Signal)>,
}

/// What each value of a semaphore or a fence stands for. It stays empty without a checker.
#[derive(Default)]
pub struct History(Mutex<Signals>);

impl History {
    /// The history of an object that was created with `initial`.
    pub fn starting_at(initial: u64) -> Self {
        Self(Mutex::new(Signals { initial, latest: VecDeque::new() }))
    }

    /// Forgets all signals, as resetting a fence does.
    pub fn clear(&self) {
        let mut signals = self.0.lock();
        signals.initial = 0;
        signals.latest.clear();
    }

    /// Notes that `value` is about to be signalled, and what that stands for.
    pub fn record(&self, mut value: u64, mut signal: Signal) {
        let latest = &mut self.0.lock().latest;
        if let Some((earlier_value, earlier)) = latest.back() {
            value = value.max(*earlier_value);
            signal.join(earlier);
        }
        if latest.len() == MAX_SIGNALS {
            latest.pop_front();
        }
        latest.push_back((value, signal));
    }

    /// What a wait for `value` waited for: the first signal that reaches it, and no later one that
    /// happens to have come. `None` if the signal came from outside the device.
    pub(crate) fn at(&self, value: u64) -> Option<Signal> {
        let signals = self.0.lock();
        if value <= signals.initial {
            return Some(Signal::default());
        }
        let first = signals.latest.partition_point(|&(signalled, _)| signalled < value);
        signals.latest.get(first).map(|(_, signal)| signal.clone())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wait_learns_nothing_from_signals_after_its_own() {
        let history = History::starting_at(2);
        for (value, lane) in [(4, 0), (6, 1)] {
            let mut clock = Clock::default();
            clock.include(Stamp { lane, tick: 1 });
            history.record(value, clock.into());
        }
        let ticks =
            |value| history.at(value).map(|Signal { clock, .. }| [clock.tick(0), clock.tick(1)]);
        assert_eq!([2, 3, 5, 7].map(ticks), [Some([0, 0]), Some([1, 0]), Some([1, 1]), None]);
    }
}
