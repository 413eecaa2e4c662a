//! Where each kind of variable lives.

use std::mem::offset_of;
use std::rc::Rc;

use lacuna_jit::{LANES, LoadKind, Type, Val};
use lacuna_memory::Bytes;
use smallvec::smallvec;
use spirv::{BuiltIn, Decoration, StorageClass};

use super::binary::{Id, Operands};
use super::object::{BufferArray, Cell, CellPointer, Data, Object, Qualifiers, Source, Vertex};
use super::translator::{Result, Translator};
use super::types::Kind;
use super::{BufferUse, Port};
use crate::check::Site;
use crate::error::Reason;
use crate::limits::{MAX_DYNAMIC_BUFFERS, MAX_PUSH_CONSTANTS, MAX_SETS};
use crate::{BindingKind, Bindings, Descriptor, Stage};

/// A private variable with arrays goes to memory above this many scalars. Below it, selecting among
/// registers is cheaper than indexing. One with handles never does, since memory starts as garbage.
const MAX_INDEXED_CELLS: u64 = 32;
const MAX_PRIVATE_BYTES: u64 = 4 << 20;
/// Well above the advertised limit, which an application counts with a different layout.
const MAX_SHARED_BYTES: u64 = 1 << 20;
/// Only outputs that overlap can reach this. Each vertex that a geometry shader emits copies them all.
const MAX_OUTPUT_SCALARS: usize = 1024;

/// Takes `size` bytes from the end of a region that has `used` bytes, and gives their offset.
fn allocate(used: &mut u64, size: u64, limit: u64, what: &'static str) -> Result<u32> {
    let start = used.next_multiple_of(16);
    *used = start + size;
    Reason::at_most(*used, limit, what).map(|()| start as u32)
}

impl<'b> Translator<'b, '_> {
    fn memory_pointer(
        &self,
        ty: Id,
        base: Val<'b>,
        size: Val<'b>,
        qualifiers: Qualifiers,
    ) -> Object<'b> {
        Object::Data(Data { ty, parts: smallvec![base, self.b.int(0), size], qualifiers })
    }

    pub fn variable(&mut self, words: Operands<'_>) -> Result<()> {
        let (ty, id) = (words.get(0)?, words.get(1)?);
        let (class, pointee) = self.types.pointer(ty)?;
        let def = self.types.get(pointee)?;
        let (size, initializer) = (def.size, words.get(3).ok());
        let limit = self.b.int(size as u32);
        let object = match class {
            StorageClass::Uniform | StorageClass::UniformConstant | StorageClass::StorageBuffer => {
                return self.define(id, Object::Resource(ty));
            }
            StorageClass::PushConstant => {
                let base = self.bindings() + offset_of!(Bindings, push_constants) as u32;
                let qualifiers = Qualifiers { invariant: true, ..Qualifiers::default() };
                self.memory_pointer(ty, base, self.b.int(MAX_PUSH_CONSTANTS as u32), qualifiers)
            }
            StorageClass::Workgroup => {
                let start = allocate(
                    &mut self.info.shared.0,
                    size,
                    MAX_SHARED_BYTES,
                    "bytes of workgroup memory",
                )?;
                self.info.zeroes_shared |= initializer.is_some();
                // Another stage has no such memory, but its module may declare some for a compute shader.
                let limit = if self.shader.stage == Stage::Compute { limit } else { self.b.int(0) };
                let object =
                    self.memory_pointer(ty, self.env.shared + start, limit, Qualifiers::default());
                return self.define(id, object);
            }
            StorageClass::Function | StorageClass::Private
                if def.has_array && !def.has_handle && def.parts > MAX_INDEXED_CELLS =>
            {
                let start = allocate(
                    &mut self.scratch_used,
                    size,
                    MAX_PRIVATE_BYTES,
                    "bytes of private memory",
                )?;
                self.info.scratch = self.info.scratch.max(Bytes(self.scratch_used * LANES as u64));
                self.memory_pointer(
                    ty,
                    self.env.scratch + start * LANES as u32,
                    limit,
                    Qualifiers::default(),
                )
            }
            StorageClass::Function
            | StorageClass::Private
            | StorageClass::Input
            | StorageClass::Output => {
                let (vertex, element) = if self.is_per_vertex(id, class, pointee)? {
                    (Vertex::All, self.types.child(pointee, 0)?)
                } else {
                    (Vertex::Only, pointee)
                };
                let cells = self.cells(id, class, element)?;
                Object::Cells(CellPointer {
                    pointee,
                    cells,
                    vertex,
                    first: 0,
                    dynamic: smallvec![],
                })
            }
            other => return Err(Reason::Unsupported(format!("storage class {other:?}"))),
        };
        if let Some(initializer) = initializer {
            let value = self.data(initializer)?;
            if class == StorageClass::Output && self.shader.stage == Stage::TessellationControl {
                // The patch's first invocation runs first, so it undoes no other's writes.
                let invocation = Port::built_in(BuiltIn::InvocationId, 0, Type::I32);
                let is_first = self.read_port(&invocation, None)?.eq(0);
                self.b.when(is_first, || self.store(&object, &value.parts))?;
            } else {
                self.store(&object, &value.parts)?;
            }
        }
        self.define(id, object)
    }

    fn cells(&mut self, id: Id, class: StorageClass, ty: Id) -> Result<Rc<[Cell<'b>]>> {
        let is_port = matches!(class, StorageClass::Input | StorageClass::Output);
        let mut ports = if is_port { self.ports(id, class, ty)? } else { Vec::new() }.into_iter();
        let types = self.part_types(ty)?;
        let cell = |ty| Cell {
            variable: self.b.variable(ty),
            port: ports.next(),
            is_written: false.into(),
        };
        let cells: Rc<[Cell<'b>]> = types.into_iter().map(cell).collect();
        if class == StorageClass::Output {
            self.output_count += cells.len().max(1);
            Reason::at_most(self.output_count, MAX_OUTPUT_SCALARS, "scalars in all outputs")?;
            self.outputs.push(Rc::clone(&cells));
        }
        Ok(cells)
    }

    /// The pointer that a descriptor variable stands for.
    pub fn resource(&mut self, id: Id, ty: Id) -> Result<Object<'b>> {
        let decoration = |id, decoration| self.decorations.get(id, decoration);
        let [set, number] = [Decoration::DescriptorSet, Decoration::Binding]
            .map(|one| decoration(id, one).unwrap_or(0));
        let binding =
            (self.shader.layout.binding(set, number).filter(|_| (set as usize) < MAX_SETS))
                .ok_or(Reason::MissingBinding { set, binding: number })?;
        let (class, pointee) = self.types.pointer(ty)?;
        let is_array = matches!(self.types.kind(pointee)?, Kind::Array(..));
        let block = if is_array { self.types.child(pointee, 0)? } else { pointee };
        if (class == StorageClass::UniformConstant) != (binding.kind == BindingKind::Handles) {
            return Err(Reason::WrongBinding { set, binding: number });
        }
        let expected = match (class, self.types.kind(block)?) {
            (
                StorageClass::UniformConstant,
                Kind::Image(_) | Kind::Sampler | Kind::SampledImage(_),
            )
            | (StorageClass::Uniform | StorageClass::StorageBuffer, Kind::Struct(_)) => None,
            (StorageClass::UniformConstant, _) => Some("a variable of images or samplers"),
            _ => Some("a variable of blocks"),
        };
        if let Some(expected) = expected {
            return Err(Reason::BadId { id, expected });
        }
        let is_storage = class == StorageClass::StorageBuffer
            || decoration(block, Decoration::BufferBlock).is_some();
        let volatile = decoration(id, Decoration::Volatile).is_some();
        let source = match binding.kind {
            BindingKind::InlineBlock => Source::Inline,
            _ if is_array => Source::Unknown,
            _ => Source::Descriptor(Site::binding(set, number)),
        };
        let qualifiers =
            Qualifiers { invariant: !is_storage, volatile, source, ..Qualifiers::default() };

        let start = self.set_address(set) + binding.offset.0 as u32;
        if binding.kind == BindingKind::InlineBlock {
            return Ok(self.memory_pointer(ty, start, self.b.int(binding.count), qualifiers));
        }
        if class == StorageClass::UniformConstant {
            let size = self.b.int((Descriptor::SIZE * binding.count).0 as u32);
            return Ok(self.memory_pointer(ty, start, size, qualifiers));
        }
        // The last binding of a set may be shorter than its layout says, so arrays are not walked.
        let count = (!is_array || binding.count == 1).then_some(1);
        let used = BufferUse { set, offset: binding.offset, count };
        self.info.buffers.extend((binding.count > 0).then_some(used));
        let array = BufferArray { ty, set, binding, qualifiers };
        Ok(if is_array {
            Object::Buffers(array)
        } else {
            Object::Data(self.buffer(&array, self.b.int(0)))
        })
    }

    fn set_address(&self, set: u32) -> Val<'b> {
        self.bindings().field(offset_of!(Bindings, sets) + 8 * set as usize, Type::I64)
    }

    /// The pointer to the start of one buffer of an array.
    pub fn buffer(&self, array: &BufferArray, index: Val<'b>) -> Data<'b> {
        let BufferArray { ty, set, binding, qualifiers } = *array;
        let Some(last) = binding.count.checked_sub(1) else {
            let parts = smallvec![self.b.constant(Type::I64, 0), self.b.int(0), self.b.int(0)];
            return Data { ty, parts, qualifiers };
        };
        let index = index.min(last);
        let descriptor =
            self.set_address(set).at(index * Descriptor::SIZE.0 as u32 + binding.offset.0 as u32);
        let mut base = descriptor.load(Type::I64, LoadKind::Invariant);
        let size = descriptor
            .plus(offset_of!(Descriptor, detail) as u32)
            .load(Type::I32, LoadKind::Invariant);
        if let BindingKind::DynamicBuffers { first_offset } = binding.kind {
            let position = index + (self.shader.layout.first_dynamic_offset(set) + first_offset);
            let offsets = self.bindings() + offset_of!(Bindings, dynamic_offsets) as u32;
            let offset = offsets.at(position.min(MAX_DYNAMIC_BUFFERS as u32 - 1) * 4);
            base = base + offset.load(Type::I32, LoadKind::Invariant).to(Type::I64);
        }
        Data { ty, parts: smallvec![base, self.b.int(0), size], qualifiers }
    }
}
