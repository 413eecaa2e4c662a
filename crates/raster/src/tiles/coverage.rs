//! Which samples a triangle covers within one screen tile.
//!
//! The triangle's box is walked in patches of 8 x 8 pixels. A vector has one lane for each of a
//! patch's 16 quads, so that testing them and listing the covered ones takes no branch.

use fearless_simd::prelude::*;
use fearless_simd::{i32x16, u32x16};

use super::packets::{Packer, Shade};
use crate::limits::SUBPIXEL_BITS;
use crate::shape::{PIXEL, Shape};
use crate::surface::Rect;

/// An edge that is further away than this cannot cross a tile, so its distance can be cut to it.
const FAR: i64 = 1 << 30;
const PATCH_SIDE: i32 = 8;
/// Where each quad lies in its patch. Four in a row are one tile of an attachment.
const QUAD_X: [i32; 16] = [0, 2, 0, 2, 4, 6, 4, 6, 0, 2, 0, 2, 4, 6, 4, 6];
const QUAD_Y: [i32; 16] = [0, 0, 2, 2, 0, 0, 2, 2, 4, 4, 6, 6, 4, 4, 6, 6];

/// How a draw samples its pixels.
pub(super) struct SamplePattern<const SAMPLES: usize> {
    /// In fixed point, from the corner of the pixel.
    positions: [[i32; 2]; SAMPLES],
    /// The lowest bit of each sample that may be covered, in the words of a quad's coverage.
    enabled: [u32; 2],
}

impl<const SAMPLES: usize> SamplePattern<SAMPLES> {
    pub fn new(sixteenths: &[[u32; 2]], disabled: u32) -> Self {
        let mut enabled = [0; 2];
        for sample in 0..SAMPLES {
            enabled[sample / 8] |= (!disabled >> sample & 1) << (sample % 8 * 4);
        }
        let position =
            |sample: usize| sixteenths[sample].map(|along| along.cast_signed() * (PIXEL / 16));
        Self { positions: std::array::from_fn(position), enabled }
    }
}

/// A function of the pixel that is not negative on the inside of an edge.
struct Edge<S: Simd, const SAMPLES: usize> {
    step: [i32; 2],
    /// Its value for each sample of the pixel at the origin.
    start: [i32; SAMPLES],
    /// How it changes from the first quad of a patch to each.
    quads: i32x16<S>,
}

impl<S: Simd, const SAMPLES: usize> Edge<S, SAMPLES> {
    #[inline(always)]
    fn new(
        simd: S,
        [from, to]: [[i32; 2]; 2],
        origin: [i32; 2],
        pattern: &SamplePattern<SAMPLES>,
    ) -> Self {
        let step = [from[1] - to[1], to[0] - from[0]];
        // A sample that lies exactly on an edge belongs to the triangle for which it is a top or left one.
        let is_top_left = (step[0] > 0) | (step[0] == 0) & (step[1] > 0);
        let mut start = [0; SAMPLES];
        for (value, position) in start.iter_mut().zip(&pattern.positions) {
            let x = origin[0] * PIXEL + position[0] - from[0];
            let y = origin[1] * PIXEL + position[1] - from[1];
            let exact = i64::from(step[0]) * i64::from(x) + i64::from(step[1]) * i64::from(y);
            *value = ((exact - i64::from(!is_top_left)) >> SUBPIXEL_BITS).clamp(-FAR, FAR) as i32;
        }
        let quads =
            i32x16::load_array(simd, QUAD_X) * step[0] + i32x16::load_array(simd, QUAD_Y) * step[1];
        Self { step, start, quads }
    }

    #[inline(always)]
    fn change(&self, x: i32, y: i32) -> i32 {
        self.step[0] * x + self.step[1] * y
    }

    /// The least value in the box of `size` at the origin with `i32::min`, and the greatest with `i32::max`.
    #[inline(always)]
    fn extreme(&self, size: [i32; 2], pick: impl Fn(i32, i32) -> i32) -> i32 {
        self.start.iter().fold(self.start[0], |all, &one| pick(all, one))
            + (size[0] - 1) * pick(self.step[0], 0)
            + (size[1] - 1) * pick(self.step[1], 0)
    }
}

/// A triangle's edges and its box within one tile. Coordinates count from `origin`.
struct Outline<'r, S: Simd, const SAMPLES: usize> {
    simd: S,
    edges: [Edge<S, SAMPLES>; 3],
    origin: [i32; 2],
    /// For x and for y, a bit for each coordinate that is in the box.
    inside: [u64; 2],
    pattern: &'r SamplePattern<SAMPLES>,
}

impl<S: Simd, const SAMPLES: usize> Outline<'_, S, SAMPLES> {
    /// For each quad of a patch, the samples that are enabled and in the box.
    #[inline(always)]
    fn candidates(&self, x: i32, y: i32) -> [u32x16<S>; 2] {
        let [across, down] = [(self.inside[0] >> x) as u32, (self.inside[1] >> y) as u32];
        let across = u32x16::splat(self.simd, across)
            >> i32x16::load_array(self.simd, QUAD_X).cast_unsigned()
            & 3;
        let down =
            u32x16::splat(self.simd, down) >> i32x16::load_array(self.simd, QUAD_Y).cast_unsigned();
        let rows = down & 1 | (down & 2) << 1;
        let pixels = (across | across << 2) & (rows | rows << 1);
        [pixels * self.pattern.enabled[0], pixels * self.pattern.enabled[1]]
    }

    /// For each quad of a patch, the samples that are beyond an edge.
    #[inline(always)]
    fn outside(&self, x: i32, y: i32) -> [u32x16<S>; 2] {
        let [a, b, c] = &self.edges;
        let quads = [a.quads + a.change(x, y), b.quads + b.change(x, y), c.quads + c.change(x, y)];
        let mut words = [u32x16::splat(self.simd, 0); 2];
        for pixel in 0..4 {
            let (x, y) = (pixel % 2, pixel / 2);
            let pixels =
                [quads[0] + a.change(x, y), quads[1] + b.change(x, y), quads[2] + c.change(x, y)];
            for sample in 0..SAMPLES {
                let signs = (pixels[0] + a.start[sample])
                    | (pixels[1] + b.start[sample])
                    | (pixels[2] + c.start[sample]);
                let bit = 1u32 << (sample % 8 * 4 + pixel as usize);
                words[sample / 8] |= (signs >> 31).cast_unsigned() & bit;
            }
        }
        words
    }

    #[inline(always)]
    fn corners(&self, x: i32, y: i32) -> u32x16<S> {
        let within =
            i32x16::load_array(self.simd, QUAD_X) | i32x16::load_array(self.simd, QUAD_Y) << 16;
        (within + ((self.origin[0] + x) | (self.origin[1] + y) << 16)).cast_unsigned()
    }

    #[inline(always)]
    fn coverage(&self, x: i32, y: i32) -> [u32x16<S>; 2] {
        let (candidates, outside) = (self.candidates(x, y), self.outside(x, y));
        [candidates[0] & !outside[0], candidates[1] & !outside[1]]
    }
}

/// Lists the quads of `shape` that lie in `tile`. `primitive` is the offset that they carry.
#[inline(always)]
pub(super) fn cover<S: Simd, const SAMPLES: usize>(
    simd: S,
    shape: &Shape,
    primitive: u32,
    tile: &Rect,
    pattern: &SamplePattern<SAMPLES>,
    packer: &mut Packer<'_, impl Shade, SAMPLES>,
) {
    let Rect { x, y } = shape.bounds().intersect(tile);
    if x.is_empty() || y.is_empty() {
        return;
    }
    let (origin, [a, b, c]) = ([x.start as i32 & !1, y.start as i32 & !1], shape.corners);
    let size = [x.end as i32 - origin[0], y.end as i32 - origin[1]];
    let outline = Outline {
        simd,
        edges: [
            Edge::new(simd, [a, b], origin, pattern),
            Edge::new(simd, [b, c], origin, pattern),
            Edge::new(simd, [c, a], origin, pattern),
        ],
        origin,
        inside: [
            u64::MAX >> (64 - size[0]) & !u64::from(x.start % 2),
            u64::MAX >> (64 - size[1]) & !u64::from(y.start % 2),
        ],
        pattern,
    };
    if size[0] <= PATCH_SIDE && size[1] <= PATCH_SIDE {
        return packer.add(simd, primitive, outline.corners(0, 0), outline.coverage(0, 0));
    }
    let [a, b, c] = &outline.edges;
    // A long slanted triangle misses most tiles of its box.
    if a.extreme(size, i32::max) | b.extreme(size, i32::max) | c.extreme(size, i32::max) < 0 {
        return;
    }
    let patch = [PATCH_SIDE; 2];
    let least =
        [a.extreme(patch, i32::min), b.extreme(patch, i32::min), c.extreme(patch, i32::min)];
    let most = [a.extreme(patch, i32::max), b.extreme(patch, i32::max), c.extreme(patch, i32::max)];
    for y in (0..size[1]).step_by(PATCH_SIDE as usize) {
        for x in (0..size[0]).step_by(PATCH_SIDE as usize) {
            let changes = [a.change(x, y), b.change(x, y), c.change(x, y)];
            let all_reach = |values: &[i32; 3]| {
                (values[0] + changes[0]) | (values[1] + changes[1]) | (values[2] + changes[2]) >= 0
            };
            if all_reach(&most) {
                let coverage = if all_reach(&least) {
                    outline.candidates(x, y)
                } else {
                    outline.coverage(x, y)
                };
                packer.add(simd, primitive, outline.corners(x, y), coverage);
            }
        }
    }
}
