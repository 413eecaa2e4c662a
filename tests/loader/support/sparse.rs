//! Partly resident resources, and what reading them must give.

use bytemuck::Zeroable;

use super::*;

/// The number of words in a page.
pub const PAGE_WORDS: usize = PAGE_SIZE as usize / 4;

/// What a read must give: `value` where memory is bound, and zero elsewhere.
///
/// Another driver under test need not be strict, so there the latter is left undefined.
pub fn if_resident<T: Zeroable>(resident: bool, value: T) -> Option<T> {
    if resident { Some(value) } else { is_lacuna().then(T::zeroed) }
}

impl Gpu {
    /// `count` pages of device-local memory for a resource.
    pub fn pages(&self, requirements: vk::MemoryRequirements, count: u64) -> Result<Memory> {
        assert!(PAGE_SIZE.is_multiple_of(requirements.alignment));
        Ok(self.memory(requirements.size(count * PAGE_SIZE), Memory::DEVICE)?)
    }

    /// Binds each of `blocks` to a page of new memory, last first so that none is contiguous.
    pub fn bind_blocks(&self, image: &Image, blocks: &[Region]) -> Result<Memory> {
        let memory = self.pages(image.requirements(), blocks.len() as u64)?;
        let mut binds = SparseBinds::new();
        for (page, &block) in (0..).zip(blocks.iter().rev()) {
            binds.blocks(image, block, memory.at(page * PAGE_SIZE));
        }
        self.bind_sparse(&binds)?;
        Ok(memory)
    }
}

/// A sparse buffer of six pages with holes at 2 and 5, and the rest out of order in memory.
pub struct HoleyBuffer {
    /// The buffer.
    pub buffer: Buffer,
    _memory: Memory,
}

impl HoleyBuffer {
    /// The size in words.
    pub const WORDS: usize = 6 * PAGE_WORDS;
    const BOUND: [u64; 4] = [3, 1, 0, 4];

    /// The buffer, with undefined contents.
    pub fn new(gpu: &Gpu) -> Result<Self> {
        Self::from(gpu, gpu.sparse_buffer(Self::WORDS as u64 * 4)?)
    }

    /// Binds a sparse buffer of [`Self::WORDS`].
    pub fn from(gpu: &Gpu, buffer: Buffer) -> Result<Self> {
        let memory = gpu.pages(buffer.requirements(), Self::BOUND.len() as u64)?;
        let mut binds = SparseBinds::new();
        for (slot, page) in (0..).zip(Self::BOUND) {
            binds.page(&buffer, page, memory.at(slot * PAGE_SIZE));
        }
        gpu.bind_sparse(&binds)?;
        Ok(Self { buffer, _memory: memory })
    }

    /// The buffer, after [`words`] have been written to all of it.
    pub fn filled(gpu: &Gpu) -> Result<Self> {
        let holey = Self::new(gpu)?;
        holey.buffer.upload(0, &words(Self::WORDS))?;
        Ok(holey)
    }

    /// What reading a word must give, after `value` was written to it.
    pub fn expect(index: usize, value: u32) -> Option<u32> {
        if_resident(Self::BOUND.contains(&((index / PAGE_WORDS) as u64)), value)
    }

    /// Every word.
    pub fn read(&self) -> Result<Vec<u32>> {
        Ok(self.buffer.download(0, Self::WORDS)?)
    }
}

/// The block shape and the mip tail of an aspect.
pub fn layout_of(image: &Image, aspect: vk::ImageAspectFlags) -> vk::SparseImageMemoryRequirements {
    (image.sparse_requirements().into_iter())
        .find(|each| each.format_properties.aspect_mask.intersects(aspect))
        .unwrap_or_else(|| panic!("the image has no sparse requirements for {aspect:?}"))
}

/// The size of an aspect's blocks in texels.
pub fn block_shape(image: &Image, aspect: vk::ImageAspectFlags) -> [u32; 3] {
    let vk::Extent3D { width, height, depth } =
        layout_of(image, aspect).format_properties.image_granularity;
    [width, height, depth]
}

/// The blocks of a whole level, with those at the edges cut short.
pub fn blocks_of(image: &Image, level: Region) -> Vec<Region> {
    let shape = block_shape(image, level.aspect);
    let starts = |axis: usize| (0..level.extent[axis]).step_by(shape[axis] as usize);
    let mut blocks = Vec::new();
    for layer in level.layer..level.layer + level.layers {
        for z in starts(2) {
            for offset in starts(1).flat_map(|y| starts(0).map(move |x| [x, y, z])) {
                let extent =
                    [0, 1, 2].map(|axis| shape[axis].min(level.extent[axis] - offset[axis]));
                blocks.push(Region { offset, extent, ..level.layer(layer) });
            }
        }
    }
    blocks
}

/// Alternate blocks of one aspect of a level, bound.
pub struct Checkerboard {
    shape: [u32; 3],
    _memory: Memory,
}

impl Checkerboard {
    /// Binds the blocks whose column, row, slice and layer add up to an even number.
    pub fn bind(gpu: &Gpu, image: &Image, level: Region) -> Result<Self> {
        let shape = block_shape(image, level.aspect);
        let mut blocks = blocks_of(image, level);
        blocks.retain(|block| is_even(shape, block.offset, block.layer));
        Ok(Self { shape, _memory: gpu.bind_blocks(image, &blocks)? })
    }

    /// A new sparse image, and the checkerboard of its first level.
    pub fn canvas(gpu: &Gpu, desc: ImageDesc) -> Result<(Canvas, Self)> {
        let canvas = Canvas::new(gpu, desc.sparse())?;
        let board = Self::bind(gpu, &canvas.image, canvas.image.level(0))?;
        Ok((canvas, board))
    }

    /// Whether a texel of any slice and layer has memory.
    pub fn has_3d(&self, texel: [u32; 3], layer: u32) -> bool {
        is_even(self.shape, texel, layer)
    }

    /// Whether a texel has memory.
    pub fn has(&self, x: u32, y: u32) -> bool {
        self.has_3d([x, y, 0], 0)
    }

    /// What reading a texel must give, after `value` was written to it.
    pub fn expect<T: Zeroable>(&self, x: u32, y: u32, value: T) -> Option<T> {
        if_resident(self.has(x, y), value)
    }

    /// The same, within a tolerance.
    pub fn near(&self, x: u32, y: u32, value: [f32; 4], tolerance: f32) -> Near {
        self.expect(x, y, value).map_or(Near::ANY, |value| Near(value, tolerance))
    }
}

fn is_even(shape: [u32; 3], texel: [u32; 3], layer: u32) -> bool {
    (texel[0] / shape[0] + texel[1] / shape[1] + texel[2] / shape[2] + layer).is_multiple_of(2)
}
