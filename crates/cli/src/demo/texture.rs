//! The sparse texture, and the memory behind its pages.

use anyhow::{Context, Result, ensure};
use glam::UVec2;
use lacuna_client::{Backing, Device, Image, ImageDesc, Memory, Region, SparseBinds, View, vk};

use super::cache::Changes;
use super::page::{LEVELS, Page, Paging, TEXTURE_SIZE};

/// The texture, with its mip tail and its metadata bound.
pub struct Texture {
    /// A view of all of it.
    pub view: View,
    /// The image.
    pub image: Image,
    /// How the device divides it.
    pub paging: Paging,
    /// How many pages can be resident at once.
    pub capacity: u32,
    pages: Memory,
    _tails: Option<Memory>,
}

impl Texture {
    /// A texture whose pages may take `budget` bytes.
    pub fn new(device: &Device, budget: u64) -> Result<Self> {
        let desc = ImageDesc::d2(vk::Format::R8G8B8A8_UNORM, [TEXTURE_SIZE; 2]).levels(LEVELS);
        let image = device.unbound_image(desc.sampled().sparse())?;
        let paging = paging_of(&image)?;
        let capacity = u32::try_from(budget / paging.block_bytes)?;
        ensure!(capacity as usize >= paging.roots().count(), "the budget cannot hold one level");
        let tails = image.bind_tails()?;
        image.make_general()?;
        let size = u64::from(capacity) * paging.block_bytes;
        let pages = device.memory(image.requirements().size(size), Memory::DEVICE)?;

        device.set_name(image.raw(), c"terrain texture")?;
        device.set_name(pages.raw(), c"texture pages")?;
        if let Some(tails) = &tails {
            device.set_name(tails.raw(), c"texture tail")?;
        }
        Ok(Self { view: image.view()?, image, paging, capacity, pages, _tails: tails })
    }

    /// The binds that carry out `changes`.
    pub fn binds(&self, changes: &Changes) -> SparseBinds {
        let mut binds = SparseBinds::new();
        for &page in &changes.evictions {
            binds.blocks(&self.image, self.region(page), Backing::NONE);
        }
        for &(page, slot) in &changes.loads {
            let backing = self.pages.at(u64::from(slot.0) * self.paging.block_bytes);
            binds.blocks(&self.image, self.region(page), backing);
        }
        binds
    }

    /// The texels of a page.
    pub fn region(&self, page: Page) -> Region {
        self.image.level(page.level).rect(page.origin.into(), page.size.into())
    }
}

fn paging_of(image: &Image) -> Result<Paging> {
    let layout = image.color_blocks().context("the device describes no blocks of the texture")?;
    let vk::Extent3D { width, height, .. } = layout.format_properties.image_granularity;
    let levels = layout.image_mip_tail_first_lod.min(LEVELS);
    ensure!(
        width.is_power_of_two() && height.is_power_of_two() && levels > 0,
        "the demo cannot stream blocks of {width} x {height} texels in {levels} levels"
    );
    let block_bytes = image.requirements().alignment;
    Ok(Paging { block: UVec2::new(width, height), block_bytes, levels })
}
