//! Pipeline caches.

use ash::vk;

use crate::Device;

/// A `VkPipelineCache`. Compiled code is shared through the engine and is not saved, so a cache's
/// data is its header alone, and initial data has nothing to give.
pub struct PipelineCache {
    header: Vec<u8>,
}

impl PipelineCache {
    /// An empty cache.
    pub fn new(device: &Device) -> Self {
        let identity = &device.physical().properties().core;
        let words = [
            size_of::<vk::PipelineCacheHeaderVersionOne>() as u32,
            vk::PipelineCacheHeaderVersion::ONE.as_raw().cast_unsigned(),
            identity.vendor_id,
            identity.device_id,
        ];
        let bytes = words.into_iter().flat_map(u32::to_le_bytes);
        Self { header: bytes.chain(identity.pipeline_cache_uuid).collect() }
    }

    /// What the application may save.
    pub fn data(&self) -> &[u8] {
        &self.header
    }
}
