//! Pipeline caches.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ash::vk;
use lacuna_jit::CodeArchive;
use lacuna_raster::Engine;
use parking_lot::Mutex;

use crate::{Device, Pipeline};

/// A `VkPipelineCache`: the machine code of the pipelines that were made with it.
///
/// Routines are made at a pipeline's first draws, so the cache goes on growing after the pipeline exists.
pub struct PipelineCache {
    header: Vec<u8>,
    engine: Arc<Engine>,
    archive: Mutex<CodeArchive>,
    loaded_size: AtomicUsize,
    /// The parts whose size the application has been told.
    promised: Mutex<Option<Vec<Vec<u8>>>>,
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
        Self { header, engine, archive: archive.into(), loaded_size, promised: Mutex::default() }
    }

    /// Includes the code of `pipeline`.
    pub fn add(&self, pipeline: &Pipeline) {
        self.archive.lock().follow(match pipeline {
            Pipeline::Graphics(pipeline) => pipeline.routine_log(),
            Pipeline::Compute(pipeline) => pipeline.routine_log(),
        });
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

    /// The size of the data that the next [`Self::save`] gives, whatever is drawn in between.
    pub fn measure(&self) -> usize {
        let parts = self.parts();
        self.promised.lock().insert(parts).iter().map(Vec::len).sum()
    }

    /// The whole parts of the data that fit `capacity`, and whether that is all of it.
    pub fn save(&self, capacity: usize) -> (Vec<u8>, bool) {
        let promised = self.promised.lock().take();
        let mut data = Vec::new();
        for part in promised.unwrap_or_else(|| self.parts()) {
            if data.len() + part.len() > capacity {
                return (data, false);
            }
            data.extend(part);
        }
        (data, true)
    }
}
