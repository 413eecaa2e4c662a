//! Following one device's records. Whatever is accepted here, the page can draw without checks.

use std::collections::HashMap;
use std::collections::hash_map::Entry;

use lacuna_trace::{
    self as trace, Blocks, DeviceInfo, Event, Micros, ObjectId, ResourceKind, SparseBind, Work,
};

use super::columns::MAX_VALUE;
use super::history::{
    Action, Happening, History, Incident, Memory, MemoryIndex, Object, Resource, ResourceIndex,
    Span, Step,
};
use super::spans::Spans;

/// Vulkan's own limits.
const MAX_HEAPS: usize = 16;
const MAX_LEVELS: usize = 32;
const MAX_ASPECTS: usize = 4;
/// The blocks of one layer of a level: 256 GiB of them.
const MAX_BLOCKS: u64 = 1 << 22;

#[derive(Clone, Copy)]
enum Known {
    Memory(MemoryIndex),
    Resource(ResourceIndex),
}

/// The action, subject and detail of a [`Happening`].
type Summary = (Action, usize, u64);

/// A history in the making. Its functions return `None` for a record that makes no sense.
pub struct Replay {
    history: History,
    spans: Spans,
    objects: HashMap<ObjectId, Known>,
}

impl Replay {
    pub fn new(info: DeviceInfo) -> Option<Self> {
        let heaps = info.heaps.len();
        let open = Happening { time: Micros(0), action: Action::Open, subject: 0, detail: 0 };
        (heaps <= MAX_HEAPS && info.types.iter().all(|it| (it.heap as usize) < heaps)).then(|| {
            let history = History {
                info,
                closed: false,
                memories: Vec::new(),
                resources: Vec::new(),
                incidents: Vec::new(),
                steps: vec![open],
                spans: Vec::new(),
            };
            Self { history, spans: Spans::default(), objects: HashMap::new() }
        })
    }

    pub fn apply(&mut self, time: Micros, event: Event) -> Option<()> {
        let now = Step(self.history.steps.len().try_into().ok()?);
        // Threads may append in another order than they read the clock.
        let time = Micros(bounded(time.0)?).max(self.history.steps.last()?.time);
        let (action, subject, detail) = match event {
            Event::Open(_) => return None,
            Event::Name { id, name } => {
                self.object(id)?.name = name;
                return Some(());
            }
            Event::Close {} => {
                self.history.closed = true;
                (Action::Close, 0, 0)
            }
            Event::Allocate(allocation) => self.allocate(&allocation, now)?,
            Event::Create(resource) => self.create(*resource, now)?,
            Event::Destroy { id } => self.destroy(id, now)?,
            Event::Bind { resource, memory, offset, size } => {
                self.bind(resource, (memory, offset), size, now)?
            }
            Event::BindSparse { resource, binds } => self.bind_sparse(resource, &binds, now)?,
            Event::Submit { family, index, work } => {
                let action = match work {
                    Work::Commands => Action::Submit,
                    Work::Binds => Action::SubmitBinds,
                    Work::Present => Action::Present,
                };
                (action, family as usize, index.into())
            }
            Event::Budget { heap, size } => {
                self.history.info.heaps.get(heap as usize)?;
                (Action::Budget, heap as usize, bounded(size)?)
            }
            Event::Incident { kind, message } => {
                self.history.incidents.push(Incident { step: now, kind, message });
                (Action::Incident, self.history.incidents.len() - 1, 0)
            }
        };
        self.history.steps.push(Happening { time, action, subject, detail });
        Some(())
    }

    pub fn finish(self) -> History {
        History { spans: self.spans.finish(), ..self.history }
    }

    fn allocate(&mut self, allocation: &trace::Allocation, now: Step) -> Option<Summary> {
        let trace::Allocation { id, handle, memory_type, size } = *allocation;
        self.history.info.types.get(memory_type as usize)?;
        let index = self.history.memories.len();
        let object = self.introduce(id, Known::Memory(MemoryIndex(index)), handle, size, now)?;
        self.history.memories.push(Memory { object, memory_type });
        self.spans.add_memory();
        Some((Action::Allocate, index, 0))
    }

    fn create(&mut self, resource: trace::Resource, now: Step) -> Option<Summary> {
        let trace::Resource { id, handle, size, sparse, kind } = resource;
        if let ResourceKind::Image { aspects, .. } = &kind
            && (aspects.len() > MAX_ASPECTS || !aspects.iter().all(is_drawable))
        {
            return None;
        }
        let index = self.history.resources.len();
        let known = Known::Resource(ResourceIndex(index));
        let object = self.introduce(id, known, handle, size, now)?;
        self.history.resources.push(Resource { object, sparse, kind });
        self.spans.add_resource();
        Some((Action::Create, index, 0))
    }

    fn introduce(
        &mut self,
        id: ObjectId,
        known: Known,
        handle: Option<u64>,
        size: u64,
        from: Step,
    ) -> Option<Object> {
        bounded(size.max(handle.unwrap_or(0)))?;
        let Entry::Vacant(entry) = self.objects.entry(id) else { return None };
        entry.insert(known);
        Some(Object { name: String::new(), handle, size, from, until: None })
    }

    fn object(&mut self, id: ObjectId) -> Option<&mut Object> {
        Some(match *self.objects.get(&id)? {
            Known::Memory(memory) => &mut self.history.memories[memory.0].object,
            Known::Resource(resource) => &mut self.history.resources[resource.0].object,
        })
    }

    fn resource(&self, id: ObjectId) -> Option<(ResourceIndex, &Resource)> {
        let Known::Resource(index) = *self.objects.get(&id)? else { return None };
        Some((index, &self.history.resources[index.0]))
    }

    /// The allocation `id`, if it holds `size` bytes at `offset`.
    fn memory(&self, (id, offset): (ObjectId, u64), size: u64) -> Option<(MemoryIndex, &Object)> {
        let Known::Memory(index) = *self.objects.get(&id)? else { return None };
        let memory = &self.history.memories[index.0].object;
        (offset.checked_add(size)? <= memory.size).then_some((index, memory))
    }

    fn destroy(&mut self, id: ObjectId, now: Step) -> Option<Summary> {
        self.object(id).filter(|object| object.until.is_none())?.until = Some(now);
        Some(match self.objects[&id] {
            Known::Memory(memory) => {
                self.spans.free(memory, now);
                (Action::Free, memory.0, 0)
            }
            Known::Resource(resource) => {
                self.spans.unbind(resource, 0..u64::MAX, now);
                (Action::Destroy, resource.0, 0)
            }
        })
    }

    fn bind(
        &mut self,
        id: ObjectId,
        target: (ObjectId, u64),
        size: u64,
        now: Step,
    ) -> Option<Summary> {
        let (resource, _) = self.resource(id).filter(|(_, resource)| !resource.sparse)?;
        let (memory, _) = self.memory(target, size)?;
        // The planes of a disjoint image are bound one by one, and must not displace each other.
        let offset = bounded(self.spans.end_of(resource))?;
        self.rebind(resource, SparseBind { offset, size, target: Some(target) }, now);
        Some((Action::Bind, resource.0, memory.0 as u64))
    }

    fn bind_sparse(&mut self, id: ObjectId, binds: &[SparseBind], now: Step) -> Option<Summary> {
        let (resource, described) = self.resource(id).filter(|(_, resource)| resource.sparse)?;
        let fits = |bind: &SparseBind| {
            bind.offset.checked_add(bind.size).is_some_and(|end| end <= described.object.size)
                && bind.target.is_none_or(|target| self.memory(target, bind.size).is_some())
        };
        binds.iter().all(fits).then_some(())?;
        binds.iter().for_each(|&bind| self.rebind(resource, bind, now));
        Some((Action::BindSparse, resource.0, binds.len() as u64))
    }

    /// A queue may get to a bind after its resource or its memory has gone.
    fn rebind(&mut self, resource: ResourceIndex, bind: SparseBind, now: Step) {
        let SparseBind { offset, size, target } = bind;
        if size == 0 || self.history.resources[resource.0].object.until.is_some() {
            return;
        }
        self.spans.unbind(resource, offset..offset + size, now);
        if let Some(target @ (_, memory_offset)) = target
            && let Some((memory, Object { until: None, .. })) = self.memory(target, size)
        {
            self.spans.bind(Span::new(
                resource,
                offset..offset + size,
                (memory, memory_offset),
                now,
            ));
        }
    }
}

fn bounded(value: u64) -> Option<u64> {
    (value < MAX_VALUE).then_some(value)
}

fn is_drawable(aspect: &Blocks) -> bool {
    let count = |blocks: [u32; 3]| blocks.into_iter().map(u64::from).fold(1, u64::saturating_mul);
    aspect.block_size > 0
        && aspect.levels.len() <= MAX_LEVELS
        && aspect.levels.iter().all(|level| (1..=MAX_BLOCKS).contains(&count(level.blocks)))
}
