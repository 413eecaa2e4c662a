//! Runs commands on a device group. The devices take each command in turn, so that every dependency
//! holds between them too.

use lacuna_raster::ThreadBuffers;
use lacuna_tasks::{Schedule, TaskError};

use crate::command::{Command, DeviceChange};
use crate::playback::Playback;

fn each_in<'a, 'e>(
    devices: &'a mut [Playback<'e>],
    mask: u32,
) -> impl Iterator<Item = &'a mut Playback<'e>> {
    devices.iter_mut().filter(move |device| mask & 1 << device.reach.device_index != 0)
}

/// Runs a list on those devices of `allowed` that its own masks choose.
///
/// # Safety
///
/// As for [`Playback::commands`].
pub(crate) unsafe fn play_on_group<'e>(
    schedule: &mut Schedule<'e, ThreadBuffers>,
    devices: &mut [Playback<'e>],
    commands: &'e [Command],
    allowed: u32,
) -> Result<(), TaskError> {
    let (mut current, mut pass) = (allowed, allowed);
    for command in commands {
        let (mask, most) = match command {
            Command::Devices(DeviceChange::Mask(mask)) => {
                current = allowed & mask;
                continue;
            }
            Command::Devices(DeviceChange::Pass { mask, areas }) => {
                (current, pass) = (allowed & mask, allowed & mask);
                for device in &mut *devices {
                    device.own_area = areas.get(device.reach.device_index as usize).copied();
                }
                continue;
            }
            Command::Execute(secondary) => {
                // SAFETY: the caller's promise.
                unsafe { play_on_group(schedule, devices, secondary, current) }?;
                continue;
            }
            Command::Origin(_) => (u32::MAX, usize::MAX),
            // The devices share their queue's notes.
            Command::Note(_) => (u32::MAX, 1),
            Command::BeginRendering(_) | Command::EndRendering => (pass, usize::MAX),
            _ if command.meets_host() => {
                each_in(devices, current).try_for_each(|device| device.drain(schedule))?;
                devices.iter().for_each(|device| device.reach.access.expose_writes());
                (current, 1)
            }
            _ => (current, usize::MAX),
        };
        for device in each_in(devices, mask).take(most) {
            // SAFETY: the caller's promise.
            unsafe { device.commands(schedule, std::slice::from_ref(command)) }?;
        }
        if command.meets_host() {
            devices.iter().flat_map(|it| &it.reach.inspector).for_each(|it| it.watch.met_host());
        }
    }
    Ok(())
}
