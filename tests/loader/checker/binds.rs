//! Binds in the wrong place.

use super::watched::RESIDENCY;
use super::*;

#[test]
fn a_bind_must_meet_the_requirements() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let buffer = || gpu.victim(1024, Default::default());
        let [misaligned, too_far, lazy] = [buffer()?, buffer()?, buffer()?];
        let memory = gpu.pool(lazy.requirements().size(4096), Memory::DEVICE)?;
        misaligned.bind(memory.at(4))?;
        let bytes = "buffer \"victim\" to bytes 4..1028 of memory \"pool\"";
        gpu.reports.expect("misaligned-bind", &["vkBindBufferMemory", bytes, "multiple of 64"]);
        assert!(too_far.bind(memory.at(3584)).is_err());
        gpu.reports.expect("bind-out-of-range", &["bytes 3584..4608", "only 4096 bytes"]);
        let any_type = lazy.requirements().memory_type_bits(!0);
        lazy.bind(gpu.pool(any_type, vk::MemoryPropertyFlags::LAZILY_ALLOCATED)?.at(0))?;
        gpu.reports.expect("wrong-memory-type", &["buffer \"victim\"", "type 2"]);
        Ok(())
    })
}

#[test]
fn an_opaque_bind_takes_whole_pages_that_exist() -> Result<()> {
    checked("native", || {
        const PAGE: u64 = PAGE_SIZE;
        for (offset, size, memory_offset, kind, words) in [
            (4096, PAGE, 0, "misaligned-bind", "bytes 4096..69632 of buffer \"victim\""),
            (0, 1, 0, "misaligned-bind", "bytes 0..1 of buffer \"victim\""),
            (0, PAGE, 256, "misaligned-bind", "bytes 256..65792 of memory \"pool\""),
            (2 * PAGE, PAGE, 0, "bind-out-of-range", "only 131072 bytes"),
            (0, 2 * PAGE, PAGE, "bind-out-of-range", "bytes 65536..196608 of memory \"pool\""),
        ] {
            let gpu = Watched::new()?;
            let buffer = gpu.victim(2 * PAGE, RESIDENCY)?;
            let memory = gpu.pool(buffer.requirements(), Memory::DEVICE)?;
            _ = gpu.bind_sparse(SparseBinds::new().buffer(
                &buffer,
                offset,
                size,
                memory.at(memory_offset),
            ));
            gpu.reports.expect(kind, &["vkQueueBindSparse", words]);
        }
        Ok(())
    })
}

#[test]
fn an_image_bind_takes_whole_blocks_that_exist() -> Result<()> {
    checked("native", || {
        for (level, offset, extent, report) in [
            (0, [256, 128], [44, 72], None),
            (0, [64, 0], [128, 128], Some(("misaligned-bind", "the offset"))),
            (0, [0, 0], [64, 128], Some(("misaligned-bind", "the extent"))),
            (0, [256, 0], [256, 128], Some(("bind-out-of-range", "reach past"))),
            (0, [0, 0], [300, 200], Some(("bind-out-of-range", "bytes 0..393216 of memory"))),
            (4, [0, 0], [18, 12], Some(("bind-out-of-range", "mip tail"))),
        ] {
            let gpu = Watched::new()?;
            let image = gpu.image(ImageDesc::d2(RGBA8, [300, 200]).all_levels().sparse())?;
            gpu.set_name(image.raw(), c"victim")?;
            let (memory, region) = (gpu.pages(image.requirements(), 2)?, image.level(level));
            _ = gpu.bind_sparse(SparseBinds::new().blocks(
                &image,
                region.rect(offset, extent),
                memory.at(0),
            ));
            if let Some((kind, words)) = report {
                gpu.reports
                    .expect(kind, &[words, &format!("level {level}, layer 0 of image \"victim\"")]);
            }
        }
        Ok(())
    })
}

#[test]
fn only_live_neighbours_of_the_other_tiling_conflict() -> Result<()> {
    checked("discrete", || {
        let gpu = Watched::new()?;
        let buffer = || gpu.victim(256, Default::default());
        let image = || gpu.unbound_image(ImageDesc::d2(RGBA8, [4; 2]));
        let memory = gpu.pool(image()?.requirements().size(8192), Memory::DEVICE)?;
        let buffers = [buffer()?, buffer()?, buffer()?];
        let images = [image()?, image()?, image()?, image()?];
        // Two of a kind, the next granule, an alias on purpose, and a neighbour that is gone.
        buffers[0].bind(memory.at(0))?;
        buffers[1].bind(memory.at(256))?;
        images[0].bind(memory.at(1024))?;
        buffers[2].bind(memory.at(2048))?;
        images[1].bind(memory.at(2048))?;
        buffer()?.bind(memory.at(4096))?;
        images[2].bind(memory.at(4096 + 512))?;
        gpu.reports.expect_no_more();

        gpu.set_name(images[3].raw(), c"intruder")?;
        images[3].bind(memory.at(768))?;
        let words =
            ["image \"intruder\" to bytes 768..", "buffer \"victim\" at bytes 0..256", "0..1024"];
        gpu.reports.expect("granularity-conflict", &words);
        Ok(())
    })
}
