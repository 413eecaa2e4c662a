//! Vertex fetch and the vertex shader.

use std::sync::Arc;

use lacuna_check::{Direction, Mode, Path, Usage};
use lacuna_ir::{LoadKind, Place, Register, Type, Val};
use lacuna_memory::DeviceAddress;
use lacuna_spirv::{BuiltIn, ShaderError, Slot, Stage};
use lacuna_texel::abi::{HostMut, HostPtr, field};
use lacuna_texel::accessor::paging::load_paged;
use lacuna_texel::accessor::track::{Facts, Space, set_invocations, set_place, track};
use lacuna_texel::accessor::{Addressing, Bounds, Probe, ProbeSite, begin_command};
use lacuna_texel::element::{WordLayout, Words, decode};

use crate::bindings::Bindings;
use crate::limits::MAX_VERTEX_BINDINGS;
use crate::linker::Linker;
use crate::record::RecordLayout;
use crate::runtime::{Linked, Params, RoutineKind};
use crate::shader::Shader;
use crate::splice::{Environment, Input, StageIo, for_each_index};
use crate::state::{VertexAttribute, VertexInput};

/// The routine that fetches and shades vertices.
pub enum Vertex {}

impl RoutineKind for Vertex {
    type Resources = Bindings;
    type State = VertexState;
    type Batch = VertexBatch;
}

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

/// The vertex buffers of a draw. Only the bindings that the key names are read.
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

/// Some vertices to shade.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct VertexBatch {
    /// `count` of them.
    pub ids: HostPtr<VertexId>,
    /// Room for `count` records.
    pub records: HostMut<u32>,
    /// The subgroup's private memory.
    pub scratch: HostMut<Register>,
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
    params: Params<'b, Vertex>,
    key: &'k VertexKey,
    vertex: Val<'b>,
    instance: Val<'b>,
    /// Whether the checker, if there is one, allows the fetches.
    may_fetch: Val<'b>,
}

impl<'b> VertexIo<'b, '_> {
    /// Where an attribute lies, in the lanes where that is inside its buffer, and the buffer's size.
    fn locate(&self, attribute: &VertexAttribute) -> (Place<'b>, Val<'b>) {
        let (buffers, format) = (self.params.state, attribute.format);
        let buffer = buffers.element(attribute.binding as usize % MAX_VERTEX_BINDINGS);
        let size = field!(buffer => VertexBuffer.size).get();
        let stride = field!(buffer => VertexBuffer.stride).get();
        let base_instance = field!(self.params.batch => VertexBatch.base_instance).get();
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
        let address = field!(buffer => VertexBuffer.address).get();
        (address.at(index * stride + attribute.offset).only_if(inside), size)
    }

    /// Tells the checker of the attributes that `shader` reads, and gives whether it may.
    fn probe(&self, linker: &Linker, shader: &Shader) -> Val<'b> {
        begin_command(field!(self.params.resources => Bindings.command));
        if linker.probes.tracks {
            set_invocations(self.vertex);
            let site = self.params.b.constant(Type::I64, linker.first_site(shader).nowhere().0);
            set_place(
                site,
                Mode { stage: lacuna_check::Stage::VertexInput, usage: Usage::Attribute },
                None,
            );
        }
        let attributes = self.key.input.attributes.iter();
        let read = attributes.filter(|one| shader.info().attributes.contains(&one.location));
        read.fold(self.params.b.bool(true), |all, attribute| {
            let (place, limit) = self.locate(attribute);
            let probe = Probe {
                site: ProbeSite::vertex_buffer(attribute.binding),
                path: Path::VertexFetch,
                direction: Direction::Read,
                addressing: if self.key.paged { Addressing::Either } else { Addressing::Direct },
                base: place.base,
                offset: place.offset,
                size: attribute.format.element_size().0 as u32,
                bounds: Some(Bounds { limit, inside: place.predicate }),
                is_real: self.params.b.bool(true),
                helpers_roam: false,
            };
            if linker.probes.tracks {
                let facts = Facts::whole(Space::Buffer, Direction::Read, probe.size);
                track(facts, (place.base, place.offset), place.base.like(0), place.predicate);
            }
            all & probe.emit()
        })
    }

    /// The words of an attribute's locations. Outside its buffer it reads as zero bits.
    fn fetch(&self, attribute: &VertexAttribute) -> Words<'b> {
        let format = attribute.format;
        let place = self.locate(attribute).0.only_if(self.may_fetch);
        let words: Words<'b> = if self.key.paged {
            let WordLayout { ty, count } = WordLayout::aligned(format);
            (0..count as u32)
                .map(|word| load_paged(place.plus(word * ty.bytes()), ty, LoadKind::Invariant))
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
    fn input(&self, input: Input<'b, '_>) -> Option<Val<'b>> {
        let b = self.params.b;
        Some(match input.slot {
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
            Slot::BuiltIn(BuiltIn::BaseVertex, _) => {
                field!(self.params.batch => VertexBatch.base_vertex).get()
            }
            Slot::BuiltIn(BuiltIn::BaseInstance, _) => {
                field!(self.params.batch => VertexBatch.base_instance).get()
            }
            Slot::BuiltIn(BuiltIn::DrawIndex, _) => {
                field!(self.params.batch => VertexBatch.draw_index).get()
            }
            Slot::BuiltIn(BuiltIn::ViewIndex, _) => {
                field!(self.params.batch => VertexBatch.view).get()
            }
            _ => return None,
        })
    }
}

impl Linker {
    /// The routine that shades a batch of vertices into records of `layout`.
    pub fn vertex_routine(
        &self,
        shader: &Shader,
        layout: &RecordLayout,
        key: &VertexKey,
    ) -> Result<Linked<Vertex>, ShaderError> {
        self.link(shader, Stage::Vertex, (layout.id, key.clone()), |params: Params<'_, Vertex>| {
            let Params { b, resources: bindings, batch, .. } = params;
            for_each_index(field!(batch => VertexBatch.count).get(), |index| {
                let id = field!(batch => VertexBatch.ids).follow().nth(index);
                let vertex = field!(id => VertexId.vertex).get_with(id);
                let instance = field!(id => VertexId.instance).get_with(id);
                let mut io = VertexIo { params, key, vertex, instance, may_fetch: b.bool(true) };
                if self.probes.checks {
                    io.may_fetch = io.probe(self, shader);
                }
                let scratch = field!(batch => VertexBatch.scratch);
                let outcome = self
                    .splice(shader, Environment { io: &io, bindings, scratch, paged: key.paged })?;
                layout.store(
                    field!(batch => VertexBatch.records).get().at(index * layout.stride()),
                    &outcome.outputs,
                    None,
                );
                Ok(())
            })
        })
    }
}
