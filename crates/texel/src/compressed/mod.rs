//! The texels of one compressed block. sRGB is left encoded.

mod astc;
mod lanes;

use ash::vk::Format as F;
use lacuna_image::{Encoding, Format, Numeric};
pub(crate) use lanes::decode_in_lanes;

pub(crate) type Rgba = [f32; 4];

/// The texels in a block of any scheme but ASTC.
const BLOCK_TEXELS: usize = 16;
type Texels = [Rgba; BLOCK_TEXELS];

/// The schemes that the host decodes to four bytes for each texel.
#[derive(Clone, Copy)]
pub(crate) enum ByteScheme {
    Bc7,
    Etc,
    EtcWithCutouts,
    EtcWithAlpha,
}

impl ByteScheme {
    pub const ALL: [Self; 4] = [Self::Bc7, Self::Etc, Self::EtcWithCutouts, Self::EtcWithAlpha];

    pub fn of(format: F) -> Option<Self> {
        Some(match format {
            F::BC7_UNORM_BLOCK | F::BC7_SRGB_BLOCK => Self::Bc7,
            F::ETC2_R8G8B8_UNORM_BLOCK | F::ETC2_R8G8B8_SRGB_BLOCK => Self::Etc,
            F::ETC2_R8G8B8A1_UNORM_BLOCK | F::ETC2_R8G8B8A1_SRGB_BLOCK => Self::EtcWithCutouts,
            F::ETC2_R8G8B8A8_UNORM_BLOCK | F::ETC2_R8G8B8A8_SRGB_BLOCK => Self::EtcWithAlpha,
            _ => return None,
        })
    }

    /// The texels of `block`, row by row. A short block fills the first half.
    pub fn decode(self, block: &[u8; 16]) -> [[u8; 4]; BLOCK_TEXELS] {
        let etc = |decode: fn(&[u8], &mut [u32])| {
            let mut texels = [0; BLOCK_TEXELS];
            decode(block, &mut texels);
            texels.map(u32::to_le_bytes).map(|[b, g, r, a]| [r, g, b, a])
        };
        match self {
            Self::Bc7 => {
                let mut texels = [[0; 4]; BLOCK_TEXELS];
                bcdec_rs::bc7(block, texels.as_flattened_mut(), 16);
                texels
            }
            Self::Etc => etc(texture2ddecoder::decode_etc2_rgb_block),
            // The decoder leaves a transparent texel its colour, but the format makes it black.
            Self::EtcWithCutouts => etc(texture2ddecoder::decode_etc2_rgba1_block)
                .map(|texel| if texel[3] == 0 { [0; 4] } else { texel }),
            Self::EtcWithAlpha => etc(texture2ddecoder::decode_etc2_rgba8_block),
        }
    }
}

/// Replaces `texels` with those of a block of ASTC, EAC or BC6H, as [`ByteScheme::decode`] has them.
pub(crate) fn decompress(format: F, block: &[u8; 16], texels: &mut Vec<Rgba>) {
    texels.clear();
    match Format::from_vk(format).map(|known| (known, known.encoding())) {
        Some((known, Encoding::Astc)) => astc::decode(known, u128::from_le_bytes(*block), texels),
        Some((known, Encoding::Etc)) => texels.extend(eac_channels(known, block)),
        _ => {
            let mut colours = [[0.0; 3]; BLOCK_TEXELS];
            bcdec_rs::bc6h_float(
                block,
                colours.as_flattened_mut(),
                12,
                format == F::BC6H_SFLOAT_BLOCK,
            );
            texels.extend(colours.map(|[red, green, blue]| [red, green, blue, 1.0]));
        }
    }
}

fn eac_channels(format: Format, block: &[u8; 16]) -> Texels {
    let mut texels = [[0.0, 0.0, 0.0, 1.0]; BLOCK_TEXELS];
    let halves = block.as_chunks().0.iter().take(format.channels().len());
    for (channel, &half) in halves.enumerate() {
        let values = eac(half, format.numeric() == Numeric::Snorm);
        texels.iter_mut().zip(values).for_each(|(texel, value)| texel[channel] = value);
    }
    texels
}

/// The negative steps of each EAC table. Its positive steps are their complements.
const EAC_STEPS: [[i32; 4]; 16] = [
    [-3, -6, -9, -15],
    [-3, -7, -10, -13],
    [-2, -5, -8, -13],
    [-2, -4, -6, -13],
    [-3, -6, -8, -12],
    [-3, -7, -9, -11],
    [-4, -7, -8, -11],
    [-3, -5, -8, -11],
    [-2, -6, -8, -10],
    [-2, -5, -8, -10],
    [-2, -4, -8, -10],
    [-2, -5, -7, -10],
    [-3, -4, -7, -10],
    [-1, -2, -3, -10],
    [-4, -6, -8, -9],
    [-3, -5, -7, -9],
];

/// One channel of 11 bits. The crate that decodes ETC2 would keep only eight.
fn eac(block: [u8; 8], is_signed: bool) -> [f32; BLOCK_TEXELS] {
    let (base, least, most) = match is_signed {
        true => (i32::from(block[0].cast_signed()).max(-127) * 8, -1023, 1023),
        false => (i32::from(block[0]) * 8 + 4, 0, 2047),
    };
    let (scale, steps) = ((i32::from(block[1] >> 4) * 8).max(1), EAC_STEPS[block[1] as usize % 16]);
    std::array::from_fn(|texel| {
        // The indices go down each column in turn, from the highest bits.
        let index = (u64::from_be_bytes(block) >> (45 - 3 * (texel % 4 * 4 + texel / 4))) as usize;
        let step = if index & 4 == 0 { steps[index % 4] } else { !steps[index % 4] };
        (base + step * scale).clamp(least, most) as f32 / most as f32
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A decoder that panicked would abort the process, since generated code calls it.
    #[test]
    fn any_bits_decode_to_a_whole_block() {
        let (mut bits, mut texels) = (0x243f_6a88_85a3_08d3_1319_8a2e_0370_7345_u128, Vec::new());
        for format in Format::all().filter(|format| format.is_compressed()) {
            for _ in 0..20_000 {
                bits = bits.wrapping_mul(0x2360_ed05_1fc6_5da4_4385_df64_9fcc_f645).wrapping_add(1);
                let block = (bits ^ bits >> 64).to_le_bytes();
                let count = match ByteScheme::of(format.to_vk()) {
                    Some(scheme) => scheme.decode(&block).len(),
                    None => {
                        decompress(format.to_vk(), &block, &mut texels);
                        texels.len()
                    }
                };
                assert_eq!(count as u64, format.element_extent().volume(), "{format:?}");
            }
        }
    }
}
