//! From shaded vertices to triangles on the screen. Points and lines become two triangles each.

use ash::vk;
use lacuna_image::Samples;
use lacuna_stage::HostPtr;
use lacuna_stage::RecordLayout;
use lacuna_stage::fragment::Primitive;
use smallvec::SmallVec;

use crate::chunk::Job;
use crate::clip::{ClipVertex, Volume};
use crate::limits::{MAX_POINT_SIZE, SUBPIXEL_BITS};
use crate::pass::Pass;
use crate::shape::{PIXEL, Projected, Shape, area, bounds, gradients};
use crate::snapshot::DrawState;
use crate::surface::Rect;
use crate::viewport::Viewport;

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
    pass: &'s Pass<'s>,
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
        pass: &'s Pass<'s>,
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
    fn address(&self, record: u32) -> HostPtr<u32> {
        HostPtr::first(self.record(record))
    }

    /// Whether [`Self::plain_triangle`] may stand in for [`Self::primitive`].
    pub fn is_plain(&self) -> bool {
        let RecordLayout { layer, viewport, primitive_id, cull_distances, clip_distances, .. } =
            self.layout;
        [layer, viewport, primitive_id] == [&None; 3]
            && cull_distances.is_empty()
            && clip_distances.is_empty()
            && self.view < self.pass.layer_count
    }

    /// [`Self::primitive`] for a triangle whose vertices choose no layer, viewport, ID or distance.
    #[inline(always)]
    pub fn plain_triangle(&mut self, [a, b, c]: [u32; 3], id: u32) -> bool {
        let records = if self.state.provoking_last { [c, a, b] } else { [a, b, c] };
        let viewport = &self.state.viewports[0];
        self.unclipped(Facet { viewport, records, flags: 0, id, layer: self.view, bias: 0.0 })
            || self.primitive(&[a, b, c], id)
    }

    /// Sets up a filled triangle that needs no clipping, and says whether it was one.
    #[inline(always)]
    fn unclipped(&mut self, facet: Facet<'s>) -> bool {
        let vertex = |corner: usize| self.projected.get(facet.records[corner] as usize);
        let (Some(a), Some(b), Some(c)) = (vertex(0), vertex(1), vertex(2)) else { return false };
        if !(a.is_inside & b.is_inside & c.is_inside)
            || self.state.polygon_mode != vk::PolygonMode::FILL
        {
            return false;
        }
        let triangle = [*a, b.weighted([1.0, 0.0]), c.weighted([0.0, 1.0])];
        if let Some(facet) = self.face(facet, &triangle) {
            self.push(&facet, &facet.viewport.bounds, triangle);
        }
        true
    }

    /// Sets up a point, a line or a triangle, and says whether any of it survived clipping.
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

        if corners.len() == 3 && self.unclipped(facet) {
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
                let largest = fan.clone().max_by_key(|triangle| area(triangle).abs());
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
    #[inline(always)]
    fn face(&self, mut facet: Facet<'s>, triangle: &[Projected; 3]) -> Option<Facet<'s>> {
        let area = area(triangle);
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
        if self.state.depth_bias.is_some() {
            // A polygon without area has no slope, but its edges and corners may still be drawn.
            let [along_x, along_y] =
                if area == 0 { [[0.0; 4]; 2] } else { gradients(triangle, area) };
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

    fn triangle(&mut self, facet: &Facet<'s>, limits: &Rect, triangle: [Projected; 3]) {
        self.push(facet, limits, triangle);
    }

    #[inline(always)]
    fn push(&mut self, facet: &Facet<'s>, limits: &Rect, triangle: [Projected; 3]) {
        let reach = if self.state.samples == Samples::X1 { [PIXEL / 2; 2] } else { [0, PIXEL - 1] };
        let area = area(&triangle);
        let Some(bounds) = bounds(&triangle, limits, reach).filter(|_| area != 0) else { return };
        let (a, b, c) = (triangle[0].position, triangle[1].position, triangle[2].position);
        let [first, second, third] = facet.records;
        let mut values = triangle[0].values;
        values[0] += facet.bias;
        let primitive = Primitive {
            origin: [a[0] as f32 / PIXEL as f32, a[1] as f32 / PIXEL as f32],
            depth_range: facet.viewport.depth_range,
            values,
            gradients: gradients(&triangle, area),
            flags: facet.flags,
            id: facet.id,
            w: [f32::from_bits(self.record(second)[3]), f32::from_bits(self.record(third)[3])],
            vertices: [self.address(first), self.address(second), self.address(third)],
        };
        let (b, c) = std::hint::select_unpredictable(area > 0, (b, c), (c, b));
        self.shapes.push(Shape {
            corners: [a, b, c],
            bounds,
            job: self.job,
            layer: facet.layer,
            primitive,
        });
    }
}
