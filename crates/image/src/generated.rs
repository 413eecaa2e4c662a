// Generated from vk.xml by `cargo run -p lacuna-codegen`. Do not edit.

use crate::format::{Channel, Component, Component::*, Encoding, FormatInfo};
use crate::format::{Numeric, Numeric::*};

const fn channel(component: Component, numeric: Numeric, shift: u32, bits: u32) -> Channel {
    Channel { component, numeric, shift, bits }
}

/// Sorted by `raw`.
        #[rustfmt::skip]
        pub(crate) static FORMATS: &[FormatInfo] = &[
    // VK_FORMAT_R4G4_UNORM_PACK8
    FormatInfo { raw: 1, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 4, 4), channel(G, Unorm, 0, 4)], planes: &[] },
    // VK_FORMAT_R4G4B4A4_UNORM_PACK16
    FormatInfo { raw: 2, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 12, 4), channel(G, Unorm, 8, 4), channel(B, Unorm, 4, 4), channel(A, Unorm, 0, 4)], planes: &[] },
    // VK_FORMAT_B4G4R4A4_UNORM_PACK16
    FormatInfo { raw: 3, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(B, Unorm, 12, 4), channel(G, Unorm, 8, 4), channel(R, Unorm, 4, 4), channel(A, Unorm, 0, 4)], planes: &[] },
    // VK_FORMAT_R5G6B5_UNORM_PACK16
    FormatInfo { raw: 4, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 11, 5), channel(G, Unorm, 5, 6), channel(B, Unorm, 0, 5)], planes: &[] },
    // VK_FORMAT_B5G6R5_UNORM_PACK16
    FormatInfo { raw: 5, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(B, Unorm, 11, 5), channel(G, Unorm, 5, 6), channel(R, Unorm, 0, 5)], planes: &[] },
    // VK_FORMAT_R5G5B5A1_UNORM_PACK16
    FormatInfo { raw: 6, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 11, 5), channel(G, Unorm, 6, 5), channel(B, Unorm, 1, 5), channel(A, Unorm, 0, 1)], planes: &[] },
    // VK_FORMAT_B5G5R5A1_UNORM_PACK16
    FormatInfo { raw: 7, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(B, Unorm, 11, 5), channel(G, Unorm, 6, 5), channel(R, Unorm, 1, 5), channel(A, Unorm, 0, 1)], planes: &[] },
    // VK_FORMAT_A1R5G5B5_UNORM_PACK16
    FormatInfo { raw: 8, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 15, 1), channel(R, Unorm, 10, 5), channel(G, Unorm, 5, 5), channel(B, Unorm, 0, 5)], planes: &[] },
    // VK_FORMAT_R8_UNORM
    FormatInfo { raw: 9, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 8)], planes: &[] },
    // VK_FORMAT_R8_SNORM
    FormatInfo { raw: 10, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 8)], planes: &[] },
    // VK_FORMAT_R8_USCALED
    FormatInfo { raw: 11, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 8)], planes: &[] },
    // VK_FORMAT_R8_SSCALED
    FormatInfo { raw: 12, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 8)], planes: &[] },
    // VK_FORMAT_R8_UINT
    FormatInfo { raw: 13, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 8)], planes: &[] },
    // VK_FORMAT_R8_SINT
    FormatInfo { raw: 14, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 8)], planes: &[] },
    // VK_FORMAT_R8_SRGB
    FormatInfo { raw: 15, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Srgb, 0, 8)], planes: &[] },
    // VK_FORMAT_R8G8_UNORM
    FormatInfo { raw: 16, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 8), channel(G, Unorm, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8_SNORM
    FormatInfo { raw: 17, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 8), channel(G, Snorm, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8_USCALED
    FormatInfo { raw: 18, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 8), channel(G, Uscaled, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8_SSCALED
    FormatInfo { raw: 19, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 8), channel(G, Sscaled, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8_UINT
    FormatInfo { raw: 20, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 8), channel(G, Uint, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8_SINT
    FormatInfo { raw: 21, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 8), channel(G, Sint, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8_SRGB
    FormatInfo { raw: 22, bytes: 2, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Srgb, 0, 8), channel(G, Srgb, 8, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_UNORM
    FormatInfo { raw: 23, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 8), channel(G, Unorm, 8, 8), channel(B, Unorm, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_SNORM
    FormatInfo { raw: 24, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 8), channel(G, Snorm, 8, 8), channel(B, Snorm, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_USCALED
    FormatInfo { raw: 25, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 8), channel(G, Uscaled, 8, 8), channel(B, Uscaled, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_SSCALED
    FormatInfo { raw: 26, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 8), channel(G, Sscaled, 8, 8), channel(B, Sscaled, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_UINT
    FormatInfo { raw: 27, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 8), channel(G, Uint, 8, 8), channel(B, Uint, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_SINT
    FormatInfo { raw: 28, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 8), channel(G, Sint, 8, 8), channel(B, Sint, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8_SRGB
    FormatInfo { raw: 29, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Srgb, 0, 8), channel(G, Srgb, 8, 8), channel(B, Srgb, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_UNORM
    FormatInfo { raw: 30, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Unorm, 0, 8), channel(G, Unorm, 8, 8), channel(R, Unorm, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_SNORM
    FormatInfo { raw: 31, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Snorm, 0, 8), channel(G, Snorm, 8, 8), channel(R, Snorm, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_USCALED
    FormatInfo { raw: 32, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Uscaled, 0, 8), channel(G, Uscaled, 8, 8), channel(R, Uscaled, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_SSCALED
    FormatInfo { raw: 33, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Sscaled, 0, 8), channel(G, Sscaled, 8, 8), channel(R, Sscaled, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_UINT
    FormatInfo { raw: 34, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Uint, 0, 8), channel(G, Uint, 8, 8), channel(R, Uint, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_SINT
    FormatInfo { raw: 35, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Sint, 0, 8), channel(G, Sint, 8, 8), channel(R, Sint, 16, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8_SRGB
    FormatInfo { raw: 36, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Srgb, 0, 8), channel(G, Srgb, 8, 8), channel(R, Srgb, 16, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_UNORM
    FormatInfo { raw: 37, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 8), channel(G, Unorm, 8, 8), channel(B, Unorm, 16, 8), channel(A, Unorm, 24, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_SNORM
    FormatInfo { raw: 38, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 8), channel(G, Snorm, 8, 8), channel(B, Snorm, 16, 8), channel(A, Snorm, 24, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_USCALED
    FormatInfo { raw: 39, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 8), channel(G, Uscaled, 8, 8), channel(B, Uscaled, 16, 8), channel(A, Uscaled, 24, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_SSCALED
    FormatInfo { raw: 40, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 8), channel(G, Sscaled, 8, 8), channel(B, Sscaled, 16, 8), channel(A, Sscaled, 24, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_UINT
    FormatInfo { raw: 41, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 8), channel(G, Uint, 8, 8), channel(B, Uint, 16, 8), channel(A, Uint, 24, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_SINT
    FormatInfo { raw: 42, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 8), channel(G, Sint, 8, 8), channel(B, Sint, 16, 8), channel(A, Sint, 24, 8)], planes: &[] },
    // VK_FORMAT_R8G8B8A8_SRGB
    FormatInfo { raw: 43, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(R, Srgb, 0, 8), channel(G, Srgb, 8, 8), channel(B, Srgb, 16, 8), channel(A, Unorm, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_UNORM
    FormatInfo { raw: 44, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Unorm, 0, 8), channel(G, Unorm, 8, 8), channel(R, Unorm, 16, 8), channel(A, Unorm, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_SNORM
    FormatInfo { raw: 45, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Snorm, 0, 8), channel(G, Snorm, 8, 8), channel(R, Snorm, 16, 8), channel(A, Snorm, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_USCALED
    FormatInfo { raw: 46, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Uscaled, 0, 8), channel(G, Uscaled, 8, 8), channel(R, Uscaled, 16, 8), channel(A, Uscaled, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_SSCALED
    FormatInfo { raw: 47, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Sscaled, 0, 8), channel(G, Sscaled, 8, 8), channel(R, Sscaled, 16, 8), channel(A, Sscaled, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_UINT
    FormatInfo { raw: 48, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Uint, 0, 8), channel(G, Uint, 8, 8), channel(R, Uint, 16, 8), channel(A, Uint, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_SINT
    FormatInfo { raw: 49, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Sint, 0, 8), channel(G, Sint, 8, 8), channel(R, Sint, 16, 8), channel(A, Sint, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8A8_SRGB
    FormatInfo { raw: 50, bytes: 4, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(B, Srgb, 0, 8), channel(G, Srgb, 8, 8), channel(R, Srgb, 16, 8), channel(A, Unorm, 24, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_UNORM_PACK32
    FormatInfo { raw: 51, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 24, 8), channel(B, Unorm, 16, 8), channel(G, Unorm, 8, 8), channel(R, Unorm, 0, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_SNORM_PACK32
    FormatInfo { raw: 52, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Snorm, 24, 8), channel(B, Snorm, 16, 8), channel(G, Snorm, 8, 8), channel(R, Snorm, 0, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_USCALED_PACK32
    FormatInfo { raw: 53, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Uscaled, 24, 8), channel(B, Uscaled, 16, 8), channel(G, Uscaled, 8, 8), channel(R, Uscaled, 0, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_SSCALED_PACK32
    FormatInfo { raw: 54, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Sscaled, 24, 8), channel(B, Sscaled, 16, 8), channel(G, Sscaled, 8, 8), channel(R, Sscaled, 0, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_UINT_PACK32
    FormatInfo { raw: 55, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Uint, 24, 8), channel(B, Uint, 16, 8), channel(G, Uint, 8, 8), channel(R, Uint, 0, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_SINT_PACK32
    FormatInfo { raw: 56, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Sint, 24, 8), channel(B, Sint, 16, 8), channel(G, Sint, 8, 8), channel(R, Sint, 0, 8)], planes: &[] },
    // VK_FORMAT_A8B8G8R8_SRGB_PACK32
    FormatInfo { raw: 57, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 24, 8), channel(B, Srgb, 16, 8), channel(G, Srgb, 8, 8), channel(R, Srgb, 0, 8)], planes: &[] },
    // VK_FORMAT_A2R10G10B10_UNORM_PACK32
    FormatInfo { raw: 58, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 30, 2), channel(R, Unorm, 20, 10), channel(G, Unorm, 10, 10), channel(B, Unorm, 0, 10)], planes: &[] },
    // VK_FORMAT_A2R10G10B10_SNORM_PACK32
    FormatInfo { raw: 59, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Snorm, 30, 2), channel(R, Snorm, 20, 10), channel(G, Snorm, 10, 10), channel(B, Snorm, 0, 10)], planes: &[] },
    // VK_FORMAT_A2R10G10B10_USCALED_PACK32
    FormatInfo { raw: 60, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Uscaled, 30, 2), channel(R, Uscaled, 20, 10), channel(G, Uscaled, 10, 10), channel(B, Uscaled, 0, 10)], planes: &[] },
    // VK_FORMAT_A2R10G10B10_SSCALED_PACK32
    FormatInfo { raw: 61, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Sscaled, 30, 2), channel(R, Sscaled, 20, 10), channel(G, Sscaled, 10, 10), channel(B, Sscaled, 0, 10)], planes: &[] },
    // VK_FORMAT_A2R10G10B10_UINT_PACK32
    FormatInfo { raw: 62, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Uint, 30, 2), channel(R, Uint, 20, 10), channel(G, Uint, 10, 10), channel(B, Uint, 0, 10)], planes: &[] },
    // VK_FORMAT_A2R10G10B10_SINT_PACK32
    FormatInfo { raw: 63, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Sint, 30, 2), channel(R, Sint, 20, 10), channel(G, Sint, 10, 10), channel(B, Sint, 0, 10)], planes: &[] },
    // VK_FORMAT_A2B10G10R10_UNORM_PACK32
    FormatInfo { raw: 64, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 30, 2), channel(B, Unorm, 20, 10), channel(G, Unorm, 10, 10), channel(R, Unorm, 0, 10)], planes: &[] },
    // VK_FORMAT_A2B10G10R10_SNORM_PACK32
    FormatInfo { raw: 65, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Snorm, 30, 2), channel(B, Snorm, 20, 10), channel(G, Snorm, 10, 10), channel(R, Snorm, 0, 10)], planes: &[] },
    // VK_FORMAT_A2B10G10R10_USCALED_PACK32
    FormatInfo { raw: 66, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Uscaled, 30, 2), channel(B, Uscaled, 20, 10), channel(G, Uscaled, 10, 10), channel(R, Uscaled, 0, 10)], planes: &[] },
    // VK_FORMAT_A2B10G10R10_SSCALED_PACK32
    FormatInfo { raw: 67, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Sscaled, 30, 2), channel(B, Sscaled, 20, 10), channel(G, Sscaled, 10, 10), channel(R, Sscaled, 0, 10)], planes: &[] },
    // VK_FORMAT_A2B10G10R10_UINT_PACK32
    FormatInfo { raw: 68, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Uint, 30, 2), channel(B, Uint, 20, 10), channel(G, Uint, 10, 10), channel(R, Uint, 0, 10)], planes: &[] },
    // VK_FORMAT_A2B10G10R10_SINT_PACK32
    FormatInfo { raw: 69, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(A, Sint, 30, 2), channel(B, Sint, 20, 10), channel(G, Sint, 10, 10), channel(R, Sint, 0, 10)], planes: &[] },
    // VK_FORMAT_R16_UNORM
    FormatInfo { raw: 70, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 16)], planes: &[] },
    // VK_FORMAT_R16_SNORM
    FormatInfo { raw: 71, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 16)], planes: &[] },
    // VK_FORMAT_R16_USCALED
    FormatInfo { raw: 72, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 16)], planes: &[] },
    // VK_FORMAT_R16_SSCALED
    FormatInfo { raw: 73, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 16)], planes: &[] },
    // VK_FORMAT_R16_UINT
    FormatInfo { raw: 74, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 16)], planes: &[] },
    // VK_FORMAT_R16_SINT
    FormatInfo { raw: 75, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 16)], planes: &[] },
    // VK_FORMAT_R16_SFLOAT
    FormatInfo { raw: 76, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 16)], planes: &[] },
    // VK_FORMAT_R16G16_UNORM
    FormatInfo { raw: 77, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 16), channel(G, Unorm, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16_SNORM
    FormatInfo { raw: 78, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 16), channel(G, Snorm, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16_USCALED
    FormatInfo { raw: 79, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 16), channel(G, Uscaled, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16_SSCALED
    FormatInfo { raw: 80, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 16), channel(G, Sscaled, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16_UINT
    FormatInfo { raw: 81, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 16), channel(G, Uint, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16_SINT
    FormatInfo { raw: 82, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 16), channel(G, Sint, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16_SFLOAT
    FormatInfo { raw: 83, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 16), channel(G, Sfloat, 16, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_UNORM
    FormatInfo { raw: 84, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 16), channel(G, Unorm, 16, 16), channel(B, Unorm, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_SNORM
    FormatInfo { raw: 85, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 16), channel(G, Snorm, 16, 16), channel(B, Snorm, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_USCALED
    FormatInfo { raw: 86, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 16), channel(G, Uscaled, 16, 16), channel(B, Uscaled, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_SSCALED
    FormatInfo { raw: 87, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 16), channel(G, Sscaled, 16, 16), channel(B, Sscaled, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_UINT
    FormatInfo { raw: 88, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 16), channel(G, Uint, 16, 16), channel(B, Uint, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_SINT
    FormatInfo { raw: 89, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 16), channel(G, Sint, 16, 16), channel(B, Sint, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16_SFLOAT
    FormatInfo { raw: 90, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 16), channel(G, Sfloat, 16, 16), channel(B, Sfloat, 32, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_UNORM
    FormatInfo { raw: 91, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 0, 16), channel(G, Unorm, 16, 16), channel(B, Unorm, 32, 16), channel(A, Unorm, 48, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_SNORM
    FormatInfo { raw: 92, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Snorm, 0, 16), channel(G, Snorm, 16, 16), channel(B, Snorm, 32, 16), channel(A, Snorm, 48, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_USCALED
    FormatInfo { raw: 93, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uscaled, 0, 16), channel(G, Uscaled, 16, 16), channel(B, Uscaled, 32, 16), channel(A, Uscaled, 48, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_SSCALED
    FormatInfo { raw: 94, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sscaled, 0, 16), channel(G, Sscaled, 16, 16), channel(B, Sscaled, 32, 16), channel(A, Sscaled, 48, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_UINT
    FormatInfo { raw: 95, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 16), channel(G, Uint, 16, 16), channel(B, Uint, 32, 16), channel(A, Uint, 48, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_SINT
    FormatInfo { raw: 96, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 16), channel(G, Sint, 16, 16), channel(B, Sint, 32, 16), channel(A, Sint, 48, 16)], planes: &[] },
    // VK_FORMAT_R16G16B16A16_SFLOAT
    FormatInfo { raw: 97, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 16), channel(G, Sfloat, 16, 16), channel(B, Sfloat, 32, 16), channel(A, Sfloat, 48, 16)], planes: &[] },
    // VK_FORMAT_R32_UINT
    FormatInfo { raw: 98, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 32)], planes: &[] },
    // VK_FORMAT_R32_SINT
    FormatInfo { raw: 99, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 32)], planes: &[] },
    // VK_FORMAT_R32_SFLOAT
    FormatInfo { raw: 100, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 32)], planes: &[] },
    // VK_FORMAT_R32G32_UINT
    FormatInfo { raw: 101, bytes: 8, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 32), channel(G, Uint, 32, 32)], planes: &[] },
    // VK_FORMAT_R32G32_SINT
    FormatInfo { raw: 102, bytes: 8, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 32), channel(G, Sint, 32, 32)], planes: &[] },
    // VK_FORMAT_R32G32_SFLOAT
    FormatInfo { raw: 103, bytes: 8, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 32), channel(G, Sfloat, 32, 32)], planes: &[] },
    // VK_FORMAT_R32G32B32_UINT
    FormatInfo { raw: 104, bytes: 12, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 32), channel(G, Uint, 32, 32), channel(B, Uint, 64, 32)], planes: &[] },
    // VK_FORMAT_R32G32B32_SINT
    FormatInfo { raw: 105, bytes: 12, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 32), channel(G, Sint, 32, 32), channel(B, Sint, 64, 32)], planes: &[] },
    // VK_FORMAT_R32G32B32_SFLOAT
    FormatInfo { raw: 106, bytes: 12, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 32), channel(G, Sfloat, 32, 32), channel(B, Sfloat, 64, 32)], planes: &[] },
    // VK_FORMAT_R32G32B32A32_UINT
    FormatInfo { raw: 107, bytes: 16, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 32), channel(G, Uint, 32, 32), channel(B, Uint, 64, 32), channel(A, Uint, 96, 32)], planes: &[] },
    // VK_FORMAT_R32G32B32A32_SINT
    FormatInfo { raw: 108, bytes: 16, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 32), channel(G, Sint, 32, 32), channel(B, Sint, 64, 32), channel(A, Sint, 96, 32)], planes: &[] },
    // VK_FORMAT_R32G32B32A32_SFLOAT
    FormatInfo { raw: 109, bytes: 16, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 32), channel(G, Sfloat, 32, 32), channel(B, Sfloat, 64, 32), channel(A, Sfloat, 96, 32)], planes: &[] },
    // VK_FORMAT_R64_UINT
    FormatInfo { raw: 110, bytes: 8, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 64)], planes: &[] },
    // VK_FORMAT_R64_SINT
    FormatInfo { raw: 111, bytes: 8, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 64)], planes: &[] },
    // VK_FORMAT_R64_SFLOAT
    FormatInfo { raw: 112, bytes: 8, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 64)], planes: &[] },
    // VK_FORMAT_R64G64_UINT
    FormatInfo { raw: 113, bytes: 16, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 64), channel(G, Uint, 64, 64)], planes: &[] },
    // VK_FORMAT_R64G64_SINT
    FormatInfo { raw: 114, bytes: 16, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 64), channel(G, Sint, 64, 64)], planes: &[] },
    // VK_FORMAT_R64G64_SFLOAT
    FormatInfo { raw: 115, bytes: 16, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 64), channel(G, Sfloat, 64, 64)], planes: &[] },
    // VK_FORMAT_R64G64B64_UINT
    FormatInfo { raw: 116, bytes: 24, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 64), channel(G, Uint, 64, 64), channel(B, Uint, 128, 64)], planes: &[] },
    // VK_FORMAT_R64G64B64_SINT
    FormatInfo { raw: 117, bytes: 24, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 64), channel(G, Sint, 64, 64), channel(B, Sint, 128, 64)], planes: &[] },
    // VK_FORMAT_R64G64B64_SFLOAT
    FormatInfo { raw: 118, bytes: 24, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 64), channel(G, Sfloat, 64, 64), channel(B, Sfloat, 128, 64)], planes: &[] },
    // VK_FORMAT_R64G64B64A64_UINT
    FormatInfo { raw: 119, bytes: 32, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Uint, 0, 64), channel(G, Uint, 64, 64), channel(B, Uint, 128, 64), channel(A, Uint, 192, 64)], planes: &[] },
    // VK_FORMAT_R64G64B64A64_SINT
    FormatInfo { raw: 120, bytes: 32, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sint, 0, 64), channel(G, Sint, 64, 64), channel(B, Sint, 128, 64), channel(A, Sint, 192, 64)], planes: &[] },
    // VK_FORMAT_R64G64B64A64_SFLOAT
    FormatInfo { raw: 121, bytes: 32, block: [1, 1], word_bytes: 8, encoding: Encoding::Plain, channels: &[channel(R, Sfloat, 0, 64), channel(G, Sfloat, 64, 64), channel(B, Sfloat, 128, 64), channel(A, Sfloat, 192, 64)], planes: &[] },
    // VK_FORMAT_B10G11R11_UFLOAT_PACK32
    FormatInfo { raw: 122, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(B, Ufloat, 22, 10), channel(G, Ufloat, 11, 11), channel(R, Ufloat, 0, 11)], planes: &[] },
    // VK_FORMAT_E5B9G9R9_UFLOAT_PACK32
    FormatInfo { raw: 123, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::SharedExponent, channels: &[channel(B, Ufloat, 18, 9), channel(G, Ufloat, 9, 9), channel(R, Ufloat, 0, 9)], planes: &[] },
    // VK_FORMAT_D16_UNORM
    FormatInfo { raw: 124, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(Depth, Unorm, 0, 16)], planes: &[] },
    // VK_FORMAT_X8_D24_UNORM_PACK32
    FormatInfo { raw: 125, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(Depth, Unorm, 0, 24)], planes: &[] },
    // VK_FORMAT_D32_SFLOAT
    FormatInfo { raw: 126, bytes: 4, block: [1, 1], word_bytes: 4, encoding: Encoding::Plain, channels: &[channel(Depth, Sfloat, 0, 32)], planes: &[] },
    // VK_FORMAT_S8_UINT
    FormatInfo { raw: 127, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(Stencil, Uint, 0, 8)], planes: &[] },
    // VK_FORMAT_D16_UNORM_S8_UINT
    FormatInfo { raw: 128, bytes: 3, block: [1, 1], word_bytes: 2, encoding: Encoding::DepthStencil, channels: &[channel(Depth, Unorm, 0, 16), channel(Stencil, Uint, 0, 8)], planes: &[(124, [1, 1]), (127, [1, 1])] },
    // VK_FORMAT_D24_UNORM_S8_UINT
    FormatInfo { raw: 129, bytes: 4, block: [1, 1], word_bytes: 3, encoding: Encoding::DepthStencil, channels: &[channel(Depth, Unorm, 0, 24), channel(Stencil, Uint, 0, 8)], planes: &[(125, [1, 1]), (127, [1, 1])] },
    // VK_FORMAT_D32_SFLOAT_S8_UINT
    FormatInfo { raw: 130, bytes: 5, block: [1, 1], word_bytes: 4, encoding: Encoding::DepthStencil, channels: &[channel(Depth, Sfloat, 0, 32), channel(Stencil, Uint, 0, 8)], planes: &[(126, [1, 1]), (127, [1, 1])] },
    // VK_FORMAT_BC1_RGB_UNORM_BLOCK
    FormatInfo { raw: 131, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC1_RGB_SRGB_BLOCK
    FormatInfo { raw: 132, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Bc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0)], planes: &[] },
    // VK_FORMAT_BC1_RGBA_UNORM_BLOCK
    FormatInfo { raw: 133, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC1_RGBA_SRGB_BLOCK
    FormatInfo { raw: 134, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Bc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC2_UNORM_BLOCK
    FormatInfo { raw: 135, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC2_SRGB_BLOCK
    FormatInfo { raw: 136, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC3_UNORM_BLOCK
    FormatInfo { raw: 137, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC3_SRGB_BLOCK
    FormatInfo { raw: 138, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC4_UNORM_BLOCK
    FormatInfo { raw: 139, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC4_SNORM_BLOCK
    FormatInfo { raw: 140, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Bc, channels: &[channel(R, Snorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC5_UNORM_BLOCK
    FormatInfo { raw: 141, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC5_SNORM_BLOCK
    FormatInfo { raw: 142, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Snorm, 0, 0), channel(G, Snorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC6H_UFLOAT_BLOCK
    FormatInfo { raw: 143, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Ufloat, 0, 0), channel(G, Ufloat, 0, 0), channel(B, Ufloat, 0, 0)], planes: &[] },
    // VK_FORMAT_BC6H_SFLOAT_BLOCK
    FormatInfo { raw: 144, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Sfloat, 0, 0), channel(G, Sfloat, 0, 0), channel(B, Sfloat, 0, 0)], planes: &[] },
    // VK_FORMAT_BC7_UNORM_BLOCK
    FormatInfo { raw: 145, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_BC7_SRGB_BLOCK
    FormatInfo { raw: 146, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Bc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ETC2_R8G8B8_UNORM_BLOCK
    FormatInfo { raw: 147, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Etc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ETC2_R8G8B8_SRGB_BLOCK
    FormatInfo { raw: 148, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Etc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0)], planes: &[] },
    // VK_FORMAT_ETC2_R8G8B8A1_UNORM_BLOCK
    FormatInfo { raw: 149, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Etc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ETC2_R8G8B8A1_SRGB_BLOCK
    FormatInfo { raw: 150, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Etc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ETC2_R8G8B8A8_UNORM_BLOCK
    FormatInfo { raw: 151, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Etc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ETC2_R8G8B8A8_SRGB_BLOCK
    FormatInfo { raw: 152, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Etc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_EAC_R11_UNORM_BLOCK
    FormatInfo { raw: 153, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Etc, channels: &[channel(R, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_EAC_R11_SNORM_BLOCK
    FormatInfo { raw: 154, bytes: 8, block: [4, 4], word_bytes: 8, encoding: Encoding::Etc, channels: &[channel(R, Snorm, 0, 0)], planes: &[] },
    // VK_FORMAT_EAC_R11G11_UNORM_BLOCK
    FormatInfo { raw: 155, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Etc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_EAC_R11G11_SNORM_BLOCK
    FormatInfo { raw: 156, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Etc, channels: &[channel(R, Snorm, 0, 0), channel(G, Snorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_4x4_UNORM_BLOCK
    FormatInfo { raw: 157, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_4x4_SRGB_BLOCK
    FormatInfo { raw: 158, bytes: 16, block: [4, 4], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_5x4_UNORM_BLOCK
    FormatInfo { raw: 159, bytes: 16, block: [5, 4], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_5x4_SRGB_BLOCK
    FormatInfo { raw: 160, bytes: 16, block: [5, 4], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_5x5_UNORM_BLOCK
    FormatInfo { raw: 161, bytes: 16, block: [5, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_5x5_SRGB_BLOCK
    FormatInfo { raw: 162, bytes: 16, block: [5, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_6x5_UNORM_BLOCK
    FormatInfo { raw: 163, bytes: 16, block: [6, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_6x5_SRGB_BLOCK
    FormatInfo { raw: 164, bytes: 16, block: [6, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_6x6_UNORM_BLOCK
    FormatInfo { raw: 165, bytes: 16, block: [6, 6], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_6x6_SRGB_BLOCK
    FormatInfo { raw: 166, bytes: 16, block: [6, 6], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_8x5_UNORM_BLOCK
    FormatInfo { raw: 167, bytes: 16, block: [8, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_8x5_SRGB_BLOCK
    FormatInfo { raw: 168, bytes: 16, block: [8, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_8x6_UNORM_BLOCK
    FormatInfo { raw: 169, bytes: 16, block: [8, 6], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_8x6_SRGB_BLOCK
    FormatInfo { raw: 170, bytes: 16, block: [8, 6], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_8x8_UNORM_BLOCK
    FormatInfo { raw: 171, bytes: 16, block: [8, 8], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_8x8_SRGB_BLOCK
    FormatInfo { raw: 172, bytes: 16, block: [8, 8], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x5_UNORM_BLOCK
    FormatInfo { raw: 173, bytes: 16, block: [10, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x5_SRGB_BLOCK
    FormatInfo { raw: 174, bytes: 16, block: [10, 5], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x6_UNORM_BLOCK
    FormatInfo { raw: 175, bytes: 16, block: [10, 6], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x6_SRGB_BLOCK
    FormatInfo { raw: 176, bytes: 16, block: [10, 6], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x8_UNORM_BLOCK
    FormatInfo { raw: 177, bytes: 16, block: [10, 8], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x8_SRGB_BLOCK
    FormatInfo { raw: 178, bytes: 16, block: [10, 8], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x10_UNORM_BLOCK
    FormatInfo { raw: 179, bytes: 16, block: [10, 10], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_10x10_SRGB_BLOCK
    FormatInfo { raw: 180, bytes: 16, block: [10, 10], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_12x10_UNORM_BLOCK
    FormatInfo { raw: 181, bytes: 16, block: [12, 10], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_12x10_SRGB_BLOCK
    FormatInfo { raw: 182, bytes: 16, block: [12, 10], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_12x12_UNORM_BLOCK
    FormatInfo { raw: 183, bytes: 16, block: [12, 12], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Unorm, 0, 0), channel(G, Unorm, 0, 0), channel(B, Unorm, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_ASTC_12x12_SRGB_BLOCK
    FormatInfo { raw: 184, bytes: 16, block: [12, 12], word_bytes: 16, encoding: Encoding::Astc, channels: &[channel(R, Srgb, 0, 0), channel(G, Srgb, 0, 0), channel(B, Srgb, 0, 0), channel(A, Unorm, 0, 0)], planes: &[] },
    // VK_FORMAT_G8B8G8R8_422_UNORM
    FormatInfo { raw: 1000156000, bytes: 4, block: [2, 1], word_bytes: 1, encoding: Encoding::Chroma422, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 8, 8), channel(G, Unorm, 16, 8), channel(R, Unorm, 24, 8)], planes: &[] },
    // VK_FORMAT_B8G8R8G8_422_UNORM
    FormatInfo { raw: 1000156001, bytes: 4, block: [2, 1], word_bytes: 1, encoding: Encoding::Chroma422, channels: &[channel(B, Unorm, 0, 8), channel(G, Unorm, 8, 8), channel(R, Unorm, 16, 8), channel(G, Unorm, 24, 8)], planes: &[] },
    // VK_FORMAT_G8_B8_R8_3PLANE_420_UNORM
    FormatInfo { raw: 1000156002, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 0, 8), channel(R, Unorm, 0, 8)], planes: &[(9, [1, 1]), (9, [2, 2]), (9, [2, 2])] },
    // VK_FORMAT_G8_B8R8_2PLANE_420_UNORM
    FormatInfo { raw: 1000156003, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 0, 8), channel(R, Unorm, 0, 8)], planes: &[(9, [1, 1]), (16, [2, 2])] },
    // VK_FORMAT_G8_B8_R8_3PLANE_422_UNORM
    FormatInfo { raw: 1000156004, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 0, 8), channel(R, Unorm, 0, 8)], planes: &[(9, [1, 1]), (9, [2, 1]), (9, [2, 1])] },
    // VK_FORMAT_G8_B8R8_2PLANE_422_UNORM
    FormatInfo { raw: 1000156005, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 0, 8), channel(R, Unorm, 0, 8)], planes: &[(9, [1, 1]), (16, [2, 1])] },
    // VK_FORMAT_G8_B8_R8_3PLANE_444_UNORM
    FormatInfo { raw: 1000156006, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 0, 8), channel(R, Unorm, 0, 8)], planes: &[(9, [1, 1]), (9, [1, 1]), (9, [1, 1])] },
    // VK_FORMAT_R10X6_UNORM_PACK16
    FormatInfo { raw: 1000156007, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 6, 10)], planes: &[] },
    // VK_FORMAT_R10X6G10X6_UNORM_2PACK16
    FormatInfo { raw: 1000156008, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 6, 10), channel(G, Unorm, 22, 10)], planes: &[] },
    // VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16
    FormatInfo { raw: 1000156009, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 6, 10), channel(G, Unorm, 22, 10), channel(B, Unorm, 38, 10), channel(A, Unorm, 54, 10)], planes: &[] },
    // VK_FORMAT_G10X6B10X6G10X6R10X6_422_UNORM_4PACK16
    FormatInfo { raw: 1000156010, bytes: 8, block: [2, 1], word_bytes: 2, encoding: Encoding::Chroma422, channels: &[channel(G, Unorm, 6, 10), channel(B, Unorm, 22, 10), channel(G, Unorm, 38, 10), channel(R, Unorm, 54, 10)], planes: &[] },
    // VK_FORMAT_B10X6G10X6R10X6G10X6_422_UNORM_4PACK16
    FormatInfo { raw: 1000156011, bytes: 8, block: [2, 1], word_bytes: 2, encoding: Encoding::Chroma422, channels: &[channel(B, Unorm, 6, 10), channel(G, Unorm, 22, 10), channel(R, Unorm, 38, 10), channel(G, Unorm, 54, 10)], planes: &[] },
    // VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_420_UNORM_3PACK16
    FormatInfo { raw: 1000156012, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 10), channel(B, Unorm, 0, 10), channel(R, Unorm, 0, 10)], planes: &[(1000156007, [1, 1]), (1000156007, [2, 2]), (1000156007, [2, 2])] },
    // VK_FORMAT_G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16
    FormatInfo { raw: 1000156013, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 10), channel(B, Unorm, 0, 10), channel(R, Unorm, 0, 10)], planes: &[(1000156007, [1, 1]), (1000156008, [2, 2])] },
    // VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_422_UNORM_3PACK16
    FormatInfo { raw: 1000156014, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 10), channel(B, Unorm, 0, 10), channel(R, Unorm, 0, 10)], planes: &[(1000156007, [1, 1]), (1000156007, [2, 1]), (1000156007, [2, 1])] },
    // VK_FORMAT_G10X6_B10X6R10X6_2PLANE_422_UNORM_3PACK16
    FormatInfo { raw: 1000156015, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 10), channel(B, Unorm, 0, 10), channel(R, Unorm, 0, 10)], planes: &[(1000156007, [1, 1]), (1000156008, [2, 1])] },
    // VK_FORMAT_G10X6_B10X6_R10X6_3PLANE_444_UNORM_3PACK16
    FormatInfo { raw: 1000156016, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 10), channel(B, Unorm, 0, 10), channel(R, Unorm, 0, 10)], planes: &[(1000156007, [1, 1]), (1000156007, [1, 1]), (1000156007, [1, 1])] },
    // VK_FORMAT_R12X4_UNORM_PACK16
    FormatInfo { raw: 1000156017, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 4, 12)], planes: &[] },
    // VK_FORMAT_R12X4G12X4_UNORM_2PACK16
    FormatInfo { raw: 1000156018, bytes: 4, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 4, 12), channel(G, Unorm, 20, 12)], planes: &[] },
    // VK_FORMAT_R12X4G12X4B12X4A12X4_UNORM_4PACK16
    FormatInfo { raw: 1000156019, bytes: 8, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(R, Unorm, 4, 12), channel(G, Unorm, 20, 12), channel(B, Unorm, 36, 12), channel(A, Unorm, 52, 12)], planes: &[] },
    // VK_FORMAT_G12X4B12X4G12X4R12X4_422_UNORM_4PACK16
    FormatInfo { raw: 1000156020, bytes: 8, block: [2, 1], word_bytes: 2, encoding: Encoding::Chroma422, channels: &[channel(G, Unorm, 4, 12), channel(B, Unorm, 20, 12), channel(G, Unorm, 36, 12), channel(R, Unorm, 52, 12)], planes: &[] },
    // VK_FORMAT_B12X4G12X4R12X4G12X4_422_UNORM_4PACK16
    FormatInfo { raw: 1000156021, bytes: 8, block: [2, 1], word_bytes: 2, encoding: Encoding::Chroma422, channels: &[channel(B, Unorm, 4, 12), channel(G, Unorm, 20, 12), channel(R, Unorm, 36, 12), channel(G, Unorm, 52, 12)], planes: &[] },
    // VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_420_UNORM_3PACK16
    FormatInfo { raw: 1000156022, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 12), channel(B, Unorm, 0, 12), channel(R, Unorm, 0, 12)], planes: &[(1000156017, [1, 1]), (1000156017, [2, 2]), (1000156017, [2, 2])] },
    // VK_FORMAT_G12X4_B12X4R12X4_2PLANE_420_UNORM_3PACK16
    FormatInfo { raw: 1000156023, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 12), channel(B, Unorm, 0, 12), channel(R, Unorm, 0, 12)], planes: &[(1000156017, [1, 1]), (1000156018, [2, 2])] },
    // VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_422_UNORM_3PACK16
    FormatInfo { raw: 1000156024, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 12), channel(B, Unorm, 0, 12), channel(R, Unorm, 0, 12)], planes: &[(1000156017, [1, 1]), (1000156017, [2, 1]), (1000156017, [2, 1])] },
    // VK_FORMAT_G12X4_B12X4R12X4_2PLANE_422_UNORM_3PACK16
    FormatInfo { raw: 1000156025, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 12), channel(B, Unorm, 0, 12), channel(R, Unorm, 0, 12)], planes: &[(1000156017, [1, 1]), (1000156018, [2, 1])] },
    // VK_FORMAT_G12X4_B12X4_R12X4_3PLANE_444_UNORM_3PACK16
    FormatInfo { raw: 1000156026, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 12), channel(B, Unorm, 0, 12), channel(R, Unorm, 0, 12)], planes: &[(1000156017, [1, 1]), (1000156017, [1, 1]), (1000156017, [1, 1])] },
    // VK_FORMAT_G16B16G16R16_422_UNORM
    FormatInfo { raw: 1000156027, bytes: 8, block: [2, 1], word_bytes: 2, encoding: Encoding::Chroma422, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 16, 16), channel(G, Unorm, 32, 16), channel(R, Unorm, 48, 16)], planes: &[] },
    // VK_FORMAT_B16G16R16G16_422_UNORM
    FormatInfo { raw: 1000156028, bytes: 8, block: [2, 1], word_bytes: 2, encoding: Encoding::Chroma422, channels: &[channel(B, Unorm, 0, 16), channel(G, Unorm, 16, 16), channel(R, Unorm, 32, 16), channel(G, Unorm, 48, 16)], planes: &[] },
    // VK_FORMAT_G16_B16_R16_3PLANE_420_UNORM
    FormatInfo { raw: 1000156029, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 0, 16), channel(R, Unorm, 0, 16)], planes: &[(70, [1, 1]), (70, [2, 2]), (70, [2, 2])] },
    // VK_FORMAT_G16_B16R16_2PLANE_420_UNORM
    FormatInfo { raw: 1000156030, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 0, 16), channel(R, Unorm, 0, 16)], planes: &[(70, [1, 1]), (77, [2, 2])] },
    // VK_FORMAT_G16_B16_R16_3PLANE_422_UNORM
    FormatInfo { raw: 1000156031, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 0, 16), channel(R, Unorm, 0, 16)], planes: &[(70, [1, 1]), (70, [2, 1]), (70, [2, 1])] },
    // VK_FORMAT_G16_B16R16_2PLANE_422_UNORM
    FormatInfo { raw: 1000156032, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 0, 16), channel(R, Unorm, 0, 16)], planes: &[(70, [1, 1]), (77, [2, 1])] },
    // VK_FORMAT_G16_B16_R16_3PLANE_444_UNORM
    FormatInfo { raw: 1000156033, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 0, 16), channel(R, Unorm, 0, 16)], planes: &[(70, [1, 1]), (70, [1, 1]), (70, [1, 1])] },
    // VK_FORMAT_G8_B8R8_2PLANE_444_UNORM
    FormatInfo { raw: 1000330000, bytes: 3, block: [1, 1], word_bytes: 1, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 8), channel(B, Unorm, 0, 8), channel(R, Unorm, 0, 8)], planes: &[(9, [1, 1]), (16, [1, 1])] },
    // VK_FORMAT_G10X6_B10X6R10X6_2PLANE_444_UNORM_3PACK16
    FormatInfo { raw: 1000330001, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 10), channel(B, Unorm, 0, 10), channel(R, Unorm, 0, 10)], planes: &[(1000156007, [1, 1]), (1000156008, [1, 1])] },
    // VK_FORMAT_G12X4_B12X4R12X4_2PLANE_444_UNORM_3PACK16
    FormatInfo { raw: 1000330002, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 12), channel(B, Unorm, 0, 12), channel(R, Unorm, 0, 12)], planes: &[(1000156017, [1, 1]), (1000156018, [1, 1])] },
    // VK_FORMAT_G16_B16R16_2PLANE_444_UNORM
    FormatInfo { raw: 1000330003, bytes: 6, block: [1, 1], word_bytes: 2, encoding: Encoding::Planar, channels: &[channel(G, Unorm, 0, 16), channel(B, Unorm, 0, 16), channel(R, Unorm, 0, 16)], planes: &[(70, [1, 1]), (77, [1, 1])] },
    // VK_FORMAT_A4R4G4B4_UNORM_PACK16
    FormatInfo { raw: 1000340000, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 12, 4), channel(R, Unorm, 8, 4), channel(G, Unorm, 4, 4), channel(B, Unorm, 0, 4)], planes: &[] },
    // VK_FORMAT_A4B4G4R4_UNORM_PACK16
    FormatInfo { raw: 1000340001, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 12, 4), channel(B, Unorm, 8, 4), channel(G, Unorm, 4, 4), channel(R, Unorm, 0, 4)], planes: &[] },
    // VK_FORMAT_A1B5G5R5_UNORM_PACK16
    FormatInfo { raw: 1000470000, bytes: 2, block: [1, 1], word_bytes: 2, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 15, 1), channel(B, Unorm, 10, 5), channel(G, Unorm, 5, 5), channel(R, Unorm, 0, 5)], planes: &[] },
    // VK_FORMAT_A8_UNORM
    FormatInfo { raw: 1000470001, bytes: 1, block: [1, 1], word_bytes: 1, encoding: Encoding::Plain, channels: &[channel(A, Unorm, 0, 8)], planes: &[] },
];
