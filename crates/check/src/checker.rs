//! The checker of one device, and its records.

use std::sync::atomic::AtomicBool;
use std::sync::{Arc, OnceLock};

use lacuna_findings::{Selection, Suppressions};
use lacuna_host::CallStack;
use lacuna_memory::Bytes;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::memories::Memories;
use crate::object::Identity;
use crate::order::Order;
use crate::outbox::{Finding, Outbox};
use crate::pages::PagedResources;
use crate::quarantine::Relics;
use crate::shadow::HostSide;
use crate::{Fault, Kind, NamedObject, ObjectId, Origin, Report, SiteTable};

/// What the checker needs from its device.
pub trait Host: Send + Sync {
    /// The debug name of a live object.
    fn name(&self, object: ObjectId) -> Option<Arc<str>>;
    /// Tells the user and the application, or of a suppressed report only the records.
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
    /// `nonCoherentAtomSize`.
    pub atom: Bytes,
}

/// What the user wants to hear of.
#[derive(Clone, Debug)]
pub struct Policy {
    /// The kinds. A fault that loses the device is reported in any case.
    pub kinds: Selection,
    /// The reports that are accepted.
    pub suppressions: Arc<Suppressions>,
    /// Whether the first report loses the device.
    pub stops_at_first: bool,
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

/// The checker of one logical device.
pub struct Checker {
    pub(crate) host: Box<dyn Host>,
    pub(crate) rules: Rules,
    pub(crate) records: Mutex<Records>,
    pub(crate) order: Mutex<Order>,
    pub(crate) relics: Mutex<Relics>,
    pub(crate) policy: Policy,
    pub(crate) sites: Arc<SiteTable>,
    pub(crate) host_side: Mutex<HostSide>,
    /// Where the host made each allocation and resource, by its handle.
    pub(crate) births: Mutex<FxHashMap<u64, CallStack>>,
    pub(crate) outbox: Mutex<Outbox>,
    pub(crate) has_mail: AtomicBool,
    /// Held while reports are delivered, so that no queue signals ahead of its own.
    pub(crate) delivery: Mutex<()>,
    pub(crate) fault: OnceLock<Fault>,
    pub(crate) has_lost_device: AtomicBool,
}

impl Checker {
    /// A checker that knows of no object yet.
    pub fn new(
        host: Box<dyn Host>,
        rules: Rules,
        policy: Policy,
        sites: Arc<SiteTable>,
    ) -> Arc<Self> {
        Arc::new(Self {
            host,
            rules,
            records: Mutex::default(),
            order: Mutex::default(),
            relics: Mutex::default(),
            policy,
            sites,
            host_side: Mutex::default(),
            births: Mutex::default(),
            outbox: Mutex::default(),
            has_mail: AtomicBool::new(false),
            delivery: Mutex::default(),
            fault: OnceLock::new(),
            has_lost_device: AtomicBool::new(false),
        })
    }

    /// Whether the user has asked for reports of `kind`.
    #[inline]
    pub fn wants(&self, kind: Kind) -> bool {
        self.policy.kinds.has(kind)
    }

    /// Whether it follows every access.
    pub fn is_thorough(&self) -> bool {
        self.policy.kinds.is_thorough()
    }

    /// Notes that this thread is creating `object`. That takes some microseconds.
    pub(crate) fn note_birth(&self, object: ObjectId) {
        if self.is_thorough() && object.handle != 0 {
            let stack = CallStack::capture();
            self.births.lock().insert(object.handle, stack);
        }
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

    pub(crate) fn named(&self, id: ObjectId) -> NamedObject {
        let name = self.host.name(id);
        let created = name.is_none().then(|| self.births.lock().get(&id.handle).cloned()).flatten();
        NamedObject { id, name, created }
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
}
