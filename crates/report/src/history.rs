//! The life of one device, as the page gets it.

use std::ops::Range;

use lacuna_trace::{DeviceInfo, IncidentKind, Micros, ResourceKind};
use serde::ser::SerializeMap;
use serde::{Serialize, Serializer};

use super::columns::{Column, Dictionary};

/// A place among a device's records. The state at a step is that after its record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
pub struct Step(pub u32);

/// A place in [`History::memories`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct MemoryIndex(pub usize);

/// A place in [`History::resources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ResourceIndex(pub usize);

#[derive(Serialize)]
pub struct History {
    pub info: DeviceInfo,
    /// Whether the device was destroyed.
    pub closed: bool,
    #[serde(serialize_with = "pack_memories")]
    pub memories: Vec<Memory>,
    #[serde(serialize_with = "pack_resources")]
    pub resources: Vec<Resource>,
    pub incidents: Vec<Incident>,
    #[serde(serialize_with = "pack_steps")]
    pub steps: Vec<Happening>,
    #[serde(serialize_with = "pack_spans")]
    pub spans: Vec<Span>,
}

/// What allocations and resources have in common.
pub struct Object {
    /// The last debug name that it had.
    pub name: String,
    pub handle: Option<u64>,
    pub size: u64,
    pub from: Step,
    pub until: Option<Step>,
}

pub struct Memory {
    pub object: Object,
    pub memory_type: u32,
}

pub struct Resource {
    pub object: Object,
    pub sparse: bool,
    pub kind: ResourceKind,
}

#[derive(Serialize)]
pub struct Incident {
    pub step: Step,
    pub kind: IncidentKind,
    pub message: String,
}

/// Bytes of a resource that had the same memory behind them for a while.
#[derive(Clone, Copy, Debug)]
pub struct Span {
    pub resource: ResourceIndex,
    pub offset: u64,
    pub size: u64,
    pub memory: MemoryIndex,
    pub memory_offset: u64,
    /// Earlier than `from` if this is what a later bind left of a longer span.
    pub bound: Step,
    pub from: Step,
    pub until: Option<Step>,
}

impl Span {
    /// The span that a bind starts.
    pub fn new(
        resource: ResourceIndex,
        Range { start: offset, end }: Range<u64>,
        (memory, memory_offset): (MemoryIndex, u64),
        now: Step,
    ) -> Self {
        let size = end - offset;
        Self { resource, offset, size, memory, memory_offset, bound: now, from: now, until: None }
    }

    pub fn end(&self) -> u64 {
        self.offset + self.size
    }
}

/// What a step was.
pub struct Happening {
    pub time: Micros,
    pub action: Action,
    /// The place of an allocation, resource, heap, queue family or incident, as `action` implies.
    pub subject: usize,
    /// The count of binds, the allocation that was bound, the budget, or the queue's index.
    pub detail: u64,
}

/// `Action` in `assets/data.js` has the same order.
#[derive(Clone, Copy)]
pub enum Action {
    Open,
    Close,
    Allocate,
    Free,
    Create,
    Destroy,
    Bind,
    BindSparse,
    Submit,
    SubmitBinds,
    Present,
    Budget,
    Incident,
}

/// How many steps something lasted, or zero if it never ended.
fn lasted(from: Step, until: Option<Step>) -> u64 {
    until.map_or(0, |until| until.0 - from.0).into()
}

fn pack_objects<S: Serializer, T>(
    rows: &[T],
    object: impl Fn(&T) -> &Object,
    serializer: S,
) -> Result<S::SerializeMap, S::Error> {
    let column = |value: fn(&Object) -> u64| Column::of(rows, |row| value(object(row)));
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("name", &Dictionary::of(rows.iter().map(|row| &object(row).name)))?;
    map.serialize_entry("handle", &column(|it| it.handle.unwrap_or(0)))?;
    map.serialize_entry("size", &column(|it| it.size))?;
    map.serialize_entry("from", &column(|it| it.from.0.into()))?;
    map.serialize_entry("steps", &column(|it| lasted(it.from, it.until)))?;
    Ok(map)
}

fn pack_memories<S: Serializer>(memories: &[Memory], serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = pack_objects(memories, |memory| &memory.object, serializer)?;
    map.serialize_entry("type", &Column::of(memories, |memory| memory.memory_type.into()))?;
    map.end()
}

fn pack_resources<S: Serializer>(resources: &[Resource], serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = pack_objects(resources, |resource| &resource.object, serializer)?;
    map.serialize_entry("sparse", &Column::of(resources, |resource| resource.sparse.into()))?;
    map.serialize_entry("kind", &Dictionary::of(resources.iter().map(|resource| &resource.kind)))?;
    map.end()
}

fn pack_steps<S: Serializer>(steps: &[Happening], serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("time", &Column::of(steps, |step| step.time.0))?;
    map.serialize_entry("action", &Column::of(steps, |step| step.action as u64))?;
    map.serialize_entry("subject", &Column::of(steps, |step| step.subject as u64))?;
    map.serialize_entry("detail", &Column::of(steps, |step| step.detail))?;
    map.end()
}

fn pack_spans<S: Serializer>(spans: &[Span], serializer: S) -> Result<S::Ok, S::Error> {
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("resource", &Column::of(spans, |span| span.resource.0 as u64))?;
    map.serialize_entry("offset", &Column::of(spans, |span| span.offset))?;
    map.serialize_entry("size", &Column::of(spans, |span| span.size))?;
    map.serialize_entry("memory", &Column::of(spans, |span| span.memory.0 as u64))?;
    map.serialize_entry("memoryOffset", &Column::of(spans, |span| span.memory_offset))?;
    map.serialize_entry("from", &Column::of(spans, |span| span.from.0.into()))?;
    map.serialize_entry("age", &Column::of(spans, |span| (span.from.0 - span.bound.0).into()))?;
    map.serialize_entry("steps", &Column::of(spans, |span| lasted(span.from, span.until)))?;
    map.end()
}
