//! Pipeline caches.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ash::vk;
use lacuna_jit::{CodeArchive, SourceKey};
use lacuna_raster::Engine;
use parking_lot::Mutex;

use crate::{Device, Pipeline};

/// A `VkPipelineCache`: the machine code of the pipelines that were made with it.
///
/// Routines are made at a pipeline's first draws, so the cache takes their code when its data is asked
/// for. Vulkan then has that data stay the same, until a pipeline is added or a cache is merged in.
pub struct PipelineCache {
    header: Vec<u8>,
    engine: Arc<Engine>,
    archive: Mutex<CodeArchive>,
    loaded_size: AtomicUsize,
}

impl PipelineCache {
    /// An empty cache.
    pub fn new(device: &Device) -> Self {
        Self::with_data(device, &[])
    }

    /// A cache with as much of `data` as is whole and was saved by this build on this instruction set.
    pub fn with_data(device: &Device, data: &[u8]) -> Self {
        let identity = &device.physical().properties().core;
        let words = [
            size_of::<vk::PipelineCacheHeaderVersionOne>() as u32,
            vk::PipelineCacheHeaderVersion::ONE.as_raw().cast_unsigned(),
            identity.vendor_id,
            identity.device_id,
        ];
        let bytes = words.into_iter().flat_map(u32::to_le_bytes);
        let header: Vec<u8> = bytes.chain(identity.pipeline_cache_uuid).collect();
        let (engine, entries) = (Arc::clone(device.engine()), data.strip_prefix(&header[..]));
        let archive = CodeArchive::load(engine.library().compiler(), entries.unwrap_or_default());
        let loaded_size = entries.map_or(0, <[u8]>::len).into();
        Self { header, engine, archive: archive.into(), loaded_size }
    }

    /// Whether a pipeline with this shader has been added, here or to a cache that this one came from.
    pub fn knows(&self, shader: SourceKey) -> bool {
        self.archive.lock().knows(shader)
    }

    /// Includes the `shaders` of `pipeline`, and its code.
    pub fn add(&self, shaders: &[SourceKey], pipeline: &Pipeline) {
        let log = match pipeline {
            Pipeline::Graphics(pipeline) => pipeline.routine_log(),
            Pipeline::Compute(pipeline) => pipeline.routine_log(),
        };
        self.archive.lock().follow(shaders.iter().copied(), log);
    }

    /// Includes all that `source` does.
    pub fn merge(&self, source: &Self) {
        // One lock at a time, so that two merges in opposite directions cannot block each other.
        let mut copy = CodeArchive::default();
        copy.merge(&source.archive.lock());
        self.archive.lock().merge(&copy);
        self.loaded_size.fetch_add(source.loaded_size(), Ordering::Relaxed);
    }

    /// At most how much of it came from the application. The rest is this process's own recent code.
    pub fn loaded_size(&self) -> usize {
        self.loaded_size.load(Ordering::Relaxed)
    }

    /// The header, then the entries.
    fn parts(&self) -> Vec<Vec<u8>> {
        let library = self.engine.library();
        let entries = self.archive.lock().save(library.compiler(), &library.shared_routines());
        std::iter::once(self.header.clone()).chain(entries).collect()
    }

    /// The size of the data.
    pub fn measure(&self) -> usize {
        self.parts().iter().map(Vec::len).sum()
    }

    /// The whole parts of the data that fit `capacity`, and whether that is all of it.
    pub fn save(&self, capacity: usize) -> (Vec<u8>, bool) {
        let mut data = Vec::new();
        for part in self.parts() {
            if data.len() + part.len() > capacity {
                return (data, false);
            }
            data.extend(part);
        }
        (data, true)
    }
}
