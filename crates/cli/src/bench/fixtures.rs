//! What the workloads share: the device, textures and render targets.

use std::f32::consts::TAU;

use anyhow::Result;
use lacuna_client::{
    Attachment, Binding, Device, DeviceOptions, GraphicsDesc, Image, ImageDesc, Instance,
    InstanceOptions, Owned, Pass, Recorder, View, sampler_info, vk,
};

use super::output::Output;
use crate::shaders::bench as spirv;

/// The format of every texture and colour target.
pub const RGBA8: vk::Format = vk::Format::R8G8B8A8_UNORM;
/// The format of every depth attachment.
pub const DEPTH: vk::Format = vk::Format::D32_SFLOAT;
/// The size of the drawing workloads' targets.
pub const SCREEN: [u32; 2] = [1920, 1080];

/// A new instance and device.
pub fn open() -> Result<Device> {
    Ok(Device::new(&Instance::new(InstanceOptions::default())?, DeviceOptions::default())?)
}

/// A pipeline for vertices that have a position and three more floats.
pub fn mesh(fragment: &[u32]) -> GraphicsDesc<'_> {
    GraphicsDesc {
        stride: 24,
        attributes: &[(vk::Format::R32G32B32_SFLOAT, 0), (vk::Format::R32G32B32_SFLOAT, 12)],
        ..GraphicsDesc::new(spirv::MESH_VERT, fragment)
    }
}

/// A square of waves. They are smooth, so that legal differences in filtering stay small.
pub fn pattern(side: u32, seed: u32) -> Vec<[u8; 4]> {
    let wave: Vec<_> =
        (0..side).map(|at| (127.5 + 127.0 * (at as f32 / side as f32 * TAU).sin()) as u8).collect();
    let texel = |x: u32, y: u32| {
        [(3, 1), (2, 5), (7, 4), (1, 2)]
            .map(|(a, b)| wave[((a * x + (b + seed) * y) % side) as usize])
    };
    (0..side * side).map(|index| texel(index % side, index / side)).collect()
}

/// An image with a repeating trilinear sampler.
pub struct Texture {
    /// Its view.
    pub view: View,
    sampler: Owned<vk::Sampler>,
    /// The image.
    pub image: Image,
}

impl Texture {
    /// A [`pattern`] with all its mip levels.
    pub fn patterned(device: &Device, side: u32, seed: u32) -> Result<Self> {
        let texture = Self::new(device, ImageDesc::d2(RGBA8, [side; 2]).all_levels())?;
        texture.image.upload(texture.image.level(0), &pattern(side, seed))?;
        device.run(|rec| rec.generate_mips(&texture.image))?;
        Ok(texture)
    }

    /// A texture with no contents yet.
    pub fn new(device: &Device, desc: ImageDesc) -> Result<Self> {
        let image = device.image(desc.sampled())?;
        let sampler = sampler_info(vk::Filter::LINEAR, vk::SamplerAddressMode::REPEAT);
        Ok(Self { view: image.view()?, sampler: device.create_sampler(&sampler)?, image })
    }

    /// The texture as a descriptor.
    pub fn binding(&self) -> Binding<'_> {
        Binding::Sampled(&self.view, *self.sampler)
    }
}

/// An attachment.
pub struct Target {
    /// Its view.
    pub view: View,
    image: Image,
}

impl Target {
    /// A single-sampled colour target.
    pub fn color(device: &Device, size: [u32; 2]) -> Result<Self> {
        Self::new(device, ImageDesc::d2(RGBA8, size))
    }

    /// Any kind of target.
    pub fn new(device: &Device, desc: ImageDesc) -> Result<Self> {
        let image = device.image(desc.attachment())?;
        Ok(Self { view: image.view()?, image })
    }

    /// The target, cleared to black.
    pub fn cleared(&self) -> Attachment<'_> {
        Attachment::clear(&self.view, [0.0, 0.0, 0.0, 1.0])
    }

    /// Records a pass that clears this target and draws to it alone.
    pub fn render(&self, rec: &Recorder<'_>, draw: impl FnOnce()) {
        rec.render(Pass { colors: &[self.cleared()], depth_stencil: None }, draw);
    }

    /// What was drawn.
    pub fn output(&self) -> Result<Output> {
        Ok(Output::Pixels(self.image.download(self.image.level(0))?))
    }
}
