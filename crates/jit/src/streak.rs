//! How long a thread has been interpreting one routine without a break.
//!
//! The subgroups of a workgroup take turns, so each of their runs may be short while all are long.

use std::cell::Cell;

use crate::code::Digest;

#[derive(Clone, Copy)]
struct Record {
    routine: Digest,
    runs: u32,
    steps: u64,
}

thread_local! {
    static CURRENT: Cell<Option<Record>> = const { Cell::new(None) };
}

/// One run's part in the streak of its thread. A routine that another one calls counts alone.
pub(crate) enum Streak {
    Shared,
    Own(Cell<u64>),
}

impl Streak {
    pub fn join(routine: Digest) -> Self {
        let record = CURRENT.get().unwrap_or(Record { routine, runs: 0, steps: 0 });
        if record.routine != routine {
            return Self::Own(Cell::new(0));
        }
        CURRENT.set(Some(Record { runs: record.runs + 1, ..record }));
        Self::Shared
    }

    /// Adds steps, and gives those so far.
    pub fn extend(&self, steps: u64) -> u64 {
        match self {
            Self::Own(total) => {
                total.update(|total| total + steps);
                total.get()
            }
            Self::Shared => {
                CURRENT.set(CURRENT.get().map(|it| Record { steps: it.steps + steps, ..it }));
                CURRENT.get().map_or(0, |record| record.steps)
            }
        }
    }
}

impl Drop for Streak {
    fn drop(&mut self) {
        if let Self::Shared = self {
            let left = CURRENT.get().map(|it| Record { runs: it.runs - 1, ..it });
            CURRENT.set(left.filter(|record| record.runs > 0));
        }
    }
}
