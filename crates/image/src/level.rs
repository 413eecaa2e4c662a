//! Where each element of one mip level lives.

use lacuna_memory::{Bytes, HOST_PAGE_SIZE, PAGE_SIZE};

use crate::{Blocks, Elements, Extent, Offset, Samples, Texels};

/// A tile is this many elements wide and high: one cache line of 32-bit texels, and one 16-lane
/// invocation. Its elements are in Morton order, so each 2 x 2 quad is contiguous.
pub const TILE_SIDE: u32 = 4;

/// The order of a plane's elements. It is the same for all levels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arrangement {
    /// Rows of elements.
    Linear,
    /// Rows of tiles. A multisampled tile is one whole tile for each sample.
    Tiled,
    /// Rows of sparse blocks of this shape, each of which is [`Self::Tiled`] inside.
    Blocked(Extent<Elements>),
}

/// One mip level of one plane. Offsets count from the start of the layer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LevelLayout {
    /// The order of the elements.
    pub arrangement: Arrangement,
    /// The size of an element.
    pub element_size: Bytes,
    /// The samples of each element.
    pub samples: Samples,
    /// The size in texels.
    pub texels: Extent<Texels>,
    /// The size in elements.
    pub elements: Extent<Elements>,
    /// Where the level starts.
    pub offset: Bytes,
    /// How much it takes.
    pub size: Bytes,
    /// From one row of elements to the next if linear, otherwise from one row of tiles to the next.
    pub row_pitch: Bytes,
    /// From one depth slice to the next.
    pub slice_pitch: Bytes,
    /// From one sparse block to the next along each axis.
    pub block_pitch: [Bytes; 3],
}

impl LevelLayout {
    /// Rows of elements, `row_pitch` apart. Buffers that take part in image copies are laid out so.
    pub fn linear(
        element_size: Bytes,
        elements: Extent<Elements>,
        row_pitch: Bytes,
        slice_pitch: Bytes,
    ) -> Self {
        Self {
            arrangement: Arrangement::Linear,
            element_size,
            samples: Samples::X1,
            texels: elements.to_array().into(),
            elements,
            offset: Bytes::ZERO,
            size: slice_pitch * elements.depth,
            row_pitch,
            slice_pitch,
            block_pitch: [Bytes::ZERO; 3],
        }
    }

    /// Rows of tiles.
    pub(crate) fn tiled(element_size: Bytes, samples: Samples, elements: Extent<Elements>) -> Self {
        let rows = Self::linear(element_size, elements, Bytes::ZERO, Bytes::ZERO);
        let level = Self { arrangement: Arrangement::Tiled, samples, ..rows };
        level.with_row_pitch(level.tile_size() * elements.width.div_ceil(TILE_SIDE))
    }

    fn with_row_pitch(self, row_pitch: Bytes) -> Self {
        let slice_pitch = row_pitch * self.elements.height.div_ceil(TILE_SIDE);
        Self { row_pitch, slice_pitch, size: slice_pitch * self.elements.depth, ..self }
    }

    /// The tiled level, with one more tile in a row if all tiles of a column would share a cache set.
    pub(crate) fn padded(self) -> Self {
        let collides =
            self.row_pitch.0.is_multiple_of(HOST_PAGE_SIZE.0) && self.tile_size() < HOST_PAGE_SIZE;
        if collides { self.with_row_pitch(self.row_pitch + self.tile_size()) } else { self }
    }

    /// The tiled level, cut into blocks of a page each.
    pub(crate) fn into_blocks(mut self, block: Extent<Elements>) -> Self {
        let blocks: Extent<Blocks> = self.elements.cover(block);
        self.arrangement = Arrangement::Blocked(block);
        self.row_pitch = self.tile_size() * (block.width / TILE_SIDE);
        self.slice_pitch = self.row_pitch * (block.height / TILE_SIDE);
        let row = PAGE_SIZE * blocks.width;
        self.block_pitch = [PAGE_SIZE, row, row * blocks.height];
        self.size = PAGE_SIZE * blocks.volume();
        self
    }

    /// The tiled level, which is smaller than a block, described as the only block of its level. It
    /// has no padding, with which it could outgrow the page that a larger level would take.
    pub(crate) fn into_mip_tail(self, block: Extent<Elements>) -> Self {
        Self { arrangement: Arrangement::Blocked(block), ..self }
    }

    /// From one sample of a tile to the next.
    pub fn sample_pitch(&self) -> Bytes {
        self.element_size * (TILE_SIDE * TILE_SIDE)
    }

    /// From one tile to the next in a row.
    pub fn tile_size(&self) -> Bytes {
        self.sample_pitch() * self.samples.count()
    }

    /// Where a sample of an element lives.
    #[inline]
    pub fn element_offset(&self, at: Offset<Elements>, sample: u32) -> Bytes {
        let [mut x, mut y, mut z] = at.to_array();
        let mut offset = self.offset;
        match self.arrangement {
            Arrangement::Linear => {
                return offset + self.slice_pitch * z + self.row_pitch * y + self.element_size * x;
            }
            Arrangement::Tiled => {}
            Arrangement::Blocked(block) => {
                let axes = [&mut x, &mut y, &mut z].into_iter().zip(block.to_array());
                for ((coordinate, side), pitch) in axes.zip(self.block_pitch) {
                    offset += pitch * (*coordinate >> side.trailing_zeros());
                    *coordinate &= side - 1;
                }
            }
        }
        let morton = (x & 1) | (y & 1) << 1 | (x & 2) << 1 | (y & 2) << 2;
        offset
            + self.slice_pitch * z
            + self.row_pitch * (y / TILE_SIDE)
            + self.tile_size() * (x / TILE_SIDE)
            + self.sample_pitch() * sample
            + self.element_size * morton
    }
}
