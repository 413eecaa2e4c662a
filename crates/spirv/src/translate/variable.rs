//! Where each kind of variable lives.

use std::rc::Rc;

use lacuna_ir::{LANES, Type, Val};
use smallvec::smallvec;
use spirv::{BuiltIn, Decoration, Dim, StorageClass};

use super::Translator;
use crate::binary::{Id, Operands};
use crate::error::{Reason, Result};
use crate::info::{BindingUse, ResourceKind};
use crate::layout::{BindingKind, BindingPoint, DESCRIPTOR_SIZE};
use crate::limits::{MAX_PUSH_CONSTANTS, MAX_SETS};
use crate::request::{Region, Request, ResourceOrigin};
use crate::stage::Stage;
use crate::values::{BufferArray, Cell, CellPointer, Data, Kind, Object, Port, Qualifiers, Vertex};

/// A private variable with arrays goes to memory above this many scalars. Below it, selecting among
/// registers is cheaper than indexing. One with handles never does, since memory starts as garbage.
const MAX_INDEXED_CELLS: u64 = 32;
const MAX_PRIVATE_BYTES: u64 = 4 << 20;
/// Well above the advertised limit, which an application counts with a different layout.
const MAX_SHARED_BYTES: u64 = 1 << 20;

/// Takes `size` bytes from the end of a region that has `used` bytes, and gives their offset.
fn allocate(used: &mut u64, size: u64) -> u32 {
    let start = used.next_multiple_of(16);
    *used = start + size;
    start as u32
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
        let (class, pointee) = self.values.types.pointer(ty)?;
        let own = Qualifiers { variable: self.variable_tag(id, pointee), ..Qualifiers::default() };
        let def = self.values.types.get(pointee)?;
        let (size, initializer) = (def.size, words.get(3).ok());
        let limit = self.b.int(size as u32);
        let object = match class {
            StorageClass::Uniform | StorageClass::UniformConstant | StorageClass::StorageBuffer => {
                return self.values.define(id, Object::Resource(ty));
            }
            StorageClass::PushConstant => {
                let base = self.imports.address(Region::PushConstants);
                let qualifiers = Qualifiers { invariant: true, ..Qualifiers::default() };
                self.memory_pointer(ty, base, self.b.int(MAX_PUSH_CONSTANTS as u32), qualifiers)
            }
            StorageClass::Workgroup => {
                let start = allocate(&mut self.info.shared.0, size);
                Reason::at_most(self.info.shared.0, MAX_SHARED_BYTES, "bytes of workgroup memory")?;
                self.info.zeroes_shared |= initializer.is_some();
                // Another stage has no such memory, but its module may declare some for a compute shader.
                let limit = if self.entry.stage == Stage::Compute { limit } else { self.b.int(0) };
                let base = self.imports.address(Region::Workgroup) + start;
                let volatile = self.values.decorations.get(id, Decoration::Volatile).is_some();
                let object = self.memory_pointer(ty, base, limit, Qualifiers { volatile, ..own });
                return self.values.define(id, object);
            }
            StorageClass::Function | StorageClass::Private
                if def.has_array && !def.has_handle && def.parts > MAX_INDEXED_CELLS =>
            {
                let start = allocate(&mut self.frame.private_used, size);
                self.use_private(self.frame.private_used)?;
                let start = (self.frame.private_start + start * LANES as u32).to(Type::I64);
                let base = self.imports.address(Region::Private) + start;
                self.memory_pointer(ty, base, limit, own)
            }
            StorageClass::Function
            | StorageClass::Private
            | StorageClass::Input
            | StorageClass::Output => {
                let (vertex, element) = if self.is_per_vertex(id, class, pointee)? {
                    (Vertex::All, self.values.types.child(pointee, 0)?)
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
                    is_local: class == StorageClass::Function,
                    variable: own.variable.filter(|_| {
                        matches!(class, StorageClass::Function | StorageClass::Private)
                    }),
                })
            }
            other => return Err(Reason::Unsupported(format!("storage class {other:?}"))),
        };
        if let Some(initializer) = initializer {
            let value = self.data(initializer)?;
            if class == StorageClass::Output && self.entry.stage == Stage::TessellationControl {
                // The patch's first invocation runs first, so it undoes no other's writes.
                let invocation = Port::built_in(BuiltIn::InvocationId, 0, Type::I32);
                let is_first = self.read_port(&invocation, None)?.eq(0);
                self.b.when(is_first, || self.store(&object, &value.parts))?;
            } else {
                self.store(&object, &value.parts)?;
            }
        }
        self.values.define(id, object)
    }

    /// Notes that the function needs so many private bytes for each lane.
    pub fn use_private(&mut self, bytes: u64) -> Result<()> {
        self.frame.needs.private = self.frame.needs.private.max(bytes);
        Reason::at_most(bytes, MAX_PRIVATE_BYTES, "bytes of private memory")
    }

    fn cells(&mut self, id: Id, class: StorageClass, ty: Id) -> Result<Rc<[Cell<'b>]>> {
        let is_port = matches!(class, StorageClass::Input | StorageClass::Output);
        let mut ports = if is_port { self.ports(id, class, ty)? } else { Vec::new() }.into_iter();
        let types = self.values.part_types(ty)?;
        let cell = |ty| Cell::new(self.b.variable(ty), ports.next());
        let cells: Rc<[Cell<'b>]> = types.into_iter().map(cell).collect();
        if class == StorageClass::Output {
            self.outputs.add(&cells)?;
        }
        Ok(cells)
    }

    /// The pointer that a descriptor variable stands for.
    pub fn resource(&mut self, id: Id, ty: Id) -> Result<Object<'b>> {
        let decoration = |id, decoration| self.values.decorations.get(id, decoration);
        let [set, number] = [Decoration::DescriptorSet, Decoration::Binding]
            .map(|one| decoration(id, one).unwrap_or(0));
        let point = BindingPoint { set, binding: number };
        let binding = (self.entry.layout.binding(point).filter(|_| (set as usize) < MAX_SETS))
            .ok_or(Reason::MissingBinding { set, binding: number })?;
        let (class, pointee) = self.values.types.pointer(ty)?;
        let is_array = matches!(self.values.types.kind(pointee)?, Kind::Array(..));
        let block = if is_array { self.values.types.child(pointee, 0)? } else { pointee };
        if (class == StorageClass::UniformConstant) != (binding.kind == BindingKind::Handles) {
            return Err(Reason::WrongBinding { set, binding: number });
        }
        let expected = match (class, self.values.types.kind(block)?) {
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
        let origin = match binding.kind {
            BindingKind::InlineBlock => ResourceOrigin::Inline,
            _ if is_array => ResourceOrigin::Array(point),
            _ => ResourceOrigin::Descriptor(point),
        };
        let variable = self.variable_tag(id, block);
        let qualifiers = Qualifiers {
            invariant: !is_storage,
            volatile,
            origin,
            variable,
            ..Qualifiers::default()
        };
        let kind = match self.values.types.kind(block)? {
            Kind::Image(image) if image.dim == Dim::DimSubpassData => ResourceKind::InputAttachment,
            Kind::Image(_) | Kind::SampledImage(_) => ResourceKind::View,
            Kind::Struct(_) if origin != ResourceOrigin::Inline => ResourceKind::Buffer,
            _ => ResourceKind::HostOnly,
        };
        let first_use = BindingUse { layout: binding, kind, is_array, is_written: false };
        let used = self.info.bindings.entry(point).or_insert(first_use);
        used.is_array |= is_array;
        if used.kind != kind {
            // Variables of different types share a binding of images and samplers.
            used.kind = ResourceKind::View;
        }

        let size = match binding.kind {
            BindingKind::InlineBlock => Some(binding.count),
            BindingKind::Handles => Some((DESCRIPTOR_SIZE * binding.count).0 as u32),
            BindingKind::Buffers | BindingKind::DynamicBuffers { .. } => None,
        };
        if let Some(size) = size {
            let start = self.imports.address(Region::Set(set)) + binding.offset.0 as u32;
            return Ok(self.memory_pointer(ty, start, self.b.int(size), qualifiers));
        }
        let array = BufferArray { ty, set, binding, qualifiers };
        Ok(if is_array {
            Object::Buffers(array)
        } else {
            Object::Data(self.buffer(&array, self.b.int(0)))
        })
    }

    /// The pointer to the start of one buffer of an array.
    pub fn buffer(&mut self, array: &BufferArray, index: Val<'b>) -> Data<'b> {
        let BufferArray { ty, set, binding, qualifiers } = *array;
        let Some(last) = binding.count.checked_sub(1) else {
            let parts = smallvec![self.b.constant(Type::I64, 0), self.b.int(0), self.b.int(0)];
            return Data { ty, parts, qualifiers };
        };
        let first_dynamic_offset = match binding.kind {
            BindingKind::DynamicBuffers { first_offset } => Some(first_offset),
            BindingKind::Buffers | BindingKind::Handles | BindingKind::InlineBlock => None,
        };
        let request = Request::Buffer { set, offset: binding.offset, first_dynamic_offset };
        let range = self.imports.ask(request, &[index.min(last)], &[Type::I64, Type::I32]);
        Data { ty, parts: smallvec![range[0], self.b.int(0), range[1]], qualifiers }
    }
}
