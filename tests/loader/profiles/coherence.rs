//! Memory that needs flushes and invalidates, with and without `userfaultfd`.

use super::*;

const WORDS: usize = 4096;
/// The words of the largest atom.
const ATOM: usize = 64;

/// A mapped buffer in which both sides have [`words`].
struct Cached<'g> {
    gpu: &'g Gpu,
    buffer: Buffer,
    memory: Memory,
}

impl<'g> Cached<'g> {
    fn new(gpu: &'g Gpu) -> Result<Self> {
        let buffer = gpu.unbound_buffer(&transfer_buffer_info(4 * WORDS as u64))?;
        let memory = gpu.memory(buffer.requirements(), CACHED)?;
        buffer.bind(memory.at(0))?;
        memory.write(0, &words(WORDS));
        let cached = Self { gpu, buffer, memory };
        cached.flush(0, vk::WHOLE_SIZE)?;
        Ok(cached)
    }

    fn flush(&self, offset: u64, size: u64) -> Result<()> {
        self.gpu.flush(&self.memory, offset, size)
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
fn with_userfaultfd_device_writes_reach_the_host_only_by_an_invalidate() -> Result<()> {
    non_coherent!();
    let gpu = Gpu::new()?;
    let cached = Cached::new(&gpu)?;
    cached.fill_on_device(7)?;
    cached.flush(0, vk::WHOLE_SIZE)?;
    gpu.invalidate(&cached.memory, 256, 512)?;
    let is_seen: Vec<_> = cached.memory.read::<u32>(0, WORDS).iter().map(|&w| w == 7).collect();
    let is_protected = has_userfaultfd();
    check(&is_seen, |index| (64..192).contains(&index) || !is_protected);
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

#[test]
fn stores_on_either_side_of_a_submit_all_reach_the_device() -> Result<()> {
    non_coherent!();
    let gpu = Gpu::new()?;
    let cached = Cached::new(&gpu)?;
    cached.fill_on_device(0x0102_0304)?;
    let bytes: Vec<_> = (0..4 * WORDS).map(|at| (at / 4) as u8).collect();
    for is_first in [true, false] {
        let stores = (0..).zip(&bytes).filter(|(at, _)| (at % 4 == 0) == is_first);
        stores.for_each(|(at, &byte)| cached.memory.write(at, &[byte]));
        gpu.run(|_| {})?;
    }
    cached.flush(0, vk::WHOLE_SIZE)?;
    check(&cached.on_device()?, |index| u32::from_le_bytes([index as u8; 4]));
    Ok(())
}
