//! Pipeline caches.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use ash::vk;
use lacuna_engine::Engine;
use lacuna_jit::{CodeArchive, SourceKey};
use parking_lot::Mutex;

use super::Executable;
use crate::{Device, Result, room};

/// A `VkPipelineCache`: the machine code of the pipelines that were made with it.
///
/// Routines are made at a pipeline's first draws, so the cache takes their code when its data is asked
/// for. Vulkan then has that data stay the same, until a pipeline is added or a cache is merged in.
pub struct PipelineCache {
    header: Vec<u8>,
    engine: Arc<Engine>,
    archive: Mutex<CodeArchive>,
    /// At most how much of it came from the application. The rest is this process's own recent code.
    loaded_size: AtomicUsize,
}

impl PipelineCache {
    /// A cache with as much of `data` as is whole and was saved by this build on this instruction set.
    ///
    /// # Safety
    ///
    /// The machine code in `data` will be run. Checksums find damage and other builds, but not forgery, so
    /// `data` must be empty, or be what some driver's cache has saved.
    #[expect(unsafe_code, reason = "takes machine code on trust")]
    pub unsafe fn new(device: &Device, data: &[u8]) -> Result<Self> {
        room::ask_for::<u8>(data.len())?;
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
        let compiler = engine.linker().compiler();
        // SAFETY: the caller's promise.
        let archive = unsafe { CodeArchive::load_trusted(compiler, entries.unwrap_or_default()) };
        let loaded_size = entries.map_or(0, <[u8]>::len).into();
        Ok(Self { header, engine, archive: archive.into(), loaded_size })
    }

    /// Whether a pipeline with this shader has been added, here or to a cache that this one came from.
    pub(super) fn knows(&self, shader: SourceKey) -> bool {
        self.archive.lock().knows(shader)
    }

    /// Includes the `shaders` of `pipeline`, and its code.
    pub(super) fn add(&self, shaders: &[SourceKey], pipeline: &Executable) {
        let log = match pipeline {
            Executable::Graphics(pipeline) => pipeline.routine_log(),
            Executable::Compute(pipeline) => pipeline.routine_log(),
            Executable::Library(_) => Arc::default(),
        };
        self.archive.lock().follow(shaders.iter().copied(), log);
    }

    /// Includes all that `source` does.
    pub fn merge(&self, source: &Self) {
        // One lock at a time, so that two merges in opposite directions cannot block each other.
        let mut copy = CodeArchive::default();
        copy.merge(&source.archive.lock());
        self.archive.lock().merge(&copy);
        self.loaded_size.fetch_add(source.loaded_size.load(Ordering::Relaxed), Ordering::Relaxed);
    }

    /// The header, then the entries.
    fn parts(&self) -> Result<Vec<Vec<u8>>> {
        room::ask_for::<u8>(self.loaded_size.load(Ordering::Relaxed))?;
        let linker = self.engine.linker();
        let entries = self.archive.lock().save(linker.compiler(), &linker.shared_routines());
        Ok(std::iter::once(self.header.clone()).chain(entries).collect())
    }

    /// The size of the data.
    pub fn measure(&self) -> Result<usize> {
        Ok(self.parts()?.iter().map(Vec::len).sum())
    }

    /// The whole parts of the data that fit `capacity`, and whether that is all of it.
    pub fn save(&self, capacity: usize) -> Result<(Vec<u8>, bool)> {
        let mut data = Vec::new();
        for part in self.parts()? {
            if data.len() + part.len() > capacity {
                return Ok((data, false));
            }
            data.extend(part);
        }
        Ok((data, true))
    }
}
