//! Pipeline caches hold machine code, and take no harm from data that is not theirs.

use crate::support::*;

const HEADER: usize = 32;

fn cache_with(gpu: &Gpu, data: &[u8]) -> Result<Owned<vk::PipelineCache>> {
    Ok(gpu.create_pipeline_cache(&vk::PipelineCacheCreateInfo::default().initial_data(data))?)
}

fn data_of(gpu: &Gpu, cache: vk::PipelineCache) -> Result<Vec<u8>> {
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
    for data in
        [changed(8), changed(20), changed(good.len() - 1), cut(good.len() - 1), cut(7), noise]
    {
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
    let (mut size, mut room) = (good.len() - 1, vec![0_u8; good.len()]);
    let get = gpu.raw().fp_v1_0().get_pipeline_cache_data;
    // SAFETY: `room` has more than `size` bytes.
    let result = unsafe { get(gpu.raw().handle(), *cache, &mut size, room.as_mut_ptr().cast()) };
    assert_eq!(result, vk::Result::INCOMPLETE);
    assert_eq!(room[..size], good[..if makes_machine_code() { HEADER } else { 0 }]);
    Ok(())
}
