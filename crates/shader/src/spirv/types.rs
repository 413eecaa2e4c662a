//! Types and decorations.

use lacuna_jit::Type;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use spirv::{Decoration, Dim, StorageClass};

use super::binary::Id;
use crate::error::Reason;

/// The specification's limit on struct nesting. It also bounds recursion over types here.
const MAX_DEPTH: u32 = 255;
/// The most scalars in a value that is handled as a whole.
pub(super) const MAX_PARTS: u64 = 1 << 18;

#[derive(Clone, Copy, Debug)]
pub(super) struct ImageType {
    pub dim: Dim,
    pub arrayed: bool,
    pub multisampled: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    /// Void, or a function.
    Nothing,
    Scalar(Type),
    Vector(Id, u32),
    Matrix(Id, u32),
    /// A runtime array has a count of zero.
    Array(Id, u32),
    Struct(Vec<Id>),
    Pointer(StorageClass, Id),
    Image(ImageType),
    Sampler,
    SampledImage(ImageType),
}

impl Kind {
    /// The scalars that stand for a value that is not a composite.
    fn leaf_parts(&self) -> &[Type] {
        match self {
            Self::Scalar(ty) => std::slice::from_ref(ty),
            Self::Pointer(StorageClass::PhysicalStorageBuffer, _)
            | Self::Image(_)
            | Self::Sampler => &[Type::I64],
            // A base, an offset and a limit.
            Self::Pointer(..) => &[Type::I64, Type::I32, Type::I32],
            Self::SampledImage(_) => &[Type::I64, Type::I64],
            _ => &[],
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct TypeDef {
    pub kind: Kind,
    /// How many scalars a value splits into.
    pub parts: u64,
    /// The same, but an empty structure counts as one. It bounds the work of walking a value.
    leaves: u64,
    /// The size in memory that has no explicit layout.
    pub size: u64,
    pub align: u64,
    pub has_array: bool,
    depth: u32,
}

/// The size of a scalar in memory.
pub(super) fn stored_size(ty: Type) -> u32 {
    if ty == Type::Bool { 4 } else { ty.bytes() }
}

#[derive(Default)]
pub(super) struct Types(FxHashMap<Id, TypeDef>);

impl Types {
    pub fn get(&self, id: Id) -> Result<&TypeDef, Reason> {
        self.0.get(&id).ok_or(Reason::BadId { id, expected: "a type" })
    }

    pub fn kind(&self, id: Id) -> Result<&Kind, Reason> {
        Ok(&self.get(id)?.kind)
    }

    pub fn define(&mut self, id: Id, kind: Kind) -> Result<(), Reason> {
        // Only a forward pointer is defined twice. Anything else could close a cycle.
        if self.0.get(&id).is_some_and(|earlier| {
            !matches!((&earlier.kind, &kind), (Kind::Pointer(old, _), Kind::Pointer(new, _)) if old == new)
        }) {
            return Err(Reason::Malformed("it redefines a type"));
        }
        let leaves = kind.leaf_parts();
        let mut def = TypeDef {
            parts: leaves.len() as u64,
            leaves: leaves.len() as u64,
            size: leaves.iter().map(|&ty| u64::from(stored_size(ty))).sum(),
            align: leaves.first().map_or(1, |&ty| stored_size(ty).into()),
            has_array: matches!(kind, Kind::Array(..)),
            depth: 0,
            kind: kind.clone(),
        };
        let children: Vec<(Id, u32)> = match kind {
            Kind::Vector(child, count) | Kind::Matrix(child, count) | Kind::Array(child, count) => {
                vec![(child, count)]
            }
            Kind::Struct(members) => members.into_iter().map(|member| (member, 1)).collect(),
            _ => Vec::new(),
        };
        // Saturating far below the maximum leaves room for the sums that callers make.
        let add =
            |total: u64, each: u64, count: u32| (total + each * u64::from(count)).min(1 << 31);
        for (child, count) in children {
            let child = self.get(child)?;
            def.parts = add(def.parts, child.parts, count);
            def.leaves = add(def.leaves, child.leaves.max(1), count);
            def.size = add(def.size.next_multiple_of(child.align), child.size, count);
            def.align = def.align.max(child.align);
            def.has_array |= child.has_array;
            def.depth = def.depth.max(child.depth + 1);
        }
        def.size = def.size.next_multiple_of(def.align);
        if def.depth > MAX_DEPTH {
            return Err(Reason::TooLarge {
                what: "levels of nested types",
                limit: MAX_DEPTH.into(),
            });
        }
        self.0.insert(id, def);
        Ok(())
    }

    /// How many members or elements a composite has.
    pub fn child_count(&self, id: Id) -> Result<u32, Reason> {
        Ok(match self.kind(id)? {
            &Kind::Vector(_, count) | &Kind::Matrix(_, count) | &Kind::Array(_, count) => count,
            Kind::Struct(members) => members.len() as u32,
            _ => 0,
        })
    }

    /// The type of one member or element.
    pub fn child(&self, id: Id, index: u32) -> Result<Id, Reason> {
        match self.kind(id)? {
            &Kind::Vector(child, _) | &Kind::Matrix(child, _) | &Kind::Array(child, _) => {
                Some(child)
            }
            Kind::Struct(members) => members.get(index as usize).copied(),
            _ => None,
        }
        .ok_or(Reason::BadId { id, expected: "a composite with that member" })
    }

    /// The position of a child's first scalar among its parent's.
    pub fn first_part(&self, id: Id, index: u32) -> Result<usize, Reason> {
        Ok(match self.kind(id)? {
            Kind::Struct(members) => {
                let before = members.iter().take(index as usize);
                before.map(|&member| Ok(self.get(member)?.parts)).sum::<Result<u64, Reason>>()?
            }
            _ => self.get(self.child(id, index)?)?.parts * u64::from(index),
        } as usize)
    }

    /// Where a member starts in a struct that has no explicit layout.
    pub fn natural_offset(&self, members: &[Id], index: usize) -> Result<u32, Reason> {
        let (mut start, mut end) = (0, 0u64);
        for &member in members.iter().take(index + 1) {
            let member = self.get(member)?;
            start = end.next_multiple_of(member.align);
            end = start + member.size;
        }
        Ok(start as u32)
    }

    /// The type of each scalar of a value.
    pub fn part_types(&self, id: Id) -> Result<SmallVec<[Type; 16]>, Reason> {
        let def = self.get(id)?;
        if def.leaves > MAX_PARTS {
            return Err(Reason::TooLarge { what: "scalars in one value", limit: MAX_PARTS });
        }
        let mut types = SmallVec::from_slice(def.kind.leaf_parts());
        for index in 0..self.child_count(id)? {
            types.extend(self.part_types(self.child(id, index)?)?);
        }
        Ok(types)
    }

    /// The type of the first scalar of a value.
    pub fn scalar(&self, id: Id) -> Result<Type, Reason> {
        match self.kind(id)?.leaf_parts() {
            [first, ..] => Ok(*first),
            [] => self.scalar(self.child(id, 0)?),
        }
    }

    pub fn pointer(&self, id: Id) -> Result<(StorageClass, Id), Reason> {
        match *self.kind(id)? {
            Kind::Pointer(class, pointee) => Ok((class, pointee)),
            _ => Err(Reason::BadId { id, expected: "a pointer type" }),
        }
    }
}

/// An ID, or one member of it.
pub(super) type Target = (Id, Option<u32>);

/// Each decoration with its first operand.
#[derive(Default)]
pub(super) struct Decorations(FxHashMap<Target, SmallVec<[(u32, u32); 3]>>);

impl Decorations {
    pub fn add(&mut self, target: Target, words: &[u32]) {
        if let Some((&decoration, operands)) = words.split_first() {
            let operand = operands.first().copied().unwrap_or(0);
            self.0.entry(target).or_default().push((decoration, operand));
        }
    }

    pub fn add_group(&mut self, target: Target, group: Id) {
        let shared = self.0.get(&(group, None)).cloned().unwrap_or_default();
        let own = self.0.entry(target).or_default();
        own.extend(shared);
        own.sort_unstable();
        own.dedup();
    }

    pub fn of(&self, target: Target, decoration: Decoration) -> Option<u32> {
        let found = self.0.get(&target)?.iter().find(|(own, _)| *own == decoration as u32);
        found.map(|&(_, operand)| operand)
    }

    pub fn get(&self, id: Id, decoration: Decoration) -> Option<u32> {
        self.of((id, None), decoration)
    }
}
