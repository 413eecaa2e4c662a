//! The planes, layers and levels of a whole image.

use std::ops::Range;

use lacuna_memory::{Bytes, PAGE_SIZE};

use crate::sparse::block_texels;
use crate::{
    Aspect, Blocks, Elements, Extent, Format, FormatPlane, LevelLayout, MipTail, Samples,
    SparseRules, Texels,
};

/// The most mip levels that an image can have.
pub const MAX_LEVELS: usize = 16;

const CACHE_LINE: Bytes = Bytes(64);
/// Keeps the tiles of a later plane from straddling pages. The largest is 16 samples of stencil.
const PLANE_ALIGNMENT: Bytes = Bytes(256);
/// How much image data one byte of metadata describes.
const METADATA_RATIO: u64 = 256;
const LINEAR_ROW_ALIGNMENT: Bytes = Bytes(16);

/// `VkImageType`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the names are the counts")]
pub enum Dimensions {
    One = 1,
    Two = 2,
    Three = 3,
}

/// What the application may assume about an image's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Tiling {
    /// Rows that the host can address.
    Linear,
    /// Nothing. Images with sparse binding but no residency use this too.
    Optimal,
    /// Sparse blocks and a mip tail.
    SparseResidency,
}

/// Everything that decides an image's layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are those of VkImageCreateInfo")]
pub struct ImageShape {
    pub format: Format,
    pub dimensions: Dimensions,
    pub extent: Extent<Texels>,
    pub levels: u32,
    pub layers: u32,
    pub samples: Samples,
    pub tiling: Tiling,
}

/// One plane of an image: its layers in order, each holding all its levels.
#[derive(Clone, Debug)]
pub struct PlaneLayout {
    /// The aspect that names the plane.
    pub aspect: Aspect,
    /// The format of its elements.
    pub format: Format,
    /// Where it starts in an image that is bound as a whole. A disjoint plane starts at its binding.
    pub offset: Bytes,
    /// How much it takes.
    pub size: Bytes,
    /// From one layer to the next.
    pub layer_pitch: Bytes,
    /// How many layers there are.
    pub layers: u32,
    /// The levels of each layer.
    pub levels: Vec<LevelLayout>,
    /// Present with [`Tiling::SparseResidency`].
    pub mip_tail: Option<MipTail>,
}

/// The layout of an image.
#[derive(Clone, Debug)]
pub struct ImageLayout {
    /// What was asked for.
    pub shape: ImageShape,
    /// The planes, in the order of [`Format::planes`].
    pub planes: Vec<PlaneLayout>,
    /// The memory needed for all planes. A sparse image rounds it up to whole pages.
    pub size: Bytes,
    /// The rules that it follows if it has sparse residency.
    pub sparse_rules: SparseRules,
    /// The whole pages of the metadata aspect, which end the image.
    pub metadata: Option<Range<Bytes>>,
}

impl ImageLayout {
    /// The alignment that an image without sparse binding, or a disjoint plane, needs.
    pub const ALIGNMENT: Bytes = CACHE_LINE;

    /// Lays out an image. `None` if the shape is empty, or larger than the layout can describe, or
    /// wants residency for a format that has no standard block shape.
    pub fn new(shape: ImageShape) -> Option<Self> {
        Self::with_rules(shape, SparseRules::default())
    }

    /// The same, on a device with other rules for sparse residency.
    pub fn with_rules(shape: ImageShape, sparse_rules: SparseRules) -> Option<Self> {
        let is_sane = |count: u32| (1..=1 << 16).contains(&count);
        let valid = shape.extent.to_array().into_iter().all(is_sane)
            && is_sane(shape.layers)
            && shape.extent.volume().checked_mul(shape.layers.into())? < 1 << 48
            && (1..=MAX_LEVELS as u32).contains(&shape.levels);
        if !valid {
            return None;
        }
        let mut size = Bytes::ZERO;
        let mut planes = Vec::new();
        for plane in shape.format.planes() {
            let layout =
                PlaneLayout::new(&shape, sparse_rules, plane, size.align_up(PLANE_ALIGNMENT))?;
            size = layout.offset + layout.size;
            planes.push(layout);
        }
        let metadata = (sparse_rules.metadata && shape.tiling == Tiling::SparseResidency)
            .then(|| size..size + Bytes(size.0 / METADATA_RATIO).align_up(PAGE_SIZE));
        let size = metadata.as_ref().map_or(size, |metadata| metadata.end);
        Some(Self { shape, planes, size, sparse_rules, metadata })
    }

    /// The position in [`Self::planes`] of the plane that `aspect` names.
    pub fn plane_index(&self, aspect: Aspect) -> Option<usize> {
        self.planes.iter().position(|plane| plane.aspect == aspect)
    }

    /// The plane that `aspect` names.
    pub fn plane(&self, aspect: Aspect) -> Option<&PlaneLayout> {
        self.plane_index(aspect).map(|index| &self.planes[index])
    }
}

impl PlaneLayout {
    fn new(
        shape: &ImageShape,
        rules: SparseRules,
        plane: FormatPlane,
        offset: Bytes,
    ) -> Option<Self> {
        let FormatPlane { aspect, format, divisor } = plane;
        let element_size = format.element_size();
        let block = match shape.tiling {
            Tiling::SparseResidency => {
                Some(rules.block_shape(element_size, shape.dimensions, shape.samples)?)
            }
            Tiling::Linear | Tiling::Optimal => None,
        };
        let base: Extent<Texels> = shape.extent.cover(Extent::new(divisor[0], divisor[1], 1));

        let mut end = Bytes::ZERO;
        let mut tail_start = None;
        let mut levels = Vec::with_capacity(shape.levels as usize);
        for index in 0..shape.levels {
            let texels = base.minify(index);
            let elements: Extent<Elements> = texels.cover(format.element_extent());
            let tiled = || LevelLayout::tiled(element_size, shape.samples, elements);
            let level = match block {
                Some(block) if !is_within(elements, block) => {
                    let granularity = block_texels(block, format).to_array();
                    let mut sides = texels.to_array().into_iter().zip(granularity);
                    if rules.aligned_mip_size && sides.any(|(side, block)| side % block != 0) {
                        tail_start.get_or_insert((index, end));
                    }
                    tiled().into_blocks(block)
                }
                Some(block) => {
                    tail_start.get_or_insert((index, end));
                    tiled().into_mip_tail(block)
                }
                None if shape.tiling == Tiling::Linear || shape.dimensions == Dimensions::One => {
                    let row = (element_size * elements.width).align_up(LINEAR_ROW_ALIGNMENT);
                    LevelLayout::linear(element_size, elements, row, row * elements.height)
                }
                None => tiled().padded(),
            };
            levels.push(LevelLayout { texels, offset: end, ..level });
            end = (end + level.size).align_up(CACHE_LINE);
        }

        let layer_pitch = if block.is_some() { end.align_up(PAGE_SIZE) } else { end };
        let mip_tail = block.map(|_| {
            let (first_level, start) = tail_start.unwrap_or((shape.levels, layer_pitch));
            let size = layer_pitch - start;
            MipTail { first_level, offset: offset + start, size, stride: layer_pitch }
        });
        let (layers, size) = (shape.layers, layer_pitch * shape.layers);
        Some(Self { aspect, format, offset, size, layer_pitch, layers, levels, mip_tail })
    }
}

/// Whether a level is only part of one block, and so lies in the mip tail. A level that is long but
/// thin keeps its blocks, so that it can still be partly resident.
fn is_within(level: Extent<Elements>, block: Extent<Elements>) -> bool {
    level != block && level.cover::<Blocks>(block).volume() == 1
}
