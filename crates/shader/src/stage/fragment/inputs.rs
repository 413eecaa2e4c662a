//! One packet's geometry, and the shader inputs that are interpolated from it.

use std::mem::offset_of;

use lacuna_image::Samples;
use lacuna_jit::{Builder, LoadKind, Type, UnaryOp, Val};
use spirv::BuiltIn;

use super::{FragmentBatch, Primitive, QuadList, sample_positions};
use crate::Slot;
use crate::spirv::{Interpolation, Port, SamplePoint, StageIo};
use crate::stage::{RecordLayout, field};
use crate::texel::QuadPositions;

/// A place within a pixel, from its corner.
pub(super) type Within<'b> = [Val<'b>; 2];

/// One of [`Primitive::values`].
#[derive(Clone, Copy)]
enum Interpolant {
    Depth,
    InverseW,
    SecondWeight,
    ThirdWeight,
}

/// The quads of one packet.
pub(super) struct Quads<'b, 'k> {
    pub b: &'b Builder,
    pub positions: QuadPositions<'b>,
    samples: Samples,
    layout: &'k RecordLayout,
    /// The address of the [`QuadList`], moved on to the packet.
    list: Val<'b>,
    primitives: [Val<'b>; 4],
    /// From the primitive's origin to the corner of each lane's pixel.
    corner: [Val<'b>; 2],
}

/// Element `index` of the four-vector that each quad holds across its lanes.
fn spread(vector: Val<'_>, index: usize) -> Val<'_> {
    vector.shuffle(vector.builder().lanes(|lane| lane & !3 | index as u32))
}

/// The word of each lane's quad, from the four at `offset` in a [`QuadList`].
fn word_of_quad<'b>(list: Val<'b>, offset: Val<'b>) -> Val<'b> {
    let lane = list.builder().lane();
    list.at(lane * 4 + offset).load(Type::I32, LoadKind::Invariant).shuffle(lane / 4)
}

/// Word `index` of the four at `offset` in each lane's primitive.
fn word_of_primitive<'b>(primitives: [Val<'b>; 4], offset: usize, index: usize) -> Val<'b> {
    let b = primitives[0].builder();
    spread(b.load_constant_quads(primitives.map(|at| at + offset as u32), Type::F32), index)
}

impl<'b, 'k> Quads<'b, 'k> {
    pub fn new(packet: Val<'b>, samples: Samples, layout: &'k RecordLayout) -> Self {
        let b = packet.builder();
        let list = field!(b, 3, FragmentBatch, quads, I64) + (packet * 16).to(Type::I64);
        let primitives = [0, 1, 2, 3].map(|quad| {
            let offset = list.field(offset_of!(QuadList, primitives) + 4 * quad, Type::I32);
            field!(b, 3, FragmentBatch, primitives, I64) + offset.to(Type::I64)
        });
        let coordinate = |quad: usize, axis: usize| {
            list.field(offset_of!(QuadList, corners) + 4 * quad + 2 * axis, Type::I16).to(Type::I32)
                & !1u32
        };
        let corners = [0, 1, 2, 3].map(|quad| [0, 1].map(|axis| coordinate(quad, axis)));
        let pairs = word_of_quad(list, b.int(offset_of!(QuadList, corners) as u32));
        let lanes = [(pairs & 0xffff) + (b.lane() & 1), (pairs >> 16) + (b.lane() >> 1 & 1)];
        let corner = [0, 1].map(|axis| {
            lanes[axis].to_signed(Type::F32)
                - word_of_primitive(primitives, offset_of!(Primitive, origin), axis)
        });
        let positions = QuadPositions { corners, lanes, is_tile: false };
        Self { b, positions, samples, layout, list, primitives, corner }
    }

    /// Whether the primitive covers a sample of the lane's pixel.
    pub fn covers(&self, sample: Val<'b>) -> Val<'b> {
        let plane = sample / 8 * size_of::<[u32; QuadList::CAPACITY]>() as u32;
        let word = word_of_quad(self.list, plane + offset_of!(QuadList, coverage) as u32);
        (word & self.b.lanes(|lane| 1 << (lane % 4)) << (sample % 8 * 4)).ne(0)
    }

    /// The word of the lane's primitive at `offset`.
    fn word(&self, offset: usize) -> Val<'b> {
        word_of_primitive(self.primitives, offset / 16 * 16, offset % 16 / 4)
    }

    /// Where a sample lies in its pixel. `sample` may be any number.
    pub fn sample_position(&self, sample: Val<'b>) -> Within<'b> {
        [0, 1].map(|axis| {
            let nibbles = sample_positions(self.samples)
                .iter()
                .rfold(0, |all, position| all << 4 | u64::from(position[axis]));
            let shift = (sample % self.samples.count() * 4).to(Type::I64);
            ((self.b.constant(Type::I64, nibbles) >> shift).to(Type::I32) & 15).to_signed(Type::F32)
                * (1.0 / 16.0)
        })
    }

    fn evaluate(&self, value: Interpolant, within: Within<'b>) -> Val<'b> {
        let [x, y] = [0, 1].map(|axis| self.corner[axis] + within[axis]);
        let term = |offset: usize| self.word(offset + 4 * value as usize);
        let gradients = offset_of!(Primitive, gradients);
        term(gradients)
            .mul_add(x, term(gradients + 16).mul_add(y, term(offset_of!(Primitive, values))))
    }

    pub fn depth(&self, within: Within<'b>) -> Val<'b> {
        self.evaluate(Interpolant::Depth, within)
    }

    pub fn clamp_depth(&self, depth: Val<'b>) -> Val<'b> {
        let range = offset_of!(Primitive, depth_range);
        depth.clamp(self.word(range), self.word(range + 4))
    }

    /// How much of each pixel a smooth line of this width covers.
    pub fn line_coverage(&self, width: Val<'b>) -> Val<'b> {
        let centre = [self.b.float(0.5); 2];
        let across =
            width.mul_add(0.5, 0.5) - self.evaluate(Interpolant::ThirdWeight, centre).abs();
        // The first weight runs from 0 to 1 along the line. An end behind the eye is on the far side.
        let [second_w, first_w] = [0, 4].map(|vertex| self.word(offset_of!(Primitive, w) + vertex));
        let gradients = offset_of!(Primitive, gradients) + 4 * Interpolant::SecondWeight as usize;
        let [x, y] = [0, 16].map(|axis| self.word(gradients + axis) * second_w);
        let share = self.evaluate(Interpolant::SecondWeight, centre) * second_w;
        let facing = |share: Val<'b>, w: Val<'b>| w.lt(0).select(-share, share);
        let to_end = facing(share, second_w).min(facing(-share + 1, first_w));
        let along = to_end / x.mul_add(x, y * y).sqrt() + 0.5;
        across.clamp(0, 1) * along.clamp(0, 1)
    }

    fn flags(&self) -> Val<'b> {
        self.word(offset_of!(Primitive, flags)).bits()
    }

    pub fn is_front_facing(&self) -> Val<'b> {
        (self.flags() & Primitive::BACK_FACING).eq(0)
    }

    /// The barycentric weights of the second and third vertex.
    fn weights(&self, interpolation: Interpolation, within: Within<'b>) -> [Val<'b>; 2] {
        [(Interpolant::SecondWeight, 0), (Interpolant::ThirdWeight, 4)].map(|(weight, extra)| {
            self.evaluate(weight, within)
                * match interpolation {
                    Interpolation::Linear => self.word(offset_of!(Primitive, w) + extra),
                    _ => self.b.float(1.0) / self.evaluate(Interpolant::InverseW, within),
                }
        })
    }

    /// Word `word` of the vertices' records, at a place in the pixel.
    pub fn interpolate(
        &self,
        word: usize,
        interpolation: Interpolation,
        within: Within<'b>,
    ) -> Val<'b> {
        let vector = |vertex: usize| {
            let record = |primitive: Val<'b>| {
                primitive.field(offset_of!(Primitive, vertices) + 8 * vertex, Type::I64)
            };
            let addresses =
                self.primitives.map(|primitive| record(primitive) + (word / 4 * 16) as u32);
            self.b.load_constant_quads(addresses, Type::F32)
        };
        let first = vector(0);
        if interpolation == Interpolation::Flat {
            return spread(first, word % 4);
        }
        let (weights, change) = (self.weights(interpolation, within), |vertex| {
            spread(vector(vertex) - first, word % 4)
        });
        change(1).mul_add(weights[0], change(2).mul_add(weights[1], spread(first, word % 4)))
    }
}

/// One run of the shader.
pub(super) struct FragmentIo<'b, 'q> {
    pub quads: &'q Quads<'b, 'q>,
    /// The covered samples that the run stands for, as bits.
    pub coverage: Val<'b>,
    /// The sample that is shaded, when each has its own run.
    pub sample: Option<Val<'b>>,
}

impl<'b> FragmentIo<'b, '_> {
    fn within(&self, point: Option<SamplePoint<'b>>) -> Within<'b> {
        let (quads, centre) = (self.quads, [self.quads.b.float(0.5); 2]);
        match (point, self.sample) {
            (Some(SamplePoint::Offset(offset)), _) => offset.map(|along| along + 0.5),
            (Some(SamplePoint::Sample(sample)), _) | (_, Some(sample)) => {
                quads.sample_position(sample)
            }
            (Some(SamplePoint::Centroid), None) if quads.samples != Samples::X1 => {
                let is_partial =
                    self.coverage.ne(0) & self.coverage.ne((1u32 << quads.samples.count()) - 1);
                quads
                    .sample_position(self.coverage.unary(UnaryOp::TrailingZeros))
                    .map(|along| is_partial.select(along, 0.5))
            }
            _ => centre,
        }
    }
}

impl<'b> StageIo<'b> for FragmentIo<'b, '_> {
    fn input(&self, port: &Port, point: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        // The position is that of the fragment, however it is decorated.
        let point = point.filter(|_| !matches!(port.slot, Slot::BuiltIn(BuiltIn::FragCoord, _)));
        let (quads, b, within) = (self.quads, self.quads.b, self.within(point));
        let (layer, is_view) =
            (field!(b, 3, FragmentBatch, layer, I32), field!(b, 3, FragmentBatch, is_view, I32));
        let interpolation = if matches!(port.ty, Type::F16 | Type::F32) {
            port.interpolation
        } else {
            Interpolation::Flat
        };
        let from_vertices = || {
            quads
                .layout
                .word(port.slot)
                .map_or(b.int(0), |word| quads.interpolate(word, interpolation, within))
        };
        let Slot::BuiltIn(built_in, element) = port.slot else { return Some(from_vertices()) };
        let axis = element as usize % 2;
        Some(match (built_in, element) {
            (BuiltIn::FragCoord, 0 | 1) => {
                quads.positions.lanes[axis].to_signed(Type::F32) + within[axis]
            }
            (BuiltIn::FragCoord, 2) => quads.depth(within),
            (BuiltIn::FragCoord, _) => quads.evaluate(Interpolant::InverseW, within),
            (BuiltIn::FrontFacing, _) => quads.is_front_facing().to(Type::I32),
            (BuiltIn::PointCoord, _) => quads.weights(Interpolation::Linear, within)[axis],
            (BuiltIn::PrimitiveId, _) => quads.word(offset_of!(Primitive, id)),
            (BuiltIn::SampleId, _) => self.sample.unwrap_or(b.int(0)),
            (BuiltIn::SamplePosition, _) => within[axis],
            (BuiltIn::SampleMask, _) => self.coverage,
            (BuiltIn::Layer, _) => layer * (is_view ^ 1),
            (BuiltIn::ViewIndex, _) => layer * is_view,
            (BuiltIn::ViewportIndex, _) => quads.flags() % Primitive::BACK_FACING,
            (BuiltIn::ClipDistance | BuiltIn::CullDistance, _) => from_vertices(),
            _ => return None,
        })
    }
}
