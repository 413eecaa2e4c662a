//! `LACUNA_FAULTS`: the chosen call fails, no other does, and the driver goes on as before.

use vk::Result as Code;

use crate::support::*;

const MIB: u64 = 1 << 20;

/// Runs `program` in a process of its own under `faults`, and returns its stderr in the parent.
fn under(faults: &str, program: impl FnOnce() -> Result<()>) -> Result<Option<String>> {
    if !is_lacuna() {
        return Ok(None);
    }
    if in_child() {
        return program().map(|()| None);
    }
    let settings = [("LACUNA_FAULTS", faults), ("LACUNA_PROFILE", "native")];
    Ok(Some(text(&rerun_in_child(&settings)?.stderr)))
}

fn code<T>(result: &lacuna_client::Result<T>) -> Code {
    result.as_ref().map_or_else(|error| error.code().expect("a Vulkan error"), |_| Code::SUCCESS)
}

fn allocate(gpu: &Gpu, size: u64) -> lacuna_client::Result<Memory> {
    gpu.memory_from(&vk::MemoryAllocateInfo::default().allocation_size(size))
}

fn budget_and_usage(gpu: &Gpu, heap: usize) -> (u64, u64) {
    let heaps = gpu.instance().memory_budget();
    (heaps.heap_budget[heap], heaps.heap_usage[heap])
}

#[test]
fn the_chosen_allocations_fail_and_cost_nothing() -> Result<()> {
    let stderr = under("device-oom@3,host-oom@5", || {
        // The count goes on through a second instance.
        assert_eq!(code(&allocate(&Gpu::new()?, MIB)), Code::SUCCESS);
        let gpu = Gpu::new()?;
        let results = [(); 5].map(|()| allocate(&gpu, MIB));
        let (device, host) = (Code::ERROR_OUT_OF_DEVICE_MEMORY, Code::ERROR_OUT_OF_HOST_MEMORY);
        let ok = Code::SUCCESS;
        assert_eq!(results.each_ref().map(code), [ok, device, ok, host, ok]);
        assert_eq!(budget_and_usage(&gpu, 0).1, 3 * MIB);
        Ok(())
    })?;
    if let Some(stderr) = stderr {
        assert_eq!(
            stderr,
            "lacuna: fault: vkAllocateMemory call 3 fails with VK_ERROR_OUT_OF_DEVICE_MEMORY\n\
             lacuna: fault: vkAllocateMemory call 5 fails with VK_ERROR_OUT_OF_HOST_MEMORY\n"
        );
    }
    Ok(())
}

#[test]
fn a_seeded_rate_fails_the_same_calls_in_every_run() -> Result<()> {
    under("device-oom@25%,seed=7", || {
        let gpu = Gpu::new()?;
        let failed: Vec<_> = (1..=20).filter(|_| allocate(&gpu, MIB).is_err()).collect();
        assert_eq!(failed, [1, 2, 12, 17, 20]);
        Ok(())
    })
    .map(drop)
}

#[test]
fn a_map_that_failed_can_be_tried_again() -> Result<()> {
    under("map-failure@1", || {
        let gpu = Gpu::new()?;
        let mut memory = gpu.memory_from(&gpu.host_memory_info(MIB)?)?;
        assert_eq!(code(&memory.map()), Code::ERROR_MEMORY_MAP_FAILED);
        memory.map()?;
        memory.write(8, &[7_u32]);
        assert_eq!(memory.read::<u32>(8, 1), [7]);
        Ok(())
    })
    .map(drop)
}

#[test]
fn the_chosen_object_finds_no_host_memory() -> Result<()> {
    // The device is the first object.
    under("object-oom@3", || {
        let gpu = Gpu::new()?;
        let codes = [code(&gpu.fence()), code(&gpu.semaphore()), code(&gpu.semaphore())];
        assert_eq!(codes, [Code::SUCCESS, Code::ERROR_OUT_OF_HOST_MEMORY, Code::SUCCESS]);
        Ok(())
    })
    .map(drop)
}

#[test]
fn a_failed_sparse_bind_changes_no_page_and_signals_nothing() -> Result<()> {
    under("sparse-bind@2", || {
        // The layer counts the fence as submitted even if the call fails.
        let gpu = Gpu::unvalidated(&[], Vec::new())?;
        let holey = HoleyBuffer::filled(&gpu)?;
        let (queue, fence) = (gpu.queue(vk::QueueFlags::SPARSE_BINDING)?, gpu.fence()?);
        let mut unbind = SparseBinds::new();
        unbind.page(&holey.buffer, 0, Backing::NONE);
        let failed = queue.bind_sparse(&unbind, Ordering::fence(&fence));
        assert_eq!(code(&failed), Code::ERROR_OUT_OF_DEVICE_MEMORY);
        queue.wait_idle()?;
        assert!(!fence.is_signalled()?);
        assert_eq!(holey.read()?[0], word(0));

        queue.bind_sparse(&unbind, Ordering::fence(&fence))?;
        fence.wait_and_reset()?;
        assert_eq!(holey.read()?[0], 0);
        Ok(())
    })
    .map(drop)
}

#[test]
fn a_device_lost_in_mid_work_stays_lost_and_can_be_replaced() -> Result<()> {
    under("device-lost@2", || {
        {
            // The layer takes destroying what was submitted for a mistake, even after a loss.
            let gpu = Gpu::unvalidated(&[], Vec::new())?;
            let (queue, fence, never) = (gpu.universal_queue()?, gpu.fence()?, gpu.event()?);
            let buffer = gpu.buffer(16 * MIB)?;
            let commands = queue.record(|rec| {
                (0..16).for_each(|word| rec.fill_buffer(&buffer, 0, 16 * MIB, word));
                rec.wait_event(&never, vk::PipelineStageFlags::HOST);
            })?;
            queue.submit(&commands, Ordering::fence(&fence))?;
            let later = [queue.run(|_| {}), queue.run(|_| {}), fence.wait_and_reset()];
            assert_eq!(later.each_ref().map(code), [Code::ERROR_DEVICE_LOST; 3]);
            assert_eq!(code(&queue.wait_idle()), Code::ERROR_DEVICE_LOST);
        }
        let gpu = Gpu::new()?;
        let buffer = gpu.zeroed(4)?;
        gpu.run(|rec| rec.fill_buffer(&buffer, 0, 16, 9))?;
        assert_eq!(buffer.read::<u32>(), [9; 4]);
        Ok(())
    })
    .map(drop)
}

#[test]
fn a_budget_shrinks_below_what_is_used_and_is_enforced() -> Result<()> {
    under("budget@3:0=12MiB,submit-budget@1=4MiB", || {
        let gpu = Gpu::new()?;
        let whole = [0, 1].map(|heap| budget_and_usage(&gpu, heap).0);
        let (_kept, freed) = (allocate(&gpu, 8 * MIB)?, allocate(&gpu, 8 * MIB)?);
        assert_eq!(budget_and_usage(&gpu, 0), (whole[0], 16 * MIB));
        assert_eq!(code(&allocate(&gpu, MIB)), Code::ERROR_OUT_OF_DEVICE_MEMORY);
        assert_eq!(budget_and_usage(&gpu, 0), (12 * MIB, 16 * MIB));
        assert_eq!(budget_and_usage(&gpu, 1), (whole[1], 0));
        drop(freed);
        assert_eq!(code(&allocate(&gpu, 4 * MIB)), Code::SUCCESS);

        gpu.run(|_| {})?;
        assert_eq!([0, 1].map(|heap| budget_and_usage(&gpu, heap).0), [4 * MIB; 2]);
        Ok(())
    })
    .map(drop)
}

#[test]
fn a_plan_that_makes_no_sense_fails_the_instance() -> Result<()> {
    let stderr = under("budget@1:7=1MiB", || {
        assert!(bare_instance().is_err());
        Ok(())
    })?;
    assert!(stderr.is_none_or(|it| it.contains("LACUNA_FAULTS") && it.contains("no heap 7")));
    Ok(())
}
