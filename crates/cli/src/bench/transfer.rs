//! Upload and blit workloads.

use anyhow::Result;
use lacuna_client::ImageDesc;

use super::fixtures::{RGBA8, open, pattern};
use super::output::Output;
use super::timer::Timer;

const SIDE: u32 = 4096;
const BYTES: usize = (SIDE * SIDE * 4) as usize;

/// One copy from a buffer to an optimally tiled image.
pub fn upload(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let staging = device.buffer_with(&pattern(SIDE, 0))?;
    let image = device.image(ImageDesc::d2(RGBA8, [SIDE; 2]).sampled())?;
    timer.like_copying(BYTES);
    timer.commands(&device, |rec| rec.copy_buffer_to_image(&staging, 0, &image, image.level(0)))?;
    // A strip from top to bottom: reading it all back would set the peak memory.
    Ok(Output::Exact(image.download(image.level(0).rect([1000, 0], [200, SIDE]))?))
}

/// Twelve linear blits, each from the level before.
pub fn mips(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let image = device.image(ImageDesc::d2(RGBA8, [SIDE; 2]).all_levels().sampled())?;
    image.upload(image.level(0), &pattern(SIDE, 0))?;
    // The chain reads 4/3 of the first level and writes 1/3; a copy does each once.
    timer.like_copying(BYTES * 5 / 6);
    timer.commands(&device, |rec| rec.generate_mips(&image))?;
    let mut pixels = Vec::new();
    for level in 3..image.range().level_count {
        pixels.extend(image.download::<[u8; 4]>(image.level(level))?);
    }
    Ok(Output::Pixels(pixels))
}
