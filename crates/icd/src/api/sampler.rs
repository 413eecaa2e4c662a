//! Samplers and YCbCr conversions.

use ash::vk;
use lacuna_shader::{Sampler, SamplerInfo, YcbcrConversion};

use super::clear::color_bits;
use crate::abi::{Handle, New, Valid};
use crate::failure::Result;

pub fn create_sampler(
    device: &Handle<vk::Device>,
    info: &Valid<vk::SamplerCreateInfo>,
    new: New<vk::Sampler>,
) -> Result {
    let custom = info.next::<vk::SamplerCustomBorderColorCreateInfoEXT>();
    let custom = custom.map(|custom| color_bits(&custom.custom_border_color)).unwrap_or_default();
    let reduction = info.next::<vk::SamplerReductionModeCreateInfo>();
    let ycbcr = info.next::<vk::SamplerYcbcrConversionInfo>();
    new.put(device.keep(Sampler::new(&SamplerInfo {
        mag_filter: info.mag_filter,
        min_filter: info.min_filter,
        mipmap_mode: info.mipmap_mode,
        address_modes: [info.address_mode_u, info.address_mode_v, info.address_mode_w],
        lod_bias: info.mip_lod_bias,
        max_anisotropy: (info.anisotropy_enable != vk::FALSE).then_some(info.max_anisotropy),
        compare: (info.compare_enable != vk::FALSE).then_some(info.compare_op),
        min_lod: info.min_lod,
        max_lod: info.max_lod,
        border: SamplerInfo::border_bits(info.border_color, custom.0),
        unnormalized: info.unnormalized_coordinates != vk::FALSE,
        reduction: reduction.map(|reduction| reduction.reduction_mode).unwrap_or_default(),
        ycbcr: ycbcr.and_then(|ycbcr| ycbcr.conversion().optional().copied()),
    })))
}

pub fn create_sampler_ycbcr_conversion(
    _: &Handle<vk::Device>,
    info: &Valid<vk::SamplerYcbcrConversionCreateInfo>,
    new: New<vk::SamplerYcbcrConversion>,
) -> Result {
    new.put(YcbcrConversion {
        model: info.ycbcr_model,
        range: info.ycbcr_range,
        components: info.components.into(),
        chroma_offset: [info.x_chroma_offset, info.y_chroma_offset],
        chroma_filter: info.chroma_filter,
    })
}
