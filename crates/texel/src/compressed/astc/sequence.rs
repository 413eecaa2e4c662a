//! ASTC's integer sequences: values that each have some low bits and perhaps a trit or a quint.

use super::field;

/// The values that each element of a sequence can take.
#[derive(Clone, Copy)]
pub(super) struct Range {
    /// 3 with a trit, 5 with a quint, and otherwise 1.
    radix: u32,
    bits: u32,
}

/// How many values each range has.
pub(super) const LEVELS: [u32; 21] =
    [2, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 40, 48, 64, 80, 96, 128, 160, 192, 256];

impl Range {
    pub fn new(levels: u32) -> Self {
        let bits = levels.trailing_zeros();
        Self { radix: levels >> bits, bits }
    }

    /// The bits that follow each value of a group. Together they hold the group's trits or quints.
    fn shared_bits(self) -> &'static [u32] {
        match self.radix {
            3 => &[2, 2, 1, 2, 1],
            5 => &[3, 2, 2],
            _ => &[0],
        }
    }

    /// The bits that `count` values take.
    pub fn size(self, count: u32) -> u32 {
        count * self.bits + self.shared_bits().iter().cycle().take(count as usize).sum::<u32>()
    }

    /// Fills `values` from the low end of `stream`. `scale` takes a trit or a quint, and the low bits.
    fn read(self, stream: u128, values: &mut [u32], scale: impl Fn(u32, u32) -> u32) {
        let mut position = 0;
        let mut take = |count: u32| {
            position += count;
            field(stream, position - count, count)
        };
        for group in values.chunks_mut(self.shared_bits().len()) {
            let (mut shared, mut filled) = (0, 0);
            for (value, &count) in group.iter_mut().zip(self.shared_bits()) {
                *value = take(self.bits);
                shared |= take(count) << filled;
                filled += count;
            }
            let digits = if self.radix == 3 { trits(shared) } else { quints(shared) };
            group.iter_mut().zip(digits).for_each(|(value, digit)| *value = scale(digit, *value));
        }
    }

    /// Repeats low bits until they fill `width`.
    fn repeat(self, low: u32, width: u32) -> u32 {
        let copies = width.div_ceil(self.bits);
        (0..copies).fold(0, |all, _| all << self.bits | low) >> (copies * self.bits - width)
    }

    /// Reads colour values, from 0 to 255.
    pub fn read_colours(self, stream: u128, values: &mut [u32]) {
        self.read(stream, values, |digit, low| {
            let x = low >> 1;
            let (spread, step) = match (self.radix, self.bits) {
                (1, _) => return self.repeat(low, 8),
                (3, 1) => (0, 204),
                (3, 2) => (x * 0x116, 93),
                (3, 3) => (x << 7 | x << 2 | x, 44),
                (3, 4) => (x << 6 | x, 22),
                (3, 5) => (x << 5 | x >> 2, 11),
                (3, _) => (x << 4 | x >> 4, 5),
                (_, 1) => (0, 113),
                (_, 2) => (x * 0x10c, 54),
                (_, 3) => (x << 7 | x << 1 | x >> 1, 26),
                (_, 4) => (x << 6 | x >> 1, 13),
                _ => (x << 5 | x >> 3, 6),
            };
            mirror(digit * step + spread, low, 8)
        });
    }

    /// Reads weights, from 0 to 64.
    pub fn read_weights(self, stream: u128, values: &mut [u32]) {
        self.read(stream, values, |digit, low| {
            let x = low >> 1;
            let weight = match (self.radix, self.bits) {
                (1, _) => self.repeat(low, 6),
                (radix, 0) => return digit * 64 / (radix - 1),
                (3, 1) => mirror(digit * 50, low, 6),
                (3, 2) => mirror(digit * 23 + x * 0x45, low, 6),
                (3, _) => mirror(digit * 11 + (x << 5 | x), low, 6),
                (_, 1) => mirror(digit * 28, low, 6),
                _ => mirror(digit * 13 + x * 0x42, low, 6),
            };
            weight + u32::from(weight > 32)
        });
    }
}

/// A value of `width` bits. `quarters` counts from the top of the range if `low` is odd.
fn mirror(quarters: u32, low: u32, width: u32) -> u32 {
    if low & 1 == 0 { quarters >> 2 } else { (1 << width) - 1 - (quarters >> 2) }
}

fn trits(shared: u32) -> [u32; 5] {
    let t = |start, count| field(shared.into(), start, count);
    let (rest, fourth, fifth) = match (t(2, 3), t(5, 2)) {
        (7, _) => (t(5, 3) << 2 | t(0, 2), 2, 2),
        (_, 3) => (t(0, 5), t(7, 1), 2),
        _ => (t(0, 5), t(5, 2), t(7, 1)),
    };
    match (rest & 3, rest >> 2 & 3, rest >> 4) {
        (3, middle, high) => [middle.min(2), high, 2, fourth, fifth],
        (low, 3, _) => [low, 2, 2, fourth, fifth],
        (low, middle, high) => [low, middle, high, fourth, fifth],
    }
}

fn quints(shared: u32) -> [u32; 5] {
    let q = |start, count| field(shared.into(), start, count);
    let (rest, third) = match (q(1, 2), q(5, 2)) {
        (3, 0) => return [4, 4, if q(0, 1) == 1 { 4 } else { q(3, 2) }, 0, 0],
        (3, high) => (q(3, 2) << 3 | (3 - high) << 1 | q(0, 1), 4),
        (_, high) => (q(0, 5), high),
    };
    if rest & 7 == 5 { [rest >> 3, 4, third, 0, 0] } else { [rest & 7, rest >> 3, third, 0, 0] }
}
