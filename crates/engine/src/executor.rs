//! Runs the command lists of one queue.

use std::sync::Arc;

use lacuna_check::Timeline;
use lacuna_memory::MemorySystem;
use lacuna_raster::SpareChunks;
use lacuna_tasks::{Order, Reach, Stopwatch, TaskError};

use crate::command::Command;
use crate::engine::Engine;
use crate::error::EngineError;
use crate::group::play_on_group;
use crate::playback::Playback;
use crate::watchdog::TimeLimit;

/// Runs the commands of one queue, on the calling thread and the engine's.
///
/// To read a tiled image into rows, as presenting does, run a [`Command::CopyImageToBuffer`] whose
/// buffer is `DeviceAddress::direct` of host memory.
pub struct Executor {
    engine: Arc<Engine>,
    /// The memory of each device of the group.
    devices: Vec<Arc<MemorySystem>>,
    spares: SpareChunks,
    stopwatch: Option<Stopwatch>,
}

impl Executor {
    /// An executor with no state. This is cheap.
    pub fn new(engine: Arc<Engine>, memory: Arc<MemorySystem>) -> Self {
        Self { engine, devices: vec![memory], spares: SpareChunks::default(), stopwatch: None }
    }

    /// Adds the next device of a group.
    pub fn add_peer(&mut self, memory: Arc<MemorySystem>) {
        self.devices.push(memory);
    }

    /// Does one batch of the queue. If there is a scaling log, all of it is measured, and what is not
    /// a task counts as serial.
    pub fn account<R>(&mut self, batch: impl FnOnce(&mut Self) -> R) -> R {
        self.stopwatch = self.engine.config.scaling_log.as_ref().map(|_| Stopwatch::start());
        let result = batch(self);
        if let (Some(log), Some(stopwatch)) =
            (&self.engine.config.scaling_log, self.stopwatch.take())
        {
            let threads = self.engine.pool.thread_count();
            log.write(threads, stopwatch.stop(threads));
        }
        result
    }

    /// Runs primary command buffers to their end, as a part of the current batch of `queue` if there is
    /// a checker. A render pass that is suspended and resumed is two passes, the first without resolves
    /// and the second without clears.
    ///
    /// # Safety
    ///
    /// All memory, descriptor sets, views and samplers that the commands reach must be alive, except for
    /// what the checker denies.
    pub unsafe fn execute(
        &mut self,
        lists: &[&[Command]],
        queue: Option<&Timeline>,
    ) -> Result<(), EngineError> {
        // The checker follows each command buffer on its own.
        let mut together = lists.chunks(if queue.is_some() { 1 } else { usize::MAX });
        // SAFETY: the caller's promise.
        let play = || together.try_for_each(|lists| unsafe { self.play(lists, queue) });
        self.engine.watchdog.watch(play).map_err(|error| {
            match (error, self.engine.config.time_limit) {
                (TaskError::Faulted, _) => EngineError::Faulted,
                (TaskError::Stopped, TimeLimit::After(limit)) => EngineError::TimedOut(limit),
                (error, _) => EngineError::Task(error),
            }
        })
    }

    /// # Safety
    ///
    /// As for [`Self::execute`].
    unsafe fn play(&self, lists: &[&[Command]], queue: Option<&Timeline>) -> Result<(), TaskError> {
        let reaches: Vec<_> = (self.devices.iter().zip(0..))
            .map(|(memory, index)| Reach::new(memory.access(), index, queue))
            .collect();
        // The checker's reports follow the order of commands, and the devices of a group share queries.
        // Imported memory can have two addresses, which footprints would take for different bytes.
        let is_plain = queue.is_none() && reaches.len() == 1 && !self.devices[0].has_imports();
        let order = if is_plain { Order::Overlapping } else { Order::InTurn };
        self.engine.pool.run(order, self.stopwatch.as_ref(), |schedule| {
            let playback = |reach| Playback::new(&self.engine, reach, &self.spares);
            if let [reach] = &reaches[..] {
                let mut playback = playback(reach);
                return lists.iter().enumerate().try_for_each(|(index, list)| {
                    if index > 0 {
                        playback.reset();
                    }
                    // SAFETY: the caller's promise, which outlasts the schedule.
                    unsafe { playback.commands(schedule, list) }?;
                    playback.end_list(schedule)
                });
            }
            let mut devices: Vec<_> = reaches.iter().map(playback).collect();
            lists.iter().try_for_each(|list| {
                devices.iter_mut().for_each(Playback::reset);
                // SAFETY: as above.
                unsafe { play_on_group(schedule, &mut devices, list, u32::MAX) }?;
                devices.iter_mut().try_for_each(|playback| playback.end_list(schedule))
            })
        })
    }
}
