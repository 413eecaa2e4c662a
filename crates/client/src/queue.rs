//! Queues: submits and sparse binds.

use std::sync::{Mutex, MutexGuard, PoisonError};

use ash::vk;

use crate::{Commands, Device, During, Fence, Recorder, Result, Semaphore, SparseBinds};

pub(crate) struct QueueSlot {
    pub raw: Mutex<vk::Queue>,
    pub family: u32,
    pub flags: vk::QueueFlags,
}

/// One of a device's queues.
#[derive(Clone, Copy)]
pub struct Queue<'d> {
    device: &'d Device,
    slot: &'d QueueSlot,
}

/// What a batch waits for and signals. The values are ignored for binary semaphores.
#[derive(Clone, Copy, Default)]
pub struct Ordering<'a> {
    /// Awaited before the batch starts.
    pub wait: &'a [(&'a Semaphore, u64)],
    /// Signalled when it ends.
    pub signal: &'a [(&'a Semaphore, u64)],
    /// Signalled when it ends.
    pub fence: Option<&'a Fence>,
}

impl<'a> Ordering<'a> {
    /// Waits for nothing, and signals `fence`.
    pub fn fence(fence: &'a Fence) -> Self {
        Self { fence: Some(fence), ..Self::default() }
    }

    fn raw_fence(&self) -> vk::Fence {
        self.fence.map(Fence::raw).unwrap_or_default()
    }
}

fn split(points: &[(&Semaphore, u64)]) -> (Vec<vk::Semaphore>, Vec<u64>) {
    points.iter().map(|(semaphore, value)| (semaphore.raw(), *value)).unzip()
}

impl<'d> Queue<'d> {
    pub(crate) fn new(device: &'d Device, slot: &'d QueueSlot) -> Self {
        Self { device, slot }
    }

    /// The index of the queue's family.
    pub fn family(&self) -> u32 {
        self.slot.family
    }

    /// What the queue can do.
    pub fn flags(&self) -> vk::QueueFlags {
        self.slot.flags
    }

    /// The Vulkan handle, with the exclusive access that Vulkan requires.
    pub fn lock(&self) -> MutexGuard<'d, vk::Queue> {
        self.slot.raw.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Records commands for this queue, which can be submitted many times.
    ///
    /// They start and end with a full barrier: they see earlier work, and the host sees theirs.
    pub fn record(&self, record: impl FnOnce(&Recorder<'_>)) -> Result<Commands> {
        Commands::record(self.device, self.family(), &Default::default(), |rec| {
            rec.barrier();
            record(rec);
            rec.barrier();
        })
    }

    /// The same without those barriers.
    pub fn record_bare(&self, record: impl FnOnce(&Recorder<'_>)) -> Result<Commands> {
        Commands::record(self.device, self.family(), &Default::default(), record)
    }

    /// Records a secondary command buffer, which may be named many times. It has no barrier of its own.
    pub fn record_secondary(
        &self,
        flags: vk::CommandBufferUsageFlags,
        inheritance: &vk::CommandBufferInheritanceInfo<'_>,
        record: impl FnOnce(&Recorder<'_>),
    ) -> Result<Commands> {
        let flags = flags | vk::CommandBufferUsageFlags::SIMULTANEOUS_USE;
        let begin =
            vk::CommandBufferBeginInfo::default().flags(flags).inheritance_info(inheritance);
        Commands::record(self.device, self.family(), &begin, record)
    }

    /// Records commands, submits them and waits for them.
    pub fn run(&self, record: impl FnOnce(&Recorder<'_>)) -> Result<()> {
        self.submit_and_wait(&self.record(record)?)
    }

    /// Submits commands and waits for them.
    pub fn submit_and_wait(&self, commands: &Commands) -> Result<()> {
        let fence = self.device.fence()?;
        self.submit(commands, Ordering::fence(&fence))?;
        fence.wait_and_reset()
    }

    /// Submits commands, which must be kept alive until they finish.
    pub fn submit(&self, commands: &Commands, ordering: Ordering<'_>) -> Result<()> {
        let infos = |points: &[(&Semaphore, u64)]| -> Vec<_> {
            let info = vk::SemaphoreSubmitInfo::default()
                .stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS);
            points.iter().map(|(each, value)| info.semaphore(each.raw()).value(*value)).collect()
        };
        let (waits, signals) = (infos(ordering.wait), infos(ordering.signal));
        let buffers = [vk::CommandBufferSubmitInfo::default().command_buffer(commands.raw())];
        let info = vk::SubmitInfo2::default()
            .wait_semaphore_infos(&waits)
            .command_buffer_infos(&buffers)
            .signal_semaphore_infos(&signals);
        // SAFETY: the queue is locked, and `info` borrows what it points at.
        unsafe { self.device.raw().queue_submit2(*self.lock(), &[info], ordering.raw_fence()) }
            .during("vkQueueSubmit2")
    }

    /// Applies sparse binds and waits for them.
    pub fn bind_sparse_and_wait(&self, binds: &SparseBinds) -> Result<()> {
        let fence = self.device.fence()?;
        self.bind_sparse(binds, Ordering::fence(&fence))?;
        fence.wait_and_reset()
    }

    /// Queues sparse binds.
    pub fn bind_sparse(&self, binds: &SparseBinds, ordering: Ordering<'_>) -> Result<()> {
        let buffers: Vec<_> = (binds.buffers.iter())
            .map(|(to, run)| vk::SparseBufferMemoryBindInfo::default().buffer(*to).binds(run))
            .collect();
        let opaque: Vec<_> = (binds.opaque.iter())
            .map(|(to, run)| vk::SparseImageOpaqueMemoryBindInfo::default().image(*to).binds(run))
            .collect();
        let blocks: Vec<_> = (binds.blocks.iter())
            .map(|(to, run)| vk::SparseImageMemoryBindInfo::default().image(*to).binds(run))
            .collect();
        let (waits, wait_values) = split(ordering.wait);
        let (signals, signal_values) = split(ordering.signal);
        let mut values = vk::TimelineSemaphoreSubmitInfo::default()
            .wait_semaphore_values(&wait_values)
            .signal_semaphore_values(&signal_values);
        let mut info = vk::BindSparseInfo::default()
            .wait_semaphores(&waits)
            .signal_semaphores(&signals)
            .push_next(&mut values);
        // Validation layer 1.3.239 crashes on an empty list whose pointer is not null.
        if !buffers.is_empty() {
            info = info.buffer_binds(&buffers);
        }
        if !opaque.is_empty() {
            info = info.image_opaque_binds(&opaque);
        }
        if !blocks.is_empty() {
            info = info.image_binds(&blocks);
        }
        // SAFETY: the queue is locked, and `info` borrows what it points at.
        unsafe { self.device.raw().queue_bind_sparse(*self.lock(), &[info], ordering.raw_fence()) }
            .during("vkQueueBindSparse")
    }

    /// Waits for everything on the queue.
    pub fn wait_idle(&self) -> Result<()> {
        // SAFETY: the queue is locked.
        unsafe { self.device.raw().queue_wait_idle(*self.lock()) }.during("vkQueueWaitIdle")
    }
}
