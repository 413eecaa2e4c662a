//! Types.

use lacuna_ir::Type;
use rustc_hash::FxHashMap;
use spirv::{Dim, StorageClass};

use crate::binary::Id;
use crate::error::Reason;
use crate::limits::TILE_SIDE;

/// The specification's limit on struct nesting. It also bounds recursion over types here.
const MAX_DEPTH: u32 = 255;
/// The most scalars in a value that is handled as a whole.
const MAX_PARTS: u64 = 1 << 18;

#[derive(Clone, Copy, Debug)]
pub(crate) struct ImageType {
    pub dim: Dim,
    pub arrayed: bool,
    pub multisampled: bool,
    pub is_storage: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// Void, or a function.
    Nothing,
    Scalar(Type),
    Vector(Id, u32),
    Matrix(Id, u32),
    /// A cooperative matrix. Each lane has one column of it.
    Tile(Id),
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
    pub(super) fn leaf_parts(&self) -> &[Type] {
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
pub(crate) struct TypeDef {
    pub kind: Kind,
    /// How many scalars a value splits into.
    pub parts: u64,
    /// The same, but an empty structure counts as one. It bounds the work of walking a value.
    leaves: u64,
    /// The size in memory that has no explicit layout.
    pub size: u64,
    pub align: u64,
    pub has_array: bool,
    /// Whether it holds an image, a sampler or a bounded pointer, which routines trust.
    pub has_handle: bool,
    depth: u32,
    /// Where each member of a struct starts.
    starts: Vec<Start>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Start {
    /// The position of its first scalar among the parent's.
    pub part: u64,
    /// Its offset in memory that has no explicit layout.
    pub offset: u64,
}

/// The size of a scalar in memory.
pub(crate) fn stored_size(ty: Type) -> u32 {
    if ty == Type::Bool { 4 } else { ty.bytes() }
}

#[derive(Default)]
pub(crate) struct Types(FxHashMap<Id, TypeDef>);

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
        match kind {
            Kind::Vector(id, _) | Kind::Tile(id) if !matches!(self.kind(id)?, Kind::Scalar(_)) => {
                return Err(Reason::BadId { id, expected: "a scalar type" });
            }
            Kind::Matrix(id, _) if !matches!(self.kind(id)?, Kind::Vector(..)) => {
                return Err(Reason::BadId { id, expected: "a vector type" });
            }
            _ => {}
        }
        let leaves = kind.leaf_parts();
        let mut def = TypeDef {
            parts: leaves.len() as u64,
            leaves: leaves.len() as u64,
            size: leaves.iter().map(|&ty| u64::from(stored_size(ty))).sum(),
            align: leaves.first().map_or(1, |&ty| stored_size(ty).into()),
            has_array: matches!(kind, Kind::Array(..)),
            has_handle: !leaves.is_empty()
                && !matches!(
                    kind,
                    Kind::Scalar(_) | Kind::Pointer(StorageClass::PhysicalStorageBuffer, _)
                ),
            depth: 0,
            starts: Vec::new(),
            kind: kind.clone(),
        };
        let children: Vec<(Id, u32)> = match kind {
            Kind::Vector(child, count) | Kind::Matrix(child, count) | Kind::Array(child, count) => {
                vec![(child, count)]
            }
            Kind::Tile(child) => vec![(child, TILE_SIDE)],
            Kind::Struct(members) => members.into_iter().map(|member| (member, 1)).collect(),
            _ => Vec::new(),
        };
        // Saturating far below the maximum leaves room for the sums that callers make.
        let add =
            |total: u64, each: u64, count: u32| (total + each * u64::from(count)).min(1 << 31);
        for (child, count) in children {
            let child = self.get(child)?;
            let offset = def.size.next_multiple_of(child.align);
            if matches!(def.kind, Kind::Struct(_)) {
                def.starts.push(Start { part: def.parts, offset });
            }
            def.parts = add(def.parts, child.parts, count);
            def.leaves = add(def.leaves, child.leaves.max(1), count);
            def.size = add(offset, child.size, count);
            def.align = def.align.max(child.align);
            def.has_array |= child.has_array;
            def.has_handle |= child.has_handle;
            def.depth = def.depth.max(child.depth + 1);
        }
        def.size = def.size.next_multiple_of(def.align);
        Reason::at_most(def.depth, MAX_DEPTH, "levels of nested types")?;
        self.0.insert(id, def);
        Ok(())
    }

    /// How many members or elements a composite has.
    pub fn child_count(&self, id: Id) -> Result<u32, Reason> {
        Ok(match self.kind(id)? {
            &Kind::Vector(_, count) | &Kind::Matrix(_, count) | &Kind::Array(_, count) => count,
            Kind::Tile(_) => TILE_SIDE,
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
            &Kind::Tile(child) => Some(child),
            Kind::Struct(members) => members.get(index as usize).copied(),
            _ => None,
        }
        .ok_or(Reason::BadId { id, expected: "a composite with that member" })
    }

    /// Where one member or element starts.
    pub fn start(&self, id: Id, index: u32) -> Result<Start, Reason> {
        let (child, times) = (self.get(self.child(id, index)?)?, u64::from(index));
        let member = self.get(id)?.starts.get(index as usize).copied();
        Ok(member.unwrap_or(Start { part: child.parts * times, offset: child.size * times }))
    }

    /// Fails if a value is too large to be handled as a whole.
    pub fn ensure_splittable(&self, id: Id) -> Result<(), Reason> {
        Reason::at_most(self.get(id)?.leaves, MAX_PARTS, "scalars in one value")
    }

    /// The type of the first scalar of a value.
    pub fn scalar(&self, mut id: Id) -> Result<Type, Reason> {
        loop {
            match self.kind(id)?.leaf_parts() {
                [first, ..] => return Ok(*first),
                [] => id = self.child(id, 0)?,
            }
        }
    }

    pub fn pointer(&self, id: Id) -> Result<(StorageClass, Id), Reason> {
        match *self.kind(id)? {
            Kind::Pointer(class, pointee) => Ok((class, pointee)),
            _ => Err(Reason::BadId { id, expected: "a pointer type" }),
        }
    }
}
