//! Binds and frees that nothing orders against work. The outcome never depends on timing.

use super::watched::RESIDENCY;
use super::*;

/// Work on one queue that fills page 0 of a sparse buffer, and another queue to bind on.
struct Scene<'g> {
    work: Commands,
    buffer: Buffer,
    memory: Memory,
    worker: Queue<'g>,
    binder: Queue<'g>,
}

impl<'g> Scene<'g> {
    fn new(gpu: &'g Watched, binder: usize) -> Result<Self> {
        let buffer = gpu.victim(2 * PAGE_SIZE, RESIDENCY)?;
        let memory = gpu.pool(buffer.requirements(), Memory::DEVICE)?;
        let queues: Vec<_> = gpu.queues().collect();
        let work = queues[0].record(|rec| rec.fill_buffer(&buffer, 16, 64, 1))?;
        Ok(Self { work, buffer, memory, worker: queues[0], binder: queues[binder] })
    }

    fn bind(&self, page: u64, ordering: Ordering<'_>) -> Result<()> {
        let mut binds = SparseBinds::new();
        Ok(self.binder.bind_sparse(binds.page(&self.buffer, page, self.memory.at(0)), ordering)?)
    }

    fn submit(&self, ordering: Ordering<'_>) -> Result<()> {
        Ok(self.worker.submit(&self.work, ordering)?)
    }

    fn finish(&self) -> Result<()> {
        Ok([self.worker, self.binder].iter().try_for_each(Queue::wait_idle)?)
    }
}

const ALONE: Ordering<'_> = Ordering { wait: &[], signal: &[], fence: None };

fn expect_race(gpu: &Watched) {
    let work = "writes bytes 16..80 of buffer \"victim\"";
    gpu.reports.expect("bind-race", &["vkCmdFillBuffer", work, "vkQueueBindSparse", "0..65536"]);
}

#[test]
fn a_race_is_found_whichever_side_runs_first() -> Result<()> {
    checked("native", || {
        // One queue runs the two in the order of submission, which Vulkan does not promise.
        for (binder, binds_first) in [(0, true), (0, false), (1, true), (1, false)] {
            let gpu = Watched::new()?;
            let scene = Scene::new(&gpu, binder)?;
            for is_bind in [binds_first, !binds_first] {
                if is_bind { scene.bind(0, ALONE) } else { scene.submit(ALONE) }?;
            }
            scene.finish()?;
            expect_race(&gpu);
        }
        Ok(())
    })
}

#[test]
fn a_wait_for_too_early_a_value_orders_nothing() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let (scene, time) = (Scene::new(&gpu, 0)?, gpu.timeline()?);
        scene.bind(1, Ordering { signal: &[(&time, 1)], ..ALONE })?;
        scene.bind(0, Ordering { signal: &[(&time, 2)], ..ALONE })?;
        scene.submit(Ordering { wait: &[(&time, 1)], ..ALONE })?;
        scene.finish()?;
        expect_race(&gpu);
        Ok(())
    })
}

#[test]
fn any_chain_of_synchronisation_is_enough() -> Result<()> {
    type Program = fn(&Watched, &Scene<'_>) -> Result<()>;
    let programs: [Program; 8] = [
        |_, scene| {
            scene.submit(ALONE)?;
            scene.bind(1, ALONE)?;
            scene.finish()
        },
        |gpu, scene| {
            let binary = gpu.semaphore()?;
            scene.bind(0, Ordering { signal: &[(&binary, 0)], ..ALONE })?;
            scene.submit(Ordering { wait: &[(&binary, 0)], ..ALONE })?;
            // A wait holds back later submissions too.
            scene.submit(ALONE)?;
            scene.finish()
        },
        |gpu, scene| {
            let time = gpu.timeline()?;
            scene.bind(0, Ordering { wait: &[(&time, 2)], ..ALONE })?;
            // A signal stands for earlier submissions too.
            scene.submit(ALONE)?;
            let nothing = scene.worker.record(|_| {})?;
            scene.worker.submit(&nothing, Ordering { signal: &[(&time, 3)], ..ALONE })?;
            scene.finish()
        },
        |gpu, scene| {
            let fence = gpu.fence()?;
            scene.submit(Ordering::fence(&fence))?;
            while !fence.is_signalled()? {}
            scene.bind(0, ALONE)?;
            scene.finish()
        },
        |gpu, scene| {
            let time = gpu.timeline()?;
            scene.bind(0, Ordering { signal: &[(&time, 1)], ..ALONE })?;
            while time.value()? < 1 {}
            scene.submit(ALONE)?;
            scene.finish()
        },
        |gpu, scene| {
            let (bound, released) = (gpu.timeline()?, gpu.timeline()?);
            scene.submit(Ordering { wait: &[(&released, 1)], ..ALONE })?;
            scene.bind(0, Ordering { signal: &[(&bound, 1)], ..ALONE })?;
            bound.wait(1)?;
            released.signal(1)?;
            scene.finish()
        },
        |_, scene| {
            scene.bind(0, ALONE)?;
            scene.binder.wait_idle()?;
            scene.submit(ALONE)?;
            scene.finish()
        },
        |_, scene| {
            scene.bind(0, ALONE)?;
            scene.finish()?;
            // This bind changes nothing.
            scene.submit(ALONE)?;
            scene.bind(0, ALONE)?;
            scene.finish()
        },
    ];
    checked("native", || {
        programs.iter().try_for_each(|program| {
            let gpu = Watched::new()?;
            program(&gpu, &Scene::new(&gpu, 1)?)
        })
    })
}

#[test]
fn a_shader_races_only_with_the_pages_that_it_samples() -> Result<()> {
    checked("native", || {
        let gpu = Watched::new()?;
        let image = gpu.image(ImageDesc::d2(RGBA8, [256, 128]).sampled().sparse())?;
        gpu.set_name(image.raw(), c"victim")?;
        let (memory, view) = (gpu.pages(image.requirements(), 1)?, image.view()?);
        let right = image.level(0).rect([128, 0], [128, 128]);
        gpu.universal_queue()?
            .bind_sparse(SparseBinds::new().blocks(&image, right, memory.at(0)), ALONE)?;
        paths::sample(&gpu, &view, "textureLod(t, vec2(127.5 / 256, 0), 0)")?;
        gpu.reports.expect_no_more();
        paths::sample(&gpu, &view, "textureLod(t, vec2(127.75 / 256, 0), 0)")?;
        gpu.reports.expect("bind-race", &["vkCmdDispatch", "image \"victim\"", "65536..131072"]);
        Ok(gpu.universal_queue()?.wait_idle()?)
    })
}

#[test]
fn memory_may_be_freed_only_once_the_host_has_waited() -> Result<()> {
    checked("native", || {
        for has_run in [true, false] {
            let gpu = Watched::new()?;
            let (scene, gate, fence) = (Scene::new(&gpu, 0)?, gpu.timeline()?, gpu.fence()?);
            scene.bind(0, ALONE)?;
            scene.finish()?;
            scene.submit(Ordering { wait: &[(&gate, u64::from(!has_run))], ..ALONE })?;
            if has_run {
                // The queue takes this bind after the work, but its fence says nothing of the work.
                scene.bind(1, Ordering::fence(&fence))?;
                fence.wait_and_reset()?;
            }
            drop(scene.memory);
            gate.signal(1)?;
            assert_eq!(code(scene.worker.wait_idle()), LOST);
            let words = ["memory \"pool\"", "vkCmdFillBuffer", "bytes 16..80 of buffer \"victim\""];
            let report = gpu.reports.expect("freed-memory", &words);
            assert_eq!(report.text.contains("vkFreeMemory"), has_run);
        }
        Ok(())
    })
}

#[test]
fn a_huge_buffer_costs_what_is_bound_of_it_and_its_races_are_still_found() -> Result<()> {
    const PAGES: u64 = 400 << 14;
    checked("native", || {
        let gpu = Watched::new()?;
        let buffer = gpu.victim(PAGES * PAGE_SIZE, RESIDENCY)?;
        let memory = gpu.pages(buffer.requirements(), 3)?;
        let mut ends = SparseBinds::new();
        ends.page(&buffer, 0, memory.at(0)).page(&buffer, PAGES - 1, memory.at(PAGE_SIZE));
        gpu.bind_sparse(&ends)?;
        let queues: Vec<_> = gpu.queues().collect();
        let fill = queues[0].record(|rec| rec.fill_buffer(&buffer, 0, vk::WHOLE_SIZE, 9))?;
        let before = own_memory("VmHWM")?;
        queues[0].submit_and_wait(&fill)?;
        assert!(own_memory("VmHWM")? - before < 16 << 20);
        assert_eq!(buffer.download::<u32>(PAGES * PAGE_SIZE - 4, 1)?, [9]);
        gpu.reports.expect_no_more();

        queues[0].submit(&fill, ALONE)?;
        let mut middle = SparseBinds::new();
        queues[1].bind_sparse(middle.page(&buffer, 5000, memory.at(2 * PAGE_SIZE)), ALONE)?;
        queues[..2].iter().try_for_each(Queue::wait_idle)?;
        let (start, end) = (5000 * PAGE_SIZE, PAGES * PAGE_SIZE);
        gpu.reports.expect("bind-race", &[&format!("writes bytes {start}..{end} of")]);
        Ok(())
    })
}
