//! Vertex fetch and the vertex shader.

use std::mem::offset_of;
use std::sync::Arc;

use lacuna_check::{Direction, Path};
use lacuna_jit::{Builder, LoadKind, Place, Routine, Type, Val};
use lacuna_memory::DeviceAddress;
use spirv::BuiltIn;

use super::{RecordLayout, field, for_each_index};
use crate::check::{Addressing, Bounds, Probe, Site, begin_shader};
use crate::limits::MAX_VERTEX_BINDINGS;
use crate::paging::load_paged;
use crate::runtime::WorkerHeader;
use crate::spirv::{Environment, Port, SamplePoint, StageIo};
use crate::texel::{WordLayout, Words, decode};
use crate::{Library, Shader, ShaderError, Slot, VertexAttribute, VertexInput};

/// What a vertex routine is specialised on.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct VertexKey {
    /// The attributes.
    pub input: Arc<VertexInput>,
    /// Whether any buffer that the routine reads may be sparse.
    pub paged: bool,
}

/// A bound vertex buffer.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct VertexBuffer {
    /// The first byte.
    pub address: DeviceAddress,
    /// How many bytes may be read, at most `i32::MAX`.
    pub size: u32,
    /// From one element to the next.
    pub stride: u32,
}

/// Parameter 2 of a vertex routine. Only the bindings that the key names are read.
pub type VertexState = [VertexBuffer; MAX_VERTEX_BINDINGS];

/// The vertex that one invocation shades.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct VertexId {
    /// `VertexIndex`.
    pub vertex: u32,
    /// `InstanceIndex`.
    pub instance: u32,
}

/// Parameter 3 of a vertex routine.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct VertexBatch {
    /// `count` [`VertexId`]s.
    pub ids: DeviceAddress,
    /// Room for `count` records.
    pub records: DeviceAddress,
    /// The subgroup's private memory.
    pub scratch: DeviceAddress,
    /// How many vertices there are.
    pub count: u32,
    /// `BaseVertex`.
    pub base_vertex: u32,
    /// `BaseInstance`.
    pub base_instance: u32,
    /// `DrawIndex`.
    pub draw_index: u32,
    /// `ViewIndex`.
    pub view: u32,
}

struct VertexIo<'b, 'k> {
    b: &'b Builder,
    key: &'k VertexKey,
    vertex: Val<'b>,
    instance: Val<'b>,
    /// Whether the checker, if there is one, allows the fetches.
    may_fetch: Val<'b>,
}

impl<'b> VertexIo<'b, '_> {
    /// Where an attribute lies, in the lanes where that is inside its buffer, and the buffer's size.
    fn locate(&self, attribute: &VertexAttribute) -> (Place<'b>, Val<'b>) {
        let (b, format) = (self.b, attribute.format);
        let buffer = b.param(2)
            + (attribute.binding as usize % MAX_VERTEX_BINDINGS * size_of::<VertexBuffer>()) as u32;
        let [size, stride] = [offset_of!(VertexBuffer, size), offset_of!(VertexBuffer, stride)]
            .map(|at| buffer.field(at, Type::I32));
        let base_instance = field!(b, 3, VertexBatch, base_instance, I32);
        let binding =
            self.key.input.bindings.iter().find(|binding| binding.binding == attribute.binding);
        let index = match binding.and_then(|binding| binding.instance_divisor) {
            None => self.vertex,
            Some(0) => base_instance,
            Some(divisor) => (self.instance - base_instance) / divisor + base_instance,
        };
        // Bounding the index, not the offset, leaves nothing to overflow.
        let end = attribute.offset.saturating_add(format.element_size().0 as u32);
        let inside = size.ge(end) & (stride.eq(0) | index.le((size - end) / stride));
        let address = buffer.field(offset_of!(VertexBuffer, address), Type::I64);
        (address.at(index * stride + attribute.offset).only_if(inside), size)
    }

    /// Tells the checker of the attributes that `shader` reads, and gives whether it may.
    fn probe(&self, shader: &Shader) -> Val<'b> {
        begin_shader(self.b);
        let attributes = self.key.input.attributes.iter();
        let read = attributes.filter(|one| shader.info().attributes.contains(&one.location));
        read.fold(self.b.bool(true), |all, attribute| {
            let (place, limit) = self.locate(attribute);
            let probe = Probe {
                site: Site::vertex_buffer(attribute.binding),
                path: Path::VertexFetch,
                direction: Direction::Read,
                addressing: if self.key.paged { Addressing::Either } else { Addressing::Direct },
                base: place.base,
                offset: place.offset,
                size: attribute.format.element_size().0 as u32,
                bounds: Some(Bounds { limit, inside: place.predicate }),
                is_real: self.b.bool(true),
                helpers_roam: false,
            };
            all & probe.emit()
        })
    }

    /// The words of an attribute's locations. Outside its buffer it reads as zero bits.
    fn fetch(&self, attribute: &VertexAttribute) -> Words<'b> {
        let (b, format) = (self.b, attribute.format);
        let place = self.locate(attribute).0.only_if(self.may_fetch);
        let words: Words<'b> = if self.key.paged {
            let WordLayout { ty, count } = WordLayout::aligned(format);
            let table = field!(b, 0, WorkerHeader, page_table, I64);
            (0..count as u32)
                .map(|word| {
                    load_paged(table, place.plus(word * ty.bytes()), ty, LoadKind::Invariant)
                })
                .collect()
        } else {
            let WordLayout { ty, count } = WordLayout::of(format);
            // One load takes at most four words.
            let four = |first: usize| {
                let count = (count - first).min(4);
                place.plus(first as u32 * ty.bytes()).load_many(ty, count, LoadKind::Invariant)
            };
            (0..count).step_by(4).flat_map(four).collect()
        };
        if format.channels()[0].bits == 64 { words } else { decode(format, &words).into() }
    }
}

impl<'b> StageIo<'b> for VertexIo<'b, '_> {
    fn input(&self, port: &Port, _: Option<SamplePoint<'b>>) -> Option<Val<'b>> {
        let b = self.b;
        Some(match port.slot {
            Slot::User(word) => {
                let mut attributes = self.key.input.attributes.iter();
                let fetched =
                    attributes.find(|one| one.locations().contains(&(word / 4))).and_then(|one| {
                        self.fetch(one).get((word - 4 * one.location) as usize).copied()
                    });
                fetched.unwrap_or(b.int(0))
            }
            Slot::BuiltIn(BuiltIn::VertexIndex, _) => self.vertex,
            Slot::BuiltIn(BuiltIn::InstanceIndex, _) => self.instance,
            Slot::BuiltIn(BuiltIn::BaseVertex, _) => field!(b, 3, VertexBatch, base_vertex, I32),
            Slot::BuiltIn(BuiltIn::BaseInstance, _) => {
                field!(b, 3, VertexBatch, base_instance, I32)
            }
            Slot::BuiltIn(BuiltIn::DrawIndex, _) => field!(b, 3, VertexBatch, draw_index, I32),
            Slot::BuiltIn(BuiltIn::ViewIndex, _) => field!(b, 3, VertexBatch, view, I32),
            _ => return None,
        })
    }
}

impl Library {
    /// The routine that shades a batch of vertices into records of `layout`.
    pub fn vertex_routine(
        &self,
        shader: &Shader,
        layout: &RecordLayout,
        key: &VertexKey,
    ) -> Result<Arc<Routine>, ShaderError> {
        self.build(|b| {
            for_each_index(b, field!(b, 3, VertexBatch, count, I32), |index| {
                let id =
                    field!(b, 3, VertexBatch, ids, I64).at(index * size_of::<VertexId>() as u32);
                let id = id.load_many(Type::I32, 2, LoadKind::Invariant);
                let may_fetch = b.bool(true);
                let mut io = VertexIo { b, key, vertex: id[0], instance: id[1], may_fetch };
                if self.probes.checks {
                    io.may_fetch = io.probe(shader);
                }
                let scratch = field!(b, 3, VertexBatch, scratch, I64);
                let outcome =
                    shader.translate(&Environment::new(b, Some(self), &io, scratch, key.paged))?;
                layout.store(
                    field!(b, 3, VertexBatch, records, I64).at(index * layout.stride()),
                    &outcome.outputs,
                    None,
                );
                Ok(())
            })
        })
    }
}
