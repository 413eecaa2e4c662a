//! From a coordinate to the texels along its axis.

use ash::vk::SamplerAddressMode as Wrap;
use lacuna_ir::{Type, Val};
use smallvec::{SmallVec, smallvec};

use super::{Filter, Location};
use crate::element::Level;
use crate::limits::SUBTEXEL_BITS;

/// A linear filter rounds its position to this many steps in a texel, as GPUs do.
pub(super) const STEPS: u32 = 1 << SUBTEXEL_BITS;
/// Positions are cut to this many texels, which is far outside any level.
const FAR: f32 = (1 << 20) as f32;

/// Where the indices of a span can lie.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Reach {
    Inside,
    /// If the axis repeats, at most one period outside.
    Near,
    Anywhere,
}

/// The texels that a filter reads along one axis.
#[derive(Clone)]
pub(super) struct Span<'b> {
    /// One or two, before wrapping.
    pub indices: SmallVec<[Val<'b>; 2]>,
    pub size: Val<'b>,
    /// The weight of the second, below [`STEPS`].
    pub weight: Val<'b>,
    reach: Reach,
}

impl Span<'_> {
    /// The same without its second texel.
    pub fn first_only(&self) -> Self {
        Self { indices: smallvec![self.indices[0]], weight: self.weight.like(0), ..*self }
    }
}

impl<'b> Filter<'b> {
    pub(super) fn span(&self, level: &Level<'b>, at: &Location<'b>, axis: usize) -> Span<'b> {
        let size =
            if self.by_elements && axis == 0 { (level.size(0) + 1) / 2 } else { level.size(axis) };
        let (given, offset) = (at.coordinates[axis], at.offset.get(axis).copied());
        let is_nearest = self.linear.as_constant() == Some(0);
        let steps = if is_nearest { 1 } else { STEPS };
        let extent = (size * steps).to_signed(Type::F32);
        let scale = if self.normalized { extent } else { extent.like(steps) };
        // Half a texel back to the centre of the first, and half a step on so that truncation rounds.
        let shift = self.linear.select(given.like(0.5 - STEPS as f32 / 2.0), 0);
        let repeating = |within: Val<'b>| {
            // One more texel keeps it from being negative.
            let margin = if is_nearest { 0 } else { steps };
            within.mul_add(scale, shift + margin).to_signed(Type::I32) - margin
        };
        let reach = if offset.is_some() { Reach::Anywhere } else { Reach::Near };
        let (position, reach) = match self.wraps[axis] {
            // Removing whole periods first keeps the fraction's precision.
            Wrap::REPEAT => (repeating(given - given.floor()), reach),
            Wrap::MIRRORED_REPEAT => (repeating((given * 0.5).floor().mul_add(-2, given)), reach),
            Wrap::CLAMP_TO_EDGE if offset.is_none() && at.face.is_none() && !self.gathers => {
                let inside = given.mul_add(scale, shift).clamp(0, extent - steps);
                (inside.to_signed(Type::I32), Reach::Inside)
            }
            _ => {
                let far = FAR * steps as f32;
                (given.mul_add(scale, shift).clamp(-far, far).floor().to_signed(Type::I32), reach)
            }
        };
        let first = position.shr_signed(steps.ilog2()) + offset.unwrap_or(size.like(0));
        let weight = self.linear.select(position % steps, 0);
        let second = match reach {
            _ if is_nearest => None,
            _ if self.exact_footprint => Some(first + weight.min(1)),
            Reach::Inside => Some((first + 1).min(size - 1)),
            Reach::Near | Reach::Anywhere => Some(first + 1),
        };
        Span { indices: [first].into_iter().chain(second).collect(), size, weight, reach }
    }

    /// An index inside the level, whatever the input, and whether it stands for the border.
    pub(super) fn wrap(&self, axis: usize, index: Val<'b>, span: &Span<'b>) -> (Val<'b>, Val<'b>) {
        let Span { size, reach, .. } = *span;
        let (last, never) = (size - 1, index.builder().bool(false));
        let modulo = |period: Val<'b>| match () {
            _ if self.power_of_two => index & (period - 1),
            _ if reach == Reach::Anywhere => {
                let periods = (index.to_signed(Type::F32) + 0.5) / period.to_signed(Type::F32);
                index - periods.floor().to_signed(Type::I32) * period
            }
            // The index is at most one period out, on either side.
            _ => index.min(index - period).min(index + period),
        };
        match self.wraps[axis] {
            _ if reach == Reach::Inside => (index, never),
            Wrap::REPEAT if self.power_of_two => (modulo(size), never),
            Wrap::REPEAT => (modulo(size).min(last), never),
            Wrap::MIRRORED_REPEAT => {
                let within = modulo(size * 2);
                (within.min(size + last - within).min(last), never)
            }
            Wrap::MIRROR_CLAMP_TO_EDGE => ((index ^ index.shr_signed(31)).min(last), never),
            Wrap::CLAMP_TO_BORDER => (index.clamp(0, last), index.gt(last)),
            _ => (index.clamp(0, last), never),
        }
    }
}
