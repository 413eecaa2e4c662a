//! One packet's geometry, and the shader inputs that are interpolated from it.

use lacuna_image::Samples;
use lacuna_ir::{Builder, Type, UnaryOp, Val};
use lacuna_spirv::{BuiltIn, Interpolation, SamplePoint, Slot};
use lacuna_texel::abi::{Ptr, Scalar, field};
use lacuna_texel::element::QuadPositions;

use super::{FragmentBatch, Primitive, QuadList, sample_positions};
use crate::record::RecordLayout;
use crate::splice::{Input, StageIo};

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
    batch: Ptr<'b, FragmentBatch>,
    /// The list, moved on so that the packet's quads come first in each of its arrays.
    list: Ptr<'b, QuadList>,
    primitives: Primitives<'b>,
    /// From the primitive's origin to the corner of each lane's pixel.
    corner: [Val<'b>; 2],
}

/// Element `index` of the four-vector that each quad holds across its lanes.
fn spread(vector: Val<'_>, index: usize) -> Val<'_> {
    vector.shuffle(vector.builder().lanes(|lane| lane & !3 | index as u32))
}

/// The word of each lane's quad, from the four that start at `first`.
fn word_of_quad(first: Ptr<'_, u32>) -> Val<'_> {
    let lane = first.builder().lane();
    first.nth(lane).get().shuffle(lane / 4)
}

/// The primitive of each quad.
#[derive(Clone, Copy)]
struct Primitives<'b>([Ptr<'b, Primitive>; 4]);

impl<'b> Primitives<'b> {
    /// A 32-bit field of each lane's primitive. It is loaded with the three beside it.
    fn word<T: Scalar>(self, field: impl FnOnce(Ptr<'b, Primitive>) -> Ptr<'b, T>) -> Val<'b> {
        const { assert!(size_of::<T>() == 4 && size_of::<Primitive>() >= 16) };
        let offset = field(self.0[0]).offset_in(self.0[0]);
        let start = (offset / 16 * 16).min(size_of::<Primitive>() as u32 - 16);
        let vector = self.0[0]
            .builder()
            .load_constant_quads(self.0.map(|it| it.address() + start), Type::F32);
        spread(vector, (offset - start) as usize / 4).bitcast(T::TYPE)
    }
}

impl<'b, 'k> Quads<'b, 'k> {
    pub fn new(
        batch: Ptr<'b, FragmentBatch>,
        packet: Val<'b>,
        samples: Samples,
        layout: &'k RecordLayout,
    ) -> Self {
        let b = packet.builder();
        let skipped = packet * size_of::<[u32; 4]>() as u32;
        let list = field!(batch => FragmentBatch.quads).follow().byte_add(skipped).uniform();
        let primitives = Primitives([0, 1, 2, 3].map(|quad| {
            let offset: Ptr<'b, u32> = field!(list => QuadList.primitives).element(quad);
            field!(batch => FragmentBatch.primitives).follow().byte_add(offset.get()).uniform()
        }));
        let pair = |quad: usize| field!(list => QuadList.corners).element(quad);
        let corners = [0, 1, 2, 3]
            .map(|quad| pair(quad).halves().each().map(|it| it.get().to(Type::I32) & !1u32));
        let pairs = word_of_quad(pair(0));
        let lanes = [(pairs & 0xffff) + (b.lane() & 1), (pairs >> 16) + (b.lane() >> 1 & 1)];
        let corner = [0, 1].map(|axis| {
            lanes[axis].to_signed(Type::F32)
                - primitives.word(|it| field!(it => Primitive.origin).element(axis))
        });
        let positions = QuadPositions { corners, lanes, is_tile: false };
        Self { b, positions, samples, layout, batch, list, primitives, corner }
    }

    /// Whether the primitive covers a sample of the lane's pixel.
    pub fn covers(&self, sample: Val<'b>) -> Val<'b> {
        let word =
            word_of_quad(field!(self.list => QuadList.coverage).index(sample / 8).element(0));
        (word & self.b.lanes(|lane| 1 << (lane % 4)) << (sample % 8 * 4)).ne(0)
    }

    /// How a value changes for each pixel along an axis.
    fn gradient(&self, value: Interpolant, axis: usize) -> Val<'b> {
        self.primitives
            .word(|it| field!(it => Primitive.gradients).element(axis).element(value as usize))
    }

    /// The `w` of the second vertex, or of the third.
    fn w(&self, index: usize) -> Val<'b> {
        self.primitives.word(|it| field!(it => Primitive.w).element(index))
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
        let at_origin =
            self.primitives.word(|it| field!(it => Primitive.values).element(value as usize));
        self.gradient(value, 0).mul_add(x, self.gradient(value, 1).mul_add(y, at_origin))
    }

    pub fn depth(&self, within: Within<'b>) -> Val<'b> {
        self.evaluate(Interpolant::Depth, within)
    }

    pub fn clamp_depth(&self, depth: Val<'b>) -> Val<'b> {
        let end = |end| self.primitives.word(|it| field!(it => Primitive.depth_range).element(end));
        depth.clamp(end(0), end(1))
    }

    /// How much of each pixel a smooth line of this width covers.
    pub fn line_coverage(&self, width: Val<'b>) -> Val<'b> {
        let centre = [self.b.float(0.5); 2];
        let across =
            width.mul_add(0.5, 0.5) - self.evaluate(Interpolant::ThirdWeight, centre).abs();
        // The first weight runs from 0 to 1 along the line. An end behind the eye is on the far side.
        let [second_w, first_w] = [0, 1].map(|index| self.w(index));
        let [x, y] = [0, 1].map(|axis| self.gradient(Interpolant::SecondWeight, axis) * second_w);
        let share = self.evaluate(Interpolant::SecondWeight, centre) * second_w;
        let facing = |share: Val<'b>, w: Val<'b>| w.lt(0).select(-share, share);
        let to_end = facing(share, second_w).min(facing(-share + 1, first_w));
        let along = to_end / x.mul_add(x, y * y).sqrt() + 0.5;
        across.clamp(0, 1) * along.clamp(0, 1)
    }

    fn flags(&self) -> Val<'b> {
        self.primitives.word(|it| field!(it => Primitive.flags))
    }

    pub fn is_front_facing(&self) -> Val<'b> {
        (self.flags() & Primitive::BACK_FACING).eq(0)
    }

    /// The barycentric weights of the second and third vertex.
    fn weights(&self, interpolation: Interpolation, within: Within<'b>) -> [Val<'b>; 2] {
        [(Interpolant::SecondWeight, 0), (Interpolant::ThirdWeight, 1)].map(|(weight, index)| {
            self.evaluate(weight, within)
                * match interpolation {
                    Interpolation::Linear => self.w(index),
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
            let record =
                |it: Ptr<'b, Primitive>| field!(it => Primitive.vertices).element(vertex).get();
            let addresses =
                self.primitives.0.map(|primitive| record(primitive) + (word / 4 * 16) as u32);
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
    /// Whether the lane starts as a helper invocation.
    pub is_helper: Val<'b>,
}

impl<'b> FragmentIo<'b, '_> {
    fn within(&self, point: SamplePoint, args: &[Val<'b>]) -> Within<'b> {
        let (quads, centre) = (self.quads, [self.quads.b.float(0.5); 2]);
        match (point, self.sample) {
            (SamplePoint::Offset, _) => [args[0], args[1]].map(|along| along + 0.5),
            (SamplePoint::Sample, _) => quads.sample_position(args[0]),
            (_, Some(sample)) => quads.sample_position(sample),
            (SamplePoint::Centroid, None) if quads.samples != Samples::X1 => {
                let is_partial =
                    self.coverage.ne(0) & self.coverage.ne((1u32 << quads.samples.count()) - 1);
                quads
                    .sample_position(self.coverage.unary(UnaryOp::TrailingZeros))
                    .map(|along| is_partial.select(along, 0.5))
            }
            (SamplePoint::Centroid | SamplePoint::Fragment, None) => centre,
        }
    }
}

impl<'b> StageIo<'b> for FragmentIo<'b, '_> {
    fn input(&self, Input { slot, interpolation, point, args }: Input<'b, '_>) -> Option<Val<'b>> {
        // The position is that of the fragment, however it is decorated.
        let is_position = matches!(slot, Slot::BuiltIn(BuiltIn::FragCoord, _));
        let within = self.within(if is_position { SamplePoint::Fragment } else { point }, args);
        let (quads, b) = (self.quads, self.quads.b);
        let layer = || field!(quads.batch => FragmentBatch.layer).get();
        let is_view = || field!(quads.batch => FragmentBatch.is_view).get();
        let from_vertices = || {
            quads
                .layout
                .word(slot)
                .map_or(b.int(0), |word| quads.interpolate(word, interpolation, within))
        };
        let Slot::BuiltIn(built_in, element) = slot else { return Some(from_vertices()) };
        let axis = element as usize % 2;
        Some(match (built_in, element) {
            (BuiltIn::FragCoord, 0 | 1) => {
                quads.positions.lanes[axis].to_signed(Type::F32) + within[axis]
            }
            (BuiltIn::FragCoord, 2) => quads.depth(within),
            (BuiltIn::FragCoord, _) => quads.evaluate(Interpolant::InverseW, within),
            (BuiltIn::FrontFacing, _) => quads.is_front_facing().to(Type::I32),
            (BuiltIn::PointCoord, _) => quads.weights(Interpolation::Linear, within)[axis],
            (BuiltIn::PrimitiveId, _) => quads.primitives.word(|it| field!(it => Primitive.id)),
            (BuiltIn::SampleId, _) => self.sample.unwrap_or(b.int(0)),
            (BuiltIn::SamplePosition, _) => within[axis],
            (BuiltIn::SampleMask, _) => self.coverage,
            (BuiltIn::Layer, _) => layer() * (is_view() ^ 1),
            (BuiltIn::ViewIndex, _) => layer() * is_view(),
            (BuiltIn::HelperInvocation, _) => self.is_helper.to(Type::I32),
            (BuiltIn::ViewportIndex, _) => quads.flags() % Primitive::BACK_FACING,
            (BuiltIn::ClipDistance | BuiltIn::CullDistance, _) => from_vertices(),
            _ => return None,
        })
    }
}
