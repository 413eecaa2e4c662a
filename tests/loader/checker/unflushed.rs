//! Reads of what the host has written and not flushed.

use super::paths::{self, BUFFERS, IMAGES};
use super::watched::RESIDENCY;
use super::*;

fn flush(gpu: &Gpu, memory: &Memory) -> Result<()> {
    let range = vk::MappedMemoryRange::default().memory(memory.raw()).size(vk::WHOLE_SIZE);
    // SAFETY: the memory is mapped.
    Ok(unsafe { gpu.raw().flush_mapped_memory_ranges(&[range]) }?)
}

fn expect_if_read<T>(gpu: &Watched, path: &paths::Path<T>, it: &T, memory: &Memory) -> Result<()> {
    memory.write(0, &[1_u32; 256]);
    flush(gpu, memory)?;
    (path.run)(gpu, it)?;
    gpu.reports.expect_no_more();
    memory.write(0, &[3_u32; 256]);
    (path.run)(gpu, it)?;
    if path.reads {
        gpu.reports.expect("unflushed-write", &[path.command, " \"victim\"", "of memory \"pool\""]);
    }
    Ok(())
}

#[test]
fn they_are_found_on_every_path_that_reads_a_buffer() -> Result<()> {
    checked("mobile", || {
        for (path, is_sparse) in BUFFERS.iter().flat_map(|path| [(path, false), (path, true)]) {
            let gpu = Watched::new()?;
            let buffer =
                gpu.victim(PAGE_SIZE, if is_sparse { RESIDENCY } else { Default::default() })?;
            let memory = gpu.pool(buffer.requirements(), CACHED)?;
            match is_sparse {
                true => gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, memory.at(0)))?,
                false => buffer.bind(memory.at(0))?,
            }
            expect_if_read(&gpu, path, &buffer, &memory)?;
        }
        Ok(())
    })
}

fn linear_image(gpu: &Watched, size: [u32; 2]) -> Result<(Canvas, Memory)> {
    let image = gpu.unbound_image(paths::image_desc(size).tiling(vk::ImageTiling::LINEAR))?;
    gpu.set_name(image.raw(), c"victim")?;
    let memory = gpu.pool(image.requirements(), CACHED)?;
    image.bind(memory.at(0))?;
    image.make_general()?;
    Ok((Canvas { view: image.view()?, image }, memory))
}

#[test]
fn they_are_found_on_every_path_that_reads_an_image() -> Result<()> {
    checked("mobile", || {
        IMAGES.iter().try_for_each(|path| {
            let gpu = Watched::new()?;
            let (canvas, memory) = linear_image(&gpu, [16; 2])?;
            expect_if_read(&gpu, path, &canvas, &memory)
        })
    })
}

#[test]
fn only_the_bytes_that_are_read_count() -> Result<()> {
    checked("mobile", || {
        let gpu = Watched::new()?;
        let buffer = gpu.victim(4096, Default::default())?;
        let memory = gpu.pool(buffer.requirements().size(8192), CACHED)?;
        buffer.bind(memory.at(4096))?;
        memory.write(4096 + 40, &[1_u32; 2]);
        paths::storage(&gpu, &buffer, "result = words[9] + words[12]")?;
        buffer.download::<u32>(48, 100)?;
        gpu.reports.expect_no_more();
        buffer.download::<u32>(0, 100)?;
        let bytes = "reads bytes 40..48 of buffer \"victim\" (bytes 4136..4144 of memory \"pool\")";
        gpu.reports.expect("unflushed-write", &[bytes]);

        // The texel beside those that are read has weight zero.
        let (canvas, memory) = linear_image(&gpu, [16; 2])?;
        memory.write(4 * 4, &[1_u32]);
        paths::sample(&gpu, &canvas.view, "textureLod(t, vec2(3.5, 0.5) / 16, 0)")?;
        canvas.image.download::<u32>(canvas.image.level(0).rect([0, 0], [4, 16]))?;
        gpu.reports.expect_no_more();
        paths::sample(&gpu, &canvas.view, "textureLod(t, vec2(3.75, 0.5) / 16, 0)")?;
        gpu.reports.expect("unflushed-write", &["bytes 16..20 of image \"victim\""]);
        Ok(())
    })
}

#[test]
fn the_host_may_write_and_flush_while_the_queue_waits_for_an_event() -> Result<()> {
    checked("mobile", || {
        let gpu = Watched::new()?;
        let (buffer, copy) = (gpu.victim(512, Default::default())?, gpu.zeroed(128)?);
        let memory = gpu.pool(buffer.requirements(), CACHED)?;
        buffer.bind(memory.at(0))?;
        let (reached, resume, fence) = (gpu.event()?, gpu.event()?, gpu.fence()?);
        let queue = gpu.universal_queue()?;
        let commands = queue.record(|rec| {
            rec.copy_buffer(&buffer, 0, &copy, 0, 512);
            rec.set_event(&reached);
            rec.wait_event(&resume, vk::PipelineStageFlags::HOST);
            rec.copy_buffer(&buffer, 0, &copy, 0, 512);
        })?;
        for flushes in [true, false] {
            queue.submit(&commands, Ordering::fence(&fence))?;
            while !reached.is_set()? {
                std::thread::yield_now();
            }
            memory.write(0, &[1 + u32::from(flushes)]);
            flushes.then(|| flush(&gpu, &memory)).transpose()?;
            resume.set()?;
            fence.wait_and_reset()?;
            gpu.run(|rec| [&reached, &resume].into_iter().for_each(|it| rec.reset_event(it)))?;
        }
        gpu.reports.expect("unflushed-write", &["command 5 of", "bytes 0..4"]);
        Ok(())
    })
}
