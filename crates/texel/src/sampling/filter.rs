//! Filtering within one level: the taps, and their weighted sum.

use ash::vk::{self, SamplerAddressMode as Wrap, SamplerReductionMode as Reduction};
use lacuna_check::Direction;
use lacuna_image::{Component, Format, Numeric};
use lacuna_ir::{Type, Val};
use smallvec::SmallVec;

use super::bytes;
use super::cube::Face;
use super::span::{STEPS, Span};
use crate::element::{Level, NearTiles, Tap, Texel, choose_taps, decode_at, value_type};
use crate::numeric::lerp;
use crate::{Scrutiny, Swizzle};

/// Whether `a` stands to `b` as `op` says.
pub fn compare<'b>(op: vk::CompareOp, a: Val<'b>, b: Val<'b>) -> Val<'b> {
    match op {
        vk::CompareOp::LESS => a.lt(b),
        vk::CompareOp::EQUAL => a.eq(b),
        vk::CompareOp::LESS_OR_EQUAL => a.le(b),
        vk::CompareOp::GREATER => a.gt(b),
        vk::CompareOp::NOT_EQUAL => a.ne(b),
        vk::CompareOp::GREATER_OR_EQUAL => a.ge(b),
        _ => a.builder().bool(op == vk::CompareOp::ALWAYS),
    }
}

/// Whether texels of `format` can be infinite, or no number.
pub(super) fn has_special_values(format: Format) -> bool {
    matches!(format.numeric(), Numeric::Sfloat | Numeric::Ufloat)
}

/// A point in a level.
#[derive(Clone, Default)]
pub struct Location<'b> {
    /// One `F32` for each axis.
    pub coordinates: SmallVec<[Val<'b>; 3]>,
    /// Whole texels to add along each axis.
    pub offset: SmallVec<[Val<'b>; 4]>,
    /// A layer that exists. For a cube, that of its first face. A 3D view has none.
    pub layer: Option<Val<'b>>,
    pub(super) face: Option<Face<'b>>,
}

/// How the taps of a bilinear filter are best loaded. Both ways give the same words.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Loads {
    /// Each by itself.
    Apart,
    /// Through the four tiles around each quad, where they lie in those. It needs wide permutations.
    Together,
}

/// How texels are read and combined.
#[derive(Clone)]
pub struct Filter<'b> {
    /// Whether the lane filters linearly.
    pub(super) linear: Val<'b>,
    pub(super) normalized: bool,
    pub(super) wraps: [Wrap; 3],
    pub(super) power_of_two: bool,
    pub(super) border: Texel<'b>,
    pub(super) swizzle: Swizzle,
    pub(super) compare: Option<(vk::CompareOp, Val<'b>)>,
    pub(super) reduction: Reduction,
    /// Whether a texel of weight zero must stay unread, since even reading it would show.
    pub(super) exact_footprint: bool,
    /// Whether the first axis counts the elements of a 4:2:2 format, which is how its chroma is read.
    pub(super) by_elements: bool,
    /// Whether the taps are wanted by themselves, so that even one of weight zero must be the right one.
    pub(super) gathers: bool,
    /// Whether all lanes often lie on the centres of texels, which is then worth a test.
    pub(super) expects_centres: bool,
    pub(super) loads: Loads,
}

/// The elements that a filter reads from one level, first axis fastest.
pub(super) struct Footprint<'b> {
    level: Level<'b>,
    elements: Vec<Element<'b>>,
    /// The weight of the second texel along each axis, as a [`Span`] has it.
    weights: Vec<Val<'b>>,
    pub near_tiles: Option<NearTiles<'b>>,
}

struct Element<'b> {
    layer: Option<Val<'b>>,
    coordinates: Vec<Val<'b>>,
    /// The position of the texel in it.
    within: [Val<'b>; 2],
    is_border: Val<'b>,
}

impl<'b> Footprint<'b> {
    fn offsets(&self) -> Vec<Val<'b>> {
        let offset = |element: &Element<'b>| {
            let terms = element.coordinates.iter().enumerate().rev();
            terms.fold(self.level.start(element.layer), |sum, (axis, &at)| {
                sum + self.level.along(axis, at)
            })
        };
        self.elements.iter().map(offset).collect()
    }

    /// Tells the checker of the taps, if it asks for that. Those that stand for the border do not
    /// count, nor, if they are `weighed`, those of weight zero.
    fn announce(&self, weighed: bool) {
        let plane = self.level.plane;
        if plane.key.scrutiny != Scrutiny::Image && !plane.key.tracks {
            return;
        }
        let counts = |(tap, element): (usize, &Element<'b>)| {
            let seconds = self.weights.iter().enumerate().filter(|(axis, _)| tap >> axis & 1 == 1);
            let weights = seconds.filter(|_| weighed).map(|(_, weight)| weight.ne(0));
            weights.fold(!element.is_border, |all, one| all & one)
        };
        let counts = self.elements.iter().enumerate().map(counts);
        plane.announce(&Vec::from_iter(self.offsets().into_iter().zip(counts)), Direction::Read);
    }

    fn load(&self) -> Vec<Tap<'b>> {
        let plane = self.level.plane;
        match &self.near_tiles {
            Some(near_tiles) => choose_taps(
                near_tiles.holds().all(),
                || near_tiles.load(),
                || plane.load_apart(&self.offsets()),
            ),
            None => plane.load_taps(&self.offsets()),
        }
    }

    fn is_missing(&self, taps: &[Tap<'b>]) -> Val<'b> {
        let is_missing = |(tap, element): (&Tap<'b>, &Element<'b>)| !(tap.1 | element.is_border);
        taps.iter()
            .zip(&self.elements)
            .map(is_missing)
            .fold(self.level.plane.builder().bool(false), |any, one| any | one)
    }
}

impl<'b> Filter<'b> {
    /// A filter of unnormalised coordinates that clamps to the edge.
    pub fn plain(linear: Val<'b>, loads: Loads) -> Self {
        Self {
            linear,
            normalized: false,
            wraps: [Wrap::CLAMP_TO_EDGE; 3],
            power_of_two: false,
            border: [linear.builder().int(0); 4],
            swizzle: Swizzle::IDENTITY,
            compare: None,
            reduction: Reduction::WEIGHTED_AVERAGE,
            exact_footprint: false,
            by_elements: false,
            gathers: false,
            expects_centres: false,
            loads,
        }
    }

    fn border_texel(&self, level: &Level<'b>, texel: Texel<'b>, is_border: Val<'b>) -> Texel<'b> {
        let format = level.plane.key.format;
        let mut replaced = texel;
        for channel in format.channels() {
            let index = channel.component.index();
            let border = self.border[index].bitcast(value_type(format));
            let border = match channel.numeric {
                Numeric::Unorm | Numeric::Srgb if channel.component != Component::Depth => {
                    border.clamp(0, 1)
                }
                Numeric::Snorm => border.clamp(-1, 1),
                _ => border,
            };
            replaced[index] = is_border.select(border, texel[index]);
        }
        replaced
    }

    pub(super) fn footprint(&self, level: &Level<'b>, at: &Location<'b>) -> Footprint<'b> {
        self.footprint_of(&self.spans(level, at), level, at)
    }

    fn spans(&self, level: &Level<'b>, at: &Location<'b>) -> Vec<Span<'b>> {
        (0..at.coordinates.len()).map(|axis| self.span(level, at, axis)).collect()
    }

    fn footprint_of(
        &self,
        spans: &[Span<'b>],
        level: &Level<'b>,
        at: &Location<'b>,
    ) -> Footprint<'b> {
        let (b, format) = (level.plane.builder(), level.plane.key.format);
        let width = spans[0].indices.len();
        let mut element = format.element_extent().to_array();
        element[0] = if self.by_elements { 1 } else { element[0] };

        // The builder merges the terms that taps share.
        let locate = |tap: usize| {
            let mut indices: Vec<_> = spans
                .iter()
                .zip(0..)
                .map(|(span, axis)| span.indices[(tap >> axis) % width])
                .collect();
            let mut layer = at.layer;
            if let Some(mut face) = at.face {
                if width > 1 {
                    let folded;
                    let texel = indices
                        .iter()
                        .map(|&index| self.linear.select(index, index.clamp(0, spans[0].size - 1)));
                    let texel: Vec<_> = texel.collect();
                    (face, folded) = face.fold([texel[0], texel[1]], spans[0].size);
                    indices = folded.into();
                }
                layer = layer.map(|first| (first + face.index()).min(level.plane.layers() - 1));
            }
            let (mut within, mut is_border) = ([b.int(0); 3], b.bool(false));
            for (axis, index) in indices.iter_mut().enumerate() {
                let (texel, is_outside) = self.wrap(axis, *index, &spans[axis]);
                *index = texel / element[axis];
                (within[axis], is_border) = (texel % element[axis], is_border | is_outside);
            }
            Element { layer, coordinates: indices, within: [within[0], within[1]], is_border }
        };
        let elements: Vec<_> = (0..width.pow(spans.len() as u32)).map(locate).collect();
        let near_tiles = match &elements[..] {
            [first, _, _, last] if self.loads == Loads::Together && at.face.is_none() => {
                let ends = [0, 1].map(|axis| [first, last].map(|end| end.coordinates[axis]));
                NearTiles::around(*level, at.layer, ends)
            }
            _ => None,
        };
        Footprint {
            level: *level,
            elements,
            weights: spans.iter().map(|span| span.weight).collect(),
            near_tiles,
        }
    }

    fn decode(&self, footprint: &Footprint<'b>, taps: &[Tap<'b>]) -> Vec<Texel<'b>> {
        let level = &footprint.level;
        let (b, format) = (level.plane.builder(), level.plane.key.format);
        let texel = |((words, _), element): (&Tap<'b>, &Element<'b>)| {
            let mut texel = self.border_texel(
                level,
                decode_at(format, words, element.within),
                element.is_border,
            );
            if let Some((op, reference)) = self.compare {
                texel[0] = compare(op, reference, texel[0].bitcast(Type::F32))
                    .select(b.float(1.0), 0)
                    .bitcast(texel[0].ty());
            }
            self.swizzle.apply(texel)
        };
        taps.iter().zip(&footprint.elements).map(texel).collect()
    }

    /// The texels of the footprint, first axis fastest, and whether any was not resident.
    pub fn taps(&self, level: &Level<'b>, at: &Location<'b>) -> (Vec<Texel<'b>>, Val<'b>) {
        let footprint = self.footprint(level, at);
        footprint.announce(false);
        let taps = footprint.load();
        (self.decode(&footprint, &taps), footprint.is_missing(&taps))
    }

    /// The filtered texel, if it can be had without decoding each tap.
    fn filter_bytes(&self, footprint: &Footprint<'b>, taps: &[Tap<'b>]) -> Option<Texel<'b>> {
        let is_plain = self.compare.is_none()
            && self.reduction == Reduction::WEIGHTED_AVERAGE
            && footprint.elements.iter().all(|element| element.is_border.as_constant() == Some(0));
        let taps: &[Tap<'b>; 4] = taps.try_into().ok().filter(|_| is_plain)?;
        let (words, weights) =
            (taps.each_ref().map(|tap| tap.0[0]), [0, 1].map(|axis| footprint.weights[axis]));
        Some(self.swizzle.apply(bytes::bilinear(footprint.level.plane.key.format, words, weights)?))
    }

    /// Joins two results, of which the second has `weight`.
    pub fn blend(&self, first: Texel<'b>, second: Texel<'b>, weight: Val<'b>) -> Texel<'b> {
        std::array::from_fn(|index| {
            let (first, second) = (first[index], second[index]);
            match self.reduction {
                _ if first.as_constant().is_some()
                    && first.as_constant() == second.as_constant() =>
                {
                    first
                }
                _ if !first.ty().is_float() => first,
                Reduction::MIN => weight.eq(0).select(first, first.min(second)),
                Reduction::MAX => weight.eq(0).select(first, first.max(second)),
                _ => lerp(first, second, weight),
            }
        })
    }

    /// The filtered texel, and whether any part of it was not resident.
    pub fn sample(&self, level: &Level<'b>, at: &Location<'b>) -> (Texel<'b>, Val<'b>) {
        let (b, is_nearest) = (self.linear.builder(), self.linear.as_constant() == Some(0));
        let filtered = |spans: &[Span<'b>], at: &Location<'b>| {
            let footprint = self.footprint_of(spans, level, at);
            self.combine(&footprint, &footprint.load())
        };
        let flatten = |([red, green, blue, alpha], missing): (Texel<'b>, Val<'b>)| {
            [red, green, blue, alpha, missing]
        };
        let sample = |at: &Location<'b>| flatten(filtered(&self.spans(level, at), at));
        let [texel @ .., missing] = match at.face {
            _ if is_nearest => sample(at),
            None if self.expects_centres => {
                let spans = self.spans(level, at);
                let weights = spans.iter().fold(b.int(0), |all, span| all | span.weight);
                let one_tap = || {
                    let (texel, missing) =
                        filtered(&Vec::from_iter(spans.iter().map(Span::first_only)), at);
                    // Infinity and -0 must come out as they would beside lanes that take four taps.
                    let is_float = has_special_values(level.plane.key.format);
                    flatten((
                        if is_float { self.blend(texel, texel, b.float(0.0)) } else { texel },
                        missing,
                    ))
                };
                b.choose(weights.eq(0).all(), one_tap, || sample(at))
            }
            None => sample(at),
            // Away from its edges, a face is a layer like any other.
            Some(face) => {
                let stays = |axis| {
                    let span = self.span(level, at, axis);
                    span.indices[0].lt(span.size - 1)
                };
                let layer =
                    at.layer.map(|first| (first + face.index()).min(level.plane.layers() - 1));
                let flat = Location { layer, face: None, ..at.clone() };
                b.choose((stays(0) & stays(1)).all(), || sample(&flat), || sample(at))
            }
        };
        (texel, missing)
    }

    /// The same, from the taps of a footprint.
    pub(super) fn combine(
        &self,
        footprint: &Footprint<'b>,
        taps: &[Tap<'b>],
    ) -> (Texel<'b>, Val<'b>) {
        footprint.announce(true);
        let missing = footprint.is_missing(taps);
        if let Some(texel) = self.filter_bytes(footprint, taps) {
            return (texel, missing);
        }
        let mut texels = self.decode(footprint, taps);
        for &weight in &footprint.weights {
            let weight = weight.to_signed(Type::F32) * (1.0 / STEPS as f32);
            texels = texels
                .chunks(2)
                .map(|pair| {
                    pair.get(1).map_or(pair[0], |&second| self.blend(pair[0], second, weight))
                })
                .collect();
        }
        (texels[0], missing)
    }
}
