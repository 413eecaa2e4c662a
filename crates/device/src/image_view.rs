//! Image views.

use std::sync::Arc;

use ash::vk;
use lacuna_image::{Aspect, Format};
use lacuna_shader::{BoundImage, Subresource, View, ViewInfo};

use crate::image::span;
use crate::{Error, Image, Result};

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
    pub fn new(image: &Image, info: &ImageViewInfo) -> Result<Self> {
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
        Ok(Self { image, info, for_shaders })
    }

    /// What a descriptor points at.
    pub fn for_shaders(&self) -> &Arc<View> {
        &self.for_shaders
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
