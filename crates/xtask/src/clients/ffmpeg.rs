//! FFmpeg's Vulkan filters.

use std::fs;
use std::path::Path;

use anyhow::{Result, ensure};

use super::output;
use crate::workspace::Driver;

const WIDTH: usize = 320;
const HEIGHT: usize = 180;
const FRAMES: usize = 3;

/// `y` counts on through the frames.
fn byte(x: usize, y: usize, channel: usize) -> u8 {
    (x * (3 + channel) + y * 7 + x * y / 16 + 60 * channel) as u8
}

/// The RGBA frames after uploading them, `filters`, and downloading them.
fn through(scratch: &Path, filters: &str) -> Result<Vec<u8>> {
    let frames: Vec<_> = (0..4 * WIDTH * HEIGHT * FRAMES)
        .map(|at| byte(at / 4 % WIDTH, at / 4 / WIDTH, at % 4))
        .collect();
    fs::write(scratch.join("in.rgba"), frames)?;
    let mut command = Driver::lacuna().command("ffmpeg");
    command.args(["-y", "-init_hw_device", "vulkan=vk", "-filter_hw_device", "vk"]);
    command.args([
        "-f",
        "rawvideo",
        "-pix_fmt",
        "rgba",
        "-s",
        &format!("{WIDTH}x{HEIGHT}"),
        "-i",
        "in.rgba",
    ]);
    command.args([
        "-vf",
        &format!("hwupload,{filters},hwdownload,format=rgba"),
        "-f",
        "rawvideo",
        "out.rgba",
    ]);
    output(command.current_dir(scratch))?;
    Ok(fs::read(scratch.join("out.rgba"))?)
}

pub(super) fn filters(scratch: &Path) -> Result<String> {
    let halve = format!("scale_vulkan=w={}:h={}:scaler=bilinear", WIDTH / 2, HEIGHT / 2);
    for (filters, side, tolerance) in [("null", 1, 0), (&halve, 2, 1)] {
        let (bytes, width) = (through(scratch, filters)?, WIDTH / side);
        ensure!(
            bytes.len() == 4 * width * HEIGHT / side * FRAMES,
            "{filters} gave {} bytes",
            bytes.len()
        );
        for (at, &actual) in bytes.iter().enumerate() {
            let (x, y, taps) = (at / 4 % width, at / 4 / width, side * side);
            let tap = |tap: usize| {
                usize::from(byte(side * x + tap % side, side * y + tap / side, at % 4))
            };
            let mean = ((0..taps).map(tap).sum::<usize>() + taps / 2) / taps;
            ensure!(
                mean.abs_diff(actual.into()) <= tolerance,
                "{filters} gave {actual} at {x}, {y}, not {mean}"
            );
        }
    }
    Ok("upload and download are exact, and `scale_vulkan` is within 1/255 of the mean".to_owned())
}
