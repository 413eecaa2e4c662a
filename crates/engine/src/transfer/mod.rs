//! Copies, fills, clears, blits and resolves.

mod convert;
mod copy;

use lacuna_check::{Direction, Path, Stage};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_raster::surface::{Filler, NextUse, Rect, level_range, task_size};
use lacuna_raster::{ClearValue, ThreadBuffers};
use lacuna_stage::Linker;
use lacuna_tasks::{Footprint, Inspector, Reach, Schedule, TaskError, Tasks};
use lacuna_texel::Subresource;

use self::copy::Toward;
use crate::area::Area;
use crate::check::judge_area;
use crate::command::{Blit, BufferImageCopy, ImageCopy};
use crate::thorough::{Carrying, record, record_transfer, transfer_mode};

/// Moving this much takes about as long as making a step of it.
const BRIEF: Bytes = Bytes(16 << 10);

/// A transfer command.
#[derive(Clone, Copy)]
pub(crate) enum Transfer<'c> {
    Copy { source: DeviceRange, destination: DeviceAddress },
    Fill { range: DeviceRange, word: u32 },
    Update { destination: DeviceAddress, bytes: &'c [u8] },
    Upload(&'c BufferImageCopy),
    Download(&'c BufferImageCopy),
    CopyImage(&'c ImageCopy),
    Resolve(&'c ImageCopy),
    Blit(&'c Blit),
    Clear(&'c Subresource, ClearValue),
}

/// Calls `work` with the start and the size of each piece of `total` bytes.
fn in_pieces<'e>(
    schedule: &mut Schedule<'e, ThreadBuffers>,
    reach: &'e Reach<'e>,
    footprint: Footprint,
    total: Bytes,
    work: impl Fn(Bytes, Bytes) + Send + Sync + 'e,
) -> Result<(), TaskError> {
    if total <= BRIEF {
        return schedule.add_brief(reach, footprint, move || work(Bytes::ZERO, total));
    }
    let each = task_size(total, schedule.thread_count());
    let tasks = Tasks::new(total.0.div_ceil(each.0) as usize, move |_, number| {
        let start = each * number as u64;
        work(start, each.min(total - start));
        Ok(())
    });
    schedule.add(reach, footprint, tasks)
}

impl<'e> Transfer<'e> {
    /// What it reads, and what it writes.
    fn areas(self) -> (Option<Area<'e>>, Area<'e>) {
        let bytes = |address, size| Area::Bytes(DeviceRange { address, size });
        let [source, destination] = match self {
            Self::Fill { range, .. } => return (None, Area::Bytes(range)),
            Self::Update { destination, bytes: data } => {
                return (None, bytes(destination, Bytes(data.len() as u64)));
            }
            Self::Clear(image, _) => return (None, Area::whole(image)),
            Self::Copy { source, destination } => {
                [Area::Bytes(source), bytes(destination, source.size)]
            }
            Self::Upload(copy) => Area::of_buffer_and_image(copy),
            Self::Download(copy) => {
                let [buffer, image] = Area::of_buffer_and_image(copy);
                [image, buffer]
            }
            Self::CopyImage(copy) | Self::Resolve(copy) => Area::of_copy(copy),
            Self::Blit(blit) => Area::of_blit(blit),
        };
        (Some(source), destination)
    }

    fn record(self, checks: &Inspector, source: Option<&Area>, destination: &Area) {
        let (stage, carrying) = match self {
            Self::Fill { .. } | Self::Update { .. } | Self::Clear(..) => {
                (Stage::Clear, Carrying::OneToOne)
            }
            Self::Copy { .. } | Self::Upload(_) | Self::Download(_) | Self::CopyImage(_) => {
                (Stage::Copy, Carrying::OneToOne)
            }
            Self::Resolve(_) => (Stage::Resolve, Carrying::OneToOne),
            Self::Blit(_) => (Stage::Blit, Carrying::Mixed),
        };
        match (source, self) {
            (Some(source), _) => {
                record_transfer(checks, transfer_mode(stage), [source, destination], carrying)
            }
            (None, Self::Fill { range, .. }) => {
                let words = Area::Bytes(DeviceRange { size: Bytes(range.size.0 & !3), ..range });
                record(checks, transfer_mode(stage), Direction::Write, &words);
            }
            (None, _) => record(checks, transfer_mode(stage), Direction::Write, destination),
        }
    }

    fn footprint(self, reach: &Reach<'_>, source: Option<&Area>, destination: &Area) -> Footprint {
        let mut footprint = Footprint::default();
        match self {
            // Filters reach past the region, and routines store whole quads.
            Self::Resolve(ImageCopy { source, destination, .. })
            | Self::Blit(Blit { source, destination, .. }) => {
                footprint.read(reach, level_range(source));
                footprint.write(reach, level_range(destination));
            }
            Self::Clear(image, _) => footprint.write(reach, level_range(image)),
            Self::Copy { .. }
            | Self::Fill { .. }
            | Self::Update { .. }
            | Self::Upload(_)
            | Self::Download(_)
            | Self::CopyImage(_) => {
                source
                    .into_iter()
                    .flat_map(Area::hulls)
                    .for_each(|hull| footprint.read(reach, hull));
                destination.hulls().for_each(|hull| footprint.write(reach, hull));
            }
        }
        footprint
    }

    /// Has the checker judge it, logs its writes, and adds its work.
    ///
    /// # Safety
    ///
    /// Both sides must be alive until the schedule has ended, except for what the checker denies.
    pub unsafe fn add_to(
        self,
        schedule: &mut Schedule<'e, ThreadBuffers>,
        reach: &'e Reach<'e>,
        linker: &Linker,
    ) -> Result<(), TaskError> {
        let (read, written) = self.areas();
        if let Some(checks) = &reach.inspector {
            read.iter()
                .try_for_each(|area| judge_area(checks, Path::Transfer, Direction::Read, area))?;
            judge_area(checks, Path::Transfer, Direction::Write, &written)?;
            if checks.is_thorough() {
                self.record(checks, read.as_ref(), &written);
            }
        }
        written.note_write(&reach.access);
        let (footprint, threads) =
            (self.footprint(reach, read.as_ref(), &written), schedule.thread_count());
        // SAFETY: the caller's promise. It is given only the ranges of the command.
        let live = |address, size| unsafe { reach.live(DeviceRange { address, size }) };
        let tasks = match self {
            Self::Copy { source: DeviceRange { address, size }, destination } => {
                let (from, to) = (live(address, size), live(destination, size));
                return in_pieces(schedule, reach, footprint, size, move |start, size| {
                    from.copy(address + start, &to, destination + start, size);
                });
            }
            Self::Fill { range: DeviceRange { address, size }, word } => {
                let buffer = live(address, size);
                return in_pieces(
                    schedule,
                    reach,
                    footprint,
                    Bytes(size.0 & !3),
                    move |start, size| {
                        buffer.fill(address + start, size, &bytemuck::cast([word; 16]));
                    },
                );
            }
            Self::Update { destination, bytes } => {
                let buffer = live(destination, Bytes(bytes.len() as u64));
                return schedule
                    .add_brief(reach, footprint, move || buffer.write(destination, bytes));
            }
            Self::Upload(copy) => {
                // SAFETY: the caller's promise.
                unsafe { copy::with_buffer(reach, copy, Toward::Image, threads) }?
            }
            Self::Download(copy) => {
                // SAFETY: the caller's promise.
                unsafe { copy::with_buffer(reach, copy, Toward::Other, threads) }?
            }
            // SAFETY: the caller's promise.
            Self::CopyImage(copy) => unsafe { copy::between_images(reach, copy, threads) }?,
            // SAFETY: the caller's promise.
            Self::Resolve(copy) => unsafe { convert::resolve_image(linker, copy, threads) }?,
            // SAFETY: the caller's promise.
            Self::Blit(blit) => unsafe { convert::blit_image(linker, blit, threads) }?,
            Self::Clear(image, value) => {
                // SAFETY: the caller's promise.
                let filler =
                    unsafe { Filler::new(reach, linker, schedule.thread(), image, value) }?;
                let layers = Vec::from_iter(0..image.layers.len() as u32);
                let bands = filler.bands(&layers, &Rect::new([0, 0], [u32::MAX; 2]), threads);
                Tasks::over(bands, move |_, (layer, band)| {
                    filler.fill(*layer, band, NextUse::Soon);
                    Ok(())
                })
            }
        };
        schedule.add(reach, footprint, tasks)
    }
}
