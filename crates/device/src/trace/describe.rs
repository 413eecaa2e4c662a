//! Devices and images, in the terms of the trace.

use std::time::UNIX_EPOCH;

use ash::vk;
use lacuna_image::{Aspect, Extent, LevelLayout, Texels};
use lacuna_memory::{PAGE_SIZE, Profile};
use lacuna_trace::{Blocks, DeviceInfo, Heap, Level, MemoryType, Micros, ResourceKind, Tail};

use super::shortened;
use crate::ImagePlan;

pub fn device(profile: &Profile) -> DeviceInfo {
    let executable = std::env::current_exe().unwrap_or_default();
    DeviceInfo {
        program: executable.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        process: std::process::id(),
        created: Micros(UNIX_EPOCH.elapsed().unwrap_or_default().as_micros() as u64),
        profile: shortened(&profile.name),
        max_allocations: profile.max_allocations,
        heaps: (profile.heaps.iter())
            .map(|heap| Heap { size: heap.size.0, flags: heap.flags.as_raw() })
            .collect(),
        types: (profile.types.iter())
            .map(|it| MemoryType { heap: it.heap.0, flags: it.flags.as_raw() })
            .collect(),
    }
}

pub fn image(plan: &ImagePlan) -> ResourceKind {
    let shape = plan.layout().shape;
    ResourceKind::Image {
        format: format!("{:?}", shape.format),
        extent: shape.extent.to_array(),
        levels: shape.levels,
        layers: shape.layers,
        aspects: plan.sparse_requirements().map(|aspect| blocks(plan, &aspect)).collect(),
    }
}

/// The metadata aspect has no plane, and is all tail.
fn blocks(plan: &ImagePlan, required: &vk::SparseImageMemoryRequirements) -> Blocks {
    let vk::SparseImageFormatProperties { aspect_mask, image_granularity, .. } =
        required.format_properties;
    let plane = Aspect::each_in(aspect_mask).find_map(|aspect| plan.layout().plane(aspect));
    let levels = plane.into_iter().flat_map(|plane| {
        let describe = move |level: &LevelLayout| Level {
            offset: (plane.offset + level.offset).0,
            extent: level.texels.to_array(),
            blocks: (level.texels)
                .cover::<lacuna_image::Blocks>(Extent::<Texels>::from(image_granularity))
                .to_array(),
        };
        plane.levels.iter().take(required.image_mip_tail_first_lod as usize).map(describe)
    });
    // Binds are recorded where they land, so a single tail is described as each layer's part of it.
    let tail = match plane.and_then(|plane| plane.mip_tail) {
        Some(tail) => Tail { offset: tail.offset.0, size: tail.size.0, stride: tail.stride.0 },
        None => Tail {
            offset: required.image_mip_tail_offset,
            size: required.image_mip_tail_size,
            stride: 0,
        },
    };
    Blocks {
        aspect: format!("{aspect_mask:?}").to_lowercase(),
        block_size: PAGE_SIZE.0,
        layer_stride: plane.map_or(0, |plane| plane.layer_pitch.0),
        levels: levels.collect(),
        tail: (tail.size > 0).then_some(tail),
    }
}
