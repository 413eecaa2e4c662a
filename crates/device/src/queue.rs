//! Queues. Each is a thread behind a channel, started by its first submission, which takes batches
//! strictly in order: submits, sparse binds and presents alike.

use std::ffi::CStr;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::thread::JoinHandle;
use std::time::Duration;

use ash::vk;
use crossbeam_channel::{Receiver, Sender};
use lacuna_check::{Clock, History, Kind};
use lacuna_engine::Executor;
use lacuna_faults::Call;
use lacuna_host::spawn_thread;
use lacuna_memory::Bytes;
use lacuna_trace::IncidentKind;
use parking_lot::Mutex;

use crate::check::QueueOrder;
use crate::monitor::poll_briefly;
use crate::{
    Device, Error, Fence, ImageReader, Present, Progress, Recording, Result, SparseBinds,
    SyncPoint, contain, room, tell_user, try_gather,
};

/// What a batch does.
pub enum BatchWork {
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
    pub work: BatchWork,
    /// What is reached afterwards.
    pub signals: Vec<SyncPoint>,
}

struct Submission {
    batches: Vec<Batch>,
    fence: Option<Arc<Fence>>,
    /// What the host had waited for, if there is a checker.
    submitted: Clock,
    labels: Vec<Arc<str>>,
}

struct QueueThread {
    sender: Sender<Submission>,
    thread: JoinHandle<()>,
}

/// A `VkQueue`. Dropping it ends the device, whose queues all go together.
pub struct Queue {
    device: Arc<Device>,
    position: (u32, u32),
    thread: Mutex<Option<QueueThread>>,
    submitted: AtomicU64,
    completed: Arc<Completed>,
    /// The open debug labels, if the checker is thorough.
    labels: Mutex<Vec<Arc<str>>>,
}

/// The submissions that have ended.
#[derive(Default)]
struct Completed {
    count: Progress,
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
            thread: Mutex::default(),
            submitted: AtomicU64::default(),
            completed: Arc::default(),
            labels: Mutex::default(),
        })
    }

    /// Its family, and its index in that.
    pub fn position(&self) -> (u32, u32) {
        self.position
    }

    /// The device that it belongs to.
    pub fn device(&self) -> &Device {
        &self.device
    }

    /// Opens a debug label, or with none closes the innermost.
    pub fn label(&self, name: Option<&CStr>) {
        if self.device.checker().is_some_and(|checker| checker.is_thorough()) {
            match name {
                Some(name) => self.labels.lock().push(name.to_string_lossy().into()),
                None => _ = self.labels.lock().pop(),
            }
        }
    }

    /// Queues batches of command buffers, and the signal of `fence` after them. If it fails, nothing has
    /// been submitted. It blocks only for a checker of the host's stores, which must come after the work.
    pub fn submit(
        &self,
        batches: impl Iterator<Item = Result<Batch>>,
        fence: Option<&Arc<Fence>>,
    ) -> Result {
        self.device.count_call(Call::Submit)?;
        self.enqueue("vkQueueSubmit", || try_gather(batches), fence)?;
        if self.device.checker().is_some_and(|checker| checker.wants(Kind::HostStoreRace)) {
            self.device.monitor().wait_unless_stalled(
                self.completed.count.at(self.submitted.load(Ordering::Relaxed)),
            );
        }
        Ok(())
    }

    /// The same for batches of sparse binds.
    pub fn bind_sparse(
        &self,
        batches: impl Iterator<Item = Result<Batch>>,
        fence: Option<&Arc<Fence>>,
    ) -> Result {
        let flags = self.device.profile().queue_families[self.position.0 as usize].flags;
        if !flags.contains(vk::QueueFlags::SPARSE_BINDING) {
            return Err(Error::Invalid("the queue's family lacks sparse binding"));
        }
        self.device.count_call(Call::BindSparse)?;
        self.enqueue("vkQueueBindSparse", || try_gather(batches), fence)
    }

    /// Queues one present for each swapchain. Making one cannot be undone, so `presents` is asked only
    /// once nothing else can fail.
    pub fn present(
        &self,
        waits: Vec<SyncPoint>,
        presents: impl Iterator<Item = Present>,
    ) -> Result {
        let batch =
            || Batch { waits, work: BatchWork::Present(presents.collect()), signals: vec![] };
        self.enqueue(
            "vkQueuePresentKHR",
            || room::ask_for::<Present>(1).map(|()| vec![batch()]),
            None,
        )
    }

    fn enqueue(
        &self,
        function: &'static str,
        batches: impl FnOnce() -> Result<Vec<Batch>>,
        fence: Option<&Arc<Fence>>,
    ) -> Result {
        self.device.monitor().check()?;
        let mut running = self.thread.lock();
        let QueueThread { sender, .. } = match &mut *running {
            Some(thread) => thread,
            None => running.insert(self.start()?),
        };
        let mut batches = batches()?;
        for batch in &mut batches {
            batch.waits.iter_mut().for_each(|wait| {
                wait.submit_wait(self.device.checker().map(|it| (&**it, function)))
            });
            batch.signals.iter_mut().for_each(SyncPoint::submit_signal);
        }
        self.device.tracer().inspect(|tracer| tracer.submit(self.position, &batches));
        self.submitted.fetch_add(1, Ordering::Relaxed);
        let submitted = self.device.checker().map(|it| it.host_clock()).unwrap_or_default();
        let submission = Submission {
            batches,
            fence: fence.cloned(),
            submitted,
            labels: self.labels.lock().iter().take(16).cloned().collect(),
        };
        sender.send(submission).map_err(|_| Error::DeviceLost)
    }

    /// Waits for everything submitted so far.
    pub fn wait_idle(&self) -> Result {
        let submitted = self.submitted.load(Ordering::Relaxed);
        let Completed { count, history } = &*self.completed;
        self.device.monitor().wait_forever(count.at(submitted))?;
        self.device.host_saw((history, submitted));
        Ok(())
    }

    fn start(&self) -> Result<QueueThread> {
        let (sender, receiver) = crossbeam_channel::unbounded();
        let (device, completed) = (Arc::clone(&self.device), Arc::clone(&self.completed));
        let (family, index) = self.position;
        let body = move || {
            let context = format!("device lost on queue {index} of family {family}");
            match contain(&context, || serve(&device, family, &receiver, &completed)) {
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
        Ok(QueueThread { sender, thread: thread.map_err(Error::Thread)? })
    }
}

impl Drop for Queue {
    fn drop(&mut self) {
        if let Some(QueueThread { sender, thread }) = self.thread.get_mut().take() {
            // A valid program has no work left. Any other might wait for a signal that never comes.
            self.device.lose();
            drop(sender);
            // The thread contains its own panics.
            _ = thread.join();
        }
    }
}

fn serve(
    device: &Device,
    family: u32,
    submissions: &Receiver<Submission>,
    completed: &Completed,
) -> Result {
    let memory = device.members()[0].memory();
    let mut executor = Executor::new(Arc::clone(device.engine()), Arc::clone(memory));
    device.members()[1..].iter().for_each(|peer| executor.add_peer(Arc::clone(peer.memory())));
    let (monitor, mut order) = (device.monitor(), QueueOrder::new(device, family));
    // An application that awaits each submission sends the next one at once.
    let next = || {
        poll_briefly(Duration::MAX, || !submissions.is_empty());
        submissions.recv()
    };
    while let Ok(Submission { batches, fence, submitted, labels }) = next() {
        order.iter().for_each(|order| order.timeline.set_labels(&labels));
        for batch in batches {
            monitor.stall(batch.waits.iter().map(SyncPoint::milestone));
            monitor.check()?;
            order.iter_mut().for_each(|order| order.begin(&batch, &submitted));
            let (Batch { work, signals, .. }, timeline) =
                (batch, order.as_ref().map(|it| &it.timeline));
            // The work is dropped before anything is signalled, and with it its hold on memory.
            let perform = |executor: &mut Executor| match work {
                BatchWork::Commands(all) => Recording::run(&all, executor, timeline),
                BatchWork::Binds(all) => all.into_iter().try_for_each(|one| one.apply(timeline)),
                BatchWork::Present(all) => all.into_iter().try_for_each(|present| {
                    present(&mut ImageReader::new(executor, timeline.zip(Some(device))))
                }),
            };
            monitor.work(|| executor.account(perform))?;
            order.iter_mut().for_each(|order| order.end(&signals));
            signals.iter().for_each(SyncPoint::signal);
        }
        let number = completed.count.value() + 1;
        if let Some(order) = &mut order {
            order.end_submission(fence.as_deref(), &completed.history, number);
        }
        if let Some(fence) = fence {
            fence.signal();
        }
        completed.count.advance_to(number);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::device;
    use crate::{Semaphore, SemaphoreKind};

    fn between(
        waits: Vec<SyncPoint>,
        signals: Vec<SyncPoint>,
    ) -> impl Iterator<Item = Result<Batch>> {
        [Ok(Batch { waits, work: BatchWork::Commands(Vec::new()), signals })].into_iter()
    }

    #[test]
    fn a_wait_may_be_submitted_before_its_signal() {
        let device = device();
        let [first, second] = [0, 1].map(|family| Queue::new(&device, family, 0).unwrap());
        let time = Arc::new(Semaphore::new(SemaphoreKind::Timeline(0)));
        first.submit(between(vec![time.point(1)], vec![time.point(2)]), None).unwrap();
        assert_eq!(device.semaphore_value(&time).unwrap(), 0);
        second.submit(between(vec![], vec![time.point(1)]), None).unwrap();
        first.wait_idle().unwrap();
        assert_eq!(device.semaphore_value(&time).unwrap(), 2);
    }

    #[test]
    fn a_blocked_queue_can_be_dropped() {
        let device = device();
        let never = Arc::new(Semaphore::new(SemaphoreKind::Timeline(0)));
        let queue = Queue::new(&device, 0, 0).unwrap();
        queue.submit(between(vec![never.point(1)], vec![]), None).unwrap();
    }

    #[test]
    fn a_panic_on_a_queue_loses_the_device() {
        let queue = Queue::new(&device(), 0, 0).unwrap();
        let present: Present = Box::new(|_| panic!("on purpose"));
        queue.present(Vec::new(), [present].into_iter()).unwrap();
        assert!(matches!(queue.wait_idle(), Err(Error::DeviceLost)));
    }
}
