//! BC1 to BC5, in the lane IR. A texel of these is so quickly found that no block is worth decoding.

use ash::vk::Format as F;
use lacuna_ir::{BinaryOp, Type, Val};

use crate::numeric::lerp;

fn float(number: Val<'_>) -> Val<'_> {
    number.to_signed(Type::F32)
}

/// The colour of a block of two words, and whether it is the transparent black that only BC1 has.
fn colour<'b>(
    [ends, codes]: [Val<'b>; 2],
    texel: Val<'b>,
    is_bc1: bool,
) -> ([Val<'b>; 3], Val<'b>) {
    let (b, code) = (texel.builder(), codes >> (texel * 2) & 3);
    let has_three = b.bool(is_bc1) & (ends & 0xffff).le(ends >> 16);
    // The share of the second colour in sixths, as one digit for each code.
    let sixths = has_three.select(b.int(0x0360), 0x4260) >> (code * 4) & 7;
    let is_black = has_three & code.eq(3);
    let weights = [is_black.select(b.int(0), b.int(6) - sixths), sixths];
    let weights = weights[0] | weights[1] << 16;
    let channel = |(shift, max): (u32, u32)| {
        let sum = (ends >> shift & (max << 16 | max)).binary(BinaryOp::DotHalves, weights);
        (float(sum) * (1.0 / (6 * max) as f32).next_up()).min(1)
    };
    ([(11, 31), (5, 63), (0, 31)].map(channel), is_black)
}

/// The value of a block of two words that holds one channel.
fn channel<'b>([low, high]: [Val<'b>; 2], texel: Val<'b>, is_signed: bool) -> Val<'b> {
    let codes = texel.lt(8).select(low >> 16 | high << 16, high >> 8);
    let code = codes >> (texel % 8 * 3) & 7;
    let [first, second] = [24, 16].map(|unused| {
        float(if is_signed { (low << unused).shr_signed(24) } else { low << unused >> 24 })
    });
    let (has_eight, (least, most)) =
        (first.gt(second), if is_signed { (-127, 127) } else { (0, 255) });
    let weight = float(code - 1) * has_eight.select(first.like(1.0 / 7.0), 1.0 / 5.0);
    let weight = code.lt(2).select(float(code), weight);
    let value = lerp(first.max(least), second.max(least), weight);
    let extreme = code.eq(6).select(value.like(least), most);
    (has_eight | code.lt(6)).select(value, extreme) / most
}

/// Texel number `texel` of the block with these words, unless the format is another. sRGB is left encoded.
pub(crate) fn decode_in_lanes<'b>(
    format: F,
    words: &[Val<'b>],
    texel: Val<'b>,
) -> Option<[Val<'b>; 4]> {
    let [zero, one] = [0.0, 1.0].map(|number| texel.builder().float(number));
    let half = |index: usize| [words[2 * index], words[2 * index + 1]];
    let with_alpha =
        |([red, green, blue], _): ([Val<'b>; 3], Val<'b>), alpha| [red, green, blue, alpha];
    let is_signed = matches!(format, F::BC4_SNORM_BLOCK | F::BC5_SNORM_BLOCK);
    let nth = |index| channel(half(index), texel, is_signed);
    Some(match format {
        F::BC1_RGB_UNORM_BLOCK | F::BC1_RGB_SRGB_BLOCK => {
            with_alpha(colour(half(0), texel, true), one)
        }
        F::BC1_RGBA_UNORM_BLOCK | F::BC1_RGBA_SRGB_BLOCK => {
            let colour = colour(half(0), texel, true);
            with_alpha(colour, colour.1.select(zero, one))
        }
        F::BC2_UNORM_BLOCK | F::BC2_SRGB_BLOCK => {
            let alpha = texel.lt(8).select(words[0], words[1]) >> (texel * 4) & 15;
            with_alpha(colour(half(1), texel, false), float(alpha) / 15)
        }
        F::BC3_UNORM_BLOCK | F::BC3_SRGB_BLOCK => with_alpha(colour(half(1), texel, false), nth(0)),
        F::BC4_UNORM_BLOCK | F::BC4_SNORM_BLOCK => [nth(0), zero, zero, one],
        F::BC5_UNORM_BLOCK | F::BC5_SNORM_BLOCK => [nth(0), nth(1), zero, one],
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use lacuna_ir::Builder;

    use super::*;

    /// The builder folds constants with the arithmetic that both tiers have.
    fn decoded(format: F, block: [u8; 16]) -> Vec<[f32; 4]> {
        let b = Builder::new();
        let words =
            Vec::from_iter(block.as_chunks().0.iter().map(|&it| b.int(u32::from_le_bytes(it))));
        let number = |value: Val<'_>| f32::from_bits(value.as_constant().unwrap() as u32);
        (0..16)
            .map(|texel| decode_in_lanes(format, &words, b.int(texel)).unwrap().map(number))
            .collect()
    }

    fn blocks() -> impl Iterator<Item = [u8; 16]> {
        let random =
            |seed: u128| seed.wrapping_mul(0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835).to_be_bytes();
        (1..200).map(random).chain([[0; 16], [0xff; 16], [0x80; 16]])
    }

    #[test]
    fn colours_are_those_of_another_decoder_before_it_rounds() {
        type Decode = fn(&[u8], &mut [u8], usize);
        for (format, decode) in [
            (F::BC1_RGBA_UNORM_BLOCK, bcdec_rs::bc1 as Decode),
            (F::BC2_UNORM_BLOCK, bcdec_rs::bc2),
            (F::BC3_UNORM_BLOCK, bcdec_rs::bc3),
        ] {
            for block in blocks() {
                let mut expected = [0; 64];
                decode(&block, &mut expected, 16);
                for (ours, theirs) in decoded(format, block).as_flattened().iter().zip(expected) {
                    assert!((ours * 255.0 - f32::from(theirs)).abs() < 1.0, "{format:?} {block:?}");
                }
            }
        }
    }

    #[test]
    fn single_channels_are_those_of_another_decoder() {
        for (format, is_signed) in [(F::BC5_UNORM_BLOCK, false), (F::BC5_SNORM_BLOCK, true)] {
            // Decoders differ on the second way to write -1.
            for block in blocks().filter(|block| !block.contains(&0x80)) {
                let mut expected = [0.0; 32];
                bcdec_rs::bc5_float(&block, &mut expected, 8, is_signed);
                for (ours, theirs) in decoded(format, block).iter().zip(expected.chunks(2)) {
                    assert!((0..2).all(|at| (ours[at] - theirs[at]).abs() < 1e-6), "{block:?}");
                }
            }
        }
    }

    #[test]
    fn white_is_exactly_one() {
        let white = [0xff, 0xff, 0xfe, 0xff, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
        assert_eq!(decoded(F::BC1_RGB_UNORM_BLOCK, white), [[1.0; 4]; 16]);
    }
}
