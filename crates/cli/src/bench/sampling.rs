//! The formats and the kinds of sampling that real scenes use. Each fills the screen twice.

use anyhow::Result;
use glam::Vec2;
use lacuna_client::{
    Binding, Device, GraphicsDesc, Image, ImageDesc, View, alpha_blend, sampler_info, vk,
};

use super::fixtures::{DEPTH, RGBA8, SCREEN, Target, Texture, open, pattern};
use super::output::Output;
use super::timer::Timer;
use crate::shaders::bench as spirv;

const SIDE: u32 = 1024;
const BLOCK_SIDE: u32 = 4;

fn trilinear() -> vk::SamplerCreateInfo<'static> {
    sampler_info(vk::Filter::LINEAR, vk::SamplerAddressMode::REPEAT)
}

fn draw(
    timer: &mut Timer,
    device: &Device,
    view: &View,
    sampler: vk::SamplerCreateInfo<'_>,
    shader: &[u32],
) -> Result<Output> {
    let (target, sampler) = (Target::color(device, SCREEN)?, device.create_sampler(&sampler)?);
    let bindings = device.bindings(&[Binding::Sampled(view, *sampler)])?;
    let desc =
        GraphicsDesc { blend: alpha_blend(), ..GraphicsDesc::new(spirv::FULLSCREEN_VERT, shader) };
    let pipeline = device.graphics_pipeline(&desc, &bindings)?;
    timer.commands(device, |rec| {
        target.render(rec, || {
            rec.bind(&pipeline, &bindings);
            for (angle, scale) in [(0.0, 0.8), (0.4, 1.7)] {
                rec.push(&bindings, &[Vec2::from_angle(angle) * scale, Vec2::splat(angle)]);
                rec.draw(0..3);
            }
        });
    })?;
    target.output()
}

/// An image whose every level and layer is a [`pattern`], as `encode` stores that.
fn filled<T: bytemuck::Pod>(
    device: &Device,
    desc: ImageDesc,
    encode: impl Fn(&[[u8; 4]], u32) -> Vec<T>,
) -> Result<Image> {
    let image = device.image(desc.sampled())?;
    for level in 0..desc.info().mip_levels {
        let data = encode(&pattern(SIDE >> level, 0), SIDE >> level);
        for layer in 0..desc.info().array_layers {
            image.upload(image.level(level).layer(layer), &data)?;
        }
    }
    Ok(image)
}

/// Its last level is one block.
fn mipmapped(format: vk::Format) -> ImageDesc {
    ImageDesc::d2(format, [SIDE; 2]).levels((SIDE / BLOCK_SIDE).ilog2() + 1)
}

fn of_format<T: bytemuck::Pod>(
    timer: &mut Timer,
    format: vk::Format,
    encode: impl Fn(&[[u8; 4]], u32) -> Vec<T>,
) -> Result<Output> {
    let device = open()?;
    let image = filled(&device, mipmapped(format), encode)?;
    draw(timer, &device, &image.view()?, trilinear(), spirv::LAYER_FRAG)
}

/// For each block, what `encode` makes of the texels at two of its opposite corners.
fn blocks<T>(texels: &[[u8; 4]], side: u32, encode: impl Fn([[u8; 4]; 2]) -> T) -> Vec<T> {
    let starts = || (0..side).step_by(BLOCK_SIDE as usize);
    let firsts = starts().flat_map(|y| starts().map(move |x| y * side + x));
    let ends =
        |first: u32| [first, first + (BLOCK_SIDE - 1) * (side + 1)].map(|at| texels[at as usize]);
    firsts.map(ends).map(encode).collect()
}

/// Each texel is decoded before it is filtered.
pub fn srgb(timer: &mut Timer) -> Result<Output> {
    of_format(timer, vk::Format::R8G8B8A8_SRGB, |texels, _| texels.to_vec())
}

/// Texels of 64 bits.
pub fn half(timer: &mut Timer) -> Result<Output> {
    let widen =
        |texel: &[u8; 4]| texel.map(|byte| half::f16::from_f32(f32::from(byte) / 255.0).to_bits());
    of_format(timer, vk::Format::R16G16B16A16_SFLOAT, |texels, _| {
        texels.iter().map(widen).collect()
    })
}

/// Blocks that run from one colour to another.
pub fn bc1(timer: &mut Timer) -> Result<Output> {
    let encode = |ends: [[u8; 4]; 2]| {
        let pack = |[r, g, b, _]: [u8; 4]| {
            u32::from(r >> 3) << 11 | u32::from(g >> 2) << 5 | u32::from(b >> 3)
        };
        let [first, second] = ends.map(pack);
        [first.max(second) | first.min(second) << 16, 0x5f7e_faa0]
    };
    of_format(timer, vk::Format::BC1_RGB_UNORM_BLOCK, |texels, side| blocks(texels, side, encode))
}

/// The same in mode 6, which has seven bits for each end of each channel.
pub fn bc7(timer: &mut Timer) -> Result<Output> {
    let encode = |ends: [[u8; 4]; 2]| {
        let end = |field: usize| u64::from(ends[field % 2][field / 2] >> 1) << (7 + 7 * field);
        [(0..8).map(end).fold(1 << 6, |all, one| all | one), 0xfda8_da85_a853_8530]
    };
    of_format(timer, vk::Format::BC7_UNORM_BLOCK, |texels, side| blocks(texels, side, encode))
}

/// Taps that cross the edges of faces.
pub fn cube(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let desc = mipmapped(RGBA8).layers(6).flags(vk::ImageCreateFlags::CUBE_COMPATIBLE);
    let image = filled(&device, desc, |texels, _| texels.to_vec())?;
    let view = image.view_from(&image.view_info().view_type(vk::ImageViewType::CUBE))?;
    draw(timer, &device, &view, trilinear(), spirv::CUBE_FRAG)
}

/// Four filtered comparisons for each fragment.
pub fn shadow(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let depths =
        |texels: &[[u8; 4]], _| texels.iter().map(|texel| f32::from(texel[0]) / 254.5).collect();
    let image = filled::<f32>(&device, ImageDesc::d2(DEPTH, [SIDE; 2]), depths)?;
    let sampler = trilinear().compare_enable(true).compare_op(vk::CompareOp::LESS);
    draw(timer, &device, &image.view()?, sampler, spirv::SHADOWED_FRAG)
}

/// Up to 16 samples for each fragment.
pub fn anisotropic(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let texture = Texture::patterned(&device, SIDE, 0)?;
    let sampler = trilinear().anisotropy_enable(true).max_anisotropy(16.0);
    draw(timer, &device, &texture.view, sampler, spirv::FLOOR_FRAG)
}
