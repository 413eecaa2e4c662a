//! From shaded vertices to triangles on the screen. Points and lines become two triangles each.

use ash::vk;
use lacuna_image::Samples;
use lacuna_memory::DeviceAddress;
use lacuna_shader::stage::RecordLayout;
use lacuna_shader::stage::fragment::{Gradient, Primitive};
use smallvec::SmallVec;
use wide::f32x4;

use super::clip::{ClipVertex, GUARD_BAND, Volume};
use super::pass::Pass;
use super::scene::Job;
use super::snapshot::{DrawState, Viewport};
use crate::limits::{MAX_POINT_SIZE, SUBPIXEL_BITS};
use crate::transfer::Rect;

/// Fixed-point units in a pixel.
pub(super) const PIXEL: i32 = 1 << SUBPIXEL_BITS;

/// A triangle that is ready to be drawn.
pub(super) struct Shape {
    /// In fixed point, and in the order that makes the area positive.
    pub corners: [[i32; 2]; 3],
    /// The first pixel that it may cover, and the one past the last.
    bounds: [[u16; 2]; 2],
    pub job: u32,
    pub layer: u32,
    pub primitive: Primitive,
}

impl Shape {
    pub fn bounds(&self) -> Rect {
        let [[left, top], [right, bottom]] = self.bounds.map(|corner| corner.map(u32::from));
        Rect { x: left..right, y: top..bottom }
    }
}

/// A vertex on the screen.
#[derive(Clone, Copy, Default)]
pub(crate) struct Projected {
    pub(super) position: [i32; 2],
    /// The depth, `1 / w`, and the two weights divided by `w`.
    pub(super) values: [f32; 4],
    /// Whether it lies inside the guard band and the depth range. If not, the rest is meaningless.
    is_inside: bool,
}

impl Projected {
    #[inline]
    fn new(viewport: &Viewport, clips_depth: bool, [x, y, z, w]: [f32; 4]) -> Self {
        let (inverse_w, padded) = (1.0 / w, |[x, y, z]: [f32; 3]| f32x4::from([x, y, z, 0.0]));
        let screen = f32x4::from([x, y, z, 0.0]) / f32x4::splat(w) * padded(viewport.scale)
            + padded(viewport.centre);
        let [fixed_x, fixed_y, ..] =
            (screen * f32x4::splat(PIXEL as f32)).fast_round_int().to_array();
        let [screen_x, screen_y, depth, _] = screen.to_array();
        let band = GUARD_BAND[0] - 1.0..=GUARD_BAND[1] + 1.0;
        let is_inside = w > 0.0
            && band.contains(&screen_x)
            && band.contains(&screen_y)
            && (!clips_depth || (viewport.near * w..=w).contains(&z));
        Self { position: [fixed_x, fixed_y], values: [depth, inverse_w, 0.0, 0.0], is_inside }
    }

    #[inline]
    fn weighted(mut self, [second, third]: [f32; 2]) -> Self {
        (self.values[2], self.values[3]) = (second * self.values[1], third * self.values[1]);
        self
    }

    pub(super) fn moved(mut self, by: [f32; 2]) -> Self {
        let steps = (f32x4::from([by[0], by[1], 0.0, 0.0]) * f32x4::splat(PIXEL as f32))
            .fast_round_int()
            .to_array();
        self.position = [0, 1].map(|axis| self.position[axis] + steps[axis]);
        self
    }
}

/// Twice the area, positive when clockwise on the screen.
#[inline]
fn area([a, b, c]: [[i32; 2]; 3]) -> i64 {
    i64::from(b[0] - a[0]) * i64::from(c[1] - a[1])
        - i64::from(c[0] - a[0]) * i64::from(b[1] - a[1])
}

/// How a triangle's values change for each pixel along x and along y.
#[inline]
fn gradients([a, b, c]: &[Projected; 3], area: i64) -> [[f32; 4]; 2] {
    let scale = PIXEL as f32 / area as f32;
    let edge = |to: &Projected, axis: usize| {
        f32x4::splat((to.position[axis] - a.position[axis]) as f32 * scale)
    };
    let [to_b, to_c] = [b, c].map(|to| f32x4::from(to.values) - f32x4::from(a.values));
    [to_b * edge(c, 1) - to_c * edge(b, 1), to_c * edge(b, 0) - to_b * edge(c, 0)]
        .map(f32x4::to_array)
}

/// What all triangles of one primitive share.
#[derive(Clone, Copy)]
struct Facet<'s> {
    viewport: &'s Viewport,
    /// The records, starting with the provoking one.
    records: [u32; 3],
    flags: u32,
    id: u32,
    layer: u32,
    bias: f32,
}

/// Sets up the primitives of one job.
pub(super) struct Setup<'s> {
    state: &'s DrawState,
    layout: &'s RecordLayout,
    stride: usize,
    pass: &'s Pass,
    view: u32,
    job: u32,
    records: &'s [u32],
    /// Each record on the screen, if all use the same viewport.
    projected: &'s [Projected],
    shapes: &'s mut Vec<Shape>,
    /// The stipple counter, which a new strip resets.
    pub stipple: f32,
}

fn position_of(record: &[u32]) -> [f32; 4] {
    [0, 1, 2, 3].map(|axis| f32::from_bits(record[axis]))
}

impl<'s> Setup<'s> {
    pub fn new(
        state: &'s DrawState,
        pass: &'s Pass,
        job: &Job,
        number: u32,
        records: &'s [u32],
        projected: &'s mut Vec<Projected>,
        shapes: &'s mut Vec<Shape>,
    ) -> Self {
        let (layout, stride) = (&state.pipeline.layout, state.pipeline.layout.word_count());
        projected.clear();
        if let ([viewport], None, Some(_)) =
            (&state.viewports[..], &state.geometry, &state.fragment)
        {
            projected.extend(
                records
                    .chunks_exact(stride)
                    .map(|record| Projected::new(viewport, state.clips_depth, position_of(record))),
            );
        }
        Self {
            state,
            layout,
            stride,
            pass,
            view: job.view,
            job: number,
            records,
            projected,
            shapes,
            stipple: 0.0,
        }
    }

    #[inline]
    fn record(&self, number: u32) -> &'s [u32] {
        &self.records[number as usize * self.stride..]
    }

    #[inline]
    pub fn address(&self, record: u32) -> DeviceAddress {
        DeviceAddress::direct(self.record(record).as_ptr())
    }

    /// Sets up a point, a line or a triangle, and says whether any of it survived clipping.
    #[inline]
    pub fn primitive(&mut self, corners: &[u32], id: u32) -> bool {
        let records = match (corners, self.state.provoking_last) {
            (&[a, b, c], false) | (&[b, c, a], true) => [a, b, c],
            (&[a, b], false) | (&[b, a], true) => [a, b, a],
            _ => [corners[0]; 3],
        };
        let is_outside = |&word: &usize| {
            corners.iter().all(|&corner| f32::from_bits(self.record(corner)[word]) < 0.0)
        };
        let word = |word: Option<usize>| word.map(|word| self.record(records[0])[word]);
        let layer =
            if self.pass.view_mask == 0 { word(self.layout.layer).unwrap_or(0) } else { self.view };
        if self.layout.cull_distances.iter().chain(&self.layout.clip_distances).any(is_outside)
            || layer >= self.pass.layer_count
        {
            return false;
        }
        let flags = word(self.layout.viewport)
            .filter(|&index| (index as usize) < self.state.viewports.len())
            .unwrap_or(0);
        let (viewport, id) =
            (&self.state.viewports[flags as usize], word(self.layout.primitive_id).unwrap_or(id));
        let facet = Facet { viewport, records, flags, id, layer, bias: 0.0 };

        if corners.len() == 3
            && self.state.polygon_mode == vk::PolygonMode::FILL
            && let [Some(a), Some(b), Some(c)] =
                records.map(|record| self.projected.get(record as usize))
            && a.is_inside & b.is_inside & c.is_inside
        {
            let triangle = [*a, b.weighted([1.0, 0.0]), c.weighted([0.0, 1.0])];
            if let Some(facet) = self.face(facet, &triangle) {
                self.triangle(&facet, &viewport.bounds, triangle);
            }
            return true;
        }
        if let (&[point], Some(&centre)) = (corners, self.projected.get(records[0] as usize))
            && centre.is_inside
        {
            let [x, y, _, w] = position_of(self.record(point));
            let is_in_view = x.abs() <= w && y.abs() <= w;
            if is_in_view {
                self.point(&facet, centre);
            }
            return is_in_view;
        }
        self.general(facet, corners.len())
    }

    /// The part of a primitive that is inside the clip volume, on the screen.
    fn clipped(&self, facet: &Facet<'s>, count: usize) -> SmallVec<[Projected; 10]> {
        let weights = [[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]];
        let vertices = [0, 1, 2].map(|corner| {
            ClipVertex::new(position_of(self.record(facet.records[corner])), weights[corner])
        });
        let is_filled = count == 3 && self.state.polygon_mode == vk::PolygonMode::FILL;
        let kept = Volume::new(facet.viewport, self.state.clips_depth, !is_filled)
            .clip(&vertices[..count]);
        let project = |vertex: &ClipVertex| {
            Projected::new(facet.viewport, false, vertex.position.map(|axis| axis as f32))
                .weighted(vertex.weights.map(|one| one as f32))
        };
        kept.iter().map(project).filter(|vertex| vertex.is_inside).collect()
    }

    #[inline(never)]
    fn general(&mut self, facet: Facet<'s>, count: usize) -> bool {
        let outline = self.clipped(&facet, count);
        match (count, &outline[..]) {
            (1, &[point]) => self.point(&facet, point),
            // The records start with the provoking vertex, but a line's direction matters.
            (2, &[to, from]) if self.state.provoking_last => self.line(&facet, from, to),
            (2, &[from, to]) => self.line(&facet, from, to),
            (3, [first, rest @ ..]) if rest.len() >= 2 => {
                let fan = rest.windows(2).map(|pair| [*first, pair[0], pair[1]]);
                let largest = fan
                    .clone()
                    .max_by_key(|triangle| area(triangle.map(|vertex| vertex.position)).abs());
                let Some(facet) = largest.and_then(|triangle| self.face(facet, &triangle)) else {
                    return true;
                };
                match self.state.polygon_mode {
                    vk::PolygonMode::LINE => outline
                        .iter()
                        .zip(rest.iter().chain([first]))
                        .for_each(|(&from, &to)| self.line(&facet, from, to)),
                    vk::PolygonMode::POINT => {
                        for record in facet.records {
                            // Only the flat inputs would rather come from the provoking vertex.
                            let own = Facet { records: [record; 3], ..facet };
                            self.clipped(&own, 1)
                                .into_iter()
                                .for_each(|point| self.point(&own, point));
                        }
                    }
                    _ => fan.for_each(|triangle| {
                        self.triangle(&facet, &facet.viewport.bounds, triangle)
                    }),
                }
            }
            _ => return false,
        }
        true
    }

    /// Adds facing and depth bias to a polygon's facet, unless the polygon is culled.
    #[inline]
    fn face(&self, mut facet: Facet<'s>, triangle: &[Projected; 3]) -> Option<Facet<'s>> {
        let area = area(triangle.map(|vertex| vertex.position));
        let is_front =
            if self.state.front_face == vk::FrontFace::CLOCKWISE { area > 0 } else { area < 0 };
        if self.state.cull_mode.contains(if is_front {
            vk::CullModeFlags::FRONT
        } else {
            vk::CullModeFlags::BACK
        }) {
            return None;
        }
        facet.flags |= if is_front { 0 } else { Primitive::BACK_FACING };
        if self.state.depth_bias.is_some() && area != 0 {
            let [along_x, along_y] = gradients(triangle, area);
            let deepest =
                triangle.iter().fold(0f32, |most, vertex| most.max(vertex.values[0].abs()));
            facet.bias = self.state.bias(along_x[0].abs().max(along_y[0].abs()), deepest);
        }
        Some(facet)
    }

    fn quad(&mut self, facet: &Facet<'s>, limits: &Rect, [a, b, c, d]: [Projected; 4]) {
        self.triangle(facet, limits, [a, b, c]);
        self.triangle(facet, limits, [a, c, d]);
    }

    fn point(&mut self, facet: &Facet<'s>, centre: Projected) {
        let size = self
            .layout
            .point_size
            .map_or(1.0, |word| f32::from_bits(self.record(facet.records[0])[word]));
        let size = if size >= 1.0 { size.min(MAX_POINT_SIZE) } else { 1.0 };
        let corner = |at: [f32; 2]| centre.moved(at.map(|along| (along - 0.5) * size)).weighted(at);
        if self.state.samples != Samples::X1 {
            return self.quad(
                facet,
                &facet.viewport.scissor,
                [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]].map(corner),
            );
        }
        // With one sample the square is a scissor on one triangle that covers it.
        let [first, last] = [[0.0; 2], [1.0; 2]].map(|at| corner(at).position);
        let pixel = |fixed: i32| ((fixed + PIXEL / 2 - 1) >> SUBPIXEL_BITS).max(0).cast_unsigned();
        let square =
            Rect { x: pixel(first[0])..pixel(last[0]), y: pixel(first[1])..pixel(last[1]) };
        let cover = [[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]].map(corner);
        self.triangle(facet, &square.intersect(&facet.viewport.scissor), cover);
    }

    fn line(&mut self, facet: &Facet<'s>, from: Projected, to: Projected) {
        let (style, mut travelled) = (self.state.lines, self.stipple);
        style.draw([from, to], &facet.viewport.bounds, &mut travelled, |limits, corners| {
            self.quad(facet, limits, corners);
        });
        self.stipple = travelled;
    }

    #[inline]
    fn triangle(&mut self, facet: &Facet<'s>, limits: &Rect, triangle: [Projected; 3]) {
        let [a, b, c] = triangle.map(|vertex| vertex.position);
        // The first and the last place in a pixel where a sample can lie.
        let (first, last) =
            if self.state.samples == Samples::X1 { (PIXEL / 2, PIXEL / 2) } else { (0, PIXEL - 1) };
        let span = |axis: usize, limit: &std::ops::Range<u32>| {
            let (low, high) =
                (a[axis].min(b[axis]).min(c[axis]), a[axis].max(b[axis]).max(c[axis]));
            (
                ((low - last + PIXEL - 1) >> SUBPIXEL_BITS).max(limit.start as i32),
                (((high - first) >> SUBPIXEL_BITS) + 1).min(limit.end as i32),
            )
        };
        let (area, (left, right), (top, bottom)) =
            (area([a, b, c]), span(0, &limits.x), span(1, &limits.y));
        if area == 0 || left >= right || top >= bottom || limits.is_empty() {
            return;
        }
        let [along_x, along_y] = gradients(&triangle, area);
        let terms = |index: usize| [triangle[0].values[index], along_x[index], along_y[index]];
        let primitive = Primitive {
            origin: a.map(|fixed| fixed as f32 / PIXEL as f32),
            depth_range: facet.viewport.depth_range,
            depth: Gradient {
                terms: [triangle[0].values[0] + facet.bias, along_x[0], along_y[0]],
                extra: facet.flags,
            },
            inverse_w: Gradient { terms: terms(1), extra: facet.id },
            weights: [1, 2].map(|corner| Gradient {
                terms: terms(1 + corner),
                extra: f32::from_bits(self.record(facet.records[corner])[3]),
            }),
            vertices: facet.records.map(|record| self.address(record)),
        };
        self.shapes.push(Shape {
            corners: if area > 0 { [a, b, c] } else { [a, c, b] },
            bounds: [[left as u16, top as u16], [right as u16, bottom as u16]],
            job: self.job,
            layer: facet.layer,
            primitive,
        });
    }
}
