//! Copying elements unchanged, between any two arrangements.

use std::ptr::NonNull;

use lacuna_image::{Elements, Extent, Offset, Region, TILE_SIDE};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_raster::ThreadBuffers;
use lacuna_raster::surface::{Rect, Slice, task_size};
use lacuna_tasks::{Live, Reach, TaskError, Tasks};

use crate::area::{buffer_layout, slice_indices};
use crate::command::{BufferImageCopy, ImageCopy};

/// Which side of a copy is written: the image, or the buffer or image that it is paired with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Toward {
    Image,
    Other,
}

/// A copy between two slices. Rectangles are in the coordinates of `image`.
#[derive(Clone, Copy)]
struct Pair<'m> {
    image: Slice,
    /// Tiled only if `image` is.
    other: Slice,
    /// The part of each that the copy covers.
    image_memory: Live<'m>,
    other_memory: Live<'m>,
    /// What to add, wrapping, to reach the coordinates of `other`.
    shift: [u32; 2],
    direction: Toward,
}

/// Moves whole tiles to or from four rows of `N`-byte pairs of elements.
///
/// # Safety
///
/// The tiles and the rows must be `count` tiles long.
unsafe fn swizzle<const N: usize>(
    tiles: NonNull<u8>,
    rows: [NonNull<u8>; 4],
    count: usize,
    direction: Toward,
) {
    let (tiles, rows) = (tiles.cast::<[[u8; N]; 8]>(), rows.map(NonNull::cast::<[[u8; N]; 2]>));
    // SAFETY: every index is below `count`, and arrays of bytes need no alignment.
    unsafe {
        if direction == Toward::Image {
            // `array::map` is not always inlined, which halves the speed.
            let [first, second, third, fourth] = rows;
            for tile in 0..count {
                let ([a, c], [b, d]) = (first.add(tile).read(), second.add(tile).read());
                let ([e, g], [f, h]) = (third.add(tile).read(), fourth.add(tile).read());
                tiles.add(tile).write([a, b, c, d, e, f, g, h]);
            }
        } else {
            for tile in 0..count {
                let pairs = tiles.add(tile).read();
                for (row, first) in rows.into_iter().zip([0, 1, 4, 5]) {
                    row.add(tile).write([pairs[first], pairs[first + 2]]);
                }
            }
        }
    }
}

impl Pair<'_> {
    fn other_at(&self, x: u32, y: u32, sample: u32) -> DeviceAddress {
        self.other.address(x.wrapping_add(self.shift[0]), y.wrapping_add(self.shift[1]), sample)
    }

    #[inline]
    fn copy_run(&self, (x, y): (u32, u32), sample: u32, size: Bytes) {
        let (image, other) = (self.image.address(x, y, sample), self.other_at(x, y, sample));
        match self.direction {
            Toward::Image => self.other_memory.copy(other, &self.image_memory, image, size),
            Toward::Other => self.image_memory.copy(image, &self.other_memory, other, size),
        }
    }

    fn one_by_one(&self, rect: &Rect) {
        for sample in 0..self.image.layout.samples.min(self.other.layout.samples).count() {
            rect.points().for_each(|at| self.copy_run(at, sample, self.image.layout.element_size));
        }
    }

    /// Swizzles as many of `columns` as are consecutive on the host, and says how many that was.
    fn swizzle_run(&self, (x, y): (u32, u32), columns: u32) -> Option<u32> {
        let size = self.image.layout.element_size.as_usize();
        let (row_bytes, tile_bytes) =
            (size * TILE_SIDE as usize, self.image.layout.tile_size().as_usize());
        let wanted = (columns / TILE_SIDE) as usize;
        let (tiles, length) =
            self.image_memory.on_host(self.image.address(x, y, 0), wanted * tile_bytes);
        let rows = [0, 1, 2, 3]
            .map(|row| self.other_memory.on_host(self.other_at(x, y + row, 0), wanted * row_bytes));
        let count = rows
            .iter()
            .fold(length / tile_bytes, |count, (_, length)| count.min(length / row_bytes));
        let kernel = match size {
            _ if count == 0 || tile_bytes != 4 * row_bytes => return None,
            1 => swizzle::<2>,
            2 => swizzle::<4>,
            4 => swizzle::<8>,
            8 => swizzle::<16>,
            16 => swizzle::<32>,
            _ => return None,
        };
        let columns = count as u32 * TILE_SIDE;
        match (tiles, self.direction) {
            // SAFETY: each run is live host memory, and at least `count` tiles long.
            (Some(host), _) => unsafe {
                kernel(
                    host,
                    [rows[0].0?, rows[1].0?, rows[2].0?, rows[3].0?],
                    count,
                    self.direction,
                )
            },
            (None, Toward::Image) => {}
            (None, Toward::Other) => {
                let hole = [self.image.address(x, y, 0).unbound_byte(); 64];
                (y..y + TILE_SIDE).for_each(|y| {
                    self.other_memory.fill(
                        self.other_at(x, y, 0),
                        Bytes((count * row_bytes) as u64),
                        &hole,
                    )
                });
            }
        }
        Some(columns)
    }

    fn copy(&self, rect: &Rect) {
        let layout = &self.image.layout;
        if self.image.is_linear() {
            return rect.y.clone().for_each(|y| {
                self.copy_run((rect.x.start, y), 0, layout.element_size * rect.x.len() as u64)
            });
        }
        let tiles_match = self.shift.iter().all(|shift| shift % TILE_SIDE == 0)
            && layout.samples == self.other.layout.samples;
        if !self.other.is_linear() && !tiles_match {
            return self.one_by_one(rect);
        }
        let (tiles, strips) = rect.split_at_tiles();
        strips.iter().for_each(|strip| self.one_by_one(strip));
        for y in tiles.y.step_by(TILE_SIDE as usize) {
            let mut x = tiles.x.start;
            while x < tiles.x.end {
                let theirs = self.other.consecutive_from(x.wrapping_add(self.shift[0]));
                let columns = self.image.consecutive_from(x).min(theirs).min(tiles.x.end - x);
                x += if self.other.is_linear() {
                    self.swizzle_run((x, y), columns).unwrap_or_else(|| {
                        self.one_by_one(&Rect::new([x, y], [TILE_SIDE; 2]));
                        TILE_SIDE
                    })
                } else {
                    self.copy_run((x, y), 0, layout.tile_size() * (columns / TILE_SIDE));
                    columns
                };
            }
        }
    }
}

/// Copies `size` elements between corners of each pair of a source and a destination.
///
/// # Safety
///
/// Both sides must outlive the tasks.
unsafe fn copy_slices<'e>(
    reach: &'e Reach<'e>,
    slices: impl Iterator<Item = [Slice; 2]>,
    corners: [Offset<Elements>; 2],
    size: Extent<Elements>,
    threads: usize,
) -> Result<Tasks<'e, ThreadBuffers>, TaskError> {
    let mut pairs = Vec::new();
    for sides in slices {
        if sides[0].layout.element_size != sides[1].layout.element_size {
            return Err(TaskError::Misuse(
                "a copy is between formats whose elements differ in size",
            ));
        }
        let fitting = |side: usize| {
            Region { offset: Offset::new(corners[side].x, corners[side].y, 0), extent: size }
                .clip(sides[side].layout.elements)
                .extent
        };
        let size =
            [fitting(0).width.min(fitting(1).width), fitting(0).height.min(fitting(1).height)];
        let (own, direction) =
            if sides[1].is_linear() { (0, Toward::Other) } else { (1, Toward::Image) };
        let (start, theirs) = (corners[own], corners[1 - own]);
        let shift = [theirs.x.wrapping_sub(start.x), theirs.y.wrapping_sub(start.y)];
        if size.contains(&0) {
            continue;
        }
        let [rect, other_rect] =
            [start, theirs].map(|corner| Rect::new([corner.x, corner.y], size));
        let (image, other) = (sides[own], sides[1 - own]);
        // SAFETY: the caller's promise. Both rectangles have been cut to their slices.
        let (image_memory, other_memory) =
            unsafe { (reach.live(image.span(&rect)), reach.live(other.span(&other_rect))) };
        pairs.push((Pair { image, other, image_memory, other_memory, shift, direction }, rect));
    }
    let total = pairs.iter().map(|(pair, rect)| pair.image.layout.element_size.0 * rect.area());
    let each = task_size(Bytes(total.sum()), threads);
    let bands = pairs.iter().enumerate().flat_map(|(index, (pair, rect))| {
        rect.bands(pair.image.layout.element_size, each).map(move |band| (index, band))
    });
    Ok(Tasks::over(bands.collect(), move |_, (index, band)| {
        pairs[*index].0.copy(band);
        Ok(())
    }))
}

/// # Safety
///
/// Both sides must outlive the tasks.
pub(super) unsafe fn with_buffer<'e>(
    reach: &'e Reach<'e>,
    copy: &BufferImageCopy,
    direction: Toward,
    threads: usize,
) -> Result<Tasks<'e, ThreadBuffers>, TaskError> {
    let (image, layout) = (&copy.image, buffer_layout(copy));
    let region: Region<Elements> = copy.region.cover(image.format.element_extent());
    let slices = slice_indices(image, region.offset.z, region.extent.depth).zip(0..).map_while(
        |(index, z)| {
            let (buffer, image) =
                (Slice { base: copy.buffer, layout, z }, Slice::of(image, index)?);
            Some(if direction == Toward::Image { [buffer, image] } else { [image, buffer] })
        },
    );
    let corners = if direction == Toward::Image {
        [Offset::default(), region.offset]
    } else {
        [region.offset, Offset::default()]
    };
    // SAFETY: the caller's promise.
    unsafe { copy_slices(reach, slices, corners, region.extent, threads) }
}

/// # Safety
///
/// Both sides must outlive the tasks.
pub(super) unsafe fn between_images<'e>(
    reach: &'e Reach<'e>,
    copy: &ImageCopy,
    threads: usize,
) -> Result<Tasks<'e, ThreadBuffers>, TaskError> {
    let ImageCopy { source, destination, .. } = copy;
    let from = slice_indices(source, copy.source_offset.z, copy.extent.depth);
    let to = slice_indices(
        destination,
        copy.destination_offset.z,
        copy.extent.depth.max(from.len() as u32),
    );
    let slices = from
        .zip(to)
        .map_while(|(from, to)| Some([Slice::of(source, from)?, Slice::of(destination, to)?]));
    let corners = [
        copy.source_offset.cell(source.format.element_extent()),
        copy.destination_offset.cell(destination.format.element_extent()),
    ];
    // SAFETY: the caller's promise.
    unsafe {
        copy_slices(
            reach,
            slices,
            corners,
            copy.extent.cover(source.format.element_extent()),
            threads,
        )
    }
}
