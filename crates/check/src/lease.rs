//! The lives of objects. Each is a value that ends its record when it is dropped.

use std::any::Any;
use std::sync::Arc;

use lacuna_memory::{Allocation, Bytes, Contents, DeviceAddress, DeviceRange};
use parking_lot::Mutex;
use smallvec::SmallVec;

use crate::memories::{MemoryKey, Touches};
use crate::neighbours::Placed;
use crate::object::Identity;
use crate::outbox::Finding;
use crate::pages::Paged;
use crate::report::Span;
use crate::shadow::Shadow;
use crate::{Checker, DenseRequirements, Kind, ObjectId, Origin, PagedResource, Required};

/// The life of an object that is neither memory nor a resource, and so can only be leaked.
pub struct ObjectLease {
    checker: Arc<Checker>,
    serial: u64,
}

impl ObjectLease {
    /// Records a new object. It gives nothing for those that have a lease of their own kind.
    pub fn new(checker: &Arc<Checker>, object: ObjectId) -> Option<Self> {
        use ash::vk::ObjectType as Type;
        if matches!(object.object_type, Type::DEVICE_MEMORY | Type::BUFFER | Type::IMAGE) {
            return None;
        }
        let records = &mut *checker.records.lock();
        let serial = records.next_serial();
        records.others.insert(serial, object);
        Some(Self { checker: Arc::clone(checker), serial })
    }
}

impl Drop for ObjectLease {
    fn drop(&mut self) {
        self.checker.records.lock().others.remove(&self.serial);
    }
}

/// Whose host memory stands behind an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ownership {
    /// The driver mapped it.
    Driver,
    /// It was imported from a host pointer.
    Application,
}

/// The life of an allocation. The driver's own have a null handle.
pub struct MemoryLease {
    pub(crate) checker: Arc<Checker>,
    pub(crate) object: ObjectId,
    key: MemoryKey,
    pub(crate) size: Bytes,
    pub(crate) shadow: Option<Arc<Shadow>>,
}

impl MemoryLease {
    /// Records a new allocation.
    pub fn new(
        checker: &Arc<Checker>,
        object: ObjectId,
        allocation: &Allocation,
        ownership: Ownership,
        contents: Contents,
    ) -> Self {
        checker.note_birth(object);
        let shadow = checker.is_thorough().then(|| Arc::new(Shadow::new(allocation, contents)));
        let records = &mut *checker.records.lock();
        let serial = records.next_serial();
        let key = records.memories.add(serial, object, allocation, ownership, shadow.clone());
        Self { checker: Arc::clone(checker), object, key, size: allocation.size(), shadow }
    }
}

impl Drop for MemoryLease {
    /// Work that the host has not waited for may still be running on a GPU, even if it has ended here.
    fn drop(&mut self) {
        let Self { checker, object, key, .. } = self;
        let (name, host) = (checker.named(*object), checker.host_clock());
        checker.births.lock().remove(&object.handle);
        let mut records = checker.records.lock();
        let pending = records.memories.get(*key).and_then(|memory| memory.touches.unordered(&host));
        records.paged.changes += 1;
        records.memories.free(*key, name.clone(), pending.is_some());
        let Some(touch) = pending.filter(|_| object.handle != 0 && !checker.host.is_lost()) else {
            return;
        };
        let (user, range) = checker.locate(&mut records, touch.address, touch.size);
        drop(records);
        let finding = Finding {
            kind: Kind::FreedMemory,
            origin: Origin::call("vkFreeMemory"),
            objects: &[&name].into_iter().chain(&user).collect::<Vec<_>>(),
            fault: Some((touch.address, touch.direction)),
        };
        checker.report(finding, || {
            let (command, verb) = (checker.describe(touch.origin), touch.direction.verb());
            format!("frees {name} before the host has waited for {command}, which {verb} {range}")
        });
        checker.deliver();
    }
}

/// The two classes of resource that `bufferImageGranularity` keeps apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tiling {
    /// A buffer or a linear image.
    Linear,
    /// Any other image.
    Optimal,
}

/// Which queue families may use a resource.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sharing {
    /// One at a time.
    Exclusive,
    /// Any.
    #[default]
    Concurrent,
}

impl From<ash::vk::SharingMode> for Sharing {
    fn from(mode: ash::vk::SharingMode) -> Self {
        if mode == ash::vk::SharingMode::CONCURRENT { Self::Concurrent } else { Self::Exclusive }
    }
}

/// A buffer, an image, or one plane of a disjoint image. The driver's own have a null handle.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct ResourceInfo {
    pub object: ObjectId,
    pub size: Bytes,
    pub tiling: Tiling,
    pub sharing: Sharing,
}

enum Home {
    Memory(MemoryKey, Bytes),
    Paged(DeviceAddress),
}

/// The life of a resource.
pub struct ResourceLease {
    pub(crate) checker: Arc<Checker>,
    pub(crate) info: ResourceInfo,
    serial: u64,
    /// In a device group, a resource may have paged addresses and a place in several instances.
    homes: Mutex<SmallVec<[Home; 1]>>,
}

impl ResourceLease {
    /// Records a resource that has no memory yet.
    pub fn new(checker: &Arc<Checker>, info: ResourceInfo) -> Self {
        checker.note_birth(info.object);
        let records = &mut *checker.records.lock();
        let serial = records.next_serial();
        records.resources.insert(serial, (info.object, info.size));
        Self { checker: Arc::clone(checker), info, serial, homes: Mutex::default() }
    }

    /// Checks a bind of the whole resource against `needs` and its neighbours, and records it.
    pub fn bind(&self, allocation: &Allocation, offset: Bytes, needs: &DenseRequirements) {
        let Self { checker, info, .. } = self;
        self.check_dense(allocation, offset, needs);
        if offset.fits(info.size, allocation.size()) {
            let placed = Placed {
                identity: Identity::Live(info.object),
                bytes: offset.0..offset.0 + info.size.0,
                padded_end: offset.0.saturating_add(needs.size.0.max(1)),
                tiling: info.tiling,
                sharing: info.sharing,
                touches: Touches::default(),
            };
            self.place(allocation, placed);
        }
        checker.deliver();
    }

    fn place(&self, allocation: &Allocation, placed: Placed) {
        let (checker, granularity) = (&self.checker, self.checker.rules.granularity);
        let memories = &mut checker.records.lock().memories;
        let key = memories.key_of(allocation);
        let Some(memory) = memories.get_mut(key) else { return };
        if let Some((other, granule)) = memory.neighbours.conflict(&placed, granularity) {
            let [new, old, within] = [&placed.identity, &other.identity, &memory.identity]
                .map(|identity| checker.identify(identity));
            let (kind, objects) = (Kind::GranularityConflict, &[&new, &old, &within]);
            checker.report(Finding { kind, origin: self.binder(), objects, fault: None }, || {
                format!(
                    "binds {new} to {} of {within}, beside {old} at {}; one is linear and one is \
                     not, and both lie in {}, one unit of bufferImageGranularity",
                    Span(placed.bytes.start..placed.padded_end),
                    Span(other.bytes.start..other.padded_end),
                    Span(granule),
                )
            });
        }
        self.homes.lock().push(Home::Memory(key, Bytes(placed.bytes.start)));
        memory.shadow.iter().for_each(|shadow| shadow.disown(&placed.bytes));
        memory.neighbours.add(self.serial, placed);
    }

    /// Records that the resource has paged addresses, for as long as `reservation` lives.
    pub fn reserve(
        &self,
        address: DeviceAddress,
        required: Required,
        reservation: Arc<dyn Any + Send + Sync>,
    ) -> PagedResource {
        let Self { checker, info, .. } = self;
        let range = DeviceRange { address, size: info.size };
        let paged =
            Paged::new(Identity::Live(info.object), range, (required, info.sharing), reservation);
        checker.records.lock().paged.add(paged);
        self.homes.lock().push(Home::Paged(address));
        PagedResource { checker: Arc::clone(checker), info: *info, address }
    }
}

impl Checker {
    /// Gives up the addresses of freed memory and destroyed resources, because new ones found no room.
    pub fn make_room(&self) {
        let records = &mut *self.records.lock();
        records.paged.release_destroyed();
        records.memories.release_freed();
    }
}

impl Drop for ResourceLease {
    fn drop(&mut self) {
        let (checker, object) = (&self.checker, self.info.object);
        let is_buffer = object.object_type == ash::vk::ObjectType::BUFFER;
        let origin = Origin::call(if is_buffer { "vkDestroyBuffer" } else { "vkDestroyImage" });
        for home in self.homes.get_mut().iter().filter(|_| checker.wants(Kind::MissingInvalidate)) {
            let &Home::Memory(key, offset) = home else { continue };
            let shadow = checker.records.lock().memories.get(key).and_then(|it| it.shadow.clone());
            shadow.inspect(|it| {
                checker.end_use(it, origin.function, offset.0..offset.0 + self.info.size.0)
            });
            checker.deliver();
        }
        let (name, host, mut pending) = (checker.named(object), checker.host_clock(), None);
        checker.births.lock().remove(&object.handle);
        let mut records = checker.records.lock();
        records.resources.remove(&self.serial);
        for home in self.homes.get_mut().drain(..) {
            let touches = match home {
                Home::Memory(key, offset) => {
                    let memory = records.memories.get_mut(key);
                    let touches =
                        memory.map(|it| it.neighbours.destroy(self.serial, offset.0, name.clone()));
                    records.memories.forget_if_unused(key);
                    touches
                }
                Home::Paged(address) => {
                    let touches =
                        records.paged.at(address.0).map(|(_, it)| std::mem::take(&mut it.touches));
                    records.paged.destroy(address.0, name.clone());
                    touches
                }
            };
            pending = pending.or(touches.and_then(|touches| touches.unordered(&host)));
        }
        drop(records);
        let Some(touch) = pending.filter(|_| object.handle != 0 && !checker.host.is_lost()) else {
            return;
        };
        checker.report(
            Finding { kind: Kind::DestroyedInUse, origin, objects: &[&name], fault: None },
            || {
                let (command, verb) = (checker.describe(touch.origin), touch.direction.verb());
                format!("destroys {name} before the host has waited for {command}, which {verb} it")
            },
        );
        checker.deliver();
    }
}
