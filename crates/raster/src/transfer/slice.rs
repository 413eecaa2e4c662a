//! One layer or depth slice of a level, and rectangles in it.

use std::ops::Range;

use ash::vk;
use lacuna_image::{Arrangement, LevelLayout, Offset, TILE_SIDE};
use lacuna_memory::{Bytes, DeviceAddress};
use lacuna_shader::Subresource;

use super::TASK_SIZE;

/// Columns and rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rect {
    pub x: Range<u32>,
    pub y: Range<u32>,
}

impl Rect {
    pub fn new([x, y]: [u32; 2], [width, height]: [u32; 2]) -> Self {
        Self { x: x..x.saturating_add(width), y: y..y.saturating_add(height) }
    }

    pub fn is_empty(&self) -> bool {
        self.x.is_empty() || self.y.is_empty()
    }

    pub fn area(&self) -> u64 {
        self.x.len() as u64 * self.y.len() as u64
    }

    /// The box around some rectangles that are not empty.
    pub fn around<'r>(all: impl IntoIterator<Item = &'r Self>) -> Self {
        let join = |a: Range<u32>, b: &Range<u32>| a.start.min(b.start)..a.end.max(b.end);
        let mut all = all.into_iter();
        let first = all.next().cloned().unwrap_or_default();
        all.fold(first, |whole, one| Self { x: join(whole.x, &one.x), y: join(whole.y, &one.y) })
    }

    /// The cells that it touches, of a grid with cells of this size.
    #[inline]
    pub fn cells(&self, [width, height]: [u32; 2]) -> Self {
        let cells = |range: &Range<u32>, side| range.start / side..range.end.div_ceil(side);
        Self { x: cells(&self.x, width), y: cells(&self.y, height) }
    }

    pub fn intersect(&self, other: &Self) -> Self {
        let common = |a: &Range<u32>, b: &Range<u32>| a.start.max(b.start)..a.end.min(b.end);
        Self { x: common(&self.x, &other.x), y: common(&self.y, &other.y) }
    }

    /// Cuts the rectangle between rows of tiles, into pieces that are each worth a task.
    pub fn bands(&self, element_size: Bytes) -> impl Iterator<Item = Self> + use<> {
        let row = (element_size.0 * self.x.len() as u64).max(1);
        let rows = (TASK_SIZE.0 / row).max(1).next_multiple_of(TILE_SIDE.into()) as u32;
        let (whole, end) = (self.clone(), if self.is_empty() { 0 } else { self.y.end });
        (self.y.start - self.y.start % TILE_SIDE..end).step_by(rows as usize).map(move |top| {
            whole.intersect(&Self { x: whole.x.clone(), y: top..top.saturating_add(rows) })
        })
    }

    /// The part that is made of whole tiles, and the four strips around it. Any may be empty.
    pub fn split_at_tiles(&self) -> (Self, [Self; 4]) {
        let inner = |range: &Range<u32>| {
            let start = range.start.next_multiple_of(TILE_SIDE).min(range.end);
            start..(range.end - range.end % TILE_SIDE).max(start)
        };
        let (x, y) = (inner(&self.x), inner(&self.y));
        let strips = [
            Self { x: self.x.clone(), y: self.y.start..y.start },
            Self { x: self.x.clone(), y: y.end..self.y.end },
            Self { x: self.x.start..x.start, y: y.clone() },
            Self { x: x.end..self.x.end, y: y.clone() },
        ];
        (Self { x, y }, strips)
    }

    pub fn points(&self) -> impl Iterator<Item = (u32, u32)> {
        self.y.clone().flat_map(|y| self.x.clone().map(move |x| (x, y)))
    }
}

impl From<vk::Rect2D> for Rect {
    fn from(vk::Rect2D { offset, extent }: vk::Rect2D) -> Self {
        let range = |start: i32, length: u32| {
            start.max(0).cast_unsigned()
                ..(i64::from(start) + i64::from(length)).clamp(0, u32::MAX.into()) as u32
        };
        Self { x: range(offset.x, extent.width), y: range(offset.y, extent.height) }
    }
}

/// A two-dimensional array of elements.
#[derive(Clone, Copy)]
pub(crate) struct Slice {
    pub base: DeviceAddress,
    pub layout: LevelLayout,
    pub z: u32,
}

impl Slice {
    /// Layer `index` of a subresource, or that slice of a 3D one, if there is one.
    pub fn of(image: &Subresource, index: u32) -> Option<Self> {
        let layout = *image.level_layout();
        let count =
            if image.is_volume() { layout.elements.depth } else { image.plane_layout().layers };
        (image.layers.start.checked_add(index)? < count).then(|| {
            let (base, z) = image.layer(index);
            Self { base, layout, z }
        })
    }

    pub fn bounds(&self) -> Rect {
        Rect::new([0, 0], [self.layout.elements.width, self.layout.elements.height])
    }

    pub fn is_linear(&self) -> bool {
        self.layout.arrangement == Arrangement::Linear
    }

    #[inline]
    pub fn address(&self, x: u32, y: u32, sample: u32) -> DeviceAddress {
        self.base + self.layout.element_offset(Offset::new(x, y, self.z), sample)
    }

    /// How many columns from `x` on have consecutive device addresses, within one row of tiles.
    pub fn consecutive_from(&self, x: u32) -> u32 {
        match self.layout.arrangement {
            Arrangement::Blocked(block) => block.width - x % block.width,
            Arrangement::Linear | Arrangement::Tiled => u32::MAX,
        }
    }
}
