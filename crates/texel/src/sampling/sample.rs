//! Sampling: the level of detail, mip filtering and anisotropy around a [`Filter`].

use ash::vk::{self, SamplerAddressMode as Wrap, SamplerReductionMode as Reduction};
use lacuna_image::{Numeric, NumericClass};
use lacuna_ir::{Type, UnaryOp, Val};
use smallvec::SmallVec;

use super::cube::Face;
use super::filter::has_special_values;
use super::{
    Action, Filter, ImageArgs, ImageOp, ImageParams, Loads, Location, LodMode, Space, ycbcr,
};
use crate::abi::field;
use crate::element::{Plane, Texel, value_type};
use crate::limits::MAX_LOD_BIAS;
use crate::numeric::{Axis, coarse_derivative, coarse_log2, dot};
use crate::resource::{SamplerKey, ViewKey};
use crate::{Sampler, Scrutiny, View};

type Vector<'b> = SmallVec<[Val<'b>; 3]>;

/// A filtered texel, and whether any part of it was not resident.
type Sampled<'b> = (Texel<'b>, Val<'b>);

/// The line along which an anisotropic filter takes its samples.
struct Streak<'b> {
    /// A whole `F32`, at least 1.
    samples: Val<'b>,
    direction: Vector<'b>,
}

struct Sampling<'b, 'k> {
    params: ImageParams<'b>,
    plane: Plane<'b>,
    view: &'k ViewKey,
    sampler: &'k SamplerKey,
    op: ImageOp,
    args: &'k ImageArgs<'b>,
    loads: Loads,
}

pub(super) fn sample<'b>(
    params: ImageParams<'b>,
    plane: Plane<'b>,
    view: &ViewKey,
    sampler: &SamplerKey,
    op: ImageOp,
    args: &ImageArgs<'b>,
    loads: Loads,
) -> Sampled<'b> {
    let (this, b) = (Sampling { params, plane, view, sampler, op, args, loads }, plane.builder());
    let at = this.location();
    if let Action::Gather(component) = op.action {
        let filter = Filter { exact_footprint: false, gathers: true, ..this.filter(b.bool(true)) };
        let (taps, missing) = filter.taps(&plane.level(b.int(0)), &at);
        return ([2, 3, 1, 0].map(|tap| taps[tap % taps.len()][usize::from(component)]), missing);
    }

    let (unclamped, streak) = this.level_of_detail(&at);
    let min_lod = field!(this.params.sampler => Sampler.min_lod).get();
    let lod = unclamped.clamp(
        args.min_lod.map_or(min_lod, |own| own.max(min_lod)),
        field!(this.params.sampler => Sampler.max_lod).get(),
    );
    let last_level =
        if view.mipmapped { field!(params.view => View.levels).get() - 1 } else { b.int(0) };
    let mut level =
        if view.mipmapped { lod.clamp(0, last_level.to_signed(Type::F32)) } else { b.float(0.0) };
    let filters = plane.key.format.class() == NumericClass::Float;
    let blends_levels =
        view.mipmapped && filters && sampler.mipmap_mode == vk::SamplerMipmapMode::LINEAR;
    if !blends_levels {
        level = (level + 0.5).unary(UnaryOp::Ceil) - 1;
    }
    if op.action == Action::QueryLod {
        return ([level, unclamped, level, level], b.bool(false));
    }

    let [magnifying, minifying] = [sampler.mag_filter, sampler.min_filter]
        .map(|one| b.bool(filters && one == vk::Filter::LINEAR));
    let filter = this.filter(lod.le(0).select(magnifying, minifying));
    let (first_level, weight) = (level.floor().to_signed(Type::I32), level - level.floor());
    let across_levels = |at: &Location<'b>| {
        if !blends_levels {
            return this.one_level(&filter, first_level, at);
        }
        this.two_levels(&filter, [first_level, (first_level + 1).min(last_level)], weight, at)
    };
    let Some(Streak { samples, direction }) = streak else { return across_levels(&at) };

    let most = [1, 2, 4, 8]
        .into_iter()
        .fold(samples, |most, distance| most.max(most.shuffle(b.lane() ^ distance)));
    this.accumulate(most.first().to_signed(Type::I32).clamp(1, 16), |step, sum| {
        let taken = step.to_signed(Type::F32);
        let along = (taken.min(samples - 1) + 0.5) / samples - 0.5;
        let coordinates = at
            .coordinates
            .iter()
            .zip(&direction)
            .map(|(&centre, axis)| axis.mul_add(along, centre))
            .collect();
        let (texel, missing) = across_levels(&Location { coordinates, ..at.clone() });
        // A running mean, which lanes that have all their samples leave alone.
        let blended =
            filter.blend(sum, texel, taken.lt(samples).select(taken.like(1) / (taken + 1), 0));
        (std::array::from_fn(|i| step.eq(0).select(texel[i], blended[i])), missing)
    })
}

impl<'b> Sampling<'b, '_> {
    fn direction(&self) -> [Val<'b>; 3] {
        std::array::from_fn(|axis| self.args.coordinates[axis])
    }

    fn location(&self) -> Location<'b> {
        let (b, is_cube) = (self.plane.builder(), self.op.space == Space::Cube);
        let faces = if is_cube { 6 } else { 1 };
        let last = ((self.plane.layers() / faces).max(1) - 1).to_signed(Type::F32);
        let layer = self
            .args
            .layer
            .map_or(b.int(0), |layer| layer.round().clamp(0, last).to_signed(Type::I32) * faces);
        let face = is_cube.then(|| Face::towards(self.direction()));
        Location {
            coordinates: face.map_or(self.args.coordinates[..].into(), |face| {
                face.coordinates(self.direction())[..].into()
            }),
            offset: self.args.offset.clone(),
            layer: (self.op.space != Space::Volume).then_some(layer),
            face,
        }
    }

    /// How the normalised coordinates change along each axis of the screen.
    fn gradients(&self, at: &Location<'b>) -> [Vector<'b>; 2] {
        [(Axis::X, 0), (Axis::Y, 1)].map(|(axis, index)| {
            let change = |coordinate: usize| match self.args.gradients[index].get(coordinate) {
                Some(&given) => given,
                None => coarse_derivative(self.args.coordinates[coordinate], axis),
            };
            match at.face {
                Some(face) => {
                    face.gradient(self.direction(), std::array::from_fn(change))[..].into()
                }
                None => (0..at.coordinates.len()).map(change).collect(),
            }
        })
    }

    /// The biased level of detail before it is clamped.
    fn level_of_detail(&self, at: &Location<'b>) -> (Val<'b>, Option<Streak<'b>>) {
        let (b, bias) =
            (self.plane.builder(), field!(self.params.sampler => Sampler.lod_bias).get());
        let given = self.args.lod.unwrap_or(b.float(0.0));
        if self.op.lod == LodMode::Explicit {
            return (given + bias, None);
        }
        let (gradients, base) = (self.gradients(at), self.plane.level(b.int(0)));
        let squares = gradients.clone().map(|gradient| {
            let texels: Vector<'b> = gradient
                .iter()
                .zip(0..)
                .map(|(&change, axis)| change * base.size(axis).to_signed(Type::F32))
                .collect();
            dot(&texels, &texels)
        });
        let (mut longest, shortest) = (squares[0].max(squares[1]), squares[0].min(squares[1]));
        let is_anisotropic = self.sampler.anisotropic
            && at.face.is_none()
            && self.plane.key.format.class() == NumericClass::Float;
        let streak = is_anisotropic.then(|| {
            let most = field!(self.params.sampler => Sampler.max_anisotropy).get();
            // Under magnification one sample already covers the footprint.
            let ratio = (longest / shortest.max(1)).sqrt().clamp(1, most);
            longest = longest / (ratio * ratio);
            let along_x = squares[0].ge(squares[1]);
            let direction = gradients[0]
                .iter()
                .zip(&gradients[1])
                .map(|(&x, &y)| along_x.select(x, y))
                .collect();
            Streak { samples: (ratio - 0.05).unary(UnaryOp::Ceil), direction }
        });
        let bias = if self.op.lod == LodMode::Bias {
            (bias + given).clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS)
        } else {
            bias
        };
        (coarse_log2(longest).mul_add(0.5, bias), streak)
    }

    fn filter(&self, linear: Val<'b>) -> Filter<'b> {
        let sampler = self.sampler;
        let is_normalised = self.plane.key.format.numeric() == Numeric::Unorm;
        let reference = self
            .args
            .reference
            .map(|reference| if is_normalised { reference.clamp(0, 1) } else { reference });
        let reports_residency = self.op.reports_residency && self.plane.key.paged;
        // One pass over the screen after another reads its input so.
        let expects_centres =
            !self.view.mipmapped && self.op.space == Space::Plane && reference.is_none();
        Filter {
            linear,
            normalized: !sampler.unnormalized,
            wraps: if self.op.space == Space::Cube {
                [Wrap::CLAMP_TO_EDGE; 3]
            } else {
                sampler.address_modes
            },
            power_of_two: self.view.power_of_two,
            border: field!(self.params.sampler => Sampler.border).each().map(|word| word.get()),
            swizzle: self.view.swizzle,
            compare: reference
                .map(|reference| (sampler.compare.unwrap_or(vk::CompareOp::ALWAYS), reference)),
            reduction: sampler.reduction,
            exact_footprint: reports_residency
                || sampler.reduction != Reduction::WEIGHTED_AVERAGE
                || expects_centres && has_special_values(self.plane.key.format),
            gathers: false,
            expects_centres,
            by_elements: false,
            loads: self.loads,
        }
    }

    fn one_level(&self, filter: &Filter<'b>, level: Val<'b>, at: &Location<'b>) -> Sampled<'b> {
        match &self.sampler.ycbcr {
            Some(conversion) => {
                let chroma = field!(self.params.view => View.later_planes).follow();
                ycbcr::sample(conversion, self.view, self.plane, chroma, filter, level, at)
            }
            None => filter.sample(&self.plane.level(level), at),
        }
    }

    /// Blends two levels, of which the second has `weight`. It is skipped when no lane needs it.
    fn two_levels(
        &self,
        filter: &Filter<'b>,
        levels: [Val<'b>; 2],
        weight: Val<'b>,
        at: &Location<'b>,
    ) -> Sampled<'b> {
        let (b, needs_second) = (self.plane.builder(), weight.gt(0));
        // The checker must not see a lane in a level that it has no use for.
        let levels = match self.plane.key.scrutiny {
            Scrutiny::None if !self.plane.key.tracks => levels,
            _ => [levels[0], needs_second.select(levels[1], levels[0])],
        };
        let sum = [(); 4].map(|()| b.variable(value_type(self.plane.key.format)));
        let missing = b.variable(Type::Bool);
        let keep = |(texel, is_missing): Sampled<'b>| {
            sum.iter().zip(texel).for_each(|(cell, value)| cell.set(value));
            missing.set(is_missing);
        };
        b.block(|done| {
            // Side by side, the two levels wait for memory at the same time.
            b.when(needs_second.any() & b.bool(self.sampler.ycbcr.is_none()), || {
                let footprints = levels.map(|level| filter.footprint(&self.plane.level(level), at));
                let [Some(first), Some(second)] =
                    footprints.each_ref().map(|one| one.near_tiles.as_ref())
                else {
                    return;
                };
                b.branch((first.holds() & second.holds()).all(), || {
                    let taps = [first.load(), second.load()];
                    let [first, second] =
                        [0, 1].map(|level| filter.combine(&footprints[level], &taps[level]));
                    keep((
                        filter.blend(first.0, second.0, weight),
                        first.1 | second.1 & needs_second,
                    ));
                    b.exit(done);
                });
            });
            // Otherwise one copy of the filter serves both.
            keep(self.accumulate(needs_second.any().to(Type::I32) + 1, |step, sum| {
                let is_first = step.eq(0);
                let (texel, missing) =
                    self.one_level(filter, is_first.select(levels[0], levels[1]), at);
                let missing = missing & (is_first | needs_second);
                // The sum starts as zero, so the whole way from there is the first level itself.
                if self.sampler.reduction == Reduction::WEIGHTED_AVERAGE {
                    return (
                        filter.blend(sum, texel, is_first.select(b.float(1.0), weight)),
                        missing,
                    );
                }
                let blended = filter.blend(sum, texel, weight);
                (std::array::from_fn(|i| is_first.select(texel[i], blended[i])), missing)
            }));
        });
        (sum.map(|cell| cell.get()), missing.get())
    }

    /// Runs `step` a uniform number of times, passing it its own last texel.
    fn accumulate(
        &self,
        steps: Val<'b>,
        step: impl FnOnce(Val<'b>, Texel<'b>) -> Sampled<'b>,
    ) -> Sampled<'b> {
        let b = self.plane.builder();
        let sum = [(); 4].map(|()| b.variable(value_type(self.plane.key.format)));
        let (missing, counter) = (b.variable(Type::Bool), b.variable(Type::I32));
        b.block(|done| {
            b.forever(|| {
                let (texel, is_missing) = step(counter.get(), sum.map(|cell| cell.get()));
                sum.iter().zip(texel).for_each(|(cell, value)| cell.set(value));
                missing.set(missing.get() | is_missing);
                counter.set(counter.get() + 1);
                b.exit_if(counter.get().ge(steps), done);
            });
        });
        (sum.map(|cell| cell.get()), missing.get())
    }
}
