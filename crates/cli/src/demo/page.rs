//! The pages of the texture. A texel of level 0 covers one square metre of the world.

use glam::{UVec2, Vec2};

/// The width and height of level 0.
pub const TEXTURE_SIZE: u32 = 16384;
/// The last level is 128 texels wide.
pub const LEVELS: u32 = 8;

/// One sparse block of one mip level, or a whole level of the mip tail.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Page {
    /// The mip level.
    pub level: u32,
    /// The first texel, within its level.
    pub origin: UVec2,
    /// The width and height in texels.
    pub size: UVec2,
}

impl Page {
    /// The longer side of the ground that the page covers.
    pub fn metres(self) -> f32 {
        (self.size.max_element() << self.level) as f32
    }

    /// The middle of that ground.
    pub fn centre(self) -> Vec2 {
        (self.origin.as_vec2() + self.size.as_vec2() / 2.0) * (1 << self.level) as f32
    }
}

/// How the device divides the texture. A portable program asks, because only some devices have
/// the standard block shape, and each starts the mip tail where it likes.
#[derive(Clone, Copy, Debug)]
pub struct Paging {
    /// The width and height of a block in texels, which are powers of two.
    pub block: UVec2,
    /// The memory that a block takes.
    pub block_bytes: u64,
    /// The number of levels before the mip tail, from 1 to [`LEVELS`].
    pub levels: u32,
}

impl Paging {
    /// The pages of the coarsest level before the tail.
    pub fn roots(self) -> impl Iterator<Item = Page> {
        self.covering(whole(self.levels - 1))
    }

    /// The pages of the next finer level that cover the same ground as `page`.
    pub fn children(self, page: Page) -> impl Iterator<Item = Page> {
        let finer = move |level| Page { level, origin: page.origin * 2, size: page.size * 2 };
        page.level.checked_sub(1).into_iter().flat_map(move |level| self.covering(finer(level)))
    }

    /// The levels of the tail, which are always resident.
    pub fn tail(self) -> impl Iterator<Item = Page> {
        (self.levels..LEVELS).map(whole)
    }

    /// The number of pages in all levels before the tail.
    pub fn count(self) -> u64 {
        (0..self.levels).map(|level| self.covering(whole(level)).count() as u64).sum()
    }

    /// A level may be narrower than a block, and its pages then end where it does.
    fn covering(self, area: Page) -> impl Iterator<Item = Page> {
        let size = self.block.min(area.size);
        let UVec2 { x: columns, y: rows } = area.size / size;
        let corner = move |index| area.origin + UVec2::new(index % columns, index / columns) * size;
        (0..columns * rows).map(move |index| Page { origin: corner(index), size, ..area })
    }
}

fn whole(level: u32) -> Page {
    Page { level, origin: UVec2::ZERO, size: UVec2::splat(TEXTURE_SIZE >> level) }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn the_pages_of_any_block_shape_cover_each_level_once() {
        for (block, levels) in [([128, 128], 8), ([64, 256], 7), ([64, 256], 8), ([512, 32], 8)] {
            let paging = Paging { block: block.into(), block_bytes: 1 << 16, levels };
            let mut pages: Vec<_> = paging.roots().collect();
            let mut next = 0;
            while let Some(&page) = pages.get(next) {
                pages.extend(paging.children(page));
                next += 1;
            }
            let distinct: HashSet<_> = pages.into_iter().collect();
            assert_eq!([distinct.len() as u64, next as u64], [paging.count(); 2]);
            assert!(distinct.iter().all(|page| page.origin % paging.block == UVec2::ZERO));
            let texels = |page: Page| page.size.element_product();
            let covered: u32 = distinct.into_iter().chain(paging.tail()).map(texels).sum();
            assert_eq!(covered, (0..LEVELS).map(whole).map(texels).sum::<u32>());
        }
    }
}
