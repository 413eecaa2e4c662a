//! The convention between a shader and an image routine.

use std::fmt;

use lacuna_check::Direction;
use lacuna_ir::{AtomicOp, Builder, Type, Val};
use smallvec::SmallVec;

/// Four components, then the residency code.
pub const RESULT_REGISTERS: usize = 5;

type Vector<'b> = SmallVec<[Val<'b>; 4]>;
/// What an image instruction does.
#[expect(missing_docs, reason = "the names are the specification's")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Action {
    Sample,
    /// Of this component.
    Gather(u8),
    QueryLod,
    Fetch,
    Write,
    Atomic(AtomicOp),
}

impl Action {
    /// Whether it reads, writes or does both.
    pub fn direction(self) -> Direction {
        match self {
            Self::Write => Direction::Write,
            Self::Atomic(_) => Direction::Update,
            _ => Direction::Read,
        }
    }

    /// Whether its coordinates are integers, and it uses no sampler.
    pub fn addresses_texels(self) -> bool {
        matches!(self, Self::Fetch | Self::Write | Self::Atomic(_))
    }
}

/// What the coordinates range over.
#[expect(missing_docs, reason = "the names are the specification's")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum Space {
    Line,
    Plane,
    Volume,
    Cube,
}

impl Space {
    /// The coordinates that name a point.
    pub fn coordinate_count(self) -> usize {
        if self == Self::Cube { 3 } else { self.axes() }
    }

    /// The axes of a layer.
    pub fn axes(self) -> usize {
        match self {
            Self::Line => 1,
            Self::Plane | Self::Cube => 2,
            Self::Volume => 3,
        }
    }
}
/// Where the level of detail comes from.
#[expect(missing_docs, reason = "the names are the specification's")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub enum LodMode {
    Implicit,
    Bias,
    Explicit,
    Gradient,
}

/// The operands of an image instruction. Those that it lacks are empty.
#[expect(missing_docs, reason = "the names are the specification's")]
#[derive(Clone, Default)]
pub struct ImageArgs<'b> {
    pub coordinates: Vector<'b>,
    pub layer: Option<Val<'b>>,
    pub reference: Option<Val<'b>>,
    /// A bias or a level.
    pub lod: Option<Val<'b>>,
    pub gradients: [Vector<'b>; 2],
    pub offset: Vector<'b>,
    pub min_lod: Option<Val<'b>>,
    pub sample: Option<Val<'b>>,
    pub data: Vector<'b>,
}

const ARGUMENTS: usize = 10;
const ARGUMENT_NAMES: [&str; ARGUMENTS] =
    ["coordinates", "layer", "reference", "lod", "dx", "dy", "offset", "min_lod", "sample", "data"];

impl<'b> ImageArgs<'b> {
    /// In the order of their registers.
    pub fn in_order(&self) -> [&[Val<'b>]; ARGUMENTS] {
        let Self {
            coordinates,
            layer,
            reference,
            lod,
            gradients: [along_x, along_y],
            offset,
            min_lod,
            sample,
            data,
        } = self;
        let [layer, reference, lod, min_lod, sample] =
            [layer, reference, lod, min_lod, sample].map(Option::as_slice);
        [coordinates, layer, reference, lod, along_x, along_y, offset, min_lod, sample, data]
    }
}

/// The part of an image instruction that its routine is specialised on.
#[expect(missing_docs, reason = "the names are the specification's")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub struct ImageOp {
    pub action: Action,
    pub space: Space,
    pub lod: LodMode,
    pub reports_residency: bool,
    /// How many registers each operand takes.
    registers: [u8; ARGUMENTS],
}

impl ImageOp {
    /// An operation with an implicit level of detail, and as yet no operands.
    pub fn new(action: Action, space: Space) -> Self {
        let (lod, registers) = (LodMode::Implicit, [0; ARGUMENTS]);
        Self { action, space, lod, reports_residency: false, registers }
    }

    /// The same operation with these operands.
    pub fn taking(self, args: &ImageArgs<'_>) -> Self {
        Self { registers: args.in_order().map(|operand| operand.len() as u8), ..self }
    }

    /// How many of the [`RESULT_REGISTERS`] its routine writes. The rest count as zero.
    pub fn result_count(&self) -> usize {
        let [_, _, references, ..] = self.registers;
        match self.action {
            _ if self.reports_residency => RESULT_REGISTERS,
            Action::Write => 0,
            Action::Sample if references > 0 => 1,
            Action::Atomic(_) | Action::QueryLod => 2,
            Action::Sample | Action::Gather(_) | Action::Fetch => 4,
        }
    }

    /// The operands, as the routine finds them.
    pub(super) fn receive<'b>(&self, b: &'b Builder) -> ImageArgs<'b> {
        let position = if self.action.addresses_texels() { Type::I32 } else { Type::F32 };
        let (mut counts, mut registers) = (self.registers.into_iter(), 0..);
        let mut next = |ty| -> Vector<'b> {
            let count = counts.next().unwrap_or(0).into();
            registers.by_ref().take(count).map(|register| b.input(register, ty)).collect()
        };
        ImageArgs {
            coordinates: next(position),
            layer: next(position).pop(),
            reference: next(Type::F32).pop(),
            lod: next(position).pop(),
            gradients: [next(Type::F32), next(Type::F32)],
            offset: next(Type::I32),
            min_lod: next(Type::F32).pop(),
            sample: next(Type::I32).pop(),
            data: next(Type::I32),
        }
    }
}

/// A name that differs between any two operations, such as `sample.plane.bias.coordinates2.lod1`.
impl fmt::Display for ImageOp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let action = match self.action {
            Action::Gather(component) => format!("gather{component}"),
            Action::Atomic(op) => format!("atomic_{op:?}"),
            Action::QueryLod => "query_lod".into(),
            plain @ (Action::Sample | Action::Fetch | Action::Write) => format!("{plain:?}"),
        };
        f.write_str(&format!("{action}.{:?}.{:?}", self.space, self.lod).to_lowercase())?;
        let mut operands =
            ARGUMENT_NAMES.iter().zip(self.registers).filter(|&(_, count)| count > 0);
        operands.try_for_each(|(name, count)| write!(f, ".{name}{count}"))?;
        f.write_str(if self.reports_residency { ".sparse" } else { "" })
    }
}
