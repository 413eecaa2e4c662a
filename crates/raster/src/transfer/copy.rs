//! Copying elements unchanged, between any two arrangements.

use std::ptr::NonNull;

use lacuna_image::{Elements, Extent, LevelLayout, Offset, Region, TILE_SIDE, Texels};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_shader::Subresource;

use super::slice::{Rect, Slice};
use crate::context::Work;
use crate::{BufferImageCopy, EngineError, ImageCopy};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Direction {
    ToImage,
    ToBuffer,
}

/// A copy between two slices. Rectangles are in the coordinates of `image`.
#[derive(Clone, Copy)]
struct Pair {
    image: Slice,
    /// Tiled only if `image` is.
    other: Slice,
    /// What to add, wrapping, to reach the coordinates of `other`.
    shift: [u32; 2],
    direction: Direction,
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
    direction: Direction,
) {
    // The row and the half of it that each pair of a tile belongs to.
    const PAIRS: [(usize, usize); 8] =
        [(0, 0), (1, 0), (0, 1), (1, 1), (2, 0), (3, 0), (2, 1), (3, 1)];
    let (tiles, rows) = (tiles.cast::<[[u8; N]; 8]>(), rows.map(NonNull::cast::<[[u8; N]; 2]>));
    // SAFETY: every index is below `count`, and arrays of bytes need no alignment.
    unsafe {
        if direction == Direction::ToImage {
            for tile in 0..count {
                let halves = rows.map(|row| row.add(tile).read());
                tiles.add(tile).write(PAIRS.map(|(row, half)| halves[row][half]));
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

impl Pair {
    fn other_at(&self, x: u32, y: u32, sample: u32) -> DeviceAddress {
        self.other.address(x.wrapping_add(self.shift[0]), y.wrapping_add(self.shift[1]), sample)
    }

    #[inline]
    fn copy_run(&self, work: &Work<'_>, (x, y): (u32, u32), sample: u32, size: Bytes) {
        let (image, other) = (self.image.address(x, y, sample), self.other_at(x, y, sample));
        let (source, destination) =
            if self.direction == Direction::ToImage { (other, image) } else { (image, other) };
        work.copy(source, destination, size);
    }

    fn one_by_one(&self, work: &Work<'_>, rect: &Rect) {
        for sample in 0..self.image.layout.samples.min(self.other.layout.samples).count() {
            rect.points()
                .for_each(|at| self.copy_run(work, at, sample, self.image.layout.element_size));
        }
    }

    /// Swizzles as many of `columns` as are consecutive on the host, and says how many that was.
    fn swizzle_run(&self, work: &Work<'_>, (x, y): (u32, u32), columns: u32) -> Option<u32> {
        let size = self.image.layout.element_size.as_usize();
        let (row_bytes, tile_bytes) =
            (size * TILE_SIDE as usize, self.image.layout.tile_size().as_usize());
        let wanted = (columns / TILE_SIDE) as usize;
        let tiles = work.access.run(self.image.address(x, y, 0), wanted * tile_bytes);
        let rows = [0, 1, 2, 3]
            .map(|row| work.access.run(self.other_at(x, y + row, 0), wanted * row_bytes));
        let count = rows
            .iter()
            .fold(tiles.length / tile_bytes, |count, row| count.min(row.length / row_bytes));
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
        match (tiles.host, self.direction) {
            // SAFETY: each run is live host memory, and at least `count` tiles long.
            (Some(host), _) => unsafe {
                kernel(
                    host,
                    [rows[0].host?, rows[1].host?, rows[2].host?, rows[3].host?],
                    count,
                    self.direction,
                )
            },
            (None, Direction::ToImage) => {}
            (None, Direction::ToBuffer) => {
                let hole = [self.image.address(x, y, 0).unbound_byte(); 64];
                (y..y + TILE_SIDE).for_each(|y| {
                    work.fill(self.other_at(x, y, 0), Bytes((count * row_bytes) as u64), &hole)
                });
            }
        }
        Some(columns)
    }

    fn copy(&self, work: &Work<'_>, rect: &Rect) {
        let layout = &self.image.layout;
        if self.image.is_linear() {
            return rect.y.clone().for_each(|y| {
                self.copy_run(work, (rect.x.start, y), 0, layout.element_size * rect.x.len() as u64)
            });
        }
        let tiles_match = self.shift.iter().all(|shift| shift % TILE_SIDE == 0)
            && layout.samples == self.other.layout.samples;
        if !self.other.is_linear() && !tiles_match {
            return self.one_by_one(work, rect);
        }
        let (tiles, strips) = rect.split_at_tiles();
        strips.iter().for_each(|strip| self.one_by_one(work, strip));
        for y in tiles.y.step_by(TILE_SIDE as usize) {
            let mut x = tiles.x.start;
            while x < tiles.x.end {
                let theirs = self.other.consecutive_from(x.wrapping_add(self.shift[0]));
                let columns = self.image.consecutive_from(x).min(theirs).min(tiles.x.end - x);
                x += if self.other.is_linear() {
                    self.swizzle_run(work, (x, y), columns).unwrap_or_else(|| {
                        self.one_by_one(work, &Rect::new([x, y], [TILE_SIDE; 2]));
                        TILE_SIDE
                    })
                } else {
                    self.copy_run(work, (x, y), 0, layout.tile_size() * (columns / TILE_SIDE));
                    columns
                };
            }
        }
    }
}

/// Copies `size` elements between corners of each pair of a source and a destination.
fn copy_slices(
    work: &Work<'_>,
    slices: impl Iterator<Item = [Slice; 2]>,
    corners: [Offset<Elements>; 2],
    size: Extent<Elements>,
) -> Result<(), EngineError> {
    let mut tasks = Vec::new();
    for sides in slices {
        if sides[0].layout.element_size != sides[1].layout.element_size {
            return Err(EngineError::Misuse(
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
            if sides[1].is_linear() { (0, Direction::ToBuffer) } else { (1, Direction::ToImage) };
        let (start, theirs) = (corners[own], corners[1 - own]);
        let shift = [theirs.x.wrapping_sub(start.x), theirs.y.wrapping_sub(start.y)];
        let pair = Pair { image: sides[own], other: sides[1 - own], shift, direction };
        tasks.extend(
            Rect::new([start.x, start.y], size)
                .bands(pair.image.layout.element_size)
                .map(|band| (pair, band)),
        );
    }
    work.parallel(tasks.iter(), |_, (pair, band)| {
        pair.copy(work, band);
        Ok(())
    })
}

/// The slices that a region of `depth` at `z` covers: those of a 3D image, or else the layers.
pub(crate) fn slice_indices(image: &Subresource, z: u32, depth: u32) -> std::ops::Range<u32> {
    if image.is_volume() { z..z.saturating_add(depth) } else { 0..image.layers.len() as u32 }
}

/// How the elements of a copy lie in its buffer.
pub(crate) fn buffer_layout(copy: &BufferImageCopy) -> LevelLayout {
    let (image, element) = (&copy.image, copy.image.format.element_extent());
    let or_own = |given: u32, own: u32| if given == 0 { own } else { given };
    let texels: Extent<Texels> = Extent::new(
        or_own(copy.row_length, copy.region.extent.width),
        or_own(copy.image_height, copy.region.extent.height),
        1,
    );
    let (size, elements): (_, Extent<Elements>) =
        (image.format.element_size(), texels.cover(element));
    LevelLayout::linear(size, elements, size * elements.width, size * elements.volume())
}

pub(crate) fn copy_buffer_and_image(
    work: &Work<'_>,
    copy: &BufferImageCopy,
    direction: Direction,
) -> Result<(), EngineError> {
    let (image, layout) = (&copy.image, buffer_layout(copy));
    let region: Region<Elements> = copy.region.cover(image.format.element_extent());
    let slices = slice_indices(image, region.offset.z, region.extent.depth).zip(0..).map_while(
        |(index, z)| {
            let (buffer, image) =
                (Slice { base: copy.buffer, layout, z }, Slice::of(image, index)?);
            Some(if direction == Direction::ToImage { [buffer, image] } else { [image, buffer] })
        },
    );
    let corners = if direction == Direction::ToImage {
        [Offset::default(), region.offset]
    } else {
        [region.offset, Offset::default()]
    };
    copy_slices(work, slices, corners, region.extent)
}

pub(crate) fn copy_image(work: &Work<'_>, copy: &ImageCopy) -> Result<(), EngineError> {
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
    copy_slices(work, slices, corners, copy.extent.cover(source.format.element_extent()))
}
