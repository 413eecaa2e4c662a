//! Samplers and YCbCr conversions.

use std::sync::Arc;

use ash::vk;
use lacuna_texel::{Sampler, SamplerInfo, YcbcrConversion};

use crate::{ClearBits, Device};

/// What the structs that are chained to `VkSamplerCreateInfo` say.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of the chained structs")]
pub struct SamplerExtras {
    pub custom_border: ClearBits,
    pub reduction: vk::SamplerReductionMode,
    pub ycbcr: Option<YcbcrConversion>,
}

impl Device {
    /// A `VkSampler`.
    pub fn sampler(&self, info: &vk::SamplerCreateInfo, extras: SamplerExtras) -> Arc<Sampler> {
        self.keep(Sampler::new(&SamplerInfo {
            mag_filter: info.mag_filter,
            min_filter: info.min_filter,
            mipmap_mode: info.mipmap_mode,
            address_modes: [info.address_mode_u, info.address_mode_v, info.address_mode_w],
            lod_bias: info.mip_lod_bias,
            max_anisotropy: (info.anisotropy_enable != vk::FALSE).then_some(info.max_anisotropy),
            compare: (info.compare_enable != vk::FALSE).then_some(info.compare_op),
            min_lod: info.min_lod,
            max_lod: info.max_lod,
            border: SamplerInfo::border_bits(info.border_color, extras.custom_border.0),
            unnormalized: info.unnormalized_coordinates != vk::FALSE,
            reduction: extras.reduction,
            ycbcr: extras.ycbcr,
        }))
    }
}

/// A `VkSamplerYcbcrConversion`.
pub fn ycbcr_conversion(info: &vk::SamplerYcbcrConversionCreateInfo) -> YcbcrConversion {
    YcbcrConversion {
        model: info.ycbcr_model,
        range: info.ycbcr_range,
        components: info.components.into(),
        chroma_offset: [info.x_chroma_offset, info.y_chroma_offset],
        chroma_filter: info.chroma_filter,
    }
}
