//! One layer or depth slice of a level, and rectangles in it.

use std::ops::Range;

use ash::vk;
use lacuna_image::{Arrangement, LevelLayout, Offset, TILE_SIDE};
use lacuna_memory::{Bytes, DeviceAddress, DeviceRange};
use lacuna_texel::Subresource;

/// Less than this is not worth waking another thread for, and more gains nothing.
const MIN_TASK_SIZE: Bytes = Bytes(64 << 10);
const MAX_TASK_SIZE: Bytes = Bytes(256 << 10);
const TASKS_PER_THREAD: u64 = 8;

/// How much of `total` bytes one task moves. It is a multiple of a cache line.
pub fn task_size(total: Bytes, threads: usize) -> Bytes {
    let share = total.0 / (TASKS_PER_THREAD * (threads as u64 - 1)).max(1);
    Bytes(share).align_up(Bytes(64)).clamp(MIN_TASK_SIZE, MAX_TASK_SIZE)
}

/// The bytes from the first layer of a subresource to its last. Of a 3D image, the whole level.
pub fn level_range(image: &Subresource) -> DeviceRange {
    let (level, (base, _)) = (image.level_layout(), image.layer(0));
    let further = if image.is_volume() { 0 } else { image.layers.len().saturating_sub(1) as u32 };
    let size = image.plane_layout().layer_pitch * further + level.size;
    DeviceRange { address: base + level.offset, size }
}

/// Columns and rows.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are the axes")]
pub struct Rect {
    pub x: Range<u32>,
    pub y: Range<u32>,
}

impl Rect {
    /// A rectangle from a corner, and of a size.
    #[inline]
    pub fn new([x, y]: [u32; 2], [width, height]: [u32; 2]) -> Self {
        Self { x: x..x.saturating_add(width), y: y..y.saturating_add(height) }
    }

    /// Whether it has no element.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.x.is_empty() || self.y.is_empty()
    }

    /// How many elements it has.
    #[inline]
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

    /// What it shares with another.
    #[inline]
    pub fn intersect(&self, other: &Self) -> Self {
        let common = |a: &Range<u32>, b: &Range<u32>| a.start.max(b.start)..a.end.min(b.end);
        Self { x: common(&self.x, &other.x), y: common(&self.y, &other.y) }
    }

    /// Cuts the rectangle between rows of tiles, into pieces of about `task_size`.
    pub fn bands(
        &self,
        element_size: Bytes,
        task_size: Bytes,
    ) -> impl Iterator<Item = Self> + use<> {
        let row = (element_size.0 * self.x.len() as u64).max(1);
        let rows = (task_size.0 / row).max(1).next_multiple_of(TILE_SIDE.into()) as u32;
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

    /// Each element, row by row.
    #[inline]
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
pub struct Slice {
    /// What the offsets of the layout count from.
    pub base: DeviceAddress,
    /// The layout of its level.
    pub layout: LevelLayout,
    /// Which depth slice of that it is.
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

    /// All its elements.
    #[inline]
    pub fn bounds(&self) -> Rect {
        Rect::new([0, 0], [self.layout.elements.width, self.layout.elements.height])
    }

    /// Whether its rows follow each other.
    #[inline]
    pub fn is_linear(&self) -> bool {
        self.layout.arrangement == Arrangement::Linear
    }

    /// Where a sample lies.
    #[inline]
    pub fn address(&self, x: u32, y: u32, sample: u32) -> DeviceAddress {
        self.base + self.layout.element_offset(Offset::new(x, y, self.z), sample)
    }

    /// From the first byte of `rect`, which is not empty, to its last. In every arrangement, those are
    /// at its corners.
    pub fn span(&self, rect: &Rect) -> DeviceRange {
        let address = self.address(rect.x.start, rect.y.start, 0);
        let last = self.address(rect.x.end - 1, rect.y.end - 1, self.layout.samples.count() - 1);
        DeviceRange {
            address,
            size: Bytes(last.0.wrapping_sub(address.0)) + self.layout.element_size,
        }
    }

    /// How many columns from `x` on have consecutive device addresses, within one row of tiles.
    #[inline]
    pub fn consecutive_from(&self, x: u32) -> u32 {
        match self.layout.arrangement {
            Arrangement::Blocked(block) => block.width - x % block.width,
            Arrangement::Linear | Arrangement::Tiled => u32::MAX,
        }
    }
}
