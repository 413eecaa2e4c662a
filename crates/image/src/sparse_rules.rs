//! The ways in which devices differ over images with sparse residency.

use lacuna_memory::{Bytes, PageRun, Pages, Profile};

use crate::sparse::block_texels;
use crate::{
    Dimensions, Elements, Extent, Format, ImageLayout, MipTail, PlaneLayout, Samples, Texels,
    standard_block_shape,
};

/// Which block shapes an image has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum BlockShapes {
    /// Those of the specification.
    #[default]
    Standard,
    /// Half as wide as those, and twice as high.
    Tall,
}

/// How a device lays out one kind of image with sparse residency. The default is the most lenient.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct SparseRules {
    /// The shapes of its blocks.
    pub shapes: BlockShapes,
    /// Whether the mip tail starts at the first level that is not made of whole blocks.
    pub aligned_mip_size: bool,
    /// Whether the tails of all layers are bound as one range.
    pub single_mip_tail: bool,
    /// Whether there is a metadata aspect.
    pub metadata: bool,
}

impl SparseRules {
    /// What `profile` says of such images.
    pub fn new(profile: &Profile, dimensions: Dimensions, samples: Samples) -> Self {
        let is_standard = match (dimensions, samples) {
            (Dimensions::Three, _) => profile.sparse.residency_standard3_d_block_shape,
            (_, Samples::X1) => profile.sparse.residency_standard2_d_block_shape,
            _ => profile.sparse.residency_standard2_d_multisample_block_shape,
        };
        Self {
            shapes: if is_standard != 0 { BlockShapes::Standard } else { BlockShapes::Tall },
            aligned_mip_size: profile.sparse.residency_aligned_mip_size != 0,
            single_mip_tail: profile.single_mip_tail,
            metadata: profile.sparse_metadata,
        }
    }

    /// The shape of a page of elements, if they can have one.
    pub fn block_shape(
        self,
        element_size: Bytes,
        dimensions: Dimensions,
        samples: Samples,
    ) -> Option<Extent<Elements>> {
        let block = standard_block_shape(element_size, dimensions, samples)?;
        Some(match self.shapes {
            BlockShapes::Standard => block,
            BlockShapes::Tall => Extent::new(block.width / 2, block.height * 2, block.depth),
        })
    }

    /// `imageGranularity`: the block shape of a single-plane format, in texels.
    pub fn granularity(
        self,
        format: Format,
        dimensions: Dimensions,
        samples: Samples,
    ) -> Option<Extent<Texels>> {
        let block = self.block_shape(format.element_size(), dimensions, samples)?;
        Some(block_texels(block, format))
    }
}

impl ImageLayout {
    /// The mip tail of `plane` as opaque binds address it.
    ///
    /// Each layer keeps its tail beside its blocks, so that all its levels have one pitch. Where the
    /// tail is single, opaque offsets run over the blocks of all layers and then over their tails.
    pub fn opaque_tail(&self, plane: &PlaneLayout) -> Option<MipTail> {
        let tail = plane.mip_tail?;
        if !self.sparse_rules.single_mip_tail {
            return Some(tail);
        }
        let size = tail.size * plane.layers;
        Some(MipTail {
            offset: plane.offset + plane.size - size,
            size,
            stride: Bytes::ZERO,
            ..tail
        })
    }

    /// The pages of the image that an opaque bind of `run` means, in the order in which it consumes
    /// memory.
    pub fn opaque_pages(&self, mut run: PageRun) -> impl Iterator<Item = PageRun> {
        std::iter::from_fn(move || {
            let (first, most) = self.locate_opaque(run.first).unwrap_or((run.first, run.count));
            let count = run.count.min(most);
            run = PageRun { first: run.first + count, count: run.count - count };
            (count != Pages::ZERO).then_some(PageRun { first, count })
        })
    }

    /// Where an opaque page lies, and how many lie in a row from there. `None` if it does not move.
    fn locate_opaque(&self, page: Pages) -> Option<(Pages, Pages)> {
        let holds = |plane: &&PlaneLayout| page < (plane.offset + plane.size).pages_floor();
        let plane = self.planes.iter().find(holds).filter(|_| self.sparse_rules.single_mip_tail)?;
        let (start, pitch) = (plane.offset.pages_floor(), plane.layer_pitch.pages_floor());
        let tail = plane.mip_tail?.size.pages_floor();
        let blocks = pitch - tail;
        let (index, skipped, length) = match (page - start).0.checked_sub((blocks * plane.layers).0)
        {
            Some(index) => (index, blocks, tail),
            None => ((page - start).0, Pages::ZERO, blocks),
        };
        let within = Pages(index % length.0);
        Some((start + pitch * (index / length.0) + skipped + within, length - within))
    }
}
