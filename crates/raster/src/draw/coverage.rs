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

    #[inline]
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
    #[inline]
    fn new(from: [i32; 2], to: [i32; 2], origin: [i32; 2], positions: &[[u32; 2]]) -> Self {
        let step = [from[1] - to[1], to[0] - from[0]];
        // A sample that lies exactly on an edge belongs to the triangle for which it is a top or left one.
        let is_top_left = step[0] > 0 || step[0] == 0 && step[1] > 0;
        let start = std::array::from_fn(|sample| {
            let term = |axis: usize| {
                let within = positions[sample][axis].cast_signed() * (PIXEL / 16);
                i64::from(step[axis]) * i64::from(origin[axis] * PIXEL + within - from[axis])
            };
            ((term(0) + term(1) - i64::from(!is_top_left)) >> SUBPIXEL_BITS).clamp(-FAR, FAR) as i32
        });
        Self { step, quad: i32x4::from([0, step[0], step[1], step[0] + step[1]]), start }
    }

    #[inline]
    fn change(&self, x: i32, y: i32) -> i32 {
        self.step[0] * x + self.step[1] * y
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

/// Packs the quads of `shape` that lie in `tile`. `enabled` is 15 for each sample that may be covered.
#[inline]
pub(super) fn cover<const SAMPLES: usize>(
    shape: &Shape,
    tile: &Rect,
    positions: &[[u32; 2]],
    enabled: [u16; SAMPLES],
    packer: &mut Packer<'_>,
) {
    let bounds = shape.bounds().intersect(tile);
    let (start, end) = (
        [bounds.x.start as i32, bounds.y.start as i32],
        [bounds.x.end as i32, bounds.y.end as i32],
    );
    let is_small = bounds.x.len() <= 8 && bounds.y.len() <= 8;
    let origin = start.map(|at| at & if is_small { !1 } else { !3 });
    let [a, b, c] = shape.corners;
    let edges = [(a, b), (b, c), (c, a)]
        .map(|(from, to)| Edge::<SAMPLES>::new(from, to, origin, positions));
    let primitive = DeviceAddress::direct(&raw const shape.primitive);

    let quad = |packer: &mut Packer<'_>, x: i32, y: i32| {
        let lanes = |at: i32, axis: usize, first: u16| {
            let has = |at: i32| u16::from((at >= start[axis]) & (at < end[axis]));
            has(at) * first + has(at + 1) * (15 - first)
        };
        let in_bounds = lanes(x, 0, 0b0101) & lanes(y, 1, 0b0011);
        let values = edges
            .each_ref()
            .map(|edge| edge.quad + i32x4::splat(edge.change(x - origin[0], y - origin[1])));
        let coverage = std::array::from_fn(|sample| {
            let value = |edge: usize| values[edge] + i32x4::splat(edges[edge].start[sample]);
            !((value(0) | value(1) | value(2)).to_bitmask() as u16) & in_bounds & enabled[sample]
        });
        packer.quad::<SAMPLES>(primitive, [x as u16, y as u16], coverage);
    };
    if is_small {
        for y in (origin[1]..end[1]).step_by(2) {
            (origin[0]..end[0]).step_by(2).for_each(|x| quad(packer, x, y));
        }
        return;
    }
    let ranges = edges.each_ref().map(Edge::range_in_block);
    for y in (origin[1]..end[1]).step_by(4) {
        for x in (origin[0]..end[0]).step_by(4) {
            let changes = edges.each_ref().map(|edge| edge.change(x - origin[0], y - origin[1]));
            let all_reach = |which: usize| {
                (0..3).fold(0, |signs, edge| signs | (ranges[edge][which] + changes[edge])) >= 0
            };
            if all_reach(0) && x >= start[0] && y >= start[1] && x + 4 <= end[0] && y + 4 <= end[1]
            {
                packer.block(primitive, [x as u16, y as u16], enabled);
            } else if all_reach(1) {
                [(0, 0), (2, 0), (0, 2), (2, 2)]
                    .into_iter()
                    .for_each(|(right, down)| quad(packer, x + right, y + down));
            }
        }
    }
}
