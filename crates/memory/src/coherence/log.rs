//! The host pages that a stretch of work has written since it last exposed them.

use std::ops::Range;

use crate::{DeviceAddress, HOST_PAGE_SIZE};

#[derive(Default)]
pub(crate) struct WriteLog {
    runs: Vec<Range<DeviceAddress>>,
    runs_after_last_merge: usize,
}

impl WriteLog {
    pub fn add(&mut self, start: DeviceAddress, length: usize) {
        let (page, end) = (HOST_PAGE_SIZE.0, start.0.saturating_add(length as u64));
        let end = end.checked_next_multiple_of(page).unwrap_or(end);
        let run = DeviceAddress(start.0 - start.0 % page)..DeviceAddress(end);
        match self.runs.last_mut() {
            Some(last) if (last.start..=last.end).contains(&run.start) => {
                last.end = last.end.max(run.end);
            }
            _ => self.runs.push(run),
        }
        // Merging when the list has doubled keeps it near the number of pages, at constant cost.
        if self.runs.len() > 2 * self.runs_after_last_merge.max(512) {
            self.merge();
        }
    }

    fn merge(&mut self) {
        self.runs.sort_unstable_by_key(|run| run.start);
        self.runs.dedup_by(|next, kept| {
            let touches = next.start <= kept.end;
            if touches {
                kept.end = kept.end.max(next.end);
            }
            touches
        });
        self.runs_after_last_merge = self.runs.len();
    }

    /// Empties the log. No two runs touch.
    pub fn take(&mut self) -> Vec<Range<DeviceAddress>> {
        self.merge();
        std::mem::take(self).runs
    }
}
