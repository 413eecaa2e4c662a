//! Samplers.

use std::sync::Arc;

use ash::vk;

use crate::key_id::KeyId;
use crate::limits::{MAX_ANISOTROPY, MAX_LOD_BIAS};

/// A sampler's YCbCr conversion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the fields are those of VkSamplerYcbcrConversionCreateInfo")]
pub struct YcbcrConversion {
    pub model: vk::SamplerYcbcrModelConversion,
    pub range: vk::SamplerYcbcrRange,
    pub components: crate::Swizzle,
    pub chroma_offset: [vk::ChromaLocation; 2],
    pub chroma_filter: vk::Filter,
}

/// The state of a sampler.
#[derive(Clone, Copy, Debug, Default)]
#[expect(missing_docs, reason = "the fields are those of VkSamplerCreateInfo and its chain")]
pub struct SamplerInfo {
    pub mag_filter: vk::Filter,
    pub min_filter: vk::Filter,
    pub mipmap_mode: vk::SamplerMipmapMode,
    pub address_modes: [vk::SamplerAddressMode; 3],
    pub lod_bias: f32,
    pub max_anisotropy: Option<f32>,
    pub compare: Option<vk::CompareOp>,
    pub min_lod: f32,
    pub max_lod: f32,
    /// The bits of four floats or four integers. See [`Self::border_bits`].
    pub border: [u32; 4],
    pub unnormalized: bool,
    pub reduction: vk::SamplerReductionMode,
    pub ycbcr: Option<YcbcrConversion>,
}

impl SamplerInfo {
    /// The value of [`Self::border`] for a border colour. `custom` serves the custom kinds.
    pub fn border_bits(color: vk::BorderColor, custom: [u32; 4]) -> [u32; 4] {
        let one = 1f32.to_bits();
        match color {
            vk::BorderColor::FLOAT_OPAQUE_BLACK => [0, 0, 0, one],
            vk::BorderColor::INT_OPAQUE_BLACK => [0, 0, 0, 1],
            vk::BorderColor::FLOAT_OPAQUE_WHITE => [one; 4],
            vk::BorderColor::INT_OPAQUE_WHITE => [1; 4],
            vk::BorderColor::FLOAT_CUSTOM_EXT | vk::BorderColor::INT_CUSTOM_EXT => custom,
            _ => [0; 4],
        }
    }
}

/// The part of a sampler that routines are specialised on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct SamplerKey {
    pub mag_filter: vk::Filter,
    pub min_filter: vk::Filter,
    pub mipmap_mode: vk::SamplerMipmapMode,
    pub address_modes: [vk::SamplerAddressMode; 3],
    pub anisotropic: bool,
    pub compare: Option<vk::CompareOp>,
    pub unnormalized: bool,
    pub reduction: vk::SamplerReductionMode,
    pub ycbcr: Option<YcbcrConversion>,
}

/// A sampler. Routines read its numbers in place, and are specialised on the rest.
#[derive(Debug)]
#[repr(C)]
pub struct Sampler {
    pub(crate) lod_bias: f32,
    pub(crate) min_lod: f32,
    pub(crate) max_lod: f32,
    pub(crate) max_anisotropy: f32,
    pub(crate) border: [u32; 4],
    id: KeyId,
    pub(crate) key: SamplerKey,
}

impl Sampler {
    /// Stands for all that routines are specialised on.
    #[inline]
    pub fn id(&self) -> KeyId {
        self.id
    }

    /// A sampler whose address can go into descriptors.
    pub fn new(info: &SamplerInfo) -> Arc<Self> {
        let max_anisotropy = info.max_anisotropy.unwrap_or(1.0).clamp(1.0, MAX_ANISOTROPY);
        let key = SamplerKey {
            mag_filter: info.mag_filter,
            min_filter: info.min_filter,
            mipmap_mode: info.mipmap_mode,
            address_modes: info.address_modes,
            anisotropic: max_anisotropy >= 2.0,
            compare: info.compare,
            unnormalized: info.unnormalized,
            reduction: info.reduction,
            ycbcr: info.ycbcr,
        };
        Arc::new(Self {
            lod_bias: info.lod_bias.clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS),
            min_lod: info.min_lod,
            max_lod: info.max_lod,
            max_anisotropy,
            border: info.border,
            id: KeyId::of(&key),
            key,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn anisotropy_applies_with_a_nearest_filter_too() {
        let nearest = SamplerInfo { min_filter: vk::Filter::NEAREST, ..SamplerInfo::default() };
        assert!(!Sampler::new(&nearest).key.anisotropic);
        assert!(
            Sampler::new(&SamplerInfo { max_anisotropy: Some(4.0), ..nearest }).key.anisotropic
        );
    }
}
