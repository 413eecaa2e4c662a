//! Sparse block shapes, mip tails, and the pages behind a box of texels.

use std::ops::Range;

use lacuna_memory::{Bytes, PAGE_SHIFT, PageRun, Pages};

use crate::{
    Arrangement, Dimensions, Elements, Extent, Format, PlaneLayout, Region, Samples, Texels,
};

/// The levels of a plane that are too small for blocks, and are bound as opaque ranges.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MipTail {
    /// The first such level, or the level count if there is none.
    pub first_level: u32,
    /// Where the tail of layer 0 starts in the image.
    pub offset: Bytes,
    /// The size of one layer's tail.
    pub size: Bytes,
    /// From one layer's tail to the next.
    pub stride: Bytes,
}

/// Why a box of texels cannot be bound.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[expect(missing_docs, reason = "the messages document the variants")]
pub enum BindError {
    #[error("the image was not created with sparse residency")]
    NoResidency,
    #[error("the image has no level {level} in layer {layer}")]
    NoSuchSubresource { level: u32, layer: u32 },
    #[error("level {0} lies in the mip tail, which takes opaque binds only")]
    InMipTail(u32),
    #[error("a metadata bind of {size} at offset {} lies outside the metadata", offset.0)]
    OutsideMetadata { offset: Bytes, size: Bytes },
    #[error("the offset {offset:?} is not a multiple of the block shape {granularity:?}")]
    Misaligned { offset: [u32; 3], granularity: [u32; 3] },
    #[error("{extent:?} texels at {offset:?} reach past the blocks of a level of {level:?}")]
    OutsideLevel { offset: [u32; 3], extent: [u32; 3], level: [u32; 3] },
}

/// The shape that the specification gives to a page of elements, where it gives one.
pub fn standard_block_shape(
    element_size: Bytes,
    dimensions: Dimensions,
    samples: Samples,
) -> Option<Extent<Elements>> {
    if !element_size.0.is_power_of_two() || element_size > Bytes(16) {
        return None;
    }
    // The bits of an element's index in its page are shared out between the axes, x first. Samples
    // take their bits back from x first too.
    let bits = PAGE_SHIFT - element_size.0.ilog2();
    let sample_bits = samples.count().ilog2();
    let shifts = match (dimensions, samples) {
        (Dimensions::Two, _) => {
            [bits.div_ceil(2) - sample_bits.div_ceil(2), bits / 2 - sample_bits / 2, 0]
        }
        (Dimensions::Three, Samples::X1) => [bits.div_ceil(3), (bits + 1) / 3, bits / 3],
        _ => return None,
    };
    Some(shifts.map(|shift| 1 << shift).into())
}

/// `imageGranularity`: the standard block shape of a single-plane format, in texels.
pub fn sparse_granularity(
    format: Format,
    dimensions: Dimensions,
    samples: Samples,
) -> Option<Extent<Texels>> {
    standard_block_shape(format.element_size(), dimensions, samples)
        .map(|block| block_texels(block, format))
}

pub(crate) fn block_texels(block: Extent<Elements>, format: Format) -> Extent<Texels> {
    let element = format.element_extent();
    Extent::new(block.width * element.width, block.height * element.height, block.depth)
}

/// The sparse blocks of one subresource. Binds come in long lists, so it is worked out once for many.
#[derive(Clone, Copy, Debug)]
pub struct BlockGrid {
    granularity: [u32; 3],
    texels: [u32; 3],
    blocks: [u32; 3],
    start: Bytes,
    pitch: [Bytes; 3],
}

impl BlockGrid {
    /// The blocks that `region` covers along one axis.
    #[inline(always)]
    fn span(&self, region: &Region<Texels>, axis: usize) -> Result<Range<u32>, BindError> {
        let (offset, extent, side) =
            (region.offset.to_array(), region.extent.to_array(), self.granularity[axis]);
        // Only ASTC has sides that are not powers of two, and shifting is far quicker than dividing.
        let whole = |texels: u64| match side.is_power_of_two() {
            true => texels >> side.trailing_zeros(),
            false => texels / u64::from(side),
        };
        let first = whole(offset[axis].into());
        let end = first + whole(u64::from(extent[axis]) + u64::from(side) - 1);
        if first * u64::from(side) != offset[axis].into() {
            Err(BindError::Misaligned { offset, granularity: self.granularity })
        } else if end > self.blocks[axis].into() {
            Err(BindError::OutsideLevel { offset, extent, level: self.texels })
        } else {
            Ok(first as u32..end as u32)
        }
    }

    /// The block shape in texels.
    pub fn granularity(&self) -> [u32; 3] {
        self.granularity
    }

    /// Whether an aligned `region` is empty, or ends inside a block and before the level's edge.
    #[inline]
    pub fn is_cut_short(&self, region: Region<Texels>) -> bool {
        let (offset, extent) = (region.offset.to_array(), region.extent.to_array());
        (0..3).any(|axis| match extent[axis] {
            0 => true,
            extent if extent == self.granularity[axis] => false,
            extent => {
                offset[axis].saturating_add(extent) < self.texels[axis]
                    && !extent.is_multiple_of(self.granularity[axis])
            }
        })
    }

    /// Visits the pages that cover `region`, in the order in which they take memory.
    #[inline]
    pub fn each_run(
        &self,
        region: Region<Texels>,
        mut visit: impl FnMut(PageRun),
    ) -> Result<(), BindError> {
        let (columns, rows, slices) =
            (self.span(&region, 0)?, self.span(&region, 1)?, self.span(&region, 2)?);
        let [column, row, slice] = self.pitch;
        for z in slices {
            for y in rows.clone() {
                let first =
                    (self.start + column * columns.start + row * y + slice * z).pages_floor();
                visit(PageRun { first, count: Pages(columns.len() as u64) });
            }
        }
        Ok(())
    }
}

impl PlaneLayout {
    /// The pages of the image behind `region`, one run for each row of blocks, in the order in which
    /// a bind consumes memory. A partial block at an edge takes a whole page.
    #[inline]
    pub fn pages_of(
        &self,
        level: u32,
        layer: u32,
        region: Region<Texels>,
    ) -> Result<impl Iterator<Item = PageRun> + use<>, BindError> {
        let mut runs = Vec::new();
        self.block_grid(level, layer)?.each_run(region, |run| runs.push(run))?;
        Ok(runs.into_iter())
    }

    /// The blocks of one level of one layer.
    pub fn block_grid(&self, level: u32, layer: u32) -> Result<BlockGrid, BindError> {
        let layout = (self.levels.get(level as usize).filter(|_| layer < self.layers))
            .ok_or(BindError::NoSuchSubresource { level, layer })?;
        let (Arrangement::Blocked(block), Some(tail)) = (layout.arrangement, self.mip_tail) else {
            return Err(BindError::NoResidency);
        };
        if level >= tail.first_level {
            return Err(BindError::InMipTail(level));
        }
        let (granularity, texels) =
            (block_texels(block, self.format).to_array(), layout.texels.to_array());
        Ok(BlockGrid {
            granularity,
            texels,
            blocks: std::array::from_fn(|axis| texels[axis].div_ceil(granularity[axis])),
            start: self.offset + self.layer_pitch * layer + layout.offset,
            pitch: layout.block_pitch,
        })
    }
}
