//! Drawing workloads.

use anyhow::Result;
use glam::{Mat4, Vec2, Vec3, Vec4, vec3};
use lacuna_client::{
    Attachment, Binding, Bindings, Buffer, Device, GraphicsDesc, ImageDesc, Pass, Pipeline,
    Recorder, alpha_blend, depth_test, vk,
};

use super::fixtures::{DEPTH, RGBA8, SCREEN, Target, Texture, mesh, open};
use super::output::Output;
use super::timer::Timer;
use crate::shaders::bench as spirv;

/// Four turned and minified layers of one texture, blended.
pub fn blend(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let (target, texture) =
        (Target::color(&device, SCREEN)?, Texture::patterned(&device, 1024, 0)?);
    let bindings = device.bindings(&[texture.binding()])?;
    let desc = GraphicsDesc::new(spirv::FULLSCREEN_VERT, spirv::LAYER_FRAG);
    let pipeline =
        device.graphics_pipeline(&GraphicsDesc { blend: alpha_blend(), ..desc }, &bindings)?;
    timer.commands(&device, |rec| {
        target.render(rec, || {
            rec.bind(&pipeline, &bindings);
            for (angle, scale) in [(0.0, 1.3), (0.4, 1.7), (1.1, 2.6), (2.3, 3.4)] {
                rec.push(&bindings, &[Vec2::from_angle(angle) * scale, Vec2::splat(angle)]);
                rec.draw(0..3);
            }
        });
    })?;
    target.output()
}

/// A normal-mapped surface under eight point lights.
pub fn lights(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let scene = LitScene::new(&device, SCREEN, 1024)?;
    let pipeline = scene.pipeline(&device, 24.0)?;
    timer.commands(&device, |rec| scene.draw(rec, &pipeline))?;
    scene.target.output()
}

/// The resources of the [`lights`] workload, which the start-up workloads draw small.
pub struct LitScene {
    /// What it is drawn to.
    pub target: Target,
    bindings: Bindings,
    _in_bindings: ([Texture; 2], Buffer),
}

impl LitScene {
    /// The scene for a target of `size` pixels, with textures `side` texels across.
    pub fn new(device: &Device, size: [u32; 2], side: u32) -> Result<Self> {
        let maps = [Texture::patterned(device, side, 0)?, Texture::patterned(device, side, 1)?];
        let mut rng = fastrand::Rng::with_seed(1);
        let lights = [[(); 2]; 8].map(|light| light.map(|()| Vec4::from((random(&mut rng), 0.0))));
        let lights = device.buffer_with(&lights)?;
        let bindings =
            device.bindings(&[maps[0].binding(), maps[1].binding(), Binding::Uniform(&lights)])?;
        Ok(Self { target: Target::color(device, size)?, bindings, _in_bindings: (maps, lights) })
    }

    /// A pipeline that is specialised on `shininess`.
    pub fn pipeline(&self, device: &Device, shininess: f32) -> Result<Pipeline> {
        let desc = GraphicsDesc {
            constants: &[shininess.to_bits()],
            ..GraphicsDesc::new(spirv::FULLSCREEN_VERT, spirv::LIGHTS_FRAG)
        };
        Ok(device.graphics_pipeline(&desc, &self.bindings)?)
    }

    /// Records the frame.
    pub fn draw(&self, rec: &Recorder<'_>, pipeline: &Pipeline) {
        self.target.render(rec, || {
            rec.bind(pipeline, &self.bindings);
            rec.draw(0..3);
        });
    }
}

/// An indexed mesh of 500 x 500 quads that folds over itself.
pub fn triangles(timer: &mut Timer) -> Result<Output> {
    let quads = (500 * 500 * timer.scale).isqrt();
    let row = quads + 1;
    let device = open()?;
    let vertices: Vec<_> = (0..row * row)
        .map(|index| {
            let at = Vec2::new((index % row) as f32, (index / row) as f32) / quads as f32;
            let fold = (at.y * 40.0 + at.x * 9.0).sin();
            let position = (at * 2.0 - 1.0 + Vec2::Y * fold * 0.07).extend(0.9 - 0.8 * at.y);
            [position, at.extend(0.5 + 0.5 * fold)]
        })
        .collect();
    let indices: Vec<_> = (0..quads * quads)
        .map(|quad| [0, 1, row, row, 1, row + 1].map(|step| quad + quad / quads + step))
        .collect();
    let (vertices, indices) = (device.buffer_with(&vertices)?, device.buffer_with(&indices)?);
    let target = Target::color(&device, SCREEN)?;
    let depth = Target::new(&device, ImageDesc::d2(DEPTH, SCREEN))?;
    let bindings = device.bindings(&[])?;
    let pipeline = device.graphics_pipeline(&depth_tested(spirv::COLORED_FRAG), &bindings)?;
    timer.commands(&device, |rec| {
        rec.render(Pass { colors: &[target.cleared()], depth_stencil: Some(far(&depth)) }, || {
            rec.bind(&pipeline, &bindings);
            rec.push(&bindings, &Mat4::IDENTITY);
            rec.vertices(&vertices, 0);
            rec.indices(&indices, 0, vk::IndexType::UINT32);
            rec.draw_indexed(0..quads * quads * 6, 0);
        });
    })?;
    target.output()
}

/// Scattered, overlapping triangles.
pub fn msaa(timer: &mut Timer) -> Result<Output> {
    const TRIANGLES: u32 = 20_000;
    const SAMPLES: vk::SampleCountFlags = vk::SampleCountFlags::TYPE_4;
    let device = open()?;
    let mut rng = fastrand::Rng::with_seed(2);
    // Corners lie on sixteenths of a pixel, which every rasteriser represents exactly.
    let steps = vec3(SCREEN[0] as f32 * 8.0, SCREEN[1] as f32 * 8.0, 65536.0);
    let triangles: Vec<_> = (0..TRIANGLES)
        .map(|_| {
            let centre = random(&mut rng) * vec3(2.0, 2.0, 1.0) - vec3(1.0, 1.0, 0.0);
            [(); 3].map(|()| {
                let corner = random(&mut rng);
                let position = centre + (corner - 0.5) * vec3(0.05, 0.09, 0.0);
                [
                    (position * steps).round() / steps,
                    corner.with_z(centre.z) + centre.with_z(0.0) * 9.0,
                ]
            })
        })
        .collect();
    let vertices = device.buffer_with(&triangles)?;
    let (target, texture) = (Target::color(&device, SCREEN)?, Texture::patterned(&device, 512, 0)?);
    let samples = Target::new(&device, ImageDesc::d2(RGBA8, SCREEN).samples(SAMPLES))?;
    let depth = Target::new(&device, ImageDesc::d2(DEPTH, SCREEN).samples(SAMPLES))?;
    let bindings = device.bindings(&[texture.binding()])?;
    let desc = depth_tested(spirv::TEXTURED_FRAG).samples(SAMPLES);
    let pipeline = device.graphics_pipeline(&desc, &bindings)?;
    timer.commands(&device, |rec| {
        let colors = &[samples.cleared().resolve(&target.view).discard()];
        rec.render(Pass { colors, depth_stencil: Some(far(&depth)) }, || {
            rec.bind(&pipeline, &bindings);
            rec.push(&bindings, &Mat4::IDENTITY);
            rec.vertices(&vertices, 0);
            rec.draw(0..TRIANGLES * 3);
        });
    })?;
    target.output()
}

/// Sprites of 16 x 16 pixels, each with its own push constants, changing texture every 16 draws.
pub fn calls(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let corners = [Vec3::ZERO, Vec3::X, Vec3::Y, Vec3::Y, Vec3::X, Vec3::X + Vec3::Y];
    let vertices = device.buffer_with(&corners.map(|corner| [corner, corner + Vec3::Z]))?;
    let mut rng = fastrand::Rng::with_seed(3);
    let pixel = vec3(2.0 / SCREEN[0] as f32, 2.0 / SCREEN[1] as f32, 0.0);
    let sprites: Vec<_> = (0..10_000 * timer.scale)
        .map(|_| {
            let at = vec3(rng.u32(..SCREEN[0]) as f32, rng.u32(..SCREEN[1]) as f32, 0.0);
            Mat4::from_translation(at * pixel - vec3(1.0, 1.0, 0.0))
                * Mat4::from_scale(pixel * 16.0)
        })
        .collect();
    let target = Target::color(&device, SCREEN)?;
    let textures = [Texture::patterned(&device, 256, 0)?, Texture::patterned(&device, 256, 3)?];
    let sets =
        [device.bindings(&[textures[0].binding()])?, device.bindings(&[textures[1].binding()])?];
    let pipeline = device.graphics_pipeline(&mesh(spirv::TEXTURED_FRAG), &sets[0])?;
    timer.commands(&device, |rec| {
        target.render(rec, || {
            rec.bind(&pipeline, &sets[0]);
            rec.vertices(&vertices, 0);
            for (batch, bindings) in sprites.chunks(16).zip(sets.iter().cycle()) {
                rec.bind_resources(&pipeline, bindings);
                for transform in batch {
                    rec.push(bindings, transform);
                    rec.draw(0..6);
                }
            }
        });
    })?;
    target.output()
}

fn depth_tested(fragment: &[u32]) -> GraphicsDesc<'_> {
    let depth_stencil = depth_test(vk::CompareOp::LESS);
    GraphicsDesc { depth_format: DEPTH, depth_stencil, ..mesh(fragment) }
}

fn far(depth: &Target) -> Attachment<'_> {
    Attachment::clear_depth(&depth.view, 1.0, 0).discard()
}

fn random(rng: &mut fastrand::Rng) -> Vec3 {
    vec3(rng.f32(), rng.f32(), rng.f32())
}
