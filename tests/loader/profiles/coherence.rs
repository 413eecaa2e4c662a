//! Memory that needs flushes and invalidates, in both ways that the driver has of watching it.

use super::*;

const WORDS: usize = 4096;
/// The words of the largest atom.
const ATOM: usize = 64;

/// Like [`under`], for both built-in profiles with such memory, and one that never protects pages.
macro_rules! non_coherent {
    () => {
        let marking = Saved::new(format!("{MOBILE}\n[behaviour]\nstale-reads = \"garbage\""))?;
        under!("mobile", "hostile", marking.path());
    };
}

/// A mapped buffer in which both sides have [`words`].
struct Cached<'g> {
    gpu: &'g Gpu,
    buffer: Buffer,
    memory: Memory,
}

impl<'g> Cached<'g> {
    fn new(gpu: &'g Gpu) -> Result<Self> {
        let buffer = gpu.unbound_buffer(&transfer_buffer_info(4 * WORDS as u64))?;
        let flags = vk::MemoryPropertyFlags::HOST_VISIBLE | vk::MemoryPropertyFlags::HOST_CACHED;
        let memory = gpu.memory(buffer.requirements(), flags)?;
        buffer.bind(memory.at(0))?;
        memory.write(0, &words(WORDS));
        let cached = Self { gpu, buffer, memory };
        cached.flush(0, vk::WHOLE_SIZE)?;
        Ok(cached)
    }

    fn range(&self, offset: u64, size: u64) -> [vk::MappedMemoryRange<'static>; 1] {
        [vk::MappedMemoryRange::default().memory(self.memory.raw()).offset(offset).size(size)]
    }

    fn flush(&self, offset: u64, size: u64) -> Result<()> {
        // SAFETY: the memory is mapped.
        Ok(unsafe { self.gpu.raw().flush_mapped_memory_ranges(&self.range(offset, size)) }?)
    }

    fn invalidate(&self, offset: u64, size: u64) -> Result<()> {
        // SAFETY: the memory is mapped.
        Ok(unsafe { self.gpu.raw().invalidate_mapped_memory_ranges(&self.range(offset, size)) }?)
    }

    fn fill_on_device(&self, word: u32) -> Result<()> {
        Ok(self.gpu.run(|rec| rec.fill_buffer(&self.buffer, 0, vk::WHOLE_SIZE, word))?)
    }

    fn on_device(&self) -> Result<Vec<u32>> {
        Ok(self.buffer.download(0, WORDS)?)
    }
}

#[test]
fn host_writes_reach_the_device_only_by_a_flush() -> Result<()> {
    wrong_on_purpose!();
    non_coherent!();
    let gpu = Gpu::new()?;
    let cached = Cached::new(&gpu)?;
    cached.memory.write(0, &[7_u32; WORDS]);
    check(&cached.on_device()?, word);
    cached.flush(256, 512)?;
    check(&cached.on_device()?, |index| if (64..192).contains(&index) { 7 } else { word(index) });
    Ok(())
}

#[test]
fn device_writes_reach_the_host_only_by_an_invalidate() -> Result<()> {
    non_coherent!();
    let gpu = Gpu::new()?;
    let cached = Cached::new(&gpu)?;
    cached.fill_on_device(7)?;
    cached.flush(0, vk::WHOLE_SIZE)?;
    cached.invalidate(256, 512)?;
    let is_seen: Vec<_> = cached.memory.read::<u32>(0, WORDS).iter().map(|&w| w == 7).collect();
    check(&is_seen, |index| (64..192).contains(&index));
    Ok(())
}

#[test]
fn a_flush_carries_unchanged_values_and_leaves_other_atoms_alone() -> Result<()> {
    non_coherent!();
    let gpu = Gpu::new()?;
    let cached = Cached::new(&gpu)?;
    cached.fill_on_device(7)?;
    let is_written = |index: usize| index / ATOM % 3 == 1;
    for index in (0..WORDS).filter(|&index| is_written(index)) {
        cached.memory.write(4 * index as u64, &[word(index)]);
    }
    cached.flush(0, vk::WHOLE_SIZE)?;
    check(&cached.on_device()?, |index| if is_written(index) { word(index) } else { 7 });
    Ok(())
}

#[test]
fn an_event_lets_the_host_rewrite_memory_in_the_middle_of_a_submit() -> Result<()> {
    non_coherent!();
    let gpu = Gpu::unvalidated(&[], Vec::new())?;
    let (cached, copy) = (Cached::new(&gpu)?, gpu.zeroed(WORDS)?);
    let (filled, rewritten, queue) = (gpu.event()?, gpu.event()?, gpu.universal_queue()?);
    let commands = queue.record(|rec| {
        rec.fill_buffer(&cached.buffer, 0, vk::WHOLE_SIZE, 7);
        rec.barrier();
        rec.set_event(&filled);
        rec.wait_event(&rewritten, vk::PipelineStageFlags::HOST);
        rec.copy_buffer(&cached.buffer, 0, &copy, 0, copy.size());
    })?;
    queue.submit(&commands, Ordering::default())?;
    while !filled.is_set()? {
        std::thread::yield_now();
    }
    cached.memory.write(0, &words(WORDS));
    cached.flush(0, vk::WHOLE_SIZE)?;
    rewritten.set()?;
    queue.wait_idle()?;
    check(&copy.read::<u32>(), word);
    Ok(())
}
