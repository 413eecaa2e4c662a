//! Sets of the bytes of one page.

use std::ops::Range;
use std::sync::Arc;

/// The bytes of a page of the shadow.
pub(crate) const PAGE: usize = 4096;
const WORDS: usize = PAGE / 64;

/// The bits of word `index` that lie in `bytes`.
#[inline]
fn bits_in(bytes: &Range<usize>, index: usize) -> u64 {
    let below = |end: usize| !u64::MAX.unbounded_shl(end.saturating_sub(index * 64) as u32);
    below(bytes.end) & !below(bytes.start)
}

/// A bit for each byte.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Bitmap([u64; WORDS]);

impl Bitmap {
    pub const EMPTY: Self = Self([0; _]);

    #[inline(always)]
    pub fn add(&mut self, bytes: Range<usize>) {
        let (first, shift) = (bytes.start / 64, bytes.start % 64);
        match bytes.end - bytes.start {
            0 => {}
            size if shift + size <= 64 => self.0[first % WORDS] |= u64::MAX >> (64 - size) << shift,
            _ => (first..bytes.end.div_ceil(64))
                .for_each(|index| self.0[index] |= bits_in(&bytes, index)),
        }
    }

    /// Empties it into a mask.
    pub fn take(&mut self) -> Mask {
        Mask::of(std::mem::replace(self, Self::EMPTY))
    }
}

/// Most sets are one run, and need no memory of their own.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Mask {
    Run(u16, u16),
    /// At least two runs.
    Bits(Arc<Bitmap>),
}

impl Default for Mask {
    fn default() -> Self {
        Self::Run(0, 0)
    }
}

impl From<Range<usize>> for Mask {
    fn from(bytes: Range<usize>) -> Self {
        if bytes.is_empty() {
            Self::default()
        } else {
            Self::Run(bytes.start as u16, bytes.end as u16)
        }
    }
}

impl Mask {
    pub const ALL: Self = Self::Run(0, PAGE as u16);

    fn of(bitmap: Bitmap) -> Self {
        let words = &bitmap.0;
        let Some(first) = words.iter().position(|&word| word != 0) else { return Self::default() };
        let last = words.iter().rposition(|&word| word != 0).unwrap_or(first);
        let hull = first * 64 + words[first].trailing_zeros() as usize
            ..last * 64 + 64 - words[last].leading_zeros() as usize;
        let is_solid = (first..=last).all(|index| words[index] == bits_in(&hull, index));
        if is_solid { hull.into() } else { Self::Bits(bitmap.into()) }
    }

    fn as_run(&self) -> Option<Range<usize>> {
        match *self {
            Self::Run(start, end) => Some(start.into()..end.into()),
            Self::Bits(_) => None,
        }
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        match *self {
            Self::Run(start, end) => bits_in(&(start.into()..end.into()), index),
            Self::Bits(ref bitmap) => bitmap.0[index],
        }
    }

    fn combine(&self, other: &Self, combine: impl Fn(u64, u64) -> u64) -> Self {
        Self::of(Bitmap(std::array::from_fn(|index| combine(self.word(index), other.word(index)))))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        matches!(self, Self::Run(_, 0))
    }

    #[inline]
    pub fn meets_run(&self, bytes: Range<usize>) -> bool {
        match self.as_run() {
            Some(run) => run.start.max(bytes.start) < run.end.min(bytes.end),
            None => (bytes.start / 64..bytes.end.div_ceil(64))
                .any(|index| self.word(index) & bits_in(&bytes, index) != 0),
        }
    }

    pub fn meets(&self, other: &Self) -> bool {
        match (self.as_run(), other.as_run()) {
            (Some(run), _) => other.meets_run(run),
            (_, Some(run)) => self.meets_run(run),
            (None, None) => (0..WORDS).any(|index| self.word(index) & other.word(index) != 0),
        }
    }

    pub fn and(&self, other: &Self) -> Self {
        match (self.as_run(), other.as_run()) {
            (Some(a), Some(b)) => (a.start.max(b.start)..a.end.min(b.end)).into(),
            _ if *other == Self::ALL => self.clone(),
            _ if *self == Self::ALL => other.clone(),
            _ if !self.meets(other) => Self::default(),
            _ => self.combine(other, |a, b| a & b),
        }
    }

    pub fn or(&self, other: &Self) -> Self {
        match (self.as_run(), other.as_run()) {
            _ if other.is_empty() || *self == Self::ALL => self.clone(),
            _ if self.is_empty() || *other == Self::ALL => other.clone(),
            (Some(a), Some(b)) if a.start <= b.end && b.start <= a.end => {
                (a.start.min(b.start)..a.end.max(b.end)).into()
            }
            _ => self.combine(other, |a, b| a | b),
        }
    }

    pub fn minus(&self, other: &Self) -> Self {
        match (self.as_run(), other.as_run()) {
            _ if *other == Self::ALL => Self::default(),
            _ if !self.meets(other) => self.clone(),
            (Some(a), Some(b)) if b.start <= a.start => (b.end..a.end).into(),
            (Some(a), Some(b)) if a.end <= b.end => (a.start..b.start).into(),
            _ => self.combine(other, |a, b| a & !b),
        }
    }

    /// Takes bytes away, and says whether any are left.
    pub fn remove(&mut self, other: &Self) -> bool {
        *self = self.minus(other);
        !self.is_empty()
    }

    /// The first byte from `from` on that it has, or with `flip` lacks.
    fn next(&self, from: usize, flip: u64) -> usize {
        let found = |index: usize| (self.word(index) ^ flip) & bits_in(&(from..PAGE), index);
        let index = (from / 64..WORDS).find(|&index| found(index) != 0);
        index.map_or(PAGE, |index| index * 64 + found(index).trailing_zeros() as usize)
    }

    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        let mut end = 0;
        std::iter::from_fn(move || {
            let start = self.next(end, 0);
            end = self.next(start, u64::MAX);
            (start < end).then_some(start..end)
        })
    }

    pub fn first_run(&self) -> Option<Range<usize>> {
        self.runs().next()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_operation_agrees_with_plain_sets() {
        let shapes: [&[(usize, usize)]; 8] = [
            &[],
            &[(0, PAGE)],
            &[(0, 64)],
            &[(63, 65)],
            &[(64, 4000)],
            &[(1, 2), (3, 200)],
            &[(2, 3), (200, PAGE)],
            &[(70, 71)],
        ];
        let mask = |shape: &[(usize, usize)]| {
            let mut bitmap = Bitmap::EMPTY;
            shape.iter().for_each(|&(start, end)| bitmap.add(start..end));
            bitmap.take()
        };
        let has = |shape: &[(usize, usize)], byte| {
            shape.iter().any(|&(start, end)| (start..end).contains(&byte))
        };
        for (a, b) in shapes.into_iter().flat_map(|a| shapes.map(|b| (a, b))) {
            let agrees = |result: Mask, rule: fn(bool, bool) -> bool| {
                let expected =
                    Vec::from_iter((0..PAGE).filter(|&byte| rule(has(a, byte), has(b, byte))));
                assert_eq!(Vec::from_iter(result.runs().flatten()), expected, "{a:?} {b:?}");
                assert_eq!(result.is_empty(), expected.is_empty());
            };
            agrees(mask(a).and(&mask(b)), |a, b| a && b);
            agrees(mask(a).or(&mask(b)), |a, b| a || b);
            agrees(mask(a).minus(&mask(b)), |a, b| a && !b);
            assert_eq!(mask(a).meets(&mask(b)), !mask(a).and(&mask(b)).is_empty());
        }
    }
}
