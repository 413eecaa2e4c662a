//! Queues. Each is a thread behind a channel, started by its first submission, which takes batches
//! strictly in order: submits, sparse binds and presents alike.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

use ash::vk;
use crossbeam_channel::{Receiver, Sender};
use lacuna_check::{Clock, History};
use lacuna_host::spawn_thread;
use lacuna_memory::Bytes;
use lacuna_raster::Executor;
use lacuna_trace::IncidentKind;
use parking_lot::{MappedMutexGuard, Mutex, MutexGuard};

use crate::check::QueueOrder;
use crate::monitor::poll_briefly;
use crate::{
    Device, Error, Fence, ImageReader, Present, Recording, Result, SparseBinds, SyncPoint, contain,
    ensure_room_for, tell_user,
};

/// What a batch does.
pub enum Work {
    /// Runs command buffers.
    Commands(Vec<Arc<Recording>>),
    /// Changes the pages of sparse resources.
    Binds(Vec<SparseBinds>),
    /// Shows swapchain images.
    Present(Vec<Present>),
}

/// Work between semaphores.
pub struct Batch {
    /// What must be reached first. Its signal need not have been submitted yet.
    pub waits: Vec<SyncPoint>,
    /// The work.
    pub work: Work,
    /// What is reached afterwards.
    pub signals: Vec<SyncPoint>,
}

struct Submission {
    batches: Vec<Batch>,
    fence: Option<Arc<Fence>>,
    /// What the host had waited for, if there is a checker.
    submitted: Clock,
}

struct Worker {
    sender: Sender<Submission>,
    thread: JoinHandle<()>,
}

/// A `VkQueue`. Dropping it ends the device, whose queues all go together.
pub struct Queue {
    device: Arc<Device>,
    position: (u32, u32),
    worker: Mutex<Option<Worker>>,
    submitted: AtomicU64,
    completed: Arc<Completed>,
}

/// The submissions that have ended.
#[derive(Default)]
struct Completed {
    count: AtomicU64,
    history: History,
}

impl Queue {
    /// Queue `index` of `family`. It costs no thread until it is used.
    pub fn new(device: &Arc<Device>, family: u32, index: u32) -> Result<Self> {
        let described = device.profile().queue_families.get(family as usize);
        if described.is_none_or(|described| index >= described.count) {
            return Err(Error::NoSuchQueue { family, index });
        }
        Ok(Self {
            device: Arc::clone(device),
            position: (family, index),
            worker: Mutex::default(),
            submitted: AtomicU64::default(),
            completed: Arc::default(),
        })
    }

    /// Fails unless its family has sparse binding.
    pub fn check_sparse_binding(&self) -> Result {
        let flags = self.device.profile().queue_families[self.position.0 as usize].flags;
        let lacks = Error::Invalid("the queue's family lacks sparse binding");
        if flags.contains(vk::QueueFlags::SPARSE_BINDING) { Ok(()) } else { Err(lacks) }
    }

    /// Its family, and its index in that.
    pub fn position(&self) -> (u32, u32) {
        self.position
    }

    /// The device that it belongs to.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// Fails where a submission of `batches` would for want of memory. Taking a point from a semaphore
    /// or presenting an image cannot be undone, so this comes before either.
    pub fn prepare(&self, batches: usize) -> Result {
        ensure_room_for::<(Batch, Work)>(batches)?;
        self.worker().map(drop)
    }

    fn worker(&self) -> Result<MappedMutexGuard<'_, Worker>> {
        self.device.monitor().check()?;
        let mut worker = self.worker.lock();
        if worker.is_none() {
            *worker = Some(self.start()?);
        }
        Ok(MutexGuard::map(worker, |worker| worker.as_mut().expect("it has just been started")))
    }

    /// Queues `batches`, and the setting of `fence` after them. This never blocks.
    pub fn submit(&self, batches: Vec<Batch>, fence: Option<Arc<Fence>>) -> Result {
        let worker = self.worker()?;
        self.device.tracer().inspect(|tracer| tracer.submit(self.position, &batches));
        self.submitted.fetch_add(1, Ordering::Relaxed);
        let submitted = self.device.checker().map(|it| it.host_clock()).unwrap_or_default();
        worker.sender.send(Submission { batches, fence, submitted }).map_err(|_| Error::DeviceLost)
    }

    /// Waits for everything submitted so far.
    pub fn wait_idle(&self) -> Result {
        let submitted = self.submitted.load(Ordering::Relaxed);
        let Completed { count, history } = &*self.completed;
        self.device.monitor().wait_forever(|| count.load(Ordering::Acquire) >= submitted)?;
        self.device.checker().inspect(|checker| checker.host_saw(history, submitted));
        Ok(())
    }

    fn start(&self) -> Result<Worker> {
        let (sender, receiver) = crossbeam_channel::unbounded();
        let (device, completed) = (Arc::clone(&self.device), Arc::clone(&self.completed));
        let (family, index) = self.position;
        let body = move || {
            let context = format!("device lost on queue {index} of family {family}");
            match contain(&context, || serve(&device, &receiver, &completed)) {
                Some(Ok(())) => return,
                Some(Err(Error::DeviceLost)) | None => {}
                Some(Err(error)) => {
                    let message = format!("{context}: {error}");
                    tell_user(&message);
                    device.tracer().inspect(|it| it.incident(IncidentKind::DeviceLost, &message));
                    device.lose_because(message);
                }
            }
            device.lose();
        };
        let thread = spawn_thread(format!("lacuna-q{family}.{index}"), Bytes::mib(2), body);
        Ok(Worker { sender, thread: thread.map_err(Error::Thread)? })
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        if let Some(Worker { sender, thread }) = self.worker.get_mut().take() {
            // A valid program has no work left. Any other might wait for a signal that never comes.
            self.device.lose();
            drop(sender);
            // The thread contains its own panics.
            _ = thread.join();
        }
    }
}

fn serve(device: &Device, submissions: &Receiver<Submission>, completed: &Completed) -> Result {
    let memory = device.members()[0].memory();
    let mut executor = Executor::new(Arc::clone(device.engine()), Arc::clone(memory));
    device.members()[1..].iter().for_each(|peer| executor.add_peer(Arc::clone(peer.memory())));
    let (monitor, mut order) = (device.monitor(), QueueOrder::new(device));
    // An application that awaits each submission sends the next one at once.
    let next = || {
        poll_briefly(Duration::MAX, || !submissions.is_empty());
        submissions.recv()
    };
    while let Ok(Submission { batches, fence, submitted }) = next() {
        for batch in batches {
            monitor.wait_forever(|| batch.waits.iter().all(SyncPoint::is_reached))?;
            order.iter_mut().for_each(|order| order.begin(&batch, &submitted));
            let (Batch { work, signals, .. }, timeline) =
                (batch, order.as_ref().map(|it| &it.timeline));
            // The work is dropped before anything is signalled, and with it its hold on memory.
            monitor.work(|| match work {
                Work::Commands(all) => {
                    all.into_iter().try_for_each(|one| one.run(&mut executor, timeline))
                }
                Work::Binds(all) => all.into_iter().try_for_each(|one| one.apply(timeline)),
                Work::Present(all) => all
                    .into_iter()
                    .try_for_each(|present| present(&mut ImageReader::new(&mut executor))),
            })?;
            order.iter_mut().for_each(|order| order.end(&signals));
            signals.iter().for_each(SyncPoint::signal);
        }
        if let Some(order) = &mut order {
            let number = completed.count.load(Ordering::Relaxed) + 1;
            order.end_submission(fence.as_deref(), &completed.history, number);
        }
        if let Some(fence) = fence {
            fence.set();
        }
        completed.count.fetch_add(1, Ordering::Release);
        monitor.notify();
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Features, Instance, PhysicalDevice, Semaphore, SemaphoreKind};

    fn device() -> Arc<Device> {
        let instance = Arc::new(Instance::new(0, std::iter::empty()).unwrap());
        let physical = Arc::new(PhysicalDevice::enumerate(&instance).remove(0));
        Device::new(&physical, Features::default(), std::iter::empty(), Vec::new()).unwrap().into()
    }

    fn between(waits: Vec<SyncPoint>, signals: Vec<SyncPoint>) -> Vec<Batch> {
        vec![Batch { waits, work: Work::Binds(Vec::new()), signals }]
    }

    #[test]
    fn a_wait_may_be_submitted_before_its_signal() {
        let device = device();
        let [first, second] = [0, 1].map(|family| Queue::new(&device, family, 0).unwrap());
        let time = Arc::new(Semaphore::new(device.monitor(), SemaphoreKind::Timeline(0)));
        first.submit(between(vec![time.wait_point(1)], vec![time.signal_point(2)]), None).unwrap();
        assert_eq!(time.value(), 0);
        second.submit(between(vec![], vec![time.signal_point(1)]), None).unwrap();
        first.wait_idle().unwrap();
        assert_eq!(time.value(), 2);
    }

    #[test]
    fn a_blocked_queue_can_be_dropped() {
        let device = device();
        let never = Arc::new(Semaphore::new(device.monitor(), SemaphoreKind::Timeline(0)));
        let queue = Queue::new(&device, 0, 0).unwrap();
        queue.submit(between(vec![never.wait_point(1)], vec![]), None).unwrap();
    }

    #[test]
    fn a_panic_on_a_queue_loses_the_device() {
        let queue = Queue::new(&device(), 0, 0).unwrap();
        let work = Work::Present(vec![Box::new(|_| panic!("on purpose"))]);
        queue.submit(vec![Batch { waits: vec![], work, signals: vec![] }], None).unwrap();
        assert!(matches!(queue.wait_idle(), Err(Error::DeviceLost)));
    }
}
