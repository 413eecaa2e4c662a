//! Loading a bilinear footprint through the 8 x 8 texels around each quad.
//!
//! At a fitting level of detail the 16 taps of a quad lie in 2 x 2 tiles, which are four cache lines.
//! Loading those whole and permuting them is much cheaper than loading each tap.

use lacuna_image::{Arrangement, TILE_SIDE};
use lacuna_ir::{Type, Val};
use lacuna_memory::Bytes;
use smallvec::smallvec;

use super::{Level, Tap};

const SIDE: u32 = 2 * TILE_SIDE;

/// The first and the second texel of each lane's footprint, along x and along y.
type Ends<'b> = [[Val<'b>; 2]; 2];

/// The texels around each quad.
pub(crate) struct NearTiles<'b> {
    level: Level<'b>,
    layer: Option<Val<'b>>,
    /// The first texel of the first tile.
    corner: [Val<'b>; 2],
    /// The footprint, counted from the corner.
    within: Ends<'b>,
}

impl<'b> NearTiles<'b> {
    /// `None` unless a tile of the level is one cache line, and unbound ones read as zero.
    pub fn around(level: Level<'b>, layer: Option<Val<'b>>, footprint: Ends<'b>) -> Option<Self> {
        let (key, lane) = (level.plane.key, level.plane.builder().lane());
        if key.arrangement == Arrangement::Linear
            || key.format.element_size() != Bytes(4)
            || key.loose
        {
            return None;
        }
        let least = |own: Val<'b>, distance: u32| own.min(own.shuffle(lane ^ distance));
        let corner =
            footprint.map(|[first, _]| [1, 2].into_iter().fold(first, least) & !(TILE_SIDE - 1));
        let within = [0, 1].map(|axis| footprint[axis].map(|texel| texel - corner[axis]));
        Some(Self { level, layer, corner, within })
    }

    /// Whether the lane keeps to its quad's tiles.
    pub fn holds(&self) -> Val<'b> {
        let b = self.level.plane.builder();
        let reach = self.within.as_flattened().iter().fold(b.int(0), |all, &texel| all | texel);
        let strays = |own: Val<'b>| own ^ own.shuffle(b.lane() & !3u32);
        let apart = self.layer.map_or(b.int(0), strays) | strays(self.level.index());
        ((reach / SIDE) | apart).eq(0)
    }

    /// The four taps, x fastest. [`Self::holds`] must be true in all lanes.
    pub fn load(&self) -> Vec<Tap<'b>> {
        let (level, b) = (&self.level, self.level.plane.builder());
        let tile = |axis: usize| {
            let texel = self.corner[axis] + b.lanes(|lane| (lane >> axis & 1) * TILE_SIDE);
            level.along(axis, texel.min(level.size(axis) - 1) & !(TILE_SIDE - 1))
        };
        let lines = level.plane.place_nearby(level.start(self.layer) + tile(0) + tile(1));

        // A texel's number in the tiles goes into the byte of each tap that has that coordinate.
        let term = |axis: usize, which: usize| {
            let bytes = [[0x0001_0001, 0x0100_0100], [0x0000_0101, 0x0101_0000]][axis][which];
            let table = b.lanes(|at| ((at & 1 | (at & 2) << 1 | (at & 4) << 2) << axis) * bytes);
            table.shuffle(self.within[axis][which])
        };
        let picks = term(0, 0) | term(0, 1) | term(1, 0) | term(1, 1);
        let is_bound = lines.predicate.to(Type::I32);
        let tap = |(word, byte): (Val<'b>, u32)| {
            let line = b.lane() & !3u32 | picks >> (8 * byte + 4) & 3;
            (smallvec![word], is_bound.shuffle(line).ne(0))
        };
        lines.load_lines(picks).into_iter().zip(0..).map(tap).collect()
    }
}
