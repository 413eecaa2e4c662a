//! How long recorded work would take on some number of cores.
//!
//! The record is played as the graph would run it: any idle thread takes the next ready task, and the
//! queue's thread does so only while it waits. Memory bandwidth, shared caches and the time to wake a
//! thread are left out, so a real machine is slower.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::time::Duration;

/// What the queue's thread did.
#[derive(Clone, Copy)]
pub(crate) enum Action {
    Work(Duration),
    Add(usize),
    Wait(usize),
}

/// The times of one step.
#[derive(Default)]
pub(crate) struct StepTimes {
    pub after: Vec<usize>,
    /// Its start, its tasks and its end. Each phase follows the last.
    pub phases: [Vec<Duration>; 3],
}

#[derive(Default)]
pub(crate) struct Record {
    pub actions: Vec<Action>,
    pub steps: Vec<StepTimes>,
}

/// What measured work would do on several cores.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Estimate {
    /// The CPU time of all threads together.
    pub work: Duration,
    /// The time from the first command to the end of the last task.
    pub span: Duration,
    /// The part of that in which only one thread can work.
    pub serial: Duration,
    /// The longest single task.
    pub longest: Duration,
}

#[derive(Clone, Default)]
struct Progress {
    awaited: usize,
    followers: Vec<usize>,
    next_phase: usize,
    unfinished: usize,
    has_ended: bool,
}

struct Replay<'r> {
    record: &'r Record,
    steps: Vec<Progress>,
    urgent: VecDeque<(usize, Duration)>,
    fresh: VecDeque<(usize, Duration)>,
}

impl Replay<'_> {
    fn add(&mut self, step: usize) {
        for &earlier in &self.record.steps[step].after {
            if !self.steps[earlier].has_ended {
                self.steps[earlier].followers.push(step);
                self.steps[step].awaited += 1;
            }
        }
        if self.steps[step].awaited == 0 {
            let known = self.urgent.len();
            self.advance(step);
            self.fresh.extend(self.urgent.drain(known..));
        }
    }

    /// Makes the next phase of a step ready, or ends the step.
    fn advance(&mut self, step: usize) {
        let progress = &mut self.steps[step];
        while let Some(times) = self.record.steps[step].phases.get(progress.next_phase) {
            (progress.next_phase, progress.unfinished) = (progress.next_phase + 1, times.len());
            if !times.is_empty() {
                return self.urgent.extend(times.iter().map(|&time| (step, time)));
            }
        }
        progress.has_ended = true;
        for follower in std::mem::take(&mut progress.followers) {
            self.steps[follower].awaited -= 1;
            if self.steps[follower].awaited == 0 {
                self.advance(follower);
            }
        }
    }
}

impl Record {
    pub fn estimate(&self, threads: usize) -> Estimate {
        let (urgent, fresh) = Default::default();
        let steps = vec![Progress::default(); self.steps.len()];
        let mut replay = Replay { record: self, steps, urgent, fresh };
        let (mut estimate, mut actions) = (Estimate::default(), self.actions.iter().peekable());
        // When each busy thread is done, whether it is the queue's, and the step that it works on.
        let (mut busy, mut queue_is_busy) = (BinaryHeap::new(), false);
        loop {
            while !queue_is_busy
                && let Some(&action) = actions.next_if(|action| match action {
                    Action::Wait(step) => replay.steps[*step].has_ended,
                    Action::Work(_) | Action::Add(_) => true,
                })
            {
                match action {
                    Action::Work(time) => {
                        busy.push(Reverse((estimate.span + time, true, None)));
                        (queue_is_busy, estimate.work) = (true, estimate.work + time);
                    }
                    Action::Add(step) => replay.add(step),
                    Action::Wait(_) => {}
                }
            }
            while busy.len() < threads
                && let Some((step, time)) =
                    replay.urgent.pop_front().or_else(|| replay.fresh.pop_front())
            {
                let is_queue = !queue_is_busy && busy.len() == threads - 1;
                busy.push(Reverse((estimate.span + time, is_queue, Some(step))));
                queue_is_busy |= is_queue;
                estimate.work += time;
                estimate.longest = estimate.longest.max(time);
            }
            let Some(Reverse((end, is_queue, step))) = busy.pop() else { return estimate };
            if busy.is_empty() {
                estimate.serial += end - estimate.span;
            }
            estimate.span = end;
            queue_is_busy &= !is_queue;
            if let Some(step) = step {
                replay.steps[step].unfinished -= 1;
                if replay.steps[step].unfinished == 0 {
                    replay.advance(step);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Action::{Add, Wait, Work};
    use super::*;

    const MS: Duration = Duration::from_millis(1);

    fn step(after: &[usize], tasks: &[u32]) -> StepTimes {
        let tasks = tasks.iter().map(|&time| MS * time).collect();
        StepTimes { after: after.to_vec(), phases: [Vec::new(), tasks, Vec::new()] }
    }

    fn in_ms(record: &Record, threads: usize) -> [u128; 4] {
        let Estimate { work, span, serial, longest } = record.estimate(threads);
        [work, span, serial, longest].map(|time| time.as_millis())
    }

    #[test]
    fn the_queues_own_work_and_a_long_task_are_serial() {
        let actions = vec![Work(3 * MS), Add(0), Wait(0), Work(MS)];
        let record = Record { actions, steps: vec![step(&[], &[10, 2, 2, 2])] };
        assert_eq!(in_ms(&record, 1), [20, 20, 20, 10]);
        assert_eq!(in_ms(&record, 2), [20, 14, 8, 10]);
        assert_eq!(in_ms(&record, 16), [20, 14, 12, 10]);
    }

    #[test]
    fn only_independent_steps_overlap() {
        let with = |after: &[usize]| Record {
            actions: vec![Add(0), Add(1), Wait(0), Wait(1)],
            steps: vec![step(&[], &[4, 4]), step(after, &[4, 4])],
        };
        assert_eq!(in_ms(&with(&[]), 4), [16, 4, 0, 4]);
        assert_eq!(in_ms(&with(&[0]), 4), [16, 8, 0, 4]);
    }
}
