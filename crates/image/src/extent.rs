//! Sizes and positions that carry their unit in their type.

use std::marker::PhantomData;

/// The unit of the API's coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Texels;

/// The unit of storage: a texel, or one block of a compressed or 4:2:2 format.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Elements;

/// The unit of sparse binding: the elements that share a page.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Blocks;

/// A size in three dimensions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are the three dimensions")]
pub struct Extent<Unit> {
    pub width: u32,
    pub height: u32,
    pub depth: u32,
    unit: PhantomData<Unit>,
}

/// A position in three dimensions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are the three dimensions")]
pub struct Offset<Unit> {
    pub x: u32,
    pub y: u32,
    pub z: u32,
    unit: PhantomData<Unit>,
}

/// A box.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Region<Unit> {
    /// The lowest corner.
    pub offset: Offset<Unit>,
    /// The size.
    pub extent: Extent<Unit>,
}

impl<Unit> Extent<Unit> {
    /// An extent with these dimensions.
    pub const fn new(width: u32, height: u32, depth: u32) -> Self {
        Self { width, height, depth, unit: PhantomData }
    }

    /// The extent of a mip level.
    pub fn minify(self, level: u32) -> Self {
        self.to_array().map(|side| side.checked_shr(level).unwrap_or(0).max(1)).into()
    }

    /// How many cells of size `cell` it takes to cover the extent.
    pub fn cover<Cell>(self, cell: Self) -> Extent<Cell> {
        let (sides, cell) = (self.to_array(), cell.to_array());
        std::array::from_fn(|axis| sides[axis].div_ceil(cell[axis])).into()
    }

    /// Width, height and depth.
    pub const fn to_array(self) -> [u32; 3] {
        [self.width, self.height, self.depth]
    }

    /// The product of the dimensions.
    pub const fn volume(&self) -> u64 {
        self.width as u64 * self.height as u64 * self.depth as u64
    }
}

impl<Unit> Offset<Unit> {
    /// An offset with these coordinates.
    pub const fn new(x: u32, y: u32, z: u32) -> Self {
        Self { x, y, z, unit: PhantomData }
    }

    /// The cell of size `cell` that holds this position.
    pub fn cell<Cell>(self, cell: Extent<Unit>) -> Offset<Cell> {
        Offset::new(self.x / cell.width, self.y / cell.height, self.z / cell.depth)
    }

    /// The three coordinates.
    pub const fn to_array(self) -> [u32; 3] {
        [self.x, self.y, self.z]
    }
}

impl<Unit: Copy> Region<Unit> {
    /// All of `extent`.
    pub const fn whole(extent: Extent<Unit>) -> Self {
        Self { offset: Offset::new(0, 0, 0), extent }
    }

    /// The cells of size `cell` that cover the region, which must start on a cell boundary.
    pub fn cover<Cell>(self, cell: Extent<Unit>) -> Region<Cell> {
        Region { offset: self.offset.cell(cell), extent: self.extent.cover(cell) }
    }

    /// The part that lies inside `bounds`.
    pub fn clip(self, bounds: Extent<Unit>) -> Self {
        let (start, size) = (self.offset.to_array(), self.extent.to_array());
        let room = |axis: usize| bounds.to_array()[axis].saturating_sub(start[axis]);
        Self { extent: std::array::from_fn(|axis| size[axis].min(room(axis))).into(), ..self }
    }
}

impl<Unit> From<[u32; 3]> for Extent<Unit> {
    fn from([width, height, depth]: [u32; 3]) -> Self {
        Self::new(width, height, depth)
    }
}

impl From<ash::vk::Extent3D> for Extent<Texels> {
    fn from(extent: ash::vk::Extent3D) -> Self {
        Self::new(extent.width, extent.height, extent.depth)
    }
}

impl From<Extent<Texels>> for ash::vk::Extent3D {
    fn from(extent: Extent<Texels>) -> Self {
        Self { width: extent.width, height: extent.height, depth: extent.depth }
    }
}

/// Negative coordinates are invalid in every use, and become positions outside any image.
impl From<ash::vk::Offset3D> for Offset<Texels> {
    fn from(offset: ash::vk::Offset3D) -> Self {
        Self::new(offset.x.cast_unsigned(), offset.y.cast_unsigned(), offset.z.cast_unsigned())
    }
}
