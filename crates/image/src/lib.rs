//! Formats, image layouts, sparse block shapes and mip tails.
//!
//! This crate is pure arithmetic: it touches no memory and has no `unsafe`. An image has one or more
//! *planes* (depth and stencil are separate planes, as are the planes of a YCbCr format). A plane is
//! made of *elements*: texels, or the blocks of a compressed format. [`ImageLayout`] places every
//! element, and [`LevelLayout::element_offset`] is the formula that all accesses follow.

#![forbid(unsafe_code)]

mod extent;
mod format;
mod generated;
mod layout;
mod level;
mod sparse;
mod sparse_rules;

pub use extent::{Blocks, Elements, Extent, Offset, Region, Texels};
pub use format::{
    Aspect, Channel, Component, Encoding, Format, FormatPlane, Numeric, NumericClass, Samples,
};
pub use layout::{Dimensions, ImageLayout, ImageShape, MAX_LEVELS, PlaneLayout, Tiling};
pub use level::{Arrangement, LevelLayout, TILE_SIDE};
pub use sparse::{BindError, BlockGrid, MipTail, sparse_granularity, standard_block_shape};
pub use sparse_rules::{BlockShapes, SparseRules};
