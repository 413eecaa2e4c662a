//! Pipeline caches hold machine code, and take no harm from data that is not theirs.

use crate::support::*;

const HEADER: usize = 32;
/// The entry that says that a shader is known. It follows those with code.
const SHADER_ENTRY: usize = 36;

pub fn cache_with(gpu: &Gpu, data: &[u8]) -> Result<Owned<vk::PipelineCache>> {
    Ok(gpu.create_pipeline_cache(&vk::PipelineCacheCreateInfo::default().initial_data(data))?)
}

pub fn data_of(gpu: &Gpu, cache: vk::PipelineCache) -> Result<Vec<u8>> {
    // SAFETY: the cache is a live child of the device.
    Ok(unsafe { gpu.raw().get_pipeline_cache_data(cache) }?)
}

/// Runs a shader that multiplies by `factor`, checks it, and gives the cache's data afterwards.
fn run_through(gpu: &Gpu, cache: vk::PipelineCache, factor: u32) -> Result<Vec<u8>> {
    let spirv = glsl::compute(
        "layout(local_size_x = 64) in;
        layout(constant_id = 0) const uint FACTOR = 1;
        layout(binding = 0) buffer Words { uint words[]; };
        void main() { words[gl_GlobalInvocationID.x] *= FACTOR; }",
    );
    let buffer = gpu.buffer_with(&words(64))?;
    let bindings = gpu.bindings(&[Binding::Storage(&buffer)])?;
    let pipeline = gpu.cached_compute_pipeline(&spirv, &[factor], &bindings, cache)?;
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.dispatch([1; 3]);
    })?;
    check(&buffer.read::<u32>(), |index| word(index).wrapping_mul(factor));
    data_of(gpu, cache)
}

fn saved(factor: u32) -> Result<Vec<u8>> {
    let gpu = Gpu::new()?;
    let cache = cache_with(&gpu, &[])?;
    run_through(&gpu, *cache, factor)
}

fn makes_machine_code() -> bool {
    is_lacuna() && std::env::var("LACUNA_TIER").as_deref() != Ok("interpret")
}

#[test]
fn the_data_starts_with_the_devices_header() -> Result<()> {
    let identity = bare_instance()?.properties();
    let words = [32, 1, identity.vendor_id, identity.device_id].map(u32::to_le_bytes);
    assert_eq!(saved(3)?[..HEADER], [words.as_flattened(), &identity.pipeline_cache_uuid].concat());
    Ok(())
}

#[test]
fn code_is_saved_loaded_and_merged() -> Result<()> {
    lacuna_only!();
    let [three, five] = [saved(3)?, saved(5)?];
    assert_eq!(three.len() > HEADER + 100, makes_machine_code());

    let gpu = Gpu::new()?;
    let [first, second] = [cache_with(&gpu, &three)?, cache_with(&gpu, &five)?];
    assert_eq!(data_of(&gpu, *first)?, three);
    assert_eq!(run_through(&gpu, *first, 3)?, three, "the same pipeline adds nothing");
    // SAFETY: both caches are live children of the device.
    unsafe { gpu.raw().merge_pipeline_caches(*first, &[*second]) }?;
    assert_eq!(run_through(&gpu, *first, 5)?.len(), three.len() + five.len() - HEADER);
    Ok(())
}

#[test]
fn stale_cut_and_foreign_data_is_ignored() -> Result<()> {
    lacuna_only!();
    let good = saved(3)?;
    let changed = |at: usize| {
        let mut data = good.clone();
        data[at] ^= 0x40;
        data
    };
    let noise = [&good[..HEADER], bytemuck::cast_slice(&words(500))].concat();
    let cut = |length: usize| good[..length].to_vec();
    let end = if makes_machine_code() { good.len() - SHADER_ENTRY } else { good.len() };
    for data in [changed(8), changed(20), changed(end - 1), cut(end - 1), cut(7), noise] {
        let gpu = Gpu::unvalidated(&[], Vec::new())?;
        let cache = cache_with(&gpu, &data)?;
        assert_eq!(data_of(&gpu, *cache)?, good[..HEADER]);
        assert_eq!(run_through(&gpu, *cache, 3)?, good);
    }
    Ok(())
}

#[test]
fn a_short_buffer_gets_whole_entries_only() -> Result<()> {
    lacuna_only!();
    let (gpu, good) = (Gpu::new()?, saved(3)?);
    let cache = cache_with(&gpu, &good)?;
    let last = good.len() - SHADER_ENTRY;
    for (room, size) in [(0, 0), (HEADER - 1, 0), (HEADER + 1, HEADER), (good.len() - 1, last)] {
        assert_eq!(fetch(&gpu, *cache, room), (vk::Result::INCOMPLETE, good[..size].to_vec()));
    }
    assert_eq!(fetch(&gpu, *cache, good.len() + 1), (vk::Result::SUCCESS, good));
    Ok(())
}

/// What the driver writes into `room` bytes. It must leave the rest alone.
fn fetch(gpu: &Gpu, cache: vk::PipelineCache, room: usize) -> (vk::Result, Vec<u8>) {
    let (mut size, mut data) = (room, vec![0xcd_u8; room + 1]);
    let get = gpu.raw().fp_v1_0().get_pipeline_cache_data;
    // SAFETY: `data` has more than `size` bytes.
    let result = unsafe { get(gpu.raw().handle(), cache, &mut size, data.as_mut_ptr().cast()) };
    assert!(data.split_off(size).iter().all(|&byte| byte == 0xcd));
    (result, data)
}

#[test]
fn the_data_changes_only_with_a_command_that_changes_the_cache() -> Result<()> {
    lacuna_only!();
    let gpu = Gpu::new()?;
    let (cache, results) = (cache_with(&gpu, &[])?, gpu.zeroed(4)?);
    let (mut size, get) = (0, gpu.raw().fp_v1_0().get_pipeline_cache_data);
    // SAFETY: this asks only for the size.
    unsafe { get(gpu.raw().handle(), *cache, &mut size, std::ptr::null_mut()) }.result()?;
    assert_eq!(size, HEADER);

    let texture = Canvas::texture(&gpu, ImageDesc::d2(RGBA8, [1; 2]), &[RED])?;
    let sampler = gpu.sampler(vk::Filter::LINEAR)?;
    let resources = [Binding::Sampled(&texture.view, *sampler), Binding::Storage(&results)];
    let spirv = glsl::compute(
        "layout(binding = 0) uniform sampler2D image;
        layout(binding = 1) buffer Result { vec4 color; };
        void main() { color = textureLod(image, vec2(0), 0); }",
    );
    let bindings = gpu.bindings(&resources)?;
    let pipeline = gpu.cached_compute_pipeline(&spirv, &[], &bindings, *cache)?;
    let first = fetch(&gpu, *cache, 1 << 20);
    assert!(first.1.len() > HEADER);
    assert_eq!(fetch(&gpu, *cache, 1 << 20), first);
    // This makes a routine for the image instruction.
    gpu.run(|rec| {
        rec.bind(&pipeline, &bindings);
        rec.dispatch([1; 3]);
    })?;
    assert_eq!(fetch(&gpu, *cache, 1 << 20), first);

    gpu.cached_compute_pipeline(&spirv, &[], &bindings, *cache)?;
    assert_eq!(data_of(&gpu, *cache)?.len() > first.1.len(), makes_machine_code());
    Ok(())
}
