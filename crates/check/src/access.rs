//! Judging one access against the records.

use std::ops::Range;
use std::sync::Arc;

use lacuna_memory::{Backing, Bytes, DeviceAddress, PAGE_SIZE, Pages};

use crate::checker::Records;
use crate::memories::{Memories, MemoryKey, Touch};
use crate::outbox::{Details, Finding};
use crate::pages::Paged;
use crate::report::Span;
use crate::{Checker, CommandIndex, Kind, NamedObject, Required, ShaderPlace, Watch};

/// What an access does to its bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names say it")]
pub enum Direction {
    Read,
    Write,
    /// Both, as an atomic or an attachment that is loaded does.
    Update,
}

impl Direction {
    pub(crate) fn verb(self) -> &'static str {
        match self {
            Self::Read => "reads",
            Self::Write => "writes",
            Self::Update => "updates",
        }
    }
}

/// How work reaches memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "the words of reports document the variants")]
pub enum Path {
    Descriptor,
    DeviceAddress,
    VertexFetch,
    IndexFetch,
    Parameters,
    Attachment,
    Feedback,
    Transfer,
}

impl Path {
    fn words(self) -> &'static str {
        match self {
            Self::Descriptor => " through a descriptor",
            Self::DeviceAddress => " through a device address",
            Self::VertexFetch => " as a vertex attribute",
            Self::IndexFetch => " as indices",
            Self::Parameters => " as parameters",
            Self::Attachment => " as an attachment",
            Self::Feedback => " as transform feedback",
            Self::Transfer => "",
        }
    }
}

/// Consecutive bytes that a command really reads or writes.
#[derive(Clone, Copy, Debug)]
#[expect(missing_docs, reason = "the types document the fields")]
pub struct Access {
    pub command: CommandIndex,
    pub path: Path,
    pub direction: Direction,
    pub address: DeviceAddress,
    pub size: Bytes,
    /// Where a shader makes it, if the checker is thorough.
    pub place: Option<ShaderPlace>,
}

/// The bound range that an access has left.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Overrun {
    /// Where the range starts.
    pub base: DeviceAddress,
    /// Its size.
    pub limit: Bytes,
}

/// The addresses around an access that work can touch without a new verdict.
pub(crate) struct Cleared {
    pub addresses: Range<u64>,
    /// The memory, if it is not coherent, and the offset there of the first address.
    pub mirror: Option<(Arc<Backing>, u64)>,
}

impl Checker {
    /// The objects behind some addresses, most important first, and the words for those bytes.
    pub(crate) fn locate(
        &self,
        records: &mut Records,
        address: u64,
        size: u64,
    ) -> (Vec<NamedObject>, String) {
        if let Some((start, resource)) = records.paged.at(address) {
            let name = self.identify(&resource.identity);
            let words = format!("{} of {name}", Span::new(address - start, size));
            return (vec![name], words);
        }
        let Some(&(key, memory)) = records.memories.at(address).first() else {
            return (Vec::new(), format!("{} at address {address:#x}", Bytes(size)));
        };
        let (offset, within) = (address - key.address, self.identify(&memory.identity));
        let place = format!("{} of {within}", Span::new(offset, size));
        let Some(placed) = memory.neighbours.at(offset) else { return (vec![within], place) };
        let name = self.identify(&placed.identity);
        let words = format!("{} of {name} ({place})", Span::new(offset - placed.bytes.start, size));
        (vec![name, within], words)
    }
}

/// What is wrong with an access.
struct Complaint {
    kind: Kind,
    is_fatal: bool,
    /// An object to name beside those that hold the address.
    also: Option<NamedObject>,
    why: String,
}

impl Complaint {
    fn new(kind: Kind, why: impl Into<String>) -> Self {
        Self { kind, is_fatal: false, also: None, why: why.into() }
    }

    fn fatal(kind: Kind, why: impl Into<String>) -> Self {
        Self { is_fatal: true, ..Self::new(kind, why) }
    }

    fn wild() -> Self {
        Self::fatal(Kind::WildAddress, "no allocation or sparse resource has that address")
    }
}

impl Watch {
    fn complain(&self, records: &mut Records, access: &Access, complaint: Complaint) {
        let Access { command, path, direction, address, size, place } = *access;
        let party = self.party(command, place);
        let (objects, bytes) = self.checker.locate(records, address.0, size.0);
        let finding = Finding {
            kind: complaint.kind,
            origin: self.origin(command),
            objects: &objects.iter().chain(&complaint.also).collect::<Vec<_>>(),
            fault: complaint.is_fatal.then_some((address.0, direction)),
        };
        let details = Details { subject: Some(&party), ..Details::default() };
        self.checker.report_in_detail(finding, details, || {
            format!("{} {bytes}{}, but {}", direction.verb(), path.words(), complaint.why)
        });
    }

    fn touch(&self, access: &Access) -> Touch {
        let Access { command, direction, address, size, .. } = *access;
        let origin = self.origin(command);
        Touch { stamp: self.stamp, origin, direction, address: address.0, size: size.0 }
    }

    /// Judges the first byte of an access, and notes the use. `None` if it would fault.
    pub(crate) fn clear(&self, access: &Access) -> Option<Cleared> {
        let records = &mut *self.checker.records.lock();
        let mut complaint = None;
        let cleared = match access.address.is_paged() {
            true => self.clear_paged(records, access, &mut complaint),
            false => self.clear_direct(&mut records.memories, access, &mut complaint),
        };
        let outcome = cleared.map_err(|fatal| complaint = Some(fatal)).ok();
        if let Some(complaint) = complaint {
            self.complain(records, access, complaint);
        }
        outcome
    }

    fn clear_direct(
        &self,
        memories: &mut Memories,
        access: &Access,
        complaint: &mut Option<Complaint>,
    ) -> Result<Cleared, Complaint> {
        let address = access.address.0;
        let found = memories.at(address);
        let mut live = found.iter().filter(|(_, memory)| memory.identity.is_live());
        let Some(&(key, memory)) = live.clone().next() else {
            let freed = || Complaint::fatal(Kind::FreedMemory, "that memory has been freed");
            return Err(if found.is_empty() { Complaint::wild() } else { freed() });
        };
        // Of two imports of one host pointer, nothing says which the work goes through.
        let is_sure = live.clone().count() == 1;
        let resource = live.find_map(|&(key, memory)| {
            let placed = memory.neighbours.at(address - key.address)?;
            let Range { start, end } = placed.bytes;
            placed.identity.is_live().then_some(key.address + start..key.address + end)
        });
        let mut addresses = resource.unwrap_or_else(|| {
            *complaint = Some(match memory.neighbours.at(address - key.address) {
                Some(_) => Complaint::new(Kind::DestroyedResource, "it has been destroyed"),
                None => Complaint::new(Kind::OutOfRange, "no buffer or image is bound there"),
            });
            address..memory.addresses(key).end.min(address.saturating_add(access.size.0))
        });
        let mirror = memory.backing.is_mirrored().then(|| {
            // Looking for unflushed bytes takes time, so it is done a page at a time.
            let page = key.address + Bytes(address - key.address).pages_floor().bytes().0;
            addresses = addresses.start.max(page)..addresses.end.min(page + PAGE_SIZE.0);
            (Arc::clone(&memory.backing), addresses.start - key.address)
        });
        drop(found);
        if let Some(memory) = memories.get_mut(key).filter(|_| is_sure) {
            memory.touches.note(self.touch(access));
            if self.checker.wants(Kind::DestroyedInUse) {
                memory.neighbours.note_use(address - key.address, self.touch(access));
            }
        }
        Ok(Cleared { addresses, mirror })
    }

    fn clear_paged(
        &self,
        Records { memories, paged, .. }: &mut Records,
        access: &Access,
        complaint: &mut Option<Complaint>,
    ) -> Result<Cleared, Complaint> {
        let changes = paged.changes;
        let (start, resource) = paged.at(access.address.0).ok_or_else(Complaint::wild)?;
        if !resource.identity.is_live() {
            return Err(Complaint::fatal(Kind::DestroyedResource, "it has been destroyed"));
        }
        let touch = self.touch(access);
        resource.touches.note(touch);
        let (pages, target, bound_by) = resource.touch(self.bank, touch);
        if !self.follows(bound_by) {
            let name = self.checker.identify(&resource.identity);
            self.checker.report_race(&name, start, pages.start, &touch);
        }
        let mirror = match target {
            Some(target) => {
                let memory = (memories.get_mut(target.memory)).filter(|one| one.identity.is_live());
                let Some(memory) = memory else {
                    return Err(self.freed_page(memories, target.memory));
                };
                memory.touches.note(touch);
                memory.backing.is_mirrored().then(|| (Arc::clone(&memory.backing), target.offset))
            }
            None => None,
        };
        let is_doomed = target.is_none() && resource.required == Required::Everything;
        if is_doomed || resource.verified != Some((self.bank, changes)) {
            resource.verified = Some((self.bank, changes));
            match self.incomplete(resource, memories, is_doomed) {
                Some(fatal) if fatal.is_fatal => return Err(fatal),
                other => *complaint = other,
            }
        }
        let [first, end] = [pages.start, pages.end].map(|page| start + Pages(page).bytes().0);
        Ok(Cleared { addresses: first..end, mirror })
    }

    fn freed_page(&self, memories: &Memories, key: MemoryKey) -> Complaint {
        let also = memories.get(key).map(|memory| self.checker.identify(&memory.identity));
        let memory = also.as_ref().map_or("memory".into(), ToString::to_string);
        let why = format!("that page is still bound to {memory}, which has been freed");
        Complaint { also, ..Complaint::fatal(Kind::FreedMemory, why) }
    }

    /// The complaint about a resource that lacks a page that it must have.
    fn incomplete(&self, resource: &Paged, memories: &Memories, is_hit: bool) -> Option<Complaint> {
        let hole = Span(resource.first_hole(self.bank, memories)?);
        Some(if resource.required == Required::Everything {
            let why = format!("it lacks sparse residency, and its {hole} have no memory");
            Complaint { is_fatal: is_hit, ..Complaint::new(Kind::NotFullyBound, why) }
        } else {
            Complaint::fatal(
                Kind::UnboundMetadata,
                format!("its metadata, at {hole}, has no memory"),
            )
        })
    }

    /// Reports a read of bytes that the host has not flushed.
    pub(crate) fn report_unflushed(&self, access: &Access) {
        let records = &mut *self.checker.records.lock();
        let page = records.paged.at(access.address.0).and_then(|(start, resource)| {
            let (offset, page) = (access.address.0 - start, PAGE_SIZE.0);
            let target = resource.target(self.bank, offset / page)?;
            let name = self.checker.identify(&records.memories.get(target.memory)?.identity);
            Some((Span::new(target.offset + offset % page, access.size.0), name))
        });
        let place = page.as_ref().map(|(bytes, name)| format!(", as {bytes} of {name},"));
        let why = format!(
            "the host has written them{} and has not called vkFlushMappedMemoryRanges",
            place.unwrap_or_default()
        );
        let also = page.map(|(_, name)| name);
        self.complain(
            records,
            access,
            Complaint { also, ..Complaint::new(Kind::UnflushedWrite, why) },
        );
    }

    /// Reports an access outside the range that was bound for it, unless a feature allows that.
    pub(crate) fn report_overrun(&self, access: &Access, Overrun { base, limit }: Overrun) {
        let (checker, is_null) = (&self.checker, limit == Bytes::ZERO);
        let is_robust = checker.rules.robust_buffers;
        if is_robust && !checker.wants(Kind::RobustOverrun)
            || is_null && checker.rules.null_descriptors
        {
            return;
        }
        let (objects, range) = checker.locate(&mut checker.records.lock(), base.0, limit.0);
        let finding = Finding {
            kind: if is_robust { Kind::RobustOverrun } else { Kind::OutOfRange },
            origin: self.origin(access.command),
            objects: &objects.iter().collect::<Vec<_>>(),
            fault: None,
        };
        let party = self.party(access.command, access.place);
        let details = Details { subject: Some(&party), ..Details::default() };
        checker.report_in_detail(finding, details, || {
            let bytes = Span::new(access.address.0.wrapping_sub(base.0), access.size.0);
            let (verb, path) = (access.direction.verb(), access.path.words());
            match is_null && objects.is_empty() {
                true => format!("{verb} {bytes}{path}, but no buffer with memory is bound there"),
                false => format!(
                    "{verb} {bytes}{path}, but the bound range has only {limit}: it is {range}"
                ),
            }
        });
    }

    /// Whether `size` bytes at `address` can be read without harm. This notes no use.
    pub(crate) fn is_mapped(&self, address: DeviceAddress, size: Bytes) -> bool {
        let Records { memories, paged, .. } = &mut *self.checker.records.lock();
        paged.at(address.0).is_some()
            || memories.at(address.0).iter().any(|&(key, memory)| {
                memory.identity.is_live() && Bytes(address.0 - key.address).fits(size, memory.size)
            })
    }
}
