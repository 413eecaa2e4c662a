//! The file of `LACUNA_SCALING_LOG`.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use lacuna_host::Notice;
use lacuna_tasks::Estimate;

/// Gets a line for each batch of a queue: how its work would spread over the engine's threads.
#[derive(Debug)]
pub struct ScalingLog(File);

impl ScalingLog {
    /// Opens a file to append to.
    pub fn open(path: &Path) -> io::Result<Self> {
        File::options().create(true).append(true).open(path).map(Self)
    }

    pub(crate) fn write(&self, threads: usize, estimate: Estimate) {
        static FAILED: Notice = Notice::new();
        let Estimate { work, span, serial, longest } = estimate;
        let [work, span, serial, longest] = [work, span, serial, longest].map(|it| it.as_nanos());
        // One write, so that the lines of two queues do not mix.
        let line = format!(
            "{{\"threads\":{threads},\"work_ns\":{work},\"span_ns\":{span},\
             \"serial_ns\":{serial},\"longest_ns\":{longest}}}\n"
        );
        if let Err(error) = (&self.0).write_all(line.as_bytes()) {
            FAILED.give(format_args!("cannot write to LACUNA_SCALING_LOG: {error}"));
        }
    }
}
