//! Queues, fences, events and semaphores.

use crate::support::*;

const SPARSE: vk::QueueFlags = vk::QueueFlags::SPARSE_BINDING;

fn can_copy(queue: &Queue<'_>) -> bool {
    use vk::QueueFlags as Can;
    queue.flags().intersects(Can::GRAPHICS | Can::COMPUTE | Can::TRANSFER)
}

#[test]
fn a_submit_waits_for_a_signal_that_comes_later() -> Result<()> {
    let gpu = Gpu::new()?;
    let (source, target) = (gpu.zeroed(1)?, gpu.zeroed(1)?);
    let (timeline, fence) = (gpu.timeline()?, gpu.fence()?);
    let queue = gpu.universal_queue()?;
    let commands = queue.record(|rec| rec.copy_buffer(&source, 0, &target, 0, 4))?;
    let (wait, signal) = (&[(&timeline, 5)], &[(&timeline, 6)]);
    queue.submit(&commands, Ordering { wait, signal, fence: Some(&fence) })?;

    timeline.signal(4)?;
    // SAFETY: the fence is a live child of the device.
    let early = unsafe { gpu.raw().wait_for_fences(&[fence.raw()], true, 1_000_000) };
    assert_eq!(early, Err(vk::Result::TIMEOUT));
    source.write(0, &[42_u32]);
    timeline.signal(5)?;
    fence.wait_and_reset()?;
    assert_eq!((target.read::<u32>(), timeline.value()?), (vec![42], 6));
    assert!(!fence.is_signalled()?);
    Ok(())
}

#[test]
fn work_submitted_backwards_runs_forwards_across_queues() -> Result<()> {
    let gpu = Gpu::new()?;
    let queues: Vec<_> = gpu.queues().filter(can_copy).collect();
    require!(queues.len() >= 3);
    let buffer = gpu.buffer_with(&[7_u32, 0, 0, 0])?;
    let timeline = gpu.timeline()?;
    let mut pending = Vec::new();
    for step in (0..3).rev() {
        let queue = queues[step as usize];
        let commands =
            queue.record(|rec| rec.copy_buffer(&buffer, step * 4, &buffer, step * 4 + 4, 4))?;
        let (wait, signal) = (&[(&timeline, step)], &[(&timeline, step + 1)]);
        queue.submit(&commands, Ordering { wait, signal, fence: None })?;
        pending.push(commands);
    }
    timeline.wait(3)?;
    assert_eq!(buffer.read::<u32>(), [7; 4]);
    Ok(queues.iter().try_for_each(Queue::wait_idle)?)
}

#[test]
fn a_blocked_queue_does_not_hold_up_another() -> Result<()> {
    let gpu = Gpu::new()?;
    let queues: Vec<_> = gpu.queues().filter(can_copy).collect();
    require!(queues.len() >= 2);
    let (buffer, gate, fence) = (gpu.zeroed(2)?, gpu.timeline()?, gpu.fence()?);
    let blocked = queues[0].record(|rec| rec.fill_buffer(&buffer, 0, 4, 1))?;
    queues[0].submit(&blocked, Ordering { wait: &[(&gate, 1)], ..Ordering::fence(&fence) })?;
    queues[1].run(|rec| rec.fill_buffer(&buffer, 4, 4, 2))?;
    let meanwhile = buffer.read::<u32>();
    gate.signal(1)?;
    fence.wait_and_reset()?;
    assert_eq!((meanwhile, buffer.read::<u32>()), (vec![0, 2], vec![1, 2]));
    Ok(())
}

#[test]
fn a_bind_waits_for_a_signal_that_comes_later() -> Result<()> {
    let gpu = Gpu::new()?;
    let buffer = gpu.sparse_buffer(PAGE_SIZE)?;
    let memory = gpu.memory(buffer.requirements().size(2 * PAGE_SIZE), Memory::HOST)?;
    memory.write(0, &[1_u32]);
    memory.write(PAGE_SIZE, &[2_u32]);
    gpu.bind_sparse(SparseBinds::new().page(&buffer, 0, memory.at(0)))?;

    let binder = gpu.queues().filter(|queue| queue.flags().contains(SPARSE)).last().unwrap();
    let (timeline, fence) = (gpu.timeline()?, gpu.fence()?);
    let (wait, signal) = (&[(&timeline, 1)], &[(&timeline, 2)]);
    binder.bind_sparse(
        SparseBinds::new().page(&buffer, 0, memory.at(PAGE_SIZE)),
        Ordering { wait, signal, fence: Some(&fence) },
    )?;
    let separate = binder.family() != gpu.universal_queue()?.family();
    let meanwhile = separate.then(|| buffer.download::<u32>(0, 1)).transpose()?;
    let signalled_early = fence.is_signalled()?;
    timeline.signal(1)?;
    fence.wait_and_reset()?;
    assert!(!signalled_early);
    assert_eq!(meanwhile, separate.then(|| vec![1]));
    assert_eq!((buffer.download::<u32>(0, 1)?, timeline.value()?), (vec![2], 2));
    Ok(())
}

#[test]
fn binary_semaphores_order_binds_and_submits_on_every_sparse_queue() -> Result<()> {
    let gpu = Gpu::new()?;
    let buffer = gpu.sparse_buffer(PAGE_SIZE)?;
    let memory = gpu.memory(buffer.requirements().size(16 * PAGE_SIZE), Memory::HOST)?;
    let (bound, filled) = (gpu.semaphore()?, gpu.semaphore()?);
    let (bound, filled) = (&[(&bound, 0)][..], &[(&filled, 0)][..]);
    let queue = gpu.universal_queue()?;
    let binders: Vec<_> = gpu.queues().filter(|queue| queue.flags().contains(SPARSE)).collect();
    let mut pending = Vec::new();
    for (page, binder) in (0..16).zip(binders.iter().cycle()) {
        let wait = if page == 0 { &[] } else { filled };
        binder.bind_sparse(
            SparseBinds::new().page(&buffer, 0, memory.at(page * PAGE_SIZE)),
            Ordering { wait, signal: bound, fence: None },
        )?;
        let commands =
            queue.record(|rec| rec.fill_buffer(&buffer, 0, PAGE_SIZE, page as u32 + 1))?;
        queue.submit(&commands, Ordering { wait: bound, signal: filled, fence: None })?;
        pending.push(commands);
    }
    gpu.queues().try_for_each(|queue| queue.wait_idle())?;
    check(&memory.read::<u32>(0, 16 * PAGE_WORDS), |index| (index / PAGE_WORDS) as u32 + 1);
    Ok(())
}

#[test]
fn an_empty_bind_still_signals() -> Result<()> {
    let gpu = Gpu::new()?;
    let (timeline, fence) = (gpu.timeline()?, gpu.fence()?);
    let ordering = Ordering { signal: &[(&timeline, 3)], ..Ordering::fence(&fence) };
    gpu.queue(SPARSE)?.bind_sparse(&SparseBinds::new(), ordering)?;
    fence.wait_and_reset()?;
    assert_eq!(timeline.value()?, 3);
    Ok(())
}

#[test]
fn events_pass_between_the_host_and_the_device() -> Result<()> {
    let gpu = Gpu::new()?;
    let (from_host, from_device) = (gpu.event()?, gpu.event()?);
    let buffer = gpu.buffer_with(&[9_u32, 0, 0])?;
    from_host.set()?;
    gpu.run(|rec| {
        rec.wait_event(&from_host, vk::PipelineStageFlags::HOST);
        rec.copy_buffer(&buffer, 0, &buffer, 4, 4);
        rec.set_event(&from_device);
        rec.wait_event(&from_device, vk::PipelineStageFlags::ALL_COMMANDS);
        rec.copy_buffer(&buffer, 4, &buffer, 8, 4);
        rec.reset_event(&from_host);
    })?;
    assert_eq!(buffer.read::<u32>(), [9; 3]);
    assert_eq!((from_host.is_set()?, from_device.is_set()?), (false, true));
    Ok(())
}

#[test]
fn every_compute_queue_can_replay_a_dispatch() -> Result<()> {
    let gpu = Gpu::new()?;
    let counter = gpu.zeroed(1)?;
    let bindings = gpu.bindings(&[Binding::Storage(&counter)])?;
    let shader = "layout(binding = 0) buffer B { uint n; }; void main() { atomicAdd(n, 1); }";
    let pipeline = gpu.compute_pipeline(&glsl::compute(shader), &[], &bindings)?;
    let mut expected = 0;
    for queue in gpu.queues().filter(|queue| queue.flags().contains(vk::QueueFlags::COMPUTE)) {
        let commands = queue.record(|rec| {
            rec.bind(&pipeline, &bindings);
            rec.dispatch([5, 4, 3]);
        })?;
        (0..3).try_for_each(|_| queue.submit_and_wait(&commands))?;
        expected += 3 * 60;
    }
    assert_eq!(counter.read::<u32>(), [expected]);
    Ok(())
}
