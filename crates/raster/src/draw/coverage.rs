//! Which samples a triangle covers within one screen tile, as packets of quads.

use lacuna_memory::DeviceAddress;
use lacuna_shader::stage::fragment::Packet;
use wide::i32x4;

use super::setup::{PIXEL, Shape};
use crate::limits::SUBPIXEL_BITS;
use crate::transfer::Rect;

/// An edge that is further away than this cannot cross a tile, so its distance can be cut to it.
const FAR: i64 = 1 << 30;

/// Fills packets with quads, in order.
pub(super) struct Packer<'p> {
    pub packets: &'p mut Vec<Packet>,
    open: Packet,
    /// How many quads `open` has, and the pixels that each covers.
    count: usize,
    pixels: [u16; 4],
}

impl<'p> Packer<'p> {
    pub fn new(packets: &'p mut Vec<Packet>) -> Self {
        packets.clear();
        Self { packets, open: Packet::default(), count: 0, pixels: [0; 4] }
    }

    /// Ends the open packet, if there is one.
    #[inline]
    pub fn close(&mut self) {
        if self.count > 0 {
            for unused in self.count..4 {
                (self.open.primitives[unused], self.open.corners[unused]) =
                    (self.open.primitives[0], self.open.corners[0]);
            }
            self.packets.push(self.open);
            (self.open.coverage, self.count, self.pixels) = (Default::default(), 0, [0; 4]);
        }
    }

    #[inline(always)]
    fn quad<const SAMPLES: usize>(
        &mut self,
        primitive: DeviceAddress,
        corner: [u16; 2],
        coverage: [u16; SAMPLES],
    ) {
        let pixels = coverage.iter().fold(0, |any, lanes| any | lanes);
        if pixels == 0 {
            return;
        }
        // Two quads may share a packet even at one place, unless the later must see the earlier's work.
        let overlaps =
            |quad: usize| (self.open.corners[quad] == corner) & (self.pixels[quad] & pixels != 0);
        if overlaps(0) | overlaps(1) | overlaps(2) {
            let meets = |quad: usize, sample: usize| {
                self.open.coverage[sample] >> (4 * quad) & coverage[sample] != 0
            };
            if (0..self.count)
                .any(|quad| overlaps(quad) && (0..SAMPLES).any(|sample| meets(quad, sample)))
            {
                self.close();
            }
        }
        let quad = self.count % 4;
        (self.open.primitives[quad], self.open.corners[quad], self.pixels[quad]) =
            (primitive, corner, pixels);
        self.open
            .coverage
            .iter_mut()
            .zip(coverage)
            .for_each(|(all, own)| *all |= own << (4 * quad));
        self.count += 1;
        if self.count == 4 {
            self.close();
        }
    }

    /// Adds a 4 x 4 block whose pixels all have the same samples covered.
    #[inline]
    fn block<const SAMPLES: usize>(
        &mut self,
        primitive: DeviceAddress,
        [x, y]: [u16; 2],
        enabled: [u16; SAMPLES],
    ) {
        let corners = [[x, y], [x + 2, y], [x, y + 2], [x + 2, y + 2]];
        // A triangle never overlaps itself, so a block may overtake its own quads, but no others.
        if self.count > 0 && self.open.primitives[0] != primitive {
            return corners.into_iter().for_each(|corner| self.quad(primitive, corner, enabled));
        }
        let coverage =
            std::array::from_fn(|sample| enabled.get(sample).map_or(0, |lanes| lanes * 0x1111));
        self.packets.push(Packet { primitives: [primitive; 4], corners, coverage });
    }
}

/// A function of the pixel that is not negative on the inside of an edge.
#[derive(Clone, Copy)]
struct Edge<const SAMPLES: usize> {
    step: [i32; 2],
    /// The steps to the four pixels of a quad.
    quad: i32x4,
    /// Its value for each sample of the pixel at the origin.
    start: [i32; SAMPLES],
}

impl<const SAMPLES: usize> Edge<SAMPLES> {
    #[inline(always)]
    fn new(from: [i32; 2], to: [i32; 2], origin: [i32; 2], positions: &[[u32; 2]]) -> Self {
        let step = [from[1] - to[1], to[0] - from[0]];
        // A sample that lies exactly on an edge belongs to the triangle for which it is a top or left one.
        let is_top_left = (step[0] > 0) | (step[0] == 0) & (step[1] > 0);
        let mut start = [0; SAMPLES];
        for (value, position) in start.iter_mut().zip(positions) {
            let x = origin[0] * PIXEL + position[0].cast_signed() * (PIXEL / 16) - from[0];
            let y = origin[1] * PIXEL + position[1].cast_signed() * (PIXEL / 16) - from[1];
            let exact = i64::from(step[0]) * i64::from(x) + i64::from(step[1]) * i64::from(y);
            *value = ((exact - i64::from(!is_top_left)) >> SUBPIXEL_BITS).clamp(-FAR, FAR) as i32;
        }
        Self { step, quad: i32x4::from_array([0, step[0], step[1], step[0] + step[1]]), start }
    }

    #[inline(always)]
    fn change(&self, x: i32, y: i32) -> i32 {
        self.step[0] * x + self.step[1] * y
    }

    #[inline(always)]
    fn in_quad(&self, x: i32, y: i32) -> i32x4 {
        self.quad + i32x4::splat(self.change(x, y))
    }

    /// The least and the greatest value in the 4 x 4 block at the origin.
    fn range_in_block(&self) -> [i32; 2] {
        let [least, most] = [i32::min, i32::max];
        [least, most].map(|pick| {
            self.start.into_iter().fold(self.start[0], pick)
                + 3 * (pick(self.step[0], 0) + pick(self.step[1], 0))
        })
    }
}

/// A triangle's edges and its box within one tile. Coordinates count from `origin`.
struct Raster<const SAMPLES: usize> {
    edges: [Edge<SAMPLES>; 3],
    origin: [i32; 2],
    start: [i32; 2],
    end: [i32; 2],
    enabled: [u16; SAMPLES],
    primitive: DeviceAddress,
}

impl<const SAMPLES: usize> Raster<SAMPLES> {
    #[inline(always)]
    fn corner(&self, x: i32, y: i32) -> [u16; 2] {
        [(self.origin[0] + x) as u16, (self.origin[1] + y) as u16]
    }

    /// The lanes of the quad at `x, y` that cover each sample.
    #[inline(always)]
    fn quad(&self, x: i32, y: i32) -> [u16; SAMPLES] {
        let xs = i32x4::splat(x) + i32x4::from_array([0, 1, 0, 1]);
        let ys = i32x4::splat(y) + i32x4::from_array([0, 0, 1, 1]);
        let [left, top] = [xs - i32x4::splat(self.start[0]), ys - i32x4::splat(self.start[1])];
        let [right, bottom] =
            [i32x4::splat(self.end[0] - 1) - xs, i32x4::splat(self.end[1] - 1) - ys];
        let (outside_box, [a, b, c]) = (left | top | right | bottom, &self.edges);
        let values = [a.in_quad(x, y), b.in_quad(x, y), c.in_quad(x, y)];
        let mut coverage = self.enabled;
        for (sample, lanes) in coverage.iter_mut().enumerate() {
            let signs = (values[0] + i32x4::splat(a.start[sample]))
                | (values[1] + i32x4::splat(b.start[sample]))
                | (values[2] + i32x4::splat(c.start[sample]));
            *lanes &= !((signs | outside_box).to_bitmask() as u16);
        }
        coverage
    }

    /// Tests every quad of a box of at most 4 x 4, then packs the covered ones. Keeping the two apart
    /// leaves one hard branch for the triangle, instead of one for each quad.
    #[inline(always)]
    fn small(&self, packer: &mut Packer<'_>) {
        let (mut found, mut count) = ([([0; 2], [0; SAMPLES]); 16], 0);
        let (mut x, mut y) = (0, 0);
        while y < self.end[1] {
            let coverage = self.quad(x, y);
            found[count % 16] = (self.corner(x, y), coverage);
            count += usize::from(coverage != [0; SAMPLES]);
            (x, y) = if x + 2 < self.end[0] { (x + 2, y) } else { (0, y + 2) };
        }
        for &(corner, coverage) in &found[..count] {
            packer.quad(self.primitive, corner, coverage);
        }
    }

    /// Accepts and rejects 4 x 4 blocks whole, and tests the quads of the rest.
    fn large(&self, packer: &mut Packer<'_>) {
        let [a, b, c] = &self.edges;
        let ranges = [a.range_in_block(), b.range_in_block(), c.range_in_block()];
        for y in (0..self.end[1]).step_by(4) {
            for x in (0..self.end[0]).step_by(4) {
                let changes = [a.change(x, y), b.change(x, y), c.change(x, y)];
                let all_reach = |which: usize| {
                    (0..3).fold(0, |signs, edge| signs | (ranges[edge][which] + changes[edge])) >= 0
                };
                let is_in_box = x >= self.start[0]
                    && y >= self.start[1]
                    && x + 4 <= self.end[0]
                    && y + 4 <= self.end[1];
                if all_reach(0) && is_in_box {
                    packer.block(self.primitive, self.corner(x, y), self.enabled);
                } else if all_reach(1) {
                    for (x, y) in [(x, y), (x + 2, y), (x, y + 2), (x + 2, y + 2)] {
                        packer.quad(self.primitive, self.corner(x, y), self.quad(x, y));
                    }
                }
            }
        }
    }
}

/// Packs the quads of `shape` that lie in `tile`. `enabled` is 15 for each sample that may be covered.
#[inline(always)]
pub(super) fn cover<const SAMPLES: usize>(
    shape: &Shape,
    tile: &Rect,
    positions: &[[u32; 2]],
    enabled: [u16; SAMPLES],
    packer: &mut Packer<'_>,
) {
    let Rect { x, y } = shape.bounds().intersect(tile);
    let is_small = x.len() <= 7 && y.len() <= 7;
    let alignment = if is_small { !1 } else { !3 };
    let (origin, [a, b, c]) =
        ([x.start as i32 & alignment, y.start as i32 & alignment], shape.corners);
    let raster = Raster::<SAMPLES> {
        edges: [
            Edge::new(a, b, origin, positions),
            Edge::new(b, c, origin, positions),
            Edge::new(c, a, origin, positions),
        ],
        origin,
        start: [x.start as i32 - origin[0], y.start as i32 - origin[1]],
        end: [x.end as i32 - origin[0], y.end as i32 - origin[1]],
        enabled,
        primitive: DeviceAddress::direct(&raw const shape.primitive),
    };
    if is_small { raster.small(packer) } else { raster.large(packer) }
}
