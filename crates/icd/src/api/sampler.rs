//! Samplers and YCbCr conversions.

use ash::vk;
use lacuna_device::{SamplerExtras, ycbcr_conversion};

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
    let extras = SamplerExtras {
        custom_border: custom,
        reduction: reduction.map(|reduction| reduction.reduction_mode).unwrap_or_default(),
        ycbcr: ycbcr.and_then(|ycbcr| ycbcr.conversion().optional().copied()),
    };
    new.put(device.sampler(info, extras))
}

pub fn create_sampler_ycbcr_conversion(
    _: &Handle<vk::Device>,
    info: &Valid<vk::SamplerYcbcrConversionCreateInfo>,
    new: New<vk::SamplerYcbcrConversion>,
) -> Result {
    new.put(ycbcr_conversion(info))
}
