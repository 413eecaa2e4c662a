//! Sparse binding and sampling workloads.

use anyhow::Result;
use lacuna_client::{
    Backing, Binding, Device, Error, GraphicsDesc, Image, ImageDesc, Memory, PAGE_SIZE, Region,
    SparseBinds, sampler_info, vk,
};

use super::fixtures::{RGBA8, SCREEN, Target, open, pattern};
use super::output::Output;
use super::timer::Timer;
use crate::shaders::bench as spirv;

/// A square of this side has as many 32-bit texels as a page, whatever shape the device gives that.
const PAGE: u32 = 128;

/// A sparse image with its metadata bound, if it has any.
struct Paged {
    image: Image,
    block: [u32; 2],
    _tails: Option<Memory>,
}

/// A texture that lacks half the pages of each level but the last.
pub fn sample(timer: &mut Timer) -> Result<Output> {
    const LEVELS: u32 = 4;
    let device = open_sparse()?;
    let paged = Paged::new(&device, ImageDesc::d2(RGBA8, [4096; 2]).levels(LEVELS))?;
    let image = &paged.image;
    let mut pages = Vec::new();
    for level in 0..LEVELS {
        let all = paged.shuffled_pages(level);
        pages.extend(&all[..if level == LEVELS - 1 { all.len() } else { all.len() / 2 }]);
    }
    let memory = allocate(&device, image, pages.len())?;
    device.bind_sparse(&bind_all(image, &pages, Some(&memory)))?;
    let staging = (0..LEVELS)
        .map(|level| device.buffer_with(&pattern(PAGE, level)))
        .collect::<Result<Vec<_>, _>>()?;
    device.run(|rec| {
        for &page in &pages {
            rec.copy_buffer_to_image(&staging[page.level as usize], 0, image, page);
        }
    })?;

    let target = Target::color(&device, SCREEN)?;
    // Drivers differ on whether a level of weight zero counts towards residency.
    let sampler = sampler_info(vk::Filter::LINEAR, vk::SamplerAddressMode::REPEAT);
    let sampler = device.create_sampler(&sampler.mipmap_mode(vk::SamplerMipmapMode::NEAREST))?;
    let view = image.view()?;
    let bindings = device.bindings(&[Binding::Sampled(&view, *sampler)])?;
    let desc = GraphicsDesc::new(spirv::FULLSCREEN_VERT, spirv::RESIDENCY_FRAG);
    let pipeline = device.graphics_pipeline(&desc, &bindings)?;
    timer.commands(&device, |rec| {
        target.render(rec, || {
            rec.bind(&pipeline, &bindings);
            rec.draw(0..3);
        });
    })?;
    target.output()
}

/// A batch that unbinds a quarter of a huge image's pages, and one that binds them again.
pub fn bind(timer: &mut Timer) -> Result<Output> {
    let device = open_sparse()?;
    let paged = Paged::new(&device, ImageDesc::d2(RGBA8, [16384; 2]).layers(timer.scale))?;
    let image = &paged.image;
    let in_each_layer = &paged.shuffled_pages(0)[..4096];
    let pages = &Vec::from_iter(
        (0..timer.scale).flat_map(|layer| in_each_layer.iter().map(move |page| page.layer(layer))),
    );
    let memory = allocate(&device, image, pages.len())?;
    let batches = [bind_all(image, pages, None), bind_all(image, pages, Some(&memory))];
    timer.repeat(|| Ok(batches.iter().try_for_each(|batch| device.bind_sparse(batch))?))?;

    let probes: Vec<_> = pages.iter().copied().step_by(64).collect();
    for (seed, &page) in (0..).zip(&probes) {
        image.upload(page, &pattern(PAGE, seed))?;
    }
    read_pages(image, &probes)
}

/// Moves one pool of memory back and forth between two sets of pages, filling them each time.
pub fn stream(timer: &mut Timer) -> Result<Output> {
    const PAGES: usize = 256;
    let device = open_sparse()?;
    let paged = Paged::new(&device, ImageDesc::d2(RGBA8, [8192; 2]))?;
    let (image, pages) = (&paged.image, paged.shuffled_pages(0));
    let (mut old, mut new) = (&pages[..PAGES], &pages[PAGES..2 * PAGES]);
    let memory = allocate(&device, image, PAGES)?;
    let staging = device.buffer_with(&pattern(PAGE * PAGES.isqrt() as u32, 0))?;
    timer.like_copying(staging.size() as usize);
    timer.repeat(|| {
        std::mem::swap(&mut old, &mut new);
        device.bind_sparse(&bind_all(image, old, None))?;
        device.bind_sparse(&bind_all(image, new, Some(&memory)))?;
        Ok(device.run(|rec| {
            for (index, &page) in (0..).zip(new) {
                rec.copy_buffer_to_image(&staging, index * PAGE_SIZE, image, page);
            }
        })?)
    })?;
    read_pages(image, new)
}

fn open_sparse() -> Result<Device> {
    let device = open()?;
    let features = device.instance().features().v10;
    if [features.sparse_residency_image2_d, features.shader_resource_residency] != [vk::TRUE; 2] {
        return Err(Error::Unsupported("sparse residency".to_owned()).into());
    }
    Ok(device)
}

impl Paged {
    fn new(device: &Device, desc: ImageDesc) -> Result<Self> {
        let image = device.unbound_image(desc.sampled().sparse())?;
        let block = (image.color_blocks())
            .filter(|layout| layout.image_mip_tail_first_lod >= desc.info().mip_levels)
            .map(|layout| layout.format_properties.image_granularity)
            .map(|block| [block.width, block.height])
            .filter(|[width, height]| width * height == PAGE * PAGE)
            .ok_or_else(|| Error::Unsupported("64 KiB blocks in large levels".to_owned()))?;
        let tails = image.bind_tails()?;
        image.make_general()?;
        Ok(Self { image, block, _tails: tails })
    }

    fn shuffled_pages(&self, level: u32) -> Vec<Region> {
        let (whole, [width, height]) = (self.image.level(level), self.block);
        let (across, down) = (whole.extent[0] / width, whole.extent[1] / height);
        let mut pages: Vec<_> = (0..across * down)
            .map(|index| whole.rect([index % across * width, index / across * height], self.block))
            .collect();
        fastrand::Rng::with_seed(level.into()).shuffle(&mut pages);
        pages
    }
}

fn allocate(device: &Device, image: &Image, pages: usize) -> Result<Memory> {
    Ok(device.memory(image.requirements().size(pages as u64 * PAGE_SIZE), Memory::DEVICE)?)
}

/// Binds `pages` to consecutive parts of `memory`, or unbinds them.
fn bind_all(image: &Image, pages: &[Region], memory: Option<&Memory>) -> SparseBinds {
    let mut binds = SparseBinds::new();
    for (index, &page) in (0..).zip(pages) {
        binds.blocks(image, page, memory.map_or(Backing::NONE, |it| it.at(index * PAGE_SIZE)));
    }
    binds
}

fn read_pages(image: &Image, pages: &[Region]) -> Result<Output> {
    let mut texels = Vec::new();
    for &page in pages {
        texels.extend(image.download::<u32>(page)?);
    }
    Ok(Output::Exact(texels))
}
