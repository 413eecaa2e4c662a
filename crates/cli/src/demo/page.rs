//! The pages of the texture. A texel of level 0 covers one square metre of the world.

use glam::{UVec2, Vec2};

/// The width and height of level 0.
pub const TEXTURE_SIZE: u32 = 16384;
/// The width and height of a page: the standard block shape for 32-bit texels.
pub const PAGE_TEXELS: u32 = 128;
/// The levels end at a single page, so the texture has no mip tail.
pub const LEVELS: u32 = (TEXTURE_SIZE / PAGE_TEXELS).ilog2() + 1;

/// One sparse block of one mip level.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Page {
    /// The mip level.
    pub level: u32,
    /// The column and row within the level.
    pub index: UVec2,
}

impl Page {
    /// The page that covers the whole world.
    pub const ROOT: Self = Self { level: LEVELS - 1, index: UVec2::ZERO };
    /// The number of pages in all levels.
    pub const COUNT: u32 = (4_u32.pow(LEVELS) - 1) / 3;

    /// The first texel, within its level.
    pub fn origin(self) -> UVec2 {
        self.index * PAGE_TEXELS
    }

    /// The side of the square of world that the page covers.
    pub fn metres(self) -> f32 {
        (PAGE_TEXELS << self.level) as f32
    }

    /// The middle of that square.
    pub fn centre(self) -> Vec2 {
        (self.index.as_vec2() + 0.5) * self.metres()
    }

    /// The pages of the next finer level that cover the same ground.
    pub fn children(self) -> impl Iterator<Item = Self> {
        self.level.checked_sub(1).into_iter().flat_map(move |level| {
            [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE]
                .map(|corner| Self { level, index: self.index * 2 + corner })
        })
    }
}
