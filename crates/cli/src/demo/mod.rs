//! `lacuna demo`: a flight up a fjord that is painted on one huge sparse texture.
//!
//! Each frame, [`camera`] says which pages it would like, [`cache`] finds them room within the
//! budget, [`paint`] fills the new ones from the [`terrain`], and [`renderer`] binds, uploads and
//! draws. Only so many pages arrive per frame; where one is missing, the fragment shader sees that
//! in the residency code and falls back to a coarser level.
//!
//! It is meant as the model of a portable program: [`texture`] asks the device for its block shape, its
//! mip tail and its metadata, and no shader uses what an unbound page reads as.

mod cache;
mod camera;
mod erosion;
mod grid;
mod page;
mod paint;
mod renderer;
mod terrain;
mod texture;

use std::fs::File;
use std::io::{BufWriter, IsTerminal, stderr};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use clap::value_parser;
use indicatif::{ProgressBar, ProgressStyle};
use lacuna_client::ash::ext::debug_utils;
use lacuna_client::{Device, DeviceOptions, Instance, InstanceOptions};
use rayon::prelude::*;

use self::cache::PageCache;
use self::camera::Camera;
use self::page::TEXTURE_SIZE;
use self::paint::Painter;
use self::renderer::Renderer;
use self::terrain::Terrain;
use self::texture::Texture;
use crate::console::{self, note};
use crate::files;
use crate::process::peak_memory_mib;

/// The most pages that are streamed in for one frame.
const PAGES_PER_FRAME: usize = 64;

/// The options of `lacuna demo`.
#[derive(clap::Args)]
pub struct Options {
    /// Where to write the last frame, as a PNG
    #[arg(long, short, visible_alias = "output", value_name = "FILE")]
    #[arg(default_value = "lacuna-demo.png")]
    out: PathBuf,
    /// How many frames the flight takes
    #[arg(long, default_value_t = 32, value_parser = value_parser!(u32).range(1..))]
    frames: u32,
    /// The picture's width in pixels
    #[arg(long, default_value_t = 1440, value_parser = value_parser!(u32).range(16..=4096))]
    width: u32,
    /// The picture's height in pixels
    #[arg(long, default_value_t = 640, value_parser = value_parser!(u32).range(16..=4096))]
    height: u32,
    /// How much memory the texture's pages may take
    #[arg(long, default_value_t = 64, value_name = "MIB")]
    #[arg(value_parser = value_parser!(u32).range(1..=1024))]
    budget: u32,
}

/// A device that has what the flight needs.
pub fn open() -> Result<Device> {
    let extensions = &[debug_utils::NAME];
    let instance = Instance::new(InstanceOptions { extensions, ..Default::default() })?;
    renderer::check_features(&instance)?;
    Ok(Device::new(&instance, DeviceOptions::default())?)
}

/// Runs the flight, writes its last frame and prints how it went.
pub fn run(device: &Device, options: &Options) -> Result<()> {
    files::check_writable(&options.out)?;
    let size = [options.width, options.height];

    note!("Raising and eroding the terrain");
    let terrain = Terrain::generate();
    let painter = Painter::new(&terrain);
    let texture = Texture::new(device, u64::from(options.budget) << 20)?;
    let (paging, mut cache) = (texture.paging, PageCache::new(texture.capacity));
    for level in paging.tail() {
        texture.image.upload(texture.region(level), &painter.paint(level))?;
    }
    let renderer = Renderer::new(device, &terrain, texture, size)?;

    let progress = ProgressBar::new(options.frames.into())
        .with_style(ProgressStyle::with_template("Flying {bar:40} {pos}/{len} frames, {msg}")?);
    let (mut painting, mut drawing) = (Duration::ZERO, Duration::ZERO);
    let (mut frames, mut streamed, mut evicted) = (0, 0, 0);
    loop {
        frames += 1;
        let camera = Camera::on_flight(frames as f32 / options.frames as f32, size);
        let changes = cache.update(&camera.wanted_pages(paging, &terrain), PAGES_PER_FRAME);
        let start = Instant::now();
        let texels: Vec<_> =
            changes.loads.par_iter().map(|(page, _)| painter.paint(*page)).collect();
        let painted = Instant::now();
        renderer.draw(&camera, &changes, &texels)?;
        painting += painted - start;
        drawing += painted.elapsed();
        streamed += changes.loads.len();
        evicted += changes.evictions.len();

        progress.set_position(frames.min(options.frames).into());
        progress.set_message(format!("{} pages resident", cache.resident()));
        let is_milestone = frames <= options.frames && frames % options.frames.div_ceil(5) == 0;
        if is_milestone && !stderr().is_terminal() {
            note!("Frame {frames}: {}", progress.message());
        }
        // The camera hovers at the end until streaming has caught up.
        if frames >= options.frames && changes.loads.len() < PAGES_PER_FRAME {
            break;
        }
    }
    progress.finish_and_clear();
    write_png(&options.out, size, &renderer.picture()?)
        .with_context(|| files::cannot_write(&options.out))?;

    let (resident, all) = (cache.resident(), paging.count());
    let ([width, height], budget) = (size, options.budget);
    console::print(&format!(
        "Device             {name}\n\
         Texture            {TEXTURE_SIZE} x {TEXTURE_SIZE}, {mib} MiB\n\
         Frames per second  {rate:.1} ({frames} frames of {width} x {height}, 4x MSAA, with binds and uploads)\n\
         Pages resident     {resident} of {all}, under a budget of {budget} MiB\n\
         Pages streamed     {streamed} in, {evicted} out (painting them took another {painting:.1} s)\n\
         Peak memory        {peak:.0} MiB\n\
         Picture            {picture}\n",
        name = device.instance().device_name(),
        mib = (all * paging.block_bytes) >> 20,
        rate = f64::from(frames) / drawing.as_secs_f64(),
        painting = painting.as_secs_f64(),
        peak = peak_memory_mib()?,
        picture = options.out.display(),
    ))
}

fn write_png(path: &Path, [width, height]: [u32; 2], pixels: &[[u8; 4]]) -> Result<()> {
    let mut encoder = png::Encoder::new(BufWriter::new(File::create(path)?), width, height);
    encoder.set_color(png::ColorType::Rgb);
    let rgb: Vec<_> = pixels.iter().flat_map(|&[r, g, b, _]| [r, g, b]).collect();
    let mut writer = encoder.write_header()?;
    writer.write_image_data(&rgb)?;
    Ok(writer.finish()?)
}
