//! The demo's Vulkan side: the texture's uploads, and the draws.

use anyhow::{Result, ensure};
use glam::Vec4;
use lacuna_client::{
    Attachment, Binding, Bindings, Buffer, Device, GraphicsDesc, Image, ImageDesc, Instance,
    Ordering, Owned, Pass, Pipeline, Recorder, Semaphore, View, alpha_blend, depth_test,
    sampler_info, vk,
};

use super::PAGES_PER_FRAME;
use super::cache::Changes;
use super::camera::Camera;
use super::grid::Grid;
use super::page::{LEVELS, TEXTURE_SIZE};
use super::terrain::{SUN, Terrain};
use super::texture::Texture;
use crate::shaders::demo as spirv;

const COLOR: vk::Format = vk::Format::R8G8B8A8_UNORM;
const DEPTH: vk::Format = vk::Format::D32_SFLOAT;
const SAMPLES: vk::SampleCountFlags = vk::SampleCountFlags::TYPE_4;
/// The ground is a fan of vertices that travels with the camera.
const FAN_COLUMNS: u32 = 256;
const FAN_ROWS: u32 = 400;

/// Fails, naming the feature, if the device cannot run the demo.
pub fn check_features(instance: &Instance) -> Result<()> {
    let features = instance.features().v10;
    for (name, offered) in [
        ("sparseResidencyImage2D", features.sparse_residency_image2_d),
        ("shaderResourceResidency", features.shader_resource_residency),
    ] {
        ensure!(
            offered == vk::TRUE,
            "the demo needs {name}, which {} lacks",
            instance.device_name()
        );
    }
    Ok(())
}

/// An image and a view of all of it.
struct Viewed {
    view: View,
    image: Image,
}

impl Viewed {
    fn new(device: &Device, desc: ImageDesc) -> Result<Self> {
        let image = device.image(desc)?;
        Ok(Self { view: image.view()?, image })
    }
}

/// Draws the world into a picture.
pub struct Renderer {
    device: Device,
    ground: Pipeline,
    sky: Pipeline,
    map: Pipeline,
    bindings: Bindings,
    fan: Buffer,
    texture: Texture,
    staging: Buffer,
    bound: Semaphore,
    samples: Viewed,
    depth: Viewed,
    picture: Viewed,
    _in_bindings: (Buffer, Viewed, [Owned<vk::Sampler>; 2]),
}

impl Renderer {
    /// A renderer for pictures of `size` pixels.
    pub fn new(
        device: &Device,
        terrain: &Terrain,
        texture: Texture,
        size: [u32; 2],
    ) -> Result<Self> {
        let heights: Vec<_> = terrain.relief.cells.iter().map(|cell| cell.x.max(0.0)).collect();
        let heights = device.buffer_with(&heights)?;
        let noise = noise_texture(device)?;
        let sampler = |address| device.create_sampler(&sampler_info(vk::Filter::LINEAR, address));
        let clamp = sampler(vk::SamplerAddressMode::CLAMP_TO_EDGE)?;
        let repeat = sampler(vk::SamplerAddressMode::REPEAT)?;
        let bindings = device.bindings(&[
            Binding::Sampled(&texture.view, *clamp),
            Binding::Sampled(&noise.view, *repeat),
            Binding::Storage(&heights),
        ])?;

        let constants = [FAN_COLUMNS, FAN_ROWS, terrain.relief.side(), TEXTURE_SIZE, LEVELS];
        let desc = |vertex, fragment| GraphicsDesc {
            constants: &constants,
            depth_format: DEPTH,
            depth_stencil: depth_test(vk::CompareOp::GREATER_OR_EQUAL),
            ..GraphicsDesc::new(vertex, fragment).samples(SAMPLES)
        };
        let map = GraphicsDesc { blend: alpha_blend(), ..desc(spirv::MAP_VERT, spirv::MAP_FRAG) };
        let target = |format| ImageDesc::d2(format, size).attachment();
        let renderer = Self {
            device: device.clone(),
            ground: device
                .graphics_pipeline(&desc(spirv::GROUND_VERT, spirv::GROUND_FRAG), &bindings)?,
            sky: device.graphics_pipeline(&desc(spirv::SKY_VERT, spirv::SKY_FRAG), &bindings)?,
            map: device.graphics_pipeline(&map, &bindings)?,
            bindings,
            fan: device.buffer_with(&fan_indices())?,
            staging: device.buffer(PAGES_PER_FRAME as u64 * texture.paging.block_bytes)?,
            texture,
            bound: device.semaphore()?,
            samples: Viewed::new(device, target(COLOR).samples(SAMPLES))?,
            depth: Viewed::new(device, target(DEPTH).samples(SAMPLES))?,
            picture: Viewed::new(device, target(COLOR))?,
            _in_bindings: (heights, noise, [clamp, repeat]),
        };
        renderer.name_objects()?;
        Ok(renderer)
    }

    /// For debuggers and memory reports.
    fn name_objects(&self) -> Result<()> {
        let (heights, noise, _) = &self._in_bindings;
        for (viewed, name) in [
            (noise, c"noise"),
            (&self.samples, c"colour samples"),
            (&self.depth, c"depth samples"),
            (&self.picture, c"picture"),
        ] {
            self.device.set_name(viewed.image.raw(), name)?;
        }
        for (buffer, name) in
            [(heights, c"heights"), (&self.fan, c"fan"), (&self.staging, c"staging")]
        {
            self.device.set_name(buffer.raw(), name)?;
        }
        Ok(())
    }

    /// Applies `changes`, given the texels of each page that they load, then draws and waits.
    pub fn draw(&self, camera: &Camera, changes: &Changes, texels: &[Vec<[u8; 4]>]) -> Result<()> {
        let bound = &[(&self.bound, 0)];
        (self.device.queue(vk::QueueFlags::SPARSE_BINDING)?).bind_sparse(
            &self.texture.binds(changes),
            Ordering { signal: bound, ..Ordering::default() },
        )?;

        let queue = self.device.universal_queue()?;
        let commands = queue.record(|rec| {
            for (index, (&(page, _), texels)) in (0..).zip(changes.loads.iter().zip(texels)) {
                let (offset, region) =
                    (index * self.texture.paging.block_bytes, self.texture.region(page));
                self.staging.write(offset, texels);
                rec.copy_buffer_to_image(&self.staging, offset, &self.texture.image, region);
            }
            rec.barrier();
            self.record_scene(rec, camera);
        })?;
        let fence = self.device.fence()?;
        queue.submit(&commands, Ordering { wait: bound, ..Ordering::fence(&fence) })?;
        Ok(fence.wait_and_reset()?)
    }

    /// The last frame's pixels.
    pub fn picture(&self) -> Result<Vec<[u8; 4]>> {
        Ok(self.picture.image.download(self.picture.image.level(0))?)
    }

    fn record_scene(&self, rec: &Recorder<'_>, camera: &Camera) {
        // The `Frame` block of the shaders.
        let frame: [Vec4; 5] = [
            camera.eye.extend(camera.pixel),
            camera.forward.extend(0.0),
            camera.right.extend(0.0),
            camera.down.extend(0.0),
            SUN.normalize().extend(0.0),
        ];
        let color = Attachment::clear(&self.samples.view, [0.0; 4]);
        let pass = Pass {
            colors: &[color.resolve(&self.picture.view).discard()],
            depth_stencil: Some(Attachment::clear_depth(&self.depth.view, 0.0, 0).discard()),
        };
        rec.render(pass, || {
            rec.bind(&self.ground, &self.bindings);
            rec.push(&self.bindings, &frame);
            rec.indices(&self.fan, 0, vk::IndexType::UINT32);
            rec.draw_indexed(0..(self.fan.size() / 4) as u32, 0);
            rec.bind(&self.sky, &self.bindings);
            rec.draw(0..3);
            rec.bind(&self.map, &self.bindings);
            rec.draw(0..6);
        });
    }
}

/// The fan's triangles, nearest row first, so that the depth test rejects hidden ground early.
fn fan_indices() -> Vec<[u32; 6]> {
    (0..FAN_ROWS - 1)
        .flat_map(|row| (0..FAN_COLUMNS - 1).map(move |column| row * FAN_COLUMNS + column))
        .map(|at| [0, 1, FAN_COLUMNS, FAN_COLUMNS, 1, FAN_COLUMNS + 1].map(|step| at + step))
        .collect()
}

/// An ordinary repeating texture, with clouds in red and green and wave slopes in blue and alpha.
fn noise_texture(device: &Device) -> Result<Viewed> {
    const SIDE: u32 = 512;
    let channels = [(8, 0.58, 3), (4, 0.5, 4), (32, 0.8, 5), (32, 0.8, 6)]
        .map(|(coarsest, gain, seed)| Grid::fractal(coarsest, SIDE, gain, seed));
    let texels: Vec<_> = (0..channels[0].cells.len())
        .map(|index| channels.each_ref().map(|grid| (grid.cells[index] * 64.0 + 128.0) as u8))
        .collect();
    let noise = Viewed::new(device, ImageDesc::d2(COLOR, [SIDE; 2]).all_levels().sampled())?;
    noise.image.upload(noise.image.level(0), &texels)?;
    device.run(|rec| rec.generate_mips(&noise.image))?;
    Ok(noise)
}
