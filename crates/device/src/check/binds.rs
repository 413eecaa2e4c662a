//! Checking the sparse binds of boxes of texels.

use std::fmt;

use ash::vk;
use lacuna_check::{Kind, PagedResource};
use lacuna_image::{Arrangement, Aspect, BindError, ImageLayout, PlaneLayout, Region, Texels};
use lacuna_memory::Bytes;

use crate::BindTarget;

struct Blocks(vk::ImageSubresource, Region<Texels>);

impl fmt::Display for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(vk::ImageSubresource { mip_level, array_layer, .. }, region) = self;
        let (extent, offset) = (region.extent.to_array(), region.offset.to_array());
        write!(f, "{extent:?} texels at {offset:?} in level {mip_level}, layer {array_layer}")
    }
}

/// Reports what is wrong with one `VkSparseImageMemoryBind`.
pub(crate) fn check_blocks(
    image: &PagedResource,
    layout: &ImageLayout,
    subresource: vk::ImageSubresource,
    region: Region<Texels>,
    target: BindTarget<'_>,
) {
    let (part, mut size) = (Blocks(subresource, region), Bytes::ZERO);
    for plane in Aspect::each_in(subresource.aspect_mask).filter_map(|one| layout.plane(one)) {
        match plane.pages_of(subresource.mip_level, subresource.array_layer, region) {
            Ok(runs) => runs.for_each(|run| size += run.count.bytes()),
            Err(error @ BindError::Misaligned { .. }) => {
                return image.complain(Kind::MisalignedBind, &part, &error);
            }
            Err(error) => return image.complain(Kind::BindOutOfRange, &part, &error),
        }
        if let Some(shape) = missed_block_shape(plane, subresource.mip_level, region) {
            let why = format_args!(
                "the extent is not a multiple of the block shape {shape:?}, and does not end at the \
                 level's edge"
            );
            image.complain(Kind::MisalignedBind, &part, &why);
        }
    }
    image.check_target(&part, size, target.map(|(memory, offset)| (&*memory.allocation, offset)));
}

/// The block shape in texels, if `region` ends inside a block that the level goes on in.
fn missed_block_shape(plane: &PlaneLayout, level: u32, region: Region<Texels>) -> Option<[u32; 3]> {
    let level = plane.levels.get(level as usize)?;
    let Arrangement::Blocked(block) = level.arrangement else { return None };
    let (block, element) = (block.to_array(), plane.format.element_extent().to_array());
    let shape: [u32; 3] = std::array::from_fn(|axis| block[axis] * element[axis]);
    let (offset, extent) = (region.offset.to_array(), region.extent.to_array());
    let ends_early = |axis: usize| {
        extent[axis] == 0
            || offset[axis].saturating_add(extent[axis]) < level.texels.to_array()[axis]
                && !extent[axis].is_multiple_of(shape[axis])
    };
    (0..3).any(ends_early).then_some(shape)
}
