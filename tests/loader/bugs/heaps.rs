//! Ignoring the limits of a graphics card's memory.

use super::*;

const DISCRETE: (&str, &str) = ("LACUNA_PROFILE", "discrete");

#[test]
fn filling_the_small_heap_that_is_both_local_and_mappable() -> Result<()> {
    expose(&[(&[DISCRETE], "VK_ERROR_OUT_OF_DEVICE_MEMORY")], |version| {
        let gpu = device()?;
        let frame = |flags| gpu.unbound_buffer(&transfer_buffer_info(48 << 20))?.with_memory(flags);
        let mut frames = Vec::new();
        for index in 0..8 {
            frames.push(match frame(Memory::HOST | Memory::DEVICE) {
                Err(_) if version == Corrected => frame(Memory::HOST)?,
                preferred => preferred?,
            });
            frames[index].write(0, &[word(index)]);
        }
        let firsts = frames.iter().map(|frame| Ok(frame.download::<u32>(0, 1)?[0]));
        verify(&firsts.collect::<Result<Vec<_>>>()?, &words(8))
    })
}

#[test]
fn a_buffer_and_an_image_inside_one_granule() -> Result<()> {
    expose(&[(&[DISCRETE, CHECK], "granularity-conflict: vkBindImageMemory")], |version| {
        let gpu = device()?;
        let buffer = gpu.unbound_buffer(&transfer_buffer_info(256))?;
        let image = gpu.unbound_image(ImageDesc::d2(R32UI, [8; 2]))?;
        let alignment = image.requirements().alignment.max(match version {
            Buggy => 1,
            Corrected => gpu.instance().properties().limits.buffer_image_granularity,
        });
        let offset = buffer.requirements().size.next_multiple_of(alignment);
        let both = image.requirements().size(offset + image.requirements().size);
        let memory = gpu.memory(both, Memory::DEVICE)?;
        buffer.bind(memory.at(0))?;
        image.bind(memory.at(offset))?;
        image.make_general()?;
        buffer.upload(0, &words(64))?;
        gpu.run(|rec| rec.copy_buffer_to_image(&buffer, 0, &image, image.level(0)))?;
        verify(&image.download(image.level(0))?, &words(64))
    })
}

#[test]
fn one_allocation_for_each_sparse_page() -> Result<()> {
    expose(&[(&[DISCRETE], "VK_ERROR_TOO_MANY_OBJECTS")], |version| {
        const PAGES: u64 = 4200;
        let gpu = device()?;
        let buffer = gpu.sparse_buffer(PAGES * PAGE_SIZE)?;
        let together = if version == Buggy { 1 } else { 100 };
        let (mut binds, mut memories) = (SparseBinds::new(), Vec::new());
        for first in (0..PAGES).step_by(together as usize) {
            let memory = gpu.pages(buffer.requirements(), together)?;
            binds.buffer(&buffer, first * PAGE_SIZE, memory.size(), memory.at(0));
            memories.push(memory);
        }
        gpu.bind_sparse(&binds)?;
        buffer.upload(buffer.size() - 64, &words(16))?;
        verify(&buffer.download(buffer.size() - 64, 16)?, &words(16))
    })
}
