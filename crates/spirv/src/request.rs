//! What a shader asks of the routine around it.

use std::fmt;
use std::sync::Arc;

use lacuna_check::{Direction, SyncOp, Usage};
use lacuna_ir::{AtomicOp, Effect, LoadKind, Val};
use lacuna_memory::Bytes;
use lacuna_texel::sampling::{ImageOp, ViewQuery};

use crate::layout::BindingPoint;
use crate::slot::{Interpolation, Slot};

/// The meaning of one import. Each variant lists its arguments, then its results. A *word* is an `I32`,
/// and a *vertex* or an *index* is an `I32` that may be any number.
#[derive(Clone, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Request {
    /// `(what the point takes) -> word`: an input of the invocation.
    Input(Slot, Interpolation, SamplePoint),
    /// `(vertex) -> word`: an input of one vertex of a primitive or a patch.
    VertexInput(Slot),
    /// `([vertex]) -> word`: an output of a control shader, of one control point or of the patch.
    LoadOutput(Slot),
    /// `(word, wanted, [vertex])`: writes such an output.
    StoreOutput(Slot),
    /// `(a word for each slot)`: emits a vertex to a stream.
    EmitVertex(u32, Arc<[Slot]>),
    /// Ends the strip of a stream.
    EndPrimitive(u32),
    /// Waits for the other subgroups of the workgroup or the patch.
    Barrier,
    /// Starts each round of each loop, so that the shader can be stopped.
    Poll,
    /// `-> address`: where a block of host memory starts.
    Address(Region),
    /// `(base, offset, is_in_bounds) -> address`: one half of a descriptor in a set.
    Handle(Handle),
    /// `(index) -> address, size`: a buffer descriptor. The index is within the binding.
    Buffer {
        /// The set.
        set: u32,
        /// Where the binding starts in it.
        offset: Bytes,
        /// The position of the binding's first dynamic offset among those of its set.
        first_dynamic_offset: Option<u32>,
    },
    /// `(base, offset, limit, is_real, data...) -> data...`: an access to consecutive scalars. It must
    /// be made only where it [`is_in_bounds`], and a helper invocation, which is not real, must not write.
    Access(BufferOp, ResourceOrigin),
    /// `(view, sampler, is_real, operands...) -> four words, residency`.
    Image(ImageOp),
    /// `(view, level) -> number`.
    Query(ViewQuery),
    /// `(the rows of c, of a and of b) -> the rows of a * b + c`, for cooperative matrices.
    TileProduct(TileNumbers),
    /// `(index)`: the next accesses are at that one of [`ShaderInfo::sites`](crate::ShaderInfo::sites).
    /// Only an instrumented shader makes this request and the following ones.
    Place(Manner),
    /// `(base, offset, is_in_bounds)`: comes before an access to so many bytes of workgroup memory.
    SharedAccess(Direction, u32),
    /// A part of a barrier or of an atomic.
    Sync(SyncOp),
    /// `(happens, position, limit)`: an access lies outside a workgroup or private array.
    Overrun(Overrun),
}

/// How an instruction accesses memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct Manner {
    /// What it accesses it as.
    pub usage: Usage,
    /// What it does, if it is atomic.
    pub atomic: Option<Direction>,
}

/// What the position and the limit of an overrun count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Overrun {
    Bytes,
    Index,
}

/// What a cooperative matrix holds while it is multiplied.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum TileNumbers {
    /// `F32`. Each product is added with one rounding, in the order of the inner index.
    Floats,
    /// `I32`, which wraps.
    Integers,
}

/// Where in a pixel an input is evaluated.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
pub enum SamplePoint {
    /// Where the fragment is.
    #[default]
    Fragment,
    /// Within the part that the primitive covers.
    Centroid,
    /// At the sample that one argument names.
    Sample,
    /// At an offset from the centre, which two `F32` arguments give.
    Offset,
}

/// Host memory that a shader addresses itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Region {
    /// [`MAX_PUSH_CONSTANTS`](crate::limits::MAX_PUSH_CONSTANTS) bytes.
    PushConstants,
    /// [`ShaderInfo::shared`](crate::ShaderInfo::shared) bytes.
    Workgroup,
    /// [`ShaderInfo::scratch`](crate::ShaderInfo::scratch) bytes.
    Private,
    /// A descriptor set, as its layout describes it.
    Set(u32),
}

/// One half of a descriptor that is not a buffer's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[expect(missing_docs, reason = "the names say it all")]
pub enum Handle {
    View,
    Sampler,
}

/// What an access to a buffer does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum BufferOp {
    /// Loads one to four scalars.
    Load(LoadKind),
    /// Stores one to four.
    Store,
    /// Updates one. An atomic store is an exchange that counts as a write.
    Atomic(AtomicOp, Direction),
}

/// What is known of the buffer or the image that an access is to.
#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize,
)]
pub enum ResourceOrigin {
    /// It is that of some descriptor.
    #[default]
    Unknown,
    /// It is always that of the one descriptor of a binding.
    Descriptor(BindingPoint),
    /// It is that of one descriptor of an array.
    Array(BindingPoint),
    /// It is an inline uniform block, which lies in its set and not in device memory.
    Inline,
    /// It is reached through a buffer device address, so the limit means nothing.
    DeviceAddress,
}

/// Whether `size` bytes at `offset` lie below `limit`. Both are unsigned `I32`.
pub fn is_in_bounds<'b>(offset: Val<'b>, size: u32, limit: Val<'b>) -> Val<'b> {
    offset.lt(limit.max(size - 1) - (size - 1))
}

impl Request {
    pub(crate) fn effect(&self) -> Effect {
        match self {
            Self::Input(..)
            | Self::VertexInput(_)
            | Self::Address(_)
            | Self::Handle(_)
            | Self::Buffer { .. }
            | Self::Query(_) => Effect::Pure,
            Self::LoadOutput(_) | Self::TileProduct(_) => Effect::Reads,
            Self::StoreOutput(_)
            | Self::EmitVertex(..)
            | Self::EndPrimitive(_)
            | Self::Barrier
            | Self::Place(_)
            | Self::SharedAccess(..)
            | Self::Sync(_)
            | Self::Overrun(_)
            | Self::Poll => Effect::Writes,
            // The checker must hear even of a read whose result is not used.
            Self::Access(..) | Self::Image(_) => Effect::Writes,
        }
    }
}

/// The name of its import, which differs between any two requests.
impl fmt::Display for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Input(slot, interpolation, point) => {
                write!(f, "input.{slot}")?;
                if *interpolation != Interpolation::Flat {
                    write!(f, ".{interpolation:?}")?;
                }
                if *point == SamplePoint::Fragment { Ok(()) } else { write!(f, ".At{point:?}") }
            }
            Self::VertexInput(slot) => write!(f, "vertex_input.{slot}"),
            Self::LoadOutput(slot) => write!(f, "load_output.{slot}"),
            Self::StoreOutput(slot) => write!(f, "store_output.{slot}"),
            Self::EmitVertex(stream, slots) => {
                write!(f, "emit_vertex.stream{stream}")?;
                slots.iter().try_for_each(|slot| write!(f, ".{slot}"))
            }
            Self::EndPrimitive(stream) => write!(f, "end_primitive.stream{stream}"),
            Self::Barrier => f.write_str("barrier"),
            Self::Poll => f.write_str("poll"),
            Self::Place(Manner { usage, atomic }) => {
                write!(f, "place.{usage:?}")?;
                atomic.iter().try_for_each(|direction| write!(f, ".atomic.{direction:?}"))
            }
            Self::SharedAccess(direction, size) => write!(f, "shared.{direction:?}{size}"),
            Self::Sync(SyncOp::Release(reach, class)) => write!(f, "release.{reach:?}.{class:?}"),
            Self::Sync(SyncOp::Acquire) => f.write_str("acquire"),
            Self::Sync(SyncOp::Barrier(reach)) => write!(f, "passed.{reach:?}"),
            Self::Overrun(unit) => write!(f, "overrun.{unit:?}"),
            Self::Address(Region::Set(set)) => write!(f, "address.set{set}"),
            Self::Address(region) => write!(f, "address.{region:?}"),
            Self::Handle(handle) => write!(f, "handle.{handle:?}"),
            Self::Buffer { set, offset, first_dynamic_offset } => {
                write!(f, "buffer.set{set}.at{}", offset.0)?;
                first_dynamic_offset.iter().try_for_each(|first| write!(f, ".dynamic{first}"))
            }
            Self::Access(op, origin) => {
                match op {
                    BufferOp::Load(kind) => write!(f, "load.{kind:?}"),
                    BufferOp::Store => f.write_str("store"),
                    BufferOp::Atomic(op, direction) => write!(f, "atomic.{op:?}.{direction:?}"),
                }?;
                match origin {
                    ResourceOrigin::Descriptor(point) => write!(f, ".{point}"),
                    ResourceOrigin::Array(point) => write!(f, ".{point}.array"),
                    other => write!(f, ".{other:?}"),
                }
            }
            Self::Image(op) => write!(f, "image.{op}"),
            Self::Query(ViewQuery::Size(axis)) => write!(f, "query.Size{axis}"),
            Self::TileProduct(numbers) => write!(f, "tile_product.{numbers:?}"),
            Self::Query(query) => write!(f, "query.{query:?}"),
        }
    }
}
