//! The shapes of lines. Every kind of line, and each dash of a stippled one, is a quadrilateral.

use std::ops::Range;

use ash::vk::LineRasterizationModeKHR as Mode;

use crate::limits::{MAX_POINT_SIZE, SUBPIXEL_BITS};
use crate::shape::{PIXEL, Projected};
use crate::state::{GraphicsState, LineStipple};
use crate::surface::Rect;

/// Which pixels a line covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LineKind {
    Rectangle,
    /// A rectangle with a fringe. Its third weight is the distance from its axis, in pixels.
    Smooth,
    /// One run of whole pixels for each step along its major axis.
    Bresenham,
}

/// How lines are drawn.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineStyle {
    pub kind: LineKind,
    pub width: f32,
    pub stipple: Option<LineStipple>,
}

impl LineStyle {
    /// The style of a draw whose primitives have `corners` vertices.
    pub fn new(state: &GraphicsState, corners: usize) -> Self {
        let has_lines =
            corners == 2 || corners == 3 && state.polygon_mode == ash::vk::PolygonMode::LINE;
        let kind = match state.line_mode {
            Mode::BRESENHAM if has_lines => LineKind::Bresenham,
            // The edge of a polygon has no weight to spare.
            Mode::RECTANGULAR_SMOOTH if corners == 2 => LineKind::Smooth,
            _ => LineKind::Rectangle,
        };
        let width =
            if state.line_width >= 1.0 { state.line_width.min(MAX_POINT_SIZE) } else { 1.0 };
        Self {
            kind,
            width,
            stipple: (has_lines && state.line_stipple_enable).then_some(state.line_stipple),
        }
    }

    /// Calls `quad` with each piece of a line, and the pixels of `bounds` that it may cover.
    /// `travelled` is the stipple counter, which carries on along a strip.
    pub fn draw(
        &self,
        ends: [Projected; 2],
        bounds: &Rect,
        travelled: &mut f32,
        mut quad: impl FnMut(&Rect, [Projected; 4]),
    ) {
        if self.kind == LineKind::Bresenham {
            return self.bresenham(ends, bounds, travelled, quad);
        }
        let [from, to] = ends;
        let [x, y] = [0, 1].map(|axis| (to.position[axis] - from.position[axis]) as f32);
        let is_smooth = self.kind == LineKind::Smooth;
        let fringe = if is_smooth { 0.5 } else { 0.0 };
        let (length, half) = (x.hypot(y), self.width / 2.0 + fringe);
        if length == 0.0 {
            return;
        }
        let beside = |mut point: Projected, distance: f32| {
            if is_smooth {
                point.values[3] = distance;
            }
            point.moved([y * (distance / length), -x * (distance / length)])
        };
        let pixels = length / PIXEL as f32;
        self.each_dash(pixels, travelled, |dash| {
            let start = if dash.start == 0.0 { -fringe } else { dash.start };
            let end = if dash.end == pixels { pixels + fringe } else { dash.end };
            let [a, b] = [start, end].map(|along| between(ends, along / pixels));
            quad(bounds, [beside(a, half), beside(b, half), beside(b, -half), beside(a, -half)]);
        });
    }

    /// A parallelogram, scissored to the columns or the rows that the diamond-exit rule gives.
    fn bresenham(
        &self,
        ends: [Projected; 2],
        bounds: &Rect,
        travelled: &mut f32,
        mut quad: impl FnMut(&Rect, [Projected; 4]),
    ) {
        let change = [0, 1].map(|axis| ends[1].position[axis] - ends[0].position[axis]);
        let major = usize::from(change[1].abs() > change[0].abs());
        let direction = change[major].signum();
        if direction == 0 {
            return;
        }
        let [first, end] = ends.map(|point| next_diamond(point.position, major, direction));
        let count = (end - first) * direction;

        // The first and the last pixel's centre may lie a little beyond the ends.
        let reach = |point: &Projected, pixel: i32| {
            (pixel * PIXEL + PIXEL / 2 - point.position[major]) as f32 / change[major] as f32
        };
        let margin = 0.25 * PIXEL as f32 / change[major].abs() as f32;
        let (before, after) = (reach(&ends[0], first), reach(&ends[1], end - direction));
        let a = between(ends, if before > 0.0 { 0.0 } else { before - margin });
        let b = between(ends, if after < 0.0 { 1.0 } else { 1.0 + after + margin });
        let beside = |point: Projected, distance: f32| {
            point.moved(if major == 0 { [0.0, distance] } else { [distance, 0.0] })
        };
        let half = self.width.round() / 2.0;
        self.each_dash(count.max(0) as f32, travelled, |dash| {
            let [from, to] =
                [dash.start, dash.end - 1.0].map(|step| first + direction * step as i32);
            let steps =
                from.min(to).max(0).cast_unsigned()..(from.max(to) + 1).max(0).cast_unsigned();
            let mut pixels = bounds.clone();
            *[&mut pixels.x, &mut pixels.y][major] = steps;
            let corners = [beside(a, half), beside(b, half), beside(b, -half), beside(a, -half)];
            quad(&pixels.intersect(bounds), corners);
        });
    }

    /// Calls `dash` with each stretch of `0..length` that the stipple keeps.
    fn each_dash(&self, length: f32, travelled: &mut f32, mut dash: impl FnMut(Range<f32>)) {
        let Some(LineStipple { factor, pattern }) = self.stipple else {
            return if length > 0.0 {
                dash(0.0..length)
            };
        };
        let (start, factor) = (*travelled, factor.clamp(1, 256) as f32);
        let (mut bit, end) = ((start / factor) as u32, ((start + length) / factor).ceil() as u32);
        let along = |bit: u32| (bit as f32 * factor - start).clamp(0.0, length);
        while bit < end {
            let is_set = |bit: &u32| pattern >> (bit % u16::BITS) & 1 == 1;
            let run = (bit..end).take_while(is_set).count() as u32;
            if along(bit) < along(bit + run) {
                dash(along(bit)..along(bit + run));
            }
            bit += run + 1;
        }
        *travelled = (start + length) % (factor * u16::BITS as f32);
    }
}

/// The point that is `share` of the way from one end to the other. All values are linear on the screen.
fn between([from, to]: [Projected; 2], share: f32) -> Projected {
    if share == 1.0 {
        return to;
    }
    let mut point = from;
    for (own, other) in point.position.iter_mut().zip(to.position) {
        *own += (f64::from(other - *own) * f64::from(share)).round() as i32;
    }
    for (own, other) in point.values.iter_mut().zip(to.values) {
        *own += (other - *own) * share;
    }
    point
}

/// Along the major axis, the first pixel whose diamond a line at `position` has not yet left.
fn next_diamond(position: [i32; 2], major: usize, direction: i32) -> i32 {
    // The specification settles ties by moving the point a little left, and far less up.
    let pixel = position.map(|fixed| (fixed - 1) >> SUBPIXEL_BITS);
    let offset = [0, 1].map(|axis| position[axis] - pixel[axis] * PIXEL - PIXEL / 2);
    let distance = offset[0].abs() + offset[1].abs();
    let is_inside = distance < PIXEL / 2 || distance == PIXEL / 2 && offset[0] > 0;
    let is_past_centre = (offset[major] > 0) == (direction > 0);
    pixel[major] + if is_past_centre && !is_inside { direction } else { 0 }
}
