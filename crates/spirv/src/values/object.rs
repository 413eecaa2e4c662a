//! What an ID stands for while a shader is translated.

use std::cell::Cell as Flag;
use std::rc::Rc;

use lacuna_ir::{Val, Variable};
use smallvec::SmallVec;

use super::Port;
use crate::binary::Id;
use crate::layout::BindingLayout;
use crate::request::ResourceOrigin;

/// The scalars of a value, in order.
pub(crate) type Parts<'b> = SmallVec<[Val<'b>; 4]>;

/// What a pointer into memory knows from the members that led to it.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Qualifiers {
    pub matrix_stride: u32,
    pub row_major: bool,
    /// Set in a pointer to one column of a row-major matrix.
    pub component_stride: Option<u32>,
    pub volatile: bool,
    /// Nothing writes the memory while a routine runs.
    pub invariant: bool,
    /// The binding that a pointer or an image comes from.
    pub origin: ResourceOrigin,
    /// The variable that it comes from, if the shader is instrumented.
    pub variable: Option<Id>,
}

/// A value. Pointers into memory, images and samplers are values too.
#[derive(Clone)]
pub(crate) struct Data<'b> {
    pub ty: Id,
    pub parts: Parts<'b>,
    pub qualifiers: Qualifiers,
}

/// One scalar of a variable that is kept out of memory.
pub(crate) struct Cell<'b> {
    pub variable: Variable<'b>,
    /// Set in inputs and outputs.
    pub port: Option<Port>,
    pub is_written: Flag<bool>,
}

impl<'b> Cell<'b> {
    pub fn new(variable: Variable<'b>, port: Option<Port>) -> Self {
        Self { variable, port, is_written: false.into() }
    }
}

/// An index that is known only at run time.
#[derive(Clone, Copy)]
pub(crate) struct DynamicIndex<'b> {
    pub index: Val<'b>,
    pub count: u32,
    /// The cells from one element to the next.
    pub stride: usize,
}

/// Which vertex of a primitive or a patch a pointer is to. Every vertex has the same cells.
#[derive(Clone, Copy)]
pub(crate) enum Vertex<'b> {
    /// The variable is not an array of vertices.
    Only,
    /// The pointee is the whole array.
    All,
    One(Val<'b>),
}

/// A pointer into a variable that is kept out of memory.
#[derive(Clone)]
pub(crate) struct CellPointer<'b> {
    pub pointee: Id,
    pub cells: Rc<[Cell<'b>]>,
    pub vertex: Vertex<'b>,
    pub first: usize,
    pub dynamic: SmallVec<[DynamicIndex<'b>; 1]>,
    /// Whether the variable is a function's own, so that no callee can name it.
    pub is_local: bool,
    /// The variable, if it is a private one and the shader is instrumented.
    pub variable: Option<Id>,
}

impl<'b> CellPointer<'b> {
    /// The `count` cells of the pointee, if they are known and belong to a function's own variable.
    pub fn local_cells(&self, count: usize) -> Option<&[Cell<'b>]> {
        self.cells
            .get(self.first..self.first + count)
            .filter(|_| self.is_local && self.dynamic.is_empty())
    }
}

/// A pointer to an array of buffer descriptors, before it is indexed.
#[derive(Clone, Copy)]
pub(crate) struct BufferArray {
    pub ty: Id,
    pub set: u32,
    pub binding: BindingLayout,
    pub qualifiers: Qualifiers,
}

/// The element of an image that an atomic works on.
#[derive(Clone, Copy)]
pub(crate) struct TexelPointer {
    pub image: Id,
    pub coordinate: Id,
    pub sample: Id,
}

#[derive(Clone)]
pub(crate) enum Object<'b> {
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
