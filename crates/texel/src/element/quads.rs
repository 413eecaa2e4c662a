//! Images that are drawn to: each quad of lanes is a 2 x 2 quad of texels.

use lacuna_check::Direction;
use lacuna_image::Arrangement;
use lacuna_ir::{Builder, LoadKind, Type, Val};

use super::{Plane, WordLayout, Words};
use crate::accessor::track::Space;
use crate::accessor::{unread_quad, zero_quad};

/// Where the four quads of an invocation lie.
#[derive(Clone, Copy)]
pub struct QuadPositions<'b> {
    /// The even, uniform coordinates of each quad's first texel.
    pub corners: [[Val<'b>; 2]; 4],
    /// The coordinates of each lane's texel.
    pub lanes: [Val<'b>; 2],
    /// Whether the quads are known to be those of one tile, in order.
    pub is_tile: bool,
}

impl<'b> QuadPositions<'b> {
    /// The quads of the tile whose first texel is at `corner`.
    pub fn tile(b: &'b Builder, corner: [Val<'b>; 2]) -> Self {
        let coordinate = |lane: u32, axis: usize| (lane >> axis & 1) | (lane >> (axis + 1) & 2);
        Self {
            corners: [0, 4, 8, 12]
                .map(|lane| [0, 1].map(|axis| corner[axis] + coordinate(lane, axis))),
            lanes: [0, 1].map(|axis| corner[axis] + b.lanes(|lane| coordinate(lane, axis))),
            is_tile: true,
        }
    }
}

/// One layer of a plane, at the texels of an invocation. No other thread may write those quads.
#[expect(missing_docs, reason = "the names say it all")]
#[derive(Clone, Copy)]
pub struct QuadTarget<'b> {
    pub plane: Plane<'b>,
    pub layer: Val<'b>,
    pub positions: QuadPositions<'b>,
}

impl<'b> QuadTarget<'b> {
    fn offset(&self, [x, y]: [Val<'b>; 2], sample: Val<'b>) -> Val<'b> {
        let level = self.plane.level(self.plane.builder().int(0));
        level.start(Some(self.layer)) + level.along(0, x) + level.along(1, y) + level.sample(sample)
    }

    /// The address of each quad, or `unbound` where there is none.
    fn quads(&self, sample: Val<'b>, unbound: Val<'b>) -> [Val<'b>; 4] {
        let b = self.plane.builder();
        self.positions.corners.map(|corner| {
            let place = self.plane.place(self.offset(corner, sample), b.bool(true));
            place.predicate.select(place.base + place.offset.to(Type::I64), unbound)
        })
    }

    /// The place of each lane's texel, if one access can reach them all at no extra cost.
    fn whole(&self, sample: Val<'b>, wanted: Val<'b>) -> Option<lacuna_ir::Place<'b>> {
        let b = self.plane.builder();
        if self.plane.key.arrangement == Arrangement::Linear {
            return Some(self.plane.place(self.offset(self.positions.lanes, sample), wanted));
        }
        self.positions.is_tile.then(|| {
            let mut tile =
                self.plane.place(self.offset(self.positions.corners[0], sample), b.bool(true));
            tile.offset = tile.offset + b.lane() * self.plane.key.format.element_size().0 as u32;
            tile.only_if(wanted)
        })
    }

    /// Tells a thorough checker of an access to one sample, in the lanes where it is made.
    pub fn track(&self, sample: Val<'b>, is_made: Val<'b>, direction: Direction) {
        self.plane.track(
            Space::Attachment,
            self.offset(self.positions.lanes, sample),
            is_made,
            direction,
        );
    }

    /// The words of one sample. Lanes where `wanted` is false may lie outside the image, and get any value.
    pub fn load(&self, sample: Val<'b>, wanted: Val<'b>) -> Words<'b> {
        let WordLayout { ty, count } = WordLayout::of(self.plane.key.format);
        match self.whole(sample, wanted) {
            Some(place) => place.load_many(ty, count, LoadKind::Plain),
            None => self.plane.builder().load_quads(
                self.quads(sample, zero_quad(sample.builder())),
                ty,
                count,
            ),
        }
    }

    /// Writes the words of one sample in the lanes where `wanted` holds.
    pub fn store(&self, sample: Val<'b>, wanted: Val<'b>, words: &[Val<'b>]) {
        match self.whole(sample, wanted) {
            Some(place) => place.store(words),
            None => self.plane.builder().store_quads(
                self.quads(sample, unread_quad(sample.builder())),
                wanted,
                words,
            ),
        }
    }
}
