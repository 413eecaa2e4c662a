//! Images that have addresses.

use std::ops::Range;
use std::sync::Arc;

use lacuna_image::{
    Aspect, Dimensions, Extent, Format, ImageLayout, LevelLayout, PlaneLayout, Texels,
};
use lacuna_memory::DeviceAddress;

/// An image with memory, or with the paged addresses of a sparse one.
#[derive(Clone, Debug)]
pub struct BoundImage {
    /// Its layout.
    pub layout: Arc<ImageLayout>,
    /// The first byte of each plane.
    pub planes: [DeviceAddress; 3],
    /// What the checker tells it from its aliases by.
    pub lens: lacuna_check::Lens,
}

impl BoundImage {
    /// An image whose planes are bound together at `address`.
    pub fn contiguous(layout: Arc<ImageLayout>, address: DeviceAddress) -> Self {
        let plane = |index: usize| {
            layout.planes.get(index).map_or(DeviceAddress::NULL, |plane| address + plane.offset)
        };
        Self { planes: std::array::from_fn(plane), layout, lens: Default::default() }
    }

    /// Some layers of one level of one plane, in the plane's own format. `None` if the image has no
    /// such aspect or level. `layers` is cut to those there are, so it may end at `u32::MAX`.
    pub fn subresource(
        &self,
        aspect: Aspect,
        level: u32,
        layers: Range<u32>,
    ) -> Option<Subresource> {
        let plane = self.layout.plane_index(aspect)?;
        let layout = &self.layout.planes[plane];
        let count = match self.layout.shape.dimensions {
            Dimensions::Three => layout.levels.get(level as usize)?.elements.depth,
            _ => layout.levels.get(level as usize).map(|_| layout.layers)?,
        };
        let layers = layers.start.min(count)..layers.end.min(count);
        Some(Subresource { image: self.clone(), plane, format: layout.format, level, layers })
    }
}

/// Some layers of one level of one plane: what attachments and transfers work on.
///
/// The slices of a 3D image count as its layers. Transfers address those by `z`, from layer 0.
#[derive(Clone, Debug)]
pub struct Subresource {
    /// The image.
    pub image: BoundImage,
    /// The position of the plane in the image's layout.
    pub plane: usize,
    /// The format in which elements are read and written. A view may change it to one of equal size.
    pub format: Format,
    /// The mip level.
    pub level: u32,
    /// The layers.
    pub layers: Range<u32>,
}

impl Subresource {
    /// The layout of the plane.
    pub fn plane_layout(&self) -> &PlaneLayout {
        &self.image.layout.planes[self.plane]
    }

    /// The layout of the level.
    pub fn level_layout(&self) -> &LevelLayout {
        &self.plane_layout().levels[self.level as usize]
    }

    /// Whether the layers are the slices of a 3D image.
    pub fn is_volume(&self) -> bool {
        self.image.layout.shape.dimensions == Dimensions::Three
    }

    /// The size of the level in texels of [`Self::format`].
    pub fn extent(&self) -> Extent<Texels> {
        let level = self.level_layout();
        if self.format.element_extent() == self.plane_layout().format.element_extent() {
            level.texels
        } else {
            level.elements.to_array().into()
        }
    }

    /// The address that the offsets of [`Self::level_layout`] count from, and the `z` to use with
    /// it, for the layer `index` layers after the first.
    pub fn layer(&self, index: u32) -> (DeviceAddress, u32) {
        let (base, layer) = (self.image.planes[self.plane], self.layers.start + index);
        if self.is_volume() {
            (base, layer)
        } else {
            (base + self.plane_layout().layer_pitch * layer, 0)
        }
    }
}
