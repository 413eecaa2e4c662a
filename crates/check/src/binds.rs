//! Binds: their alignment, their range, and their order against the work that uses their pages.

use std::fmt::Display;
use std::sync::Arc;

use ash::vk;
use lacuna_memory::{Allocation, Bank, Bytes, DeviceAddress, PAGE_SIZE, PageRun, Pages, TypeIndex};

use crate::clock::Stamp;
use crate::memories::{MemoryKey, Touch};
use crate::outbox::Finding;
use crate::pages::Target;
use crate::report::Span;
use crate::{Checker, Clock, Kind, NamedObject, Origin, ResourceInfo, ResourceLease, Timeline};

const BIND_SPARSE: Origin = Origin::call("vkQueueBindSparse");

/// What a resource that is not sparse asks of its memory, and the type that it is given.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the first three are those of VkMemoryRequirements")]
pub struct DenseRequirements {
    pub size: Bytes,
    pub alignment: Bytes,
    pub type_bits: u32,
    pub given_type: TypeIndex,
}

impl Checker {
    fn memory_named(&self, allocation: &Allocation) -> NamedObject {
        let memories = &self.records.lock().memories;
        let memory = memories.get(memories.key_of(allocation));
        let unknown = crate::ObjectId { object_type: vk::ObjectType::DEVICE_MEMORY, handle: 0 };
        memory.map_or_else(|| self.named(unknown), |memory| self.identify(&memory.identity))
    }
}

impl ResourceLease {
    pub(crate) fn binder(&self) -> Origin {
        let is_buffer = self.info.object.object_type == vk::ObjectType::BUFFER;
        Origin::call(if is_buffer { "vkBindBufferMemory" } else { "vkBindImageMemory" })
    }

    pub(crate) fn check_dense(
        &self,
        memory: &Allocation,
        offset: Bytes,
        needs: &DenseRequirements,
    ) {
        let DenseRequirements { size, alignment, type_bits, given_type } = *needs;
        let complain = |kind, why: &dyn Display| {
            let checker = &self.checker;
            let (resource, memory) =
                (checker.named(self.info.object), checker.memory_named(memory));
            let objects = &[&resource, &memory];
            checker.report(Finding { kind, origin: self.binder(), objects, fault: None }, || {
                format!("binds {resource} to {} of {memory}, {why}", Span::new(offset.0, size.0))
            });
        };
        if !offset.0.is_multiple_of(alignment.0) {
            let why = format_args!("but the offset must be a multiple of {}", alignment.0);
            complain(Kind::MisalignedBind, &why);
        }
        if !offset.fits(size, memory.size()) {
            complain(Kind::BindOutOfRange, &format_args!("which has only {}", memory.size()));
        }
        if type_bits.checked_shr(given_type.0).is_none_or(|bits| bits & 1 == 0) {
            let why = format_args!(
                "whose type {} is not in the resource's memoryTypeBits, {type_bits:#b}",
                given_type.0
            );
            complain(Kind::WrongMemoryType, &why);
        }
    }
}

/// A change to consecutive pages on one device of the group.
#[derive(Clone, Copy)]
pub struct PageBind<'a> {
    /// The device.
    pub bank: Bank,
    /// The pages.
    pub run: PageRun,
    /// The memory of the first page, or nothing to unbind them.
    pub target: Option<(&'a Allocation, Bytes)>,
}

/// A resource with paged addresses, as its binds see it. This does not keep its record alive.
#[derive(Clone)]
pub struct PagedResource {
    pub(crate) checker: Arc<Checker>,
    pub(crate) info: ResourceInfo,
    pub(crate) address: DeviceAddress,
}

impl PagedResource {
    /// Reports a bind of `part` of the resource that is wrong for the reason `why`.
    #[cold]
    pub fn complain(&self, kind: Kind, part: &dyn Display, why: &dyn Display) {
        let resource = self.checker.named(self.info.object);
        let finding = Finding { kind, origin: BIND_SPARSE, objects: &[&resource], fault: None };
        self.checker.report(finding, || format!("binds {part} of {resource}, but {why}"));
        self.checker.deliver();
    }

    /// Checks a bind of `size` bytes at `offset` in the resource.
    #[inline]
    pub fn check_opaque(&self, offset: Bytes, size: Bytes, target: Option<(&Allocation, Bytes)>) {
        let (part, whole) = (Span::new(offset.0, size.0), self.info.size.align_up(PAGE_SIZE));
        // Vulkan asks for whole pages of a buffer, but lets an image's range end anywhere.
        let is_buffer = self.info.object.object_type == vk::ObjectType::BUFFER;
        let is_whole = |bytes: Bytes| bytes.0.is_multiple_of(PAGE_SIZE.0);
        if !is_whole(offset) || is_buffer && !is_whole(size) || size == Bytes::ZERO {
            let why = format_args!("a bind takes whole pages of {PAGE_SIZE}");
            self.complain(Kind::MisalignedBind, &part, &why);
        }
        if !offset.fits(size, whole) {
            self.complain(Kind::BindOutOfRange, &part, &format_args!("it has only {whole}"));
        }
        self.check_target(&part, size, target);
    }

    /// Checks the memory of a bind that takes `size` bytes for `part` of the resource.
    #[inline]
    pub fn check_target(&self, part: &dyn Display, size: Bytes, to: Option<(&Allocation, Bytes)>) {
        let Some((memory, offset)) = to else { return };
        let (name, bytes) = (|| self.checker.memory_named(memory), Span::new(offset.0, size.0));
        if !offset.0.is_multiple_of(PAGE_SIZE.0) {
            let why = format_args!("{bytes} of {} do not start a page of {PAGE_SIZE}", name());
            self.complain(Kind::MisalignedBind, part, &why);
        }
        if !offset.fits(size, memory.size()) {
            let why = format_args!("that takes {bytes} of {}, which has {}", name(), memory.size());
            self.complain(Kind::BindOutOfRange, part, &why);
        }
    }

    /// Records the memory of a resource that is bound once, by the host.
    pub fn attach(&self, bind: PageBind<'_>) {
        self.change(Stamp::default(), &Clock::default(), std::iter::once(bind));
    }

    /// Records the binds of the queue's current batch, and reports those that race with work.
    pub fn bind<'a>(&self, queue: &Timeline, binds: impl Iterator<Item = PageBind<'a>>) {
        let (stamp, clock) = queue.now();
        let clock = clock.lock().clone();
        self.change(stamp, &clock, binds);
        self.checker.deliver();
    }

    fn change<'a>(&self, stamp: Stamp, clock: &Clock, binds: impl Iterator<Item = PageBind<'a>>) {
        let records = &mut *self.checker.records.lock();
        records.paged.changes += 1;
        let Some((_, resource)) = records.paged.at(self.address.0) else { return };
        let mut latest: Option<(&Allocation, MemoryKey)> = None;
        let mut race = None;
        for PageBind { bank, run, target } in binds {
            let first = target.map(|(allocation, offset)| {
                let known = latest.filter(|&(known, _)| std::ptr::eq(known, allocation));
                let memory = known.map_or_else(|| records.memories.key_of(allocation), |one| one.1);
                latest = Some((allocation, memory));
                Target { memory, offset: offset.0 }
            });
            let pages = run.first.0..run.first.0.saturating_add(run.count.0);
            resource.visit(bank, pages, first.is_some(), |number, page| {
                let step = Pages(number - run.first.0).bytes().0;
                let target = first
                    .map(|first| Target { offset: first.offset.saturating_add(step), ..first });
                // A bind that changes nothing cannot disturb any work.
                if page.target != target {
                    (page.target, page.bound_by) = (target, stamp);
                    if let Some(touch) = page.touches.unordered(clock) {
                        race.get_or_insert((number, touch));
                    }
                }
            });
        }
        if let Some((page, touch)) = race {
            let resource = self.checker.identify(&resource.identity);
            self.checker.report_race(&resource, self.address.0, page, &touch);
        }
    }
}

impl Checker {
    /// The words are the same whichever of the bind and the work happened to run first.
    pub(crate) fn report_race(&self, resource: &NamedObject, start: u64, page: u64, touch: &Touch) {
        let Touch { origin, direction, address, size, .. } = *touch;
        let finding = Finding { kind: Kind::BindRace, origin, objects: &[resource], fault: None };
        self.report(finding, || {
            format!(
                "{} {} of {resource}, and no semaphore or fence orders it against the \
                 vkQueueBindSparse that changes {}",
                direction.verb(),
                Span::new(address - start, size),
                Span::new(Pages(page).bytes().0, PAGE_SIZE.0),
            )
        });
    }
}
