//! Filtering 8-bit channels in integers, two to an operation.

use lacuna_image::{Encoding, Format, Numeric};
use lacuna_ir::{BinaryOp, Type, Val};

use crate::element::{Texel, WordLayout};
use crate::limits::SUBTEXEL_BITS;

const WEIGHT_BITS: u32 = 14;
const ONE: u32 = 1 << WEIGHT_BITS;

/// The weights of the upper and of the lower two taps, each pair in one word. They add up to exactly
/// [`ONE`], so a flat colour stays as it is.
fn weight_pairs<'b>(weights: [Val<'b>; 2]) -> [Val<'b>; 2] {
    let last =
        weights[0].binary(BinaryOp::DotHalves, weights[1]) >> (2 * SUBTEXEL_BITS - WEIGHT_BITS);
    let [right, below] = weights.map(|weight| weight << (WEIGHT_BITS - SUBTEXEL_BITS));
    let split = |whole: Val<'b>, second: Val<'b>| whole - second + (second << 16);
    let lower = split(below, last);
    [split(right.like(ONE), right) - lower, lower]
}

fn is_bytes(format: Format) -> bool {
    format.encoding() == Encoding::Plain
        && WordLayout::of(format).count == 1
        && format.channels().iter().all(|one| one.numeric == Numeric::Unorm && one.bits == 8)
}

/// The mean of four words, rounded to even. `None` unless the format is one word of UNORM bytes.
pub fn mean_of_bytes<'b>(format: Format, words: [Val<'b>; 4]) -> Option<Val<'b>> {
    const EVEN_BYTES: u32 = 0x00ff_00ff;
    const ONES: u32 = 0x0001_0001;
    let mean = |shift: u32| {
        let [a, b, c, d] = words.map(|word| word.to(Type::I32) >> shift & EVEN_BYTES);
        let sum = a + b + c + d;
        ((sum + ONES + (sum >> 2 & ONES)) >> 2 & EVEN_BYTES) << shift
    };
    is_bytes(format).then(|| (mean(0) | mean(8)).to(words[0].ty()))
}

/// The filtered texel of four words, x fastest. `None` unless the format is one word of UNORM bytes.
pub(super) fn bilinear<'b>(
    format: Format,
    words: [Val<'b>; 4],
    weights: [Val<'b>; 2],
) -> Option<Texel<'b>> {
    if !is_bytes(format) {
        return None;
    }
    let (b, weights) = (words[0].builder(), weight_pairs(weights));
    let mut texel = [0.0, 0.0, 0.0, 1.0].map(|default| b.float(default));
    for channel in format.channels() {
        let row = |row: usize| {
            let [left, right] = [0, 1].map(|column| words[2 * row + column].to(Type::I32));
            let halves = if channel.shift < 16 {
                left & 0xffff | right << 16
            } else {
                left >> 16 | right & 0xffff_0000u32
            };
            (halves >> (channel.shift % 16) & 0x00ff_00ff).binary(BinaryOp::DotHalves, weights[row])
        };
        texel[channel.component.index()] =
            (row(0) + row(1)).to_signed(Type::F32) * (1.0 / (255 * ONE) as f32);
    }
    Some(texel)
}
