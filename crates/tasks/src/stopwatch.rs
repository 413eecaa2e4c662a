//! Records the CPU time of each task, and what the tasks waited for.

use std::time::Duration;

use parking_lot::Mutex;
use rustix::time::{ClockId, clock_gettime};

use crate::estimate::{Action, Estimate, Record, StepTimes};

/// The parts of a step, in their order.
#[derive(Clone, Copy)]
pub(crate) enum Phase {
    Start,
    Task,
    End,
}

/// Splits all the CPU time of the thread that starts it among tasks and the thread's own work.
pub struct Stopwatch(Mutex<Laps>);

struct Laps {
    record: Record,
    last: Duration,
    /// What reading the clock takes, which is a system call.
    reading: Duration,
}

fn cpu_time() -> Duration {
    clock_gettime(ClockId::ThreadCPUTime).try_into().unwrap_or_default()
}

impl Laps {
    fn lap(&mut self) -> Duration {
        let earlier = std::mem::replace(&mut self.last, cpu_time());
        self.last.saturating_sub(earlier + self.reading)
    }

    /// All since the last lap was the thread's own work.
    fn work(&mut self) {
        let time = self.lap();
        self.record.actions.push(Action::Work(time));
    }
}

impl Stopwatch {
    /// Starts timing this thread.
    pub fn start() -> Self {
        let mut laps =
            Laps { record: Record::default(), last: cpu_time(), reading: Duration::ZERO };
        laps.reading = (0..16).map(|_| laps.lap()).min().unwrap_or_default();
        Self(laps.into())
    }

    /// Notes a new step, and gives its number.
    pub(crate) fn add(&self, after: impl Iterator<Item = usize>) -> usize {
        let laps = &mut *self.0.lock();
        let number = laps.record.steps.len();
        laps.record.steps.push(StepTimes { after: after.collect(), ..StepTimes::default() });
        laps.work();
        laps.record.actions.push(Action::Add(number));
        number
    }

    pub(crate) fn wait(&self, step: usize) {
        let laps = &mut *self.0.lock();
        laps.work();
        laps.record.actions.push(Action::Wait(step));
    }

    /// All since the last lap belongs to a phase of `step`.
    pub(crate) fn lap(&self, step: usize, phase: Phase) {
        let laps = &mut *self.0.lock();
        let time = laps.lap();
        laps.record.steps[step].phases[phase as usize].push(time);
    }

    /// What the work since the start would take on `threads` cores.
    pub fn stop(self, threads: usize) -> Estimate {
        let mut laps = self.0.into_inner();
        laps.work();
        laps.record.estimate(threads)
    }
}
