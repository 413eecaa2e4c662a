//! A trace as one HTML page, for `lacuna report`. This crate opens no file.
//!
//! `replay` turns each device's records into a `history`, in which everything has a first and a
//! last step. The page gets that as packed `columns`, so showing any moment is one pass over
//! arrays, however the slider jumps.

#![forbid(unsafe_code)]

mod columns;
mod history;
mod page;
mod replay;
mod spans;

use std::collections::HashMap;
use std::io::BufRead;

use lacuna_trace::{Damage, Error, Event, Reader, Record};
pub use page::PAGE_START;

use crate::history::History;
use crate::replay::Replay;

/// What the devices of a trace did.
pub struct Report {
    devices: Vec<History>,
    damage: Damage,
    misencoded: Option<u64>,
}

impl Report {
    /// Replays a trace, and steps over the records that make no sense.
    pub fn read(trace: impl BufRead) -> Result<Self, Error> {
        let mut reader = Reader::new(trace)?;
        let (mut replays, mut places) = (Vec::new(), HashMap::new());
        while let Some(Record { device, time, event }) = reader.next().transpose()? {
            let understood = match event {
                Event::Open(info) => Replay::new(*info).map(|replay| {
                    places.insert(device, replays.len());
                    replays.push(replay);
                }),
                event => places.get(&device).and_then(|&place| replays[place].apply(time, event)),
            };
            if understood.is_none() {
                reader.reject_line();
            }
        }
        let devices = replays.into_iter().map(Replay::finish).collect();
        Ok(Self { devices, damage: reader.damage(), misencoded: reader.misencoded() })
    }

    /// The lines that were stepped over.
    pub fn damage(&self) -> Damage {
        self.damage
    }

    /// The first line that was not Unicode, so that characters of its text were lost.
    pub fn misencoded(&self) -> Option<u64> {
        self.misencoded
    }

    /// Whether the trace holds no device.
    pub fn is_empty(&self) -> bool {
        self.devices.is_empty()
    }

    /// The page, which calls the trace `name`.
    pub fn page(&self, name: &str) -> serde_json::Result<String> {
        page::render(name, &self.devices, self.damage)
    }
}
