//! The checker of one device: its records, and the way out for its reports.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use ash::vk;
use lacuna_memory::{Bytes, DeviceAddress};
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::memories::Memories;
use crate::object::Identity;
use crate::order::Order;
use crate::pages::PagedResources;
use crate::quarantine::Relics;
use crate::report::Folder;
use crate::{Direction, Fault, Kind, NamedObject, ObjectId, Origin, Report};

/// What the checker needs from its device.
pub trait Host: Send + Sync {
    /// The debug name of a live object.
    fn name(&self, object: ObjectId) -> Option<Arc<str>>;
    /// Tells the user and the application.
    fn deliver(&self, report: &Report);
    /// Puts the device in the lost state.
    fn lose_device(&self);
    /// Whether it is in that state, in which the application need wait for nothing.
    fn is_lost(&self) -> bool;
}

/// What the device's limits and features make legal.
#[derive(Clone, Copy, Debug)]
pub struct Rules {
    /// `bufferImageGranularity`.
    pub granularity: Bytes,
    /// Whether `robustBufferAccess` is enabled.
    pub robust_buffers: bool,
    /// Whether `nullDescriptor` is enabled.
    pub null_descriptors: bool,
}

/// What is alive, or was lately.
#[derive(Default)]
pub(crate) struct Records {
    pub memories: Memories,
    pub paged: PagedResources,
    /// The application's buffers and images, with their sizes, by serial number.
    pub resources: FxHashMap<u64, (ObjectId, Bytes)>,
    /// Its other objects, likewise.
    pub others: FxHashMap<u64, ObjectId>,
    serial: u64,
}

impl Records {
    /// A number that no other record has. The first is 1.
    pub fn next_serial(&mut self) -> u64 {
        self.serial += 1;
        self.serial
    }
}

#[derive(Default)]
struct Outbox {
    folder: Folder,
    /// Reports are found under locks and on small stacks, where the application must not be called.
    waiting: Vec<Report>,
}

/// The checker of one logical device.
pub struct Checker {
    pub(crate) host: Box<dyn Host>,
    pub(crate) rules: Rules,
    pub(crate) records: Mutex<Records>,
    pub(crate) order: Mutex<Order>,
    pub(crate) relics: Mutex<Relics>,
    outbox: Mutex<Outbox>,
    has_mail: AtomicBool,
    /// Held while reports are delivered, so that no queue signals ahead of its own.
    delivery: Mutex<()>,
    fault: OnceLock<Fault>,
}

/// A report that is not yet put into words.
pub(crate) struct Finding<'a> {
    pub kind: Kind,
    pub origin: Origin,
    pub objects: &'a [&'a NamedObject],
    /// The access, if it would fault a GPU.
    pub fault: Option<(u64, Direction)>,
}

impl Checker {
    /// A checker that knows of no object yet.
    pub fn new(host: Box<dyn Host>, rules: Rules) -> Arc<Self> {
        Arc::new(Self {
            host,
            rules,
            records: Mutex::default(),
            order: Mutex::default(),
            relics: Mutex::default(),
            outbox: Mutex::default(),
            has_mail: AtomicBool::new(false),
            delivery: Mutex::default(),
            fault: OnceLock::new(),
        })
    }

    /// Why the checker lost the device, if it did.
    pub fn fault(&self) -> Option<&Fault> {
        self.fault.get()
    }

    /// Reports every object that is still alive, as the device is destroyed.
    pub fn report_leaks(&self) {
        let mut leaks: Vec<_> = {
            let records = self.records.lock();
            let resources = records.resources.iter().map(|(&serial, &leak)| (serial, leak));
            let sized = records.memories.live().chain(resources);
            let sized = sized.map(|(serial, (object, size))| (serial, (object, Some(size))));
            sized.chain(records.others.iter().map(|(&serial, &id)| (serial, (id, None)))).collect()
        };
        leaks.sort_unstable_by_key(|&(serial, _)| serial);
        leaks.dedup_by_key(|(_, (object, _))| *object);
        for (_, (object, size)) in leaks.into_iter().filter(|(_, (object, _))| object.handle != 0) {
            let (object, origin) = (self.named(object), Origin::call("vkDestroyDevice"));
            let finding = Finding { kind: Kind::Leak, origin, objects: &[&object], fault: None };
            self.report(finding, || match size {
                Some(size) => format!("leaves {object} alive, with its {size}"),
                None => format!("leaves {object} alive"),
            });
        }
        self.deliver();
    }

    /// How many reports of each kind were folded into earlier ones.
    pub fn folded(&self) -> Vec<(Kind, u64)> {
        self.outbox.lock().folder.folded()
    }

    pub(crate) fn named(&self, id: ObjectId) -> NamedObject {
        NamedObject { id, name: self.host.name(id) }
    }

    pub(crate) fn identify(&self, identity: &Identity) -> NamedObject {
        match identity {
            Identity::Live(id) => self.named(*id),
            Identity::Destroyed(object) => object.clone(),
        }
    }

    pub(crate) fn describe(&self, Origin { function, position }: Origin) -> String {
        position.map_or(function.into(), |(buffer, number)| {
            format!("{function} (command {number} of {})", self.named(buffer))
        })
    }

    /// Queues a report, unless it repeats one. `predicate` says what the command does.
    pub(crate) fn report(&self, finding: Finding<'_>, predicate: impl FnOnce() -> String) {
        let Finding { kind, origin, objects, fault } = finding;
        let mut outbox = self.outbox.lock();
        // What follows a fault is its effect. Leaks are the program's own in any case.
        if self.fault.get().is_some() && kind != Kind::Leak {
            return;
        }
        if !outbox.folder.admit(kind, origin, objects.first().copied()) && fault.is_none() {
            return;
        }
        let ending = if fault.is_some() { "; the device is lost" } else { "" };
        let command_buffer = origin.position.map(|(buffer, _)| self.named(buffer));
        let report = Report {
            kind,
            text: format!("{} {}{ending}", self.describe(origin), predicate()),
            objects: objects.iter().copied().cloned().chain(command_buffer).collect(),
        };
        outbox.waiting.push(report.clone());
        self.has_mail.store(true, Ordering::Release);
        if let Some((address, direction)) = fault {
            let access = match direction {
                Direction::Read => vk::DeviceFaultAddressTypeEXT::READ_INVALID,
                Direction::Write | Direction::Update => {
                    vk::DeviceFaultAddressTypeEXT::WRITE_INVALID
                }
            };
            _ = self.fault.set(Fault { report, address: DeviceAddress(address), access });
        }
    }

    /// Passes the queued reports on. The caller holds none of the checker's locks.
    #[inline]
    pub(crate) fn deliver(&self) {
        if self.has_mail.load(Ordering::Acquire) {
            self.deliver_waiting();
        }
    }

    #[cold]
    fn deliver_waiting(&self) {
        let _turn = self.delivery.lock();
        loop {
            let mut outbox = self.outbox.lock();
            let waiting = std::mem::take(&mut outbox.waiting);
            if waiting.is_empty() {
                self.fault.get().inspect(|_| self.host.lose_device());
                return self.has_mail.store(false, Ordering::Release);
            }
            drop(outbox);
            waiting.iter().for_each(|report| self.host.deliver(report));
        }
    }
}
