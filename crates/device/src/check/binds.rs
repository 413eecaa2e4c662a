//! Checking the sparse binds of boxes of texels.

use std::fmt;

use ash::vk;
use lacuna_check::{Kind, PagedResource};
use lacuna_image::{BindError, BlockGrid, Region, Texels};
use lacuna_memory::Bytes;

use crate::{BindTarget, Error};

struct Blocks(vk::ImageSubresource, Region<Texels>);

impl fmt::Display for Blocks {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(vk::ImageSubresource { mip_level, array_layer, .. }, region) = self;
        let (extent, offset) = (region.extent.to_array(), region.offset.to_array());
        write!(f, "{extent:?} texels at {offset:?} in level {mip_level}, layer {array_layer}")
    }
}

/// Reports what is wrong with one `VkSparseImageMemoryBind`. `outcome` is the grid of its last
/// aspect, and how much memory it takes.
#[inline]
pub(crate) fn check_blocks(
    image: &PagedResource,
    (subresource, region): (vk::ImageSubresource, Region<Texels>),
    outcome: Result<(Option<&BlockGrid>, Bytes), &Error>,
    target: BindTarget<'_>,
) {
    let part = Blocks(subresource, region);
    match outcome {
        Ok((grid, size)) => {
            if let Some(grid) = grid.filter(|grid| grid.is_cut_short(region)) {
                let why = format_args!(
                    "the extent is not a multiple of the block shape {:?}, and does not end at the \
                     level's edge",
                    grid.granularity()
                );
                image.complain(Kind::MisalignedBind, &part, &why);
            }
            image.check_target(&part, size, target.map(|(memory, at)| (&*memory.allocation, at)));
        }
        Err(Error::Bind(error @ BindError::Misaligned { .. })) => {
            image.complain(Kind::MisalignedBind, &part, error)
        }
        Err(Error::Bind(error)) => image.complain(Kind::BindOutOfRange, &part, error),
        Err(error) => image.complain(Kind::BindOutOfRange, &part, error),
    }
}
