//! No index, coordinate or vertex number takes a shader outside its resources.
//!
//! Each resource lies in imported host memory, against pages that fault. The driver bounds every access
//! whether or not robustness is enabled.

use std::ffi::c_void;
use std::ptr;

use ash::ext;
use rustix::mm::{MapFlags, MprotectFlags, ProtFlags, mmap_anonymous, mprotect, munmap};
use vk::ExternalMemoryHandleTypeFlags as Handle;

use crate::support::*;

const HOST: Handle = Handle::HOST_ALLOCATION_EXT;
/// A 32-bit offset reaches this far, in either direction.
const GUARD: usize = 1 << 32;
const CANARY: u8 = 0xa5;
const INVOCATIONS: usize = 1024;

/// Host pages between two guards, in which a resource ends as near to the end as its alignment allows.
struct Guarded {
    memory: Option<Memory>,
    mapping: *mut c_void,
    size: usize,
    resource: std::ops::Range<usize>,
}

impl Guarded {
    fn new(gpu: &Gpu, needs: vk::MemoryRequirements, used: u64) -> Result<Self> {
        let size = needs.size.next_multiple_of(4096) as usize;
        let offset = ((size as u64 - needs.size) / needs.alignment * needs.alignment) as usize;
        // SAFETY: the kernel chooses a fresh range, and the pages that are opened lie inside it.
        let mapping = unsafe {
            let flags = MapFlags::PRIVATE | MapFlags::NORESERVE;
            let mapping =
                mmap_anonymous(ptr::null_mut(), size + 2 * GUARD, ProtFlags::empty(), flags)?;
            mprotect(mapping.byte_add(GUARD), size, MprotectFlags::READ | MprotectFlags::WRITE)?;
            mapping.byte_add(GUARD).write_bytes(CANARY, size);
            mapping
        };
        let mut import = vk::ImportMemoryHostPointerInfoEXT::default()
            .handle_type(HOST)
            .host_pointer(mapping.wrapping_byte_add(GUARD));
        let memory = gpu.memory_from(&gpu.host_memory_info(size as u64)?.push_next(&mut import))?;
        Ok(Self { memory: Some(memory), mapping, size, resource: offset..offset + used as usize })
    }

    fn backing(&self) -> Backing {
        self.memory.as_ref().map_or(Backing::NONE, |memory| memory.at(self.resource.start as u64))
    }

    fn check_canaries(&self) {
        // SAFETY: these are the open pages, and the device is idle.
        let bytes = unsafe {
            std::slice::from_raw_parts(self.mapping.byte_add(GUARD).cast::<u8>(), self.size)
        };
        check(bytes, |index| (!self.resource.contains(&index)).then_some(CANARY));
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.memory = None;
        // SAFETY: this is the whole of the mapping that `new` made.
        unsafe { munmap(self.mapping, self.size + 2 * GUARD) }.expect("the range is valid");
    }
}

fn guarded_buffer(gpu: &Gpu, size: u64) -> Result<(Buffer, Guarded)> {
    let mut external = vk::ExternalMemoryBufferCreateInfo::default().handle_types(HOST);
    let buffer = gpu.unbound_buffer(&gpu.buffer_info(size).push_next(&mut external))?;
    let pages = Guarded::new(gpu, buffer.requirements(), size)?;
    buffer.bind(pages.backing())?;
    Ok((buffer, pages))
}

fn guarded_image(gpu: &Gpu, desc: ImageDesc) -> Result<(Canvas, Guarded)> {
    let image = gpu.unbound_image(desc.sampled().storage())?;
    let pages = Guarded::new(gpu, image.requirements(), image.requirements().size)?;
    image.bind(pages.backing())?;
    image.make_general()?;
    Ok((Canvas { view: image.view()?, image }, pages))
}

/// Words that are small, near a power of two, special as floats, or anything.
fn wild_words(rng: &mut fastrand::Rng, count: usize) -> Vec<u32> {
    let mut one = || match rng.u32(..5) {
        0 => rng.i32(-3..300).cast_unsigned(),
        1 => (1_u32 << rng.u32(..32)).wrapping_add_signed(rng.i32(-2..3)),
        2 => [f32::NAN, f32::INFINITY, f32::MIN, -0.0, 1.0, 1.0 - f32::EPSILON, -1e-9]
            [rng.usize(..7)]
        .to_bits(),
        3 => (rng.f32() * 4.0 - 2.0).to_bits(),
        _ => rng.u32(..),
    };
    // Whole quads are often equal, because their taps are then loaded together.
    let words: Vec<_> = (0..count).map(|_| one()).collect();
    (0..count)
        .map(|index| words[if index / 64 % 2 == 0 { index } else { index / 16 * 16 + index % 4 }])
        .collect()
}

fn open() -> Result<Gpu> {
    Gpu::unvalidated(&[ext::external_memory_host::NAME], Vec::new())
}

#[test]
fn any_index_or_coordinate_stays_inside() -> Result<()> {
    lacuna_only!();
    wrong_on_purpose!();
    let gpu = open()?;
    let spirv = glsl::compute(
        "layout(local_size_x = 64) in;
        layout(binding = 0) buffer Wild { ivec4 wild[]; };
        layout(binding = 1) buffer Storage { uint head; uvec4 vectors[]; };
        layout(binding = 2) uniform Uniform { mat4 matrices[2]; };
        layout(binding = 3, r32ui) uniform uimageBuffer texels;
        layout(binding = 4, r32ui) uniform uimage3D volume;
        layout(binding = 5) uniform sampler2DArray layers;
        layout(binding = 6) uniform sampler2DArray clamped;
        shared uint common_words[5];
        void main() {
            ivec4 i = wild[gl_GlobalInvocationID.x];
            vec4 f = intBitsToFloat(i);
            uint own[3] = uint[](1, 2, 3);
            own[i.x] = vectors[i.y][i.z] + atomicAdd(vectors[i.w].x, 1);
            common_words[i.y] = own[i.z];
            vectors[i.x] = uvec4(common_words[i.w] + uint(matrices[i.x][i.y][i.z]));
            imageStore(texels, i.x, imageLoad(texels, i.y) + imageAtomicAdd(texels, i.z, 1));
            imageStore(volume, i.xyz, imageLoad(volume, i.yzw) + imageAtomicAdd(volume, i.wzy, 1));
            vec4 sum = texelFetch(layers, i.xyz, i.w) + textureLod(layers, f.xyz, f.w) + textureLod(clamped, f.xyz, f.w)
                + textureGrad(layers, f.xyz, f.zw, f.wx) + textureGatherOffset(layers, f.xyz, i.zw)
                + textureGatherOffset(clamped, f.xyz, i.zw);
            wild[gl_GlobalInvocationID.x] = floatBitsToInt(sum) + textureSize(layers, i.x).x;
        }",
    );
    for seed in 0..8 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let sizes = [(); 3].map(|()| 4 * rng.u64(1..300));
        let buffers = [
            guarded_buffer(&gpu, sizes[0])?,
            guarded_buffer(&gpu, sizes[1])?,
            guarded_buffer(&gpu, sizes[2])?,
        ];
        let sides =
            [(); 3].map(|()| if seed % 2 == 0 { 1 << rng.u32(..6) } else { rng.u32(1..40) });
        let volume = guarded_image(&gpu, ImageDesc::d3(vk::Format::R32_UINT, sides))?;
        let layers =
            guarded_image(&gpu, ImageDesc::d2(RGBA8, [sides[0], sides[1]]).layers(3).all_levels())?;
        let wrap = [vk::SamplerAddressMode::REPEAT, vk::SamplerAddressMode::MIRRORED_REPEAT]
            [seed as usize / 2 % 2];
        let samplers = [
            gpu.create_sampler(&sampler_info(vk::Filter::LINEAR, wrap))?,
            gpu.sampler(vk::Filter::LINEAR)?,
        ];
        let (wild, texels) = (
            gpu.buffer_with(&wild_words(rng, 4 * INVOCATIONS))?,
            buffers[2].0.view(vk::Format::R32_UINT)?,
        );
        let resources = [
            Binding::Storage(&wild),
            Binding::Storage(&buffers[0].0),
            Binding::Uniform(&buffers[1].0),
            Binding::StorageTexels(*texels),
            Binding::StorageImage(&volume.0.view),
            Binding::Sampled(&layers.0.view, *samplers[0]),
            Binding::Sampled(&layers.0.view, *samplers[1]),
        ];
        gpu.dispatch(&spirv, &resources, |rec| rec.dispatch([INVOCATIONS as u32 / 64, 1, 1]))?;
        buffers
            .iter()
            .map(|(_, pages)| pages)
            .chain([&volume.1, &layers.1])
            .for_each(Guarded::check_canaries);
    }
    Ok(())
}

#[test]
fn any_vertex_number_or_position_stays_inside() -> Result<()> {
    lacuna_only!();
    wrong_on_purpose!();
    let gpu = open()?;
    for seed in 0..8 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let counts = [rng.usize(1..3000), rng.usize(1..600)];
        let [vertices, indices] = [
            guarded_buffer(&gpu, 4 * counts[0] as u64)?,
            guarded_buffer(&gpu, 4 * counts[1] as u64)?,
        ];
        vertices.0.upload(0, &wild_words(rng, counts[0]))?;
        indices.0.upload(0, &wild_words(rng, counts[1]))?;
        let (canvas, pages) = guarded_image(
            &gpu,
            ImageDesc::d2(RGBA8, [rng.u32(1..90), rng.u32(1..90)]).attachment(),
        )?;
        let topology = vk::PrimitiveTopology::from_raw(seed as i32 % 6);
        let wild = wild_words(rng, 4);
        canvas.paint(&gpu, &colored_as(topology), &[], |rec| {
            rec.vertices(&vertices.0, 0);
            rec.indices(&indices.0, 0, vk::IndexType::UINT32);
            for first in [0, wild[0].min(u32::MAX - 900), wild[1].min(u32::MAX - 900)] {
                rec.draw(first..first + 900);
                rec.draw_indexed(first..first + 900, 0);
                rec.draw_indexed(0..900, first.cast_signed());
            }
        })?;
        [&vertices.1, &indices.1, &pages].into_iter().for_each(Guarded::check_canaries);
    }
    Ok(())
}

#[test]
fn pages_can_be_rebound_and_freed_while_another_queue_reads_them() -> Result<()> {
    const PAGES: u64 = 64;
    lacuna_only!();
    wrong_on_purpose!();
    let gpu = open()?;
    let (buffer, sum) = (gpu.sparse_buffer(PAGES * PAGE_SIZE)?, gpu.zeroed(1)?);
    let copy = gpu.buffer(PAGES * PAGE_SIZE)?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer), Binding::Storage(&sum)])?;
    let spirv = glsl::compute(
        "layout(local_size_x = 64) in;
        layout(binding = 0) buffer Sparse { uint words[]; };
        layout(binding = 1) buffer Sum { uint sum; };
        void main() { sum += words[gl_GlobalInvocationID.x * 61]++; }",
    );
    let pipeline = gpu.compute_pipeline(&spirv, &[], &bindings)?;
    let (reader, binder) = (gpu.universal_queue()?, gpu.queues().last().expect("there are queues"));
    assert_ne!(reader.family(), binder.family());
    let commands = reader.record(|rec| {
        rec.bind(&pipeline, &bindings);
        for _ in 0..20 {
            rec.dispatch([256, 1, 1]);
            rec.copy_buffer(&buffer, 0, &copy, 0, PAGES * PAGE_SIZE);
        }
    })?;
    let (fence, mut rng) = (gpu.fence()?, fastrand::Rng::with_seed(1));
    for _ in 0..10 {
        reader.submit(&commands, Ordering::fence(&fence))?;
        while !fence.is_signalled()? {
            // Large memory goes back to the host when it is freed, so that a stale pointer would fault.
            let memory = gpu.pages(buffer.requirements(), [PAGES, 1100][rng.usize(..2)])?;
            let mut binds = SparseBinds::new();
            for page in 0..PAGES {
                binds.page(
                    &buffer,
                    page,
                    if rng.bool() { memory.at(page * PAGE_SIZE) } else { Backing::NONE },
                );
            }
            binder.bind_sparse_and_wait(&binds)?;
        }
        fence.wait_and_reset()?;
    }
    // All memory has been freed, which leaves every page unbound.
    check(&buffer.download::<u32>(0, PAGES as usize * PAGE_WORDS)?, |_| 0);
    Ok(())
}
