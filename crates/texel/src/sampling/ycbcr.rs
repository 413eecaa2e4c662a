//! YCbCr conversion, with implicit reconstruction of chroma.

use ash::vk::{self, SamplerYcbcrModelConversion as Model};
use lacuna_image::{Encoding, FormatPlane};
use lacuna_ir::{Type, Val};

use super::{Filter, Location};
use crate::abi::Ptr;
use crate::element::{Plane, Texel};
use crate::resource::ViewKey;
use crate::{PlaneKey, PlaneRecord, Swizzle, YcbcrConversion};

/// The converted texel, and whether any part of it was not resident.
pub(super) fn sample<'b>(
    conversion: &YcbcrConversion,
    view: &ViewKey,
    luma: Plane<'b>,
    later_planes: Ptr<'b, PlaneRecord>,
    filter: &Filter<'b>,
    level: Val<'b>,
    at: &Location<'b>,
) -> (Texel<'b>, Val<'b>) {
    let (b, format) = (luma.builder(), view.planar.unwrap_or(luma.key.format));
    let filter = Filter { swizzle: Swizzle::IDENTITY, ..filter.clone() };
    let (mut texel, mut missing) = filter.sample(&luma.level(level), at);

    let mut chroma = |plane: Plane<'b>, divisor: [u32; 2], by_elements: bool| {
        let mut at = at.clone();
        for (axis, coordinate) in
            at.coordinates.iter_mut().enumerate().take(2).filter(|&(axis, _)| divisor[axis] == 2)
        {
            let is_cosited = conversion.chroma_offset[axis] == vk::ChromaLocation::COSITED_EVEN;
            let shift = b.float(if is_cosited { 0.5 } else { 0.0 });
            let size = luma.level(level).size(axis).to_signed(Type::F32);
            *coordinate = if filter.normalized {
                *coordinate + shift / size
            } else {
                (*coordinate + shift) * 0.5
            };
        }
        let is_linear = b.bool(conversion.chroma_filter == vk::Filter::LINEAR);
        let linear = if divisor == [1, 1] { filter.linear } else { is_linear };
        let (texel, is_missing) =
            Filter { linear, by_elements, ..filter.clone() }.sample(&plane.level(level), &at);
        missing = missing | is_missing;
        texel
    };
    if format.encoding() == Encoding::Chroma422 {
        let shared = chroma(luma, [2, 1], true);
        (texel[0], texel[2]) = (shared[0], shared[2]);
    } else if view.planar.is_some() {
        let mut blue_then_red = Vec::new();
        for (FormatPlane { format, divisor, .. }, index) in format.planes().skip(1).zip(0..) {
            let key = PlaneKey { format, arrangement: view.chroma_arrangement, ..luma.key };
            let sampled = chroma(
                Plane { key, record: later_planes.nth(b.int(index)).uniform() },
                divisor,
                false,
            );
            blue_then_red.extend(&sampled[..format.channels().len()]);
        }
        texel = [blue_then_red[1], texel[0], blue_then_red[0], texel[3]];
    }
    (
        convert(conversion, format.channels()[0].bits.max(8), conversion.components.apply(texel)),
        missing,
    )
}

fn convert<'b>(conversion: &YcbcrConversion, bits: u32, texel: Texel<'b>) -> Texel<'b> {
    if conversion.model == Model::RGB_IDENTITY {
        return texel;
    }
    let (max, unit) = (2f64.powi(bits.cast_signed()) - 1.0, 2f64.powi(bits.cast_signed() - 8));
    let is_narrow = conversion.range == vk::SamplerYcbcrRange::ITU_NARROW;
    let expand = |value: Val<'b>, zero: f64, span: f64| {
        let span = if is_narrow { span * unit } else { max };
        value.mul_add(max / span, -zero * unit / span)
    };
    let luma = expand(texel[1], if is_narrow { 16.0 } else { 0.0 }, 219.0);
    let [red, blue] = [texel[0], texel[2]].map(|chroma| expand(chroma, 128.0, 224.0));
    let (red_share, blue_share) = match conversion.model {
        Model::YCBCR_601 => (0.299, 0.114),
        Model::YCBCR_709 => (0.2126, 0.0722),
        Model::YCBCR_2020 => (0.2627, 0.0593),
        _ => return [red, luma, blue, texel[3]],
    };
    let green_share: f64 = 1.0 - red_share - blue_share;
    let [from_red, from_blue] = [red_share, blue_share].map(|share| 2.0 - 2.0 * share);
    let green = red.mul_add(
        -from_red * red_share / green_share,
        blue.mul_add(-from_blue * blue_share / green_share, luma),
    );
    [red.mul_add(from_red, luma), green, blue.mul_add(from_blue, luma), texel[3]]
}
