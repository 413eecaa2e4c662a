//! Runs commands on a device group. The devices take each command in turn, so that every dependency
//! holds between them too.

use std::sync::Arc;

use ash::vk;
use lacuna_check::Timeline;
use lacuna_memory::MemorySystem;

use super::{Executor, Run};
use crate::context::Work;
use crate::draw::Scene;
use crate::{Command, DeviceChange, EngineError, Rendering};

impl Executor {
    /// Adds the next device of a group.
    pub fn add_peer(&mut self, memory: Arc<MemorySystem>) {
        self.peers.push((memory, Scene::default()));
    }

    /// # Safety
    ///
    /// As for [`Self::execute`].
    pub(super) unsafe fn execute_on_group(
        &mut self,
        commands: &[Command],
        queue: Option<&Timeline>,
    ) -> Result<(), EngineError> {
        let peers = self.peers.iter_mut().map(|(memory, scene)| (&*memory, scene));
        let (memories, scenes): (Vec<_>, Vec<_>) =
            std::iter::once((&self.memory, &mut self.scene)).chain(peers).unzip();
        let works: Vec<_> = (memories.into_iter().zip(0..))
            .map(|(memory, device_index)| {
                // SAFETY: the work gets only addresses from the commands, which the caller vouches for.
                let work = unsafe { Work::new(&self.engine, memory.access(), queue) };
                Work { device_index, ..work }
            })
            .collect();
        let mut runs: Vec<_> =
            works.iter().zip(scenes).map(|(work, scene)| Run::new(work, scene)).collect();
        run_list(&mut runs, commands, u32::MAX)?;
        runs.iter_mut().try_for_each(|run| run.command(&Command::EndRendering))
    }
}

fn each_in<'a, 'r>(runs: &'a mut [Run<'r>], mask: u32) -> impl Iterator<Item = &'a mut Run<'r>> {
    runs.iter_mut().filter(move |run| mask & 1 << run.work.device_index != 0)
}

/// Runs a list on those devices of `allowed` that its own masks choose.
fn run_list(runs: &mut [Run<'_>], commands: &[Command], allowed: u32) -> Result<(), EngineError> {
    let (mut current, mut pass) = (allowed, allowed);
    let mut pass_areas: &[vk::Rect2D] = &[];
    for command in commands {
        match command {
            Command::Devices(DeviceChange::Mask(mask)) => current = allowed & mask,
            Command::Devices(DeviceChange::Pass { mask, areas }) => {
                (current, pass, pass_areas) = (allowed & mask, allowed & mask, areas);
            }
            Command::Origin(_) => runs.iter_mut().try_for_each(|run| run.command(command))?,
            Command::Execute(secondary) => run_list(runs, secondary, current)?,
            Command::BeginRendering(rendering) => each_in(runs, pass).try_for_each(|run| {
                let area =
                    *pass_areas.get(run.work.device_index as usize).unwrap_or(&rendering.area);
                let own = Rendering { area, ..Rendering::clone(rendering) };
                run.command(&Command::BeginRendering(Box::new(own)))
            })?,
            Command::EndRendering => {
                each_in(runs, pass).try_for_each(|run| run.command(command))?
            }
            _ if command.meets_host() => {
                each_in(runs, current).try_for_each(Run::finish_draws)?;
                runs.iter().for_each(|run| run.work.access.expose_writes());
                each_in(runs, current).take(1).try_for_each(|run| run.command(command))?;
                runs.iter().flat_map(|run| &run.work.inspector).for_each(|it| it.watch.met_host());
            }
            _ => each_in(runs, current).try_for_each(|run| run.command(command))?,
        }
    }
    Ok(())
}
