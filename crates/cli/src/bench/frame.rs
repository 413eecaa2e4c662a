//! A frame as a deferred renderer draws it: many passes and small dispatches that depend on each other.

use std::f32::consts::{PI, TAU};

use anyhow::Result;
use glam::{Mat4, Vec3, vec3};
use lacuna_client::{
    Attachment, Binding, Bindings, Buffer, Device, GraphicsDesc, ImageDesc, Pass, Pipeline,
    Recorder, depth_test, sampler_info, vk,
};

use super::fixtures::{DEPTH, RGBA8, SCREEN, Target, Texture, mesh, open};
use super::output::Output;
use super::timer::Timer;
use crate::shaders::bench as spirv;

const HDR: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
const OBJECTS: u32 = 256;
const OBJECTS_PER_QUERY: u32 = 16;
const SHADOW_SIZE: [u32; 2] = [1024; 2];
/// The tiles that lamps are culled for, as `deferred.glsl` has them.
const LAMP_TILES: [u32; 2] = [64, 40];
const TIMESTAMPS: u32 = 6;
const SUNS: [Vec3; 3] = [vec3(0.6, 0.8, 0.0), vec3(-0.36, 0.8, 0.48), vec3(0.0, 0.6, -0.8)];

/// A square of ground, then a ball.
struct Meshes {
    vertices: Buffer,
    indices: Buffer,
}

impl Meshes {
    const RINGS: u32 = 12;
    const SEGMENTS: u32 = 24;

    fn new(device: &Device) -> Result<Self> {
        let ground = [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)]
            .map(|(x, z)| [vec3(x, 0.0, z), Vec3::Y]);
        let row = Self::SEGMENTS + 1;
        let ball = (0..row * (Self::RINGS + 1)).map(|index| {
            let (across, up) = ((index / row) as f32 / Self::RINGS as f32 * PI).sin_cos();
            let (x, z) = ((index % row) as f32 / Self::SEGMENTS as f32 * TAU).sin_cos();
            [vec3(x * across, up, z * across); 2]
        });
        let quad = |first: u32, row: u32| [0, row, 1, 1, row, row + 1].map(|step| first + step);
        let of_ball = (0..Self::SEGMENTS * Self::RINGS)
            .map(|number| quad(4 + number + number / Self::SEGMENTS, row));
        Ok(Self {
            vertices: device.buffer_with(&Vec::from_iter(ground.into_iter().chain(ball)))?,
            indices: device
                .buffer_with(&Vec::from_iter([quad(0, 2)].into_iter().chain(of_ball)))?,
        })
    }

    fn bind(&self, rec: &Recorder<'_>) {
        rec.vertices(&self.vertices, 0);
        rec.indices(&self.indices, 0, vk::IndexType::UINT32);
    }

    fn draw(rec: &Recorder<'_>, object: u32) {
        let indices = if object == 0 { 0..6 } else { 6..6 + 6 * Self::SEGMENTS * Self::RINGS };
        rec.draw_indexed_instanced(indices, 0, object..object + 1);
    }
}

fn object_desc<'a>(fragment: &'a [u32], colors: &'a [vk::Format]) -> GraphicsDesc<'a> {
    let desc = mesh(fragment);
    GraphicsDesc {
        vertex: spirv::OBJECT_VERT,
        raster: desc.raster.cull_mode(vk::CullModeFlags::BACK),
        depth_stencil: depth_test(vk::CompareOp::LESS),
        depth_format: DEPTH,
        colors,
        ..desc
    }
}

fn view(projection: Mat4, eye: Vec3) -> Mat4 {
    Mat4::from_scale(vec3(1.0, -1.0, 1.0)) * projection * Mat4::look_at_rh(eye, Vec3::ZERO, Vec3::Y)
}

fn dispatch(rec: &Recorder<'_>, pipeline: &Pipeline, bindings: &Bindings, [x, y]: [u32; 2]) {
    rec.bind(pipeline, bindings);
    rec.dispatch([x, y, 1]);
}

fn cover(rec: &Recorder<'_>, target: &Target, pipeline: &Pipeline, bindings: &Bindings) {
    target.render(rec, || {
        rec.bind(pipeline, bindings);
        rec.draw(0..3);
    });
}

/// Three shadow maps, a G-buffer under occlusion queries, lamp culling, lighting, exposure and tone mapping.
pub fn deferred(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let aspect = SCREEN[0] as f32 / SCREEN[1] as f32;
    let camera = view(Mat4::perspective_rh(0.7, aspect, 1.0, 60.0), vec3(2.0, 9.0, 11.0));
    let from_suns = SUNS
        .map(|sun| view(Mat4::orthographic_rh(-12.0, 12.0, -12.0, 12.0, 0.0, 60.0), sun * 30.0));

    let target = |format, size| Target::new(&device, ImageDesc::d2(format, size).sampled());
    let (albedo, normals) = (target(RGBA8, SCREEN)?, target(HDR, SCREEN)?);
    let (depth, radiance) = (target(DEPTH, SCREEN)?, target(HDR, SCREEN)?);
    let shadow = || target(DEPTH, SHADOW_SIZE);
    let (shadows, picture) = ([shadow()?, shadow()?, shadow()?], Target::color(&device, SCREEN)?);
    let (meshes, texture) = (Meshes::new(&device)?, Texture::patterned(&device, 512, 0)?);
    let objects = device.buffer(u64::from(OBJECTS) * 16)?;
    let tiles = device.buffer(u64::from(LAMP_TILES[0] * LAMP_TILES[1]) * 4)?;
    let (exposure, visible) = (device.buffer(4)?, device.buffer(4)?);
    let matrices = [camera.inverse()].into_iter().chain(from_suns);
    let columns = matrices.flat_map(|matrix| [0, 1, 2, 3].map(|column| matrix.col(column)));
    let scene =
        device.buffer_with(&Vec::from_iter(columns.chain(SUNS.map(|it| it.extend(0.0)))))?;

    let sampler = |filter| sampler_info(filter, vk::SamplerAddressMode::CLAMP_TO_EDGE);
    let nearest = device.create_sampler(&sampler(vk::Filter::NEAREST))?;
    let comparing = sampler(vk::Filter::LINEAR).compare_enable(true);
    let comparing = device.create_sampler(&comparing.compare_op(vk::CompareOp::LESS))?;
    let for_objects = device.bindings(&[Binding::Storage(&objects), texture.binding()])?;
    let for_lighting = device.bindings(&[
        Binding::Uniform(&scene),
        Binding::Sampled(&depth.view, *nearest),
        Binding::Storage(&tiles),
        Binding::Sampled(&albedo.view, *nearest),
        Binding::Sampled(&normals.view, *nearest),
        Binding::Sampled(&shadows[0].view, *comparing),
        Binding::Sampled(&shadows[1].view, *comparing),
        Binding::Sampled(&shadows[2].view, *comparing),
    ])?;
    let for_tone = device
        .bindings(&[Binding::Sampled(&radiance.view, *nearest), Binding::Storage(&exposure)])?;

    let place = device.compute_pipeline(spirv::PLACE_COMP, &[], &for_objects)?;
    let cast = device.graphics_pipeline(&object_desc(spirv::SHADOW_FRAG, &[]), &for_objects)?;
    let surface = object_desc(spirv::SURFACE_FRAG, &[RGBA8, HDR]);
    let surface = device.graphics_pipeline(&surface, &for_objects)?;
    let cull = device.compute_pipeline(spirv::CULL_COMP, &[], &for_lighting)?;
    let full_screen = |fragment| GraphicsDesc::new(spirv::FULLSCREEN_VERT, fragment);
    let light = GraphicsDesc { colors: &[HDR], ..full_screen(spirv::DEFERRED_FRAG) };
    let light = device.graphics_pipeline(&light, &for_lighting)?;
    let expose = device.compute_pipeline(spirv::EXPOSURE_COMP, &[], &for_tone)?;
    let tone = device.graphics_pipeline(&full_screen(spirv::TONE_FRAG), &for_tone)?;

    let pool = |kind, count| {
        device.create_query_pool(
            &vk::QueryPoolCreateInfo::default().query_type(kind).query_count(count),
        )
    };
    let query_count = OBJECTS / OBJECTS_PER_QUERY;
    let occlusion = pool(vk::QueryType::OCCLUSION, query_count)?;
    let clock = pool(vk::QueryType::TIMESTAMP, TIMESTAMPS)?;

    timer.commands(&device, |rec| {
        let end_phase = |number| {
            rec.write_timestamp(*clock, number);
            rec.barrier();
        };
        let far = |target| Some(Attachment::clear_depth(target, 1.0, 0));
        let begin = |pipeline, to_clip: &Mat4| {
            rec.bind(pipeline, &for_objects);
            rec.push(&for_objects, to_clip);
            meshes.bind(rec);
        };
        rec.reset_queries(*occlusion, 0..query_count);
        rec.reset_queries(*clock, 0..TIMESTAMPS);
        dispatch(rec, &place, &for_objects, [OBJECTS / 64, 1]);
        end_phase(0);
        for (shadow, to_clip) in shadows.iter().zip(&from_suns) {
            rec.render(Pass { colors: &[], depth_stencil: far(&shadow.view) }, || {
                begin(&cast, to_clip);
                (1..OBJECTS).for_each(|object| Meshes::draw(rec, object));
            });
        }
        end_phase(1);
        let colors = &[albedo.cleared(), normals.cleared()];
        rec.render(Pass { colors, depth_stencil: far(&depth.view) }, || {
            begin(&surface, &camera);
            for query in (0..query_count).rev() {
                let objects = query * OBJECTS_PER_QUERY..(query + 1) * OBJECTS_PER_QUERY;
                rec.during_query(*occlusion, query, vk::QueryControlFlags::empty(), || {
                    objects.rev().for_each(|object| Meshes::draw(rec, object));
                });
            }
        });
        rec.copy_query(*occlusion, 0, &visible, 0);
        end_phase(2);
        dispatch(rec, &cull, &for_lighting, LAMP_TILES.map(|tiles| tiles / 8));
        end_phase(3);
        cover(rec, &radiance, &light, &for_lighting);
        end_phase(4);
        dispatch(rec, &expose, &for_tone, [1, 1]);
        end_phase(5);
        cover(rec, &picture, &tone, &for_tone);
    })?;
    picture.output()
}
