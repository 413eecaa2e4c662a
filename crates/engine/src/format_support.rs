//! What can be done with each format.

use ash::vk::{self, FormatFeatureFlags2 as Feature};
use lacuna_image::{Component, Encoding, Format, Numeric, NumericClass, Samples};

/// The features of a format. One with optimal features can have sparse residency if it has a
/// standard block shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[expect(missing_docs, reason = "the fields are those of VkFormatProperties3")]
pub struct FormatFeatures {
    pub linear: Feature,
    pub optimal: Feature,
    pub buffer: Feature,
}

fn when(condition: bool, features: Feature) -> Feature {
    if condition { features } else { Feature::empty() }
}

/// The features of `format`.
pub fn format_features(format: Format) -> FormatFeatures {
    let optimal = image_features(format);
    let has_rows = !format.is_depth_or_stencil() && !format.is_compressed();
    FormatFeatures { linear: when(has_rows, optimal), optimal, buffer: buffer_features(format) }
}

/// The sample counts of optimal 2D images of `format`.
pub fn sample_counts(format: Format) -> vk::SampleCountFlags {
    // Vulkan allows several samples only in formats that can be attachments.
    let multisampled = Feature::COLOR_ATTACHMENT | Feature::DEPTH_STENCIL_ATTACHMENT;
    if !image_features(format).intersects(multisampled) {
        return vk::SampleCountFlags::TYPE_1;
    }
    vk::SampleCountFlags::from_raw(Samples::ALL.iter().map(|samples| samples.count()).sum())
}

fn is_scaled(format: Format) -> bool {
    matches!(format.numeric(), Numeric::Uscaled | Numeric::Sscaled)
}

/// Whether the channels have unused bits, as in the 10- and 12-bit video formats.
fn is_padded(format: Format) -> bool {
    let used: u32 = format.channels().iter().map(|channel| channel.bits).sum();
    format.encoding() == Encoding::Plain && u64::from(used) < format.element_size().0 * 8
}

/// Whether shaders can read and write elements. Of the 64-bit formats, SPIR-V has only two.
fn has_texel_access(format: Format) -> bool {
    let is_wide = format.channels()[0].bits == 64;
    !is_scaled(format)
        && (!is_wide || format.channels().len() == 1 && format.class() != NumericClass::Float)
}

fn storage_features(format: Format, plain: Feature, atomic: Feature) -> Feature {
    let storable = format.encoding() == Encoding::Plain
        && format.numeric() != Numeric::Srgb
        && format.element_size().0.is_power_of_two();
    let is_one_word = matches!(format.channels(), [only] if only.bits >= 32);
    let unformatted = Feature::STORAGE_READ_WITHOUT_FORMAT | Feature::STORAGE_WRITE_WITHOUT_FORMAT;
    when(storable, plain | unformatted | when(is_one_word, atomic))
}

fn image_features(format: Format) -> Feature {
    let readable = Feature::TRANSFER_SRC | Feature::TRANSFER_DST | Feature::SAMPLED_IMAGE;
    let filtered = Feature::SAMPLED_IMAGE_FILTER_LINEAR | Feature::SAMPLED_IMAGE_FILTER_MINMAX;
    let ycbcr = Feature::MIDPOINT_CHROMA_SAMPLES
        | Feature::COSITED_CHROMA_SAMPLES
        | Feature::SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER
        | Feature::SAMPLED_IMAGE_YCBCR_CONVERSION_SEPARATE_RECONSTRUCTION_FILTER;
    let blit = Feature::BLIT_SRC | Feature::BLIT_DST;

    if format.is_depth_or_stencil() {
        let depth = filtered | Feature::SAMPLED_IMAGE_DEPTH_COMPARISON;
        let has_depth = format.channel(Component::Depth).is_some();
        return readable | blit | Feature::DEPTH_STENCIL_ATTACHMENT | when(has_depth, depth);
    }
    let needs_conversion = is_padded(format) && format.channels().len() == 4;
    match format.encoding() {
        Encoding::Planar => readable | filtered | ycbcr | Feature::DISJOINT,
        Encoding::Chroma422 => readable | filtered | ycbcr,
        Encoding::Plain if needs_conversion => readable | filtered | ycbcr,
        Encoding::Bc | Encoding::Etc | Encoding::Astc | Encoding::SharedExponent => {
            readable | filtered | Feature::BLIT_SRC
        }
        _ if !has_texel_access(format) => Feature::empty(),
        // A quad of such texels could straddle pages, so they are not drawn to.
        _ if !format.element_size().0.is_power_of_two() => {
            readable | Feature::BLIT_SRC | when(format.class() == NumericClass::Float, filtered)
        }
        _ => {
            let is_float = format.class() == NumericClass::Float;
            // Drawing would lose the padding of a video format, which only copies keep.
            let is_drawable = format.channels()[0].bits < 64 && !is_padded(format);
            let blend = when(is_float, Feature::COLOR_ATTACHMENT_BLEND);
            readable
                | storage_features(format, Feature::STORAGE_IMAGE, Feature::STORAGE_IMAGE_ATOMIC)
                | when(is_drawable, blit | Feature::COLOR_ATTACHMENT | blend)
                | when(is_float, filtered)
        }
    }
}

fn buffer_features(format: Format) -> Feature {
    let is_plain = format.encoding() == Encoding::Plain && !is_padded(format);
    if !is_plain || format.is_depth_or_stencil() || format.numeric() == Numeric::Srgb {
        return Feature::empty();
    }
    let storage = storage_features(
        format,
        Feature::STORAGE_TEXEL_BUFFER,
        Feature::STORAGE_TEXEL_BUFFER_ATOMIC,
    );
    Feature::VERTEX_BUFFER | when(has_texel_access(format), Feature::UNIFORM_TEXEL_BUFFER | storage)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_texels_that_drawing_keeps_whole_are_attachments() {
        let optimal = |format| format_features(Format::from_vk(format).unwrap()).optimal;
        for format in [vk::Format::R10X6_UNORM_PACK16, vk::Format::R8G8B8_UNORM] {
            assert!(optimal(format).contains(Feature::SAMPLED_IMAGE | Feature::TRANSFER_DST));
            assert!(!optimal(format).intersects(Feature::COLOR_ATTACHMENT | Feature::BLIT_DST));
        }
        assert!(optimal(vk::Format::R16_UNORM).contains(Feature::COLOR_ATTACHMENT));
    }
}
