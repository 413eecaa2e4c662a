//! Memory that is really not coherent.
//!
//! The host maps a copy of its own, and a third copy holds what the two sides last agreed on. An atom
//! that differs from the agreed copy was written by the host. That misses a store of the old value,
//! which matters only in a *stale* word: one that the device has changed since. So each stale word is
//! replaced with a mark before the host can store to it, and then any store is a change.
//!
//! Where `userfaultfd` is allowed, pages are write-protected and marked at their first write, and the
//! marks are taken out when they are protected again. The host then reads old values. Elsewhere, marks
//! are set whenever the device signals, and the host reads those.

mod host_pages;
mod mirror;
mod page;
#[expect(unsafe_code, reason = "makes the system calls of `userfaultfd`")]
mod userfault;

use std::collections::BTreeMap;
use std::io::{PipeWriter, Write};
use std::ops::Range;
use std::os::fd::OwnedFd;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};
use std::thread::JoinHandle;

pub(crate) use mirror::FirstSight;
use mirror::Mirror;
use parking_lot::RwLock;
use userfault::{Fault, Userfault};

use crate::mapping::Mapping;
use crate::profile::StaleReads;
use crate::{Bytes, DeviceAddress, HOST_PAGE_SIZE, MemoryError, Profile, spawn_thread};

/// The mirrors of a device group, by the address at which the host maps them.
type Mirrors = RwLock<BTreeMap<DeviceAddress, Arc<Mirror>>>;

/// The thread that lets writers into protected pages.
struct Watcher {
    userfault: Arc<Userfault>,
    stop: PipeWriter,
    thread: Option<JoinHandle<()>>,
    process: u32,
}

impl Watcher {
    fn start(mirrors: &Arc<Mirrors>) -> std::io::Result<Self> {
        let userfault = Arc::new(Userfault::open()?);
        let (stopped, stop) = std::io::pipe()?;
        let (source, mirrors) = (Arc::clone(&userfault), Arc::clone(mirrors));
        let serve = move || {
            while let Some(Fault { address, is_write }) = source.next_fault(&stopped) {
                let below = mirrors.read().range(..=address).next_back().map(|(_, m)| m.clone());
                match below.filter(|mirror| mirror.contains(address)) {
                    Some(mirror) if is_write => mirror.admit_write(address),
                    mirror => {
                        mirror.inspect(|mirror| mirror.supply(address));
                        let page = DeviceAddress(address.0 - address.0 % HOST_PAGE_SIZE.0);
                        source.wake(page..page + HOST_PAGE_SIZE);
                    }
                }
            }
        };
        let thread = spawn_thread("lacuna-watch", Bytes::mib(2), serve)?;
        Ok(Self { userfault, stop, thread: Some(thread), process: std::process::id() })
    }
}

impl Drop for Watcher {
    fn drop(&mut self) {
        // A forked child shares the pipe. So closing it is not enough, and only its maker may write.
        if self.process == std::process::id() && self.stop.write_all(&[0]).is_ok() {
            _ = self.thread.take().map(JoinHandle::join);
        }
    }
}

/// The non-coherent memory of a device group.
pub(crate) struct Coherence {
    atom: Bytes,
    stale_reads: StaleReads,
    mirrors: Arc<Mirrors>,
    /// How often the device has signalled.
    signals: AtomicU64,
    /// Started by the first map. `None` if the kernel refuses.
    watcher: OnceLock<Option<Watcher>>,
}

impl Coherence {
    /// `None` if all the profile's memory is coherent.
    pub fn new(profile: &Profile) -> Option<Arc<Self>> {
        profile.types.iter().any(|of| of.is_non_coherent()).then(|| {
            Arc::new(Self {
                atom: profile.atom_size,
                stale_reads: profile.behaviour.stale_reads,
                mirrors: Arc::default(),
                signals: AtomicU64::default(),
                watcher: OnceLock::new(),
            })
        })
    }

    pub fn expose_device_writes(&self) {
        self.signals.fetch_add(1, Ordering::SeqCst);
        let mirrors: Vec<_> = self.mirrors.read().values().cloned().collect();
        mirrors.iter().for_each(|mirror| mirror.expose_device_writes());
    }

    fn userfault(&self) -> Option<Arc<Userfault>> {
        let is_wanted = self.stale_reads == StaleReads::Old;
        let start = || is_wanted.then(|| Watcher::start(&self.mirrors).ok()).flatten();
        self.watcher.get_or_init(start).as_ref().map(|watcher| Arc::clone(&watcher.userfault))
    }
}

/// What a mirror is made from.
pub(crate) struct MirrorSpec {
    pub device: Arc<Mapping>,
    pub size: Bytes,
    pub first_sight: FirstSight,
    pub is_placeable: bool,
}

/// The host's side of a non-coherent allocation. It costs nothing until the first map.
pub(crate) struct HostCopy {
    coherence: Arc<Coherence>,
    spec: MirrorSpec,
    /// [`Coherence::signals`] when the memory was allocated.
    born: u64,
    mirror: OnceLock<Arc<Mirror>>,
}

impl HostCopy {
    pub fn new(coherence: &Arc<Coherence>, spec: MirrorSpec) -> Self {
        let born = coherence.signals.load(Ordering::SeqCst);
        Self { coherence: Arc::clone(coherence), spec, born, mirror: OnceLock::new() }
    }

    fn mirror(&self) -> Result<&Mirror, MemoryError> {
        if let Some(mirror) = self.mirror.get() {
            return Ok(mirror);
        }
        let made = Mirror::new(&self.spec, self.coherence.atom, self.coherence.userfault())?;
        Ok(self.mirror.get_or_init(|| {
            let mirror = Arc::new(made);
            self.coherence.mirrors.write().insert(mirror.address(), Arc::clone(&mirror));
            if self.coherence.signals.load(Ordering::SeqCst) != self.born {
                mirror.expose_device_writes();
            }
            mirror
        }))
    }

    /// Where the host sees the first byte.
    pub fn map(&self) -> Result<DeviceAddress, MemoryError> {
        Ok(self.mirror()?.address())
    }

    /// The file that a placed mapping shows.
    pub fn file(&self) -> Result<&OwnedFd, MemoryError> {
        self.mirror()?.share().ok_or(MemoryError::NotShareable)
    }

    pub fn flush(&self, range: Range<Bytes>) {
        self.mirror.get().inspect(|mirror| mirror.flush(range));
    }

    pub fn invalidate(&self, range: Range<Bytes>) {
        self.mirror.get().inspect(|mirror| mirror.invalidate(range));
    }

    pub fn unflushed(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        self.mirror.get().map(|mirror| mirror.unflushed(range)).unwrap_or_default()
    }

    pub fn unflushed_bytes(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        self.mirror.get().map(|mirror| mirror.unflushed_bytes(range)).unwrap_or_default()
    }
}

impl Drop for HostCopy {
    fn drop(&mut self) {
        if let Some(mirror) = self.mirror.get() {
            self.coherence.mirrors.write().remove(&mirror.address());
        }
    }
}
