//! Between the words of an element and the four components that a shader sees.

use lacuna_image::{Channel, Component, Encoding, Format, Numeric, NumericClass};
use lacuna_ir::{BinaryOp, Type, Val};
use smallvec::{SmallVec, smallvec};

use super::srgb;
use crate::accessor::{decode_bytes, decode_texel};
use crate::compressed::{ByteScheme, decode_in_lanes};

/// Four components of the format's [`value_type`]. A 64-bit channel is the first two, low half first.
pub type Texel<'b> = [Val<'b>; 4];
/// The bits of an element, as a [`WordLayout`] splits them.
pub type Words<'b> = SmallVec<[Val<'b>; 4]>;

/// The integers in which an element is loaded and stored.
#[derive(Clone, Copy)]
pub struct WordLayout {
    /// The type of each.
    pub ty: Type,
    /// How many there are.
    pub count: usize,
}

impl WordLayout {
    /// The fewest words of at most 32 bits.
    pub fn of(format: Format) -> Self {
        Self::with_size(format, 1 << format.element_size().0.trailing_zeros())
    }

    /// Words that are aligned wherever a buffer may hold the format, so that none straddles a page.
    pub fn aligned(format: Format) -> Self {
        Self::with_size(format, format.word_size().0)
    }

    fn with_size(format: Format, bytes: u64) -> Self {
        let ty = Type::int(8 * bytes as u32).filter(|ty| ty.bits() < 32).unwrap_or(Type::I32);
        Self { ty, count: format.element_size().as_usize() / ty.bytes() as usize }
    }
}

/// `F32` or `I32`.
pub fn value_type(format: Format) -> Type {
    if format.class() == NumericClass::Float { Type::F32 } else { Type::I32 }
}

fn max_value(bits: u32) -> u32 {
    u32::MAX >> (32 - bits)
}

/// `number / max`, so that `max` itself gives exactly 1.
fn normalise(number: Val<'_>, max: u32) -> Val<'_> {
    let (number, reciprocal) = (number.to_signed(Type::F32), 1.0 / max as f32);
    if max <= 0xffff && max as f32 * reciprocal == 1.0 { number * reciprocal } else { number / max }
}

fn decode_channel<'b>(channel: Channel, words: &[Val<'b>]) -> Val<'b> {
    let (Channel { numeric, bits, .. }, word_bits) = (channel, words[0].ty().bits());
    let (word, shift) =
        (words[(channel.shift / word_bits) as usize].to(Type::I32), channel.shift % word_bits);
    let unsigned = word >> shift & max_value(bits);
    let signed = (word << (32 - bits - shift)).shr_signed(32 - bits);
    let from_half = |bits: Val<'b>| bits.to(Type::I16).bitcast(Type::F16).to(Type::F32);
    match numeric {
        Numeric::Unorm => normalise(unsigned, max_value(bits)),
        Numeric::Srgb => srgb::to_linear(normalise(unsigned, max_value(bits))),
        Numeric::Snorm => normalise(signed, max_value(bits - 1)).max(-1),
        Numeric::Uscaled => unsigned.to_signed(Type::F32),
        Numeric::Sscaled => signed.to_signed(Type::F32),
        Numeric::Uint => unsigned,
        Numeric::Sint => signed,
        Numeric::Sfloat if bits == 32 => word.bitcast(Type::F32),
        Numeric::Sfloat => from_half(unsigned),
        // These have the exponent of a half, and a shorter mantissa.
        Numeric::Ufloat => from_half(unsigned << (15 - bits)),
    }
}

/// The components of an element that is one texel. Missing ones are 0, 0, 0 and 1.
pub fn decode<'b>(format: Format, words: &[Val<'b>]) -> Texel<'b> {
    let zero = words[0].builder().int(0);
    decode_at(format, words, [zero; 2])
}

/// The components of the texel at `position` within its element.
pub(crate) fn decode_at<'b>(
    format: Format,
    words: &[Val<'b>],
    position: [Val<'b>; 2],
) -> Texel<'b> {
    let (b, channels) = (words[0].builder(), format.channels());
    let mut texel = [0.0, 0.0, 0.0, 1.0].map(|default| b.number(value_type(format), default));
    match format.encoding() {
        Encoding::Bc | Encoding::Etc | Encoding::Astc => {
            let number = position[1] * format.element_extent().width + position[0];
            texel = match ByteScheme::of(format.to_vk()) {
                Some(scheme) => {
                    let word = decode_bytes(scheme, words, number);
                    [0, 8, 16, 24].map(|shift| normalise(word >> shift & 0xff, 0xff))
                }
                None => decode_in_lanes(format.to_vk(), words, number)
                    .unwrap_or_else(|| decode_texel(format, words, number)),
            };
            if format.numeric() == Numeric::Srgb {
                texel[..3].iter_mut().for_each(|colour| *colour = srgb::to_linear(*colour));
            }
        }
        Encoding::SharedExponent => {
            // The bias is 15, and the nine bits of each mantissa lie below the point.
            let scale = (((words[0] >> 27) + (127 - 15 - 9)) << 23).bitcast(Type::F32);
            for channel in channels {
                texel[channel.component.index()] =
                    (words[0] >> channel.shift & 0x1ff).to_signed(Type::F32) * scale;
            }
        }
        _ if channels[0].bits == 64 => {
            texel.iter_mut().zip(words).for_each(|(half, &word)| *half = word);
        }
        _ => {
            for (index, &channel) in channels.iter().enumerate() {
                let (value, component) =
                    (decode_channel(channel, words), &mut texel[channel.component.index()]);
                let is_second_luma =
                    channels[..index].iter().any(|earlier| earlier.component == channel.component);
                *component = if is_second_luma {
                    position[0].eq(1).select(value, *component)
                } else {
                    value
                };
            }
        }
    }
    texel
}

/// A non-negative float with five bits of exponent, rounded to nearest.
fn encode_small_float(value: Val<'_>, bits: u32) -> Val<'_> {
    let (dropped, infinity) = (15 - bits, 0x1f << (bits - 5));
    let half = value.max(0).to(Type::F16).bits().to(Type::I32);
    let finite = ((half + (1 << (dropped - 1))) >> dropped).min(infinity - 1);
    value.ne(value).select(
        half.like(infinity | 1),
        value.eq(f32::INFINITY).select(half.like(infinity), finite),
    )
}

/// The bits of one channel, at the bottom of an `I32`. `value` is of either 32-bit type.
pub fn encode_channel(Channel { numeric, bits, .. }: Channel, value: Val<'_>) -> Val<'_> {
    let (float, mask) = (value.bitcast(Type::F32), max_value(bits.min(32)));
    match numeric {
        Numeric::Unorm => (float.clamp(0, 1) * mask).round().to_signed(Type::I32),
        Numeric::Srgb => (srgb::from_linear(float.clamp(0, 1)) * mask).round().to_signed(Type::I32),
        Numeric::Snorm => {
            (float.eq(float).select(float, 0).clamp(-1, 1) * (mask >> 1))
                .round()
                .to_signed(Type::I32)
                & mask
        }
        Numeric::Uscaled | Numeric::Sscaled => float.to_signed(Type::I32) & mask,
        Numeric::Uint | Numeric::Sint => value.bits() & mask,
        Numeric::Sfloat if bits == 32 => value.bits(),
        Numeric::Sfloat => float.to(Type::F16).bits().to(Type::I32),
        Numeric::Ufloat => encode_small_float(float, bits),
    }
}

fn encode_shared_exponent<'b>(texel: Texel<'b>) -> Val<'b> {
    const LARGEST: f32 = 511.0 * 128.0;
    let [red, green, blue, _] = texel.map(|value| value.bitcast(Type::F32).clamp(0, LARGEST));
    // Adding half a unit of the mantissa first gives the exponent that is right after rounding.
    let rounded = red.max(green).max(blue).bits() + (1 << 14);
    let exponent = (rounded >> 23).max(127 - 16) - (127 - 16);
    let scale = ((-exponent + (127 + 15 + 9)) << 23).bitcast(Type::F32);
    let mantissa = |value: Val<'b>| value.mul_add(scale, 0.5).to_signed(Type::I32);
    mantissa(red) | mantissa(green) << 9 | mantissa(blue) << 18 | exponent << 27
}

/// The words of an element that is one texel, in the layout of [`WordLayout::of`].
pub fn encode<'b>(format: Format, texel: Texel<'b>) -> Words<'b> {
    if format.encoding() == Encoding::SharedExponent {
        return smallvec![encode_shared_exponent(texel)];
    }
    if format.channels()[0].bits == 64 {
        return smallvec![texel[0].bits(), texel[1].bits()];
    }
    let WordLayout { ty, count } = WordLayout::of(format);
    let mut words: Words<'b> = smallvec![texel[0].builder().int(0); count];
    for &channel in format.channels().iter().filter(|channel| channel.bits > 0) {
        let word = &mut words[(channel.shift / ty.bits()) as usize];
        *word = *word
            | encode_channel(channel, texel[channel.component.index()])
                << (channel.shift % ty.bits());
    }
    words.into_iter().map(|word| word.to(ty)).collect()
}

/// The bits in word number `word` of the channels that `wanted` accepts.
pub fn channel_mask(format: Format, word: usize, wanted: impl Fn(Component) -> bool) -> u32 {
    let word_bits = WordLayout::of(format).ty.bits();
    let channels = format
        .channels()
        .iter()
        .filter(|one| wanted(one.component) && (one.shift / word_bits) as usize == word);
    channels.fold(0, |mask, one| mask | max_value(one.bits.clamp(1, 32)) << (one.shift % word_bits))
}

/// Brings integers into the range of narrower channels, which encoding would wrap.
pub fn saturate<'b>(format: Format, mut texel: Texel<'b>) -> Texel<'b> {
    for channel in format.channels().iter().filter(|channel| (1..32).contains(&channel.bits)) {
        let (value, half) = (&mut texel[channel.component.index()], 1i32 << (channel.bits - 1));
        *value = match format.class() {
            NumericClass::Uint => value.bits().binary(BinaryOp::MinU, 2 * half - 1),
            NumericClass::Sint => value.bits().clamp(-half, half - 1),
            NumericClass::Float => *value,
        };
    }
    texel
}

#[cfg(test)]
mod tests {
    use lacuna_ir::Builder;

    use super::*;

    /// The builder folds constants with the arithmetic that both tiers have.
    #[test]
    fn every_narrow_channel_survives_a_round_trip() {
        let mut seen = Vec::new();
        for format in Format::all().filter(|format| format.encoding() == Encoding::Plain) {
            let channel @ Channel { numeric, bits, .. } =
                Channel { shift: 0, ..format.channels()[0] };
            if bits > 16
                || matches!(numeric, Numeric::Sfloat | Numeric::Ufloat)
                || seen.contains(&(numeric, bits))
            {
                continue;
            }
            seen.push((numeric, bits));
            let max = max_value(bits);
            for code in 0..=max {
                // The lowest signed code is a second way to write -1.
                let canonical = code + u32::from(numeric == Numeric::Snorm && code == max / 2 + 1);
                let b = Builder::new();
                let again = encode_channel(channel, decode_channel(channel, &[b.int(code)]));
                assert_eq!(again.as_constant(), Some(canonical.into()), "{format:?}");
            }
        }
    }
}
