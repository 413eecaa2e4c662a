//! Clearing images.

use std::arch::x86_64::{__m128i, _mm_sfence, _mm_stream_si128};
use std::ptr::NonNull;

use lacuna_image::TILE_SIDE;
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_stage::{Linker, RoutineThread};
use lacuna_tasks::{Live, Reach, TaskError};
use lacuna_texel::Subresource;

use super::slice::{Rect, Slice, task_size};
use crate::rendering::ClearValue;

/// A level of more than this does not fit the caches that are near a core.
const CACHED_SIZE: Bytes = Bytes(2 << 20);

/// When texels that are filled will next be needed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NextUse {
    /// While they may still be in the cache.
    Soon,
    /// Not before the rest of the image has been drawn.
    Later,
}

/// Writes one value over parts of an image.
pub struct Filler<'m> {
    plane: Live<'m>,
    image: Subresource,
    /// The element, repeated.
    pattern: [u8; 64],
}

impl<'m> Filler<'m> {
    /// Encodes `value` in the format of `image`.
    ///
    /// # Safety
    ///
    /// The image's memory must outlive the filler.
    pub unsafe fn new(
        reach: &'m Reach<'m>,
        linker: &Linker,
        thread: &RoutineThread,
        image: &Subresource,
        value: ClearValue,
    ) -> Result<Self, TaskError> {
        let routine = linker.pack_routine(image.format)?;
        let mut element = [0u8; 32];
        // SAFETY: the parameters point at nothing.
        unsafe { routine.run(thread, &(), &value.0, &mut element) };
        let size = image.format.element_size().as_usize();
        let plane = DeviceRange {
            address: image.image.planes[image.plane],
            size: image.plane_layout().size,
        };
        Ok(Self {
            // SAFETY: the caller's promise.
            plane: unsafe { reach.live(plane) },
            image: image.clone(),
            pattern: std::array::from_fn(|index| element[index % size]),
        })
    }

    pub(crate) fn pattern(&self) -> &[u8; 64] {
        &self.pattern
    }

    /// Fills every sample in a rectangle of one layer.
    pub fn fill(&self, layer: u32, rect: &Rect, next_use: NextUse) {
        let Some(slice) = Slice::of(&self.image, layer) else { return };
        let (bounds, size) = (slice.bounds(), slice.layout.element_size);
        let mut rect = rect.intersect(&bounds);
        let one_by_one = |rect: &Rect| {
            for ((x, y), sample) in rect
                .points()
                .flat_map(|at| (0..slice.layout.samples.count()).map(move |sample| (at, sample)))
            {
                self.plane.write(slice.address(x, y, sample), &self.pattern[..size.as_usize()]);
            }
        };
        if rect.is_empty() || !size.0.is_power_of_two() {
            return one_by_one(&rect);
        }
        if slice.is_linear() {
            let length = size * rect.x.len() as u64;
            return rect.y.for_each(|y| {
                self.plane.fill(slice.address(rect.x.start, y, 0), length, &self.pattern)
            });
        }
        // Tiles at the edge are padded, so they can be filled whole.
        for (range, limit) in [(&mut rect.x, bounds.x.end), (&mut rect.y, bounds.y.end)] {
            if range.end == limit {
                range.end = limit.next_multiple_of(TILE_SIDE);
            }
        }
        let (tiles, strips) = rect.split_at_tiles();
        strips.iter().for_each(one_by_one);
        let bypasses_cache = next_use == NextUse::Later
            && size.as_usize() <= size_of::<__m128i>()
            && size * bounds.area() * slice.layout.samples.count() > CACHED_SIZE;
        for y in tiles.y.step_by(TILE_SIDE as usize) {
            let mut x = tiles.x.start;
            while x < tiles.x.end {
                let columns = slice.consecutive_from(x).min(tiles.x.end - x);
                let start = slice.address(x, y, 0);
                let length = slice.layout.tile_size() * (columns / TILE_SIDE);
                if !(bypasses_cache && self.stream(start, length)) {
                    self.plane.fill(start, length, &self.pattern);
                }
                x += columns;
            }
        }
        if bypasses_cache {
            // SAFETY: every x86-64 host has SSE.
            unsafe { _mm_sfence() };
        }
    }

    /// Fills whole cache lines without reading them first, if the range is such. A fence must follow.
    fn stream(&self, start: DeviceAddress, length: Bytes) -> bool {
        let (host, run) = self.plane.on_host(start, length.as_usize());
        let is_whole = |host: &NonNull<u8>| {
            run == length.as_usize() && (host.addr().get() | run).is_multiple_of(64)
        };
        let Some(host) = host.filter(is_whole) else { return false };
        let value: __m128i = bytemuck::pod_read_unaligned(&self.pattern[..size_of::<__m128i>()]);
        for index in 0..run / size_of::<__m128i>() {
            // SAFETY: the store is aligned and inside the run, which is alive.
            unsafe { _mm_stream_si128(host.cast::<__m128i>().add(index).as_ptr(), value) };
        }
        true
    }

    /// Cuts a rectangle of several layers into tasks.
    pub fn bands(&self, layers: &[u32], rect: &Rect, threads: usize) -> Vec<(u32, Rect)> {
        let level = self.image.level_layout();
        let rect =
            rect.intersect(&Rect::new([0, 0], [level.elements.width, level.elements.height]));
        let size: Bytes = level.element_size * level.samples.count();
        let each = task_size(size * rect.area() * layers.len() as u64, threads);
        layers
            .iter()
            .flat_map(|&layer| rect.bands(size, each).map(move |band| (layer, band)))
            .collect()
    }
}
