//! A compute job and a render through wgpu.

use anyhow::{Context, Result, ensure};
use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{BindingResource, BufferUsages, TextureFormat, TextureUsages};

const HISTOGRAM: &str = "
    @group(0) @binding(0) var<storage, read> values: array<u32>;
    @group(0) @binding(1) var<storage, read_write> totals: array<atomic<u32>, 64>;
    var<workgroup> counts: array<atomic<u32>, 64>;

    @compute @workgroup_size(64)
    fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) bin: u32) {
        if id.x < arrayLength(&values) { atomicAdd(&counts[values[id.x] % 64u], 1u); }
        workgroupBarrier();
        atomicAdd(&totals[bin], atomicLoad(&counts[bin]));
    }";

/// The first instance is nearer on the left. The second is nearer on the right, and swaps channels.
const PLANES: &str = "
    @group(0) @binding(0) var image: texture_2d<f32>;
    @group(0) @binding(1) var nearest: sampler;
    struct Corner {
        @builtin(position) position: vec4f,
        @location(0) uv: vec2f,
        @location(1) @interpolate(flat) plane: u32,
    }

    @vertex
    fn corner(@builtin(vertex_index) index: u32, @builtin(instance_index) plane: u32) -> Corner {
        let uv = vec2f(f32(index & 1u), f32(index >> 1u));
        let depth = 0.25 + 0.5 * select(uv.x, 1.0 - uv.x, plane == 1u);
        return Corner(vec4f(uv.x * 2.0 - 1.0, 1.0 - uv.y * 2.0, depth, 1.0), uv, plane);
    }

    @fragment
    fn color(at: Corner) -> @location(0) vec4f {
        let texel = textureSample(image, nearest, at.uv);
        return select(texel, texel.abgr, at.plane == 1u);
    }";

const SIDE: u32 = 128;
const TEXTURE_SIDE: u32 = 16;

struct Gpu {
    device: wgpu::Device,
    queue: wgpu::Queue,
}

impl Gpu {
    fn open() -> Result<Self> {
        let mut options = wgpu::InstanceDescriptor::new_without_display_handle();
        // wgpu hides a driver that claims no conformance.
        options.flags |= wgpu::InstanceFlags::ALLOW_UNDERLYING_NONCOMPLIANT_ADAPTER;
        let instance = wgpu::Instance::new(options);
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) = pollster::block_on(adapter.request_device(&Default::default()))?;
        Ok(Self { device, queue })
    }

    fn module(&self, source: &str) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source })
    }

    fn buffer(&self, words: &[u32], usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents: bytemuck::cast_slice(words),
            usage,
        })
    }

    fn texture(&self, side: u32, format: TextureFormat, usage: TextureUsages) -> wgpu::Texture {
        self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d { width: side, height: side, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage,
            view_formats: &[],
            texture_binding_view_dimension: None,
        })
    }

    fn bind_group(
        &self,
        layout: &wgpu::BindGroupLayout,
        [first, second]: [BindingResource<'_>; 2],
    ) -> wgpu::BindGroup {
        let entries = &[(0, first), (1, second)]
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource });
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }

    /// Runs `record`, which fills a buffer of `count` words, and gives those.
    fn run(
        &self,
        count: usize,
        record: impl FnOnce(&mut wgpu::CommandEncoder, &wgpu::Buffer),
    ) -> Result<Vec<u32>> {
        let results = self.buffer(&vec![0; count], BufferUsages::COPY_DST | BufferUsages::MAP_READ);
        let mut encoder = self.device.create_command_encoder(&Default::default());
        record(&mut encoder, &results);
        self.queue.submit([encoder.finish()]);
        results.map_async(wgpu::MapMode::Read, .., drop);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(bytemuck::pod_collect_to_vec(
            &results.get_mapped_range(..).context("the results did not map")?,
        ))
    }
}

fn random_words(count: u32) -> Vec<u32> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..count).map(|_| rng.u32(..)).collect()
}

fn rows(side: u32) -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * side), ..Default::default() }
}

pub fn compute() -> Result<String> {
    const VALUES: u32 = 100_003;
    let (gpu, values) = (Gpu::open()?, random_words(VALUES));
    let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
        label: None,
        layout: None,
        module: &gpu.module(HISTOGRAM),
        entry_point: None,
        compilation_options: Default::default(),
        cache: None,
    });
    let buffers = [&values[..], &[0; 64]]
        .map(|words| gpu.buffer(words, BufferUsages::STORAGE | BufferUsages::COPY_SRC));
    let group = gpu.bind_group(
        &pipeline.get_bind_group_layout(0),
        buffers.each_ref().map(wgpu::Buffer::as_entire_binding),
    );
    let totals = gpu.run(64, |encoder, results| {
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.dispatch_workgroups(VALUES.div_ceil(64), 1, 1);
        drop(pass);
        encoder.copy_buffer_to_buffer(&buffers[1], 0, results, 0, None);
    })?;
    let mut expected = [0; 64];
    values.iter().for_each(|value| expected[*value as usize % 64] += 1);
    ensure!(totals == expected, "the histogram is {totals:?}, not {expected:?}");
    Ok("a histogram made with workgroup atomics is exact".to_owned())
}

fn planes_pipeline(gpu: &Gpu) -> wgpu::RenderPipeline {
    let module = &gpu.module(PLANES);
    gpu.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: None,
        vertex: wgpu::VertexState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            buffers: &[],
        },
        primitive: wgpu::PrimitiveState {
            topology: wgpu::PrimitiveTopology::TriangleStrip,
            ..Default::default()
        },
        depth_stencil: Some(wgpu::DepthStencilState {
            format: TextureFormat::Depth24Plus,
            depth_write_enabled: Some(true),
            depth_compare: Some(wgpu::CompareFunction::Less),
            stencil: Default::default(),
            bias: Default::default(),
        }),
        multisample: Default::default(),
        fragment: Some(wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets: &[Some(TextureFormat::Rgba8Unorm.into())],
        }),
        multiview_mask: None,
        cache: None,
    })
}

pub fn render() -> Result<String> {
    let (gpu, texels) = (Gpu::open()?, random_words(TEXTURE_SIDE * TEXTURE_SIDE));
    let image = gpu.texture(
        TEXTURE_SIDE,
        TextureFormat::Rgba8Unorm,
        TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_DST,
    );
    gpu.queue.write_texture(
        image.as_image_copy(),
        bytemuck::cast_slice(&texels),
        rows(TEXTURE_SIDE),
        image.size(),
    );
    let target = gpu.texture(
        SIDE,
        TextureFormat::Rgba8Unorm,
        TextureUsages::RENDER_ATTACHMENT | TextureUsages::COPY_SRC,
    );
    let depth = gpu.texture(SIDE, TextureFormat::Depth24Plus, TextureUsages::RENDER_ATTACHMENT);
    let [image_view, target_view, depth_view] =
        [&image, &target, &depth].map(|one| one.create_view(&Default::default()));
    let (pipeline, sampler) =
        (planes_pipeline(&gpu), gpu.device.create_sampler(&Default::default()));
    let resources = [BindingResource::TextureView(&image_view), BindingResource::Sampler(&sampler)];
    let group = gpu.bind_group(&pipeline.get_bind_group_layout(0), resources);

    let pixels = gpu.run((SIDE * SIDE) as usize, |encoder, results| {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: &[Some(wgpu::RenderPassColorAttachment {
                view: &target_view,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })],
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth_view,
                depth_ops: Some(wgpu::Operations {
                    load: wgpu::LoadOp::Clear(1.0),
                    store: wgpu::StoreOp::Discard,
                }),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, &group, &[]);
        pass.draw(0..4, 0..2);
        drop(pass);
        let destination = wgpu::TexelCopyBufferInfo { buffer: results, layout: rows(SIDE) };
        encoder.copy_texture_to_buffer(target.as_image_copy(), destination, target.size());
    })?;
    for (&pixel, index) in pixels.iter().zip(0..) {
        let (x, y) = (index % SIDE, index / SIDE);
        let texel =
            texels[(y * TEXTURE_SIDE / SIDE * TEXTURE_SIDE + x * TEXTURE_SIDE / SIDE) as usize];
        let expected = if x < SIDE / 2 { texel } else { texel.swap_bytes() };
        ensure!(pixel == expected, "pixel {x}, {y} is {pixel:#010x}, not {expected:#010x}");
    }
    Ok("every pixel of two textured planes that cross is exact".to_owned())
}
