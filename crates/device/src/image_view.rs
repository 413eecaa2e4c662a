//! Image views.

use std::ops::Range;
use std::sync::Arc;

use ash::vk;
use lacuna_image::{Aspect, Dimensions, Format};
use lacuna_texel::{BoundImage, Subresource, View, ViewInfo};

use crate::image::span;
use crate::{Device, Error, Image, Result};

/// The arguments of `vkCreateImageView`.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the fields are those of VkImageViewCreateInfo")]
pub struct ImageViewInfo {
    pub kind: vk::ImageViewType,
    pub format: vk::Format,
    pub components: vk::ComponentMapping,
    pub range: vk::ImageSubresourceRange,
}

/// A `VkImageView`.
pub struct ImageView {
    image: BoundImage,
    info: ViewInfo,
    for_shaders: Arc<View>,
}

impl ImageView {
    /// A view of an image that has its memory.
    pub fn new(device: &Device, image: &Image, info: &ImageViewInfo) -> Result<Self> {
        let ImageViewInfo { kind, format, components, range } = *info;
        let image = image.bound()?;
        let aspect = Aspect::each_in(range.aspect_mask).next();
        let info = ViewInfo {
            kind,
            format: Format::from_vk(format).ok_or(Error::UnknownFormat(format))?,
            aspect: aspect.ok_or(Error::Invalid("an image view has no aspect"))?,
            swizzle: components.into(),
            levels: span(range.base_mip_level, range.level_count),
            layers: span(range.base_array_layer, range.layer_count),
        };
        let for_shaders = View::image(&image, &info).ok_or(Error::NoSuchAspect(info.aspect))?;
        Ok(Self { image, info, for_shaders: device.keep(for_shaders) })
    }

    /// What a descriptor points at.
    pub(crate) fn for_shaders(&self) -> &Arc<View> {
        &self.for_shaders
    }

    pub(crate) fn image(&self) -> &BoundImage {
        &self.image
    }

    /// What of the image changes its layout with these of the view's `layers`. Of a 3D image it is the
    /// whole level.
    pub(crate) fn attached_range(
        &self,
        aspect: Aspect,
        layers: Range<u32>,
    ) -> Option<vk::ImageSubresourceRange> {
        let attached = self.attachment(aspect)?;
        let count = attached.layers.len() as u32;
        let layers = match self.image.layout.shape.dimensions {
            Dimensions::Three => 0..1,
            Dimensions::One | Dimensions::Two => {
                let first = attached.layers.start;
                first + layers.start.min(count)..first + layers.end.min(count)
            }
        };
        let aspect = if aspect == Aspect::Color { self.info.aspect } else { aspect };
        (!layers.is_empty()).then(|| vk::ImageSubresourceRange {
            aspect_mask: aspect.to_vk(),
            base_mip_level: attached.level,
            level_count: 1,
            base_array_layer: layers.start,
            layer_count: layers.len() as u32,
        })
    }

    /// What drawing to the view changes. An attachment has both depth and stencil if its image has,
    /// whatever the view's own aspects.
    pub(crate) fn attachment(&self, aspect: Aspect) -> Option<Subresource> {
        let plane = |aspect| {
            self.image.subresource(aspect, self.info.levels.start, self.info.layers.clone())
        };
        match aspect {
            Aspect::Depth | Aspect::Stencil => plane(aspect),
            _ => Some(Subresource { format: self.info.format, ..plane(self.info.aspect)? }),
        }
    }
}
