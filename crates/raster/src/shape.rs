//! Vertices and triangles on the screen.

use std::ops::Range;

use fearless_simd::prelude::*;
use fearless_simd::{Sse2, f32x4, i32x4};
use lacuna_stage::fragment::Primitive;

use crate::clip::GUARD_BAND;
use crate::limits::SUBPIXEL_BITS;
use crate::simd::baseline;
use crate::surface::Rect;
use crate::viewport::Viewport;

/// Fixed-point units in a pixel.
pub(crate) const PIXEL: i32 = 1 << SUBPIXEL_BITS;

/// A triangle that is ready to be drawn.
#[repr(C)]
pub(crate) struct Shape {
    /// In fixed point, and in the order that makes the area positive.
    pub corners: [[i32; 2]; 3],
    /// The first pixel that it may cover, and the one past the last.
    pub bounds: [[u16; 2]; 2],
    pub job: u32,
    pub layer: u32,
    pub primitive: Primitive,
}

impl Shape {
    #[inline(always)]
    pub fn bounds(&self) -> Rect {
        let [[left, top], [right, bottom]] = self.bounds.map(|corner| corner.map(u32::from));
        Rect { x: left..right, y: top..bottom }
    }
}

/// A vertex on the screen.
#[derive(Clone, Copy, Default)]
#[repr(C, align(16))]
pub(crate) struct Projected {
    /// The depth, `1 / w`, and the two weights divided by `w`.
    pub(crate) values: [f32; 4],
    pub(crate) position: [i32; 2],
    /// Whether it lies inside the guard band and the depth range. If not, the rest is meaningless.
    pub(crate) is_inside: bool,
}

#[inline(always)]
fn vector(numbers: [f32; 4]) -> f32x4<Sse2> {
    f32x4::load_array(baseline(), numbers)
}

#[inline(always)]
fn to_fixed(pixels: f32x4<Sse2>) -> [i32; 2] {
    let fixed: i32x4<_> = (pixels * PIXEL as f32).round_ties_even().to_int();
    [fixed[0], fixed[1]]
}

impl Projected {
    #[inline(always)]
    pub(crate) fn new(viewport: &Viewport, clips_depth: bool, [x, y, z, w]: [f32; 4]) -> Self {
        let (Viewport { scale, centre, .. }, [low, high]) = (viewport, GUARD_BAND);
        let screen = vector([x, y, z, 1.0]) / w * vector([scale[0], scale[1], scale[2], 1.0])
            + vector([centre[0], centre[1], centre[2], 0.0]);
        let in_band =
            (screen.simd_ge(low - 1.0) & screen.simd_le(high + 1.0)).to_bitmask() & 3 == 3;
        let is_inside = (w > 0.0) & in_band & (!clips_depth | (viewport.near * w <= z) & (z <= w));
        Self { position: to_fixed(screen), values: [screen[2], screen[3], 0.0, 0.0], is_inside }
    }

    #[inline(always)]
    pub(crate) fn weighted(self, [second, third]: [f32; 2]) -> Self {
        let [depth, inverse_w, ..] = self.values;
        let values =
            vector([depth, inverse_w, inverse_w, inverse_w]) * vector([1.0, 1.0, second, third]);
        Self { values: values.to_array(), ..self }
    }

    pub(crate) fn moved(mut self, [x, y]: [f32; 2]) -> Self {
        let steps = to_fixed(vector([x, y, 0.0, 0.0]));
        self.position = [0, 1].map(|axis| self.position[axis] + steps[axis]);
        self
    }
}

/// Twice the area, positive when clockwise on the screen.
#[inline(always)]
pub(crate) fn area([a, b, c]: &[Projected; 3]) -> i64 {
    let (a, b, c) = (a.position, b.position, c.position);
    i64::from(b[0] - a[0]) * i64::from(c[1] - a[1])
        - i64::from(c[0] - a[0]) * i64::from(b[1] - a[1])
}

/// How a triangle's values change for each pixel along x and along y.
#[inline(always)]
pub(crate) fn gradients([a, b, c]: &[Projected; 3], area: i64) -> [[f32; 4]; 2] {
    let corners = |vertices: [&Projected; 2]| {
        let [[x, y], [other_x, other_y]] = [vertices[0].position, vertices[1].position];
        i32x4::load_array(baseline(), [x, y, other_x, other_y])
    };
    let edges: f32x4<_> = (corners([b, c]) - corners([a, a])).to_float();
    let edges = edges * (PIXEL as f32 / area as f32);
    let (to_b, to_c) = (vector(b.values) - vector(a.values), vector(c.values) - vector(a.values));
    [(to_b * edges[3] - to_c * edges[1]).to_array(), (to_c * edges[0] - to_b * edges[2]).to_array()]
}

#[inline(always)]
fn span([a, b, c]: [i32; 3], limit: &Range<u32>, reach: [i32; 2]) -> (i64, i64) {
    let first = (a.min(b).min(c) - reach[1] + PIXEL - 1) >> SUBPIXEL_BITS;
    let end = ((a.max(b).max(c) - reach[0]) >> SUBPIXEL_BITS) + 1;
    (i64::from(first).max(limit.start.into()), i64::from(end).min(limit.end.into()))
}

/// The first pixel that a triangle may cover within `limits`, and the one past the last, if there are
/// any. `reach` is the first and the last place in a pixel where a sample can lie.
#[inline(always)]
pub(crate) fn bounds(
    [a, b, c]: &[Projected; 3],
    limits: &Rect,
    reach: [i32; 2],
) -> Option<[[u16; 2]; 2]> {
    let (left, right) = span([a.position[0], b.position[0], c.position[0]], &limits.x, reach);
    let (top, bottom) = span([a.position[1], b.position[1], c.position[1]], &limits.y, reach);
    ((left < right) & (top < bottom))
        .then_some([[left as u16, top as u16], [right as u16, bottom as u16]])
}
