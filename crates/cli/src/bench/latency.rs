//! Workloads that measure delay and overhead, not throughput.

use anyhow::Result;
use lacuna_client::{Error, Memory, Ordering, vk};

use super::drawing::LitScene;
use super::fixtures::open;
use super::output::Output;
use super::timer::Timer;

const SMALL: u32 = 64;

/// Pipelines that differ in a specialisation constant, so that no cache has seen them.
pub fn first_draw(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let scene = LitScene::new(&device, [SMALL; 2], SMALL / 4)?;
    let (scale, mut pipelines) = (timer.scale, Vec::new());
    for round in 0..9 {
        timer.once(|| {
            for number in round * scale..(round + 1) * scale {
                let pipeline = scene.pipeline(&device, 20.0 + number as f32)?;
                device.run(|rec| scene.draw(rec, &pipeline))?;
                pipelines.push(pipeline);
            }
            Ok(())
        })?;
    }
    scene.target.output()
}

/// Everything that a short test does. Only the first workload of a process loads the driver anew.
pub fn first_frame(timer: &mut Timer) -> Result<Output> {
    let (scene, _pipeline) = timer.once(|| {
        let device = open()?;
        let scene = LitScene::new(&device, [SMALL; 2], SMALL / 4)?;
        let pipeline = scene.pipeline(&device, 24.0)?;
        device.run(|rec| scene.draw(rec, &pipeline))?;
        Ok((scene, pipeline))
    })?;
    scene.target.output()
}

/// Round trips of a command buffer that copies one word.
pub fn submit(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let (source, target) = (device.buffer(4)?, device.buffer(4)?);
    let queue = device.universal_queue()?;
    let commands = queue.record(|rec| rec.copy_buffer(&source, 0, &target, 0, 4))?;
    let fence = device.fence()?;
    let mut echoes = Vec::new();
    timer.repeat(|| {
        echoes.clear();
        for word in 0..1000_u32 {
            source.write(0, &[word]);
            queue.submit(&commands, Ordering::fence(&fence))?;
            fence.wait_and_reset()?;
            echoes.extend(target.read::<u32>());
        }
        Ok(())
    })?;
    Ok(Output::Exact(echoes))
}

/// Empty submits on a device that has non-coherent memory, with none of it allocated.
pub fn empty_alone(timer: &mut Timer) -> Result<Output> {
    empty_submits(timer, 0)
}

/// The same while 1 GiB of it is mapped.
pub fn empty_beside(timer: &mut Timer) -> Result<Output> {
    empty_submits(timer, 4)
}

fn empty_submits(timer: &mut Timer, blocks: u32) -> Result<Output> {
    use vk::MemoryPropertyFlags as Flags;
    const BLOCK: u64 = 256 << 20;
    let device = open()?;
    let types = device.instance().memory_properties();
    let needs_flushes =
        |of: &vk::MemoryType| of.property_flags & Memory::HOST == Flags::HOST_VISIBLE;
    let index = types.memory_types_as_slice().iter().position(needs_flushes);
    let index = index.ok_or_else(|| Error::Unsupported("non-coherent memory".into()))?;
    let wanted = vk::MemoryRequirements::default().size(BLOCK).memory_type_bits(1 << index);
    let idle = (0..blocks).map(|_| device.memory(wanted, Flags::HOST_VISIBLE));
    let idle = idle.collect::<Result<Vec<_>, _>>()?;
    idle.iter().zip(1_u32..).for_each(|(memory, number)| memory.write(BLOCK / 2, &[number]));

    let queue = device.universal_queue()?;
    let (commands, fence) = (queue.record(|_| {})?, device.fence()?);
    timer.repeat(|| {
        for _ in 0..1000 {
            queue.submit(&commands, Ordering::fence(&fence))?;
            fence.wait_and_reset()?;
        }
        Ok(())
    })?;
    Ok(Output::Exact(idle.iter().flat_map(|memory| memory.read(BLOCK / 2, 1)).collect()))
}

/// Host-visible blocks whose sizes cycle through the powers of two, each freed before the next.
pub fn allocate(timer: &mut Timer) -> Result<Output> {
    let device = open()?;
    let sizes: Vec<_> = (12..=24).cycle().take(32).map(|power| 1_usize << power).collect();
    let words: Vec<u32> = (0..4 << 20).collect();
    timer.like_copying(sizes.iter().sum());
    let mut last_words = Vec::new();
    timer.repeat(|| {
        last_words.clear();
        for &size in &sizes {
            let wanted = vk::MemoryRequirements::default().size(size as u64).memory_type_bits(!0);
            let memory = device.memory(wanted, Memory::HOST)?;
            memory.write(0, &words[..size / 4]);
            last_words.extend(memory.read::<u32>(size as u64 - 4, 1));
        }
        Ok(())
    })?;
    Ok(Output::Exact(last_words))
}
