//! What an ID stands for while a shader is translated.

use std::cell::Cell as Flag;
use std::rc::Rc;

use lacuna_jit::{Val, Variable};
use smallvec::SmallVec;

use super::Port;
use super::binary::Id;
use crate::BindingLayout;
use crate::check::Site;

/// The scalars of a value, in order.
pub(super) type Parts<'b> = SmallVec<[Val<'b>; 4]>;

/// What a pointer into memory knows from the members that led to it.
#[derive(Clone, Copy, Default)]
pub(super) struct Qualifiers {
    pub matrix_stride: u32,
    pub row_major: bool,
    /// Set in a pointer to one column of a row-major matrix.
    pub component_stride: Option<u32>,
    pub volatile: bool,
    /// Nothing writes the memory while a routine runs.
    pub invariant: bool,
    pub source: Source,
}

/// What is known of the buffer that a pointer is into.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Source {
    #[default]
    Unknown,
    /// It is always that of one descriptor.
    Descriptor(Site),
    /// It is an inline uniform block, which lies in its set and not in device memory.
    Inline,
}

/// A value. Pointers into memory, images and samplers are values too.
#[derive(Clone)]
pub(super) struct Data<'b> {
    pub ty: Id,
    pub parts: Parts<'b>,
    pub qualifiers: Qualifiers,
}

/// One scalar of a variable that is kept out of memory.
pub(super) struct Cell<'b> {
    pub variable: Variable<'b>,
    /// Set in inputs and outputs.
    pub port: Option<Port>,
    pub is_written: Flag<bool>,
}

/// An index that is known only at run time.
#[derive(Clone, Copy)]
pub(super) struct DynamicIndex<'b> {
    pub index: Val<'b>,
    pub count: u32,
    /// The cells from one element to the next.
    pub stride: usize,
}

/// Which vertex of a primitive or a patch a pointer is to. Every vertex has the same cells.
#[derive(Clone, Copy)]
pub(super) enum Vertex<'b> {
    /// The variable is not an array of vertices.
    Only,
    /// The pointee is the whole array.
    All,
    One(Val<'b>),
}

/// A pointer into a variable that is kept out of memory.
#[derive(Clone)]
pub(super) struct CellPointer<'b> {
    pub pointee: Id,
    pub cells: Rc<[Cell<'b>]>,
    pub vertex: Vertex<'b>,
    pub first: usize,
    pub dynamic: SmallVec<[DynamicIndex<'b>; 1]>,
}

/// A pointer to an array of buffer descriptors, before it is indexed.
#[derive(Clone, Copy)]
pub(super) struct BufferArray {
    pub ty: Id,
    pub set: u32,
    pub binding: BindingLayout,
    pub qualifiers: Qualifiers,
}

/// The element of an image that an atomic works on.
#[derive(Clone, Copy)]
pub(super) struct TexelPointer {
    pub image: Id,
    pub coordinate: Id,
    pub sample: Id,
}

#[derive(Clone)]
pub(super) enum Object<'b> {
    Data(Data<'b>),
    Cells(CellPointer<'b>),
    Buffers(BufferArray),
    Texel(TexelPointer),
    /// A descriptor variable with this pointer type. It is looked up in the layout only if used.
    Resource(Id),
}

impl<'b> Object<'b> {
    pub fn data(ty: Id, parts: Parts<'b>) -> Self {
        Self::Data(Data { ty, parts, qualifiers: Qualifiers::default() })
    }

    /// The steps that copying it takes.
    pub fn weight(&self) -> usize {
        match self {
            Self::Data(data) => data.parts.len(),
            Self::Cells(pointer) => 2 * pointer.dynamic.len(),
            _ => 0,
        }
    }
}
