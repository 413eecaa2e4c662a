//! What a shader tells a thorough checker: the site of each access, its barriers and its overruns.

use std::sync::Arc;

use lacuna_check::{Class, Direction, Reach, Site, SyncOp, Usage};
use lacuna_ir::{Type, Val};
use rustc_hash::FxHashMap;
use spirv::{MemorySemantics as Semantics, Scope, StorageClass};

use super::Translator;
use super::pointer::Pointer;
use crate::binary::{Id, Operands};
use crate::request::{Manner, Overrun, Request, is_in_bounds};
use crate::stage::{Instrumentation, Stage};
use crate::values::CellPointer;

/// Marks an offset that some index has taken outside its array, so that it is outside its variable too.
const STRAYED: u32 = 1 << 31;
const MAX_NAME_WORDS: usize = 64;

#[derive(Default)]
pub(super) struct Instrument<'m> {
    names: FxHashMap<Id, Operands<'m>>,
    /// For a variable of a block, the block's type, whose name stands in for a missing one.
    blocks: FxHashMap<Id, Id>,
    /// What the atomic that is being translated does.
    pub atomic: Option<Direction>,
    /// Whether the module has the Vulkan memory model. The older one implies more.
    pub has_vulkan_model: bool,
}

impl<'m> Instrument<'m> {
    /// Takes an `OpName`.
    pub fn name(&mut self, operands: Operands<'m>) {
        self.names.extend(operands.get(0).ok().map(|id| (id, operands)));
    }

    fn name_of(&self, id: Id) -> Option<Arc<str>> {
        let own = |id| {
            let Operands(words) = self.names.get(&id)?;
            Some(Operands(&words[..words.len().min(MAX_NAME_WORDS)]).string(1).0)
                .filter(|name| !name.is_empty())
        };
        own(id).or_else(|| own(*self.blocks.get(&id)?)).map(Arc::from)
    }
}

fn reach(scope: u32) -> Option<Reach> {
    match Scope::from_u32(scope)? {
        Scope::Invocation => None,
        Scope::Subgroup => Some(Reach::Subgroup),
        Scope::Workgroup => Some(Reach::Workgroup),
        _ => Some(Reach::Device),
    }
}

/// Whether some semantics have `half`. Older compilers name storage classes and no order.
fn has_half(semantics: Semantics, half: Semantics) -> bool {
    let both = Semantics::ACQUIRE_RELEASE | Semantics::SEQUENTIALLY_CONSISTENT;
    let has_order = semantics.intersects(both | Semantics::ACQUIRE | Semantics::RELEASE);
    semantics.intersects(both | half)
        || !has_order && !semantics.difference(Semantics::VOLATILE).is_empty()
}

impl<'b> Translator<'b, '_> {
    pub fn is_instrumented(&self) -> bool {
        self.entry.instrumentation == Instrumentation::Full
    }

    /// What pointers into a variable carry to name it. Without a use for it, that would only part
    /// the copies of functions.
    pub fn variable_tag(&mut self, id: Id, block: Id) -> Option<Id> {
        self.is_instrumented().then(|| {
            self.instrument.blocks.insert(id, block);
            id
        })
    }

    /// Says where the next access is.
    pub fn place(&mut self, variable: Option<Id>, usage: Usage, atomic: Option<Direction>) {
        if !self.is_instrumented() {
            return;
        }
        let site = Site {
            word: self.sites.current.word as u32,
            variable: variable.and_then(|id| self.instrument.name_of(id)),
            line: self.sites.position.as_ref().map(|at| (Arc::clone(&at.file), at.line)),
        };
        if self.info.sites.last() != Some(&site) {
            self.info.sites.push(site);
        }
        let index = self.b.int(self.info.sites.len() as u32 - 1);
        self.imports.tell(Request::Place(Manner { usage, atomic }), &[index]);
    }

    /// Comes before each access to `count` scalars of a buffer, of workgroup memory or of private memory.
    pub fn announce(&mut self, to: &Pointer<'b>, (ty, count): (Type, usize), direction: Direction) {
        let is_shared = to.class == StorageClass::Workgroup;
        if !self.is_instrumented() || !(is_shared || Self::is_buffer(to) || Self::is_private(to)) {
            return;
        }
        let is_flag = to.qualifiers.volatile && !self.instrument.has_vulkan_model;
        let atomic = self.instrument.atomic.or(is_flag.then_some(direction));
        let usage = if to.qualifiers.invariant { Usage::Uniform } else { Usage::Storage };
        if direction != Direction::Read && !Self::is_private(to) {
            let unit = &mut self.info.narrowest_writes[usize::from(!is_shared)];
            *unit = Some(unit.map_or(ty.bytes(), |unit| unit.min(ty.bytes())));
        }
        if is_flag && direction == Direction::Read {
            self.imports.tell(Request::Sync(SyncOp::Acquire), &[]);
        }
        if !Self::is_private(to) {
            self.place(to.qualifiers.variable, usage, atomic);
        }
        let Some(limit) = to.limit.filter(|_| !Self::is_buffer(to)) else { return };
        let size = ty.bytes() * count as u32;
        let inside = is_in_bounds(to.offset, size, limit);
        let offset = (to.offset << 2).binary(lacuna_ir::BinaryOp::ShrS, 2);
        self.overrun(to.qualifiers.variable, Overrun::Bytes, !inside, [offset, limit]);
        if is_shared && self.entry.stage == Stage::Compute {
            self.imports
                .tell(Request::SharedAccess(direction, size), &[to.base, to.offset, inside]);
        }
    }

    fn overrun(
        &mut self,
        variable: Option<Id>,
        what: Overrun,
        happens: Val<'b>,
        numbers: [Val<'b>; 2],
    ) {
        let happens = happens & self.is_real();
        if happens.as_constant() != Some(0) {
            self.b.rarely(happens.any(), || {
                self.place(variable, Usage::Storage, None);
                self.imports.tell(Request::Overrun(what), &[happens, numbers[0], numbers[1]]);
            });
        }
    }

    /// Comes before each access to a variable that is kept out of memory.
    pub fn announce_cells(&mut self, pointer: &CellPointer<'b>) {
        for one in pointer.dynamic.iter().filter(|_| pointer.variable.is_some()) {
            self.overrun(
                pointer.variable,
                Overrun::Index,
                one.index.ge(one.count),
                [one.index, self.b.int(one.count)],
            );
        }
    }

    /// The offset of `pointer`, which has just been indexed in an array of `count`.
    pub fn guard_index(&self, pointer: &Pointer<'b>, index: Val<'b>, count: u32) -> Val<'b> {
        let is_own = Self::is_private(pointer) || pointer.class == StorageClass::Workgroup;
        if !self.is_instrumented() || !is_own || count == 0 {
            return pointer.offset;
        }
        index
            .to_signed(Type::I32)
            .lt(count)
            .select(pointer.offset, pointer.offset & u32::MAX >> 2 | STRAYED)
    }

    /// Comes before a barrier or an atomic, whose scope and semantics start `operands`.
    pub fn release(&mut self, operands: Operands<'_>) {
        let (scope, semantics) = self.ordering(operands);
        let resources =
            Semantics::UNIFORM_MEMORY | Semantics::IMAGE_MEMORY | Semantics::CROSS_WORKGROUP_MEMORY;
        let classes =
            [(Semantics::WORKGROUP_MEMORY, Class::Workgroup), (resources, Class::Resources)];
        for (bits, class) in classes.into_iter().filter(|_| has_half(semantics, Semantics::RELEASE))
        {
            if let Some(reach) = scope.filter(|_| semantics.intersects(bits)) {
                self.synchronise(SyncOp::Release(reach, class));
            }
        }
    }

    /// Comes after one.
    pub fn acquire(&mut self, operands: Operands<'_>) {
        let is_implied = self.instrument.atomic.is_some() && !self.instrument.has_vulkan_model;
        if is_implied || has_half(self.ordering(operands).1, Semantics::ACQUIRE) {
            self.synchronise(SyncOp::Acquire);
        }
    }

    /// Comes after the wait of a control barrier with this execution scope.
    pub fn pass_barrier(&mut self, scope: u32) {
        reach(scope).into_iter().for_each(|reach| self.synchronise(SyncOp::Barrier(reach)));
    }

    /// Comes before that wait. In the older memory model, a barrier always orders workgroup memory.
    pub fn reach_barrier(&mut self, scope: u32) {
        if let Some(reach) = reach(scope).filter(|_| !self.instrument.has_vulkan_model) {
            self.synchronise(SyncOp::Release(reach, Class::Workgroup));
        }
    }

    fn ordering(&self, operands: Operands<'_>) -> (Option<Reach>, Semantics) {
        let [scope, semantics] = [0, 1].map(|index| self.values.constant(operands, index).ok());
        (
            scope.map_or(Some(Reach::Device), reach),
            semantics.map_or(Semantics::all(), Semantics::from_bits_truncate),
        )
    }

    fn synchronise(&mut self, op: SyncOp) {
        if self.is_instrumented() {
            self.imports.tell(Request::Sync(op), &[]);
        }
    }
}
