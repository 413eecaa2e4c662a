//! Hazards between the host and the device.

use super::*;

#[test]
fn a_store_must_wait_for_the_work_that_reads_its_bytes() -> Result<()> {
    with_all("native", || {
        expect(
            "host-store-race",
            &["vkCmdDispatch", "bytes 40..41 of buffer \"victim\"", "before waiting"],
            |gpu, version| {
                let (buffer, queue, fence) =
                    (victim(gpu, 128)?, gpu.universal_queue()?, gpu.fence()?);
                let reader = Kernel::on(gpu, &buffer, READ)?;
                let commands = queue.record(|rec| reader.run(rec, 1))?;
                queue.submit(&commands, Ordering::fence(&fence))?;
                buffer.write(version.pick(256, 40), &[5_u32]);
                fence.wait_and_reset()?;
                buffer.write(0, &[6_u32; 64]);
                Ok(queue.submit_and_wait(&commands)?)
            },
        )
    })
}

#[test]
fn work_that_waits_for_the_host_lets_it_store_first() -> Result<()> {
    with_all("native", || {
        let gpu = Watched::new()?;
        let (buffer, queue, ready) = (victim(&gpu, 64)?, gpu.universal_queue()?, gpu.timeline()?);
        let doubler = Kernel::on(&gpu, &buffer, "words[i] *= 2")?;
        let commands = queue.record(|rec| doubler.run(rec, 1))?;
        queue.submit(&commands, Ordering { wait: &[(&ready, 1)], ..Default::default() })?;
        buffer.write(0, &[3_u32; 64]);
        ready.signal(1)?;
        queue.wait_idle()?;
        assert_eq!(buffer.read::<u32>(), [6; 64]);
        Ok(())
    })
}

#[test]
fn a_resource_must_outlive_the_wait_for_its_work() -> Result<()> {
    with_all("native", || {
        expect(
            "destroyed-in-use",
            &["vkDestroyBuffer destroys buffer \"victim\"", "vkCmdFillBuffer"],
            |gpu, version| {
                let (buffer, queue) =
                    (gpu.victim(256, Default::default())?, gpu.universal_queue()?);
                let memory = gpu.pool(buffer.requirements(), Memory::DEVICE)?;
                buffer.bind(memory.at(0))?;
                let commands = queue.record(|rec| rec.fill_buffer(&buffer, 0, 256, 1))?;
                queue.submit(&commands, Ordering::default())?;
                if version == Version::Correct {
                    queue.wait_idle()?;
                }
                drop(buffer);
                Ok(queue.wait_idle()?)
            },
        )
    })
}

#[test]
fn a_read_of_non_coherent_memory_needs_an_invalidate() -> Result<()> {
    with_all("mobile", || {
        [256, 1 << 20].into_iter().try_for_each(|size| {
            expect(
                "missing-invalidate",
                &["buffer \"victim\"", "vkCmdFillBuffer", "vkInvalidateMappedMemoryRanges"],
                |gpu, version| {
                    let buffer = gpu.victim(size, Default::default())?;
                    let memory = gpu.pool(buffer.requirements(), CACHED)?;
                    buffer.bind(memory.at(0))?;
                    // What is written and never read needs none.
                    gpu.run(|rec| rec.fill_buffer(&buffer, 0, size, 6))?;
                    gpu.run(|rec| rec.fill_buffer(&buffer, 0, size, 7))?;
                    if version == Version::Correct {
                        gpu.invalidate(&memory, 0, vk::WHOLE_SIZE)?;
                    }
                    assert!(memory.read::<u32>(size - 4, 1) == [7] || version == Version::Buggy);
                    Ok(())
                },
            )
        })
    })
}

#[test]
fn so_does_work_in_place_but_not_a_store_that_is_flushed() -> Result<()> {
    with_all("mobile", || {
        expect("missing-invalidate", &["vkDestroyBuffer", "worked in place"], |gpu, version| {
            let buffer = gpu.victim(8192, Default::default())?;
            let memory = gpu.pool(buffer.requirements(), CACHED)?;
            buffer.bind(memory.at(0))?;
            gpu.run(|rec| rec.fill_buffer(&buffer, 0, 8192, 6))?;
            if version == Version::Correct {
                memory.write(0, &[1_u32; 2048]);
                gpu.flush(&memory, 0, vk::WHOLE_SIZE)?;
            } else {
                memory.write(
                    0,
                    &Vec::from_iter(
                        memory.read::<u32>(0, 2048).iter().map(|pixel| pixel | 0xff << 24),
                    ),
                );
            }
            drop(buffer);
            Ok(())
        })
    })
}

#[test]
fn a_flush_must_keep_to_its_atoms() -> Result<()> {
    with_all("mobile", || {
        expect(
            "misaligned-range",
            &["vkFlushMappedMemoryRanges names bytes 0..100", "nonCoherentAtomSize"],
            |gpu, version| {
                let memory =
                    gpu.pool(gpu.victim(4096, Default::default())?.requirements(), CACHED)?;
                gpu.flush(&memory, 0, version.pick(256, 100))
            },
        )
    })
}

#[test]
fn a_binary_signal_serves_one_wait() -> Result<()> {
    with_all("native", || {
        expect("double-wait", &["an earlier wait has taken its last signal"], |gpu, version| {
            let (queue, semaphore) = (gpu.universal_queue()?, gpu.semaphore()?);
            let (commands, point) = (queue.record(|_| {})?, [(&semaphore, 0)]);
            queue.submit(&commands, Ordering { signal: &point, ..Default::default() })?;
            queue.submit(
                &commands,
                Ordering { wait: &point, signal: version.pick(&point, &[]), fence: None },
            )?;
            queue.submit(&commands, Ordering { wait: &point, ..Default::default() })?;
            Ok(queue.wait_idle()?)
        })
    })
}
