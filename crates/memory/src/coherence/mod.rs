//! Memory that is really not coherent.
//!
//! The host maps a copy of its own, and a third copy holds what the host was last shown. A byte that
//! differs from that was stored by the host, and a flush carries it. A store of the value shown would
//! be missed, which matters only in a *stale* byte: one that the device has changed since. So the host
//! is shown the device's value before it can store to such a byte.
//!
//! Work logs what it writes, and exposes that before anything is signalled. Where `userfaultfd` is
//! allowed, exposing only write-protects those pages, and they are brought up to date at the host's first
//! store. Until then it reads stale values. Elsewhere they are brought up to date at once.

mod copies;
mod log;
mod mirror;
mod protection;
mod read_trap;
#[expect(unsafe_code, reason = "makes the system calls of `userfaultfd`")]
mod userfault;
mod watcher;

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

pub(crate) use log::WriteLog;
use mirror::Mirror;
use parking_lot::{Mutex, RwLock};
pub use read_trap::ReadTrap;
use watcher::Watcher;

use crate::garbage::FirstSight;
use crate::profile::StaleReads;
use crate::store::{Span, Store};
use crate::{Bytes, DeviceAddress, HostView, MemoryError, Placing, Profile};

/// How the host's stores to non-coherent memory are met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StoreWatch {
    /// By `userfaultfd`, if the kernel allows it.
    IfAllowed,
    /// As if it did not.
    Never,
    /// The same, but so that a [`ReadTrap`] can tell of the host's reads.
    NeverButReads,
}

/// The non-coherent memory of a device group.
pub(crate) struct Coherence {
    atom: Bytes,
    stale_reads: StaleReads,
    traps_reads: bool,
    store: Arc<Store>,
    /// By the address that the device uses.
    allocations: RwLock<BTreeMap<DeviceAddress, Arc<Sides>>>,
    count: AtomicUsize,
    watching: Mutex<Watching>,
}

struct Watching {
    wanted: StoreWatch,
    /// Started by the first map, and ended with the last device.
    watcher: Option<Arc<Watcher>>,
    devices: usize,
}

impl Coherence {
    /// `None` if all the profile's memory is coherent.
    pub fn new(profile: &Profile, store: &Arc<Store>, watch: StoreWatch) -> Option<Arc<Self>> {
        profile.has_non_coherent_memory().then(|| {
            Arc::new(Self {
                atom: profile.atom_size,
                stale_reads: profile.behaviour.stale_reads,
                traps_reads: watch == StoreWatch::NeverButReads,
                store: Arc::clone(store),
                allocations: RwLock::default(),
                count: AtomicUsize::new(0),
                watching: Mutex::new(Watching { wanted: watch, watcher: None, devices: 0 }),
            })
        })
    }

    /// Whether there is such memory now.
    #[inline]
    pub fn is_in_use(&self) -> bool {
        self.count.load(Ordering::Acquire) > 0
    }

    /// Whether a direct address lies in such memory.
    pub fn holds(&self, address: DeviceAddress) -> bool {
        let allocations = self.allocations.read();
        allocations.range(..=address).next_back().is_some_and(|(_, sides)| address < sides.end())
    }

    /// Prepares for the host's stores to direct addresses that the device may have written.
    pub fn expose(&self, written: Range<DeviceAddress>) {
        let overlapping: Vec<_> = (self.allocations.read().range(..written.end).rev())
            .map(|(_, sides)| Arc::clone(sides))
            .take_while(|sides| written.start < sides.end())
            .collect();
        for sides in overlapping {
            let offset = |at: DeviceAddress| Bytes(at.0.saturating_sub(sides.device().address().0));
            sides.expose(offset(written.start)..offset(written.end));
        }
    }

    pub fn add_device(&self) {
        self.watching.lock().devices += 1;
    }

    /// Memory that outlives the last device was leaked, and must keep no thread.
    pub fn remove_device(&self) {
        let watching = &mut *self.watching.lock();
        watching.devices -= 1;
        if watching.devices == 0 {
            watching.watcher = None;
        }
    }

    fn watcher(&self) -> Option<Arc<Watcher>> {
        let Watching { wanted, watcher, .. } = &mut *self.watching.lock();
        if *wanted == StoreWatch::IfAllowed && watcher.is_none() {
            *watcher =
                Watcher::start().inspect_err(|_| *wanted = StoreWatch::Never).ok().map(Arc::new);
        }
        watcher.clone().filter(|watcher| watcher.is_ours())
    }
}

/// What a mirror is made from.
pub(crate) struct MirrorSpec {
    pub device: Span,
    pub first_sight: FirstSight,
    pub is_placeable: bool,
}

/// Both sides of a non-coherent allocation. The host's costs nothing until the first map.
struct Sides {
    spec: Arc<MirrorSpec>,
    mirror: OnceLock<Arc<Mirror>>,
    /// Until there is a mirror, all that the device has written lies in this.
    written: Mutex<Option<Range<Bytes>>>,
}

impl Sides {
    fn device(&self) -> &Span {
        &self.spec.device
    }

    fn end(&self) -> DeviceAddress {
        self.device().address() + self.device().size()
    }

    fn expose(&self, bytes: Range<Bytes>) {
        let mut written = self.written.lock();
        if let Some(mirror) = self.mirror.get() {
            drop(written);
            return mirror.expose(bytes);
        }
        let hull = written.get_or_insert(bytes.clone());
        *hull = hull.start.min(bytes.start)..hull.end.max(bytes.end);
    }
}

/// A non-coherent allocation.
pub(crate) struct HostCopy {
    coherence: Arc<Coherence>,
    sides: Arc<Sides>,
}

impl HostCopy {
    pub fn new(coherence: &Arc<Coherence>, spec: MirrorSpec) -> Self {
        let sides = Sides { spec: spec.into(), mirror: OnceLock::new(), written: Mutex::default() };
        let sides = Arc::new(sides);
        coherence.allocations.write().insert(sides.device().address(), Arc::clone(&sides));
        coherence.count.fetch_add(1, Ordering::Release);
        Self { coherence: Arc::clone(coherence), sides }
    }

    /// The memory that the device uses.
    pub fn device(&self) -> &Span {
        self.sides.device()
    }

    fn mirror(&self) -> Result<&Mirror, MemoryError> {
        let Sides { spec, mirror, written } = &*self.sides;
        let written = &mut *written.lock();
        if let Some(mirror) = mirror.get() {
            return Ok(mirror);
        }
        // Other views of the pages would not be protected.
        let watcher = if spec.is_placeable { None } else { self.coherence.watcher() };
        let made = Arc::new(Mirror::new(&self.coherence, spec, watcher.as_deref())?);
        watcher.inspect(|watcher| watcher.serve(&made));
        written.take().into_iter().for_each(|bytes| made.expose(bytes));
        Ok(mirror.get_or_init(|| made))
    }

    pub fn view(&self, bytes: Range<Bytes>, how: Placing) -> Result<HostView, MemoryError> {
        if !how.is_anywhere() && !self.sides.spec.is_placeable {
            return Err(MemoryError::NotShareable);
        }
        HostView::new(self.mirror()?.host(), bytes, how)
    }

    /// Prepares for the host's stores to bytes that the device may have written.
    pub fn expose(&self, bytes: Range<Bytes>) {
        self.sides.expose(bytes);
    }

    pub fn flush(&self, range: Range<Bytes>) {
        self.sides.mirror.get().inspect(|mirror| mirror.flush(range));
    }

    pub fn invalidate(&self, range: Range<Bytes>) {
        self.sides.mirror.get().inspect(|mirror| mirror.invalidate(range));
    }

    /// `None` unless the host has only one view, which the driver never uses.
    pub fn trap_reads(&self, pages: Range<Bytes>) -> Option<ReadTrap> {
        let is_possible = self.coherence.traps_reads && !self.sides.spec.is_placeable;
        ReadTrap::set(self.sides.mirror.get().filter(|_| is_possible)?, pages)
    }

    pub fn unflushed(&self, range: Range<Bytes>) -> Vec<Range<Bytes>> {
        self.sides.mirror.get().map(|mirror| mirror.unflushed(range)).unwrap_or_default()
    }
}

impl Drop for HostCopy {
    fn drop(&mut self) {
        let Self { coherence, sides } = self;
        coherence.allocations.write().remove(&sides.device().address());
        coherence.count.fetch_sub(1, Ordering::Release);
        if let Some((mirror, watcher)) =
            sides.mirror.get().zip(coherence.watching.lock().watcher.as_ref())
        {
            watcher.forget(mirror);
        }
    }
}
